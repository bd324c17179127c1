package randprog

import "fmt"

// A place is a variable or a part of one.
type place struct {
	text                    string
	kind                    *kind
	assignable, addressable bool
}

// place finds a place that wanted accepts, if a few tries suffice.
func (g *generator) place(wanted func(place) bool) (place, bool) {
	for range 60 {
		// The greater of two draws favours the variables declared last.
		v := g.variables[max(g.rng.IntN(len(g.variables)), g.rng.IntN(len(g.variables)))]
		p := place{v.name, v.kind, v.assignable, v.assignable}
		for !p.kind.isScalar() && (!wanted(p) || g.oneIn(2)) {
			p = g.part(p)
		}
		if wanted(p) {
			return p, true
		}
	}
	return place{}, false
}

func (g *generator) part(p place) place {
	t := p.kind
	switch t.class {
	case structure:
		i := g.rng.IntN(len(t.fields))
		return place{p.text + "." + fieldName(i), t.fields[i], p.addressable, p.addressable}
	case array:
		return place{fmt.Sprintf("%s[%s]", p.text, g.index(fmt.Sprint(arrayLength))), t.element, p.addressable, p.addressable}
	case slice:
		return place{fmt.Sprintf("%s[%s]", p.text, g.index("len("+p.text+")")), t.element, true, true}
	case mapping:
		return place{fmt.Sprintf("%s[%s]", p.text, g.index("4")), t.element, true, false}
	}
	return place{"(*" + p.text + ")", t.element, true, true}
}

func (g *generator) index(length string) string {
	if g.oneIn(3) {
		return "0"
	}
	return fmt.Sprintf("at(%s, %s)", g.variable(integer), length)
}

// variable names a variable of a scalar type, of which there is always one.
func (g *generator) variable(t *kind) string {
	for {
		if v := choose(g, g.variables...); v.kind == t {
			return v.name
		}
	}
}

// constant writes an untyped constant that is not zero and that t can hold.
func (g *generator) constant(t *kind) string {
	n := 1 + g.rng.IntN(100)
	switch t.class {
	case boolean:
		return choose(g, "true", "false", "(0.1+0.2 == 0.3)", "(1/2 > 0)")
	case text:
		return choose(g, `"a"`, `"ρσ"`, `"x" + "yz"`, "`\\n`")
	case complexNumber:
		return choose(g, fmt.Sprintf("(%d.5 - 2i)", n), "1i", "(1i / 3)", "((1 + 2i) * (3 - 1i))", "(7 / 2)")
	case floating:
		return choose(g, fmt.Sprintf("%d.1", n), fmt.Sprintf("(-%de-3)", n), "(7 / 2)", "(1.0 / 3)", "(1/2 + 0.25)", "1e30", "(1e400 / 1e399)", "0x1p-20")
	case signed:
		if g.oneIn(3) {
			return fmt.Sprintf("(-%d)", n)
		}
	}
	return choose(g, fmt.Sprint(n), fmt.Sprint(n), "127", "'a'", "(1 << 100 >> 97)", "(7 / 2)", "2.0", "0x55")
}

// value writes a value for a place of type t, which may be a constant.
func (g *generator) value(t *kind, depth int) string {
	if t.isScalar() && g.oneIn(4) {
		return g.constant(t)
	}
	return g.expression(t, depth)
}

func (g *generator) values(types []*kind) string {
	return list(len(types), func(i int) string { return g.value(types[i], 1) })
}

// expression writes a value of type t that is not a constant, so that the compiler
// cannot refuse it for overflow.
func (g *generator) expression(t *kind, depth int) string {
	if depth <= 0 || g.oneIn(4) {
		if p, ok := g.place(func(p place) bool { return p.kind == t }); ok {
			return p.text
		}
		if t.isScalar() {
			return g.variable(t)
		}
	}
	depth--
	switch {
	case depth >= 0 && g.oneIn(12):
		return fmt.Sprintf("pick(%s, %s, %s)", g.expression(truth, depth), g.expression(t, depth), g.expression(t, depth))
	case t.isNumber() && g.oneIn(4):
		return g.conversion(t, depth)
	case t.isNumber():
		return g.arithmetic(t, depth)
	case t.class == boolean:
		return g.condition(depth)
	case t.class == text && g.oneIn(2):
		return fmt.Sprintf("cut(%s + %s)", g.expression(t, depth), g.value(t, depth))
	case t.class == text:
		return fmt.Sprintf("cut(fmt.Sprint(%s))", g.expression(g.typeWhere((*kind).isScalar), depth))
	}
	return g.composite(t, depth)
}

func (g *generator) arithmetic(t *kind, depth int) string {
	x, y := g.expression(t, depth), g.value(t, depth)
	switch form := g.rng.IntN(10); {
	case form == 0 && t.isInteger():
		return fmt.Sprintf("(%s(%s))", choose(g, "-", "^"), x)
	case form == 0:
		return fmt.Sprintf("(-(%s))", x)
	case form == 1 && t.isReal():
		return fmt.Sprintf("%s(%s, %s)", choose(g, "min", "max"), x, y)
	case form == 2 && t.isInteger():
		return fmt.Sprintf("(%s %s %s)", x, choose(g, "<<", ">>"), g.shiftCount())
	case form == 3 && t.isInteger():
		return fmt.Sprintf("(%s %s (%s | 1))", y, choose(g, "/", "%"), x)
	case form == 4 && t.isInteger():
		return fmt.Sprintf("(%s %s %s)", x, choose(g, "&", "|", "^", "&^"), y)
	case form == 5 && t.isInteger():
		return fmt.Sprintf("(1<<%s + %s)", g.shiftCount(), x)
	case form < 5 && !t.isInteger():
		return fmt.Sprintf("(%s / %s)", x, y)
	case form < 8:
		return fmt.Sprintf("%s(%s * %s)", t, y, x)
	}
	return fmt.Sprintf("(%s %s %s)", y, choose(g, "+", "-"), x)
}

func (g *generator) shiftCount() string {
	count := g.variable(g.typeWhere((*kind).isInteger))
	return fmt.Sprintf("(%s & %s)", count, choose(g, "7", "31", "127"))
}

func (g *generator) conversion(t *kind, depth int) string {
	from := g.typeWhere((*kind).isNumber)
	x := g.expression(from, depth)
	switch {
	case from.class == complexNumber && t.class != complexNumber:
		x = fmt.Sprintf("%s(%s)", choose(g, "real", "imag"), x)
	case from.class != complexNumber && t.class == complexNumber:
		x = fmt.Sprintf("complex(float64(%s), %s)", x, g.value(double, depth))
	}
	if t.isInteger() && !from.isInteger() {
		x = fmt.Sprintf("clamp(float64(%s))", x) // beyond the range, the result depends on the processor
	}
	return fmt.Sprintf("%s(%s)", t, x)
}

func (g *generator) condition(depth int) string {
	t := g.typeWhere((*kind).hasUsableZero)
	x, y := g.expression(t, depth), g.expression(t, depth)
	switch {
	case t.class == boolean:
		return fmt.Sprintf("(%s %s !%s)", x, choose(g, "&&", "||"), y)
	case t.isReal() || t.class == text:
		return fmt.Sprintf("(%s %s %s)", x, choose(g, "<", "<=", ">", ">=", "==", "!="), y)
	case g.oneIn(2):
		return fmt.Sprintf("(any(%s) == any(%s))", x, y)
	}
	return fmt.Sprintf("(%s %s %s)", x, choose(g, "==", "!="), y)
}

func (g *generator) composite(t *kind, depth int) string {
	var elements string
	switch t.class {
	case pointer:
		if p, ok := g.place(func(p place) bool { return p.kind == t.element && p.addressable }); ok {
			return "(&" + p.text + ")"
		}
		return "new(" + g.expression(t.element, depth) + ")"
	case structure:
		if elements = list(len(t.fields), func(i int) string { return g.value(t.fields[i], depth) }); t.hasUsableZero() && g.oneIn(2) {
			i := g.rng.IntN(len(t.fields))
			elements = fieldName(i) + ": " + g.value(t.fields[i], depth)
		}
	case array:
		if elements = list(arrayLength, func(int) string { return g.value(t.element, depth) }); t.hasUsableZero() && g.oneIn(2) {
			elements = "1: " + g.value(t.element, depth)
		}
	case slice:
		if p, ok := g.place(func(p place) bool { return p.kind == t }); ok && depth >= 0 {
			return choose(g,
				fmt.Sprintf("%s[%s:]", p.text, g.index("len("+p.text+")")),
				fmt.Sprintf("append(%[1]s[:len(%[1]s):len(%[1]s)], %s)", p.text, g.value(t.element, depth)),
				fmt.Sprintf("append(%s{}, %s...)", t, p.text))
		}
		elements = list(1+g.rng.IntN(3), func(int) string { return g.value(t.element, depth) })
	default:
		elements = list(g.rng.IntN(3), func(i int) string { return fmt.Sprint(i, ": ", g.value(t.element, depth)) })
	}
	return fmt.Sprintf("(%s{%s})", t, elements)
}
