package solverlib

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/floats"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// dice draws the seeded states, channels, inputs and budgets of the tests.
type dice struct{ *rand.Rand }

func newDice(seed int) dice { return dice{rand.New(rand.NewPCG(uint64(seed), 1))} }

func (g dice) between(least, most int) int { return least + g.IntN(most-least+1) }

// decade returns a number between 10^least and 10^most.
func (g dice) decade(least, most float64) float64 {
	return math.Pow(10, least+(most-least)*g.Float64())
}

func (g dice) vector(d int) []complex128 {
	v := make([]complex128, d)
	for i := range v {
		v[i] = complex(g.NormFloat64(), g.NormFloat64())
	}
	return v
}

// frame returns count orthonormal vectors of dimension d.
func (g dice) frame(count, d int) (frame [][]complex128) {
	for range count {
		v := g.vector(d)
		for _, u := range slices.Concat(frame, frame) {
			cmplxs.AddScaled(v, -cmplxs.Dot(u, v), u)
		}
		cmplxs.ScaleReal(1/cmplxs.Norm(v, 2), v)
		frame = append(frame, v)
	}
	return frame
}

// combination returns Σ coefficients[k]·frame[k].
func combination(frame [][]complex128, coefficients []complex128) []complex128 {
	v := make([]complex128, len(frame[0]))
	for k, c := range coefficients {
		cmplxs.AddScaled(v, c, frame[k])
	}
	return v
}

// sumOfProjectors returns Σ weights[k]·v_k·v_k* with trace one. Missing weights are 1.
func sumOfProjectors(vectors [][]complex128, weights ...float64) [][]complex128 {
	d, trace := len(vectors[0]), 0.0
	weights = append(slices.Clone(weights), slices.Repeat([]float64{1}, len(vectors))...)
	for k, v := range vectors {
		trace += weights[k] * real(cmplxs.Dot(v, v))
	}
	matrix := make([][]complex128, d)
	for a := range matrix {
		matrix[a] = make([]complex128, d)
		for k, v := range vectors {
			for b := range d {
				matrix[a][b] += v[a] * cmplx.Conj(v[b]) * complex(weights[k]/trace, 0)
			}
		}
	}
	return matrix
}

func (g dice) vectors(count, d int) [][]complex128 {
	return tabulate(count, func(int) []complex128 { return g.vector(d) })
}

func (g dice) state(d, rank int) State { return must(Density(sumOfProjectors(g.vectors(rank, d)))) }

func tabulate[T any](n int, entry func(j int) T) []T {
	all := make([]T, n)
	for j := range all {
		all[j] = entry(j)
	}
	return all
}

func channelOf(n int, state func(j int) State) *Channel { return must(CQ(tabulate(n, state)...)) }

// mixed returns a channel of well-conditioned states.
func (g dice) mixed(n, d int) *Channel {
	return channelOf(n, func(int) State { return g.state(d, d+2) })
}

// weighted returns the classical channel with rows in proportion to the weights.
func weighted(n, d int, weight func(j, a int) float64) *Channel {
	return must(Classical(tabulate(n, func(j int) []float64 {
		row := tabulate(d, func(a int) float64 { return weight(j, a) })
		if floats.Sum(row) == 0 {
			row[j%d] = 1
		}
		floats.Scale(1/floats.Sum(row), row)
		return row
	})))
}

func coherentAmplitudes(z complex128, d int) []complex128 {
	v := slices.Repeat([]complex128{1}, d)
	for k := 1; k < d; k++ {
		v[k] = v[k-1] * z / complex(math.Sqrt(float64(k)), 0)
	}
	return v
}

// hardKind is a family of channels that is hard on a solver in some way.
type hardKind struct {
	name string
	draw func(g dice, n, d int) *Channel
	// delicate channels have eigenvalues near round-off, on which extreme orders depend.
	delicate bool
}

var hardKinds = []hardKind{
	{name: "full rank", draw: dice.mixed},
	{name: "low rank", draw: func(g dice, n, d int) *Channel {
		return channelOf(n, func(int) State { return g.state(d, g.between(1, max(1, d/2))) })
	}},
	{name: "pure", draw: func(g dice, n, d int) *Channel {
		return channelOf(n, func(int) State { return must(Ket(g.vector(d)...)) })
	}},
	{name: "common kernel", draw: func(g dice, n, d int) *Channel {
		frame := g.frame(d, d+g.between(1, 3))
		return channelOf(n, func(int) State {
			vectors := tabulate(g.between(1, d+2), func(int) []complex128 { return combination(frame, g.vector(d)) })
			return must(Density(sumOfProjectors(vectors)))
		})
	}},
	{name: "near twins", draw: func(g dice, n, d int) *Channel {
		originals, distance := tabulate(g.between(1, 4), func(int) [][]complex128 { return g.vectors(d+2, d) }), g.decade(-12, -2)
		return channelOf(n, func(j int) State {
			return must(Density(sumOfProjectors(tabulate(d+2, func(k int) []complex128 {
				return cmplxs.AddScaledTo(make([]complex128, d), originals[j%len(originals)][k], complex(distance, 0), g.vector(d))
			}))))
		})
	}},
	{name: "repeated", draw: func(g dice, n, d int) *Channel {
		originals := tabulate(g.between(1, 4), func(int) State { return g.state(d, g.between(1, d+1)) })
		return channelOf(n, func(int) State { return originals[g.IntN(len(originals))] })
	}},
	{name: "crowded", draw: func(g dice, n, _ int) *Channel {
		d := g.between(2, 3)
		return channelOf(20*n, func(int) State { return g.state(d, g.between(d-1, d+1)) })
	}},
	{name: "ring", draw: func(g dice, n, _ int) *Channel {
		radius, height := 0.3+0.6*g.Float64(), 0.4*g.Float64()
		return channelOf(10*n, func(j int) State {
			angle := 0.4 * float64(j) / float64(n)
			return must(Bloch(radius*math.Cos(angle), radius*math.Sin(angle), height))
		})
	}},
	{name: "commuting", draw: func(g dice, n, d int) *Channel {
		frame := g.frame(d, d)
		return channelOf(n, func(int) State {
			return must(Density(sumOfProjectors(frame, tabulate(d, func(int) float64 { return g.decade(-2, 0) })...)))
		})
	}},
	{name: "kets and diagonals", draw: func(g dice, n, d int) *Channel {
		diagonals := weighted(n, d, func(_, _ int) float64 { return float64(g.IntN(2)) * g.Float64() })
		return channelOf(n, func(j int) State {
			if j%3 == 0 {
				return must(Ket(append(g.vector(2), make([]complex128, d-2)...)...))
			}
			return diagonals.State(j)
		})
	}},
	{name: "classical", draw: func(g dice, n, d int) *Channel {
		return weighted(n, d, func(_, _ int) float64 { return g.ExpFloat64() })
	}},
	{name: "sparse", draw: func(g dice, n, d int) *Channel {
		return weighted(n, 2*d, func(_, _ int) float64 { return float64(g.IntN(4)/3) * g.decade(-3, 0) })
	}},
	{name: "tiny probabilities", draw: func(g dice, n, d int) *Channel {
		return weighted(n, d, func(_, _ int) float64 { return g.decade(-40*float64(g.IntN(2)), 0) })
	}},
	{name: "fine grid", draw: func(g dice, n, d int) *Channel {
		width := g.decade(-1.3, 0)
		return weighted(6*n, 8*d, func(j, a int) float64 {
			return math.Exp(-math.Pow((float64(j)/float64(6*n)+0.5-float64(a)/float64(4*d))/width, 2))
		})
	}},
	{name: "coherent", delicate: true, draw: func(g dice, n, _ int) *Channel {
		size := complex(g.decade(-1.5, 0), 0)
		return channelOf(n, func(int) State { return must(Ket(coherentAmplitudes(size*g.vector(1)[0], 24)...)) })
	}},
	{name: "graded", delicate: true, draw: func(g dice, n, d int) *Channel {
		least := -12 * g.Float64()
		return channelOf(n, func(int) State {
			return must(Density(sumOfProjectors(g.frame(d, d), tabulate(d, func(int) float64 { return g.decade(least, 0) })...)))
		})
	}},
}

// input returns a distribution that may have zeros and tiny entries.
func (g dice) input(n int) []float64 {
	least := []float64{-1, -1, -6, -40}[g.IntN(4)]
	p := tabulate(n, func(int) float64 { return float64(min(1, g.IntN(5))) * g.decade(least, 0) })
	p[g.IntN(n)] = 1
	floats.Scale(1/floats.Sum(p), p)
	return p
}

// budgets returns constraints that some input meets: with room, barely, or only with equality.
func (g dice) budgets(n int) (budgets []budget) {
	met := tabulate(n, func(int) float64 { return g.decade(-3, 0) })
	floats.Scale(1/floats.Sum(met), met)
	costs := func() []float64 {
		unit, steps := g.decade(-3, 3), []float64{3, 1e9}[g.IntN(2)]
		return tabulate(n, func(int) float64 { return unit * math.Floor(steps*g.Float64()) / steps })
	}
	switch cost := costs(); g.IntN(6) {
	case 0:
		return []budget{{cost, floats.Min(cost)}}
	case 1:
		return []budget{{cost, floats.Min(cost) + g.decade(-12, -2)*floats.Max(cost)}}
	case 2:
		limit := floats.Dot(cost, met)
		budgets = []budget{{cost, limit}, {floats.ScaleTo(make([]float64, n), -1, cost), -limit}}
	}
	for range g.between(1-len(budgets)/2, 3) {
		cost := costs()
		budgets = append(budgets, budget{cost, floats.Dot(cost, met)})
	}
	return budgets
}

func budgetOptions(budgets []budget, others ...Option) []Option {
	return append(tabulate(len(budgets), func(i int) Option { return Budget(budgets[i].cost, budgets[i].limit) }), others...)
}
