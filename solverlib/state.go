package solverlib

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"petz/solverlib/internal/herm"
	"petz/solverlib/internal/memory"
)

// State is a density matrix. A diagonal or pure state takes d numbers, and any
// other is kept as its eigendecomposition. The zero State has dimension 0, and
// no function accepts it.
type State struct {
	d int
	// Exactly one of these is set.
	diagonal []float64
	ket      []complex128
	spectrum spectral
}

// spectral is the sum of Values()[k]·u_k·u_k* over orthonormal u_k, with positive values.
type spectral interface {
	Values() []float64
	Vector(dst []complex128, k int)
}

// Ket returns the pure state with the given amplitudes, which it normalises.
func Ket(amplitudes ...complex128) (State, error) {
	ket := slices.Clone(amplitudes)
	norm, err := normalise(-1, ket)
	if err != nil {
		return State{}, err
	}
	if norm == 0 {
		return State{}, errors.New("a ket needs an amplitude that is not zero")
	}
	return State{d: len(ket), ket: ket}, nil
}

// Density returns the state with the given matrix, which must be Hermitian and
// positive semidefinite with trace one. A defect up to 1e-10 is repaired, and a
// larger one is a [*DefectError].
func Density(matrix [][]complex128) (State, error) {
	d := len(matrix)
	if d == 0 {
		return State{}, errors.New("a density matrix needs at least one row")
	}
	for i, row := range matrix {
		if len(row) != d {
			return State{}, fmt.Errorf("a density matrix is square, but row %d of %d has %d entries", i, d, len(row))
		}
	}
	if err := memory.Check("the density matrix", 16*float64(d)*float64(d)); err != nil {
		return State{}, err
	}
	w, err := FromMatrices(context.Background(), 1, d, slices.Concat(matrix...), ulp)
	if err != nil {
		if defect, ok := errors.AsType[*DefectError](err); ok {
			defect.Letter = -1
		}
		return State{}, err
	}
	return w.State(0), nil
}

// Bloch returns the qubit state (I + xX + yY + zZ)/2. The vector's length is at most 1.
func Bloch(x, y, z float64) (State, error) {
	if length := math.Hypot(math.Hypot(x, y), z); !(length <= 1+repairable(2, ulp)) {
		return State{}, fmt.Errorf("the Bloch vector (%g, %g, %g) has length %.12g, and a state's is at most 1", x, y, z, length)
	}
	return Density([][]complex128{
		{complex((1+z)/2, 0), complex(x/2, -y/2)},
		{complex(x/2, y/2), complex((1-z)/2, 0)},
	})
}

// Basis returns the state |k⟩ of dimension d, for k from 0 to d−1.
func Basis(d, k int) (State, error) {
	if d < 1 {
		return State{}, fmt.Errorf("the dimension must be at least 1, not %d", d)
	}
	if k < 0 || k >= d {
		return State{}, fmt.Errorf("the basis states of dimension %d are numbered 0 to %d, not %d", d, d-1, k)
	}
	if err := memory.Check("the basis state", 8*float64(d)); err != nil {
		return State{}, err
	}
	diagonal := make([]float64, d)
	diagonal[k] = 1
	return State{d: d, diagonal: diagonal}, nil
}

// Dim returns the dimension d.
func (s State) Dim() int { return s.d }

// Matrix returns a new d×d density matrix. That of a mixed state is rebuilt from
// its eigenvectors, so it equals the one given to within round-off.
func (s State) Matrix() [][]complex128 {
	d := s.d
	entries := make([]complex128, d*d)
	switch {
	case s.diagonal != nil:
		for i, x := range s.diagonal {
			entries[i*d+i] = complex(x, 0)
		}
	case s.ket != nil:
		for i, x := range s.ket {
			for k, y := range s.ket[:i] {
				entries[i*d+k] = x * cmplx.Conj(y)
				entries[k*d+i] = cmplx.Conj(entries[i*d+k])
			}
			entries[i*d+i] = complex(squared(x), 0)
		}
	case s.spectrum != nil:
		packed := make([]float64, d*d)
		s.pack(packed)
		herm.Unpack(entries, packed, d)
	}
	matrix := make([][]complex128, d)
	for i := range matrix {
		matrix[i] = entries[i*d : (i+1)*d : (i+1)*d]
	}
	return matrix
}

// Eigenvalues returns all d eigenvalues, the largest first.
func (s State) Eigenvalues() []float64 {
	values := make([]float64, s.d)
	switch {
	case s.ket != nil:
		values[0] = 1
	case s.spectrum != nil:
		copy(values, s.spectrum.Values())
	default:
		copy(values, s.diagonal)
	}
	slices.Sort(values)
	slices.Reverse(values)
	return values
}

// Amplitudes returns the ket of a pure state, and false for any other state.
func (s State) Amplitudes() ([]complex128, bool) {
	if s.rank() != 1 {
		return nil, false
	}
	_, ket := s.eigenpairs()
	return ket, true
}

func (s State) rank() int {
	switch {
	case s.ket != nil:
		return 1
	case s.spectrum != nil:
		return len(s.spectrum.Values())
	}
	return countPositive(s.diagonal)
}

func countPositive(values []float64) (count int) {
	for _, x := range values {
		if x > 0 {
			count++
		}
	}
	return count
}

// eigenpairs returns the positive eigenvalues, which must not be changed, and a
// new array of their vectors, one after another.
func (s State) eigenpairs() (values []float64, vectors []complex128) {
	vectors = make([]complex128, s.rank()*s.d)
	switch {
	case s.ket != nil:
		values = []float64{1}
		copy(vectors, s.ket)
	case s.spectrum != nil:
		values = s.spectrum.Values()
		for k := range values {
			s.spectrum.Vector(vectors[k*s.d:(k+1)*s.d], k)
		}
	default:
		for i, x := range s.diagonal {
			if x > 0 {
				vectors[len(values)*s.d+i] = 1
				values = append(values, x)
			}
		}
	}
	return values, vectors
}

// probabilities returns the diagonal of a state that has no other entry. It must not be changed.
func (s State) probabilities() ([]float64, bool) {
	if s.ket == nil {
		return s.diagonal, s.diagonal != nil
	}
	used := func(z complex128) bool { return z != 0 }
	k := slices.IndexFunc(s.ket, used)
	if slices.ContainsFunc(s.ket[k+1:], used) {
		return nil, false
	}
	diagonal := make([]float64, s.d)
	diagonal[k] = 1
	return diagonal, true
}

// pack writes the matrix in herm's packed form.
func (s State) pack(dst []float64) {
	if stored, ok := s.spectrum.(herm.Spectrum); ok {
		stored.Apply(dst, stored.Values())
		return
	}
	if s.diagonal != nil {
		clear(dst)
		for i, x := range s.diagonal {
			dst[i*s.d+i] = x
		}
		return
	}
	values, vectors := s.eigenpairs()
	herm.Outer(dst, vectors, values, s.d)
}
