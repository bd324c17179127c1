package solverlib

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// eachPlainCase calls check where the plain evaluation keeps about eleven digits.
func eachPlainCase(t *testing.T, orders []float64, check func(g dice, name string, w *Channel, alpha float64)) {
	for i, kind := range hardKinds {
		if kind.delicate || kind.name == "tiny probabilities" || kind.name == "fine grid" {
			continue
		}
		for k, alpha := range orders {
			g := newDice(100*i + k)
			check(g, fmt.Sprint(kind.name, " ", k), kind.draw(g, g.between(1, 5), g.between(2, 4)), alpha)
		}
	}
}

var plainOrders = []float64{0.3, 0.5, 0.6, 0.85, 0.95, 1, 1.1, 1.5, 2}

func TestInputAndCenterProveTheBracket(t *testing.T) {
	eachPlainCase(t, plainOrders, func(_ dice, name string, w *Channel, alpha float64) {
		methods := []Option{Auto()}
		if alpha > 0.5 && alpha < 1 {
			methods = append(methods, FGM(1e-6), BalancedFGM(), BlahutArimoto())
		}
		var first Result
		for i, method := range methods {
			r := must(Capacity(t.Context(), w, alpha, method, Tolerance(1e-9), Iterations(60)))
			lower := plainRenyi(w, alpha, r.Input)
			upper := min(floats.Max(plainDivergences(w, plainMatrix(r.Center), alpha)), math.Log(float64(min(w.Letters(), r.Center.rank()))))
			if r.Method == methodBlahutArimoto {
				lower = must(AugustinInformation(t.Context(), w, alpha, r.Input, Tolerance(1e-12))).Value
			}
			if !(math.Abs(r.Value-lower) < 1e-11 && r.Lower <= lower+1e-12 && upper <= r.Upper+1e-11) {
				t.Errorf("%s by %s: %.14g in [%.14g, %.14g], but plainly [%.14g, %.14g]", name, r.Method, r.Value, r.Lower, r.Upper, lower, upper)
			}
			if i == 0 {
				first = r
			}
			overlapping(t, name+" by "+r.Method, first, r)
		}
	})
}

func TestCapacityGrowsWithTheOrder(t *testing.T) {
	for i, kind := range hardKinds {
		w, last := kind.draw(newDice(i), 6, 4), 0.0
		for _, alpha := range hardOrders {
			r := must(Capacity(t.Context(), w, alpha))
			if r.Upper < last {
				t.Errorf("%s: at most %.15g at order %g, but at least %.15g before", kind.name, r.Upper, alpha, last)
			}
			last = max(last, r.Lower)
		}
	}
}

func TestCapacityIgnoresRelabelling(t *testing.T) {
	eachPlainCase(t, append([]float64{0.05, 5}, plainOrders...), func(g dice, name string, w *Channel, alpha float64) {
		n, frame, order := w.Letters(), g.frame(w.Dim(), w.Dim()), g.Perm(w.Letters())
		want := must(Capacity(t.Context(), w, alpha))
		for change, v := range map[string]*Channel{
			"permuted": channelOf(n, func(j int) State { return w.State(order[j]) }),
			"repeated": channelOf(n+2, func(j int) State { return w.State(min(j, n-1)) }),
			"rotated": channelOf(n, func(j int) State {
				values, vectors := w.State(j).eigenpairs()
				turned := tabulate(len(values), func(k int) []complex128 { return combination(frame, vectors[k*w.Dim():(k+1)*w.Dim()]) })
				return must(Density(sumOfProjectors(turned, values...)))
			}),
		} {
			got := must(Capacity(t.Context(), v, alpha))
			sound(t, name+" "+change, got, 1e-9)
			overlapping(t, name+" "+change, got, want)
		}
	})
}

func TestClassicalChannelEqualsItsDiagonalStates(t *testing.T) {
	g := newDice(5)
	w := weighted(6, 4, func(_, _ int) float64 { return g.Float64() })
	states := tabulate(6, func(j int) State { return must(Density(w.State(j).Matrix())) })
	if kind := must(CQ(states...)).Kind(); kind != KindClassical {
		t.Errorf("diagonal states make a %v channel", kind)
	}
	unrecognised := must(gatherSpectra(states))
	for _, alpha := range hardOrders {
		got := must(Capacity(t.Context(), unrecognised, alpha))
		sound(t, "as matrices", got, 1e-9)
		overlapping(t, "as matrices", got, must(Capacity(t.Context(), w, alpha)))
	}
}

func TestInformationsMatchTheirDefinitions(t *testing.T) {
	eachPlainCase(t, plainOrders, func(g dice, name string, w *Channel, alpha float64) {
		p := tabulate(w.Letters(), func(j int) float64 { return float64(1-j%3/2) * g.decade(-1, 0) })
		floats.Scale(1/floats.Sum(p), p)
		if got, want := must(RenyiInformation(t.Context(), w, alpha, p)), plainRenyi(w, alpha, p); math.Abs(got-want) > 1e-11 {
			t.Errorf("%s: the Rényi information is %.14g, want %.14g", name, got, want)
		}
		rho, sigma := w.State(0), g.state(w.Dim(), w.Dim()+2)
		if got, want := must(Divergence(rho, sigma, alpha)), plainDivergence(plainMatrix(rho), plainMatrix(sigma), alpha); math.Abs(got-want) > 1e-11 {
			t.Errorf("%s: the divergence is %.14g, want %.14g", name, got, want)
		}
	})
}

func TestDivergenceAtTheEdges(t *testing.T) {
	plus, minus, tilted := must(Ket(1, 1i)), must(Ket(1, -1i)), must(Bloch(0, 0.6, 0))
	faint := must(Density([][]complex128{{1, 0}, {0, 1e-40}}))
	inf := math.Inf(1)
	for _, c := range []struct {
		name        string
		rho, sigma  State
		alpha, want float64
	}{
		{"equal kets", plus, plus, 3, 0},
		{"orthogonal", plus, minus, 0.3, inf},
		{"outside the support", tilted, plus, 1, inf},
		{"outside the support", tilted, plus, 0.5, -math.Log(0.8)},
		{"faintly outside the support", faint, must(Basis(2, 0)), 1, inf},
		{"inside the support", plus, tilted, 1e6, -math.Log(0.8)},
		{"inside the support", plus, tilted, 1 + 1e-14, -math.Log(0.8)},
		{"faint", must(Basis(2, 1)), faint, 400, 40 * math.Ln10},
		{"huge order", tilted, must(Bloch(0, 0, 0)), math.MaxFloat64, math.Log(1.6)},
	} {
		if got := must(Divergence(c.rho, c.sigma, c.alpha)); got != c.want && !(math.Abs(got-c.want) < 1e-13) {
			t.Errorf("%s at order %g: %.16g, want %.16g", c.name, c.alpha, got, c.want)
		}
	}
}
