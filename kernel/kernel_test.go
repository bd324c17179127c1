package kernel_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"
	"strings"
	"testing"

	"petz/kernel/cell"
)

// A script evaluates cells of one command and its argument.
type script struct {
	last    context.Context // of the latest "keep"
	kept    cell.Frontend
	release chan struct{}
}

func text(value any) *cell.Bundle { return &cell.Bundle{Data: object{"text/plain": fmt.Sprint(value)}} }

func (s *script) Execute(ctx context.Context, request cell.Request) (*cell.Bundle, error) {
	front := request.Frontend
	switch command, argument, _ := strings.Cut(request.Code, " "); command {
	case "value":
		return text(argument), nil
	case "count":
		return text(request.Count), nil
	case "show":
		fmt.Fprint(front.Stdout(), argument)
		front.Display(*text(argument))
		return text(argument), nil
	case "keep":
		s.last, s.kept = ctx, front
	case "kept":
		fmt.Fprint(s.kept.Stdout(), "late")
		_, err := s.kept.ReadLine(ctx, "")
		return text(fmt.Sprint(s.last.Err(), " ", err)), nil
	case "read":
		line, err := front.ReadLine(ctx, argument)
		return text(line), err
	case "wait":
		<-ctx.Done()
		return nil, &cell.Error{Name: "Interrupt", Value: "stopped"}
	case "hold": // deaf to interrupts
		<-s.release
		return nil, errors.New("released")
	case "panic":
		panic(argument)
	case "goexit":
		runtime.Goexit()
	case "fail":
		return nil, &cell.Error{Name: "Failure", Value: argument}
	}
	return nil, nil
}

// Complete offers to replace the word before the cursor with its capitals.
func (*script) Complete(code string, cursor int) cell.Completions {
	start := strings.LastIndex(code[:cursor], " ") + 1
	if start == cursor {
		return cell.Completions{}
	}
	return cell.Completions{Start: start, End: cursor, Matches: []cell.Match{{Text: strings.ToUpper(code[start:cursor]), Kind: "variable", Signature: "int"}}}
}

func (*script) Inspect(code string, cursor int) *cell.Bundle {
	if code[cursor:] == "panic" {
		panic("in Inspect")
	} else if cursor == len(code) {
		return nil
	}
	return text(code[cursor:])
}

func (*script) Completeness(code string) (cell.Completeness, string) {
	return cell.Completeness(code), "\t"
}

func TestExecutePublishesInOrderAndCounts(t *testing.T) {
	k := start(t, new(script))
	k.ask("execute", object{"code": "show x"}, `"execution_count":1`, `"payload":[]`, `"status":"ok"`, `"user_expressions":{}`)
	k.expectPublished("[status execute_input stream display_data execute_result status]")
	k.ask("execute", object{"code": "fail why"}, `"execution_count":2`, `"evalue":"why"`, `"traceback":["Failure: why"]`)
	k.expectPublished("[status execute_input error status]")
	k.ask("execute", object{"code": "value x", "silent": true}, `"execution_count":2`)
	k.expectPublished("[status status]")
	k.ask("execute", object{"code": "count", "store_history": false}, `"execution_count":2`)
	k.until(`"text/plain":"0"`)
	k.ask("execute", object{"code": "count"}, `"execution_count":3`)
	k.ask("history", object{"hist_access_type": "tail", "n": 2, "output": true}, `[[1,2,["fail why",null]],[1,3,["count","3"]]]`)
}

func TestUserExpressionsFailAlone(t *testing.T) {
	start(t, new(script)).ask("execute", object{"code": "", "user_expressions": object{"a": "fail why", "b": "value 2", "c": "panic", "d": ""}},
		`"a":{"ename":"Failure","evalue":"why","status":"error"`, `"b":{"data":{"text/plain":"2"},"metadata":{},"status":"ok"}`,
		`"c":{"ename":"InternalError"`, `"d":{"data":{"text/plain":""}`)
}

func TestFailureAbortsTheQueuedCellsOnly(t *testing.T) {
	evaluator := &script{release: make(chan struct{})}
	k := start(t, evaluator)
	k.send("shell", "execute_request", object{"code": "hold"})
	k.until(`"hold"`)
	// Control is served in order, so its last reply proves that the first two are queued.
	k.send("control", "execute_request", object{"code": "value 1"})
	k.send("control", "is_complete_request", object{"code": "complete"})
	k.send("control", "kernel_info_request", object{})
	k.expect("control", "kernel_info_reply", `"name":"script"`, `"supported_features":[]`)
	close(evaluator.release)
	k.expect("shell", "execute_reply", `"evalue":"released"`)
	k.ask("execute", object{"code": "value 2"}, `"status":"ok"`, `"execution_count":2`)
	k.expect("control", "execute_reply", `"status":"aborted"`)
	k.expect("control", "is_complete_reply", `{"status":"complete"}`)
}

func TestInterruptReachesTheRunningCellOnly(t *testing.T) {
	k := start(t, new(script))
	k.ask("execute", object{"code": "keep", "allow_stdin": true})
	for _, interrupt := range []func(){
		func() { k.interrupts <- os.Interrupt },
		func() {
			k.send("control", "interrupt_request", object{})
			k.expect("control", "interrupt_reply", `{"status":"ok"}`)
		},
	} {
		k.send("shell", "execute_request", object{"code": "wait"})
		k.until(`"wait"`)
		interrupt()
		k.expect("shell", "execute_reply", `"ename":"Interrupt"`)
	}
	k.ask("execute", object{"code": "kept"})
	k.until(`"kept"`)
	if late := k.expect("iopub", "stream", "late"); late.Parent.ID != k.expect("iopub", "execute_result", "<nil> "+cell.ErrNoInput.Error()).Parent.ID {
		t.Error("late output did not go to the running cell")
	}
}

func TestEvaluatorFaultsAreErrors(t *testing.T) {
	k := start(t, new(script))
	k.ask("execute", object{"code": "panic boom"}, `"ename":"InternalError"`, `"evalue":"boom"`, `"execution_count":1`)
	k.ask("execute", object{"code": "goexit"}, `"ename":"InternalError"`)
	k.ask("inspect", object{"code": "panic", "cursor_pos": 0}, `"status":"error"`, `"evalue":"in Inspect"`)
	k.ask("execute", object{"code": "value 1"}, `"status":"ok"`)
}

func TestUnusableRequestsAreAnswered(t *testing.T) {
	k := start(t, new(script))
	k.ask("execute", object{}, `\"code\" is missing`, `"execution_count":0`)
	k.ask("execute", object{"code": 5}, `\"code\" cannot be a JSON number`)
	k.ask("is_complete", object{"code": 5}, `{"status":"unknown"}`)
	k.ask("shutdown", object{"restart": "yes"}, `"status":"error"`)
	k.send("shell", "unheard_of_request", object{})
	k.ask("connect", object{}, `"shell_port":5`)
}

func TestCursorsCountCodePoints(t *testing.T) {
	k := start(t, new(script))
	k.ask("complete", object{"code": "😀 αβγ", "cursor_pos": 4}, `"cursor_end":4,"cursor_start":2,"matches":["ΑΒ"]`,
		`"_jupyter_types_experimental":[{"end":4,"signature":"int","start":2,"text":"ΑΒ","type":"variable"}]`)
	k.ask("complete", object{"code": "😀 ", "cursor_pos": 99}, `"cursor_end":2,"cursor_start":2,"matches":[]`)
	k.ask("inspect", object{"code": "😀x", "cursor_pos": 1}, `{"data":{"text/plain":"x"},"found":true,"metadata":{},"status":"ok"}`)
	k.ask("inspect", object{"code": "😀x", "cursor_pos": -3}, `"😀x"`)
	k.ask("inspect", object{"code": "😀x", "cursor_pos": nil}, `{"data":{},"found":false`)
	k.ask("is_complete", object{"code": "incomplete"}, `{"indent":"\t","status":"incomplete"}`)
}

func TestStdinAsksTheClientThatSentTheCell(t *testing.T) {
	k := start(t, new(script))
	other := connect(t)
	read := func(prompt string) object { return object{"code": "read " + prompt, "allow_stdin": true} }
	k.ask("execute", object{"code": "read"}, cell.ErrNoInput.Error())

	k.send("shell", "execute_request", read("abandoned"))
	abandoned := k.expect("stdin", "input_request", `{"password":false,"prompt":"abandoned"}`)
	k.interrupts <- os.Interrupt
	k.expect("shell", "execute_reply", context.Canceled.Error())

	other.send("shell", "execute_request", read("name"))
	question := other.expect("stdin", "input_request", "name")
	other.answer(abandoned, "stdin", "input_reply", object{"value": "stale"})
	other.answer(question, "stdin", "input_reply", object{"value": "Ada"})
	other.expect("shell", "execute_reply", `"ok"`)
	k.until(`"text/plain":"Ada"`)

	k.send("shell", "execute_request", read("more"))
	k.expect("stdin", "input_request", "more")
	k.send("stdin", "input_reply", object{"value": "\x04"})
	k.expect("shell", "execute_reply", `"evalue":"EOF"`)
}

func TestCommsAreClosed(t *testing.T) {
	k := start(t, new(script))
	k.send("shell", "comm_open", object{"comm_id": "c", "target_name": "widgets"})
	k.expectPublished("[status comm_close status]")
	k.send("shell", "comm_close", object{"comm_id": "c"})
	k.expectPublished("[status status]")
	k.ask("comm_info", object{}, `{"comms":{},"status":"ok"}`)
}

func TestOwnMessagesAreNotTakenBack(t *testing.T) {
	k := start(t, new(script))
	k.send("shell", "comm_close", object{})
	overheard, err := k.links["iopub"].RecvMsg()
	must(t, err)
	k.until(`"idle"`)
	must(t, k.links["shell"].SendMsg(overheard))
	k.ask("execute", object{"code": ""})
	k.expectPublished("[status execute_input status]")
}

func TestShutdownDoesNotWaitForADeafCell(t *testing.T) {
	evaluator := &script{release: make(chan struct{})}
	defer close(evaluator.release)
	k := start(t, evaluator)
	k.send("shell", "execute_request", object{"code": "hold"})
	k.until(`"hold"`)
	k.send("control", "shutdown_request", object{"restart": true})
	<-k.served
	k.expect("control", "shutdown_reply", `{"restart":true,"status":"ok"}`)
	k.expectPublished("[status shutdown_reply status]")
	if left, _ := os.ReadDir("."); len(left) != 1 {
		t.Errorf("the folder holds %v, want the connection file alone", left)
	}
}
