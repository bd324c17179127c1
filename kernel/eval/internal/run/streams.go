package run

import (
	"errors"
	"io"
	"os"
	"reflect"
	"sync"

	"petz/kernel/cell"
)

// The process's own standard files stand for the notebook's streams. Cells never use
// them as files: their methods are replaced, and in an interface they are disguised.
var processStdin, processStdout, processStderr = os.Stdin, os.Stdout, os.Stderr

type streams struct {
	machine *Machine
	// What os.Stdin, os.Stdout and os.Stderr are to cells, which may assign to them.
	stdin, stdout, stderr *os.File

	mu     sync.Mutex
	unread []byte
}

// A stream is an *os.File whose input and output go through the frontend if it is a standard one.
type stream struct {
	*os.File
	streams *streams
}

func (s *streams) of(f *os.File) stream { return stream{f, s} }

func (f stream) standard() bool {
	return f.File == processStdin || f.File == processStdout || f.File == processStderr
}

// disguise gives what has to go in an interface of type t for v.
func (s *streams) disguise(v reflect.Value, t reflect.Type) reflect.Value {
	if v.Type() == reflect.TypeFor[*os.File]() && t.NumMethod() > 0 {
		if f := s.of(v.Interface().(*os.File)); f.standard() && reflect.TypeFor[stream]().Implements(t) {
			return reflect.ValueOf(f)
		}
	}
	return v
}

func (f stream) Write(p []byte) (int, error) {
	if f.File != processStdout && f.File != processStderr {
		return f.File.Write(p)
	}
	if t := currentTask(); t != nil {
		t.poll() // compiled code can print without end
	}
	frontend := f.streams.machine.frontend()
	if f.File == processStdout {
		return frontend.Stdout().Write(p)
	}
	return frontend.Stderr().Write(p)
}

func (f stream) WriteString(s string) (int, error) { return f.Write([]byte(s)) }

func (f stream) ReadFrom(r io.Reader) (int64, error) { return io.Copy(struct{ io.Writer }{f}, r) }

func (f stream) WriteTo(w io.Writer) (int64, error) { return io.Copy(w, struct{ io.Reader }{f}) }

func (f stream) Close() error {
	if f.standard() {
		return nil
	}
	return f.File.Close()
}

func (f stream) Read(p []byte) (int, error) {
	if f.File != processStdin {
		return f.File.Read(p)
	}
	s := f.streams
	s.mu.Lock()
	empty := len(s.unread) == 0
	s.mu.Unlock()
	var line []byte
	if empty && len(p) > 0 {
		text, err := s.ask()
		if err != nil {
			return 0, err
		}
		line = append([]byte(text), '\n')
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.unread = append(s.unread, line...)
	n := copy(p, s.unread)
	s.unread = s.unread[n:]
	return n, nil
}

func (s *streams) ask() (string, error) {
	line, err := s.machine.frontend().ReadLine(s.machine.caller().ctx, "")
	if t := currentTask(); t != nil {
		t.poll()
		// Few callers of Scan check its error, and the cell would go on with zeros.
		if errors.Is(err, cell.ErrNoInput) {
			refuse(err)
		}
	}
	return line, err
}

// dropInput forgets what the last cell left of its line.
func (s *streams) dropInput() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.unread = nil
}
