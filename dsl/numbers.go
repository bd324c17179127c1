package dsl

import (
	"math"
	"slices"
)

// mostNumbers keeps a slip of the finger from filling the memory.
const mostNumbers = 10_000_000

func checkLength(caller string, n int) {
	if n < 1 || n > mostNumbers {
		fail("%s makes from 1 to %d numbers, not %d", caller, mostNumbers, n)
	}
}

// Linspace gives n evenly spaced numbers from first to last, both included.
//
//	Linspace(0, 1, 5) // 0, 0.25, 0.5, 0.75, 1
func Linspace(first, last float64, n int) []float64 {
	checkLength("Linspace", n)
	if !finite(last - first) {
		fail("Linspace needs finite ends, not %g and %g", first, last)
	}
	xs := make([]float64, n)
	for i := range xs {
		xs[i] = first + (last-first)*(float64(i)/float64(n-1))
	}
	xs[n-1], xs[0] = last, first
	return xs
}

// Logspace gives n numbers from first to last, evenly spaced on a logarithmic axis.
// It takes the ends themselves, like NumPy's geomspace, and not their exponents.
//
//	Logspace(0.01, 100, 5) // 0.01, 0.1, 1, 10, 100
func Logspace(first, last float64, n int) []float64 {
	checkLength("Logspace", n)
	if !(first > 0 && last > 0 && finite(first) && finite(last)) {
		fail("Logspace takes the positive ends themselves, not their exponents, but got %g and %g", first, last)
	}
	xs := each(Linspace(math.Log10(first), math.Log10(last), n), func(t float64) float64 { return math.Pow(10, t) })
	xs[n-1], xs[0] = last, first
	return xs
}

// Uniform gives the uniform distribution on n letters.
//
//	RenyiInformation(ZChannel(0.5), 0.6, Uniform(2))
func Uniform(n int) []float64 {
	checkLength("Uniform", n)
	return slices.Repeat([]float64{1 / float64(n)}, n)
}

func each[From, To any](values []From, f func(From) To) []To {
	results := make([]To, len(values))
	for i, v := range values {
		results[i] = f(v)
	}
	return results
}
