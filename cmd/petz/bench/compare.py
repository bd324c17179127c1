"""Measure petz beside NumPy, and its time and memory as channels grow.

usage: compare.py PETZ

Prints the tables of docs/performance.md. Run it on an idle machine.
"""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

ALPHA = "0.6"
REPEATS = 5
MIB = 2**20
OPTIONS = {
    "fgm": ["--method", "fgm", "--epsilon", "1e-9", "--iterations", "1000"],
    "blahut-arimoto": ["--method", "blahut-arimoto", "--iterations", "1000"],
    "auto": [],
}

# A child's peak memory starts from its parent's, so a small process does the launching.
LAUNCHER = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True)
peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
print(peak if sys.platform == "darwin" else peak * 1024, file=sys.stderr)
"""


@dataclass
class Run:
    seconds: float
    value: float
    width: float
    peak_mib: float
    history: list[float]


def measure(command: Sequence[str | Path], blas_threads: int | None = None) -> Run:
    environment = {name: value for name, value in os.environ.items() if not name.startswith("OPENBLAS_")}
    if blas_threads:
        environment["OPENBLAS_NUM_THREADS"] = str(blas_threads)
    done = subprocess.run([sys.executable, "-c", LAUNCHER, *command], env=environment, capture_output=True, text=True)
    if done.returncode:
        sys.exit(done.stderr)
    answer = json.loads(done.stdout)
    return Run(
        seconds=answer["seconds"],
        value=answer["value"],
        width=answer.get("upper", 0) - answer.get("lower", 0),
        peak_mib=int(done.stderr.split()[-1]) / MIB,
        history=[entry["seconds"] for entry in answer.get("history", [])],
    )


def capacity(petz: str, file: Path, *options: str) -> Run:
    return measure([petz, "capacity", file, "--alpha", ALPHA, "--json", *options])


def fastest(runs: Sequence[Run]) -> Run:
    return min(runs, key=lambda run: run.seconds)


def save_mixed(file: Path, letters: int, dim: int) -> None:
    """Hilbert-Schmidt random states."""
    random = np.random.default_rng([letters, dim])
    states = np.empty((letters, dim, dim), dtype=np.complex128)
    for state in states:
        root = random.standard_normal((dim, 2 * dim)).view(np.complex128)
        state[:] = root @ root.conj().T / np.vdot(root, root).real
    np.save(file, states)


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def header(*titles: str) -> None:
    print()
    row(*titles)
    row(*["---"] * len(titles))


def against_numpy(petz: str, file: Path) -> None:
    header("letters", "dimension", "method", "petz", "NumPy", "ratio")
    cases = [(128, 32, method) for method in OPTIONS] + [(1280, 32, "auto"), (128, 100, "auto"), (4096, 4, "auto")]
    for letters, dim, method in cases:
        save_mixed(file, letters, dim)
        reference = [sys.executable, str(Path(__file__).with_name("reference.py")), str(file), ALPHA, method]
        ours, theirs = [], []
        for _ in range(REPEATS):
            ours.append(capacity(petz, file, *OPTIONS[method]))
            theirs += [measure(reference, blas_threads=1), measure(reference)]
        a, b = fastest(ours), fastest(theirs)
        if not abs(a.value - b.value) <= (2e-9 if method == "auto" else 1e-7):
            sys.exit(f"{method} on {letters} letters: petz gives {a.value}, NumPy {b.value}")
        row(
            letters,
            dim,
            method,
            f"{a.seconds * 1e3:.1f} ms",
            f"{b.seconds * 1e3:.1f} ms",
            f"{b.seconds / a.seconds:.1f}×",
        )


def growth(petz: str, file: Path) -> None:
    header("letters", "dimension", "one iteration", "states", "peak memory")
    for letters, dim in [(128, 32), (1280, 32), (205, 128), (2048, 128)]:
        save_mixed(file, letters, dim)
        runs = [capacity(petz, file, "--history") for _ in range(3)]
        step = min(float(np.median(np.diff(run.history))) for run in runs)
        states, peak = 16 * letters * dim**2 / MIB, max(run.peak_mib for run in runs)
        row(letters, dim, f"{step * 1e3:.3f} ms", f"{states:.0f} MiB", f"{peak:.0f} MiB")


def structured(petz: str, file: Path) -> None:
    header("channel", "time", "bracket", "peak memory")
    random = np.random.default_rng(0)
    rows = random.exponential(size=(2000, 2000))
    kets = random.standard_normal((256, 2 * 4096)).view(np.complex128)
    for name, array in {
        "classical, 2,000 × 2,000": rows / rows.sum(axis=1, keepdims=True),
        "256 pure states of dimension 4,096": kets / np.linalg.norm(kets, axis=1, keepdims=True),
    }.items():
        np.save(file, array)
        run = fastest([capacity(petz, file) for _ in range(3)])
        row(name, f"{run.seconds * 1e3:.0f} ms", f"{run.width:.1e}", f"{run.peak_mib:.0f} MiB")


def main(petz: str) -> None:
    print(f"α = {ALPHA}, NumPy {np.__version__}, {os.cpu_count()} cores")
    with tempfile.TemporaryDirectory() as folder:
        for table in (against_numpy, growth, structured):
            table(petz, Path(folder, "channel.npy"))


if __name__ == "__main__":
    main(*sys.argv[1:])
