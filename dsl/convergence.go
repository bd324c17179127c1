package dsl

import (
	"fmt"
	"math"
	"slices"

	"petz/dsl/internal/figure"
	"petz/dsl/internal/view"
	"petz/solverlib"
)

// referenceTolerance is the finest bracket that the default method reliably reaches.
const referenceTolerance = 1e-12

// A run is what Convergence needs to know of a solve, beyond its result.
type run struct {
	name    string
	solve   solver[solverlib.Result]
	problem []Option // the options that change the true value
}

// comparable lets Convergence solve the same problem again.
func (r Result) comparable(solve solver[solverlib.Result], options []Option) Result {
	r.run = &run{name: r.Method, solve: solve}
	balanced := false
	for _, o := range options {
		switch o.role {
		case constrains:
			r.run.problem = append(r.run.problem, o)
		case picksMethod, balances:
			balanced = o.role == balances
		}
	}
	switch {
	case r.get().Quantity != "capacity":
		r.run.name = r.get().Quantity
	case balanced:
		r.run.name = "FGM-balanced"
	case r.Method == "fgm":
		r.run.name = "FGM-" + view.Epsilon(r.get())
	case r.Method == "blahut-arimoto":
		r.run.name = "Blahut-Arimoto"
	}
	return r
}

// reference is the true value, certified by a solve of its own that owes nothing to the run.
func (r *run) reference() solverlib.Result {
	return must(watch("reference value", iteration, append(slices.Clip(r.problem), Tolerance(referenceTolerance)), r.solve))
}

// Convergence draws the error of each run against its iterations and against its time. It
// takes results of Capacity and of AugustinInformation.
//
// The error is an iterate's distance from a reference value, which the default method
// certifies to 1e-12. An error too small for the reference to resolve is drawn on a dotted floor.
//
//	W := RandomChannel(32, 8, 1)
//	Convergence(
//		Capacity(W, 0.6, BalancedFGM(), Iterations(200)),
//		Capacity(W, 0.6, BlahutArimoto(), Iterations(200)),
//	)
func Convergence(results ...Result) *Figure {
	if len(results) == 0 {
		fail("Convergence needs at least one result of Capacity")
	}
	for i, r := range results {
		what := r.get().Quantity
		if what == "capacity" {
			what = "point of a CapacityCurve"
		}
		if r.run == nil {
			fail("Convergence takes results of Capacity and AugustinInformation, but argument %d is a %s", i+1, what)
		}
	}
	references, floor := make([]float64, len(results)), 0.0
	for i, r := range results {
		reference := r.run.reference()
		references[i], floor = reference.Value, max(floor, reference.Upper-reference.Lower, 1e-16)
	}

	errorAxis := figure.Axis{Label: "error (nats)", Log: true}
	bySteps := figure.Panel{X: figure.Axis{Label: "iterations", Counts: true}, Y: errorAxis}
	byTime := figure.Panel{X: figure.Axis{Label: "time (s)", Log: true}, Y: errorAxis}
	oneOrder := !slices.ContainsFunc(results, func(r Result) bool { return r.Alpha != results[0].Alpha })
	seen, reachesFloor := map[string]int{}, false
	for i, r := range results {
		name := r.run.name
		if !oneOrder {
			name += ", " + order(r.Alpha)
		}
		if seen[name]++; seen[name] > 1 {
			name += fmt.Sprintf(" (%d)", seen[name])
		}
		errors := each(r.History, func(it Iterate) float64 { return max(math.Abs(references[i]-it.Information), floor) })
		seconds := each(r.History, func(it Iterate) float64 { return it.Seconds })
		reachesFloor = reachesFloor || slices.Contains(errors, floor)
		bySteps.Series = append(bySteps.Series, figure.Series{Name: name, X: positions(len(errors)), Y: errors})
		byTime.Series = append(byTime.Series, figure.Series{Name: name, X: seconds, Y: errors})
	}
	f := &Figure{figure.Figure{Panels: []figure.Panel{bySteps, byTime}}}
	if reachesFloor {
		f.MarkY(floor, "width of the reference")
	}
	if oneOrder {
		f.Title(order(results[0].Alpha))
	}
	return f
}

func order(alpha float64) string { return fmt.Sprintf(`$\alpha$ = %.12g`, alpha) }
