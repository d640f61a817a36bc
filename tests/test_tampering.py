"""Certificates are changed at random, and whatever is still accepted must be true.

Every problem here has one state, so Lambert's W gives its roots without any code of the package.
"""

import json
import os
import random
from fractions import Fraction
from functools import cache

import numpy as np
import pytest
import sympy as sp
from scipy.special import lambertw

from symtppf.verify.reading import NoCertificateError
from tests.checker.tools import judge, stored

# Near a double root, doubles keep half of their digits.
SLACK = 1e-7
ROUNDS = int(os.environ.get("TAMPERING_ROUNDS", 60))


@cache
def compiled(text, name):
    return sp.lambdify(symbol := sp.Symbol(name), sp.sympify(text, locals={name: symbol}), "math")


def roots_at(problem, value):
    """The rightmost roots for this value of the parameter."""

    def number(text):
        return float(compiled(text, problem.get("parameter", "none"))(value))

    def lambert(a, b, delay):
        if not delay or not b:
            return [a + b]
        argument = b * delay * np.exp(-a * delay) + 1e-17j  # SciPy has no value at −1/e itself.
        return list(a + lambertw(argument, np.arange(-9, 10)) / delay)

    delays = [number(delay) for delay in problem["delays"]]
    if "B" not in problem:
        *now, (b, delay) = sorted(
            zip((number(A[0][0]) for A in problem["A"]), delays, strict=True), key=lambda t: t[1]
        )
        if any(other for _, other in now):
            return None  # Two delays have no such formula.
        return lambert(sum(a for a, _ in now), b, delay)
    a, B, law = number(problem["A"][0][0]), number(problem["B"][0][0][0]), problem["controller"]
    if len(delays) > 1:
        return None
    if law["kind"] == "gain":
        K = number(law["K"][0][0])
    else:
        gamma, horizon = number(law["gamma"]), delays[0] * (law["kind"] == "tppf")
        K = -(2 * a + gamma) / B * np.exp(a * delays[0] - (2 * a + gamma) * horizon)
    scales = np.ones(1)
    if network := problem.get("network"):
        L = np.zeros((network["agents"],) * 2)
        for i, j, weight in network["edges"]:
            L[i - 1, j - 1] -= number(weight)
            L[i - 1, i - 1] += number(weight)
        scales = np.array(sorted(np.linalg.eigvals(L), key=abs)[1:])
        scales = scales / scales.real.min()
    return [root for scale in scales for root in lambert(a, scale * B * K, delays[0])]


def assert_true(certificate):
    problem, claim = certificate["problem"], certificate["claim"]
    if roots_at(problem, 1) is None:
        return

    def floats(texts):
        return [float(text if "inf" in text else Fraction(text)) for text in texts]

    def abscissae(low, high):
        values = np.linspace(low, min(high, 50), 13)
        return np.array([max(np.real(roots_at(problem, value))) for value in values])

    if claim["kind"] == "roots":
        (line,), (lower, upper) = floats([claim["right_of"]]), floats(claim["enclosure"])
        found = [root for root in roots_at(problem, 0) if root.real >= line]
        assert len(found) == sum(claim["multiplicities"]) and lower <= max(np.real(found)) <= upper
        for x, y, radius in map(floats, claim["discs"]):
            assert min(abs(root - complex(x, y)) for root in found) <= radius + 1e-14
        return
    start, end = floats(claim["range"])
    if claim["kind"] == "gamma_sup":
        lower, upper = floats(claim["enclosure"])
        assert max(*abscissae(start, end), *abscissae(start, lower)) < 1e-14
        assert upper == np.inf or abscissae(lower, upper).max() > -1e-14
    elif claim["kind"] == "gamma_opt":
        (lower, upper), (first, last) = floats(claim["enclosure"]), floats(claim["gamma_enclosure"])
        best = floats([certificate["evidence"]["best"]["at"]])[0]
        assert max(start, first) <= best <= min(end, last) and abscissae(start, best).max() < 1e-14
        assert lower - SLACK < min(abscissae(start, end).min(), abscissae(best, best)[0])
        assert abscissae(best, best)[0] < upper + SLACK
        for low, high in ((start, first), (last, end)):
            assert low >= high or abscissae(low, high).min() > upper - SLACK
    else:
        changes = [claim["enclosure"], *claim["later"]] if claim["enclosure"] else []
        ends, sign = [start, *(x for change in changes for x in floats(change)), end], 1
        for low, high in zip(ends[::2], ends[1::2], strict=True):
            low = max(low, 0) if problem["delays"] == [problem["parameter"]] else low
            assert (
                abscissae(low, high) * (sign if claim["first"] == "stable" else -sign) < 1e-14
            ).all()
            sign = -sign


def places(value):
    """Every container with each of its keys."""
    keys = (
        value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ()
    )
    for key in keys:
        yield value, key
        yield from places(value[key])


def tamper(certificate, rng):
    """Leave out or repeat a cell, a disc or a mode; or change a number, a tree or a type."""
    part = certificate[rng.choice(["problem", "claim", "claim", "evidence"])]
    parent, key = rng.choice(list(places(part)))
    old, choice = parent[key], rng.random()
    if choice < 0.05:
        parent[key] = rng.choice([None, [], {}, "inf", "0", "-1", 0, 1.5, "stable", "unstable"])
    elif isinstance(old, list | dict) and old:
        own = rng.choice(list(old) if isinstance(old, dict) else range(len(old)))
        if isinstance(old, list) and choice < 0.3:
            old.insert(own, json.loads(json.dumps(old[own])))
        else:
            del old[own]
    elif isinstance(old, int):
        parent[key] = old + rng.choice([-1, 1])
    elif isinstance(old, str) and len(old) > 2 and set(old) <= {"0", "1"}:
        parent[key] = old.replace(*rng.choice([("100", "0"), ("0", "100"), ("01", "10")]), 1)
    elif isinstance(old, str):
        step = rng.choice([-1, 1]) * Fraction(rng.randint(1, 9), 10 ** rng.randint(1, 7))
        try:
            parent[key] = new = str(Fraction(old) * (1 + step) or step)
        except ValueError:
            parent[key] = new = f"({old})*({1 + step})"
        # The range of γ_sup ends where its enclosure starts, and its last cell reaches that far.
        claim = certificate["claim"]
        if claim.get("kind") == "gamma_sup" and parent is claim.get("enclosure") and key == 0:
            claim["range"] = ["0", new]
            certificate["evidence"].get("stable", [{}])[-1]["to"] = new


@pytest.mark.parametrize(
    "name", ["roots", "supremum", "network", "optimum", "decay", "margin", "window"]
)
def test_no_false_statement_is_accepted(name):
    rng, outcomes = random.Random(name), set()
    for _ in range(ROUNDS):
        certificate = stored(name)
        for _ in range(rng.choice([1, 1, 2])):
            tamper(certificate, rng)
        try:
            accepted = bool(judge(certificate))
        except NoCertificateError:
            accepted = None
        if accepted:
            assert_true(certificate)
        outcomes.add(accepted)
    assert outcomes == {True, False, None}


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("roots", {"claim.enclosure.1": "-0.46551"}),
        ("supremum", {"problem.delays.0": "1.001"}),
        ("network", {"problem.network.edges.0.2": "1.1"}),
        ("optimum", {"claim.enclosure.0": "-1.999999"}),
        ("margin", {"claim.enclosure.1": "1.5707"}),
    ],
)
def test_the_oracle_knows_a_false_statement(name, changes):
    assert_true(stored(name))
    with pytest.raises(AssertionError):
        assert_true(stored(name, changes))
