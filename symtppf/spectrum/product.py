"""The rightmost roots of a product of factors, each to the digits asked."""

from dataclasses import dataclass
from functools import cmp_to_key
from math import inf, log2, nextafter
from typing import Any, NamedTuple

import numpy as np
from flint import acb, arb

from symtppf.errors import LimitError, NoAnswerError
from symtppf.kernels.bounded import Bounded, log2_size
from symtppf.kernels.kernel import rung
from symtppf.model.balls import to_ball
from symtppf.model.precision import precision
from symtppf.spectrum.batch import leading_roots
from symtppf.spectrum.characteristic import Characteristic, Disc
from symtppf.spectrum.discs import overlap, sharpened
from symtppf.spectrum.family import Family, Point, point_of
from symtppf.spectrum.proof import prove_roots
from symtppf.spectrum.quasi import QuasiPolynomial
from symtppf.spectrum.refine import Goal, refine
from symtppf.spectrum.search import Found, refuse_many, search
from symtppf.spectrum.winding import count_right

# A part of a root counts as 0 when it cannot be told from 0 at this many bits more than asked.
ZERO_BITS = 1000
MAX_ROOT_DIGITS = 2 * 10**7


class Root(NamedTuple):
    """A disc of the factor of that index. ``zero_bits`` is log₂ of the size that counts as 0."""

    disc: Disc
    factor: int
    function: Characteristic
    zero_bits: float
    own_center: acb  # The centre as a root of that factor; ``disc`` may be its mirror image.


@dataclass(frozen=True)
class Rightmost:
    """``roots``, rightmost first. No root that is not among them lies right of ``line``.

    ``others`` are guesses of further roots, each with the index of its factor.
    """

    roots: list[Root]
    line: float
    others: list[tuple[complex, int]]
    bounds: tuple[arb, arb]  # on the abscissa


class Nearby(NamedTuple):
    """A search for the first root that holds for every point of a small ball of the parameter."""

    found: Found
    reach: float


def search_nearby(family: Family, ball: arb, bits: int) -> Nearby | None:
    """One search for all points of ``ball``; None if that does not work for this family."""
    if len(family.factors) > 1:
        return None
    function = family.function(point_of(ball), 0, True)
    if not isinstance(function, QuasiPolynomial):
        return None
    with precision(rung(bits + 64)):
        terms = function.terms()
    wide = QuasiPolynomial(lambda: terms, function.degree, function.real, proving=True)
    try:
        return Nearby(search(wide, 1), wide.reach)
    except (NoAnswerError, LimitError):
        return None


def rightmost(
    family: Family,
    point: Point,
    bits: int,
    want: int | None,
    edge: Any = None,
    prove: bool = False,
    nearby: Nearby | None = None,
) -> Rightmost:
    """The first ``want`` distinct roots, or those with Re s ≥ ``edge``, a SymPy number.

    Real and imaginary parts get ``bits`` correct bits each.
    """
    with precision(rung(bits + 64)):
        return _Collector(family, point, bits, want, edge, prove, nearby).run()


class _Collector:
    def __init__(
        self,
        family: Family,
        point: Point,
        bits: int,
        want: int | None,
        edge: Any,
        prove: bool,
        nearby: Nearby | None,
    ) -> None:
        self.family, self.point, self.bits = family, point, bits
        self.want, self.edge, self.prove, self.nearby = want, edge, prove, nearby
        self.start = None if edge is None else nextafter(float(to_ball(edge).real.lower()), -inf)
        self.roots: list[Root] = []
        self.line = -inf
        self.others: list[tuple[complex, int]] = []

    def run(self) -> Rightmost:
        factors = self.family.factors
        if len(factors) > 4 and not self.prove:
            self._screen()
        else:
            for index in sorted(range(len(factors)), key=lambda index: factors[index].power > 0):
                self._solve(index)
        for index, root in enumerate(self.family.fixed):
            if root.ceiling < self._threshold():
                self.line = max(self.line, root.ceiling)
                break
            self._solve(-1 - index)
        roots = self._ordered()
        if self.want is None:
            kept = sum(not self._gap(root.disc) < 0 for root in roots)
        else:
            kept = min(self.want, len(roots))
            if (
                kept < len(roots)
                and roots[kept].disc.center == roots[kept - 1].disc.mirror().center
            ):
                kept += 1
        line = max([self.line, *(_upper(root.disc) for root in roots[kept:])])
        left_out = [(complex(root.own_center), root.factor) for root in roots[kept:]]
        parts = [real_part(root) for root in roots]
        lower = max([arb(-inf), *(part.lower() for part in parts)])
        upper = max([arb(self.line), *(part.upper() for part in parts)])
        return Rightmost(roots[:kept], line, left_out + self.others, (lower, upper))

    def _screen(self) -> None:
        """Solve the likeliest factor, then only those that cheaper means do not rule out."""
        table = self.family.table([Bounded.from_balls([ball]) for ball in self.point()], 1)
        rest = np.arange(len(self.family.factors))
        if table is not None:
            rest = np.argsort(-leading_roots(table).roots[0].real)
            while rest.size and (line := self._threshold()) == -inf:
                self._solve(int(rest[0]))
                rest = rest[1:]
            if rest.size:
                cleared = count_right(table.take(rest), line / table.unit[rest], 2000) == 0
                self.line = max(self.line, line) if cleared.any() else self.line
                rest = rest[~cleared]
        ceilings = sorted(((self._ceiling(index), index) for index in rest.tolist()), reverse=True)
        for ceiling, index in ceilings:
            if ceiling < self._threshold():
                self.line = max(self.line, ceiling)
                break
            self._solve(index)

    def _ceiling(self, index: int) -> float:
        """An upper bound on a factor's abscissa, from rough data; inf if those do not do."""
        if (function := self.family.rough_function(self.point, index)) is None:
            return inf
        try:
            discs = search(function, 1).discs
        except NoAnswerError:
            return inf
        return max(_upper(sharpened(function, disc)) for disc in discs)

    def _threshold(self) -> float:
        """A line left of which no further root matters."""
        if self.want is None:
            return self.start or 0.0
        if len(roots := self._ordered()) < self.want:
            return -inf
        real = roots[self.want - 1].disc.real
        return float(real.lower()) - 1e-15 * abs(float(real))

    def _solve(self, index: int) -> None:
        function = self.family.any_function(self.point, index)
        want = self.want
        if self.nearby and not index and isinstance(function, QuasiPolynomial):
            function.reach = self.nearby.reach
            return self._refine(function, index, self.nearby.found, want)
        if want is not None and self.family.factor(index).power < 0:
            want = function.degree  # A divisor is a polynomial, and all its roots may cancel.
        elif want is not None:
            want += sum(root.disc.multiplicity < 0 for root in self.roots)
        if want is not None and want > function.degree:  # A determinant may hide that it is finite.
            second = self.family.second_function(self.point, index)
            function = second if second is not None and second.finite else function
        try:
            found = search(function, want, self.start)
        except (NoAnswerError, LimitError):
            if (second := self.family.second_function(self.point, index)) is None:
                raise
            function, found = second, search(second, want, self.start)
        refuse_many(len(found.discs), "move right_of to the right, or use count=")
        if len(found.discs) * self.bits * 0.3 > MAX_ROOT_DIGITS:
            raise LimitError(
                f"{len(found.discs)} roots at these digits are past the limit of "
                f"{MAX_ROOT_DIGITS} digits in all; ask for fewer digits or fewer roots"
            )
        self._refine(function, index, found, want)

    def _refine(self, function: Characteristic, index: int, found: Found, want: int | None) -> None:
        factor = self.family.factor(index)
        zero_bits = log2(function.reach) - self.bits - ZERO_BITS
        goal = self._goal(function, zero_bits)
        discs = sorted(found.discs, key=lambda disc: -float(disc.center.real))
        skipped: list[Disc] = []
        if want is not None and len(discs) > want:
            cut = min(disc.real.lower() for disc in discs[:want])
            skipped = [disc for disc in discs[want:] if disc.real < cut]
            discs = [disc for disc in discs if not disc.real < cut]
        leaves: list[Disc] = []
        for disc in discs:
            if not (function.real and disc.center.imag < 0):
                parts = refine(function, disc, goal)
                paired = function.real and not disc.center.imag.is_zero()
                leaves += parts + [part.mirror() for part in parts if paired]
        line = found.line
        if isinstance(function, QuasiPolynomial) and not self.prove:
            needed = min([self.start or 0, *(float(leaf.center.real) for leaf in leaves)])
            line = max(line, function.trusted_from(needed))
        if self.prove:
            line = prove_roots(
                self.family.any_function(self.point, index, True), leaves + skipped, line
            )
        self.line = max([self.line, line, *map(_upper, skipped)])
        centers = [complex(disc.center) for disc in skipped]
        self.others += [(guess, index) for guess in centers + found.others[:400].tolist()]
        for leaf in leaves:
            leaf = leaf._replace(multiplicity=leaf.multiplicity * factor.power)
            for copy in (leaf, leaf.mirror()) if factor.mirrored else (leaf,):
                self.roots.append(Root(copy, index, function, zero_bits, leaf.center))

    def _gap(self, disc: Disc) -> arb:
        with precision(disc.bits):
            return disc.real - to_ball(self.edge).real

    def _goal(self, function: Characteristic, zero_bits: float) -> Goal:
        def goal(disc: Disc) -> float:
            size = log2_size(disc.radius)
            parts = [disc.center.real]
            if not (function.real and disc.center.imag.is_zero()):
                parts.append(disc.center.imag)
            target = inf
            undecided = max(size - max(self.bits, 300, log2(function.reach) - size), zero_bits)
            for part in map(log2_size, parts):
                target = min(target, part - self.bits if part > size + 1 else undecided)
            if self.edge is not None and self._gap(disc).contains(0):
                target = min(target, undecided)
            return target + (function.spare_bits if disc.multiplicity == 1 else 0)

        return goal

    def _ordered(self) -> list[Root]:
        """Rightmost first; a root that several factors share, once."""
        several = (
            len(self.family.factors) + len(self.family.fixed) > 1 or self.family.factors[0].mirrored
        )
        ordered: list[Root] = []
        for group in _ties(self.roots):
            ordered += sorted(_merged(group) if several else group, key=cmp_to_key(_by_height))
        return ordered


def real_part(root: Root) -> arb:
    """A ball around the real part, at the precision of the root."""
    with precision(root.disc.bits):
        return root.disc.real


def _ties(roots: list[Root]) -> list[list[Root]]:
    """Groups, rightmost first, such that real parts that may be equal are in the same one."""
    with precision(max((root.disc.bits for root in roots), default=64)):
        ends = [(root.disc.real.upper(), root.disc.real.lower(), root) for root in roots]
    groups: list[list[Root]] = []
    floor = arb.pos_inf()
    for upper, lower, root in sorted(ends, key=lambda end: end[0], reverse=True):
        if upper < floor:
            groups.append([])
        groups[-1].append(root)
        floor = min(floor, lower)
    return groups


def _upper(disc: Disc) -> float:
    return nextafter(float(disc.real.upper()), inf)


def _by_height(first: Root, second: Root) -> int:
    keys = [
        (abs(root.disc.center.imag).mid(), root.disc.center.imag < 0) for root in (first, second)
    ]
    return (keys[0] > keys[1]) - (keys[0] < keys[1])


def _merged(roots: list[Root]) -> list[Root]:
    """Discs that meet become one, which holds the roots of all."""
    merged: list[Root] = []
    for root in roots:
        while met := [other for other in merged if _meet(root.disc, other.disc)]:
            merged.remove(met[0])
            wide, narrow = sorted((root.disc, met[0].disc), key=lambda d: d.radius, reverse=True)
            with precision(narrow.bits):
                center = narrow.center
                if wide.center == center.conjugate(exact=True):
                    center = acb(center.real)
                radius = (abs(wide.center - center) + wide.radius).max(narrow.radius).abs_upper()
            count = wide.multiplicity + narrow.multiplicity
            root = root._replace(disc=Disc(center, radius, count, narrow.bits))
        merged.append(root)
    return [root for root in merged if root.disc.multiplicity > 0]


def _meet(first: Disc, second: Disc) -> bool:
    with precision(max(first.bits, second.bits)):
        return overlap(first, second)
