package solverlib

import (
	"context"
	"fmt"
	"slices"

	"petz/solverlib/internal/herm"
	"petz/solverlib/internal/oracle"
)

// Kind is the structure that a channel's states share.
type Kind int

// The kinds. A channel has the last one that applies, however it was built.
const (
	KindMixed     Kind = iota // any states
	KindPure                  // every state is a ket
	KindClassical             // every state is diagonal
)

// String returns "mixed", "pure" or "classical".
func (k Kind) String() string {
	switch k {
	case KindPure:
		return "pure"
	case KindClassical:
		return "classical"
	}
	return "mixed"
}

// Channel is a classical-quantum channel: a state for each input letter.
type Channel struct {
	n, d   int
	kind   Kind
	labels []string

	rows    []float64       // of a classical channel, n×d
	kets    []complex128    // of a pure one, n×d
	spectra []herm.Spectrum // of a mixed one
	exact   []bool          // which of the spectra are those of diagonal matrices, free of round-off

	support *support
}

// support holds the states on their joint support, which the first solve finds.
type support struct {
	turn   chan struct{} // a lock that a cancelled solve need not wait for
	source *oracle.Source
}

func (w *Channel) source(ctx context.Context) (*oracle.Source, error) {
	select {
	case w.support.turn <- struct{}{}:
		defer func() { <-w.support.turn }()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	source, err := w.support.source, ctx.Err()
	switch {
	case source != nil || err != nil:
	case w.kind == KindClassical:
		source = oracle.NewClassical(w.rows, w.n, w.d)
	case w.kind == KindPure:
		source, err = oracle.NewPure(ctx, w.kets, w.n, w.d)
	default:
		source, err = oracle.NewMixed(ctx, w.spectra, w.exact)
	}
	if err != nil {
		return nil, err
	}
	w.support.source = source
	return source, nil
}

// Letters returns the number n of input letters.
func (w *Channel) Letters() int { return w.n }

// Dim returns the dimension d of the states, which for a classical channel is the number of outputs.
func (w *Channel) Dim() int { return w.d }

// Kind returns the structure of the states.
func (w *Channel) Kind() Kind { return w.kind }

// State returns the state of letter j. It panics unless 0 ≤ j < n.
func (w *Channel) State(j int) State {
	if j < 0 || j >= w.n {
		panic(fmt.Sprintf("the channel has letters 0 to %d, and no letter %d", w.n-1, j))
	}
	switch {
	case w.kind == KindClassical:
		return State{d: w.d, diagonal: w.rows[j*w.d : (j+1)*w.d]}
	case w.kind == KindPure:
		return State{d: w.d, ket: w.kets[j*w.d : (j+1)*w.d]}
	case w.exact[j]:
		diagonal, vector := make([]float64, w.d), make([]complex128, w.d)
		for k, value := range w.spectra[j].Values() {
			w.spectra[j].Vector(vector, k)
			diagonal[slices.IndexFunc(vector, func(z complex128) bool { return squared(z) > 0.5 })] = value
		}
		return State{d: w.d, diagonal: diagonal}
	}
	return State{d: w.d, spectrum: w.spectra[j]}
}

// Row returns the output distribution of letter j of a classical channel, and
// nil for any other kind. It panics unless 0 ≤ j < n.
func (w *Channel) Row(j int) []float64 {
	if state := w.State(j); w.kind == KindClassical {
		return slices.Clone(state.diagonal)
	}
	return nil
}

// Labels returns the names of the letters, or nil if they have none.
func (w *Channel) Labels() []string { return slices.Clone(w.labels) }

// WithLabels returns the same channel with a name for each letter, or with none if labels is nil.
func (w *Channel) WithLabels(labels []string) (*Channel, error) {
	if labels != nil && len(labels) != w.n {
		return nil, fmt.Errorf("there are %d labels for %d letters", len(labels), w.n)
	}
	labelled := *w
	labelled.labels = slices.Clone(labels)
	return &labelled, nil
}
