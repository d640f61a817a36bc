"""Several variables as MATLAB prints them, copied from its command window."""

import re

from symtppf.errors import InputError
from symtppf.formats.decoding import numeral
from symtppf.formats.variables import Variable
from symtppf.model.matrix_text import split_matrix
from symtppf.model.reader import located

_HEADING = re.compile(r"(?m)^[ \t]*([A-Za-z]\w*)(?:\(:,:,(\d{1,4})\))?[ \t]*=")
_HEADING_ALONE = re.compile(rf"{_HEADING.pattern}[ \t]*(?:\d+×\d+[ a-z]*)?$")
_PROMPT = re.compile(r"(?m)^[ \t]*(?:>>|octave:\d+>).*$")


def is_display(text: str) -> bool:
    """Whether ``text`` has a line such as ``A =``, with the value below it."""
    return bool(_HEADING_ALONE.search(text))


def read_display(text: str) -> dict[str, Variable]:
    """The last value printed for each name. Pages such as ``B(:,:,2)`` make a list.

    >>> read_display(">> B\\nB =\\n   0\\n   1\\n\\ntau = 0.5000\\n")["B"].read()
    '[0; 1]'
    """
    _, *parts = _HEADING.split(_PROMPT.sub("", text))
    printed: dict[str, list[str]] = {}
    name = "ans"
    for heading, page, body in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
        # Octave prints the pages of any variable as ans(:,:,1), below its name.
        name = name if heading == "ans" and page else heading
        earlier = printed.get(name, []) if int(page or 1) > 1 else []
        if len(earlier) + 1 != int(page or 1):
            raise InputError(f"a page before {name}(:,:,{page}) is missing; paste them all")
        printed[name] = [*earlier, f"{name} ={body}"]
    return {name: _variable(name, pages) for name, pages in printed.items()}


def _variable(name: str, pages: list[str]) -> Variable:
    try:
        with located(name):
            tables = [split_matrix(page) for page in pages]
            if not all(tables):
                raise InputError("no value follows it")
    except InputError as error:
        return Variable.unreadable(str(error))
    shape = len(tables[0]), len(tables[0][0])
    values = [
        numeral(rows[0][0]) if shape == (1, 1) else f"[{'; '.join(map(', '.join, rows))}]"
        for rows in tables
    ]
    return Variable.of(values if len(values) > 1 else values[0], shape)
