package channelfile

import (
	"fmt"
	"slices"
	"strings"

	"petz/solverlib"
	"petz/solverlib/channelfile/internal/table"
)

// An Option settles something that a file leaves open.
type Option func(*settings)

type settings struct {
	layout   layout
	variable string
	table    table.Options
	channel  *solverlib.Channel
}

// Layout says what the numbers of a channel are:
//
//	"rows"         a classical channel with an input in each row
//	"columns"      a classical channel with an input in each column
//	"kets"         a ket in each row (n×d)
//	"kets-last"    a ket in each column (d×n)
//	"states"       density matrices, n×d×d
//	"states-last"  density matrices, d×d×n
func Layout(name string) Option { return func(s *settings) { s.layout = layout(name) } }

// Variable names the array to read from an .npz or .mat file. A struct's field is
// "s.field", and a pattern such as "rho*" takes one array for each letter.
func Variable(name string) Option { return func(s *settings) { s.variable = name } }

// Header says whether a text table has a header above its numbers.
func Header(present bool) Option { return func(s *settings) { s.table.Header = choice(present) } }

// RowLabels says whether the first column of a text table names its rows.
func RowLabels(present bool) Option { return func(s *settings) { s.table.RowLabels = choice(present) } }

// Encoding names the code page of a text table, such as "windows-1250" or "shift_jis".
func Encoding(name string) Option { return func(s *settings) { s.table.Encoding = name } }

// For ties a vector to the channel whose letters it describes. Its length must then
// match, and if its labels are the channel's, it is put in the channel's order.
func For(W *solverlib.Channel) Option { return func(s *settings) { s.channel = W } }

func choice(present bool) table.Choice {
	if present {
		return table.Present
	}
	return table.Absent
}

func newSettings(options []Option) (settings, error) {
	var s settings
	for _, option := range options {
		if option != nil {
			option(&s)
		}
	}
	if s.layout != "" && !slices.Contains(layouts, s.layout) {
		names := make([]string, len(layouts))
		for i, l := range layouts {
			names[i] = string(l)
		}
		return s, fmt.Errorf("the layout %q is not known: choose from %s", s.layout, strings.Join(names, ", "))
	}
	return s, nil
}
