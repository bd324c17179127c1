package memory

import "runtime/metrics"

// reusable is the memory that the heap holds idle, which the system counts as used.
func reusable() float64 {
	sample := []metrics.Sample{{Name: "/memory/classes/heap/free:bytes"}}
	metrics.Read(sample)
	return float64(sample[0].Value.Uint64())
}
