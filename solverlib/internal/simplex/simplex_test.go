package simplex

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// The nearest distribution is v less a constant where it is positive, and v is below that constant elsewhere.
func TestProjectFindsTheNearestDistribution(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 400 {
		v := make([]float64, 1+trial%30)
		for j := range v {
			v[j] = random.NormFloat64() * math.Pow10(trial%4-2)
		}
		p := slices.Clone(v)
		Project(p, make([]float64, len(v)))
		shift := floats.Max(v) - floats.Max(p)
		for j, x := range v {
			if math.Abs(p[j]-max(x-shift, 0)) > 1e-13 || math.Abs(floats.Sum(p)-1) > 1e-13 {
				t.Fatalf("%v goes to %v", v, p)
			}
		}
	}
}

func TestRegionFindsWhatTheConstraintsForce(t *testing.T) {
	// The first two say p_0 = p_1, the next two that p_2 = p_3 = 0, and the last that p_0 ≤ 1/4.
	rows := [][]float64{{1, -1, 0, 0, 0}, {-2, 2, 0, 0, 0}, {0, 0, 2, -1, 0}, {0, 0, -1, 2, 0}, {3, -1, -1, -1, -1}}
	r, err := NewRegion(t.Context(), rows, 5)
	if err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(r.Allowed, []bool{true, true, false, false, true}) || !r.Equality[0] || !r.Equality[1] || r.Equality[4] {
		t.Errorf("allowed %v, equalities %v", r.Allowed, r.Equality)
	}
	if a := r.Anchor; math.Abs(a[0]-a[1]) > 1e-15 || !(a[0] > 0 && a[0] < 0.25) {
		t.Errorf("the anchor is %v", a)
	}
	for _, p := range [][]float64{{0.1, 0.11, 0, 0, 0.79}, {0.26, 0.26, 0, 0, 0.48}} {
		q := make([]float64, 5)
		kept, ok := r.Repair(q, p)
		below := floats.Min(floats.AddScaledTo(make([]float64, 5), q, -kept, p))
		if !ok || kept < 0.8 || below < -1e-16 || math.Abs(q[0]-q[1]) > 1e-14 || q[0] > 0.25 || math.Abs(floats.Sum(q)-1) > 1e-15 {
			t.Errorf("%v is repaired to %v, keeping %g", p, q, kept)
		}
	}
	if _, err := NewRegion(t.Context(), append(rows, []float64{-1, -1, 2, 2, 2}), 5); !errors.Is(err, ErrEmpty) {
		t.Errorf("got %v for an empty region", err)
	}
}
