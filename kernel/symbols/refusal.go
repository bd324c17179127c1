package symbols

import (
	"fmt"
	"path"
	"strings"
)

// An ImportError is the refusal of a package that cells cannot use.
type ImportError struct{ Path string }

func (e *ImportError) Error() string {
	return fmt.Sprintf("cells cannot import %q: %s", e.Path, e.reason())
}

func (e *ImportError) reason() string {
	const compile = "; write a compiled Go program for that, which can import petz/solverlib and petz/dsl too"
	switch root, _, _ := strings.Cut(e.Path, "/"); {
	case root == "unsafe", root == "runtime", root == "syscall", root == "C", root == "plugin", e.Path == "os/signal":
		return "it would reach into the interpreter and the kernel's own process" + compile
	case root == "net", e.Path == "os/exec":
		return "networks and other programs are left out of the kernel" + compile
	}
	var namesakes []string
	for _, l := range libraries {
		if strings.EqualFold(l.name, path.Base(e.Path)) {
			namesakes = append(namesakes, fmt.Sprintf("%q", l.path))
		}
	}
	if len(namesakes) > 0 {
		return "it is not compiled into the kernel; did you mean " + strings.Join(namesakes, " or ") + "?"
	}
	return "only the packages compiled into the kernel can be imported, and %help lists them"
}
