package solverlib

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"petz/solverlib/internal/memory"
)

// warmRun is how many consecutive orders start from one another. It is fixed, so
// that a curve does not depend on the number of cores.
const warmRun = 5

// CapacityCurve returns [Capacity] at each order, on all cores and with warm starts.
// Progress counts the points done in Iteration, and has the bracket of the latest.
func CapacityCurve(ctx context.Context, w *Channel, alphas []float64, options ...Option) ([]Result, error) {
	s, err := configure(w, options)
	if err != nil {
		return nil, err
	}
	for _, alpha := range alphas {
		if err := checkOrder(alpha); err != nil {
			return nil, err
		}
	}
	return sweep(ctx, w, len(alphas), warmRun, s.progress, func(ctx context.Context, i int, last *Result) (Result, error) {
		own := append(slices.Clip(options), OnProgress(nil))
		if last != nil && s.method == methodAuto {
			own = append(own, StartFrom(last.Input))
		}
		return Capacity(ctx, w, alphas[i], own...)
	})
}

// RandomCodingCurve returns [RandomCoding] at each rate, on all cores and with one
// scan of the orders for all. Progress is that of [CapacityCurve].
func RandomCodingCurve(ctx context.Context, w *Channel, rates []float64, options ...Option) ([]Result, error) {
	return randomCoding.curve(ctx, w, rates, options)
}

// SpherePackingCurve is to [SpherePacking] what [RandomCodingCurve] is to [RandomCoding].
func SpherePackingCurve(ctx context.Context, w *Channel, rates []float64, options ...Option) ([]Result, error) {
	return spherePacking.curve(ctx, w, rates, options)
}

func (kind exponentKind) curve(ctx context.Context, w *Channel, rates []float64, options []Option) ([]Result, error) {
	orders, err := newOrderFamily(w, options)
	if err != nil {
		return nil, err
	}
	for _, rate := range rates {
		if err := checkRate(rate); err != nil {
			return nil, err
		}
	}
	return sweep(ctx, w, len(rates), 1, orders.progress, func(ctx context.Context, i int, _ *Result) (Result, error) {
		return kind.at(ctx, orders, rates[i], nil)
	})
}

// sweep solves count points on all cores. Points come in runs, within which each is
// given the last result. The first error ends them all.
func sweep(ctx context.Context, w *Channel, count, run int, report func(Progress),
	solve func(ctx context.Context, i int, last *Result) (Result, error)) ([]Result, error) {
	if err := memory.Check(fmt.Sprintf("a curve of %d points", count), float64(count)*(1024+8*float64(w.n+w.d))); err != nil {
		return nil, err
	}
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	began, results, done := time.Now(), make([]Result, count), make(chan int, count)
	var next atomic.Int64
	work := func() {
		defer func() {
			if fault := recover(); fault != nil {
				cancel(fmt.Errorf("internal error in a curve: %v", fault))
			}
		}()
		for first := 0; ctx.Err() == nil; {
			if first = int(next.Add(1)-1) * run; first >= count {
				return
			}
			var last *Result
			for i := first; i < min(first+run, count); i++ {
				var err error
				if results[i], err = solve(ctx, i, last); err != nil {
					cancel(err)
					return
				}
				last = &results[i]
				done <- i
			}
		}
	}
	var workers sync.WaitGroup
	for range w.concurrentSolves() {
		workers.Go(work)
	}
	go func() {
		workers.Wait()
		close(done)
	}()
	finished := 0
	for i := range done {
		if finished++; report != nil {
			report(Progress{Iteration: finished, Lower: results[i].Lower, Upper: results[i].Upper, Seconds: time.Since(began).Seconds()})
		}
	}
	if finished < count {
		return nil, context.Cause(ctx)
	}
	return results, nil
}

// concurrentSolves is one for each core, or fewer if their copies of the states' powers would not fit.
func (w *Channel) concurrentSolves() int {
	each := 32 * float64(w.n) * float64(w.d)
	if w.kind == KindMixed {
		each *= float64(w.d)
	}
	solves := runtime.GOMAXPROCS(0)
	for solves > 1 && memory.Check("a curve", float64(solves)*each) != nil {
		solves /= 2
	}
	return solves
}
