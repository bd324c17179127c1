package view

import (
	"fmt"
	"math"
	"reflect"
	"strconv"

	"petz/solverlib"
)

// A Table is a user's table. A row shorter than the header is blank at its end.
type Table struct {
	Header []string
	Rows   [][]Cell
	Digits map[int]int // significant digits by column, where they are not the usual six
}

// A Cell is a number, the proven digits of one, or text.
type Cell struct {
	kind  cellKind
	value complex128
	text  string
}

type cellKind int

const (
	textCell   cellKind = iota
	digitsCell          // a number whose digits are settled
	numberCell
)

// Proven is a cell with the digits of value that the bracket proves.
func Proven(value, lower, upper float64) Cell {
	return Cell{kind: digitsCell, text: solverlib.ProvenDigits(value, lower, upper)}
}

// NewCell keeps what value is now: a number as a number, anything else as it prints.
func NewCell(value any) Cell {
	if _, named := value.(fmt.Stringer); !named {
		switch v := reflect.ValueOf(value); {
		case value == nil:
			return Cell{}
		case v.CanInt(), v.CanUint():
			return Cell{kind: digitsCell, text: fmt.Sprintf("%d", value)}
		case v.CanFloat(): // by way of its digits, so that float32(0.1) stays 0.1
			x, _ := strconv.ParseFloat(strconv.FormatFloat(v.Float(), 'g', -1, v.Type().Bits()), 64)
			return Cell{kind: numberCell, value: complex(x, 0)}
		case v.CanComplex():
			return Cell{kind: numberCell, value: v.Complex()}
		}
	}
	return Cell{text: fmt.Sprint(value)}
}

func (t Table) cell(i, j int) Cell {
	if j >= len(t.Rows[i]) {
		return Cell{}
	}
	return t.Rows[i][j]
}

// Limits of a table on the screen. What is saved has none.
const (
	mostRows       = 60
	mostColumns    = 20
	mostCharacters = 200
)

// Show gives the table for the screen, without its middle if it is large.
func (t Table) Show() Text {
	if len(t.Header) == 0 {
		return Words("an empty table")
	}
	rows := excerpt(len(t.Rows), mostRows)
	if len(t.Rows) > mostRows {
		rows = excerpt(len(t.Rows), 21)
	}
	shown := t.grid(rows, excerpt(len(t.Header), mostColumns), mostCharacters).text()
	if len(t.Rows) > mostRows || len(t.Header) > mostColumns {
		return stack(shown, Words(count(len(t.Rows), "row")+" × "+count(len(t.Header), "column")))
	}
	return shown
}

// LaTeX gives the whole table as a tabular.
func (t Table) LaTeX() string {
	return t.grid(excerpt(len(t.Rows), math.MaxInt), excerpt(len(t.Header), math.MaxInt), math.MaxInt).latex() + "\n"
}

// Records gives the whole table for a CSV file, its numbers with all their digits.
func (t Table) Records() [][]string {
	records := [][]string{t.Header}
	for i := range t.Rows {
		record := make([]string, len(t.Header))
		for j := range record {
			switch c := t.cell(i, j); {
			case c.kind == digitsCell && c.text == "∞":
				record[j] = "inf"
			case c.kind != numberCell:
				record[j] = c.text
			case imag(c.value) != 0: // as Python reads it
				text := strconv.FormatComplex(c.value, 'g', -1, 128)
				record[j] = text[:len(text)-len("i)")] + "j)"
			case math.IsInf(real(c.value), 1):
				record[j] = "inf"
			default:
				record[j] = strconv.FormatFloat(real(c.value), 'g', -1, 64)
			}
		}
		records = append(records, record)
	}
	return records
}

func (t Table) grid(rows, columns []int, characters int) grid {
	g := grid{rows: make([][]Text, len(rows))}
	for _, j := range columns {
		heading, right := dotsAcross, false
		if j != elided {
			heading = Words(Shorten(t.Header[j], characters))
		}
		digits, ok := t.Digits[j]
		if !ok {
			digits = 6
		}
		for k, i := range rows {
			var text Text
			switch {
			case i == elided:
				text = dotsDown
			case j == elided:
				text = dotsAcross
			default:
				c := t.cell(i, j)
				text, right = c.show(digits, characters), right || c.kind != textCell
			}
			g.rows[k] = append(g.rows[k], text)
		}
		g.header, g.right = append(g.header, heading), append(g.right, right)
	}
	return g
}

func (c Cell) show(digits, characters int) Text {
	switch c.kind {
	case numberCell:
		if imag(c.value) == 0 {
			return padded(real(c.value), digits).text()
		}
		return complexNumeral(c.value, digits).text()
	case digitsCell:
		return typeset(c.text).text()
	}
	return Words(Shorten(c.text, characters))
}
