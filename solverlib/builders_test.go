package solverlib_test

import (
	"context"
	"errors"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	sl "petz/solverlib"
)

var background = context.Background()

func built[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func refusal[T any](_ T, err error) error { return err }

func renyiEntropy(order float64, p ...float64) float64 {
	sum := 0.0
	for _, x := range p {
		sum += math.Pow(x, order)
	}
	return math.Log(sum) / (1 - order)
}

func assertHolds(t *testing.T, name string, r sl.Result, want float64) {
	t.Helper()
	if !r.Converged || r.Lower > r.Value || r.Value > r.Upper || want < r.Lower-1e-13 || want > r.Upper+1e-13 {
		t.Errorf("%s: %v in [%v, %v] (%s), want %v", name, r.Value, r.Lower, r.Upper, r.Warning, want)
	}
}

func assertSameState(t *testing.T, name string, got, want sl.State) {
	t.Helper()
	a, b := slices.Concat(got.Matrix()...), slices.Concat(want.Matrix()...)
	if !slices.EqualFunc(a, b, func(x, y complex128) bool { return cmplx.Abs(x-y) < 1e-13 }) {
		t.Errorf("%s: got %v, want %v", name, a, b)
	}
}

// anyChannel draws a small channel: mixed, pure, classical, or a mixture of two kets.
func anyChannel(seed int) *sl.Channel {
	random := rand.New(rand.NewPCG(uint64(seed), 7))
	n, d := 2+random.IntN(3), 2+random.IntN(2)
	ket := func() sl.State {
		amplitudes := make([]complex128, d)
		for i := range amplitudes {
			amplitudes[i] = complex(random.NormFloat64(), random.NormFloat64())
		}
		return built(sl.Ket(amplitudes...))
	}
	states := make([]sl.State, n)
	for j := range states {
		if states[j] = ket(); seed%4 == 3 {
			states[j] = built(sl.Mix([]float64{0.8, 0.2}, states[j], ket()))
		}
	}
	switch w := built(sl.CQ(states...)); seed % 4 {
	case 0:
		return built(sl.RandomChannel(background, n, d, seed))
	case 1:
		return built(w.Measure(background))
	default:
		return w
	}
}

func TestNamedChannelsHaveTheirClosedForms(t *testing.T) {
	for _, alpha := range []float64{0.1, 0.6, 0.9, 2} {
		psk := func(m int, photons float64) float64 {
			lambda := make([]float64, m)
			for k, weight := 0, math.Exp(-photons); k < 200; k++ {
				lambda[k%m] += weight
				weight *= photons / float64(k+1)
			}
			return renyiEntropy(1/alpha, lambda...)
		}
		for name, c := range map[string]struct {
			w    *sl.Channel
			want float64
		}{
			"BSC":   {built(sl.BSC(0.1)), math.Ln2 - renyiEntropy(alpha, 0.1, 0.9)},
			"BEC":   {built(sl.BEC(0.3)), alpha / (alpha - 1) * math.Log(0.3+0.7*math.Pow(2, 1-1/alpha))},
			"Z":     {built(sl.ZChannel(0.4)), math.Log1p(math.Pow(math.Abs(1-math.Pow(0.4, alpha))/math.Pow(0.6, alpha), 1/(1-alpha)))},
			"trine": {built(sl.Trine()), math.Ln2},
			"4-PSK": {built(sl.PSK(4, 1)), psk(4, 1)},
			"8-PSK": {built(sl.PSK(8, 2.5)), psk(8, 2.5)},
			"4-QAM": {built(sl.QAM(4, 1)), psk(4, 1)},
			"dark":  {built(sl.PSK(4, 0)), 0},
			"lossy": {built(built(sl.PSK(4, 2)).Then(background, built(sl.AmplitudeDamping(0.5)))), psk(4, 1)},
		} {
			if name != "Z" || alpha < 1 {
				assertHolds(t, name, built(sl.Capacity(background, c.w, alpha)), c.want)
			}
		}
	}
}

func TestQAMHasTheMeanPhotonNumber(t *testing.T) {
	mean := 0.0
	for _, z := range built(sl.QAMAmplitudes(64, 3)) {
		mean += real(z*cmplx.Conj(z)) / 64
	}
	if math.Abs(mean-3) > 1e-14 {
		t.Errorf("mean photon number %v", mean)
	}
}

func TestCoherentStatesOverlapAsTheyShould(t *testing.T) {
	for _, z := range []complex128{0, 1 - 2i, 40 + 30i} {
		shift := 0.3 + 0.4i
		divergence := built(sl.Divergence(built(sl.Coherent(z, 3200)), built(sl.Coherent(z+shift, 3200)), 0.5))
		if math.Abs(divergence-0.5) > 1e-11 { // |⟨z|z+δ⟩|² = exp −|δ|²
			t.Errorf("z = %v: D = %v, want 2·|δ|² = 0.5", z, divergence)
		}
	}
}

func TestCoherentNamesTheLeastCutoffThatWouldDo(t *testing.T) {
	advice := regexp.MustCompile(`cutoff of (\d+) or more`).FindStringSubmatch(refusal(sl.Coherent(3, 10)).Error())
	cutoff := built(strconv.Atoi(advice[1]))
	if refusal(sl.Coherent(3, cutoff)) != nil || refusal(sl.Coherent(3, cutoff-1)) == nil {
		t.Errorf("%d is not the least cutoff", cutoff)
	}
}

func TestRandomChannelIsFixedByItsSeed(t *testing.T) {
	w, longer := built(sl.RandomChannel(background, 200, 4, 5)), built(sl.RandomChannel(background, 201, 4, 5))
	assertSameState(t, "same seed", w.State(199), longer.State(199))
	if slices.Equal(w.State(0).Eigenvalues(), built(sl.RandomChannel(background, 1, 4, 6)).State(0).Eigenvalues()) {
		t.Error("two seeds give one state")
	}
	purity := 0.0
	for j := range 200 {
		purity += math.Exp(-renyiEntropy(2, w.State(j).Eigenvalues()...)) / 200
	}
	if want := 8.0 / 17; math.Abs(purity-want) > 0.02 { // 2d/(d²+1), and 4 standard errors
		t.Errorf("mean purity %v, want %v", purity, want)
	}
}

func TestNoiseIsItsKrausForm(t *testing.T) {
	const p = 0.3
	root := func(x float64) complex128 { return complex(math.Sqrt(x), 0) }
	a, b, keep, lose := root(1-3*p/4), root(p/4), root(1-p), root(p)
	for name, c := range map[string][2]sl.Noise{
		"depolarizing": {built(sl.Depolarizing(p)), built(sl.Kraus(
			[][]complex128{{a, 0}, {0, a}}, [][]complex128{{0, b}, {b, 0}},
			[][]complex128{{0, -1i * b}, {1i * b, 0}}, [][]complex128{{b, 0}, {0, -b}}))},
		"dephasing": {built(sl.Dephasing(p)), built(sl.Kraus(
			[][]complex128{{keep, 0}, {0, keep}}, [][]complex128{{lose, 0}, {0, 0}}, [][]complex128{{0, 0}, {0, lose}}))},
		"damping": {built(sl.AmplitudeDamping(p)), built(sl.Kraus(
			[][]complex128{{1, 0}, {0, keep}}, [][]complex128{{0, lose}, {0, 0}}))},
		"erasure": {built(sl.Erasure(p)), built(sl.Kraus(
			[][]complex128{{keep, 0}, {0, keep}, {0, 0}}, [][]complex128{{0, 0}, {0, 0}, {lose, 0}},
			[][]complex128{{0, 0}, {0, 0}, {0, lose}}))},
	} {
		for _, w := range []*sl.Channel{built(sl.CQ(built(sl.Bloch(0.3, -0.4, 0.5)))), built(sl.CQ(built(sl.Ket(1, 2i)))), built(sl.BSC(0.2))} {
			assertSameState(t, name, built(w.Then(background, c[0])).State(0), built(w.Then(background, c[1])).State(0))
		}
	}
	phase := built(sl.Kraus([][]complex128{{1, 0}, {0, 1i}}))
	assertSameState(t, "phase gate", built(built(sl.CQ(built(sl.Ket(1, 1)))).Then(background, phase)).State(0), built(sl.Ket(1, 1i)))
}

func TestProductsAndMixtures(t *testing.T) {
	assertSameState(t, "kets", built(sl.Kron(built(sl.Ket(1, 2i)), built(sl.Basis(3, 1)))), built(sl.Ket(0, 1, 0, 0, 2i, 0)))
	plus, minus, y := built(sl.Ket(1, 1)), built(sl.Ket(1, -1)), built(sl.Ket(1, 1i))
	assertSameState(t, "mixture", built(sl.Mix([]float64{0.75, 0.25}, plus, y)), built(sl.Bloch(0.75, 0.25, 0)))
	assertSameState(t, "mixed product", built(sl.Kron(built(sl.Bloch(0.5, 0, 0)), y)),
		built(sl.Mix([]float64{0.75, 0.25}, built(sl.Kron(plus, y)), built(sl.Kron(minus, y)))))

	sharp := built(sl.CQ(built(sl.Mix([]float64{1 - 1e-9, 1e-9}, plus, minus))))
	if least := built(sl.Tensor(background, sharp, sharp)).State(0).Eigenvalues()[3]; math.Abs(least/1e-18-1) > 1e-6 {
		t.Errorf("the least eigenvalue of the product is %v, want 1e-18", least)
	}
	labelled := built(built(sl.BSC(0.1)).WithLabels([]string{"a", "b"}))
	product := built(built(built(sl.Tensor(background, labelled, built(sl.BEC(0.5)))).Then(background, built(sl.Erasure(0)))).Measure(background))
	if got := product.Labels(); !slices.Equal(got, []string{"a 0", "a 1", "b 0", "b 1"}) || product.Row(1)[4] != 0.05 {
		t.Errorf("labels %q, row %v", got, product.Row(1))
	}
}

// At α = 0.05 a stray probability of 1e-17 would count as 0.14.
func TestRoundOffDoesNotBecomeProbability(t *testing.T) {
	for k := range 20 {
		c, s := complex(math.Cos(float64(k)*math.Pi/14), 0), cmplx.Rect(math.Sin(float64(k)*math.Pi/14), 0.7)
		up, down := built(sl.Ket(c, s)), built(sl.Ket(-cmplx.Conj(s), c))
		w := built(sl.CQ(up, down))
		back := built(sl.Kraus([][]complex128{{c, cmplx.Conj(s)}, {-s, c}}))
		for name, sharp := range map[string]*sl.Channel{
			"measured": built(w.Measure(background, up.Matrix(), down.Matrix())),
			"rotated":  built(built(w.Then(background, back)).Measure(background)),
			"dephased": built(built(w.Then(background, back)).Then(background, built(sl.Dephasing(1)))),
		} {
			assertHolds(t, name, built(sl.Capacity(background, sharp, 0.05)), math.Ln2)
		}
	}
}

func TestCapacityAddsOverTensorAndNeverGrowsUnderNoise(t *testing.T) {
	for seed := range 24 {
		w, v, alpha := anyChannel(seed), anyChannel(seed+100+seed/4), []float64{0.2, 0.6, 1, 1.5, 2}[seed%5]
		capacity := func(w *sl.Channel) sl.Result { return built(sl.Capacity(background, w, alpha)) }
		a, b, both := capacity(w), capacity(v), capacity(built(sl.Tensor(background, w, v)))
		if !both.Converged || both.Lower > a.Upper+b.Upper || both.Upper < a.Lower+b.Lower {
			t.Errorf("seed %d: %v + %v, but the product has [%v, %v]", seed, a.Value, b.Value, both.Lower, both.Upper)
		}
		effect := built(sl.RandomChannel(background, 1, w.Dim(), seed)).State(0).Matrix()
		rest := make([][]complex128, w.Dim())
		for i, row := range effect {
			for _, z := range row {
				rest[i] = append(rest[i], -z)
			}
			rest[i][i]++
		}
		worse := []*sl.Channel{built(w.Measure(background)), built(w.Measure(background, effect, rest))}
		for _, noise := range []func(float64) (sl.Noise, error){sl.Depolarizing, sl.Dephasing, sl.AmplitudeDamping, sl.Erasure} {
			worse = append(worse, built(w.Then(background, built(noise(0.05+float64(seed)/30)))))
		}
		for i, noisy := range worse {
			if r := capacity(noisy); r.Lower > a.Upper {
				t.Errorf("seed %d, noise %d: %v grew to %v", seed, i, a.Value, r.Value)
			}
		}
	}
}

func TestBuildersNameWhatIsWrong(t *testing.T) {
	qubit, zero := built(sl.Trine()), built(sl.Basis(2, 0))
	wide := built(sl.PSK(3000, 1))
	for want, err := range map[string]error{
		"crossover probability":      refusal(sl.BSC(math.NaN())),
		"depolarizing probability":   refusal(sl.Depolarizing(1.1)),
		"number of photons":          refusal(sl.PSK(4, -1)),
		"number of signals":          refusal(sl.PSK(0, 1)),
		"must be a square":           refusal(sl.QAM(8, 1)),
		"amplitude z":                refusal(sl.Coherent(cmplx.Inf(), 4)),
		"the cutoff -1":              refusal(sl.Coherent(0, -1)),
		"dimension must be":          refusal(sl.RandomChannel(background, 2, 0, 1)),
		"1000000 letters and":        refusal(sl.RandomChannel(background, 1e6, 1e3, 1)),
		"tensor product of 9e+06":    refusal(sl.Tensor(background, wide, built(sl.PSK(3000, 1000)))),
		"tensor product of dimensio": refusal(sl.Kron(slices.Repeat([]sl.State{zero}, 80)...)),
		"must sum to 1":              refusal(sl.Mix([]float64{1, 1}, zero, zero)),
		"one weight for each":        refusal(sl.Mix([]float64{1}, zero, zero)),
		"has dimension 3":            refusal(sl.Mix([]float64{0.5, 0.5}, zero, built(sl.Basis(3, 0)))),
		"empty State":                refusal(sl.Kron(zero, sl.State{})),
		"Noise is empty":             refusal(qubit.Then(background, sl.Noise{})),
		"preserve the trace":         refusal(sl.Kraus([][]complex128{{1, 0}, {0, 0.9}})),
		"operator 1 must have":       refusal(sl.Kraus([][]complex128{{1}}, [][]complex128{{0, 0}})),
		"act on dimension 1":         refusal(qubit.Then(background, built(sl.Kraus([][]complex128{{1}})))),
		"sum to the identity":        refusal(qubit.Measure(background, zero.Matrix())),
		"not Hermitian":              refusal(qubit.Measure(background, [][]complex128{{1, 1}, {0, 1}})),
		"not positive semidefinite":  refusal(qubit.Measure(background, [][]complex128{{2, 0}, {0, 1}}, [][]complex128{{-1, 0}, {0, 0}})),
		"not finite":                 refusal(qubit.Measure(background, [][]complex128{{cmplx.NaN(), 0}, {0, 1}})),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestMeasureStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(background)
	cancel()
	for _, povm := range [][][][]complex128{nil, {{{1, 0}, {0, 1}}}} {
		if _, err := built(sl.Trine()).Measure(ctx, povm...); !errors.Is(err, context.Canceled) {
			t.Errorf("%d elements: %v", len(povm), err)
		}
	}
}
