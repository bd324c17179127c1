package kernel

import (
	"unicode/utf8"

	"petz/kernel/cell"
	"petz/kernel/internal/history"
	"petz/kernel/internal/output"
)

// codeAtCursor reads a request's code, and turns its cursor from code points to bytes.
// A cursor that is missing or past the end stands at the end.
func codeAtCursor(r *request) (code string, cursor int, err error) {
	var asked struct {
		Code   string
		Cursor *int `json:"cursor_pos"`
	}
	if err := r.parse(&asked); err != nil {
		return "", 0, err
	}
	if asked.Cursor != nil {
		left := *asked.Cursor
		for offset := range asked.Code {
			if left--; left < 0 {
				return asked.Code, offset, nil
			}
		}
	}
	return asked.Code, len(asked.Code), nil
}

// codePoints turns a byte offset into Jupyter's measure.
func codePoints(code string, offset int) int {
	return utf8.RuneCountInString(code[:max(0, min(offset, len(code)))])
}

func (s *server) complete(r *request) (any, error) {
	code, cursor, err := codeAtCursor(r)
	if err != nil {
		return nil, err
	}
	found := s.config.Evaluator.Complete(code, cursor)
	if len(found.Matches) == 0 {
		found.Start, found.End = cursor, cursor
	}
	start, end := codePoints(code, found.Start), codePoints(code, found.End)
	matches, types := []string{}, []object{}
	for _, match := range found.Matches {
		matches = append(matches, match.Text)
		types = append(types, object{"start": start, "end": end, "text": match.Text, "type": match.Kind, "signature": match.Signature})
	}
	return object{
		"status": "ok", "matches": matches, "cursor_start": start, "cursor_end": end,
		"metadata": object{"_jupyter_types_experimental": types}, // JupyterLab's icons and labels
	}, nil
}

func (s *server) inspect(r *request) (any, error) {
	code, cursor, err := codeAtCursor(r)
	if err != nil {
		return nil, err
	}
	if help := s.config.Evaluator.Inspect(code, cursor); help != nil {
		return output.EncodeBundle(*help, object{"status": "ok", "found": true}), nil
	}
	return output.EncodeBundle(cell.Bundle{}, object{"status": "ok", "found": false}), nil
}

func (s *server) isComplete(r *request) (any, error) {
	var asked struct{ Code string }
	if err := r.parse(&asked); err != nil {
		return nil, err
	}
	status, indent := s.config.Evaluator.Completeness(asked.Code)
	if status == cell.Incomplete {
		return object{"status": status, "indent": indent}, nil
	}
	return object{"status": status}, nil
}

// recall answers a history_request with rows of session, line and input, or input and output.
func (s *server) recall(r *request) (any, error) {
	var query history.Query
	if err := r.parse(&query); err != nil {
		return nil, err
	}
	rows := [][3]any{}
	for _, entry := range s.history.Select(query) {
		row := [3]any{history.Session, entry.Line, entry.Input}
		if query.Output {
			row[2] = [2]any{entry.Input, entry.Output}
		}
		rows = append(rows, row)
	}
	return object{"status": "ok", "history": rows}, nil
}
