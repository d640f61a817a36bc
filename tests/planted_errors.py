"""How many planted errors the ledger catches: ``python -m tests.planted_errors [COUNT [SEED]]``.

An equation is drawn, and then one change to a sign, an index or a constant in one of its claims.
The change counts only if it makes the claim false on a random plant, in the plain arithmetic of
`plain_formulas`, along a solution that is worked out here. The ledger has no say in that.
"""

import random
import sys
from dataclasses import replace
from functools import cache

import numpy as np
import sympy as sp
from scipy.linalg import expm, solve_continuous_lyapunov
from scipy.optimize import newton

from symtppf.paper import example, judge
from symtppf.paper.equations import EQUATIONS, STATEMENTS
from tests.plain_formulas import Array, World, changes

# A claim that is true must be met this well, and a false one missed by a thousand times more.
TRUE, FALSE = 1e-7, 1e-4

# For the first setting of a claim: the control law, the plant's kind, and γ.
ANY_PLANT = ("plain", 0.6)
LAWS = {
    **dict.fromkeys(("any input", "design", "traceless design", "Lyapunov"), ("none", *ANY_PLANT)),
    **dict.fromkeys(("mode's design", "network"), ("none", *ANY_PLANT)),
    **dict.fromkeys(("TPPF", "loops", "reduced loop", "norms", "energies"), ("TPPF", *ANY_PLANT)),
    **dict.fromkeys(
        ("bound on ρ", "bound on ϕ", "parts of V", "whole of V"), ("TPPF", "scalar", 1e-3)
    ),
    "u = Fy": ("u = Fy", *ANY_PLANT),
    "PPF": ("PPF", *ANY_PLANT),
    "mode": ("mode", *ANY_PLANT),
    "one delay, any input": ("none", "single", 0.6),
    "one delay, acausal": ("u = Fy", "single", 0.6),
    "one delay, PPF": ("PPF", "single", 0.6),
    "third delay only": ("PPF", "single", 0.6),
}


def plant(rng, kind):
    """A has its eigenvalues on the axis. The scalar plant has a γ* that doubles can work below."""
    if kind == "scalar":
        return np.zeros((1, 1)), rng.uniform(0.8, 1.2, (3, 1, 1)), np.sort(rng.uniform(0.1, 0.2, 3))
    basis, turn = np.eye(3) + rng.normal(size=(3, 3)) / 4, rng.normal(size=(3, 3))
    state = basis @ (turn - turn.T) @ np.linalg.inv(basis) / 2
    inputs, delays = rng.normal(size=(3, 3, 2)), np.sort(rng.uniform(0.1, 0.6, 3))
    if kind == "single":
        inputs[:2], delays[:2] = 0, 0
    return state, inputs, delays


def network(rng):
    laplacian = sp.Matrix(example.LAPLACIAN)
    basis, jordan = laplacian.jordan_form()
    mixing = np.vstack([np.array(basis.inv(), float), np.zeros((3, 6))])
    shapes, rates = rng.normal(size=(6, 3, 1)), rng.normal(size=6)
    return {
        "agents": range(1, 7),
        "followers": range(2, 7),
        "l_": lambda i, j: example.LAPLACIAN[i - 1][j - 1],
        "alpha_": lambda i, j: -example.LAPLACIAN[i - 1][j - 1],
        "lam_": lambda i: float(jordan[i - 1, i - 1]),
        "delta_": lambda i: float(jordan[i - 1, i]) if i < 6 else 0,
        "x_": lambda i: lambda t: Array(shapes[i - 1] * np.exp(rates[i - 1] * t)),
        "mixing_": lambda i, j: mixing[i - 1, j - 1],
    }


@cache
def world(law, kind, gamma, seed):
    """A plant with its design, and a signal e^(λt) that meets the plant's equation and the law."""
    rng = np.random.default_rng(seed)
    A, inputs, delays = plant(rng, kind)
    (n, m), tau = inputs[0].shape, delays.sum()
    B = sum(expm(-A * delay) @ each for each, delay in zip(inputs, delays, strict=True))
    W = solve_continuous_lyapunov(A + gamma / 2 * np.eye(n), B @ B.T)
    F = -B.T @ np.linalg.inv(W)
    lam, mu, ahead = 1.2 + 0.5j, 1.1, F @ expm((A + B @ F) * tau)

    def state(s):
        delayed = sum(each * np.exp(-s * d) for each, d in zip(inputs, delays, strict=True))
        return np.linalg.solve(s * np.eye(n) - A, delayed)

    def reduced(s):
        return np.linalg.solve(s * np.eye(n) - A, B)

    loop = {
        "u = Fy": lambda s: F @ reduced(s),
        "PPF": lambda s: ahead @ reduced(s) * np.exp(-s * tau),
        "TPPF": lambda s: ahead @ expm(-A * tau) @ state(s),
        "mode": lambda s: lam * mu * ahead @ expm(-A * tau) @ state(s),
    }.get(law)
    rate, v = 0.4 + 0.9j, rng.normal(size=(m, 1)) + 1j * rng.normal(size=(m, 1))
    if loop:
        # The PPF also has the roots of A + BF, along which ρ = 0. Another root shows more.
        hidden = A + B @ F

        def characteristic(s):
            value = np.linalg.det(np.eye(m) - loop(s)) * np.linalg.det(s * np.eye(n) - A)
            return value / np.linalg.det(s * np.eye(n) - hidden) if law == "PPF" else value

        start = (
            -1 / tau + 0.1j if law == "PPF" else 1.01 * max(np.linalg.eigvals(hidden), key=np.imag)
        )
        rate = newton(characteristic, start, tol=1e-13 * gamma, rtol=1e-13, maxiter=200)
        v = np.linalg.svd(np.eye(m) - loop(rate))[2][-1:].conj().T

    def signal(shape):
        part = (lambda z: z) if law == "mode" else np.real
        return lambda t: Array(part(shape * np.exp(rate * Array(t).data.item())))

    values = {"A": Array(A), "W": Array(W), "n": n, "gamma": gamma, "t": 0.3, "lam": lam, "mu": mu}
    values |= {f"B{i}": Array(each) for i, each in enumerate(inputs, 1)}
    values |= {f"tau{i}": delay for i, delay in enumerate(delays, 1)}
    values |= {"u": signal(v), "x": signal(state(rate) @ v), **network(rng)}
    if law == "TPPF":  # It spares the double integrals of the proof a third level.
        values["y"] = signal(reduced(rate) @ v)
    own = [
        *("B0 = B3", "tau0 = tau3", "F0 = F*exp(-A*tau3)", "rho0(t) = u(t) - F0*x(t + tau0)"),
        "chi[i](t) = sum(mixing[i, j]*x[j](t) for j in agents)",
        "chi_dot[i](t) = sum(mixing[i, j]*x_dot[j](t) for j in agents)",
        *(["rho(t) = u(t) - calF*y(t)"] if law == "mode" else []),
    ]
    return World(values, [*(text for equation in EQUATIONS for text in equation.defines), *own])


def claims():
    """Each equation with those of its claims that the plain arithmetic can judge."""
    for equation in (*EQUATIONS, *STATEMENTS):
        if known := [text for text, where in equation.claims.items() if where[0] in LAWS]:
            yield equation, known


def misfit(equation, claim, text):
    return max(world(*LAWS[equation.claims[claim][0]], seed).value(text) for seed in (1, 2))


def planted(count, seed):
    """False variants of equations, each with the kind of its change."""
    rng, population, seen = random.Random(seed), list(claims()), set()
    while len(seen) < count:
        equation, known = rng.choice(population)
        claim = rng.choice(known)
        variants = sorted(changes(claim))
        if not variants:
            continue
        kind = rng.choice(sorted({kind for kind, _ in variants}))
        changed = rng.choice([text for own, text in variants if own == kind])
        try:
            is_false = changed not in seen and misfit(equation, claim, changed) > FALSE
        except (KeyError, NameError, ValueError, IndexError, ZeroDivisionError):
            continue  # The change left the claim without a meaning, which is too easy to catch.
        if is_false:
            seen.add(changed)
            yield kind, replace(equation, claims={changed: equation.claims[claim]}, misprint=None)


def survey(count, seed):
    """The ledger's ruling on each false variant."""
    return [(kind, variant, judge.judge(variant).ruling) for kind, variant in planted(count, seed)]


if __name__ == "__main__":
    count, seed = map(int, [*sys.argv[1:], *["40", "0"][len(sys.argv) - 1 :]])
    results = survey(count, seed)
    missed = [result for result in results if result[2] != judge.FAILS]
    for kind, variant, ruling in missed:
        print(f"({variant.number}), {kind}: {ruling}", *variant.claims, sep="\n    ")
    print(f"The ledger refuted {count - len(missed)} of {count} false variants.")
    sys.exit(len(missed) > count // 20)
