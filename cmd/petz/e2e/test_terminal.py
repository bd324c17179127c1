"""The command line on a real pseudo-terminal: the live line, and Ctrl-C."""

import json
import os
import pty
import select
import signal
import subprocess
from contextlib import contextmanager


@contextmanager
def shown_on_terminal(command, folder, text):
    """Start the command with a terminal for its standard error, and wait until that shows the text."""
    screen, terminal = pty.openpty()
    environment = os.environ | {"TERM": "xterm"}
    process = subprocess.Popen(command, cwd=folder, env=environment, stdout=subprocess.PIPE, stderr=terminal)
    try:
        seen = b""
        while text not in seen:
            assert select.select([screen], [], [], 60)[0], seen
            seen += os.read(screen, 4096)
        yield process
    finally:
        process.kill()
        process.communicate()
        os.close(screen)
        os.close(terminal)


def test_ctrl_c_prints_the_bracket_so_far(petz, tmp_path):
    (tmp_path / "z.csv").write_text("1,0\n0.5,0.5\n")
    flags = ["--alpha", "0.6", "--method", "blahut-arimoto", "--iterations", "20000000", "--json"]
    with shown_on_terminal([petz, "capacity", "z.csv", *flags], tmp_path, b"width") as process:
        process.send_signal(signal.SIGINT)
        result = json.loads(process.communicate(timeout=30)[0])
    assert process.returncode == 130
    assert result["iterations"] < 20_000_000
    assert result["lower"] - 1e-10 <= 0.1747912001 <= result["upper"] + 1e-10


def test_ctrl_c_still_writes_the_notebook(petz, tmp_path):
    (tmp_path / "loop.go").write_text('1 + 1\n// %%\nprintln("looping")\nfor {}\n// %%\n3\n')
    with shown_on_terminal([petz, "run", "loop.go", "-o", "out.ipynb"], tmp_path, b"looping") as process:
        process.send_signal(signal.SIGINT)
        assert process.wait(timeout=30) == 130
    cells = json.loads((tmp_path / "out.ipynb").read_text(encoding="utf-8"))["cells"]
    kinds = [[output["output_type"] for output in cell["outputs"]] for cell in cells]
    assert kinds == [["execute_result"], ["stream", "error"], []]
