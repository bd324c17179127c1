package view

import (
	"slices"
	"strings"
)

// A grid is a table ready to be set. Every row has a cell for each column.
type grid struct {
	header []Text // or nil
	rows   [][]Text
	right  []bool // which columns are aligned to the right
}

var (
	dotsDown   = Text{"⋮", "⋮", `$\vdots$`}
	dotsAcross = Text{"…", "…", `$\cdots$`}
)

func (g grid) text() Text { return Text{g.plain(), g.html(), g.latex()} }

func (g grid) plain() string {
	rows := g.rows
	if g.header != nil {
		rows = slices.Concat([][]Text{g.header}, rows)
	}
	widths := make([]int, len(g.right))
	for _, row := range rows {
		for j, cell := range row {
			widths[j] = max(widths[j], columnsOf(cell.Plain))
		}
	}
	lines := make([]string, len(rows))
	for i, row := range rows {
		cells := make([]string, len(row))
		for j, cell := range row {
			padding := strings.Repeat(" ", widths[j]-columnsOf(cell.Plain))
			if cells[j] = cell.Plain + padding; g.right[j] {
				cells[j] = padding + cell.Plain
			}
		}
		lines[i] = strings.TrimRight(strings.Join(cells, "  "), " ")
	}
	return strings.Join(lines, "\n")
}

func (g grid) html() string {
	var b strings.Builder
	write := func(tag string, row []Text) {
		b.WriteString("<tr>")
		for j, cell := range row {
			side := "left"
			if g.right[j] {
				side = "right"
			}
			b.WriteString("<" + tag + ` style="padding:4px 10px;text-align:` + side + `">` + cell.HTML + "</" + tag + ">")
		}
		b.WriteString("</tr>\n")
	}
	b.WriteString(`<table style="margin-left:0">`)
	if g.header != nil {
		b.WriteString("<thead>")
		write("th", g.header)
		b.WriteString("</thead>")
	}
	b.WriteString("<tbody>\n")
	for _, row := range g.rows {
		write("td", row)
	}
	b.WriteString("</tbody></table>")
	return b.String()
}

// latex is a tabular with the rules of the booktabs package.
func (g grid) latex() string {
	alignment := ""
	for _, right := range g.right {
		if right {
			alignment += "r"
		} else {
			alignment += "l"
		}
	}
	row := func(cells []Text) string { return joinWith(Text{LaTeX: " & "}, cells).LaTeX + ` \\` }
	lines := []string{`\begin{tabular}{` + alignment + "}", `\toprule`}
	if g.header != nil {
		lines = append(lines, row(g.header), `\midrule`)
	}
	for _, cells := range g.rows {
		lines = append(lines, row(cells))
	}
	return strings.Join(append(lines, `\bottomrule`, `\end{tabular}`), "\n")
}
