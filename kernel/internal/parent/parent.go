// Package parent notices the end of the process that started this one.
package parent

import (
	"context"
	"os"
	"strconv"
	"time"
)

const period = 250 * time.Millisecond

// Wait returns true once the parent is gone, or false once ctx is done.
func Wait(ctx context.Context) bool {
	// Jupyter names itself here, for a kernel that it starts through a wrapper script.
	launcher, _ := strconv.Atoi(os.Getenv("JPY_PARENT_PID"))
	gone := probe(launcher)
	ticker := time.NewTicker(period)
	defer ticker.Stop()
	for !gone() {
		select {
		case <-ticker.C:
		case <-ctx.Done():
			return false
		}
	}
	return true
}
