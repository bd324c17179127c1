package assist

import (
	"go/token"
	"strings"

	"petz/kernel/eval/internal/syntax"
)

// Magics lists the commands that may stand before a cell's code, each with what it does.
var Magics = [][2]string{
	{"%help", "shows this page; %help name is ?name"},
	{"%reset", "forgets all that cells have declared"},
	{"%time", "runs the rest of the cell and tells how long it took"},
	{"%who", "lists what cells have declared"},
}

// A Magic is a command to the kernel.
type Magic struct {
	Name       string // with its one %
	Argument   string
	Start, End int    // the offsets of the name as it was typed
	Rest       string // the cell with the command blanked, so that all else keeps its place
}

// CutMagic finds the command with which code begins, comments aside. It reads
// ?name and name? as %help name, and %%time as %time.
func CutMagic(code string) (Magic, bool) {
	if !strings.ContainsAny(code, "%?") {
		return Magic{}, false
	}
	var words []syntax.Token
	for _, t := range syntax.Tokens(code) {
		if t.Kind != token.COMMENT && t.Start < t.End {
			words = append(words, t)
		}
	}
	if len(words) == 0 {
		return Magic{}, false
	}
	start := words[0].Start
	line, _, _ := strings.Cut(code[start:], "\n")
	command, _, _ := strings.Cut(line, "//")
	command = strings.TrimSpace(command)
	m := Magic{Start: start, End: start + len(command)}
	blanked := len(line)
	switch name := strings.Trim(command, "? "); {
	case line[0] == '%':
		_, m.End = word(code, start+len(line)-len(strings.TrimLeft(line, "%")))
		m.Name = "%" + strings.TrimLeft(code[start:m.End], "%")
		if m.Name == "%time" {
			blanked = m.End - start
		} else {
			m.Argument = strings.TrimSpace(command[m.End-start:])
		}
	case line[0] == '?' || strings.HasSuffix(command, "?") && !strings.ContainsAny(name, " \"`'"):
		m.Name, m.Argument = "%help", name
	default:
		return Magic{}, false
	}
	m.Rest = code[:start] + strings.Repeat(" ", blanked) + code[start+blanked:]
	return m, true
}

// WithoutMagics blanks the commands with which code begins.
func WithoutMagics(code string) string {
	for {
		m, found := CutMagic(code)
		if !found {
			return code
		}
		code = m.Rest
	}
}

// asCode blanks the commands of code, but leaves a name that help is asked for
// if the cursor is in it. It tells whether the cursor is in a command's own name.
func asCode(code string, cursor int) (plain string, inCommand *Magic) {
	for {
		m, found := CutMagic(code)
		switch {
		case !found:
			return code, nil
		case code[m.Start] == '%' && m.Start < cursor && cursor <= m.End:
			return code, &m
		case m.Name == "%help" && m.Start < cursor && !strings.Contains(code[m.Start:cursor], "\n"):
			line, _, _ := strings.Cut(code[m.Start:], "\n")
			at := m.Start + strings.LastIndex(line, m.Argument)
			return m.Rest[:at] + m.Argument + m.Rest[at+len(m.Argument):], nil
		}
		code = m.Rest
	}
}
