"""Files that hold C, and the commands that put an observer around a plant's controller."""

import json
from pathlib import Path

import numpy as np
import pytest
import scipy

import symtppf as st
from symtppf.cli import main

# x″ = u(t − 1). Its TPPF has a double root at −γ, and the observer one at −rate.
PLANT = 'A = "[0 1; 0 0]"\nB = [0, 1]\ndelays = 1\n'
SCRIPT = "A = [0 1; 0 0]; B = [0; 1]; tau = 1;\n"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Runs a command on a file with this text, and gives its JSON, or else its error."""
    monkeypatch.chdir(tmp_path)

    def run(command, text, options, name="plant.toml"):
        if text is not None:
            Path(name).write_text(text)
        status = main([command, name, *options.split(), "--json"])
        out, err = capsys.readouterr()
        assert status in (0, 2) and "warning" not in err
        return err if status else json.loads(out)

    return run


@pytest.mark.parametrize(
    ("name", "text", "options"),
    [
        ("plant.toml", PLANT + "C = [2, 0]", ""),
        ("plant.toml", PLANT + 'C = "[2 0]"\nD = 0', ""),
        ("plant.toml", PLANT + 'C = [["c", 0]]\n[parameters]\nc = "2k"\nk = 1', ""),
        ("plant.toml", PLANT + 'C = [["c", 0]]\n[parameters]\nc = "2k"\nk = 5', "--set k=1"),
        ("plant.m", SCRIPT + "c = 2; d = 3; C = [c 0];", ""),
        ("plant.m", SCRIPT + "C = [2 0]; D = [];", ""),
        ("plant.m", SCRIPT + "C = eye(2); Cy = [2 0];", "--var C=Cy"),
    ],
)
def test_forms_of_the_output(run, name, text, options):
    data = run("derive", text, f"--observer-rate r {options}", name)
    assert data["L"] == [["r"], ["r**2/2"]]
    if not options:
        assert st.load_output(name).tolist() == [[2, 0]]


def test_a_mat_file(run):
    scipy.io.savemat("p.mat", {"A": np.eye(2, k=1), "B": [[0], [1]], "C": [1, 0], "D": 0, "tau": 1})
    assert run("derive", None, "--observer-rate 3 --gamma 1", "p.mat")["L"] == [["6.0"], ["9.0"]]


def test_a_feedthrough_inside_a_call_is_not_passed_over(tmp_path):
    path = tmp_path / "plant.m"
    path.write_text(SCRIPT + "C = [1 0]; sys = ss(A, B, C, 0);")
    assert st.load_output(path).tolist() == [[1, 0]]
    path.write_text(SCRIPT + "C = [1 0]; sys = ss(A, B, C, 0.5);")
    with pytest.warns(st.SymtppfWarning, match="sys is not read, so D was taken to be 0"):
        st.load_output(path)


def test_without_the_option_c_and_d_mean_nothing(run):
    data = run("roots", PLANT + 'C = "nonsense("\nD = 5', "--gamma 1/2")
    assert data == run("roots", PLANT, "--gamma 1/2")


@pytest.mark.parametrize("option", ["--observer-rate 1/4", "--observer-gain 1/2,1/16"])
def test_roots(run, option):
    data = run("roots", PLANT + "C = [1, 0]", f"--gamma 1/2 {option}")
    assert data["roots"][0] == {"real": "-0.25", "imag": "0", "multiplicity": 2}


def test_tune_and_consensus(run):
    text = PLANT + 'C = [1, 0]\nlaplacian = "[1 -1; -1 1]"'
    assert run("tune", text, "--gain tppf --observer-rate 2")["tppf"]["gamma_sup"] == "1.0"
    data = run("consensus", text, "--gamma 1/2 --observer-rate 1/4 --plot agents.png")
    assert (data["abscissa"], data["limiting_eigenvalue"]["real"]) == ("-0.25", "2.0")


def test_a_certificate_from_the_command_line(run):
    run("roots", PLANT + "C = [1, 0]", "--gamma 1/2 --observer-rate 2 --prove --certificate p.json")
    assert st.verify("p.json")
    problem = json.loads(Path("p.json").read_text())["problem"]
    assert problem["observer"] == {"C": [["1", "0"]], "rate": "2"}


def test_simulate(run):
    options = "--gamma 1/2 --observer-rate 1 --history 3,0 --estimate 2,0 --time 2 --points 3"
    data = run("simulate", PLANT + "C = [1, 0]", f"{options} --out response.csv")
    times = np.arange(3)
    expected = np.array([1 - times, -times]) * np.exp(-times)
    assert data["estimation_errors"] == pytest.approx(expected, abs=1e-8)
    assert np.subtract(data["states"], data["estimates"]) == pytest.approx(expected, abs=1e-8)
    table = np.genfromtxt("response.csv", delimiter=",", names=True)
    assert table.dtype.names == ("t", "x1", "x2", "u1", "xhat1", "xhat2", "e1", "e2")
    assert table["e2"] == pytest.approx(expected[1], abs=1e-8)


@pytest.mark.parametrize(
    ("command", "keys", "options", "message"),
    [
        ("roots", "", "--gamma 1", "the key C is missing"),
        ("roots", "C = [1, 0]\nD = 1e-3", "--gamma 1", "D is not zero"),
        ("roots", "C = [0, 1]", "--gamma 1", "does not show the mode λ = 0"),
        ("roots", "C = [1, 0, 0]", "--gamma 1", "one column per state"),
        ("roots", 'C = ["c", 0]', "--gamma 1", "add --set c=VALUE"),
        ("roots", "C = [1, 0]", "--gamma 1 --observer-gain 1,1", "not both"),
        ("tune", "C = [1, 0]", "--gain ppf", "not around this ppf"),
        ("tune", "C = [1, 0]", "--best-horizon", "is for state feedback"),
        ("derive", "C = [1, 0]", "--format c", "an observer's L is written"),
    ],
)
def test_refusals(run, command, keys, options, message):
    assert message in run(command, PLANT + keys, f"{options} --observer-rate 1")
