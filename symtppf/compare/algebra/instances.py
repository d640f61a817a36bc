"""Numerical instances that meet the equations among the hypotheses.

Hypotheses on constants are solved for a matrix in which they are affine: a Riccati equation for A,
say. Signals are sums of modes v·e^(λt). Linear, time-invariant hypotheses hold at all times if
Δ(λ)v = 0, which is solved for v, after a root λ of det Δ is enclosed if Δ is square. Every ball
holds the value of one true instance, so no hypothesis is met merely to a tolerance.
"""

import random
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from math import prod

from flint import acb, acb_mat, arb, fmpq

from symtppf.compare.algebra.balls import (
    Ball,
    Balls,
    Mode,
    Wave,
    around,
    collapsed,
    is_positive_definite,
    matrix,
)
from symtppf.compare.algebra.declarations import Declaration
from symtppf.compare.algebra.notation import TIME, Definition, Link

# A root is enclosed in a disc of one of these radii: the second serves if the hypotheses hold a
# numerical derivative. That takes a bound on a larger disc.
_ROOT_RADII, _BOUND_RADIUS = (fmpq(1, 2**60), fmpq(1, 2**30)), fmpq(1, 2**8)
# The secant method is given up after so many steps, or where modes grow too fast to enclose well.
_SECANT_STEPS, _LARGEST_RATE = 25, 10


class NoInstance(Exception):
    """These draws do not lead to an instance that meets the hypotheses."""


@dataclass(frozen=True)
class Equation:
    """A hypothesis. If it is symmetric, its entries below the diagonal say nothing new."""

    link: Link
    is_symmetric: bool = False


@dataclass
class Instance:
    """Values for the declared names. ``work`` counts the steps of all evaluations, in one cell."""

    declarations: Mapping[str, Declaration]
    definitions: Mapping[str, Definition]
    sizes: dict[str, int]
    constants: dict[str, Ball] = field(default_factory=dict)
    signals: dict[str, list[Mode]] = field(default_factory=dict)
    settings: list[Balls] = field(default_factory=list)

    def shape(self, name: str) -> tuple[int, int]:
        rows, columns = self.declarations[name].shape
        return rows.at(self.sizes), columns.at(self.sizes)

    def setting(self, **changed: object) -> Balls:
        signals = {name: Wave(modes) for name, modes in self.signals.items()}
        values = {**self.sizes, **self.constants, **signals, **changed}
        self.settings.append(Balls(values, self.definitions))
        return self.settings[-1]

    def has_traits(self, name: str) -> bool:
        """Whether a constant certainly has the sign or the inverse that it was declared with."""
        value, traits = self.constants[name], self.declarations[name].traits
        if "nonnegative" in traits:
            return is_positive_definite(value) or ("positive" not in traits and value == 0)
        return "invertible" not in traits or bool(matrix(value).det() != 0)

    def solve_constant(self, name: str, equations: Sequence[Equation]) -> None:
        """Change as few entries of one constant as it takes. The equations must be affine in it."""
        rows, columns = self.shape(name)
        is_symmetric = "symmetric" in self.declarations[name].traits
        places = [(i, j) for i in range(rows) for j in range(i if is_symmetric else 0, columns)]

        def filled(entries: Sequence[object]) -> Ball:
            value = acb_mat(rows, columns)
            for (i, j), entry in zip(places, entries, strict=True):
                value[i, j] = entry
                if is_symmetric:
                    value[j, i] = entry
            return collapsed(value)

        offset, *images = (
            _residuals(self.setting(**{name: filled([int(p == q) for q in places])}), equations)
            for p in (None, *places)
        )
        system = [[*(image[k] - b for image in images), b] for k, b in enumerate(offset)]
        drawn = matrix(self.constants[name])
        self.constants[name] = filled(_solved(system, [drawn[place] for place in places]))

    def solve_signals(
        self, names: list[str], equations: Sequence[Equation], rng: random.Random
    ) -> None:
        """Change the modes of these signals so that they meet linear, time-invariant equations."""
        places = [(name, row) for name in names for row in range(self.shape(name)[0])]

        def modes(rate: acb, entries: Sequence[object]) -> dict[str, Mode]:
            pairs = list(zip(places, entries, strict=True))
            columns = {name: [[x] for (own, _), x in pairs if own == name] for name in names}
            return {name: (rate, collapsed(acb_mat(rows))) for name, rows in columns.items()}

        extra: list[list[acb]] = []

        def characteristic(rate: acb) -> list[list[acb]]:
            images = []
            for place in places:
                unit = modes(rate, [int(place == other) for other in places])
                signals = {name: Wave([mode]) for name, mode in unit.items()}
                images.append(_residuals(self.setting(**signals, **{TIME: acb(0)}), equations))
            return [*map(list, zip(*images, strict=True)), *extra]

        found: list[dict[str, Mode]] = []
        for index, (rate, _) in enumerate(self.signals[names[0]]):
            drawn = [matrix(self.signals[name][index][1])[row, 0] for name, row in places]
            system, rank = characteristic(rate), None
            if found and len(system) < len(places) and rng.random() < 1 / 2:
                # A mode that no input excites, such as an observer's error, has a rate of its own.
                # Further equations, drawn at random, leave that rate as a root of det Δ.
                missing = range(len(places) - len(system))
                extra += ([acb(rng.randint(1, 9)) for _ in places] for _ in missing)
                system += extra
            try:
                if len(system) == len(places):
                    start = rate + fmpq(rng.randint(-8, 8), 8)
                    known = [each[names[0]][0] for each in found]
                    rate = _root(lambda s: acb_mat(characteristic(s)).det(), start, known)
                    system, rank = characteristic(rate), len(places) - 1
                found.append(modes(rate, _solved([[*row, acb(0)] for row in system], drawn, rank)))
            except NoInstance:
                continue
        if not found:
            raise NoInstance
        self.signals.update({name: [each[name] for each in found] for name in names})


def _residuals(setting: Balls, equations: Sequence[Equation]) -> list[acb]:
    entries = []
    for equation in equations:
        left, right = setting.sides(equation.link)
        for i, row in enumerate(matrix(right - left).tolist()):
            entries += row[i:] if equation.is_symmetric else row
    return entries


def _solved(system: list[list[acb]], drawn: list[acb], rank: int | None = None) -> list[acb]:
    """A solution of rows·(x, 1) = 0, which keeps the drawn values of the unknowns that are free.

    Rows that are left without a pivot must be exactly zero, unless the ``rank`` is known.
    """
    rows = system
    if all(entry.is_exact() and entry.imag == 0 for row in system for entry in row):
        # Only in fractions does a row that depends on the others become exactly zero.
        rows = [[entry.real.fmpq() for entry in row] for row in system]
    pivots: list[tuple[int, list[acb]]] = []
    while len(pivots) != rank:
        choices = [(i, j) for i, row in enumerate(rows) for j, x in enumerate(row[:-1]) if x != 0]
        if not choices:
            if rank is not None or not all(entry == 0 for row in rows for entry in row):
                raise NoInstance
            break
        i, j = max(choices, key=lambda at: float(abs(rows[at[0]][at[1]])))
        chosen = [entry / rows[i][j] for entry in rows[i]]
        rows = [
            [0 if k == j else x - row[j] * chosen[k] for k, x in enumerate(row)]
            for row in rows[:i] + rows[i + 1 :]
        ]
        pivots.append((j, chosen))
    solution = [*drawn, acb(1)]
    for j, chosen in reversed(pivots):
        solution[j] = -sum(solution[k] * x for k, x in enumerate(chosen) if k != j)
    return solution[:-1]


def _root(function: Callable[[acb], acb], start: acb, known: Sequence[acb]) -> acb:
    """A ball that holds a new, simple root of an analytic function. A real function's is real."""

    def deflated(point: acb) -> acb:
        return (function(point) / prod(point - other for other in known)).mid()

    root, step = start + fmpq(1, 8), acb(fmpq(1, 8))
    before = deflated(start)
    for _ in range(_SECANT_STEPS):
        value = deflated(root)
        step = (step * value / (before - value)).mid()
        root, before = (root + step).mid(), value
        if not abs(root) < _LARGEST_RATE:
            break
        if abs(step) < _ROOT_RADII[0] / 64:
            # By Rouché's theorem there is one root in a disc if the linear term outweighs the
            # rest on its edge. Cauchy's estimate bounds the terms of higher order.
            bound, value = function(around(root, arb(_BOUND_RADIUS))).abs_upper(), function(root)
            for radius in _ROOT_RADII:
                tail = 2 * bound * (radius / _BOUND_RADIUS) ** 2
                if abs(function(root + radius) - value) - tail > abs(value) + tail:
                    return around(root, arb(radius))
            break
    raise NoInstance
