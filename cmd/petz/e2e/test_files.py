"""Files that the real NumPy and SciPy write are read by petz, and the reverse."""

import base64
import json
import subprocess

import nbformat
import numpy as np
import pytest
import scipy.io
import scipy.sparse

ALPHA = 0.6
rng = np.random.default_rng(6)


def random_states(n, d, rank=None, real=False):
    g = rng.normal(size=(n, d, rank or d)) + (0 if real else 1j) * rng.normal(size=(n, d, rank or d))
    w = g @ g.conj().swapaxes(1, 2)
    return w / np.einsum("jaa->j", w).real[:, None, None]


def projectors(kets):
    return np.einsum("ja,jb->jab", kets, kets.conj())


def diagonal(rows):
    return np.array([np.diag(row) for row in rows], dtype=float)


def cells(arrays):
    cell = np.empty(len(arrays), dtype=object)
    for j, array in enumerate(arrays):
        cell[j] = array
    return cell


def records(arrays):
    struct = np.empty(len(arrays), dtype=[("rho", object), ("name", object)])
    for j, array in enumerate(arrays):
        struct[j] = (array, f"letter {j}")
    return struct


STATES = random_states(12, 3)
CUBE = random_states(4, 4)
REAL = random_states(5, 3, real=True)
KETS = np.linalg.qr(rng.normal(size=(6, 5, 1)) + 1j * rng.normal(size=(6, 5, 1))).Q[:, :, 0]
PURE = projectors(KETS)
ROWS = rng.dirichlet(np.ones(4), size=3)
SPARSE = np.array([[0.5, 0, 0.5, 0], [0, 0, 1, 0], [0, 0.25, 0, 0.75]])
CHOICE = np.eye(3)[[0, 1, 1, 2]]


def last(stack):
    return np.moveaxis(stack, 0, -1)


def power(states, exponent):
    values, vectors = np.linalg.eigh(states)
    values = np.where(values > 1e-12, values, 0) ** exponent
    return (vectors * values[..., None, :]) @ vectors.conj().swapaxes(-1, -2)


def check_certificate(result, states, tolerance):
    """The input must be optimal for these states in this order, by NumPy's own algebra."""
    assert len(result["input"]) == len(states)
    powers = power(states, ALPHA)
    mixture = np.einsum("j,jab->ab", result["input"], powers)
    f = np.trace(power(mixture, 1 / ALPHA)).real
    lower = ALPHA / (ALPHA - 1) * np.log(f)
    g = np.einsum("jab,ba->j", powers, power(mixture, 1 / ALPHA - 1)).real
    assert result["value"] == pytest.approx(lower, abs=tolerance)
    assert np.max(np.log(g / f) / (ALPHA - 1)) < max(10 * tolerance, 1e-4)


def capacity(petz, path, *flags):
    command = [petz, "capacity", path, "--alpha", str(ALPHA), "--json", *flags]
    return subprocess.run(command, capture_output=True, text=True, timeout=60)


def solved(petz, path, *flags):
    run = capacity(petz, path, *flags)
    assert run.returncode == 0, run.stderr
    return json.loads(run.stdout)


ARRAYS = {
    "states": (STATES, STATES, 1e-9),
    "letters last": (last(STATES).copy(), STATES, 1e-9),
    "cube": (CUBE, CUBE, 1e-9),
    "cube, letters last": (last(CUBE).copy(), CUBE, 1e-9),
    "real states": (REAL, REAL, 1e-9),
    "single": (STATES.astype(np.complex64), STATES, 1e-5),
    "single, pure": (PURE.astype(np.complex64), PURE, 1e-5),
    "single, widened": (PURE.astype(np.complex64).astype(complex), PURE, 1e-5),
    "six decimals, pure": (PURE.round(6), PURE, 1e-4),
    "twelve decimals, pure": (PURE.round(12), PURE, 1e-9),
    "four decimals": (STATES.round(4), STATES, 1e-2),
    "kets": (KETS, PURE, 1e-9),
    "single kets": (KETS.astype(np.complex64), PURE, 1e-5),
    "column kets": (KETS[:, :, None], PURE, 1e-9),
    "kets in columns": (KETS.T.copy(), PURE, 1e-9),
    "classical": (ROWS, diagonal(ROWS), 1e-9),
    "classical, transposed": (ROWS.T.copy(), diagonal(ROWS), 1e-9),
    "classical, complex": (ROWS.astype(complex), diagonal(ROWS), 1e-9),
    "classical, single": (ROWS.astype(np.float32), diagonal(ROWS), 1e-5),
    "classical, rounded": (ROWS.round(3), diagonal(ROWS), 1e-2),
    **{kind: (CHOICE.astype(kind), diagonal(CHOICE), 1e-9) for kind in ("bool", "int8", "uint16", "int32", "int64")},
}
WRITERS = {
    "plain.npy": np.save,
    "fortran.npy": lambda path, a: np.save(path, np.asfortranarray(a)),
    "swapped.npy": lambda path, a: np.save(path, a.astype(a.dtype.newbyteorder(">"))),
    "compressed.npz": lambda path, a: np.savez_compressed(path, W=a, alpha=0.5, title="run"),
    "plain.mat": lambda path, a: scipy.io.savemat(path, {"W": a}),
    "compressed.mat": lambda path, a: scipy.io.savemat(path, {"n": 3, "W": a, "title": "run"}, do_compression=True),
}


@pytest.mark.parametrize("name", WRITERS)
@pytest.mark.parametrize("case", ARRAYS)
def test_one_array(petz, tmp_path, case, name):
    array, states, tolerance = ARRAYS[case]
    WRITERS[name](tmp_path / name, array)
    check_certificate(solved(petz, tmp_path / name), states, tolerance)


@pytest.mark.parametrize("version", [(2, 0), (3, 0)])
def test_later_npy_versions(petz, tmp_path, version):
    with open(tmp_path / "W.npy", "wb") as file:
        np.lib.format.write_array(file, STATES, version=version)
    check_certificate(solved(petz, tmp_path / "W.npy"), STATES, 1e-9)


@pytest.mark.parametrize(
    ("letters", "states"), [(STATES, STATES), (KETS, PURE), (KETS[:, :, None], PURE), (ROWS, diagonal(ROWS))]
)
def test_an_array_for_each_letter(petz, tmp_path, letters, states):
    np.savez(tmp_path / "positional.npz", *letters)
    np.savez(tmp_path / "sorted.npz", **dict(sorted((f"rho_{j}", a) for j, a in enumerate(letters))))
    scipy.io.savemat(tmp_path / "numbered.mat", {f"rho{j + 1}": a for j, a in enumerate(letters)})
    scipy.io.savemat(tmp_path / "cell.mat", {"W": cells(letters)}, do_compression=True)
    scipy.io.savemat(tmp_path / "structs.mat", {"s": records(letters)})
    scipy.io.savemat(tmp_path / "nested.mat", {"s": {"title": "run", "data": {"W": cells(letters), "n": 3}}})
    for path in tmp_path.iterdir():
        check_certificate(solved(petz, path), states, 1e-9)


@pytest.mark.parametrize(
    ("matrix", "states"),
    [(SPARSE, diagonal(SPARSE)), (CHOICE.astype(bool), diagonal(CHOICE)), (KETS, PURE)],
)
def test_sparse(petz, tmp_path, matrix, states):
    scipy.io.savemat(tmp_path / "W.mat", {"W": scipy.sparse.csc_array(matrix)}, do_compression=True)
    check_certificate(solved(petz, tmp_path / "W.mat"), states, 1e-9)


@pytest.mark.parametrize("delimiter", [",", ";", "\t", " "])
@pytest.mark.parametrize(("form", "tolerance"), [("%.18e", 1e-9), ("%g", 1e-4), ("%8.4f", 1e-2)])
def test_savetxt(petz, tmp_path, delimiter, form, tolerance):
    np.savetxt(tmp_path / "W.txt", ROWS, fmt=form, delimiter=delimiter, header="measured, 3 inputs")
    check_certificate(solved(petz, tmp_path / "W.txt"), diagonal(ROWS), tolerance)


def test_several_channels_are_listed_and_one_can_be_chosen(petz, tmp_path):
    path = tmp_path / "lab.mat"
    scipy.io.savemat(path, {"s": {"before": last(STATES), "after": ROWS}, "cost": [0.0, 1.0, 2.0]})
    refusal = capacity(petz, path)
    assert refusal.returncode == 1
    assert '"s.before" (3×3×12) and "s.after" (3×4)' in refusal.stderr
    check_certificate(solved(petz, path, "--variable", "s.before"), STATES, 1e-9)
    limited = solved(petz, path, "--variable", "s.after", "--cost", f"{path}:cost", "--budget", "0.25")
    assert np.dot(limited["input"], [0, 1, 2]) == pytest.approx(0.25, abs=1e-6)


@pytest.mark.parametrize(
    ("name", "write", "cause"),
    [
        ("W.npy", lambda path: np.save(path, cells(STATES)), "pickled"),
        ("W.npz", lambda path: np.savez(path, W=cells(STATES)), "pickled"),
        ("W.npz", lambda path: np.savez(path, W=cells(STATES), n=3), "pickled"),
        ("W.npy", lambda path: np.save(path, np.zeros(3, dtype=[("a", float)])), "named fields"),
        ("W.npy", lambda path: np.save(path, STATES * 1.00001), "trace"),
        ("W.npy", lambda path: np.save(path, 2 * KETS), "norm"),
        ("W.mat", lambda path: scipy.io.savemat(path, {"W": ROWS}, format="4"), "-v7"),
    ],
)
def test_refusals(petz, tmp_path, name, write, cause):
    write(tmp_path / name)
    run = capacity(petz, tmp_path / name)
    assert (run.returncode, run.stdout, run.stderr.count("\n")) == (1, "", 1)
    assert cause in run.stderr.replace(str(tmp_path), "")


def test_numpy_reads_what_petz_saves(petz, tmp_path):
    for name, array in {"states": STATES, "kets": KETS, "rows": ROWS}.items():
        np.save(tmp_path / f"{name}.npy", array)
    labelled = [f"{label},{','.join(map(str, row))}\n" for label, row in zip(["=H", "V", "é"], ROWS, strict=True)]
    (tmp_path / "labelled.csv").write_text("".join(labelled), encoding="utf-8")
    (tmp_path / "copy.go").write_text(
        """
        Load("states.npy").Save("states-out.npy")
        Load("kets.npy").Save("kets-out.npy")
        Load("rows.npy").Save("rows-out.npy")
        Load("rows.npy").Save("rows-out.csv")
        Load("labelled.csv").Save("labelled-out.csv")
        """
    )
    subprocess.run([petz, "run", "copy.go"], cwd=tmp_path, check=True, timeout=60)
    for name, array in {"states": STATES, "kets": KETS, "rows": ROWS}.items():
        saved = np.load(tmp_path / f"{name}-out.npy")
        assert (saved.dtype, saved.shape) == (array.dtype, array.shape)
        np.testing.assert_allclose(saved, array, rtol=0, atol=2e-15)
    for name in ("rows-out.csv", "labelled-out.csv"):
        saved = np.loadtxt(tmp_path / name, delimiter=",", encoding="utf-8")
        np.testing.assert_array_equal(saved, np.load(tmp_path / "rows-out.npy"))


def test_run_writes_a_valid_notebook_even_if_a_cell_fails(petz, tmp_path):
    new = nbformat.v4
    cells = [
        new.new_markdown_cell("# Report", metadata={"slideshow": {"slide_type": "slide"}}),
        new.new_code_cell("alpha := 0.5", metadata={"tags": ["parameters"]}),
        new.new_code_cell("fmt.Println(alpha)\nCapacity(BSC(0.1), alpha)"),
        new.new_code_cell('Plot(Curve("sine", Linspace(0, 1, 5), math.Sin))'),
        new.new_code_cell('panic("stop")'),
        new.new_code_cell("1", execution_count=9, outputs=[new.new_output("stream", text="stale")]),
    ]
    nbformat.write(new.new_notebook(cells=cells, metadata={"title": "α < 1"}), tmp_path / "in.ipynb")
    command = [petz, "run", "in.ipynb", "-p", "alpha=1", "-o", "out.ipynb", "--figures", "figures"]
    assert subprocess.run(command, cwd=tmp_path, capture_output=True, timeout=60).returncode == 1
    nbformat.validate(json.loads((tmp_path / "out.ipynb").read_text(encoding="utf-8")))
    out = nbformat.read(tmp_path / "out.ipynb", as_version=4)
    assert out.metadata.title == "α < 1"
    assert out.cells[0] == cells[0]
    assert out.cells[2].metadata.tags == ["injected-parameters"]
    kinds = [[output.output_type for output in cell.outputs] for cell in out.cells[3:]]
    assert kinds == [["stream", "execute_result"], ["execute_result"], ["error"], []]
    assert out.cells[3].outputs[0].text == "1\n"
    image = base64.b64decode(out.cells[4].outputs[0].data["image/png"])
    assert image.startswith(b"\x89PNG")
    assert (tmp_path / "figures" / "in-1.png").read_bytes() == image
