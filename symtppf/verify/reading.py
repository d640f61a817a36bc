"""The limits that keep a hostile file harmless, and JSON that is checked as it is used."""

import json
import re
import time
from contextvars import ContextVar
from itertools import accumulate

from flint import ctx, fmpq, fmpz

MAX_BYTES = 2**24  # of the file, counting also the zeros that exponents stand for
MAX_DEPTH = 12  # of the JSON; the format itself needs 7
MAX_NESTING = 100  # of a formula, well inside Python's own limit on recursion
MAX_LENGTH = 200_000  # of a number or a formula
MAX_SIZE = 10_000  # of a matrix, a network, or the list of a function's coefficients
MAX_BITS, MAX_ORDER = 2**18, 256
MAX_WORK = 2**35  # operations × bits in one step, during which the clock cannot be read
SECONDS = 600.0

deadline = ContextVar("deadline", default=float("inf"))
_NUMBER = re.compile(r"(-?\d+)(?:/(0*+\d+)|(?:\.(\d+))?(?:e([-+]?\d{1,6}))?)", re.ASCII)


class NoCertificateError(ValueError):
    """The data are not a certificate."""


class NotEstablishedError(ArithmeticError):
    """The evidence does not prove the claim, which may still be true."""


def require(condition: object, failure: str) -> None:
    """Go on only if ``condition`` holds. A comparison of balls holds only if it is certain."""
    if not condition:
        raise NotEstablishedError(failure)


def afford(operations: int = 0, bits: int = 0) -> None:
    """Stop if the time is up, or before a step that could not be interrupted soon enough."""
    require(time.monotonic() < deadline.get(), "the time allowed for the check is up")
    require(operations * max(bits, ctx.prec) <= MAX_WORK, "a step is past the limit on work")


def rational(text: str) -> fmpq | None:
    """The exact value of a decimal or a fraction; None for other text."""
    if len(text) > MAX_LENGTH or not (match := _NUMBER.fullmatch(text)):
        return None
    whole, divisor, fraction, exponent = match.groups("")
    scale = fmpq(10) ** (int(exponent or 0) - len(fraction))
    return fmpq(fmpz(whole + fraction), fmpz(divisor or 1)) * scale


class Field:
    """A JSON value, with its place in the file for error messages."""

    def __init__(self, value: object, place: str = "certificate") -> None:
        self.value, self.place = value, place
        afford()

    def error(self, expected: str) -> NoCertificateError:
        return NoCertificateError(f"{self.place} must be {expected}")

    def __contains__(self, key: str) -> bool:
        return isinstance(self.value, dict) and key in self.value

    def __getitem__(self, key: str) -> "Field":
        if not isinstance(self.value, dict) or key not in self.value:
            raise self.error(f"an object with the key {key!r}")
        return Field(self.value[key], f"{self.place}.{key}")

    def only(self, *keys: str) -> None:
        """Refuse other keys: a reader must not see a statement that the checker ignores."""
        if not isinstance(self.value, dict) or not set(self.value) <= set(keys):
            raise self.error(f"an object with no keys but {', '.join(keys)}")

    def items(self, length: int | None = None) -> list["Field"]:
        if not isinstance(self.value, list) or length not in (None, len(self.value)):
            raise self.error("a list" if length is None else f"a list of {length}")
        return [Field(item, f"{self.place}[{k}]") for k, item in enumerate(self.value)]

    def some(self) -> list["Field"]:
        if not 0 < len(self.items()) <= MAX_SIZE:
            raise self.error(f"a list of 1 to {MAX_SIZE}")
        return self.items()

    def text(self, *choices: str) -> str:
        if not isinstance(self.value, str) or (choices and self.value not in choices):
            raise self.error(" or ".join(map(repr, choices)) or "a string")
        return self.value

    def integer(self, least: int, most: int) -> int:
        if type(self.value) is not int or not least <= self.value <= most:
            raise self.error(f"a whole number from {least} to {most}")
        return self.value

    def number(self) -> fmpq:
        if (value := rational(self.text())) is None:
            raise self.error(f'a number such as "-1.5e-3" or "2/3", of {MAX_LENGTH} digits at most')
        return value

    def end(self) -> fmpq | None:
        """A number, or None for "inf"."""
        return None if self.value == "inf" else self.number()

    def interval(self) -> tuple[fmpq, fmpq | None]:
        return self.items(2)[0].number(), self.items(2)[1].end()

    def numbers(self, length: int) -> list[fmpq]:
        return [item.number() for item in self.items(length)]


def parse(content: bytes) -> Field:
    """The JSON in ``content``, once it is known to be within the limits."""
    if len(content) + sum(map(int, re.findall(rb"\de[-+]?(\d{1,6})", content))) > MAX_BYTES:
        raise NoCertificateError(f"it is past the limit of {MAX_BYTES} bytes and digits")
    if b"\\" in content:  # Without escapes, the file shows each string as it is.
        raise NoCertificateError("it has a backslash, which no certificate needs")
    brackets = re.sub(rb'"[^"]*"|[^\[\]{}"]+', b"", content)
    if any(depth > MAX_DEPTH for depth in accumulate(1 if b in b"[{" else -1 for b in brackets)):
        raise NoCertificateError(f"it is nested past the limit of {MAX_DEPTH} levels")
    try:
        return Field(json.loads(content.decode("utf-8-sig"), object_pairs_hook=_without_repeats))
    except ValueError as error:
        raise NoCertificateError(f"it is not valid JSON in UTF-8: {error}") from None


def _without_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
    if len(dict(pairs)) < len(pairs):
        raise ValueError("an object has the same key twice")
    return dict(pairs)
