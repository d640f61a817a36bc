"""The search for a counterexample: seeded draws, each confirmed or dropped in ball arithmetic.

A false identity fails on almost any instance, so a few draws of rising size are enough. An
inequality, as a claim or as a hypothesis, may hold on most of them. Then one name at a time is
drawn again, and the change is kept unless it leads away from a counterexample.
"""

import random
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np
from flint import acb, acb_mat, fmpq

from symtppf.compare.algebra.balls import Ball, collapsed, is_positive_definite, matrix
from symtppf.compare.algebra.calculus import new_name, substitute, variable
from symtppf.compare.algebra.declarations import Declaration
from symtppf.compare.algebra.formal import Formal
from symtppf.compare.algebra.functions import degrees, is_real
from symtppf.compare.algebra.instances import Equation, Instance, NoInstance
from symtppf.compare.algebra.notation import TIME, Definition, Link
from symtppf.compare.algebra.setting import Value, needs
from symtppf.compare.algebra.terms import Beyond, Sum

# The sizes of successive draws, given to the named sizes in turn. Small ones come first, because a
# small counterexample is easier to read.
_SIZES = ((1,), (2,), (2, 1), (1, 2), (2, 3), (3, 2))
# Effort is counted in steps of the walk, not in seconds, so that a verdict never depends on the
# machine. A step takes a few microseconds.
_MAX_STEPS = 500_000
# An identity gets so many draws. An inequality gets so many walks, each of so many changes.
_DRAWS, _WALKS, _CHANGES, _HALVINGS = 18, 10, 60, 3
# For an inequality each name is also scaled, by a power of 2 up to this, to let any term dominate.
_SCALES = 4


@dataclass(frozen=True)
class Counterexample:
    """An instance, and the two sides of the claim on it."""

    instance: Instance
    left: Ball
    right: Ball


class Refuter:
    """It raises `Beyond` if it cannot confirm that any instance meets the hypotheses."""

    def __init__(
        self,
        declarations: Mapping[str, Declaration],
        definitions: Mapping[str, Definition],
        hypotheses: Sequence[Link],
        claim: Link,
    ) -> None:
        self._declarations = {TIME: Declaration(TIME, "scalar"), **declarations}
        self._definitions, self._claim = definitions, claim
        self._rng = random.Random(0)
        self._work = 0
        self._names = sorted(self._declared_in([claim, *hypotheses]))
        self._signals = [n for n in self._names if self._declarations[n].role == "signal"]
        self._bounds: list[Link] = []
        self._on_constants: list[tuple[Equation, Sum]] = []
        self._on_signals: list[Equation] = []
        formal = Formal(declarations, definitions)
        formal.gap(claim)
        for link in hypotheses:
            self._sort(link, formal, is_always=TIME not in declarations)
        if not formal.is_analytic:
            raise Beyond("no error bound is known for a norm or conjugate that varies with time")
        solved = [*self._on_signals, *(equation for equation, _ in self._on_constants)]
        involved = self._declared_in([equation.link for equation in solved])
        driven = self._declared_in([equation.link for equation in self._on_signals])
        self._driven = [name for name in self._signals if name in driven]
        # Solving with complex data would make a real unknown complex.
        is_safe = not self._on_constants and all(map(self._is_complex, self._driven))
        self._kept_real = set() if is_safe else involved

    def search(self) -> Counterexample | None:
        if self._claim.relation != "==" or self._bounds:
            return self._walk()
        for sizes in islice(self._sizes(), _DRAWS):
            draws = {name: self._draw(name, sizes, 0) for name in self._names}
            *_, found = self._trial(sizes, draws)
            if found or self._work > _MAX_STEPS:
                return found
        return None

    def _walk(self) -> Counterexample | None:
        """Walk towards the hypotheses, and then about the region in which they hold."""
        for count, sizes in enumerate(islice(self._sizes(), _WALKS)):
            scales = _SCALES if count else 0
            draws = {name: self._draw(name, sizes, scales) for name in self._names}
            best, kept, name, halvings = np.inf, draws, "", 0
            for _ in range(_CHANGES if self._names else 1):
                shortfall, margin, found = self._trial(sizes, draws)
                if found or self._work > _MAX_STEPS or not self._names:
                    return found
                # Chasing the claim's margin can end where its two sides merely draw level, so
                # every other walk heeds the hypotheses alone.
                distance = shortfall + margin * (count % 2)
                if distance <= best:
                    best, kept = distance, draws
                elif shortfall > 0 and name not in self._signals and halvings < _HALVINGS:
                    # A step that left the region is halved, because claims fail near its edge.
                    draws, halvings = {**kept, name: (kept[name] + draws[name]) / 2}, halvings + 1
                    continue
                name, halvings = self._rng.choice(self._names), 0
                draws = {**kept, name: self._draw(name, sizes, scales)}
        return None

    def _declared_in(self, links: Sequence[Link]) -> set[str]:
        uses = (name for link in links for name in link.uses)
        names = needs(uses, self._definitions, self._declarations) & self._declarations.keys()
        return {name for name in names if self._declarations[name].role != "size"}

    def _is_complex(self, name: str) -> bool:
        return "complex" in self._declarations[name].traits

    def _sort(self, link: Link, formal: Formal, is_always: bool) -> None:
        """File a hypothesis by the way in which an instance is made to meet it."""
        gap = formal.gap(link)
        is_symmetric = gap.shape[0] == gap.shape[1] and not gap - gap.transpose()
        is_moving = is_always and TIME in gap.free
        if link.relation != "==":
            if not is_moving and is_symmetric and is_real(gap):
                return self._bounds.append(link)
        elif not gap:
            return None
        elif not is_moving:
            if gap.free.isdisjoint(self._signals):
                return self._on_constants.append((Equation(link, is_symmetric), gap))
        elif degrees(gap, self._signals) == {1}:
            lead = variable(new_name())
            led = Formal(formal.declarations, self._definitions, lead=lead).gap(link)
            if not led - substitute(gap, TIME, variable(TIME) + lead):
                return self._on_signals.append(Equation(link))
        raise Beyond(f"no instance can be built for the hypothesis {link}")

    def _sizes(self) -> Iterator[dict[str, int]]:
        names = [name for name, each in self._declarations.items() if each.role == "size"]
        while True:
            for pattern in _SIZES:
                yield {name: pattern[k % len(pattern)] for k, name in enumerate(names)}

    def _draw(self, name: str, sizes: dict[str, int], scales: int) -> Value:
        """A random value with the declared traits: a ball, or the modes of a signal."""
        declared, rng = self._declarations[name], self._rng
        rows, columns = (size.at(sizes) for size in declared.shape)
        is_complex = self._is_complex(name) and name not in self._kept_real

        def quarter() -> fmpq:
            return fmpq(rng.choice((-1, 1)) * rng.randint(1, 6), 4)

        def entries() -> acb_mat:
            numbers = [acb(quarter(), quarter() * int(is_complex)) for _ in range(rows * columns)]
            return acb_mat(rows, columns, numbers)

        scale = fmpq(2) ** rng.randint(-scales, scales)
        if declared.role == "signal":
            return [(acb(quarter()), collapsed(entries() * scale)) for _ in range(2)]
        value = entries()
        if declared.role == "scalar" and "nonnegative" in declared.traits:
            # Zero is tried only where an inequality may hinge on it.
            least = 0 if scales and "positive" not in declared.traits else 1
            value = acb_mat([[fmpq(rng.randint(least, 12), 8)]])
        elif "positive" in declared.traits:
            value = value * value.transpose() + acb(fmpq(1, 4))
        elif "symmetric" in declared.traits:
            value += value.transpose()
        return collapsed(value if name == TIME else value * scale)

    def _plan(self) -> list[tuple[str, list[Equation]]]:
        """Unknowns and their equations, in an order in which no step undoes an earlier one."""
        waiting, steps = list(self._on_constants), []
        while waiting:
            free = sorted(set(self._names) & set().union(*(gap.free for _, gap in waiting)))
            affine = [
                name
                for name in free
                if all((degrees(gap, [name]) or {2}) <= {0, 1} for _, gap in waiting)
            ]
            if not affine:
                raise Beyond("the hypotheses are affine in no matrix, so no instance can be built")
            # A larger unknown can meet more equations.
            shapes = (self._declarations[name].shape for name in affine)
            weights = [2 ** len(rows.names + columns.names) for rows, columns in shapes]
            (name,) = self._rng.choices(affine, weights)
            steps.append((name, [equation for equation, gap in waiting if name in gap.free]))
            waiting = [pair for pair in waiting if name not in pair[1].free]
        return steps[::-1]

    def _trial(
        self, sizes: dict[str, int], draws: Mapping[str, Value]
    ) -> tuple[float, float, Counterexample | None]:
        """By how much the draws miss the hypotheses and meet the claim, and any counterexample."""
        instance = Instance(self._declarations, self._definitions, sizes)
        for name, value in draws.items():
            (instance.signals if name in self._signals else instance.constants)[name] = value
        try:
            for name, equations in self._plan():
                instance.solve_constant(name, equations)
            if not all(map(instance.has_traits, instance.constants)):
                raise NoInstance
            if self._on_signals:
                instance.solve_signals(self._driven, self._on_signals, self._rng)
            return self._judged(instance)
        except NoInstance:
            return np.inf, 0.0, None
        finally:
            self._work += sum(setting.steps for setting in instance.settings)

    def _judged(self, instance: Instance) -> tuple[float, float, Counterexample | None]:
        setting = instance.setting()
        # A hypothesis that is not even defined on the instance is not met by it.
        for equation in (*self._on_signals, *(pair[0] for pair in self._on_constants)):
            _finite(*setting.sides(equation.link))
        shortfall, is_met = 0.0, True
        for link in self._bounds:
            left, right = _finite(*setting.sides(link))
            if not is_positive_definite(right - left):
                shortfall, is_met = shortfall + 1 - _margin(left, right)[0], False
        left, right = _finite(*setting.sides(self._claim))
        gap = matrix(right - left)
        if self._claim.relation == "==":
            margin, is_false = 0.0, any(entry != 0 for entry in gap.entries())
        else:
            margin, direction = _margin(left, right)
            form = (direction.conjugate().transpose() * gap * direction)[0, 0].real
            skew = gap - gap.conjugate().transpose()
            is_false = form <= 0 if self._claim.relation == "<" else form < 0
            is_false = is_false or any(entry != 0 for entry in skew.entries())
        found = Counterexample(instance, left, right) if is_met and is_false else None
        return shortfall, max(margin, 0.0), found


def _finite(left: Ball, right: Ball) -> tuple[Ball, Ball]:
    # The floats that guide the search must not overflow either.
    if not all(abs(x) < 1e150 for side in (left, right) for x in matrix(side).entries()):
        raise NoInstance
    return left, right


def _margin(left: Ball, right: Ball) -> tuple[float, acb_mat]:
    """The least eigenvalue of right − left beside their sizes, in floats, and its eigenvector."""
    gap, first, second = (
        np.array(matrix(value).tolist(), dtype=complex) for value in (right - left, left, right)
    )
    values, vectors = np.linalg.eigh(gap + gap.conj().T)
    size = 2 * (np.linalg.norm(first) + np.linalg.norm(second))
    return float(values[0] / (size or 1)), acb_mat([[complex(x)] for x in vectors[:, 0]])
