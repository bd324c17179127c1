package eval

import (
	"context"
	"errors"
	"fmt"
	"go/token"
	"strings"
	"time"

	"petz/kernel/cell"
	"petz/kernel/eval/internal/assist"
	"petz/kernel/eval/internal/diagnose"
	"petz/kernel/eval/internal/syntax"
)

// obey carries out the magic with which a cell begins, and then the rest of the cell.
func (s *Session) obey(ctx context.Context, request cell.Request, magic assist.Magic) (*cell.Bundle, error) {
	rest := request
	rest.Code = magic.Rest
	var answer *cell.Bundle
	switch {
	case magic.Name == "%time":
		return s.timed(ctx, rest)
	case magic.Name == "%help" && magic.Argument == "":
		answer = assist.Overview(s.library)
	case magic.Name == "%help":
		if answer = assist.Help(probe{s}, magic.Argument); answer == nil {
			return nil, misused(request, magic, "there is no help for "+magic.Argument, s.correction(magic.Argument))
		}
	case magic.Name == "%who" && magic.Argument == "":
		answer = assist.Listing(probe{s}, s.notebook.Names())
	case magic.Name == "%reset" && (magic.Argument == "" || magic.Argument == "-f"): // IPython asks unless it gets -f
		s.reset()
	case magic.Name == "%who", magic.Name == "%reset":
		return nil, misused(request, magic, magic.Name+" takes no argument", "")
	default:
		return nil, misused(request, magic, "there is no magic "+magic.Name, otherMagics(magic.Name))
	}
	if answer != nil {
		request.Frontend.Display(*answer)
	}
	return s.Execute(ctx, rest)
}

// timed runs a cell and shows its wall time, unless it does not compile.
func (s *Session) timed(ctx context.Context, request cell.Request) (*cell.Bundle, error) {
	start := time.Now()
	last, err := s.Execute(ctx, request)
	elapsed, unit := time.Since(start), time.Nanosecond
	for elapsed >= 1000*unit {
		unit *= 10 // to keep three digits
	}
	if failure, failed := errors.AsType[*cell.Error](err); !failed || failure.Name != diagnose.CompileError {
		request.Frontend.Display(cell.Bundle{Data: map[string]any{"text/plain": fmt.Sprint("Wall time: ", elapsed.Round(unit))}})
	}
	return last, err
}

// correction gives the hint that a name would get as a cell's code, if any.
func (s *Session) correction(name string) string {
	parsed, err := syntax.Parse(s.sources.fset, "", name)
	defer s.sources.fset.RemoveFile(parsed.File)
	if faults := s.notebook.Probe(parsed).Errors; err == nil && len(faults) > 0 {
		return diagnose.Type(s.view(parsed), faults[0]).Hint
	}
	return ""
}

func otherMagics(typed string) string {
	var names []string
	for _, magic := range assist.Magics {
		names = append(names, magic[0])
	}
	if nearest := diagnose.Nearest(typed, names); nearest != "" {
		return "did you mean " + nearest + "?"
	}
	return "the magics are " + strings.Join(names, ", ")
}

func misused(request cell.Request, magic assist.Magic, message, hint string) error {
	parsed, _ := syntax.Parse(token.NewFileSet(), cellName(request), request.Code) // a magic is no Go: only the text is needed
	return diagnose.Report(diagnose.Problem{
		Cell: parsed, Pos: parsed.File.Pos(magic.Start), End: parsed.File.Pos(magic.End), Message: message, Hint: hint,
	})
}
