package run

import (
	"context"
	"reflect"
	"sync"
	"sync/atomic"
)

// lockReplacements lets an interrupt end a wait, and turns the unlocking of a free
// lock, which in Go ends the process, into an error of the cell.
func (m *Machine) lockReplacements() map[string]any {
	return map[string]any{
		"(*sync.Mutex).Lock":    func(l *sync.Mutex) { acquire(l.TryLock, l.Unlock) },
		"(*sync.RWMutex).Lock":  func(l *sync.RWMutex) { acquire(l.TryLock, l.Unlock) },
		"(*sync.RWMutex).RLock": func(l *sync.RWMutex) { acquire(l.TryRLock, l.RUnlock) },
		"(*sync.Mutex).Unlock": func(l *sync.Mutex) {
			free := l.TryLock()
			l.Unlock()
			misuse(free, "sync: unlock of unlocked mutex")
		},
		"(*sync.RWMutex).Unlock": func(l *sync.RWMutex) {
			if l.TryRLock() {
				l.RUnlock()
				misuse(true, "sync: Unlock of unlocked RWMutex")
			}
			l.Unlock()
		},
		"(*sync.RWMutex).RUnlock": func(l *sync.RWMutex) {
			readers := privateField[atomic.Int32](l, "readerCount")
			misuse(readers != nil && readers.Load()%(1<<30) == 0, "sync: RUnlock of unlocked RWMutex")
			l.RUnlock()
		},
		"(*sync.WaitGroup).Wait": waitForGroup,
		"(*sync.WaitGroup).Go": func(wg *sync.WaitGroup, f func()) {
			wg.Add(1)
			m.caller().spawn(func() {
				defer wg.Done()
				f()
			})
		},
		"(*sync.Cond).Wait": m.waitForSignal,
	}
}

func acquire(try func() bool, release func()) {
	if try() {
		return
	}
	await(try)
	if t := currentTask(); t != nil && !t.halting && t.cell.stopped.Load() {
		release()
		t.halt()
	}
}

func misuse(happened bool, text string) {
	if !happened {
		return
	}
	if t := currentTask(); t != nil {
		t.abort(Panicked, text)
	}
	panic(text)
}

// privateField gives a field of the struct that pointer points to, or nil if this release of Go has none such.
func privateField[T any](pointer any, name string) *T {
	field := reflect.ValueOf(pointer).Elem().FieldByName(name)
	if !field.IsValid() || field.Type() != reflect.TypeFor[T]() {
		return nil
	}
	return (*T)(field.Addr().UnsafePointer())
}

func waitForGroup(wg *sync.WaitGroup) {
	if state := privateField[atomic.Uint64](wg, "state"); state != nil {
		await(func() bool { return state.Load()>>32 == 0 })
	}
	wg.Wait()
}

// waitForSignal wakes all of the waiters when its cell is stopped. They test their condition again.
func (m *Machine) waitForSignal(c *sync.Cond) {
	if l, ok := c.L.(interface{ TryLock() bool }); ok && l.TryLock() {
		c.L.Unlock()
		misuse(true, "sync: Cond.Wait without holding its lock")
	}
	var woken atomic.Bool
	defer context.AfterFunc(m.caller().ctx, func() {
		for tries := 0; !woken.Load() && tries < 100; tries++ {
			c.Broadcast()
			sleep(patience / 100)
		}
	})()
	c.Wait()
	woken.Store(true)
	// A loop around Wait would otherwise be stopped with the lock held, and block the other waiters.
	if t := currentTask(); t != nil && !t.halting && t.cell.stopped.Load() && len(t.top.deferred) == 0 {
		c.L.Unlock()
		t.halt()
	}
}
