package memory

import "golang.org/x/sys/unix"

func systemTotal() float64 {
	bytes, _ := unix.SysctlUint64("hw.memsize")
	return float64(bytes)
}

// systemFree is unknown: macOS compresses and swaps on demand.
func systemFree() float64 { return 0 }
