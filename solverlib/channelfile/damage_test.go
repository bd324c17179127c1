package channelfile

import (
	"slices"
	"strings"
	"testing"
)

// TestNoDamagedCellPassesInSilence spoils each number of tables in many styles, in
// many ways. A reader that took the damage for a label or a header would be left with
// a valid channel that lacks a letter.
func TestNoDamagedCellPassesInSilence(t *testing.T) {
	matrices := [][][]string{
		{{"0.9", "0.1"}, {"0.2", "0.8"}},
		{{"1", "0"}, {"0", "1"}, {"0.5", "0.5"}},
		{{"0", "1", "0"}, {"0.7", "0.2", "0.1"}, {"0", "0", "1"}},
		{{"0.7", "0.25", "1"}, {"0.2", "0.25", "0"}, {"0.1", "0.5", "0"}},
		{{"0.5", "0.3", "0.2"}, {"0.2", "0.5", "0.3"}, {"0.3", "0.2", "0.5"}},
	}
	for _, matrix := range matrices {
		for _, s := range tableStyles() {
			if _, _, err := loadBytes(t, s.write(matrix)); err != nil {
				t.Errorf("%q: %v", s.write(matrix), err)
			}
			for _, row := range matrix {
				for k, sound := range row {
					for _, row[k] = range []string{"", "?", "-", "NaN", "#REF!", "O.5", "0.45", "3", "-1", "0.5.", "1e"} {
						if _, notes, err := loadBytes(t, s.write(matrix)); err == nil && len(notes) == 0 {
							t.Errorf("accepted %q", s.write(matrix))
						}
					}
					row[k] = sound
				}
			}
		}
	}
}

type tableStyle struct {
	separator     string
	header, index []string
}

func tableStyles() (all []tableStyle) {
	names := [][]string{nil, {"0", "1", "2"}, {"a", "b", "c"}}
	for _, separator := range []string{",", " "} {
		for _, header := range names {
			for _, index := range names {
				all = append(all, tableStyle{separator, header, index})
			}
		}
	}
	return all
}

func (s tableStyle) write(matrix [][]string) []byte {
	var lines []string
	if s.header != nil {
		lines = []string{strings.Join(s.header[:len(matrix[0])], s.separator)}
		if s.index != nil {
			lines[0] = s.separator + lines[0]
		}
	}
	for j, row := range matrix {
		if s.index != nil {
			row = slices.Concat(s.index[j:j+1], row)
		}
		lines = append(lines, strings.Join(row, s.separator))
	}
	return []byte(strings.Join(lines, "\n"))
}
