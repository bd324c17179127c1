package syntax

import (
	"go/token"
	"slices"
	"strings"
)

type span struct{ start, end int }

// parts is a cell divided into what only a file may hold and what a body may hold.
type parts struct {
	declarations  []span // imports and functions, each with the comment above it
	statements    string // the cell with all else blanked
	packageName   string
	packageOffset int
	fault         string // the first error that go/parser would not see
	faultOffset   int
}

const byteOrderMark = "\uFEFF"

func split(source string) parts {
	var p parts
	text := []byte(source)
	blank := func(s span) {
		for i := s.start; i < s.end; i++ {
			if text[i] != '\n' {
				text[i] = ' '
			}
		}
	}
	fail := func(t Token, message string) {
		if p.fault == "" {
			p.fault, p.faultOffset = message, t.Start
		}
	}
	previousEnd := 0
	if strings.HasPrefix(source, byteOrderMark) {
		previousEnd = len(byteOrderMark)
		blank(span{0, previousEnd})
	}
	tokens := slices.DeleteFunc(Tokens(source), func(t Token) bool { return t.Kind == token.COMMENT })
	for first := true; len(tokens) > 0; first = false {
		n := itemLength(tokens)
		item := tokens[:n]
		tokens = tokens[n:]
		whole := span{previousEnd, len(source)}
		if len(tokens) > 0 {
			whole.end = itemEnd(item)
		}
		previousEnd = whole.end
		switch last := item[n-1]; {
		case item[0].Nesting() < 0:
			// Left in, it would close the function that wraps the statements.
			fail(last, "unexpected "+last.Kind.String()+": it closes nothing")
			blank(span{last.Start, last.End})
		case item[0].Kind == token.PACKAGE:
			if first && n == 3 && item[1].Kind == token.IDENT && last.Kind == token.SEMICOLON {
				p.packageName, p.packageOffset = source[item[1].Start:item[1].End], item[1].Start
				whole.end = itemEnd(item)
			} else {
				fail(item[0], "a package clause must be the cell's first line, as in: package main")
			}
			blank(whole)
		case item[0].Kind == token.IMPORT || declaresFunction(item):
			p.declarations = append(p.declarations, whole)
			blank(whole)
		}
	}
	p.statements = string(text)
	return p
}

// itemLength counts the tokens up to a semicolon outside all brackets, or those
// before a bracket that closes nothing, which is an item by itself. The header of a
// for is several items, which is harmless: none begins as a declaration does.
func itemLength(tokens []Token) int {
	level := 0
	for i, t := range tokens {
		switch level += t.Nesting(); {
		case level < 0:
			return max(i, 1)
		case level == 0 && t.Kind == token.SEMICOLON:
			return i + 1
		}
	}
	return len(tokens)
}

// itemEnd leaves out an implied semicolon, which may lie inside a comment.
func itemEnd(item []Token) int {
	last := item[len(item)-1]
	if last.Start == last.End && len(item) > 1 {
		return item[len(item)-2].End
	}
	return last.End
}

// declaresFunction tells `func f` and `func (r T) m(` from a literal such as `func(x T) R {`.
func declaresFunction(item []Token) bool {
	if item[0].Kind != token.FUNC || len(item) < 2 {
		return false
	}
	if item[1].Kind != token.LPAREN {
		return true
	}
	rest := afterBrackets(item[1:])
	if len(rest) < 2 || rest[0].Kind != token.IDENT {
		return false
	}
	if rest = rest[1:]; rest[0].Kind == token.LBRACK {
		rest = afterBrackets(rest)
	}
	return len(rest) > 0 && rest[0].Kind == token.LPAREN
}

// afterBrackets drops the bracketed group with which tokens begin.
func afterBrackets(tokens []Token) []Token {
	level := 0
	for i, t := range tokens {
		if level += t.Nesting(); level == 0 {
			return tokens[i+1:]
		}
	}
	return nil
}
