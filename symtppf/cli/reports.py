"""Results as decimal strings with no wrong digit, and the axes on which the commands draw."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from decimal import MAX_EMAX, MIN_EMIN, ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from pathlib import Path
from typing import TYPE_CHECKING

import mpmath
from mpmath import libmp

from symtppf import _style
from symtppf._files import save_figure
from symtppf.arithmetic.numbers import Real, raw

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# An enclosure is narrower than the last digit that was asked for, so its ends need a few more.
_EXTRA_DIGITS = 3


def decimal(value: Real | float | None, digits: int) -> str | None:
    """A real result to ``digits`` significant digits, or to those that it has, if fewer."""
    if value is None:
        return None
    digits = min(digits, getattr(value, "digits", None) or digits)
    return "0" if value == 0 else libmp.to_str(raw(value), digits).removeprefix("+")


def outwards(ends: Sequence[Real | float], digits: int) -> Iterator[Decimal | Real | float]:
    """The ends of an interval to ``digits`` digits, rounded so that it loses no point."""
    for end, rounding in zip(ends, (ROUND_FLOOR, ROUND_CEILING), strict=True):
        context = Context(digits, rounding, MIN_EMIN, MAX_EMAX)
        yield end if mpmath.isinf(end) else context.divide(*map(int, libmp.to_rational(raw(end))))


def enclosure(ends: Sequence[Real | float], digits: int) -> list[str | None]:
    """The ends of a proved interval, rounded outwards so that it stays one.

    >>> enclosure((-1 / 3, 1 / 3), 2)
    ['-0.33334', '0.33334']
    """
    shown = outwards(ends, digits + _EXTRA_DIGITS)
    return [format(end, "g") if isinstance(end, Decimal) else decimal(end, digits) for end in shown]


def interval(ends: list[str | None]) -> str:
    """An `enclosure` for reading."""
    return f"[{ends[0]}, {ends[1]}]"


@contextmanager
def drawing(path: Path, panels: int = 1, *, below: int = 0) -> Iterator[list["Axes"]]:
    """Axes side by side, which are saved to ``path`` afterwards. No window is involved.

    So many further ones lie ``below`` the last, on the same time axis.
    """
    from matplotlib.figure import Figure

    with _style.settings():
        figure = Figure(figsize=(2 + 4.4 * panels, 4.6), layout="constrained")
        grid = figure.add_gridspec(1, panels)
        *cells, last = (grid[index] for index in range(panels))
        axes = [figure.add_subplot(cell) for cell in cells]
        heights = [2] + [1] * below
        column = last.subgridspec(len(heights), 1, height_ratios=heights)
        yield [*axes, *column.subplots(sharex=True, squeeze=False).flat]
        save_figure(figure, path)
