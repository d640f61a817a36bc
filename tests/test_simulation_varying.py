"""Simulation under matrices, gains and delays that vary with time."""

import math

import numpy as np
import pytest

import symtppf as st
from tests.test_periodic_design import CONSTANT, INTEGRATOR, PERIODIC, VARYING


def test_the_pantograph_equation_has_a_power_series():
    times = [0, 1, 5, 12]
    response = st.simulate(st.DelaySystem(-1, "t/2", period="inf"), times, history=1)
    series = [
        sum((-x) ** k / math.factorial(k) / 2 ** (k * (k - 1) / 2) for k in range(40))
        for x in times
    ]
    assert response.states[0] == pytest.approx(series, abs=1e-10)


@pytest.mark.parametrize(
    ("delay", "period"),
    [
        ("1 + sin(t)", "2pi"),
        ("2 + 0.9 sin(3t)", "2pi"),
        ("1 + abs(sin(t^2/4))", math.inf),
        ("1/1000 + 1/(1 + t)", "inf"),
    ],
)
def test_a_chosen_solution(delay, period):
    """The delays touch 0, are steeper than 1, have kinks, and fade."""
    ratio = f"exp(({delay})/5) (2 + cos(t - ({delay})))/(2 + cos(t))"
    drift = f"-1/5 - sin(t)/(2 + cos(t)) + {ratio}/4"
    system = st.DelaySystem([drift, "-1/4"], [0, delay], period=period)

    def exact(t):
        return np.exp(-t / 5) * (2 + np.cos(t))

    time, states = st.simulate(system, 10, exact)
    assert states[0] == pytest.approx(exact(time), rel=1e-8)


def test_a_jump_comes_back_through_a_varying_delay():
    """The input is 0 before t = 0 and −1 for a while after, and arrives at t = 2."""
    loop = st.Plant(0, 1, "1 + t/2", period="inf").closed_loop(-1)
    response = st.simulate(loop, [1, 2, 3, 6], 1, input_history=0)
    assert response.states[0] == pytest.approx([1, 1, 0, -3], abs=1e-11)


@pytest.mark.parametrize(
    "loop",
    [
        lambda: st.tpf(PERIODIC).closed_loop("0.1"),
        lambda: st.tppf(INTEGRATOR).closed_loop("0.3"),
        lambda: st.tppf(CONSTANT).closed_loop("0.447", delays=VARYING, period="2pi"),
        lambda: st.DelaySystem(["cos(2pi t) - 1", -1], [0, 1], period=1),
    ],
)
def test_simulated_decay_agrees_with_the_exponents(loop):
    """Once the others have died out, the leading multipliers relate the states a period apart."""
    loop = loop()
    period, spectrum = float(loop.system().period), st.rightmost_roots(loop, 1)
    if len(spectrum.roots) == 2 and period > 1:
        spectrum = st.rightmost_roots(loop, 4)
    polynomial = np.poly([np.exp(complex(root) * period) for root in spectrum.roots]).real
    times = 20 + period * np.arange(len(polynomial))
    states = st.simulate(loop, times, 1, tolerance=1e-10).states
    terms = states * polynomial[::-1]
    assert abs(terms.sum(axis=1)).max() < 1e-7 * abs(terms).max()


def test_the_input_is_the_periodic_gain_times_the_state():
    gain = st.tppf(PERIODIC)
    response = st.simulate(gain.closed_loop(0.4), 10, lambda t: [1, t, 0, np.cos(t)])
    expected = np.einsum("tij,jt->it", gain(0.4, response.time), response.states)
    assert response.inputs == pytest.approx(expected, abs=1e-8)


@pytest.mark.parametrize(
    ("law", "history"),
    [
        (st.ppf, 1),
        (lambda plant: st.consensus(st.tppf(plant), [[1, -1], [-1, 1]]), [[1] * 4, [0, 2, 0, 1]]),
    ],
)
def test_other_controllers_around_a_varying_delay(law, history):
    controller = law(CONSTANT)
    fixed = st.simulate(controller.closed_loop(0.3, delays=[0, 1.5]), 3, history).states

    def varied(depth):
        loop = controller.closed_loop(0.3, delays=[0, f"1.5 + {depth} sin(t)"], period="2pi")
        return st.simulate(loop, 3, history).states - fixed

    small, large = varied("1e-5"), varied("2e-5")
    assert abs(small).max() > 1e-7 and large == pytest.approx(2 * small, abs=1e-8)


def test_bad_varying_delays_are_refused():
    with pytest.raises(st.InputError, match="must not be negative"):
        st.simulate(st.DelaySystem(-1, "1 - t/5", period="inf"), 10, 1)
    assert st.simulate(st.DelaySystem(-1, "1 - t/5", period="inf"), 4, 1).accuracy < 1e-9
    with pytest.raises(st.InputError, match="if it is the time"):
        st.simulate(st.DelaySystem(-1, "1 + sin(t)/2"), 10, 1)


def test_an_observer_around_a_varying_delay():
    law = st.observer(st.tppf(st.Plant(0, 1, 1)), C=1, rate=2)
    loop = law.closed_loop("0.2", delays="1 + 0.3 sin(t)", period="2pi")
    first, second = st.simulate(loop, [20, 20 + 2 * np.pi], 1).states[0]
    rate = float(st.spectral_abscissa(loop, 10))
    assert np.log(second / first) / (2 * np.pi) == pytest.approx(rate, abs=1e-7)
