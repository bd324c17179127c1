package solverlib

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func withinBudgets(t *testing.T, name string, r Result, budgets []budget) {
	t.Helper()
	for i, b := range budgets {
		if spent := floats.Dot(b.cost, r.Input); spent > b.limit+2e-14*floats.Norm(b.cost, math.Inf(1)) || !(r.Multipliers[i] >= 0) {
			t.Errorf("%s at order %g: budget %d spends %.16g of %.16g at price %g", name, r.Alpha, i, spent, b.limit, r.Multipliers[i])
		}
	}
}

func TestBudgetsOnHardChannels(t *testing.T) {
	eachHardChannel(t, 38, func(t *testing.T, g dice, name string, w *Channel, alpha float64) {
		budgets := g.budgets(w.Letters())
		r := must(Capacity(t.Context(), w, alpha, budgetOptions(budgets)...))
		sound(t, name, r, 1e-9)
		withinBudgets(t, name, r, budgets)
		encloses(t, name+" at its input", must(AugustinInformation(t.Context(), w, alpha, r.Input)), r.Value, 1e-10)
	})
}

func TestMultipliersProveTheUpperBound(t *testing.T) {
	for seed := range 150 {
		g := newDice(seed)
		w, alpha := g.mixed(6, 3), plainOrders[seed%len(plainOrders)]
		budgets := g.budgets(6)
		r := must(Capacity(t.Context(), w, alpha, budgetOptions(budgets)...))
		for j, bound := range plainDivergences(w, plainMatrix(r.Center), alpha) {
			size := 1.0
			for i, b := range budgets {
				bound -= r.Multipliers[i] * (b.cost[j] - b.limit)
				size += r.Multipliers[i] * math.Abs(b.cost[j]) / 100
			}
			if bound > r.Upper+1e-12*size {
				t.Errorf("seed %d: letter %d reaches %.14g, over %.14g", seed, j, bound, r.Upper)
			}
		}
	}
}

// bruteForce returns the most of a concave function of x in [0, most], by ternary search.
func bruteForce(least, most float64, f func(float64) float64) float64 {
	for range 45 {
		if a, b := (2*least+most)/3, (least+2*most)/3; f(a) < f(b) {
			least = a
		} else {
			most = b
		}
	}
	return f(least)
}

func TestTwoBudgetsAgainstBruteForce(t *testing.T) {
	w := must(CQ(must(Bloch(0, 0, 0.9)), must(Bloch(0.8, 0, -0.3)), must(Bloch(-0.5, 0.5, -0.5))))
	for _, limits := range [][2]float64{{0.2, 0.35}, {0.1, 2}, {0.9, 0.2}, {0.9, 2}} {
		// The region is p_1 ≤ limits[0] and p_1/2 + 2·p_2 ≤ limits[1].
		budgets := []budget{{[]float64{0, 1, 0}, limits[0]}, {[]float64{0, 0.5, 2}, limits[1]}}
		for _, alpha := range []float64{0.3, 0.7, 1, 2} {
			want := bruteForce(0, min(limits[0], 2*limits[1]), func(x float64) float64 {
				return bruteForce(0, min(1-x, (limits[1]-x/2)/2), func(y float64) float64 {
					return must(AugustinInformation(t.Context(), w, alpha, []float64{1 - x - y, x, y})).Value
				})
			})
			methods := []Option{Auto()}
			if alpha > 0.5 && alpha <= 1 {
				methods = append(methods, BlahutArimoto())
			}
			for _, method := range methods {
				r := must(Capacity(t.Context(), w, alpha, budgetOptions(budgets, method)...))
				sound(t, r.Method, r, 1e-9)
				withinBudgets(t, r.Method, r, budgets)
				encloses(t, r.Method, r, want, 2e-8)
			}
		}
	}
}

// A noiseless bit with P(1) ≤ b has capacity h(b) at every order, at the price h′(b).
func TestBudgetOnANoiselessBit(t *testing.T) {
	w := must(Classical([][]float64{{1, 0}, {0, 1}}))
	for _, alpha := range []float64{0.01, 0.6, 1, 3} {
		r := must(Capacity(t.Context(), w, alpha, Budget([]float64{5, 15}, 7), Budget([]float64{1, 2}, math.Inf(1))))
		sound(t, "bit", r, 1e-9)
		encloses(t, "bit", r, entropyOfOrder(1, 0.2, 0.8), 1e-15)
		if !floats.EqualApprox(r.Multipliers, []float64{math.Log(4) / 10, 0}, 1e-7) {
			t.Errorf("order %g: the multipliers are %v", alpha, r.Multipliers)
		}
	}
}

func TestBudgetsThatLeaveOnlySomeLetters(t *testing.T) {
	w := newDice(10).mixed(4, 3)
	want := must(Capacity(t.Context(), must(CQ(w.State(0), w.State(2))), 0.7))
	for name, budgets := range map[string][]budget{
		"at the cheapest cost":  {{[]float64{1, 2, 1, 3}, 1}},
		"there up to round-off": {{[]float64{math.Nextafter(0.3, 1), 2, 0.3, 3}, 0.3}},
		"one after the other":   {{[]float64{0, 1, 0, -1}, 0}, {[]float64{0, 0, 0, 1}, 0}},
		"only together":         {{[]float64{0, 2, 0, -1}, 0}, {[]float64{0, -1, 0, 2}, 0}},
	} {
		for _, method := range []Option{Auto(), BlahutArimoto()} {
			r := must(Capacity(t.Context(), w, 0.7, budgetOptions(budgets, method)...))
			sound(t, name, r, 1e-9)
			overlapping(t, name, r, want)
			if r.Input[1] != 0 || r.Input[3] != 0 {
				t.Errorf("%s: the input is %v", name, r.Input)
			}
		}
	}
}

func TestPrimalDualIsFeasibleAtEveryStop(t *testing.T) {
	for seed := range 40 {
		g := newDice(seed)
		w, budgets := g.mixed(5, 2), g.budgets(5)
		want := must(Capacity(t.Context(), w, 0.8, budgetOptions(budgets)...))
		r := must(Capacity(t.Context(), w, 0.8, budgetOptions(budgets, BlahutArimoto(), Iterations(seed*seed/4))...))
		withinBudgets(t, "primal-dual", r, budgets)
		overlapping(t, "primal-dual", r, want)
		encloses(t, "at its input", must(AugustinInformation(t.Context(), w, 0.8, r.Input)), r.Value, 1e-10)
		if slices.ContainsFunc(r.History, func(i Iterate) bool { return !(i.Upper >= want.Lower) }) {
			t.Errorf("seed %d: an iterate's upper bound is false", seed)
		}
	}
}

// Round-off must neither give opposite budgets an inside, nor let their multipliers run away.
func TestBudgetsThatAreDependentUpToRoundOff(t *testing.T) {
	for _, budgets := range [][]budget{
		{
			{[]float64{0.00175381155101445, 0.0028395261025453726, 0.0019046274249843516}, 0.002550201626398708},
			{[]float64{-0.00175381155101445, -0.0028395261025453726, -0.0019046274249843516}, -0.002550201626398708},
			{[]float64{0.0016278035501964144, 0, 0.0008139017750982072}, 0.0004321712122646635},
		},
		{
			{[]float64{0.07653962551969139, 0.07496165688855479}, 0.07653442147388458},
			{[]float64{0.3397777293778996, 0}, 0.3386571628261122},
			{[]float64{0.15645871686790658, 1.207567173154208}, 0.15992520944990085},
		},
	} {
		for _, alpha := range []float64{0.3, 1, 3} {
			r := must(Capacity(t.Context(), newDice(1).mixed(len(budgets[0].cost), 3), alpha, budgetOptions(budgets)...))
			sound(t, "dependent", r, 1e-9)
			withinBudgets(t, "dependent", r, budgets)
		}
	}
}

func TestAProhibitiveCostDoesNotHideTheOthers(t *testing.T) {
	w := newDice(17).mixed(3, 3)
	want := must(Capacity(t.Context(), must(CQ(w.State(0), w.State(1))), 0.7, Budget([]float64{0, 1}, 0.1)))
	for _, cost := range []float64{1e11, 9e11, 1e13, 1e20, math.MaxFloat64} {
		for _, other := range []Option{nil, Budget([]float64{1, 0, 0}, 0.95)} {
			for _, method := range []Option{Auto(), BlahutArimoto()} {
				r := must(Capacity(t.Context(), w, 0.7, Budget([]float64{0, 1, cost}, 0.1), other, method))
				encloses(t, r.Method, r, want.Value, 1e-9)
				if r.Input[1]+cost*r.Input[2] > 0.1+1e-15 || r.Method == methodAuto && !r.Converged {
					t.Errorf("%s at cost %g: input %v, %s", r.Method, cost, r.Input, r.Warning)
				}
			}
		}
	}
}

func TestCostsOverManyDecades(t *testing.T) {
	for seed := range 60 {
		g := newDice(seed)
		w, cost := g.mixed(60, 2), tabulate(60, func(j int) float64 { return float64(min(j, 1)) * g.decade(-2, 12) })
		r := must(Capacity(t.Context(), w, plainOrders[seed%len(plainOrders)], Budget(cost, 0.5)))
		if sound(t, "decades", r, 1e-9); floats.Dot(cost, r.Input) > 0.5+1e-15 {
			t.Errorf("seed %d spends %.16g", seed, floats.Dot(cost, r.Input))
		}
	}
}
