// Package randprog writes random Go programs for tests against the compiler.
//
// A program ends, and the language fixes its output: expressions have no effects
// and cannot panic, so their order of evaluation does not matter; products are
// rounded before they are added; and nothing depends on a slice's capacity or on
// a map's order.
package randprog

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// prelude holds the functions by which expressions stay within bounds.
const prelude = `package main

import "fmt"

func at(i, n int) int { return int(uint(i) % uint(n)) }

func clamp(x float64) float64 {
	if x > 0 && x < 120 {
		return x
	}
	return 7.75
}

func cut(s string) string { return s[:min(len(s), 11)] }

func pick[T any](first bool, a, b T) T {
	if first {
		return a
	}
	return b
}

func report() { fmt.Println("recovered:", recover()) }

type Stepper interface{ Step(int) int }

`

// Program writes the program of a seed.
func Program(seed uint64) string {
	g := generator{rng: rand.New(rand.NewPCG(seed, 0x70657a))}
	g.out.WriteString(prelude)
	g.declareTypes()
	for _, t := range g.types {
		if t.isScalar() {
			g.line("var %s %s = %s", g.declare(t, true), t, g.constant(t))
		}
	}
	for _, t := range g.steppers {
		g.method(t)
	}
	for range 2 {
		g.function()
	}
	g.line("func main() {")
	g.top = true
	g.statements(14, 2)
	g.show(g.variables)
	g.line("}")
	return g.out.String()
}

type generator struct {
	rng       *rand.Rand
	out       strings.Builder
	names     int
	types     []*kind
	steppers  []*kind // the types whose pointers are Steppers
	variables []variable
	functions []function
	labels    []string // of the enclosing loops
	results   []*kind  // of the enclosing function
	top       bool     // in main itself, which neither returns nor defers
}

type variable struct {
	name       string
	kind       *kind
	assignable bool
}

type function struct {
	name                string
	parameters, results []*kind
}

func (g *generator) line(format string, arguments ...any) {
	fmt.Fprintf(&g.out, format+"\n", arguments...)
}

func (g *generator) name(prefix string) string {
	g.names++
	return fmt.Sprint(prefix, g.names)
}

func (g *generator) declare(t *kind, assignable bool) string {
	name := g.name("v")
	g.variables = append(g.variables, variable{name, t, assignable})
	return name
}

func (g *generator) oneIn(n int) bool { return g.rng.IntN(n) == 0 }

func choose[T any](g *generator, options ...T) T { return options[g.rng.IntN(len(options))] }

// list joins n pieces of text with commas.
func list(n int, piece func(i int) string) string {
	pieces := make([]string, n)
	for i := range pieces {
		pieces[i] = piece(i)
	}
	return strings.Join(pieces, ", ")
}

// scope runs write, and forgets the names that it declared.
func (g *generator) scope(write func()) {
	variables, functions := len(g.variables), len(g.functions)
	write()
	g.variables, g.functions = g.variables[:variables], g.functions[:functions]
}

func (g *generator) method(t *kind) {
	g.scope(func() {
		receiver, star := g.name("r"), choose(g, "", "*")
		g.variables = append(g.variables, variable{"(" + star + receiver + ")", t, true})
		g.line("func (%s %s%s) Step(%s int) int {", receiver, star, t, g.declare(integer, true))
		g.body([]*kind{integer}, 0)
		g.line("}\n")
	})
}

func (g *generator) function() {
	name := g.name("f")
	g.functions = append(g.functions, g.literal(name, "func "+name, 1))
}

// literal writes a function with a random signature, which follows head.
func (g *generator) literal(name, head string, depth int) function {
	f := function{name, g.someTypes(g.rng.IntN(3)), g.someTypes(1 + g.rng.IntN(2))}
	named := g.oneIn(2)
	g.scope(func() {
		parameters := list(len(f.parameters), func(i int) string {
			return g.declare(f.parameters[i], true) + " " + f.parameters[i].name
		})
		results := list(len(f.results), func(i int) string {
			if t := f.results[i]; named && t.hasUsableZero() {
				return g.declare(t, true) + " " + t.name
			}
			return "_ " + f.results[i].name
		})
		if !named {
			results = strings.ReplaceAll(results, "_ ", "")
		}
		g.line("%s(%s) (%s) {", head, parameters, results)
		g.body(f.results, depth)
		g.line("}\n")
	})
	return f
}

// body writes the statements of a function that has the given results.
func (g *generator) body(results []*kind, depth int) {
	labels, outer, top := g.labels, g.results, g.top
	g.labels, g.results, g.top = nil, results, false
	g.scope(func() {
		g.statements(1+g.rng.IntN(3), depth)
		g.line("return %s", g.values(results))
	})
	g.labels, g.results, g.top = labels, outer, top
}
