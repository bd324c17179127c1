// Package simplex is the geometry of probability distributions: projection on
// them, and the part of them that linear constraints leave.
package simplex

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"petz/solverlib/internal/herm"
)

// Uniform returns the uniform distribution on n letters.
func Uniform(n int) []float64 {
	p := make([]float64, n)
	floats.AddConst(1/float64(n), p)
	return p
}

// Normalise scales the non-negative p to sum to one.
func Normalise(p []float64) { floats.Scale(1/floats.Sum(p), p) }

// Softmax sets p in proportion to exp(u), and shifts u to be log p.
func Softmax(p, u []float64) {
	floats.AddConst(-floats.Max(u), u)
	herm.Exp(p, u)
	sum := floats.Sum(p)
	floats.Scale(1/sum, p)
	floats.AddConst(-math.Log(sum), u)
}

// Project replaces v by the nearest distribution, by Michelot's method: the
// threshold rises as the entries below it are dropped. scratch is as long as v.
func Project(v, scratch []float64) {
	kept, threshold := v, floats.Max(v)-1
	for pass := 0; ; pass++ {
		count, sum := 0, 0.0
		for _, x := range kept {
			if x > threshold {
				scratch[count] = x
				count++
				sum += x
			}
		}
		if count == 0 || pass > 0 && count == len(kept) {
			break
		}
		kept, threshold = scratch[:count], (sum-1)/float64(count)
	}
	for j, x := range v {
		if v[j] = 0; x > threshold {
			v[j] = x - threshold
		}
	}
}
