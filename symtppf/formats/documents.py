"""A TOML, JSON or .mat file as a table of known keys."""

import difflib
import json
import re
import tomllib
from typing import Any

from symtppf.errors import InputError, LimitError
from symtppf.formats.decoding import decoded, numeral
from symtppf.formats.mat_file import read_mat

VERSION = 1
KEYS = ("A", "B", "delays", "laplacian", "adjacency", "mu", "version")
NOTES = ("name", "title", "description", "comment")

_NUMBERED = re.compile(r"([AB])_?(\d{1,4})", re.IGNORECASE | re.ASCII)
_OTHER_WORDS = {"tau": "delays", "taus": "delays", "τ": "delays", "h": "delays", "l": "laplacian"}


def read_table(content: bytes, suffix: str, code_page: str) -> dict[str, Any]:
    """The file's values under the names in `KEYS`."""
    if suffix == ".mat" or content.startswith(b"MATLAB "):
        table = read_mat(
            content, lambda name: _key(name) in KEYS or bool(_NUMBERED.fullmatch(name))
        )
    else:
        table = _from_text(decoded(content, code_page), suffix)
    table = _canonical(table)
    version = table.pop("version", VERSION)
    if not re.fullmatch(rf"{VERSION}(\.0)?", str(version)):
        raise InputError(
            f"version {version!r:.20} of the format is not known; this release of symtppf reads "
            f"version {VERSION}"
        )
    return table


def _from_text(text: str, suffix: str) -> dict[str, Any]:
    if not text.strip():
        raise InputError("the file is empty; it needs the keys A, B and delays")
    is_json = suffix == ".json" or (suffix != ".toml" and text.lstrip().startswith("{"))
    try:
        if is_json:
            table = json.loads(text, parse_float=numeral, object_pairs_hook=_unique)
        else:
            table = tomllib.loads(text, parse_float=lambda word: numeral(word.replace("_", "")))
    except InputError:
        raise
    except RecursionError:
        raise LimitError(
            "its brackets are nested past the limit; a list of matrices has 3"
        ) from None
    except (json.JSONDecodeError, tomllib.TOMLDecodeError) as error:
        raise InputError(_syntax_message(text, error, is_json)) from None
    except ValueError:
        raise LimitError("a whole number is past the limit of 4300 digits; quote it") from None
    if not isinstance(table, dict):
        raise InputError('expected an object like {"A": ..., "B": ..., "delays": ...}')
    return table


def _syntax_message(text: str, error: Exception, is_json: bool) -> str:
    message = f"it is not valid {'JSON' if is_json else 'TOML'}: {error}"
    if place := re.search(r"line (\d+),? column (\d+)", str(error)):
        line = text.split("\n")[int(place[1]) - 1]
        start = max(int(place[2]) - 40, 0)
        message += f", in {line[start : start + 80].strip()!r}"
    if is_json:
        message += "; JSON has no comments, and no comma before a closing bracket"
    if "overwrite" in message:
        return f"{message}; give each key once"
    return f'{message}; formulas and MATLAB text need straight quotes, like "pi/2" or "[0 1; 0 0]"'


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    table = {}
    for key, value in pairs:
        if key in table:
            raise InputError(f"the key {key!r} is given twice; keep one")
        table[key] = value
    return table


def _key(name: str) -> str:
    name = name.strip().lower().replace("μ", "mu")
    return name.upper() if name in ("a", "b") or _NUMBERED.fullmatch(name) else name


def _canonical(table: dict[str, Any]) -> dict[str, Any]:
    pairs: list[tuple[str, Any]] = []
    for name, value in table.items():
        section = _key(name) in ("plant", "system", "network") and isinstance(value, dict)
        pairs += value.items() if section else [(name, value)]
    table = _unique([(_key(name), value) for name, value in pairs])
    for letter in "AB":
        matches = [m for m in map(_NUMBERED.fullmatch, table) if m and m[1] == letter]
        names = [match[0] for match in sorted(matches, key=lambda match: int(match[2]))]
        if names and letter in table:
            raise InputError(f"both {letter} and {names[0]} are given; keep one form")
        if len({int(match[2]) for match in matches}) < len(names):
            raise InputError(f"two of {', '.join(names)} have the same number; keep one")
        if names:
            table[letter] = [table.pop(name) for name in names]
    for name in table:
        if name not in (*KEYS, *NOTES):
            close = difflib.get_close_matches(name, KEYS + NOTES, 1)
            guess = _OTHER_WORDS.get(name, close[0] if close else None)
            advice = f"did you mean {guess!r}?" if guess else f"the keys are {', '.join(KEYS)}"
            raise InputError(f"unknown key {name[:40]!r}; {advice}")
    return {name: value for name, value in table.items() if name in KEYS and value is not None}
