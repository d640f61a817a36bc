"""Whether a claimed formula equals a derived one: proved, disproved or undecided.

Two entries differ if their balls at one exact point are disjoint. They are equal if algebra reduces
their difference to 0. Where neither is found, the answer is that it is undecided.
"""

from collections.abc import Collection, Iterable
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import sympy as sp
from flint import acb

from symtppf._display import html_table
from symtppf.arithmetic.precision import precision
from symtppf.arithmetic.zero import is_zero
from symtppf.compare.points import ExactPoint, real_domain, sample_points, values_at
from symtppf.compare.text import read_formula
from symtppf.errors import InputError
from symtppf.model.matrix import ExactMatrix, is_list
from symtppf.model.parser import spelled
from symtppf.model.reader import exact, located
from symtppf.model.symbols import gamma

# Nearly every wrong claim shows at a few points and a low precision. Only where algebra then finds
# no proof either are more points tried, and more bits, for a difference that is local or tiny.
_POINTS, _MORE_POINTS = 3, 40
_BITS, _MORE_BITS = 192, 8192


@dataclass(frozen=True)
class Verdict:
    """The answer of `check`. It is truthy only if the claim is proved.

    Attributes:
        holds: True, False, or None if it is undecided.
        difference: Claimed − derived, or None if their shapes differ.
        counterexample: Exact values of the symbols at which the first of the ``entries`` differs.
        entries: The (row, column), from 0, of each entry that differs or is undecided.
        values: Both sides at the counterexample.
        hints: The slips that explain the difference.

    Example:
        >>> verdict = check("[1, gamma]", "[1, 2 gamma]")
        >>> bool(verdict), verdict.entries, verdict.difference
        (False, ((0, 1),), Matrix([[0, -gamma]]))
    """

    holds: bool | None
    difference: sp.Expr | sp.ImmutableMatrix | None
    counterexample: dict[sp.Symbol, sp.Rational] | None = None
    entries: tuple[tuple[int, int], ...] = ()
    values: tuple[str, str] | None = None
    hints: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return self.holds is True

    def _rows(self) -> list[tuple[str, str]]:
        rows = []
        places = [f"({i + 1}, {j + 1})" for i, j in self.entries]
        shown, where = self.difference, ""
        if places and isinstance(self.difference, sp.MatrixBase):
            rows.append(("differing entries" if self.values else "open entries", ", ".join(places)))
            shown, where = self.difference[self.entries[0]], f" in {places[0]}"
        if self.values and self.counterexample is not None:
            gap = str(shown)
            rows.append((f"claimed − derived{where}", gap if len(gap) < 300 else gap[:300] + " …"))
            point = ", ".join(f"{name} = {value}" for name, value in self.counterexample.items())
            sides = "claimed {}, derived {}".format(*self.values)
            rows.append((f"at {point}" if point else "values", sides))
        return rows + [("hint", hint) for hint in self.hints]

    def _headline(self) -> str:
        if self.holds is None:
            return "undecided: no difference was found, and no proof of equality"
        return "holds exactly" if self.holds else "does not hold"

    def __str__(self) -> str:
        return "\n".join([self._headline(), *(f"  {key}: {text}" for key, text in self._rows())])

    def _repr_html_(self) -> str:
        return html_table(["verdict", self._headline()], self._rows())


def check(claimed: object, derived: object) -> Verdict:
    r"""Compare two formulas.

    They are equal if they agree for all real values of their symbols, with γ > 0, at which both
    are defined. True rests on exact algebra and False on interval arithmetic at one exact point.

    Args:
        claimed: The formula to be tested: an expression, a matrix, a gain, plain text or LaTeX.
        derived: The formula that is known to be right, in any of these forms.

    Returns:
        The verdict, with a counterexample and hints if the claim is wrong.

    Raises:
        InputError: A formula cannot be read, or can be read in two ways.
        NoClosedFormError: A gain has no practical formula.

    Example:
        >>> check(r"\frac{1}{2} \sin 2\omega", "sin(omega)*cos(omega)").holds
        True
        >>> check("[gamma, 2]", "[-gamma, -2]").hints
        ('the overall sign is wrong',)
    """
    given = [_formula(side) for side in (claimed, derived)]
    own = {spelled(s.name): s for side in given for s in _symbols(side)}
    with precision(_BITS):
        right = _read(given[1], "derived", own, "")
        known = {*own, *(s.name for s in right.free_symbols)}
        left = _read(given[0], "claimed", known, getattr(derived, "name", ""))
        scalar = not (left.is_Matrix or right.is_Matrix)
        left, right = (sp.ImmutableMatrix(s if s.is_Matrix else [s]) for s in (left, right))
        if left.shape == right.T.shape and any(map(_is_flat, given)):
            left = left.T
        conditions = [c for side in (claimed, derived) for c in _conditions(side)]
        comparison = _Comparison(left, right, conditions, own)
        return comparison.verdict(scalar) if left.shape == right.shape else comparison.mismatch()


def _is_gain(side: object) -> bool:
    return hasattr(side, "closed_loop") and hasattr(type(side), "expr")


def _formula(side: Any) -> object:
    return side.expr if _is_gain(side) else side


def _is_flat(side: object) -> bool:
    return is_list(side) and not any(map(is_list, side))


def _symbols(side: object, depth: int = 2) -> set[sp.Symbol]:
    if is_list(side) and depth:
        return set().union(*(_symbols(item, depth - 1) for item in side))
    return {s for s in getattr(side, "free_symbols", ()) if isinstance(s, sp.Symbol)}


def _read(side: object, name: str, known: Collection[str], label: str) -> sp.Basic:
    if isinstance(side, str):
        with located(f"the {name} formula"):
            return read_formula(side, known, label)
    if is_list(side) or len(getattr(side, "shape", ())) == 2 or hasattr(side, "rows"):
        return ExactMatrix(side, name).sympy
    return exact(side, where=name)


def _conditions(side: Any) -> list[sp.Basic]:
    """What a gain's formula assumes."""
    if not _is_gain(side):
        return []
    # A bound on γ says where the gain is of use. As an identity, its formula holds beyond.
    conditions = side.design.gain_conditions(side.horizon)
    return [*conditions, *(delay >= 0 for delay in (*side.plant.delays, side.horizon))]


class _Comparison:
    """Two matrices, in symbols that carry what the ``conditions`` and their owners assume."""

    def __init__(
        self,
        left: sp.Matrix,
        right: sp.Matrix,
        conditions: list[sp.Basic],
        own: dict[str, sp.Symbol],
    ) -> None:
        positive = real_domain([*left, *right])
        conditions = conditions + [sp.Gt(part, 0, evaluate=False) for part in positive]
        symbols = left.free_symbols.union(right.free_symbols, *(c.free_symbols for c in conditions))
        inner = {s: _assumed(s, own.get(s.name, s), conditions) for s in symbols}
        self.outer = {new: own.get(old.name, old) for old, new in inner.items()}
        self.left, self.right = left.xreplace(inner), right.xreplace(inner)
        self.symbols = sorted(self.outer, key=str)
        self.conditions = [condition.xreplace(inner) for condition in conditions]
        self.points = sample_points(self.symbols, self.conditions, _POINTS)

    def mismatch(self) -> Verdict:
        """The verdict on matrices of different shapes."""
        hints = ["the claim is {} × {}, not {} × {}".format(*self.left.shape, *self.right.shape)]
        return Verdict(False, None, hints=(*hints, *self.slips()))

    def verdict(self, scalar: bool) -> Verdict:
        """The verdict on matrices of the same shape, entry by entry."""
        gaps, witnesses, undecided = [], {}, []
        for index, (a, b) in enumerate(zip(self.left, self.right, strict=True)):
            gap = a - b
            point = self.witness(a, b, self.points, _BITS) if gap != 0 else None
            gap = sp.S.Zero if point is None and is_zero(gap) else _tidied(gap)
            if gap != 0:
                if point is None:
                    more = sample_points(self.symbols, self.conditions, _MORE_POINTS)
                    point = self.witness(a, b, more, _BITS)
                if point is None:
                    point = self.witness(a, b, self.points, _MORE_BITS)
                if point is None:
                    undecided.append(index)
                else:
                    witnesses[index] = point
            gaps.append(gap.xreplace(self.outer))
        difference = gaps[0] if scalar else sp.ImmutableMatrix(*self.left.shape, gaps)
        entries = tuple(divmod(index, self.left.cols) for index in witnesses or undecided)
        if not witnesses:
            return Verdict(None if undecided else True, difference, entries=entries)
        index, point = next(iter(witnesses.items()))
        with precision(_MORE_BITS):
            values = _shown(*values_at([self.left[index], self.right[index]], point))
        example = {self.outer[name]: value for name, value in point.items()}
        hints = self.slips() or self.local_slips(witnesses)
        return Verdict(False, difference, example, entries, values, tuple(hints))

    def witness(
        self, a: sp.Expr, b: sp.Expr, points: list[ExactPoint], bits: int
    ) -> ExactPoint | None:
        """A point where both sides are finite and certainly differ."""
        # A function that has no ball arithmetic raises an InputError, and gives no witness.
        with precision(bits), suppress(InputError):
            for point in points:
                x, y = values_at([a, b], point)
                if x.is_finite() and y.is_finite() and not x.overlaps(y):
                    return point
        return None

    def equal(self, left: Iterable[sp.Expr], right: Iterable[sp.Expr]) -> bool:
        """Whether all entries are proved equal. The quick test in balls comes first."""
        pairs = list(zip(left, right, strict=True))
        agree = all(self.witness(a, b, self.points, _BITS) is None for a, b in pairs)
        return agree and all(is_zero(a - b) for a, b in pairs)

    def slips(self) -> list[str]:
        """The explanation of the whole difference, if one of the usual ones is exactly right."""
        orders = [
            ("", self.left),
            ("the claim is transposed", self.left.T),
            ("the entries are in reverse order", self.left[::-1, ::-1]),
        ]
        for slip, left in orders:
            ratio = self.ratio(left) if left.shape == self.right.shape else None
            if ratio is not None and self.equal(left, ratio * self.right):
                kind = "factor" if ratio.free_symbols else "constant factor"
                scale = f"the claim is the derived formula times the {kind} {ratio}"
                scale = {1: "", -1: "the overall sign is wrong"}.get(ratio, scale)
                return [hint for hint in (slip, scale) if hint]
        return []

    def ratio(self, left: sp.Matrix) -> sp.Expr | None:
        """A guess at the one factor between all entries."""
        pairs = [(a, b) for a, b in zip(left, self.right, strict=True) if a != 0 and b != 0]
        if not pairs or not self.points:
            return None
        a, b = min(pairs, key=sp.count_ops)
        try:
            ratios = [values_at([a / b], point)[0] for point in self.points]
        except InputError:
            return None
        constant = all(ratios[0].overlaps(other) for other in ratios)
        # A slip leaves a simple fraction. The caller proves the guess before it is shown.
        if constant and 1e-6 < abs(ratios[0].real) < 1e9:
            guess = Fraction(float(ratios[0].real)).limit_denominator(10_000)
            if ratios[0].overlaps(acb(guess.numerator) / guess.denominator):
                return exact(guess)
        if not constant and len(pairs) == 1:
            return None  # Any two formulas differ by some factor, so it would explain nothing.
        ratio = _tidied(a / b)
        return ratio if len(str(ratio)) < 40 and not ratio.is_Rational else None

    def local_slips(self, witnesses: dict[int, ExactPoint]) -> list[str]:
        """Hints about single entries: a sign, an unknown name or a rounded number."""
        hints = [
            "entry ({}, {}) has the wrong sign".format(*(k + 1 for k in divmod(i, self.left.cols)))
            for i in witnesses
            if self.equal([self.left[i]], [-self.right[i]])
        ]
        if strangers := self.left.free_symbols - self.right.free_symbols:
            names = ", ".join(sorted(map(str, strangers)))
            hints.append(f"only the claim has {names}; is a name misspelt or a value missing?")
        sides = (values_at([self.left[i], self.right[i]], p) for i, p in witnesses.items())
        if all(abs(a - b) < abs(b) / 500 for a, b in sides):
            hints.append("the values are close at this point; is a number rounded?")
        return hints


def _assumed(plain: sp.Symbol, own: sp.Symbol, conditions: list[sp.Basic]) -> sp.Symbol:
    """``plain``, with what its owner assumed and the sign that the conditions give it."""
    if plain == gamma:
        return sp.Symbol(gamma.name, positive=True)
    facts = own.assumptions0 if own.is_real or own.is_real is False else {"real": True}
    bounded = any(isinstance(c, sp.Gt | sp.Ge) and c.args == (plain, 0) for c in conditions)
    if bounded and "nonnegative" not in facts and not facts.get("nonpositive"):
        facts = {**facts, "nonnegative": True}
    return sp.Symbol(plain.name, **facts)


def _tidied(expr: sp.Expr) -> sp.Expr:
    """``expr`` factored, if that is quick."""
    if any(p.exp.is_Rational and abs(p.exp) > 24 for p in expr.atoms(sp.Pow)):
        return expr
    if len(expr.free_symbols) > 6 or sp.count_ops(expr) > 200:
        return expr
    hidden = {part: sp.Dummy() for part in sorted(expr.atoms(sp.Function), key=str)}
    tidy = sp.factor_terms(sp.cancel(expr.xreplace(hidden)))
    return min(tidy.xreplace({v: k for k, v in hidden.items()}), expr, key=sp.count_ops)


def _shown(claimed: acb, derived: acb) -> tuple[str, str]:
    """Both values, to as many digits as it takes to tell them apart."""
    for digits in (8, 16, 32, 64):
        first, second = (value.str(digits, radius=False) for value in (claimed, derived))
        if first != second:
            break
    return first, second
