package dsl

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
)

func TestClosedForms(t *testing.T) {
	zero, one := Basis(2, 0), Basis(2, 1)
	bits := CQ(zero, one)
	const bsc, bec, z, twoKets = 0.2584130002, 0.4496879179, 0.1747912001, 0.3184369706
	for name, c := range map[string]struct {
		channel Channel
		want    float64
	}{
		"BSC":              {BSC(0.1), bsc},
		"Classical":        {Classical([][]float64{{0.9, 0.1}, {0.1, 0.9}}), bsc},
		"Depolarizing":     {bits.Then(Depolarizing(0.2)), bsc},
		"Dephasing":        {CQ(Ket(1, 1), Ket(1, -1)).Then(Dephasing(0.2)), bsc},
		"Bloch":            {CQ(Bloch(0, 0.8, 0), Bloch(0, -0.8, 0)), bsc},
		"Mix":              {CQ(Mix([]float64{0.9, 0.1}, zero, one), Density([][]complex128{{0.1, 0}, {0, 0.9}})), bsc},
		"Measure":          {CQ(Ket(2, 1), Ket(2, -1)).Measure(Ket(1, 1).Matrix(), Ket(1, -1).Matrix()), bsc},
		"BEC":              {BEC(0.3), bec},
		"Erasure":          {bits.Then(Erasure(0.3)), bec},
		"ZChannel":         {ZChannel(0.5), z},
		"AmplitudeDamping": {bits.Then(AmplitudeDamping(0.5)), z},
		"Kraus":            {bits.Then(Kraus([][]complex128{{1, 0}, {0, 1 / math.Sqrt2}}, [][]complex128{{0, 1 / math.Sqrt2}, {0, 0}})), z},
		"Kron":             {CQ(Kron(zero, one), Kron(Ket(1, 1), one)), twoKets},
		"Coherent":         {CQ(Coherent(0, 30), Coherent(complex(math.Sqrt(math.Ln2), 0), 30)), twoKets},
		"PSK":              {PSK(4, 1), 1.1550141264},
		"QAM":              {QAM(4, 1), 1.1550141264},
		"Tensor":           {Tensor(Trine(), BSC(0.1)), math.Ln2 + bsc},
	} {
		near(t, name, Capacity(c.channel, 0.6).Value, c.want, 2e-9)
	}
}

func TestQuantitiesOfTheBSC(t *testing.T) {
	const e = 0.1
	w, root := BSC(e), math.Sqrt(e)+math.Sqrt(1-e)
	entropy := func(p float64) float64 { return -p*math.Log(p) - (1-p)*math.Log(1-p) }
	cutoff := math.Ln2 - 2*math.Log(root)
	near(t, "cutoff rate", CutoffRate(w).Value, cutoff, 1e-9)
	near(t, "critical rate", CriticalRate(w).Value, math.Ln2-entropy(math.Sqrt(e)/root), 1e-5)
	near(t, "random coding", RandomCoding(w, 0.05).Value, cutoff-0.05, 1e-9)
	near(t, "sphere packing", SpherePacking(w, math.Ln2-entropy(0.4)).Value, 0.4*math.Log(0.4/e)+0.6*math.Log(0.6/(1-e)), 1e-9)
	near(t, "Rényi information", RenyiInformation(w, 0.5, Uniform(2)), cutoff, 1e-14)
	near(t, "Augustin information", AugustinInformation(w, 0.5, Uniform(2)).Value, cutoff, 1e-9)
	near(t, "divergence", Divergence(w.State(0), Capacity(w, 0.5).Center, 0.5), cutoff, 1e-9)
	near(t, "under a budget", Capacity(w, 1, Budget([]float64{0, 1}, 0.2)).Value, entropy(0.26)-entropy(e), 1e-9)
	near(t, "bits", Capacity(BEC(0.3), 1).Bits(), 0.7, 2e-9)
}

func TestSweepsAgreeWithSingleSolves(t *testing.T) {
	w, at := ZChannel(0.2), []float64{0.1, 0.2, 0.3}
	capacities, lower, upper := CapacityCurve(w, at), RandomCodingCurve(w, at).Values(), SpherePackingCurve(w, at).Bits()
	for i, x := range at {
		near(t, "capacity", capacities[i].Value, Capacity(w, x).Value, 2e-9)
		near(t, "random coding", lower[i], RandomCoding(w, x).Value, 2e-9)
		near(t, "sphere packing", upper[i], SpherePacking(w, x).Bits(), 4e-9)
	}
	for _, s := range Plot(capacities, RandomCodingCurve(w, at)).layout.Panels[0].Series {
		if !slices.Equal(s.X, at) {
			t.Errorf("%s is drawn at %v", s.Name, s.X)
		}
	}
}

func TestAMissedToleranceIsVisibleOnce(t *testing.T) {
	n := open(t)
	w := RandomChannel(8, 3, 1)
	Capacity(w, 0.6, BlahutArimoto(), Iterations(2))
	if len(n.warnings) != 0 {
		t.Errorf("a run of exactly two iterations warned: %q", n.warnings)
	}
	short := []Option{BlahutArimoto(), Iterations(2), Tolerance(1e-9)}
	r := Capacity(w, 0.6, short...)
	CapacityCurve(w, []float64{0.6, 0.7, 0.8}, short...)
	if r.Converged || !strings.Contains(r.String(), "not converged") || len(n.warnings) != 2 || !strings.HasPrefix(n.warnings[1], "3 of 3 points") {
		t.Errorf("warned %q of\n%v", n.warnings, r)
	}
}

func TestALongSolveShowsItsBracketAndStopsOnInterrupt(t *testing.T) {
	n := open(t)
	n.onLine = func(line string) {
		if strings.Contains(line, "iteration") {
			n.interrupt()
		}
	}
	err := failure(func() {
		Curve("slow", []float64{0.6, 0.7}, func(alpha float64) float64 {
			return Capacity(RandomChannel(64, 24, 1), alpha, BlahutArimoto(), Iterations(1_000_000)).Value
		})
	})
	if !errors.Is(err, context.Canceled) || !strings.Contains(err.Error(), "the capacity lies in [0.") {
		t.Errorf("failed with %v", err)
	}
	last := len(n.lines) - 1
	if last < 1 || n.lines[last] != "" || !strings.HasPrefix(n.lines[last-1], `curve "slow": point 1 of 2 · capacity: iteration `) {
		t.Errorf("the live line was %q", n.lines)
	}
}

func TestConvergenceMeasuresAgainstTheTrueValue(t *testing.T) {
	w, cost := ZChannel(0.5), []float64{0, 1}
	few := []Option{BlahutArimoto(), Iterations(3)}
	free, bound := Capacity(w, 0.6, few...), Capacity(w, 0.6, append(few, Budget(cost, 0.1))...)
	cost[1] = 0 // the run keeps its own copy
	panels := Convergence(free, bound, Capacity(w, 0.6, BalancedFGM(), Iterations(3)), Capacity(w, 0.6, FGM(1e-9), Iterations(3))).layout.Panels

	// The closed form of the Z channel, and the only input that spends the whole budget.
	exact := math.Log(1 + math.Pow((1-math.Pow(0.5, 0.6))/math.Pow(0.5, 0.6), 1/0.4))
	limited := AugustinInformation(w, 0.6, []float64{0.9, 0.1}, Tolerance(1e-12)).Value
	for _, p := range panels {
		near(t, "last error", p.Series[0].Y[3], exact-free.History[3].Information, 1e-11)
		near(t, "last error under a budget", p.Series[1].Y[3], math.Abs(limited-bound.History[3].Information), 1e-11)
	}
	var names []string
	for _, s := range panels[0].Series {
		names = append(names, s.Name)
	}
	if want := []string{"Blahut-Arimoto", "Blahut-Arimoto (2)", "FGM-balanced", "FGM-1e-9"}; !slices.Equal(names, want) {
		t.Errorf("the runs are named %q", names)
	}
	if panels[0].X.Log || !panels[0].Y.Log || !panels[1].X.Log || !panels[1].Y.Log {
		t.Error("the axes are not log y and log-log")
	}
}

func TestSpacing(t *testing.T) {
	for _, c := range [][2][]float64{
		{Linspace(0, 1, 5), {0, 0.25, 0.5, 0.75, 1}},
		{Linspace(0.7, 0.1, 2), {0.7, 0.1}},
		{Linspace(3, 4, 1), {3}},
		{Logspace(1, 1000, 2), {1, 1000}},
	} {
		if !slices.Equal(c[0], c[1]) {
			t.Errorf("got %v, want %v", c[0], c[1])
		}
	}
	near(t, "middle of a Logspace", Logspace(0.01, 1, 3)[1], 0.1, 1e-16)
}
