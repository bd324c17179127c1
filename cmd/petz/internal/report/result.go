// Package report writes a solver's result for a person to read.
package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"petz/cmd/petz/internal/console"
	"petz/solverlib"
)

const (
	// inUse is the probability from which a letter is listed.
	inUse      = 5e-7
	mostListed = 16
	barWidth   = 24
)

// Result gives the value with only the digits that its bracket proves, how it was
// reached, and the letters in use.
func Result(title string, r solverlib.Result, W *solverlib.Channel) string {
	var text strings.Builder
	fmt.Fprintf(&text, "%s\n\n", title)
	w := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	row := func(name, format string, args ...any) { _, _ = fmt.Fprintf(w, "  "+name+"\t"+format+"\n", args...) }
	if math.IsInf(r.Lower, 1) {
		row("value", "∞")
	} else {
		row("value", "%s nats = %s bits", solverlib.ProvenDigits(r.Value, r.Lower, r.Upper),
			solverlib.ProvenDigits(r.Value/math.Ln2, r.Lower/math.Ln2, r.Upper/math.Ln2))
		row("bracket", "%s nats, width %.2g", bracket(r.Lower, r.Upper), r.Upper-r.Lower)
	}
	row("method", "%s, %s, %.2g s%s", r.Method, counted(r.Iterations, "iteration"), r.Seconds, shortfall(r))
	row("channel", "%s", describe(W))
	if len(r.Multipliers) > 0 {
		row("multipliers", "%s", strings.Trim(fmt.Sprintf("%.4g", r.Multipliers), "[]"))
	}
	_ = w.Flush() // a strings.Builder cannot fail
	text.WriteString(input(r.Input, W.Labels()))
	return text.String()
}

func shortfall(r solverlib.Result) string {
	if r.Warning != "" {
		return ", not converged"
	}
	return ""
}

func describe(W *solverlib.Channel) string {
	switch W.Kind() {
	case solverlib.KindClassical:
		return fmt.Sprintf("classical, %s and %s", counted(W.Letters(), "input"), counted(W.Dim(), "output"))
	case solverlib.KindPure:
		return fmt.Sprintf("%s of dimension %d", counted(W.Letters(), "pure state"), W.Dim())
	}
	return fmt.Sprintf("%s of dimension %d", counted(W.Letters(), "state"), W.Dim())
}

func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// bracket rounds both ends outwards, two digits after they part.
func bracket(lower, upper float64) string {
	decimals := 15
	if width := upper - lower; width > 0 {
		decimals = int(min(max(math.Ceil(-math.Log10(width))+1, 3), 15))
	}
	return "[" + outward(lower, decimals, -1) + ", " + outward(upper, decimals, 1) + "]"
}

func outward(end float64, decimals int, direction float64) string {
	if math.IsInf(end, 1) {
		return "∞"
	}
	text := strconv.FormatFloat(end, 'f', decimals, 64)
	if shown, _ := strconv.ParseFloat(text, 64); (shown-end)*direction < 0 {
		text = strconv.FormatFloat(shown+direction*math.Pow10(-decimals), 'f', decimals, 64)
	}
	return text
}

// input lists the letters in use in their own order, or the likeliest if they are many.
func input(p []float64, labels []string) string {
	var used []int
	for j, probability := range p {
		if probability >= inUse {
			used = append(used, j)
		}
	}
	if len(used) == 0 {
		return ""
	}
	var text strings.Builder
	fmt.Fprintf(&text, "\nInput: %d of %s in use\n\n", len(used), counted(len(p), "letter"))
	slices.SortStableFunc(used, func(a, b int) int { return cmp.Compare(p[b], p[a]) })
	largest, listed, rest := p[used[0]], used[:min(len(used), mostListed)], used[min(len(used), mostListed):]
	slices.Sort(listed)
	w := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for _, j := range listed {
		name := strconv.Itoa(j)
		if labels != nil && labels[j] != "" {
			name = console.Printable(labels[j])
		}
		bar := strings.Repeat("█", int(math.Round(barWidth*p[j]/largest)))
		_, _ = fmt.Fprintf(w, "  %s\t%s\n", name, strings.TrimSpace(fmt.Sprintf("%.6f  %s", p[j], bar)))
	}
	_ = w.Flush()
	if len(rest) > 0 {
		share := 0.0
		for _, j := range rest {
			share += p[j]
		}
		fmt.Fprintf(&text, "  and %d more with %.6f in all (--json gives every letter)\n", len(rest), share)
	}
	return text.String()
}
