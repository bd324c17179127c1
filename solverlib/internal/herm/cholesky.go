package herm

import (
	"math"

	"petz/solverlib/internal/simd"
)

// Gram writes the n×n matrix of dot products of the rows of the n×m array to dst.
func Gram(dst, rows []float64, n, m int) {
	whole := n &^ 3
	band := max(4, 1<<15/max(1, m)&^3) // rows that stay in the cache while the others pass
	var tile [16]float64
	for start := 0; start < whole; start += band {
		for i := start; i < whole; i += 4 {
			for j := start; j <= i && j < start+band; j += 4 {
				simd.DotTile(&tile, rows[i*m:], rows[j*m:], m, m)
				for r := range 4 {
					*(*[4]float64)(dst[(i+r)*n+j:]) = [4]float64(tile[4*r:])
					*(*[4]float64)(dst[(j+r)*n+i:]) = [4]float64{tile[r], tile[4+r], tile[8+r], tile[12+r]}
				}
			}
		}
	}
	for i := whole; i < n; i++ {
		Overlaps(dst[i*n:][:i+1], rows, rows[i*m:][:m])
		for j := range i {
			dst[j*n+i] = dst[i*n+j]
		}
	}
}

// Cholesky overwrites the lower triangle of the symmetric n×n matrix a with L, where A = L·Lᵀ, and
// reports whether A is positive definite. It neither reads nor writes the upper triangle.
func Cholesky(a []float64, n int) bool {
	const band = 32 // rows that stay in the cache while the finished ones pass
	whole := n &^ 3
	for start := 0; start < whole; start += band {
		end := min(whole, start+band)
		for j := 0; j < end; j += 4 {
			if j >= start && !choleskyRows(a, n, j, j+4, j) {
				return false
			}
			for i := max(start, j+4); i < end; i += 4 {
				choleskyTile(a, n, i, j)
			}
		}
	}
	return choleskyRows(a, n, whole, n, 0)
}

// choleskyRows finishes the rows from first to before end, which are done up to the given column.
func choleskyRows(a []float64, n, first, end, column int) bool {
	for i := first; i < end; i++ {
		row := a[i*n:][:i+1]
		for j := column; j < i; j++ {
			row[j] = (row[j] - Dot(row[:j], a[j*n:])) / a[j*n+j]
		}
		pivot := row[i] - Dot(row[:i], row)
		if !(pivot > 0 && pivot <= math.MaxFloat64) {
			return false
		}
		row[i] = math.Sqrt(pivot)
	}
	return true
}

// choleskyTile finishes the 4×4 tile at (i, j), below the diagonal.
func choleskyTile(a []float64, n, i, j int) {
	var dots [16]float64
	simd.DotTile(&dots, a[i*n:], a[j*n:], n, j)
	l0, l1, l2, l3 := a[j*n+j:][:1], a[(j+1)*n+j:][:2], a[(j+2)*n+j:][:3], a[(j+3)*n+j:][:4]
	r0, r1, r2, r3 := 1/l0[0], 1/l1[1], 1/l2[2], 1/l3[3]
	for r := range 4 {
		x, dot := a[(i+r)*n+j:][:4], dots[4*r:][:4]
		x[0] = (x[0] - dot[0]) * r0
		x[1] = (x[1] - dot[1] - x[0]*l1[0]) * r1
		x[2] = (x[2] - dot[2] - x[0]*l2[0] - x[1]*l2[1]) * r2
		x[3] = (x[3] - dot[3] - x[0]*l3[0] - x[1]*l3[1] - x[2]*l3[2]) * r3
	}
}

// CholeskySolve overwrites b with A⁻¹·b, given the factor of A.
func CholeskySolve(factor, b []float64) {
	n := len(b)
	for i := range n {
		b[i] = (b[i] - Dot(b[:i], factor[i*n:])) / factor[i*n+i]
	}
	for i := n - 1; i >= 0; i-- {
		b[i] /= factor[i*n+i]
		Axpy(b[:i], -b[i], factor[i*n:])
	}
}
