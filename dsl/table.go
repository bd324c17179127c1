package dsl

import (
	"reflect"
	"slices"
	"strings"
	"sync"

	"petz/dsl/host"
	"petz/dsl/internal/view"
	"petz/solverlib/channelfile"
)

// A Tabular is a table, as Table makes it. Its methods change it and return it, so they
// can be chained. Text in it stays text in every format. Goroutines may share one.
//
//	var t *Tabular = Table("name", "value")
//	t.Row("π", math.Pi)
type Tabular struct {
	mutex sync.Mutex
	table view.Table
}

// Table starts a table with these column headings. Fill it by Row, or start it with no
// headings and fill it by Column.
//
//	t := Table("α", "capacity (nats)")
//	for _, α := range []float64{0.5, 1, 2} {
//		t.Row(α, Capacity(BSC(0.1), α))
//	}
//	t
func Table(headings ...string) *Tabular {
	return &Tabular{table: view.Table{Header: slices.Clone(headings)}}
}

// lock returns what unlocks the table again.
func (t *Tabular) lock() func() {
	if t == nil {
		fail("the table is nil: make one with Table")
	}
	t.mutex.Lock()
	return t.mutex.Unlock
}

func cell(value any) view.Cell {
	if r, ok := value.(*Result); ok && r != nil {
		value = *r
	}
	if r, ok := value.(Result); ok {
		r.get()
		return view.Proven(r.Value, r.Lower, r.Upper)
	}
	return view.NewCell(value)
}

// Row adds a row, with a value for each column. A Result is shown in nats with the digits
// that its bracket proves, other numbers with six digits, and nil as a blank.
//
//	Table("channel", "letters", "capacity").Row("trine", 3, Capacity(Trine(), 1))
func (t *Tabular) Row(values ...any) *Tabular {
	cells := each(values, cell)
	defer t.lock()()
	if len(cells) != len(t.table.Header) {
		fail("the table has %d columns, but the row has %d values", len(t.table.Header), len(cells))
	}
	t.table.Rows = append(t.table.Rows, cells)
	return t
}

// Column adds a column. The values are a slice of any type, with an entry for each row.
//
//	alphas := []float64{0.5, 1, 2}
//	Table().Column("α", alphas).Column("capacity", CapacityCurve(BSC(0.1), alphas))
func (t *Tabular) Column(heading string, values any) *Tabular {
	list := reflect.ValueOf(values)
	if list.Kind() != reflect.Slice && list.Kind() != reflect.Array {
		fail("the column %q needs a slice of values, not %T", heading, values)
	}
	cells := make([]view.Cell, list.Len())
	for i := range cells {
		cells[i] = cell(list.Index(i).Interface())
	}
	defer t.lock()()
	if len(t.table.Header) == 0 {
		t.table.Rows = make([][]view.Cell, len(cells))
	}
	if len(cells) != len(t.table.Rows) {
		fail("the table has %d rows, but the column %q has %d values", len(t.table.Rows), heading, len(cells))
	}
	t.table.Header = append(t.table.Header, heading)
	for i, c := range cells {
		t.table.Rows[i] = append(t.table.Rows[i], c)
	}
	return t
}

// Digits sets the significant digits, from 1 to 17, of the numbers under these headings,
// or in all the present columns if none is named. A Result keeps its proven digits.
//
//	Table("x", "error").Row(math.Pi, 1.2345e-9).Digits(10).Digits(2, "error")
func (t *Tabular) Digits(digits int, headings ...string) *Tabular {
	defer t.lock()()
	if digits < 1 || digits > 17 {
		fail("a table shows from 1 to 17 digits, not %d", digits)
	}
	for _, heading := range headings {
		if !slices.Contains(t.table.Header, heading) {
			fail("the table has no column %q, only %q", heading, t.table.Header)
		}
	}
	if t.table.Digits == nil {
		t.table.Digits = map[int]int{}
	}
	for j, heading := range t.table.Header {
		if len(headings) == 0 || slices.Contains(headings, heading) {
			t.table.Digits[j] = digits
		}
	}
	return t
}

// LaTeX gives the whole table as a tabular environment, which needs \usepackage{booktabs}.
//
//	fmt.Print(Table("α", "C").Row(0.6, Capacity(Trine(), 0.6)).LaTeX())
func (t *Tabular) LaTeX() string {
	defer t.lock()()
	if len(t.table.Header) == 0 {
		fail("the table has no columns")
	}
	return t.table.LaTeX()
}

// CSV gives the whole table as comma-separated values. Numbers have all their digits,
// and a Result those that are proven.
//
//	fmt.Print(Table("x", "root").Row(2, math.Sqrt(2)).CSV())
func (t *Tabular) CSV() string {
	defer t.lock()()
	var b strings.Builder
	check(channelfile.WriteCSV(&b, t.table.Records()))
	return b.String()
}

// Save writes the table to a .csv or .tex file, and returns it, so that it is still shown.
//
//	Table("x", "root").Row(2, math.Sqrt(2)).Save("roots.csv")
func (t *Tabular) Save(path string) *Tabular {
	if extension(path, "a table", ".csv", ".tex") == ".csv" {
		write(path, []byte(t.CSV()))
	} else {
		write(path, []byte(t.LaTeX()))
	}
	return t
}

func (t *Tabular) text() view.Text {
	if t == nil {
		return view.Table{}.Show()
	}
	defer t.lock()()
	return t.table.Show()
}

// Render gives the table as Jupyter shows it: HTML, LaTeX and plain text.
//
//	Table("x").Row(1).Render().Data["text/html"]
func (t *Tabular) Render() host.Bundle { return render(t.text()) }

// String gives the table as aligned text, without its middle if it has over 60 rows.
//
//	fmt.Println(Table("x", "root").Row(2, math.Sqrt(2)))
func (t *Tabular) String() string { return t.text().Plain }
