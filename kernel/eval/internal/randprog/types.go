package randprog

import "fmt"

type class int

const (
	signed class = iota
	unsigned
	floating
	complexNumber
	boolean
	text
	structure
	array
	slice   // never empty
	mapping // from int; never nil
	pointer // never nil
)

// A kind is a type of the random program. Kinds are compared by pointer.
type kind struct {
	name    string
	class   class
	element *kind
	fields  []*kind // named F0, f1, F2...
}

const arrayLength = 3

var (
	integer = &kind{name: "int", class: signed}
	double  = &kind{name: "float64", class: floating}
	truth   = &kind{name: "bool", class: boolean}
	word    = &kind{name: "string", class: text}
	rare    = []*kind{
		{name: "int8"}, {name: "int16"}, {name: "int32"}, {name: "int64"},
		{name: "uint", class: unsigned}, {name: "uint8", class: unsigned}, {name: "uint16", class: unsigned},
		{name: "uint32", class: unsigned}, {name: "uint64", class: unsigned}, {name: "uintptr", class: unsigned},
		{name: "float32", class: floating},
		{name: "complex64", class: complexNumber}, {name: "complex128", class: complexNumber},
	}
)

func (t *kind) String() string  { return t.name }
func (t *kind) isInteger() bool { return t.class <= unsigned }
func (t *kind) isReal() bool    { return t.class <= floating }
func (t *kind) isNumber() bool  { return t.class <= complexNumber }
func (t *kind) isScalar() bool  { return t.class <= text }

// hasUsableZero holds for the types with no slice, map or pointer, which are comparable too.
func (t *kind) hasUsableZero() bool {
	for _, field := range t.fields {
		if !field.hasUsableZero() {
			return false
		}
	}
	return t.class < array || t.class == array && t.element.hasUsableZero()
}

func fieldName(i int) string { return fmt.Sprintf("%c%d", "Ff"[i%2], i) }

func (g *generator) declareTypes() {
	g.types = []*kind{integer, double, truth, word}
	for _, i := range g.rng.Perm(len(rare))[:4] {
		g.types = append(g.types, rare[i])
	}
	base := g.typeWhere((*kind).isNumber)
	g.define(&kind{class: base.class}, base.name)
	for range 2 {
		g.addContainer()
		t := &kind{class: structure, fields: g.someTypes(1 + g.rng.IntN(3))}
		fields := ""
		for i, field := range t.fields {
			fields += fmt.Sprintf("%s %s\n", fieldName(i), field)
		}
		g.define(t, "struct {\n"+fields+"}")
	}
	g.addContainer()
	g.addContainer()
	target := choose(g, g.types...)
	g.types = append(g.types, &kind{name: "*" + target.name, class: pointer, element: target})
}

func (g *generator) define(t *kind, underlying string) {
	t.name = g.name("T")
	g.line("type %s %s\n", t, underlying)
	g.types, g.steppers = append(g.types, t), append(g.steppers, t)
}

func (g *generator) addContainer() {
	t := &kind{class: choose(g, array, slice, mapping), element: choose(g, g.types...)}
	t.name = map[class]string{array: fmt.Sprintf("[%d]", arrayLength), slice: "[]", mapping: "map[int]"}[t.class] + t.element.name
	if t.class == mapping && !t.element.hasUsableZero() {
		t.class, t.name = slice, "[]"+t.element.name
	}
	g.types = append(g.types, t)
}

func (g *generator) someTypes(n int) []*kind {
	types := make([]*kind, n)
	for i := range types {
		types[i] = choose(g, g.types...)
	}
	return types
}

func (g *generator) typeWhere(wanted func(*kind) bool) *kind {
	for {
		if t := choose(g, g.types...); wanted(t) {
			return t
		}
	}
}
