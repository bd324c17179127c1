// Package progress keeps the one live line that long computations share. A solve inside
// a curve, or on another goroutine, adds to the line and does not fight over it.
package progress

import (
	"fmt"
	"slices"
	"sync"
	"time"
)

const (
	delay   = 500 * time.Millisecond // before a task shows at all
	refresh = 200 * time.Millisecond
)

// A Task is a computation under way.
type Task struct {
	status func() string
	show   func(line string)
	start  time.Time
}

var live struct {
	sync.Mutex
	tasks []*Task // oldest first
	timer *time.Timer
	shown *Task // the task on whose behalf the line stands
}

// Start begins a task, which must be ended with Done. status describes it, and is called
// on another goroutine. show replaces the live line, or removes it when given "".
func Start(show func(line string), status func() string) *Task {
	t := &Task{status: status, show: show, start: time.Now()}
	live.Lock()
	defer live.Unlock()
	live.tasks = append(live.tasks, t)
	if len(live.tasks) == 1 {
		wake(delay)
	}
	return t
}

// Done ends the task. The last to end takes the line away.
func (t *Task) Done() {
	live.Lock()
	defer live.Unlock()
	live.tasks = slices.DeleteFunc(live.tasks, func(other *Task) bool { return other == t })
	if len(live.tasks) == 0 {
		live.timer.Stop()
		hide()
	}
}

func wake(after time.Duration) {
	if live.timer == nil {
		live.timer = time.AfterFunc(after, update)
	} else {
		live.timer.Reset(after)
	}
}

func hide() {
	if live.shown != nil {
		live.shown.show("")
		live.shown = nil
	}
}

func update() {
	live.Lock()
	defer live.Unlock()
	if len(live.tasks) == 0 {
		return
	}
	wake(refresh)
	oldest, newest := live.tasks[0], live.tasks[len(live.tasks)-1]
	if live.shown != oldest {
		hide()
	}
	elapsed := time.Since(oldest.start)
	if elapsed < delay {
		return
	}
	line := oldest.status()
	if newest != oldest {
		line += " · " + newest.status()
	}
	live.shown = oldest
	oldest.show(fmt.Sprintf("%s · %.1f s", line, elapsed.Seconds()))
}
