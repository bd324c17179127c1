package oracle

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"petz/solverlib/internal/herm"
)

// tilted is the outcome of a logarithmic evaluation.
type tilted struct {
	o                             *Oracle
	information, informationError float64
	divergences, errors           []float64
	logWeights                    []float64 // raised so that no letter is absent
	mass                          []float64 // the eigenvalues of Q
}

func newTilted(o *Oracle) tilted {
	return tilted{o: o, divergences: make([]float64, o.n), errors: make([]float64, o.n), logWeights: make([]float64, o.n)}
}

// setWeights raises each weight to one that adds at most leastMass to Q.
func (t *tilted) setWeights(u []float64) {
	least := t.o.alpha * math.Log(leastMass)
	for j, l := range u {
		t.logWeights[j] = max(l, least)
	}
}

// setMass takes the logarithms of the eigenvalues of S, and returns log f.
func (t *tilted) setMass(logs []float64) float64 {
	t.mass = append(t.mass[:0], logs...)
	floats.Scale(1/t.o.alpha, t.mass)
	logTotal := floats.LogSumExp(t.mass)
	floats.AddConst(-logTotal, t.mass)
	herm.Exp(t.mass, t.mass)
	t.information = logTotal * (t.o.alpha / -t.o.beta)
	return logTotal
}

func (t *tilted) Divergences(dst []float64) { copy(dst, t.divergences) }

func (t *tilted) Ceilings(dst []float64) { floats.AddTo(dst, t.divergences, t.errors) }

func (t *tilted) Upper() float64 {
	upper := math.Inf(-1)
	for j, divergence := range t.divergences {
		upper = max(upper, divergence+t.errors[j])
	}
	return upper
}

// Uncertainty is zero, since the errors include it.
func (t *tilted) Uncertainty(_ context.Context, dst []float64, _ float64) { clear(dst) }

// steep evaluates a classical channel at a large order, by sums of exponentials.
type steep struct {
	tilted
	logs    []float64 // log S
	scratch []float64
}

func newSteep(o *Oracle) *steep {
	return &steep{tilted: newTilted(o), logs: make([]float64, o.rank), scratch: make([]float64, o.rank)}
}

// exponents sets scratch to α·log W_j + offset − shift.
func (e *steep) exponents(j int, offset float64, shift []float64) {
	o := e.o
	herm.Combine(e.scratch, o.alpha, o.powers[j*o.rank:(j+1)*o.rank], -1, shift)
	floats.AddConst(offset, e.scratch)
}

func (e *steep) evaluate(ctx context.Context, u []float64) (*tilted, error) {
	o := e.o
	e.setWeights(u)
	peak, sum := make([]float64, o.rank), make([]float64, o.rank)
	floats.AddConst(-1000*o.alpha, peak) // below any output that is ever used
	for j, l := range e.logWeights {
		for a, logW := range o.powers[j*o.rank : (j+1)*o.rank] {
			peak[a] = max(peak[a], o.alpha*logW+l)
		}
	}
	for j, l := range e.logWeights {
		if j%64 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		e.exponents(j, l, peak)
		herm.Exp(e.scratch, e.scratch)
		floats.Add(sum, e.scratch)
	}
	for a := range e.logs {
		e.logs[a] = peak[a] + math.Log(max(sum[a], 1e-300))
	}
	logTotal := e.setMass(e.logs)

	for a, l := range e.logs {
		peak[a] = l - (l/o.alpha - logTotal) // S/Q
	}
	for j := range o.n {
		e.exponents(j, 0, peak)
		top := floats.Max(e.scratch)
		floats.AddConst(-top, e.scratch)
		herm.Exp(e.scratch, e.scratch)
		// Σ_a Q_a·W_ja^α/S_a is γ_j.
		e.divergences[j] = e.information + (top+math.Log(floats.Sum(e.scratch)))/-o.beta
		e.errors[j] = e.roundOff(math.Abs(e.divergences[j]) + math.Abs(top)/o.alpha)
	}
	e.informationError = e.roundOff(math.Abs(e.information))
	return &e.tilted, nil
}

// roundOff allows for the sums, and for the last place of exponents of size α·(size + entropy).
func (e *steep) roundOff(size float64) float64 {
	o := e.o
	return (o.unit+ulp*float64(o.n)/4)/-o.beta + 8*ulp*(1+size+math.Log(float64(o.rank)))
}

// Curvature writes R_j = √(Q/α)·(W_j^α/(γ_j·S) − 1).
func (e *steep) Curvature(ctx context.Context, dst []float64, letters []int) error {
	o := e.o
	for i, j := range letters {
		if i%8 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		e.exponents(j, o.beta*(e.divergences[j]-e.information), e.logs)
		for a, l := range e.scratch {
			dst[i*o.rank+a] = math.Sqrt(e.mass[a]/o.alpha) * math.Expm1(min(l, 200))
		}
	}
	return nil
}

func (e *steep) Center() Center { return Center{Diagonal: slices.Clone(e.mass)} }
