"""What the user declares: each name's role, its shape, and traits such as being symmetric."""

import keyword
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from math import prod
from typing import NamedTuple, TypeAlias

from symtppf.errors import InputError, InputTypeError, LimitError
from symtppf.model.parser import normalised

# A counterexample has matrices of the sizes that are given as numbers, and must stay quick.
MAX_SIZE = 32

Names: TypeAlias = str | Iterable[str] | Mapping[str, str | int]

# For each role: the words that a declaration may hold, and the traits that each implies.
_TRAITS = {
    "matrix": {
        "positive definite": {"positive", "nonnegative", "symmetric", "invertible"},
        "symmetric": {"symmetric"},
        "invertible": {"invertible"},
        "complex": {"complex"},
    },
    "scalar": {
        "positive": {"positive", "nonnegative", "invertible"},
        "nonnegative": {"nonnegative"},
        "complex": {"complex"},
        "real": set(),
    },
    "signal": {"complex": {"complex"}},
}


class Size(NamedTuple):
    """A whole number times a product of named sizes."""

    factor: int = 1
    names: tuple[str, ...] = ()

    def times(self, other: "Size") -> "Size":
        return Size(self.factor * other.factor, tuple(sorted(self.names + other.names)))

    def at(self, sizes: Mapping[str, int]) -> int:
        return self.factor * prod(sizes[name] for name in self.names)

    def __str__(self) -> str:
        return "*".join([str(self.factor)] * (self.factor != 1 or not self.names) + [*self.names])


Shape: TypeAlias = tuple[Size, Size]
ONE = Size()
SCALAR: Shape = (ONE, ONE)


@dataclass(frozen=True)
class Declaration:
    """``role`` is "matrix", "scalar", "signal" or "size". A delay is a nonnegative scalar."""

    name: str
    role: str
    shape: Shape = SCALAR
    traits: frozenset[str] = frozenset()


def declared(
    matrices: Names, scalars: Names, delays: Names, signals: Names
) -> dict[str, Declaration]:
    """The declarations by name, with one more for each size that they name."""
    found = [
        *(_read(name, "matrix", text) for name, text in _pairs(matrices, "matrices")),
        *(_read(name, "scalar", text) for name, text in _pairs(scalars, "scalars")),
        *(_read(name, "scalar", f"nonnegative {text}") for name, text in _pairs(delays, "delays")),
        *(_read(name, "signal", text) for name, text in _pairs(signals, "signals")),
    ]
    sizes = sorted({name for each in found for size in each.shape for name in size.names})
    positive = frozenset(_TRAITS["scalar"]["positive"])
    found += [Declaration(_name(name), "size", SCALAR, positive) for name in sizes]
    by_name: dict[str, Declaration] = {}
    for each in found:
        if by_name.setdefault(each.name, each) is not each:
            raise InputError(f"{each.name} is declared twice")
    return by_name


def _pairs(names: Names, argument: str) -> Iterator[tuple[str, str]]:
    if isinstance(names, str):
        names = [names]
    if not isinstance(names, Iterable):
        raise InputTypeError(f"{argument} must be text or a dict, not {type(names).__name__}")
    for key, text in names.items() if isinstance(names, Mapping) else ((key, "") for key in names):
        if not isinstance(key, str) or not isinstance(text, str | int):
            raise InputTypeError(f"{argument} takes names, and sizes as text such as 'n x m'")
        yield from ((_name(name), str(text)) for name in key.replace(",", " ").split())


def _name(text: str) -> str:
    name = normalised(text)
    if not name.isidentifier() or keyword.iskeyword(name):
        raise InputError(f"{text!r} cannot be a name" + "; write lam" * (name == "lambda"))
    return name


def _read(name: str, role: str, description: str) -> Declaration:
    text, traits = description.replace("×", " x ").replace(",", " "), set()
    for word, implied in _TRAITS[role].items():
        text, count = re.subn(rf"\b{word}\b", " ", text)
        traits |= implied if count else set()
    sizes = [_size(part) for part in re.split(r"\s+x\s+", text.strip())] if text.strip() else []
    if None in sizes or len(sizes) not in {"matrix": (2,), "scalar": (0,), "signal": (1,)}[role]:
        example = {"matrix": "a shape such as 'n x m'", "scalar": "no size", "signal": "a length"}
        raise InputError(
            f"cannot read {description!r} for {name}: a {role} takes {example[role]}, "
            f"and may be {', '.join(_TRAITS[role])}"
        )
    rows, columns, *_ = (*filter(None, sizes), ONE, ONE)
    if rows != columns and traits & {"symmetric", "invertible"}:
        raise InputError(f"{name} is not square, so it cannot be symmetric or invertible")
    if {"complex", "nonnegative"} <= traits:
        raise InputError(f"{name} cannot be complex and have a sign")
    return Declaration(name, role, (rows, columns), frozenset(traits))


def _size(text: str) -> Size | None:
    size = ONE
    for part in (part.strip() for part in normalised(text).split("*")):
        if part.isidentifier():
            size = size.times(Size(1, (part,)))
        elif re.fullmatch(r"[1-9]\d{0,8}", part):
            size = size.times(Size(int(part)))
        else:
            return None
    if size.factor > MAX_SIZE:
        raise LimitError(f"the size {text} is past the limit of {MAX_SIZE}; give it a name, as n")
    return size
