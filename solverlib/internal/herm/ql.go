package herm

import (
	"context"
	"math"
	"slices"

	"petz/solverlib/internal/simd"
)

// maxSweeps bounds the QL sweeps for one eigenvalue. About two are usual.
const maxSweeps = 300

// tridiagonal is a real symmetric tridiagonal matrix of norm at most 1/2, and the QL iteration on it.
type tridiagonal struct {
	diag         []float64
	square, sign []float64 // entry (i, i+1) is sign[i]·√square[i]
	rotations    []float64 // c·|c| and s·|s| of every rotation, in the order made
	sweeps       []block   // the rows that each sweep covered
}

// A block is the rows from first to last.
type block struct{ first, last int }

func newTridiagonal(d int) tridiagonal {
	return tridiagonal{diag: make([]float64, d), square: make([]float64, d), sign: make([]float64, d)}
}

// diagonalise leaves the eigenvalues in diag. They converge from the top, where the reduction
// leaves the small entries of a graded matrix, so no shift is larger than the entries it meets.
func (t *tridiagonal) diagonalise(record bool) error {
	d := len(t.diag)
	if record && t.sweeps == nil {
		t.rotations, t.sweeps = make([]float64, 0, 3*d*d+32*d), make([]block, 0, 4*d+32)
	}
	t.rotations, t.sweeps = t.rotations[:0], t.sweeps[:0]
	for first := range d - 1 {
		last := first
		for last < d-1 && !t.negligible(last) {
			last++
		}
		t.square[last] = 0
		for n := 0; !t.negligible(first); n++ {
			if n == maxSweeps {
				return ErrNoConvergence
			}
			var rotations []float64
			if record {
				at, size := len(t.rotations), 2*(last-first)
				t.rotations = slices.Grow(t.rotations, size)[:at+size]
				t.sweeps = append(t.sweeps, block{first, last})
				rotations = t.rotations[at:]
			}
			sweep(t.diag[first:last+1], t.square[first:last], t.sign[first:last], rotations)
		}
	}
	return nil
}

// negligible tests entry (i, i+1) against its own neighbours, which spares small eigenvalues.
func (t *tridiagonal) negligible(i int) bool {
	return t.square[i] <= 0x1p-106*math.Abs(t.diag[i]*t.diag[i+1])+4*floor
}

// sweep makes one implicit QL step with Wilkinson's shift σ, in the root-free form of Pal, Walker
// and Kahan. Their recurrence waits for two divisions in each row. Here the cosines are left
// unnormalised, c_i = p_i/√n_i, so that with b = square
//
//	p_{i−1} = (diag_i − σ)·p_i − b_i·p_{i+1}        n_i = p_i² + b_i·n_{i+1}
//
// and the next row waits for a multiplication only. The one division runs alongside.
func sweep(diag, square, sign, rotations []float64) {
	half := (diag[1] - diag[0]) / 2
	shift := diag[0] - square[0]/(half+math.Copysign(math.Sqrt(half*half+square[0]), half))

	// n only falls, as ‖T − σ‖ ≤ 1, so it starts high and is lifted whenever it passes 1.
	const lift = 0x1p500
	m := len(square)
	diag, sign = diag[:m+1], sign[:m]
	gamma := diag[m] - shift
	p, before, n, inverse := gamma*lift, lift, lift*lift, 1/(lift*lift)
	sine2 := 0.0
	for i := m - 1; i >= 0; i-- {
		b, x := square[i], diag[i]
		coupling := b * n
		n = p*p + coupling
		if i+1 < m {
			square[i+1] = sine2*(n*inverse) + floor
		}
		inverse = 1 / n
		sine2 = coupling * inverse
		scaled := p * inverse
		if k := 2 * (m - 1 - i); k+1 < len(rotations) {
			rotations[k], rotations[k+1] = scaled*math.Abs(p), sine2*sign[i]
		}
		p, before = (x-shift)*p-b*before, p
		next := scaled * p
		diag[i+1], gamma = gamma+(x-next), next
		if n < 1 {
			p, before, n, inverse = p*lift, before*lift, n*(lift*lift), inverse/(lift*lift)
		}
	}
	diag[0], square[0] = shift+gamma, sine2*(p*p*inverse)+floor
	sign[0] *= math.Copysign(1, p)
}

// accumulate writes the product Z of the recorded rotations to the zeroed real panels z. Taken
// last to first, a sweep meets only zeros in the columns before its first row.
func (t *tridiagonal) accumulate(ctx context.Context, z []float64) error {
	d := len(t.diag)
	stride := width * d
	for i := range d {
		z[i/width*stride+width*i+i%width] = 1
	}
	simd.SignedRoots(t.rotations)
	// A few panels at a time stay in the cache through all the sweeps.
	for end := simd.Padded(d) / width; end > 0; end -= simd.MaxPanels {
		if err := interrupted(ctx); err != nil {
			return err
		}
		rotations := t.rotations
		for _, s := range slices.Backward(t.sweeps) {
			at := len(rotations) - 2*(s.last-s.first)
			if start := max(end-simd.MaxPanels, s.first/width); start < end {
				simd.Rotate(z[start*stride+width*s.first:], stride, end-start, rotations[at:])
			}
			rotations = rotations[:at]
		}
	}
	return nil
}
