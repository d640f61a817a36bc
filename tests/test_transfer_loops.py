"""Loops of transfer functions, against their closed forms."""

import pickle

import control
import mpmath
import numpy as np
import pytest
import sympy as sp
from scipy import signal
from sympy.physics.control import Feedback, Parallel, Series, TransferFunction

import symtppf as st
from tests.test_characteristic import matrix_of, places, roots_of, s


def all_roots(loop):
    found = st.rightmost_roots(loop, right_of=-50)
    return np.repeat([complex(root) for root in found.roots], found.multiplicities).tolist()


@pytest.mark.parametrize(
    "P",
    [
        "2/(s (s + 1))",
        2 / (s**2 + s),
        ([2], [1, 1, 0]),
        signal.TransferFunction([2], [1, 1, 0]),
        signal.ZerosPolesGain([], [0, -1], 2),
        signal.StateSpace([[0, 1], [0, -1]], [[0], [2]], [[1, 0]], [[0]]),
        TransferFunction(2, s**2 + s, s),
        Series(TransferFunction(2, s, s), TransferFunction(1, s + 1, s)),
        Parallel(TransferFunction(2, s, s), TransferFunction(-2, s + 1, s)),
        control.tf(2, [1, 1, 0]),
        control.ss([[0, 1], [0, -1]], [[0], [2]], [[1, 0]], 0),
        r"G(s) = \frac{2}{s(s + 1)}",
    ],
    ids=lambda P: type(P).__name__,
)
def test_every_form_of_a_transfer_function(P):
    for loop in (st.feedback(P, delay=1), st.feedback("exp(-s)", P)):
        assert matrix_of(loop.system(), s)[0] == s**2 + s + 2 * sp.exp(-s)
        assert pickle.loads(pickle.dumps(loop)) == loop


@pytest.mark.parametrize("C", [control.tf(4, 2), np.array([[2.0]]), ([4], [2])])
def test_a_plain_gain_in_any_form(C):
    assert st.feedback("1/s", C) == st.feedback("1/s", 2)


@pytest.mark.parametrize(("sign", "root"), [(-1, -3), (1, 3)])
def test_an_inner_loop_of_sympy_has_only_its_own_modes(sign, root):
    inner = Feedback(TransferFunction(1, s - 1, s), TransferFunction(3, 1, s), sign)
    assert all_roots(st.feedback(inner)) == [root]


def test_a_direct_term_of_a_state_space_model():
    assert all_roots(st.feedback(signal.StateSpace(-1, 1, 4, 3))) == [-2]


@pytest.mark.parametrize(
    ("P", "C"),
    [
        ("1/(s - 1)", "(s - 1)/(s + 2)"),
        ("(s - 1)/((s - 1) (s + 2))", 1),
        (signal.StateSpace([[1, 0], [0, -2]], [[0], [1]], [[1, 1]], [[0]]), 1),
    ],
)
def test_a_cancelled_unstable_pole_stays_a_root(P, C):
    assert all_roots(st.feedback(P, C)) == [1, -3]


@pytest.mark.parametrize(
    "C",
    [
        "(2 + 2/s)/(1 + (2 + 2/s) (1 - exp(-2s))/(s + 3))",
        "1/(1/(2 + 2/s) + (1 - exp(-2s))/(s + 3))",
    ],
)
def test_a_smith_predictor_leaves_the_poles_of_the_plant_and_of_the_loop_without_delay(C):
    loop = st.feedback("exp(-2s)/(s + 3)", C)
    assert all_roots(loop) == pytest.approx([(-5 + 17**0.5) / 2, -3, (-5 - 17**0.5) / 2])
    assert len(places(loop)) == 2


def test_a_predictor_with_a_finite_response_assigns_one_root():
    loop = st.feedback("exp(-s)/(s - 1)", "3 exp(1)/(1 + 3 (1 - exp(1 - s))/(s - 1))")
    assert all_roots(loop) == [-2]


def test_a_hold_adds_no_root():
    loop = st.feedback("3/s", "(1 - exp(-s))/s")
    assert abs(roots_of(loop, 1)[0] - (-0.387265399973419 + 2.65712384805643j)) < 1e-14


def test_the_readout_gives_the_closed_loop_transfer_functions():
    P, C = (s + 2) / (s**2 + 1) * sp.exp(-s / 2), 3 + (1 - sp.exp(-s)) / s
    system, point = st.feedback(P, C, delay=2).system(), sp.Rational(1, 3) + sp.I
    function, open_loop = matrix_of(system, point)[0], P * C * sp.exp(-2 * s)
    for terms, top in ((system.readout.output, open_loop), (system.readout.control, C)):
        found = sum(t.matrix.sympy[0] * point**t.order * sp.exp(-point * t.delay) for t in terms)
        truth = (top / (1 + open_loop)).subs(s, point)
        assert complex(found / function) == pytest.approx(complex(truth), rel=1e-13)


# The margins of this loop are from its crossover equations in mpmath.
def test_gain_and_delay_margins_as_intervals():
    loop = st.feedback("2 exp(-2s)/(3s + 1)", "k", delay="h")
    ((_, gain),) = st.stability_intervals(loop.subs(h=0), "k", 1, 3)
    ((_, delay),) = st.stability_intervals(loop.subs(k=1), "h", 0, 3)
    assert abs(gain - 1.515192725682158) < 1e-14
    assert abs(delay - 1.627598728468436) < 1e-14


def test_the_mismatch_that_a_smith_predictor_bears():
    C = "(2 + 1/s)/(1 + (2 + 1/s) (1 - exp(-2s))/(3s + 1))"
    ((_, end),) = st.stability_intervals(st.feedback("exp(-tau s)/(3s + 1)", C), "tau", 2, 6)

    def on_the_axis(tau, omega):
        z = 1j * omega
        value = z * (3 * z + 1) + (2 * z + 1) * (1 - mpmath.exp(-2 * z) + mpmath.exp(-tau * z))
        return value.real, value.imag

    with mpmath.workdps(30):
        assert abs(end - mpmath.findroot(on_the_axis, (5, 0.3))[0]) < 1e-14


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["exp(s)/s"], "P: it looks ahead"),
        (["1/s", "exp(-sqrt(s))"], "C: .* another kind"),
        (["1/s", 1, -1], "negative"),
        ([-1], "no solution"),
        (["G = 1/s"], "without '='"),
        (["1/(z - 1)"], "continuous time"),
        ([signal.dlti([1], [1, 1])], "discrete-time"),
        ([signal.StateSpace(-1, [[1, 1]], 1, [[0, 0]])], "one input and one output"),
        ([[1, 2, 3]], "two lists"),
    ],
)
def test_mistakes_are_named(arguments, message):
    with pytest.raises(st.InputError, match=message):
        st.feedback(*arguments)
