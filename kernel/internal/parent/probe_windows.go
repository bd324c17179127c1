package parent

import (
	"os"

	"golang.org/x/sys/windows"
)

// probe returns a test for the end of the launcher, which on Windows is an
// inherited handle, or else of the parent.
func probe(launcher int) (gone func() bool) {
	process := windows.Handle(launcher)
	if _, err := windows.GetProcessId(process); err != nil {
		if process, err = windows.OpenProcess(windows.SYNCHRONIZE, false, uint32(os.Getppid())); err != nil {
			return func() bool { return false }
		}
	}
	return func() bool {
		event, err := windows.WaitForSingleObject(process, 0)
		return err == nil && event == windows.WAIT_OBJECT_0
	}
}
