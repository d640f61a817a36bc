"""The options that say how a file is read, how many digits are shown, and in which format."""

import json
import re
import runpy
from pathlib import Path

import mpmath
import numpy as np
import pytest
import sympy as sp
from scipy import io

import symtppf as st
from symtppf.formats.decimals import with_decimals
from symtppf.formats.matlab.script import read_script
from symtppf.model.reader import exact
from symtppf.model.typeset import plain
from tests import test_commands

run = test_commands.run


def test_digits_give_decimal_coefficients(run):
    Path("p.toml").write_text('A = 0\nB = 3\ndelays = "pi"')
    assert "F_TPPF = [-gamma*exp(-pi*gamma)/3]" in run("derive p.toml")[1]
    assert "F_TPPF = [-0.3333*gamma*exp(-3.142*gamma)]" in run("derive p.toml --digits 4")[1]
    formula = st.tppf(st.load("p.toml")).latex(digits=4)
    assert r"- 0.3333 \gamma \mathrm{e}^{- 3.142 \gamma}" in formula
    note, formula = formula.split("\n")
    assert note in run("derive p.toml --digits 4 --format latex")[1]
    assert formula in run("derive p.toml --digits 4 --format latex")[1]
    assert "exp(-3.14*gamma)" in run("derive p.toml --digits 3 --format c")[1]


def test_a_coefficient_that_nearly_cancels_has_its_digits_right():
    constant = "exp(pi*sqrt(163))*gamma - 262537412640768744*gamma"
    with mpmath.workdps(60):
        truth = mpmath.nstr(mpmath.exp(mpmath.pi * mpmath.sqrt(163)) - 262537412640768744, 9)
    assert plain(with_decimals(sp.Matrix([exact(constant)]), 9)[0]) == f"{truth}*gamma"


@pytest.mark.filterwarnings("ignore::symtppf.SymtppfWarning")
@pytest.mark.parametrize(
    "plant",
    [
        st.Plant("[0 1; -2 0]", [[0, 1], [1, 0]], [0.3, "tau"]),
        st.Plant("[0 1; g/l 0]", [0, "1/(3*l^2)"], 0.02),
        st.Plant("[0 1 0; 0 0 1; 1 1 0]", [0, 0, 1.8182], 0.1),
        st.Plant("[0 1 0; -1 0 0; 0 0 0]", [[1, 0], [0, 1], [1, 1]], 0.5),
    ],
)
def test_a_decimal_formula_has_the_value_of_the_exact_one(plant):
    gain = st.tppf(plant)
    values = {name: sp.Rational(k + 3, 7) for k, name in enumerate((st.gamma, *gain.parameters))}
    texts = [plain(entry) for entry in with_decimals(gain.expr, 25)]
    assert not re.search(r"\d{31}|pi|RootOf|(sqrt|sin|cos|exp)\([-\d./]+\)", " ".join(texts))
    for text, entry in zip(texts, gain.expr, strict=True):
        assert abs(exact(text).subs(values).n(40) / entry.subs(values).n(40) - 1) < 1e-20


@pytest.mark.parametrize(
    ("suffix", "option"),
    [
        ("tex", "--format latex"),
        ("m", "--format matlab"),
        ("py", "--format python"),
        ("C", "--format c"),
        ("jl", "--format julia"),
        ("json", "--json"),
    ],
)
def test_the_extension_picks_the_format(run, suffix, option):
    assert run(f"derive oscillator.toml --out tppf.{suffix}") == (0, "", "")
    assert run(f"derive oscillator.toml {option} --out asked.txt") == (0, "", "")
    assert Path(f"tppf.{suffix}").read_text() == Path("asked.txt").read_text()


READERS = {
    "mat": lambda path, name: io.loadmat(path)[name],
    "npz": lambda path, name: np.load(path)[name],
    "py": lambda path, name: runpy.run_path(path)[name],
    "m": lambda path, name: read_script(Path(path).read_text())[name].read().astype(float),
}


@pytest.mark.parametrize("suffix", [*READERS, "csv"])
def test_numbers_go_to_data_files(run, suffix):
    assert run(f"derive oscillator.toml --gamma 0.3 --gain tpf --out K.{suffix}") == (0, "", "")
    read = READERS.get(suffix, lambda path, _: np.loadtxt(path, delimiter=",", ndmin=2))
    assert read(f"K.{suffix}", "F_TPF").tolist() == [[0.6, -0.09]]


@pytest.mark.parametrize("suffix", [*READERS, "json"])
def test_a_response_goes_to_data_files(run, suffix):
    line = f"simulate scalar.toml --set k=1 --time 2 --points 5 --history 2 --out x.{suffix}"
    assert run(line)[::2] == (0, "")
    read = READERS.get(suffix, lambda path, name: json.loads(Path(path).read_text())[name])
    np.testing.assert_allclose(read(f"x.{suffix}", "states"), [[2, 1, 0, -0.75, -1]], atol=1e-8)


@pytest.mark.parametrize(
    ("line", "status", "words"),
    [
        ("derive integrator.toml --format latex --out o.m", 0, "written as latex"),
        ("derive integrator.toml --json --out o.tex", 0, "written as json"),
        ("derive integrator.toml --out o.pdf", 0, "written as text"),
        ("derive integrator.toml --out o.mat", 2, "add --gamma"),
        ("derive integrator.toml --gamma 1 --digits 30 --out o.npz", 0, "16 digits"),
        ("simulate integrator.toml --gamma 1 --out o.xlsx", 0, "written as csv"),
        ("simulate integrator.toml --gamma 1 --out o.tex", 2, "goes to .csv"),
    ],
)
def test_no_file_is_misnamed_in_silence(run, line, status, words):
    done, _, err = run(line)
    assert (done, Path(line.split()[-1]).exists()) == (status, status == 0)
    assert words in err


@pytest.mark.parametrize(
    "line",
    [
        "derive {}",
        "tune {} --gain tpf",
        "roots {} --gamma 1",
        "simulate {} --gamma 1 --points 3",
        "consensus {} --network ring.csv --gamma 0.1",
        "check {} -gamma*exp(-gamma)",
    ],
)
def test_every_command_takes_delays_and_variables(run, line):
    io.savemat("model.mat", {"F": 0, "G": 1})
    expected = run(line.format("integrator.toml"))
    assert expected[0] == 0
    assert run(line.format("model.mat --var A=F --var B=G --delays 1")) == expected
    assert run(line.format("model.mat --var A=F --var B=G --input-delays 1")) == expected


def test_an_adjacency_matrix_called_a(run):
    Path("pair.csv").write_text("0,0\n2,0")
    io.savemat("alone.mat", {"A": [[0, 0], [2, 0]], "agents": 2})
    np.savez("two.npz", A=[[0, 0], [2, 0]], positions=np.eye(2))
    line = "consensus integrator.toml --gamma 0.1 --adjacency"
    assert run(f"{line} alone.mat") == run(f"{line} pair.csv")
    assert run(f"{line} two.npz --var adjacency=A") == run(f"{line} pair.csv")
    assert "--var adjacency=NAME" in run(f"{line} two.npz")[2]


def test_set_replaces_the_value_in_the_file(run):
    Path("p.toml").write_text('A = 0\nB = "b"\ntau = 1\n[parameters]\nb = "1/m"\nm = 2')
    for option, gain in (("", "-2*gamma"), ("--set m=5", "-5*gamma"), ("--set m=m", "-gamma*m")):
        assert run(f"derive p.toml --json {option}")[1]["tpf"] == [[gain]]
