"""The example notebooks, executed by nbclient on the installed kernel."""

import base64
import functools
import json
import math
import os
import re
import shutil
import struct
import subprocess
import sys
from pathlib import Path

import nbclient
import nbformat
import numpy as np
import pypandoc
import pytest

NAMES = ["exponents", "optical", "paper", "tour", "your-channel"]


@pytest.fixture(scope="module")
def folder(repo, tmp_path_factory):
    return shutil.copytree(repo / "notebooks", tmp_path_factory.mktemp("run") / "notebooks")


@pytest.fixture(scope="module")
def executed(folder, kernel_name):
    @functools.cache
    def execute(name):
        notebook = nbformat.read(folder / f"{name}.ipynb", as_version=4)
        nbclient.execute(notebook, cwd=folder, kernel_name=kernel_name, timeout=300)
        nbformat.write(notebook, folder / f"{name}.ipynb")
        return notebook

    return execute


def outputs(notebook):
    return [output for cell in notebook.cells for output in cell.get("outputs", [])]


def shown(notebook, mime):
    return [output.data[mime] for output in outputs(notebook) if mime in output.get("data", {})]


def tables(notebook, heading):
    """The tables that have this heading, each as its rows of {heading: cell}."""
    found = []
    for text in shown(notebook, "text/plain"):
        header, *rows = (re.split(r"\s{2,}", line.strip()) for line in text.splitlines())
        if heading in header:
            found.append([dict(zip(header, row, strict=True)) for row in rows])
    assert found, f"no table has the heading {heading!r}"
    return found


def column(table, heading):
    return [float(row[heading]) for row in table]


def test_every_notebook_is_tested(repo):
    assert sorted(path.stem for path in (repo / "notebooks").glob("*.ipynb")) == NAMES


@pytest.mark.parametrize("name", NAMES)
def test_runs_cleanly_and_is_saved_as_it_runs(repo, executed, name):
    saved, fresh = nbformat.read(repo / "notebooks" / f"{name}.ipynb", as_version=4), executed(name)

    def shape(notebook):
        return [(output.output_type, sorted(output.get("data", []))) for output in outputs(notebook)]

    for notebook in saved, fresh:
        nbformat.validate(notebook)
        assert notebook.metadata.kernelspec.name == "petz"
        assert not [output for output in outputs(notebook) if output.get("name") == "stderr"]
        assert all(output.data["text/plain"] for output in outputs(notebook) if "data" in output)
        assert shown(notebook, "image/png")
    assert shape(saved) == shape(fresh)
    assert not re.search(r"(?<![\w.])/(home|Users|root|tmp|var)/", json.dumps(shown(saved, "text/plain")))


def test_the_papers_numbers_and_finding(executed):
    paper = executed("paper")
    low, high, z_channel = tables(paper, "final error (nats)")
    for table, alpha in (low, 0.6), (high, 0.9):
        assert [row["method"] for row in table] == ["FGM-balanced", "FGM-1e-9", "Blahut-Arimoto"]
        assert column(table, "α") == [alpha] * 3
        errors, bounds = column(table, "final error (nats)"), column(table, "proven bound (nats)")
        balanced, fine, blahut = errors
        assert all(1e-11 < error < bound / 10 for error, bound in zip(errors, bounds, strict=True))
        assert bounds[2] == pytest.approx(math.log(128) / 1000, rel=1e-2)
        assert (balanced < blahut) == (alpha == 0.6)
        assert fine == min(errors) < 1e-6
        assert bounds[1] == max(bounds)
    assert max(column(z_channel, "final error (nats)")) < 1e-6


def power(matrices, exponent):
    values, vectors = np.linalg.eigh(matrices)
    return (vectors * values[..., None, :] ** exponent) @ vectors.conj().swapaxes(-1, -2)


def test_the_papers_capacities_lie_in_a_bracket_by_numpy(executed, petz, tmp_path):
    for (row,) in tables(executed("paper"), "capacity (nats)"):
        alpha = float(row["α"])
        (tmp_path / "proof.go").write_text(f"""
            W := RandomChannel(128, 32, 1).Save("states.npy")
            r := Capacity(W, {alpha}, Tolerance(1e-12)).Save("result.json")
            CQ(r.Center).Save("centre.npy")""")
        subprocess.run([petz, "run", "proof.go"], cwd=tmp_path, check=True, capture_output=True)
        p = json.loads((tmp_path / "result.json").read_text())["input"]
        powers, (centre,) = power(np.load(tmp_path / "states.npy"), alpha), np.load(tmp_path / "centre.npy")
        lower = alpha / (alpha - 1) * np.log(np.trace(power(np.tensordot(p, powers, 1), 1 / alpha)).real)
        upper = np.max(np.log(np.einsum("jab,ba->j", powers, power(centre, 1 - alpha)).real) / (alpha - 1))
        assert [lower, upper] == pytest.approx([float(row["capacity (nats)"])] * 2, abs=1e-11)


def test_the_papers_two_figures(executed):
    figures = [output for output in outputs(executed("paper")) if "image/png" in output.get("data", {})]
    assert len(figures) == 2
    assert figures[0].data["image/png"] != figures[1].data["image/png"]
    for figure, alpha in zip(figures, ["0.6", "0.9"], strict=True):
        png = base64.b64decode(figure.data["image/png"])
        assert png.startswith(b"\x89PNG")
        assert len(png) > 30_000  # far more than empty axes take
        width, _ = struct.unpack(">II", png[16:24])
        assert width == pytest.approx(2 * figure.metadata["image/png"]["width"], abs=1)
        text = figure.data["text/plain"]
        assert f"α = {alpha}" in text
        assert "[log] against iterations\n" in text
        assert "[log] against time (s) [log]" in text
        for method in "FGM-balanced", "FGM-1e-9", "Blahut-Arimoto":
            assert text.count(f"{method}: 1001 values") == 2


@pytest.mark.parametrize("name", ["exponents", "optical", "tour", "your-channel"])
def test_each_check_holds(executed, name):
    (table,) = tables(executed(name), "difference")
    assert max(column(table, "difference")) <= 1e-9


def test_the_conclusions_on_exponents(executed):
    (table,) = tables(executed("exponents"), "sphere packing")
    for row in table:
        gap = float(row["sphere packing"]) - float(row["random coding"])
        assert gap > 1e-3 if float(row["s"]) > 1 else abs(gap) < 1e-8
    (table,) = tables(executed("exponents"), "share of letter 1")
    for heading in "highest rate (nats)", "random coding at R = 0.1":
        uniform, quarter, tenth, free = column(table, heading)
        assert tenth < quarter < uniform == pytest.approx(free, abs=1e-8)


def test_the_conclusions_on_light(executed):
    (table,) = tables(executed("optical"), "bits per pulse")
    uniform, shaped, limit = column(table, "bits per pulse")
    assert (uniform + limit) / 2 < shaped < limit
    (table,) = tables(executed("optical"), "gain for 2-PSK")
    for heading in "gain for 2-PSK", "gain for 16-QAM":
        gains = column(table, heading)
        assert gains == sorted(gains, reverse=True)
        assert gains[0] > 2
        assert 1 <= gains[-1] < 1.1


def test_a_report_with_other_parameters(petz, folder, tmp_path):
    np.save(tmp_path / "kets.npy", np.array([[1, 0], [math.sqrt(0.5), math.sqrt(0.5) * 1j]]))
    parameters = ["-p", "file=kets.npy", "-p", "alpha=0.9", "-p", f"figure={tmp_path / 'figure.pdf'}"]
    command = [petz, "run", folder / "your-channel.ipynb", *parameters, "-o", "report.ipynb"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    report = nbformat.read(tmp_path / "report.ipynb", as_version=4)
    nbformat.validate(report)
    ((row,),) = tables(report, "lower bound")
    assert float(row["lower bound"]) == pytest.approx(0.3958952483, abs=1e-9)  # two pure states of overlap 1/√2
    assert "order 0.9 is 0.57116 bits" in shown(report, "text/markdown")[0]
    assert (tmp_path / "figure.pdf").read_bytes().startswith(b"%PDF")


@pytest.fixture(scope="module")
def reports(repo, petz, executed, folder, tmp_path_factory):
    """A folder in which every shell example of docs/reports.md has run, as task 7 of a job array."""
    executed("tour")
    here = tmp_path_factory.mktemp("reports")
    shutil.copytree(folder, here / "notebooks")
    (here / "channels").mkdir()
    for name in "states.npy", "channels/7.npy":
        np.save(here / name, np.array([[0.9, 0.1], [0.1, 0.9]]))
    tools = [str(Path(program).parent) for program in (petz, sys.executable, pypandoc.get_pandoc_path())]
    task = os.environ | {
        "PATH": os.pathsep.join([*tools, os.environ["PATH"]]),
        "SLURM_ARRAY_TASK_ID": "7",
        "SLURM_CPUS_PER_TASK": "2",
    }
    page = (repo / "docs" / "reports.md").read_text(encoding="utf-8")
    for script in re.findall(r"^```sh\n(.*?)^```", page, flags=re.DOTALL | re.MULTILINE):
        subprocess.run(["sh", "-ec", script], cwd=here, env=task, check=True)
    return here


def test_export_to_html(reports):
    page = (reports / "notebooks" / "tour.html").read_text(encoding="utf-8")
    assert len(re.findall(r'<img [^>]*src="data:image/png;base64,', page)) == 2
    assert ">closed form</th>" in page
    assert "<strong>0.178239428" in page


def test_export_to_latex(reports):
    source = (reports / "notebooks" / "tour.tex").read_text(encoding="utf-8")
    images = re.findall(r"\\adjustimage\{.*\}\{(.*\.png)\}", source)
    assert len(images) == 2
    assert all((reports / "notebooks" / image).is_file() for image in images)
    assert r"\ensuremath{\alpha} & capacity (nats) & closed form & difference \\" in source
    assert r"\rule{" in source  # the bars of the input


def test_a_task_of_a_job_array(reports):
    bsc = 0.2584130002
    assert json.loads((reports / "results" / "7.json").read_text())["value"] == pytest.approx(bsc, abs=1e-9)
    ((row,),) = tables(nbformat.read(reports / "results" / "7.ipynb", as_version=4), "lower bound")
    assert float(row["lower bound"]) == pytest.approx(bsc, abs=1e-9)
