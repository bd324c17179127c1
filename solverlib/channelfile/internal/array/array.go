// Package array holds numbers as a binary file gave them, before anything is known
// of what they mean.
package array

import (
	"slices"
	"strconv"
	"strings"
)

// The relative precisions of the floating-point formats.
const (
	Double = 0x1p-52
	Single = 0x1p-23
	Half   = 0x1p-10
)

// An Array is a dense array of any rank. Exactly one of Real and Complex is in use.
type Array struct {
	Shape       []int
	ColumnMajor bool
	Real        []float64
	Complex     []complex128
	Epsilon     float64 // the relative precision of the source
}

// A Variable is a named member of a file: an array, a list of arrays, or something
// else that is only described.
type Variable struct {
	Name  string
	Array *Array
	List  []*Array
	Other string // such as "text"
}

// NotRead describes a variable that was not asked for.
const NotRead = "not read"

// Describe says what the variable is, for a listing.
func (v Variable) Describe() string {
	switch {
	case v.Array != nil:
		return v.Array.Describe()
	case len(v.List) > 0:
		return strconv.Itoa(len(v.List)) + " arrays of " + v.List[0].Describe()
	}
	return v.Other
}

// Describe gives the shape, as in "5×3×3".
func (a *Array) Describe() string {
	if a.Len() == 1 || len(a.Shape) == 0 {
		return "one number"
	}
	if len(a.Shape) == 1 {
		return strconv.Itoa(a.Shape[0]) + " numbers"
	}
	sizes := make([]string, len(a.Shape))
	for i, size := range a.Shape {
		sizes[i] = strconv.Itoa(size)
	}
	return strings.Join(sizes, "×")
}

// Len is the number of entries.
func (a *Array) Len() int { return len(a.Real) + len(a.Complex) }

// At is the entry at an offset in storage order.
func (a *Array) At(offset int) complex128 {
	if a.Complex != nil {
		return a.Complex[offset]
	}
	return complex(a.Real[offset], 0)
}

// Strides gives the step in storage of each axis.
func (a *Array) Strides() []int {
	strides := make([]int, len(a.Shape))
	step := 1
	for i := range a.Shape {
		axis := len(a.Shape) - 1 - i
		if a.ColumnMajor {
			axis = i
		}
		strides[axis] = step
		step *= a.Shape[axis]
	}
	return strides
}

// Squeezed is a view without the axes of length one.
func (a *Array) Squeezed() *Array {
	view := *a
	view.Shape = slices.DeleteFunc(slices.Clone(a.Shape), func(size int) bool { return size == 1 })
	return &view
}

// RowMajor returns the entries of an array of rank three or less, with its axes in
// the given order and the last running fastest. It copies only if it has to.
func (a *Array) RowMajor(axes ...int) []complex128 {
	size, step := [3]int{1, 1, 1}, [3]int{}
	strides, inOrder, expected := a.Strides(), a.Complex != nil, 1
	for i, axis := range slices.Backward(axes) {
		size[3-len(axes)+i], step[3-len(axes)+i] = a.Shape[axis], strides[axis]
		inOrder = inOrder && (a.Shape[axis] == 1 || strides[axis] == expected)
		expected *= a.Shape[axis]
	}
	if inOrder {
		return a.Complex
	}
	entries := make([]complex128, a.Len())
	// A few slices of the first axis at a time use whole cache lines when that
	// axis is the one stored fastest.
	const block = 16
	for start := 0; start < size[0]; start += block {
		for j := range size[1] {
			for i := start; i < min(start+block, size[0]); i++ {
				row, offset := entries[(i*size[1]+j)*size[2]:][:size[2]], i*step[0]+j*step[1]
				for k := range row {
					row[k] = a.At(offset + k*step[2])
				}
			}
		}
	}
	return entries
}
