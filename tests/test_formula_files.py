"""Formulas, loops, E and H in files and on the command line."""

import pickle
import re
from pathlib import Path

import numpy as np
import openpyxl
import pytest
import scipy.io

import symtppf as st
from tests.beyond_cases import CASES
from tests.test_commands import run  # noqa: F401

NEUTRAL = st.DelaySystem([-2, 1], [0, 1], E=3, H=["1/2", "1/4"], H_delays=[1, 2])
ROWS = st.characteristic([[0, 1, 1], [2, 0, 0]], delays=[0, 1], powers="ascending")


def loaded(folder, text, name="model.toml", **options):
    (folder / name).write_text(text, "utf-8")
    return st.load(folder / name, **options)


@pytest.mark.parametrize(
    ("text", "model"),
    [
        (
            'characteristic = "s + k exp(-s)"\n[parameters]\nk = 2',
            st.characteristic("s + k exp(-s)").subs(k=2),
        ),
        ('characteristic = "z + 1"\nvariable = "z"', st.characteristic("z + 1", variable="z")),
        ('characteristic = [["s", 1], [2, "s"]]', st.characteristic("[s, 1; 2, s]")),
        ('characteristic = "[1 1 0; 0 0 2]"\ndelays = [0, 1]\npowers = "Descending"', ROWS),
        ('characteristic = "rows.csv"\ndelays = [0, 1]\npowers = "ascending"', ROWS),
        ('P = "1/s"\nC = "2 + 1/s"\ndelay = 0.5', st.feedback("1/s", "2 + 1/s", 0.5)),
        ('P = "1/(h s)"\nh = "h"', st.feedback("1/(h s)", delay="h")),
        ("p = [[2], [1, 1]]", st.feedback(([2], [1, 1]))),
        ("A = [-2, 1]\ndelays = [0, 1]\nE = 3\nH = [0.5, 0.25]\nH_delays = [1, 2]", NEUTRAL),
        ("a = [-2, 1]\ntau = [0, 1]\ne = 3\nh1 = 0.5\nh2 = 0.25\nh_delays = [1, 2]", NEUTRAL),
        ("A = [-2, 1]\nh = [0, 1]\nE = 3\nH = [0.5, 0.25]\nH_delays = [1, 2]", NEUTRAL),
        ("A = -1\nH = 2", st.DelaySystem(-1, 2)),
    ],
)
def test_documents(tmp_path, text, model):
    (tmp_path / "rows.csv").write_text("0,1,1\n2,0,0\n")
    assert loaded(tmp_path, text) == model == pickle.loads(pickle.dumps(model))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('characteristic = "s + 1"\nA = 1', "A does not go with characteristic"),
        ('characteristic = "s + 1"\nC = 2', "C does not go with characteristic"),
        ('characteristic = "s + 1"\ndelay = 2', "holds its own delays"),
        ('charateristic = "s + 1"', "did you mean 'characteristic'"),
        ('P = "exp(-tau s)/s"\ntau = 2', "tau is a parameter of the formula, and also the key"),
        ('P = "1/s"\nperiod = 2', "period does not go with P"),
        ('P = "1/s"\ndelays = [1, 2]', "one delay, not 2"),
        ('A = 1\ndelays = 1\npowers = "ascending"', "goes with the key characteristic"),
        ("A = 1\nB = 1\ndelays = 1\nE = 2", "E belongs to a system without B"),
        ("A = 1\ndelays = 1\nH = 2", "add H_delays"),
        ("A = 1\ndelays = 1\nH_delays = 2", "H is missing"),
    ],
)
def test_no_key_goes_unread(tmp_path, text, message):
    with pytest.raises(st.InputError, match=message):
        loaded(tmp_path, text)


def saved(path, variables):
    """Write a workspace in the format of the extension."""
    if path.suffix == ".mat":
        scipy.io.savemat(path, variables)
    elif path.suffix == ".npz":
        np.savez(path, **variables)
    elif path.suffix == ".m":
        path.write_text(
            "".join(f"{name} = {matlab(value)};\n" for name, value in variables.items())
        )
    else:
        book = openpyxl.Workbook()
        for name, value in variables.items():
            sheet = book.create_sheet(name)
            for row in np.atleast_2d(value).tolist():
                sheet.append(row)
        book.save(path)
    return path


def matlab(value):
    return repr(value).replace("], [", "; ").replace("[[", "[").replace("]]", "]")


@pytest.mark.parametrize("suffix", [".m", ".mat", ".npz", ".xlsx"])
@pytest.mark.parametrize(
    ("variables", "model"),
    [
        ({"characteristic": "s + Kp(s + 1.5) e^-s"}, st.characteristic("s + Kp(s + 1.5) e^-s")),
        ({"characteristic": [[0, 1, 1], [2, 0, 0]], "delays": [0, 1], "powers": "ascending"}, ROWS),
        ({"P": "1/s", "C": "2 + 1/s", "delay": 0.5, "x0": 1}, st.feedback("1/s", "2 + 1/s", 0.5)),
        (
            {
                "A0": -2,
                "A1": 1,
                "delays": [0, 1],
                "E": 3,
                "H1": 0.5,
                "H2": 0.25,
                "H_delays": [1, 2],
            },
            NEUTRAL,
        ),
    ],
)
def test_every_form_in_every_workspace(tmp_path, suffix, variables, model):
    assert st.load(saved(tmp_path / f"model{suffix}", variables)) == model


def test_a_delay_within_a_symbolic_script_counts_once(tmp_path):
    script = "syms s; delay = 2; tau = 3; P = exp(-delay*s)/(tau*s + 1); C = {[2 1], [1 0]};"
    expected = st.feedback("exp(-2s)/(3s + 1)", "2 + 1/s").system()
    assert loaded(tmp_path, script, "m.m").system().state == expected.state


def test_a_workspace_warns_of_what_may_belong_to_its_loop(tmp_path):
    script = "P = '1/s'; K = 3; tau = 2;"
    with pytest.warns(st.SymtppfWarning, match="K, tau were not used beside P"):
        assert loaded(tmp_path, script, "m.m") == st.feedback("1/s")
    chosen = {"C": "K", "delay": "tau"}
    assert st.load(tmp_path / "m.m", variables=chosen) == st.feedback("1/s", 3, 2)


def test_a_matrix_P_is_no_loop(tmp_path):
    with pytest.raises(st.InputError, match="the key A is missing"):
        loaded(tmp_path, "Ac = [0 1; 0 0]; P = [2 1; 1 2]; delay = 1;", "m.m")


def test_a_workspace_with_H_delays_is_neutral(tmp_path):
    script = "A = {-2, 1}; tau = [0 1]; E = 3; H = {1/2, 1/4}; H_delays = [1 2];"
    assert loaded(tmp_path, script, "model.m") == NEUTRAL
    H = np.array([[0.5, 0.25], [0, 0.125]])
    scipy.io.savemat(tmp_path / "m.mat", {"A": np.eye(2), "tau": 1, "H": H, "H_delays": 2})
    assert st.load(tmp_path / "m.mat") == st.DelaySystem(np.eye(2), 1, H=H, H_delays=2)


def test_other_workspaces_warn_of_E_and_H_until_they_are_chosen(tmp_path):
    script = "A = [0 1; -1 0]; E = [2 0; 0 0]; H = [1 0; 0 1]; d = 2;"
    with pytest.warns(st.SymtppfWarning, match="E, H were not used.*--var E=NAME"):
        assert loaded(tmp_path, script, "m.m", delays=1) == st.DelaySystem("[0 1; -1 0]", 1)
    chosen = {"E": "E", "H": "H", "H_delays": "d"}
    whole = st.DelaySystem("[0 1; -1 0]", 1, E="[2 0; 0 0]", H="[1 0; 0 1]", H_delays=2)
    assert st.load(tmp_path / "m.m", delays=1, variables=chosen) == whole


@pytest.mark.parametrize("formula", ["s^2 + s + 2 exp(-s)", "-s^2-s-2*exp(-s)"])
def test_roots_of_a_formula(run, formula):  # noqa: F811
    status, data, _ = run("roots --count 1 --digits 13 --json", formula)
    assert (status, data["abscissa"]) == (0, "0.1883093141649")


@pytest.mark.parametrize(
    ("formula", "expected", "words"),
    [
        ("s + s exp(-s) + 1", ["0", False, "0", "0"], "no root is the rightmost; --box"),
        ("s exp(-s) + 1", ["inf", False, "inf", "inf"], "inf (unstable)"),
        ("exp(-s)", ["-inf", False, "-inf", "-inf"], "there is no root"),
    ],
)
def test_equations_without_a_rightmost_root(run, formula, expected, words):  # noqa: F811
    status, data, _ = run("roots --json", formula)
    keys = "abscissa", "attained", "essential_abscissa", "strong_abscissa"
    assert (status, data["roots"], [data[key] for key in keys]) == (0, [], expected)
    assert words in run("roots", formula)[1]


def test_a_fragile_system_shows_its_three_abscissae(run):  # noqa: F811
    case = CASES["manual_2_6"]
    status, out, error = run("roots --count 1 --digits 30", case.formula)
    assert status == 0
    assert "stable only for these exact delays" in error
    shown = dict(re.findall(r"(?m)^([a-z ]+?)  +(\S+)", out))
    assert shown["attained by a root"] == "yes"
    assert shown["abscissa"] == case.abscissa
    assert shown["essential abscissa"] == case.essential
    assert f"{case.strong} (not stable under small changes" in out


def test_a_box_lists_roots_where_a_line_cannot(run):  # noqa: F811
    status, _, error = run("roots 2+exp(-s) --right-of -1")
    assert status == 1
    assert "--box LEFT,RIGHT,BOTTOM,TOP" in error
    roots = run("roots 2+exp(-s) --box -1,0,0,4*pi --json")[1]["roots"]
    found = sorted((float(root["imag"]), float(root["real"])) for root in roots)
    assert np.allclose(found, [(np.pi, -np.log(2)), (3 * np.pi, -np.log(2))], rtol=1e-14, atol=0)
    assert "no root lies in the box" in run("roots 2+exp(-s) --box -1,0,4,9")[1]


def test_a_loop_on_the_command_line(run):  # noqa: F811
    _, data, _ = run("intervals 1/s --controller k --delay 1 --range k=1,3 --digits 9 --json")
    assert data["intervals"] == [["1.0", "1.57079633"]]
    assert run("roots 1/s --controller 2 --json")[1]["abscissa"] == "-2.0"
    assert "add --controller 1" in run("roots exp(-s)/(s+1)")[2]
    assert run("roots 1+exp(-s)/(s+1)")[2] == ""


def test_a_file_wins_over_a_formula(run):  # noqa: F811
    Path("s+1").write_text("A = -3\ndelays = 0")
    assert run("roots --json s+1")[1]["abscissa"] == "-3.0"


@pytest.mark.parametrize("name", ["plnt.toml", "plant", "runs/s", "s+1 (old).toml", "model-s"])
def test_a_mistyped_name_is_no_formula(run, name):  # noqa: F811
    status, _, error = run("roots", name)
    assert status == 2
    assert "no such file" in error


def test_intervals_of_a_formula_a_file_and_a_plant(run):  # noqa: F811
    Path("loop.toml").write_text('P = "exp(-h s)/s"\n[parameters]\nh = 1')
    for subject, name in (("s + exp(-h s)", "h"), ("loop.toml", "h"), ("integrator.toml", "gamma")):
        gain = "--gain tpf" * (name == "gamma")
        _, data, _ = run(f"intervals --range {name}=1,3 --digits 9 --json {gain}", subject)
        assert data == {"parameter": name, "intervals": [["1.0", "1.57079633"]]}


def test_a_map_of_a_formula(run):  # noqa: F811
    line = "map --range k=1,2 --range h=0,1 --points 2"
    _, data, _ = run(f"{line} --json", "s + k exp(-h s)")
    # The second row holds the real parts of Lambert's W at −1 and −2.
    assert data["abscissa"] == [["-1", "-2"], ["-0.318132", "0.172816"]]
    assert "\n1  #.\n0  ##\n" in run(line, "s + k exp(-h s)")[1]


def test_a_point_of_a_map_without_a_value_is_null(run):  # noqa: F811
    _, data, _ = run("map --range a=0,1 --range b=0,1 --points 2 --json", "s + 1/a + b")
    assert data["abscissa"] == [[None, "-1"], [None, "-2"]]
    assert "estimated" not in data


def test_a_periodic_map_says_that_it_is_estimated(run, tmp_path):  # noqa: F811
    path = tmp_path / "periodic.toml"
    path.write_text('A = "-a - b + sin(t)"\ndelays = 0\nperiod = "2pi"')
    line = "map --range a=1,2 --range b=0,1 --points 2"
    _, data, _ = run(f"{line} --json", str(path))
    # Without a delay, the exponent is the mean of A.
    assert data["abscissa"] == [["-1", "-2"], ["-2", "-3"]]
    assert data["estimated"] is True
    assert "estimated, not proved" in run(line, str(path))[1]


def test_tuning_a_formula(run):  # noqa: F811
    _, data, _ = run("tune --digits 9 --json", "s + k exp(-s)")
    found = data["parameter"], data["gamma_sup"], data["gamma_opt"]
    assert found == ("k", "1.57079633", "0.367879441")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("roots s+exp(-sqrt(s))", "another kind"),
        ("roots z+exp(-z)", "has no s"),
        ("roots s+k", "add --set k=VALUE"),
        ("roots s+1 --delays 1", "not a formula"),
        ("roots s+1 --gamma 1", "do not apply"),
        ("roots s+1 --box 0,1,2", "expected LEFT,RIGHT,BOTTOM,TOP"),
        ("roots s+1 --box 0,1,2,3 --count 1", "--count or --box, not both"),
        ("roots smith.toml --delay 1", "are for a formula"),
        ("tune s+a+b", "it has a, b"),
        ("intervals s+k", "give --range once"),
        ("intervals s+k --range k=2,1", "lower one first"),
        ("intervals s+k --range k=1,2 --set k=1", "both --set and --range"),
        ("intervals two_delays.toml --range tau=1,2", "either --gamma or --range gamma"),
        ("map s+a+b --range a=0,1 --range b=0,1 --points 99999", "past the limit"),
    ],
)
def test_a_mistake_on_the_command_line(run, line, message):  # noqa: F811
    status, out, error = run(line)
    assert (status, out) == (2, "")
    assert message in error
