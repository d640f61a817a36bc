"""Matrices written as text: ``[0 1; -1 0]`` as in MATLAB, ``[[0, 1], [-1, 0]]``, or a printout."""

import re
from collections.abc import Sequence, Sized

from symtppf.errors import InputError
from symtppf.model import printout
from symtppf.model.parser import normalised
from symtppf.model.printout import NUMERAL

# Rows in brackets of their own, as in "[0, 1], [2, 3]".
_NESTED = re.compile(r"\[[^][]*\](?:[\s,;]*\[[^][]*\])*[\s,;]*")
# Both commas and spaces between digits, as in "0,5 1,5".
_DECIMAL_COMMA = re.compile(r"\d,\d+\s+[-+]?\d|\d\s+[-+]?\d+,\d")
# A row of plain numbers.
_NUMERALS = re.compile(rf"{NUMERAL}(?:[ \t]+{NUMERAL})+")
# One number whose digits are grouped by spaces, as in "12 000".
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}(?: \d{3})+(?:\.\d*)?")
# A line break beside an operator, or inside parentheses, is that of one long formula.
_RUNS_ON = re.compile(r"[-+*/^(][ \t]*\n|\n[ \t]*(?:[*/^)]|[-+] )|\([^()\n]*\n")


def is_matrix_text(value: object) -> bool:
    """Whether ``value`` is a string that holds a matrix, not one entry.

    >>> [is_matrix_text(text) for text in ("-1 -2\\n-3 -4", "0 1", "a +\\n b", "1 - 2")]
    [True, True, False, False]
    """
    if not isinstance(value, str):
        return False
    if "[" in value or ";" in value.strip(" ;"):
        return True
    whole = normalised(value).strip()
    text = printout.bare(whole)
    if "=" in whole and "=" not in text:
        return True
    if "\n" in text:
        return printout.is_matlab_display(text) or not _RUNS_ON.search(text)
    is_row = _NUMERALS.fullmatch(text) and not _THOUSANDS.fullmatch(text)
    return bool(is_row) and not is_sum_or_row(text)


def is_sum_or_row(text: str) -> bool:
    """Whether ``text`` is like ``1 -2``: a formula, and also a pasted row of numbers."""
    text = normalised(text).strip()
    return bool(_NUMERALS.fullmatch(text)) and all(word[0] in "+-" for word in text.split()[1:])


def split_matrix(text: str, *, spaces: bool = True) -> list[list[str]]:
    """The entries of a matrix, row by row. With ``spaces``, they part entries as in MATLAB.

    >>> split_matrix("[0 -1; 1 - a, pi/2]")
    [['0', '-1'], ['1 - a', 'pi/2']]
    >>> split_matrix("A =\\n  1.0e+03 *\\n  1.5  -2\\n")
    [['1.5e3', '-2e3']]
    """
    text = printout.bare(normalised(text))
    printout.check_is_whole(text)
    exponent, text = printout.common_exponent(text)
    rows: list[list[str]] = []
    for first_column, block in printout.column_blocks(text):
        more = _split_block(block, spaces)
        rows = rows or [[] for _ in more]
        if len(more) != len(rows) or any(len(row) + 1 != first_column for row in rows):
            raise InputError(
                f"the block from column {first_column} does not continue what is before it; "
                "paste the whole printout"
            )
        rows = [left + right for left, right in zip(rows, more, strict=True)]
    return printout.scaled(rows, exponent) if exponent else rows


def _split_block(text: str, spaces: bool) -> list[list[str]]:
    # MATLAB continues a line after three dots, and starts a comment with a percent sign.
    text = re.sub(r"\.\.\..*\n", " ", text)
    text = re.sub(r"(?m)(?:^|(?<=[\s;\[\]]))%.*", "", text).strip().removesuffix(";").rstrip()
    if re.search(r"(?m)^[ \t]*[A-Za-z][\w.(:,)]* *=", text):
        raise InputError("it holds more than one matrix; give each by itself")
    transposed = re.search(r"\](\.?['’]|\^T|\.T)$", text)
    if transposed:
        text = text[: transposed.start(1)]
    if text.startswith("[") and text.endswith("]"):
        text = text[1:-1].strip()
    if _NESTED.fullmatch(text):
        lines = re.findall(r"\[([^][]*)\]", text)
    elif "[" in text or "]" in text:
        raise InputError("its brackets do not form one matrix; write it like [0 1; -1 0]")
    else:
        lines = re.split(r"[;\r\n]" if spaces else ";", text)
    rows = [_split_row(line, spaces) for line in lines if line.strip()]
    check_rectangular(rows)
    return [list(column) for column in zip(*rows, strict=True)] if transposed else rows


def check_rectangular(rows: Sequence[Sized]) -> None:
    """Refuse rows of different lengths."""
    for number, row in enumerate(rows, 1):
        if len(row) != len(rows[0]):
            raise InputError(
                f"row {number} has {len(row)} entries but row 1 has {len(rows[0])}; "
                "all rows must have the same length"
            )


def _split_row(line: str, spaces: bool) -> list[str]:
    line = " ".join(line.split()).removesuffix(",")
    if spaces and _DECIMAL_COMMA.search(line):
        raise InputError(
            f"in the row {line[:40]!r} a comma may part entries or mark decimals; "
            "write decimals with a point, and part all entries in the same way"
        )
    entries, start, depth = [], 0, 0
    for match in re.finditer("[(), ]", line):
        at, mark = match.start(), match[0]
        depth += (mark == "(") - (mark == ")")
        if not depth and (mark == "," or (mark == " " and spaces and _parts_entries(line, at))):
            entries.append(line[start:at])
            start = at + 1
    return [entry.strip().strip("\"'") for entry in (*entries, line[start:])]


def _parts_entries(line: str, space: int) -> bool:
    """MATLAB's rule for a space: "1 -2" has two entries, and "1 - 2" has one."""
    before, after = line[space - 1], line[space + 1 : space + 3]
    if not after or before in "+-*/^,√" or after[0] in "*/^,":
        return False
    return after not in ("+ ", "- ")
