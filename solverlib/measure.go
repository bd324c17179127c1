package solverlib

import (
	"context"
	"fmt"
	"slices"

	"petz/solverlib/internal/herm"
	"petz/solverlib/internal/memory"
)

// Measure returns the classical channel of measuring each letter's state: outcome k
// has probability Tr[povm[k]·W_j]. The elements are positive semidefinite and sum to
// the identity, to within 1e-10. With no elements it measures in the standard basis.
// A probability that is only round-off becomes zero. The letters keep their labels.
func (w *Channel) Measure(ctx context.Context, povm ...[][]complex128) (*Channel, error) {
	if w == nil || w.n == 0 {
		return nil, errNoLetters
	}
	measured, err := w.measure(ctx, povm)
	if err != nil {
		return nil, err
	}
	return measured.WithLabels(w.labels)
}

func (w *Channel) measure(ctx context.Context, povm [][][]complex128) (*Channel, error) {
	if len(povm) == 0 {
		return gatherRows(w.n, w.d, func(j int, row []float64) error {
			if err := ctx.Err(); err != nil {
				return err
			}
			w.State(j).populations(row)
			return repairRow(j, row, repairable(w.d, ulp), NegativeProbability, WrongSum)
		})
	}
	elements, err := packPOVM(ctx, povm, w.d)
	if err != nil {
		return nil, err
	}
	size := w.d * w.d
	packed := make([]float64, size)
	return gatherRows(w.n, len(povm), func(j int, row []float64) error {
		if err := ctx.Err(); err != nil {
			return err
		}
		s := w.State(j)
		s.pack(packed)
		herm.Overlaps(row, elements, packed)
		for k := range row {
			element, uncertainty := elements[k*size:][:size], roundOff(w.d)
			if packedDiagonal(element, w.d) { // then nothing cancels
				uncertainty = s.diagonalError()
			}
			if row[k] <= uncertainty*slices.Max(element) {
				row[k] = 0
			}
		}
		return repairRow(j, row, float64(w.d+len(povm))*repairable(w.d, ulp), NegativeProbability, WrongSum)
	})
}

// populations writes the diagonal of the state's matrix to dst, which holds zeros.
func (s State) populations(dst []float64) {
	if s.diagonal != nil {
		copy(dst, s.diagonal)
		return
	}
	values, vectors := s.eigenpairs()
	for i, z := range vectors {
		dst[i%s.d] += values[i/s.d] * squared(z)
	}
	for i, x := range dst {
		if x <= s.diagonalError() {
			dst[i] = 0
		}
	}
}

// packPOVM validates the elements, and returns them packed one after another.
func packPOVM(ctx context.Context, povm [][][]complex128, d int) ([]float64, error) {
	if err := memory.Check("the measurement", 8*float64(len(povm)+8)*float64(d)*float64(d)); err != nil {
		return nil, err
	}
	elements, sum, eigen := make([]float64, len(povm)*d*d), make([]float64, d*d), herm.NewEigen(d).WithContext(ctx)
	slack := repairable(d, ulp)
	for k, matrix := range povm {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		entries, err := flatten(matrix, d, d)
		if err != nil {
			return nil, fmt.Errorf("element %d of a measurement in dimension %d %w", k, d, err)
		}
		element := elements[k*d*d:][:d*d]
		if defect := herm.Pack(element, entries, d); defect > slack {
			return nil, fmt.Errorf("element %d of the measurement is not Hermitian: it differs from its conjugate transpose by %.3g", k, defect)
		}
		if err := eigen.FactorValues(element); err != nil {
			return nil, fmt.Errorf("element %d of the measurement: %w", k, err)
		}
		if least := eigen.Values[0]; least < -slack {
			return nil, fmt.Errorf("element %d of the measurement is not positive semidefinite: it has the eigenvalue %.3g", k, least)
		}
		herm.Axpy(sum, 1, element)
	}
	if defect := distanceFromIdentity(sum, d); !(defect <= slack) {
		return nil, fmt.Errorf("the elements of the measurement must sum to the identity, and differ from it by %.3g", defect)
	}
	return elements, nil
}
