package herm

import (
	"math/cmplx"

	"petz/solverlib/internal/simd"
)

// Kets holds n vectors ψ_j of dimension d for repeated products. It is safe for concurrent use.
type Kets struct {
	kets    vectors
	entries vectors // vector i holds the conjugate of entry i of every ket
}

// NewKets copies the kets, which lie one after another.
func NewKets(kets []complex128, d int) *Kets {
	k := &Kets{splitKets(kets, d), newVectors(d, len(kets)/d)}
	k.entries.setEntries(kets, d)
	return k
}

func splitKets(kets []complex128, d int) vectors {
	v := newVectors(len(kets)/d, d)
	for k := range v.count {
		for j, z := range kets[k*d:][:d] {
			v.set(k, j, z)
		}
	}
	return v
}

// setEntries makes vector i the conjugates of kets[i], kets[i+stride], kets[i+2·stride], …
func (v *vectors) setEntries(kets []complex128, stride int) {
	for j := range v.d {
		for i, z := range kets[j*stride:][:v.count] {
			v.set(i, j, cmplx.Conj(z))
		}
	}
}

// Mix writes the packed Σ_j p[j]·ψ_j·ψ_j* to dst.
func (k *Kets) Mix(dst, p []float64) { packProducts(dst, &k.kets, &k.kets, p) }

// Overlaps sets dst[j] = Σ_k f[k]·|⟨u_k|ψ_j⟩|² for the eigenvectors u_k of e. For f ≥ 0 nothing
// cancels, as it would in ⟨ψ_j|U·f·U*|ψ_j⟩.
func (k *Kets) Overlaps(dst []float64, e *Eigen, f []float64) {
	b := e.currentBasis()
	var tile simd.Tile
	for j := 0; j < k.entries.d; j += width {
		right, columns := k.entries.panel(j)
		sums := dst[j:][:columns]
		clear(sums)
		for i := 0; i < e.d; i += width {
			left, rows := b.rows.panel(i)
			simd.Product(&tile, left, rows, right, columns, b.ones)
			for r, weight := range f[i:][:rows] {
				re, im := &tile.Re[r], &tile.Im[r]
				for c := range sums {
					sums[c] += weight * (re[c]*re[c] + im[c]*im[c])
				}
			}
		}
	}
}

// Outer writes the packed Σ_j weights[j]·ψ_j·ψ_j* to dst, where ψ_j is kets[j*d:(j+1)*d].
// It copies the kets; Kets.Mix does not.
func Outer(dst []float64, kets []complex128, weights []float64, d int) {
	v := splitKets(kets[:len(weights)*d], d)
	packProducts(dst, &v, &v, weights)
}

// Inner sets dst[i*n+j] = ⟨a_i|b_j⟩ for the kets of dimension d in a and the n in b. It allocates.
func Inner(dst, a, b []complex128, d int) {
	const depth = 128 // entries at a time, so that the copies stay small
	m, n := len(a)/d, len(b)/d
	clear(dst[:m*n])
	if m == 0 || n == 0 {
		return
	}
	weights := ones(min(depth, d))
	x, y := newVectors(len(weights), m), newVectors(len(weights), n)
	var tile simd.Tile
	for start := 0; start < d; start += depth {
		x.count = min(depth, d-start)
		y.count = x.count
		x.setEntries(a[start:], d)
		y.setEntries(b[start:], d)
		for i := 0; i < m; i += width {
			left, rows := x.panel(i)
			for j := 0; j < n; j += width {
				right, columns := y.panel(j)
				simd.Product(&tile, left, rows, right, columns, weights[:x.count])
				for r := range rows {
					for c := range columns {
						dst[(i+r)*n+j+c] += complex(tile.Re[r][c], tile.Im[r][c])
					}
				}
			}
		}
	}
}
