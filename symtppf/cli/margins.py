"""``symtppf margins``: the gain, phase and delay margins of a transfer function."""

import os
from dataclasses import fields
from pathlib import Path
from typing import Any, cast

import symtppf
from symtppf.arithmetic.numbers import Real
from symtppf.arithmetic.precision import MAX_DIGITS
from symtppf.cli import inputs
from symtppf.cli.options import MarginsOptions, ReadingOptions
from symtppf.cli.reports import decimal
from symtppf.cli.terminal import DONE, NO_ANSWER, columns, emit, progress
from symtppf.errors import InputError
from symtppf.model.reader import located
from symtppf.model.transfer import transfer_function
from symtppf.model.transfer_loop import loop_of

_LABELS = {
    "gain": "gain (a factor)",
    "lower_gain": "lower gain (a factor)",
    "phase": "phase (degrees)",
    "delay": "delay (added)",
}
_VERDICTS = {True: "stable", False: "unstable to begin with", None: "stability undecided"}


def run(options: MarginsOptions) -> int:
    """Print the margins. The status says whether all of them were decided."""
    loop = _of_file(options) if _is_file(options.plant) else _of_formulas(options)
    with progress("finding crossovers"):
        found = symtppf.margins(loop, digits=options.digits)
    data = {field.name: _as_data(getattr(found, field.name)) for field in fields(found)}
    names = [name for name in _LABELS if name != "lower_gain" or found.stable is not False]
    rows = [("margin", "value", "frequency")]
    for name in names:
        rows.append((_LABELS[name], data[name] or "undecided", data[f"{name}_frequency"] or ""))
    summary = [("closed loop", _VERDICTS[found.stable])]
    if found.crossovers and len(found.crossovers) > 1:
        summary.append(("|L| = 1 at", ", ".join(data["crossovers"])))
    emit(data, f"{columns(rows)}\n\n{columns(summary)}", options.as_json)
    is_open = found.stable is None or any(data[name] is None for name in names)
    return NO_ANSWER if is_open else DONE


def _is_file(text: str) -> bool:
    """Whether it names a file, even a missing one. Unlike in other commands, 1/s is a formula."""
    return os.path.isfile(text) or Path(text).suffix[1:].isalpha()


def _of_file(options: MarginsOptions) -> symtppf.TransferLoop:
    if options.controller is not None or options.delay is not None:
        raise InputError("--controller and --delay are for a formula; a file holds the whole loop")
    source = inputs.Source(options.plant, ReadingOptions(values=options.values))
    if not isinstance(source.contents.model, symtppf.TransferLoop):
        raise InputError(f"{source.name}: margins need a transfer function, under the key P")
    return cast(symtppf.TransferLoop, source.model())


def _of_formulas(options: MarginsOptions) -> symtppf.TransferLoop:
    controller = "1" if options.controller is None else options.controller
    loop = loop_of(
        transfer_function(options.plant, "the formula"),
        transfer_function(controller, "--controller"),
        0 if options.delay is None else options.delay,
    )
    values = inputs.assignments(options.values, "--set", "NAME=VALUE, like --set tau=pi/2")
    with located("--set"):
        loop = loop.subs(values) if values else loop
    if names := [parameter.name for parameter in loop.parameters]:
        advice = " ".join(f"--set {name}=VALUE" for name in names)
        raise InputError(f"no value for {', '.join(names)}; add {advice}")
    return loop


def _as_data(value: Real | tuple[Real, ...] | bool | None) -> Any:
    if isinstance(value, tuple):
        return [_as_data(entry) for entry in value]
    return decimal(value, MAX_DIGITS) if isinstance(value, Real) else value
