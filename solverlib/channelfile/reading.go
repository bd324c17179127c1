package channelfile

import (
	"context"
	"fmt"
	"slices"

	"petz/solverlib"
)

type layout string

const (
	rows       layout = "rows"
	kets       layout = "kets"
	columns    layout = "columns"
	ketsLast   layout = "kets-last"
	states     layout = "states"
	statesLast layout = "states-last"
)

// layouts are in order of preference: letters first, then letters last.
var layouts = []layout{rows, kets, columns, ketsLast, states, statesLast}

func (l layout) isTransposed() bool { return l == columns || l == ketsLast }
func (l layout) isClassical() bool  { return l == rows || l == columns }

// A reading is one way to take an array as a channel. Whether it fits is judged by
// sums alone, so that only the reading that wins is diagonalised.
type reading struct {
	layout  layout
	matrix  *matrix // nil for a stack of density matrices
	misfit  error   // why this is no channel, or nil
	failing float64 // the share of letters that do not fit
	rounded bool    // it fits only once rounded decimals are allowed for
	notes   []string
	labels  []string
	build   func(context.Context) (*solverlib.Channel, []string, error)
}

// best is the first reading that fits, or else the one that comes nearest, whose
// misfit is likeliest to be the user's mistake.
func best(readings []reading) reading {
	first := slices.IndexFunc(readings, func(r reading) bool { return r.misfit == nil })
	if first < 0 {
		nearest := readings[0]
		for _, r := range readings {
			if r.failing < nearest.failing && (!r.layout.isTransposed() || 2*r.failing <= nearest.failing) {
				nearest = r
			}
		}
		return nearest
	}
	chosen := readings[first]
	for _, r := range readings[first+1:] {
		// Columns that sum to one exactly are better evidence than rows that nearly do.
		if chosen.rounded && r.misfit == nil && !r.rounded && r.matrix == chosen.matrix &&
			(r.layout == columns || r.layout == ketsLast && chosen.layout == kets) {
			return r
		}
	}
	return chosen
}

func fromReadings(ctx context.Context, readings []reading) (*solverlib.Channel, []string, error) {
	chosen := best(readings)
	if chosen.misfit != nil {
		return nil, nil, chosen.misfit
	}
	notes := chosen.notes
	for _, other := range readings {
		if note := rivalNote(chosen, other); note != "" {
			notes = append(notes, note)
			break
		}
	}
	W, repairs, err := chosen.build(ctx)
	if err == nil && chosen.labels != nil {
		W, err = W.WithLabels(chosen.labels)
	}
	return W, append(notes, repairs...), err
}

var meanings = map[layout]string{
	rows:     "a classical channel with an input in each row",
	columns:  "a classical channel with an input in each column",
	kets:     "a ket in each row",
	ketsLast: "a ket in each column",
	states:   "one density matrix",
}

// rivalNote tells of another reading that fits and gives a different channel.
func rivalNote(chosen, other reading) string {
	if other.misfit != nil || chosen.matrix == nil || other.matrix == nil {
		return ""
	}
	if a, b := chosen.matrix.view, other.matrix.view; a != b {
		switch {
		case a.HeaderLine == 0 && b.HeaderLine != 0:
			return fmt.Sprintf("line %d was read as probabilities, but could be a header: set the header option if it is", b.HeaderLine)
		case a.HeaderLine != 0 && b.HeaderLine == 0:
			return fmt.Sprintf("line %d is also valid as probabilities: turn the header option off if it is a row", a.HeaderLine)
		case a.GuessedIndex && !b.GuessedIndex:
			return "the first column is also valid as probabilities: turn the row labels option off if it is an input"
		case !a.GuessedIndex && b.GuessedIndex && a.RowLabels == nil && b.RowLabels[0] != "1":
			return "the first column was read as probabilities, but could be labels: set the row labels option if it is"
		}
		return ""
	}
	m := chosen.matrix
	sameKind := chosen.layout.isClassical() == other.layout.isClassical() || m.isDeterministic()
	sameWay := chosen.layout.isTransposed() == other.layout.isTransposed() || m.isSymmetric()
	if chosen.layout == other.layout || sameKind && sameWay && other.layout != states {
		return ""
	}
	return fmt.Sprintf("the matrix was read as %s, but is also valid as %s: choose the layout %q for that",
		meanings[chosen.layout], meanings[other.layout], other.layout)
}
