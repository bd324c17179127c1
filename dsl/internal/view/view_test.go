package view

import (
	"flag"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func init() { _ = flag.Set("rapid.seed", "1") }

func TestAWrittenBracketContainsTheTrueOne(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		lower := rapid.Float64Range(-1, 30).Draw(t, "lower")
		upper := lower + math.Pow(10, rapid.Float64Range(-18, 1).Draw(t, "width"))
		written := Bracket(lower, upper)
		from, to, _ := strings.Cut(strings.Trim(written, "[]"), ", ")
		low, _ := new(big.Rat).SetString(from)
		high, _ := new(big.Rat).SetString(to)
		width, _ := new(big.Rat).Sub(high, low).Float64()
		if low.Cmp(new(big.Rat).SetFloat64(lower)) > 0 || high.Cmp(new(big.Rat).SetFloat64(upper)) < 0 || width > 1.2*(upper-lower)+3e-16 {
			t.Fatalf("[%v, %v] is written %s", lower, upper, written)
		}
	})
	if got := Bracket(0.25, math.Inf(1)); got != "[0.250000, ∞]" {
		t.Errorf("an open bracket is written %s", got)
	}
}

func TestRoundedNumbersKeepTheirZeros(t *testing.T) {
	for x, want := range map[float64]string{
		0.5: "0.5", 0.30000000000000004: "0.3", 0.50001: "0.500", 120.04: "120", 2.0001e-9: "2.00e-09", math.Inf(-1): "-∞",
	} {
		if got := padded(x, 3).Plain; got != want {
			t.Errorf("%v is written %s, want %s", x, got, want)
		}
	}
}

func TestExcerpt(t *testing.T) {
	if got := excerpt(5, 5); !slices.Equal(got, []int{0, 1, 2, 3, 4}) {
		t.Errorf("all of five: %v", got)
	}
	if got := excerpt(100, 5); !slices.Equal(got, []int{0, 1, elided, 98, 99}) {
		t.Errorf("five of a hundred: %v", got)
	}
}

func TestManyLettersShowTheLikeliestAndTheirRest(t *testing.T) {
	p := make([]float64, 100)
	p[7], p[42], p[99] = 0.25, 0.74999, 0.00001
	var got []string
	for _, row := range strings.Split(distribution(p, nil).Plain, "\n")[1:] {
		got = append(got, strings.Join(strings.Fields(row)[:2], " "))
	}
	if want := []string{"7 0.2500", "42 0.7500", "98 others"}; !slices.Equal(got, want) {
		t.Errorf("the rows begin %q, want %q", got, want)
	}
}
