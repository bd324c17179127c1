"""Jupyter's own conformance suite. Its pager test is replaced, since help is shown as a cell's output."""

from unittest import mock

import jupyter_kernel_test
import pytest
from frontend import PATIENCE

pytestmark = pytest.mark.usefixtures("kernel_name")


class TestConformance(jupyter_kernel_test.KernelTests):
    kernel_name = "petz"
    language_name = "go"
    file_extension = ".go"

    code_hello_world = 'fmt.Println("hello, world")'
    code_stderr = 'import "os"\nfmt.Fprintln(os.Stderr, "trouble")'
    code_generate_error = 'panic("trouble")'
    code_execute_result = [
        {"code": "6 * 7", "result": "42"},
        {"code": "math.Sqrt(2.25)", "result": "1.5"},
        {"code": "Capacity(BSC(0.1), 0.6)", "mime": "text/html"},
    ]
    code_display_data = [
        {"code": 'Show(Markdown("*text*"))', "mime": "text/markdown"},
        {"code": 'Show(Plot(Curve("sine", Linspace(0, 3, 9), math.Sin)))', "mime": "image/png"},
    ]
    # A slow curve shows a progress line, and clears it.
    code_clear_output = """
        import "time"
        slowly := func(x float64) float64 { time.Sleep(100 * time.Millisecond); return x }
        curve := Curve("slow", Linspace(0, 1, 20), slowly)
    """
    code_inspect_sample = "Capacity"
    code_history_pattern = "6 ? 7*"
    supported_history_operations = ("tail", "range", "search")

    completion_samples = [{"text": "BlahutAri", "matches": {"BlahutArimoto"}}, {"text": "\\alpha", "matches": {"α"}}]
    complete_code_samples = ["1", "x := 1", "func f() {}", 'import "os"']
    incomplete_code_samples = ["func f() {", "x := []int{1,", "s := `raw", "1 +"]
    invalid_code_samples = ["x := := 1", "func f() }"]

    def execute_helper(self, *arguments, **options):
        """The suite allows 0.1 s for each published message, too little on a busy machine."""
        receive = self.kc.iopub_channel.get_msg
        with mock.patch.object(self.kc.iopub_channel, "get_msg", lambda timeout: receive(timeout=PATIENCE)):
            return super().execute_helper(*arguments, **options)

    def test_pager(self):
        self.flush_channels()
        reply, (shown,) = self.execute_helper("?Capacity")
        assert reply["content"]["payload"] == []
        assert "func Capacity(" in shown["content"]["data"]["text/plain"]


class TestWelcome(jupyter_kernel_test.IopubWelcomeTests):
    kernel_name = "petz"
    support_iopub_welcome = True
