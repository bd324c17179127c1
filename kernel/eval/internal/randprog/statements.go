package randprog

import "fmt"

// statements writes n statements, with blocks nested at most depth deep.
func (g *generator) statements(n, depth int) {
	simple := []func(){g.declaration, g.declaration, g.assignment, g.assignment, g.update, g.update,
		g.call, g.step, g.containerOperation, g.print, g.risk}
	nested := []func(int){g.branch, g.selection, g.loop, g.loop, g.closure, g.deferral, g.typeSwitch}
	for range n {
		if depth > 0 && g.rng.IntN(5) < 2 {
			choose(g, nested...)(depth - 1)
		} else {
			choose(g, simple...)()
		}
	}
}

func (g *generator) block(depth int) {
	g.scope(func() { g.statements(1+g.rng.IntN(3), depth) })
}

// show prints variables, which also makes the compiler count them as used.
func (g *generator) show(variables []variable) {
	if len(variables) == 0 {
		return
	}
	g.line("fmt.Println(%s)", list(len(variables), func(i int) string {
		if variables[i].kind.class == pointer {
			return "*" + variables[i].name
		}
		return variables[i].name
	}))
}

func (g *generator) showLast(n int) { g.show(g.variables[len(g.variables)-n:]) }

func (g *generator) print() {
	x := g.expression(g.typeWhere(func(t *kind) bool { return t.class != pointer }), 3)
	g.line("fmt.Printf(%q, %s)", choose(g, "%v\n", "%+v\n", "%T %[1]v\n"), x)
}

func (g *generator) declaration() {
	t := choose(g, g.types...)
	switch value := g.expression(t, 2); {
	case t.hasUsableZero() && g.oneIn(5):
		g.line("var %s %s", g.declare(t, true), t)
	case g.oneIn(3):
		value = g.value(t, 2)
		g.line("var %s %s = %s", g.declare(t, true), t, value)
	default:
		g.line("%s := %s", g.declare(t, true), value)
	}
	g.showLast(1)
}

func (g *generator) target(wanted func(*kind) bool) place {
	for {
		if p, ok := g.place(func(p place) bool { return p.assignable && wanted(p.kind) }); ok {
			return p
		}
	}
}

func (g *generator) assignment() {
	a := g.target(func(*kind) bool { return true })
	switch g.rng.IntN(3) {
	case 0:
		b := g.target(func(t *kind) bool { return t == a.kind })
		g.line("%[1]s, %[2]s = %[2]s, %[1]s", a.text, b.text)
	case 1:
		b := g.target((*kind).isScalar)
		g.line("%s, %s = %s", b.text, a.text, g.values([]*kind{b.kind, a.kind}))
	default:
		g.line("%s = %s", a.text, g.value(a.kind, 3))
	}
}

func (g *generator) update() {
	p := g.target((*kind).isNumber)
	switch {
	case g.oneIn(4):
		g.line("%s%s", p.text, choose(g, "++", "--"))
	case !p.kind.isInteger() || g.oneIn(2):
		g.line("%s %s= %s", p.text, choose(g, "+", "-"), g.value(p.kind, 2))
	case g.oneIn(3):
		g.line("%s %s= %s", p.text, choose(g, "<<", ">>"), g.shiftCount())
	default:
		g.line("%s %s= %s | 1", p.text, choose(g, "*", "/", "%", "^", "&^"), g.expression(p.kind, 1))
	}
}

func (g *generator) call() {
	if len(g.functions) == 0 {
		return
	}
	f := choose(g, g.functions...)
	arguments := g.values(f.parameters)
	g.line("%s := %s(%s)", list(len(f.results), func(i int) string { return g.declare(f.results[i], true) }), f.name, arguments)
	g.showLast(len(f.results))
}

// step calls a method: directly, as a value, as an expression or through an interface.
func (g *generator) step() {
	if !g.top {
		return // a method could reach itself
	}
	t := choose(g, g.steppers...)
	value, argument := g.expression(t, 1), g.value(integer, 1)
	receiver, method := g.declare(t, true), g.name("m")
	g.line("%s := %s", receiver, value)
	g.line("%s := %s", method, choose(g, receiver+".Step", "Stepper(&"+receiver+").Step",
		fmt.Sprintf("func(n int) int { return (*%s).Step(&%s, n) }", t, receiver)))
	g.assignment()
	g.line("%s := %s(%s)", g.declare(integer, true), method, argument)
	g.showLast(2)
}

func (g *generator) containerOperation() {
	p, ok := g.place(func(p place) bool { return p.kind.class == slice || p.kind.class == mapping })
	switch key := g.index("4"); {
	case !ok:
	case p.kind.class == slice:
		g.line("fmt.Println(copy(%s, %s))", p.text, g.expression(p.kind, 1))
	case g.oneIn(3):
		g.line("delete(%s, %s)", p.text, key)
	default:
		g.line("%s, %s := %s[%s]", g.declare(p.kind.element, true), g.declare(truth, true), p.text, key)
		g.showLast(2)
	}
}

// risk does one thing that may panic, and prints what is recovered.
func (g *generator) risk() {
	t := g.typeWhere((*kind).isInteger)
	x, y := g.expression(t, 1), g.expression(t, 1)
	g.line("func() {\ndefer report()\nfmt.Println(%s)\n}()", choose(g,
		fmt.Sprintf("%s / (%s & 1)", x, y),
		fmt.Sprintf("%s << (%s %% 5)", x, y),
		fmt.Sprintf("[]int{4, 5}[%s %% 4]", x),
		fmt.Sprintf("%s[%s %% 4:]", g.variable(word), x),
		fmt.Sprintf("any(%s).(%s)", x, g.typeWhere((*kind).isInteger))))
}

func (g *generator) branch(depth int) {
	g.line("if %s {", g.expression(truth, 2))
	g.scope(func() {
		g.statements(1+g.rng.IntN(2), depth)
		switch {
		case len(g.labels) > 0 && g.oneIn(2):
			g.line("%s %s", choose(g, "break", "continue"), choose(g, "", choose(g, g.labels...)))
		case !g.top && g.oneIn(2):
			g.line("return %s", g.values(g.results))
		}
	})
	if g.oneIn(2) {
		g.line("} else {")
		g.block(depth)
	}
	g.line("}")
}

func (g *generator) selection(depth int) {
	tag, test := "", func(int) string { return g.expression(truth, 1) }
	if g.oneIn(2) {
		tag, test = fmt.Sprintf("at(%s, 3)", g.expression(integer, 1)), func(int) string {
			return fmt.Sprintf("at(%s, 3)", g.value(integer, 1))
		}
	}
	g.line("switch %s {", tag)
	const clauses = 3
	fallback := g.rng.IntN(clauses + 1)
	for i := range clauses {
		if i == fallback {
			g.line("default:")
		} else {
			g.line("case %s:", list(1+g.rng.IntN(2), test))
		}
		g.scope(func() { g.statements(1, depth) })
		if i < clauses-1 && g.oneIn(4) {
			g.line("fallthrough")
		}
	}
	g.line("}")
}

// loop also keeps a closure from each iteration, and calls them all afterwards.
func (g *generator) loop(depth int) {
	label, kept := g.name("L"), g.name("kept")
	g.line("var %s []func()\n%s:", kept, label)
	g.scope(func() {
		declared := len(g.variables)
		switch p, ok := g.place(func(p place) bool { return p.kind.class == array || p.kind.class == slice }); {
		case ok && g.oneIn(2):
			if p.kind.class == slice {
				p.text = fmt.Sprintf("%[1]s[:min(len(%[1]s), 3)]", p.text)
			}
			g.line("for %s, %s := range %s {", g.declare(integer, true), g.declare(p.kind.element, true), p.text)
		case g.oneIn(2):
			t := g.typeWhere((*kind).isInteger)
			g.line("for %s := range %s(3) {", g.declare(t, true), t)
		default:
			g.line("for %[1]s := 0; %[1]s < 3; %[1]s++ {", g.declare(integer, false))
		}
		g.line("%[1]s = append(%[1]s, func() {", kept)
		g.show(g.variables[declared:])
		g.line("})")
		g.labels = append(g.labels, label)
		g.block(depth)
		g.labels = g.labels[:len(g.labels)-1]
		g.line("continue %s", label)
	})
	g.line("}\nfor _, show := range %s {\nshow()\n}", kept)
}

func (g *generator) closure(depth int) {
	name := g.name("f")
	f := g.literal(name, name+" := func", depth)
	g.line("_ = %s", name)
	g.functions = append(g.functions, f)
	g.call()
}

func (g *generator) deferral(depth int) {
	if g.top {
		g.closure(depth + 1)
		return
	}
	t := choose(g, g.types...)
	argument := g.value(t, 1)
	g.scope(func() {
		g.line("defer func(%s %s) {", g.declare(t, true), t)
		g.showLast(1)
		g.body(nil, depth)
	})
	g.line("}(%s)", argument)
}

func (g *generator) typeSwitch(depth int) {
	held := g.name("held")
	a, b := choose(g, g.steppers...), g.typeWhere(func(t *kind) bool { return t.name[0] != 'T' })
	g.line("switch %s := any(%s).(type) {", held, g.expression(choose(g, a, a, b, choose(g, g.types...)), 1))
	for _, t := range []*kind{a, b} {
		g.line("case %s:", t)
		g.scope(func() {
			g.variables = append(g.variables, variable{held, t, true})
			g.statements(1, depth)
			g.show([]variable{{held, t, true}})
		})
	}
	g.line("default:\nfmt.Printf(\"%%T\\n\", %s)\n}", held)
}
