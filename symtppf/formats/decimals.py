"""Formulas with decimal coefficients.

All constants of a term are first gathered, exactly, into one coefficient. That is enclosed in a
ball and rounded once, so each digit shown is right even where the exact constant nearly cancels.
"""

import sympy as sp
from flint import acb, arb
from mpmath import libmp

from symtppf.arithmetic.ball_tools import to_accuracy
from symtppf.arithmetic.balls import to_ball
from symtppf.arithmetic.numbers import raw
from symtppf.arithmetic.precision import bits_for, check_digits
from symtppf.model.reader import exact
from symtppf.model.typeset import Numeral, ordered_terms

# With these, only a value within 1e-20 of a unit from a tie can be rounded the other way.
_GUARD_DIGITS = 16


def with_decimals(matrix: sp.MatrixBase, digits: int) -> sp.ImmutableMatrix:
    """``matrix`` with each coefficient rounded to ``digits`` significant digits, for printing.

    Exponents of powers, and whole numbers that fit in ``digits``, stay as they are.

    >>> x = sp.Symbol("x")
    >>> with_decimals(sp.Matrix([sp.pi * x**2 - 4 * x**2 + 2 * sp.exp(x / 3)]), 4)[0]
    -0.8584*x**2 + 2*exp(0.3333*x)
    """
    rounding = _Rounding(check_digits(digits))
    return sp.ImmutableMatrix(matrix.applyfunc(rounding.formula))


class _Rounding:
    def __init__(self, digits: int) -> None:
        self.digits = digits

    def formula(self, expr: sp.Expr, scale: sp.Expr = sp.S.One) -> sp.Expr:
        """``scale * expr`` in decimals, for an exact constant ``scale``."""
        terms = self.terms(expr, scale)
        return sp.Add(*(self.number(constant) * rest for rest, constant in terms.items()))

    def terms(self, expr: sp.Expr, scale: sp.Expr) -> dict[sp.Expr, sp.Expr]:
        """The terms of ``scale * expr``: each varying part, rounded, with its exact coefficient."""
        terms: dict[sp.Expr, sp.Expr] = {}
        for term in sp.Add.make_args(expr):
            factors = sp.Mul.make_args(term)
            constant = sp.Mul(scale, *(factor for factor in factors if not factor.free_symbols))
            varying = [factor for factor in factors if factor.free_symbols]
            if len(varying) == 1 and varying[0].is_Add:
                parts = self.terms(varying[0], constant)
            else:
                parts = dict([self.product(varying, constant)])
            for rest, coefficient in parts.items():
                terms[rest] = terms.get(rest, sp.S.Zero) + coefficient
        return terms

    def product(self, factors: list[sp.Expr], constant: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
        """The rounded product of ``factors``, and what is left of ``constant``.

        Exact formulas clear their denominators, which would show as 1e-27 times a sum of terms
        near 1e27. So the longest sum takes in the constant, and the other sums start with 1.
        """
        sums = [factor for factor in factors if factor.is_Add]
        longest = max(sums, key=lambda part: len(part.args), default=None)
        rounded = []
        for factor in (factor for factor in factors if factor is not longest):
            base, exponent = factor.args if factor.is_Pow else (factor, sp.S.One)
            if base.is_Add and exponent.is_Integer:
                leading = self.leading_coefficient(base)
                constant *= leading**exponent
                rounded.append(self.formula(base, 1 / leading) ** exponent)
            elif exponent.is_Rational and factor.is_Pow:
                rounded.append(self.formula(base) ** exponent)
            else:
                arguments = [self.formula(argument) for argument in factor.args]
                rounded.append(factor.func(*arguments) if arguments else factor)
        if longest is not None:
            sign = -1 if self.ball(constant * self.leading_coefficient(longest)).real < 0 else 1
            rounded.append(self.formula(longest, sign * constant))
            constant = sp.Integer(sign)
        return sp.Mul(*rounded), constant

    def leading_coefficient(self, expr: sp.Expr) -> sp.Expr:
        """The constant factor of the first term of a sum that is not zero."""
        for term in ordered_terms(expr):
            constant = sp.Mul(*(part for part in sp.Mul.make_args(term) if not part.free_symbols))
            if not self.ball(constant).contains(0):
                return constant
        return sp.S.One

    def ball(self, constant: sp.Expr) -> acb:
        return to_accuracy(lambda: [to_ball(constant)], bits_for(self.digits + _GUARD_DIGITS))[0]

    def number(self, constant: sp.Expr) -> sp.Expr:
        if constant.is_Integer and abs(constant) < 10**self.digits:
            return constant
        ball = self.ball(constant)
        return numeral(ball.real, self.digits) + sp.I * numeral(ball.imag, self.digits)


def numeral(ball: arb, digits: int) -> sp.Expr:
    """A ball, with more than ``digits`` digits, as a decimal; or as a whole number if it is one."""
    if ball.contains(0):
        return sp.S.Zero
    text = libmp.to_str(raw(ball), digits).replace(".e", "e")
    # A factor that rounds to 1 is not written either.
    if text.endswith(".0") and (text.lstrip("-") == "1.0" or ball.contains(int(text[:-2]))):
        return sp.Integer(text[:-2])
    if text.endswith(".0") and len(text.lstrip("-")) - 2 >= digits:
        text = text[:-2]  # This zero would be one digit too many.
    return -Numeral(text[1:]) if text.startswith("-") else Numeral(text)


def rounded_constant(constant: sp.Expr, digits: int) -> sp.Expr:
    """An exact number as a decimal."""
    return _Rounding(digits).number(constant)


def value_of(expr: sp.Expr) -> sp.Expr:
    """``expr`` with each decimal as the exact fraction that it shows."""
    return expr.xreplace({decimal: exact(decimal.name) for decimal in expr.atoms(Numeral)})
