package dsl

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"petz/dsl/host"
	"petz/dsl/internal/progress"
	"petz/dsl/internal/view"
	"petz/solverlib"
)

// A solver is a call of solverlib that lacks only its context and options.
type solver[T any] func(context.Context, ...solverlib.Option) (T, error)

// watch runs a solver under the cell's context, with a live line if it takes long. status
// writes what the line says of the solver's latest report.
func watch[T any](what string, status func(solverlib.Progress) string, options []Option, solve solver[T]) (T, error) {
	var (
		mutex    sync.Mutex
		latest   solverlib.Progress
		reported bool
	)
	settings := append(each(options, Option.get), solverlib.OnProgress(func(p solverlib.Progress) {
		mutex.Lock()
		defer mutex.Unlock()
		latest, reported = p, true
	}))
	h := host.Current()
	task := progress.Start(h.Progress, func() string {
		mutex.Lock()
		defer mutex.Unlock()
		if !reported {
			return what
		}
		return what + ": " + status(latest) + view.Bracket(latest.Lower, latest.Upper) + " nats"
	})
	defer task.Done()
	return solve(h.Context(), settings...)
}

func iteration(p solverlib.Progress) string { return fmt.Sprintf("iteration %d, ", p.Iteration) }

// stopped is an interruption, with a sentence of more use than "context canceled".
type stopped struct {
	sentence string
	cause    error
}

func (s stopped) Error() string { return s.sentence }
func (s stopped) Unwrap() error { return s.cause }

// solveOne makes a missed tolerance visible, and tells how far an interrupted solve had come.
func solveOne(what string, options []Option, solve solver[solverlib.Result]) Result {
	r, err := watch(what, iteration, options, solve)
	if errors.Is(err, context.Canceled) && r.Input != nil {
		err = stopped{fmt.Sprintf("so far, the %s lies in %s nats", what, view.Bracket(r.Lower, r.Upper)), err}
	}
	check(err)
	if r.Warning != "" {
		host.Current().Warn(r.Warning)
	}
	return newResult(r)
}
