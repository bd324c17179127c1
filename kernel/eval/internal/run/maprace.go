package run

import (
	"reflect"
	"sync"
	"sync/atomic"
)

// Go ends the process when it sees a map used during a write to it. Cells take turns at
// a map instead, and one that finds another's write in progress fails as Go would have.

// A turnstile serves all the maps whose addresses hash to it.
type turnstile struct {
	sync.Mutex
	user atomic.Uintptr // the address of the map in use, plus 1 if it is being written
	_    [48]byte       // a cache line each
}

var turnstiles [61]turnstile

// takeTurn waits until the map at address is free. The caller has to end its turn.
func takeTurn(address uintptr, writes bool) *turnstile {
	t := &turnstiles[address/16%uintptr(len(turnstiles))]
	if !t.TryLock() {
		if user := t.user.Load(); address != 0 && user&^1 == address && (writes || user&1 != 0) {
			misuse(true, "a map is used while another goroutine writes to it: guard it with a sync.Mutex")
		}
		t.Lock()
	}
	if writes {
		address++
	}
	t.user.Store(address)
	return t
}

func (t *turnstile) endTurn() {
	t.user.Store(0)
	t.Unlock()
}

func reading(m reflect.Value) *turnstile { return takeTurn(m.Pointer(), false) }
func writing(m reflect.Value) *turnstile { return takeTurn(m.Pointer(), true) }
