// Package cell is the contract between what runs a cell (an Evaluator) and what
// shows it (a Frontend), so that neither has to know the other.
package cell

import (
	"context"
	"errors"
	"io"
)

// An Evaluator holds a notebook's state. Its methods are called one at a time.
// Cursors and spans are byte offsets into the code.
type Evaluator interface {
	// Execute runs a cell and returns its last expression, or nil if there is none
	// to show. A cell that fails returns an *Error. Cancelling ctx interrupts the
	// cell; a cell's end does not cancel it, since its goroutines may live on.
	Execute(ctx context.Context, request Request) (*Bundle, error)
	// Complete lists what could replace a span around the cursor.
	Complete(code string, cursor int) Completions
	// Inspect describes the name at the cursor, or returns nil.
	Inspect(code string, cursor int) *Bundle
	// Completeness tells whether code can run as it is, and the next line's indent if not.
	Completeness(code string) (status Completeness, indent string)
}

// A Request is one cell to run.
type Request struct {
	Code     string
	Count    int // the number by which errors name this cell
	Frontend Frontend
}

// A Frontend receives what a cell shows. It is safe for concurrent use, and stays
// usable after the cell has ended, for the goroutines that outlive it.
type Frontend interface {
	Stdout() io.Writer
	Stderr() io.Writer
	Display(Bundle)
	// Progress shows one live line in place of the last. An empty line removes it.
	Progress(line string)
	// ReadLine asks the user for a line, without its newline. It returns ErrNoInput
	// if nobody can be asked, and io.EOF if the user ends the input.
	ReadLine(ctx context.Context, prompt string) (string, error)
}

// ErrNoInput reports a frontend that cannot ask its user.
var ErrNoInput = errors.New("this frontend cannot ask for input")

// A Bundle is one value in several formats, keyed by MIME type. It always holds
// "text/plain". Text is a string and binary data a []byte, which JSON turns to base64.
type Bundle struct {
	Data     map[string]any
	Metadata map[string]any
}

// An Error is the failure of a cell.
type Error struct {
	Name      string   // the kind, such as "CompileError"
	Value     string   // one plain sentence
	Traceback []string // the whole report, a line each, perhaps with ANSI colours
}

func (e *Error) Error() string { return e.Name + ": " + e.Value }

// Completions are the candidates to replace code[Start:End].
type Completions struct {
	Matches    []Match
	Start, End int
}

// A Match is one candidate, with its kind ("function", "variable", ...) and its type.
type Match struct {
	Text, Kind, Signature string
}

// Completeness is a console's question: run this, wait for more, or report an error?
type Completeness string

// The values are those of Jupyter's is_complete_reply.
const (
	Complete   Completeness = "complete"
	Incomplete Completeness = "incomplete"
	Invalid    Completeness = "invalid"
)
