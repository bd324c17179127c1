package view

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"petz/solverlib"
)

// IsExponent tells whether r belongs to a rate, and its order was found and not given.
func IsExponent(r solverlib.Result) bool { return strings.HasSuffix(r.Quantity, "exponent") }

func heading(r solverlib.Result) string {
	name := strings.ToUpper(r.Quantity[:1]) + r.Quantity[1:]
	switch {
	case IsExponent(r):
		return fmt.Sprintf("%s at rate %.12g nats", name, r.Rate)
	case strings.HasSuffix(r.Quantity, "rate"):
		return name
	}
	return fmt.Sprintf("%s of order α = %.12g", name, r.Alpha)
}

// Epsilon writes the accuracy parameter of a run of FGM.
func Epsilon(r solverlib.Result) string {
	return strings.Replace(strconv.FormatFloat(r.Epsilon, 'g', 2, 64), "e-0", "e-", 1)
}

// Method names the solver that gave a result.
func Method(r solverlib.Result) string {
	switch r.Method {
	case "fgm":
		return "FGM with ε = " + Epsilon(r)
	case "blahut-arimoto":
		return "Blahut-Arimoto"
	}
	return r.Method
}

// Result gives a value with only its proven digits, how it was proved, and the input as bars.
func Result(r solverlib.Result) Text {
	if r.Quantity == "" {
		return Words("an empty Result")
	}
	nats := solverlib.ProvenDigits(r.Value, r.Lower, r.Upper)
	bits := solverlib.ProvenDigits(r.Bits(), r.Lower/math.Ln2, r.Upper/math.Ln2)
	value := line(bold(line(typeset(nats).text(), Words(" nats"))), Words(" ("), typeset(bits).text(), Words(" bits)"))
	parts := []Text{line(Words(heading(r)+": "), value)}

	if !math.IsInf(r.Lower, 1) {
		parts = append(parts, line(Words("bracket "), typeset(Bracket(r.Lower, r.Upper)).text(),
			Words(" nats, of width "), number(r.Upper-r.Lower, 2)))
	}
	if IsExponent(r) && finite(r.Upper) && r.Upper > 0 {
		parts = append(parts, Words(fmt.Sprintf("best order found α = %.4g; the upper end is proved only at the orders tried", r.Alpha)))
	}
	if r.Quantity == "critical rate" {
		parts = append(parts, Words("the bracket is that of a slope, and assumes that the curve bends one way near α = 1/2"))
	}
	parts = append(parts, Words(Method(r)+", "+count(r.Iterations, "iteration")+" in "+duration(r.Seconds)))
	if len(r.Multipliers) > 0 {
		parts = append(parts, line(Words("multipliers of the budgets "), reals(r.Multipliers, 9)))
	}
	if r.Warning != "" {
		parts = append(parts, line(bold(Words("not converged: ")), Words(r.Warning)))
	}
	if len(r.Input) > 0 {
		parts = append(parts, distribution(r.Input, r.Labels))
	}
	return stack(parts...)
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

func duration(seconds float64) string {
	switch {
	case seconds >= 10:
		return fmt.Sprintf("%.0f s", seconds)
	case seconds >= 0.0995:
		return fmt.Sprintf("%.2g s", seconds)
	}
	return fmt.Sprintf("%.2g ms", max(1000*seconds, 0.001))
}

// distribution gives a bar to each of a few letters, or to the likeliest of many.
func distribution(p []float64, labels []string) Text {
	const all, likeliest, visible = 16, 10, 0.00005
	letters := excerpt(len(p), len(p))
	var rest []int
	if len(p) > all {
		slices.SortStableFunc(letters, func(i, j int) int { return cmp.Compare(p[j], p[i]) })
		shown := slices.IndexFunc(letters, func(j int) bool { return p[j] < visible })
		if shown < 1 || shown > all {
			shown = likeliest
		}
		letters, rest = letters[:shown], letters[shown:]
		slices.Sort(letters)
	}
	g := grid{header: []Text{Words("letter"), Words("input"), {}}, right: []bool{false, true, false}}
	highest := slices.Max(p)
	for _, j := range letters {
		g.rows = append(g.rows, []Text{letter(labels, j), probability(p[j]), bar(p[j] / highest)})
	}
	if len(rest) > 0 {
		total := 0.0
		for _, j := range rest {
			total += p[j]
		}
		g.rows = append(g.rows, []Text{Words(count(len(rest), "other")), probability(total), Words("together; each is less likely")})
	}
	return g.text()
}

func probability(p float64) Text { return typeset(strconv.FormatFloat(p, 'f', 4, 64)).text() }

// bar is blue enough for a light theme and light enough for a dark one.
func bar(fraction float64) Text {
	if !(fraction > 0 && fraction <= 1) {
		return Text{}
	}
	return Text{
		strings.Repeat("█", int(math.Round(24*fraction))),
		fmt.Sprintf(`<div style="width:%.0fpx;height:10px;background-color:#3d8fd1"></div>`, 200*fraction),
		fmt.Sprintf(`\rule{%.1fpt}{1ex}`, 120*fraction),
	}
}
