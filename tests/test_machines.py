"""What differs on other machines, as far as it can be emulated on any."""

import os
import re
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
import typer.core
from scipy.linalg import expm

import symtppf as st
from symtppf.cli import main

ROOT = Path(__file__).parent.parent
PLANT = str(ROOT / "examples" / "oscillator.toml")


def python(*arguments, **variables):
    environment = {**os.environ, "PYTHONPATH": str(ROOT), **variables}
    return subprocess.run(
        [sys.executable, *arguments], cwd=ROOT, env=environment, capture_output=True, timeout=600
    )


@pytest.mark.parametrize("encoding", ["cp1252:surrogateescape", "ascii:surrogateescape", "ascii"])
def test_output_is_spelled_out_where_the_stream_lacks_a_sign(encoding):
    done = python("-m", "symtppf", "check", PLANT, "[1, 0]", PYTHONIOENCODING=encoding)
    assert done.stderr == b"" and b"claimed - derived" in done.stdout


def test_the_reproduction_can_be_redirected_on_windows(tmp_path):
    command = "-m", "symtppf", "reproduce", "--digits", "15", "--out", str(tmp_path)
    done = python(*command, PYTHONIOENCODING="cp1252:surrogateescape")
    assert done.returncode == 0 and not re.search(rb"\\u[0-9a-f]{4}", done.stdout)
    assert b"x' = Ax + B_1u(t) + B_2u(t - pi/2)" in done.stdout


def test_messages_are_spelled_out_too():
    done = python("-m", "symtppf", "tune", "λ₂−Σ中.toml", PYTHONIOENCODING="cp1252", PYTHONUTF8="1")
    assert done.returncode == 2 and b"lambda_2-Sigma\\u4e2d.toml" in done.stderr


@pytest.mark.parametrize(("formula", "file"), [("gamma*[2, -gamma]", "gamma2"), ("[1, 0]", "1")])
def test_windows_does_not_take_a_formula_for_a_file_pattern(
    formula, file, tmp_path, monkeypatch, capsys
):
    monkeypatch.chdir(tmp_path)
    arguments = ["check", PLANT, formula]
    expected = main(arguments), capsys.readouterr()
    (tmp_path / file).touch()
    monkeypatch.setattr(typer.core, "os", SimpleNamespace(**{**vars(os), "name": "nt"}))
    monkeypatch.setattr(sys, "argv", ["symtppf", *arguments])
    assert (main(), capsys.readouterr()) == expected


def test_answers_stay_right_where_longdouble_is_a_double():
    tests = [
        "tests/test_kernel.py",
        "tests/test_sweeps.py::test_every_point_has_12_digits[paper-tppf]",
        "tests/test_tuning.py::test_seeded_plants_against_a_dense_sweep[1]",
    ]
    done = python("-m", "pytest", "-q", "-p", "no:cacheprovider", "--short-longdouble", *tests)
    assert done.returncode == 0, done.stdout.decode(errors="replace")


@pytest.mark.parametrize("seed", range(8))
def test_the_units_of_the_states_do_not_choose_the_pivots(seed):
    rng = np.random.default_rng(seed)
    A = np.triu(rng.integers(-3, 4, (4, 4)), -1) - 2 * np.eye(4)
    A[2, 1] = 0
    scale = 10.0 ** np.array([-12, -4, 4, 12])
    response = st.simulate(st.DelaySystem(scale[:, None] * A / scale, 0), 5, scale)
    truth = np.array([expm(A * t).sum(axis=1) for t in response.time]).T
    assert (abs(response.states / scale[:, None] - truth) < 1e-9 * abs(truth).max(axis=0)).all()
