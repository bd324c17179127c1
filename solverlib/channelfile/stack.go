package channelfile

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"petz/solverlib"
	"petz/solverlib/channelfile/internal/array"
	"petz/solverlib/internal/memory"
)

// arrayReadings lists the ways to take a binary array as a channel.
func arrayReadings(a *array.Array, asked layout) []reading {
	refuse := func(format string) []reading { return []reading{{misfit: fmt.Errorf(format, a.Describe())}} }
	tried, shape := layouts[:5], a.Shape
	if len(shape) > 2 && slices.Contains(shape, 1) { // a stack of kets, or one state
		tried = []layout{kets, ketsLast, states}
		if len(shape) == 3 && shape[0] == 1 && shape[1] == shape[2] && asked == "" && isStateLike(a.Squeezed()) {
			asked = states
		}
		for i := len(shape) - 1; i >= 0 && len(shape) > 2; i-- {
			if shape[i] == 1 {
				shape = slices.Delete(slices.Clone(shape), i, i+1)
			}
		}
	}
	switch {
	case a.Len() == 0:
		return refuse("the array is empty (%s)")
	case len(shape) < 2:
		return refuse("the array is %s, and a channel is a matrix or a stack of matrices")
	case len(shape) > 3 || len(shape) == 3 && shape[0] != shape[1] && shape[1] != shape[2]:
		return refuse("the array is %s, and a stack of density matrices is n×d×d or d×d×n")
	case len(shape) == 3:
		a.Shape = shape
		return []reading{stackReading(a, asked)}
	}
	flat := *a
	flat.Shape = shape
	m := newMatrix(&flat, nil)
	if asked != "" {
		return []reading{m.readAs(asked, true)}
	}
	var readings []reading
	for _, l := range tried {
		readings = append(readings, m.readAs(l, false))
	}
	// If no row is a letter and the matrix was meant as one state, name its defect as a state.
	if nearest := best(readings); nearest.misfit != nil && nearest.failing >= 1 && shape[0] == shape[1] &&
		(len(a.Shape) > 2 && a.Shape[0] == 1 || m.improbable >= 0 && hasUnitTrace(&flat)) {
		return []reading{m.readAs(states, true)}
	}
	return readings
}

// stackReading decides which axis counts the letters. If all three are equally long,
// the matrices are Hermitian under only one reading, unless both give the same
// channel: the two reflections compose to the rotation from one to the other.
func stackReading(a *array.Array, asked layout) reading {
	r := reading{layout: states}
	first, last := a.Shape[1] == a.Shape[2], a.Shape[0] == a.Shape[1]
	switch {
	case asked == states && first, asked == statesLast && last:
		r.layout = asked
	case asked != "":
		r.misfit = fmt.Errorf("the array is %s, which does not have the layout %q", a.Describe(), asked)
	case !first:
		r.layout = statesLast
	case last:
		defect := asymmetry(a, 0, 1, 2)
		if defect > 8*a.Epsilon*float64(a.Shape[0]) && asymmetry(a, 2, 0, 1) < defect {
			r.layout = statesLast
			r.notes = []string{"the matrices are Hermitian only with the letters on the last axis, so the array was read as d×d×n"}
		}
	}
	r.build = func(ctx context.Context) (*solverlib.Channel, []string, error) { return fromStack(ctx, a, r.layout) }
	return r
}

// asymmetry sums the distances of the entries from those of the adjoint, in a cube
// with the given axes. An entry that is not finite is left for validation to name.
func asymmetry(a *array.Array, letter, row, column int) (sum float64) {
	strides, d := a.Strides(), a.Shape[0]
	for j := range d {
		for i := range d {
			for k := range i + 1 {
				base := j * strides[letter]
				gap := a.At(base+i*strides[row]+k*strides[column]) - cmplx.Conj(a.At(base+k*strides[row]+i*strides[column]))
				if size := math.Abs(real(gap)) + math.Abs(imag(gap)); size <= math.MaxFloat64 {
					sum += size
				}
			}
		}
	}
	return sum
}

func hasUnitTrace(a *array.Array) bool {
	d, trace := a.Shape[0], complex128(0)
	for i := range d {
		trace += a.At(i*d + i)
	}
	return cmplx.Abs(trace-1) <= maxRounding
}

// isStateLike reports whether a matrix is near enough to a density matrix to be meant as one.
func isStateLike(a *array.Array) bool {
	if len(a.Shape) != 2 || a.Shape[0] != a.Shape[1] || !hasUnitTrace(a) {
		return false
	}
	d := a.Shape[0]
	for i := range d {
		for k := range i {
			// A state is Hermitian, and its principal minors are not negative.
			z := a.At(i*d + k)
			minor := real(a.At(i*d+i))*real(a.At(k*d+k)) - real(z*cmplx.Conj(z))
			if !(cmplx.Abs(z-cmplx.Conj(a.At(k*d+i))) <= 1e-3 && minor >= -1e-2) {
				return false
			}
		}
	}
	return true
}

// fromStack validates and diagonalises density matrices. It empties a, so that a
// large file is not held twice.
func fromStack(ctx context.Context, a *array.Array, l layout) (*solverlib.Channel, []string, error) {
	axes := []int{0, 1, 2}
	if l == statesLast {
		axes = []int{2, 0, 1}
	}
	n, d := a.Shape[axes[0]], a.Shape[axes[1]]
	if a.Complex == nil || a.ColumnMajor || l == statesLast {
		if err := memory.Check("the channel", 16*float64(a.Len())); err != nil {
			return nil, nil, err
		}
	}
	*a = array.Array{Shape: []int{n, d, d}, Complex: a.RowMajor(axes...), Epsilon: a.Epsilon}
	reclaim(a.Len())
	epsilon, notes := a.Epsilon, []string(nil)
	// States of 10 to 14 digits pass validation, but the noise in their zero eigenvalues would count.
	digits := leadingDigits(a)
	if digits >= 10 && digits <= 14 {
		epsilon, notes = coarserPrecision(a)
	}
	W, err := solverlib.FromMatrices(ctx, n, d, a.Complex, epsilon)
	if _, isDefect := errors.AsType[*solverlib.DefectError](err); isDefect && notes == nil {
		if epsilon, notes = coarserPrecision(a); notes != nil {
			W, err = solverlib.FromMatrices(ctx, n, d, a.Complex, epsilon)
		}
	}
	if err == nil && notes == nil && digits < 10 && a.Epsilon == array.Double {
		notes = doubtfulEigenvalue(a, W)
	}
	return W, notes, err
}
