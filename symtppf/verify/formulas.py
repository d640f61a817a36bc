"""Reads formulas by recursive descent, and encloses their values. No text is run as code."""

import re
from collections.abc import Callable, Sequence
from functools import reduce
from operator import add, mul
from typing import NamedTuple

from flint import acb, fmpq

from .models import Model, constant, exp, log, matrix, quotient, sin
from .reading import MAX_LENGTH, MAX_NESTING, Field, afford, rational, require

NAME = r"[A-Za-z][A-Za-z0-9_]*"
_TOKEN = re.compile(rf"[0-9]+(?:\.[0-9]+)?(?:e[-+]?[0-9]+)?j?|{NAME}|[^ ]")


class Formula(NamedTuple):
    """An operation with its operands, or a "number" with its ``value``."""

    operation: str
    operands: tuple["Formula", ...] = ()
    value: fmpq = fmpq(0)


Matrix = tuple[tuple[Formula, ...], ...]
ZERO, MINUS, PARAMETER = Formula("number"), Formula("number", (), fmpq(-1)), Formula("parameter")
NO_VALUE = constant(acb("nan"))  # With this for the parameter, only constants can be evaluated.


def varies(formulas: Sequence[Formula]) -> bool:
    return any(formula == PARAMETER or varies(formula.operands) for formula in formulas)


def negative(x: Formula) -> Formula:
    return x._replace(value=-x.value) if x.operation == "number" else Formula("*", (x, MINUS))


def total(parts: Sequence[Formula]) -> Formula:
    if all(part.operation == "number" for part in parts):
        return Formula("number", value=sum(part.value for part in parts))
    return Formula("+", tuple(parts)) if parts[1:] else parts[0]


def _power(base: Model, exponent: Model) -> Model:
    """The principal value. A whole exponent allows any base, and keeps a real one real."""
    if len(exponent.terms) == 1 and exponent.is_real() and exponent.hull().real.is_integer():
        require(exponent.size() < 2**64, "an exponent is too large")
        whole, result = int(exponent.hull().unique_fmpz()), constant(1)
        for bit in f"{abs(whole):b}":
            result = result * result * base if bit == "1" else result * result
        return quotient(constant(1), result) if whole < 0 else result
    if base.hull().contains(0):
        return constant(base.hull() ** exponent.hull())
    return exp(exponent * log(base))


_OTHERS = "cot", "sec", "csc", "coth", "asin", "acos", "atan", "asinh", "acosh", "atanh"
FUNCTIONS: dict[str, Callable[[Model], Model]] = {
    **{"exp": exp, "log": log, "sin": sin, "cos": lambda x: sin(x, 1)},
    "sqrt": lambda x: _power(x, constant(fmpq(1, 2))),
    "tan": lambda x: quotient(sin(x), sin(x, 1)),
    "sinh": lambda x: (exp(x) - exp(-x)) * fmpq(1, 2),
    "cosh": lambda x: (exp(x) + exp(-x)) * fmpq(1, 2),
    "tanh": lambda x: quotient(exp(x) - exp(-x), exp(x) + exp(-x)),
    # Lemma 1(e): one ball for the whole cell is a model too, whatever the function.
    "abs": lambda x: constant(abs(x.hull())),
    **{name: lambda x, name=name: constant(getattr(x.hull(), name)()) for name in _OTHERS},
}
_OPERATIONS: dict[str, Callable[..., Model]] = {
    **FUNCTIONS,
    "pi": lambda: constant(acb.pi()),
    "j": lambda x: x * acb(0, 1),
    "+": lambda *parts: reduce(add, parts),
    "*": lambda *parts: reduce(mul, parts),
    "^": _power,
}


def evaluate(formula: Formula, parameter: Model = NO_VALUE) -> Model:
    """A model of the formula, given one of the parameter."""
    afford()
    if formula.operation == "number":
        return constant(formula.value)
    operands = [evaluate(operand, parameter) for operand in formula.operands]
    value = parameter if formula == PARAMETER else _OPERATIONS[formula.operation](*operands)
    require(value.hull().is_finite(), "a formula may be undefined")
    return value


def enclose(rows: Matrix, parameter: Model = NO_VALUE) -> Model:
    return matrix(len(rows), [evaluate(entry, parameter) for row in rows for entry in row])


def read_matrix(field: Field, rows: int, columns: int, parameter: str | None) -> Matrix:
    return tuple(tuple(read(x, parameter) for x in r.items(columns)) for r in field.items(rows))


def read(field: Field, parameter: str | None) -> Formula:
    """The formula in a string, in which ``parameter`` is the only name besides pi."""
    if (value := rational(field.text())) is not None:
        return Formula("number", value=value)
    if len(field.text()) > MAX_LENGTH:
        raise field.error(f"at most {MAX_LENGTH} characters long")
    tokens = ["", *reversed(_TOKEN.findall(field.text()))]

    def take(*signs: str) -> str:
        return tokens.pop() if tokens[-1] in signs else ""

    def terms(depth: int) -> Formula:
        parts = [product(depth)]
        while tokens[-1] in ("+", "-"):
            parts.append(product(depth))
        return total(parts)

    def product(depth: int) -> Formula:
        parts = [signed(depth)]
        while sign := take("*", "/"):
            parts.append(Formula("^", (signed(depth), MINUS)) if sign == "/" else signed(depth))
        return Formula("*", tuple(parts)) if parts[1:] else parts[0]

    def signed(depth: int) -> Formula:
        if depth > MAX_NESTING:
            raise field.error(f"nested at most {MAX_NESTING} levels deep")
        if sign := take("+", "-"):
            return negative(signed(depth + 1)) if sign == "-" else signed(depth + 1)
        base = atom(depth + 2)
        return Formula("^", (base, signed(depth + 1))) if take("^") else base

    def atom(depth: int) -> Formula:
        token = tokens.pop()
        if token == "(" or (token in FUNCTIONS and take("(")):
            inner = terms(depth)
            if take(")"):
                return inner if token == "(" else Formula(token, (inner,))
        elif token in ("pi", parameter):
            return Formula("pi") if token == "pi" else PARAMETER
        elif (value := rational(token.removesuffix("j"))) is not None:
            number = Formula("number", value=value)
            return Formula("j", (number,)) if token.endswith("j") else number
        raise field.error(f"a formula, and cannot be read at {token[:20]!a}")

    formula = terms(0)
    if tokens != [""]:
        raise field.error(f"a formula, and cannot be read at {tokens[-1][:20]!a}")
    return formula
