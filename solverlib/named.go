package solverlib

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
)

// BSC returns the binary symmetric channel, which flips its input with probability e.
func BSC(e float64) (*Channel, error) {
	return binaryChannel("the crossover probability", e, []float64{1 - e, e}, []float64{e, 1 - e})
}

// BEC returns the binary erasure channel. With probability e it gives output 2, the erasure.
func BEC(e float64) (*Channel, error) {
	return binaryChannel("the erasure probability", e, []float64{1 - e, 0, e}, []float64{0, 1 - e, e})
}

// ZChannel returns the channel that keeps a 0, and turns a 1 into a 0 with probability e.
func ZChannel(e float64) (*Channel, error) {
	return binaryChannel("the crossover probability", e, []float64{1, 0}, []float64{e, 1 - e})
}

func binaryChannel(parameter string, e float64, rows ...[]float64) (*Channel, error) {
	if err := checkProbability(parameter, e); err != nil {
		return nil, err
	}
	return Classical(rows)
}

func checkProbability(name string, p float64) error {
	if !(p >= 0 && p <= 1) {
		return fmt.Errorf("%s must lie in [0, 1], not %g", name, p)
	}
	return nil
}

// Trine returns the channel of three qubit kets that lie 120° apart on the Bloch sphere.
func Trine() (*Channel, error) {
	sine := complex(math.Sqrt(3)/2, 0)
	return FromKets(3, 2, []complex128{1, 0, -0.5, sine, -0.5, -sine}, 0)
}

// RandomChannel returns n states of dimension d, drawn independently from the
// Hilbert-Schmidt measure: G·G*/Tr[G·G*] for a d×d complex Gaussian matrix G.
// The seed fixes the states, and a larger n only adds letters to them.
func RandomChannel(ctx context.Context, n, d, seed int) (*Channel, error) {
	if err := checkShape(n, d, 0); err != nil {
		return nil, err
	}
	return gatherMatrices(ctx, n, d, func(j int, packed []float64) error {
		random := rand.New(rand.NewPCG(uint64(seed), uint64(j)))
		column := func(_ int, ket []complex128) float64 {
			for i := range ket {
				ket[i] = complex(random.NormFloat64(), random.NormFloat64())
			}
			return 1
		}
		return sumOuter(ctx, packed, d, d, column)
	})
}
