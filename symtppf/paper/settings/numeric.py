"""Numerical settings: true solutions of the TPPF loop, in 400-bit arithmetic.

The proof of Theorem 1 needs γ near 1e-12, where its terms cancel beyond what doubles hold. Nothing
here uses the package's own gains or root finder. Balls serve as fast floats, not as enclosures.
"""

import math
import random
from collections.abc import Mapping, Sequence
from functools import cache, partial

import sympy as sp
from flint import acb, acb_mat, arb
from scipy.optimize import brentq

from symtppf.arithmetic.balls import to_ball
from symtppf.arithmetic.precision import precision
from symtppf.compare.algebra.balls import Ball, Balls, collapsed, kron, matrix
from symtppf.compare.algebra.notation import Definition
from symtppf.compare.algebra.setting import Signal
from symtppf.errors import NoAnswerError
from symtppf.model.plant import Plant
from symtppf.paper import example
from symtppf.paper.equations import EQUATIONS
from symtppf.paper.settings.setting import BITS, Concrete, Paper

# Two sides agree to this relative error, which quadrature and difference quotients stay below.
TOLERANCE = 1e-20
# The step of a difference quotient, whose error is its square.
_STEP_BITS = 80
# Any seed would do. It is fixed so that the ledger is the same on every run.
_SEED = 2016
# A bound on γ is sought from e⁻⁴⁵ ≈ 3e-20 up to 1. Those of the tested plants lie well inside.
_LEAST_LOG_GAMMA = -45
# The proof's steps are tried just inside the bound that it assumes, where they are tightest.
_SHARE_OF_BOUND = 0.99
# The conditions on γ are tried at a value that is not solved from them.
SMALL_GAMMA = 1e-14
# The secant method stops at a step far below the tolerance, and gives up after so many steps.
_LAST_STEP, _MOST_STEPS = 1e-70, 500
# Roots that are closer than this, which is well above the last step, are one root.
_SAME_ROOT = 1e-60
# A mode's shape is solved for this far from its root, because at the root the matrix is singular.
_OFF_ROOT = 1e-90
_LOOP = (
    "W = lyapunov(A + gamma/2*I, B*B.T)",
    "solution = Solution(A, (B1*K, B2*K, B3*K), (tau1, tau2, tau3), A + B*F, gamma)",
    "x = solution",
    "u(t) = K*x(t)",
)


def plants() -> dict[str, Plant]:
    """The plants of the numerical checks. On the integrator the proof's bounds are tightest."""
    rng = random.Random(_SEED)

    def drawn(rows: int, columns: int, bound: int) -> sp.Matrix:
        """Integers other than 0, up to ``bound`` in size, and the same on every Python."""
        choices = [k for k in range(-bound, bound + 1) if k]
        entries = [choices[int(rng.random() * len(choices))] for _ in range(rows * columns)]
        return sp.Matrix(rows, columns, entries)

    basis = sp.eye(3) + drawn(3, 3, 2) / 8
    state = basis * sp.Matrix([[0, 0, 0], [0, 0, 1], [0, -1, 0]]) * basis.inv()
    delays = sorted(abs(k) / 100 for k in drawn(1, 3, 60))
    return {
        "the example": example.plant(),
        "the seeded plant": Plant(state, [drawn(3, 2, 4) / 4 for _ in delays], delays),
        "the integrator": Plant([[0]], [[[1]], [["1/2"]], [["1/4"]]], ["1/5", "1/2", 1]),
    }


def _lyapunov(state: Ball, forcing: Ball) -> Ball:
    """The W with W·stateᵀ + state·W = forcing, from the Kronecker form of the equation."""
    state = matrix(state)
    size, unit = state.nrows(), state**0
    stacked = acb_mat(size * size, 1, matrix(forcing).entries())
    solution = (kron(state, unit) + kron(unit, state)).solve(stacked, nonstop=True)
    return collapsed(acb_mat(size, size, solution.entries()).mid())


def _eigenvalues(square: acb_mat) -> list[acb]:
    return square.mid().eig(algorithm="approx")


def _length(value: Ball) -> arb:
    return (
        sum((abs(entry).mid() ** 2 for entry in matrix(value).entries()), arb(0)).mid().sqrt().mid()
    )


class Solution:
    """A real solution of x′ = Ax + Σ Aₖx(t − τₖ): its modes nearest the spectrum of ``near``."""

    def __init__(
        self,
        A: acb_mat,
        delayed: Sequence[acb_mat],
        delays: Sequence[acb],
        near: acb_mat,
        spread: acb,
    ) -> None:
        A = self._A = matrix(A)
        self._terms = list(zip(map(matrix, delayed), delays, strict=True))
        self.rates: list[acb] = []
        self._shapes: list[acb_mat] = []
        for guess in _eigenvalues(matrix(near)):
            root = self._root(acb(guess.real, abs(guess.imag)), spread * acb(1, 2) / 64)
            if any(abs(root - known) < _SAME_ROOT for known in self.rates):
                continue
            start = acb_mat([[k + 1] for k in range(A.nrows())])
            shape = self._characteristic(root + _OFF_ROOT).solve(start, algorithm="approx")
            shape = shape / shape[0, 0]
            self.rates.append(root)
            self._shapes.append(shape)
            if abs(root.imag) > _SAME_ROOT:
                self.rates.append(root.conjugate())
                self._shapes.append(shape.conjugate())

    def _characteristic(self, s: acb) -> acb_mat:
        return s - sum((factor * (-s * delay).exp() for factor, delay in self._terms), self._A)

    def _root(self, guess: acb, step: acb) -> acb:
        """A characteristic root, by the secant method."""
        root = guess + step
        before = self._characteristic(guess).det()
        for _ in range(_MOST_STEPS):
            value = self._characteristic(root).det()
            step = (step * value / (before - value)).mid()
            root, before = (root + step).mid(), value
            if abs(step) < _LAST_STEP:
                return root
        raise NoAnswerError("no characteristic root was found for the ledger's test trajectory")

    def waves(self, time: acb) -> acb_mat:
        return acb_mat([[(rate * time).exp()] for rate in self.rates])

    def combination(self, columns: Sequence[acb_mat]) -> acb_mat:
        return acb_mat([matrix(column).entries() for column in columns]).transpose()

    def __call__(self, time: acb) -> Ball:
        return collapsed(self.combination(self._shapes) * self.waves(time))


class Loop(Balls):
    """A plant under the TPPF at one γ. Call it inside ``precision(BITS)``."""

    def __init__(self, plant: Plant, gamma: float, definitions: Mapping[str, Definition]) -> None:
        inputs = [each.ball() for each in plant.input_matrices]
        missing = 3 - len(inputs)
        inputs = [0 * inputs[0]] * missing + inputs
        delays = [acb(0)] * missing + [to_ball(delay) for delay in plant.delays]
        cycle = acb(3, arb(3).sqrt()) / 2
        values = {
            **{f"B{i}": each for i, each in enumerate(inputs, 1)},
            **{f"tau{i}": delay for i, delay in enumerate(delays, 1)},
            "A": plant.state_matrix.ball(),
            "n": plant.states,
            "t": acb(7) / 10,
            "gamma": acb(gamma),
            "lam": cycle,
            "eigenvalues": (cycle, cycle.conjugate(), acb(2), acb(4, 1)),
            "Solution": Solution,
            "lyapunov": _lyapunov,
            "max": lambda numbers: acb(max(number.real.mid() for number in numbers)),
        }
        super().__init__(values, definitions)

    def inverse(self, value: Ball) -> Ball:
        return super().inverse(value).mid()

    def squared_norm(self, value: Ball) -> acb:
        value = matrix(value)
        if 1 in (value.nrows(), value.ncols()):
            return super().squared_norm(value).mid()
        return acb(max(abs(square).mid() for square in _eigenvalues(value.transpose() * value)))

    def integral(self, integrand: Signal, low: acb, high: acb) -> Ball:
        if (high - low).contains(0):
            return 0 * integrand(low)
        return self.gauss_sum(integrand, low, high)

    def derivative(self, signal: Signal, time: acb) -> Ball:
        step = arb(2) ** -_STEP_BITS
        return (signal(time + step) - signal(time - step)) / (2 * step)

    def related(self, left: Ball, relation: str, right: Ball) -> bool:
        """Equality or order up to `TOLERANCE`; matrices are ordered as quadratic forms."""
        gap = matrix(right - left)
        slack = TOLERANCE * max(_length(left), _length(right))
        if relation == "==":
            return _length(gap) <= slack
        if not _length(gap - gap.conjugate().transpose()) <= slack:
            return False
        least = min(value.real.mid() for value in _eigenvalues(gap))
        return least >= -slack if relation == "<=" else least > 0

    def signal(self, name: str, function: Signal) -> Signal:
        """A linear signal has the solution's modes, so as many samples determine it."""
        if name.startswith("V"):  # The Lyapunov functionals are the signals that are quadratic.
            return function
        solution = self["solution"]
        times = range(len(solution.rates))
        samples = solution.combination([function(acb(time)) for time in times])
        waves = solution.combination([solution.waves(time) for time in times])
        weights = (samples * waves.mid().inv()).mid()
        return lambda time: collapsed(weights * solution.waves(self.lift(time)))


def _loop(name: str, plant: Plant, gamma: float) -> Concrete:
    return Concrete(name, partial(Loop, plant, gamma), _LOOP)


@cache
def thresholds(plant: Plant) -> tuple[float, float, float]:
    """γ₁*, γ₂* and γ* of Theorem 1's proof: the largest that (50), (58) and (63) allow.

    Each condition says that a load, which grows with γ as P does, is at most 1.
    """
    paper = Paper(EQUATIONS)

    def excess(logarithm: float, load: str) -> float:
        return float(_loop("", plant, math.exp(logarithm)).arithmetic(paper)[load].real.log())

    with precision(BITS):
        first, second, third = (
            math.exp(brentq(excess, _LEAST_LOG_GAMMA, 0, args=(load,), xtol=1e-9))
            for load in ("load1", "load2", "load3")
        )
    return first, min(first, second), min(first, second, third)


def numeric_settings() -> dict[str, list[Concrete]]:
    """The settings, by the names that the equations use."""
    tested = plants().items()
    usual = [_loop(f"{name}, γ = 0.1", plant, 0.1) for name, plant in tested]
    below = [
        _loop(f"{name}, below γ*", plant, _SHARE_OF_BOUND * thresholds(plant)[2])
        for name, plant in tested
    ]
    return {
        "loops": usual + below,
        "example loop": usual[:1],
        "small γ": [_loop(f"{name}, γ = {SMALL_GAMMA}", p, SMALL_GAMMA) for name, p in tested],
    }
