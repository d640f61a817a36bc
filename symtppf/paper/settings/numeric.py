"""Numerical settings: true solutions of the TPPF loop, in 400-bit arithmetic.

The proof of Theorem 1 needs γ near 1e-12, where its terms cancel beyond what doubles hold. Nothing
here uses the package's own gains or root finder. Balls serve as fast floats, not as enclosures.
"""

import random
from collections.abc import Sequence
from functools import cache

import sympy as sp
from flint import acb, acb_mat, arb

from symtppf.arithmetic.balls import to_ball
from symtppf.errors import NoAnswerError
from symtppf.model.plant import Plant
from symtppf.paper import example
from symtppf.paper.settings.matrices import drawn, lyapunov, trace
from symtppf.paper.settings.setting import Setting, Signal

# About 120 digits, of which the cancellations at γ near 1e-12 must leave those of the tolerance.
BITS = 400
# Two sides agree to this relative error, which quadrature and difference quotients stay below.
TOLERANCE = 1e-20
# The nodes of the Gauss rule. The integrands are slow modes over a short delay, so few are needed.
_NODES = 16
# acb_mat | acb seed would do. It is fixed so that the ledger is the same on every run.
_SEED = 2016
# The secant method stops at a step far below the tolerance, and gives up after so many steps.
_LAST_STEP, _MOST_STEPS = 1e-70, 500
# Roots that are closer than this, which is well above the last step, are one root.
_SAME_ROOT = 1e-60
# A mode's shape is solved for this far from its root, because at the root the matrix is singular.
_OFF_ROOT = 1e-90
_LOOP = (
    "solution = Solution(A, (B1*K, B2*K, B3*K), (tau1, tau2, tau3), A + B*F, gamma)",
    "x = solution",
    "u(t) = K*x(t)",
)


def plants() -> dict[str, Plant]:
    """The plants of the numerical checks. On the integrator the proof's bounds are tightest."""
    rng = random.Random(_SEED)

    def matrix(rows: int, columns: int, bound: int) -> sp.Matrix:
        return sp.Matrix(rows, columns, list(map(int, drawn(rng, rows, columns, bound).entries())))

    basis = sp.eye(3) + matrix(3, 3, 2) / 8
    state = basis * sp.Matrix([[0, 0, 0], [0, 0, 1], [0, -1, 0]]) * basis.inv()
    delays = sorted(abs(k) / 100 for k in matrix(1, 3, 60))
    return {
        "the example": example.plant(),
        "the seeded plant": Plant(state, [matrix(3, 2, 4) / 4 for _ in delays], delays),
        "the integrator": Plant([[0]], [[[1]], [["1/2"]], [["1/4"]]], ["1/5", "1/2", 1]),
    }


def _matrix(value: acb_mat | acb) -> acb_mat:
    return value if isinstance(value, acb_mat) else acb_mat([[value]])


def _eigenvalues(matrix: acb_mat) -> list[acb]:
    return matrix.mid().eig(algorithm="approx")


def _length(matrix: acb_mat) -> arb:
    return sum((abs(entry).mid() ** 2 for entry in matrix.entries()), arb(0)).mid().sqrt().mid()


def norm(matrix: acb_mat) -> arb:
    """The spectral norm."""
    if matrix.ncols() == 1:
        return _length(matrix)
    squares = _eigenvalues(matrix.conjugate().transpose() * matrix)
    return max(abs(square).mid() for square in squares).sqrt().mid()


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
        self._A, self._terms = A, list(zip(delayed, delays, strict=True))
        self.rates: list[acb] = []
        self._shapes: list[acb_mat] = []
        for guess in _eigenvalues(near):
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
        return s - sum((matrix * (-s * delay).exp() for matrix, delay in self._terms), self._A)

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
        return acb_mat([column.entries() for column in columns]).transpose()

    def __call__(self, time: acb) -> acb_mat:
        return self.combination(self._shapes) * self.waves(time)


@cache
def _gauss_rule() -> list[tuple[arb, arb]]:
    return [arb.legendre_p_root(_NODES, k, weight=True) for k in range(_NODES)]


def _dot(signal: Signal) -> Signal:
    step = arb(2) ** -80
    return lambda time: (signal(time + step) - signal(time - step)) / (2 * step)


class NumericSetting(Setting):
    """A plant under the TPPF at one γ. Call it inside ``precision(BITS)``."""

    exact = False

    def __init__(self, name: str, plant: Plant, gamma: float) -> None:
        inputs = [matrix.ball() for matrix in plant.input_matrices]
        missing = 3 - len(inputs)
        inputs = [0 * inputs[0]] * missing + inputs
        delays = [acb(0)] * missing + [to_ball(delay) for delay in plant.delays]
        cycle = acb(3, arb(3).sqrt()) / 2
        values = {
            **{f"B{i}": matrix for i, matrix in enumerate(inputs, 1)},
            **{f"tau{i}": delay for i, delay in enumerate(delays, 1)},
            "A": plant.state_matrix.ball(),
            "I": plant.state_matrix.ball() ** 0,
            "n": plant.states,
            "t": acb(7) / 10,
            "gamma": acb(gamma),
            "lam": cycle,
            "eigenvalues": (cycle, cycle.conjugate(), acb(2), acb(4, 1)),
            "Solution": Solution,
            "dot": _dot,
            "inv": lambda matrix: matrix.inv().mid(),
            "lyapunov": lambda matrix, forcing: lyapunov(matrix, forcing).mid(),
            "max": lambda numbers: max(acb(number).real.mid() for number in numbers),
            "norm": norm,
            "Re": lambda number: number.real,
            "sqrt": lambda number: number.sqrt(),
            "trace": trace,
        }
        super().__init__(name, values, _LOOP)

    def number(self, value: int) -> acb:
        return acb(value)

    def exp(self, matrix: acb_mat | acb, time: acb) -> acb_mat | acb:
        return (matrix * time).exp()

    def integral(self, integrand: Signal, low: acb, high: acb) -> acb_mat | acb:
        middle, half = (low + high) / 2, (high - low) / 2
        if half.contains(0):
            return 0 * integrand(middle)
        first, *rest = (weight * integrand(middle + half * node) for node, weight in _gauss_rule())
        return sum(rest, first) * half

    def related(self, left: acb_mat | acb, relation: str, right: acb_mat | acb) -> bool:
        """Equality or order up to `TOLERANCE`; matrices are ordered as quadratic forms."""
        left, right = _matrix(left), _matrix(right)
        gap = right - left
        slack = TOLERANCE * max(_length(left), _length(right))
        if relation == "==":
            return _length(gap) <= slack
        if not _length(gap - gap.conjugate().transpose()) <= slack:
            return False
        least = min(value.real.mid() for value in _eigenvalues(gap))
        return least >= -slack if relation == "<=" else least > 0

    def tabulated(self, name: str, signal: Signal) -> Signal:
        """A linear signal has the solution's modes, so as many samples determine it."""
        if name.startswith("V"):
            return signal
        solution = self["solution"]
        times = range(len(solution.rates))
        samples = solution.combination([signal(acb(time)) for time in times])
        waves = solution.combination([solution.waves(time) for time in times])
        weights = (samples * waves.mid().inv()).mid()
        return lambda time: weights * solution.waves(time)
