"""The public interface as plain data: names, arguments, fields, flags and JSON keys."""

import contextlib
import dataclasses
import inspect
import io
import json
from enum import EnumType
from importlib import import_module
from typing import get_args, get_type_hints

import typer

import symtppf as st
from symtppf.cli import main

# The names outside `symtppf.__all__` that the manual and the notebooks import.
PAPER = {
    "symtppf.paper.example": (
        *("A", "B1", "DELAY", "LAPLACIAN", "CONSENSUS_GAMMA", "HISTORY", "AGENT_HISTORIES"),
        *("PRINTED_B", "PRINTED_B2", "PRINTED_FIGURES", "PRINTED_GAINS", "agrees", "plant"),
    ),
    "symtppf.paper.judge": ("judge",),
    "symtppf.paper.equations": ("EQUATIONS",),
    "symtppf.paper.ledger": ("ledger",),
}

# They run in a release's folder of files.
COMMANDS = (
    "derive oscillator.toml --full",
    "derive two_delays.toml",
    "derive oscillator.toml --gamma 0.3",
    "derive oscillator.toml --format c",
    "tune oscillator.toml --prove --best-horizon",
    "tune integrator.toml",
    "tune unstable.toml --gain tpf",
    "roots system.json --set h=1 --prove",
    "roots oscillator.toml --gamma 0.3 --right-of -1",
    "simulate oscillator.toml --gamma 0.3 --points 3",
    "consensus agents.toml --gamma 0.2",
    "consensus agents.toml --gain tpf",
    "check oscillator.toml gamma*[2,gamma]",
    "check",
    "reproduce --digits 15 --prove",
)


def arguments(function):
    """Each argument's name, kind and default, in order."""
    return [
        [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)]
        for p in inspect.signature(function).parameters.values()
    ]


def members(instance):
    """The public attributes of an object, with the arguments of those that are methods."""
    found = {}
    for name in (*dir(instance), "__call__"):
        method = inspect.getattr_static(type(instance), name, None)
        if inspect.isfunction(method) and (name == "__call__" or not name.startswith("_")):
            found[name] = arguments(method)[1:]
        elif not name.startswith("_"):
            found[name] = None
    return found


def fields(instance):
    """The fields of a record, in the order of its constructor."""
    if not dataclasses.is_dataclass(instance):
        return []
    return [field.name for field in dataclasses.fields(instance) if not field.name.startswith("_")]


def names():
    """Every importable name: the arguments of a function or class, or the bases of an error."""
    found = {}
    for module, listed in {"symtppf": st.__all__, **PAPER}.items():
        for name in listed:
            value, entry = getattr(import_module(module), name), {}
            if isinstance(value, type) and issubclass(value, BaseException):
                entry["bases"] = [base.__name__ for base in value.__mro__]
            elif isinstance(value, type) or inspect.isfunction(value):
                entry["arguments"] = arguments(value)
            found[f"{module}.{name}"] = entry
    return found


def flags():
    """For each command, the default and the choices of each flag and positional argument."""
    from symtppf.cli.commands import app

    group = typer.main.get_command(app)
    return {
        name: {
            spelling: {
                "default": str(getattr(option.default, "value", option.default)),
                "choices": _choices(get_type_hints(command.callback)[option.name]),
            }
            for option in command.params
            for spelling in option.opts
        }
        for name, command in {"": group, **group.commands}.items()
    }


def _choices(annotation):
    kinds = annotation, *get_args(annotation)
    return [member.value for kind in kinds if isinstance(kind, EnumType) for member in kind]


def json_keys(command, scratch):
    """The exit status of a command, and the path and type of each value that it prints."""
    words = [*command.split(), "--json"]
    if words[0] == "reproduce":
        words += ["--out", str(scratch)]
    output = io.StringIO()
    with contextlib.redirect_stdout(output), contextlib.redirect_stderr(io.StringIO()):
        status = main(words)
    return {"status": status, "keys": sorted(set(_paths(json.loads(output.getvalue()), "")))}


def _paths(value, path):
    if isinstance(value, dict):
        for key, item in value.items():
            yield from _paths(item, f"{path}/{key}")
    elif isinstance(value, list):
        yield f"{path}: list"
        for item in value:
            yield from _paths(item, f"{path}[]")
    else:
        yield f"{path}: {type(value).__name__}"
