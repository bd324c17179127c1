package channelfile

import (
	"fmt"
	"math"

	"petz/solverlib/channelfile/internal/array"
)

// lookalikeNotes tell of vectors that were read as kets, but describe pure states in another
// way that also has unit length: Bloch vectors, or density matrices written out in one line.
func (m *matrix) lookalikeNotes(axis int) []string {
	length := m.Shape[1-axis]
	if length == 3 && m.Real != nil && !m.isDeterministic() {
		return []string{"the real vectors of three numbers were read as kets, not as Bloch vectors: for those, save the density matrices"}
	}
	d := int(math.Sqrt(float64(length)))
	if d < 2 || d*d != length || m.isDeterministic() {
		return nil
	}
	folded := &array.Array{Shape: []int{d, d}, Complex: make([]complex128, length)}
	for letter := range m.Shape[axis] {
		for k := range folded.Complex {
			folded.Complex[k] = m.At(letter*m.strides[axis] + k*m.strides[1-axis])
		}
		if !isStateLike(folded) {
			return nil
		}
	}
	return []string{fmt.Sprintf("the vectors were read as kets of dimension %d, but each is also a flattened density matrix: for those, reshape the array to n×%d×%d", length, d, d)}
}
