package parameter

import (
	"slices"
	"strings"
	"testing"
)

func TestDeclared(t *testing.T) {
	got := Declared(`import "strings"
func twice(x int) int { local := 2; return local * x }
a, _ := 1, 2 // a comment; b := 3
var (
	α, file = 0.5, "c := 1;"
)
type T struct{ field int }
for i := 0; i < 2; i++ { inner := i }
if k := 1; k > 0 {}
earlier = 2
const n uint8 = 3`)
	want := []Declaration{{Name: "a"}, {Name: "α"}, {Name: "file"}, {Name: "earlier"}, {Name: "n", IsConstant: true, written: " uint8"}}
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestAssignment(t *testing.T) {
	for _, c := range []struct{ probed, value, want string }{
		{"float64", "1", "x = 1.0"},
		{"float64", "1/4", "x = 0.25"},
		{"float64", "nan", "not a finite number"},
		{"float64", "1; panic(0)", "not a finite number"},
		{"int", "010", "x = 10"},
		{"int", "1e6", "x = 1000000"},
		{"int64", "9007199254740993", "x = 9007199254740993"},
		{"uint8", "256", "out of its range"},
		{"uint", "-1", "out of its range"},
		{"bool", "True", "x = true"},
		{"complex128", "1 + 2j", "x = (1+2i)"},
		{"string", "a\"\n`", `x = "a\"\n` + "`\""},
		{"[]float64", "0.6, 1", "x = []float64{0.6, 1.0}"},
		{"[]float64", "", "x = []float64{}"},
		{"[]string", `["a,b", "c"]`, `x = []string{"a,b", "c"}`},
		{"[]string", `string, b`, `x = []string{"string", "b"}`},
		{"[][]int", "[[1, 2], [3]]", "x = [][]int{{1, 2}, {3}}"},
		{"main.Mode\n\"fast\"", "slow", `x = "slow"`},
		{"main.Level\n3", "4", "x = 4.0"},
		{"dsl.Channel\ndsl.Channel{}", "BSC(0.1)", "only numbers, strings"},
		{"[]dsl.State\n[]dsl.State{}", "", "only numbers, strings"},
	} {
		got, err := Declaration{Name: "x"}.Assignment(c.probed, c.value)
		if err == nil && got != c.want || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q for %q: got %q, %v, want %q", c.value, c.probed, got, err, c.want)
		}
	}
}
