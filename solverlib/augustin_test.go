package solverlib

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

func TestAugustinMeanIsTheFixedPoint(t *testing.T) {
	eachPlainCase(t, plainOrders, func(g dice, name string, w *Channel, alpha float64) {
		p := g.positiveInput(w.Letters())
		r := must(AugustinInformation(t.Context(), w, alpha, p))
		sound(t, name, r, 1e-9)
		mean := plainMatrix(r.Center)
		divergences := plainDivergences(w, mean, alpha)
		if upper := floats.Dot(p, divergences); math.Abs(upper-r.Value) > 1e-11 {
			t.Errorf("%s: the value is %.14g, but the mean gives %.14g", name, r.Value, upper)
		}
		if alpha <= 1 {
			encloses(t, name, r, plainAugustinFloor(w, alpha, p, mean), 1e-11)
		}
		weights := tabulate(len(p), func(j int) float64 { return p[j] * math.Exp((1-alpha)*divergences[j]) })
		if !mat.EqualApprox(plainPower(plainSum(w, alpha, weights), 1/alpha), mean, 1e-8) {
			t.Errorf("%s: the mean is no fixed point", name)
		}
	})
}

func TestAugustinOfOrthogonalStatesIsTheEntropy(t *testing.T) {
	p := []float64{0.7, 0, 0.3 - 1e-7, 1e-7, 1e-40}
	frame := newDice(9).frame(10, 10)
	for name, w := range map[string]*Channel{
		"classical": channelOf(5, func(j int) State { return must(Basis(5, j)) }),
		"pure":      channelOf(5, func(j int) State { return must(Ket(frame[j]...)) }),
		"mixed":     channelOf(5, func(j int) State { return must(Density(sumOfProjectors(frame[2*j:2*j+2], 1, 2))) }),
	} {
		for _, alpha := range hardOrders {
			r := must(AugustinInformation(t.Context(), w, alpha, p))
			sound(t, name, r, 1e-9)
			encloses(t, name, r, stat.Entropy(p), 1e-15)
		}
	}
}

// The plain iteration oscillates for ever on this channel below order 1/2.
func TestAugustinOfASharpChannel(t *testing.T) {
	w := must(Classical([][]float64{{0.93, 0.06, 0.01}, {0.008, 0.99, 0.002}, {0.0002, 0.0008, 0.999}}))
	for alpha, want := range map[float64]float64{0.2: 0.4475149812407987, 0.4: 0.7195746531735192} {
		r := must(AugustinInformation(t.Context(), w, alpha, []float64{0.25, 0.35, 0.4}))
		sound(t, "sharp", r, 1e-9)
		encloses(t, "sharp", r, want, 1e-13)
	}
}

func TestAugustinOnHardChannels(t *testing.T) {
	eachHardChannel(t, 57, func(t *testing.T, g dice, name string, w *Channel, alpha float64) {
		p := g.input(w.Letters())
		r := must(AugustinInformation(t.Context(), w, alpha, p))
		sound(t, name, r, 1e-9)
		// By Jensen's inequality I_A lies above I_R below order 1, and below it above.
		renyi := must(RenyiInformation(t.Context(), w, alpha, p))
		if alpha <= 1 && renyi > r.Upper+1e-12 || alpha >= 1 && renyi < r.Lower-1e-12 {
			t.Errorf("%s at order %g: I_R is %.14g and I_A %.14g", name, alpha, renyi, r.Value)
		}
		if alpha > 0.55 && alpha < 5 {
			plain := must(AugustinInformation(t.Context(), w, alpha, p, BlahutArimoto()))
			sound(t, name+" by the fixed point", plain, 1e-9)
			overlapping(t, name, r, plain)
		}
	})
}
