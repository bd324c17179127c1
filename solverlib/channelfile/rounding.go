package channelfile

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"sync"

	"petz/solverlib/channelfile/internal/array"
	"petz/solverlib/channelfile/internal/table"
)

const (
	// maxRounding is the most that rounded decimals are blamed for. It admits seven
	// times 0.14, and not 0.2 + 0.7.
	maxRounding = 0.025
	// drift is what a long computation in double precision may have left in a total.
	drift = 1e-9
)

// roundOff is the defect of a sum of so many terms that is repaired without a note.
func roundOff(epsilon float64, terms int) float64 {
	return min(float64(terms+64)*array.Double+8*epsilon, maxRounding)
}

// A precision is how finely a file's numbers were written.
type precision struct {
	table.Digits
	floor float64 // a defect that is allowed whatever the digits
}

// precisionOf defers the work, which is needed only when a total is off. A binary
// file can hold rounded decimals too, or single precision widened to double.
func precisionOf(a *array.Array, view *table.View) func() precision {
	return sync.OnceValue(func() precision {
		p, bits, single := precision{floor: drift}, 64, true
		if a.Epsilon == array.Single {
			bits = 32
		}
		for _, x := range a.Floats() {
			single = single && float64(float32(x)) == x
			if view == nil && p.Significant < 16 && x != 0 {
				p.Digits = p.Merge(table.DigitsOf(x, bits))
			}
		}
		if view != nil {
			p.Digits = view.Digits
		}
		if single || view != nil && p.Significant <= 9 {
			p.floor = roundOff(array.Single, 0) / 2
		}
		return p
	})
}

// halfUnit is the most that rounding can have moved x, whether the file has a fixed
// number of decimals or of significant digits. No probability exceeds top.
func (p precision) halfUnit(x, top float64) float64 {
	if p.Significant == 0 { // fractions only
		return 0
	}
	place := -int(p.Decimals)
	if x != 0 {
		leading := int(math.Floor(math.Log10(min(math.Abs(x), 0.99*top))))
		place = max(place, leading+1-int(p.Significant))
	}
	return math.Pow10(place) / 2
}

// explains reports whether rounding accounts for a defect. One that uses up all the
// slack, as 0.2 + 0.79 does, is more likely a slip unless it is small.
func explains(slack, defect float64) bool {
	if math.Abs(defect) < 2e-3 {
		return math.Abs(defect) <= slack*(1+1e-6)
	}
	return math.Abs(defect) < slack*(1-1e-6)
}

// isFinelyRounded reports whether the first entries of a stack have 10 to 14 digits.
// Such states pass validation, but the noise in their zero eigenvalues would count.
func isFinelyRounded(a *array.Array) bool {
	floats := a.Floats()
	sample := &array.Array{Real: floats[:min(len(floats), 1024)], Epsilon: a.Epsilon}
	digits := precisionOf(sample, nil)().Significant
	return digits >= 10 && digits <= 14
}

// coarserPrecision gives the precision of a stack that was rounded to decimals or
// widened from single precision, with a note, and otherwise that of its format.
func coarserPrecision(a *array.Array) (epsilon float64, notes []string) {
	p := precisionOf(a, nil)()
	epsilon, how := p.halfUnit(0.5, 1), fmt.Sprintf("rounded to about %.0e", 2*p.halfUnit(0.5, 1))
	switch {
	case p.floor > drift && p.Significant > 14 && a.Epsilon == array.Double:
		epsilon, how = array.Single, "widened from single precision"
	case epsilon <= a.Epsilon || 4*math.Sqrt(float64(a.Shape[1]))*epsilon > maxRounding || !couldBeRounded(a, epsilon):
		return a.Epsilon, nil
	}
	return epsilon, []string{"the entries look " + how + ", so the states were rescaled to trace one, and eigenvalues lost in the rounding set to zero"}
}

// couldBeRounded checks what rounding keeps: a state stays Hermitian, its diagonal
// stays positive, and its trace moves by less than half a unit for each entry.
func couldBeRounded(a *array.Array, halfUnit float64) bool {
	d := a.Shape[1]
	for state := range slices.Chunk(a.Complex, d*d) {
		trace := 0.0
		for i := range d {
			trace += real(state[i*d+i])
			for k := range i + 1 {
				if cmplx.Abs(state[i*d+k]-cmplx.Conj(state[k*d+i])) > drift || real(state[i*d+i]) < -drift {
					return false
				}
			}
		}
		if !(math.Abs(trace-1) < float64(d)*halfUnit*(1-1e-6)) {
			return false
		}
	}
	return true
}
