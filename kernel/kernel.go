// Package kernel serves version 5.5 of Jupyter's messaging protocol for a
// [cell.Evaluator]. It knows nothing of the language that the cells are in.
//
// Each connection has a goroutine that verifies its messages. That goroutine
// answers the heartbeat and the control channel itself, so both work while a
// cell runs. Everything that needs the evaluator goes through one queue.
package kernel

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"petz/kernel/cell"
	"petz/kernel/internal/connection"
	"petz/kernel/internal/history"
	"petz/kernel/internal/output"
	"petz/kernel/internal/parent"
	"petz/kernel/internal/wire"
)

// Config describes a kernel. ConnectionFile and Evaluator are required.
type Config struct {
	ConnectionFile string // the path that Jupyter passes
	Evaluator      cell.Evaluator

	Name, Version string // of the implementation
	Banner        string // what a console prints first
	Language      Language

	Interrupts     <-chan os.Signal // each value interrupts the running cell
	ExitWithParent bool             // stop when the process that started this one is gone
	Log            io.Writer        // learns of dropped messages and closed connections
}

// Language tells clients how to highlight and export cells.
type Language struct {
	Name           string `json:"name"`
	Version        string `json:"version"`
	MIMEType       string `json:"mimetype"`
	FileExtension  string `json:"file_extension"`
	PygmentsLexer  string `json:"pygments_lexer,omitempty"`  // for nbconvert
	CodeMirrorMode string `json:"codemirror_mode,omitempty"` // for JupyterLab
}

// shutdownPatience is how long a shutdown waits for the running cell to stop.
const shutdownPatience = time.Second

type server struct {
	config  Config
	codec   *wire.Codec
	ports   map[string]int
	sockets sockets
	log     *logbook
	stop    context.CancelFunc
	queue   *queue
	console output.Console
	input   keyboard
	history history.Log // used by the queue's goroutine alone

	mu         sync.Mutex
	cancelCell context.CancelFunc // nil while no cell runs
}

// Serve runs a kernel until a client shuts it down or ctx is done, and then
// returns nil. An error means that the kernel could not start.
func Serve(ctx context.Context, config Config) error {
	if config.Evaluator == nil {
		return errors.New("the kernel has no evaluator")
	}
	file, err := connection.Read(config.ConnectionFile)
	if err != nil {
		return err
	}
	codec, err := wire.NewCodec(file.Scheme, file.Key)
	if err != nil {
		return fmt.Errorf("connection file %s: %w", config.ConnectionFile, err)
	}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	s := &server{config: config, codec: codec, ports: file.Ports, stop: stop, queue: newQueue(), log: newLogbook(config.Log)}
	s.input.turn = make(chan struct{}, 1)
	defer s.log.close()
	if err := s.listen(file); err != nil {
		return err
	}
	defer s.sockets.close()
	if config.ExitWithParent {
		go func() {
			if parent.Wait(ctx) {
				s.log.note(errors.New("exiting, because the process that started the kernel is gone"))
				stop()
			}
		}()
	}
	s.run(ctx)
	return nil
}

func (s *server) run(ctx context.Context) {
	drained := make(chan struct{})
	go func() {
		defer close(drained)
		for r := s.queue.take(ctx); r != nil; r = s.queue.take(ctx) {
			s.handle(r)
		}
	}()
	for ctx.Err() == nil {
		select {
		case <-s.config.Interrupts:
			s.interrupt()
		case <-ctx.Done():
		}
	}
	s.interrupt()
	select {
	case <-drained:
	case <-time.After(shutdownPatience):
	}
	s.console.Flush()
}

// interruptible returns the context of a cell, which an interrupt cancels until
// release is called. Nothing else does, since the cell's goroutines may live on.
func (s *server) interruptible() (ctx context.Context, release func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	ctx, s.cancelCell = context.WithCancel(context.Background())
	return ctx, func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.cancelCell = nil
	}
}

func (s *server) interrupt() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.cancelCell != nil {
		s.cancelCell()
	}
}
