"""Plants outside the paper's assumptions: stable, unstable, uncontrollable and rounded modes."""

import math

import numpy as np
import pytest
import scipy.linalg
import sympy as sp

import symtppf as st

g = st.gamma
OSCILLATOR = [[0, 1], [-1, 0]]


def counts(design):
    return design.modes.stable, design.modes.marginal, design.modes.unstable


def rotation(frequency):
    return frequency * np.array(OSCILLATOR, dtype=float)


def disguised(J, B, seed):
    """The plant in the state T x, rounded to doubles, and T⁻¹."""
    T = np.random.default_rng(seed).normal(size=np.shape(J))
    inverse = np.linalg.inv(T)
    return st.Plant(T @ J @ inverse, T @ B, "1/5"), inverse


@pytest.mark.filterwarnings("ignore:the gain is 0")
def test_a_stable_mode_is_left_alone():
    design = st.low_gain(st.Plant(-1, 1, 1))
    assert (design.P[0], design.F[0], design.B[0]) == (0, 0, sp.E)
    motor = st.tpf(st.Plant([[0, 1], [0, -1]], [0, 1], 2))
    assert list(motor.expr) == [-g, -g]
    assert counts(motor.design) == (1, 1, 0)


def test_an_unstable_mode_warns_at_the_callers_line():
    with pytest.warns(st.SymtppfWarning, match="λ = 0.1.*theorem") as caught:
        gain = st.tpf(st.Plant("1/10", 1, 1))
    assert caught[0].filename == __file__
    assert sp.expand(gain.expr[0] + (g + sp.Rational(1, 5)) * sp.exp(sp.Rational(1, 10))) == 0


@pytest.mark.parametrize(
    ("plant", "message"),
    [
        (st.Plant(OSCILLATOR, [[0, 1], [0, 1]], [0, "pi"]), "λ = ±i.*delays are the cause"),
        (st.Plant(OSCILLATOR, [[0, 1], [0, 1]], [0, math.pi]), "rounding.*λ = ±i"),
        (st.Plant("[0 w; -w 0]", [[0, 1], [0, 1]], [0, "pi/w"]), r"w\*\*2 \+ λ\*\*2 = 0"),
        (st.Plant([[0, 1], [0, 0]], [1, 0], 1), "λ = 0.*Change B"),
        (st.Plant([[0, 0], [0, 0]], [1, "b"], "tau"), "λ = 0"),
        (st.Plant([[2, 0], [0, -1]], [0, 1], 1), "λ = 2"),
        (st.Plant(0, 0, 1), "λ = 0"),
        (disguised(np.eye(3, k=1), [0, 1, 0], 1)[0], "rounding.*λ = 0"),
        (disguised(scipy.linalg.block_diag(rotation(2), 0), [0, 0, 1], 2)[0], "λ = ±2i"),
    ],
)
def test_an_uncontrollable_mode_is_named(plant, message):
    with pytest.raises(st.UncontrollableError, match=message):
        st.low_gain(plant)


def test_a_weak_but_exact_input_is_enough():
    gain = st.tpf(st.Plant(OSCILLATOR, [[0, 1], [0, "1 - 1e-40"]], [0, "pi"]))
    assert gain(1).tolist() == [[-1e40, -2e40]]


def test_floats_are_their_decimals():
    design = st.low_gain(st.Plant([[0.3, 0.9], [-0.1, -0.3]], [0, 1], 1))
    assert counts(design) == (0, 2, 0)
    assert not design.modes.rounded
    assert design.exponential(10).tolist() == [[4, 9], [-1, -2]]


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize(
    "marginal",
    [
        np.eye(2, k=1),
        np.eye(6, k=1),
        np.kron(np.eye(3), rotation(1)) + np.eye(6, k=2),
        scipy.linalg.block_diag(rotation(3), np.eye(3, k=1)),
    ],
)
def test_rounding_changes_neither_the_modes_nor_the_gain(marginal, seed):
    J = scipy.linalg.block_diag(marginal, -0.125, -2)
    B = np.arange(1.0, len(J) + 1)
    plant, inverse = disguised(J, B, seed)
    with pytest.warns(st.SymtppfWarning, match="within rounding"):
        gain = st.tppf(plant)
    assert counts(gain.design) == (2, len(marginal), 0)
    expected = st.tppf(st.Plant(J, B, "1/5"))(0.5) @ inverse
    assert abs(gain(0.5) - expected).max() < 1e-6 * abs(expected).max()


@pytest.mark.parametrize("form", [np.float32, lambda A: np.char.mod("%.15g", A).tolist()])
def test_single_precision_and_printed_floats_are_rounded_too(form):
    plant, _ = disguised(scipy.linalg.block_diag(rotation(1), np.eye(2, k=1), -1), np.ones(5), 3)
    with pytest.warns(st.SymtppfWarning, match="within rounding"):
        design = st.low_gain(st.Plant(form(np.array(plant.A, dtype=float)), np.ones(5), 1))
    assert counts(design) == (1, 4, 0)


@pytest.mark.filterwarnings("ignore:the gain is 0")
def test_noise_in_a_zero_entry_is_rounding_only_in_floats():
    for A in ([[0, 1], [0, -1e-17]], [[0, 1], [1e-17, 0]], [[-1e-16, 1], [-1, 0]]):
        with pytest.warns(st.SymtppfWarning, match="within rounding"):
            assert counts(st.low_gain(st.Plant(A, [0, 1], 1))) == (0, 2, 0)
    assert counts(st.low_gain(st.Plant([[0, 1], [0, "-1e-17"]], [0, 1], 1))) == (1, 1, 0)
    assert counts(st.low_gain(st.Plant([[0, 1], [-1, "-1e-400"]], [0, 1], 1))) == (2, 0, 0)


@pytest.mark.parametrize("time", [1e-6, 1, 1e6])
@pytest.mark.parametrize("unit", [1e-6, 1, 1e6])
def test_units_do_not_make_a_mode_marginal(time, unit):
    A = np.array([[0, 1, 0, 0], [-1, -1e-5, 1, 0], [0, 0, 0, 1], [0, 0, 0, -1e-3]])
    units = np.array([unit, 1, 1, 1 / unit])
    design = st.low_gain(st.Plant(time * A * units[:, None] / units, units * [0, 0, 0, 1], 1))
    assert counts(design) == (3, 1, 0)
    assert not design.modes.rounded


@pytest.mark.parametrize("inputs", [1, 2])
def test_a_dense_model_has_numbers_but_no_formula(inputs):
    rng = np.random.default_rng(inputs)
    J = scipy.linalg.block_diag(*map(rotation, range(1, 13)), np.diag(-np.arange(1.0, 7)))
    plant, _ = disguised(J, rng.normal(size=(30, inputs)), 0)
    with pytest.warns(st.SymtppfWarning, match="within rounding"):
        gain = st.tpf(plant)
    assert not gain.design.closed_form
    with pytest.raises(st.NoClosedFormError, match=r"degree 30.*Numbers still work"):
        gain.latex()
    A, B = (np.array(M, dtype=float) for M in (plant.A, plant.B[0]))
    poles = np.linalg.eigvals(A + scipy.linalg.expm(-A / 5) @ B @ gain(0.25))
    assert np.sort(poles.real) == pytest.approx([*range(-6, 0), *[-0.25] * 24], abs=1e-6)


def test_a_formula_in_parameters_that_is_out_of_reach_says_what_to_do():
    with pytest.warns(st.SymtppfWarning):
        gain = st.tpf(st.Plant([[0, 1, 0], [0, 0, 1], ["a", 1, 0]], [0, 0, 1], 1))
    with pytest.raises(st.NoClosedFormError, match=r"degree 3.*a values with \.subs"):
        gain.latex()


def test_too_many_states_are_refused():
    with pytest.raises(st.LimitError, match="at most 200 states"):
        st.low_gain(st.Plant(-np.eye(201), np.ones(201), 1))
