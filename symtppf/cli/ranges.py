"""The option --range, and the system or controller whose parameters it varies."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import sympy as sp

from symtppf.arithmetic.constants import sign
from symtppf.cli import inputs
from symtppf.cli.options import IntervalsOptions, MapOptions
from symtppf.errors import InputError
from symtppf.model.parser import spelled
from symtppf.model.plant import Plant
from symtppf.model.reader import real_number
from symtppf.tuning.subject import Subject

_USAGE = "NAME=FROM,TO, like --range tau=0,pi"


class Range(NamedTuple):
    name: str
    lower: sp.Expr
    upper: sp.Expr


def read(texts: Sequence[str] | None, count: int) -> list[Range]:
    """The ranges of ``count`` parameters."""
    given = inputs.assignments(texts, "--range", _USAGE)
    if len(given) != count:
        raise InputError(f"give --range {'once' if count == 1 else 'twice'}, as {_USAGE}")
    found = []
    for name, text in given.items():
        ends = [real_number(end, f"--range {name}") for end in text.split(",")]
        if len(ends) != 2 or sign(ends[1] - ends[0]) <= 0:
            raise InputError(f"--range {name}={text}: expected two ends, the lower one first")
        found.append(Range(spelled(name), *ends))
    return found


def subject(
    source: inputs.Source, options: IntervalsOptions | MapOptions, names: Sequence[str]
) -> Subject:
    """The system, or the plant's controller or loop, with just the parameters ``names`` open."""
    source = replace(source, varied=tuple(names))
    model = source.model()
    if not isinstance(model, Plant):
        inputs.refuse_control_options(source, options)
        return model
    if ("gamma" in names) == (options.gamma is not None):
        raise InputError(f"{source.name} is a plant; give either --gamma or --range gamma=FROM,TO")
    controller = inputs.controller(source, model, options)
    if options.gamma is None:
        return controller
    return controller.closed_loop(inputs.number(options.gamma, "--gamma"))
