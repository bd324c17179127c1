package solverlib

import (
	"math"
	"testing"
)

func TestProvenDigits(t *testing.T) {
	inf := math.Inf(1)
	for _, c := range []struct {
		value, lower, upper float64
		want                string
	}{
		{0.381982194842, 0.3819821948, 0.3819821955, "0.381982195"},
		{0.38198, 0.38198, 0.3861, "0.38"},
		{0.49999999, 0.49999998, 0.50000001, "0.5000000"},
		{-1e-17, -1e-13, 2e-13, "0.000000000000"},
		{math.Ln2, math.Ln2, math.Ln2, "0.693147180559945"},
		{1234.5, 1234.5, 1234.5, "1234.50000000000"},
		{inf, inf, inf, "∞"},
		{0.5, 0.41239, inf, "[0.412, ∞]"},
		{1, 1, 7.00001, "[1, 7.001]"},
	} {
		if got := ProvenDigits(c.value, c.lower, c.upper); got != c.want {
			t.Errorf("%v in [%v, %v]: got %s, want %s", c.value, c.lower, c.upper, got, c.want)
		}
	}
}
