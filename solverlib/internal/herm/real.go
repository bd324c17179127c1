package herm

import (
	"unsafe"

	"petz/solverlib/internal/simd"
)

// Floats returns n zeros that start on a cache line, where vector loads are fastest.
func Floats(n int) []float64 {
	x := make([]float64, n+width-1)
	preferHugePages(x)
	skip := int(-uintptr(unsafe.Pointer(&x[0])) / 8 % width)
	return x[skip:][:n:n]
}

// Dot returns Σ x[i]·y[i] over the indices of x.
func Dot(x, y []float64) float64 { return simd.Dot(x, y) }

// Axpy adds a·x to dst.
func Axpy(dst []float64, a float64, x []float64) { simd.Combine(dst, a, x, 1, dst) }

// Combine sets dst = a·x + b·y. dst may be x or y.
func Combine(dst []float64, a float64, x []float64, b float64, y []float64) {
	simd.Combine(dst, a, x, b, y)
}

// Exp sets dst[i] = exp x[i], to about an ulp. dst may be x.
func Exp(dst, x []float64) { simd.Exp(dst, x) }

// Log sets dst[i] = log x[i], to about an ulp. dst may be x.
func Log(dst, x []float64) { simd.Log(dst, x) }

// Pow sets dst[i] = x[i]^a, to a few ulps and at worst |a| more, and 0 where x[i] ≤ 0. dst may be x.
func Pow(dst, x []float64, a float64) { simd.Pow(dst, x, a) }
