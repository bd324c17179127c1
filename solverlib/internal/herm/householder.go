package herm

import (
	"context"
	"math"

	"petz/solverlib/internal/simd"
)

const (
	// floor is the square below which an off-diagonal entry of the scaled matrix counts as zero.
	floor = 0x1p-960
	// gradedRatio is the spread of the diagonal from which the reduction pivots.
	gradedRatio = 1 << 10
	// skew keeps two arrays that are used in step off the same cache sets.
	skew = 40 * width
)

// householder reduces a Hermitian matrix to a real tridiagonal one, from the last row up:
// A = Q·T·Q* with Q = P·H_{d−1}···H_1 and H_k = I − t_k·v_k·v_k*. The permutation P is the
// identity unless the matrix is graded.
type householder struct {
	d, gap int          // gap lies between the real and the imaginary parts of a vector
	a      []float64    // complex panels; row i is column i of A, and both triangles are kept
	v      []float64    // v_0, …, v_d, of which the first and the last stay zero
	t      []complex128 // t_0, …, t_d
	w, y   []float64    // H_k*·A·H_k = A − v_k·w* − w·v_k*, and y = A·v_k
	graded bool
	swaps  [][2]int // the transpositions that make up P
}

func newHouseholder(d int) householder {
	gap := simd.Padded(d)
	return householder{
		d: d, gap: gap,
		a:     Floats(2*gap*d + skew),
		v:     Floats(2 * gap * (d + 1)),
		t:     make([]complex128, d+1),
		w:     Floats(2 * gap),
		y:     Floats(2 * gap),
		swaps: make([][2]int, 0, 2*d),
	}
}

func (h *householder) vector(k int) []float64 { return h.v[2*h.gap*k:][:2*h.gap] }

// load unpacks A·2^−exponent, whose Frobenius norm is just under 1/2.
func (h *householder) load(packed []float64) (exponent int, err error) {
	d := h.d
	square := simd.Dot(packed, packed)
	if !(square > 0x1p-900 && square < 0x1p900) {
		exponent = 600
		if square < 1 {
			exponent = -600
		}
		// The reflectors are not yet in use, and reduce relies on their being zero.
		scaled := h.v[:d*d]
		defer clear(scaled)
		simd.Combine(scaled, powerOfTwo(-exponent), packed, 0, packed)
		if packed, square = scaled, simd.Dot(scaled, scaled); !(square <= math.MaxFloat64) {
			return 0, ErrNotFinite
		}
	}
	shift := (int(math.Float64bits(square)>>52)-1023)>>1 + 2
	unpackPanels(h.a, packed, d, powerOfTwo(-shift))
	h.graded = isGraded(packed, d)
	return exponent + shift, nil
}

func isGraded(packed []float64, d int) bool {
	// Magnitudes compare as their bits do, and integers compare without a branch.
	least, most := uint64(math.MaxUint64), uint64(0)
	for i := range d {
		x := math.Float64bits(packed[i*d+i]) &^ (1 << 63)
		least, most = min(least, x), max(most, x)
	}
	return math.Float64frombits(most) > gradedRatio*math.Float64frombits(least)
}

// reduce writes T to out. Each pass over the matrix applies one reflection and multiplies by the
// vector of the next, so the matrix is always one reflection behind.
func (h *householder) reduce(ctx context.Context, out *tridiagonal) error {
	d, gap, w := h.d, h.gap, h.w
	h.swaps = h.swaps[:0]
	clear(w)
	for k := d - 1; k >= 0; k-- {
		if err := interrupted(ctx); err != nil {
			return err
		}
		last, v := h.vector(k+1), h.vector(k)
		if h.graded && h.t[k+1] == 0 {
			h.pivotOnDiagonal(k)
		}
		out.diag[k] = h.a[simd.Entry(d, k, k)] - 2*(last[k]*w[k]+last[gap+k]*w[gap+k])
		if k == 0 {
			break
		}
		square := simd.TakeRow(v, h.a, last, w, d, k)
		var c [4]float64
		if square < floor {
			out.square[k-1], out.sign[k-1] = 0, 1
		} else {
			if h.graded {
				h.pivotOnColumn(k)
			}
			// H* maps the column x to β·e when v = x − β·e and t = 1/(β·conj(β − x_e)).
			sign := math.Copysign(1, -v[k-1])
			beta := sign * math.Sqrt(square)
			v[k-1] -= beta
			re, im := v[k-1], v[gap+k-1]
			g, inverse := 1/square, 1/(re*re+im*im)
			c = [4]float64{-re * inverse * (beta * g), -im * inverse * (beta * g), g, inverse / 2}
			out.square[k-1], out.sign[k-1] = square, sign
		}
		h.t[k] = complex(c[0], c[1])
		simd.Reduce(h.a, last, w, v, h.y, d, k, &c)
	}
	return nil
}

// pivotOnDiagonal starts a block of T at the largest remaining diagonal entry.
func (h *householder) pivotOnDiagonal(k int) {
	best := k
	for i := range k {
		if math.Abs(h.a[simd.Entry(h.d, i, i)]) > math.Abs(h.a[simd.Entry(h.d, best, best)]) {
			best = i
		}
	}
	h.swap(best, k, k+1)
}

// pivotOnColumn moves the largest entry of column k next to the diagonal. A reflection then never
// carries a large row into a small one, whose digits it would swamp.
func (h *householder) pivotOnColumn(k int) {
	v, best, most := h.vector(k), 0, 0.0
	for i := range k {
		if size := v[i]*v[i] + v[h.gap+i]*v[h.gap+i]; size >= most {
			best, most = i, size
		}
	}
	h.swap(best, k-1, k)
}

// swap exchanges the indices i ≤ j in the leading block, and in the reflectors from the given one on.
func (h *householder) swap(i, j, reflector int) {
	if i == j {
		return
	}
	h.swaps = append(h.swaps, [2]int{i, j})
	exchange := func(x []float64, p, q, gap int) {
		x[p], x[q], x[p+gap], x[q+gap] = x[q], x[p], x[q+gap], x[p+gap]
	}
	for r := range j + 1 {
		exchange(h.a, simd.Entry(h.d, r, i), simd.Entry(h.d, r, j), width)
	}
	for c := range j + 1 {
		exchange(h.a, simd.Entry(h.d, i, c), simd.Entry(h.d, j, c), width)
	}
	exchange(h.w, i, j, h.gap)
	for k := reflector; k < h.d; k++ {
		exchange(h.vector(k), i, j, h.gap)
	}
}

// transform multiplies the panel re + i·im by Q.
func (h *householder) transform(re, im []float64) {
	simd.Reflect(re, im, h.v, h.t, h.d)
	for n := len(h.swaps) - 1; n >= 0; n-- {
		for _, part := range [2][]float64{re, im} {
			x, y := (*[width]float64)(part[width*h.swaps[n][0]:]), (*[width]float64)(part[width*h.swaps[n][1]:])
			*x, *y = *y, *x
		}
	}
}

// unpackPanels writes scale·Aᵀ to dst, as complex panels padded with zeros.
func unpackPanels(dst, packed []float64, d int, scale float64) {
	if d%width != 0 {
		clear(dst[simd.Entry(d, 0, d&^(width-1)):][:2*width*d])
	}
	off := scale / math.Sqrt2
	for i := range d {
		column := dst[simd.Entry(d, 0, i):]
		for j, x := range packed[i*d:][:i] {
			re, im, p := off*x, off*packed[j*d+i], simd.Entry(d, i, j)
			dst[p], dst[p+width] = re, im
			column[2*width*j], column[2*width*j+width] = re, -im
		}
		column[2*width*i], column[2*width*i+width] = scale*packed[i*d+i], 0
	}
}
