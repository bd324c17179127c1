// Package table reads tables of numbers as people and their programs write them.
//
// It works in stages: bytes to text (encoding.go), text to records of cells
// (record.go, cell.go), records to a body of rows (body.go), and the body to columns
// of numbers and labels (grid.go). Whether a first row or column of numbers is a
// header or an index cannot always be told from the text (header.go), so the result
// is a list of views, and the caller takes the first that makes sense.
package table

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"petz/solverlib/internal/memory"
)

const (
	// MaxBytes limits the size of a table's file.
	MaxBytes = 512 << 20
	// MaxLines limits its lines, each of which costs far more memory than its text.
	MaxLines = 1 << 22
	// LettersComment starts a comment that lists the labels of the rows.
	LettersComment = "# letters"
)

// Options settle what a table leaves open.
type Options struct {
	Encoding          string
	Header, RowLabels Choice
	// DecimalColumn reads lines such as "0,25" as one number each.
	DecimalColumn bool
}

// A View is one way to read a table.
type View struct {
	Rows, Columns int
	Values        []float64 // row-major
	Digits        Digits
	Percent       bool // some number carries a per cent sign
	// RowLabels and ColumnLabels are nil if there are none.
	RowLabels, ColumnLabels []string
	Lines, Fields           []int // where each row and column is in the file, from 1
	// HeaderLine is the line of numbers that was guessed to be a header, or 0.
	HeaderLine int
	// GuessedIndex is set if a column of numbers was guessed to be the labels, and
	// DoubtfulIndex if those could be probabilities too.
	GuessedIndex, DoubtfulIndex bool
	Notes                       []string
}

// A parser is the state of one parse.
type parser struct {
	separator   byte
	model       record // a typical row
	header      *record
	body        []record
	comments    []line
	guessedPage bool
	notes       []string
}

func (t *parser) note(format string, args ...any) {
	if len(t.notes) < 5 {
		t.notes = append(t.notes, fmt.Sprintf(format, args...))
	}
}

// Parse gives the views of a table, the likeliest first.
func Parse(data []byte, options Options) ([]View, error) {
	content, guessed, err := decode(data, options.Encoding)
	switch {
	case err != nil:
		return nil, err
	case strings.HasPrefix(content, "# Created by Octave"):
		return nil, errors.New("the file is in Octave's text format: save it again with save('-v7', 'channel.mat', 'W')")
	case max(strings.Count(content, "\n"), strings.Count(content, "\r")) > MaxLines:
		return nil, fmt.Errorf("the file has more lines than the limit of %d", MaxLines)
	}
	if err := memory.Check("the table", footprint(content)); err != nil {
		return nil, err
	}
	t := &parser{guessedPage: guessed}
	var lines []line
	lines, t.comments, t.separator = splitLines(content)
	switch {
	case len(lines) == 0 && len(t.comments) == 0:
		return nil, errors.New("the file is empty")
	case options.DecimalColumn:
		t.separator = ';'
	case t.separator == 0:
		t.separator = chooseSeparator(lines)
	}
	records := make([]record, len(lines))
	for i, l := range lines {
		records[i] = parseRecord(l, t.separator)
	}
	if err := t.findBody(records); err != nil {
		return nil, err
	}
	t.noteHiddenRows()
	return t.views(options)
}

// footprint estimates the bytes that a table takes once it is parsed.
func footprint(content string) float64 {
	fields := 0
	for _, separator := range []string{",", ";", "\t", "|", " "} {
		fields = max(fields, strings.Count(content, separator))
	}
	return 40*float64(fields) + 200*float64(strings.Count(content, "\n"))
}

var hashLabel = regexp.MustCompile(`^\s*[#%]\S`)

// noteHiddenRows points out a comment that could be a row with a label such as #1.
func (t *parser) noteHiddenRows() {
	for _, l := range t.comments {
		if !t.isLabelled() || !hashLabel.MatchString(l.text) {
			continue
		}
		if r := parseRecord(l, t.separator); len(r.cells) == len(t.model.cells) && r.values() == t.model.values() {
			t.note("line %d was skipped as a comment: if it is a row, put its label in quotes", l.number)
		}
	}
}

func (t *parser) views(options Options) (views []View, err error) {
	firstRow := t.judgeFirstRow(options.Header)
	for _, isHeader := range firstRow.answers() {
		rows, header := t.body, t.header
		if isHeader {
			rows, header = rows[1:], &rows[0]
		}
		g, gridErr := t.newGrid(rows, header)
		if gridErr != nil {
			err = cmp.Or(err, gridErr)
			continue
		}
		firstColumn := g.judgeFirstColumn(options.RowLabels)
		for _, isIndex := range firstColumn.answers() {
			v := t.view(g, isIndex)
			if isHeader && firstRow != yes {
				v.HeaderLine = header.number
			}
			v.GuessedIndex = isIndex && firstColumn != yes
			v.DoubtfulIndex = v.DoubtfulIndex && v.GuessedIndex
			views = append(views, v)
		}
	}
	if len(views) == 0 {
		return nil, err
	}
	return views, nil
}

func (t *parser) view(g grid, isIndex bool) View {
	columns, labels := g.numeric, g.labels
	if isIndex {
		if columns = columns[1:]; labels < 0 {
			labels = g.numeric[0]
		}
	}
	v := View{Rows: len(g.rows), Columns: len(columns), Notes: slices.Concat(t.notes, g.notes)}
	v.Values = make([]float64, 0, v.Rows*v.Columns)
	var styles style
	outside := false  // the first column has a number that is no probability
	thousands := true // every comma could mark thousands
	for _, r := range g.rows {
		v.Lines = append(v.Lines, r.number)
		for _, column := range columns {
			c := r.cells[column]
			v.Values, v.Digits, styles = append(v.Values, c.value), v.Digits.Merge(c.digits), styles|c.style
			thousands = thousands && c.style&(decimalComma|grouped) != decimalComma
		}
		if labels >= 0 {
			v.RowLabels = append(v.RowLabels, t.field(r, labels))
		}
		first := r.cells[g.numeric[0]]
		v.DoubtfulIndex = v.DoubtfulIndex || first.value > 0 && first.value < 1
		outside = outside || first.value < 0 || first.value > 1
	}
	for _, column := range columns {
		v.Fields = append(v.Fields, column+1)
		if g.names != nil {
			v.ColumnLabels = append(v.ColumnLabels, g.names[column])
		}
	}
	if labels < 0 {
		v.RowLabels = t.listedLabels(v.Rows)
	}
	v.DoubtfulIndex = v.DoubtfulIndex && !outside
	v.Percent = styles&percent != 0
	if thousands && styles&grouped != 0 {
		v.Notes = append(v.Notes, "commas were read as decimal marks, so that 1,234 is a little over one")
	}
	if t.guessedPage && slices.ContainsFunc(slices.Concat(v.RowLabels, v.ColumnLabels), isForeign) {
		v.Notes = append(v.Notes, "the text is not UTF-8, and was read as Windows-1252: if the labels look wrong, name the encoding")
	}
	return v
}

func (t *parser) field(r record, column int) string {
	if column >= len(r.cells) {
		return ""
	}
	return strings.Clone(cleanLabel(r.fields(t.separator)[column])) // or it would keep the whole file in memory
}

func isForeign(label string) bool {
	return strings.ContainsFunc(label, func(r rune) bool { return r > 127 })
}

// listedLabels reads the comment that LettersComment starts, if it fits the rows.
func (t *parser) listedLabels(rows int) []string {
	for _, l := range t.comments {
		if !strings.HasPrefix(l.text, LettersComment+",") {
			continue
		}
		if fields := quotedFields(l.text, ','); len(fields) == rows+1 {
			for i, field := range fields {
				fields[i] = strings.Clone(cleanLabel(field))
			}
			return fields[1:]
		}
	}
	return nil
}
