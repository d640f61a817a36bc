"""Certificates as users meet them: from each call, in files, on the command line, and copied."""

import ast
import json
import pickle
import shutil
import subprocess
import sys
from pathlib import Path

import flint
import numpy as np
import pytest
import sympy as sp

import symtppf as st
from benchmarks.certificates import controller
from symtppf.cli import main
from symtppf.paper.example import LAPLACIAN
from tests.cases import TUNING, plant, system
from tests.random_systems import mp

PACKAGE = Path(st.__file__).parent
PAPER = Path(__file__).parent.parent / "derivations" / "paper" / "certificates"
INTEGRATOR = st.Plant(0, 1, delays=1)
GAIN = st.tpf(INTEGRATOR)


def within(ends, truth):
    return mp.mpf(ends[0]) <= mp.mpf(truth) <= mp.mpf(ends[1])


def test_the_checker_is_small_and_imports_only_flint():
    texts = [path.read_text("utf-8") for path in (PACKAGE / "verify").glob("*.py")]
    assert sum(text.count("\n") for text in texts) <= 1500
    nodes = [node for text in texts for node in ast.walk(ast.parse(text))]
    names = {node.module for node in nodes if isinstance(node, ast.ImportFrom) and not node.level}
    names |= {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
    assert {name.split(".")[0] for name in names} - sys.stdlib_module_names == {"flint"}
    assert not {node.id for node in nodes if isinstance(node, ast.Name)} & {
        "eval",
        "exec",
        "compile",
    }


def test_a_copy_checks_the_papers_figures_with_flint_alone(tmp_path):
    shutil.copytree(PACKAGE / "verify", tmp_path / "verify")
    installed = Path(flint.__file__).parent
    for folder in (installed, *installed.parent.glob("python_flint.libs")):
        shutil.copytree(folder, tmp_path / folder.name)

    def run(path):
        command = [sys.executable, "-S", "-E", "-m", "verify", str(path)]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)

    for design in ("tpf", "tppf"):
        supremum, _, best, abscissa, _ = TUNING["paper", design]
        for kind, truth in (("gamma_sup", supremum), ("gamma_opt", abscissa)):
            path = PAPER / f"{design}_{kind}.json"
            certificate, done = json.loads(path.read_bytes()), run(path)
            assert done.returncode == 0 and done.stdout.startswith("Theorem")
            assert within(certificate["claim"]["enclosure"], truth) and path.stat().st_size < 10**6
            assert certificate["claim"]["range"][0] == "0"
            assert st.Plant(
                *(certificate["problem"][key] for key in ("A", "B", "delays"))
            ) == plant("paper")
        assert within(certificate["claim"]["gamma_enclosure"], best)
    certificate["claim"]["enclosure"][1] = "-0.2780168"
    (tmp_path / "false.json").write_text(json.dumps(certificate))
    (tmp_path / "cut.json").write_text(json.dumps(certificate)[:-9])
    assert [run(name).returncode for name in ("false.json", "cut.json", "absent.json")] == [1, 2, 2]


@pytest.mark.parametrize(
    "first", ["", "import symtppf.verify.claims", "from symtppf.verify import check", "st.verify"]
)
def test_verify_can_be_called_whatever_was_imported_first(first):
    path = str(PAPER / "tpf_gamma_sup.json")
    code = f"import symtppf as st\n{first}\nassert st.verify({path!r})\nimport symtppf.verify as v"
    code += f"\nassert st.verify({path!r}, seconds=99) and v.VERSION == 1"
    subprocess.run([sys.executable, "-c", code], check=True, cwd=PACKAGE.parent)


def test_the_numbers_of_a_result_are_its_claim(tmp_path):
    limit, best = st.gamma_sup(GAIN, prove=True), st.gamma_opt(GAIN, prove=True)
    spectrum = st.rightmost_roots(GAIN.closed_loop(1), 2, prove=True)
    pairs = [
        (result.enclosure, result.certificate.claim["enclosure"])
        for result in (limit, best, spectrum)
    ]
    pairs += [(best.gamma_enclosure, best.certificate.claim["gamma_enclosure"])]
    for shown, claimed in pairs:
        assert [mp.mpf(str(end)) for end in shown] == [mp.mpf(end) for end in claimed]
    assert limit.stable_from == best.stable_from == 0
    assert spectrum.right_of == pytest.approx(float(spectrum.certificate.claim["right_of"]), 1e-15)
    for result in (limit, best, spectrum):
        result.certificate.save(path := tmp_path / "proof.json")
        assert pickle.loads(pickle.dumps(result)).certificate == result.certificate
        for given in (path, str(path), result.certificate, json.loads(path.read_text())):
            assert str(st.verify(given)) == str(result.certificate)
        assert "certificate" not in repr(result) + result._repr_html_()
    assert st.gamma_sup(GAIN).certificate is None


def test_what_is_no_certificate_is_an_input_error(tmp_path):
    (tmp_path / "deep.json").write_text("[" * 10**6)
    for given in (tmp_path / "deep.json", {"version": 1}, {"version": object()}, None):
        with pytest.raises(st.InputError):
            st.verify(given)
    with pytest.raises(st.FileError):
        st.verify(tmp_path / "absent.json")


def test_a_result_needs_the_checkers_consent(monkeypatch):
    from symtppf.proving import cells, proposals

    for module in (cells, proposals):
        monkeypatch.setattr(module, "cut_line", lambda *_: ("1024", "0"))
    for call in (st.gamma_sup, st.gamma_opt):
        with pytest.raises(st.ProofError, match="checker refuses"):
            call(GAIN, prove=True)
    with pytest.raises(st.ProofError, match="checker refuses"):
        st.rightmost_roots(GAIN.closed_loop(1), prove=True)
    with pytest.raises(st.ProofError, match="checker refuses"):
        st.stability_intervals(GAIN, "gamma", 0, 2, prove=True)


@pytest.mark.parametrize(
    ("subject", "name", "ends", "changes"),
    [
        (lambda: system("gkc_margin"), "h", (0, 10), [mp.acos(-mp.mpf("0.9")) / mp.sqrt("0.19")]),
        (lambda: st.DelaySystem([-2, 1], [0, "h"]), "h", (0, 30), []),
        (lambda: st.DelaySystem([-1], ["h^2"]), "h", (0, "pi"), [mp.sqrt(mp.pi / 2)]),
        (lambda: INTEGRATOR.closed_loop("-k"), "k", (-1, 3), [0, mp.pi / 2]),
        (lambda: INTEGRATOR.closed_loop("-k"), "k", (0, 3), [mp.pi / 2]),
        (lambda: GAIN, "gamma", (0, 3), [mp.pi / 2]),
        (lambda: GAIN.closed_loop("p^3"), "p", ("1/2", 2), [mp.cbrt(mp.pi / 2)]),
        (lambda: GAIN.closed_loop("1/2", delays="h"), "h", (0, 4), [mp.pi]),
        (lambda: st.tpf(st.Plant(0, 1, "h")).closed_loop(2), "h", (0, 1), [mp.pi / 4]),
        (
            lambda: st.tppf(INTEGRATOR, horizon="h").closed_loop(2),
            "h",
            (0, 1),
            [mp.log(4 / mp.pi) / 2],
        ),
        (lambda: st.tpf(st.Plant("[0 1; 0 -a]", [0, 1], 1)).closed_loop(1), "a", (1, 2), []),
        (
            lambda: st.consensus(GAIN, [[2, -2], [0, 0]], 1).closed_loop(1, delays="h"),
            "h",
            (0, 1),
            [mp.pi / 4],
        ),
        (
            lambda: st.ppf(INTEGRATOR).closed_loop(1, plant=st.Plant("a", 1, 1)),
            "a",
            ("0.3", "0.4"),
            [mp.exp(-1)],
        ),
    ],
)
def test_proved_intervals_hold_the_exact_ends(subject, name, ends, changes):
    found = st.stability_intervals(subject(), name, *ends, digits=6, prove=True)
    claim = found.certificate.claim
    enclosures = [claim["enclosure"], *claim["later"]] if claim["enclosure"] else []
    assert len(enclosures) == len(changes) and all(map(within, enclosures, changes))
    assert isinstance(found, list) and len(found) == str(found.certificate).count("asymptotically")
    assert pickle.loads(pickle.dumps(found)).certificate == found.certificate


def test_a_touch_leaves_intervals_unproved():
    with pytest.raises(st.ProofError, match="touches"):
        st.stability_intervals(system("touching_root"), "h", 0, 5, prove=True)


def test_a_gain_without_a_formula_is_proved():
    A = "[0 1 0 0; -2 0 1 0; 0 0 0 1; 1 0 -2 0]"
    B = ["[0 0; 1 0; 0 0; 0 0]", "[0 0; 0 0; 0 0; 0 1]"]
    result = st.gamma_sup(st.tpf(st.Plant(A, B, [1, "1/2"])), 25, prove=True)
    assert within(result.enclosure, "0.727666839394554668796540347668") and result.stable_from == 0


@pytest.mark.filterwarnings("ignore:the floating-point A")
def test_float_data_with_a_stable_mode():
    change = np.random.default_rng(1).standard_normal((3, 3))
    A = change @ np.array([[0, 1, 0], [0, 0, 0], [0, 0, -2]]) @ np.linalg.inv(change)
    result = st.gamma_sup(st.tpf(st.Plant(A, change @ np.array([0, 1, 1]), 1)), prove=True)
    assert abs(result.enclosure[0] - mp.mpf(TUNING["double_integrator", "tpf"][0])) < 1e-9
    assert 0 < result.stable_from < 1e-5 and "2 of A's 3 modes" in str(result.certificate)
    assert float(result.certificate.claim["range"][0]) == float(result.stable_from)


def test_theory_reaches_zero_though_the_gain_is_ill_conditioned_there():
    gain = controller(40)
    assert gain.plant.inputs == 2 and st.gamma_sup(gain, 4, prove=True).stable_from == 0


def test_irrational_modes_and_weights():
    root = sp.sqrt(2)
    spin = st.tpf(st.Plant([[0, root], [-root, 0]], [0, 1], 1))
    assert st.gamma_sup(spin, prove=True).stable_from == 0
    ring = st.consensus(GAIN, adjacency=sp.pi * sp.Matrix(np.roll(np.eye(4, dtype=int), 1, 1)))
    assert within(st.gamma_sup(ring, prove=True).enclosure, mp.pi / 4 / mp.sqrt(2))


def test_the_papers_network_and_predictors():
    protocol = st.consensus(st.tppf(plant("paper")), LAPLACIAN)
    best = st.gamma_opt(protocol, prove=True)
    assert within(best.enclosure, best.abscissa) and best.stable_from == 0
    ppf = st.ppf(plant("motor"))
    for loop in (
        ppf.integral_system("0.3"),
        ppf.closed_loop("0.3", plant=plant("double_integrator")),
    ):
        spectrum = st.rightmost_roots(loop, 3, prove=True)
        assert within(spectrum.enclosure, spectrum.abscissa)


def test_roots_that_tie_with_the_last_are_certified_too():
    spectrum = st.rightmost_roots(
        st.DelaySystem([[[-1, 2, 0], [-2, -1, 0], [0, 0, -1]]], [0]), 1, prove=True
    )
    assert len(spectrum.roots) == 1 and spectrum.certificate.claim["multiplicities"] == [1, 1, 1]
    assert -1 < spectrum.right_of < -1 + 1e-15


def test_the_commands_write_and_check_certificates(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("plant.toml").write_text("A = 0\nB = 1\ndelays = 1\nlaplacian = [[1, -1], [0, 0]]")
    lines = {
        "tune plant.toml --gain tpf": ["a.json", "a.tpf.gamma_opt.json"],
        "roots plant.toml --gamma 1/2": ["b.json"],
        "consensus plant.toml --gamma 1/2": ["c.json"],
        "consensus plant.toml --gain tpf": ["d.json", "d.consensus.gamma_opt.json"],
    }
    for line, files in lines.items():
        assert main([*line.split(), "--certificate", files[0]]) == 2
        assert main([*line.split(), "--prove", "--certificate", "plant.toml"]) == 2
        assert main([*line.split(), "--prove", "--certificate", files[0]]) == 0
        capsys.readouterr()
        assert [main(["verify", name]) for name in files] == [0] * len(files)
        assert capsys.readouterr().out.count("Theorem") == len(files)
    Path("false.json").write_text(Path("a.json").read_text().replace('["1"],', '["1.1"],'))
    assert [main(["verify", name]) for name in ("false.json", "plant.toml", "no.json")] == [1, 2, 2]
