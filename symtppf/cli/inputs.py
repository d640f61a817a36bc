"""From a command's file and options to the objects that it works on."""

import os
from decimal import Decimal
from itertools import chain
from pathlib import Path
from typing import Any

import symtppf
from symtppf.errors import InputError
from symtppf.formats.decoding import numeral
from symtppf.formats.files import names_csv, read_file
from symtppf.model.parser import spelled
from symtppf.model.plant import Plant
from symtppf.model.reader import exact, located, positive_gamma
from symtppf.model.system import DelaySystem


def protect(files: list[Path | None], **outputs: Path | None) -> None:
    """Refuse output options that name one file, one of ``files``, or a CSV file named in those."""
    given = {option: path for option, path in outputs.items() if path}
    if len({os.path.realpath(path) for path in given.values()}) < len(given):
        raise InputError(f"--{' and --'.join(given)} name the same file; choose two names")
    sources = [file for file in files if file and os.path.isfile(file)]
    for option, path in given.items():
        if os.path.isfile(path):
            tables = (t for s in sources if not names_csv(s.name) for t in read_file(s).tables)
            if any(map(path.samefile, chain(sources, tables))):
                raise InputError(f"--{option} {path} would overwrite an input; choose another name")


def _as_in_a_file(text: str) -> str | float:
    """A float if a file would hold ``text`` as one, and that has the same value."""
    value = numeral(text)
    return value if isinstance(value, float) and Decimal(repr(value)) == Decimal(text) else text


def with_values(model: Any, settings: list[str] | None, file: Path, *, symbolic: bool) -> Any:
    """``model`` after each ``name=value``. Unless ``symbolic``, no parameter may be left."""
    if model is None:
        raise InputError(f"{file} holds only a network; give a file with A, B and delays")
    values = {}
    for setting in (part for text in settings or () for part in text.split(";")):
        name, equals, value = (part.strip() for part in setting.partition("="))
        if not (name and equals):
            raise InputError(f"--set {setting}: expected NAME=VALUE, like --set tau=pi/2")
        if spelled(name) in values:
            raise InputError(f"--set gives {name} twice; keep one value")
        values[spelled(name)] = _as_in_a_file(value)
    with located("--set"):
        model = model.subs(**values) if values else model
    if model.parameters and not symbolic:
        names = [parameter.name for parameter in model.parameters]
        options = " ".join(f"--set {name}=VALUE" for name in names)
        constants = {"e", "E", "i", "j", "I", "Pi", "PI"}.intersection(names)
        note = " (the constants are written exp(1), 1j and pi)" if constants else ""
        raise InputError(f"{file}: no value for {', '.join(names)}{note}; add {options}")
    return model


def as_plant(model: Any, file: Path) -> Plant:
    """``model``, if it has an input."""
    if isinstance(model, DelaySystem):
        raise InputError(f"{file}: the key B is missing; this command needs a plant with an input")
    return model


def plant(file: Path, settings: list[str] | None, *, symbolic: bool = False) -> Plant:
    """The plant in ``file``."""
    return with_values(as_plant(read_file(file).model, file), settings, file, symbolic=symbolic)


def controllers(plant: Plant, name: str | None, horizon: str | None) -> dict[str, Any]:
    """The controller called ``name``, or both gains, by name."""
    if horizon is not None and name not in (None, "tppf"):
        raise InputError(f"--horizon belongs to the TPPF, not to --gain {name}")
    return {
        each: symtppf.tppf(plant, horizon) if each == "tppf" else getattr(symtppf, each)(plant)
        for each in ([str(name)] if name else ["tpf", "tppf"])
    }


def number(text: str | None, option: str) -> Any:
    """The exact value of an option that must be a number, or None if it is not given."""
    if text is None:
        return None
    value = exact(text, where=option)
    if value.free_symbols:
        raise InputError(f"{option} must be a number, not {text!r}")
    return positive_gamma(text) if option == "--gamma" else value


def system(
    file: Path, settings: list[str] | None, name: str | None, horizon: str | None, gamma: str | None
) -> Any:
    """The system in ``file``, or the closed loop of the plant in it."""
    model = with_values(read_file(file).model, settings, file, symbolic=False)
    if isinstance(model, DelaySystem):
        if any(option is not None for option in (name, horizon, gamma)):
            raise InputError(f"{file} has no B, so --gamma, --gain and --horizon do not apply")
        return model
    if gamma is None:
        raise InputError(f"{file} is a plant; close its loop with --gamma (symtppf tune finds one)")
    number(horizon, "--horizon")
    (controller,) = controllers(model, name or "tppf", horizon).values()
    return controller.closed_loop(number(gamma, "--gamma"))
