"""Quasi-polynomials Σ c·sᵏ·e^(−sτ) with exact coefficients, and their delays as written."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import sympy as sp

from symtppf.errors import LimitError
from symtppf.model.description import System, Term, WrittenDelay
from symtppf.model.domain import Domain
from symtppf.model.formula import S, is_advance
from symtppf.model.identities import vanishes
from symtppf.model.matrix import ExactMatrix
from symtppf.model.typeset import plain, typeset

# Each term is evaluated at every point of a search, so a longer formula is not practical.
MAX_TERMS = 5_000

Written = tuple[WrittenDelay, ...]


class Monomial(NamedTuple):
    """``coefficient`` · s^``order`` · e^(−s·``delay``), and the ``written`` sum to the delay."""

    coefficient: sp.Expr
    order: int = 0
    written: Written = ()

    @property
    def delay(self) -> sp.Expr:
        return total(self.written)


@dataclass(frozen=True, init=False)
class DelayPolynomial:
    """A sum of monomials. Those of equal delay stay apart unless they are written alike."""

    monomials: tuple[Monomial, ...]

    def __init__(self, monomials: Iterable[Monomial] = ()) -> None:
        groups: dict[tuple[Written, int], list[sp.Expr]] = {}
        for coefficient, order, written in monomials:
            key = tuple(sorted(written, key=_delay_order)), order
            groups.setdefault(key, []).append(coefficient)
        keys = sorted(groups, key=lambda key: (len(key[0]), [*map(_delay_order, key[0])], -key[1]))
        sums = (Monomial(sp.Add(*groups[written, k]), k, written) for written, k in keys)
        kept = tuple(term for term in sums if not vanishes(term.coefficient))
        object.__setattr__(self, "monomials", kept)

    @classmethod
    def polynomial(cls, ascending: Iterable[sp.Expr], written: Written = ()) -> "DelayPolynomial":
        """The polynomial with these coefficients, times the exponentials of ``written``."""
        return cls(Monomial(coefficient, k, written) for k, coefficient in enumerate(ascending))

    def __add__(self, other: "DelayPolynomial") -> "DelayPolynomial":
        return DelayPolynomial(self.monomials + other.monomials)

    def __mul__(self, other: "DelayPolynomial") -> "DelayPolynomial":
        # Many products fall on one term, as they do for two polynomials.
        if len(self.monomials) * len(other.monomials) > 20 * MAX_TERMS:
            raise too_long()
        return DelayPolynomial(
            Monomial(a.coefficient * b.coefficient, a.order + b.order, a.written + b.written)
            for a in self.monomials
            for b in other.monomials
        )

    @property
    def degree(self) -> int:
        """The highest power of s."""
        return max((term.order for term in self.monomials), default=0)

    def ascending(self) -> list[sp.Expr]:
        """The coefficients of s⁰, s¹, ... of one that has no delay."""
        by_order = {term.order: term.coefficient for term in self.monomials}
        return [by_order.get(order, sp.S.Zero) for order in range(self.degree + 1)]

    @property
    def written(self) -> Written:
        """Its distinct delays."""
        return tuple(dict.fromkeys(delay for term in self.monomials for delay in term.written))

    @property
    def domain(self) -> Domain:
        """Its coefficients and delays that hold a parameter."""
        entries = (term.coefficient for term in self.monomials)
        delays = [delay.length for delay in self.written] + [t.delay for t in self.monomials]
        own = Domain(tuple(entry for entry in entries if entry.free_symbols))
        return own & Domain.of((), delays)

    def merged(self) -> dict[tuple[sp.Expr, int], sp.Expr]:
        """The coefficients that are not 0, by delay and order, however the delays are written."""
        sums: dict[tuple[sp.Expr, int], sp.Expr] = {}
        for term in self.monomials:
            key = term.delay, term.order
            sums[key] = sums.get(key, sp.S.Zero) + term.coefficient
        return {key: value for key, value in sums.items() if not vanishes(value)}

    def expr(self, s: sp.Expr = S) -> sp.Expr:
        """Its value at ``s``, in SymPy."""
        return sp.Add(*(t.coefficient * s**t.order * sp.exp(-s * t.delay) for t in self.monomials))

    def derivative(self) -> "DelayPolynomial":
        """The derivative by s."""
        lowered = [Monomial(c * k, k - 1, written) for c, k, written in self.monomials if k]
        delayed = [t._replace(coefficient=-t.delay * t.coefficient) for t in self.monomials]
        return DelayPolynomial(lowered + delayed)

    def rewritten(self, new: Callable[[Written], Written]) -> "DelayPolynomial":
        """The same coefficients with other delays."""
        return DelayPolynomial(Monomial(c, k, new(written)) for c, k, written in self.monomials)

    def terms(self) -> tuple[Term, ...]:
        """The 1 × 1 terms whose sum it is."""
        return matrix_terms([[self]])

    def text(self, variable: str = "s") -> str:
        """A formula that is read back as the same terms."""
        return self._printed(sp.Symbol(variable), plain, "*", "({})", "{}**{}")

    def latex(self, variable: str = "s") -> str:
        """The same in LaTeX."""
        group, raised = r"\left({}\right)", r"\left({}\right)^{{{}}}"
        return self._printed(sp.Symbol(variable), typeset, " ", group, raised)

    def _printed(
        self, s: sp.Symbol, show: Callable[[sp.Expr], str], times: str, group: str, raised: str
    ) -> str:
        parts = []
        for coefficient, order, written in self.monomials:
            is_negative = coefficient.as_coeff_Mul()[0] < 0
            rest = (-coefficient if is_negative else coefficient) * s**order
            factors = [group.format(show(rest)) if rest.is_Add else show(rest)]
            if rest == 1 and written:
                factors = []
            for delay in dict.fromkeys(written):
                shown, count = show(sp.exp(-s * delay.length)), written.count(delay)
                factors.append(shown if count == 1 else raised.format(shown, count))
            parts.append(("- " if is_negative else "+ ") + times.join(factors))
        text = " ".join(parts) or "+ 0"
        return text[2:] if text[0] == "+" else f"-{text[2:]}"


def _delay_order(delay: WrittenDelay) -> tuple[object, str]:
    return sp.default_sort_key(delay.length), delay.place


ONE = DelayPolynomial([Monomial(sp.S.One)])


def too_long() -> LimitError:
    """The error for a formula with too many terms."""
    return LimitError(
        f"multiplied out, it is past the limit of {MAX_TERMS} terms; give the system by its "
        "matrices, with DelaySystem"
    )


def total(written: Written) -> sp.Expr:
    """The sum of the delays."""
    return sp.Add(*(delay.length for delay in written))


def kept_apart(delays: Iterable[WrittenDelay]) -> list[WrittenDelay]:
    """``delays``, with a prime on the place of each that would be taken for an earlier one."""
    found: dict[WrittenDelay, None] = {}
    for length, place in delays:
        primed = place.rstrip("'")
        while WrittenDelay(length, primed) in found:
            primed += "'"
        found[WrittenDelay(length, primed)] = None
    return list(found)


def least_delay(part: DelayPolynomial) -> Written:
    """The delays of its term that is least delayed; none if parameters leave that open."""
    options = list(dict.fromkeys(term.written for term in part.monomials))
    if not options or () in options:
        return ()
    least = options[0]
    for written in options:
        if is_advance(total(written) - total(least)):
            least = written
    gaps = (total(least) - total(written) for written in options)
    return least if all(gap == 0 or is_advance(gap) for gap in gaps) else ()


def advanced_by(parts: Sequence[DelayPolynomial], shift: Written) -> list[DelayPolynomial]:
    """``parts`` divided by the exponentials of ``shift``, which moves no root.

    Where they are not a factor of every term, each difference of delays is a delay of its own.
    """
    if not shift:
        return list(parts)
    old = list(dict.fromkeys(term.written for part in parts for term in part.monomials))
    if all(written.count(delay) >= shift.count(delay) for written in old for delay in shift):
        return [part.rewritten(lambda written: _without(written, shift)) for part in parts]
    others = [written for written in old if written != shift]
    gaps = kept_apart(WrittenDelay(total(written) - total(shift)) for written in others)
    new: dict[Written, Written] = {w: (gap,) for w, gap in zip(others, gaps, strict=True)}
    return [part.rewritten(lambda written: new.get(written, ())) for part in parts]


def _without(written: Written, shift: Written) -> Written:
    rest = list(written)
    for delay in shift:
        rest.remove(delay)
    return tuple(rest)


def matrix_terms(rows: Sequence[Sequence[DelayPolynomial]], factor: int = 1) -> tuple[Term, ...]:
    """The terms whose sum is ``factor`` times a square matrix of quasi-polynomials."""
    size = len(rows)
    tables: dict[tuple[Written, int], list[list[sp.Expr]]] = {}
    for i, row in enumerate(rows):
        for j, entry in enumerate(row):
            for coefficient, order, written in entry.monomials:
                if (written, order) not in tables:
                    tables[written, order] = [[sp.S.Zero] * size for _ in rows]
                tables[written, order][i][j] = factor * coefficient
    return tuple(
        Term(ExactMatrix(table, "a coefficient"), total(written), order, written)
        for (written, order), table in tables.items()
    )


def system_from(
    rows: Sequence[Sequence[DelayPolynomial]], divisor: DelayPolynomial, domain: Domain
) -> System:
    """The system whose Δ(s) is the matrix of ``rows``, without the roots of ``divisor``."""
    zeros = ExactMatrix([[0] * len(rows)] * len(rows), "E")
    removed = system_from([[divisor]], ONE, domain) if divisor.degree else None
    return System(matrix_terms(rows, -1), domain, mass=zeros, divisor=removed)
