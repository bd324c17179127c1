package view

import (
	"fmt"
	"slices"
	"strconv"

	"petz/solverlib"
)

func summary(w *solverlib.Channel) string {
	letters := count(w.Letters(), "letter")
	if w.Kind() == solverlib.KindClassical {
		return "Classical channel: " + letters + ", " + count(w.Dim(), "output")
	}
	return fmt.Sprintf("Classical-quantum channel: %s, %s states of dimension %d", letters, w.Kind(), w.Dim())
}

// Channel gives a summary of a channel, and a row for each of its first and last letters:
// its transition probabilities, Bloch vector, amplitudes or eigenvalues.
func Channel(w *solverlib.Channel) Text {
	if w == nil || w.Letters() == 0 {
		return Words("an empty Channel")
	}
	header, describe := columnsFor(w)
	g := grid{header: append([]Text{Words("letter")}, header...), right: make([]bool, 1+len(header))}
	for k := range header {
		g.right[k+1] = w.Kind() == solverlib.KindClassical || w.Dim() == 2
	}
	labels := w.Labels()
	for _, j := range excerpt(w.Letters(), 10) {
		if j == elided {
			g.rows = append(g.rows, slices.Repeat([]Text{dotsDown}, len(g.header)))
		} else {
			g.rows = append(g.rows, append([]Text{letter(labels, j)}, describe(j)...))
		}
	}
	return stack(bold(Words(summary(w))), g.text())
}

func columnsFor(w *solverlib.Channel) (header []Text, describe func(j int) []Text) {
	switch {
	case w.Kind() == solverlib.KindClassical:
		outputs := excerpt(w.Dim(), 8)
		across := func(cell func(k int) Text) (row []Text) {
			for _, k := range outputs {
				if k == elided {
					row = append(row, dotsAcross)
				} else {
					row = append(row, cell(k))
				}
			}
			return row
		}
		return across(func(k int) Text { return Words("→ " + strconv.Itoa(k)) }), func(j int) []Text {
			row := w.Row(j)
			return across(func(k int) Text { return number(row[k], matrixDigits) })
		}
	case w.Dim() == 2:
		return []Text{Words("Bloch x"), Words("y"), Words("z"), Words("purity")}, func(j int) (row []Text) {
			s := w.State(j)
			for _, x := range append(blochVector(s), purity(s.Eigenvalues())) {
				row = append(row, number(x, matrixDigits))
			}
			return row
		}
	case w.Kind() == solverlib.KindPure:
		return []Text{Words("amplitudes")}, func(j int) []Text {
			ket, _ := w.State(j).Amplitudes()
			return []Text{amplitudes(ket)}
		}
	}
	return []Text{Words("rank"), Words("purity"), Words("eigenvalues")}, func(j int) []Text {
		values := w.State(j).Eigenvalues()
		return []Text{Words(strconv.Itoa(rank(values))), number(purity(values), matrixDigits), reals(values, 5)}
	}
}

// purity is Tr ρ².
func purity(eigenvalues []float64) (sum float64) {
	for _, v := range eigenvalues {
		sum += v * v
	}
	return sum
}
