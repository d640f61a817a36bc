"""Plain text and LaTeX for expressions, in which a parameter's name is only ever text."""

import re

import sympy as sp
from flint import fmpz
from sympy.printing.latex import LatexPrinter, greek_letters_set, tex_greek_dictionary
from sympy.printing.str import StrPrinter

from symtppf.arithmetic.constants import nearest_double
from symtppf.model.symbols import gamma

# A name's letters, its digits and its subscripts, as in "omega1_max".
_PLAIN_NAME = re.compile(r"([A-Za-z]+)(\d*)((?:_[A-Za-z\d]+)*)", re.ASCII)
# More characters than anyone reads in a number.
_LONGEST_SHOWN = 60


class Numeral(sp.Symbol):
    """A rounded positive number, named by its digits, so that no arithmetic can change them."""


def ordered_terms(expr: sp.Expr) -> list[sp.Expr]:
    """The terms of a sum by falling powers of γ, and otherwise in SymPy's order.

    Of the terms with the highest power, one without a minus sign comes first: π − 4, not −4 + π.
    """

    def degree(term: sp.Expr) -> sp.Expr:
        exponent = term.as_powers_dict().get(gamma, sp.S.Zero)
        return exponent if exponent.is_Rational else sp.S.Zero

    terms = sorted(expr.as_ordered_terms(), key=degree, reverse=True)
    highest = (term for term in terms if degree(term) == degree(terms[0]))
    first = next((term for term in highest if not term.as_coeff_Mul()[0].is_negative), terms[0])
    return [first, *(term for term in terms if term is not first)]


def _digits(number: int) -> str:
    """A whole number in decimal. Python's own conversion refuses more than 4,300 digits."""
    return str(fmpz(int(number)))


class _PlainText(StrPrinter):
    def _as_ordered_terms(self, expr: sp.Expr, order: str | None = None) -> list[sp.Expr]:
        return ordered_terms(expr)

    def _print_Integer(self, number: sp.Integer) -> str:
        return _digits(number.p)

    def _print_Rational(self, number: sp.Rational) -> str:
        return f"{_digits(number.p)}/{_digits(number.q)}"

    def _print_Exp1(self, _: sp.Expr) -> str:
        return "exp(1)"

    def _print_ImaginaryUnit(self, _: sp.Expr) -> str:
        return "1j"

    def _print_Relational(self, relation: sp.Basic) -> str:
        return f"{self._print(relation.lhs)} {relation.rel_op} {self._print(relation.rhs)}"


def plain(expr: sp.Basic) -> str:
    """Text that the expression reader reads back.

    >>> plain(sp.E + 2 * sp.I)
    'exp(1) + 2*1j'
    """
    return _PlainText().doprint(expr)


def literal(expr: sp.Expr) -> str:
    """``expr`` as one would type it in Python: a whole number, or a formula in quotes."""
    text = plain(expr)
    return text if expr.is_Integer and len(text) <= _LONGEST_SHOWN else repr(text)


def brief(expr: sp.Expr) -> str:
    """``expr`` for a message, with long numbers rounded.

    >>> brief(sp.Rational(1, 3) + sp.Rational(1, 10**5000))
    '0.333333333333333…'
    """
    long = [number for number in expr.atoms(sp.Rational) if len(plain(number)) > _LONGEST_SHOWN]
    rounded = {number: sp.sign(number) * Numeral(f"{abs(number).n(15)!s}…") for number in long}
    return plain(expr.xreplace(rounded))


class _Latex(LatexPrinter):
    def _as_ordered_terms(self, expr: sp.Expr, order: str | None = None) -> list[sp.Expr]:
        return ordered_terms(expr)

    def _print_Rational(self, number: sp.Rational) -> str:
        if number.q == 1:
            return _digits(number.p)
        sign = "- " if number.p < 0 else ""
        return rf"{sign}\frac{{{_digits(abs(number.p))}}}{{{_digits(number.q)}}}"

    def _print_matrix_contents(self, matrix: sp.MatrixBase) -> str:
        # LaTeX spaces rows for plain text, so that fractions would touch those of the next row.
        text = super()._print_matrix_contents(matrix)
        gap = "[1.5ex]" if r"\frac" in text else ""
        return text.replace("\\\\", f"\\\\{gap}")

    def _print_Numeral(self, number: Numeral) -> str:
        return typeset_decimal(number.name)

    def _print_ComplexRootOf(self, root: sp.CRootOf) -> str:
        value, polynomial = nearest_double(root), self._print(root.poly.as_expr(sp.Symbol("x")))
        near = f"{value.real:.8g}" + (rf"{value.imag:+.8g}\mathrm{{i}}" if value.imag else "")
        near = typeset_decimal(near)
        return rf"\operatorname{{root}}\left({polynomial},\ x \approx {near}\right)"

    def _print_Exp1(self, expr: sp.Expr) -> str:
        return r"\mathrm{e}"

    def _print_ExpBase(self, expr: sp.Expr, exp: str | None = None) -> str:
        return self._do_exponent(rf"\mathrm{{e}}^{{{self._print(expr.args[0])}}}", exp)

    def _print_Symbol(self, expr: sp.Symbol, style: str = "plain") -> str:
        match = _PLAIN_NAME.fullmatch(expr.name)
        if not match:
            return r"\mathit{" + re.sub(r"[^A-Za-z\d]+", r"\\_", expr.name, flags=re.ASCII) + "}"
        indices = [_word(part) for part in (match[2], *match[3].split("_")) if part]
        return _word(match[1]) + (f"_{{{','.join(indices)}}}" if indices else "")


def _word(word: str) -> str:
    if word in greek_letters_set or word in tex_greek_dictionary:
        return tex_greek_dictionary.get(word, f"\\{word}")
    return word if len(word) == 1 or word.isdigit() else rf"\mathit{{{word}}}"


def typeset_decimal(text: str) -> str:
    """Decimal numbers in LaTeX, with an exponent such as e-7 as a power of ten."""
    return re.sub(r"e\+?(-?)0*(\d+)", r" \\cdot 10^{\1\2}", text)


def typeset(expr: sp.Basic | sp.MatrixBase) -> str:
    r"""An expression or a matrix in LaTeX.

    >>> print(typeset(sp.Symbol("omega1") * sp.Symbol("mass")))
    \mathit{mass} \omega_{1}
    """
    return _Latex({"imaginary_unit": "ri"}).doprint(expr)
