"""A user's formula in s as a tree of sums, products and whole powers of s and of `Lag`s.

SymPy would turn exp(−s)² into exp(−2s) and cancel (s − 1)/(s − 1). The first changes the strong
abscissa, and the second hides a mode of a loop. So no part that holds s is ever evaluated.
"""

import re
from collections.abc import Callable, Iterable

import sympy as sp

from symtppf.arithmetic.constants import is_real, sign
from symtppf.arithmetic.precision import current_bits, precision
from symtppf.errors import InputError, InputTypeError
from symtppf.model.description import WrittenDelay
from symtppf.model.expressions import call, combine, power
from symtppf.model.notation import sides
from symtppf.model.parser import Parser, parse, spelled
from symtppf.model.reader import exact
from symtppf.model.typeset import brief

#: The variable of every tree. It is complex, so no parameter is equal to it.
S = sp.Symbol("s")

# A name such as k, Kp or T_1 is a factor before a parenthesis; a longer one is a mistyped function.
_SHORT_NAME = re.compile(r"[A-Za-z]{1,2}\d*(?:_\w+)?")
# What may be a delay if it is run together with the variable, as in exp(-Ls) or exp(-sT1).
_DELAY_NAME = r"(?:[A-Za-z]|tau|theta)\d*"
# Multiplying out a delay with more operations than this could take long.
_MAX_OPERATIONS_TO_EXPAND = 24
# More characters of a formula than help in a message.
_LONGEST_QUOTED = 80
_HYPERBOLIC = (sp.sinh, sp.cosh, sp.tanh, sp.coth)


class Lag(sp.Function):
    """e^(−s·length), for the arguments length and copy.

    Copies count from 0, and keep apart delays that are equal but were written as different ones.
    """

    @property
    def length(self) -> sp.Expr:
        """The delay."""
        return self.args[0]

    @property
    def written(self) -> WrittenDelay:
        """The same with a prime for each earlier copy."""
        return WrittenDelay(self.length, "'" * int(self.args[1]))


def read_variable(variable: object) -> str:
    """The name of the user's variable, with Greek letters written out."""
    if isinstance(variable, sp.Symbol):
        return spelled(variable.name)
    if not isinstance(variable, str):
        raise InputTypeError(f'variable must be a name such as "s", not {variable!r:.40}')
    try:
        found = parse(variable, {"e": sp.E})
    except InputError:
        found = sp.S.Zero
    if not found.is_Symbol:
        raise InputError(f'variable must be a name such as "s" or "λ", not {variable!r:.40}')
    return found.name


def read_formula(value: object, variable: str = "s") -> sp.Expr:
    """The tree of a text, a SymPy expression or a number. An equation gives left minus right."""
    with precision(current_bits()):
        if isinstance(value, str):
            written = _from_text(value, variable)
        elif isinstance(value, sp.Equality):
            written = held_sum(value.lhs, -value.rhs)
        elif isinstance(value, sp.Poly):
            written = value.as_expr()
        elif isinstance(value, sp.Expr) and not value.is_Matrix:
            written = value
        else:
            return exact(value)
        return _Reader(variable).tree(written)


def varies(tree: sp.Expr) -> bool:
    """Whether a tree depends on s."""
    return tree.has(S, Lag)


def held_sum(*terms: sp.Expr) -> sp.Expr:
    """The sum, not evaluated."""
    return sp.Add(*terms, evaluate=False)


def held_product(*factors: sp.Expr) -> sp.Expr:
    """The product, not evaluated."""
    return sp.Mul(*factors, evaluate=False)


def held_power(base: sp.Expr, exponent: sp.Expr | int) -> sp.Expr:
    """The power, not evaluated."""
    return sp.Pow(base, exponent, evaluate=False)


def expanded(length: sp.Expr) -> sp.Expr:
    """A delay in the form by which equal ones are recognised."""
    return sp.expand_mul(length) if sp.count_ops(length) <= _MAX_OPERATIONS_TO_EXPAND else length


def is_advance(length: sp.Expr) -> bool:
    """Whether a real delay is negative, or is so for all positive values of its parameters."""
    if not length.free_symbols:
        return sign(length) < 0
    return all(term.as_coeff_Mul()[0] < 0 for term in sp.Add.make_args(length))


def lag(length: sp.Expr) -> sp.Expr:
    """The tree of e^(−s·length), for a real length of either sign."""
    length = expanded(length)
    if length == 0:
        return sp.S.One
    return held_power(Lag(-length, 0), -1) if is_advance(length) else Lag(length, 0)


def distinct_lags(lengths: Iterable[sp.Expr]) -> list[Lag]:
    """A `Lag` for each length, no two of them alike."""
    given = [expanded(length) for length in lengths]
    return [Lag(length, given[:index].count(length)) for index, length in enumerate(given)]


def polynomial(ascending: Iterable[sp.Expr]) -> sp.Expr:
    """The tree of the polynomial with these coefficients."""
    terms = [
        held_product(coefficient, S**order) if order else coefficient
        for order, coefficient in enumerate(ascending)
        if coefficient != 0
    ]
    return held_sum(*reversed(terms))


def _scaled_lag(factor: sp.Expr, length: sp.Expr) -> sp.Expr:
    return held_product(*(part for part in (factor, lag(length)) if part != 1))


def _difference(left: sp.Expr, right: sp.Expr) -> sp.Expr:
    return held_sum(left, held_product(sp.S.NegativeOne, right))


def _from_text(text: str, variable: str) -> sp.Expr:
    parsers = [_HoldingParser(side, variable) for side in sides(text, variable)]
    if len(parsers) == 1:
        return parsers[0].whole()
    left, right = parsers
    return left.combine(sp.Add, [left.whole(), right.negative(right.whole())])


class _HoldingParser(Parser):
    """Evaluates only the parts without the variable. Here e is Euler's number."""

    def __init__(self, text: str, variable: str) -> None:
        self.variable = sp.Symbol(variable)
        super().__init__(text, {"e": sp.E, variable: self.variable})

    def combine(self, operation: Callable[..., sp.Expr], operands: list[sp.Expr]) -> sp.Expr:
        if len(operands) > 1 and any(part.has(self.variable) for part in operands):
            return operation(*operands, evaluate=False)
        return combine(operation, operands)

    def power(self, base: sp.Expr, exponent: sp.Expr) -> sp.Expr:
        if base.has(self.variable) or exponent.has(self.variable):
            return held_power(base, exponent)
        if base is sp.E:
            self.refuse_joined_delay(exponent)
        return power(base, exponent)

    def call(self, function: Callable[..., sp.Expr], argument: sp.Expr) -> sp.Expr:
        if argument.has(self.variable):
            return function(argument, evaluate=False)
        if function is sp.exp:
            self.refuse_joined_delay(argument)
        return call(function, argument)

    def refuse_joined_delay(self, exponent: sp.Expr) -> None:
        """exp(-Ls) would be a constant, where a dead time is meant."""
        name, s = str(exponent.as_coeff_Mul()[1]), self.variable.name
        if found := re.fullmatch(rf"({_DELAY_NAME}){s}|{s}({_DELAY_NAME})", name):
            raise InputError(
                f"{name} is read as one name; write {found[1] or found[2]}*{s}, and part {s} "
                "from other names in the rest of the formula too"
            )

    def negative(self, value: sp.Expr) -> sp.Expr:
        return held_product(sp.S.NegativeOne, value) if value.has(self.variable) else -value

    def exponent(self, base: sp.Expr) -> sp.Expr:
        value = self.signed()
        is_open = self.last.text != ")" and self.next.text not in ("", "+", "-", ")", "*", "/")
        if base is sp.E and is_open:
            raise InputError("e^a b may mean e^(a*b) or (e^a)*b; add parentheses")
        return value

    def is_factor(self, name: str) -> bool:
        is_call = [token.text for token in self.tokens[-3:]] == [")", self.variable.name, "("]
        return bool(_SHORT_NAME.fullmatch(name)) and not is_call


class _Reader:
    """Turns what was written into a tree, or says which part is of another kind."""

    def __init__(self, variable: str) -> None:
        self.name = variable

    def holds_variable(self, expr: sp.Expr) -> bool:
        return any(spelled(str(found)) == self.name for found in expr.free_symbols)

    def tree(self, expr: sp.Expr) -> sp.Expr:
        if not self.holds_variable(expr):
            return exact(expr)
        if expr.is_Symbol:
            return S
        if expr.is_Add or expr.is_Mul:
            parts = [self.tree(part) for part in expr.args if part != expr.func.identity]
            return expr.func(*parts, evaluate=not any(map(varies, parts)))
        if isinstance(expr, sp.exp):
            return self.exponential(*self.line(expr.exp, expr))
        if isinstance(expr, _HYPERBOLIC):
            return self.hyperbolic(expr)
        if expr.is_Pow:
            return self.power(expr)
        if isinstance(expr, sp.Integral | sp.Piecewise):
            raise InputError(
                "write an integral by its value, as (1 - exp(-h*s))/s for that of exp(-s*t) over "
                "[0, h]; SymPy gives it with integrate(..., conds='none')"
            )
        raise self.other_kind(expr)

    def power(self, expr: sp.Expr) -> sp.Expr:
        base, exponent = expr.args
        if not self.holds_variable(exponent):
            if (times := exact(exponent)).is_Integer:
                tree = self.tree(base)
                return held_power(tree, times) if varies(tree) else power(tree, times)
            raise self.other_kind(expr, "its exponent is not a whole number")
        if self.holds_variable(base):
            raise self.other_kind(expr)
        base = exact(base)
        if base.is_Symbol and base.name.endswith("e") and len(base.name) > 1:
            raise InputError(f"{base} is read as one name; write {base.name[:-1]}*e^(...)")
        if str(base) == "E" and base.is_Symbol:
            raise InputError("E is read as a parameter; write e^(...) or exp(...)")
        if base.free_symbols or not is_real(base) or sign(base) <= 0:
            raise self.other_kind(expr, "its base is not a positive number")
        offset, slope = self.line(exponent, expr)
        return _scaled_lag(power(base, offset), -slope * sp.log(base))

    def exponential(self, offset: sp.Expr, slope: sp.Expr) -> sp.Expr:
        return _scaled_lag(call(sp.exp, offset), -slope)

    def hyperbolic(self, expr: sp.Expr) -> sp.Expr:
        offset, slope = self.line(expr.args[0], expr)
        rising, falling = self.exponential(offset, slope), self.exponential(-offset, -slope)
        cosh = held_product(sp.S.Half, held_sum(rising, falling))
        sinh = held_product(sp.S.Half, _difference(rising, falling))
        tanh = held_product(sinh, held_power(cosh, -1))
        forms = {sp.sinh: sinh, sp.cosh: cosh, sp.tanh: tanh, sp.coth: held_power(tanh, -1)}
        return forms[expr.func]

    def line(self, argument: sp.Expr, whole: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
        """(a, b) if the ``argument`` of ``whole`` is a + b s, with b real."""
        offset, slope = self.linear(argument, whole)
        if not is_real(slope):
            raise self.other_kind(whole, "its delay is not real")
        return offset, slope

    def linear(self, expr: sp.Expr, whole: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
        if not self.holds_variable(expr):
            return exact(expr), sp.S.Zero
        if expr.is_Symbol:
            return sp.S.Zero, sp.S.One
        if expr.is_Add:
            offsets, slopes = zip(*(self.linear(term, whole) for term in expr.args), strict=True)
            return combine(sp.Add, list(offsets)), combine(sp.Add, list(slopes))
        varying = [factor for factor in expr.args if self.holds_variable(factor)]
        if not expr.is_Mul or len(varying) > 1:
            raise self.other_kind(whole, f"its argument is not of the form a + b*{self.name}")
        constants = [exact(factor) for factor in expr.args if factor not in varying]
        offset, slope = self.linear(varying[0], whole)
        return combine(sp.Mul, [*constants, offset]), combine(sp.Mul, [*constants, slope])

    def other_kind(self, part: sp.Expr, reason: str = "") -> InputError:
        text = brief(part)
        if len(text) > _LONGEST_QUOTED:
            text = f"{text[:_LONGEST_QUOTED]}…"
        return InputError(
            f"{text} is of another kind than a delay equation has{reason and f' ({reason})'}; a "
            f"formula must be a quasi-polynomial, built from {self.name} and exp(-tau*{self.name}) "
            "by +, -, *, / and whole powers"
        )
