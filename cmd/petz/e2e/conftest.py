"""Fixtures of the end-to-end tests: the built binary, and its kernel as Jupyter finds it."""

import os
import subprocess
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def repo():
    return Path(__file__).resolve().parents[3]


@pytest.fixture(scope="session")
def petz(repo):
    binary = Path(os.environ.get("PETZ", repo / ".build" / "petz")).resolve()
    if not binary.is_file():
        pytest.fail(f"{binary} does not exist: run `make build`, or set PETZ")
    return binary


@pytest.fixture(scope="session")
def kernel_name(petz, tmp_path_factory):
    """Install the kernel where this test run alone looks, ahead of any that the user has."""
    prefix = tmp_path_factory.mktemp("prefix")
    subprocess.run([petz, "install", "--prefix", prefix], check=True, capture_output=True)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("JUPYTER_PATH", str(prefix / "share" / "jupyter"))
        patch.setenv("JUPYTER_RUNTIME_DIR", str(prefix / "runtime"))
        yield "petz"
