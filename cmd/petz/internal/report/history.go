package report

import (
	"fmt"
	"strconv"
	"strings"
	"sync"
	"text/tabwriter"
	"time"

	"petz/solverlib"
)

// HistoryRecords is the history as a header and a row for each iterate.
func HistoryRecords(r solverlib.Result) [][]string {
	records := [][]string{{"iteration", "information", "upper", "seconds"}}
	exact := func(x float64) string { return strings.Replace(strconv.FormatFloat(x, 'g', -1, 64), "+Inf", "inf", 1) }
	for t, iterate := range r.History {
		records = append(records, []string{strconv.Itoa(t), exact(iterate.Information), exact(iterate.Upper), exact(iterate.Seconds)})
	}
	return records
}

// History is the history in aligned columns.
func History(r solverlib.Result) string {
	var text strings.Builder
	text.WriteString("\nHistory, in nats\n\n")
	w := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for _, record := range HistoryRecords(r) {
		_, _ = fmt.Fprintln(w, "  "+strings.Join(record, "\t"))
	}
	_ = w.Flush() // a strings.Builder cannot fail
	return text.String()
}

// Progress returns a callback that shows the bracket ten times a second, once a
// solve has lasted half a second.
func Progress(show func(line string)) func(solverlib.Progress) {
	var mu sync.Mutex
	start := time.Now()
	due := start.Add(500 * time.Millisecond)
	return func(p solverlib.Progress) {
		mu.Lock()
		defer mu.Unlock()
		if now := time.Now(); now.After(due) {
			due = now.Add(100 * time.Millisecond)
			show(fmt.Sprintf("iteration %d  %s  width %.1e  %.1f s", p.Iteration, bracket(p.Lower, p.Upper), p.Upper-p.Lower, now.Sub(start).Seconds()))
		}
	}
}
