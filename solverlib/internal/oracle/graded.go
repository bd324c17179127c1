package oracle

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"petz/solverlib/internal/herm"
)

// graded evaluates a quantum channel at α > 1 without forming S. There the
// root S^(1/α) needs eigenvalues of S that are far below its round-off.
//
// S = Σ f_c f_c*, over the columns f_c = √(q_j λ^α)·u of all eigenpairs (λ, u) of
// all letters j. In the basis of a pivoted Gram-Schmidt, f_c = ρ·x_c with a
// diagonal ρ that holds all the range, and M = Σ x_c x_c* well conditioned. That
// gives each eigenvalue s_a of S = ρMρ to high relative accuracy, and with
// y_c = S^(−1/2) f_c in the eigenbasis,
//
//	q_j·γ_j = Σ_{c of j} Σ_a Q_a·|y_ca|².
type graded struct {
	tilted
	span     span
	pencil   *pencil
	y        []complex128 // y_c/exp(logSizes[c])
	logSizes []float64
}

func newGraded(o *Oracle) *graded { return &graded{tilted: newTilted(o)} }

func (e *graded) evaluate(ctx context.Context, u []float64) (*tilted, error) {
	o := e.o
	c, err := o.factored()
	if err != nil {
		return nil, err
	}
	e.setWeights(u)
	logValues := c.logScale
	c.logScale = make([]float64, len(logValues))
	for j, l := range e.logWeights {
		for i := o.first[j]; i < o.first[j+1]; i++ {
			c.logScale[i] = (l + o.alpha*logValues[i]) / 2
		}
	}
	if e.span, err = c.factor(ctx); err != nil {
		return nil, err
	}
	r, pivots, x := e.span.rank, e.span.logPivots, e.span.coordinates
	// falls[k*r+a] is ρ_k/ρ_a. Each x_c is stored relative to the last ρ that it reaches.
	falls := make([]float64, r*r)
	for k := range r {
		for a := range k + 1 {
			falls[k*r+a] = math.Exp(min(1, pivots[k]-pivots[a]))
		}
	}
	weights := make([]float64, len(logValues))
	e.logSizes = make([]float64, len(logValues))
	for i, depth := range e.span.depth {
		for a, fall := range falls[(depth-1)*r : depth*r] {
			x[i*r+a] *= complex(fall, 0)
		}
		e.logSizes[i] = c.logScale[i] - pivots[depth-1]
		weights[i] = math.Exp(2 * e.logSizes[i])
	}
	packed := make([]float64, r*r)
	herm.Outer(packed, x, weights, r)
	if e.pencil, err = solvePencil(ctx, packed, pivots); err != nil {
		return nil, err
	}
	e.setMass(e.pencil.logValues)
	e.y = slices.Grow(e.y[:0], len(x))[:len(x)]
	herm.Inner(e.y, x, e.pencil.whitening, r) // the conjugate of y, which serves as well
	e.setDivergences(c.noise, falls)
	return &e.tilted, nil
}

// setDivergences carries each column's noise through to y, entry by entry.
func (e *graded) setDivergences(noise, falls []float64) {
	o, r := e.o, e.span.rank
	// reach[k*r+a] is the error in y_a from a unit error in a vector of depth k+1.
	reach := make([]float64, r*r)
	sizes := make([]float64, r)
	for a := range r {
		for b, z := range e.pencil.whitening[a*r : (a+1)*r] {
			sizes[b] = squared(z)
		}
		for k := range r {
			for b, fall := range falls[k*r : k*r+k+1] {
				reach[k*r+a] += fall * fall * sizes[b]
			}
			reach[k*r+a] = math.Sqrt(reach[k*r+a])
		}
	}
	common := ((o.unit+ulp*float64(len(noise))/4)*e.pencil.condition + e.pencil.defect) / -o.beta
	e.informationError = common + o.unit*(1+math.Abs(e.information))
	for j, logWeight := range e.logWeights {
		values, top := o.values(j), floats.Max(e.logSizes[o.first[j]:o.first[j+1]])
		var share, excess, drift float64
		for i := o.first[j]; i < o.first[j+1]; i++ {
			scale, depth := math.Exp(2*(e.logSizes[i]-top)), e.span.depth[i]
			blur := 4 * ulp * values[len(values)-1] / values[i-o.first[j]] // of the eigenvalue
			if o.spectra == nil || o.exact[j] {
				blur = 0
			}
			for a, mass := range e.mass {
				size, slack := math.Sqrt(squared(e.y[i*r+a])), noise[i]*reach[(depth-1)*r+a]
				share += scale * mass * size * size
				excess += scale * mass * slack * (2*size + slack)
				drift += scale * mass * size * size * blur
			}
		}
		share = max(share, 1e-300)
		logRatio := 2*top + math.Log(share) - logWeight
		e.divergences[j] = e.information + logRatio/-o.beta
		own := math.Log1p(excess/share)/-o.beta + drift/share*(o.alpha/-o.beta)
		e.errors[j] = own + common + o.unit*(1+math.Abs(e.divergences[j])-logWeight/o.alpha)
		e.informationError += min(1, math.Exp(logRatio+logWeight)) * own
	}
}

// Curvature writes R_j = √(Γ_ab·s_a·s_b/f) ∘ (Σ y_c y_c*/(q_j·γ_j) − 1).
func (e *graded) Curvature(ctx context.Context, dst []float64, letters []int) error {
	o, r, logs := e.o, e.span.rank, e.pencil.logValues
	weights := make([]float64, r*r)
	for a := range r {
		for b := range a + 1 { // s_b ≤ s_a
			weights[a*r+b] = 1 / o.alpha
			if ratio := logs[b] - logs[a]; ratio < 0 {
				weights[a*r+b] = math.Expm1(-o.beta/o.alpha*ratio) / math.Expm1(ratio) / -o.beta
			}
			weights[a*r+b] = math.Sqrt(e.mass[b] * weights[a*r+b])
			weights[b*r+a] = weights[a*r+b]
		}
	}
	var scales []float64
	for i, j := range letters {
		if i%8 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		logShare := e.logWeights[j] - o.beta*(e.divergences[j]-e.information)
		scales = scales[:0]
		for _, size := range e.logSizes[o.first[j]:o.first[j+1]] {
			scales = append(scales, math.Exp(min(2*size-logShare, 200)))
		}
		row := dst[i*o.width : (i+1)*o.width]
		clear(row)
		herm.Outer(row[:r*r], e.y[o.first[j]*r:o.first[j+1]*r], scales, r)
		for a := range r {
			row[a*r+a]--
		}
		floats.Mul(row[:r*r], weights)
	}
	return nil
}

func (e *graded) Center() Center {
	r, d := e.span.rank, e.o.rank
	vectors, basis := e.pencil.vectors, e.span.basis
	return e.o.newCenter(slices.Clone(e.mass), func(dst []complex128, k int) {
		clear(dst[:d])
		for a, z := range vectors[k*r : (k+1)*r] {
			for i, x := range basis[a*d : (a+1)*d] {
				dst[i] += z * x
			}
		}
	})
}

func squared(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }
