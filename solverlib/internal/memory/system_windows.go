package memory

import (
	"unsafe"

	"golang.org/x/sys/windows"
)

// memoryStatus is Windows' MEMORYSTATUSEX.
type memoryStatus struct {
	length, _                 uint32
	totalPhysical, _          uint64
	_, availableWithPageFiles uint64
	_                         [3]uint64
}

func status() memoryStatus {
	s := memoryStatus{length: uint32(unsafe.Sizeof(memoryStatus{}))}
	query := windows.NewLazySystemDLL("kernel32.dll").NewProc("GlobalMemoryStatusEx")
	if ok, _, _ := query.Call(uintptr(unsafe.Pointer(&s))); ok == 0 {
		return memoryStatus{}
	}
	return s
}

func systemTotal() float64 { return float64(status().totalPhysical) }
func systemFree() float64  { return float64(status().availableWithPageFiles) }
