package kernel

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"runtime/debug"
	"strings"

	"petz/kernel/cell"
	"petz/kernel/internal/socket"
	"petz/kernel/internal/wire"
)

// A request is a verified message, and the way back to its sender.
type request struct {
	*wire.Message
	from    socket.Request
	aborted bool            // it waited behind a cell that failed
	ctx     context.Context // of a cell: an interrupt cancels it
}

// A handler returns the content of its reply, or nil if the message gets none.
type handler func(*server, *request) (any, error)

// prompt handlers need no evaluator, so on the control channel they skip the queue.
var prompt = map[string]handler{
	"kernel_info_request": (*server).kernelInfo,
	"interrupt_request":   (*server).interruptRequest,
	"shutdown_request":    (*server).shutdown,
	"connect_request":     (*server).connectInfo,
	"comm_info_request":   (*server).commInfo,
	"comm_open":           (*server).commOpen,
	"comm_msg":            (*server).ignore,
	"comm_close":          (*server).ignore,
}

var queued = map[string]handler{
	"execute_request":     (*server).execute,
	"complete_request":    (*server).complete,
	"inspect_request":     (*server).inspect,
	"is_complete_request": (*server).isComplete,
	"history_request":     (*server).recall,
}

func (s *server) control(r *request) {
	if queued[r.Header.Type] != nil {
		s.queue.put(r)
	} else {
		s.handle(r)
	}
}

// handle answers a request between the two statuses that frame all it publishes.
func (s *server) handle(r *request) {
	kind := r.Header.Type
	answer := prompt[kind]
	if answer == nil {
		answer = queued[kind]
	}
	if answer == nil {
		s.log.note(fmt.Errorf("ignored a message of the unknown type %q", kind))
		answer = (*server).ignore
	}
	release := func() {}
	if kind == "execute_request" { // a client may interrupt as soon as it sees "busy"
		r.ctx, release = s.interruptible()
	}
	s.publish(r.Message, "status", []byte(`{"execution_state":"busy"}`))
	content, err := shield(func() (any, error) { return answer(s, r) })
	release()
	if err != nil {
		content = s.failureReply(kind, err)
	}
	if name, ok := strings.CutSuffix(kind, "_request"); ok && content != nil {
		r.from.Reply(s.codec.Encode(r.Prefix, s.codec.NewHeader(name+"_reply"), r.Message, encode(content)))
	}
	s.publish(r.Message, "status", []byte(`{"execution_state":"idle"}`))
	if kind == "shutdown_request" && err == nil {
		s.stop()
	}
}

// parse reads the request's content into the fields of a struct, which hold the defaults.
func (r *request) parse(fields any) error {
	err := json.Unmarshal(r.Content, fields)
	if mistyped := (*json.UnmarshalTypeError)(nil); errors.As(err, &mistyped) {
		return r.invalid("%q cannot be a JSON %s", strings.ToLower(mistyped.Field), mistyped.Value)
	}
	return err
}

func (r *request) invalid(format string, arguments ...any) error {
	return &cell.Error{Name: "InvalidRequest", Value: r.Header.Type + ": " + fmt.Sprintf(format, arguments...)}
}

func (s *server) failureReply(kind string, err error) object {
	reply := describe(err)
	reply["status"] = "error"
	switch kind {
	case "execute_request":
		reply["execution_count"], reply["user_expressions"], reply["payload"] = s.history.Len(), object{}, []any{}
	case "is_complete_request": // its statuses do not include "error"
		return object{"status": "unknown"}
	}
	return reply
}

// describe gives the three fields by which Jupyter reports an error.
func describe(err error) object {
	var failure *cell.Error
	if !errors.As(err, &failure) {
		failure = &cell.Error{Name: "Error", Value: err.Error()}
	}
	traceback := failure.Traceback
	if len(traceback) == 0 { // notebooks show the traceback alone
		traceback = []string{failure.Error()}
	}
	return object{"ename": failure.Name, "evalue": failure.Value, "traceback": traceback}
}

// shield turns a panic in work into an error. It uses a goroutine of its own so
// that it also outlives runtime.Goexit.
func shield[T any](work func() (T, error)) (result T, err error) {
	done := make(chan struct{})
	go func() {
		defer close(done)
		returned := false
		defer func() {
			if returned {
				return
			}
			cause := recover()
			if cause == nil {
				cause = "the evaluator ended its own goroutine"
			}
			report := fmt.Sprintf("InternalError: %v\nThis is a fault of the kernel, not of the cell. The kernel keeps running.\n\n%s", cause, debug.Stack())
			err = &cell.Error{Name: "InternalError", Value: fmt.Sprint(cause), Traceback: strings.Split(report, "\n")}
		}()
		result, err = work()
		returned = true
	}()
	<-done
	return result, err
}
