"""Calling, substituting, showing and pickling a gain."""

import pickle
import threading
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy as sp

import symtppf as st
from symtppf.arithmetic.precision import precision
from tests.plain_gain import distance, mp, plain_design

A = [[0, 1, 0, 0], [-1, 0, 1, 0], [0, 0, 0, 1], [0, 0, -1, 0]]
EXAMPLE = st.Plant(A, [[0, -1, 0, 0], [0, 0, 0, 1]], [0, "pi/2"])
QUINTIC = st.Plant(
    [*np.eye(6, k=1, dtype=int)[:-1].tolist(), [0, -1, -5, -11, -10, -5]], [0] * 5 + [1], 1
)


@pytest.mark.parametrize("gamma", ["1e-8", "1e-6", "0.447", "2", "30"])
@pytest.mark.parametrize("plant", [EXAMPLE, st.Plant(A, [0, 0, 0, 1], 0)])
def test_doubles_keep_13_digits_in_every_entry(plant, gamma):
    expected = plain_design(plant, sp.Rational(gamma), plant.total_delay)[2]
    for found, entry in zip(st.tppf(plant)(float(gamma)).flat, expected, strict=True):
        assert abs(found - entry) <= 1e-13 * abs(entry) + 1e-45 * max(map(abs, expected))


def test_digits_do_not_depend_on_the_kind_of_number():
    private = mpmath.MPContext()
    expected = plain_design(EXAMPLE, 3, sp.pi / 2)[2]
    for gamma in (3, 3.0, "3", Fraction(3), np.float32(3), sp.Integer(3), private.mpf(3)):
        found = st.tppf(EXAMPLE)(gamma, digits=50)
        assert isinstance(found, mpmath.matrix)
        assert distance(found, expected) < 1e-50
        assert st.tppf(EXAMPLE)(gamma)[0, 0] == pytest.approx(float(expected[0]), rel=1e-13)
    assert mp.nstr(expected[0], 50) in str(found)
    assert mpmath.mp.dps == 15


def test_an_integer_array_does_not_overflow():
    gain = st.tpf(st.Plant(np.eye(20, k=1), np.eye(20)[-1], 0))
    assert gain(np.array([100]))[0, 0, 0] == pytest.approx(-1e40, rel=1e-13)


def test_constant_entries_broadcast():
    gain = st.tpf(st.Plant([[0, 0], [0, -1]], [1, 1], 1))
    assert gain([[1, 2, 3]]).tolist() == [[[[-1, 0]], [[-2, 0]], [[-3, 0]]]]
    assert gain(["1/2", 2]).tolist() == [[[-0.5, 0]], [[-2, 0]]]
    assert gain([]).shape == (0, 1, 2)


@pytest.mark.parametrize(
    "gamma", [0, -1, "-1/2", np.nan, np.inf, 1j, [1, 0], [1, np.nan], "x", None]
)
def test_gamma_must_be_a_positive_number(gamma):
    for digits in (None, 20):
        with pytest.raises(st.InputError, match="gamma"):
            st.tpf(EXAMPLE)(gamma, digits=digits)


@pytest.mark.parametrize("horizon", [-1, "gamma", np.nan, 1j])
def test_a_bad_horizon_is_refused(horizon):
    with pytest.raises(st.InputError, match="horizon"):
        st.tppf(EXAMPLE, horizon)


def test_a_symbolic_horizon_runs_from_the_tpf_to_the_tppf():
    gain, h = st.tppf(EXAMPLE, horizon="h"), st.symbol("h")
    assert gain.parameters == (h,)
    assert (gain.expr.subs(h, 0) - st.tpf(EXAMPLE).expr).expand().is_zero_matrix
    assert gain.subs(h="pi/2") == st.tppf(EXAMPLE)
    with pytest.raises(st.InputError, match=r"subs\(h="):
        gain(1)
    with pytest.raises(st.InputError, match="horizon"):
        gain.subs(h=-1)


def test_the_default_horizon_follows_the_delay():
    assert st.tppf(EXAMPLE.with_delays([0, "tau"])).subs(tau="pi/2") == st.tppf(EXAMPLE)


def test_a_gain_needs_no_formula_for_the_stable_modes():
    gain = st.tpf(QUINTIC)
    assert list(gain.expr / -st.gamma) == [1, 5, 11, 10, 5, 1]
    with pytest.raises(st.NoClosedFormError, match="B has no"):
        _ = gain.design.B


def test_digits_without_a_closed_form():
    plant = st.Plant(np.random.default_rng(0).normal(size=(5, 5)), np.arange(5), 1)
    with pytest.warns(st.SymtppfWarning):
        gain = st.tppf(plant)
    assert not gain.design.closed_form
    assert "The values keep" in gain._repr_latex_()
    assert distance(gain("1/3", digits=45), plain_design(plant, sp.Rational(1, 3), 1)[2]) < 1e-45
    assert pickle.loads(pickle.dumps(gain))([0.5, 1]).tolist() == gain([0.5, 1]).tolist()


def test_gains_designs_and_values_pickle():
    gain = st.tppf(EXAMPLE, "1/2")
    value = gain(1, digits=30)
    copy, design, same = pickle.loads(pickle.dumps((gain, gain.design, value)))
    assert (copy, design.F, str(same)) == (gain, gain.design.F, str(value))
    assert (2 * same)[0, 0] == 2 * value[0, 0]


def test_a_gain_shows_its_formula_and_conditions():
    gain = st.tpf(st.Plant("[0 1; -omega^2 0]", [0, 1], 0))
    assert gain.latex() == r"\left[\begin{matrix}- \gamma^{2} & - 2 \gamma\end{matrix}\right]"
    for shown in (gain, gain.design):
        assert gain.latex() in shown._repr_latex_()
    assert r"\omega \neq 0" in st.tppf(gain.plant.with_delays(1))._repr_latex_()
    assert "def tpf(gamma, omega)" in gain.code("python")


def test_a_thread_that_waits_for_the_precision_lock_blocks_no_other():
    gains = [st.tpf(EXAMPLE.with_delays([0, delay])) for delay in ("1/3", "1/7")]
    waiting = threading.Thread(target=lambda: gains[0].expr, daemon=True)

    def holding():
        with precision(64):
            waiting.start()
            waiting.join(0.2)
            results.append(gains[1].expr)

    results, holder = [], threading.Thread(target=holding, daemon=True)
    holder.start()
    holder.join(60)
    assert [formula.shape for formula in results] == [(1, 4)]


def test_only_a_plant_has_a_design():
    with pytest.raises(st.InputTypeError, match="Plant"):
        st.tpf(A)
