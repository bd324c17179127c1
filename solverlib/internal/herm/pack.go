package herm

import "math"

// Pack stores the Hermitian part (A + A*)/2 of the row-major d×d matrix a in dst[:d*d].
// It returns the largest real or imaginary part, in absolute value, of an entry of A − A*.
// That defect is NaN or +Inf if an entry of a is not finite.
func Pack(dst []float64, a []complex128, d int) (defect float64) {
	const half = math.Sqrt2 / 2
	for i := range d {
		row := a[i*d : (i+1)*d]
		for j, x := range row[:i] {
			y := a[j*d+i]
			dst[i*d+j] = half * (real(x) + real(y))
			dst[j*d+i] = half * (imag(y) - imag(x))
			defect = max(defect, math.Abs(real(x)-real(y)), math.Abs(imag(x)+imag(y)))
		}
		dst[i*d+i] = real(row[i])
		defect = max(defect, 2*math.Abs(imag(row[i])), 0*real(row[i]))
	}
	return defect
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
