package solverlib

import "petz/solverlib/internal/memory"

// CheckMemory returns an error, which begins with what, if the machine cannot hold
// that many more bytes. Go cannot recover from a failed allocation, so ask first.
// It costs nothing for a small request.
func CheckMemory(what string, bytes float64) error { return memory.Check(what, bytes) }
