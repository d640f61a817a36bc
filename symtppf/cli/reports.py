"""Numbers and figures as the commands give them."""

from collections.abc import Iterator
from contextlib import contextmanager
from decimal import MAX_EMAX, MIN_EMIN, ROUND_CEILING, ROUND_FLOOR, Context
from pathlib import Path
from typing import Any

import mpmath
from mpmath import libmp

from symtppf._files import save_figure
from symtppf.arithmetic.numbers import raw


def decimal(value: Any, digits: int) -> str | None:
    """A real result to ``digits`` significant digits."""
    if value is None:
        return None
    return "0" if value == 0 else libmp.to_str(raw(value), digits).removeprefix("+")


def enclosure(ends: Any, digits: int) -> list[str | None]:
    """The ends of a proved interval, rounded outwards so that it stays one.

    >>> enclosure((-1 / 3, 1 / 3), 2)
    ['-0.33334', '0.33334']
    """
    shown = []
    for end, rounding in zip(ends, (ROUND_FLOOR, ROUND_CEILING), strict=True):
        if mpmath.isinf(end):
            shown.append(decimal(end, digits))
        else:
            context = Context(digits + 3, rounding, MIN_EMIN, MAX_EMAX)
            shown.append(format(context.divide(*map(int, libmp.to_rational(raw(end)))), "g"))
    return shown


def interval(ends: list[str | None]) -> str:
    """An `enclosure` for reading."""
    return f"[{ends[0]}, {ends[1]}]"


@contextmanager
def drawing(path: Path, panels: int = 1) -> Iterator[list[Any]]:
    """Axes side by side, which are saved to ``path`` afterwards. No window is involved."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(2 + 4.4 * panels, 4.2), layout="constrained")
    yield list(figure.subplots(1, panels, squeeze=False)[0])
    save_figure(figure, path)
