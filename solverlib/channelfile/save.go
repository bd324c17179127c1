package channelfile

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"petz/solverlib"
	"petz/solverlib/channelfile/internal/numpy"
	"petz/solverlib/channelfile/internal/table"
)

// Save writes a channel, atomically, in the format that the path's extension names.
//
// An .npy file holds n×d probabilities for a classical channel, n×d amplitudes for
// pure states, and otherwise n×d×d density matrices. It has no room for labels.
// A .csv file holds a classical channel, with any labels in a comment on its first
// line, so that np.loadtxt(path, delimiter=",") reads it.
func Save(path string, W *solverlib.Channel) error {
	if W == nil || W.Letters() == 0 {
		return errors.New("there is no channel to save")
	}
	switch extension := strings.ToLower(filepath.Ext(path)); {
	case extension == ".npy":
		return WriteAtomic(path, func(w io.Writer) error { return writeNPY(w, W) })
	case extension != ".csv":
		return fmt.Errorf("cannot write %s: the name of a channel's file must end in .npy or .csv", path)
	case W.Kind() != solverlib.KindClassical:
		return fmt.Errorf("cannot write %s: only a classical channel fits in a table, so save this one as .npy", path)
	}
	return WriteAtomic(path, func(w io.Writer) error { return writeTable(w, W) })
}

func writeNPY(w io.Writer, W *solverlib.Channel) error {
	n, d := W.Letters(), W.Dim()
	switch W.Kind() {
	case solverlib.KindClassical:
		return numpy.Write(w, []int{n, d}, func(j int) [][]float64 { return [][]float64{W.Row(j)} })
	case solverlib.KindPure:
		return numpy.Write(w, []int{n, d}, func(j int) [][]complex128 {
			amplitudes, _ := W.State(j).Amplitudes()
			return [][]complex128{amplitudes}
		})
	}
	return numpy.Write(w, []int{n, d, d}, func(j int) [][]complex128 { return W.State(j).Matrix() })
}

func writeTable(w io.Writer, W *solverlib.Channel) error {
	out := csv.NewWriter(w)
	if labels := W.Labels(); labels != nil {
		comment := []string{table.LettersComment}
		for _, label := range labels {
			comment = append(comment, asText(strings.Join(strings.Fields(label), " ")))
		}
		if err := out.Write(comment); err != nil {
			return err
		}
	}
	fields := make([]string, W.Dim())
	for j := range W.Letters() {
		for k, p := range W.Row(j) {
			fields[k] = strconv.FormatFloat(p, 'g', -1, 64)
			if p == 0 || p == 1 { // so that no row looks like a header
				fields[k] += ".0"
			}
		}
		if err := out.Write(fields); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

// WriteCSV writes records as comma-separated values. A field that a spreadsheet would
// run as a formula gets an apostrophe in front, which [Load] takes off again.
// Numbers, negative ones too, stay as they are.
func WriteCSV(w io.Writer, records [][]string) error {
	safe := make([][]string, len(records))
	for i, record := range records {
		for _, field := range record {
			safe[i] = append(safe[i], asText(field))
		}
	}
	return csv.NewWriter(w).WriteAll(safe)
}

var signedNumber = regexp.MustCompile(`^-(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$|^-[iI]nf$`)

func asText(field string) string {
	if table.LooksLikeFormula(field) && !signedNumber.MatchString(field) {
		return "'" + field
	}
	return field
}
