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

// answers lists what the verdict allows, the likelier first.
func (v verdict) answers() []bool {
	return [][]bool{no: {false}, possibly: {false, true}, probably: {true, false}, yes: {true}}[v]
}

// A Choice is the user's answer to such a question, if there is one.
type Choice int

// The zero Choice leaves the question to the table.
const (
	Detect Choice = iota
	Present
	Absent
)

// cornerName matches a word that names the labels, and is not one of them.
var cornerName = regexp.MustCompile(`(?i)^((input|output|letter|label|state|symbol|name|index|sent)s?|\w+ ?\\ ?\w+)$`)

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
	short := t.lacksCorner(first, second)
	hasCorner := first.at(corner).kind != number && len(second.cells) > corner+1
	names := first.cells[min(corner, len(first.cells)):]
	if hasCorner && !short {
		names = names[min(1, len(names)):]
	}
	// Only a header lacks a label, or has one that names the labels.
	emptyCorner := hasCorner && first.at(corner).kind == empty
	namedCorner := hasCorner && cornerName.MatchString(first.fields(t.separator)[min(corner, len(first.cells)-1)])
	switch {
	case t.hasHeaderOfWords() && !emptyCorner:
		return no
	case t.mixesWordsAndIntegers(first) && !t.hasHeaderOfWords():
		t.note("line %d was read as a header", first.number)
		return yes
	case !t.areNames(names, emptyCorner || namedCorner || short && t.isLabelled()):
		return no
	case emptyCorner || short && t.isLabelled():
		return yes
	case short, namedCorner, hasCorner && second.at(corner).kind == number, t.standsOut(names, hasCorner):
		return probably
	case len(names) > 1 || !t.below(isInteger):
		return possibly
	}
	return no
}

// lacksCorner matches a header that is one field short, as R and pandas print it.
func (t *parser) lacksCorner(first, second record) bool {
	return first.padded == len(second.cells)-1 && len(first.cells) == first.padded && first.padded > 1 && first.at(0).kind != text &&
		(second.at(0).kind == text || isInteger(second.at(0))) && (t.header == nil || first.afterBlank)
}

// hasHeaderOfWords is false for a title that happens to have a comma and stands apart.
func (t *parser) hasHeaderOfWords() bool {
	return t.header != nil && t.header.count(isFilled) >= t.model.values() && !t.body[0].afterBlank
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
	return words > 0
}

// areNames matches increasing integers, and levels that cannot be probabilities.
func (t *parser) areNames(names []cell, expected bool) bool {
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
	case expected:
		return integers && increasing || outside || sum > 1.05
	case len(names) == 1:
		return integers && sum == 0
	case integers:
		// A row of counts or percentages can increase too.
		return increasing && (even || slices.ContainsFunc(names, isZeroPadded) || !t.below(func(c cell) bool { return c.value > 1 }))
	}
	return increasing && even && outside && (len(names) > 2 || sum == 0)
}

// standsOut reports whether integers are written as no number below them is, like
// the header 0,1 that pandas puts above a channel with two outputs.
func (t *parser) standsOut(names []cell, labelled bool) bool {
	if slices.ContainsFunc(names, isZeroPadded) {
		return true
	}
	return len(names) > 1 && isInteger(names[0]) && !t.below(isInteger) && (t.below(isWholeDecimal) || len(t.body) > 2 && !labelled)
}

func isZeroPadded(c cell) bool   { return c.style&zeroPadded != 0 }
func isWholeDecimal(c cell) bool { return isFractional(c) && c.value == math.Trunc(c.value) }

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
	case integers && (isZeroPadded(g.rows[0].cells[column]) || g.names != nil && cornerName.MatchString(g.names[column])):
		return probably
	case integers || g.labels < 0 && (outside || g.names != nil):
		return possibly
	}
	return no
}
