package solverlib

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// sound fails the test unless the result converged to a consistent bracket within the tolerance.
func sound(t *testing.T, name string, r Result, tolerance float64) {
	t.Helper()
	if !(r.Lower <= r.Value && r.Value <= r.Upper && r.Upper-r.Lower <= tolerance) || !r.Converged || r.Warning != "" {
		t.Errorf("%s at order %g: %.15g in [%.15g, %.15g], %s", name, r.Alpha, r.Value, r.Lower, r.Upper, r.Warning)
	}
	if math.Abs(floats.Sum(r.Input)-1) > 1e-13 || floats.Min(r.Input) < 0 {
		t.Errorf("%s at order %g: the input %v is no distribution", name, r.Alpha, r.Input)
	}
	if trace := floats.Sum(r.Center.Eigenvalues()); math.Abs(trace-1) > 1e-13 {
		t.Errorf("%s at order %g: the centre has trace %.16g", name, r.Alpha, trace)
	}
	if len(r.History) != r.Iterations+1 || slices.ContainsFunc(r.History, func(i Iterate) bool { return math.IsNaN(i.Information + i.Upper) }) {
		t.Errorf("%s at order %g: the history of %d iterations is %v", name, r.Alpha, r.Iterations, r.History)
	}
}

// encloses fails the test unless the bracket holds a value that is known to within slack.
func encloses(t *testing.T, name string, r Result, want, slack float64) {
	t.Helper()
	if !(r.Lower <= want+slack && want-slack <= r.Upper) {
		t.Errorf("%s at order %g: [%.16g, %.16g] misses %.16g", name, r.Alpha, r.Lower, r.Upper, want)
	}
}

func overlapping(t *testing.T, name string, a, b Result) {
	t.Helper()
	if !(a.Lower <= b.Upper && b.Lower <= a.Upper) {
		t.Errorf("%s at order %g: [%.16g, %.16g] and [%.16g, %.16g] are apart", name, a.Alpha, a.Lower, a.Upper, b.Lower, b.Upper)
	}
}

// entropyOfOrder is the Rényi entropy, in a form that keeps its digits at every order.
func entropyOfOrder(order float64, p ...float64) float64 {
	sum, top := 0.0, floats.Max(p)
	for _, x := range p {
		switch {
		case order == 1:
			sum -= x * math.Log(x)
		case math.Abs(order-1) < 0.1:
			sum += x * math.Expm1((order-1)*math.Log(x))
		default:
			sum += math.Pow(x/top, order)
		}
	}
	switch {
	case order == 1:
		return sum
	case math.Abs(order-1) < 0.1:
		return math.Log1p(sum) / (1 - order)
	}
	return (math.Log(sum) + order*math.Log(top)) / (1 - order)
}

func TestClosedFormsAtEveryOrder(t *testing.T) {
	poisson, weight := make([]float64, 4), math.Exp(-1)
	for m := range 30 {
		poisson[m%4] += weight
		weight /= float64(m + 1)
	}
	c := 1 / math.Sqrt2
	cases := []struct {
		name string
		w    *Channel
		want func(alpha float64) float64
	}{
		{"binary symmetric", must(Classical([][]float64{{0.9, 0.1}, {0.1, 0.9}, {0.6, 0.4}})),
			func(a float64) float64 { return math.Ln2 - entropyOfOrder(a, 0.1, 0.9) }},
		{"the same, rotated", must(CQ(must(Bloch(0, 0.8, 0)), must(Bloch(0, -0.8, 0)), must(Bloch(0.1, 0.2, 0)))),
			func(a float64) float64 { return math.Ln2 - entropyOfOrder(a, 0.1, 0.9) }},
		{"erasure", must(Classical([][]float64{{0.7, 0.3, 0}, {0, 0.3, 0.7}, {0, 0.3, 0.7}})), func(a float64) float64 {
			if a == 1 {
				return 0.7 * math.Ln2
			}
			return a / (a - 1) * math.Log1p(0.7*math.Expm1((a-1)/a*math.Ln2))
		}},
		{"two kets", must(CQ(must(Ket(1, 0)), must(Ket(1, 1)), must(Ket(1, 1)))),
			func(a float64) float64 { return entropyOfOrder(1/a, (1+c)/2, (1-c)/2) }},
		{"four phases", channelOf(4, func(j int) State {
			return must(Ket(coherentAmplitudes(cmplx.Rect(1, float64(j)*math.Pi/2), 40)...))
		}), func(a float64) float64 { return entropyOfOrder(1/a, poisson...) }},
		{"trine", channelOf(4, func(j int) State {
			return must(Bloch(math.Sin(float64(j)*2*math.Pi/3), 0, math.Cos(float64(j)*2*math.Pi/3)))
		}), func(float64) float64 { return math.Ln2 }},
		{"one letter", newDice(1).mixed(1, 3), func(float64) float64 { return 0 }},
		{"one output", must(Classical([][]float64{{1}, {1}})), func(float64) float64 { return 0 }},
	}
	orders := []float64{1e-30, 1e-9, 1e-6, 1e-3, 0.1, 0.5, 0.6, 0.8, 0.9, 1 - 1e-6, 1 - 1e-15, 1, 1 + 1e-15, 1 + 1e-9, 1.2, 1.5, 2, 8, 9, 50, 1e4, 1e9, 1e300}
	for _, c := range cases {
		for _, alpha := range orders {
			r := must(Capacity(t.Context(), c.w, alpha))
			sound(t, c.name, r, 1e-9)
			encloses(t, c.name, r, c.want(alpha), 2e-15)
		}
	}
}

func TestZChannelByEveryMethod(t *testing.T) {
	w := must(Classical([][]float64{{1, 0}, {0.5, 0.5}}))
	for _, alpha := range []float64{0.6, 0.9} {
		want := math.Log1p(math.Pow((1-math.Pow(0.5, alpha))/math.Pow(0.5, alpha), 1/(1-alpha)))
		for _, method := range []Option{Auto(), FGM(1e-12), BlahutArimoto()} {
			r := must(Capacity(t.Context(), w, alpha, method, Tolerance(1e-8)))
			sound(t, r.Method, r, 1e-8)
			encloses(t, r.Method, r, want, 2e-15)
		}
	}
}

// A dependence among the kets must stay exact: at order 10, an eigenvalue of 1e-32 would add 6e-4.
func TestKetsInASubspace(t *testing.T) {
	g := newDice(2)
	frame, inner := g.frame(3, 50), g.vectors(7, 3)
	small := channelOf(7, func(j int) State { return must(Ket(inner[j]...)) })
	large := channelOf(7, func(j int) State { return must(Ket(combination(frame, inner[j])...)) })
	for _, alpha := range []float64{0.1, 1, 2, 10} {
		r := must(Capacity(t.Context(), large, alpha))
		sound(t, "embedded", r, 1e-9)
		overlapping(t, "embedded", r, must(Capacity(t.Context(), small, alpha)))
		if r.Center.Dim() != 50 || r.Center.rank() != 3 {
			t.Errorf("the centre has dimension %d and rank %d", r.Center.Dim(), r.Center.rank())
		}
	}
}

// With overlap cos θ the mean state has the eigenvalue sin²(θ/2), far below its round-off.
func TestNearlyEqualKetsAboveOrderOne(t *testing.T) {
	const angle = 1e-9
	w := must(CQ(must(Ket(1, 1i)), must(Ket(complex(1+angle, 0), complex(0, 1-angle)))))
	for _, alpha := range []float64{2, 3, 10} {
		r := must(Capacity(t.Context(), w, alpha, Tolerance(1e-6)))
		want := entropyOfOrder(1/alpha, 1, angle*angle/4)
		sound(t, "twins", r, 1e-6)
		if math.Abs(r.Value/want-1) > 1e-5 {
			t.Errorf("order %g: %g, want %g", alpha, r.Value, want)
		}
	}
	closer := must(CQ(must(Ket(1, 1i)), must(Ket(1+1e-13, 1i))))
	if got, err := RenyiInformation(t.Context(), closer, 50, []float64{0.5, 0.5}); err == nil {
		t.Errorf("%g is given as if round-off did not matter", got)
	}
}

func TestTinyProbabilitiesCount(t *testing.T) {
	const alpha, e = 0.05, 1e-40
	want := math.Ln2 - entropyOfOrder(alpha, e, 1)
	a, b := must(Density([][]complex128{{1, 0}, {0, e}})), must(Density([][]complex128{{e, 0}, {0, 1}}))
	encloses(t, "classical", must(Capacity(t.Context(), must(CQ(a, b)), alpha)), want, 2e-15)
	encloses(t, "beside a quantum letter", must(Capacity(t.Context(), must(CQ(a, b, must(Bloch(0.1, 0, 0)))), alpha)), want, 2e-15)
}

// An eigenvalue of 1e-13 is known to three digits, and at order 0.05 the capacity depends on it.
func TestBracketAllowsForUncertainEigenvalues(t *testing.T) {
	const alpha, e = 0.05, 1e-13
	for seed := range 20 {
		frame := newDice(seed).frame(2, 2)
		w := must(CQ(must(Density(sumOfProjectors(frame, 1-e, e))), must(Density(sumOfProjectors(frame, e, 1-e)))))
		r := must(Capacity(t.Context(), w, alpha))
		encloses(t, "graded", r, math.Ln2-entropyOfOrder(alpha, e, 1-e), 0)
		if r.Converged || r.Warning == "" || r.Upper-r.Lower > 1e-3 {
			t.Errorf("seed %d: width %g, warning %q", seed, r.Upper-r.Lower, r.Warning)
		}
	}
}

var hardOrders = []float64{1e-8, 1e-5, 1e-3, 0.05, 0.3, 0.5, 0.6, 0.79, 0.9, 1 - 1e-6, 1 - 1e-13, 1, 1 + 1e-10, 1.19, 1.5, 2, 3, 7, 50, 300}

// eachHardChannel calls check with channels of each kind, at orders where double precision determines the answer.
func eachHardChannel(t *testing.T, each int, check func(t *testing.T, g dice, name string, w *Channel, alpha float64)) {
	for i, kind := range hardKinds {
		t.Run(kind.name, func(t *testing.T) {
			for seed := range each {
				g := newDice(1000*i + seed)
				alpha := hardOrders[seed%len(hardOrders)]
				if kind.delicate && alpha < 0.5 || (kind.delicate || kind.name == "near twins") && alpha > 2 {
					continue
				}
				check(t, g, fmt.Sprint("seed ", seed), kind.draw(g, g.between(1, 12), g.between(2, 6)), alpha)
			}
		})
	}
}

func TestHardChannelsConverge(t *testing.T) {
	eachHardChannel(t, 76, func(t *testing.T, g dice, name string, w *Channel, alpha float64) {
		cold := must(Capacity(t.Context(), w, alpha))
		warm := must(Capacity(t.Context(), w, alpha, StartFrom(g.input(w.Letters()))))
		sound(t, name, cold, 1e-9)
		sound(t, name+" from another start", warm, 1e-9)
		overlapping(t, name, cold, warm)
	})
}

func TestExtremeOrdersKeepATrueBracket(t *testing.T) {
	for i, kind := range hardKinds {
		g := newDice(i)
		w := kind.draw(g, 4, 3)
		p, last := g.input(w.Letters()), [2]float64{}
		for _, alpha := range []float64{5e-324, 1e-14, 1e-8, 1, 1e6, 1e12, math.MaxFloat64} {
			for k, r := range []Result{must(Capacity(t.Context(), w, alpha)), must(AugustinInformation(t.Context(), w, alpha, p))} {
				wide := r.Upper-r.Lower > 1e-5 && !kind.delicate && kind.name != "near twins"
				if !(last[k] <= r.Upper) || wide || r.Converged != (r.Warning == "") {
					t.Errorf("%s, %s of order %g: [%g, %g] after %g, %s", kind.name, r.Quantity, alpha, r.Lower, r.Upper, last[k], r.Warning)
				}
				last[k] = r.Lower
			}
		}
	}
}

func TestAutoNeedsFewGradients(t *testing.T) {
	g := newDice(3)
	w := channelOf(128, func(int) State { return g.state(32, 32) })
	r := must(Capacity(t.Context(), w, 0.6))
	if sound(t, "default", r, 1e-9); r.Gradients > 30 {
		t.Errorf("%d gradients", r.Gradients)
	}
	warm := must(Capacity(t.Context(), w, 0.6, Tolerance(1e-12), StartFrom(r.Input)))
	if sound(t, "1e-12", warm, 1e-12); warm.Gradients >= r.Gradients {
		t.Errorf("%d gradients from a warm start, and %d from a cold one", warm.Gradients, r.Gradients)
	}
}

func TestCrowdedInputUsesFewLetters(t *testing.T) {
	g := newDice(4)
	w := channelOf(3000, func(int) State { return g.state(3, 3) })
	r := must(Capacity(t.Context(), w, 0.6))
	if sound(t, "crowded", r, 1e-9); countPositive(r.Input) > 9 {
		t.Errorf("%d letters in use, and 9 suffice", countPositive(r.Input))
	}
}
