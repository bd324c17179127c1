package channelfile

import (
	"math"
	"math/rand/v2"
	"testing"

	"petz/solverlib/channelfile/internal/array"
	"petz/solverlib/channelfile/internal/table"
)

func TestPrecisionIsThatOfTheLongestNumbers(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		values, want := make([]float64, 6), table.Digits{}
		for i := range values {
			digits := random.IntN(15)
			values[i] = math.Round(random.Float64()*math.Pow10(digits)) / math.Pow10(digits+random.IntN(8))
			want = want.Merge(table.DigitsOf(values[i], 64))
		}
		if got := precisionOf(&array.Array{Real: values, Epsilon: array.Double}, nil)().Digits; got != want {
			t.Fatalf("%v has the digits %v, not %v", values, want, got)
		}
	}
}
