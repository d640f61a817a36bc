import io
import json
import os
import shutil
import subprocess
import sys
from decimal import Decimal
from pathlib import Path

import mpmath
import numpy as np
import pytest

import symtppf as st
from symtppf._progress import report
from symtppf.cli import main
from symtppf.cli.terminal import progress

EXAMPLES = Path(__file__).parent.parent / "examples"
COMMANDS = ["reproduce", "derive", "tune", "roots", "simulate", "consensus", "check", "verify"]
COMMANDS += ["intervals", "map"]


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Runs a command line among the examples, and gives its status, stdout and stderr."""
    shutil.copytree(EXAMPLES, tmp_path, dirs_exist_ok=True)
    (tmp_path / "integrator.toml").write_text("A = 0\nB = 1\ndelays = 1")
    (tmp_path / "scalar.toml").write_text('A = "-k"\ndelays = 1')
    monkeypatch.chdir(tmp_path)

    def run(line, *more):
        status = main([*line.split(), *more])
        out, err = capsys.readouterr()
        return status, json.loads(out) if "--json" in line and out else out, err

    return run


@pytest.mark.parametrize("command", ["", *COMMANDS])
def test_help_has_an_example(run, command):
    status, out, _ = run(f"{command} --help")
    assert status == 0
    assert f"symtppf {command}" in out.partition("Example")[2]


def test_help_imports_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "symtppf", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "typer" in imported
    assert not imported & {"sympy", "numpy", "scipy", "flint", "mpmath", "matplotlib"}


def test_tune_gives_the_known_figures_of_an_integrator(run):
    status, data, err = run("tune integrator.toml --digits 40 --json --plot rate.png")
    with mpmath.workdps(60):
        right_angle, inverse_e = (mpmath.nstr(x, 40) for x in (mpmath.pi / 2, 1 / mpmath.e))
    assert (status, err) == (0, "")
    assert data["tpf"] == {
        "minimum": "double root",
        "gamma_sup": right_angle,
        "frequency": right_angle,
        "gamma_opt": inverse_e,
        "abscissa": "-1.0",
        "K": [[f"-{inverse_e}"]],
        "delay_margin": "3.26987",  # eπ/2 − 1
    }
    assert (data["tppf"]["gamma_sup"], data["tppf"]["gamma_opt"]) == ("inf", "1.0")
    assert Path("rate.png").read_bytes().startswith(b"\x89PNG")


def test_proved_enclosures_contain_the_truth(run):
    _, data, _ = run("tune integrator.toml --gain tpf --digits 8 --prove --json")
    low, high = map(Decimal, data["tpf"]["gamma_sup_enclosure"])
    assert low < Decimal("1.5707963267948966192313216916") < high < low + Decimal("1e-6")


def test_one_gain_without_an_answer_does_not_hide_the_other(run):
    # With this horizon the gain of x' = x/10 + u(t - 1) stays below 1/10, too low to stabilise.
    Path("unstable.toml").write_text('A = "1/10"\nB = 1\ndelays = 1')
    status, data, err = run("tune unstable.toml --horizon 50 --json")
    assert status == 1
    assert float(data["tpf"]["abscissa"]) == pytest.approx(-0.9)
    assert data["tppf"]["gamma_sup"] is None
    assert [line.split(":")[0] for line in err.splitlines()] == ["warning", "error"]


def test_the_best_horizon_is_reported(run):
    status, data, _ = run("tune oscillator.toml --gain tppf --best-horizon --json")
    best = data["best_horizon"]
    loop = st.tppf(st.load("oscillator.toml"), best["horizon"]).closed_loop(best["gamma"])
    assert status == 0
    assert float(st.spectral_abscissa(loop)) == pytest.approx(float(best["abscissa"]), rel=1e-12)


def test_roots_are_lambert_values(run):
    status, data, _ = run(
        "roots scalar.toml --set k=2 --right-of -1 --digits 30 --json --plot r.svg"
    )
    with mpmath.workdps(50):
        root = mpmath.lambertw(-2)
    real, imag = mpmath.nstr(root.real, 30), mpmath.nstr(root.imag, 30)
    assert (status, data["abscissa"]) == (0, real)
    assert {(r["real"], r["imag"]) for r in data["roots"]} == {(real, imag), (real, f"-{imag}")}
    assert "<svg" in Path("r.svg").read_text("utf-8")


def test_a_root_on_the_axis_is_not_called_stable(run):
    assert "on the axis" in run("roots integrator.toml --gain tpf --gamma pi/2")[1]


def test_simulate_follows_the_method_of_steps(run):
    line = "simulate scalar.toml --set k=1 --time 2 --points 5 --history 2 --out x.csv --json"
    status, data, _ = run(line)
    assert status == 0
    np.testing.assert_allclose(data["states"], [[2, 1, 0, -0.75, -1]], atol=1e-8)
    assert np.loadtxt("x.csv", delimiter=",", skiprows=1).T.tolist() == [
        data["time"],
        *data["states"],
    ]


def test_consensus_of_a_leader_and_a_follower(run):
    Path("pair.csv").write_text("0;0\n0,5;0")
    line = "consensus integrator.toml --adjacency pair.csv --gain tpf --json"
    status, data, _ = run(f"{line} --gamma exp(-1) --plot c.png")
    assert (status, data["mu"], data["abscissa"], data["converges"]) == (0, "2.0", "-1.0", True)
    assert data["limiting_eigenvalue"] == {"real": "0.5", "imag": "0"}
    _, data, err = run(f"{line} --mu 1")
    assert float(data["gamma_sup"]) == pytest.approx(np.pi)
    assert err.startswith("warning: mu") and err.count("\n") == 1


@pytest.mark.parametrize("style", ["text", "latex"])
def test_what_derive_prints_passes_check(run, style):
    run(f"derive two_delays.toml --format {style} --out gain.txt")
    status, data, _ = run("check two_delays.toml --from gain.txt --json")
    assert (status, data["holds"], list(data)) == (0, True, ["holds", "tpf", "tppf"])


def test_derive_gives_formulas_numbers_and_code(run):
    _, data, _ = run("derive integrator.toml --horizon h --full --json")
    assert (data["W"], data["tppf"]) == ([["1/gamma"]], [["-gamma*exp(-gamma*h)"]])
    assert run("derive integrator.toml --gamma 1/3 --digits 20 --json")[1]["tpf"] == [
        ["-0." + "3" * 20]
    ]
    run("derive integrator.toml --format matlab --out mine.m")
    assert Path("mine.m").read_text().startswith("function result = mine(gamma)")


def test_check_finds_the_gain_or_the_slip(run, monkeypatch):
    assert run("check integrator.toml -gamma*e^(-gamma)")[:2] == (0, "TPPF: holds exactly\n")
    assert run("check integrator.toml F_TPPF=-gamma")[0] == 1
    assert run("check integrator.toml 1/gamma --against W")[0] == 0
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO("γ".encode())))
    status, data, _ = run("check integrator.toml - --gain tpf --json")
    assert (status, data["tpf"]["hints"]) == (1, ["the overall sign is wrong"])


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("tune absent.toml", "no such file"),
        ("tune two_delays.toml", "--set tau=VALUE"),
        ("tune two_delays.toml --set tau", "NAME=VALUE"),
        ("tune two_delays.toml --set tau=-1", "negative"),
        ("tune two_delays.toml --set tua=1", "parameters are tau"),
        ("tune two_delays.toml --set tau=1 --set τ=2", "twice"),
        ("tune system.json --set h=1", "B is missing"),
        ("tune oscillator.toml --digits 0", "at least 1"),
        ("tune oscillator.toml --plot rate.doc", "image format"),
        ("tune oscillator.toml --gain tpf --horizon 1", "belongs to the TPPF"),
        ("roots oscillator.toml", "--gamma"),
        ("roots oscillator.toml --gamma -1", "positive"),
        ("roots oscillator.toml --gamma 9^9^9^9", "limit"),
        ("roots scalar.toml --set k=1 --gamma 1", "do not apply"),
        ("roots scalar.toml --set k=1 --count 1 --right-of 0", "not both"),
        ("roots scalar.toml --set k=1 --right-of -1000", "limit"),
        ("simulate oscillator.toml --gamma 1 --history 1,2,3", "history"),
        ("simulate oscillator.toml --gamma 1 --time -1", "positive"),
        ("consensus oscillator.toml", "no network"),
        ("derive oscillator.toml --out ring.csv/gain.tex", "cannot write"),
        ("check oscillator.toml", "one formula"),
        ("check oscillator.toml --jsn", "no option"),
        ("check oscillator.toml print(1)", "not a known function"),
    ],
)
def test_a_mistake_gets_one_line_and_status_2(run, line, words):
    status, out, err = run(line)
    assert (status, out) == (2, "")
    assert err.startswith("error: ") and err.count("\n") == 1
    assert words in err


def test_ctrl_c_leaves_no_file(run, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    before = set(os.listdir())
    monkeypatch.setattr(Path, "replace", interrupt)
    assert run("derive integrator.toml --out gain.txt")[0] == 130
    assert set(os.listdir()) == before


@pytest.mark.parametrize("terminal", [False, True])
def test_progress_shows_on_a_terminal_only(monkeypatch, terminal):
    stream = io.StringIO()
    stream.isatty = lambda: terminal
    monkeypatch.setattr(sys, "stderr", stream)
    monkeypatch.setenv("TERM", "xterm")
    with progress("working"):
        report("steps", 1, 2)
    assert ("working" in stream.getvalue()) == ("50%" in stream.getvalue()) == terminal
