"""The abscissa over a list of values of γ, or over a grid of two parameters."""

import warnings
from collections.abc import Callable, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np

from symtppf._display import axes
from symtppf._sizes import has_more_entries
from symtppf.arithmetic.bounded import Array
from symtppf.arithmetic.precision import check_digits
from symtppf.controllers.loop import ClosedLoop, Controller
from symtppf.errors import InputError, LimitError, SymtppfWarning
from symtppf.model.reader import real_number
from symtppf.tuning.evaluate import ROWS_AT_ONCE
from symtppf.tuning.subject import tunable
from symtppf.tuning.sweep_points import DOUBLE_DIGITS, evaluate_chunk

MAX_POINTS = 20_000_000
# An iterator shows that it is endless only by running, so it must be refused much sooner.
_MAX_ITERATED = 1_000_000
_MAX_NAMED = 3
_PRECISE_CHUNK = 16

Progress = Callable[[int, int], object]


@dataclass(frozen=True, eq=False)
class Sweep:
    """The ``abscissa`` at each ``gamma``, as float arrays.

    ``precise`` holds the abscissae as mpmath numbers if more than 15 digits were asked.
    """

    gamma: Array
    abscissa: Array
    precise: tuple[Any, ...] | None = None

    def plot(self, ax: Any = None, **options: Any) -> Any:
        """Draw the abscissa against γ; ``options`` go to the line."""
        ax = axes(ax)
        order = np.argsort(self.gamma.ravel())
        ax.plot(self.gamma.ravel()[order], self.abscissa.ravel()[order], **options)
        ax.axhline(0, color="0.5", linewidth=0.8)
        ax.set(xlabel=r"$\gamma$", ylabel=r"$\lambda_{\max}(\gamma)$")
        return ax


@dataclass(frozen=True, eq=False)
class StabilityMap:
    """``abscissa[j, i]`` at ``x[i]`` and ``y[j]``, the values of the two ``parameters``.

    ``precise`` holds the same row by row as mpmath numbers if more than 15 digits were asked.
    """

    parameters: tuple[str, str]
    x: Array
    y: Array
    abscissa: Array
    precise: tuple[Any, ...] | None = None

    @property
    def boundary(self) -> list[Array]:
        """The curves where the abscissa is 0, interpolated on the grid, as arrays of (x, y).

        They stop short of the points where the abscissa is NaN.
        """
        from contourpy import contour_generator

        return [np.asarray(line) for line in contour_generator(*self._sorted()).lines(0.0)]

    def plot(self, ax: Any = None) -> Any:
        """Draw the abscissa in colour, blue where stable, and the boundary in black.

        Where the abscissa is NaN, the map stays blank.
        """
        from matplotlib.colors import TwoSlopeNorm
        from matplotlib.ticker import MaxNLocator

        ax = axes(ax)
        known = self.abscissa[np.isfinite(self.abscissa)]
        least, most = (known.min(), known.max()) if known.size else (-1.0, 1.0)
        span = -least if least < 0 else most or 1.0
        levels = np.asarray(
            MaxNLocator(16).tick_values(least, max(min(most, span), least + span / 8))
        )
        norm = TwoSlopeNorm(0, -span, span)
        extend = "max" if most > levels[-1] else "neither"
        filled = ax.contourf(*self._sorted(), levels, cmap="RdBu_r", norm=norm, extend=extend)
        for line in self.boundary:
            ax.plot(*line.T, color="black", linewidth=1.4)
        ax.figure.colorbar(filled, ax=ax, label="spectral abscissa")
        xlabel, ylabel = ({"gamma": "γ", "tau": "τ"}.get(name, name) for name in self.parameters)
        ax.set(xlabel=xlabel, ylabel=ylabel)
        return ax

    def _sorted(self) -> tuple[Array, Array, Array]:
        columns, rows = np.argsort(self.x), np.argsort(self.y)
        return self.x[columns], self.y[rows], self.abscissa[np.ix_(rows, columns)]


def sweep(
    controller: Any,
    gammas: Any,
    *,
    digits: int = 12,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Sweep:
    """The abscissa at each of ``gammas``, with ``digits`` correct digits at every point.

    Points are confirmed together in floating point; those that need more are redone in balls.
    ``executor`` takes the chunks, with the same results, and ``progress(done, total)`` is told
    of each. A system or closed loop with one parameter may stand for the controller.

    Where an entry of the model is undefined, or no gain exists, the abscissa is NaN, and one
    `SymtppfWarning` names those points. More than `MAX_POINTS` points raise a `LimitError`.

    >>> from symtppf import Plant, tppf
    >>> sweep(tppf(Plant(0, 1, delays=1)), [1e-8, 0.5, 1]).abscissa.tolist()
    [-1e-08, -0.5, -1.0]
    """
    name = str(tunable(controller).domain.parameters[0])
    values = _values(controller, name, gammas)
    abscissa, precise = _evaluate(controller, {name: values.ravel()}, digits, executor, progress)
    return Sweep(values.astype(float), abscissa.reshape(values.shape), precise)


def stability_map(
    subject: Any,
    grid: Mapping[Any, Any] | None = None,
    /,
    *,
    digits: int = 6,
    executor: Executor | None = None,
    progress: Progress | None = None,
    **named: Any,
) -> StabilityMap:
    """The abscissa over all pairs of values of two parameters, given by name or in ``grid``.

    ``subject`` is a controller with one parameter besides γ, or a closed loop or system with two.
    The other arguments, and the NaN at undefined points, are those of `sweep`. Where the gain's
    ``conditions`` fail, it is designed anew, as by ``subs``.

    >>> from symtppf import Plant, tpf
    >>> found = stability_map(tpf(Plant(0, 1, delays="tau")), gamma=[1, 2], tau=[0, 1])
    >>> (found.abscissa < 0).tolist()
    [[True, True], [True, False]]
    """
    given = {str(name): values for name, values in {**(grid or {}), **named}.items()}
    if len(given) != 2:
        raise InputError("a map needs the values of two parameters, as in gamma=[...], tau=[...]")
    tunable(subject, list(given))
    (first, x), (second, y) = ((name, _values(subject, name, given[name])) for name in given)
    if x.ndim != 1 or y.ndim != 1 or min(x.size, y.size) < 2:
        raise InputError("each parameter of a map needs a flat list of at least two values")
    _check_size(x.size * y.size)
    columns = {first: np.tile(x, y.size), second: y.repeat(x.size)}
    abscissa, precise = _evaluate(subject, columns, digits, executor, progress)
    abscissa = abscissa.reshape(y.size, x.size)
    return StabilityMap((first, second), x.astype(float), y.astype(float), abscissa, precise)


def _check_size(points: int) -> None:
    if points > MAX_POINTS:
        raise LimitError(f"{points} points are past the limit of {MAX_POINTS}; use a coarser grid")


def _values(subject: Any, name: str, given: Any) -> Array:
    """Doubles if they hold the values, else exact SymPy numbers."""
    given = given if hasattr(given, "__len__") else _listed(given, name)
    if has_more_entries(given, MAX_POINTS):
        raise LimitError(
            f"the values of {name} are past the limit of {MAX_POINTS} points; use a coarser grid"
        )
    try:
        values = np.atleast_1d(np.asarray(given))
    except ValueError:
        raise InputError(f"the values of {name} must form a list or a rectangular array") from None
    _check_size(values.size)
    items = given if isinstance(given, np.ndarray) else np.asarray(given, dtype=object)
    # NumPy rounds our own results to doubles, but here each stands for its exact value.
    is_precise = items.dtype == object and any(hasattr(item, "_mpf_") for item in items.flat)
    is_short = values.dtype == float or (values.dtype.kind in "iu" and (abs(values) < 2**53).all())
    if is_short and not is_precise:
        values = doubles = values.astype(float)
    else:
        numbers = items.flat if is_precise or values.dtype.kind == "U" else values.flat
        values = np.array([real_number(x, name) for x in numbers], object).reshape(values.shape)
        doubles = values.astype(float)
    positive = name == "gamma" and isinstance(subject, Controller | ClosedLoop)
    for wrong in values[~np.isfinite(doubles) | (positive & (doubles <= 0))][:1]:
        raise InputError(
            f"{name} must be a {'positive' if positive else 'finite'} number, not {wrong}"
        )
    return values


def _listed(given: Any, name: str) -> list[Any]:
    values = list(islice(given, _MAX_ITERATED + 1)) if hasattr(given, "__iter__") else [given]
    if len(values) > _MAX_ITERATED:
        raise LimitError(
            f"the values of {name} are past the limit of {_MAX_ITERATED} points for an iterator; "
            "if it ends, pass them as an array"
        )
    return values


def _evaluate(
    subject: Any,
    columns: Mapping[str, Array],
    digits: int,
    executor: Executor | None,
    progress: Progress | None,
) -> tuple[Array, tuple[Any, ...] | None]:
    """Chunks do not depend on the executor, so neither do the results."""
    digits, names = check_digits(digits), list(columns)
    family = tunable(subject, names)
    ordered = [columns[str(parameter)] for parameter in family.domain.parameters]
    size = (
        max(ROWS_AT_ONCE // len(family.factors), 1) if digits <= DOUBLE_DIGITS else _PRECISE_CHUNK
    )
    total = len(ordered[0])
    jobs = [
        (subject, names, [column[start : start + size] for column in ordered], digits)
        for start in range(0, total, size)
    ]
    futures = [executor.submit(evaluate_chunk, *job) for job in jobs] if executor else []
    parts: list[Array] = [np.zeros(0)]
    gaps: dict[int, str] = {}
    try:
        for index, job in enumerate(jobs):
            part, reasons = futures[index].result() if executor else evaluate_chunk(*job)
            parts.append(part)
            gaps.update({index * size + place: reason for place, reason in reasons.items()})
            if progress:
                progress(min((index + 1) * size, total), total)
    except BaseException:
        for future in futures:
            future.cancel()
        raise
    found = np.concatenate(parts)
    if gaps:
        warnings.warn(_describe(gaps, columns), SymtppfWarning, stacklevel=3)
    with np.errstate(invalid="ignore"):  # NumPy 2.0 objects to the way that mpmath makes a NaN.
        doubles = found.astype(float)
    return doubles, tuple(found) if digits > DOUBLE_DIGITS else None


def _describe(gaps: Mapping[int, str], columns: Mapping[str, Array]) -> str:
    """The first points that have no abscissa, each with its reason."""
    places = []
    for index in sorted(gaps)[:_MAX_NAMED]:
        values = (
            f"{name} = {column[index]}".removesuffix(".0") for name, column in columns.items()
        )
        places.append(f"at {', '.join(values)} ({gaps[index]})")
    if len(gaps) > _MAX_NAMED:
        places.append(f"and at {len(gaps) - _MAX_NAMED} more")
    return f"the abscissa is NaN {'; '.join(places)}"
