"""From a command's file and options to the objects that it works on."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any

import symtppf
from symtppf._cached import cached_property
from symtppf.errors import InputError
from symtppf.formats.decoding import numeral
from symtppf.formats.files import Choices, Contents, read_file
from symtppf.formats.keys import NETWORK_KEYS
from symtppf.formats.parameters import Parameters
from symtppf.model.parser import spelled
from symtppf.model.plant import Plant
from symtppf.model.reader import exact, located, positive_gamma
from symtppf.model.system import DelaySystem


@dataclass(frozen=True)
class Source:
    """A file, with the options that say how to read it."""

    file: Path
    settings: Sequence[str] | None = None
    delays: str | None = None
    input_delays: str | None = None
    variables: Sequence[str] | None = None
    network_key: str | None = None

    @cached_property
    def contents(self) -> Contents:
        """What the file holds. It is read once."""
        timing = {"delays": self.delays, "input_delays": self.input_delays}
        values = {
            key: text if "[" in text else f"[{text}]"
            for key, text in timing.items()
            if text is not None
        }
        chosen = _assignments(self.variables, "--var", "KEY=NAME, like --var A=Ac")
        names = {key: [name.strip() for name in text.split(",")] for key, text in chosen.items()}
        return read_file(self.file, Choices(values, names, self.network_key))

    def model(self, *, symbolic: bool = False) -> Plant | DelaySystem:
        """The model at the values of --set and of the file. Unless ``symbolic``, none is open."""
        model = self.contents.model
        if model is None:
            raise InputError(f"{self.file} holds only a network; give a file with A, B and delays")
        model = self._with_values(model)
        if model.parameters and not symbolic:
            names = [parameter.name for parameter in model.parameters]
            options = " ".join(f"--set {name}=VALUE" for name in names)
            constants = {"e", "E", "i", "j", "I", "Pi", "PI"}.intersection(names)
            note = " (the constants are written exp(1), 1j and pi)" if constants else ""
            raise InputError(f"{self.file}: no value for {', '.join(names)}{note}; add {options}")
        return model

    def plant(self, *, symbolic: bool = False) -> Plant:
        """The `model`, which must have an input."""
        if isinstance(self.contents.model, DelaySystem):
            raise InputError(
                f"{self.file}: the key B is missing; this command needs a plant with an input "
                "(--var B=NAME takes it from another variable)"
            )
        plant = self.model(symbolic=symbolic)
        assert isinstance(plant, Plant)
        return plant

    def _with_values(self, model: Plant | DelaySystem) -> Plant | DelaySystem:
        """The file's values go in before those of --set, and after, for names that these bring."""
        texts = _assignments(self.settings, "--set", "NAME=VALUE, like --set tau=pi/2")
        given = {spelled(name): _as_in_a_file(text) for name, text in texts.items()}
        table = self.contents.parameters.table
        own = Parameters({name: value for name, value in table.items() if name not in given})

        def with_own(model: Plant | DelaySystem) -> Plant | DelaySystem:
            with located(self.file):
                values = own.values(model.parameters)
                return model.subs(values) if values else model

        model = with_own(model)
        with located("--set"):
            model = model.subs(given) if given else model
        return with_own(model)


def split_variables(variables: Sequence[str] | None) -> tuple[list[str], list[str]]:
    """The values of --var that concern a model, and those that concern its network."""
    parts = [part for text in variables or () for part in text.split(";")]
    keys = (*NETWORK_KEYS, "mu")
    network = [part for part in parts if part.partition("=")[0].strip().lower() in keys]
    return [part for part in parts if part not in network], network


def protect(sources: Sequence[Source], **outputs: Path | None) -> None:
    """Refuse output options that name one file, one of ``sources``, or a file named in those."""
    given = {option: path for option, path in outputs.items() if path}
    if len({os.path.realpath(path) for path in given.values()}) < len(given):
        raise InputError(f"--{' and --'.join(given)} name the same file; choose two names")
    for option, path in given.items():
        if os.path.isfile(path):
            read = (file for source in sources for file in (source.file, *source.contents.tables))
            if any(map(path.samefile, read)):
                raise InputError(f"--{option} {path} would overwrite an input; choose another name")


def _assignments(texts: Sequence[str] | None, option: str, usage: str) -> dict[str, str]:
    """The two sides of each ``name=value`` that a repeated option gives."""
    found: dict[str, str] = {}
    for setting in (part for text in texts or () for part in text.split(";")):
        name, equals, value = (part.strip() for part in setting.partition("="))
        if not (name and equals):
            raise InputError(f"{option} {setting}: expected {usage}")
        if spelled(name) in map(spelled, found):
            raise InputError(f"{option} gives {name} twice; keep one value")
        found[name] = value
    return found


def _as_in_a_file(text: str) -> str | float:
    """A float if a file would hold ``text`` as one, and that has the same value."""
    value = numeral(text)
    return value if isinstance(value, float) and Decimal(repr(value)) == Decimal(text) else text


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


def system(source: Source, name: str | None, horizon: str | None, gamma: str | None) -> Any:
    """The system in ``source``, or the closed loop of the plant in it."""
    file, model = source.file, source.model()
    if isinstance(model, DelaySystem):
        if any(option is not None for option in (name, horizon, gamma)):
            raise InputError(f"{file} has no B, so --gamma, --gain and --horizon do not apply")
        return model
    if gamma is None:
        raise InputError(f"{file} is a plant; close its loop with --gamma (symtppf tune finds one)")
    number(horizon, "--horizon")
    (controller,) = controllers(model, name or "tppf", horizon).values()
    return controller.closed_loop(number(gamma, "--gamma"))
