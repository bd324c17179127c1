package channelfile

import (
	"fmt"
	"slices"

	"petz/solverlib/channelfile/internal/array"
	"petz/solverlib/channelfile/internal/table"
)

// tableReadings lists the ways to take a text table as a channel: every view with
// inputs in rows, and then every view with inputs in columns.
func tableReadings(views []table.View, asked layout) []reading {
	var matrices []*matrix
	for i := range views {
		// An index beside a single column would make a channel of the numbers 0, 1.
		if v := &views[i]; !v.GuessedIndex || v.Columns > 1 {
			matrices = append(matrices, newMatrix(arrayOf(v), v))
		}
	}
	tried := []layout{rows, columns}
	if asked != "" {
		tried = []layout{asked}
	}
	var readings []reading
	for _, l := range tried {
		for _, m := range matrices {
			// Columns still sum to one without the first, so it needs more to be dropped.
			if l.isTransposed() && m.view.DoubtfulIndex {
				continue
			}
			r := m.readAs(l, asked != "")
			r.notes = slices.Concat(viewNotes(m.view), r.notes)
			r.labels = m.view.RowLabels
			if l.isTransposed() {
				r.labels = m.view.ColumnLabels
			}
			if l == states || l == statesLast {
				r.labels = nil
			}
			readings = append(readings, r)
		}
	}
	return readings
}

func arrayOf(v *table.View) *array.Array {
	return &array.Array{Shape: []int{v.Rows, v.Columns}, Real: v.Values, Epsilon: array.Double}
}

func viewNotes(v *table.View) []string {
	notes := slices.Clone(v.Notes)
	if v.HeaderLine > 0 {
		notes = append(notes, fmt.Sprintf("line %d was read as a header", v.HeaderLine))
	}
	if v.GuessedIndex {
		notes = append(notes, "the first column of numbers was read as labels")
	}
	return notes
}
