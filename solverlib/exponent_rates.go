package solverlib

import (
	"context"
	"fmt"
	"math"
	"time"
)

// chordLength balances the bend of s·C_α along a chord against the round-off at its ends.
const chordLength = 0x1p-18

// criticalTolerance is the default for a slope, which keeps about half the digits of the values.
const criticalTolerance = 1e-5

// CutoffRate returns C_α at α = 1/2, which is also the random-coding exponent at
// rate 0. It takes the options of [RandomCoding].
func CutoffRate(ctx context.Context, w *Channel, options ...Option) (Result, error) {
	orders, err := newOrderFamily(w, options)
	if err != nil {
		return Result{}, err
	}
	r, err := orders.solveTo(ctx, 0.5, orders.start, orders.tolerance)
	r.Quantity = "cutoff rate"
	return r, err
}

// CriticalRate returns the slope of s·C_α in s = (1−α)/α at α = 1/2. Above this
// rate the random-coding and sphere-packing exponents agree, wherever s·C_α is concave.
//
// The bracket spans the slopes of two short chords on either side, and so holds if
// the curve bends one way along them. The default tolerance is 1e-5. It takes the
// options of [RandomCoding].
func CriticalRate(ctx context.Context, w *Channel, options ...Option) (Result, error) {
	began := time.Now()
	orders, err := newOrderFamily(w, append([]Option{Tolerance(criticalTolerance)}, options...))
	if err != nil {
		return Result{}, err
	}
	var points [3]Result
	start, gradients := orders.start, 0
	for i := range points {
		if points[i], err = orders.solveTo(ctx, 0.5+float64(1-i)*chordLength/4, start, finestTolerance); err != nil {
			return Result{}, err
		}
		start, gradients = points[i].Input, gradients+points[i].Gradients
	}
	chord := func(a Result, atA float64, b Result, atB float64) float64 {
		return (slope(b.Alpha)*atB - slope(a.Alpha)*atA) / (slope(b.Alpha) - slope(a.Alpha))
	}
	left, r, right := points[0], points[1], points[2]
	lower := min(chord(left, left.Upper, r, r.Lower), chord(r, r.Upper, right, right.Lower))
	upper := max(chord(left, left.Lower, r, r.Upper), chord(r, r.Lower, right, right.Upper))
	// The slope lies in [0, C_α], since s·C_α rises with s and C_α falls.
	r.Lower, r.Upper = max(lower, 0), min(upper, r.Upper)
	r.Value = min(max(chord(left, left.Value, right, right.Value), r.Lower), r.Upper)
	r.Quantity, r.Bound, r.History = "critical rate", math.Inf(1), nil
	r.Iterations, r.Gradients, r.Seconds = len(points), gradients, time.Since(began).Seconds()
	r.Converged, r.Warning = r.Upper-r.Lower <= orders.tolerance, ""
	if !r.Converged {
		r.Warning = fmt.Sprintf("the bracket of the critical rate is %.2g wide, over the tolerance %g", r.Upper-r.Lower, orders.tolerance)
	}
	return r, nil
}
