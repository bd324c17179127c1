package oracle

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"petz/solverlib/internal/herm"
)

// Curvature writes R_j = √(Γ/Z) ∘ (B_j/(γ_j·λ_max) − x), where B_j is W_j^α in the
// eigenbasis of S, and Γ holds the divided differences of x^(β/α)/β.
func (e *direct) Curvature(ctx context.Context, dst []float64, letters []int) error {
	o, r := e.o, e.o.rank
	x := make([]float64, r)
	herm.Exp(x, e.logs)
	weights, stride := e.curvatureWeights(x), 1
	var basis, rotated []complex128
	if e.eigen != nil {
		stride = r + 1
	}
	if o.kets != nil {
		basis, rotated = make([]complex128, r*r), make([]complex128, r)
		for a := range r {
			e.eigen.Vector(basis[a*r:(a+1)*r], a)
		}
	}
	scale := e.ratioScale()
	for i, j := range letters {
		if i%8 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		row := dst[i*o.width : (i+1)*o.width]
		switch {
		case o.rows != nil:
			copy(row, o.powers[j*r:])
		case o.kets != nil:
			herm.Inner(rotated, basis, o.vectors[j*r:(j+1)*r], r)
			herm.Outer(row, rotated, pureValues, r)
		default:
			e.eigen.Rotate(row, o.powers[j*o.width:(j+1)*o.width])
		}
		floats.Scale(1/(e.ratio(j, scale)*e.top), row)
		for a, value := range x {
			row[a*stride] -= value
		}
		floats.Mul(row, weights)
	}
	return nil
}

// curvatureWeights returns √(Γ/Z), packed.
func (e *direct) curvatureWeights(x []float64) []float64 {
	o, r := e.o, e.o.rank
	weights := make([]float64, o.width)
	for a := range r {
		root := math.Sqrt(e.mass[a]/e.total) / x[a]
		if e.eigen == nil {
			weights[a] = root / math.Sqrt(o.alpha)
			continue
		}
		for b := range a + 1 { // x[b] ≤ x[a]
			weights[a*r+b] = root * math.Sqrt(o.dividedPower(min(0, e.logs[b]-e.logs[a])))
			weights[b*r+a] = weights[a*r+b]
		}
	}
	return weights
}

// Uncertainty takes a state's decomposition to be exact for a matrix within
// δ = 4·ulp·λ_max of it. Below α = 1 that moves W^α by up to δ·λ_min^−β.
func (e *direct) Uncertainty(ctx context.Context, dst []float64, negligible float64) {
	o := e.o
	clear(dst)
	if o.spectra == nil || e.rising() {
		return // no eigenvalue was computed, or the ceilings have allowed for it
	}
	for j := range dst {
		dst[j] = o.values(j)[0]
	}
	herm.Pow(dst, dst, -max(o.beta, 0))
	size := math.Sqrt(herm.Dot(e.function, e.function))
	var f, packed []float64
	for j, gain := range dst {
		values := o.values(j)
		delta := 4 * ulp * values[len(values)-1]
		switch {
		case o.exact[j] || len(values) == 1:
			dst[j] = 0
		case o.near:
			entropy := math.Sqrt(float64(len(values))) * (1 - math.Log(values[0]))
			dst[j] = delta * gain * (size + entropy) / (1 + o.beta*e.overlaps[j])
		default:
			delta /= o.beta * max(e.overlaps[j], e.leastOverlap())
			if len(values) == o.dim {
				gain *= o.alpha // no pair of eigenvalues has a zero in it
			}
			dst[j] = delta * gain * size
			if dst[j] <= negligible || ctx.Err() != nil {
				continue
			}
			if f == nil {
				f, packed = make([]float64, o.dim), make([]float64, o.width)
			}
			if len(values) == o.dim { // the trace norm of the change, where T ≤ 1
				herm.Pow(f, values, -o.beta)
				if dst[j] = min(dst[j], delta*o.alpha*floats.Sum(f)); dst[j] <= negligible {
					continue
				}
			}
			// A small eigenvalue is harmless where Q is small too, which Tr[W^−2β T] shows.
			herm.Pow(f[:len(values)], values, -2*o.beta)
			o.compose(packed, j, f)
			weighted := math.Abs(herm.Dot(packed, e.packed)) + o.unit*f[0]*size
			dst[j] = min(dst[j], delta*math.Sqrt(2*weighted))
		}
	}
}

// HiddenInformation bounds what the directions that round-off hid from the joint
// support could add to an information. It matters only above α = 2.
func (o *Oracle) HiddenInformation() float64 {
	if o.beta >= -nearOne {
		return 0
	}
	noise := ulp * (16 + math.Sqrt(float64(o.dim)))
	return o.alpha / -o.beta * math.Log1p(float64(o.hidden)*math.Pow(noise, min(1, 2/o.alpha)))
}
