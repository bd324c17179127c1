package channelfile

import (
	"math"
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
			if view == nil && p.Significant < 16 {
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
