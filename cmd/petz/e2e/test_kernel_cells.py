"""Whatever a cell does, the notebook's state is there afterwards."""

import signal
import time

import nbformat
import pytest
from frontend import PATIENCE, running, until
from nbclient import NotebookClient


@pytest.fixture
def kernel(kernel_name):
    with running(kernel_name) as frontend:
        yield frontend
        frontend.assert_state_kept()


ENDLESS = {
    "loop": "for n := 0; ; n++ {}",
    "goto": "func() { again: goto again }()",
    "sleep": "time.Sleep(24 * time.Hour)",
    "receive": "<-make(chan bool)",
    "send": "make(chan bool) <- true",
    "range over a channel": "for range make(chan bool) {}",
    "select": "select {}",
    "mutex": "var lock sync.Mutex; lock.Lock(); lock.Lock()",
    "read-write mutex": "var lock sync.RWMutex; lock.RLock(); lock.Lock()",
    "wait group": "var group sync.WaitGroup; group.Add(1); group.Wait()",
    "condition": "ready := sync.NewCond(new(sync.Mutex)); ready.L.Lock(); ready.Wait()",
    "loop that recovers": "for { func() { defer func() { recover() }(); for {} }() }",
    "callback": "sort.Search(10, func(int) bool { for {} })",
    "callback of a curve": 'Curve("never", Linspace(0, 1, 8), func(float64) float64 { for {} })',
    "solver": "Capacity(RandomChannel(64, 16, 1), 0.6, BlahutArimoto(), Iterations(10000000))",
}


@pytest.mark.parametrize("kind", ENDLESS)
def test_interrupt_stops_the_cell(kernel, kind):
    answer = kernel.begin(f"{ENDLESS[kind]}\nledger = nil")
    time.sleep(0.1)  # to get from the print into the wait; the test holds either way
    kernel.interrupt(answer)


def test_sigint_stops_the_cell_and_aborts_those_behind_it(kernel):
    answer, queued = kernel.begin("for {}"), kernel.send("ledger = nil")
    assert kernel.control("kernel_info")["status"] == "ok"
    kernel.manager.signal_kernel(signal.SIGINT)
    assert kernel.finish(answer).reply["status"] == "error"
    assert kernel.finish(queued).reply["status"] == "aborted"


def test_interrupt_stops_a_read_and_the_next_read_works(kernel):
    read = "line, _ := bufio.NewReader(os.Stdin).ReadString('\\n')\nfmt.Print(line)"
    answer = kernel.send(f"{read}\nledger = nil", allow_stdin=True)
    kernel.client.get_stdin_msg(timeout=PATIENCE)
    kernel.interrupt(answer)
    answer = kernel.send(read, allow_stdin=True)
    kernel.client.get_stdin_msg(timeout=PATIENCE)
    kernel.client.input("ρ and σ")
    assert kernel.finish(answer).text() == "ρ and σ\n"


FATAL = {
    "panic": ('panic("no such state")', "no such state"),
    "nil map": ('var m map[string]int; m["a"] = 1', "nil map"),
    "index": ("ledger[len(ledger)] = 0", "out of range"),
    "goroutine": ('go func() { panic("elsewhere") }(); time.Sleep(time.Hour)', "elsewhere"),
    "timer": ('time.AfterFunc(0, func() { panic("elsewhere") }); time.Sleep(time.Hour)', "elsewhere"),
    "recursion": ("func deeper(n int) int { return 1 + deeper(n+1) }\ndeeper(0)", "recursion"),
    "recursion through compiled code": (
        "func deeper(r rune) rune { strings.Map(deeper, `a`); return r }\ndeeper(0)",
        "recursion",
    ),
    "unlock": ("var lock sync.Mutex; lock.Unlock()", "unlock"),
    "exit": ("os.Exit(7)", "7"),
    "log.Fatal": ('log.Fatalf("gave up after %d", 3)', "gave up after 3"),
    "make": ("size := 1 << 42; _ = make([]float64, size)", "memory"),
    "make a channel": ("size := 1 << 42; _ = make(chan float64, size)", "memory"),
    "RandomChannel": ("RandomChannel(1e6, 1e3, 1)", "memory"),
    "Tensor": ("W := RandomChannel(1000, 32, 1); Tensor(W, W)", "memory"),
}


@pytest.mark.parametrize("kind", FATAL)
def test_fault_is_an_error_of_the_cell(kernel, kind):
    code, cause = FATAL[kind]
    answer = kernel.run(f"{code}\nledger = nil", status="error")
    assert cause in "\n".join([answer.reply["evalue"], *answer.reply["traceback"], answer.text("stderr")])


def test_failure_aborts_a_cell_that_was_sent_with_it(kernel):
    failed, behind = kernel.send("undefined"), kernel.send("ledger = nil")
    assert [kernel.finish(answer).reply["status"] for answer in (failed, behind)] == ["error", "aborted"]
    failed, behind = kernel.send("undefined", stop_on_error=False), kernel.send("total()")
    assert kernel.finish(behind).value == "25"


def test_output_is_batched_and_in_order(kernel):
    answer = kernel.run('for i := range 30000 { fmt.Println("ψ", i) }; fmt.Fprint(os.Stderr, "a"); Show(1); print("b")')
    assert answer.text() == "".join(f"ψ {i}\n" for i in range(30000))
    kinds = [message["content"].get("name", message["msg_type"]) for message in answer.published]
    assert kinds[-5:] == ["stdout", "stderr", "display_data", "stderr", "status"]
    assert len(kinds) < 3000


def test_runaway_output_is_cut_with_a_notice(kernel):
    answer = kernel.begin('line := strings.Repeat("~", 9999); for { fmt.Println(line) }')
    kernel.watch(lambda: answer.text("stderr"))
    kernel.interrupt(answer)
    assert "limit of 32 MiB" in answer.text("stderr")
    assert 32 << 20 <= len(answer.text()) < 33 << 20


LATECOMER = 'cue, said := make(chan bool), make(chan bool)\ngo func() { <-cue; fmt.Println("late"); close(said) }()'


def test_output_of_a_goroutine_arrives_while_no_cell_runs(kernel, tmp_path):
    cue = tmp_path / "cue"
    wait = f"for {{ if _, err := os.Stat(`{cue}`); err == nil {{ break }}; time.Sleep(10 * time.Millisecond) }}"
    answer = kernel.run(f'go func() {{ {wait}; fmt.Print("late") }}()')
    cue.touch()
    kernel.watch(answer.text)
    assert answer.text() == "late"


def test_panic_of_a_goroutine_is_reported_after_its_cell(kernel):
    kernel.run('cue := make(chan bool)\ngo func() { <-cue; panic("long after") }()')
    answer = kernel.finish(kernel.send("close(cue)"))
    kernel.watch(lambda: "long after" in answer.text("stderr") + str(answer.of("error")))


SLOW = 'Curve("slow", Linspace(0, 1, 12), func(x float64) float64 { time.Sleep(150 * time.Millisecond); return x })'


def test_progress_is_one_line_updated_in_place(kernel):
    answer = kernel.run(f'fmt.Println("kept")\n_ = {SLOW}', allow_stdin=True)
    (line,), updates = answer.of("display_data"), answer.of("update_display_data")
    assert line["data"]["text/plain"] and updates[-1]["data"] == {}
    assert all(update["transient"] == line["transient"] for update in updates)
    assert answer.text() == "kept\n" and not answer.of("clear_output")


def test_saved_notebook_has_late_output_and_no_trace_of_progress(kernel_name):
    cells = [f'import "time"\n_ = {SLOW}\nfmt.Println("kept")\n_ = {SLOW}', LATECOMER, "close(cue); <-said;"]
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code) for code in cells])
    NotebookClient(notebook, kernel_name=kernel_name, timeout=PATIENCE).execute()
    assert [[output.get("text") for output in cell.outputs] for cell in notebook.cells] == [["kept\n"], [], ["late\n"]]


def test_no_goroutine_is_left_after_5000_cells_with_100_interrupts(kernel):
    def goroutines():
        return int(kernel.run("runtime.NumGoroutine()").value)

    kernel.run("count := 0")
    # A connection has goroutines, and the client makes its own in the background. Using each proves it made.
    asking = kernel.send("fmt.Scanln()", allow_stdin=True)
    kernel.client.get_stdin_msg(timeout=PATIENCE)
    kernel.interrupt(asking)
    probe = kernel.manager.session.send(kernel.manager._control_socket, "kernel_info_request")  # the manager's own
    kernel.watch(lambda: kernel.answers[probe["msg_id"]].idle)
    before = goroutines()
    for _ in range(100):
        batch = [kernel.send("count++") for _ in range(49)]
        assert kernel.finish(batch[-1]).reply["status"] == "ok"
        kernel.interrupt(kernel.begin("for {}", stop_on_error=False))
    assert kernel.run("count").value == "4900"
    until(lambda: goroutines() <= before, f"a return to {before} goroutines")
