"""Neutral, descriptor and difference equations, formulas, and loops with a quadrature rule."""

from dataclasses import replace

import mpmath
import numpy as np
import pytest
import sympy as sp

import symtppf as st
from symtppf.simulation import realisation
from tests.steps import assert_accurate, inverse_transform, s, step_response

TIMES = np.arange(17) / 4


def from_constant(matrix, history, forcing, times):
    """The solution of Δ(d/dt) x = f. Less its constant history c, it is driven by f − Δ(0) c."""
    drive = sp.Matrix(forcing) - matrix.subs(s, 0) * sp.Matrix(history)
    tops, bottom = matrix.adjugate("berkowitz") * drive, matrix.det("berkowitz")
    return np.array(history)[:, None] + [step_response(top, bottom, times) for top in tops]


def seeded_system(seed):
    """Matrices E, H, A₀ and A₁ of size 2, with E of each rank, and no derivative beyond E's."""
    random = np.random.default_rng(seed)

    def matrix():
        return sp.Matrix(random.integers(-3, 4, (2, 2))) / 8

    left, right = (sp.eye(2) + matrix() for _ in range(2))
    mask = sp.diag(*(int(k < seed % 3) for k in range(2)))
    return [left * M * right for M in (mask, mask * matrix(), matrix() - sp.eye(2), matrix())]


@pytest.mark.parametrize("seed", range(6))
def test_seeded_systems_against_the_method_of_steps(seed):
    E, H, now, then = seeded_system(seed)
    system = st.DelaySystem([now, then], [0, "3/4"], E=E, H=[H], H_delays=[1])
    matrix = s * (E + H * sp.exp(-s)) - now - then * sp.exp(-3 * s / 4)
    forcing = [0, 3] if seed > 2 else None
    response = st.simulate(system, TIMES, [1, -2], forcing=forcing)
    assert_accurate(response, from_constant(matrix, [1, -2], forcing or [0, 0], TIMES))


@pytest.mark.parametrize(
    ("top", "bottom"),
    [
        ("s**2 + s + 2*exp(-s)", "1"),
        ("2*s**3 + s**3*exp(-s) + s**2 + 3*s + exp(-2*s)", "1"),
        ("1 + exp(-s)/2 + exp(-13*s/10)/3", "1"),
        ("s**2 + 3*(1 - exp(-s))", "5*s"),
        ("s + (exp(-s) - exp(-2*s))/2", "s"),
        ("s**3*(1 + exp(-s)/2) + s - 1 + exp(-s)", "s**2"),
    ],
)
def test_formula_from_a_history_and_under_a_forcing(top, bottom):
    model = st.characteristic(f"({top})/({bottom})")
    step = step_response(bottom, top, TIMES)
    at_zero = float(sp.limit(sp.sympify(f"({top})/({bottom})"), s, 0))
    assert_accurate(st.simulate(model, TIMES, 2, forcing=1), 2 + (1 - 2 * at_zero) * step)


def test_each_row_keeps_the_forcing_that_it_was_written_with():
    model = st.characteristic("[s + (1 - exp(-s))/(2s), 0; 1, s/7 + (1 - exp(-s))/(3s)]")
    first, second = "2*s**2 + 1 - exp(-s)", "3*s**2/7 + 1 - exp(-s)"
    truth = [
        step_response("2*s", first, TIMES),
        step_response(f"3*s*(5*({first}) - 2*s)", f"({first})*({second})", TIMES),
    ]
    assert_accurate(st.simulate(model, TIMES, 0, forcing=[1, 5]), truth)


@pytest.mark.parametrize(
    "formula",
    [
        "s*(1 + exp(-s)/2 + exp(-sqrt(2)*s)/3) + 1",
        "(s + 2)**3 + (s**3/3 + s)*exp(-s)",
        "s + (1 - exp(1 - s))/(3*s - 3)",
        "s*(1 + exp(-s/1000)/2) + 1",
    ],
)
def test_history_that_is_a_mode_goes_on(formula):
    root, function = -sp.Rational(1, 4) + sp.I, sp.sympify(formula)
    model = st.characteristic(function - function.subs(s, root))
    rate = complex(root)
    assert_accurate(st.simulate(model, TIMES, lambda t: np.exp(rate * t)), np.exp(rate * TIMES))


def test_history_whose_derivatives_are_too_vague_is_reported():
    function = (s + 2) ** 4 + (s**4 / 3 + s) * sp.exp(-s / 100)
    model = st.characteristic(function - function.subs(s, sp.I))
    with pytest.raises(st.NoAnswerError, match="larger tolerance"):
        st.simulate(model, TIMES, lambda t: np.exp(1j * t), tolerance=1e-11)


def test_error_of_a_difference_equation_stays_relative_and_a_jump_is_taken_from_the_right():
    response = st.simulate(st.characteristic("1 + exp(-s/10)/2"), [0, 0.3, 10.05, 20], 1)
    assert response.states[0] == pytest.approx((-0.5) ** np.array([1, 4, 101, 201]), 1e-9, abs=0)


def stiff_case(gap):
    """A system whose E is within ``gap`` of a singular matrix, and its solution from (1, 2)."""
    E = sp.Matrix([[1, "1/3"], ["3/7", sp.Rational(1, 7) + sp.Rational(gap)]])
    A = sp.Matrix([[-1, "1/5"], [0, -2]])
    with mpmath.workdps(50):
        rates = mpmath.matrix((E.inv() * A).tolist())
        truth = [list(mpmath.expm(rates * time) * mpmath.matrix([1, 2])) for time in TIMES[1::4]]
    return st.DelaySystem(A, 0, E=E), np.array(truth, float).T


@pytest.mark.parametrize("gap", ["1e-8", "1e-14"])
def test_nearly_singular_E(gap):
    system, truth = stiff_case(gap)
    response = st.simulate(system, TIMES[1::4], [1, 2], tolerance=1e-12)
    assert response.states == pytest.approx(truth, rel=0, abs=1e-12)


def test_estimate_includes_the_rounding_of_derived_matrices(monkeypatch):
    def inverted(rows):
        return rows.combined(realisation.acb_mat(rows.leading(rows.orders())).inv())

    # Inverting this E loses eight digits, alike in every run.
    monkeypatch.setattr(realisation, "reduced", inverted)
    system, _ = stiff_case("1e-8")
    with pytest.raises(st.NoAnswerError, match="sensitive to rounding"):
        st.simulate(system, 10, [1, 2])


@pytest.mark.parametrize("panels", [1, 4])
def test_trapezoid_rule_in_the_loop(panels):
    loop = st.model_reduction(st.Plant(0, 1, delays=1)).closed_loop(3, quadrature=panels)
    response = st.simulate(loop, TIMES, 1, input_history=0)
    ends = (1 + sp.exp(-s)) / 2
    rule = (sum(sp.exp(-s * j / panels) for j in range(panels + 1)) - ends) / panels
    bottom = s * (1 + 3 * rule) + 3 * sp.exp(-s)
    assert_accurate(response, inverse_transform(1 + 3 * rule, bottom, TIMES))
    control = replace(response, states=response.inputs, scale=response.input_scale)
    assert_accurate(control, inverse_transform(-3, bottom, TIMES))


def test_trapezoid_rule_of_the_ppf_is_of_second_order():
    law = st.ppf(st.Plant([[0, 1], [-1, 0]], [[0, 1], [1, 0]], delays=["1/2", 1]))
    exact, coarse, fine = (
        st.simulate(law.closed_loop("1/4", quadrature=panels), [4], [1, 2]).states
        for panels in (None, 4, 8)
    )
    assert abs(coarse - exact).max() / abs(fine - exact).max() == pytest.approx(4, rel=0.1)


@pytest.mark.parametrize(
    ("model", "message"),
    [
        (st.characteristic("s exp(-s) + 1"), "equation is advanced"),
        (st.DelaySystem(1, 0, E=0, H=1, H_delays=1), "equation is advanced"),
        (st.DelaySystem(np.eye(2), 0, E=[[0, 1], [0, 0]]), "index above 1"),
        (st.DelaySystem([1, 2], [1, 2], E=0), "shifted in time"),
        (st.characteristic("[s + 1/(2 + exp(-s)), 1; 1, s]"), "only for its determinant"),
    ],
)
def test_what_cannot_be_simulated(model, message):
    with pytest.raises(st.InputError, match=message):
        st.simulate(model, 2, 1)


def test_jumps_that_doubles_cannot_tell_apart():
    with pytest.raises(st.LimitError, match="cannot tell jumps 1e-15 apart"):
        st.simulate(st.characteristic("s + s exp(-s/10^15)/2 + 1"), 10, 1)
