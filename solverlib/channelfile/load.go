package channelfile

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"sync/atomic"

	"petz/solverlib"
	"petz/solverlib/channelfile/internal/array"
	"petz/solverlib/channelfile/internal/table"
)

// Load reads a channel from a file. The notes, a sentence each, tell what was
// chosen or repaired on the way, and should be shown to the user.
func Load(ctx context.Context, path string, options ...Option) (W *solverlib.Channel, notes []string, err error) {
	source, err := Read(path, options...)
	if err != nil {
		return nil, nil, err
	}
	return source.Channel(ctx)
}

// A Source is the decoded numbers of a file, not yet validated as a channel.
type Source struct {
	path      string
	settings  settings
	variables []array.Variable
	views     []table.View
	used      atomic.Bool
}

// Read is the first half of [Load]: it decodes the file's numbers and no more.
func Read(path string, options ...Option) (*Source, error) {
	s, err := newSettings(options)
	if err != nil {
		return nil, err
	}
	c, err := decodeFile(path, s)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return newSource(path, c, s)
}

func newSource(path string, c contents, s settings) (source *Source, err error) {
	source = &Source{path: path, settings: s, variables: c.variables}
	if c.variables == nil {
		if source.views, err = parseTable(c.text, s.table); err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
	}
	return source, nil
}

// Channel is the second half of [Load]: it decides the layout, validates the states
// and diagonalises them. It uses up the numbers, so it can be called only once.
func (s *Source) Channel(ctx context.Context) (W *solverlib.Channel, notes []string, err error) {
	if s.used.Swap(true) {
		return nil, nil, errors.New("the source has already given its channel")
	}
	variables, views := s.variables, s.views
	s.variables, s.views = nil, nil
	if variables != nil {
		W, notes, err = fromVariables(ctx, variables, s.settings)
	} else {
		W, notes, err = fromReadings(ctx, tableReadings(views, s.settings.layout))
	}
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", s.path, err)
	}
	entries := W.Letters() * W.Dim()
	if W.Kind() == solverlib.KindMixed {
		entries *= W.Dim()
	}
	reclaim(entries)
	return W, notes, nil
}

// reclaim collects garbage after a large file has been copied. The collector would
// otherwise wait for the heap to double, and the next copy could not take its place.
func reclaim(entries int) {
	if entries > 1<<21 {
		runtime.GC()
	}
}
