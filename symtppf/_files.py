"""Writing files so that each is either complete or untouched."""

import io
import os
import uuid
from pathlib import Path
from typing import Any

from symtppf.errors import FileError, InputError

# Without their dates, the same figure gives the same bytes.
_FIGURE_METADATA = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}
# Those that Matplotlib writes without another program, such as LaTeX.
_FIGURE_FORMATS = ("png", "pdf", "svg", "eps", "jpg", "jpeg", "tif", "tiff", "webp")


def write_atomically(path: str | os.PathLike[str], data: str | bytes) -> None:
    """Write ``data`` beside ``path`` and rename it, so that an interruption leaves no part."""
    content = data.encode() if isinstance(data, str) else data
    target = Path(os.path.realpath(path))
    partial = target.parent / f".{uuid.uuid4().hex}.partial"
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            Path(path).write_bytes(content)  # A pipe or a device must not be replaced.
            return
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            partial.write_bytes(content)
            partial.replace(target)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise FileError(f"cannot write {path}: {error.strerror}; choose another path") from error


def figure_format(path: str | os.PathLike[str]) -> str:
    """The image format that the suffix of ``path`` asks for."""
    suffix = Path(path).suffix[1:].lower()
    if suffix not in _FIGURE_FORMATS:
        raise InputError(f"cannot tell the image format of {path}; end it in .png, .pdf or .svg")
    return suffix


def save_figure(figure: Any, path: str | os.PathLike[str]) -> None:
    """Write a Matplotlib figure atomically, in the format of the path's suffix."""
    kind = figure_format(path)
    options = {"metadata": _FIGURE_METADATA[kind]} if kind in _FIGURE_METADATA else {}
    image = io.BytesIO()
    figure.savefig(image, format=kind, dpi=200, bbox_inches="tight", **options)
    write_atomically(path, image.getvalue())
