"""The keys of a model's file, and the names under which each may appear."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from symtppf.errors import InputError
from symtppf.model.parser import spelled

# The version of the file format, which a file may state under the key "version".
VERSION = 1

DELAY_KEYS = ("delays", "input_delays")
NETWORK_KEYS = ("laplacian", "adjacency")
# These are read only for an observer, so whatever they hold cannot disturb state feedback.
OUTPUT_KEYS = ("C", "D")
# The left side of E x' + Σ H x'(t − h). H is also a name of the delays, unless H_delays is there.
DERIVATIVE_KEYS = ("E", "H", "H_delays")
FORMULA_KEYS = ("characteristic", "powers", "variable", "P")
# To read another part of a model, add its key here and use it in `files`.
KEYS = (
    *("A", "B", *OUTPUT_KEYS, *DELAY_KEYS, "delay_axis", "period"),
    *(*DERIVATIVE_KEYS, *FORMULA_KEYS, *NETWORK_KEYS, "mu", "version"),
)

# For these keys, numbered names such as B1, B2, … may stand for a list.
_NUMBERED_KEYS = ("A", "B", "delays")
# Each key's other names are in lower case, and the one that most surely means the key is first.
_OTHER_NAMES = {
    "delays": ("delay", "taus", "tau", "h"),
    "input_delays": ("input_delay", "inputdelays", "inputdelay"),
    "H_delays": ("h_delay", "hdelays"),
}
# For each name without its number: the key that it gives, and its place among that key's names.
_STEMS = {
    stem: (key, rank)
    for key in KEYS
    if key != "H"
    for rank, stem in enumerate((key.lower(), *_OTHER_NAMES.get(key, ())))
}
_NAME = re.compile(r"([a-z_]+?)(?:_?(\d{1,4}))?", re.ASCII)


@dataclass(frozen=True)
class Form:
    """One way in which a file gives a key: by one name, or by a run of numbered names."""

    names: tuple[str, ...]
    is_list: bool
    rank: int = 0
    """0 for the key's own name, and more for each name that less surely means the key."""

    def __str__(self) -> str:
        return ", ".join(self.names)

    def check_numbers(self) -> None:
        """Refuse a run such as B1, B_1."""
        if len({_parts(name)[1] for name in self.names}) < len(self.names):
            raise InputError(f"two of {self} have the same number; keep one")


def key_of(name: str) -> str | None:
    """The key that ``name`` gives, in whole or in part.

    >>> [key_of(name) for name in ("b_2", "τ", "Laplacian")], key_of("Ad")
    (['B', 'delays', 'laplacian'], None)
    """
    stem, number = _parts(name)
    key, _ = _STEMS.get(stem, (None, 0))
    return key if number is None or key in _NUMBERED_KEYS else None


def forms_of(key: str, names: Iterable[str]) -> list[Form]:
    """The ways in which ``names`` give ``key``, in the order of their `Form.rank`."""
    forms, runs = [], dict[str, list[str]]()
    for name in (name for name in names if key_of(name) == key):
        stem, number = _parts(name)
        if number is None:
            forms.append(Form((name,), False, _STEMS[stem][1]))
        else:
            runs.setdefault(stem, []).append(name)
    for stem, run in runs.items():
        in_order = sorted(run, key=lambda name: _parts(name)[1] or 0)
        forms.append(Form(tuple(in_order), True, _STEMS[stem][1]))
    return sorted(forms, key=lambda form: form.rank)


def forms_of_H(names: Iterable[str]) -> list[Form]:
    """The ways in which ``names`` give H. A small h does so only if no capital one is there."""
    alike = [name for name in names if _parts(name)[0] == "h"]
    return forms_of("delays", [name for name in alike if name.isupper()] or alike)


def _parts(name: str) -> tuple[str, int | None]:
    word = spelled(name.strip()).lower()
    match = _NAME.fullmatch(word)
    return (match[1], int(match[2]) if match[2] else None) if match else (word, None)
