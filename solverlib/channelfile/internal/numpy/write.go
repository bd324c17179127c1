package numpy

import (
	"encoding/binary"
	"fmt"
	"io"
	"strconv"
	"strings"

	"codeberg.org/sbinet/npyio/npy"
)

// Write writes an .npy file of rank two or more. It asks for one slice of the first
// axis at a time, as rows, where npyio would need the whole array in memory.
func Write[T float64 | complex128](w io.Writer, shape []int, slice func(index int) [][]T) error {
	dtype := "<f8"
	if _, isComplex := any(T(0)).(complex128); isComplex {
		dtype = "<c16"
	}
	sizes := make([]string, len(shape))
	for i, size := range shape {
		sizes[i] = strconv.Itoa(size)
	}
	// The numbers start at byte 128, since the format asks for a multiple of 64.
	dictionary := fmt.Sprintf("{'descr': '%s', 'fortran_order': False, 'shape': (%s), }", dtype, strings.Join(sizes, ", "))
	if _, err := fmt.Fprintf(w, "%s\x01\x00\x76\x00%-117s\n", npy.Magic[:], dictionary); err != nil {
		return err
	}
	for index := range shape[0] {
		for _, row := range slice(index) {
			if err := binary.Write(w, binary.LittleEndian, row); err != nil {
				return err
			}
		}
	}
	return nil
}
