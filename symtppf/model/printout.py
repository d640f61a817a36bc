"""What MATLAB, Octave, NumPy and Julia print around the entries of a matrix."""

import re

from symtppf.errors import InputError, warn

NUMERAL = r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?"

# Prompts, a name, and a size or kind. `normalised` has already turned the × of 2×2 into *.
_HEADING = re.compile(
    r"""(?:\s*>>.*\n)*
        (?:\s*[A-Za-z][\w.]*[ \t]*=(?:[ \t]*\d+[*x]\d+[ a-z]*\n(?=\s*\S))?)?
        (?:\s*(?:Diagonal\ Matrix|\d+\*\d+\ Matrix\{.*\}:)[ \t]*\n)?""",
    re.VERBOSE,
)
_LAST_PROMPT = re.compile(r"\n[ \t]*>+\s*\Z")
# A call around the brackets, as in "np.array([...], dtype=int)".
_CONSTRUCTOR = re.compile(
    r"(?:\w+\.)?(?:array|[mM]atrix)\(\s*(\[.*\])(?:,\s*dtype=[\w.]+)?\s*\);?", re.DOTALL
)
# MATLAB's common factor, as in "1.0e+03 *".
_SCALE = re.compile(r"\s*(?:1\.0+e([-+]\d+)|10\^\(([-+]?\d+)\))[ \t]*\*[ \t]*\n")
# The heading of a block of a wide matrix, as in "Columns 8 through 14".
_COLUMNS = re.compile(r"(?m)^[ \t]*Columns? (\d+)(?: (?:through|and) \d+)?:?[ \t]*$")
# The dots by which NumPy shortens a large array.
_LEFT_OUT = re.compile(r"\.\.\.,? +[-+]?\d[-+\d.,ej\s]*\]|\],?\s*\n\s*\.\.\.,?\s*\n\s*\[")
_NUMPY_COMPLEX = re.compile(rf"({NUMERAL}) *([-+]) *((?:\d+\.\d*)(?:e[-+]\d+)?j)")


def bare(text: str) -> str:
    """``text`` without a prompt, a heading such as ``A =``, or a constructor around it.

    >>> bare(">> A\\n\\nA =\\n\\n  1  2\\n"), bare("array([[1, 2]], dtype=int32)")
    ('1  2', '[[1, 2]]')
    """
    text = _LAST_PROMPT.sub("", _HEADING.sub("", re.sub(r"\r\n?", "\n", text), count=1)).strip()
    if call := _CONSTRUCTOR.fullmatch(text):
        text = call[1]
    return _without_padding(text) if "j" in text else text


def is_matlab_display(text: str) -> bool:
    """Whether the `bare` text has a common factor, or comes in blocks of columns."""
    return bool(_SCALE.match(text) or _COLUMNS.search(text))


def check_is_whole(text: str) -> None:
    """Refuse NumPy's summary of a large array, whose dots would pass for a continued line."""
    if _LEFT_OUT.search(text):
        raise InputError(
            "the dots stand for entries that the printout leaves out; pass the array itself, "
            "or save it with numpy.save"
        )


def common_exponent(text: str) -> tuple[int, str]:
    """The power of ten in a first line such as ``1.0e+03 *``, or 0, and the text after it."""
    scale = _SCALE.match(text)
    return (int((scale[1] or scale[2])[:9]), text[scale.end() :]) if scale else (0, text)


def column_blocks(text: str) -> list[tuple[int, str]]:
    """The parts under headings such as ``Columns 8 through 14``, each with its first column."""
    before, *parts = _COLUMNS.split(text)
    blocks = [(int(first[:9]), block) for first, block in zip(parts[::2], parts[1::2], strict=True)]
    return [(1, before), *blocks] if before.strip() or not blocks else blocks


def scaled(rows: list[list[str]], exponent: int) -> list[list[str]]:
    """``rows`` times a power of ten."""
    # MATLAB prints a true zero as 0, so 0.0000 is an entry that the common factor has hidden.
    if any(re.fullmatch(r"-?0\.0+", entry) for row in rows for entry in row):
        warn(
            f"under the common factor 1e{exponent}, an entry printed as 0.0000 has lost all its "
            "digits and was read as 0; print the matrix with mat2str, or save it"
        )

    def times(entry: str) -> str:
        is_decimal = re.fullmatch(r"[-+]?[\d.]+", entry)
        return f"{entry}e{exponent}" if is_decimal else f"({entry})*1e{exponent}"

    return [[times(entry) for entry in row] for row in rows]


def _without_padding(text: str) -> str:
    """NumPy aligns complex entries by spaces inside them, as in ``[[1. +2.j]]``.

    A complex matrix of a model is square, which tells this from a row of two entries.
    """
    brackets, entries = _NUMPY_COMPLEX.subn("", text)
    is_square = entries == (text.count("[") - 1) ** 2 and not brackets.strip("[], \n")
    return _NUMPY_COMPLEX.sub(r"\1\2\3", text) if is_square else text
