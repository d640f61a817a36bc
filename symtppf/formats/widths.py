"""How wide a formula is in print, and its LaTeX cut into lines of that width.

Widths are in digits, of which one is 5 pt in a 10 pt article. They are estimated from the formula's
tree with the metrics of Computer Modern, and rather too large than too small.
"""

import re
from collections.abc import Iterable
from functools import lru_cache

import sympy as sp

from symtppf.model.typeset import Numeral, ordered_terms, typeset

#: What is left of the 345 pt of LaTeX's ``article`` beside a name and its equals sign.
LINE = 59

#: The digits of the longest whole number that leaves room for anything else on a line.
LONGEST_NUMBER = 45

#: A piece of LaTeX that stays on one line, and its width.
Piece = tuple[str, float]

_OPERATOR, _MINUS, _BRACKETS, _FRACTION, _RADICAL, _COLUMN, _QUAD = 2.5, 1.6, 2.6, 0.6, 2.1, 2, 2
# Exponents and subscripts are set this much smaller.
_SCRIPT = 0.85
_LETTER, _WIDE_LETTER = 1.25, 1.8
_COMMAND = re.compile(r"\\(?:left|right|mathrm|mathit|operatorname)|[{}^_ ]")


@lru_cache(maxsize=2**15)
def width(expr: sp.Expr) -> float:
    """An estimate of the printed width of ``expr``, with its sign."""
    if expr.is_Add:
        terms = [_unsigned(term) for term in expr.args]
        lead = _MINUS * any(negative for negative, _ in terms)
        return lead + sum(width(term) + _OPERATOR for _, term in terms) - _OPERATOR
    if (negative := _unsigned(expr))[0]:
        return _MINUS + width(negative[1])
    if expr.is_Rational and expr.q > 1:
        return max(width(sp.Integer(expr.p)), width(sp.Integer(expr.q))) + _FRACTION
    if expr.is_Mul or expr.is_Pow:
        return _product_width(expr)
    if isinstance(expr, sp.exp):
        return 1 + _SCRIPT * width(expr.args[0])
    if expr.is_Function:
        return len(type(expr).__name__) + _BRACKETS + sum(map(width, expr.args))
    return text_width(typeset(expr))


def _unsigned(term: sp.Expr) -> tuple[bool, sp.Expr]:
    number, rest = term.as_coeff_Mul()
    if not number.is_negative:
        return False, term
    return True, rest if number == -1 else sp.Mul(-number, rest, evaluate=rest == 1 or None)


def _product_width(expr: sp.Expr) -> float:
    above, below = [], []
    for factor in sp.Mul.make_args(expr):
        if factor.is_Rational:
            above += [sp.Integer(factor.p)] * (factor.p != 1)
            below += [sp.Integer(factor.q)] * (factor.q != 1)
        elif factor.is_Pow and factor.exp.is_negative:
            below.append(1 / factor)
        else:
            above.append(factor)
    if below:
        return max(_side_by_side(above), _side_by_side(below), 1) + _FRACTION
    return _side_by_side(above)


def _side_by_side(factors: list[sp.Expr]) -> float:
    total = 0.0
    for factor in factors:
        if not factor.is_Pow:
            total += width(factor) + _BRACKETS * (factor.is_Add and len(factors) > 1)
        elif factor.exp is sp.S.Half:
            total += width(factor.base) + _RADICAL
        else:
            brackets = _BRACKETS * bool(factor.base.is_Add or factor.base.is_Mul)
            total += width(factor.base) + brackets + _SCRIPT * width(factor.exp) + 0.1
    # A dot is set between two numbers.
    numbers = sum(factor.is_Number or isinstance(factor, Numeral) for factor in factors)
    return total + 1.5 * max(numbers - 1, 0)


def text_width(latex: str) -> float:
    """The width of LaTeX that holds no fraction, with every script at its full size."""
    total = 0.0
    for token in re.findall(r"\\[A-Za-z]+|.", _COMMAND.sub("|", latex).replace("\\|", "|")):
        if token in ("+", "=", r"\approx"):
            total += _OPERATOR + 0.2
        elif token in ("-", r"\cdot", "m", "w") or token.isupper():
            total += _WIDE_LETTER
        elif token in ".,":
            total += 0.6
        elif token != "|":
            total += 1 if token.isdigit() else _LETTER
    return total


def matrix_width(matrix: sp.MatrixBase) -> float:
    """An estimate of the printed width of ``matrix``, with its brackets and a transpose sign."""
    return sum(max(map(width, matrix.col(k))) + _COLUMN for k in range(matrix.cols)) + _COLUMN


def broken(term: sp.Expr) -> tuple[sp.Expr, sp.Expr] | None:
    """A product as a short factor and a sum that may run over lines; None if it is not one."""
    factors = sp.Mul.make_args(term)
    if (inner := max((f for f in factors if f.is_Add), key=width, default=None)) is None:
        return None
    outer = sp.Mul(*(factor for factor in factors if factor is not inner))
    return (outer, inner) if width(outer) <= LINE * 0.75 else None


def pieces_of(expr: sp.Expr) -> list[Piece]:
    """The LaTeX of ``expr``, cut before each term. A term that is too wide is cut inside too."""
    if expr.is_Integer and expr >= 10**LONGEST_NUMBER:
        return _in_groups(int(expr))
    pieces: list[Piece] = []
    for term in ordered_terms(expr):
        negative, size = _unsigned(term)
        sign = (" - " if pieces else "- ") if negative else " + " * bool(pieces)
        room = _OPERATOR * bool(sign)
        if width(size) > LINE - _QUAD - 2 * _OPERATOR and (parts := broken(size)):
            outer, inner = parts
            front = "" if outer == 1 else typeset(outer)
            front = rf"\left({front}\right)" if outer.is_Add else front
            inside = pieces_of(inner)
            big = bracket_size(inside)
            opening = rf"{sign}{front} {big}l(", room + width(outer) + _BRACKETS
            pieces += wrapped(opening, inside, (f"{big}r)", _BRACKETS / 2))
        else:
            text = typeset(term).removeprefix("-").strip() if negative else typeset(term)
            pieces.append((sign + text, room + width(size)))
    return pieces


def _in_groups(number: int) -> list[Piece]:
    """A long whole number as a sum, with one line of its digits in each term."""
    terms, power = [], 0
    while number:
        number, group = divmod(number, 10**LONGEST_NUMBER)
        terms += [f"{group}" + rf" \cdot 10^{{{power}}}" * bool(power)] * bool(group)
        power += LONGEST_NUMBER
    texts = [terms[-1], *(f" + {term}" for term in terms[-2::-1])]
    return [(text, text_width(text)) for text in texts]


def bracket_size(pieces: list[Piece]) -> str:
    """The command for brackets around several lines, which LaTeX cannot size by itself."""
    outside_scripts = (re.sub(r"\^\{[^}]*", "", text) for text, _ in pieces)
    return r"\bigg" if any(r"\frac" in text for text in outside_scripts) else r"\big"


def wrapped(opening: Piece, pieces: list[Piece], closing: Piece) -> list[Piece]:
    """``pieces`` between two marks, which stay on the lines of their neighbours if they can."""

    def joined(left: Piece, right: Piece) -> Piece:
        return left[0] + right[0], left[1] + right[1]

    pieces = [*pieces[:-1], joined(pieces[-1], closing)]
    if opening[1] + pieces[0][1] > LINE - _QUAD:
        return [opening, *pieces]
    return [joined(opening, pieces[0]), *pieces[1:]]


def equation_rows(left: str, pieces: Iterable[Piece]) -> list[str]:
    """The rows of an ``aligned`` block for ``left = pieces``."""
    lines: list[str] = []
    used = 0.0
    for text, size in pieces:
        if not lines or used + size > LINE:
            used = _QUAD * bool(lines)
            lines.append("")
        lines[-1] += text
        used += size
    first, *others = (line.strip() for line in lines)
    return [f"{left} &= {first}", *(rf"&\quad {line}" for line in others)]


def aligned(rows: list[str]) -> str:
    """An ``aligned`` block of these rows."""
    return "\\begin{aligned}\n" + " \\\\\n".join(rows) + "\n\\end{aligned}"
