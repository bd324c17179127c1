// Package run runs lowered functions in yaegi, and is their run-time system: calls,
// panics, goroutines, interrupts, the standard streams, and every operation that is
// not simple enough to leave to the interpreter.
package run

import (
	"context"
	"go/token"
	"sync"
	"sync/atomic"
	"time"

	"petz/kernel/cell"
	"petz/solverlib"
)

// A Machine runs the cells of one notebook.
type Machine struct {
	report  func(cell.Frontend, *Fault)
	latest  atomic.Pointer[cellRun]
	live    sync.Map // the set of *cellRun that have tasks
	streams streams

	replacements func() map[string]any
	checkMemory  func(what string, bytes float64) error
}

// NewMachine returns a machine that reports the faults of goroutines whose cell has ended.
func NewMachine(report func(cell.Frontend, *Fault)) *Machine {
	m := &Machine{report: report, checkMemory: solverlib.CheckMemory}
	m.streams.machine = m
	m.streams.stdin, m.streams.stdout, m.streams.stderr = processStdin, processStdout, processStderr
	m.replacements = sync.OnceValue(m.listReplacements)
	return m
}

// A Fault is why a cell ended early.
type Fault struct {
	Kind       FaultKind
	Text       string
	Value      any    // of a panic, or of one that an interrupt caused
	Trace      []Call // innermost first
	Background bool   // it arose on another goroutine than the cell's own
}

// A FaultKind is a way for a cell to end early.
type FaultKind int

// The kinds of Fault.
const (
	Panicked FaultKind = iota
	Interrupted
	Exited
	Overflowed
	OutOfMemory
)

// A Call is a place in a function, with the number of consecutive frames that are there.
type Call struct {
	Function string
	Pos      token.Pos
	Times    int
}

const (
	// cleanUpTime is how long the deferred calls of a stopped cell may run.
	cleanUpTime = 250 * time.Millisecond
	// patience is how long a stopped cell is waited for. A goroutine that is still in
	// compiled code by then is left there, and ends as soon as it comes back.
	patience = 600 * time.Millisecond
)

// A cellRun is one run of a cell, with all the goroutines that it starts.
type cellRun struct {
	machine  *Machine
	frontend cell.Frontend
	ctx      context.Context // cancelled once stopped is set
	cancel   context.CancelFunc

	stopped   atomic.Bool
	cleanUpBy time.Time // set before stopped

	mu    sync.Mutex
	fault *Fault
	main  *task
	ended bool
	tasks int
	idle  chan struct{} // gets a token when tasks falls to zero
}

// Run calls body on a goroutine of its own, and stops it and all that it started if
// ctx is cancelled or one of them fails. Otherwise its goroutines may outlive it.
func (m *Machine) Run(ctx context.Context, frontend cell.Frontend, body func()) *Fault {
	c := &cellRun{machine: m, frontend: frontend, idle: make(chan struct{}, 1)}
	c.ctx, c.cancel = context.WithCancel(context.WithoutCancel(ctx))
	m.latest.Store(c)
	m.streams.dropInput()
	attachHost(m)

	interrupt := &Fault{Kind: Interrupted, Text: "the cell was interrupted"}
	if ctx.Err() != nil {
		c.stop(interrupt)
	}
	done := make(chan struct{})
	c.enter()
	go func() {
		defer close(done)
		c.asTask(nil, func() {
			c.mu.Lock()
			c.main = currentTask()
			c.mu.Unlock()
			body()
		}, false)
	}()
	watch, ticks := memoryWatch{check: m.checkMemory}, time.Tick(watchPeriod)
	for {
		select {
		case <-done:
			return c.end()
		case <-c.ctx.Done():
			return c.end()
		case <-ctx.Done():
			c.stop(interrupt)
		case <-ticks:
			if watch.exhausted() {
				c.stop(&Fault{Kind: OutOfMemory, Text: "the cell was stopped, since it has used up the machine's memory"})
			}
		}
	}
}

// end waits for the tasks of a stopped cell, and gives its fault.
func (c *cellRun) end() *Fault {
	c.mu.Lock()
	defer c.mu.Unlock()
	for deadline, waiting := time.After(patience), true; c.fault != nil && c.tasks > 0 && waiting; {
		c.mu.Unlock()
		select {
		case <-c.idle:
		case <-deadline:
			waiting = false
		}
		c.mu.Lock()
	}
	c.ended = true
	return c.fault
}

// stop makes fault the cell's, unless it has one or has ended, and tells whether it did.
func (c *cellRun) stop(fault *Fault) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.ended || c.fault != nil {
		return false
	}
	c.fault = fault
	c.stopTasks()
	return true
}

func (c *cellRun) stopTasks() {
	if !c.stopped.Load() {
		c.cleanUpBy = time.Now().Add(cleanUpTime)
		c.stopped.Store(true)
		c.cancel()
	}
}

// Close stops the goroutines that cells have left running.
func (m *Machine) Close() {
	for key := range m.live.Range {
		c := key.(*cellRun)
		c.mu.Lock()
		c.stopTasks()
		c.mu.Unlock()
	}
}

// noteHalt records where a stop from outside found the cell's own goroutine.
func (c *cellRun) noteHalt(t *task) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if t == c.main && !c.ended && c.fault != nil && (c.fault.Kind == Interrupted || c.fault.Kind == OutOfMemory) {
		c.fault.Trace = t.top.trace()
		if p := t.haltedBy; p != nil {
			c.fault.Value, c.fault.Trace = p.value, p.origin.trace()
		}
	}
}

func (c *cellRun) enter() {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.tasks++; c.tasks == 1 {
		c.machine.live.Store(c, nil)
	}
}

func (c *cellRun) leave() {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.tasks--; c.tasks == 0 {
		c.machine.live.Delete(c)
		select {
		case c.idle <- struct{}{}:
		default:
		}
	}
}

// frontend is where all output goes, even that of goroutines from earlier cells.
func (m *Machine) frontend() cell.Frontend { return m.latest.Load().frontend }

// caller gives the cell that the calling goroutine works for.
func (m *Machine) caller() *cellRun {
	if t := currentTask(); t != nil {
		return t.cell
	}
	return m.latest.Load()
}
