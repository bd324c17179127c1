package herm

import (
	"math"

	"petz/solverlib/internal/simd"
)

// maxBatchDim is the largest dimension at which matrices are faster side by side than one by one.
const maxBatchDim = 16

// A batch decomposes up to width small matrices at once, one in each lane of the vector registers.
// The lanes neither scale nor pivot, so it declines the matrices that need either.
type batch struct {
	d               int
	a, u, diag, off []float64
	taken           [width]bool
	values          []float64 // of the lane last sorted
	order           []int
}

func newBatch(d int) *batch {
	if d < 2 || d > maxBatchDim {
		return &batch{}
	}
	return &batch{
		d: d, a: Floats(2 * width * d * d), u: Floats(2 * width * d * d), diag: Floats(width * d), off: Floats(width * d),
		values: make([]float64, d), order: make([]int, d),
	}
}

// factor decomposes the packed matrices that lie one after another, and marks those it has taken.
func (b *batch) factor(matrices []float64) {
	d, count := b.d, 0
	if d == 0 {
		return
	}
	for lane := range width {
		b.taken[lane] = false
		if len(matrices) > lane*d*d {
			packed := matrices[lane*d*d:][:d*d]
			if square := simd.Dot(packed, packed); square > 0x1p-200 && square < 0x1p200 && !isGraded(packed, d) {
				b.taken[lane] = true
				b.put(lane, packed)
				count++
				continue
			}
		}
		for at := lane; at < len(b.a); at += width {
			b.a[at] = 0
		}
	}
	if count == 0 {
		return
	}
	simd.ReduceLanes(b.diag, b.off, b.u, b.a, d)
	if !simd.DiagonaliseLanes(b.diag, b.off, b.u, d) {
		b.taken = [width]bool{}
	}
}

func (b *batch) put(lane int, packed []float64) {
	d, a := b.d, b.a[lane:]
	for i := range d {
		for j := range i {
			re, im := packed[i*d+j]*(1/math.Sqrt2), packed[j*d+i]*(1/math.Sqrt2)
			lower, upper := 2*width*(i*d+j), 2*width*(j*d+i)
			a[lower], a[lower+width], a[upper], a[upper+width] = re, -im, re, im
		}
		a[2*width*(d+1)*i], a[2*width*(d+1)*i+width] = packed[i*d+i], 0
	}
}

// sortedValues returns the eigenvalues of a lane in ascending order, until the next call.
func (b *batch) sortedValues(lane int) []float64 {
	for k := range b.values {
		b.values[k] = b.diag[width*k+lane]
	}
	sortWithOrder(b.values, b.order, b.values)
	return b.values
}

// copyVectors writes the vectors of the dst.count largest eigenvalues of the lane last sorted.
func (b *batch) copyVectors(dst *vectors, lane int) {
	step := 2 * width * b.d
	for j := 0; j < b.d; j += width {
		panel, w := dst.panel(j)
		for k, column := range b.order[b.d-dst.count:] {
			re, im, at := panel[2*w*k:][:w], panel[2*w*k+w:][:w], j*step+2*width*column+lane
			for i := range re {
				re[i], im[i] = b.u[at], b.u[at+width]
				at += step
			}
		}
	}
}
