"""A TOML or JSON file as a table of names and values."""

import json
import re
import tomllib
from collections.abc import Iterable

from symtppf.errors import InputError, LimitError
from symtppf.formats.decoding import numeral

# A file may group its keys under these headings, which mean nothing themselves.
_SECTIONS = ("plant", "system", "network")


def read_document(text: str, suffix: str) -> tuple[dict[str, object], dict[str, object]]:
    """The file's values by name, out of any section, and the values of its parameters."""
    pairs: list[tuple[str, object]] = []
    for name, value in _from_text(text, suffix).items():
        if name.strip().lower() in _SECTIONS and isinstance(value, dict):
            pairs += value.items()
        else:
            pairs.append((name, value))
    table = _unique(("parameters" if _is_parameters(name) else name, v) for name, v in pairs)
    parameters = table.pop("parameters", {})
    if not isinstance(parameters, dict):
        raise InputError("parameters must be a table of names and values, such as tau = 0.5")
    return table, parameters


def _is_parameters(name: str) -> bool:
    return name.strip().lower() in ("parameters", "params")


def _from_text(text: str, suffix: str) -> dict[str, object]:
    if not text.strip():
        raise InputError("the file is empty; it needs a model, such as the keys A, B and delays")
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


def _unique(pairs: Iterable[tuple[str, object]]) -> dict[str, object]:
    table = {}
    for key, value in pairs:
        if key in table:
            raise InputError(f"the key {key!r} is given twice; keep one")
        table[key] = value
    return table
