// Package console shares a terminal between ordinary output and one live line.
package console

import (
	"fmt"
	"io"
	"os"
	"regexp"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/term"
)

// A Console is a process's standard streams. It is safe for concurrent use.
type Console struct {
	mu       sync.Mutex
	out, err io.Writer
	terminal *os.File // standard error, if it is a terminal
	live     int      // the width of the live line on show
	midLine  bool     // the last output did not end its line
}

// New returns a console that shows a live line only if err is a terminal.
func New(out, err io.Writer) *Console {
	c := &Console{out: out, err: err}
	if file, ok := err.(*os.File); ok && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb" {
		c.terminal = file
	}
	return c
}

// IsTerminal reports whether the live line is shown.
func (c *Console) IsTerminal() bool { return c.terminal != nil }

// Stdout is standard output. A write removes the live line first.
func (c *Console) Stdout() io.Writer { return stream{c, c.out} }

// Stderr is standard error. A write removes the live line first.
func (c *Console) Stderr() io.Writer { return stream{c, c.err} }

type stream struct {
	*Console
	to io.Writer
}

func (s stream) Write(p []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.erase()
	if len(p) > 0 {
		s.midLine = p[len(p)-1] != '\n'
	}
	return s.to.Write(p)
}

func (c *Console) erase() {
	if c.live > 0 {
		_, _ = fmt.Fprintf(c.err, "\r%*s\r", c.live, "")
		c.live = 0
	}
}

// Progress shows line in place of the last one. An empty line removes it.
func (c *Console) Progress(line string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.terminal == nil || c.midLine {
		return
	}
	c.erase()
	text := []rune(Printable(line))
	if width, _, err := term.GetSize(int(c.terminal.Fd())); err == nil && width > 0 && len(text) >= width {
		text = text[:width-1] // a line that wraps cannot be erased
	}
	c.live = len(text)
	_, _ = io.WriteString(c.err, string(text))
}

// Tell writes each sentence to standard error on a line of its own, after a heading
// such as "note".
func (c *Console) Tell(heading string, sentences ...string) {
	for _, sentence := range sentences {
		_, _ = fmt.Fprintf(c.Stderr(), "%s: %s\n", heading, Printable(sentence))
	}
}

var colour = regexp.MustCompile("\x1b\\[[0-9;]*m")

// Traceback writes lines to standard error, with their colours only on a terminal.
func (c *Console) Traceback(lines []string) {
	text := strings.Join(lines, "\n")
	if c.terminal == nil || os.Getenv("NO_COLOR") != "" {
		text = colour.ReplaceAllString(text, "")
	}
	_, _ = fmt.Fprintln(c.Stderr(), text)
}

// Printable replaces the control characters in text that came from a file, which
// could otherwise drive the terminal.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}
