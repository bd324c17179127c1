//go:build !linux && !darwin && !windows

package memory

func systemTotal() float64 { return 0 }
func systemFree() float64  { return 0 }
