"""Seeded open loops, and their margins by a plain slow computation that uses none of our code."""

import random

import mpmath
import numpy as np
import sympy as sp
from mpmath import inf, mpf

S = sp.Symbol("s")
KINDS = ("resonant", "unstable plant", "biproper", "smith", "biproper smith", "hold")
# Past the period 40π of delays in twentieths, and past every finite crossover that matters here.
TOP = 150
# Fine near 0, where integrators turn the response quickly.
GRID = np.concatenate([np.geomspace(1e-5, 0.1, 2000)[:-1], np.linspace(0.1, TOP, 60_000)])


def random_loop(kind, seed):
    """The numerator and the denominator of an open loop. About half of the loops are stable."""
    draw = random.Random(f"{kind} {seed}")

    def number(low, high):
        return sp.Rational(draw.randint(low, high), 20)

    def late(low, high):
        return sp.exp(-number(low, high) * S)

    if kind == "resonant":
        square = number(20, 200) ** 2
        control = number(2, 20) * (S + number(1, 6) + number(0, 10) * S**2)
        lags = S * (S**2 + number(2, 20) * S + square) * (S + number(1, 30))
        return square * control * late(1, 30), lags
    if kind == "unstable plant":
        control = number(20, 60) * (S + number(1, 4)) * (1 + number(0, 20) * S)
        return control * late(1, 12), S * (S - number(2, 20)) * (1 + number(1, 10) * S)
    if kind == "biproper":
        control = number(2, 22) * S**2 * 49 / 50 + number(2, 40) * S + number(1, 20)
        return control * late(2, 40), S * (S + number(-4, 40))
    if kind == "hold":
        top = number(2, 60) * (1 - late(2, 30)) * (S + number(1, 10)) * late(0, 20)
        return top, S**2 * (S + number(1, 20))
    # A Smith predictor, whose model may have the wrong gain and the wrong delay.
    steps = draw.randint(2, 8)
    model, true = (sp.exp(-sp.Rational(k, 4) * S) for k in (steps, steps + draw.randint(-1, 1)))
    control = number(10, 80) * S + number(5, 60)
    if kind == "biproper smith":
        control += number(1, 10) * S**2
    return number(16, 28) * control * true, S * (S + number(5, 30)) + control * (1 - model)


def roots_on_the_right(function):
    """How many roots lie in the right half of the disc |s| < TOP, by the argument principle."""
    arc = TOP * np.exp(1j * np.linspace(0, np.pi / 2, 5000))
    values = sp.lambdify(S, function, "numpy")(np.concatenate([arc, 1j * GRID[::-1]]))
    turns = np.angle(values[1:] / values[:-1])
    assert abs(turns).max() < 2, "a root is too close to the contour"
    # A root at 0 is passed by and adds a half. It is that of a hold, which is removable.
    return int(turns.sum() / np.pi + 0.25)


def crossings(formula, measure):
    """The values and frequencies where ``measure`` of the response changes its sign on the grid."""
    exact = sp.lambdify(S, formula, "mpmath")
    samples = measure(sp.lambdify(S, formula, "numpy")(1j * GRID) * np.ones(len(GRID)))
    for k in np.flatnonzero(samples[:-1] * samples[1:] < 0):
        bracket = mpf(GRID[k]), mpf(GRID[k + 1])
        w = mpmath.findroot(
            lambda w: measure(exact(1j * w)), bracket, solver="anderson", verify=False
        )
        # The sign also changes at a pole or a zero on the axis.
        if abs(measure(value := exact(1j * w))) < 1e-30 and abs(value) > 1e-20:
            yield value, w


def far_response(formula):
    """What the response tends to at high frequencies: its waves, without the powers of s."""
    waves = {wave: sp.Dummy() for wave in formula.atoms(sp.exp)}
    top, bottom = (
        sp.Poly(part, S) for part in sp.together(formula.xreplace(waves)).as_numer_denom()
    )
    limit = top.LC() / bottom.LC() if top.degree() == bottom.degree() else sp.S.Zero
    return limit.xreplace({name: wave for wave, name in waves.items()})


def by_grid(formula):
    """The margins of a stable loop from sign changes on a grid, each refined in mpmath."""
    formula = sp.sympify(formula)
    far = far_response(formula)
    real = list(crossings(formula, lambda value: value.imag))
    real += [(value, inf) for value, _ in crossings(far, lambda value: value.imag)]
    if (start := formula.subs(S, 0)).is_finite:
        real.append((mpf(sp.N(start, 40)), 0))
    factors = [(-1 / value.real, w) for value, w in real if value.real < 0]
    angles = [(mpmath.arg(-value), w) for value, w in crossings(formula, lambda v: abs(v) - 1)]
    degrees = [(mpmath.degrees(angle), w) for angle, w in angles]
    delays = [(angle % (2 * mpmath.pi) / w, w) for angle, w in angles]
    if abs(sp.lambdify(S, far, "numpy")(1j * GRID) + 0 * GRID).max() >= 1:
        delays.append((0, inf))
    return {
        "gain": min((pair for pair in factors if pair[0] > 1), default=(inf, None)),
        "lower_gain": max((pair for pair in factors if pair[0] < 1), default=(0, None)),
        "phase": min(degrees, key=lambda pair: abs(pair[0]), default=(inf, None)),
        "delay": min(delays, default=(inf, None)),
    }
