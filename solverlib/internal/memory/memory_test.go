package memory

import (
	"math"
	"strings"
	"testing"
)

func TestCheck(t *testing.T) {
	if err := Check("a vector", 100<<20); err != nil {
		t.Error(err)
	}
	for _, bytes := range []float64{1e15, math.Inf(1), math.NaN()} {
		if err := Check("a vector", bytes); err == nil || !strings.HasPrefix(err.Error(), "a vector needs") {
			t.Errorf("%g bytes: got %v", bytes, err)
		}
	}
}

func TestFormat(t *testing.T) {
	for bytes, want := range map[float64]string{100 << 20: "100.0 MiB", 3 << 29: "1.5 GiB", 16e12: "14.6 TiB", 1 << 52: "4 PiB"} {
		if got := format(bytes); got != want {
			t.Errorf("format(%g) = %q, want %q", bytes, got, want)
		}
	}
}
