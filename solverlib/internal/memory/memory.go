// Package memory refuses work that cannot fit in the machine. Go cannot recover
// from a failed allocation, and in a kernel that would end the user's notebook.
package memory

import (
	"fmt"
	"sync"
)

// assumed stands in where the system does not tell its memory.
const assumed = 16 << 30

// small is a request not worth asking the system about.
const small = 64 << 20

var installed = sync.OnceValue(func() float64 {
	if bytes := systemTotal(); bytes > 0 {
		return bytes
	}
	return assumed
})

// Check returns an error if what, which needs the given bytes, cannot fit.
// The size is a float so that a product of dimensions cannot overflow.
func Check(what string, bytes float64) error {
	if bytes <= small {
		return nil
	}
	if total := installed(); !(bytes <= total) {
		return fmt.Errorf("%s needs %s of memory, and this machine has %s", what, format(bytes), format(total))
	}
	if free := systemFree(); free > 0 && bytes > free+reusable() {
		return fmt.Errorf("%s needs %s of memory, and only %s is free", what, format(bytes), format(free+reusable()))
	}
	return nil
}

func format(bytes float64) string {
	for _, unit := range []string{"MiB", "GiB", "TiB"} {
		if bytes < 1<<30 {
			return fmt.Sprintf("%.1f %s", bytes/(1<<20), unit)
		}
		bytes /= 1 << 10
	}
	return fmt.Sprintf("%.3g PiB", bytes/(1<<20))
}
