"""Named matrices of numbers, in the formats that other programs read."""

import io
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from symtppf.errors import LimitError
from symtppf.model.typeset import typeset_decimal

# The formats that hold doubles, and all those that cannot hold formulas.
BINARY = ("mat", "npz")
ONLY_NUMBERS = (*BINARY, "csv", "tsv")

Rows = Sequence[Sequence[str]]
"""The entries of a matrix as decimal strings, so that no digit is lost on the way."""

# LaTeX's matrix environment takes ten columns, and fewer long numbers fit on a line.
_MOST_COLUMNS_IN_LATEX = 4

# For each language: the assignment of a matrix, one of its rows, and what parts two entries.
_ASSIGNMENTS = {
    "matlab": ("{name} = [{body}];", "{}", ", "),
    "octave": ("{name} = [{body}];", "{}", ", "),
    "python": ("{name} = numpy.array([{body}])", "[{}],", ", "),
    "julia": ("{name} = [{body}]", "{}", " "),
    "c": ("const double {name}[{height}][{width}] = {{{body}}};", "{{{}}},", ", "),
}


def matrices(named: Mapping[str, Rows], kind: str) -> str | bytes:
    """The content of a file of the format ``kind`` that holds the matrices.

    >>> print(matrices({"K": [["1.5", "-2.0e-7"]]}, "matlab"), end="")
    K = [
        1.5, -2.0e-7
    ];
    """
    if kind in BINARY:
        arrays = {name: np.array(rows, dtype=float) for name, rows in named.items()}
        if not all(np.isfinite(array).all() for array in arrays.values()):
            raise LimitError("an entry is past the range of doubles; write to .csv or .json")
        return binary(arrays, kind)
    if kind in ("csv", "tsv"):
        (rows,) = named.values()
        return table(rows, kind)
    blocks = [_assignment(name, rows, kind) for name, rows in named.items()]
    return "\n\n".join(["import numpy", *blocks] if kind == "python" else blocks) + "\n"


def table(rows: Iterable[Iterable[object]], kind: str) -> str:
    """Rows of numbers and plain names, as "csv" or "tsv"."""
    delimiter = "," if kind == "csv" else "\t"
    return "".join(delimiter.join(map(str, row)) + "\n" for row in rows)


def binary(arrays: Mapping[str, np.ndarray], kind: str) -> bytes:
    """The content of a "mat" or "npz" file."""
    content = io.BytesIO()
    if kind == "mat":
        from scipy.io import savemat

        savemat(content, arrays)
    else:
        np.savez(content, **arrays)  # type: ignore[arg-type]
    return content.getvalue()


def _lines(rows: Rows, around: str, between: str) -> str:
    return "".join(f"\n    {around.format(between.join(row))}" for row in rows) + "\n"


def _assignment(name: str, rows: Rows, language: str) -> str:
    if language == "latex":
        return _latex(name, rows)
    template, around, between = _ASSIGNMENTS[language]
    body = _lines(rows, around, between).replace("j", "im" if language == "julia" else "j")
    return template.format(name=name, body=body, height=len(rows), width=len(rows[0]))


def _latex(name: str, rows: Rows) -> str:
    letter, _, index = name.partition("_")
    is_wide = len(rows[0]) > max(len(rows), _MOST_COLUMNS_IN_LATEX)
    shown = list(zip(*rows, strict=True)) if is_wide else rows
    body = typeset_decimal(_lines(shown, r"{} \\", " & "))
    matrix = rf"\left[\begin{{array}}{{{'r' * len(shown[0])}}}{body}\end{{array}}\right]"
    transposed = r"^{\mathrm{T}}" if is_wide else ""
    return f"\\[\n{letter}_{{\\mathrm{{{index}}}}} = {matrix}{transposed}\n\\]"
