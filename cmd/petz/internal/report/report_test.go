package report

import (
	"math"
	"slices"
	"strings"
	"testing"
)

func TestBracketIsRoundedOutwards(t *testing.T) {
	for want, ends := range map[string][2]float64{
		"[0.12345, 0.12376]": {0.123459, 0.123751},
		"[0.250, 0.750]":     {0.25, 0.75},
		"[0.999, ∞]":         {0.9999, math.Inf(1)},
	} {
		if got := bracket(ends[0], ends[1]); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestManyLettersAreElided(t *testing.T) {
	got := input(append(slices.Repeat([]float64{0.025}, 20), 0, 0.5), nil)
	for _, want := range []string{"21 of 22 letters", "\n  21  0.500000", "5 more with 0.125000"} {
		if !strings.Contains(got, want) {
			t.Errorf("want %q in\n%s", want, got)
		}
	}
}

func TestLabelsCannotDriveTheTerminal(t *testing.T) {
	if got := input([]float64{1}, []string{"\x1b[2Ja"}); strings.Contains(got, "\x1b") {
		t.Errorf("got %q", got)
	}
}
