package herm

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// preferHugePages asks for 2 MiB pages under a large array, as NumPy does. Touching it first in
// pages of 4 KiB would take a fifth as long as diagonalising the states that fill it.
func preferHugePages(x []float64) {
	const huge = 2 << 20
	if 8*len(x) < 2*huge {
		return
	}
	bytes := unsafe.Slice((*byte)(unsafe.Pointer(&x[0])), 8*len(x))
	bytes = bytes[-uintptr(unsafe.Pointer(&x[0]))%huge:]
	_ = unix.Madvise(bytes[:len(bytes)/huge*huge], unix.MADV_HUGEPAGE) // advice: a refusal costs only time
}
