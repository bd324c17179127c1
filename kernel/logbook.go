package kernel

import (
	"fmt"
	"io"
	"sync"
	"time"
)

// The log takes at most logBurst lines in each logPeriod.
const (
	logBurst  = 20
	logPeriod = time.Minute
)

// A logbook writes notes on its own goroutine, and drops those that come too fast,
// so that neither a noisy peer nor a standard error that nobody reads can stall the kernel.
type logbook struct {
	lines   chan string
	written chan struct{}

	mu     sync.Mutex
	since  time.Time
	count  int
	closed bool
}

func newLogbook(w io.Writer) *logbook {
	if w == nil {
		w = io.Discard
	}
	l := &logbook{lines: make(chan string, logBurst), written: make(chan struct{})}
	go func() {
		defer close(l.written)
		for line := range l.lines {
			fmt.Fprintln(w, "kernel:", line)
		}
	}()
	return l
}

func (l *logbook) note(err error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if time.Since(l.since) > logPeriod {
		l.since, l.count = time.Now(), 0
	}
	if l.count++; l.count > logBurst || l.closed {
		return
	}
	select {
	case l.lines <- fmt.Sprintf("%.300s", err):
	default:
	}
}

func (l *logbook) close() {
	l.mu.Lock()
	l.closed = true
	close(l.lines)
	l.mu.Unlock()
	select {
	case <-l.written:
	case <-time.After(100 * time.Millisecond):
	}
}
