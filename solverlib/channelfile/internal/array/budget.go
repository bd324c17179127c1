package array

import (
	"fmt"
	"math"

	"petz/solverlib/internal/memory"
)

const (
	// MaxBytes limits the numbers of one file, once decoded to double precision.
	MaxBytes = 2 << 30
	// MaxArrays limits the arrays of one file.
	MaxArrays = 1 << 20
	// MaxInflation is the most that deflate can expand its input.
	MaxInflation = 1032
)

// A Budget allocates the arrays of one file, and refuses those past the limits.
type Budget struct {
	Limit  float64 // in bytes
	bytes  float64
	arrays int
}

// NewBudget returns a budget of MaxBytes.
func NewBudget() *Budget { return &Budget{Limit: MaxBytes} }

// Count is the number of entries of a shape, as a float so that it cannot overflow.
// It is infinite if a size is negative or absurd.
func Count(shape []int) float64 {
	count := 1.0
	for _, size := range shape {
		if size < 0 || size > MaxBytes {
			return math.Inf(1)
		}
		count *= float64(size)
	}
	return count
}

// Reserve counts one more array, of so many bytes, against the limits.
func (b *Budget) Reserve(bytes float64) error {
	b.bytes += bytes
	b.arrays++
	switch {
	case !(b.bytes <= b.Limit):
		return fmt.Errorf("the file promises %s of numbers, over the limit of %s", Size(b.bytes), Size(b.Limit))
	case b.arrays > MaxArrays:
		return fmt.Errorf("the file holds more arrays than the limit of %d", MaxArrays)
	}
	return memory.Check("the file", bytes)
}

// New allocates an array of zeros.
func (b *Budget) New(shape []int, isComplex bool) (*Array, error) {
	count, width := Count(shape), 8.0
	if isComplex {
		width = 16
	}
	if err := b.Reserve(count * width); err != nil {
		return nil, err
	}
	a := &Array{Shape: shape, Epsilon: Double}
	if isComplex {
		a.Complex = make([]complex128, int(count))
	} else {
		a.Real = make([]float64, int(count))
	}
	return a, nil
}

// Size writes a number of bytes for a message.
func Size(bytes float64) string {
	switch {
	case bytes >= 1<<30:
		return fmt.Sprintf("%.4g GiB", bytes/(1<<30))
	case bytes >= 1<<24:
		return fmt.Sprintf("%.4g MiB", bytes/(1<<20))
	}
	return fmt.Sprintf("%.0f bytes", bytes)
}
