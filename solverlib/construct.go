package solverlib

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"petz/solverlib/internal/herm"
	"petz/solverlib/internal/memory"
)

var errNoLetters = errors.New("a channel needs at least one letter")

// CQ returns the channel that maps letter j to states[j].
func CQ(states ...State) (*Channel, error) {
	if len(states) == 0 {
		return nil, errNoLetters
	}
	n, d := len(states), states[0].d
	classical, pure := true, true
	for j, s := range states {
		if s.d == 0 {
			return nil, fmt.Errorf("letter %d is an empty State", j)
		}
		if s.d != d {
			return nil, fmt.Errorf("letter %d has dimension %d, but letter 0 has dimension %d", j, s.d, d)
		}
		if classical {
			_, classical = s.probabilities()
		}
		pure = pure && s.rank() == 1
	}
	switch {
	case classical:
		return gatherDiagonals(n, d, func(j int) State { return states[j] })
	case pure:
		return gatherKets(n, d, func(j int, ket []complex128) error {
			amplitudes, _ := states[j].Amplitudes()
			copy(ket, amplitudes)
			return nil
		})
	}
	return gatherSpectra(states)
}

// Classical returns the channel whose input j gives output k with probability
// rows[j][k]. A defect up to 1e-10 is repaired, and a larger one is a [*DefectError].
func Classical(rows [][]float64) (*Channel, error) {
	if len(rows) == 0 {
		return nil, errNoLetters
	}
	d := len(rows[0])
	for j, row := range rows {
		if len(row) != d {
			return nil, fmt.Errorf("letter %d has %d probabilities, but letter 0 has %d", j, len(row), d)
		}
	}
	if err := checkShape(len(rows), d, ulp); err != nil {
		return nil, err
	}
	return gatherRows(len(rows), d, func(j int, row []float64) error {
		copy(row, rows[j])
		return repairRow(j, row, repairable(d, ulp), NegativeProbability, WrongSum)
	})
}

// FromRows returns the classical channel with the n×d row-major matrix of
// probabilities. Each counts as exact, however small. See [FromMatrices] for epsilon.
func FromRows(n, d int, entries []float64, epsilon float64) (*Channel, error) {
	if err := checkEntries(n, d, float64(d), len(entries), epsilon); err != nil {
		return nil, err
	}
	return gatherRows(n, d, func(j int, row []float64) error {
		copy(row, entries[j*d:])
		return repairRow(j, row, repairable(d, epsilon), NegativeProbability, WrongSum)
	})
}

// FromKets returns the channel of n kets of dimension d that lie one after
// another. Each must have norm one. See [FromMatrices] for epsilon.
func FromKets(n, d int, entries []complex128, epsilon float64) (*Channel, error) {
	if err := checkEntries(n, d, float64(d), len(entries), epsilon); err != nil {
		return nil, err
	}
	return gatherKets(n, d, func(j int, ket []complex128) error {
		copy(ket, entries[j*d:])
		norm, err := normalise(j, ket)
		if err == nil && (norm == 0 || math.Abs(norm-1) > repairable(d, epsilon)) {
			return &DefectError{j, WrongNorm, norm - 1}
		}
		return err
	})
}

// FromMatrices returns the channel of n row-major d×d density matrices that lie
// one after another, and diagonalises them on all cores.
//
// epsilon is the relative precision of the numbers' source, such as 2⁻²³ for
// float32; 0 stands for float64. A defect up to 4·√d·epsilon, or up to 1e-10, is
// repaired, and a larger one is a [*DefectError]. An eigenvalue below about
// d·epsilon times the largest is zero, unless the matrix is diagonal.
func FromMatrices(ctx context.Context, n, d int, entries []complex128, epsilon float64) (*Channel, error) {
	if err := checkEntries(n, d, float64(d)*float64(d), len(entries), epsilon); err != nil {
		return nil, err
	}
	slack := repairable(d, epsilon)
	matrix := func(j int) []complex128 { return entries[j*d*d : (j+1)*d*d] }
	exact := make([]bool, n)
	for j := range exact {
		exact[j] = realDiagonal(matrix(j), d, slack)
	}
	if !slices.Contains(exact, false) {
		return gatherRows(n, d, func(j int, row []float64) error {
			for i := range row {
				row[i] = real(matrix(j)[i*d+i])
			}
			return repairRow(j, row, slack, NegativeEigenvalue, WrongTrace)
		})
	}
	if err := checkSpectra(n, d); err != nil {
		return nil, err
	}
	load := func(j int, packed []float64) error {
		switch defect := herm.Pack(packed, matrix(j), d); {
		case !finite(defect):
			return notFinite(j)
		case defect > slack:
			return &DefectError{j, NotHermitian, defect}
		}
		if trace := herm.Trace(packed, d); !(math.Abs(trace-1) <= slack) || trace <= 0 {
			return &DefectError{j, WrongTrace, trace - 1}
		}
		return nil
	}
	zero := min(0.5, max(float64(d)*epsilon, roundOff(d)))
	keep := func(j int, values []float64) (int, error) {
		if values[0] < -slack {
			return 0, &DefectError{j, NegativeEigenvalue, -values[0]}
		}
		if exact[j] {
			return keepAbove(values, 0), nil
		}
		return keepAbove(values, zero*values[d-1]), nil
	}
	spectra, err := herm.Diagonalise(ctx, n, d, load, keep)
	if err != nil {
		return nil, err
	}
	if slices.ContainsFunc(spectra, func(s herm.Spectrum) bool { return len(s.Values()) > 1 }) {
		return newChannel(Channel{n: n, d: d, kind: KindMixed, spectra: spectra, exact: exact}), nil
	}
	return gatherKets(n, d, func(j int, ket []complex128) error {
		spectra[j].Vector(ket, 0)
		_, err := normalise(j, ket)
		return err
	})
}

// keepAbove scales the ascending values above the threshold to sum to one, and counts them.
func keepAbove(values []float64, threshold float64) int {
	for len(values) > 1 && values[0] <= threshold {
		values = values[1:]
	}
	sum := 0.0
	for _, x := range values {
		sum += x
	}
	for i := range values {
		values[i] /= sum
	}
	return len(values)
}

func checkShape(n, d int, epsilon float64) error {
	switch {
	case n < 1:
		return errNoLetters
	case d < 1:
		return fmt.Errorf("the dimension must be at least 1, not %d", d)
	case !(epsilon >= 0 && epsilon < 1):
		return fmt.Errorf("the precision epsilon must lie in [0, 1), not %g", epsilon)
	}
	return nil
}

func checkEntries(n, d int, each float64, entries int, epsilon float64) error {
	if err := checkShape(n, d, epsilon); err != nil {
		return err
	}
	if want := float64(n) * each; want != float64(entries) {
		return fmt.Errorf("%d letters of dimension %d need %.0f entries, not %d", n, d, want, entries)
	}
	return nil
}

func checkSize(n, d int, bytesEach float64) error {
	return memory.Check(fmt.Sprintf("a channel of %d letters and dimension %d", n, d), float64(n)*bytesEach)
}

// checkSpectra counts the eigensolver's workspaces as a few letters more.
func checkSpectra(n, d int) error {
	return checkSize(n, d, 16*float64(d)*float64(d)*(1+4/float64(n)))
}

func newChannel(w Channel) *Channel {
	w.support = &support{turn: make(chan struct{}, 1)}
	return &w
}

func gatherRows(n, d int, fill func(j int, row []float64) error) (*Channel, error) {
	if err := checkSize(n, d, 8*float64(d)); err != nil {
		return nil, err
	}
	rows := herm.Floats(n * d)
	for j := range n {
		if err := fill(j, rows[j*d:(j+1)*d]); err != nil {
			return nil, err
		}
	}
	return newChannel(Channel{n: n, d: d, kind: KindClassical, rows: rows}), nil
}

func gatherKets(n, d int, fill func(j int, ket []complex128) error) (*Channel, error) {
	if err := checkSize(n, d, 16*float64(d)); err != nil {
		return nil, err
	}
	w := newChannel(Channel{n: n, d: d, kind: KindPure, kets: make([]complex128, n*d)})
	classical := true
	for j := range n {
		if err := fill(j, w.kets[j*d:(j+1)*d]); err != nil {
			return nil, err
		}
		if classical {
			_, classical = w.State(j).probabilities()
		}
	}
	if !classical {
		return w, nil
	}
	return gatherDiagonals(n, d, w.State)
}

// gatherDiagonals returns the classical channel of n states that are all diagonal.
func gatherDiagonals(n, d int, state func(j int) State) (*Channel, error) {
	return gatherRows(n, d, func(j int, row []float64) error {
		diagonal, _ := state(j).probabilities()
		copy(row, diagonal)
		return nil
	})
}

// gatherSpectra shares the decompositions that the states have, and makes the others.
func gatherSpectra(states []State) (*Channel, error) {
	n, d := len(states), states[0].d
	w := Channel{n: n, d: d, kind: KindMixed, spectra: make([]herm.Spectrum, n), exact: make([]bool, n)}
	var missing []int
	for j, s := range states {
		if stored, ok := s.spectrum.(herm.Spectrum); ok {
			w.spectra[j] = stored
			continue
		}
		_, w.exact[j] = s.probabilities()
		missing = append(missing, j)
	}
	if len(missing) == 0 {
		return newChannel(w), nil
	}
	if err := checkSpectra(len(missing), d); err != nil {
		return nil, err
	}
	made, err := herm.Diagonalise(context.Background(), len(missing), d,
		func(i int, packed []float64) error {
			states[missing[i]].pack(packed)
			return nil
		},
		func(i int, values []float64) (int, error) {
			if w.exact[missing[i]] {
				return keepAbove(values, 0), nil
			}
			return keepAbove(values[d-states[missing[i]].rank():], roundOff(d)*values[d-1]), nil
		})
	if err != nil {
		return nil, err
	}
	for i, j := range missing {
		w.spectra[j] = made[i]
	}
	return newChannel(w), nil
}
