package progress

import (
	"slices"
	"testing"
	"testing/synctest"
	"time"
)

// lines runs work on a simulated clock, and gives the lines that it shows.
func lines(t *testing.T, work func(start func(status string) *Task)) []string {
	var shown []string
	synctest.Test(t, func(*testing.T) {
		live.timer = nil // a timer belongs to one clock
		work(func(status string) *Task {
			return Start(func(line string) { shown = append(shown, line) }, func() string { return status })
		})
		time.Sleep(time.Minute)
	})
	return shown
}

func TestQuickTasksShowNothing(t *testing.T) {
	got := lines(t, func(start func(string) *Task) {
		for range 10 {
			task := start("solve")
			time.Sleep(499 * time.Millisecond)
			task.Done()
		}
	})
	if len(got) != 0 {
		t.Errorf("shown %q", got)
	}
}

func TestNestedTasksShareOneLineAndRemoveIt(t *testing.T) {
	got := lines(t, func(start func(string) *Task) {
		curve := start("curve")
		time.Sleep(600 * time.Millisecond)
		solve := start("solve")
		time.Sleep(200 * time.Millisecond)
		solve.Done()
		time.Sleep(200 * time.Millisecond)
		curve.Done()
	})
	want := []string{"curve · 0.5 s", "curve · solve · 0.7 s", "curve · 0.9 s", ""}
	if !slices.Equal(got, want) {
		t.Errorf("shown %q, want %q", got, want)
	}
}
