"""Responses to a reference or a forcing."""

import pickle
from pathlib import Path

import numpy as np
import pytest
import sympy as sp
from matplotlib.figure import Figure
from scipy.special import gammainc

import symtppf as st
from symtppf.simulation.run import Integration
from tests.steps import assert_accurate, inverse_transform, step_response

TIMES = np.arange(25) / 4
# The output jumps whenever the reference did, at every whole number of delays later.
NEUTRAL = st.feedback("(s + 2)/(2s + 2)", delay=1)
TOP, BOTTOM = "(s + 2) * exp(-s)", "2*s + 2 + (s + 2) * exp(-s)"
SMITH = "(2 + 1/s)/(1 + (2 + 1/s) (1 - exp(-2s))/(3s + 1))"


@pytest.mark.parametrize(
    ("plant", "controller"),
    [
        (("2*exp(-2*s)", "3*s + 1"), ("1", "1")),
        (("exp(-s/2)", "(s + 1)*(3*s + 1)"), ("2*s**2 + s + 1", "s*(s/4 + 1)")),
        (("exp(-s)", "1"), ("1", "2")),
        (("(s + 2)*exp(-s)", "s + 1"), ("2", "1")),
        (("exp(-s)/3 + s*exp(-7*s/10)/4", "s + 1"), ("s + 1", "s")),
        (("exp(-s)", "s + 1"), ("1 - exp(-s)", "s")),
        (("1", "s**2 + s"), ("3", "1")),
    ],
    ids=["retarded", "PID", "difference", "unstable", "two delays", "distributed", "no delay"],
)
def test_step_response_and_its_control(plant, controller):
    (p, q), (c, d) = plant, controller
    response = st.simulate(st.feedback(f"({p})/({q})", f"({c})/({d})"), TIMES, 0, reference=3)
    bottom = f"({q})*({d}) + ({p})*({c})"
    assert_accurate(response, 3 * step_response(f"({p})*({c})", bottom, TIMES))
    control = 3 * step_response(f"({q})*({c})", bottom, TIMES)
    assert (abs(response.inputs[0] - control) <= 1e-9 * response.input_scale).all()
    assert response.input_scale.max() < 3 * abs(control).max()
    assert response.outputs.shape == response.reference.shape == (1, len(TIMES))


def test_smith_predictor_whose_model_is_wrong():
    response = st.simulate(st.feedback("exp(-2.2 s)/(3s + 1)", SMITH), TIMES * 2, 0, reference=1)
    bottom = "3*s**2 + s + (2*s + 1) * (1 - exp(-2*s) + exp(-11*s/5))"
    assert_accurate(response, step_response("(2*s + 1) * exp(-11*s/5)", bottom, TIMES * 2))


def test_integral_of_a_predictor_leaves_no_unstable_mode_for_rounding_to_excite():
    loop = st.feedback("exp(-s)/(s - 1)", "2e/(1 + 2 (1 - exp(1 - s))/(s - 1))")
    times = np.array([0.5, 2, 10, 60])
    response = st.simulate(loop, times, 0, reference=1)
    assert_accurate(response, -2 * np.e * np.expm1(-np.maximum(times - 1, 0)))


def test_cancelled_unstable_pole_is_reported_when_rounding_has_excited_it():
    with pytest.raises(st.NoAnswerError, match="sensitive to rounding"):
        st.simulate(st.feedback("1/(s - 1)", "(s - 1)/s"), 60, 0, reference=1)


@pytest.mark.parametrize(
    ("reference", "top", "bottom"),
    [
        (np.sin, "1", "s**2 + 1"),
        ("t exp(-t)", "1", "(s + 1)**2"),
        (sp.cos(sp.Symbol("t")), "s", "s**2 + 1"),
        (lambda t: t > 1, "exp(-s)", "s"),
        (lambda t: min(t, 1.5), "1 - exp(-3*s/2)", "s**2"),
        (lambda t: t % 4 < 2, "1", "s * (1 + exp(-2*s))"),
    ],
    ids=["sine", "text", "SymPy", "late step", "ramp", "square wave"],
)
def test_reference_that_varies(reference, top, bottom):
    times = TIMES[:-1]
    truth = inverse_transform(f"({TOP}) * ({top})", f"({BOTTOM}) * ({bottom})", times)
    assert_accurate(st.simulate(NEUTRAL, times, 0, reference=reference), truth)


def test_short_pulse_is_seen_if_it_holds_an_output_time():
    response = st.simulate(st.DelaySystem(-1, 0), TIMES, 0, forcing=lambda t: 2.5 <= t < 2.5001)
    assert_accurate(response, step_response("exp(-2.5*s) - exp(-2.5001*s)", "s + 1", TIMES))


@pytest.mark.parametrize(("unit", "height"), [(1e-9, 1e80), (1e9, 1e-80)])
def test_units_do_not_matter(unit, height):
    loop = st.feedback("((T s)^2/3 + 1)/(T s + 1)^2", delay="T").subs(T=unit)
    truth = step_response("(s**2/3 + 1)*exp(-s)", "(s + 1)**2 + (s**2/3 + 1)*exp(-s)", TIMES)
    assert_accurate(st.simulate(loop, TIMES * unit, 0, reference=height), height * truth)


def test_response_that_sets_out_like_a_high_power():
    times = np.array([0, 1e-3, 1, 10, 20, 40])
    response = st.simulate(st.characteristic("(s + 1)^20"), times, 0, forcing=1)
    assert_accurate(response, gammainc(20, times))


@pytest.mark.parametrize(
    ("top", "bottom", "start"),
    [
        ("(5*s**2/8 - 1) * exp(-6*s/5)", "(s - 1/2)*(s + 5/4) + 5*exp(-13*s/12)/16", 0),
        ("(1 - exp(-3*s/2)) * (s**2 + 1) * exp(-s)", "s * (s + 1/8) * (s + 1) * (s + 2)", 1.5),
    ],
    ids=["terms that cancel", "integral that sets out from 0"],
)
def test_steps_do_not_shrink_to_follow_rounding(top, bottom, start, monkeypatch):
    advance, taken = Integration._advance, []

    def counted(*arguments):
        taken.append(1)
        assert len(taken) < 500
        return advance(*arguments)

    monkeypatch.setattr(Integration, "_advance", counted)
    loop, times = st.feedback(f"({top})/({bottom})"), TIMES[:17]
    response = st.simulate(loop, times, 0, reference=(lambda t: t >= start) if start else 1)
    assert_accurate(response, step_response(top, f"{bottom} + {top}", times - start))


def test_control_is_left_out_if_it_holds_an_impulse_or_the_loop_is_not_at_rest():
    response = st.simulate(st.feedback("1/(s + 1)", "2 + s/5", delay=1), TIMES, 0, reference=1)
    top = "(2 + s/5) * exp(-s)"
    assert_accurate(response, step_response(top, f"s + 1 + {top}", TIMES))
    free = st.simulate(NEUTRAL, TIMES, 1)
    assert_accurate(free, 1 - 4 * step_response("1", BOTTOM, TIMES))
    assert response.inputs.shape == free.inputs.shape == (0, len(TIMES))


def test_forcing_with_a_varying_delay():
    system = st.DelaySystem(-1, "1 + sin(t)/2", period="2pi")
    response = st.simulate(system, TIMES, np.sin, forcing="cos(t) + sin(t - 1 - sin(t)/2)")
    assert_accurate(response, np.sin(TIMES))


GAIN = st.tpf(st.Plant(0, 1, delays=1))


def test_forcing_of_a_closed_loop_and_of_one_with_an_observer():
    bottom = "s + exp(-s)/2"
    response = st.simulate(GAIN.closed_loop("1/2"), TIMES, 0, forcing=1)
    assert_accurate(response, step_response("1", bottom, TIMES))
    loop = st.observer(GAIN, [[1]], L=[[2]]).closed_loop("1/2")
    response = st.simulate(loop, TIMES, 0, forcing=1)
    assert_accurate(response, step_response("s + 2 + exp(-s)/2", f"(s + 2)*({bottom})", TIMES))
    assert response.estimation_errors[0] == pytest.approx(-np.expm1(-2 * TIMES) / 2, abs=1e-9)
    assert response.outputs is None


def test_forcing_of_one_agent_moves_the_consensus():
    loop = st.consensus(GAIN, [[1, -1], [-1, 1]], mu=1).closed_loop("1/4")
    response = st.simulate(loop, TIMES, 0, forcing=[[1], [0]])
    half = step_response("1/2", "s + exp(-s)/2", TIMES)
    assert response.states[:, 0] == pytest.approx(TIMES / 2 + np.array([half, -half]), abs=1e-9)


@pytest.mark.parametrize(
    ("model", "signal", "message"),
    [
        (NEUTRAL, {"forcing": 1}, "takes reference="),
        (st.DelaySystem(-1, 1), {"reference": 1}, "give it as forcing="),
        (NEUTRAL, {"reference": [1, 2]}, "reference must have 1 values"),
        (NEUTRAL, {"reference": "k t"}, "k has no value"),
        (NEUTRAL, {"reference": "1/t"}, "reference: 1/t is undefined at t = 0"),
        (NEUTRAL, {"reference": lambda t: np.nan if t > 1 else 0}, "NaN"),
        (st.feedback("s^2/(s + 1)", delay=1), {"reference": 1}, "advanced or improper"),
        (st.feedback("-s/(s + 1)"), {"reference": 1}, "advanced or improper"),
        (st.characteristic("1 + exp(-s)/(s + 1)"), {"forcing": 1}, "without poles"),
        (st.characteristic("(s + 1) exp(-s)"), {"forcing": 1}, "delay that all terms"),
    ],
)
def test_bad_signal(model, signal, message):
    with pytest.raises(st.InputError, match=message):
        st.simulate(model, 2, 0, **signal)


def test_plot_shows_the_output_the_reference_and_the_control():
    response = pickle.loads(pickle.dumps(st.simulate(NEUTRAL, TIMES, 0, reference=2)))
    top, bottom = Figure().subplots(2)
    response.plot(top, bottom)
    curves = {line.get_label(): line.get_ydata() for line in (*top.lines, *bottom.lines)}
    assert top.get_ylabel() == "output"
    assert curves.keys() == {"$r$", "$y$", "$u$"}
    assert curves["$r$"] == pytest.approx(2)
    assert curves["$y$"] == pytest.approx(2 * step_response(TOP, BOTTOM, TIMES))
    assert curves["$u$"] == pytest.approx(2 - curves["$y$"])


def test_response_of_the_first_release_has_the_new_fields():
    path = Path(__file__).parent / "release" / "0.1.0" / "pickles" / "response.pickle"
    response = pickle.loads(path.read_bytes())
    assert response.outputs is response.states
    assert response.reference is response.scale is response.input_scale is None
