"""The keys of a model's file, and the names under which each may appear."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from symtppf.errors import InputError
from symtppf.model.parser import spelled

VERSION = 1


@dataclass(frozen=True)
class Key:
    """One part of a model. To read another, add it to `KEYS` and use it in `files`."""

    name: str
    other_names: tuple[str, ...] = ()
    """In lower case, the most telling first."""
    numbered: bool = False
    """Whether B1, B2, … may stand for a list."""
    used: bool = True
    """False for a key that belongs to a model but bears on nothing that is computed yet."""


KEYS = {
    key.name: key
    for key in (
        Key("A", numbered=True),
        Key("B", numbered=True),
        Key("C", used=False),
        Key("D", used=False),
        Key("delays", ("delay", "taus", "tau", "h"), numbered=True),
        Key("input_delays", ("input_delay", "inputdelays", "inputdelay")),
        Key("delay_axis"),
        Key("laplacian"),
        Key("adjacency"),
        Key("mu"),
        Key("version"),
    )
}
DELAY_KEYS = ("delays", "input_delays")
NETWORK_KEYS = ("laplacian", "adjacency")

_STEMS = {
    stem: (key, rank)
    for key in KEYS.values()
    for rank, stem in enumerate((key.name.lower(), *key.other_names))
}
_NAME = re.compile(r"([a-z_]+?)(?:_?(\d{1,4}))?", re.ASCII)


@dataclass(frozen=True)
class Form:
    """One way in which a file gives a key: by one name, or by a run of numbered names."""

    names: tuple[str, ...]
    is_list: bool
    rank: int = 0
    """0 for the key's own name, and more for each less telling one."""

    def __str__(self) -> str:
        return ", ".join(self.names)

    def check_numbers(self) -> None:
        """Refuse a run such as B1, B_1."""
        if len({_parts(name)[1] for name in self.names}) < len(self.names):
            raise InputError(f"two of {self} have the same number; keep one")


def key_of(name: str) -> Key | None:
    """The key that ``name`` gives, in whole or in part.

    >>> [key.name for key in map(key_of, ("b_2", "τ", "Laplacian"))], key_of("Ad")
    (['B', 'delays', 'laplacian'], None)
    """
    stem, number = _parts(name)
    key, _ = _STEMS.get(stem, (None, 0))
    return key if key and (number is None or key.numbered) else None


def forms_of(key: str, names: Iterable[str]) -> list[Form]:
    """The ways in which ``names`` give ``key``, the most telling first."""
    forms, runs = [], dict[str, list[str]]()
    for name in (name for name in names if key_of(name) is KEYS[key]):
        stem, number = _parts(name)
        if number is None:
            forms.append(Form((name,), False, _STEMS[stem][1]))
        else:
            runs.setdefault(stem, []).append(name)
    for stem, run in runs.items():
        in_order = sorted(run, key=lambda name: _parts(name)[1] or 0)
        forms.append(Form(tuple(in_order), True, _STEMS[stem][1]))
    return sorted(forms, key=lambda form: form.rank)


def _parts(name: str) -> tuple[str, int | None]:
    word = spelled(name.strip()).lower()
    match = _NAME.fullmatch(word)
    return (match[1], int(match[2]) if match[2] else None) if match else (word, None)
