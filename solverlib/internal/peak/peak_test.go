package peak

import (
	"math"
	"testing"
)

func TestTheBracketClosesOnTheMaximum(t *testing.T) {
	const tolerance, width, lipschitz = 1e-9, 2e-11, 10
	known := func(left, right Sample) float64 { return (left.Upper + right.Upper + lipschitz*(right.X-left.X)) / 2 }
	for name, c := range map[string]struct {
		f       func(float64) float64
		maximum float64
		budget  int
	}{
		"smooth":          {func(x float64) float64 { return math.Log(1+x) - 0.7*x }, -math.Log(0.7) - 0.3, 10},
		"at the end":      {math.Log1p, math.Ln2, 4},
		"near the start":  {func(x float64) float64 { return x * (2e-3 - x) }, 1e-6, 8},
		"flat":            {func(float64) float64 { return 1 }, 1, 0},
		"corner":          {func(x float64) float64 { return -math.Abs(x - 0.31) }, 0, 60},
		"the hidden peak": {func(x float64) float64 { return max(-4*(x-0.25)*(x-0.25), 1e-6-4*(x-0.69)*(x-0.69)) }, 1e-6, 30},
	} {
		var samples Samples
		add := func(x float64) { samples.Add(Sample{x, c.f(x) - width, c.f(x) + width}) }
		for k := range 9 {
			add(float64(k) / 8)
		}
		for steps := 0; ; steps++ {
			x, found := samples.Next(tolerance, known)
			if !found {
				break
			}
			if steps == c.budget {
				t.Fatalf("%s: not done in %d steps", name, steps)
			}
			add(x)
		}
		if lower, upper := samples.Best().Lower, samples.Upper(known); !(lower <= c.maximum && c.maximum <= upper && upper-lower <= tolerance) {
			t.Errorf("%s: [%v, %v] around %v", name, lower, upper, c.maximum)
		}
	}
}
