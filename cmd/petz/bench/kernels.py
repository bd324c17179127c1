"""Measure the petz kernel beside ipykernel, through jupyter_client.

usage: kernels.py PETZ

Prints the kernel's table of docs/performance.md. Run it on an idle machine.
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

import zmq
from compare import header, row
from jupyter_client.blocking.client import BlockingKernelClient
from jupyter_client.connect import write_connection_file

KERNELS = 5
CELLS = 200
ROWS = (
    ("from launch to the first reply", "{:.0f} ms"),
    ("round trip of the cell `1 + 1`", "{:.1f} ms"),
    (f"resident memory after {CELLS} such cells", "{:.0f} MiB"),
    ("a loop that prints 100,000 lines", "{:.0f} ms"),
)


def milliseconds(client: BlockingKernelClient, code: str) -> float:
    began = time.perf_counter()
    reply = client.execute_interactive(code, output_hook=lambda _: None, timeout=60)
    if reply["content"]["status"] != "ok":
        sys.exit(f"{code} failed: {reply['content']}")
    return (time.perf_counter() - began) * 1e3


def measure(command: list[str], printing_loop: str) -> tuple[float, ...]:
    with tempfile.TemporaryDirectory() as folder:
        file, _ = write_connection_file(str(Path(folder, "kernel.json")), ip="127.0.0.1", key=b"benchmark")
        client = BlockingKernelClient(connection_file=file)
        client.load_connection_file()
        client.context.setsockopt(zmq.RECONNECT_IVL, 1)  # the default of 100 ms would hide a quick launch
        client.start_channels(hb=False)
        began = time.perf_counter()
        kernel = subprocess.Popen([*command, file], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        try:
            client.kernel_info(reply=True, timeout=60)
            launch = (time.perf_counter() - began) * 1e3
            client.wait_for_ready(60)
            trip = median(milliseconds(client, "1 + 1") for _ in range(CELLS))
            kib = int(subprocess.check_output(["ps", "-o", "rss=", "-p", str(kernel.pid)]))
            return launch, trip, kib / 1024, milliseconds(client, printing_loop)
        finally:
            kernel.kill()
            kernel.wait()
            client.stop_channels()


def main(petz: str) -> None:
    columns = []
    for command, loop in (
        ([petz, "kernel"], "for i := range 100000 { fmt.Println(i) }"),
        ([sys.executable, "-m", "ipykernel_launcher", "-f"], "for i in range(100000): print(i)"),
    ):
        runs = [measure(command, loop) for _ in range(KERNELS)]
        columns.append([median(figures) for figures in zip(*runs, strict=True)])
    header("", "petz", "ipykernel")
    for (title, form), *figures in zip(ROWS, *columns, strict=True):
        row(title, *map(form.format, figures))


if __name__ == "__main__":
    main(*sys.argv[1:])
