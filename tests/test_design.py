"""The closed forms, against the equations that define them and against a plain computation."""

import itertools
import random

import numpy as np
import pytest
import sympy as sp
from flint import acb

import symtppf as st
from symtppf.arithmetic.balls import to_ball
from symtppf.arithmetic.numbers import real_result
from symtppf.arithmetic.precision import precision
from tests.plain_gain import distance, matrix, mp, plain_design

g, pi = st.gamma, sp.pi
a, b, h, t, tau, w, w1, w2 = map(st.symbol, ["a", "b", "h", "t", "tau", "w", "w1", "w2"])
EXAMPLE = [[0, 1, 0, 0], [-1, 0, 1, 0], [0, 0, 0, 1], [0, 0, -1, 0]]
OSCILLATOR = [[0, 1], [-1, 0]]
CHAIN = [[0, 0, 1, 0], [0, 0, 0, 1], [-2, 1, 0, 0], [1, -1, 0, 0]]
RENDEZVOUS = [[0, 0, 1, 0], [0, 0, 0, 1], [3, 0, 0, 2], [0, 0, -2, 0]]
unstable_is_expected = pytest.mark.filterwarnings("ignore:A is unstable")


def example(sign=1, delay="pi/2"):
    return st.Plant(EXAMPLE, [[0, -1, 0, 0], [0, 0, 0, sign]], [0, delay])


def oscillators(first, second, delay):
    A = sp.diag(*(sp.Matrix([[0, f], [-f, 0]]) for f in (first, second)))
    return st.Plant(A, [0, 1, 0, 1], delay)


def companion(*coefficients):
    """The matrix whose characteristic polynomial has these coefficients, from the constant up."""
    size = len(coefficients)
    return [*np.eye(size, k=1, dtype=int)[:-1].tolist(), [f"-({c})" for c in coefficients]]


def midpoints(balls):
    return [real_result(ball.real, 50) for ball in balls]


def evaluated(formula, values):
    with precision(300):
        point = {symbol: to_ball(sp.Rational(value)) for symbol, value in values.items()}
        return midpoints([to_ball(entry, point) for entry in formula])


def is_zero(difference):
    """Exactly: the numerators vanish as polynomials in exponentials."""
    numerators = (sp.fraction(sp.together(entry))[0] for entry in difference)
    return all(sp.expand(sp.expand(top).rewrite(sp.exp)) == 0 for top in numerators)


def test_the_example_gives_the_papers_equations_86_and_87():
    tpf = [
        4 * g**3,
        -(g**4) + 4 * g**2,
        4 * g + g**4 - 2 * g**3 - 4 * g**2 - pi * g**4 / 4 + pi * g**2,
        -(g**4) / 2 + 4 * g**3 - 4 * g**2 - g**3 * pi,
    ]
    third = 16 + 6 * g**4 - 36 * g**3 + 40 * g**2 - 16 * g - 6 * g**5
    tppf = [
        g**2 * (4 * g * pi - 3 * g**3 * pi + 2 * g**4 + 8 * g**2 - 16),
        2 * g * (-4 * g * pi - 5 * g**3 * pi + 3 * g**4 + 18 * g**2 + 8),
        third + pi * (-4 * g + 10 * g**4 - 11 * g**3 + 8 * g**2),
        g * (8 * g**3 + 2 * g**2 - 16 * g + 16 + 2 * g**5 + pi * (4 * g**2 - 4 * g - 3 * g**4)),
    ]
    tpf, tppf = sp.Matrix([tpf]), g * sp.exp(-g * pi / 2) / 4 * sp.Matrix([tppf])
    assert list(st.low_gain(example()).B) == [-sp.S.Half, (pi - 4) / 4, -1, 0]
    assert is_zero(st.tpf(example()).expr - tpf)
    assert is_zero(st.tppf(example()).expr - tppf)
    assert not is_zero(st.tpf(example(-1)).expr - tpf)


@unstable_is_expected
@pytest.mark.parametrize(
    "plant",
    [
        example(),
        st.Plant(companion(0, 0, 0), [[0, 0, 1], [0, "1/2", 0]], ["1/5", "tau"]),
        st.Plant(companion("w^2", 0), [0, 1], "tau"),
        st.Plant(RENDEZVOUS, [[0, 0], [0, 0], [1, 0], [0, 1]], "pi"),
        st.Plant([[1, 1], [0, 0]], [0, 1], "1/2"),
    ],
)
def test_the_lyapunov_and_riccati_equations_hold_exactly(plant):
    design = st.low_gain(plant)
    A, B, W, P = plant.A, design.B, design.W, design.P
    shifted = A + g / 2 * sp.eye(plant.states)
    assert is_zero(W * shifted.T + shifted * W - B * B.T)
    assert is_zero(A.T * P + P * A - design.F.T * design.F + g * P)
    assert is_zero(design.F + B.T * P)
    assert is_zero(W * P - sp.eye(plant.states))


PLANTS = {
    "example": example(),
    "example, any delay": example(delay="tau"),
    "two inputs, two delays": st.Plant(
        RENDEZVOUS, [[[0, 0], [0, 0], [1, 0], [0, 0]], [[0, 0], [0, 0], [0, 0], [0, 1]]], ["1/2", 1]
    ),
    "any two frequencies": oscillators(w1, w2, "tau"),
    "frequencies 1 and √2": oscillators(1, sp.sqrt(2), 1),
    "spring chain": st.Plant(CHAIN, [0, 0, 0, 1], "tau"),
    "three-mass frequencies": st.Plant(companion(1, 0, 6, 0, 5, 0), np.eye(6, dtype=int)[5], 1),
    "mass and spring": st.Plant(companion("k/m", 0), [0, "1/m"], "tau"),
    "pendulum": st.Plant(companion(0, "-a/b", 0), [0, 0, 1], "tau"),
    "damped mode": st.Plant(companion(0, "w^2", "2*zeta*w"), [0, 0, 1], "tau"),
    "cubic, unstable pair": st.Plant(companion(1, 1, 0), [0, 0, 1], "1/5"),
    "cubic, two inputs": st.Plant(companion(-1, -1, 0), [[0, 1], [0, 0], [1, 0]], "1/5"),
    "s⁴ + 1": st.Plant(companion(1, 0, 0, 0), [0, 0, 0, 1], "1/5"),
    "repeated mixed factor": st.Plant(companion(4, 0, -4, 0), [0, 0, 0, 1], "1/3"),
    "irrational entries": st.Plant([["cos(1)", 1], [0, "-pi"]], [0, 1], "sqrt(2)"),
    "a hidden double root": st.Plant([["2^(1/3)", 1], [0, "4^(1/3)/2^(1/3)"]], [0, 1], 1),
    "a hidden zero": st.Plant([["log(6) - log(2) - log(3)", 1], [0, 0]], [0, 1], 1),
    "equal inputs": st.Plant(OSCILLATOR, [[0, 0], [1, 1]], 1),
    "repeated, zero and unordered delays": st.Plant(
        OSCILLATOR, [[0, 1], [1, 0], [0, 0], [0, 2]], [2, 0, 5, 2]
    ),
    "stabilisable only": st.Plant([[0, 1], [0, -2]], [1, 0], 1),
}


def assert_agrees_with_the_definitions(plant, horizon):
    values = {s: sp.Rational(7 + 2 * k, 10 + k * k) for k, s in enumerate(plant.parameters)}
    numeric = plant.subs(**{symbol.name: value for symbol, value in values.items()})
    gamma, design = sp.Rational(3, 10), st.low_gain(plant)
    B, P, K = plain_design(numeric, gamma, horizon)
    with precision(400):
        balls = st.low_gain(numeric)
        assert distance(midpoints(balls.ball_B().entries()), B) < 1e-40
        assert distance(midpoints(balls.ball_P(to_ball(gamma)).entries()), P) < 1e-40
        for given in (horizon, to_ball(horizon)):
            found = balls.ball_gain(to_ball(gamma), given)
            assert distance(midpoints(found.entries()), K) < 1e-40
    if design.closed_form:
        assert all(condition.subs(values) for condition in design.conditions)
        assert distance(evaluated(design.gain(h), {**values, g: gamma, h: horizon}), K) < 1e-40
    return design, {**values, g: gamma}, B, P


@unstable_is_expected
@pytest.mark.parametrize("name", PLANTS)
def test_formulas_and_balls_agree_with_the_definitions(name):
    design, values, B, P = assert_agrees_with_the_definitions(PLANTS[name], sp.Rational(4, 5))
    assert design.closed_form
    assert distance(evaluated(design.B, values), B) < 1e-40
    if design.plant.states <= 4:
        assert distance(evaluated(design.P, values), P) < 1e-40
        W = mp.matrix(np.reshape(evaluated(design.W, values), (P.rows, P.rows)).tolist())
        assert distance(P * W * P, P) < 1e-40
        assert distance(W * P * W, W) < 1e-40
    for formula in (design.F, design.gain(h)):
        assert not formula.has(sp.I, sp.Float)
        assert all(np.isfinite(float(x)) for x in evaluated(formula, {**values, g: 0, h: 1}))


@unstable_is_expected
@pytest.mark.parametrize("seed", range(16))
@pytest.mark.filterwarnings("ignore:the gain is 0")
def test_seeded_plants_agree_with_the_definitions(seed):
    rng = random.Random(seed)

    def entries(rows, columns):
        return sp.Matrix(rows, columns, lambda *_: rng.choice([-2, -1, 1, 2, 3]))

    blocks = [[[0]], [[-1]], [["1/2"]], [[0, 1], [0, 0]], [[0, 1], [-2, 0]], [[-1, 2], [-2, -1]]]
    A = sp.diag(*(st.Plant(block, [1] * len(block), 0).A for block in rng.sample(blocks[1:], 2)))
    A = entries(3, 3) if seed % 4 == 0 else A
    n, m = A.rows, rng.choice([1, 1, 2])
    T = (entries(n, n).lower_triangular(-1) + sp.eye(n)) * (
        sp.eye(n) + sp.ones(n).upper_triangular(1)
    )
    delays = [sp.Rational(rng.randint(0, 9), 7) for _ in range(rng.randint(1, 3))]
    plant = st.Plant(
        T * A * T.inv(), [entries(n, m) / 7 + sp.ones(n, m) / 11 for _ in delays], delays
    )
    assert_agrees_with_the_definitions(plant, plant.total_delay)


def test_the_gain_of_twenty_integrators_places_every_pole():
    A, last = np.eye(20, k=1, dtype=int), np.eye(20, dtype=int)[-1]
    design = st.low_gain(st.Plant(A, last, "tau"))
    loop = (sp.Matrix(A) + design.B * design.F).subs({tau: 2, g: sp.Rational(1, 3)})
    assert loop.charpoly().all_coeffs() == sp.Poly((t + sp.Rational(1, 3)) ** 20).all_coeffs()


@pytest.mark.filterwarnings("ignore:the gain is 0")
def test_an_irreducible_cubic_has_a_real_exponential():
    A = [[-3, 1, 2], [1, -1, 0], [1, 0, -2]]
    exponential = st.low_gain(st.Plant(A, [1, 0, 0], 1)).exponential("t")
    assert not exponential.has(sp.I)
    assert distance(evaluated(exponential, {t: 2}), mp.expm(2 * matrix(A))) < 1e-50


def test_a_delay_without_assumptions_gives_sines_and_cosines():
    F = st.low_gain(st.Plant(OSCILLATOR, [0, 1], sp.Symbol("tau"))).F
    cos, sin = sp.cos(tau), sp.sin(tau)
    assert list(F) == [-g * (g * cos - 2 * sin), -g * (g * sin + 2 * cos)]


def test_irrational_frequencies_give_a_compact_gain():
    F = st.low_gain(oscillators(1, sp.sqrt(2), 0)).F
    root = sp.sqrt(2)
    expected = [3 * g**2 - g**4, -4 * g**3 - 2 * g, root * (g**4 - 9 * g**2) / 2, 4 * g**3 - 2 * g]
    assert is_zero(F - sp.Matrix([expected]))
    assert sp.count_ops(F) < 30


@unstable_is_expected
def test_a_special_value_is_a_stated_condition_and_subs_gives_the_limit():
    gain = st.tpf(st.Plant([["a", 1], [0, "b"]], [0, 1], 1))
    assert set(gain.conditions) == {a >= 0, b >= 0, sp.Ne(a - b, 0)}
    special = gain.subs(b="a")
    assert is_zero(special.expr - gain.expr.applyfunc(lambda entry: sp.limit(entry, b, a)))
    assert special.design.exponential(t) == sp.exp(a * t) * sp.Matrix([[1, t], [0, 1]])


def test_a_special_value_without_a_design_names_the_condition():
    gain = st.tppf(oscillators(w1, w2, "tau"))
    with pytest.raises(st.UncontrollableError, match=r"needs w1 - w2 ≠ 0.*λ = ±2i"):
        gain.subs(w1=2, w2=2)


def test_a_parameter_that_decides_stability_is_a_condition():
    gain = st.tpf(st.Plant([[0, 1], [0, "-a"]], [0, 1], 0))
    assert gain.conditions == (a > 0,)
    assert list(gain.expr) == [-a * g, -g]
    assert list(gain.subs(a=0).expr) == [-(g**2), -2 * g]


@unstable_is_expected
@pytest.mark.parametrize(
    "A",
    [
        companion("-2*a^2", 0),
        companion("a", "b"),
        companion("-a", "b"),
        companion("a", "-b"),
        companion("a*b", 0),
        companion(0, "a", "b", 1),
        companion("a^2", 0, "3*b", 0),
        companion("a^2", 0, "b/9", 0),
    ],
)
@pytest.mark.filterwarnings("ignore:the gain is 0")
def test_wherever_the_conditions_hold_the_formula_is_the_design(A):
    gain = st.tppf(st.Plant(A, np.eye(len(A), dtype=int)[-1], "1/2"))
    held = 0
    for point in itertools.product([-2, sp.Rational(-1, 3), 0, sp.S.Half, 2], repeat=2):
        values = dict(zip(gain.parameters, point, strict=False))
        sides = [condition.lhs.subs(values) for condition in gain.conditions]
        if all(side.is_real for side in sides) and all(c.subs(values) for c in gain.conditions):
            expected = gain.subs(**{s.name: v for s, v in values.items()})("1/4", digits=30)
            found = evaluated(gain.expr, {**values, g: "1/4"})
            assert distance(found, [mp.mpf(entry) for entry in expected]) < 1e-28
            held += 1
    assert held


def test_a_ball_gain_contains_the_gains_of_its_whole_interval():
    gain = st.tppf(PLANTS["two inputs, two delays"])
    with precision(128):
        wide = gain.design.ball_gain(acb("0.5 +/- 1e-12"), acb("1.5 +/- 1e-12"))
        inside = gain.design.ball_gain(acb("0.5000000000009"), acb("1.4999999999991"))
        assert wide.contains(inside)
        assert all(entry.rad() < 1e-3 for entry in wide.entries())
