package run

import (
	"fmt"
	"io"
	"log"
	"maps"
	"os"
	"reflect"
	"strings"
	"time"
)

// Replacement gives what cells get for a function, method or variable of the library
// that would end the process, block beyond an interrupt or bypass the notebook. The
// name is as types.Func.FullName spells it. For other names it gives the zero Value.
func (m *Machine) Replacement(name string) reflect.Value {
	v := reflect.ValueOf(m.replacements()[name])
	if v.Kind() == reflect.Pointer {
		return v.Elem()
	}
	return v
}

func (m *Machine) replacesMethod(name string) bool {
	for replaced := range m.replacements() {
		if strings.HasSuffix(replaced, ")."+name) {
			return true
		}
	}
	return false
}

func (m *Machine) listReplacements() map[string]any {
	all := map[string]any{
		"os.Exit":    func(code int) { exit(fmt.Sprintf("the cell called os.Exit(%d)", code)) },
		"os.Args":    &[]string{"petz"},
		"time.Sleep": sleep,
		"time.AfterFunc": func(d time.Duration, f func()) *time.Timer {
			c := m.caller()
			return time.AfterFunc(d, func() { c.adopt(f) })
		},
		"gonum.org/v1/gonum/optimize.Minimize": minimize,
	}
	for _, part := range []map[string]any{m.streamReplacements(), m.logReplacements(), m.lockReplacements()} {
		maps.Copy(all, part)
	}
	return all
}

func exit(text string) {
	if t := currentTask(); t != nil {
		t.abort(Exited, text)
	}
}

func sleep(d time.Duration) {
	t := currentTask()
	if t == nil {
		time.Sleep(d)
		return
	}
	select {
	case <-time.After(d):
	case <-t.cell.ctx.Done():
		t.halt()
	}
}

func (m *Machine) streamReplacements() map[string]any {
	s := &m.streams
	return map[string]any{
		"os.Stdin": &s.stdin, "os.Stdout": &s.stdout, "os.Stderr": &s.stderr,

		"(*os.File).Read":        func(f *os.File, p []byte) (int, error) { return s.of(f).Read(p) },
		"(*os.File).Write":       func(f *os.File, p []byte) (int, error) { return s.of(f).Write(p) },
		"(*os.File).WriteString": func(f *os.File, text string) (int, error) { return s.of(f).WriteString(text) },
		"(*os.File).ReadFrom":    func(f *os.File, r io.Reader) (int64, error) { return s.of(f).ReadFrom(r) },
		"(*os.File).WriteTo":     func(f *os.File, w io.Writer) (int64, error) { return s.of(f).WriteTo(w) },
		"(*os.File).Close":       func(f *os.File) error { return s.of(f).Close() },

		"fmt.Print":   func(a ...any) (int, error) { return fmt.Fprint(s.of(s.stdout), a...) },
		"fmt.Println": func(a ...any) (int, error) { return fmt.Fprintln(s.of(s.stdout), a...) },
		"fmt.Printf":  func(format string, a ...any) (int, error) { return fmt.Fprintf(s.of(s.stdout), format, a...) },
		"fmt.Scan":    func(a ...any) (int, error) { return fmt.Fscan(s.of(s.stdin), a...) },
		"fmt.Scanln":  func(a ...any) (int, error) { return fmt.Fscanln(s.of(s.stdin), a...) },
		"fmt.Scanf":   func(format string, a ...any) (int, error) { return fmt.Fscanf(s.of(s.stdin), format, a...) },
	}
}

func (m *Machine) logReplacements() map[string]any {
	std := log.New(m.streams.of(processStderr), "", log.LstdFlags)
	fatal := func(l *log.Logger, text string) {
		l.Print(text)
		exit("the cell called log.Fatal: " + strings.TrimSuffix(text, "\n"))
	}
	all := map[string]any{
		"log.Default": func() *log.Logger { return std },
		"log.Fatal":   func(a ...any) { fatal(std, fmt.Sprint(a...)) },
		"log.Fatalln": func(a ...any) { fatal(std, fmt.Sprintln(a...)) },
		"log.Fatalf":  func(format string, a ...any) { fatal(std, fmt.Sprintf(format, a...)) },

		"(*log.Logger).Fatal":   func(l *log.Logger, a ...any) { fatal(l, fmt.Sprint(a...)) },
		"(*log.Logger).Fatalln": func(l *log.Logger, a ...any) { fatal(l, fmt.Sprintln(a...)) },
		"(*log.Logger).Fatalf":  func(l *log.Logger, format string, a ...any) { fatal(l, fmt.Sprintf(format, a...)) },
	}
	for method, bound := range reflect.ValueOf(std).Methods() {
		if name := "log." + method.Name; all[name] == nil {
			all[name] = bound.Interface()
		}
	}
	return all
}
