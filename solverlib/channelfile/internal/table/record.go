package table

import (
	"encoding/csv"
	"regexp"
	"slices"
	"strings"
)

// spaces is the separator that stands for any run of white space.
const spaces = ' '

// A line is the text of one row. It spans several lines of the file only if a
// quoted field does.
type line struct {
	number     int
	text       string
	afterBlank bool
}

// A record is a line split into cells, without the empty ones at its end.
type record struct {
	line
	cells  []cell
	padded int // the number of cells with those at the end
}

var (
	separatorLine = regexp.MustCompile(`^"?sep=([,;\t| ])"?$`)
	decoration    = regexp.MustCompile("^(```\\w*|[-=+|:_ ]*[-=_]{3}[-=+|:_ ]*)$")
	errorFirst    = regexp.MustCompile(`^(#[A-Z/0]+[!?]|#N/A|#NV)([,;\t]| +[#\d]|$)|^#{4,}[,;\t]`)
	openQuote     = regexp.MustCompile(`(^|[,;\t|] *)"([^"]|"")*$`)
	rowEnd        = regexp.MustCompile(`\d[.,;\t/]\d+\s*$`)
	remark        = regexp.MustCompile(`^([-+\d.,/eE%]*)\s*#(\s|[a-z])`)
)

// splitLines sorts a file's lines into content and comments, and finds the
// separator if a line declares it as Excel does.
func splitLines(content string) (lines, comments []line, separator byte) {
	if strings.Contains(content, "\r") {
		content = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(content)
	}
	afterBlank, number := false, 0
	for content != "" {
		number++
		l := line{number: number, afterBlank: afterBlank}
		whole := content
		l.text, content, _ = strings.Cut(content, "\n")
		switch trimmed := strings.TrimSpace(l.text); {
		case strings.Trim(trimmed, ",;|\" \t") == "":
			afterBlank = true
		case len(lines) == 0 && len(l.text) < 8 && separatorLine.MatchString(l.text):
			separator = separatorLine.FindStringSubmatch(l.text)[1][0]
		case decoration.MatchString(trimmed):
		case isComment(trimmed):
			comments = append(comments, l)
		default:
			if end := quotedEnd(whole, len(l.text)); end > len(l.text) {
				l.text, content = whole[:end], strings.TrimPrefix(whole[end:], "\n")
				number += strings.Count(l.text, "\n")
			}
			lines, afterBlank = append(lines, l), false
		}
	}
	return lines, comments, separator
}

func isComment(trimmed string) bool {
	return trimmed[0] == '#' && !errorFirst.MatchString(trimmed) || trimmed[0] == '%' || strings.HasPrefix(trimmed, "//")
}

// quotedEnd extends the line content[:end] to the line that closes its last quote.
// It looks only a few lines on and past no row, which a stray quote would swallow.
func quotedEnd(content string, end int) int {
	if strings.Count(content[:end], `"`)%2 == 0 || !openQuote.MatchString(content[:end]) {
		return end
	}
	for stop, tries := end, 0; stop < len(content) && tries < 3 && !rowEnd.MatchString(content[:stop]); tries++ {
		next, _, _ := strings.Cut(content[stop+1:], "\n")
		stop += 1 + len(next)
		if strings.Count(next, `"`)%2 == 1 {
			return stop
		}
	}
	return end
}

// fields splits a line, without a comment at its end.
func (l line) fields(separator byte) []string {
	var fields []string
	if strings.Contains(l.text, `"`) {
		fields = quotedFields(l.text, separator)
	}
	switch {
	case fields != nil:
	case separator == spaces:
		fields = strings.Fields(l.text)
	default:
		fields = strings.Split(l.text, string(separator))
	}
	for i, field := range fields {
		fields[i] = strings.TrimSpace(field)
		if i == 0 || !strings.Contains(field, "#") {
			continue
		}
		if fields[i] == "#" {
			return fields[:i]
		}
		if match := remark.FindStringSubmatch(fields[i]); match != nil {
			return append(fields[:i], match[1])
		}
	}
	return fields
}

func quotedFields(text string, separator byte) []string {
	if separator == spaces {
		text = strings.TrimSpace(strings.ReplaceAll(text, "\t", " "))
	}
	reader := csv.NewReader(strings.NewReader(strings.TrimRight(text, " ")))
	reader.Comma, reader.TrimLeadingSpace = rune(separator), separator != '\t'
	fields, err := reader.Read()
	if err != nil { // a stray quote is then an ordinary character
		return nil
	}
	return fields
}

// fields is line.fields with a label of several words kept in one piece.
func (r record) fields(separator byte) []string {
	fields := r.line.fields(separator)
	if separator != spaces {
		return fields
	}
	words := slices.IndexFunc(fields, func(field string) bool { return parseCell(field).kind != text })
	if words < 2 {
		return fields
	}
	return append([]string{strings.Join(fields[:words], " ")}, fields[words:]...)
}

func parseRecord(l line, separator byte) record {
	r := record{line: l}
	fields := r.fields(separator)
	r.padded = len(fields)
	for len(fields) > 0 && fields[len(fields)-1] == "" {
		fields = fields[:len(fields)-1]
	}
	r.cells = make([]cell, len(fields))
	for i, field := range fields {
		r.cells[i] = parseCell(field)
	}
	return r
}

func (r record) at(column int) cell {
	if column < len(r.cells) {
		return r.cells[column]
	}
	return cell{}
}

func (r record) count(test func(cell) bool) (n int) {
	for _, c := range r.cells {
		if test(c) {
			n++
		}
	}
	return n
}

func (r record) values() int { return r.count(cell.isValue) }

// first is the first cell that is not empty.
func (r record) first() cell {
	for _, c := range r.cells {
		if c.kind != empty {
			return c
		}
	}
	return cell{}
}

// chooseSeparator takes the one under which the last lines look most like rows of
// numbers. On a tie the comma loses to those that leave it free to be a decimal mark.
func chooseSeparator(lines []line) byte {
	best, bestScore := byte(','), 0
	for _, separator := range []byte{'\t', ';', '|', ',', spaces} {
		score, size := 0, 0
		for _, l := range slices.Backward(lines) {
			score += l.rowScore(separator)
			if size += len(l.text); size > 1<<16 {
				break
			}
		}
		if score > bestScore {
			best, bestScore = separator, score
		}
	}
	return best
}

// unsplit matches numbers with a separator between them, as a wrong separator leaves.
var unsplit = regexp.MustCompile(`[;\t]|\d *\| *\d|^[-+\d.eE/%]*\d%?[ ,]+[-+.]?\d[-+\d.,eE/% ]*$|^[-+.\d]+,$`)

// rowScore is 2 for a line of numbers, 1 if some are left unsplit, and otherwise 0.
func (l line) rowScore(separator byte) int {
	fields, numbers, score := l.fields(separator), 0, 2
	for _, field := range fields {
		switch c := parseCell(field); {
		case c.kind == number && (len(fields) > 1 || c.style&decimalComma == 0):
			numbers++
		case separator == spaces && c.kind == text && numbers > 0 && !unsplit.MatchString(field): // "state 0 state 1"
			return 0
		case unsplit.MatchString(field):
			score = 1
		}
	}
	return score * min(numbers, 1)
}
