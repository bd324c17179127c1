package oracle

import (
	"context"
	"math"
	"slices"

	"petz/solverlib/internal/herm"
)

// columns is a list of unit vectors of dimension d, each with a scale and an uncertainty.
type columns struct {
	d        int
	vectors  []complex128
	logScale []float64
	noise    []float64
}

// span is an orthonormal basis of some columns, the weightiest direction first.
type span struct {
	rank        int
	basis       []complex128 // rank×d
	coordinates []complex128 // of each unit vector, rank apiece
	depth       []int        // a vector's coordinates are exactly zero from this one on
	logPivots   []float64    // the scaled length that each basis vector was made from
}

// factor is Gram-Schmidt with pivoting by scaled length. What is left of a
// vector becomes zero once it is within that vector's noise. So a dependence
// stays exact, and never drowns a column of far smaller scale.
func (c columns) factor(ctx context.Context) (span, error) {
	d, count := c.d, len(c.noise)
	most := min(d, count)
	// Vectors are stored as d real parts and then d imaginary parts.
	left := make([]float64, 2*d*count)
	for i := range count {
		for a, z := range c.vectors[i*d : (i+1)*d] {
			left[2*d*i+a], left[2*d*i+d+a] = real(z), imag(z)
		}
	}
	f := span{coordinates: make([]complex128, count*most), depth: make([]int, count)}
	active, pivot := make([]int, count), 0
	for i := range active {
		active[i] = i
		if c.logScale[i] > c.logScale[pivot] {
			pivot = i
		}
	}
	var directions [][]float64 // e and i·e for each basis vector e
	for ; len(active) > 0 && f.rank < most; f.rank++ {
		if err := ctx.Err(); err != nil {
			return f, err
		}
		e := slices.Clone(left[2*d*pivot : 2*d*(pivot+1)])
		for _, earlier := range directions {
			herm.Axpy(e, -herm.Dot(earlier, e), earlier)
		}
		length := math.Sqrt(herm.Dot(e, e))
		herm.Combine(e, 1/length, e, 0, e)
		turned := make([]float64, 2*d)
		for a := range d {
			turned[a], turned[d+a] = -e[d+a], e[a]
			f.basis = append(f.basis, complex(e[a], e[d+a]))
		}
		directions = append(directions, e, turned)
		f.logPivots = append(f.logPivots, c.logScale[pivot]+math.Log(length))

		spent, best, kept := pivot, math.Inf(-1), active[:0]
		for _, i := range active {
			v := left[2*d*i : 2*d*(i+1)]
			re, im := herm.Dot(e, v), herm.Dot(turned, v)
			herm.Axpy(v, -re, e)
			herm.Axpy(v, -im, turned)
			f.coordinates[i*most+f.rank], f.depth[i] = complex(re, im), f.rank+1
			// The cap keeps an eigenvector whose eigenvalue is barely above round-off.
			if rest := math.Sqrt(herm.Dot(v, v)); i != spent && rest > min(c.noise[i], 1e-6) {
				kept = append(kept, i)
				if size := c.logScale[i] + math.Log(rest); size > best {
					best, pivot = size, i
				}
			}
		}
		active = kept
	}
	for i := range count {
		copy(f.coordinates[i*f.rank:], f.coordinates[i*most:i*most+f.rank])
	}
	f.coordinates = f.coordinates[:count*f.rank]
	return f, nil
}
