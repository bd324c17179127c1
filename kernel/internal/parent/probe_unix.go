//go:build unix

package parent

import (
	"errors"
	"os"
	"syscall"
)

// first is read as the process starts, since an orphan is given another parent.
var first = os.Getppid()

// probe returns a test for the end of the parent, or of the process numbered launcher.
func probe(launcher int) (gone func() bool) {
	missing := func() bool { return launcher > 0 && errors.Is(syscall.Kill(launcher, 0), syscall.ESRCH) }
	if missing() && first != 1 {
		// Not an orphan, so the number is from another machine or container.
		launcher = 0
	}
	return func() bool { return os.Getppid() != first || missing() }
}
