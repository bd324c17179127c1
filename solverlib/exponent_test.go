package solverlib_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"

	sl "petz/solverlib"
)

func binaryDivergence(a, b float64) float64 { return a*math.Log(a/b) + (1-a)*math.Log((1-a)/(1-b)) }

// A BSC(e) has the sphere-packing exponent D(δ‖e) at the rate log 2 − H(δ), for δ from e to 1/2.
func TestExponentsOfTheBinarySymmetricChannel(t *testing.T) {
	const e = 0.1
	w := built(sl.BSC(e))
	critical := math.Sqrt(e) / (math.Sqrt(e) + math.Sqrt(1-e))
	cutoff := math.Ln2 - renyiEntropy(0.5, e, 1-e)
	for _, options := range [][]sl.Option{nil, {sl.Composition([]float64{0.5, 0.5})}, {sl.Budget([]float64{0, 1}, 0.7)}} {
		for _, delta := range []float64{0.1001, 0.12, 0.2, critical, 0.3, 0.45, 0.495} {
			rate, want := binaryDivergence(delta, 0.5), binaryDivergence(delta, e)
			r := built(sl.SpherePacking(background, w, rate, options...))
			assertHolds(t, fmt.Sprint("sphere packing at ", delta), r, want)
			if order := math.Log(delta/(1-delta)) / math.Log(e/(1-e)); math.Abs(r.Alpha-order) > 1e-4 {
				t.Errorf("δ = %v: the best order is %v, want %v", delta, r.Alpha, order)
			}
			if delta > critical {
				want = cutoff - rate
			}
			assertHolds(t, fmt.Sprint("random coding at ", delta), built(sl.RandomCoding(background, w, rate, options...)), want)
		}
		assertHolds(t, "cutoff rate", built(sl.CutoffRate(background, w, options...)), cutoff)
		assertHolds(t, "critical rate", built(sl.CriticalRate(background, w, options...)), binaryDivergence(critical, 0.5))
		if r := built(sl.SpherePacking(background, w, 0.5, options...)); r.Lower != 0 || r.Upper != 0 || r.Alpha != 1 {
			t.Errorf("above capacity: [%v, %v] at order %v", r.Lower, r.Upper, r.Alpha)
		}
	}
}

// At rate 0 the exponent is min_Q max_j D(Q‖W_j), which the orders approach only slowly.
func TestSpherePackingAtRateZero(t *testing.T) {
	plus := built(sl.Ket(1, 1i))
	for name, c := range map[string]struct {
		w           *sl.Channel
		want, width float64
	}{
		"BSC":            {built(sl.BSC(0.1)), binaryDivergence(0.5, 0.1), 1e-5},
		"Z":              {built(sl.ZChannel(0.3)), -math.Log(0.3), 1e-4},
		"pure and mixed": {built(sl.CQ(plus, built(sl.Bloch(0, 0, 0.6)))), -math.Log(0.8*0.2) / 2, 2e-3}, // the error falls like √α
	} {
		if r := built(sl.SpherePacking(background, c.w, 0)); r.Lower > c.want || r.Upper < c.want || r.Upper-r.Lower > c.width {
			t.Errorf("%s: [%v, %v], want %v", name, r.Lower, r.Upper, c.want)
		}
	}
}

func TestSpherePackingIsInfiniteExactlyBelowC0(t *testing.T) {
	pair := built(sl.CQ(built(sl.Ket(1, 0, 0)), built(sl.Ket(1, 1i, 0))))
	overlap := 1 / math.Sqrt2
	typewriter := built(sl.Classical([][]float64{{0.9, 0.1, 0}, {0, 0.6, 0.4}, {0.3, 0, 0.7}}))
	sharp := built(sl.Classical([][]float64{{0.9, 0.1, 0}, {0, 0, 1}}))
	for name, c := range map[string]struct {
		w       *sl.Channel
		options []sl.Option
		c0      float64
	}{
		"two kets":    {pair, nil, -math.Log((1 + overlap) / 2)},
		"mixed":       {built(sl.Tensor(background, pair, built(sl.RandomChannel(background, 2, 2, 1)))), nil, -math.Log((1 + overlap) / 2)},
		"typewriter":  {typewriter, nil, math.Log(1.5)},
		"composition": {built(sl.Tensor(background, sharp, built(sl.BSC(0.2)))), []sl.Option{sl.Composition([]float64{0.4, 0.4, 0.1, 0.1})}, -0.8*math.Log(0.8) - 0.2*math.Log(0.2)},
		"budget":      {built(sl.Tensor(background, sharp, built(sl.BSC(0.2)))), []sl.Option{sl.Budget([]float64{0, 0, 1, 1}, 0.2)}, -0.8*math.Log(0.8) - 0.2*math.Log(0.2)},
	} {
		if r := built(sl.SpherePacking(background, c.w, c.c0-1e-4, c.options...)); !math.IsInf(r.Lower, 1) || !r.Converged || r.Alpha != 0 {
			t.Errorf("%s, below C_0: [%v, %v] %s", name, r.Lower, r.Upper, r.Warning)
		}
		if r := built(sl.SpherePacking(background, c.w, c.c0+1e-3, c.options...)); !r.Converged || math.IsInf(r.Upper, 1) {
			t.Errorf("%s, above C_0: [%v, %v] %s", name, r.Lower, r.Upper, r.Warning)
		}
		if r := built(sl.RandomCoding(background, c.w, c.c0/2, c.options...)); !r.Converged || math.IsInf(r.Upper, 1) {
			t.Errorf("%s, random coding: [%v, %v] %s", name, r.Lower, r.Upper, r.Warning)
		}
	}
	if r := built(sl.SpherePacking(background, built(sl.Trine()), math.Ln2)); r.Converged || r.Lower != 0 || !strings.Contains(r.Warning, "C_0") {
		t.Errorf("at the jump itself: [%v, %v] %q", r.Lower, r.Upper, r.Warning)
	}
}

func TestExponentsOfRandomChannels(t *testing.T) {
	for seed := range 18 {
		w := anyChannel(seed)
		cost, p := make([]float64, w.Letters()), make([]float64, w.Letters())
		cost[0], p[0], p[1] = 1, 0.3, 0.7
		options := [][]sl.Option{nil, {sl.Budget(cost, 0.2)}, {sl.Composition(p)}}[seed%3]
		information := func(alpha float64) sl.Result {
			if seed%3 == 2 {
				return built(sl.AugustinInformation(background, w, alpha, p))
			}
			return built(sl.Capacity(background, w, alpha, options...))
		}
		critical, capacity := built(sl.CriticalRate(background, w, options...)).Value, information(1).Value
		rates := []float64{critical / 2, (critical + capacity) / 2}
		coding := built(sl.RandomCodingCurve(background, w, rates, options...))
		packing := built(sl.SpherePackingCurve(background, w, rates, options...))
		if packing[0].Lower <= coding[0].Upper || packing[1].Lower > coding[1].Upper || coding[1].Lower > packing[1].Upper {
			t.Errorf("seed %d: below the critical rate %v and %v, above it %v and %v",
				seed, coding[0].Value, packing[0].Value, coding[1].Value, packing[1].Value)
		}
		for i, r := range packing {
			if !r.Converged || !coding[i].Converged {
				t.Errorf("seed %d: %s%s", seed, r.Warning, coding[i].Warning)
			}
			for _, alpha := range []float64{0.03, 0.11, 0.27, 0.41, 0.58, 0.77, 0.97, r.Alpha + 1e-3} {
				if objective := (1 - alpha) / alpha * (information(alpha).Lower - rates[i]); alpha <= 1 && objective > r.Upper {
					t.Errorf("seed %d: order %v gives %v, over the upper bound %v", seed, alpha, objective, r.Upper)
				}
			}
		}
	}
}

// Four noisy letters are best at high orders, and two cleaner ones at low orders. The best input
// moves from one set to the other, and the objective has a peak for each.
func TestTheHigherOfTwoPeaksIsFound(t *testing.T) {
	rows := [][]float64{
		{0.82, 0.06, 0.06, 0.06}, {0.06, 0.82, 0.06, 0.06}, {0.06, 0.06, 0.82, 0.06}, {0.06, 0.06, 0.06, 0.82},
		{0.49, 0.49, 0.01, 0.01}, {0.01, 0.01, 0.49, 0.49},
	}
	w := built(sl.Classical(rows))
	four, two := built(sl.Classical(rows[:4])), built(sl.Classical(rows[4:]))
	winners := map[bool]bool{}
	for rate := 0.01; rate < 0.7; rate += 0.005 {
		a, b := built(sl.SpherePacking(background, four, rate)), built(sl.SpherePacking(background, two, rate))
		winners[a.Value > b.Value] = true
		if r := built(sl.SpherePacking(background, w, rate)); !r.Converged || r.Upper < max(a.Lower, b.Lower) {
			t.Errorf("rate %v: [%v, %v], but its parts reach %v and %v", rate, r.Lower, r.Upper, a.Value, b.Value)
		}
	}
	if len(winners) != 2 {
		t.Error("one part is better at every rate")
	}
}

func TestCurvesAreTheirPointsOnAnyNumberOfCores(t *testing.T) {
	w, xs := anyChannel(4), []float64{0.02, 0.05, 0.1, 0.2, 0.4, 0.8, 1, 1.5, 2, 3, 5}
	values := func(cores int) (all []float64) {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
		reports := 0
		capacities := built(sl.CapacityCurve(background, w, xs, sl.OnProgress(func(sl.Progress) { reports++ })))
		exponents := built(sl.SpherePackingCurve(background, w, xs))
		for i, x := range xs {
			assertHolds(t, "capacity", capacities[i], built(sl.Capacity(background, w, x, sl.Tolerance(1e-12))).Value)
			if single := built(sl.SpherePacking(background, w, x)); exponents[i].Value != single.Value {
				t.Errorf("rate %v: %v on the curve, %v alone", x, exponents[i].Value, single.Value)
			}
			all = append(all, capacities[i].Value)
		}
		if reports != len(xs) {
			t.Errorf("%d reports for %d points", reports, len(xs))
		}
		return all
	}
	if one, four := values(1), values(4); !slices.Equal(one, four) {
		t.Errorf("%v on one core, %v on four", one, four)
	}
}

func TestAnInterruptedExponentKeepsATrueBracket(t *testing.T) {
	w := built(sl.BSC(0.1))
	want := built(sl.RandomCoding(background, w, 0.15))
	for stop := range want.Iterations {
		ctx, cancel := context.WithCancel(background)
		r, err := sl.RandomCoding(ctx, w, 0.15, sl.OnProgress(func(p sl.Progress) {
			if p.Iteration == stop {
				cancel()
			}
		}))
		cancel()
		if !errors.Is(err, context.Canceled) || r.Lower > want.Upper || r.Upper < want.Lower {
			t.Errorf("stopped at %d: [%v, %v], %v", stop, r.Lower, r.Upper, err)
		}
		if _, err := sl.RandomCodingCurve(ctx, w, []float64{0.1, 0.2}); !errors.Is(err, context.Canceled) {
			t.Errorf("a cancelled curve gives %v", err)
		}
	}
}

func TestExponentsNameWhatIsWrong(t *testing.T) {
	w := built(sl.BSC(0.1))
	for want, err := range map[string]error{
		"rate must be":    refusal(sl.RandomCoding(background, w, -1)),
		"not NaN":         refusal(sl.SpherePackingCurve(background, w, []float64{0.1, math.NaN()})),
		"order alpha":     refusal(sl.CapacityCurve(background, w, []float64{0, 1})),
		"use auto":        refusal(sl.RandomCoding(background, w, 0.1, sl.BalancedFGM())),
		"the composition": refusal(sl.SpherePacking(background, w, 0.1, sl.Composition([]float64{1}))),
		"over the budget": refusal(sl.CutoffRate(background, w, sl.Composition([]float64{0.5, 0.5}), sl.Budget([]float64{0, 1}, 0.4))),
		"budget":          refusal(sl.CriticalRate(background, w, sl.Budget([]float64{1, 2}, 0.4))),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}
