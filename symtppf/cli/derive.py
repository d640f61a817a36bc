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
from symtppf.formats.export import commented, latex, plain_text
from symtppf.formats.layout import Names
from symtppf.formats.stages import Stages
from symtppf.model.typeset import plain, typeset
from symtppf.symbolic.printed import Printed, printed_B, printed_gain, printed_P, printed_W
from symtppf.symbolic.programs import gain_code

_LANGUAGES = ("python", "mpmath", "julia", "matlab", "octave", "c")
# As everywhere in the package, numbers have the digits that a double would show.
_DEFAULT_DIGITS = 15
# This many digits single out the nearest double, which is what a binary file stores.
_DIGITS_OF_A_DOUBLE = 17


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
    if options.full and (gamma is not None or style in _LANGUAGES):
        raise InputError("--full goes with formulas in the formats text and latex")
    if options.has_observer and (
        style in ("csv", "tsv") or (gamma is None and style in _LANGUAGES)
    ):
        raise InputError(
            "an observer's L is written as text or LaTeX, or with --gamma to a format that holds "
            "several matrices"
        )
    if gamma is not None and style == "mpmath":
        raise InputError("--format mpmath writes a function; for numbers, use --digits and .csv")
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
            elif style in _LANGUAGES:
                data, result = _functions(gains, style, digits, out)
            elif kind == "json":
                data, result = _formula_data(gains, observer, style, options.full, digits), ""
            else:
                data, result = None, _formulas(gains, observer, style, options.full, digits)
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


def _functions(gains: dict[str, Gain], style: str, digits: int | None, out: Path | None) -> _Output:
    data = {}
    for name, gain in gains.items():
        # MATLAB finds a function by the name of its file.
        function = out.stem if out and out.suffix.lower() == ".m" else name
        data[name] = gain_code(gain.design, gain.horizon, style, function, digits)
    return data, "\n\n".join(data.values())


def formulas(
    gains: dict[str, Gain], full: bool, digits: int | None = None, observer: Observer | None = None
) -> tuple[dict[str, Printed], list[sp.Basic]]:
    """The gains, B, W and P if ``full``, and L, by name; and the conditions of them all."""
    design = next(iter(gains.values())).design
    printed = {name: printed_gain(design, gain.horizon, digits) for name, gain in gains.items()}
    printed["B"] = printed_B(design, digits)
    if full:
        if (W := printed_W(design, digits)) is None:
            tell("warning", "W is left out, as it is too long; on the controlled modes it is P⁻¹")
        else:
            printed["W"] = W
        printed["P"] = printed_P(design, digits)
    conditions = [condition for gain in gains.values() for condition in gain.conditions]
    if observer:
        printed["L"] = Printed(observer.L if digits is None else with_decimals(observer.L, digits))
        conditions += observer.conditions
    return printed, list(dict.fromkeys(conditions))


def latex_name(key: str) -> str:
    """The symbol of one of the `formulas`."""
    return key if key.isupper() else rf"F_{{\mathrm{{{key.upper()}}}}}"


def plain_name(key: str) -> str:
    """The same in plain text and in source code."""
    return key if key.isupper() else f"F_{key.upper()}"


def _formulas(
    gains: dict[str, Gain], observer: Observer | None, style: str, full: bool, digits: int | None
) -> str:
    printed, conditions = formulas(gains, full, digits, observer)
    names = Names(
        symbol for owner in (*gains.values(), observer) if owner for symbol in owner.parameters
    )
    blocks = []
    for key, item in printed.items():
        if style == "latex":
            block = display(latex(item.formula, latex_name(key), names))
        else:
            block = plain_text(item.formula, plain_name(key), names)
        blocks.append(commented([item.note], style) + block)
    if conditions:
        shown = (f"${typeset(c)}$" if style == "latex" else plain(c) for c in conditions)
        blocks.append(f"Valid where {', '.join(shown)}.")
    return "\n\n".join(blocks)


def _formula_data(
    gains: dict[str, Gain], observer: Observer | None, style: str, full: bool, digits: int | None
) -> dict[str, object]:
    """The formulas for JSON, each complete in itself. Stages, which have no entries, are text."""
    printed, conditions = formulas(gains, full, digits, observer)
    data: dict[str, object] = {}
    for key, item in printed.items():
        if style == "latex":
            data[key] = latex(item.formula, latex_name(key))
        elif isinstance(item.formula, Stages):
            data[key] = plain_text(item.formula, plain_name(key), Names())
        else:
            data[key] = [[plain(entry) for entry in row] for row in item.formula.tolist()]
    data["conditions"] = [(typeset if style == "latex" else plain)(c) for c in conditions]
    if notes := {key: item.note for key, item in printed.items() if item.note}:
        data["notes"] = notes
    return data


def display(formula: str) -> str:
    """``formula`` as a displayed equation, which may run over several pages."""
    if formula.startswith(r"\begin{aligned}"):
        return "\\allowdisplaybreaks\n" + formula.replace("{aligned}", "{align*}")
    return f"\\[\n{formula}\n\\]"
