package solverlib

import (
	"math"
	"runtime"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"petz/solverlib/internal/oracle"
	"petz/solverlib/internal/simplex"
)

func (g dice) positiveInput(n int) []float64 {
	p := tabulate(n, func(int) float64 { return g.decade(-1, 0) })
	simplex.Normalise(p)
	return p
}

func evaluated(t *testing.T, w *Channel, alpha float64, p []float64) *oracle.Point {
	t.Helper()
	point := must(must(w.source(t.Context())).At(t.Context(), alpha, 1e-9)).NewPoint()
	if err := point.Evaluate(t.Context(), p); err != nil {
		t.Fatal(err)
	}
	return point
}

// eachStructure calls check with a mixed, a pure, a classical and a low-rank channel of five letters.
func eachStructure(orders []float64, check func(g dice, w *Channel, alpha float64)) {
	for k, alpha := range orders {
		g := newDice(k)
		check(g, g.mixed(5, 3), alpha)
		check(g, channelOf(5, func(int) State { return must(Ket(g.vector(7)...)) }), alpha)
		check(g, weighted(5, 4, func(_, _ int) float64 { return g.decade(-1, 0) }), alpha)
		check(g, channelOf(5, func(int) State { return g.state(12, 2) }), alpha)
	}
}

func TestDerivativesMatchFiniteDifferences(t *testing.T) {
	const h = 1e-6
	eachStructure([]float64{0.1, 0.6, 0.9, 1, 1.1, 2, 20}, func(g dice, w *Channel, alpha float64) {
		p, target := g.positiveInput(5), g.positiveInput(5)
		move := floats.SubTo(make([]float64, 5), target, p)
		at := func(step float64) (*oracle.Point, []float64) {
			point, divergences := evaluated(t, w, alpha, floats.AddScaledTo(make([]float64, 5), p, step, move)), make([]float64, 5)
			point.Divergences(divergences)
			return point, divergences
		}
		point, _ := at(0)
		ahead, high := at(h)
		behind, low := at(-h)
		if got, want := floats.Dot(point.Slopes, move), (ahead.Information-behind.Information)/(2*h); math.Abs(got-want) > 1e-8 {
			t.Errorf("%v, order %g: slope %g, want %g", w.Kind(), alpha, got, want)
		}

		width := must(must(w.source(t.Context())).At(t.Context(), alpha, 1)).Width()
		rows := mat.NewDense(5, width, nil)
		if err := point.Curvature(t.Context(), rows.RawMatrix().Data, []int{0, 1, 2, 3, 4}); err != nil {
			t.Fatal(err)
		}
		var change mat.Dense
		change.Product(rows, rows.T(), mat.NewVecDense(5, tabulate(5, func(j int) float64 { return move[j] * (1 - (1-alpha)*point.Slopes[j]) })))
		for j := range 5 {
			if got, want := -change.At(j, 0), (high[j]-low[j])/(2*h); math.Abs(got-want) > 1e-7*(1+math.Abs(want)) {
				t.Errorf("%v, order %g: D_%d changes by %g, want %g", w.Kind(), alpha, j, got, want)
			}
		}
	})
}

func TestGradientIsHolderContinuous(t *testing.T) {
	eachStructure([]float64{0.5, 0.6, 0.75, 0.9}, func(g dice, w *Channel, alpha float64) {
		gradient := func(p []float64) []float64 {
			point := evaluated(t, w, alpha, p)
			f := math.Exp((alpha - 1) / alpha * point.Information)
			return tabulate(5, func(j int) float64 { return f * (1 - (1-alpha)*point.Slopes[j]) / alpha })
		}
		for range 20 {
			p, q := g.positiveInput(5), g.input(5)
			change := floats.Distance(gradient(p), gradient(q), math.Inf(1))
			if most := math.Pow(floats.Distance(p, q, 1), (1-alpha)/alpha) / alpha; !(change <= most) {
				t.Errorf("%v, order %g: the gradient changes by %g, over %g", w.Kind(), alpha, change, most)
			}
		}
	})
}

func TestFixedPointContractsInThompsonMetric(t *testing.T) {
	for k, alpha := range []float64{0.55, 0.7, 0.9, 1.5, 4} {
		g := newDice(k)
		w, p := g.mixed(6, 3), g.positiveInput(6)
		target := plainPower(plainMatrix(must(AugustinInformation(t.Context(), w, alpha, p, Tolerance(1e-13))).Center), (alpha-1)/2)
		m, last := newMean(must(newRun(t.Context(), w, alpha, settings{}))), math.Inf(1)
		m.observe = func() bool {
			var ratio mat.Dense
			ratio.Product(target, plainPower(plainMatrix(State{d: 3, spectrum: m.point.Center()}), 1-alpha), target)
			values, _ := plainSpectrum(&ratio)
			// The iterates are normalised, so this is the Thompson distance at the best scale.
			distance := math.Log(floats.Max(values)/floats.Min(values)) / 2
			if most := math.Abs(1-1/alpha) * last; distance > most {
				t.Errorf("order %g: distance %g after %g", alpha, distance, last)
				return true
			}
			last = distance
			return distance < 1e-8
		}
		if err := m.fixedPoint(p, tabulate(6, func(int) float64 { return 3 * g.NormFloat64() }), 0); err != nil {
			t.Fatal(err)
		}
	}
}

func TestIteratesObeyTheirBounds(t *testing.T) {
	eachStructure([]float64{0.55, 0.7, 0.9}, func(_ dice, w *Channel, alpha float64) {
		capacity := must(Capacity(t.Context(), w, alpha, Tolerance(1e-12))).Upper
		for _, count := range []int{1, 10, 300} {
			for _, method := range []Option{FGM(1e-9), FGM(1e-3), BalancedFGM(), BlahutArimoto()} {
				r := must(Capacity(t.Context(), w, alpha, method, Iterations(count)))
				if miss := capacity - r.History[count].Information; !(miss <= r.Bound) || math.IsInf(r.Bound, 0) || r.Warning != "" {
					t.Errorf("%s, order %g, %d iterations: error %g, bound %g, %s", r.Method, alpha, count, miss, r.Bound, r.Warning)
				}
				if want := math.Log(5) / float64(count); r.Method == methodBlahutArimoto && r.Bound != want {
					t.Errorf("the bound is %g, want %g", r.Bound, want)
				}
			}
		}
	})
}

// At α = 1/2 the lemma reads f − min f ≤ 16·log(n)/T² + ε/2, and I_R = −log f.
func TestFastGradientBoundAtOneHalf(t *testing.T) {
	got, want := fastGradientBound(0.5, 1e-3, 8, 10, 0.3), math.Log1p((16*math.Log(8)/100+5e-4)*math.Exp(0.3))
	if math.Abs(got-want) > 1e-15 {
		t.Errorf("%g, want %g", got, want)
	}
}

func TestFastGradientFollowsItsFormula(t *testing.T) {
	const n, alpha, epsilon = 6, 0.7, 1e-6
	w := newDice(6).mixed(n, 3)
	r := must(Capacity(t.Context(), w, alpha, FGM(epsilon), Iterations(25), FullHistory()))
	blend := func(a float64, x []float64, b float64, y []float64) []float64 {
		return tabulate(n, func(j int) float64 { return a*x[j] + b*y[j] })
	}
	softmin := func(g []float64) []float64 {
		q := tabulate(n, func(j int) float64 { return math.Exp(floats.Min(g) - g[j]) })
		return blend(1/floats.Sum(q), q, 0, q)
	}
	p, total, weight, smoothness := simplex.Uniform(n), make([]float64, n), 0.0, 1.0
	for step, iterate := range r.History {
		center := plainPower(plainSum(w, alpha, p), 1/alpha)
		center.Scale(2/mat.Trace(center), center)
		information, upper := plainRenyi(w, alpha, p), floats.Max(plainDivergences(w, center, alpha))
		if math.Abs(iterate.Information-information) > 1e-11 || math.Abs(iterate.Upper-upper) > 1e-10 {
			t.Fatalf("iterate %d is %v, want %.14g and %.14g", step, iterate, information, upper)
		}
		for ; ; smoothness *= 2 {
			a := (1 + math.Sqrt(1+4*smoothness*weight)) / (2 * smoothness)
			tau := a / (weight + a)
			x := blend(tau, softmin(total), 1-tau, p)
			power := plainPower(plainSum(w, alpha, x), 1/alpha-1)
			gradient := tabulate(n, func(j int) float64 { return plainTrace(plainPower(plainMatrix(w.State(j)), alpha), power) / alpha })
			y := blend(tau, softmin(blend(1, total, a, gradient)), 1-tau, p)
			model := plainObjective(w, alpha, x) + floats.Dot(gradient, blend(1, y, -1, x)) + smoothness/2*math.Pow(floats.Distance(y, x, 1), 2)
			if plainObjective(w, alpha, y) <= model+epsilon*tau/2 {
				p, total, weight, smoothness = y, blend(1, total, a, gradient), weight+a, smoothness/2
				break
			}
		}
	}
}

func TestFastGradientSurvivesALargeEpsilon(t *testing.T) {
	w := newDice(6).mixed(6, 3)
	r := must(Capacity(t.Context(), w, 0.9, FGM(10), Iterations(3000)))
	overlapping(t, "large ε", r, must(Capacity(t.Context(), w, 0.9)))
	if last := r.History[3000]; !(last.Information <= r.Upper && last.Upper >= r.Lower) {
		t.Errorf("the last iterate is %v", last)
	}
}

func TestBlahutArimotoFollowsItsFormula(t *testing.T) {
	w := newDice(7).mixed(6, 3)
	for _, alpha := range []float64{0.6, 1} {
		p := simplex.Uniform(6)
		for step, iterate := range must(Capacity(t.Context(), w, alpha, BlahutArimoto(), Iterations(30))).History {
			mean := must(AugustinInformation(t.Context(), w, alpha, p, Tolerance(1e-12))).Center
			divergences := plainDivergences(w, plainMatrix(mean), alpha)
			if math.Abs(iterate.Information-floats.Dot(p, divergences)) > 1e-9 || math.Abs(iterate.Upper-floats.Max(divergences)) > 1e-8 {
				t.Fatalf("order %g: iterate %d is %v, but its divergences are %v", alpha, step, iterate, divergences)
			}
			p = tabulate(6, func(j int) float64 { return p[j] * math.Exp(divergences[j]) })
			simplex.Normalise(p)
		}
	}
}

func TestResultsDoNotDependOnThreads(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, method := range []Option{FGM(1e-9), Auto()} {
		var results []Result
		for _, threads := range []int{1, 4} {
			runtime.GOMAXPROCS(threads)
			results = append(results, must(Capacity(t.Context(), newDice(8).mixed(64, 24), 0.6, method, Iterations(150))))
		}
		a, b := results[0], results[1]
		if a.Lower != b.Lower || a.Upper != b.Upper || a.Gradients != b.Gradients || !slices.Equal(a.Input, b.Input) {
			t.Errorf("%s: [%v, %v] on one thread and [%v, %v] on four", a.Method, a.Lower, a.Upper, b.Lower, b.Upper)
		}
	}
}
