package kernel

import (
	"context"
	"sync"
	"time"
)

// A queue holds the requests that wait for the evaluator, in order of arrival.
type queue struct {
	mu      sync.Mutex
	waiting []*request
	arrived chan struct{} // holds a token if a request may have come
}

func newQueue() *queue { return &queue{arrived: make(chan struct{}, 1)} }

func (q *queue) put(r *request) {
	q.mu.Lock()
	q.waiting = append(q.waiting, r)
	q.mu.Unlock()
	select {
	case q.arrived <- struct{}{}:
	default:
	}
}

// take waits for the next request. It returns nil once ctx is done.
func (q *queue) take(ctx context.Context) *request {
	for ctx.Err() == nil {
		if r := q.pop(); r != nil {
			return r
		}
		select {
		case <-q.arrived:
		case <-ctx.Done():
		}
	}
	return nil
}

func (q *queue) pop() (r *request) {
	q.mu.Lock()
	defer q.mu.Unlock()
	if len(q.waiting) > 0 {
		r, q.waiting[0] = q.waiting[0], nil
		q.waiting = q.waiting[1:]
	}
	return r
}

// A cell can fail faster than "Run All" sends the next one. So the cells behind a
// failure are those that arrive until there is a lull, or at most for abortWindow.
const (
	abortLull   = 50 * time.Millisecond
	abortWindow = 400 * time.Millisecond
)

// abort marks the requests behind a failed cell. It must be called before the
// failure is reported, so that no answer to the failure is among them.
func (q *queue) abort() {
	for end, lull := time.Now().Add(abortWindow), false; !lull && time.Now().Before(end); {
		select {
		case <-q.arrived:
		case <-time.After(abortLull):
			lull = true
		}
	}
	q.mu.Lock()
	defer q.mu.Unlock()
	for _, r := range q.waiting {
		r.aborted = true
	}
}
