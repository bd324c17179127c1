// Package partner runs a solver's work on another goroutine: to use a second core,
// or to stay free to stop. A panic in the work reaches the goroutine that asked for it.
package partner

import (
	"runtime"
	"sync/atomic"
)

// The states of the task.
const (
	idle int32 = iota
	offered
	taken
)

// spins is how often a side looks at the other before it sleeps. Waking takes
// longer than a task, but spinning must end where the cores are shared.
const spins = 1 << 9

// Partner runs one task, again and again, ahead of the goroutine that owns it.
// The task runs at most once for each offer, so who runs it changes only the time.
type Partner struct {
	task     func()
	state    atomic.Int32
	closed   atomic.Bool
	wake     chan struct{}
	finished chan any // what the task panicked with, or nil
}

// New returns a partner, which must be closed. It starts a goroutine only if
// worthwhile is set and there is a second core.
func New(task func(), worthwhile bool) *Partner {
	p := &Partner{task: task, wake: make(chan struct{}, 1), finished: make(chan any, 1)}
	if worthwhile && runtime.GOMAXPROCS(0) > 1 {
		go p.serve()
	}
	return p
}

// Offer lets the task start. Finish or Withdraw must follow.
func (p *Partner) Offer() {
	p.state.Store(offered)
	p.signal()
}

// Finish returns once the task has run, here if it had not started.
func (p *Partner) Finish() {
	if p.state.CompareAndSwap(offered, idle) {
		p.task()
		return
	}
	p.wait()
}

// Withdraw returns once the task is not running.
func (p *Partner) Withdraw() {
	if !p.state.CompareAndSwap(offered, idle) {
		p.wait()
	}
}

// Close ends the goroutine. An open offer can still be finished or withdrawn.
func (p *Partner) Close() {
	p.closed.Store(true)
	p.signal()
}

func (p *Partner) signal() {
	select {
	case p.wake <- struct{}{}:
	default:
	}
}

// wait passes a panic of the task on to the owner, who can recover from it.
func (p *Partner) wait() {
	for i := 0; i < spins && len(p.finished) == 0; i++ {
		pause()
	}
	if failure := <-p.finished; failure != nil {
		panic(failure)
	}
}

func (p *Partner) serve() {
	for waited := 0; ; waited++ {
		switch {
		case p.closed.Load():
			return
		case p.state.Load() == offered && p.state.CompareAndSwap(offered, taken):
			p.run()
			waited = 0
		case waited < spins:
			pause()
		default:
			<-p.wake
			waited = 0
		}
	}
}

func (p *Partner) run() {
	defer func() { p.finished <- recover() }()
	p.task()
}

// pause is one turn of a spin, in which other goroutines and other threads may run.
func pause() {
	runtime.Gosched()
	yieldCore()
}
