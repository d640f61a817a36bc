"""Formulas from text, by recursive descent. Nothing in the text is ever run.

The grammar is that of a calculator, and a product needs no sign:

    sum     = product {product that starts with + or −}
    product = signed {[* or /] signed}
    signed  = (+ or − or √) signed | atom [^ signed]
    atom    = number | name | function "(" sum ")" | "(" sum ")"

What could be read in two ways, such as a/b c, is refused.
"""

import difflib
import keyword
import re
import unicodedata
from collections.abc import Callable, Mapping
from typing import NamedTuple

import sympy as sp

from symtppf.errors import InputError, LimitError
from symtppf.model.expressions import DECIMAL, FUNCTIONS, call, combine, decimal, power
from symtppf.model.symbols import symbol

# Room for the longest number that the reader takes, and as much again.
MAX_LENGTH = 100_000
# Each level takes several calls, here and in SymPy, and Python limits their depth.
MAX_NESTING = 40

# Typographic signs as plain ones. The invisible marks that come with pasted text go.
_SIGNS = str.maketrans(
    dict.fromkeys("−–—‐‑‒", "-")
    | dict.fromkeys("×·⋅∙∗", "*")
    | dict.fromkeys("÷⁄∕", "/")
    | dict.fromkeys("\ufeff\u200b\u200e\u200f", "")
)
_SUPERSCRIPT = re.compile("[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_FRACTION = re.compile(r"(\d*)([¼-¾⅐-⅞])")
_TOKEN = re.compile(
    r"""(?P<number>(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)(?P<imaginary>[ij](?!\w))?
      | (?P<greek>[Α-Ωα-ω](?:\d|_[A-Za-z\d])*(?:(?<=_[A-Za-z])[A-Za-z\d]*)?)
      | (?P<name>[A-Za-z][A-Za-z\d]*(?:_[A-Za-z\d]+)*)
      | (?P<sign>\*\*|[-+*/^()√])
      | (?P<other>\S)""",
    re.VERBOSE | re.ASCII,
)
_FORTRAN_EXPONENT = re.compile(r"[dD]([-+]?\d+)(?![\w.])")
_LOGARITHMS = {"log10": 10, "log2": 2}
_NOT_NUMBERS = {"nan", "inf", "infinity", "oo", "zoo", "none", "null", "true", "false"}


class Token(NamedTuple):
    kind: str
    text: str
    spaced: bool = False


def normalised(text: str) -> str:
    """``text`` with typographic signs, superscripts and look-alike letters made plain."""
    if text.isascii():
        return text
    text = _SUPERSCRIPT.sub(r"^(\g<0>)", text)
    text = _FRACTION.sub(lambda match: f"({match[1] or 0}+{match[2]})", text)
    return unicodedata.normalize("NFKC", text).translate(_SIGNS)


def spelled(name: str) -> str:
    """``name`` with its Greek letters written out.

    >>> spelled("ω₁"), spelled("λ")
    ('omega1', 'lambda')
    """

    def letter(match: re.Match[str]) -> str:
        word = unicodedata.name(match[0], "").rpartition(" ")[2].replace("LAMDA", "LAMBDA")
        return word.lower() if match[0].islower() else word.capitalize()

    return re.sub("[Α-Ωα-ω]", letter, normalised(name))


def parse(text: str, names: Mapping[str, sp.Expr] | None = None) -> sp.Expr:
    """The exact value of a formula. ``names`` gives meanings to names that have one already.

    >>> parse("2pi τ^2 − 0.1")
    2*pi*tau**2 - 1/10
    """
    return Parser(text, names or {}).whole()


def _tokens(text: str) -> list[Token]:
    """The tokens, last first."""
    tokens = []
    for match in _TOKEN.finditer(text):
        kind, word = match.lastgroup or "", match[0]
        if word == ",":
            raise InputError("it has a comma; write decimals with a point, as in 0.5")
        if kind == "other":
            raise InputError(f"the character {word!r} has no meaning in a formula")
        if kind == "number" and (tail := _FORTRAN_EXPONENT.match(text, match.end())):
            raise InputError(
                f"{word}{tail[0]} may be a Fortran number or hold a parameter; "
                f"write {word}e{tail[1]} or {word}*{tail[0]}"
            )
        spaced = text[match.start() - 1 : match.start()].isspace()
        tokens.append(Token(kind, "^" if word == "**" else spelled(word), spaced))
    return [Token("end", ""), *reversed(tokens)]


class Parser:
    """One method for each rule of the grammar. ``next`` is to be read, and ``last`` has been."""

    def __init__(self, text: str, names: Mapping[str, sp.Expr]) -> None:
        if len(text) > MAX_LENGTH:
            raise LimitError(f"the text is past the limit of {MAX_LENGTH} characters")
        self.tokens = _tokens(normalised(text))
        self.names = {"pi": sp.pi, **names}
        self.last = Token("end", "")
        self.depth = 0

    def whole(self) -> sp.Expr:
        """The value of the text."""
        if self.next.kind == "end":
            raise InputError("it is empty; write 0 for zero")
        try:
            value = self.sum()
        except InputError:
            raise
        except (ArithmeticError, ValueError, TypeError, AttributeError) as error:
            # SymPy's automatic rewriting fails in these ways on some extreme constants.
            raise InputError("SymPy cannot work with its value; write it more simply") from error
        if self.next.kind != "end":
            raise InputError(f"{self.next.text!r} has no matching '('")
        return value

    # Values are built by these four alone, so that a subclass can keep a formula as it is written.
    def combine(self, operation: Callable[..., sp.Expr], operands: list[sp.Expr]) -> sp.Expr:
        return combine(operation, operands)

    def power(self, base: sp.Expr, exponent: sp.Expr) -> sp.Expr:
        return power(base, exponent)

    def call(self, function: Callable[[sp.Expr], sp.Expr], argument: sp.Expr) -> sp.Expr:
        return call(function, argument)

    def negative(self, value: sp.Expr) -> sp.Expr:
        return -value

    @property
    def next(self) -> Token:
        return self.tokens[-1]

    def take(self, *signs: str) -> bool:
        """Pass over the next token if it is one of ``signs``."""
        if self.next.text in signs:
            self.last = self.tokens.pop()
            return True
        return False

    def sum(self) -> sp.Expr:
        terms = [self.product()]
        while self.next.text in ("+", "-"):
            terms.append(self.product())
        return self.combine(sp.Add, terms)

    def product(self) -> sp.Expr:
        factors, divided = [self.signed()], False
        while True:
            if self.take("*", "/"):
                divided = self.last.text == "/"
                factor = self.signed()
                factors.append(self.power(factor, sp.S.NegativeOne) if divided else factor)
            elif self.next.text in ("", "+", "-", ")"):
                return self.combine(sp.Mul, factors)
            else:
                self.check_implicit_product(divided)
                factors.append(self.signed())

    def check_implicit_product(self, divided: bool) -> None:
        """Refuse a product without a sign that may be meant otherwise."""
        left, right = self.last, self.next
        if divided:
            raise InputError("a/b c may mean a/(b*c) or (a/b)*c; add parentheses or a *")
        words = {left.text, right.text} - {"lambda"}
        joined = {left.kind, right.kind} == {"greek", "name"} and not right.spaced
        if (
            right.kind in ("number", "imaginary")
            or any(map(keyword.iskeyword, words))
            or (joined and words.isdisjoint(FUNCTIONS) and words.isdisjoint(self.names))
        ):
            raise InputError(f"an operator is missing between {left.text!r} and {right.text!r}")

    def signed(self) -> sp.Expr:
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise LimitError(f"it is nested past the limit of {MAX_NESTING} levels")
        if self.take("+", "-"):
            value = self.negative(self.signed()) if self.last.text == "-" else self.signed()
        elif self.take("√"):
            value = self.call(sp.sqrt, self.signed())
        else:
            value = self.atom()
            if self.take("^"):
                value = self.power(value, self.exponent(value))
        self.depth -= 1
        return value

    def exponent(self, base: sp.Expr) -> sp.Expr:
        return self.signed()

    def atom(self) -> sp.Expr:
        if self.take("("):
            value = self.sum()
            if not self.take(")"):
                raise InputError("a '(' is not closed")
            return value
        if self.next.kind in ("end", "sign"):
            place = f"before {self.next.text!r}" if self.next.text else "at the end"
            raise InputError(f"a number or a name is missing {place}")
        token = self.last = self.tokens.pop()
        if numeral := DECIMAL.match(token.text):
            return decimal(numeral) * sp.I if token.kind == "imaginary" else decimal(numeral)
        return self.named(token)

    def named(self, token: Token) -> sp.Expr:
        name, called = token.text, self.next.text == "("
        if called and name in FUNCTIONS:
            return self.call(FUNCTIONS[name], self.atom())
        if called and name in _LOGARITHMS:
            argument = self.atom()
            self.call(sp.log, argument)  # refuses what has no logarithm
            return sp.log(argument, _LOGARITHMS[name])
        if name in self.names:
            return self.names[name]
        if name in FUNCTIONS:
            raise InputError(f"{name} is a function; write {name}(...)")
        if name.lower() in _NOT_NUMBERS:
            raise InputError("it is not a finite number")
        if called and token.kind == "name" and not (self.next.spaced or self.is_factor(name)):
            close = difflib.get_close_matches(name.lower(), FUNCTIONS, 1)
            advice = f"did you mean {close[0]}? For" if close else "for"
            raise InputError(f"{name} is not a known function; {advice} a product write {name}*(")
        return symbol(name)

    def is_factor(self, name: str) -> bool:
        """Whether an unknown ``name`` right before a parenthesis multiplies it."""
        return False
