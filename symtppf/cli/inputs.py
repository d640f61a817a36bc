"""From a command's file and options to the objects that it works on."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any

import sympy as sp

import symtppf
from symtppf._cached import cached_property
from symtppf.cli.formulas import divides_by_variable, has_variable, is_formula, names_file
from symtppf.cli.options import (
    FeedbackOptions,
    LoopOptions,
    ObservingOptions,
    ReadingOptions,
    TuneOptions,
)
from symtppf.cli.terminal import tell
from symtppf.controllers.loop import Controller
from symtppf.errors import InputError
from symtppf.formats.decoding import numeral
from symtppf.formats.files import Choices, Contents, read_file
from symtppf.formats.parameters import FileModel, Parameters
from symtppf.model.characteristic import CharacteristicEquation, characteristic
from symtppf.model.description import Model
from symtppf.model.matrix import ExactMatrix
from symtppf.model.parser import spelled
from symtppf.model.plant import Plant
from symtppf.model.reader import exact, located, positive_gamma
from symtppf.model.symbols import symbol
from symtppf.model.transfer_loop import TransferLoop, feedback


@dataclass(frozen=True)
class Source:
    """A file, with the options that say how to read it. Given as text, it may be a formula.

    The parameters that are ``varied`` stay open, even if the file has values for them.
    """

    file: Path | str
    options: ReadingOptions
    network_key: str | None = None
    varied: tuple[str, ...] = ()

    @property
    def is_formula(self) -> bool:
        if not isinstance(self.file, str):
            return False
        return not names_file(self.file) if self._loop_options else is_formula(self.file)

    @property
    def _loop_options(self) -> FeedbackOptions | None:
        """The options, if they close a loop around the formula."""
        if not isinstance(options := self.options, FeedbackOptions):
            return None
        return None if options.controller is None and options.delay is None else options

    @property
    def name(self) -> str:
        """What messages call it."""
        return "the formula" if self.is_formula else str(self.file)

    @property
    def paths(self) -> tuple[Path, ...]:
        """The files that are read."""
        return () if self.is_formula else (Path(self.file), *self.contents.tables)

    @cached_property
    def contents(self) -> Contents:
        """What the file holds. It is read once."""
        timing = {"delays": self.options.delays, "input_delays": self.options.input_delays}
        values = {key: bracketed(text) for key, text in timing.items() if text is not None}
        if self.options.period is not None:
            values["period"] = self.options.period
        chosen = assignments(self.options.variables, "--var", "KEY=NAME, like --var A=Ac")
        if self.is_formula:
            if values or chosen:
                raise InputError(
                    "--delays, --input-delays, --period and --var are for a file, not a formula"
                )
            text, loop = str(self.file), self._loop_options
            model = _loop(text, loop) if loop else _equation(text)
            return Contents(model, Parameters({}), None, None, ())
        if self._loop_options:
            raise InputError(
                "--controller and --delay are for a formula; a file takes --gain and --delays"
            )
        names = {key: [name.strip() for name in text.split(",")] for key, text in chosen.items()}
        observed = isinstance(self.options, ObservingOptions) and self.options.has_observer
        return read_file(self.file, Choices(values, names, self.network_key, observed))

    def model(self, *, symbolic: bool = False) -> FileModel:
        """The model at the values of --set and of the file. Unless ``symbolic``, none is open."""
        model = self.contents.model
        if model is None:
            raise InputError(f"{self.file} holds only a network; give a file with A, B and delays")
        model = self._with_values(model)
        unknown = {*model.parameters, *(self.output.parameters if self.output else ())}
        unknown -= set(map(symbol, self.varied))
        if unknown and not symbolic:
            names = sorted(parameter.name for parameter in unknown)
            options = " ".join(f"--set {name}=VALUE" for name in names)
            constants = {"e", "E", "i", "j", "I", "Pi", "PI"}.intersection(names)
            note = " (the constants are written exp(1), 1j and pi)" if constants else ""
            if "t" in names:
                note += " (if t is the time, give --period or the key period)"
            raise InputError(f"{self.name}: no value for {', '.join(names)}{note}; add {options}")
        return model

    def plant(self, *, symbolic: bool = False) -> Plant:
        """The `model`, which must have an input."""
        if isinstance(self.contents.model, Model):
            raise InputError(
                f"{self.name}: the key B is missing; this command needs a plant with an input "
                "(--var B=NAME takes it from another variable)"
            )
        plant = self.model(symbolic=symbolic)
        assert isinstance(plant, Plant)
        return plant

    @cached_property
    def output(self) -> ExactMatrix | None:
        """C at the values of --set and of the file, if the options ask for an observer."""
        given, own = self._values
        output = self.contents.output
        return output and Parameters(own.table | given).put_into_matrix(output)

    def observer(self, controller: Controller) -> "symtppf.Observer | None":
        """The observer that the options put around ``controller``, if any."""
        if self.output is None or not isinstance(options := self.options, ObservingOptions):
            return None
        if options.observer_gain is None:
            with located("--observer-rate"):
                return symtppf.observer(controller, self.output, options.observer_rate)
        if options.observer_rate is not None:
            raise InputError("give --observer-rate or --observer-gain, not both")
        with located("--observer-gain"):
            return symtppf.observer(controller, self.output, L=bracketed(options.observer_gain))

    @cached_property
    def _values(self) -> tuple[dict[str, str | float], Parameters]:
        """Those of --set, and those of the file that --set does not replace."""
        texts = assignments(self.options.values, "--set", "NAME=VALUE, like --set tau=pi/2")
        given = {spelled(name): _as_in_a_file(text) for name, text in texts.items()}
        for name in given.keys() & set(self.varied):
            raise InputError(f"{name} has both --set and --range; keep one")
        table, replaced = self.contents.parameters.table, {*given, *self.varied}
        return given, Parameters({name: x for name, x in table.items() if name not in replaced})

    def _with_values(self, model: FileModel) -> FileModel:
        """``model`` with the values of --set, and those of the file that --set does not replace.

        The file's go in twice, because a formula in --set may use a parameter of the file.
        """
        given, own = self._values
        model = own.put_into(model, self.file)
        if output := self.contents.output:  # A value may be meant for C alone.
            apart = own.put_into_matrix(output).parameters - set(model.parameters)
            given = {name: value for name, value in given.items() if symbol(name) not in apart}
        with located("--set"):
            model = model.subs(given) if given else model
        return own.put_into(model, self.file)


def _loop(plant: str, options: FeedbackOptions) -> TransferLoop:
    controller = 1 if options.controller is None else options.controller
    return feedback(plant, controller, 0 if options.delay is None else options.delay)


def _equation(text: str) -> CharacteristicEquation:
    if not has_variable(text):
        raise InputError("the formula has no s; write it in that variable, like s + exp(-tau*s)")
    equation = characteristic(text)
    if divides_by_variable(text) and all(term.delay == 0 for term in equation.system().state):
        tell("note", "the roots are the formula's zeros; if it is an open loop, add --controller 1")
    return equation


def bracketed(text: str) -> str:
    """An option's list, such as 1,2, as the text of a matrix."""
    return text if "[" in text else f"[{text}]"


def settings(texts: Sequence[str] | None) -> list[str]:
    """Each ``name=value`` of a repeated option, of which one use may hold several."""
    return [part for text in texts or () for part in text.split(";")]


def protect(sources: Sequence[Source], **outputs: Path | None) -> None:
    """Refuse output options that name one file, one of ``sources``, or a file named in those."""
    given = {option: path for option, path in outputs.items() if path}
    if len({os.path.realpath(path) for path in given.values()}) < len(given):
        raise InputError(f"--{' and --'.join(given)} name the same file; choose two names")
    for option, path in given.items():
        if os.path.isfile(path):
            read = (file for source in sources for file in source.paths)
            if any(map(path.samefile, read)):
                raise InputError(f"--{option} {path} would overwrite an input; choose another name")


def assignments(texts: Sequence[str] | None, option: str, usage: str) -> dict[str, str]:
    """The two sides of each ``name=value`` that a repeated option gives."""
    found: dict[str, str] = {}
    for setting in settings(texts):
        name, equals, value = (part.strip() for part in setting.partition("="))
        if not (name and equals):
            raise InputError(f"{option} {setting}: expected {usage}")
        if spelled(name) in map(spelled, found):
            raise InputError(f"{option} gives {name} twice; keep one value")
        found[name] = value
    return found


def _as_in_a_file(text: str) -> str | float:
    """``text`` as a file would give it: a decimal is a float, if that changes no digit."""
    value = numeral(text)
    return value if isinstance(value, float) and Decimal(repr(value)) == Decimal(text) else text


def gains(
    plant: Plant, name: str | None, horizon: str | None, slower_than: str | None = None
) -> "dict[str, symtppf.Gain]":
    """The gain called ``name``, or both gains, by name."""
    _check_horizon(name, horizon)
    rate = number(slower_than, "--slower-than")
    return {
        each: symtppf.tppf(plant, horizon, slower_than=rate)
        if each == "tppf"
        else symtppf.tpf(plant, slower_than=rate)
        for each in ([str(name)] if name else ["tpf", "tppf"])
    }


def controllers(
    plant: Plant, name: str | None, horizon: str | None, slower_than: str | None
) -> Mapping[str, Controller]:
    """As `gains`, but ``name`` may also be that of a predictor, and the horizon is a number."""
    number(horizon, "--horizon")
    if name not in ("ppf", "model_reduction"):
        return gains(plant, name, horizon, slower_than)
    _check_horizon(name, horizon)
    law = symtppf.ppf if name == "ppf" else symtppf.model_reduction
    return {str(name): law(plant, slower_than=number(slower_than, "--slower-than"))}


def _check_horizon(name: str | None, horizon: str | None) -> None:
    if horizon is not None and name not in (None, "tppf"):
        raise InputError(f"--horizon belongs to the TPPF, not to --gain {name}")


def number(text: str | None, option: str) -> sp.Expr | None:
    """The exact value of an option that must be a number, or None if it is not given."""
    if text is None:
        return None
    value = exact(text, where=option)
    if value.free_symbols:
        raise InputError(f"{option} must be a number, not {text!r}")
    return positive_gamma(text) if option == "--gamma" else value


def system(options: LoopOptions, **outputs: Path | None) -> Any:
    """The file's system, or the closed loop of its plant. ``outputs`` are as for `protect`."""
    source = Source(options.file, options)
    protect([source], **outputs)
    model = source.model()
    if not isinstance(model, Plant):
        refuse_control_options(source, options)
        return model
    if options.gamma is None:
        raise InputError(
            f"{source.name} is a plant; close its loop with --gamma (symtppf tune finds one)"
        )
    return controller(source, model, options).closed_loop(number(options.gamma, "--gamma"))


def controller(source: Source, plant: Plant, options: LoopOptions) -> Controller:
    """The one controller that the options ask for, with its observer if it has one."""
    name = options.gain or "tppf"
    (law,) = controllers(plant, name, options.horizon, options.slower_than).values()
    return source.observer(law) or law


def refuse_control_options(source: Source, options: LoopOptions | TuneOptions) -> None:
    """For a system without input, which no controller can close."""
    name, gamma = source.name, None if isinstance(options, TuneOptions) else options.gamma
    if any(option is not None for option in (options.gain, options.horizon, gamma)):
        raise InputError(f"{name} has no B, so --gamma, --gain and --horizon do not apply")
    if options.slower_than is not None:
        raise InputError(f"{name} has no B, so --slower-than does not apply")
    if options.has_observer:
        raise InputError(f"{name} has no B, so it has no controller that needs an observer")
