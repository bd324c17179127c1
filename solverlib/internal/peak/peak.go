// Package peak finds the maximum of a function of one variable that is known only
// through brackets. The function may have several peaks, but is taken to be concave
// across any three neighbouring intervals: there the chords of the outer two,
// extended, lie above it in the middle one.
package peak

import (
	"cmp"
	"math"
	"slices"
)

// Sample is a bracket of the function at X.
type Sample struct{ X, Lower, Upper float64 }

func (s Sample) middle() float64 { return (s.Lower + s.Upper) / 2 }

// Samples is a set of samples, in order of X. All methods but Add need at least one.
type Samples []Sample

// Bound is what the caller knows to bound the function between two neighbouring samples.
type Bound func(left, right Sample) float64

// Add inserts a sample at a new X.
func (s *Samples) Add(sample Sample) {
	i, _ := slices.BinarySearchFunc(*s, sample, func(a, b Sample) int { return cmp.Compare(a.X, b.X) })
	*s = slices.Insert(*s, i, sample)
}

// Best returns the first sample with the greatest lower bound.
func (s Samples) Best() Sample {
	return slices.MaxFunc(s, func(a, b Sample) int { return cmp.Compare(a.Lower, b.Lower) })
}

// Last returns the sample with the greatest X.
func (s Samples) Last() Sample { return s[len(s)-1] }

// Nearest returns the sample nearest to x.
func (s Samples) Nearest(x float64) Sample { return slices.MinFunc(s, distanceTo(x)) }

func distanceTo(x float64) func(a, b Sample) int {
	return func(a, b Sample) int { return cmp.Compare(math.Abs(a.X-x), math.Abs(b.X-x)) }
}

// Upper bounds the function over the span of the samples.
func (s Samples) Upper(known Bound) float64 {
	_, upper := s.highest(known)
	return upper
}

// highest returns the i for which the bound between samples i and i+1 is greatest, and that bound.
func (s Samples) highest(known Bound) (interval int, upper float64) {
	upper = math.Inf(-1)
	for i := range len(s) - 1 {
		bound := max(min(known(s[i], s[i+1]), s.underChords(i)), s[i].Upper, s[i+1].Upper)
		if bound > upper {
			interval, upper = i, bound
		}
	}
	return interval, max(upper, s[0].Upper)
}

// underChords is the top of the region between samples i and i+1 that lies under the neighbouring chords.
func (s Samples) underChords(i int) float64 {
	left, right := s[i], s[i+1]
	length := right.X - left.X
	// The heights that each chord reaches at the far end.
	fromLeft, fromRight := math.Inf(1), math.Inf(1)
	if i > 0 {
		fromLeft = left.Upper + (left.Upper-s[i-1].Lower)/(left.X-s[i-1].X)*length
	}
	if i+2 < len(s) {
		fromRight = right.Upper + (right.Upper-s[i+2].Lower)/(s[i+2].X-right.X)*length
	}
	// A chord that passes under the far sample shows that the function is not concave here.
	if fromLeft < right.Lower || fromRight < left.Lower {
		return math.Inf(1)
	}
	rise, fall := fromLeft-left.Upper, fromRight-right.Upper
	if rise <= 0 || fall <= 0 || math.IsInf(rise+fall, 1) {
		return min(max(left.Upper, fromLeft), max(right.Upper, fromRight))
	}
	crossing := min(max((fromRight-left.Upper)/(rise+fall), 0), 1)
	return min(left.Upper+rise*crossing, right.Upper+fall*(1-crossing))
}

// Next returns where to sample next, or false if Upper is within tolerance of the
// best sample, or as close to it as the samples' own widths allow.
func (s Samples) Next(tolerance float64, known Bound) (float64, bool) {
	if len(s) < 2 {
		return 0, false
	}
	best := s.Best()
	i, upper := s.highest(known)
	left, right := s[i], s[i+1]
	tolerance = max(tolerance, 4*(best.Upper-best.Lower))
	if upper-best.Lower <= max(tolerance, 4*min(left.Upper-left.Lower, right.Upper-right.Lower)) {
		return 0, false
	}
	// Over the distance reach, the peak falls by a quarter of the tolerance.
	vertex, bend := s.parabola(best)
	reach := math.Inf(1)
	if bend > 0 {
		reach = math.Sqrt(tolerance / (4 * bend))
		if s.surround(best, vertex) && math.Abs(vertex-s.Nearest(vertex).X) > reach/4 {
			return vertex, true
		}
	}
	// Step away from the interval's higher end, in strides that grow with the distance from the best.
	if left.Lower >= right.Lower {
		return left.X + min(max(reach, 2*math.Abs(left.X-best.X)), (right.X-left.X)/2), true
	}
	return right.X - min(max(reach, 2*math.Abs(right.X-best.X)), (right.X-left.X)/2), true
}

// surround reports whether x lies between the neighbours of the sample.
func (s Samples) surround(sample Sample, x float64) bool {
	i := slices.Index(s, sample)
	return s[max(i-1, 0)].X < x && x < s[min(i+1, len(s)-1)].X
}

// parabola fits −bend·(x − vertex)² + c to the sample and the two nearest to it.
func (s Samples) parabola(sample Sample) (vertex, bend float64) {
	if len(s) < 3 {
		return 0, 0
	}
	near := slices.SortedFunc(slices.Values(s), distanceTo(sample.X))
	a, b, c := near[0], near[1], near[2]
	slope := (b.middle() - a.middle()) / (b.X - a.X)
	bend = (slope - (c.middle()-a.middle())/(c.X-a.X)) / (c.X - b.X)
	return (a.X+b.X)/2 + slope/(2*bend), bend
}
