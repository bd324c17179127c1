package herm

import (
	"math/cmplx"
	"slices"

	"petz/solverlib/internal/simd"
)

// basis is the workspace for changing to the eigenbasis.
type basis struct {
	current bool
	rows    vectors   // the conjugated rows of U
	ones    []float64 // weights for a plain product
	matrix  []float64 // Pᵀ, in padded panels
	half    vectors   // the conjugated rows of P·U
}

func ones(n int) []float64 { return slices.Repeat([]float64{1}, n) }

func (e *Eigen) currentBasis() *basis {
	b, u := &e.basis, e.spectrum().u
	if b.ones == nil {
		b.rows, b.ones = newVectors(e.d, e.d), ones(e.d)
	}
	if !b.current {
		for k := range e.d {
			for j := range e.d {
				b.rows.set(j, k, cmplx.Conj(u.at(k, j)))
			}
		}
		b.current = true
	}
	return b
}

// Rotate writes the packed U*·P·U to dst, which may be packed itself.
func (e *Eigen) Rotate(dst, packed []float64) {
	b, d := e.currentBasis(), e.d
	if b.matrix == nil {
		b.matrix, b.half = Floats(2*d*simd.Padded(d)+width), newVectors(d, d)
	}
	unpackPanels(b.matrix, packed[:d*d], d, 1)
	var tile simd.Tile
	for k := 0; k < d; k += width {
		right, w := b.rows.panel(k)
		half, _ := b.half.panel(k)
		for i := 0; i < d; i += width {
			simd.Product(&tile, b.matrix[2*d*i:], width, right, w, b.ones)
			for r := range min(width, d-i) {
				re, im := half[2*w*(i+r):][:w], half[2*w*(i+r)+w:][:w]
				for c := range re {
					re[c], im[c] = tile.Re[r][c], -tile.Im[r][c]
				}
			}
		}
	}
	packProducts(dst, &b.rows, &b.half, b.ones)
}
