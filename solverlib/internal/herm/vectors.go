package herm

import (
	"math"

	"petz/solverlib/internal/simd"
)

// vectors holds count complex vectors of dimension d as the rows of a matrix in panels. The last
// panel is only as wide as it has to be, and data goes on for width elements after it.
type vectors struct {
	data     []float64
	count, d int
}

func newVectors(count, d int) vectors { return vectors{Floats(2*count*d + width), count, d} }

// panel returns the panel that starts at entry j, a multiple of width, and its number of columns.
func (v *vectors) panel(j int) ([]float64, int) { return v.data[2*v.count*j:], min(width, v.d-j) }

// place returns where the two parts of entry j of vector k lie.
func (v *vectors) place(k, j int) (re, im int) {
	start := j &^ (width - 1)
	w := min(width, v.d-start)
	re = 2*(v.count*start+w*k) + j - start
	return re, re + w
}

func (v *vectors) at(k, j int) complex128 {
	re, im := v.place(k, j)
	return complex(v.data[re], v.data[im])
}

func (v *vectors) set(k, j int, z complex128) {
	re, im := v.place(k, j)
	v.data[re], v.data[im] = real(z), imag(z)
}

// setColumns makes vector k a copy of column columns[k] of the matrix re + i·im, in real panels.
func (v *vectors) setColumns(re, im []float64, columns []int) {
	for j := 0; j < v.d; j += width {
		panel, w := v.panel(j)
		for k, c := range columns {
			from := (c&^(width-1))*v.d + width*j + c&(width-1)
			toRe, toIm := panel[2*w*k:][:w], panel[2*w*k+w:][:w]
			for i := range toRe {
				toRe[i], toIm[i] = re[from+width*i], im[from+width*i]
			}
		}
	}
}

// packProducts writes the packed Σ_k f[k]·a_k·b_k* to dst. That sum must be Hermitian.
func packProducts(dst []float64, a, b *vectors, f []float64) {
	d := a.d
	dst, f = dst[:d*d], f[:a.count]
	skip := 0
	for skip < len(f) && f[skip] == 0 {
		skip++
	}
	var tile simd.Tile
	for i := 0; i < d; i += width {
		left, rows := a.panel(i)
		for j := 0; j <= i; j += width {
			right, columns := b.panel(j)
			simd.Product(&tile, left[2*rows*skip:], rows, right[2*columns*skip:], columns, f[skip:])
			for r := range rows {
				re, im := &tile.Re[r], &tile.Im[r]
				lower, upper := dst[(i+r)*d+j:], dst[j*d+i+r:]
				n := width
				if i == j {
					n, lower[r] = r, re[r]
				}
				for c := range n {
					lower[c], upper[c*d] = math.Sqrt2*re[c], -math.Sqrt2*im[c]
				}
			}
		}
	}
}
