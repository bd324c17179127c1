package solverlib

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/cmplxs"

	"petz/solverlib/internal/memory"
)

// kraus holds operators from dimension in to dimension out, each row-major.
type kraus struct {
	in, out   int
	operators [][]complex128
}

// Kraus returns the noise ρ ↦ Σ K·ρ·K* over the operators K. They have one shape,
// which need not be square, and Σ K*·K must be the identity to within 1e-10.
func Kraus(operators ...[][]complex128) (Noise, error) {
	if len(operators) == 0 || len(operators[0]) == 0 || len(operators[0][0]) == 0 {
		return Noise{}, errors.New("a noise needs at least one Kraus operator, with at least one entry")
	}
	k := kraus{in: len(operators[0][0]), out: len(operators[0])}
	if err := memory.Check("checking the Kraus operators", 16*float64(k.in)*float64(k.in)); err != nil {
		return Noise{}, err
	}
	for i, operator := range operators {
		entries, err := flatten(operator, k.out, k.in)
		if err != nil {
			return Noise{}, fmt.Errorf("the Kraus operator %d %w", i, err)
		}
		k.operators = append(k.operators, entries)
	}
	// Summing over the rows gives the transpose of Σ K*·K.
	sum := make([]float64, k.in*k.in)
	err := sumOuter(context.Background(), sum, k.in, len(operators)*k.out, func(row int, ket []complex128) float64 {
		copy(ket, k.operators[row/k.out][row%k.out*k.in:])
		return 1
	})
	if err != nil {
		return Noise{}, err
	}
	if defect := distanceFromIdentity(sum, k.in); !(defect <= repairable(k.in, ulp)) {
		return Noise{}, fmt.Errorf("the Kraus operators do not preserve the trace: Σ K*·K differs from the identity by %.3g", defect)
	}
	return Noise{k}, nil
}

// flatten copies a matrix of the given shape, without the entries that are only the
// round-off of a zero, such as cos(π/2). Its error is the predicate of a sentence.
func flatten(matrix [][]complex128, rows, columns int) ([]complex128, error) {
	if len(matrix) != rows || slices.ContainsFunc(matrix, func(row []complex128) bool { return len(row) != columns }) {
		return nil, fmt.Errorf("must have %d rows of %d entries", rows, columns)
	}
	entries := slices.Concat(matrix...)
	if slices.ContainsFunc(entries, func(z complex128) bool { return cmplx.IsNaN(z) || cmplx.IsInf(z) }) {
		return nil, errors.New("has an entry that is not finite")
	}
	noise := ulp * cmplx.Abs(cmplxs.MaxAbs(entries))
	for i, z := range entries {
		if cmplx.Abs(z) <= noise {
			entries[i] = 0
		}
	}
	return entries, nil
}

// distanceFromIdentity is the largest entry of the packed matrix less I.
func distanceFromIdentity(packed []float64, d int) (distance float64) {
	for i, x := range packed {
		if i%(d+1) == 0 {
			distance = max(distance, math.Abs(x-1))
		} else {
			distance = max(distance, math.Abs(x)/math.Sqrt2)
		}
	}
	return distance
}

func (k kraus) outputDim(d int) (int, error) {
	if d != k.in {
		return 0, fmt.Errorf("the Kraus operators act on dimension %d, but the channel has dimension %d", k.in, d)
	}
	return k.out, nil
}

func (k kraus) apply(ctx context.Context, dst []float64, s State) error {
	values, vectors := s.eigenpairs()
	err := sumOuter(ctx, dst, k.out, len(values)*len(k.operators), func(term int, image []complex128) float64 {
		operator, a := k.operators[term/len(values)], term%len(values)
		for i := range image {
			image[i] = 0
			for l, z := range vectors[a*k.in:][:k.in] {
				image[i] += operator[i*k.in+l] * z
			}
		}
		return values[a]
	})
	if s.diagonal == nil { // the sums above can cancel
		dropRoundOff(dst, k.out, roundOff(k.in))
	}
	return err
}
