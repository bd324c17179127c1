package partner

import (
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
		p.Close()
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
