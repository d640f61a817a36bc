"""Long formulas cut into named parts, so that they fit a page and nothing is written twice."""

import math
from collections import Counter
from collections.abc import Iterable
from itertools import count

import sympy as sp

from symtppf.arithmetic.constants import nearest_double
from symtppf.formats.widths import LINE, LONGEST_NUMBER, broken, matrix_width, width
from symtppf.model.typeset import Numeral

Definitions = list[tuple[sp.Symbol, sp.Expr]]

# A recurring part is easier to read in place if it is narrower than this, or if all its repeats
# together are narrower than the second number.
_SHORTEST_SHARED, _LEAST_SAVED = 11, 16
# The root of a whole number is named from this size on.
_LONG_RADICAND = 10_000
# A common factor that is narrower than this may as well stay in the entries of a small matrix.
_SHORTEST_FACTOR = 5
# Taking a larger denominator out of a matrix would make every entry long.
_LARGEST_DENOMINATOR = 10_000
# About the width of a name such as f₁₂ with a sign, and of the room beside the terms of a sum.
_NAME, _MARGIN = 6, 7


class Names:
    """The parts that the matrices of one document have named, so that each is defined once.

    ``reserved`` are the symbols that the formulas already have.
    """

    def __init__(self, reserved: Iterable[sp.Symbol] = ()) -> None:
        self.reserved = {_stem(symbol) for symbol in reserved}
        self.parts: dict[sp.Expr, sp.Symbol] = {}
        #: Whether the matrices of `Stages` have been defined.
        self.has_stages = False

    def letter(self, letters: str, *, unused: bool = False) -> str:
        """The first of ``letters`` that is free; if none is, they are doubled, and so on."""
        taken = self.reserved | ({*map(_stem, self.parts.values())} if unused else set())
        candidates = (letter * repeat for repeat in count(1) for letter in letters)
        return next(name for name in candidates if name not in taken)

    def knows(self, value: sp.Expr) -> bool:
        """Whether ``value`` or its negative has a name."""
        return value in self.parts or -value in self.parts

    def define(self, value: sp.Expr, name: str, definitions: Definitions) -> sp.Expr:
        """What stands for ``value``. If it is new, it gets ``name``, and joins ``definitions``.

        A bare letter gets the next free number.
        """
        if value in self.parts:
            return self.parts[value]
        if -value in self.parts:
            return -self.parts[-value]
        if "_" not in name:
            name = f"{name}_{1 + sum(_stem(symbol) == name for symbol in self.parts.values())}"
        self.parts[value] = sp.Symbol(name)
        definitions.append((self.parts[value], value))
        return self.parts[value]


def _stem(symbol: sp.Symbol) -> str:
    return symbol.name.partition("_")[0].rstrip("0123456789")


def common_factor(matrix: sp.MatrixBase) -> tuple[sp.Expr, sp.ImmutableMatrix]:
    """The factor that all non-zero entries show, and the matrix without it."""
    matrix = matrix.applyfunc(_primitive)
    powers = [_powers(entry) for entry in matrix if entry != 0]
    common = {}
    for base, first in powers[0].items() if len(powers) > 1 else ():
        exponents = [entry.get(base, sp.S.Zero) for entry in powers]
        if all((exponent * first).is_positive for exponent in exponents):
            common[base] = min(exponents, key=abs)
    numbers = [entry.as_coeff_Mul(rational=True)[0] for entry in matrix if entry != 0]
    scale = sp.S.One
    if common:
        denominator = math.lcm(*(number.q for number in numbers))
        sign = -1 if all(number < 0 for number in numbers) else 1
        scale = sp.Rational(sign, denominator if denominator <= _LARGEST_DENOMINATOR else 1)

    def rest(entry: sp.Expr) -> sp.Expr:
        factors = (base ** (power - common.get(base, 0)) for base, power in _powers(entry).items())
        return sp.Mul(entry.as_coeff_Mul(rational=True)[0] / scale, *factors)

    factor = sp.Mul(scale, *(base**power for base, power in common.items()))
    return factor, sp.ImmutableMatrix(matrix.applyfunc(rest) if common else matrix)


def _powers(entry: sp.Expr) -> dict[sp.Expr, sp.Expr]:
    """The factors of a product, apart from its number. Each exponential is a factor of its own."""
    factors = sp.Mul.make_args(entry.as_coeff_Mul(rational=True)[1])
    powers: dict[sp.Expr, sp.Expr] = {}
    for factor in factors:
        base, power = factor.args if factor.is_Pow and factor.exp.is_Rational else (factor, 1)
        powers[base] = powers.get(base, sp.S.Zero) + power
    return {base: power for base, power in powers.items() if base != 1}


def _primitive(expr: sp.Expr) -> sp.Expr:
    """``expr`` with the content of each inner sum outside its brackets, and constants positive."""
    if expr.is_Add:
        return sp.Add(*map(_primitive, expr.args))
    if not expr.is_Mul:
        return expr
    factors = []
    for factor in expr.args:
        if factor.is_Add:
            content, factor = _primitive(factor).primitive()
            if _is_negative(factor):
                content, factor = -content, -factor
            factors.append(content)
        factors.append(factor)
    return sp.Mul(*factors)


def _is_negative(total: sp.Expr) -> bool:
    signs = {term.as_coeff_Mul()[0].is_negative for term in sp.Add.make_args(total)}
    if len(signs) == 1 or total.free_symbols:
        return signs == {True}
    return nearest_double(total).real < 0


def abbreviated(
    matrix: sp.MatrixBase, names: Names | None = None
) -> tuple[sp.Expr, sp.ImmutableMatrix, Definitions]:
    """A factor, a matrix and definitions, which together are ``matrix`` and fit a page.

    A definition may use the names of others, and a sum may still need several lines. A row may
    fit only when it is transposed. The matrices of one document share their ``names``.
    """
    names = names or Names()
    names.reserved |= {_stem(s) for s in matrix.free_symbols if not isinstance(s, Numeral)}
    letter = names.letter("fgvuy", unused=True)
    shared: Definitions = []
    matrix = _with_named_roots(matrix, names, shared)
    factor, body = common_factor(matrix)
    if width(factor) < _SHORTEST_FACTOR and matrix_width(matrix) <= LINE:
        return sp.S.One, sp.ImmutableMatrix(matrix), shared
    shown = body.T if body.rows == 1 else body
    if width(factor) + matrix_width(shown) <= LINE:
        return factor, body, shared

    values = _with_named_numbers([factor, *body], names, shared)
    factor, *entries = _with_named_repeats(values, names, shared)
    own: Definitions = []
    factor = _shortened(factor, LINE / 3, f"{letter}_0", names, own)
    room = max((LINE - width(factor) - 2) / shown.cols - 2, _NAME)
    for index, value in enumerate(entries):
        row, column = divmod(index, body.cols)
        place = f"{index + 1}" if 1 in body.shape else f"{row + 1}_{column + 1}"
        entries[index] = _shortened(value, room, f"{letter}_{place}", names, own)

    definitions: Definitions = []
    for definition in own + shared:
        pending = [definition]
        while pending:
            name, value = pending.pop(0)
            definitions.append((name, _fitted(value, names, pending)))
    return factor, sp.ImmutableMatrix(*body.shape, entries), definitions


def _shortened(value: sp.Expr, room: float, name: str, names: Names, own: Definitions) -> sp.Expr:
    """``value`` within ``room``: with ``name`` for its widest sum, or else for all of it."""
    if width(value) <= room:
        return value
    inner = max((base for base in _powers(value) if base.is_Add), key=width, default=value)
    fits = width(value.xreplace({inner: sp.Symbol(name)})) <= room
    part = inner if fits else value
    return value.xreplace({part: names.define(part, name, own)})


def _with_named_roots(matrix: sp.MatrixBase, names: Names, shared: Definitions) -> sp.MatrixBase:
    """``matrix`` with names for algebraic numbers, and for long square roots that recur."""
    letter = names.letter("qrw")
    roots = sorted(matrix.atoms(sp.CRootOf), key=str)
    matrix = matrix.xreplace({root: names.define(root, letter, shared) for root in roots})
    while True:
        uses = _uses(matrix)
        powers = [e for e in uses if e.is_Pow and e.exp.is_Rational and e.exp.q == 2]
        for base in dict.fromkeys(power.base for power in powers):
            if base.is_Atom and not (base.is_Integer and base >= _LONG_RADICAND):
                continue
            own = [power for power in powers if power.base == base]
            recurs = sum(uses[power] for power in own) > 1 or abs(own[0].exp) > 1
            if recurs or names.knows(sp.sqrt(base)):
                root = names.define(sp.sqrt(base), letter, shared)
                matrix = matrix.xreplace({power: root**power.exp.p for power in own})
                break
        else:
            return matrix


def _with_named_numbers(values: list[sp.Expr], names: Names, shared: Definitions) -> list[sp.Expr]:
    """``values`` with names for the whole numbers that are too long to share a line."""
    letter = names.letter("cab")

    def named(whole: int) -> sp.Expr:
        is_long = whole >= 10**LONGEST_NUMBER
        return names.define(sp.Integer(whole), letter, shared) if is_long else sp.Integer(whole)

    numbers = sorted(sp.Tuple(*values).atoms(sp.Rational))
    short = {number: sp.sign(number) * named(abs(number.p)) / named(number.q) for number in numbers}
    return [value.xreplace({k: v for k, v in short.items() if k != v}) for value in values]


def _uses(values: Iterable[sp.Expr]) -> Counter[sp.Expr]:
    """How often each part is written, if those that recur are written once. Inner ones first."""
    uses: Counter[sp.Expr] = Counter()

    def visit(expr: sp.Expr) -> None:
        if expr not in uses or not expr.is_Add:
            for argument in expr.args:
                visit(argument)
        uses[expr] += 1

    for value in values:
        visit(value)
    return uses


def _with_named_repeats(values: list[sp.Expr], names: Names, shared: Definitions) -> list[sp.Expr]:
    """``values`` with names for the long sums and function values that recur inside them."""
    letter = names.letter("qrw")
    named: dict[sp.Expr, sp.Expr] = {}
    # An entry that recurs as a whole is named as an entry.
    for expr, times in _uses(dict.fromkeys(values)).items():
        if expr.is_Add or expr.is_Function:
            short = expr.xreplace(named)
            pays = width(short) >= _SHORTEST_SHARED and (times - 1) * width(short) >= _LEAST_SAVED
            if pays or short in names.parts:
                named[expr] = names.define(short, letter, shared)
    return [value.xreplace(named) for value in values]


def _fitted(expr: sp.Expr, names: Names, pending: Definitions) -> sp.Expr:
    """``expr`` with names for those inner sums that neither fit a line nor can run over several."""
    terms = []
    for term in sorted(sp.Add.make_args(expr), key=sp.default_sort_key):
        while width(term) > LINE - _MARGIN:
            if parts := broken(term):
                term = sp.Mul(parts[0], _fitted(parts[1], names, pending))
                break
            sums = [base for base in _powers(term) if base.is_Add]
            # One sum may stay in the numerator, and run over several lines.
            stays = max((s for s in sums if _powers(term)[s] == 1), key=width, default=None)
            if not (sums := [inner for inner in sums if inner is not stays] or sums):
                break
            inner = max(sums, key=width)
            term = term.xreplace({inner: names.define(inner, names.letter("psz"), pending)})
        terms.append(term)
    return sp.Add(*terms)
