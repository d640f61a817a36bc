"""Arrays, pasted text and calls that are easily meant in another way than they are read."""

import re
from pathlib import Path

import mpmath
import numpy as np
import pytest
import sympy as sp

import symtppf as st

A = [[0, 1], [0, 0]]
CUBE = np.stack([np.diag([-2, -3]), np.diag([-1, 1])], axis=2)


def test_a_cube_keeps_its_reading_with_a_warning_and_can_be_explicit():
    with pytest.warns(st.SymtppfWarning, match='first axis.*MATLAB.*delay_axis="last"'):
        system = st.DelaySystem(CUBE, [0, 1])
    assert system == st.DelaySystem(CUBE, [0, 1], delay_axis="first")
    assert system == st.DelaySystem([CUBE[0], CUBE[1]], [0, 1])
    rate = st.spectral_abscissa(st.DelaySystem(CUBE, [0, 1], delay_axis="last"))
    assert float(rate) == pytest.approx(float(mpmath.lambertw(mpmath.e**3)) - 3, rel=1e-14)


def test_a_cube_of_input_matrices():
    with pytest.warns(st.SymtppfWarning, match="B is a 2 × 2 × 2 array"):
        st.Plant(A, CUBE, [0, 1])
    pages = [CUBE[:, :, 0], CUBE[:, :, 1]]
    assert st.Plant(A, CUBE, [0, 1], delay_axis=-1) == st.Plant(A, pages, [0, 1])
    for array, axis in ((CUBE, 1), (CUBE[0], 0)):
        with pytest.raises(st.InputError, match="delay_axis"):
            st.Plant(A, array, [0, 1], delay_axis=axis)


@pytest.mark.parametrize(("states", "count"), [(2, 3), (3, 2), (3, 1), (1, 2)])
@pytest.mark.parametrize("axis", [0, 2])
def test_the_shape_tells_the_axis_of_any_other_array(states, count, axis):
    matrices = list(np.random.default_rng(0).normal(size=(count, states, states)))
    stack, delays = np.stack(matrices, axis=axis), list(range(count))
    assert st.DelaySystem(stack, delays) == st.DelaySystem(matrices, delays)
    assert st.Plant(matrices[0], stack, delays) == st.Plant(matrices[0], matrices, delays)


def test_each_input_can_have_its_own_delay():
    B, delays = [[0, 1], [2, 3]], [0.1, 0.5]
    assert st.Plant(A, B, delays).inputs == 1
    expected = st.Plant(A, [[[0, 0], [2, 0]], [[0, 1], [0, 3]]], delays)
    for given in (B, np.array(B), "[0 1; 2 6/2]"):
        assert st.Plant(A, given, input_delays=delays) == expected
    for given in ((A, np.array(B)), (np.eye(3), [*B, [4, 5]])):
        with pytest.raises(st.InputError, match="input_delays"):
            st.Plant(*given, delays)
    with pytest.raises(st.InputError, match="one delay per input"):
        st.Plant(A, B, input_delays=[1, 2, 3])


@pytest.mark.parametrize(
    "text",
    [
        "  -1  -2\n  -3  -4\n",
        "-1\t-2\r\n-3\t-4",
        "−1, −2\n−3, −4",
        "A =\n\n    -1    -2\n    -3    -4\n\n",
        "A = 2×2\n    -1    -2\n    -3    -4",
        "ans =\n\n   1.0e+03 *\n\n   -0.0010   -0.0020\n   -0.0030   -0.0040\n",
        "A =\n\n  Column 1\n\n  -1\n  -3\n\n  Column 2\n\n  -2\n  -4\n",
        "A = [-1 -2; -3 -4];",
        "np.array([[-1., -2.],\n       [-3., -4.]], dtype=float32)",
        "Matrix([\n[-1, -2],\n[-3, -4]])",
        "2×2 Matrix{Int64}:\n -1  -2\n -3  -4",
    ],
)
def test_pasted_matrices(text):
    assert st.DelaySystem(text, delays=1) == st.DelaySystem([[-1, -2], [-3, -4]], delays=1)


@pytest.mark.parametrize("show", [str, repr])
@pytest.mark.parametrize("size", [2, 14])
def test_what_numpy_prints_is_read_back(show, size):
    real, imaginary = np.random.default_rng(size).integers(-99, 99, (2, size, size)) / 8
    for array in (real, real + 1j * imaginary):
        assert st.DelaySystem(show(array), 1) == st.DelaySystem(array, 1)


def test_pasted_columns_rows_and_formulas():
    assert st.Plant(A, "-1\n-2", 1) == st.Plant(A, "-1 -2", 1) == st.Plant(A, [-1, -2], 1)
    assert st.DelaySystem([1, 2], "0 0.5").delays == (0, sp.S.Half)
    assert st.DelaySystem("-a -b\n-c -d", 1).states == 2
    assert st.DelaySystem("a -\n b", 1) == st.DelaySystem("a\n - b", 1) == st.DelaySystem("a-b", 1)
    with pytest.warns(st.SymtppfWarning, match="read as a sum"):
        assert st.DelaySystem("-1 -2", 1) == st.DelaySystem(-3, 1)


def test_a_printout_that_lacks_something_is_not_taken_for_whole():
    for text in (str(np.ones((40, 40))), repr(np.ones((600, 2)))):
        with pytest.raises(st.InputError, match="leaves out"):
            st.DelaySystem(text, 1)
    with pytest.raises(st.InputError, match="whole printout"):
        st.DelaySystem("Columns 3 through 4\n 1 2\n 3 4", 1)
    with pytest.warns(st.SymtppfWarning, match="lost all its digits"):
        st.DelaySystem("1.0e+05 *\n 0 0.0000\n -2.5000 0", 1)


def test_the_manual_warns_of_two_calls_that_cannot_be_caught():
    page = (Path(__file__).parent.parent / "docs" / "gains.md").read_text("utf-8")
    assert 'gain.expr.subs("gamma", 0.3)' in page and "tppf(plant, 0.5)" in page
    plant = st.Plant(0, 1, delays=1)
    assert st.tppf(plant, 0.5).horizon == sp.S.Half
    assert st.tpf(plant).expr.subs(st.gamma, 3) == sp.Matrix([-3])
    with pytest.raises(st.InputError, match=re.escape("gain(0.3)")):
        st.tpf(plant).subs(gamma=0.3)


@pytest.mark.parametrize(
    "make",
    [
        lambda k: st.Plant(0, k, 1),
        lambda k: st.DelaySystem(k, 1),
        lambda k: st.tppf(st.Plant(0, k, 1)),
        lambda k: st.ppf(st.Plant(0, k, 1)),
        lambda k: st.model_reduction(st.Plant(0, k, 1)),
    ],
)
def test_subs_takes_what_sympy_takes(make):
    general, k = make("k"), sp.Symbol("k")
    for given in (({"k": 2},), ({k: 2},), ({st.symbol("k"): 2},), ([(k, 2)],), ("k", 2)):
        assert general.subs(*given) == make(2)
    for given in ((2,), ("k",), ({k**2: 4},), ({"k": 1, k: 2},)):
        with pytest.raises(st.InputError, match=r"subs\(k=1\)|twice"):
            general.subs(*given)


def test_subs_on_a_loop():
    loop = st.tpf(st.Plant(0, 1, "tau")).closed_loop("g").subs({"g": "exp(-1)"}, tau=1)
    assert st.spectral_abscissa(loop) == pytest.approx(-1)


@pytest.mark.parametrize("K", [np.array([[-0.25]]), [[-0.25]], sp.Matrix([-0.25])])
def test_a_loop_of_a_matrix_names_a_call_that_works(K):
    plant = st.Plant(0, 1, delays=1)
    with pytest.raises(st.InputTypeError) as error:
        st.ClosedLoop(K, 1, plant=plant)
    assert "plant.closed_loop(K)" in str(error.value)
    same = st.DelaySystem([0, -0.25], [0, 1])
    assert st.rightmost_roots(plant.closed_loop(K)).roots == st.rightmost_roots(same).roots


def test_numbers_past_pythons_limit_on_printed_digits():
    long = "0." + "3" * 5000
    gain = st.tppf(st.Plant(0, 10**5000, long), horizon=long + "1")
    assert "gamma = 0.333333333333333" in repr(gain.closed_loop(long))
    assert "3" * 5000 in repr(gain)
    assert "3" * 5000 in gain.plant._repr_latex_()
    with pytest.raises(st.InputError, match="negative"):
        st.Plant(0, 1, "-" + long)
    with pytest.raises(st.InputError, match="positive"):
        gain.closed_loop(-(10**5000))


def test_a_repr_reads_back():
    system = st.DelaySystem([["exp(1)", "1 + 2j"], [10**5000, "k/3"]], "pi")
    assert eval(repr(system), {"DelaySystem": st.DelaySystem}) == system
