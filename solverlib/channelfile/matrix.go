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
	"petz/solverlib/channelfile/internal/table"
)

// A matrix is an array of rank two, with the sums by which its layout is judged.
// Index 0 of sums and norms is for the rows, and 1 for the columns.
type matrix struct {
	*array.Array
	view        *table.View // the text that it came from, if any
	strides     []int
	sums, norms [2][]float64
	notFinite   int // the offset of an entry that is NaN or infinite, or -1
	improbable  int // the offset of the entry farthest from being a probability, or -1
	precision   func() precision
}

func newMatrix(a *array.Array, view *table.View) *matrix {
	m := &matrix{Array: a, view: view, strides: a.Strides(), notFinite: -1, improbable: -1, precision: precisionOf(a, view)}
	for axis := range 2 {
		m.sums[axis], m.norms[axis] = make([]float64, a.Shape[axis]), make([]float64, a.Shape[axis])
	}
	slow, fast := 0, 1
	if a.ColumnMajor {
		slow, fast = 1, 0
	}
	offset, worst := 0, 8*a.Epsilon
	for i := range a.Shape[slow] {
		sum, norm := 0.0, 0.0
		for k := range a.Shape[fast] {
			z := a.At(offset)
			square := real(z)*real(z) + imag(z)*imag(z)
			sum, norm = sum+real(z), norm+square
			m.sums[fast][k] += real(z)
			m.norms[fast][k] += square
			if !(square <= math.MaxFloat64) && m.notFinite < 0 && !isFinite(z) {
				m.notFinite = offset
			}
			if -real(z) > worst || math.Abs(imag(z)) > worst {
				worst, m.improbable = max(-real(z), math.Abs(imag(z))), offset
			}
			offset++
		}
		m.sums[slow][i], m.norms[slow][i] = sum, norm
	}
	return m
}

func isFinite(z complex128) bool { return !cmplx.IsNaN(z) && !cmplx.IsInf(z) }

func (m *matrix) at(row, column int) complex128 { return m.At(row*m.strides[0] + column*m.strides[1]) }

// place names a row (axis 0) or a column as the user will find it in the file.
func (m *matrix) place(axis, index int) string {
	switch {
	case m.view == nil:
		return fmt.Sprintf("%s %d", [2]string{"row", "column"}[axis], index)
	case axis == 0:
		return fmt.Sprintf("line %d", m.view.Lines[index])
	}
	return fmt.Sprintf("column %d", m.view.Fields[index])
}

func (m *matrix) describeEntry(offset int) string {
	value := fmt.Sprintf("%.6g", m.At(offset))
	if imag(m.At(offset)) == 0 {
		value = fmt.Sprintf("%.6g", real(m.At(offset)))
	}
	return fmt.Sprintf("%s, %s is %s", m.place(0, offset/m.strides[0]%m.Shape[0]), m.place(1, offset/m.strides[1]%m.Shape[1]), value)
}

// isDeterministic reports whether all entries are 0 or 1, which mean the same as
// probabilities and as amplitudes.
func (m *matrix) isDeterministic() bool {
	return !slices.ContainsFunc(m.Floats(), func(x float64) bool { return x != 0 && x != 1 })
}

func (m *matrix) isSymmetric() bool {
	if m.Shape[0] != m.Shape[1] {
		return false
	}
	for i := range m.Shape[0] {
		for k := range i {
			if cmplx.Abs(m.at(i, k)-m.at(k, i)) > 8*m.Epsilon {
				return false
			}
		}
	}
	return true
}

// readAs takes a matrix in any layout.
func (m *matrix) readAs(l layout, explicit bool) reading {
	if l != states && l != statesLast {
		return m.read(l, explicit)
	}
	r := reading{layout: states, matrix: m, failing: 1}
	if m.Shape[0] != m.Shape[1] {
		r.misfit, r.failing = fmt.Errorf("a density matrix is square, and this one is %s", m.Describe()), 3
		return r
	}
	if !isStateLike(m.Array) && !explicit {
		r.misfit = errors.New("the matrix is not Hermitian with trace one")
	}
	if !explicit {
		r.notes = []string{"the file holds one density matrix, so the channel has only one letter"}
	}
	r.build = func(ctx context.Context) (*solverlib.Channel, []string, error) {
		stack := *m.Array
		stack.Shape = []int{1, m.Shape[0], m.Shape[1]}
		return fromStack(ctx, &stack, states)
	}
	return r
}

// read takes the rows or the columns as probabilities or as kets.
func (m *matrix) read(l layout, explicit bool) reading {
	axis := 0
	if l.isTransposed() {
		axis = 1
	}
	r := reading{layout: l, matrix: m}
	totals := m.norms[axis]
	if l.isClassical() {
		totals = m.sums[axis]
	}
	m.judge(&r, axis, totals)
	switch {
	case explicit:
	case l == columns:
		r.notes = append(r.notes, "the columns sum to one, so the matrix was read transposed, with an input in each column")
	case l == ketsLast:
		r.notes = append(r.notes, "the columns have unit length, so the matrix was read with a ket in each column")
	case l == kets && m.improbable < 0 && m.Real != nil && !m.isDeterministic():
		r.notes = append(r.notes, "the rows have unit length, so they were read as kets and not as probabilities")
	}
	if len(totals) == 1 && !explicit {
		r.notes = append(r.notes, "the channel has only one letter")
	}
	r.build = func(context.Context) (W *solverlib.Channel, notes []string, err error) {
		n, d := m.Shape[axis], m.Shape[1-axis]
		if l.isClassical() {
			W, err = solverlib.FromRows(n, d, m.probabilities(axis), m.Epsilon)
			return W, nil, err
		}
		if !explicit {
			notes = m.lookalikeNotes(axis)
		}
		W, err = solverlib.FromKets(n, d, m.amplitudes(axis), m.Epsilon)
		return W, notes, err
	}
	return r
}

// judge compares each letter's total, a sum or a squared norm, with one.
func (m *matrix) judge(r *reading, axis int, totals []float64) {
	classical := r.layout.isClassical()
	if m.notFinite >= 0 {
		r.misfit, r.failing = fmt.Errorf("%s, not a finite number", m.describeEntry(m.notFinite)), 1
		return
	}
	unit, repaired, failing := m.unit(r.layout, totals), 0.0, 0
	for letter, total := range totals {
		switch defect := total/unit - 1; {
		case math.Abs(defect) <= roundOff(m.Epsilon, m.Shape[1-axis]):
		case math.Abs(defect) <= maxRounding && m.isRounded(axis, letter, classical, unit, defect):
			repaired = max(repaired, math.Abs(defect))
		default:
			if failing++; r.misfit != nil {
				continue
			}
			r.misfit = fmt.Errorf("the ket in %s has the squared norm %.12g, which is %.2g from 1", m.place(axis, letter), total, math.Abs(total-1))
			if classical {
				r.misfit = fmt.Errorf("the probabilities in %s sum to %.12g, which is %.2g from %g%s",
					m.place(axis, letter), total, math.Abs(total-unit), unit, m.hint(axis, letter))
			}
		}
	}
	r.failing = float64(failing) / float64(len(totals))
	if classical && m.improbable >= 0 {
		if m.view == nil && (r.failing > 0.5 || math.Abs(imag(m.At(m.improbable))) > 8*m.Epsilon) { // more likely kets
			r.failing = 2
		}
		if r.misfit == nil || m.view == nil {
			r.misfit = fmt.Errorf("%s, and a probability cannot be negative or complex", m.describeEntry(m.improbable))
		}
	}
	if unit != 1 {
		r.notes = append(r.notes, "the numbers sum to 100, so they were read as percentages")
	}
	if r.rounded = repaired > 0; r.rounded {
		r.notes = append(r.notes, fmt.Sprintf("the numbers look rounded: totals were up to %.2g from 1, and were rescaled", repaired))
	}
}

// unit is 100 for a table of percentages without their signs, and otherwise 1.
func (m *matrix) unit(l layout, totals []float64) float64 {
	if m.view == nil || m.view.Percent || !l.isClassical() {
		return 1
	}
	hundreds := 0
	for _, total := range totals {
		if math.Abs(total-100) <= 100*maxRounding {
			hundreds++
		}
	}
	if 2*hundreds >= len(totals) {
		return 100
	}
	return 1
}

// isRounded reports whether rounding can have moved a letter's total by the defect, a share
// of the unit. It stops as soon as the answer is certain, since a pass over a large matrix is slow.
func (m *matrix) isRounded(axis, letter int, classical bool, unit, defect float64) bool {
	p, slack, terms := m.precision(), 0.0, m.Shape[1-axis]
	// No entry moves more than the largest can, and a ket's norm moves 2|x|+h times as far for each of two parts.
	most := float64(terms) * p.halfUnit(unit, unit) / unit
	if !classical {
		most *= 6
	}
	if !explains(max(most, p.floor), defect) {
		return false
	}
	for k := 0; k < terms && !explains(slack, defect); k++ {
		z := m.At(letter*m.strides[axis] + k*m.strides[1-axis])
		if classical {
			slack += p.halfUnit(real(z), unit) / unit
			continue
		}
		for _, part := range []float64{real(z), imag(z)} {
			h := p.halfUnit(part, 1)
			slack += h * (2*math.Abs(part) + h)
		}
	}
	return explains(max(slack, p.floor), defect)
}

// hint names the option that would help if a failing line is not meant as probabilities.
func (m *matrix) hint(axis, letter int) string {
	switch {
	case m.view == nil || axis == 1:
	case math.Abs(m.norms[0][letter]-1) < 1e-3 && math.Abs(m.sums[0][letter]-1) > 0.1:
		return ` (for kets, choose the layout "kets")`
	case letter == 0 && m.view.ColumnLabels == nil && math.Abs(m.sums[0][0]-1) > 0.5:
		return " (if it is a header, set the header option)"
	}
	return ""
}

// probabilities gives the letters' distributions, rid of the round-off that judge allowed.
func (m *matrix) probabilities(axis int) []float64 {
	n, d := m.Shape[axis], m.Shape[1-axis]
	entries := m.Real
	if entries == nil || m.strides[1-axis] != 1 {
		entries = make([]float64, n*d)
	}
	for letter := range n {
		scale := m.sums[axis][letter]
		if math.Abs(scale-1) <= roundOff(array.Double, 0) { // so that a saved channel comes back unchanged
			scale = 1
		}
		for k := range d {
			entries[letter*d+k] = max(0, real(m.At(letter*m.strides[axis]+k*m.strides[1-axis]))/scale)
		}
	}
	return entries
}

func (m *matrix) amplitudes(axis int) []complex128 {
	entries, d := m.RowMajor(axis, 1-axis), m.Shape[1-axis]
	for letter, norm := range m.norms[axis] {
		if math.Abs(norm-1) <= roundOff(array.Double, 0) {
			continue
		}
		scale := complex(1/math.Sqrt(norm), 0)
		for k := range d {
			entries[letter*d+k] *= scale
		}
	}
	return entries
}
