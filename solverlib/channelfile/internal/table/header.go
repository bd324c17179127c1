package table

import (
	"math"
	"regexp"
	"slices"
)

// A verdict says whether a first row or column of numbers names the others.
type verdict int

const (
	no verdict = iota
	possibly
	probably
	yes
)

// A Choice is the user's answer to such a question, if there is one.
type Choice int

// The zero Choice leaves the question to the table.
const (
	Detect Choice = iota
	Present
	Absent
)

// cornerName starts a line whose first word names the labels, and is not one of them.
var cornerName = regexp.MustCompile(`(?i)^[\s",;]*((input|letter|label|state|symbol|name|index|sent)s?|\w+ ?\\ ?\w+)"?\s*[,;\t]`)

// judgeFirstRow decides whether the first row of the body is a header. It asks for
// good evidence, since a channel without its first row is still a channel.
func (t *parser) judgeFirstRow(choice Choice) verdict {
	if len(t.body) < 2 || choice == Absent || choice == Present && t.header != nil {
		return no
	}
	if choice == Present {
		return yes
	}
	first, second := t.body[0], t.body[1]
	corner := max(0, slices.IndexFunc(second.cells, isFilled))
	short := len(first.cells) == len(second.cells)-1 && len(first.cells) > 1 && // R leaves the corner out
		(second.at(0).kind == text || second.at(0).style&integer != 0) && first.at(0).kind != text
	hasCorner := first.at(corner).kind != number && len(second.cells) > corner+1
	names := first.cells[min(corner, len(first.cells)):]
	if hasCorner && !short {
		names = names[min(1, len(names)):]
	}
	emptyCorner := hasCorner && first.at(corner).kind == empty
	switch {
	case t.header != nil && !emptyCorner && t.header.count(isFilled) >= t.model.values():
		return no
	case t.mixesWordsAndIntegers(first):
		t.note("line %d was read as a header", first.number)
		return yes
	case !t.areNames(names, emptyCorner):
		return no
	case emptyCorner || short:
		return yes
	case hasCorner && (second.at(corner).kind == number || cornerName.MatchString(first.text)), t.standsOut(names):
		return probably
	case len(names) > 1 || !t.below(isInteger):
		return possibly
	}
	return no
}

// mixesWordsAndIntegers matches a header such as "0, erasure, 1".
func (t *parser) mixesWordsAndIntegers(first record) bool {
	words, previous := 0, math.Inf(-1)
	for column, c := range first.cells {
		switch {
		case c.kind == text && column > 0 && t.body[1].at(column).kind == number:
			words++
		case c.isValue() && (c.style&integer == 0 || c.value <= previous):
			return false
		case c.isValue():
			previous = c.value
		}
	}
	return words > 0 && t.header == nil
}

// areNames matches increasing integers, and levels that cannot be probabilities.
func (t *parser) areNames(names []cell, emptyCorner bool) bool {
	integers, increasing, even, outside, sum := true, true, true, false, 0.0
	for i, c := range names {
		if c.kind != number {
			return false
		}
		integers = integers && c.style&integer != 0
		outside = outside || c.value < 0 || c.value > 1
		sum += c.value
		if i > 0 {
			step := c.value - names[i-1].value
			increasing = increasing && step > 0
			even = even && near(names[1].value-names[0].value, step)
		}
	}
	switch {
	case len(names) == 0:
		return false
	case emptyCorner:
		return integers && increasing || outside || sum > 1.05
	case len(names) == 1:
		return integers && sum == 0
	case integers:
		return increasing && (even || !t.below(func(c cell) bool { return c.value > 1 }))
	}
	return increasing && even && outside && len(names) > 2
}

// standsOut reports whether integers are written as no number below them is: pandas
// writes the header 0,1 above values such as 0.0 and 1.0.
func (t *parser) standsOut(names []cell) bool {
	if slices.ContainsFunc(names, func(c cell) bool { return c.style&zeroPadded != 0 }) {
		return true
	}
	if names[0].style&integer == 0 || t.below(isInteger) {
		return false
	}
	return len(names) > 1 && t.below(func(c cell) bool { return c.kind == number && c.value == math.Trunc(c.value) })
}

// below reports whether a cell under the first row passes the test.
func (t *parser) below(test func(cell) bool) bool {
	return slices.ContainsFunc(t.body[1:], func(r record) bool { return slices.ContainsFunc(r.cells, test) })
}

// judgeFirstColumn decides whether the first column of numbers names the rows.
func (g grid) judgeFirstColumn(choice Choice) verdict {
	if len(g.numeric) < 2 || choice == Absent || choice == Present && g.labels >= 0 {
		return no
	}
	column := g.numeric[0]
	if choice == Present {
		return yes
	}
	seen, integers, outside := map[float64]bool{}, true, false
	for _, r := range g.rows {
		c := r.cells[column]
		seen[c.value] = true
		integers = integers && c.style&integer != 0
		outside = outside || c.value < 0 || c.value > 1
	}
	switch {
	case g.names != nil && g.names[column] == "" && g.names[g.numeric[1]] != "" && (g.labels < 0 || integers && column < g.labels):
		return yes
	case len(g.rows) < 2 || len(seen) < len(g.rows):
		return no
	case integers || g.labels < 0 && (outside || g.names != nil):
		return possibly
	}
	return no
}
