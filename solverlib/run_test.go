package solverlib

import (
	"context"
	"errors"
	"strings"
	"sync"
	"testing"
	"time"

	"petz/solverlib/internal/simplex"
)

// eachSolver calls check with every way of solving a problem on one channel.
func eachSolver(t *testing.T, check func(t *testing.T, solve func(context.Context, ...Option) (Result, error))) {
	w := newDice(14).mixed(30, 3)
	limit := Budget(tabulate(30, func(j int) float64 { return float64(j) }), 6)
	for name, options := range map[string][]Option{
		"auto": nil, "fgm": {FGM(1e-9)}, "blahut-arimoto": {BlahutArimoto()},
		"auto under a budget": {limit}, "primal-dual": {limit, BlahutArimoto()},
	} {
		t.Run(name, func(t *testing.T) {
			check(t, func(ctx context.Context, more ...Option) (Result, error) {
				return Capacity(ctx, w, 0.6, append(more, options...)...)
			})
		})
	}
	for name, method := range map[string]Option{"augustin": Auto(), "fixed point": BlahutArimoto()} {
		t.Run(name, func(t *testing.T) {
			check(t, func(ctx context.Context, more ...Option) (Result, error) {
				return AugustinInformation(ctx, w, 0.6, simplex.Uniform(30), append(more, method)...)
			})
		})
	}
}

func TestCancellingReturnsTheBracketSoFar(t *testing.T) {
	eachSolver(t, func(t *testing.T, solve func(context.Context, ...Option) (Result, error)) {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		r, err := solve(ctx, OnProgress(func(p Progress) {
			if p.Iteration == 1 {
				cancel()
			}
		}))
		if !errors.Is(err, context.Canceled) || r.Iterations != 1 || r.Center.Dim() != 3 || !r.Converged && !strings.Contains(r.Warning, "stopped") {
			t.Fatalf("error %v after %d iterations, warning %q", err, r.Iterations, r.Warning)
		}
		overlapping(t, "cancelled", r, must(solve(t.Context(), Iterations(200))))
		if r, err = solve(ctx); !errors.Is(err, context.Canceled) || r.Input != nil {
			t.Errorf("error %v and input %v from a context that had ended", err, r.Input)
		}
	})
}

func TestIterationsAloneAreExact(t *testing.T) {
	eachSolver(t, func(t *testing.T, solve func(context.Context, ...Option) (Result, error)) {
		for _, count := range []int{0, 1, 8, 100} {
			var reports []Progress
			r := must(solve(t.Context(), Iterations(count), OnProgress(func(p Progress) { reports = append(reports, p) })))
			if r.Iterations != count || len(r.History) != count+1 || len(reports) != count+1 || r.Warning != "" {
				t.Fatalf("%d iterations and %d reports for %d, warning %q", r.Iterations, len(reports), count, r.Warning)
			}
			for i, p := range reports {
				if p.Iteration != i || !(p.Lower <= r.Upper && r.Lower <= p.Upper) {
					t.Errorf("report %d is %v", i, p)
				}
			}
		}
	})
}

func TestAMissedToleranceIsReported(t *testing.T) {
	eachSolver(t, func(t *testing.T, solve func(context.Context, ...Option) (Result, error)) {
		r := must(solve(t.Context(), Tolerance(1e-14), Iterations(2)))
		if r.Converged || r.Iterations != 2 || !strings.Contains(r.Warning, "2 iterations") {
			t.Errorf("converged %v after %d iterations, warning %q", r.Converged, r.Iterations, r.Warning)
		}
		r = must(solve(t.Context(), Tolerance(1e-30), Iterations(300)))
		if r.Converged || r.Warning == "" || r.Method == methodAuto && (r.Iterations > 60 || r.Upper-r.Lower > 2e-12) {
			t.Errorf("width %g after %d iterations, warning %q", r.Upper-r.Lower, r.Iterations, r.Warning)
		}
	})
}

func TestSolvesShareAChannel(t *testing.T) {
	g := newDice(15)
	w := channelOf(4, func(int) State { return g.state(9, 2) })
	results := make([]Result, len(hardOrders))
	var group sync.WaitGroup
	for i, alpha := range hardOrders {
		group.Go(func() { results[i] = must(Capacity(t.Context(), w, alpha)) })
	}
	group.Wait()
	for i, alpha := range hardOrders {
		if alone := must(Capacity(t.Context(), w, alpha)); alone.Value != results[i].Value {
			t.Errorf("order %g: %v together and %v alone", alpha, results[i].Value, alone.Value)
		}
	}
}

// Work this large runs on a goroutine of its own, which the solve leaves behind.
func TestCancellingALargeSolve(t *testing.T) {
	g := newDice(16)
	w := channelOf(400, func(int) State { return must(Ket(g.vector(260)...)) })
	for _, method := range []Option{Auto(), FGM(1e-9), BlahutArimoto()} {
		ctx, cancel := context.WithCancel(t.Context())
		r, err := Capacity(ctx, w, 0.6, method, Iterations(1000), OnProgress(func(Progress) { time.AfterFunc(time.Millisecond, cancel) }))
		if cancel(); !errors.Is(err, context.Canceled) || !(0 < r.Lower && r.Lower < r.Upper) || r.Center.Dim() != 260 {
			t.Errorf("%s: error %v and bracket [%g, %g]", r.Method, err, r.Lower, r.Upper)
		}
	}
}
