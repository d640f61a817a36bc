"""What every command shares: exit statuses, messages, progress and output."""

import codecs
import io
import json
import re
import sys
import unicodedata
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache, partial

from symtppf._progress import listening
from symtppf.errors import FileError, InputError, SymtppfError, SymtppfWarning

# The exit statuses. The last is what a shell gives for Ctrl-C: 128 plus the number of SIGINT.
DONE, NO_ANSWER, BAD_INPUT, INTERRUPTED = 0, 1, 2, 130

# The library's messages name keyword arguments, which here are options.
_KEYWORD = re.compile(r"(?<= )(limit|digits|count|right_of|tolerance|slower_than)=(\S?)")

# Redirected output has a code page on Windows, and ASCII in the C locale. Neither has these signs.
_SPELL_OUT = "symtppf.spell_out"
_IN_ASCII = {
    **{"−": "-", "’": "'", "×": "x", "·": "*", "±": "+/-", "′": "'", "…": "...", "∞": "inf"},
    **{"≤": "<=", "≥": ">=", "≠": "!=", "≈": "~", "→": "->", "√": "sqrt", "∫": "int"},
    **{"ᵀ": "^T", "λ": "lambda"},
}


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    """ASCII for the first character that a stream cannot encode: gamma for γ, and so on."""
    if not isinstance(error, UnicodeEncodeError):
        raise error
    sign = error.object[error.start]
    plain, name = unicodedata.normalize("NFKC", sign), unicodedata.name(sign, "")
    if sign in _IN_ASCII:
        plain = _IN_ASCII[sign]
    elif letter := re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", name):
        plain = letter[2].lower() if letter[1] == "SMALL" else letter[2].title()
    elif "SUBSCRIPT" in name:
        plain = f"_{plain}"
    elif "SUPERSCRIPT" in name:
        plain = f"^{plain}"
    return plain.encode("ascii", "backslashreplace").decode(), error.start + 1


codecs.register_error(_SPELL_OUT, _spell_out)


def guarded(command: Callable[[], object]) -> int:
    """Run ``command``, with each warning or error of the package as one line on stderr."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=_SPELL_OUT)
    warn_once = cache(partial(tell, "warning"))
    with warnings.catch_warnings():
        warnings.simplefilter("always", SymtppfWarning)
        # What one library deprecates in another is nothing that a user of the command can mend.
        warnings.simplefilter("ignore", DeprecationWarning)
        warnings.showwarning = lambda message, *_, **__: warn_once(str(message))
        try:
            command()
        except SystemExit as stop:
            return int(stop.code or DONE)
        except SymtppfError as error:
            tell("error", error)
            return BAD_INPUT if isinstance(error, InputError | FileError) else NO_ANSWER
        except MemoryError:
            tell("error", "out of memory; ask for fewer digits, roots or points")
            return NO_ANSWER
        except KeyboardInterrupt:
            return INTERRUPTED
    return DONE


def tell(kind: str, message: object) -> None:
    """One line on stderr, without any control character that a file may have brought in."""
    line = "".join(c if c.isprintable() else "?" for c in " ".join(str(message).split()))
    line = line.replace("gain(γ), gain(γ, digits=...)", "derive --gamma VALUE")
    line = line.replace("box=(re_min, re_max, im_min, im_max)", "--box LEFT,RIGHT,BOTTOM,TOP")
    line = re.sub(r"\bgive (?:rightmost_roots )?a box", "give roots a --box", line)
    line = re.sub(
        r"\b(slower_than|delay_error)\b(?!=)", lambda m: f"--{m[1].replace('_', '-')}", line
    )
    line = _KEYWORD.sub(lambda m: f"--{m[1].replace('_', '-')}{' ' * bool(m[2])}{m[2]}", line)
    print(f"{kind}: {line}", file=sys.stderr)


@contextmanager
def progress(label: str) -> Iterator[None]:
    """A bar on stderr if that is a terminal, which follows the reports of the enclosed work."""
    if not sys.stderr.isatty():
        yield
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TimeElapsedColumn

    parts = label, BarColumn(), TaskProgressColumn(), "{task.description}", TimeElapsedColumn()
    console = Console(stderr=True)
    with Progress(*parts, console=console, transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("", total=None)

        def show(stage: str, done: float, total: float | None) -> None:
            if total is None:
                bar.update(task, description=f"{stage}: {done:g}")
            else:  # A bar that has once been full would stop its clock.
                bar.update(task, description=stage, completed=min(done, 0.999 * total), total=total)

        with listening(show):
            yield


def emit(data: object, text: str, as_json: bool) -> None:
    """Print a command's result, as JSON or for reading."""
    print(json.dumps(data, indent=2) if as_json else text)


def columns(rows: Sequence[Sequence[object]]) -> str:
    """``rows`` as left-aligned columns."""
    widths = [max(len(str(cell)) for cell in column) for column in zip(*rows, strict=True)]
    lines = ("  ".join(map(str.ljust, map(str, row), widths)) for row in rows)
    return "\n".join(line.rstrip() for line in lines)
