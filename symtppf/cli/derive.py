"""``symtppf derive``: a plant's gains as formulas, source code or numbers."""

import json
from pathlib import Path

import sympy as sp

from symtppf._files import write_atomically
from symtppf.arithmetic.precision import check_digits
from symtppf.cli import inputs, outputs
from symtppf.cli.options import DeriveOptions
from symtppf.cli.reports import decimal
from symtppf.cli.terminal import columns, progress, tell
from symtppf.controllers.gain import Gain
from symtppf.controllers.observer import Observer
from symtppf.errors import InputError, NoClosedFormError
from symtppf.formats import writing
from symtppf.formats.decimals import with_decimals
from symtppf.formats.export import latex, source_code
from symtppf.formats.layout import abbreviated
from symtppf.model.symbols import gamma as gamma_symbol
from symtppf.model.typeset import plain, typeset

# The formats that are source code, and how each writes a comment.
_COMMENT = {"python": "# {}", "julia": "# {}", "matlab": "% {}", "octave": "% {}", "c": "/* {} */"}
# As everywhere in the package, numbers have the digits that a double would show.
_DEFAULT_DIGITS = 15
# This many digits single out the nearest double, which is what a binary file stores.
_DIGITS_OF_A_DOUBLE = 17
# A matrix stays on one line if that, with its two brackets, is shorter than this.
_LINE_LENGTH = 100


#: A result as data for JSON, and as the content of a file in the chosen format.
_Output = tuple[object, str | bytes]


def run(options: DeriveOptions) -> None:
    """Print the result, or write it to --out. Without --digits, formulas are exact."""
    gamma, digits, out = options.gamma, options.digits, options.out
    source = inputs.Source(options.file, options)
    inputs.protect([source], out=out)
    if digits is not None:
        check_digits(digits)
    kind = outputs.chosen_format(out, "json" if options.as_json else options.style, "text")
    # JSON holds the strings of any other format.
    style = (options.style or "text") if kind == "json" else kind
    if gamma is None and style in writing.ONLY_NUMBERS:
        raise InputError(f"a .{style} file holds numbers; add --gamma, or write formulas to .tex")
    if options.full and (gamma is not None or style in _COMMENT):
        raise InputError("--full goes with formulas in the formats text and latex")
    if options.has_observer and (style in ("csv", "tsv") or (gamma is None and style in _COMMENT)):
        raise InputError(
            "an observer's L is written as text or LaTeX, or with --gamma to a format that holds "
            "several matrices"
        )
    # A MATLAB file offers one function, and a table holds one matrix.
    only_one = style in ("csv", "tsv") or (gamma is None and style in ("matlab", "octave"))
    name = options.gain or ("tppf" if only_one else None)
    plant = source.plant(symbolic=gamma is None)
    with progress("deriving"):
        gains = inputs.gains(plant, name, options.horizon, options.slower_than)
        observer = source.observer(next(iter(gains.values())))
        try:
            if gamma is not None:
                value = inputs.number(gamma, "--gamma")
                data, result = _numbers(gains, observer, value, style, digits)
            elif style in _COMMENT:
                data, result = _functions(gains, style, digits, out)
            else:
                data, result = _formulas(gains, observer, style, options.full, digits)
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
    gains: dict[str, Gain],
    observer: Observer | None,
    gamma: sp.Expr,
    style: str,
    digits: int | None,
) -> _Output:
    if digits is None:
        digits = _DIGITS_OF_A_DOUBLE if style in writing.BINARY else _DEFAULT_DIGITS
    elif digits > _DIGITS_OF_A_DOUBLE and style in writing.BINARY:
        tell("warning", f"a .{style} file holds about 16 digits; .csv and .json hold them all")
    matrices = {name: gain(gamma, digits=digits) for name, gain in gains.items()}
    if observer:
        matrices["L"] = observer.L_values(digits)
    data = {
        name: [[str(decimal(entry, digits)) for entry in row] for row in matrix.tolist()]
        for name, matrix in matrices.items()
    }
    if style == "text":
        blocks = (f"{plain_name(name)} =\n{columns(rows)}" for name, rows in data.items())
        return data, "\n\n".join(blocks)
    return data, writing.matrices({plain_name(name): rows for name, rows in data.items()}, style)


def _rounded(matrix: sp.MatrixBase, digits: int | None) -> sp.MatrixBase:
    return matrix if digits is None else with_decimals(matrix, digits)


def _functions(gains: dict[str, Gain], style: str, digits: int | None, out: Path | None) -> _Output:
    data = {}
    for name, gain in gains.items():
        # MATLAB finds a function by the name of its file.
        function = out.stem if out and out.suffix.lower() == ".m" else name
        formula = _rounded(gain.expr, digits)
        code = source_code(formula, [gamma_symbol, *gain.parameters], style, function)
        notes = [_COMMENT[style].format(f"Valid where {plain(c)}.") for c in gain.conditions]
        data[name] = "\n".join([*notes, code])
    return data, "\n\n".join(data.values())


def formulas(gains: dict[str, Gain], full: bool) -> tuple[dict[str, sp.Matrix], list[sp.Basic]]:
    """B, then W and P if ``full``, then the gains, by name; and the conditions of them all."""
    design = next(iter(gains.values())).design
    matrices = {"B": design.B, "W": design.W, "P": design.P} if full else {"B": design.B}
    matrices |= {name: gain.expr for name, gain in gains.items()}
    return matrices, list(dict.fromkeys(c for gain in gains.values() for c in gain.conditions))


def latex_name(key: str) -> str:
    """The symbol of one of the `formulas`."""
    return key if key.isupper() else rf"F_{{\mathrm{{{key.upper()}}}}}"


def plain_name(key: str) -> str:
    """The same in plain text and in source code."""
    return key if key.isupper() else f"F_{key.upper()}"


def _formulas(
    gains: dict[str, Gain], observer: Observer | None, style: str, full: bool, digits: int | None
) -> _Output:
    exact, conditions = formulas(gains, full)
    if observer:
        exact["L"] = observer.L
        conditions = list(dict.fromkeys([*conditions, *observer.conditions]))
    matrices = {name: _rounded(matrix, digits) for name, matrix in exact.items()}
    used = set().union(*(matrix.free_symbols for matrix in matrices.values()))
    data: dict[str, object] = {}
    blocks = []
    for key, matrix in matrices.items():
        if style == "latex":
            data[key] = formula = latex(matrix, latex_name(key), used)
            blocks.append(_display(formula))
        else:
            data[key] = [[plain(entry) for entry in row] for row in matrix.tolist()]
            blocks.append(_text(plain_name(key), matrix, used))
    data["conditions"] = shown = [(typeset if style == "latex" else plain)(c) for c in conditions]
    if conditions:
        blocks.append(
            f"Valid where {', '.join(f'${c}$' if style == 'latex' else c for c in shown)}."
        )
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
    lines = [f"{head}[{'; '.join(rows)}]"]
    if len(lines[0]) >= _LINE_LENGTH:
        inside = ",\n    ".join(map(plain, body)) if body.rows == 1 else ";\n    ".join(rows)
        lines = [f"{head}[\n    {inside}\n]"]
    return "\n".join(lines + [f"  {symbol} = {plain(value)}" for symbol, value in definitions])
