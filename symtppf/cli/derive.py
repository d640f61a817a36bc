"""``symtppf derive``: a plant's gains as formulas, source code or numbers."""

import json
from pathlib import Path
from typing import Any

import sympy as sp

from symtppf._files import write_atomically
from symtppf.arithmetic.precision import check_digits
from symtppf.cli import inputs, outputs
from symtppf.cli.reports import decimal
from symtppf.cli.terminal import columns, progress, tell
from symtppf.errors import InputError, NoClosedFormError
from symtppf.formats import writing
from symtppf.formats.decimals import with_decimals
from symtppf.formats.export import latex, source_code
from symtppf.formats.layout import abbreviated
from symtppf.model.symbols import gamma as gamma_symbol
from symtppf.model.typeset import plain, typeset

_COMMENT = {"python": "# {}", "julia": "# {}", "matlab": "% {}", "octave": "% {}", "c": "/* {} */"}
_DEFAULT_DIGITS = 15
_DIGITS_OF_A_DOUBLE = 17


def run(
    source: inputs.Source,
    name: str | None,
    horizon: str | None,
    style: str | None,
    full: bool,
    gamma: str | None,
    digits: int | None,
    out: Path | None,
    as_json: bool,
) -> None:
    """Print the result, or write it to ``out``. Without ``digits``, formulas are exact."""
    if digits is not None:
        check_digits(digits)
    kind = outputs.chosen_format(out, "json" if as_json else style, "text")
    # JSON holds the strings of any other format.
    style = (style or "text") if kind == "json" else kind
    if gamma is None and style in writing.ONLY_NUMBERS:
        raise InputError(f"a .{style} file holds numbers; add --gamma, or write formulas to .tex")
    if full and (gamma is not None or style in _COMMENT):
        raise InputError("--full goes with formulas in the formats text and latex")
    # A MATLAB file offers one function, and a table holds one matrix.
    if style in ("csv", "tsv") or (gamma is None and style in ("matlab", "octave")):
        name = name or "tppf"
    plant = source.plant(symbolic=gamma is None)
    result: str | bytes
    with progress("deriving"):
        gains = inputs.controllers(plant, name, horizon)
        try:
            if gamma is not None:
                data, result = _numbers(gains, inputs.number(gamma, "--gamma"), style, digits)
            elif style in _COMMENT:
                data, result = _functions(gains, style, digits, out)
            else:
                data, result = _formulas(gains, style, full, digits)
        except NoClosedFormError as error:
            if "Numbers still work" in str(error):
                raise
            raise NoClosedFormError(f"{error} (--gamma VALUE gives the numbers)") from None
    if kind == "json":
        result = json.dumps(data, indent=2)
    if isinstance(result, str):
        result = result.rstrip() + "\n"
    if out is None:
        print(result, end="")
    else:
        write_atomically(out, result)


def _numbers(
    gains: dict[str, Any], gamma: sp.Expr, style: str, digits: int | None
) -> tuple[dict[str, Any], str | bytes]:
    if digits is None:
        digits = _DIGITS_OF_A_DOUBLE if style in writing.BINARY else _DEFAULT_DIGITS
    elif digits > _DIGITS_OF_A_DOUBLE and style in writing.BINARY:
        tell("warning", f"a .{style} file holds about 16 digits; .csv and .json hold them all")
    data = {
        name: [
            [str(decimal(entry, digits)) for entry in row]
            for row in gain(gamma, digits=digits).tolist()
        ]
        for name, gain in gains.items()
    }
    if style == "text":
        blocks = (f"F_{name.upper()} =\n{columns(rows)}" for name, rows in data.items())
        return data, "\n\n".join(blocks)
    return data, writing.matrices({f"F_{name.upper()}": rows for name, rows in data.items()}, style)


def _rounded(matrix: sp.MatrixBase, digits: int | None) -> sp.MatrixBase:
    return matrix if digits is None else with_decimals(matrix, digits)


def _functions(
    gains: dict[str, Any], language: str, digits: int | None, out: Path | None
) -> tuple[dict[str, str], str]:
    data = {}
    for name, gain in gains.items():
        # MATLAB finds a function by the name of its file.
        function = out.stem if out and out.suffix.lower() == ".m" else name
        formula = _rounded(gain.expr, digits)
        code = source_code(formula, [gamma_symbol, *gain.parameters], language, function)
        notes = [_COMMENT[language].format(f"Valid where {plain(c)}.") for c in gain.conditions]
        data[name] = "\n".join([*notes, code])
    return data, "\n\n".join(data.values())


def _formulas(
    gains: dict[str, Any], style: str, full: bool, digits: int | None
) -> tuple[dict[str, Any], str]:
    design = next(iter(gains.values())).design
    matrices = {name: getattr(design, name) for name in ("BWP" if full else "B")}
    matrices |= {name: gain.expr for name, gain in gains.items()}
    matrices = {name: _rounded(matrix, digits) for name, matrix in matrices.items()}
    conditions = list(dict.fromkeys(c for gain in gains.values() for c in gain.conditions))
    data: dict[str, Any] = {}
    blocks = []
    used = set().union(*(matrix.free_symbols for matrix in matrices.values()))
    for key, matrix in matrices.items():
        data[key] = [[plain(entry) for entry in row] for row in matrix.tolist()]
        if style == "latex":
            data[key] = latex(
                matrix, rf"F_{{\mathrm{{{key.upper()}}}}}" if key in gains else key, used
            )
            blocks.append(_display(data[key]))
        else:
            blocks.append(_text(f"F_{key.upper()}" if key in gains else key, matrix, used))
    data["conditions"] = [(typeset if style == "latex" else plain)(c) for c in conditions]
    if conditions:
        listed = (f"${c}$" if style == "latex" else c for c in data["conditions"])
        blocks.append(f"Valid where {', '.join(listed)}.")
    return data, "\n\n".join(blocks)


def _display(formula: str) -> str:
    """``formula`` as a displayed equation, which may run over several pages."""
    if formula.startswith(r"\begin{aligned}"):
        return "\\allowdisplaybreaks\n" + formula.replace("{aligned}", "{align*}")
    return f"\\[\n{formula}\n\\]"


def _text(name: str, matrix: sp.MatrixBase, used: set[sp.Symbol]) -> str:
    """``name = matrix`` and the definitions of its parts, in the form that `check` reads."""
    factor, body, definitions = abbreviated(matrix, used)
    head = f"{name} = "
    if factor != 1:
        head += f"({plain(factor)}) * " if factor.is_Add else f"{plain(factor)} * "
    rows = [", ".join(map(plain, row)) for row in body.tolist()]
    if len(head) + len("; ".join(rows)) < 98:
        lines = [f"{head}[{'; '.join(rows)}]"]
    else:
        if body.rows == 1:
            rows = [",\n    ".join(map(plain, body))]
        inside = ";\n    ".join(rows)
        lines = [f"{head}[\n    {inside}\n]"]
    return "\n".join(lines + [f"  {symbol} = {plain(value)}" for symbol, value in definitions])
