package herm

import (
	"math"
	"unsafe"
)

// Pack stores the Hermitian part (A + A*)/2 of the row-major d×d matrix a in dst[:d*d].
// It returns the largest real or imaginary part, in absolute value, of an entry of A − A*.
// That defect is NaN or +Inf if an entry of a is not finite.
func Pack(dst []float64, a []complex128, d int) (defect float64) {
	const half = math.Sqrt2 / 2
	var worst uint64 // magnitudes compare as their bits do, with NaN above +Inf
	magnitude := func(x float64) uint64 { return math.Float64bits(x) &^ (1 << 63) }
	dst, a = dst[:d*d], a[:d*d]
	if d > width {
		// One pass in order fetches a from memory several times faster than the walk down its columns would.
		parts := unsafe.Slice((*float64)(unsafe.Pointer(&a[0])), 2*len(a))
		Dot(parts, parts)
	}
	for i := range d {
		row, lower := a[i*d:][:i], dst[i*d:][:i]
		for j, x := range row {
			y := a[j*d+i]
			lower[j], dst[j*d+i] = half*(real(x)+real(y)), half*(imag(y)-imag(x))
			worst = max(worst, max(magnitude(real(x)-real(y)), magnitude(imag(x)+imag(y))))
		}
		z := a[i*d+i]
		dst[i*d+i] = real(z)
		worst = max(worst, magnitude(2*imag(z)+0*real(z)))
	}
	return math.Float64frombits(worst)
}

// Unpack writes the packed d×d matrix to dst[:d*d], row-major.
func Unpack(dst []complex128, packed []float64, d int) {
	for i := range d {
		for j := range i {
			re, im := packed[i*d+j]/math.Sqrt2, packed[j*d+i]/math.Sqrt2
			dst[i*d+j], dst[j*d+i] = complex(re, 0-im), complex(re, im)
		}
		dst[i*d+i] = complex(packed[i*d+i], 0)
	}
}

// Trace returns the trace of the packed d×d matrix.
func Trace(packed []float64, d int) float64 {
	sum := 0.0
	for i := range d {
		sum += packed[i*d+i]
	}
	return sum
}
