package solverlib

import (
	"fmt"
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/floats"
)

// Defect is a way in which numbers fail to be a state.
type Defect int

// The defects, each with the meaning of [DefectError.Size].
const (
	NotFinite           Defect = iota + 1 // an entry is NaN or infinite; Size is +Inf
	NotHermitian                          // Size is the largest part of an entry of W − W*
	NegativeEigenvalue                    // Size is how far below 0 the least one lies
	WrongTrace                            // Size is the trace less 1
	NegativeProbability                   // Size is how far below 0 the least one lies
	WrongSum                              // Size is the sum of the row less 1
	WrongNorm                             // Size is the norm of the ket less 1
)

// DefectError reports numbers that are not a state, beyond what round-off explains.
type DefectError struct {
	Letter int // the first letter at fault, or −1 for a state on its own
	Defect Defect
	Size   float64
}

// Error names the letter, the defect and its size.
func (e *DefectError) Error() string {
	subject := "the state"
	if e.Letter >= 0 {
		subject = fmt.Sprintf("letter %d", e.Letter)
	}
	offOne := fmt.Sprintf("%.10g, not 1 (off by %.2g)", 1+e.Size, math.Abs(e.Size))
	switch e.Defect {
	case NotFinite:
		return subject + " has an entry that is not finite (NaN or infinite)"
	case NotHermitian:
		return fmt.Sprintf("%s is not Hermitian: it differs from its conjugate transpose by %.3g", subject, e.Size)
	case NegativeEigenvalue:
		return fmt.Sprintf("%s is not positive semidefinite: it has the negative eigenvalue %.3g", subject, -e.Size)
	case WrongTrace:
		return subject + " has trace " + offOne
	case NegativeProbability:
		return fmt.Sprintf("%s has the negative probability %.3g", subject, -e.Size)
	case WrongSum:
		return subject + " has probabilities that sum to " + offOne
	default:
		return subject + " has norm " + offOne
	}
}

// ulp is the relative precision of a float64.
const ulp = 0x1p-52

// roundOff is the size, relative to the largest, below which a computed eigenvalue
// or probability of dimension d cannot be told from zero.
func roundOff(d int) float64 { return float64(16+d) * ulp }

// repairable is the largest defect that counts as round-off in d numbers of
// relative precision epsilon. The floor covers the computation that made them.
func repairable(d int, epsilon float64) float64 {
	return max(1e-10, 4*math.Sqrt(float64(d))*epsilon)
}

func notFinite(letter int) error { return &DefectError{letter, NotFinite, math.Inf(1)} }

// repairRow makes row a distribution, or returns the defect, as one of the two given.
func repairRow(letter int, row []float64, slack float64, negative, total Defect) error {
	least := 0.0
	for i, x := range row {
		if !finite(x) {
			return notFinite(letter)
		}
		if x <= 0 {
			least, row[i] = min(least, x), 0
		}
	}
	if least < -slack {
		return &DefectError{letter, negative, -least}
	}
	sum := floats.SumCompensated(row)
	if math.IsNaN(sum) {
		sum = math.Inf(1)
	}
	if sum == 0 || math.Abs(sum-1) > slack {
		return &DefectError{letter, total, sum - 1}
	}
	// Dividing by a sum that is 1 to the last place would only disturb typed decimals.
	if math.Abs(sum-1) > ulp {
		for i := range row {
			row[i] /= sum
		}
	}
	return nil
}

// normalise scales ket to length one, unless it is zero, and returns the length it had.
func normalise(letter int, ket []complex128) (float64, error) {
	top := 0.0
	for _, z := range ket {
		if !finite(real(z)) || !finite(imag(z)) {
			return 0, notFinite(letter)
		}
		top = max(top, math.Abs(real(z)), math.Abs(imag(z)))
	}
	if top == 0 {
		return 0, nil
	}
	var sum, lost float64
	for _, z := range ket {
		term := squared(divide(z, top)) - lost
		next := sum + term
		sum, lost = next, (next-sum)-term
	}
	root := math.Sqrt(sum)
	if math.Abs(top*root-1) > ulp {
		for i, z := range ket {
			ket[i] = divide(divide(z, top), root)
		}
	}
	return top * root, nil
}

func squared(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

func divide(z complex128, x float64) complex128 { return complex(real(z)/x, imag(z)/x) }

// realDiagonal reports whether the d×d matrix is diagonal, and real to within slack.
func realDiagonal(matrix []complex128, d int, slack float64) bool {
	for i := range d {
		for k, z := range matrix[i*d : (i+1)*d] {
			if k != i && z != 0 || k == i && (cmplx.IsNaN(z) || !(2*math.Abs(imag(z)) <= slack)) {
				return false
			}
		}
	}
	return true
}
