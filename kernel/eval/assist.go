package eval

import (
	"petz/kernel/cell"
	"petz/kernel/eval/internal/syntax"
)

// Complete lists what could replace a span around the cursor.
func (s *Session) Complete(_ string, cursor int) cell.Completions {
	return cell.Completions{Start: cursor, End: cursor}
}

// Inspect describes the name at the cursor, or returns nil.
func (s *Session) Inspect(string, int) *cell.Bundle { return nil }

// Completeness tells whether code can run as it is, and the next line's indent if not.
func (s *Session) Completeness(code string) (cell.Completeness, string) {
	return syntax.Completeness(code)
}
