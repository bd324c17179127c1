"""The ways in: install.sh from a clone, a release archive, and solverlib as a Go module."""

import json
import os
import re
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture
def home(tmp_path):
    (tmp_path / "a home").mkdir()
    return tmp_path / "a home"


@pytest.fixture
def newcomer(home):
    """The environment of a user with an empty home. Go keeps its caches, to save the compiling."""
    caches = json.loads(run("go", "env", "-json", "GOCACHE", "GOMODCACHE"))
    kept = {name: value for name, value in os.environ.items() if not name.startswith(("JUPYTER", "XDG_"))}
    return kept | caches | {"HOME": str(home)}


def only_tools(folder, *names):
    """A PATH with these programs and no others."""
    folder.mkdir()
    for name in names:
        (folder / name).symlink_to(shutil.which(name))
    return str(folder)


def kernel_folder(environment):
    listing = run(sys.executable, "-m", "jupyter_client.kernelspecapp", "list", "--json", env=environment)
    found = json.loads(listing)["kernelspecs"].get("petz")
    return found and Path(found["resource_dir"])


def assert_runs_the_paper(repo, environment, monkeypatch):
    monkeypatch.setenv("JUPYTER_PATH", str(kernel_folder(environment).parents[1]))
    monkeypatch.setenv("PATH", "/nonexistent")  # no Go, nor anything else
    notebook = nbformat.read(repo / "notebooks" / "paper.ipynb", 4)
    NotebookClient(notebook, kernel_name="petz", timeout=300).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert sum("image/png" in output.get("data", {}) for output in outputs) >= 2
    monkeypatch.undo()


def test_a_clone_installs_and_can_then_go(repo, newcomer, home, tmp_path, monkeypatch):
    clone = tmp_path / "my clone"
    run("git", "clone", "--quiet", repo.as_uri(), clone)
    shutil.copy(repo / "install.sh", clone)  # as it is now, committed or not
    for _ in range(2):
        run(clone / "install.sh", cwd="/", env=newcomer)
    shutil.rmtree(clone)
    assert_runs_the_paper(repo, newcomer, monkeypatch)

    for _ in range(2):
        run(repo / "install.sh", "--uninstall", env=newcomer)
    assert kernel_folder(newcomer) is None
    assert not list(home.rglob("petz*"))


def test_an_archive_installs_without_go(repo, newcomer, tmp_path, monkeypatch):
    platform = "/".join(run("go", "env", "GOOS", "GOARCH").split())
    run("make", "dist", f"PLATFORMS={platform}", f"DIST={tmp_path}", "VERSION=v0-test", cwd=repo)
    (archive,) = tmp_path.glob("petz-v0-test-*.tar.gz")
    with tarfile.open(archive) as packed:
        packed.extractall(tmp_path / "unpacked", filter="data")
    (binary,) = (tmp_path / "unpacked").glob("*/petz")
    assert (binary.parent / "notebooks" / "paper.ipynb").is_file()
    assert "v0-test" in run(binary, "version")
    run(binary, "install", env=newcomer | {"PATH": "/nonexistent"})
    shutil.rmtree(tmp_path / "unpacked")
    assert_runs_the_paper(repo, newcomer, monkeypatch)


def test_lab_opens_on_the_notebooks_with_the_kernel_of_a_prefix(repo, newcomer, home, tmp_path):
    stand_in = tmp_path / "bin" / "jupyter-lab"
    stand_in.parent.mkdir()
    stand_in.write_text('#!/bin/sh\nprintf "%s\\n" "$(pwd -P)" "$JUPYTER_PATH" "$*"\n')
    stand_in.chmod(0o755)
    environment = newcomer | {"PATH": f"{stand_in.parent}:{newcomer['PATH']}"}
    said = run(repo / "install.sh", "--prefix", "my tools", "--lab", "--", "--port=1", cwd=tmp_path, env=environment)
    folder, jupyter_path, options = said.splitlines()[-3:]
    assert Path(folder) == repo / "notebooks"
    assert "paper.ipynb" in options and options.endswith("--port=1")
    assert kernel_folder(newcomer | {"JUPYTER_PATH": jupyter_path}).is_relative_to(tmp_path / "my tools")
    assert not list(home.rglob("petz*"))


@pytest.mark.parametrize(
    "tools, advice",
    [((), r"install Go 1\.\d+ or newer"), (("go",), r"needs Python 3\.\d+ or newer")],
)
def test_a_missing_tool_is_named_before_anything_is_installed(repo, newcomer, home, tmp_path, tools, advice):
    path = only_tools(tmp_path / "bin", "dirname", "sed", *tools)
    done = subprocess.run([repo / "install.sh", "--lab"], env=newcomer | {"PATH": path}, capture_output=True, text=True)
    assert done.returncode == 1 and re.search(advice, done.stderr), done.stderr
    assert not (home / ".local").exists()


PROGRAM = """package main

import (
	"context"
	"fmt"

	"petz/solverlib"
)

func main() {
	w, err := solverlib.BSC(0.1)
	if err != nil {
		panic(err)
	}
	result, err := solverlib.Capacity(context.Background(), w, 0.6)
	fmt.Printf("%.8f %v", result.Value, err)
}
"""


def test_another_module_imports_solverlib(repo, tmp_path):
    (tmp_path / "main.go").write_text(PROGRAM)
    run("go", "mod", "init", "study", cwd=tmp_path)
    run("go", "mod", "edit", "-require=petz@v0.0.0", f"-replace=petz={repo}", cwd=tmp_path)
    shutil.copy(repo / "go.sum", tmp_path)
    assert run("go", "run", "-mod=mod", ".", cwd=tmp_path) == "0.25841300 <nil>"
