"""The format that the name of an output file asks for."""

from pathlib import Path

from symtppf.cli.terminal import tell

_FORMATS = {
    ".tex": "latex",
    ".m": "matlab",
    ".py": "python",
    ".c": "c",
    ".h": "c",
    ".jl": "julia",
    ".json": "json",
    ".mat": "mat",
    ".npz": "npz",
    ".csv": "csv",
    ".tsv": "tsv",
}
# These extensions promise no particular format, so any text may go there without a warning.
_ANY_TEXT = ("", ".txt", ".md", ".dat", ".log", ".out")
_PICTURES = (".png", ".pdf", ".svg")


def chosen_format(out: Path | None, asked: str | None, default: str) -> str:
    """The format that an option ``asked`` for, else that of the extension, else ``default``.

    A warning says so if the file will then not be what its name promises.
    """
    suffix = out.suffix.lower() if out else ""
    chosen = str(asked or _FORMATS.get(suffix, default))
    language = {"octave": "matlab", "mpmath": "python"}.get(chosen, chosen)
    if suffix not in _ANY_TEXT and _FORMATS.get(suffix) != language:
        advice = f"the extensions that pick a format are {' '.join(_FORMATS)}"
        if suffix in _FORMATS:
            advice = f"leave out --{'json' if asked == 'json' else 'format'} to get a {suffix} file"
        tell("warning", f"{out} is written as {chosen}, whatever its name says; {advice}")
    return chosen


def warn_if_named_as_a_file(directory: Path) -> None:
    """Say that a directory is about to get a name such as figures.pdf."""
    if directory.suffix.lower() in (*_FORMATS, *_PICTURES) and not directory.is_dir():
        tell("warning", f"--out names a directory here, so the figures go inside {directory}")
