"""Reading a user's file: its bytes, their encoding, and the decimals that programs print."""

import codecs
import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from pathlib import Path

from symtppf.errors import FileError, InputError, LimitError, SymtppfError

# A file is read whole, so a wrong name must not be able to fill the memory.
MAX_BYTES = 100_000_000
# The Windows code pages that are tried for text that is not Unicode.
WESTERN, GREEK = "cp1252", "cp1253"

# The byte order marks. UTF-32 is first, because one of its marks starts with one of UTF-16.
_MARKS = {
    "utf-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE),
    "utf-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE),
}
# NumPy's savetxt prints 19 digits by default, so a decimal with more was typed and is exact.
_MOST_PRINTED_DIGITS = 19
# What a copy from a terminal or from Markdown brings along: colour codes and a code fence.
_COLOUR_CODE = re.compile(r"\x1b\[[\d;]*m")
_FENCE = re.compile(r"\A\s*```\w*[ \t]*$|^```\s*\Z", re.MULTILINE)
_DECIMAL = re.compile(r"[-+]?(?=\.?\d)(\d*)\.?(\d*)(?:[eE][-+]?\d{1,3})?", re.ASCII)


class MissingFileError(FileError, FileNotFoundError):
    """A file to be read does not exist."""


def read_bytes(path: Path) -> bytes:
    """The content of a file of allowed size."""
    try:
        with path.open("rb") as file:
            content = file.read(MAX_BYTES + 1)
    except FileNotFoundError:
        raise MissingFileError(f"cannot read {path}: there is no such file") from None
    except (OSError, ValueError) as error:
        raise FileError(f"cannot read {path}: {getattr(error, 'strerror', error)}") from None
    if len(content) > MAX_BYTES:
        raise LimitError(f"the file is past the limit of {MAX_BYTES // 10**6} MB")
    return content


@contextmanager
def damage_reported(kind: str, advice: str) -> Iterator[None]:
    """Turn the failure of another library's reader into an error that says what to do."""
    try:
        yield
    except SymtppfError:
        raise
    except Exception as error:  # These libraries report damage by many kinds of exception.
        raise InputError(f"it is not a readable {kind} file ({error}); {advice}") from None


def decoded(content: bytes, code_page: str = WESTERN) -> str:
    """``content`` as text with plain line ends. ``code_page`` serves if it is not Unicode."""
    encoding = next((name for name, marks in _MARKS.items() if content.startswith(marks)), "utf-8")
    # Without a mark, UTF-16 shows by its many zero bytes. A stray one is damage.
    if encoding == "utf-8" and content[:200].count(0) > len(content[:200]) // 20:
        encoding = "utf-16-le" if 0 in content[1:200:2] else "utf-16-be"
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError:
        text = content.decode(code_page, errors="replace")
    if "\0" in text:
        raise InputError(
            "it has a zero byte, so it is not text or is damaged; save it again as UTF-8"
        )
    text = text.replace("\ufeff", "").replace("\xa0", " ").rstrip("\x1a")
    return _FENCE.sub("", re.sub(r"\r+\n?", "\n", _COLOUR_CODE.sub("", text)))


def numeral(text: str) -> str | float | int:
    """A decimal that a program printed from a double, as that double; other text unchanged.

    >>> numeral("1.000000000000000056e-01"), numeral("0.12345678901234567890123"), numeral("7")
    (0.1, '0.12345678901234567890123', 7)
    """
    match = _DECIMAL.fullmatch(text)
    if not match or len(text) > 40:
        return text
    if text.lstrip("+-").isdigit():
        return int(text)
    value, digits = float(text), len((match[1] + match[2]).lstrip("0"))
    if repr(value) == text or not digits:
        return value
    if math.isfinite(value) and digits <= _MOST_PRINTED_DIGITS:
        printed = (repr(value), f"{value:.{digits - 1}e}")
        return value if Decimal(text) in map(Decimal, printed) else text
    return text
