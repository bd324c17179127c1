package channelfile

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"sync"

	"petz/solverlib"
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
			if view == nil && p.Significant < 16 && x != 0 && !p.covers(x) {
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

// covers reports whether x is known to need no more digits than p has. It spares most
// numbers of a rounded file their conversion to text.
func (p precision) covers(x float64) bool {
	const exactPowers = 22 // of ten, in a float64
	scale := math.Pow10(int(p.Decimals))
	units := math.Round(x * scale)
	return p.Decimals <= exactPowers && units/scale == x && math.Abs(units) < math.Pow10(int(p.Significant))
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

// leadingDigits is the most significant digits among the first entries of a stack.
func leadingDigits(a *array.Array) int16 {
	floats := a.Floats()
	sample := &array.Array{Real: floats[:min(len(floats), 1024)], Epsilon: a.Epsilon}
	return precisionOf(sample, nil)().Significant
}

// doubtfulEigenvalue gives a note if a valid stack of short decimals has an eigenvalue that
// rounding could have made of a zero. It is kept, since the decimals may be exact.
func doubtfulEigenvalue(a *array.Array, W *solverlib.Channel) []string {
	if W.Kind() != solverlib.KindMixed {
		return nil
	}
	half := precisionOf(a, nil)().halfUnit(0.5, 1)
	// Errors of half a unit in every entry move an eigenvalue by about √d times that.
	noise := 1.25 * math.Sqrt(float64(W.Dim())) * half
	if half <= a.Epsilon || noise > maxRounding {
		return nil
	}
	for j := range W.Letters() {
		for _, x := range W.State(j).Eigenvalues() {
			if x > 0 && x < noise {
				return []string{fmt.Sprintf("letter %d has the eigenvalue %.2g, which was kept but could be a zero rounded with the entries to about %.0e: "+
					"it matters at small orders, so save pure states as kets or with all their digits", j, x, 2*half)}
			}
		}
	}
	return nil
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
