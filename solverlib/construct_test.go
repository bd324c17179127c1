package solverlib

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/floats"

	"petz/solverlib/internal/simplex"
)

func errorOf[T any](_ T, err error) error { return err }

func TestDefectsNameTheLetterAndTheSize(t *testing.T) {
	matrices := func(second ...complex128) error {
		return errorOf(FromMatrices(t.Context(), 2, 2, append([]complex128{0.5, 0.1, 0.1, 0.5}, second...), 0))
	}
	nan := complex(math.NaN(), 0)
	for _, c := range []struct {
		err  error
		want DefectError
		text string
	}{
		{matrices(0.5, 0.25, 0, 0.5), DefectError{1, NotHermitian, 0.25}, "letter 1 is not Hermitian"},
		{matrices(0.5, 0.75, 0.75, 0.5), DefectError{1, NegativeEigenvalue, 0.25}, "eigenvalue -0.25"},
		{matrices(0.5, 0.1, 0.1, 0.75), DefectError{1, WrongTrace, 0.25}, "trace 1.25"},
		{matrices(0.5, nan, 0, 0.5), DefectError{1, NotFinite, math.Inf(1)}, "NaN"},
		{errorOf(Density([][]complex128{{1.5, 0}, {0, -0.5}})), DefectError{-1, NegativeEigenvalue, 0.5}, "the state"},
		{errorOf(Density([][]complex128{{1 + 1i}})), DefectError{-1, NotHermitian, 2}, "Hermitian"},
		{errorOf(Classical([][]float64{{1, 0}, {0.5, 0.25}})), DefectError{1, WrongSum, -0.25}, "sum to 0.75"},
		{errorOf(Classical([][]float64{{1.5, -0.5}})), DefectError{0, NegativeProbability, 0.5}, "negative"},
		{errorOf(FromRows(1, 2, []float64{math.Inf(1), 0}, 0)), DefectError{0, NotFinite, math.Inf(1)}, "finite"},
		{errorOf(FromKets(2, 2, []complex128{1, 0, 3, 4i}, 0)), DefectError{1, WrongNorm, 4}, "norm 5"},
	} {
		got, ok := errors.AsType[*DefectError](c.err)
		if !ok || got.Letter != c.want.Letter || got.Defect != c.want.Defect || !strings.Contains(got.Error(), c.text) ||
			got.Size != c.want.Size && !(math.Abs(got.Size-c.want.Size) < 1e-14) {
			t.Errorf("got %v, want %v", c.err, &c.want)
		}
	}
}

func TestRoundOffOfTheSourceIsRepaired(t *testing.T) {
	g := newDice(11)
	w := channelOf(5, func(int) State { return g.state(6, 2) })
	var entries []complex128
	for j := range 5 {
		for _, z := range slices.Concat(w.State(j).Matrix()...) {
			entries = append(entries, complex128(complex64(z)))
		}
	}
	if _, err := FromMatrices(t.Context(), 5, 6, entries, 0); err == nil {
		t.Error("single precision passed for double")
	}
	// At this order, the noise eigenvalues would change the first digit if they were kept.
	single := must(FromMatrices(t.Context(), 5, 6, entries, 0x1p-23))
	encloses(t, "single precision", must(Capacity(t.Context(), single, 0.1)), must(Capacity(t.Context(), w, 0.1)).Value, 1e-6)
}

func TestStructureIsRecognised(t *testing.T) {
	g := newDice(12)
	ket, flat := must(Ket(3, 4i)), must(Bloch(0, 0, 0.2))
	for _, c := range []struct {
		want   Kind
		states []State
	}{
		{KindClassical, []State{flat, must(Basis(2, 1)), must(Ket(0, -2i))}},
		{KindPure, []State{ket, must(Basis(2, 1)), g.state(2, 1), must(Bloch(0.6, 0, 0.8))}},
		{KindMixed, []State{ket, flat, g.state(2, 2)}},
	} {
		var entries []complex128
		for _, s := range c.states {
			entries = append(entries, slices.Concat(s.Matrix()...)...)
		}
		for _, w := range []*Channel{must(CQ(c.states...)), must(FromMatrices(t.Context(), len(c.states), 2, entries, 0))} {
			if w.Kind() != c.want || (w.Row(0) != nil) != (c.want == KindClassical) {
				t.Errorf("a %v channel is taken for %v", c.want, w.Kind())
			}
			for j := range c.states {
				if got := slices.Concat(w.State(j).Matrix()...); !cmplxs.EqualApprox(got, entries[4*j:4*j+4], 1e-15) {
					t.Errorf("%v letter %d came back as %v", c.want, j, got)
				}
			}
		}
	}
}

func TestStatesReadBack(t *testing.T) {
	if got := slices.Concat(must(Bloch(0.2, 0.4, 0.6)).Matrix()...); !cmplxs.EqualApprox(got, []complex128{0.8, 0.1 - 0.2i, 0.1 + 0.2i, 0.2}, 1e-15) {
		t.Errorf("the Bloch state is %v", got)
	}
	if got := must(Bloch(0.6, 0, 0)).Eigenvalues(); !floats.EqualApprox(got, []float64{0.8, 0.2}, 1e-15) {
		t.Errorf("the eigenvalues are %v", got)
	}
	for _, size := range []complex128{1e-310, 1, 1e307} {
		if got, pure := must(Ket(3*size, 4i*size)).Amplitudes(); !pure || !cmplxs.EqualApprox(got, []complex128{0.6, 0.8i}, 1e-13) {
			t.Errorf("the amplitudes at size %g are %v", size, got)
		}
	}
	if _, pure := must(Bloch(0.6, 0, 0)).Amplitudes(); pure {
		t.Error("a mixed state has amplitudes")
	}
}

func TestChannelsDoNotShareWithTheCaller(t *testing.T) {
	rows, labels := [][]float64{{0.25, 0.75}}, []string{"a"}
	plain := must(Classical(rows))
	w := must(plain.WithLabels(labels))
	rows[0][0], labels[0], w.Row(0)[0], w.Labels()[0] = 1, "b", 1, "b"
	if r := must(Capacity(t.Context(), w, 1)); w.Row(0)[0] != 0.25 || r.Labels[0] != "a" || plain.Labels() != nil {
		t.Errorf("the channel is now %v, named %v", w.Row(0), r.Labels)
	}
}

func TestBadInputIsNamed(t *testing.T) {
	ctx, w, nan := t.Context(), newDice(13).mixed(2, 2), math.NaN()
	capacity := func(alpha float64, options ...Option) error { return errorOf(Capacity(ctx, w, alpha, options...)) }
	augustin := func(p []float64, options ...Option) error {
		return errorOf(AugustinInformation(ctx, w, 0.4, p, options...))
	}
	cost, even := []float64{1, 2}, []float64{0.5, 0.5}
	for _, c := range []struct {
		err  error
		text string
	}{
		{errorOf(Ket()), "amplitude"},
		{errorOf(Ket(0, 0)), "amplitude"},
		{errorOf(Bloch(1, 1, 0)), "length 1.414"},
		{errorOf(Bloch(nan, 0, 0)), "Bloch"},
		{errorOf(Basis(2, 2)), "0 to 1"},
		{errorOf(Basis(math.MaxInt, 0)), "memory"},
		{errorOf(Density([][]complex128{{1, 0}})), "square"},
		{errorOf(CQ()), "at least one letter"},
		{errorOf(CQ(State{})), "empty"},
		{errorOf(CQ(w.State(0), must(Basis(3, 0)))), "letter 1 has dimension 3"},
		{errorOf(CQ(must(Ket(newDice(0).vector(1<<20)...)), must(FromRows(1, 1<<20, simplex.Uniform(1<<20), 0)).State(0))), "memory"},
		{errorOf(Classical([][]float64{{1}, {0.5, 0.5}})), "letter 1 has 2"},
		{errorOf(FromMatrices(ctx, 1<<30, 1<<30, nil, 0)), "entries"},
		{errorOf(w.WithLabels([]string{"a"})), "1 labels for 2"},
		{errorOf(Divergence(w.State(0), must(Basis(3, 0)), 1)), "2 and 3"},
		{errorOf(Divergence(w.State(0), w.State(1), 0)), "alpha"},
		{errorOf(RenyiInformation(ctx, w, 1, cost)), "sums to 3"},
		{errorOf(Capacity(ctx, nil, 1)), "at least one letter"},
		{capacity(nan), "alpha"},
		{capacity(-1), "alpha"},
		{capacity(math.Inf(1)), "alpha"},
		{capacity(0.4, FGM(1e-9)), "auto"},
		{capacity(1, BalancedFGM()), "auto"},
		{capacity(0.5, BlahutArimoto()), "auto"},
		{capacity(1.1, BlahutArimoto()), "auto"},
		{capacity(0.6, FGM(0)), "epsilon"},
		{capacity(0.6, FGM(1e-9), Budget(cost, 2)), "blahut-arimoto"},
		{capacity(0.6, Tolerance(nan)), "tolerance"},
		{capacity(0.6, Iterations(-1)), "iterations"},
		{capacity(0.6, Iterations(math.MaxInt)), "memory"},
		{capacity(0.6, Composition(even)), "Augustin"},
		{capacity(0.6, StartFrom([]float64{1})), "starting input has 1"},
		{capacity(0.6, Budget([]float64{1}, 1)), "1 costs"},
		{capacity(0.6, Budget([]float64{1, nan}, 1)), "letter 1"},
		{capacity(0.6, Budget(cost, nan)), "limit"},
		{capacity(0.6, Budget(cost, 0.999)), "infeasible"},
		{capacity(0.6, Budget(cost, math.Inf(-1))), "infeasible"},
		{capacity(0.6, Budget(cost, 1.4), Budget([]float64{2, 1}, 1.6-1e-12)), "infeasible together"},
		{augustin([]float64{1.5, -0.5}), "letter 1"},
		{augustin(even, BlahutArimoto()), "auto"},
		{augustin(even, BalancedFGM()), "auto"},
		{augustin(even, Budget(cost, 2)), "budget"},
	} {
		if c.err == nil || !strings.Contains(c.err.Error(), c.text) {
			t.Errorf("got %v, want an error with %q", c.err, c.text)
		}
	}
}
