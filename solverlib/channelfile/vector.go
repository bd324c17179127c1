package channelfile

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"

	"petz/solverlib"
	"petz/solverlib/channelfile/internal/array"
	"petz/solverlib/channelfile/internal/table"
)

// LoadVector reads a number for each letter, such as a cost, from a file in any
// format that [Load] reads. The numbers may stand in a row or in a column. With
// [For], they are checked against a channel's letters.
func LoadVector(path string, options ...Option) (values []float64, notes []string, err error) {
	return loadVector(path, options, false)
}

// LoadDistribution is [LoadVector] for probabilities: they must sum to one, and are
// rescaled, with a note, if they are percentages or rounded decimals.
func LoadDistribution(path string, options ...Option) (p []float64, notes []string, err error) {
	return loadVector(path, options, true)
}

// A vector is one way to take a file as a list of numbers.
type vector struct {
	*matrix
	axis   int // 0 if the numbers stand in a row
	labels []string
	notes  []string
}

func loadVector(path string, options []Option, isDistribution bool) ([]float64, []string, error) {
	s, err := newSettings(options)
	if err != nil {
		return nil, nil, err
	}
	c, err := decodeFile(path, s)
	var values []float64
	var notes []string
	if err == nil {
		values, notes, err = vectorFrom(c, s, isDistribution)
	}
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", path, err)
	}
	return values, notes, nil
}

func vectorFrom(c contents, s settings, isDistribution bool) ([]float64, []string, error) {
	read := textVectors
	if c.variables != nil {
		read = binaryVectors
	}
	all, err := read(c, s)
	if err != nil {
		return nil, nil, err
	}
	var fitting []vector
	for _, v := range all {
		if misfit := v.check(s.channel, isDistribution); misfit == nil {
			fitting = append(fitting, v)
		} else if err == nil {
			err = misfit
		}
	}
	if len(fitting) == 0 {
		return nil, nil, err
	}
	v := fitting[0]
	for _, other := range fitting[1:] {
		if other.Len() == v.Len() && !slices.Equal(other.Real, v.Real) {
			return nil, nil, fmt.Errorf("the file can be read as %.6g or as %.6g: write one number on each line, with a decimal point",
				v.Real[:min(4, v.Len())], other.Real[:min(4, v.Len())])
		}
	}
	values := v.Real
	if isDistribution {
		values = v.probabilities(v.axis)
	}
	return v.inOrderOf(s.channel, values)
}

func (v *vector) check(W *solverlib.Channel, isDistribution bool) error {
	switch {
	case v.notFinite >= 0:
		return fmt.Errorf("%s, not a finite number", v.describeEntry(v.notFinite))
	case W != nil && v.Len() != W.Letters():
		return fmt.Errorf("the file holds a vector of length %d, and the channel has %d letters", v.Len(), W.Letters())
	case !isDistribution:
		return nil
	}
	r := reading{layout: rows}
	v.judge(&r, v.axis, v.sums[v.axis])
	v.notes = append(v.notes, r.notes...)
	if total := v.sums[v.axis][0]; r.misfit != nil && v.improbable < 0 {
		return fmt.Errorf("the probabilities sum to %.12g, which is %.2g from 1", total, math.Abs(total-1))
	}
	return r.misfit
}

// inOrderOf matches a vector's labels to a channel's. Letters without labels are
// known by their numbers.
func (v vector) inOrderOf(W *solverlib.Channel, values []float64) ([]float64, []string, error) {
	if W == nil || v.labels == nil {
		return values, v.notes, nil
	}
	letters := W.Labels()
	labelled := letters != nil
	for j := len(letters); j < W.Letters(); j++ {
		letters = append(letters, strconv.Itoa(j))
	}
	if slices.Equal(letters, v.labels) {
		return values, v.notes, nil
	}
	position := map[string]int{}
	for i, label := range v.labels {
		position[label] = i
	}
	ordered, shared := make([]float64, len(values)), 0
	for j, letter := range letters {
		if i, ok := position[letter]; ok {
			ordered[j], shared = values[i], shared+1
			delete(position, letter)
		}
	}
	switch {
	case shared == len(letters):
		return ordered, append(v.notes, "the numbers were put in the order of the channel's letters, by their labels"), nil
	case labelled:
		return values, append(v.notes, "the labels are not those of the channel, so the numbers were taken in the order of the file"), nil
	}
	return values, v.notes, nil
}

func binaryVectors(c contents, s settings) ([]vector, error) {
	found := c.variables
	if s.variable != "" {
		chosen, err := named(found, s.variable)
		if err != nil {
			return nil, err
		}
		found = []array.Variable{chosen.Variable}
	}
	var notes []string
	if len(found) > 1 {
		found = slices.DeleteFunc(slices.Clone(found), func(v array.Variable) bool {
			return v.Array == nil || !isVector(v.Array) || v.Array.Len() < 2 || s.channel != nil && v.Array.Len() != s.channel.Letters()
		})
		if len(found) != 1 {
			return nil, fmt.Errorf("the file holds %s: name the vector to read", listing(c.variables))
		}
		notes = []string{fmt.Sprintf("the numbers were read from %q", found[0].Name)}
	}
	a := found[0].Array
	if a == nil || !isVector(a) || a.Len() == 0 {
		return nil, fmt.Errorf("the file holds %s, where one row or column of numbers is needed", found[0].Describe())
	}
	row := &array.Array{Shape: []int{1, a.Len()}, Real: make([]float64, a.Len()), Epsilon: a.Epsilon}
	for i := range row.Real {
		z := a.At(i)
		if !(math.Abs(imag(z)) <= 8*a.Epsilon*max(1, math.Abs(real(z)))) && imag(z) != 0 {
			return nil, fmt.Errorf("entry %d is %.6g, not a real number", i, z)
		}
		row.Real[i] = real(z)
	}
	return []vector{{matrix: newMatrix(row, nil), notes: notes}}, nil
}

// commaPair matches a line that is either one number with a decimal comma or two numbers.
var commaPair = regexp.MustCompile(`(?m)^\W*\d+,\d+([eE][-+]?\d+)?\s*%?\s*$`)

func textVectors(c contents, s settings) (vectors []vector, err error) {
	views, err := parseTable(c.text, s.table)
	// Unless a header has two names, lines such as 0,25 may be one number each.
	if commaPair.Match(slices.DeleteFunc(slices.Clone(c.text), func(b byte) bool { return b == 0 })) &&
		(err != nil || views[0].ColumnLabels == nil || slices.Contains(views[0].ColumnLabels[1:], "")) {
		s.table.DecimalColumn = true
		if column, columnErr := table.Parse(c.text, s.table); columnErr == nil && column[0].Columns == 1 && (err != nil || column[0].Rows >= views[0].Rows) {
			views, err = append(views, column...), nil
		}
	}
	if err != nil {
		return nil, err
	}
	for i := range views {
		view := &views[i]
		v := vector{matrix: newMatrix(arrayOf(view), view), labels: view.ColumnLabels, notes: viewNotes(view)}
		if view.Rows > 1 || view.Columns == 1 {
			v.axis, v.labels = 1, view.RowLabels
		}
		if (view.Rows == 1 || view.Columns == 1) && (view.HeaderLine == 0 || counts(view.ColumnLabels)) {
			vectors = append(vectors, v)
		}
	}
	if len(vectors) == 0 {
		return nil, errors.New("the file holds a table of " + arrayOf(&views[0]).Describe() + " numbers, where one row or column is needed")
	}
	return vectors, nil
}

// counts reports whether the labels count up from 0 or from 1.
func counts(labels []string) bool {
	first := 0
	if labels[0] == "1" {
		first = 1
	}
	for i, label := range labels {
		if label != strconv.Itoa(first+i) {
			return false
		}
	}
	return true
}
