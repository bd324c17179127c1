// Package host connects the DSL to the program that runs it. A kernel attaches
// itself here; a compiled program that attaches nothing gets plain text.
package host

import (
	"context"
	"fmt"
	"os"
	"sync/atomic"
)

// A Host is where the DSL gets its context and shows its output. It is safe for
// concurrent use.
type Host interface {
	// Context is cancelled when the user interrupts the running cell.
	Context() context.Context
	Display(Bundle)
	Warn(sentence string)
	// Progress shows one live line in place of the last. An empty line removes it.
	Progress(line string)
}

// A Bundle is one value in several formats, keyed by MIME type. It always holds
// "text/plain". Text is a string and binary data a []byte.
type Bundle struct {
	Data     map[string]any
	Metadata map[string]any
}

// A Failure is what the DSL panics with: an error meant for the user, not a bug.
type Failure struct{ Err error }

func (f Failure) Error() string { return f.Err.Error() }
func (f Failure) Unwrap() error { return f.Err }

var attached atomic.Pointer[Host]

// Attach makes h the host of every later DSL call in this process.
func Attach(h Host) { attached.Store(&h) }

// Current returns the attached host, or one that writes to the standard streams.
func Current() Host {
	if h := attached.Load(); h != nil {
		return *h
	}
	return terminal{}
}

type terminal struct{}

func (terminal) Context() context.Context { return context.Background() }
func (terminal) Display(b Bundle)         { fmt.Println(b.Data["text/plain"]) }
func (terminal) Warn(sentence string)     { fmt.Fprintln(os.Stderr, "warning:", sentence) }
func (terminal) Progress(string)          {}
