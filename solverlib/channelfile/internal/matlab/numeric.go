package matlab

import (
	"fmt"

	"petz/solverlib/channelfile/internal/array"
)

// parts is how many runs of numbers an array has: the real, then the imaginary.
func (h heading) parts() int {
	if h.isComplex {
		return 2
	}
	return 1
}

func (d *decoder) allocate(h heading) (*array.Array, error) {
	a, err := d.budget.New(h.shape, h.isComplex)
	if err != nil {
		return nil, err
	}
	a.ColumnMajor = true
	if h.class == classSingle {
		a.Epsilon = array.Single
	}
	return a, nil
}

func (d *decoder) dense(e element, h heading) (a *array.Array, err error) {
	for part := range h.parts() {
		numbers, err := d.run(e)
		if err != nil {
			return nil, err
		}
		if count := array.Count(h.shape); count != float64(numbers.count()) {
			return nil, fmt.Errorf("%w or damaged: it promises %g numbers, and holds %d", errTruncated, count, numbers.count())
		}
		if a == nil {
			if a, err = d.allocate(h); err != nil {
				return nil, err
			}
		}
		if err := numbers.decode(a.Floats()[part:], h.parts()); err != nil {
			return nil, err
		}
	}
	return a, nil
}

// sparse expands compressed columns: the row of each stored entry, where each
// column starts among them, and the entries.
func (d *decoder) sparse(e element, h heading) (*array.Array, error) {
	rows, err := d.numbers(e, 0)
	if err != nil {
		return nil, err
	}
	starts, err := d.numbers(e, 0)
	if err != nil {
		return nil, err
	}
	offsets, ok := sparseOffsets(h.shape, rows, starts)
	if !ok {
		return nil, damaged("the indices of a sparse matrix do not fit its shape")
	}
	a, err := d.allocate(h)
	if err != nil {
		return nil, err
	}
	for part := range h.parts() {
		flags := 0
		if h.isLogical {
			flags = len(offsets)
		}
		entries, err := d.numbers(e, flags)
		if err != nil {
			return nil, err
		}
		if len(entries) < len(offsets) {
			return nil, damaged("a sparse matrix has fewer entries than indices")
		}
		for i, offset := range offsets {
			a.Floats()[offset*h.parts()+part] += entries[i]
		}
	}
	return a, nil
}

func sparseOffsets(shape []int, rows, starts []float64) (offsets []int, ok bool) {
	if len(shape) != 2 || shape[1] < 0 || len(starts) != shape[1]+1 || starts[0] != 0 {
		return nil, false
	}
	for column := range shape[1] {
		from, to := starts[column], starts[column+1]
		if !(from <= to && to <= float64(len(rows))) {
			return nil, false
		}
		for _, row := range rows[int(from):int(to)] {
			if !(row >= 0 && row < float64(shape[0])) {
				return nil, false
			}
			offsets = append(offsets, column*shape[0]+int(row))
		}
	}
	return offsets, true
}

// numbers reads a run of any length. MATLAB tags the entries of a logical sparse
// matrix as doubles but writes a byte for each, so flags says how many to expect.
func (d *decoder) numbers(parent element, flags int) ([]float64, error) {
	r, err := d.run(parent)
	if err != nil {
		return nil, err
	}
	if r.count() < flags {
		r.format.Kind, r.format.Size = 'u', 1
	}
	a, err := d.budget.New([]int{r.count()}, false)
	if err != nil {
		return nil, err
	}
	return a.Real, r.decode(a.Real, 1)
}
