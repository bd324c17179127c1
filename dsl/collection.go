package dsl

import (
	"cmp"
	"maps"
	"slices"

	"petz/dsl/internal/view"
)

func init() { view.Collection = collection }

// collection shows the slices and maps in which a loop gathers its results, states or channels.
func collection(value any) (view.Text, bool) {
	switch v := value.(type) {
	case []Result:
		indices := make([]int, len(v))
		for i := range indices {
			indices[i] = i
		}
		return resultTable(Table().Column("", indices), v).text(), len(v) > 0
	case map[string]Result:
		return keyedResults(v)
	case map[int]Result:
		return keyedResults(v)
	case map[float64]Result:
		return keyedResults(v)
	case []State:
		return view.List(len(v), "state", func(i int) view.Text { return view.State(v[i].state) }), len(v) > 0
	case []Channel:
		return view.List(len(v), "channel", func(i int) view.Text { return view.Channel(v[i].channel) }), len(v) > 0
	}
	return view.Text{}, false
}

func keyedResults[Key cmp.Ordered](results map[Key]Result) (view.Text, bool) {
	keys := slices.Sorted(maps.Keys(results))
	return resultTable(Table().Column("key", keys), each(keys, func(k Key) Result { return results[k] })).text(), len(keys) > 0
}

// resultTable adds to t the columns that describe results of any quantities. An empty
// result leaves its row blank, and a column that no result fills is left out.
func resultTable(t *Tabular, results []Result) *Tabular {
	headings := []string{"quantity", "α", "rate (nats)", "value (nats)", "method", "warning"}
	rows := each(results, func(r Result) []any {
		row := make([]any, len(headings))
		if r.solved == nil {
			return row
		}
		s := *r.solved
		row[0], row[1], row[3], row[4] = s.Quantity, s.Alpha, r, view.Method(s)
		if view.IsExponent(s) {
			row[2] = s.Rate
		}
		if s.Warning != "" {
			row[5] = "not converged"
		}
		return row
	})
	for j, heading := range headings {
		column := each(rows, func(row []any) any { return row[j] })
		if slices.ContainsFunc(column, func(value any) bool { return value != nil }) {
			t.Column(heading, column)
		}
	}
	return t
}
