// Package oracle evaluates a channel at one order α, for the solvers.
//
// With β = 1−α, weights q on the letters give
//
//	S = Σ q_j W_j^α     f = Tr S^(1/α)     Q = S^(1/α)/f     I_R = −(α/β)·log f
//
// and the divergences D_j = D(W_j‖Q). The ratios γ_j = exp(−β(D_j − I_R)) have
// mean one under q, and q·γ is the input whose Augustin mean is Q. A [Point]
// computes all this with a bound on its round-off, and hides how: whether the
// states are classical, pure or mixed, and whether α is tiny, near 1 or huge.
package oracle

import (
	"context"
	"math"
	"runtime"
	"sync"

	"petz/solverlib/internal/herm"
	"petz/solverlib/internal/memory"
)

const (
	ulp = 0x1p-52

	// Within nearOne of α = 1, formulas are written in expm1 and log1p.
	nearOne = 0.2
	// Above steepOrder the powers W^α can underflow, so only logarithms are kept.
	steepOrder = 8
	// Eigenvalues of Q are raised to about leastMass, which keeps every divergence finite.
	leastMass = 1e-20
)

// Oracle is a source at one order. Its points may be used concurrently with each other.
type Oracle struct {
	*Source
	alpha, beta float64
	near        bool
	precision   float64 // the round-off above which a slower evaluation pays

	width    int       // the length of a packed matrix
	powers   []float64 // W_j^α, n×width; log W_j for a classical channel at a steep order
	excess   []float64 // (Tr W_j^α − 1)/β, near α = 1 only
	norm     float64   // the largest Frobenius norm of a W_j^α
	entropy  float64   // the largest excess
	unit     float64   // the relative round-off of an eigenvalue or an overlap
	factored func() (columns, error)
}

// At prepares the order alpha > 0, for solves that aim at the given precision in nats.
func (s *Source) At(ctx context.Context, alpha, precision float64) (*Oracle, error) {
	o := &Oracle{Source: s, alpha: alpha, beta: 1 - alpha, precision: precision, norm: 1,
		width: s.rank * s.rank, unit: ulp * (16 + float64(s.rank)/4)}
	o.factored = sync.OnceValues(func() (columns, error) { return s.columns(alpha) })
	o.near = math.Abs(o.beta) <= nearOne
	if s.rows != nil {
		o.width = s.rank
	}
	// A solve holds a few points, each with some matrices and some vectors over the letters.
	size := float64(s.n) * float64(o.width)
	if s.kets != nil {
		size = 0
	}
	if err := memory.Check("the solve", 8*(size+32*float64(o.width+s.n))); err != nil {
		return nil, err
	}
	if size > 1<<24 {
		runtime.GC() // so that the powers can take the place of the numbers the states were read from
	}
	if o.near {
		o.excess = make([]float64, s.n)
	}
	switch {
	case s.rows != nil:
		return o, o.raiseRows(ctx)
	case s.kets != nil || alpha > steepOrder:
		return o, nil
	}
	return o, o.raiseSpectra(ctx)
}

// Sharpen asks for a precision finer by a factor, if that is over one. No evaluation may be running.
func (o *Oracle) Sharpen(factor float64) { o.precision /= max(factor, 1) }

// Width returns the length of a row of [Point.Curvature].
func (o *Oracle) Width() int { return o.width }

// GradientCost estimates the nanoseconds of an evaluation. Like CurvatureCost it
// depends on sizes alone, so that a choice made by it is reproducible.
func (o *Oracle) GradientCost() float64 {
	n, r := float64(o.n), float64(o.rank)
	cost := 500 + 8*n + 40*r
	switch {
	case o.rows != nil && o.alpha > steepOrder:
		return cost + 5*n*r
	case o.rows != nil:
		return cost + 0.2*n*r
	case o.alpha > steepOrder:
		return cost + (2*float64(o.first[o.n])+100*r)*r*r
	case o.kets != nil:
		return cost + (30+r/2+0.4*n)*r*r
	}
	return cost + (30+r/2+0.2*n)*r*r
}

// CurvatureCost estimates the nanoseconds of one row of [Point.Curvature].
func (o *Oracle) CurvatureCost() float64 {
	if o.spectra == nil {
		return 50 + 3*float64(o.width)
	}
	return 100 + (3+0.4*float64(o.rank))*float64(o.width)
}

func (o *Oracle) raiseRows(ctx context.Context) error {
	d := o.rank
	o.powers = herm.Floats(len(o.rows))
	for j := range o.n {
		if j%64 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		row, power := o.rows[j*d:(j+1)*d], o.powers[j*d:(j+1)*d]
		if o.alpha > steepOrder {
			herm.Log(power, row)
			continue
		}
		if o.near {
			o.setExcess(j, row, power)
		}
		herm.Pow(power, row, o.alpha)
	}
	return nil
}

func (o *Oracle) raiseSpectra(ctx context.Context) error {
	o.powers = herm.Floats(o.n * o.width)
	scratch := make([]float64, o.dim)
	if o.vectors == nil {
		if err := herm.Powers(ctx, o.powers, o.spectra, o.alpha); err != nil {
			return err
		}
	}
	o.norm = 0
	for j := range o.n {
		values, power := o.values(j), o.powers[j*o.width:(j+1)*o.width]
		if o.near {
			o.setExcess(j, values, scratch)
		}
		if o.vectors != nil {
			if err := ctx.Err(); err != nil {
				return err
			}
			herm.Pow(scratch[:len(values)], values, o.alpha)
			o.compose(power, j, scratch)
		}
		o.norm = max(o.norm, herm.Dot(power, power))
	}
	o.norm = math.Sqrt(o.norm)
	return nil
}

// setExcess computes Σ λ·(λ^−β − 1)/β, which is the entropy at α = 1.
func (o *Oracle) setExcess(j int, values, scratch []float64) {
	logs := scratch[:len(values)]
	herm.Log(logs, values)
	for k, value := range values {
		if value > 0 {
			o.excess[j] += value * grow(o.beta, -logs[k])
		}
	}
	o.entropy = max(o.entropy, o.excess[j])
}

// grow returns (exp(β·x) − 1)/β, and its limit x at β = 0.
func grow(beta, x float64) float64 {
	if beta == 0 {
		return x
	}
	return math.Expm1(beta*x) / beta
}

// shrink is the inverse of grow, log(1 + β·y)/β. It is infinite where 1 + β·y ≤ 0.
func shrink(beta, y float64) float64 {
	if beta == 0 {
		return y
	}
	return math.Log1p(max(beta*y, -1)) / beta
}

// dividedPower returns (1 − t^(β/α))/(β·(1 − t)) for t = exp(logRatio) ≤ 1: the
// divided difference of x^(β/α)/β between t and 1.
func (o *Oracle) dividedPower(logRatio float64) float64 {
	if logRatio == 0 {
		return 1 / o.alpha
	}
	return grow(o.beta, logRatio/o.alpha) / math.Expm1(logRatio)
}
