// Package iter is the source from which cells instantiate the standard iter.
package iter

import "iter"

// Pull turns seq into a function that gives its next value, and one that ends it.
func Pull[V any](seq iter.Seq[V]) (func() (V, bool), func()) {
	next, stop := Pull2(func(yield func(V, bool) bool) {
		seq(func(v V) bool { return yield(v, true) })
	})
	return func() (V, bool) {
		v, _, ok := next()
		return v, ok
	}, stop
}

// Pull2 is Pull for pairs. The sequence runs on a goroutine that takes turns with
// the caller, and its panic is raised in the caller.
func Pull2[K, V any](seq iter.Seq2[K, V]) (func() (K, V, bool), func()) {
	var (
		key, noKey        K
		value, noValue    V
		started, finished bool
		failure           any
		abandoned         bool // the goroutine was stopped, which must not pass for the end of the sequence
	)
	resume, paused := make(chan bool), make(chan bool)
	run := func() {
		returned := false
		defer func() {
			failure = recover()
			abandoned, finished = failure == nil && !returned, true
			close(paused)
		}()
		more := <-resume
		seq(func(k K, v V) bool {
			if more {
				key, value = k, v
				paused <- true
				more = <-resume
			}
			return more
		})
		returned = true
	}
	turn := func(more bool) {
		resume <- more
		<-paused
		if failure != nil {
			panic(failure)
		}
	}
	next := func() (K, V, bool) {
		if !started && !finished {
			started = true
			go run()
		}
		if !finished {
			turn(true)
		}
		if abandoned {
			panic("iter.Pull: the sequence was stopped with the cell that began it; pull it again")
		}
		if finished {
			return noKey, noValue, false
		}
		return key, value, true
	}
	return next, func() {
		if started && !finished {
			turn(false)
		}
		finished = true
	}
}
