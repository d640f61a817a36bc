"""The value of a MATLAB expression, by recursive descent with MATLAB's precedence."""

import re
from collections.abc import Callable

import sympy as sp

from symtppf.errors import InputError, LimitError
from symtppf.formats.decoding import numeral
from symtppf.formats.matlab.arrays import Calculator, Value, filled, joined
from symtppf.formats.matlab.indexing import Index, last_index, part
from symtppf.formats.matlab.tokens import Token
from symtppf.model.parser import MAX_NESTING
from symtppf.model.reader import exact
from symtppf.model.symbols import symbol

# MATLAB's constants, exactly. Its eps is the spacing of doubles at 1.
_CONSTANTS = {"pi": sp.pi, "i": sp.I, "j": sp.I, "eps": sp.Rational(1, 2**52)}
# Built-in names that have a value without arguments, and so are not parameters.
_NOT_PARAMETERS = {
    *("Inf", "inf", "NaN", "nan", "NA", "true", "false", "end", "ans", "rand", "randn"),
    *("realmax", "realmin", "struct", "zeros", "ones", "eye", "figure", "gca", "gcf", "tic", "toc"),
}
_END = Token("end", "")


class Expression:
    """A reader of ``tokens``. ``look_up`` gives a variable's value, or None if there is none."""

    def __init__(
        self, tokens: list[Token], look_up: Callable[[str], Value | None], calculator: Calculator
    ) -> None:
        self.tokens, self.look_up, self.calculator = [_END, *reversed(tokens)], look_up, calculator
        self.in_list = False
        self.last_index: Callable[[], int] | None = None
        self.depth = 0

    @property
    def next(self) -> Token:
        return self.tokens[-1]

    def take(self, *signs: str) -> str:
        """The next token if it is one of ``signs``, else an empty string."""
        return self.tokens.pop().text if self.next.text in signs else ""

    def expect(self, sign: str) -> None:
        if self.next.text != sign:
            found = repr(self.next.text) if self.next.text else "its end"
            raise InputError(f"{found} was not expected")
        self.tokens.pop()

    def whole(self) -> Value:
        """The value of all the tokens."""
        value = self.range()
        self.expect("")
        return value

    def range(self) -> Value:
        limits = [self.sum()]
        while self.take(":"):
            limits.append(self.sum())
        return self.calculator.stored(self.calculator.steps(*limits)) if limits[1:] else limits[0]

    def sum(self) -> Value:
        value = self.product()
        # In [1 -2] the sign starts an entry, and in [1 - 2] and [1-2] it does not.
        while self.next.text in ("+", "-") and not (
            self.in_list and self.next.spaced and not self.tokens[-2].spaced
        ):
            value = self.calculator.binary(self.take("+", "-"), value, self.product())
        return value

    def product(self) -> Value:
        value = self.signed(self.power)
        while sign := self.take("*", "/", "\\", ".*", "./", ".\\"):
            value = self.calculator.binary(sign, value, self.signed(self.power))
        return value

    def signed(self, operand: Callable[[], Value]) -> Value:
        negative = False
        while sign := self.take("+", "-"):
            negative ^= sign == "-"
        value = operand()
        return self.calculator.entrywise(lambda entry: -entry, value) if negative else value

    def power(self) -> Value:
        """Powers and transposes, which MATLAB takes from left to right: 2^3^2 is 64."""
        value = self.atom()
        while sign := self.take("^", ".^", "'", ".'"):
            if sign.endswith("'"):
                value = self.calculator.transposed(value, conjugate=sign == "'")
                continue
            is_signed = self.next.text in ("+", "-")
            value = self.calculator.binary(sign, value, self.signed(self.atom))
            if is_signed and self.next.text in ("^", ".^"):
                raise InputError("a^-b^c needs parentheses")
        return value

    def atom(self) -> Value:
        token = self.next
        if token.kind == "end" or (token.kind == "sign" and token.text not in "([{"):
            self.expect("(")
        self.tokens.pop()
        if token.kind == "number":
            digits = re.sub("[dD]", "e", token.text.rstrip("ij"))
            return filled(1, 1, exact(numeral(digits)) * (sp.I if token.text[-1] in "ij" else 1))
        if token.kind == "string":
            return token.text[1:-1].replace(token.text[0] * 2, token.text[0])
        outer, self.depth = self.in_list, self.depth + 1
        if self.depth > MAX_NESTING:
            raise LimitError(f"it is nested past the limit of {MAX_NESTING} levels")
        if token.kind == "name":
            value = self.named(token.text)
        elif token.text == "(":
            self.in_list = False
            value = self.range()
            self.expect(")")
        else:
            value = self.listed(token.text)
        self.in_list, self.depth = outer, self.depth - 1
        return self.calculator.stored(value)

    def listed(self, opening: str) -> Value:
        """A matrix in square brackets, or a cell array in braces."""
        self.in_list = True
        rows: list[list[Value]] = [[]]
        while not self.take("]" if opening == "[" else "}"):
            if self.take(";"):
                rows.append([])
                continue
            rows[-1].append(self.range())
            if not (self.take(",") or self.next.spaced or self.next.text in (";", "]", "}")):
                self.expect(",")
        rows = [row for row in rows if row]
        if opening == "[":
            return joined([joined(row, 1) for row in rows], 0)
        if len(rows) > 1 and any(len(row) > 1 for row in rows):
            raise InputError("its cell array is not one row or one column")
        return [item for row in rows for item in row]

    def has_indices(self) -> bool:
        return self.next.text in ("(", "{") and not (self.in_list and self.next.spaced)

    def named(self, name: str) -> Value:
        if name == "end" and self.last_index:
            return filled(1, 1, sp.Integer(self.last_index()))
        value = self.look_up(name)
        if value is None and self.has_indices():
            arguments = self.indices(None)
            if any(argument is None for argument in arguments):
                raise InputError(f"{name} has no value")
            return self.calculator.function(name, [a for a in arguments if a is not None])
        if value is None:
            if name in _NOT_PARAMETERS or "." in name:
                raise InputError(f"{name} has no value that is read")
            return filled(1, 1, _CONSTANTS.get(name, symbol(name)))
        while self.has_indices():
            braces = self.next.text == "{"
            value = part(value, self.indices(value), braces=braces)
        return value

    def indices(self, indexed: Value | None) -> list[Index]:
        """The list in the next brackets: indices of ``indexed``, or a function's arguments."""
        opening = self.tokens.pop()
        closing = ")" if opening.text == "(" else "}"
        count = 1
        for token in reversed(self.tokens):
            if token.depth <= opening.depth:
                break
            count += token.text == "," and token.depth == opening.depth + 1
        found: list[Index] = []

        def end() -> int:
            assert indexed is not None
            if closing == "}" and isinstance(indexed, list) and count == 1:
                return len(indexed)
            return last_index(indexed, len(found), count)

        outer = self.in_list, self.last_index
        self.in_list, self.last_index = False, self.last_index if indexed is None else end
        while not self.take(closing):
            if found:
                self.expect(",")
            found.append(None if self.take(":") else self.range())
        self.in_list, self.last_index = outer
        return found
