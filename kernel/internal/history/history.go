// Package history remembers the cells that a kernel has run.
package history

import (
	"regexp"
	"slices"
	"strings"
)

// Session numbers the only session there is: history does not outlast the kernel.
const Session = 1

// maxOutput is the number of bytes kept of a cell's result.
const maxOutput = 4 << 10

// An Entry is one cell.
type Entry struct {
	Line   int // its execution count
	Input  string
	Output *string // the text of its result, if it had one
}

// A Log lists cells, oldest first. The zero Log is empty.
type Log struct{ entries []Entry }

// Len is the number of cells, and so the line of the last.
func (l *Log) Len() int { return len(l.entries) }

// Add appends a cell.
func (l *Log) Add(input string) {
	l.entries = append(l.entries, Entry{Line: len(l.entries) + 1, Input: input})
}

// SetOutput records the result of the last cell.
func (l *Log) SetOutput(text string) {
	if len(text) > maxOutput {
		text = strings.ToValidUTF8(text[:maxOutput], "") + "…"
	}
	l.entries[len(l.entries)-1].Output = &text
}

// A Query is the content of a history_request.
type Query struct {
	Access      string `json:"hist_access_type"` // "tail", "range" or "search"
	Output      bool
	Session     int // of a range: 0 is the current one, and a negative number counts back
	Start, Stop int // of a range: Stop is excluded, and 0 for no end
	N           *int
	Pattern     string // of a search, with the wildcards * and ?
	Unique      bool
}

// Select returns the cells that a query asks for, oldest first.
func (l *Log) Select(query Query) []Entry {
	switch query.Access {
	case "tail":
		return last(l.entries, query.N)
	case "search":
		return last(l.search(query.Pattern, query.Unique), query.N)
	case "range":
		if query.Session == 0 || query.Session == Session {
			return l.between(query.Start, query.Stop)
		}
	}
	return nil
}

func last(entries []Entry, n *int) []Entry {
	if n == nil || *n < 0 {
		return entries
	}
	return entries[max(0, len(entries)-*n):]
}

// between counts negative lines back from the end, as IPython does.
func (l *Log) between(start, stop int) []Entry {
	end := len(l.entries) + 1
	if start < 0 {
		start += end
	}
	if stop <= 0 {
		stop += end
	}
	start, stop = max(start, 1), min(stop, end)
	if start >= stop {
		return nil
	}
	return l.entries[start-1 : stop-1]
}

// search keeps the latest of equal cells if unique is set.
func (l *Log) search(glob string, unique bool) []Entry {
	if glob == "" {
		glob = "*"
	}
	pattern, err := regexp.Compile(`(?s)^` + strings.NewReplacer(`\*`, `.*`, `\?`, `.`, `\\`, `\\`).Replace(regexp.QuoteMeta(glob)) + `$`)
	if err != nil { // too large to compile
		return nil
	}
	var found []Entry
	seen := map[string]bool{}
	for _, entry := range slices.Backward(l.entries) {
		if !seen[entry.Input] && pattern.MatchString(entry.Input) {
			found = append(found, entry)
			seen[entry.Input] = unique
		}
	}
	slices.Reverse(found)
	return found
}
