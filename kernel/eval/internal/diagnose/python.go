package diagnose

import (
	"go/token"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"petz/kernel/eval/internal/syntax"
)

const (
	powerHint = "Go has no power operator, and ^ is XOR: write math.Pow(x, y), or x*x"
	listHint  = "a list is a slice, with its element type: []float64{1, 2}, or [][]float64{{1, 0}, {0, 1}}"
	shellHint = "cells run no shell commands; the os package reads and lists files"
	logicHint = "and, or and not are written &&, || and !"
)

// foreignNames says how Go spells names that Python and NumPy provide.
var foreignNames = map[string]string{
	"True": "Go writes true", "False": "Go writes false", "None": "Go writes nil",
	"float": "Go's type is float64", "str": "Go's type is string, and fmt.Sprint(x) makes one",
	"list": listHint, "dict": `a dictionary is a map: map[string]float64{"a": 1}`,
	"np":        "there is no NumPy: see math, math/cmplx, and gonum's mat and floats; %help lists the packages",
	"plt":       "figures come from Plot, Curve and Points; see ?Plot",
	"abs":       "write math.Abs(x), or cmplx.Abs(z) from math/cmplx",
	"sum":       "add in a loop, or call floats.Sum from gonum.org/v1/gonum/floats",
	"sorted":    `import "slices", and call slices.Sort(xs)`,
	"enumerate": "write for i, x := range xs { … }",
	"help":      "write ?name, or %help",
	"j":         "if you mean the imaginary unit, it is 1i",
}

type habit struct {
	pattern *regexp.Regexp
	hint    string
}

// habits are matched, in order, against a line that does not parse, in which
// strings have been emptied and comments removed.
var habits = sync.OnceValue(func() (all []habit) {
	for _, h := range [][2]string{
		{`^\s*%`, "a magic such as %time must come before the cell's code"},
		{`^\s*!\pL`, shellHint},
		{`#`, "a comment begins with //"},
		{`[“”‘’]`, `these are typographic quotes; Go needs plain ones, "like these"`},
		{`[\x{a0}\x{2000}-\x{200b}\x{202f}]`, "this line holds an invisible special space, as copied text often does; type it again"},
		{`[−–×·÷]`, "this is a typographic sign; Go needs - * /"},
		{`[²³¹⁰-⁹]`, powerHint},
		{`[₀-₉]`, "a name may hold Greek letters but no subscripts: write x0"},
		{`\\\pL`, `press Tab after \alpha to turn it into α`},
		{`^\s*def\s`, "a function is written func f(x float64) float64 { return x * x }"},
		{`^\s*class\s`, "declare a struct, as in type Point struct{ X, Y float64 }, and give it methods"},
		{`^\s*(from\s.*import\s|import\s+[\pL.]+(\s+as\s+\pL+)?\s*$)`, `an import is a quoted path, as in import "math/cmplx"; %help lists the packages`},
		{`\blambda\b[\pL\d_, ]*:[^=]`, "a function value is written func(x float64) float64 { return x * x }"},
		{`\[.*\bfor\b.*\bin\b`, "Go has no comprehensions: append to a slice in a loop"},
		{`^\s*for\b.*\bin\b`, "a loop is written for i := range n { … }, or for i, x := range xs { … }"},
		{`^\s*while\b`, "while is written for condition { … }"},
		{`\belif\b`, "elif is written } else if condition {"},
		{`^\s*else\b[^:]*$`, "else belongs on the line of the closing brace: } else {"},
		{`^\s*(if|else|for)\b.*:\s*$`, "a block is set in braces, not after a colon: if x > 0 { … }"},
		{`'…'`, `a string takes double quotes, "like this"; single quotes hold one character`},
		{`\bf""`, `format with fmt.Sprintf("x = %.3f", x) or fmt.Printf`},
		{`\b[\d.]+j\b`, "the imaginary unit is i, as in 1i or 0.5i"},
		{`(^|[=(,:]|return)\s*\[([^\]]*,|[^\]]*\]\s*($|[,)]))`, listHint},
		{`=\s*\{.*:`, foreignNames["dict"]},
		{`[\pL\d_)\]]\s*\*\*\s*[\d(-]`, powerHint},
		{`[\pL\d_)\]]\s+(and|or)\s|\bnot\s+[\pL(]`, logicHint},
		{`[\pL\d_)\]]\s+if\s.*\selse\s|\?.*:`, "Go has no conditional expression: use an if statement"},
		{`\pL\(.*\b\pL[\pL\d_]*\s*=[^=]`, "arguments have no names: pass them in order, and options as calls such as Tolerance(1e-9)"},
		{`^\s*\.\pL`, "to continue a chain of calls, end the line before with the dot"},
		{`^\s*\{\s*$`, "an opening brace belongs at the end of the line before"},
	} {
		all = append(all, habit{regexp.MustCompile(h[0]), h[1]})
	}
	return all
})

// syntaxHint guesses what was meant by the line of a syntax error.
func syntaxHint(c *syntax.Cell, err *syntax.Error) string {
	line := skeleton(strings.Split(c.Source, "\n")[lineOf(c, err.Pos)-1])
	for _, h := range habits() {
		if h.pattern.MatchString(line) {
			return h.hint
		}
	}
	switch {
	case strings.HasPrefix(err.Msg, "missing ',' before newline"):
		return "where a list goes on over several lines, each ends with a comma, the last one too"
	case strings.HasPrefix(err.Msg, "expected '(', found ") && strings.HasPrefix(strings.TrimSpace(line), "func "):
		return "inside a function, write f := func(x float64) float64 { … }"
	}
	return ""
}

// skeleton drops the comments of a line and what its quotes hold. Single quotes
// that do not hold one character become '…'.
func skeleton(line string) string {
	var out strings.Builder
	done := 0
	for _, t := range syntax.Tokens(line) {
		text := line[t.Start:t.End]
		switch t.Kind {
		case token.COMMENT:
			text = ""
		case token.STRING:
			text = `""`
		case token.CHAR:
			if _, err := strconv.Unquote(text); err != nil || text == "''" {
				text = "'…'"
			} else {
				text = "0"
			}
		default:
			continue
		}
		out.WriteString(line[done:t.Start] + text)
		done = t.End
	}
	return out.String() + line[done:]
}
