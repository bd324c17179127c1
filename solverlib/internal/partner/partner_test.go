package partner

import (
	"context"
	"errors"
	"runtime"
	"testing"
)

func TestFinishRunsTheTaskOnce(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	for _, worthwhile := range []bool{false, true} {
		runs := 0
		p := New(func() { runs++ }, worthwhile)
		for range 1000 {
			p.Offer()
			p.Withdraw()
			before := runs
			p.Offer()
			runtime.Gosched()
			if p.Finish(); runs != before+1 {
				t.Fatalf("the task ran %d times", runs-before)
			}
		}
		p.Offer()
		p.Close()
		p.Withdraw() // must not block
	}
}

func TestAPanicReachesTheOwner(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	started := make(chan struct{})
	p := New(func() { close(started); panic("broken") }, true)
	defer p.Close()
	defer func() {
		if got := recover(); got != "broken" {
			t.Errorf("recovered %v", got)
		}
	}()
	p.Offer()
	<-started
	p.Finish()
}

func TestAwaitLeavesWorkBehindWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	release := make(chan struct{})
	defer close(release)
	if err := Await(ctx, patience, func() error { cancel(); <-release; return nil }); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	defer func() {
		if got := recover(); got != "broken" {
			t.Errorf("recovered %v", got)
		}
	}()
	t.Error(Await(t.Context(), patience, func() error { panic("broken") }))
}
