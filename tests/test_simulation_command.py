"""``symtppf simulate`` for formulas and loops, and the time that it takes by itself."""

from pathlib import Path

import numpy as np
import pytest

import symtppf as st
from symtppf.simulation import duration
from tests.steps import inverse_transform, step_response
from tests.test_commands import run  # noqa: F401

TIMES = [0, 2, 4, 6]
# That of examples/smith.toml, whose model is right.
SMITH = "(2*s + 1) * exp(-2*s)", "3*s**2 + 3*s + 1"


def test_loop_gives_its_step_response(run):  # noqa: F811
    line = "simulate smith.toml --time 6 --points 4 --json --out y.csv --plot y.png"
    status, data, err = run(line)
    assert (status, err) == (0, "")
    assert data["outputs"][0] == pytest.approx(step_response(*SMITH, TIMES), abs=1e-9)
    assert Path("y.csv").read_text().splitlines()[0] == "t,r,y,u"
    table = np.loadtxt("y.csv", delimiter=",", skiprows=1).T
    assert table.tolist() == [TIMES, [1] * 4, *data["outputs"], *data["inputs"]]
    assert Path("y.png").stat().st_size


def test_reference_and_forcing_may_be_formulas(run):  # noqa: F811
    _, data, _ = run("simulate smith.toml --time 6 --points 4 --json --reference", "-2 sin(t)")
    truth = -2 * inverse_transform(SMITH[0], f"(s**2 + 1) * ({SMITH[1]})", TIMES)
    assert data["outputs"][0] == pytest.approx(truth, abs=1e-9)
    _, data, _ = run("simulate --time 6 --points 4 --json", "[2*s, 0; 0, s]", "--forcing", "4 t, 1")
    assert np.array(data["states"]) == pytest.approx(np.array([np.square(TIMES), TIMES]))


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("smith.toml --forcing 1", "takes --reference"),
        ("neutral.toml --reference 1", "takes --forcing"),
        ("neutral.toml --forcing 1,2,3", "must have 2 values"),
        ("smith.toml --reference k*t", "k has no value"),
    ],
)
def test_bad_signal(run, line, words):  # noqa: F811
    status, _, err = run(f"simulate {line}")
    assert status == 2
    assert words in err


def test_formula_starts_from_ones(run):  # noqa: F811
    status, data, _ = run("simulate --time 6 --points 4 --json", "s + s exp(-s)/2 + 1")
    assert status == 0
    truth = 1 - step_response("1", "s + s*exp(-s)/2 + 1", TIMES)
    assert data["states"][0] == pytest.approx(truth, abs=1e-9)


def test_rounding_is_not_shown_once_an_output_has_died_out(run):  # noqa: F811
    Path("washout.toml").write_text('P = "s/(s + 1)^2"')
    status, out, _ = run("simulate washout.toml --time 1000 --points 3")
    assert status == 0
    assert out.splitlines()[2].split() == ["500", "1", "0", "1"]


def test_advanced_equation_is_refused(run):  # noqa: F811
    status, _, err = run("simulate --time auto", "s exp(-s) + 1")
    assert status == 2
    assert "advanced" in err


@pytest.mark.parametrize(
    ("model", "time"),
    [
        (st.characteristic("1 + exp(-s)/2"), 17),  # 12/ln 2
        (st.characteristic("(s + 1) (1 + exp(-s)/2) + 1"), 17),
        (st.characteristic("s + s exp(-2s) + 1"), 60),
        (st.characteristic("[1, exp(-2s); 0, 1]"), 60),
        (st.characteristic("s exp(-2s) + 1"), 60),
        (st.feedback("exp(-5s)/(s + 1)", "1/(1 + (1 - exp(-5s))/(s + 1))"), 17),
    ],
    ids=["difference", "not attained", "abscissa 0", "no root", "advanced", "dead time"],
)
def test_natural_duration(model, time):
    assert duration.natural_duration(model) == time


def test_natural_duration_of_an_undecided_spectrum(monkeypatch):
    def undecided(*arguments, **options):
        raise st.NoAnswerError("undecided")

    monkeypatch.setattr(duration, "rightmost_roots", undecided)
    assert duration.natural_duration(st.DelaySystem(-1, 2)) == 60
