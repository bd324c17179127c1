package kernel

import (
	"context"
	"io"
	"sync"
	"time"

	"petz/kernel/cell"
	"petz/kernel/internal/output"
	"petz/kernel/internal/wire"
)

// stdinPatience is how long a question waits for the client to connect its stdin socket.
const stdinPatience = 5 * time.Second

// endOfInput is the answer by which a console reports Ctrl-D.
const endOfInput = "\x04"

// A frontend is the cell.Frontend of one request.
type frontend struct {
	*output.Cell
	server  *server
	parent  *wire.Message
	client  string          // the identity to ask for input, or "" if there is none
	running context.Context // done once the cell has ended
}

func (f *frontend) ReadLine(ctx context.Context, prompt string) (string, error) {
	if f.client == "" {
		return "", cell.ErrNoInput
	}
	asking, cancel := context.WithCancel(f.running)
	defer cancel()
	defer context.AfterFunc(ctx, cancel)()
	line, answered := f.ask(asking, prompt)
	switch {
	case ctx.Err() != nil:
		return "", ctx.Err()
	case !answered:
		return "", cell.ErrNoInput
	case line == endOfInput:
		return "", io.EOF
	}
	return line, nil
}

func (f *frontend) ask(ctx context.Context, prompt string) (line string, answered bool) {
	s := f.server
	select {
	case s.input.turn <- struct{}{}:
		defer func() { <-s.input.turn }()
	case <-ctx.Done():
		return "", false
	}
	connecting, cancel := context.WithTimeout(ctx, stdinPatience)
	defer cancel()
	peer, err := s.sockets.stdin.Await(connecting, f.client)
	if err != nil || ctx.Err() != nil {
		return "", false
	}
	f.Prompt()
	header := s.codec.NewHeader("input_request")
	answer := s.input.expect(header.ID)
	peer.Send(s.codec.Encode(f.parent.Prefix, header, f.parent, encode(object{"prompt": prompt, "password": false})))
	select {
	case line = <-answer:
		return line, true
	case <-ctx.Done():
		return "", false
	}
}

// A keyboard matches input replies to the latest question.
type keyboard struct {
	turn chan struct{} // held by the goroutine that is asking

	mu       sync.Mutex
	question string // its msg_id
	answer   chan string
}

// expect starts afresh, so that no reply to an earlier question is taken for the answer.
func (k *keyboard) expect(question string) <-chan string {
	k.mu.Lock()
	defer k.mu.Unlock()
	k.question, k.answer = question, make(chan string, 1)
	return k.answer
}

func (k *keyboard) receive(r *request) {
	var reply struct{ Value string }
	if r.Header.Type != "input_reply" || r.parse(&reply) != nil {
		return
	}
	k.mu.Lock()
	defer k.mu.Unlock()
	if r.Parent.Type == "input_request" && r.Parent.ID != k.question { // not every client names the question
		return
	}
	select {
	case k.answer <- reply.Value:
	default:
	}
}
