"""Long formulas cut into named parts that each fit a printed line."""

import math
import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import count

import sympy as sp

from symtppf.model.typeset import ordered_terms, typeset

LINE = 64
"""About how many symbols fit on a line of a one-column article."""

Definitions = list[tuple[sp.Symbol, sp.Expr]]

# The parts of LaTeX text that take no room on the page.
_INVISIBLE = re.compile(r"\\(?:left|right|mathrm|mathit)|[{}^_ ]")
# A recurring part that is narrower than this is easier to read in place than under a name.
_SHORTEST_SHARED = 12
# Taking a larger denominator out of a matrix would make every entry long.
_LARGEST_DENOMINATOR = 10_000


@lru_cache(maxsize=2**15)
def width(expr: sp.Expr) -> float:
    """An estimate of the printed width of ``expr``, in symbols."""
    if expr.is_Add:
        return sum(width(term) + 2 for term in expr.args) - 2
    if expr.is_Mul or expr.is_Rational or (expr.is_Pow and expr.exp.is_negative):
        parts = sp.fraction(-expr if expr.could_extract_minus_sign() else expr, exact=False)
        if parts[1] != 1 and not expr.has(sp.exp):
            return max(map(width, parts)) + 1
    if expr.is_Mul:
        return sum(width(factor) + 2 * factor.is_Add for factor in expr.args)
    if expr.is_Pow:
        return width(expr.base) + 1 + 2 * expr.base.is_Add
    return len(re.sub(r"\\[A-Za-z]+", lambda m: m[0][:3], _INVISIBLE.sub("", typeset(expr))))


def matrix_width(matrix: sp.MatrixBase) -> float:
    """An estimate of the printed width of ``matrix``, in symbols."""
    return sum(max(map(width, matrix.col(k))) + 2 for k in range(matrix.cols))


def common_factor(matrix: sp.MatrixBase) -> tuple[sp.Expr, sp.ImmutableMatrix]:
    """The factor that all non-zero entries show, and the matrix without it."""
    powers = [entry.as_coeff_Mul()[1].as_powers_dict() for entry in matrix if entry != 0]
    factor = sp.S.One
    for base, first in powers[0].items() if len(powers) > 1 else ():
        exponents = [entry.get(base, sp.S.Zero) for entry in powers]
        if all(e.is_Rational and (e * first).is_positive for e in exponents):
            factor *= base ** min(exponents, key=abs)
        elif all(e == first for e in exponents):
            factor *= base**first
    denominator = math.lcm(*(entry.as_coeff_Mul(rational=True)[0].q for entry in matrix))
    if factor != 1 and denominator <= _LARGEST_DENOMINATOR:
        factor /= denominator
    return factor, sp.ImmutableMatrix(matrix.applyfunc(lambda entry: _primitive(entry / factor)))


def _primitive(expr: sp.Expr) -> sp.Expr:
    """``expr`` with the numerical content of each inner sum outside its brackets."""
    if expr.is_Add:
        return sp.Add(*map(_primitive, expr.args))
    if not expr.is_Mul:
        return expr
    factors = []
    for factor in expr.args:
        if factor.is_Add:
            content, factor = _primitive(factor).primitive()
            if all(term.could_extract_minus_sign() for term in sp.Add.make_args(factor)):
                content, factor = -content, -factor
            factors.append(content)
        factors.append(factor)
    return sp.Mul(*factors)


def abbreviated(
    matrix: sp.MatrixBase, used: set[sp.Symbol] | None = None
) -> tuple[sp.Expr, sp.ImmutableMatrix, Definitions]:
    """A factor, a matrix and definitions, which together are ``matrix`` and fit a page.

    A definition may use the names of others, and a sum may still need several lines.
    The matrices of one document share ``used``: its names are avoided, and the new ones added.
    """
    factor, body = common_factor(matrix)
    shown = body.T if body.rows == 1 else body
    if width(factor) + matrix_width(shown) <= LINE:
        return factor, body, []
    used = set() if used is None else used
    taken = _stems(matrix.free_symbols)
    entry = _free_letter("fgvuy", taken | _stems(used))
    shared, part = (_free_letter(letters, taken) for letters in ("qrw", "psz"))

    shared_parts, (factor, *entries) = _shared([factor, *body], _numbered(shared, used))
    definitions: Definitions = []
    if width(factor) > LINE / 3:
        definitions.append((sp.Symbol(f"{entry}_0"), factor))
        factor = definitions[0][0]
    room = (LINE - width(factor)) / shown.cols - 2
    for index, value in enumerate(entries):
        if width(value) > max(room, 4):
            row, column = divmod(index, body.cols)
            place = f"{index + 1}" if 1 in body.shape else f"{row + 1}_{column + 1}"
            entries[index] = sp.Symbol(f"{entry}_{place}")
            definitions.append((entries[index], value))

    names, result = _numbered(part, used), []
    for name, value in definitions + shared_parts:
        pending = [(name, value)]
        while pending:
            name, value = pending.pop(0)
            result.append((name, _fitted(value, names, pending)))
    used.update(name for name, _ in result)
    return factor, sp.ImmutableMatrix(*body.shape, entries), result


def lines_of(expr: sp.Expr) -> list[list[sp.Expr]]:
    """The terms of ``expr``, grouped into lines."""
    lines: list[list[sp.Expr]] = [[]]
    used = 0.0
    for term in ordered_terms(expr):
        if lines[-1] and used + width(term) > LINE:
            lines.append([])
            used = 0
        lines[-1].append(term)
        used += width(term) + 2
    return lines


def _free_letter(letters: str, taken: set[str]) -> str:
    """The first of ``letters`` that is not taken; if all are, they are doubled, and so on."""
    candidates = (letter * repeat for repeat in count(1) for letter in letters)
    return next(name for name in candidates if name not in taken)


def _stems(symbols: set[sp.Symbol]) -> set[str]:
    return {s.name.partition("_")[0].rstrip("0123456789") for s in symbols}


def _numbered(letter: str, used: set[sp.Symbol]) -> Iterator[sp.Symbol]:
    taken = {s.name.replace("_", "") for s in used}
    return (sp.Symbol(f"{letter}_{k}") for k in count(1) if f"{letter}{k}" not in taken)


def _shared(values: list[sp.Expr], names: Iterator[sp.Symbol]) -> tuple[Definitions, list[sp.Expr]]:
    """Names for the long sums, roots and function values that recur, inner ones first."""
    uses: dict[sp.Expr, int] = {}

    def visit(expr: sp.Expr) -> None:
        if (expr not in uses or expr.is_Pow) and not isinstance(expr, sp.CRootOf):
            for argument in expr.args:
                visit(argument)
        uses[expr] = uses.get(expr, 0) + 1

    for value in values:
        visit(value)
    named: dict[sp.Expr, sp.Symbol] = {}
    definitions = []
    radicals: dict[sp.Expr, list[sp.Expr]] = {}
    for expr in uses:
        if expr.is_Pow and expr.exp.is_Rational and expr.exp.q == 2:
            radicals.setdefault(expr.base, []).append(expr)
    for expr, times in uses.items():
        if isinstance(expr, sp.CRootOf):
            named[expr] = next(names)
            definitions.append((named[expr], expr))
        elif expr in radicals and sum(uses[power] for power in radicals[expr]) > 1:
            short = sp.sqrt(expr.xreplace(named))
            if width(short) >= _SHORTEST_SHARED / 2:
                root = next(names)
                named.update({power: root**power.exp.p for power in radicals[expr]})
                definitions.append((root, short))
        elif times > 1 and (expr.is_Add or expr.is_Function):
            short = expr.xreplace(named)
            if width(short) >= _SHORTEST_SHARED:
                named[expr] = next(names)
                definitions.append((named[expr], short))
    return definitions, [value.xreplace(named) for value in values]


def _fitted(expr: sp.Expr, names: Iterator[sp.Symbol], pending: Definitions) -> sp.Expr:
    """``expr`` with inner sums named, widest first, until each of its terms fits a line."""
    terms = []
    for term in ordered_terms(expr):
        bases = (factor.as_base_exp()[0] for factor in sp.Mul.make_args(term))
        for inner in sorted((base for base in bases if base.is_Add), key=width, reverse=True):
            if width(term) > LINE:
                pending.append((next(names), inner))
                term = term.xreplace({inner: pending[-1][0]})
        terms.append(term)
    return sp.Add(*terms)
