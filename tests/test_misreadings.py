"""Input that is easily misread gets its right meaning, a warning or a clear refusal."""

import json
import re

import numpy as np
import pytest
import sympy as sp

import symtppf as st
from symtppf.cli import main
from symtppf.errors import InputError, SymtppfWarning
from symtppf.formats.csv_file import read_csv
from symtppf.model.reader import exact
from symtppf.symbolic.conditions import distinct

ROW = "[-gamma^2, -2*gamma]"


@pytest.mark.parametrize(
    "left",
    [
        "-F",
        "F/gamma",
        "0",
        "2F",
        r"\gamma F",
        "F + 1",
        "F^2",
        "F(2*gamma)",
        "[1, 2]",
        "gamma(F)",
        "exp(F)",
        r"F^{-1}",
        r"BF_{1}",
        r"F_{1} G",
        "γF",
    ],
)
def test_a_left_side_that_is_no_name_is_refused(left):
    with pytest.raises(InputError, match="left side"):
        st.check(f"{left} = 1", "1")


@pytest.mark.parametrize(
    "claim",
    [
        "F(γ) = -gamma*[gamma, 2]",
        "F' = -gamma*[gamma; 2]",
        r"\mathbf{F}_{\mathrm{TPF}}(\gamma) = -\gamma[\gamma, 2]",
        r"F^{\top} = -\gamma \begin{bmatrix} \gamma \\ 2 \end{bmatrix}",
        r"F = \left[ -\gamma^2 \quad -2\gamma \right]",
        r"\left[ -\gamma^2, \; -2\gamma \right]",
        r"-\gamma [\gamma; 2]^T",
        "F_{TPF} = -gamma*[gamma, 2]",
    ],
)
def test_ways_to_write_a_row(claim):
    assert st.check(claim, ROW).holds is True
    assert st.check(claim.replace("2", "3"), ROW).holds is False


@pytest.mark.parametrize("claim", [r"\cos\tau\,\gamma^2", r"[-\gamma^2 \; -2\gamma]"])
def test_an_ambiguous_space_is_refused(claim):
    with pytest.raises(InputError, match="space"):
        st.check(claim, "cos(tau)*gamma^2")


@pytest.mark.filterwarnings("ignore:the gain is 0")
def test_a_float_value_of_a_parameter_is_rounded_data():
    plant = st.Plant([[0, 1], [-1, "c"]], B=[0, 1], delays=1)
    assert st.low_gain(plant.subs(c="-1.2e-16")).modes.stable == 2
    with pytest.warns(SymtppfWarning, match="rounding"):
        assert st.low_gain(plant.subs(c=-1.2e-16)).modes.marginal == 2
    with pytest.warns(SymtppfWarning, match="unstable"):
        general = st.tpf(plant).closed_loop(0.1)
    with pytest.warns(SymtppfWarning, match="rounding"):
        loop = general.subs(c=-1.2e-16)
    assert st.spectral_abscissa(loop) < -0.05


def test_rounding_beside_parameters():
    def gain(damping):
        A = [[0, 1, 0], [-1, damping, 0], [0, 0, "-a"]]
        return st.tpf(st.Plant(A, B=[0, 1, 1], delays=1))

    with pytest.warns(SymtppfWarning, match="rounding"):
        formula = gain(-1.2e-16).expr
    values = np.array(formula.subs(st.gamma, 0.1), dtype=float)
    assert np.allclose(values, gain(0).subs(a=1)(0.1), rtol=1e-12)
    with pytest.raises(InputError, match="rounding"):
        st.tpf(st.Plant([[0, 1], ["-k", -1e-17]], B=[0, 1], delays=1))


@pytest.mark.filterwarnings("ignore::symtppf.errors.SymtppfWarning")
@pytest.mark.parametrize("damping", [-6.123233995736766e-17, "5.226e-13"])
def test_radicands_near_a_square(damping):
    near, at = (st.tpf(st.Plant([[0, 1], [-1, c]], B=[0, 1], delays=0.3)) for c in (damping, 0))
    assert np.allclose(near(0.1), at(0.1), rtol=1e-9)


def test_the_reader_on_roots_logarithms_and_fortran():
    assert exact("sqrt(10^32 - 2613^2)") ** 2 == 10**32 - 2613**2
    assert (exact("log10(100)"), exact("log2(8)")) == (2, 3)
    for text in ("1.0D-3", "1.5d+00"):
        with pytest.raises(InputError, match="Fortran"):
            exact(text)


def test_csv_commas_and_comments():
    for text in ("0,5\n1,5\n", "B\n0,0\n1,0\n"):
        with pytest.warns(SymtppfWarning, match="two columns"):
            read_csv(text, 2)
    assert read_csv("0,1 # position; m\n-1,0# speed\n") == [[0, 1], [-1, 0]]


def test_weak_and_unequal_merge():
    a = sp.Symbol("a", real=True)
    assert distinct([a >= 0, sp.Ne(a, 0)]) == (a > 0,)


def test_simulate_takes_keywords():
    response = st.simulate(loop=st.DelaySystem(-1, delays=1), times=[0, 2], history=1)
    assert response.states[0, -1] == pytest.approx(-0.5)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "s.toml").write_text('A = "a.csv"\nB = 1\ndelays = 1')
    (tmp_path / "a.csv").write_text("0")
    return tmp_path


@pytest.mark.parametrize(
    "line", ["derive s.toml --out s.toml", "simulate s.toml --gamma 1 --out a.csv"]
)
def test_an_input_is_never_overwritten(folder, capsys, line):
    before = {path: path.read_text() for path in folder.iterdir()}
    assert main(line.split()) == 2
    assert "overwrite" in capsys.readouterr().err
    assert before == {path: path.read_text() for path in folder.iterdir()}


def test_tune_gives_the_kind_of_minimum(folder, capsys):
    assert main(["tune", "s.toml", "--gain", "tpf", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["tpf"]["minimum"] == "double root"


def test_set_gives_floats_as_a_file_does(folder, capsys):
    (folder / "c.toml").write_text('A = "[0 1; -1 c]"\nB = [0, 1]\ndelays = 1')
    assert main(["derive", "c.toml", "--set", "c=-1.2e-16", "--gamma", "0.1"]) == 0
    assert "within rounding" in capsys.readouterr().err


@pytest.mark.parametrize("style", ["text", "latex"])
def test_no_name_is_defined_twice(folder, capsys, style):
    text = 'A = "[0 1 0 0; 0 0 0 0; 0 0 0 1; 0 0 -2 0]"\nB = [0, 1, 0, 1]\ndelays = "tau"'
    (folder / "c.toml").write_text(text)
    assert main(["derive", "c.toml", "--format", style]) == 0
    names = re.findall(r"(?m)^ *([a-z]+_\S+) &?=", capsys.readouterr().out)
    assert len(names) == len(set(names)) > 4
