"""Every plant with values gets LaTeX and code, which are right, short and fit a page."""

import ctypes
import re
import shutil
import subprocess
from pathlib import Path

import mpmath
import numpy as np
import pytest
import sympy as sp

import symtppf as st
from symtppf.arithmetic.precision import precision
from symtppf.controllers.gain_matrix import GainMatrix
from symtppf.formats.accuracy import measured
from symtppf.formats.stages import Stages
from symtppf.symbolic.closed import Derivation
from symtppf.symbolic.interpolation import gain_quotient
from symtppf.symbolic.printed import printed_gain, printed_P
from tests import test_commands
from tests.formula_survey import (
    PDFLATEX,
    check_claim,
    claim,
    error,
    function_of,
    overfull_boxes,
    staged_value,
    survey,
    value,
)
from tests.plain_gain import distance, plain_design
from tests.seeded_plants import seeded_plant

run = test_commands.run
pytestmark = pytest.mark.filterwarnings("ignore::symtppf.SymtppfWarning")

FILES = {
    "coupled": """A = "[0 1 0 0; -2 0 1 0; 0 0 0 1; 1 0 -2 0]"
        B = ["[0 0; 1 0; 0 0; 0 0]", "[0 0; 0 0; 0 0; 0 1]"]
        delays = [1, "1/2"]""",
    "cart": """A = "[0 1 0 0; 0 -0.1818 2.6727 0; 0 0 0 1; 0 -0.4545 31.1818 0]"
        B = "[0; 1.8182; 0; 4.5455]"
        delays = 0.02""",
    "pendulum": 'A = "[0 1; g/l 0]"\nB = "[0; 1/(m*l^2)]"\ndelays = "tau"',
    "beam": """A = "[0 1 0 0; 0 0 9.81 0; 0 0 0 1; 0 0 0 0]"
        B = "[0; 0; 0; 1/0.0082]"
        delays = 0.04""",
}


@pytest.fixture
def plants(tmp_path):
    for name, text in FILES.items():
        (tmp_path / f"{name}.toml").write_text(text)
    return {name: st.load(tmp_path / f"{name}.toml") for name in FILES}


@pytest.mark.parametrize(("seed", "kind"), [(4, "closed form"), (3, "decimals"), (16, "stages")])
def test_every_form_of_a_seeded_plant(seed, kind, tmp_path):
    assert survey(st.tppf(seeded_plant(seed)), tmp_path) == (kind, 12)


def test_a_dense_unstable_plant_is_exact_in_stages(tmp_path):
    rng = np.random.default_rng(5)
    plant = st.Plant(rng.integers(-2, 3, (6, 6)), rng.integers(-1, 2, (6, 2)), "1/10")
    assert survey(st.tppf(plant), tmp_path)[0] == "stages"


def test_slow_modes_are_in_every_form(tmp_path):
    plant = st.Plant("[0 1 0; -1 -0.1 1; 1/100 0 -3]", "[0 1; 1 0; 1 1]", 1)
    gain = st.tppf(plant, slower_than="1/2")
    assert survey(gain, tmp_path)[0] == "stages"
    assert claim(gain.code("c"))[1] > gain.design.least_gamma > 0
    assert "Valid where gamma > 0.101" in gain.code("mpmath")


@pytest.mark.parametrize(
    "A",
    [
        "[0 1 0 0; 0 0 0 0; 0 0 0 1; 0 0 0 0]",  # two chains of one eigenvalue
        "[0 1 0 0; 0 0 1 0; 0 0 0 1; -1 0 -2 0]",  # a chain of a complex pair
        "[sqrt(2) 1 0 0; 0 sqrt(2) 0 0; 0 1 0 pi; 0 0 -pi 0]",
        "[1 1 0 0; 1 0 1 0; 0 0 1 1; 0 0 1 0]",  # a repeated factor with one stable root
    ],
)
def test_stages_have_the_value_of_the_definition(A):
    plant = st.Plant(A, "[0 1; 1 0; 1 1; 0 2]", "1/3")
    stages = printed_gain(st.low_gain(plant), sp.Rational(1, 2), stages=True).formula
    truth = plain_design(plant, sp.Rational(7, 10), sp.Rational(1, 2))[2]
    with mpmath.workdps(80):
        found = staged_value(stages, plant, "0.7")
        assert mpmath.norm(found - mpmath.matrix(truth.tolist()), "inf") < 1e-40


def test_stages_as_they_are_printed(plants):
    assert st.tpf(plants["coupled"]).latex().splitlines()[1:4] == [
        r"& - G^{\mathrm{T}} V^{-1} T \\",
        r"V_{jk} &= \frac{G_{j} G_{k}^{\mathrm{T}}}{\gamma + \lambda_{j} + \lambda_{k}} \\",
        r"\lambda_{1} &= \mathrm{i} \\",
    ]
    chain = st.tppf(st.Plant("[0 1; 0 0]", [0, 1], 3)).latex(stages=True)
    for line in (r"m &= \bigl[1,\ 0\bigr]", r"G_{1} &= \bigl[- 3\bigr]", r"\left(-3\right)^{a}"):
        assert line in chain
    with pytest.raises(st.InputError, match="has no value"):
        st.tpf(plants["pendulum"]).latex(stages=True)
    with pytest.raises(st.InputError, match="either"):
        st.tpf(plants["beam"]).latex(4, stages=True)


def test_a_long_tppf_does_not_cost_the_tpf_its_closed_form():
    A = "[0 1 0 0; -1 0 0 0; 0 0 0 1; 0 0 -4 0]"
    plant = st.Plant(A, ["[0 0; 1 0; 0 0; 1 0]", "[0 0; 0 1; 0 0; 0 -1]"], [1, "1/2"])
    assert st.tpf(plant).closed_form and not st.tppf(plant).closed_form
    truth = plain_design(plant, sp.Rational(1, 2), 0)[2]
    assert distance(st.tpf(plant).expr.subs(st.gamma, sp.S.Half).n(40), truth) < 1e-30
    with pytest.raises(st.NoClosedFormError, match=r"gain\.latex\(\)"):
        _ = st.tppf(plant).expr


def test_common_factors_cancel():
    """Two copies of a plant have the denominator of one."""
    one = st.Plant("[0 1 0; -1 0 0; 0 0 0]", "[1 0; 0 1; 1 1]", "1/2")
    two = st.Plant(sp.diag(one.A, one.A), sp.diag(one.B[0], one.B[0]), "1/2")
    first, second = (gain_quotient(st.low_gain(p), sp.S.Zero, 20) for p in (one, two))
    exact = sp.denom(st.tpf(one).expr[0].n(30))
    assert first.denominator.degree() == sp.degree(exact, st.gamma) > 0
    pairs = zip(first.denominator.coeffs(), second.denominator.coeffs(), strict=True)
    assert all(a.overlaps(b) for a, b in pairs)
    assert second.numerators[3].degree() == -1


def test_the_pendulum_fits_in_five_lines(plants):
    gain = st.tppf(plants["cart"])
    note, formula = gain.latex(digits=4).split("\n")
    assert formula.count(r"\\") == 3 and "aligned" not in formula
    assert (
        check_claim(
            lambda g: value(printed_gain(gain.design, gain.horizon, 4).formula, g), note, gain
        )
        == 2
    )
    assert len(gain.latex().splitlines()) < 15


def test_no_decimal_shows_more_digits_than_were_asked():
    assert (
        st.tpf(st.Plant(0, "1/1677.3", 1))
        .latex(digits=4)
        .endswith(r"- 1677 \gamma\end{matrix}\right]")
    )


def test_noise_in_float_data_is_left_out_and_limits_the_range():
    change = np.array([[1, 0.3, 0.1], [0.7, 1, 0.2], [0.1, 0.9, 1]]) / 3
    A = change @ np.eye(3, k=1) @ np.linalg.inv(change)
    text = st.tpf(st.Plant(A, [0, 0, 1], 1)).latex(digits=4)
    assert "10^{" not in text and claim(text)[1] > 1e-6


def test_a_narrow_dip_in_accuracy_is_found():
    """Near-common factors of N and d, of which rounding has moved one."""

    def formula(point):
        return [1 + 1e-12 / ((point - 0.31234) ** 2 + 1e-10)]

    with precision(128):
        assert measured(formula, lambda point: [point / point], 1, 0, 12).digits == 1


def test_too_few_digits_are_said_aloud():
    plant = st.Plant(np.eye(8, k=1, dtype=int), [0] * 7 + [3], "pi")
    with pytest.warns(st.SymtppfWarning, match="too short"):
        assert "may keep no digit" in st.tppf(plant).latex(digits=1)


def test_nothing_is_written_that_one_would_shorten(plants, run):
    for name in ("pendulum", "beam"):
        Path(f"{name}.toml").write_text(FILES[name])
    text = run("derive pendulum.toml --full")[1]
    assert text.count("sqrt") == 1 and "/2)" not in text
    assert "F_TPPF = -l**2*m*(gamma + 2*q_1)*exp(-gamma*tau)*exp(-q_1*tau) * [q_1, 1]" in text
    assert st.check(text, st.tppf(plants["pendulum"])).holds
    definitions = re.findall(r"(?m)^  \w+ = (.*)", run("derive beam.toml --full")[1])
    assert len(definitions) == len(set(definitions)) > 5
    assert not any(re.fullmatch(r"[^ ]*\b[a-z]_\d+\b[^ ]*", value) for value in definitions)
    T = st.symbol("T")
    assert st.tpf(st.Plant("[0 1; 0 -1/T]", [0, 1], 1)).conditions == (T > 0,)
    assert r"\pi - 4" in st.tpf(st.Plant(0, "1/(4 - pi)", 1)).latex()


@pytest.mark.skipif(PDFLATEX is None, reason="no pdflatex")
@pytest.mark.parametrize("name", FILES)
def test_derive_fits_the_page(name, run, tmp_path):
    Path("p.toml").write_text(FILES[name])
    pages = [run(f"derive p.toml --full --format latex {extra}")[1] for extra in ("", "--digits 4")]
    assert all(page.index("TPPF") < page.index("\nB ") for page in pages)
    assert overfull_boxes("\n".join(pages), tmp_path) == []
    assert name != "beam" or r"\\[1.5ex]" in pages[0]


@pytest.mark.skipif(PDFLATEX is None, reason="no pdflatex")
def test_long_numbers_stay_exact_and_fit_the_page(tmp_path):
    gain = st.tppf(
        st.Plant("[0 1 0; 0 0 1; 0 0 0]", [0, 0.123456789012345, 1e-3], 0.987654321098765)
    )
    assert overfull_boxes(f"\\[{gain.latex()}\\]", tmp_path) == []
    assert st.check(gain.latex(), gain).holds


def test_derive_has_every_format_without_a_closed_form(plants, run):
    Path("p.toml").write_text(FILES["coupled"])
    text = run("derive p.toml --full")[1]
    assert text.count("V[j, k] =") == 1 and "P = T' * inv(V) * T" in text
    assert "inv(V)" in run("derive p.toml --json")[1]["tppf"]
    data = run("derive p.toml --json --digits 6")[1]
    assert np.shape(data["tpf"]) == (2, 4) and claim(data["notes"]["tpf"])[0] >= 4
    gain = st.tppf(plants["coupled"])
    for style in ("python", "mpmath"):
        assert run(f"derive p.toml --format {style} --out gain.py")[::2] == (0, "")
        assert error(function_of(Path("gain.py").read_text(), "tppf")(0.3), gain, 0.3) < 1e-12
    rounded = run("derive p.toml --gain tppf --format python --digits 5")[1]
    assert 2 <= check_claim(function_of(rounded, "tppf"), rounded, gain) <= 4
    assert "evalpoly" in run("derive p.toml --format julia")[1]


def test_P_in_decimals_solves_the_riccati_equation(plants):
    design = st.low_gain(plants["coupled"])
    assert isinstance(printed_P(design, None).formula, Stages)
    found = sp.Matrix(value(printed_P(design, 25).formula, "0.5"))
    assert distance(found, plain_design(design.plant, sp.S.Half, 0)[1]) < 1e-22


@pytest.mark.skipif(not shutil.which("cc"), reason="no C compiler")
def test_a_table_in_c(plants, tmp_path):
    gain = st.tppf(plants["coupled"])
    (tmp_path / "gain.c").write_text(gain.code("c"))
    flags = ["-std=c99", "-pedantic", "-Wall", "-Werror", "-shared", "-fPIC"]
    subprocess.run(["cc", *flags, "gain.c", "-o", "gain.so", "-lm"], cwd=tmp_path, check=True)

    def function(gamma):
        result = np.empty((2, 4))
        library = ctypes.CDLL(str(tmp_path / "gain.so"))
        library.tppf(ctypes.c_double(gamma), result.ctypes.data_as(ctypes.c_void_p))
        return result

    assert check_claim(function, gain.code("c"), gain) == 12


@pytest.mark.skipif(not shutil.which("octave"), reason="no Octave")
def test_a_table_in_octave(plants, tmp_path):
    gain = st.tppf(plants["coupled"])
    (tmp_path / "tppf.m").write_text(gain.code("matlab"))
    script = "printf('%.17g ', [tppf(0.3); tppf(7)].')"
    done = subprocess.run(["octave", "-qf", "--eval", script], cwd=tmp_path, capture_output=True)
    found = np.array(done.stdout.split(), dtype=float).reshape(2, 2, 4)
    np.testing.assert_allclose(found, gain([0.3, 7]), rtol=1e-10)


def test_code_whose_formula_cancels_still_keeps_its_digits():
    gain = st.tppf(st.Plant("[0 1; 0 1/1000000]", [0, 1], 1))
    source = gain.code("python")
    assert check_claim(function_of(source, "tppf"), source, gain) == 12


def test_mpmath_code_with_parameters_at_any_precision():
    gain = st.tppf(st.Plant("[0 1 0; 0 read 1; 0 0 0]", [0, 0, "3/(7*mpmath)"], "old"))
    source = gain.code("mpmath")
    assert re.findall(r"import (\w+)", source) == ["mpmath"]
    truth = gain.subs(mpmath="1/3", old=0.1, read="1e-30")("0.3", digits=220)
    with mpmath.workdps(200):
        found = function_of(source, "tppf")(0.3, "1/3", 0.1, "1e-30")
        assert all(abs(a / b - 1) < mpmath.mpf("1e-199") for a, b in zip(found, truth, strict=True))
    assert "lose digits" in gain.code("python")


def test_mpmath_code_for_an_algebraic_number_and_a_free_horizon():
    gain = st.tppf(st.Plant("[0 1 0; 0 0 1; 1 1 0]", [0, 0, 1], "1/3"), "h")
    with mpmath.workdps(55):
        found = function_of(gain.code("mpmath"), "tppf")("0.3", "0.2")
    assert error(found, gain.subs(h="0.2"), "0.3") < 1e-54


def test_a_gain_of_zero_has_every_form():
    gain = st.tppf(st.Plant("[-1 1; 0 -2]", [0, 1], 1))
    assert gain.latex() == gain.latex(digits=3) == gain.latex(stages=True)
    for language in ("python", "mpmath"):
        assert np.array(function_of(gain.code(language), "tppf")(1).tolist()).tolist() == [[0, 0]]


def test_numbers_do_not_wait_for_a_long_formula(monkeypatch, plants):
    budgets, start = [], Derivation.__init__

    def recorded(self, plant, modes, budget):
        budgets.append(budget)
        start(self, plant, modes, budget)

    monkeypatch.setattr(Derivation, "__init__", recorded)
    gain = st.tppf(seeded_plant(178))
    gain(0.3), st.sweep(gain, [0.1, 0.2])
    assert 0 < sum(budgets) < 2e5
    # Proofs may still have the long formula, and a short one is still compiled.
    assert GainMatrix(gain.design, gain.horizon, st.gamma).formula is not None
    assert st.low_gain(plants["beam"]).short_gain(1) is not None


def test_a_transposed_value_keeps_its_digits():
    assert "0." + "3" * 30 in str(st.tpf(st.Plant("[0 1; 0 0]", [0, 3], 0))(1, digits=30).T)
