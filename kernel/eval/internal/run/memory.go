package run

import (
	"runtime/metrics"
	"time"
)

const (
	watchPeriod = 50 * time.Millisecond
	// reserve is more than a cell can allocate by degrees between two looks.
	reserve = 256 << 20
)

// A memoryWatch notices a cell that is about to use up the memory by degrees, as an endless loop can.
type memoryWatch struct {
	check func(what string, bytes float64) error
	least uint64 // that the process has held since the cell began
}

// exhausted blames a shortage on the cell only if the process has grown during it.
func (w *memoryWatch) exhausted() bool {
	samples := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}, {Name: "/memory/classes/heap/stacks:bytes"}}
	metrics.Read(samples)
	held := samples[0].Value.Uint64() + samples[1].Value.Uint64()
	if w.least == 0 || held < w.least {
		w.least = held
	}
	return held-w.least > reserve && w.check("the cell", reserve) != nil
}
