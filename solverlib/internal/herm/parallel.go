package herm

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// chunkCost is the work that a goroutine takes at a time, in about nanoseconds.
const chunkCost = 200_000

// inParallel covers 0 ≤ j < n with ranges and runs them on all cores. One j takes about cost
// nanoseconds. Each goroutine calls newWorker once, for a function with its own workspace.
// The error of the lowest range is returned, and a panic is passed on to the caller.
func inParallel(ctx context.Context, n, cost int, newWorker func() func(from, to int) error) error {
	chunk := max(1, chunkCost/max(1, cost))
	if chunk > width {
		chunk &^= width - 1 // whole batches
	}
	var (
		next     atomic.Int64
		mutex    sync.Mutex
		failedAt = n
		failure  error
		panicked any
	)
	run := func() {
		defer func() {
			if r := recover(); r != nil {
				next.Store(int64(n))
				mutex.Lock()
				defer mutex.Unlock()
				panicked = r
			}
		}()
		var work func(from, to int) error
		for {
			from := int(next.Add(int64(chunk))) - chunk
			if from >= n {
				return
			}
			if work == nil {
				work = newWorker()
			}
			err := ctx.Err()
			if err == nil {
				err = work(from, min(n, from+chunk))
			}
			if err != nil {
				next.Store(int64(n)) // all lower ranges have been taken, and will be finished
				mutex.Lock()
				defer mutex.Unlock()
				if from < failedAt {
					failedAt, failure = from, err
				}
				return
			}
		}
	}
	var others sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), (n+chunk-1)/chunk) - 1 {
		others.Go(run)
	}
	run()
	others.Wait()
	if panicked != nil {
		panic(panicked)
	}
	return failure
}
