package view

import (
	"fmt"
	"slices"
	"strings"
)

// matrixDigits are the significant digits of an entry.
const matrixDigits = 4

// Matrix typesets a matrix, without its middle if it is large. It has no HTML, since
// notebooks set LaTeX themselves.
func Matrix(rows, columns int, at func(i, j int) complex128) Text {
	t := matrix(rows, columns, at)
	t.HTML = ""
	return t
}

func matrix(rows, columns int, at func(i, j int) complex128) Text {
	if rows == 0 || columns == 0 {
		return Words(fmt.Sprintf("an empty %d × %d matrix", rows, columns))
	}
	// A digit is dropped, and then columns, until the rest fit a page.
	const pageWidth = 80
	var g grid
	var shownRows []int
	for most, digits := 12, matrixDigits; ; most, digits = most-1, matrixDigits-1 {
		shownRows = excerpt(rows, max(most, 8))
		g = entries(shownRows, excerpt(columns, most), digits, at)
		widest := slices.MaxFunc(strings.Split(g.plain(), "\n"), func(a, b string) int { return columnsOf(a) - columnsOf(b) })
		if columnsOf(widest) <= pageWidth || most == 3 {
			break
		}
	}
	lines := make([]string, len(g.rows))
	for i, row := range g.rows {
		lines[i] = joinWith(Text{LaTeX: " & "}, row).LaTeX
	}
	plain := "[" + strings.ReplaceAll(g.plain(), "\n", "]\n[") + "]"
	source := `\left(\begin{array}{` + strings.Repeat("r", len(g.right)) + "}" + strings.Join(lines, ` \\ `) + `\end{array}\right)`
	if slices.Contains(shownRows, elided) || slices.Contains(g.rows[0], matrixDotsAcross) {
		plain += fmt.Sprintf("\n%d × %d", rows, columns)
		source += fmt.Sprintf(`_{%d\times %d}`, rows, columns)
	}
	return formula(plain, source)
}

var matrixDotsAcross = Text{Plain: "…", LaTeX: `\cdots`}

func entries(rows, columns []int, digits int, at func(i, j int) complex128) grid {
	g := grid{right: slices.Repeat([]bool{true}, len(columns))}
	for _, i := range rows {
		var row []Text
		for _, j := range columns {
			switch {
			case i == elided && j == elided:
				row = append(row, Text{Plain: "⋱", LaTeX: `\ddots`})
			case i == elided:
				row = append(row, Text{Plain: "⋮", LaTeX: `\vdots`})
			case j == elided:
				row = append(row, matrixDotsAcross)
			default:
				row = append(row, Text(complexNumeral(at(i, j), digits)))
			}
		}
		g.rows = append(g.rows, row)
	}
	return g
}
