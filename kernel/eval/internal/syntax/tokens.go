package syntax

import (
	"go/scanner"
	"go/token"
)

// A Token is one word or sign of a cell.
type Token struct {
	Kind       token.Token
	Start, End int // byte offsets; equal for the semicolon that a line's end implies
}

// Tokens scans source, comments included, and passes over what is not Go.
func Tokens(source string) []Token {
	file := token.NewFileSet().AddFile("", -1, len(source))
	var s scanner.Scanner
	s.Init(file, []byte(source), nil, scanner.ScanComments)
	var tokens []Token
	for {
		pos, kind, literal := s.Scan()
		if kind == token.EOF {
			return tokens
		}
		start := file.Offset(pos)
		switch {
		case kind == token.SEMICOLON && literal == "\n":
			literal = ""
		case literal == "":
			literal = kind.String()
		}
		tokens = append(tokens, Token{kind, start, literalEnd(source, start, literal)})
	}
}

// literalEnd allows for the carriage returns that the scanner drops from a literal.
func literalEnd(source string, start int, literal string) int {
	end := start
	for i := 0; i < len(literal) && end < len(source); end++ {
		if source[end] != '\r' || literal[i] == '\r' {
			i++
		}
	}
	return end
}

// Nesting is +1 for an opening bracket of any shape, -1 for a closing one, and else 0.
func (t Token) Nesting() int {
	switch t.Kind {
	case token.LPAREN, token.LBRACK, token.LBRACE:
		return 1
	case token.RPAREN, token.RBRACK, token.RBRACE:
		return -1
	}
	return 0
}

// Unclosed gives the offsets of the brackets that source leaves open, outermost first.
func Unclosed(source string) []int {
	var open []int
	for _, t := range Tokens(source) {
		if t.Nesting() > 0 {
			open = append(open, t.Start)
		} else if t.Nesting() < 0 && len(open) > 0 {
			open = open[:len(open)-1]
		}
	}
	return open
}
