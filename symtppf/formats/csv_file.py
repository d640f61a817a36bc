"""One matrix from a CSV or text file, as spreadsheets and numerical programs write them."""

import csv
import io
import re
from dataclasses import dataclass

from symtppf._cached import cached_property
from symtppf.errors import InputError, warn
from symtppf.formats.decoding import numeral
from symtppf.model import printout
from symtppf.model.matrix import check_size
from symtppf.model.matrix_text import check_rectangular, split_matrix
from symtppf.model.parser import normalised, parse

_NUMBER = re.compile(r"[-+]?[.,]?\d[\d.,]*(?:[eE][-+]?\d+)?")
# A comment starts with % or #, but a spreadsheet's errors, such as #REF! and #N/A, are cells.
_COMMENT = re.compile(r"%|#(?![A-Z/0]+[!?]|N/?[AV]\b|#+[,;\t])")
_TRAILING_COMMENT = re.compile(r'^((?:[^"#]|"[^"]*")*)#(?:[ a-z].*)$')
# A prompt, or the line "A =" that MATLAB prints above a matrix.
_NAME_ALONE = re.compile(r"(?m)^[ \t]*(?:>>.*|[A-Za-z]\w* *=[ \t]*(?:\d+×\d+[ a-z]*)?)$")
# Two kinds of printout that are no table: [0 1; 2 3]', and complex numbers as 1.0 + 2.0i.
_BRACKETED = re.compile(r"\[.*\](?:\.?['’]|\^T|\.T)?[\s;]*(?:%[^\n]*)?", re.DOTALL)
_SPACED_COMPLEX = re.compile(r"[-+\d.e\s]*\d [-+] +[\d.]+i[-+\d.ei\s]*")
# Numbers in which a comma may not part columns: 1.234,5, then 1,234, then 12 or 1,5.
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(?:\.\d{3})+,\d+")
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")
_ONE_COLUMN = re.compile(r"[-+]?\d+(?:,\d+(?:[eE][-+]?\d+)?)?")
# A file may have this many more lines than a matrix has rows, for its titles.
_MOST_TITLES = 10

_Entries = list[list[str | float]]


@dataclass(frozen=True)
class MatrixText:
    """The text of one matrix. It is read when its height is known, which tells titles apart."""

    text: str

    def entries(self, rows: int | None, *, semicolons: bool) -> _Entries:
        """The entries of a printout, or else as for `read_csv`.

        >>> MatrixText("# saved\\n[[ 0.  1.]\\n [-1.  0.]]").entries(2, semicolons=False)
        [[0.0, 1.0], [-1.0, 0.0]]
        """
        if self._printout is None:
            return read_csv(_NAME_ALONE.sub("", self.text), rows, semicolons=semicolons)
        return [[numeral(entry) for entry in row] for row in split_matrix(self._printout)]

    @property
    def uses_semicolons(self) -> bool:
        """Whether they part its columns, as where a comma marks decimals."""
        return self._printout is None and ";" in self.text.strip().rpartition("\n")[2]

    @cached_property
    def _printout(self) -> str | None:
        lines = normalised(self.text).split("\n")
        text = printout.bare("\n".join(line for line in lines if not _COMMENT.match(line.lstrip())))
        is_printout = _BRACKETED.fullmatch(text) or _SPACED_COMPLEX.fullmatch(text)
        return text if is_printout or printout.is_matlab_display(text) else None


def read_csv(text: str, rows: int | None = None, *, semicolons: bool = False) -> _Entries:
    """The entries of a matrix that has ``rows`` rows, or is square if that is not given.

    ``semicolons`` says that a companion file uses them, so that a comma may mark decimals.

    >>> read_csv("State matrix\\n\\n0;1,5\\n−1;π\\n")
    [[0, 1.5], [-1, 'π']]
    """
    lines = [_TRAILING_COMMENT.sub(r"\1", line).strip(" ") for line in normalised(text).split("\n")]
    lines = [line for line in lines if line.strip(' \t,;"|') and not _COMMENT.match(line)]
    declared = re.fullmatch(r'"?sep=(.)"?', lines[0], re.IGNORECASE) if lines else None
    lines = lines[bool(declared) :]
    check_size((max(len(lines) - _MOST_TITLES, min(len(lines), 1)),))
    delimiter = declared[1] if declared else _delimiter(lines, semicolons)
    table = _without_labels(_cells(lines, delimiter), rows)
    check_rectangular(table)
    if delimiter == "," and not declared and len(table) == rows and len(table[0]) == 2:
        _warn_of_decimal_commas(lines[: -len(table)], lines[-len(table) :])
    for (row, column), cell in _placed(table).items():
        if cell[:1] == "(" and cell[-1] == ")" and _NUMBER.fullmatch(cell[1:-1]) and cell[1] != "-":
            raise InputError(
                f"row {row}, column {column}: the brackets of {cell!r} may stand for a minus sign; "
                "write the sign, or leave them out"
            )
    if any("," in cell for row in table for cell in row):
        table = _with_decimal_points(table, certain=delimiter == ";")
    return [[numeral(cell) for cell in row] for row in table]


def _warn_of_decimal_commas(titles: list[str], data: list[str]) -> None:
    """Two columns of whole numbers may be one of decimals, unless their look or names settle it."""
    if not all(map(_ONE_COLUMN.fullmatch, data)) or (titles and "," in titles[-1]):
        return
    if titles or not all(line.endswith((",0", ",1")) for line in data):
        warn(
            f"CSV lines like {data[0]!r} were read as two columns. If the comma marks decimals, "
            "write a point; if not, a space after it ends this warning"
        )


def _delimiter(lines: list[str], semicolons: bool) -> str:
    """The delimiter of the last line, which is data and not a title."""
    last = re.sub(r'"[^"]*"', "", lines[-1])
    data = [line for line in lines if _NUMBER.match(line)]
    if semicolons and all(map(_ONE_COLUMN.fullmatch, data)) and any("," in line for line in data):
        if all("," in line for line in data):
            raise InputError(
                f"the comma in {data[0]!r} may part two columns or mark decimals; "
                "write decimals with a point, or end each line with a semicolon"
            )
        return ";"
    for delimiter in ";\t|":
        if delimiter in last:
            return delimiter
    spaced = len(last.split()) > 1 and all(
        _NUMBER.fullmatch(word) and not word.endswith(",") for word in last.split()
    )
    return " " if spaced else ","


def _cells(lines: list[str], delimiter: str) -> list[list[str]]:
    try:
        reader = csv.reader(
            io.StringIO("\n".join(lines)), delimiter=delimiter, skipinitialspace=True, strict=True
        )
        table = [[cell.strip() for cell in row] for row in reader]
    except (csv.Error, ValueError) as error:
        raise InputError(f"it is not valid CSV ({error}); check its quotes") from None
    for row in table:
        while row and not row[-1]:
            row.pop()
    table = [row for row in table if row]
    while table and not any(row[0] for row in table):
        table = [row[1:] for row in table]
    check_size((min(len(table), 1),))
    return table


def _without_labels(table: list[list[str]], rows: int | None) -> list[list[str]]:
    """``table`` without titles, column names and row names.

    A row of names may also be a row of parameters, so it goes only if the matrix is too tall.
    """
    while len(table) > 1:
        head, columns = table[0], len(table[-1])
        side = [row[0] for row in table[1:]]
        if not head[0] and len(head) == columns and _are_names(head[1:]) and _are_names(side):
            _check_order(head[1:])
            _check_order(side)
            return [row[1:] for row in table[1:]]
        if not all(map(_is_label, head)):
            break
        heights = {columns} if rows is None else {rows, 1} if columns == rows else {rows}
        if len(head) == columns:
            if len(table) in heights:
                numbers = [bool(_NUMBER.fullmatch(cell)) for row in table[1:] for cell in row]
                if 2 * sum(numbers) > len(numbers):
                    warn(
                        f"the first row of a CSV file, {', '.join(head):.60}, was read as "
                        "parameters, because the matrix would be too short without it"
                    )
                break
            _check_order(head)
        table = table[1:]
    return table


def _are_names(cells: list[str]) -> bool:
    """Whether ``cells`` are words, or count from 0 or 1 as the labels of a data frame do."""
    counts = ([str(start + k) for k in range(len(cells))] for start in (0, 1))
    return cells in counts or all(map(_is_label, cells))


def _check_order(names: list[str]) -> None:
    """Refuse labels like x2, x1: entries are taken by position, whatever their labels say."""
    parts = [match for name in names if (match := re.fullmatch(r"(\D+)(\d{1,9})", name))]
    numbers = [int(match[2]) for match in parts]
    if len({match[1] for match in parts}) == 1 and numbers != sorted(numbers):
        raise InputError(f"the labels {', '.join(names):.60} are not in order; sort or remove them")


def _is_label(cell: str) -> bool:
    """Whether ``cell`` is words, and no number or calculation."""
    if not re.search(r"[^\W\d_]", cell) or _NUMBER.fullmatch(cell):
        return not cell
    try:
        return bool(parse(cell).free_symbols) and not re.search(r"[*/^+]|^[-\d]", cell)
    except InputError:
        return cell.lower() not in ("nan", "inf", "-inf") and not _NUMBER.match(cell)


def _placed(table: list[list[str]]) -> dict[tuple[int, int], str]:
    return {(i, j): cell for i, row in enumerate(table, 1) for j, cell in enumerate(row, 1)}


def _with_decimal_points(table: list[list[str]], certain: bool) -> list[list[str]]:
    cells = _placed(table)
    commas = {place: cell for place, cell in cells.items() if "," in cell}
    doubtful = {p: c for p, c in cells.items() if "." in c and not _GROUPED.fullmatch(c)}
    if not doubtful and not certain and all(map(_THOUSANDS.fullmatch, commas.values())):
        doubtful = commas
    if doubtful:
        (row, column), cell = next(iter(doubtful.items()))
        raise InputError(
            f"row {row}, column {column}: in {cell!r} it is unclear what marks decimals and what "
            "thousands; use one decimal mark throughout, and no thousands separator"
        )
    return [[cell.replace(".", "").replace(",", ".") for cell in row] for row in table]
