"""How the kernel is installed, starts and ends."""

import json
import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest
from frontend import PATIENCE, Frontend, running
from jupyter_client import write_connection_file


def refusal(petz, *arguments):
    done = subprocess.run([petz, *arguments], capture_output=True, text=True, timeout=PATIENCE)
    assert done.returncode == 1 and len(done.stderr.splitlines()) == 1, done
    return done.stderr


@pytest.fixture
def connection(tmp_path):
    return write_connection_file(str(tmp_path / "connection.json"), ip="127.0.0.1", key=b"secret")


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"shell_port": None}, "shell_port"),
        ({"transport": "pigeon"}, "pigeon"),
        ({"signature_scheme": "rot13"}, "rot13"),
        ({"curve_secretkey": "0" * 40}, "CURVE"),
    ],
)
def test_bad_connection_file_is_explained(petz, connection, change, cause):
    path, fields = connection
    Path(path).write_text(json.dumps(fields | change))
    message = refusal(petz, "kernel", path)
    assert cause in message and path in message


def test_missing_connection_file_is_explained(petz, tmp_path):
    assert "absent.json" in refusal(petz, "kernel", tmp_path / "absent.json")
    assert "petz install" in refusal(petz, "kernel")


def test_port_in_use_is_explained(petz, connection):
    path, fields = connection
    with socket.create_server(("127.0.0.1", fields["control_port"])):
        message = refusal(petz, "kernel", path)
    assert "control" in message and str(fields["control_port"]) in message and "in use" in message


def test_shutdown_while_busy_exits_cleanly_and_removes_ipc_files(kernel_name):
    with tempfile.TemporaryDirectory() as folder:  # shorter than tmp_path, as a socket's path must be
        with running(kernel_name, transport="ipc", ip=f"{folder}/socket") as kernel:
            kernel.begin("for {}")
            assert len(os.listdir(folder)) == 5
            assert kernel.control("shutdown", restart=False) == {"status": "ok", "restart": False}
            assert kernel.manager.provisioner.process.wait(PATIENCE) == 0
            assert os.listdir(folder) == []


@pytest.mark.parametrize("killed", [False, True])
def test_restart_gives_a_fresh_kernel_on_the_same_ports(kernel_name, killed):
    with running(kernel_name) as kernel:
        kernel.manager.restart_kernel(now=killed)
        with kernel.another() as fresh:
            reply = fresh.run("ledger", status="error").reply
        assert reply["execution_count"] == 1 and "ledger" in reply["evalue"]


LAUNCHER = """
import os, subprocess, sys
subprocess.run(sys.argv[1:], env={**os.environ, "JPY_PARENT_PID": str(os.getpid())})
"""


@pytest.mark.parametrize("wrapper", [[], ["sh", "-c", '"$@"; true', "sh"]], ids=["direct", "through a script"])
def test_kernel_exits_when_its_launcher_is_killed(petz, connection, wrapper):
    path, fields = connection
    command = [sys.executable, "-c", LAUNCHER, *wrapper, petz, "kernel", path]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, start_new_session=True) as launcher:
        try:
            with Frontend(fields) as kernel:
                kernel.begin("for {}")
            launcher.kill()
            launcher.wait()
            assert "is gone" in launcher.communicate(timeout=PATIENCE)[1]  # the pipe closes when the kernel exits
        except BaseException:
            os.killpg(launcher.pid, signal.SIGKILL)
            raise


@pytest.mark.parametrize("variable", ["HOME", "XDG_DATA_HOME", "JUPYTER_DATA_DIR"])
def test_install_goes_where_jupyter_looks_and_outlives_the_archive(petz, tmp_path, monkeypatch, variable):
    for name in ("XDG_DATA_HOME", "JUPYTER_DATA_DIR", "JUPYTER_PATH"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv(variable, str(tmp_path / "my données"))
    archive = tmp_path / "archive"
    archive.mkdir()
    shutil.copy(petz, archive / "petz")
    subprocess.run(["./petz", "install"], cwd=archive, check=True)
    shutil.rmtree(archive)

    with running("petz") as kernel:
        folder = Path(kernel.manager.kernel_spec.resource_dir)
        assert folder.is_relative_to(tmp_path)
        subprocess.run([petz, "install", "--user"], check=True)  # an upgrade, under a running kernel
        kernel.assert_state_kept()
    subprocess.run([petz, "install", "--uninstall"], check=True)
    assert not folder.exists()


def test_sys_prefix_asks_the_python_on_the_path(petz, tmp_path):
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", tmp_path / "env"], check=True)
    subprocess.run([petz, "install", "--sys-prefix"], env={"PATH": str(tmp_path / "env" / "bin")}, check=True)
    assert (tmp_path / "env/share/jupyter/kernels/petz/kernel.json").is_file()


def test_install_explains_a_place_that_it_cannot_use(petz, tmp_path):
    (tmp_path / "file").touch()
    assert "not a directory" in refusal(petz, "install", "--prefix", tmp_path / "file")
    assert "sys-prefix" in refusal(petz, "install", "--user", "--sys-prefix")
