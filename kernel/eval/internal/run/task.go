package run

import (
	"reflect"
	"runtime"
	"sync"
	"sync/atomic"
	"time"
	"unsafe"
)

// A g is the start of the runtime's record of a goroutine: the bounds of its stack.
type g struct{ stackLow, stackHigh uintptr }

// goroutine identifies the calling goroutine. A cell's functions are plain Go
// functions to the compiled code that calls them, so no argument can carry this.
func goroutine() *g

// A task is a goroutine while it runs the code of cells.
type task struct {
	g    *g
	cell *cellRun
	top  *frame
	// operands is a stack of the arguments of the operations in progress.
	operands []reflect.Value
	// handoff is the panic that the function about to be entered may recover.
	handoff *panicking
	// thrown is the panic on its way from one frame to the next.
	thrown *panicking
	// halting is set once the task has begun to end, and only deferred calls remain.
	halting  bool
	haltedBy *panicking // if it was a panic that showed that the cell had been stopped
}

var (
	tasks       sync.Map // from *g to *task
	recentTasks [251]atomic.Pointer[task]
)

func recentTask(id *g) *atomic.Pointer[task] {
	return &recentTasks[uintptr(unsafe.Pointer(id))/64%uintptr(len(recentTasks))]
}

// currentTask returns nil on a goroutine that only runs compiled code.
func currentTask() *task {
	id := goroutine()
	recent := recentTask(id)
	if t := recent.Load(); t != nil && t.g == id {
		return t
	}
	found, ok := tasks.Load(id)
	if !ok {
		return nil
	}
	recent.Store(found.(*task))
	return found.(*task)
}

// asTask runs body on the calling goroutine, which c has counted already. It
// reports a panic that nothing recovered, and tells whether there was none.
// Traces go on to waiting, if that frame of another task waits for this one.
func (c *cellRun) asTask(waiting *frame, body func(), background bool) bool {
	t := &task{g: goroutine(), cell: c}
	tasks.Store(t.g, t)
	defer func() {
		tasks.Delete(t.g)
		recentTask(t.g).CompareAndSwap(t, nil)
		c.leave()
	}()
	t.top = &frame{caller: waiting}
	p := t.try(t.top, body)
	if p != nil {
		t.fail(p.fault(background))
	}
	return p == nil
}

// spawn starts a goroutine of the cell.
func (c *cellRun) spawn(body func()) {
	c.enter()
	go c.asTask(nil, body, true)
}

// adopt runs body on a goroutine that compiled code has started. No caller there
// expects a panic, so one that escapes ends the goroutine and fails the cell.
func (c *cellRun) adopt(body func()) {
	c.enter()
	if !c.asTask(nil, body, true) {
		runtime.Goexit()
	}
}

// poll ends the task if its cell has been stopped.
func (t *task) poll() {
	if t.cell.stopped.Load() && (!t.halting || time.Now().After(t.cell.cleanUpBy)) {
		t.halt()
	}
}

// halt ends the task in a way that recover cannot stop.
func (t *task) halt() {
	if !t.halting {
		t.halting = true
		t.cell.noteHalt(t)
	}
	runtime.Goexit()
}

// abort ends the task with a fault that Go would end the process with, so no deferred call runs.
func (t *task) abort(kind FaultKind, text string) {
	t.fail(&Fault{Kind: kind, Text: text, Trace: t.top.trace()})
	for f := t.top; f != nil; f = f.caller {
		f.deferred = nil
	}
	t.halt()
}

func (t *task) fail(fault *Fault) {
	if !t.cell.stop(fault) && !t.cell.stopped.Load() {
		t.cell.machine.report(t.cell.machine.frontend(), fault)
	}
}

// stackLimit keeps a stack from doubling beyond 256 MiB. At four times that, the runtime would end the process.
const stackLimit = 240 << 20

func (t *task) checkStack() {
	var here byte
	if t.g.stackHigh-uintptr(unsafe.Pointer(&here)) > stackLimit {
		t.abort(Overflowed, "stack overflow: the recursion is too deep, or has no end")
	}
}

// await polls ready, ever more slowly, until it holds or the cell is stopped. It is
// for what Go gives no way to stop waiting for, where a helper goroutine would be left behind.
func await(ready func() bool) {
	for tries := 0; !ready(); tries++ {
		if t := currentTask(); t != nil && t.cell.stopped.Load() {
			t.halt()
		}
		if tries < 16 {
			runtime.Gosched()
		} else {
			time.Sleep(min(time.Duration(tries)*5*time.Microsecond, 2*time.Millisecond))
		}
	}
}
