package table

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// A grid is a body with its columns sorted into numbers and text.
type grid struct {
	rows    []record
	names   []string // the header, a name for each column, or nil
	numeric []int    // the columns of numbers
	labels  int      // the column of text that names the rows, or -1
	notes   []string
}

func (t *parser) newGrid(rows []record, header *record) (grid, error) {
	g := grid{rows: rows, labels: -1}
	width := 0
	for _, r := range rows {
		if r.values() == 0 {
			return g, fmt.Errorf("line %d is not a row of numbers, but there are rows above and below it", r.number)
		}
		width = max(width, len(r.cells))
	}
	if err := raggedness(rows, width); err != nil {
		return g, err
	}
	leftmost := true
	for column := range width {
		words, numbers, decimals, spoilt := tally(rows, column)
		switch {
		case words+numbers+spoilt == 0:
			continue
		case words > 0 && words >= spoilt && numbers == 0 && (leftmost || words > spoilt),
			leftmost && column < width-1 && isLabelColumn(words, numbers, decimals, spoilt):
			if g.labels < 0 {
				g.labels = column
			} else {
				g.notes = append(g.notes, fmt.Sprintf("column %d holds text, and was skipped", column+1))
			}
		default:
			g.numeric = append(g.numeric, column)
		}
		leftmost = false
	}
	if len(g.numeric) == 0 {
		return g, errors.New("the file holds no column of numbers")
	}
	if header != nil {
		g.names = g.align(header.fields(t.separator), width)
		if t.separator != spaces { // where a name may be several words
			g.noteEmptyColumns(width)
		}
		g.dropTotalColumn()
	}
	return g, g.checkNumbers(t.separator)
}

// raggedness refuses early a table that is mostly holes, which would be slow to scan.
func raggedness(rows []record, width int) error {
	cells := 0
	for _, r := range rows {
		cells += len(r.cells)
	}
	if len(rows)*width <= 4*cells {
		return nil
	}
	return ragged(rows[0], rows[slices.IndexFunc(rows, func(r record) bool { return len(r.cells) != len(rows[0].cells) })])
}

func tally(rows []record, column int) (words, numbers, decimals, spoilt int) {
	for _, r := range rows {
		switch c := r.at(column); {
		case c.kind == text:
			words++
		case c.kind == broken:
			spoilt++
		case isFractional(c):
			decimals++
			fallthrough
		case c.kind == number:
			numbers++
		}
	}
	return words, numbers, decimals, spoilt
}

// isLabelColumn tells labels such as 0, 1, +, − or 0.5 V, 1.5 V from probabilities
// with a stray word among them.
func isLabelColumn(words, numbers, decimals, spoilt int) bool {
	return words > 0 && decimals == 0 || words+spoilt > numbers && words+spoilt > 1
}

// align gives each column its name. A header that lacks only the corner is moved right.
func (g grid) align(names []string, width int) []string {
	for len(names) > 0 && names[len(names)-1] == "" {
		names = names[:len(names)-1]
	}
	if len(names) == width-1 && len(names) > 0 && names[0] != "" && g.numeric[len(g.numeric)-1] == width-1 &&
		(g.labels == 0 || !slices.ContainsFunc(g.rows, func(r record) bool { return r.at(0).style&integer == 0 }) && width > 2) {
		names = append([]string{""}, names...)
	}
	aligned := make([]string, max(width, len(names)))
	for i := range names {
		aligned[i] = cleanLabel(names[i])
	}
	return aligned
}

// noteEmptyColumns points out a name with nothing under it, which in a table with
// an input in each column is a lost letter.
func (g *grid) noteEmptyColumns(width int) {
	for column := g.numeric[0]; column < len(g.names); column++ {
		if g.names[column] != "" && (column >= width || !slices.ContainsFunc(g.rows, func(r record) bool { return isFilled(r.at(column)) })) {
			g.notes = append(g.notes, fmt.Sprintf("the column %.40q is empty, and was skipped", g.names[column]))
			return
		}
	}
}

// dropTotalColumn removes a last column that is named as the sum of the others, and is.
func (g *grid) dropTotalColumn() {
	others, last := g.numeric[:len(g.numeric)-1], g.numeric[len(g.numeric)-1]
	if len(others) < 2 || !totalName.MatchString(g.names[last]) {
		return
	}
	for _, r := range g.rows {
		sum := 0.0
		for _, column := range others[1:] {
			sum += r.at(column).value
		}
		// The first column may be an index.
		if total := r.at(last).value; !near(total, sum) && !near(total, sum+r.at(others[0]).value) {
			return
		}
	}
	g.numeric = others
	g.notes = append(g.notes, fmt.Sprintf("column %d holds totals, and was skipped", last+1))
}

func (g grid) checkNumbers(separator byte) error {
	var point, comma int // the first line with each decimal mark
	for _, r := range g.rows {
		for _, column := range g.numeric {
			switch c := r.at(column); {
			case c.kind == number:
				if c.style&decimalPoint != 0 && point == 0 {
					point = r.number
				}
				if c.style&decimalComma != 0 && comma == 0 {
					comma = r.number
				}
			case c.kind != empty:
				return fmt.Errorf("line %d, column %d: %.40q is not a finite number", r.number, column+1, r.fields(separator)[column])
			case column >= r.padded:
				return ragged(r, g.rows[slices.IndexFunc(g.rows, func(other record) bool { return other.at(column).kind != empty })])
			default:
				return fmt.Errorf("line %d, column %d is empty, where a number should be", r.number, column+1)
			}
		}
	}
	if point > 0 && comma > 0 {
		return fmt.Errorf("line %d has a decimal point and line %d a decimal comma: use one of the two, and no marks for thousands", point, comma)
	}
	return nil
}

func ragged(a, b record) error {
	if a.number > b.number {
		a, b = b, a
	}
	return fmt.Errorf("the rows are ragged: line %d has %s, but line %d has %d",
		b.number, plural(len(b.cells), "field"), a.number, len(a.cells))
}

func plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// cleanLabel puts a label on one line, and removes the apostrophe that keeps a
// spreadsheet from taking it for a formula.
func cleanLabel(label string) string {
	if rest, ok := strings.CutPrefix(label, "'"); ok && LooksLikeFormula(rest) {
		label = rest
	}
	return strings.Join(strings.FieldsFunc(label, func(r rune) bool { return r == ' ' || unicode.IsControl(r) }), " ")
}

// LooksLikeFormula reports whether a spreadsheet would compute a cell with this
// text, or would after losing apostrophes from its start.
func LooksLikeFormula(text string) bool {
	text = strings.TrimLeft(text, "' \t\r\n")
	return strings.IndexAny(text, "=+-@＝＋－＠") == 0
}
