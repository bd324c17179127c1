"""What the kernel's tests drive it with: jupyter_client, with its messages sorted by request."""

import time
from collections import defaultdict
from contextlib import contextmanager

from jupyter_client import BlockingKernelClient, KernelManager

PATIENCE = 60  # seconds, which only a failing test uses up

STATE = """
import ("bufio"; "log"; "os"; "runtime"; "sort"; "strings"; "sync"; "time")
ledger := []int{3, 4}
func square(n int) int { return n * n }
total := func() int { return square(ledger[0]) + square(ledger[1]) }
"""


def until(condition, what):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline, f"still waiting for {what}"
        time.sleep(0.02)


class Answer:
    """All that has come back for one request."""

    def __init__(self):
        self.reply = None
        self.published = []

    def of(self, kind):
        return [message["content"] for message in self.published if message["msg_type"] == kind]

    def text(self, name="stdout"):
        return "".join(stream["text"] for stream in self.of("stream") if stream["name"] == name)

    @property
    def value(self):
        (result,) = self.of("execute_result")
        return result["data"]["text/plain"]

    @property
    def idle(self):
        return {"execution_state": "idle"} in self.of("status")


class Frontend:
    """One client of a kernel, with a session of its own."""

    def __init__(self, connection, manager=None):
        self.manager = manager
        self.answers = defaultdict(Answer)
        self.client = BlockingKernelClient()
        self.client.load_connection_info(connection)
        self.client.start_channels(hb=False)
        self.watch(lambda: self.answers[None].of("iopub_welcome"))

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.client.stop_channels()

    def another(self):
        return Frontend(self.manager.get_connection_info())

    def watch(self, done):
        """Read iopub until done() holds."""
        while not done():
            message = self.client.get_iopub_msg(timeout=PATIENCE)
            self.answers[message["parent_header"].get("msg_id")].published.append(message)

    def finish(self, answer):
        self.watch(lambda: answer.idle)
        while answer.reply is None:
            message = self.client.get_shell_msg(timeout=PATIENCE)
            self.answers[message["parent_header"]["msg_id"]].reply = message["content"]
        return answer

    def send(self, code, **options):
        return self.answers[self.client.execute(code, **{"allow_stdin": False, **options})]

    def run(self, code, status="ok", **options):
        answer = self.finish(self.send(code, **options))
        assert answer.reply["status"] == status, answer.reply
        return answer

    def begin(self, code, **options):
        """Send a cell, and return once it is running."""
        answer = self.send(f'fmt.Println("begun")\n{code}', **options)
        self.watch(lambda: answer.text() or answer.idle)
        assert not answer.idle, answer.of("error")
        return answer

    def control(self, kind, **content):
        self.client.control_channel.send(self.client.session.msg(f"{kind}_request", content))
        return self.client.get_control_msg(timeout=PATIENCE)["content"]

    def interrupt(self, answer):
        assert self.control("interrupt") == {"status": "ok"}
        assert self.finish(answer).reply["status"] == "error"

    def assert_state_kept(self):
        assert self.run("fmt.Print(ledger, square(5), total())").text() == "[3 4] 25 25"


@contextmanager
def running(kernel_name, stderr=None, **options):
    """Start a kernel, and give a frontend that has defined STATE in it."""
    manager = KernelManager(kernel_name=kernel_name, **options)
    manager.start_kernel(stderr=stderr)
    try:
        with Frontend(manager.get_connection_info(), manager) as frontend:
            frontend.run(STATE)
            yield frontend
    finally:
        manager.shutdown_kernel(now=True)
