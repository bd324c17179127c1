package view

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strconv"

	"petz/solverlib"
)

// chop drops the round-off that diagonalising leaves in a state's entries.
func chop(z complex128) complex128 {
	part := func(x float64) float64 {
		if math.Abs(x) < 1e-14 {
			return 0
		}
		return x
	}
	return complex(part(real(z)), part(imag(z)))
}

// list writes the numbers at these indices in parentheses.
func list(indices []int, at func(int) complex128) Text {
	var entries []Text
	for _, i := range indices {
		if i == elided {
			entries = append(entries, dotsAcross)
		} else {
			entries = append(entries, complexNumeral(at(i), matrixDigits).text())
		}
	}
	return line(Words("("), joinWith(Words(", "), entries), Words(")"))
}

func reals(values []float64, most int) Text {
	return list(excerpt(len(values), most), func(i int) complex128 { return complex(values[i], 0) })
}

// amplitudes lists the start of a ket, the shorter if it is complex.
func amplitudes(ket []complex128) Text {
	most := 8
	if slices.ContainsFunc(ket, func(z complex128) bool { return imag(chop(z)) != 0 }) {
		most = 4
	}
	indices := excerpt(min(len(ket), most), most)
	if len(ket) > most {
		indices = append(indices, elided)
	}
	return list(indices, func(i int) complex128 { return chop(ket[i]) })
}

func blochVector(s solverlib.State) []float64 {
	m := s.Matrix()
	below := chop(2 * m[1][0])
	return []float64{real(below), imag(below), real(chop(m[0][0] - m[1][1]))}
}

func rank(eigenvalues []float64) int {
	if i := slices.Index(eigenvalues, 0); i >= 0 {
		return i
	}
	return len(eigenvalues)
}

// densityMatrix typesets a state, unless rebuilding its matrix would take a noticeable time.
func densityMatrix(s solverlib.State) (Text, bool) {
	d := s.Dim()
	if ket, ok := s.Amplitudes(); ok {
		return matrix(d, d, func(i, j int) complex128 { return chop(ket[i] * cmplx.Conj(ket[j])) }), true
	}
	if d > 256 {
		return Text{}, false
	}
	m, fullRank := s.Matrix(), rank(s.Eigenvalues()) == d
	return matrix(d, d, func(i, j int) complex128 {
		if i == j && fullRank {
			return complex(real(m[i][j]), 0) // positive, however small
		}
		return chop(m[i][j])
	}), true
}

// State gives a summary of a state, and its density matrix.
func State(s solverlib.State) Text {
	if s.Dim() == 0 {
		return Words("an empty State")
	}
	var parts []Text
	if ket, ok := s.Amplitudes(); ok {
		parts = []Text{bold(Words(fmt.Sprintf("Pure state of dimension %d", s.Dim()))), line(Words("amplitudes "), amplitudes(ket))}
	} else {
		values := s.Eigenvalues()
		title := fmt.Sprintf("Mixed state of dimension %d and rank %d", s.Dim(), rank(values))
		parts = []Text{bold(Words(title)), line(Words("eigenvalues "), reals(values, 7))}
	}
	if s.Dim() == 2 {
		parts[1] = line(parts[1], Words(", Bloch vector "), reals(blochVector(s), 3))
	}
	if m, ok := densityMatrix(s); ok {
		parts = append(parts, m)
	}
	return stack(parts...)
}

// letter names letter j by its label, if it has one.
func letter(labels []string, j int) Text {
	if j < len(labels) {
		return Words(Shorten(labels[j], 40))
	}
	return Words(strconv.Itoa(j))
}
