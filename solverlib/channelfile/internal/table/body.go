package table

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
)

var errNoNumbers = errors.New("the file holds no numbers")

// findBody separates the rows of numbers from what stands above and below them.
// A line that could be a damaged row is kept, to be refused by its line, or is
// skipped with a note: a row lost in silence would leave a valid, smaller channel.
func (t *parser) findBody(records []record) error {
	typical := typicalRow(records)
	if typical < 0 {
		return errNoNumbers
	}
	t.model = records[typical]
	start := typical
	for start > 0 && t.isRow(records[start-1], records[start]) {
		start--
	}
	end := len(records)
	for end > typical+1 && t.isFooter(records[end-1]) {
		end--
	}
	t.body = records[start:end]
	if len(t.body) == 1 && t.model.values() == 1 && t.isLabelled() && end < len(records) { // "Run 3" and a header
		return errNoNumbers
	}
	if err := t.readPreamble(records[:start]); err != nil {
		return err
	}
	for _, r := range records[end:] {
		if t.isLabelAlone(r) {
			return fmt.Errorf("line %d has a label and no numbers", r.number)
		}
		t.note("line %d is not a row of the table, and was skipped", r.number)
	}
	t.dropTotalRow()
	return nil
}

// typicalRow is the first record with the commonest number of values, or -1. The
// others' share counts their values, so that titles cannot outvote a short table.
func typicalRow(records []record) int {
	type shape struct{ values, end int }
	shapes, votes := make([]shape, len(records)), map[shape]int{}
	for i, r := range records {
		shapes[i] = shape{r.values(), len(r.cells)}
		for shapes[i].end > 0 && !r.cells[shapes[i].end-1].isValue() {
			shapes[i].end--
		}
		votes[shapes[i]] += shapes[i].values + r.count(isFractional)
	}
	best := -1
	for i, s := range shapes {
		if s.values > 0 && (best < 0 || votes[s] > votes[shapes[best]]) {
			best = i
		}
	}
	return best
}

func isFractional(c cell) bool       { return c.kind == number && c.style&integer == 0 }
func isInteger(c cell) bool          { return c.style&integer != 0 }
func couldBeProbability(c cell) bool { return c.isValue() && c.value <= 1 }
func isFilled(c cell) bool           { return c.kind != empty }

func (t *parser) isLabelled() bool { return t.model.first().kind == text }

// isRow reports whether r, which stands above the row below, belongs to the table.
func (t *parser) isRow(r, below record) bool {
	values := r.values()
	switch {
	case values == 0:
		return false
	case r.first().isValue():
		return true
	case len(r.cells) == len(t.model.cells) && values >= t.model.values():
		return true
	case below.afterBlank, t.separator == spaces && values == 1 && r.count(isInteger) == 1 && !t.isLabelled(): // "Run 3"
		return false
	case len(r.cells) == len(t.model.cells):
		return true
	}
	return t.isLabelled() && r.count(isFractional) > 0 || values >= 2 && 2*values >= t.model.values()
}

func (t *parser) isFooter(r record) bool {
	return r.values() == 0 ||
		r.afterBlank && r.first().kind == text && len(r.cells) < len(t.model.cells) && !t.isLabelled()
}

// isLabelAlone matches a row whose numbers are all empty, which is how pandas writes NaN.
func (t *parser) isLabelAlone(r record) bool {
	return !r.afterBlank && len(r.cells) == 1 && r.padded > 1 && r.padded >= len(t.model.cells) && t.isLabelled()
}

// readPreamble finds a header of words among the lines above the table.
func (t *parser) readPreamble(above []record) error {
	for i, r := range slices.Backward(above) {
		if t.header != nil {
			if t.isStrayRow(r) {
				return twoTables(r, *t.header)
			}
			continue
		}
		switch filled := r.count(isFilled); {
		case r.values() == 0 && filled >= t.model.values()-1 && (filled > 1 || len(r.cells) == len(t.model.cells)) &&
			len(r.cells) <= max(t.model.padded, len(t.model.cells))+1:
			t.header = &above[i]
			if names := r.fields(t.separator)[:len(r.cells)]; len(names) > 1 && names[len(names)-1] == names[len(names)-2] {
				t.note("line %d was read as a header", r.number) // it could be a row of "n.a."
			}
			if i < len(above)-1 && t.isLabelAlone(above[i+1]) {
				return fmt.Errorf("line %d has a label and no numbers", above[i+1].number)
			}
		case t.isStrayRow(r):
			return twoTables(r, above[min(i+1, len(above)-1)])
		case r.count(isFractional) > 0, i == len(above)-1 && !t.body[0].afterBlank && r.count(couldBeProbability) > 0:
			t.note("line %d was read as a title, and skipped", r.number)
		}
	}
	return nil
}

// isStrayRow matches a line above the table that has too many numbers to be a title.
func (t *parser) isStrayRow(r record) bool {
	return r.at(0).isValue() && r.values() >= 2 || r.count(isFractional) >= max(2, t.model.values())
}

func twoTables(row, gap record) error {
	if row.number == gap.number {
		return fmt.Errorf("line %d does not have the shape of the rows below it", row.number)
	}
	return fmt.Errorf("line %d is not a row of numbers, but there are rows above and below it", gap.number)
}

var totalName = regexp.MustCompile(`(?i)^((grand|row|column) )?(totals?|sums?|Σ):?$`)

// dropTotalRow removes a last row that is named as the sum of the others, and is.
func (t *parser) dropTotalRow() {
	rows, last := t.body[:len(t.body)-1], t.body[len(t.body)-1]
	if len(rows) < 2 || !slices.ContainsFunc(last.fields(t.separator), totalName.MatchString) {
		return
	}
	for column, c := range last.cells {
		sum := 0.0
		for _, r := range rows[1:] {
			sum += r.at(column).value
		}
		// The first row may be a header of numbers.
		if c.isValue() && !near(c.value, sum) && !near(c.value, sum+rows[0].at(column).value) {
			return
		}
	}
	t.body = rows
	t.note("line %d holds totals, and was skipped", last.number)
}

func near(a, b float64) bool { return math.Abs(a-b) <= 0.025*math.Abs(a) }
