"""The abscissa over a list of values of γ, or over a grid of two parameters."""

from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING, Any

import numpy as np
import sympy as sp

from symtppf import _style
from symtppf._digits import DefaultDigits
from symtppf._progress import report
from symtppf._sizes import has_more_entries
from symtppf.arithmetic.bounded import Array
from symtppf.arithmetic.numbers import Real
from symtppf.arithmetic.precision import check_digits
from symtppf.controllers.loop import ClosedLoop, Controller
from symtppf.errors import InputError, LimitError, warn
from symtppf.model.description import System
from symtppf.model.reader import Number, Numbers, exact, real_number
from symtppf.tuning.evaluate import ROWS_AT_ONCE
from symtppf.tuning.fragility import spread, warn_if_fragile
from symtppf.tuning.subject import Subject, TunedFamily, sweepable
from symtppf.tuning.sweep_points import DOUBLE_DIGITS, estimate_chunk, evaluate_chunk

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# That many points take about a quarter of an hour.
MAX_POINTS = 20_000_000
# A warning names this many undefined points.
_MAX_NAMED = 3
# Points in balls are slow, so small chunks keep progress and workers even.
_PRECISE_CHUNK = 16
# A curve may be read closely; a map is only looked at.
_SWEEP_DIGITS, _MAP_DIGITS = DefaultDigits(12), DefaultDigits(6)

Progress = Callable[[int, int], object]
_Evaluator = Callable[[Subject, list[str], list[Array], int], tuple[Array, dict[int, str]]]


@dataclass(frozen=True, eq=False)
class Sweep:
    """The ``abscissa`` at each ``gamma``, as float arrays.

    ``precise`` holds the abscissae as mpmath numbers if more than 15 digits were asked.
    ``design`` is the name of the controller, if one was swept, and picks its line in a plot.
    For a periodic system the abscissae are estimates, and ``error`` holds their estimated errors.
    """

    gamma: Array
    abscissa: Array
    precise: tuple[Real, ...] | None = None
    design: str | None = None
    error: Array | None = None

    def plot(self, ax: "Axes | None" = None, **options: Any) -> "Axes":
        """Draw the abscissa against γ; ``options`` go to the line."""
        order = np.argsort(self.gamma.ravel())
        name = _style.DESIGNS.get(self.design or "")
        with _style.panels(ax) as (ax,):
            style = _style.overridden(
                {**_style.design_line(ax, self.design), "label": name}, options
            )
            ax.plot(self.gamma.ravel()[order], self.abscissa.ravel()[order], **style)
            ax.axhline(0, **_style.ZERO_LINE)
            ax.set(xlabel=r"$\gamma$", ylabel=r"$\lambda_{\max}(\gamma)$")
            if name and "label" not in options:
                _style.legend_above(ax)
        return ax


@dataclass(frozen=True, eq=False)
class StabilityMap:
    """``abscissa[j, i]`` at ``x[i]`` and ``y[j]``, the values of the two ``parameters``.

    ``precise`` holds the same row by row as mpmath numbers if more than 15 digits were asked.
    For a periodic system the abscissae are estimates, and ``error`` holds their estimated errors.
    """

    parameters: tuple[str, str]
    x: Array
    y: Array
    abscissa: Array
    precise: tuple[Real, ...] | None = None
    error: Array | None = None

    @property
    def boundary(self) -> list[Array]:
        """The curves where the abscissa is 0, interpolated on the grid, as arrays of (x, y).

        They stop short of the points where the abscissa is NaN.
        """
        from contourpy import contour_generator

        return [np.asarray(line) for line in contour_generator(*self._sorted()).lines(0.0)]

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the abscissa in colour, blue where stable and hatched where not, with the boundary.

        Where the abscissa is NaN, the map stays blank.
        """
        with _style.panels(ax) as (ax,):
            self._draw(ax)
        return ax

    def _draw(self, ax: "Axes") -> None:
        from matplotlib.colors import TwoSlopeNorm
        from matplotlib.ticker import MaxNLocator

        known = self.abscissa[np.isfinite(self.abscissa)]
        least, most = (known.min(), known.max()) if known.size else (-1.0, 1.0)
        span = -least if least < 0 else most or 1.0
        levels = np.asarray(
            MaxNLocator(16).tick_values(least, max(min(most, span), least + span / 8))
        )
        norm = TwoSlopeNorm(0, -span, span)
        extend = "max" if most > levels[-1] else "neither"
        filled = ax.contourf(*self._sorted(), levels, cmap="RdBu_r", norm=norm, extend=extend)
        if most > 0:  # In print, red and blue are the same grey.
            ax.contourf(*self._sorted(), [0, most], colors="none", hatches=["/"])
        for line in self.boundary:
            ax.plot(*line.T, color="black", linewidth=1.4)
        ax.figure.colorbar(filled, ax=ax, label="spectral abscissa")
        xlabel, ylabel = ({"gamma": "γ", "tau": "τ"}.get(name, name) for name in self.parameters)
        ax.set(xlabel=xlabel, ylabel=ylabel)

    def _sorted(self) -> tuple[Array, Array, Array]:
        columns, rows = np.argsort(self.x), np.argsort(self.y)
        return self.x[columns], self.y[rows], self.abscissa[np.ix_(rows, columns)]


def sweep(
    controller: Subject,
    gammas: Numbers | Iterable[Number],
    *,
    digits: int = _SWEEP_DIGITS,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Sweep:
    """The abscissa at each of many values of γ.

    Points are confirmed together in floating point, and those that need more are redone in balls.

    Args:
        controller: Any controller, or a system or closed loop with one parameter.
        gammas: The values, in a list or an array of any shape.
        digits: The correct significant digits at every point.
        executor: Takes the chunks of points. The results are the same without it.
        progress: Called as ``progress(done, total)`` after each chunk.

    Returns:
        The abscissae. Where an entry of the model is undefined, no gain exists, or the abscissa
        of a neutral equation is undecided, that is NaN, and one `SymtppfWarning` names the points.

    Raises:
        InputError: A value of γ is not positive, or another parameter has no value.
        LimitError: There are more than 2 · 10⁷ points.

    Example:
        >>> from symtppf import Plant, tppf
        >>> sweep(tppf(Plant(0, 1, delays=1)), [1e-8, 0.5, 1]).abscissa.tolist()
        [-1e-08, -0.5, -1.0]
    """
    family = sweepable(controller)
    name = str(family.domain.parameters[0])
    values = _values(controller, name, gammas)
    abscissa, precise, error = _evaluate(
        controller, family, {name: values.ravel()}, values.shape, digits, executor, progress
    )
    design = controller.name if isinstance(controller, Controller) else None
    return Sweep(values.astype(float), abscissa, precise, design, error)


def stability_map(
    subject: Subject,
    grid: Mapping[str | sp.Symbol, Numbers] | None = None,
    /,
    *,
    digits: int = _MAP_DIGITS,
    executor: Executor | None = None,
    progress: Progress | None = None,
    **named: Numbers,
) -> StabilityMap:
    """The abscissa over all pairs of values of two parameters.

    Where the gain's ``conditions`` fail, it is designed anew, as by ``subs``.

    Args:
        subject: A controller with one parameter besides γ, or a closed loop or system with two.
        grid: The values of each parameter, by its name or symbol.
        digits: The correct significant digits at every point.
        executor: As for `sweep`.
        progress: As for `sweep`.
        **named: The values as keywords, in place of ``grid``. The first runs along x.

    Returns:
        The abscissae, with NaN at undefined points as in `sweep`, and the boundary of stability.

    Raises:
        InputError: The parameters are not those two, or one has fewer than two values.

    Example:
        >>> from symtppf import Plant, tpf
        >>> found = stability_map(tpf(Plant(0, 1, delays="tau")), gamma=[1, 2], tau=[0, 1])
        >>> (found.abscissa < 0).tolist()
        [[True, True], [True, False]]
    """
    given = {str(name): values for name, values in {**(grid or {}), **named}.items()}
    if len(given) != 2:
        raise InputError("a map needs the values of two parameters, as in gamma=[...], tau=[...]")
    family = sweepable(subject, list(given))
    (first, x), (second, y) = ((name, _values(subject, name, given[name])) for name in given)
    if x.ndim != 1 or y.ndim != 1 or min(x.size, y.size) < 2:
        raise InputError("each parameter of a map needs a flat list of at least two values")
    _check_size(x.size * y.size)
    columns = {first: np.tile(x, y.size), second: y.repeat(x.size)}
    found = _evaluate(subject, family, columns, (y.size, x.size), digits, executor, progress)
    return StabilityMap((first, second), x.astype(float), y.astype(float), *found)


def _check_size(points: int) -> None:
    if points > MAX_POINTS:
        raise LimitError(f"{points} points are past the limit of {MAX_POINTS}; use a coarser grid")


def _values(subject: Subject, name: str, given: Any) -> Array:
    """Doubles if they hold the values, else exact SymPy numbers."""
    if not hasattr(given, "__len__"):  # An iterator shows that it is endless only by running.
        given = list(islice(given, MAX_POINTS + 1)) if hasattr(given, "__iter__") else [given]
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


def _evaluate(
    subject: Subject,
    family: TunedFamily | System,
    columns: Mapping[str, Array],
    shape: tuple[int, ...],
    digits: int,
    executor: Executor | None,
    progress: Progress | None,
) -> tuple[Array, tuple[Real, ...] | None, Array | None]:
    """The abscissae in this ``shape``, and the results' ``precise`` and ``error``.

    Chunks do not depend on the executor, so neither do the results.
    """
    checked, names = check_digits(digits), list(columns)
    ordered = [columns[str(parameter)] for parameter in family.domain.parameters]
    is_periodic, size = isinstance(family, System), _PRECISE_CHUNK
    evaluate: _Evaluator = estimate_chunk
    evaluate_here = evaluate
    if isinstance(family, TunedFamily):
        digits, evaluate = checked, evaluate_chunk
        evaluate_here = partial(evaluate_chunk, family=family)
        if digits <= DOUBLE_DIGITS:
            size = max(ROWS_AT_ONCE // len(family.factors), 1)
    total = len(ordered[0])
    jobs = [
        (subject, names, [column[start : start + size] for column in ordered], digits)
        for start in range(0, total, size)
    ]
    futures = [executor.submit(evaluate, *job) for job in jobs] if executor else []
    parts: list[Array] = [np.zeros((0, 2) if is_periodic else 0)]
    gaps: dict[int, str] = {}
    try:
        for index, job in enumerate(jobs):
            part, reasons = futures[index].result() if executor else evaluate_here(*job)
            parts.append(part)
            gaps.update({index * size + place: reason for place, reason in reasons.items()})
            report("points", done := min((index + 1) * size, total), total)
            if progress:
                progress(done, total)
    except BaseException:
        for future in futures:
            future.cancel()
        raise
    found = np.concatenate(parts)
    if gaps:
        warn(_describe(gaps, columns))
    if is_periodic:
        _warn_of_few_digits(found[:, 0], found[:, 1], digits)
        return found[:, 0].reshape(shape), None, found[:, 1].reshape(shape)
    with np.errstate(invalid="ignore"):  # NumPy 2.0 objects to the way that mpmath makes a NaN.
        doubles = found.astype(float)
    if isinstance(family, TunedFamily) and not family.is_always_retarded:
        stable = spread(np.flatnonzero(doubles < 0).tolist())
        warn_if_fragile(family, [[exact(column[index]) for column in ordered] for index in stable])
    return doubles.reshape(shape), tuple(found) if digits > DOUBLE_DIGITS else None, None


def _warn_of_few_digits(abscissae: Array, errors: Array, digits: int) -> None:
    """An array prints all its digits. A call that named a number of them has raised by now."""
    is_rough = errors > 5 * 10.0**-_MAP_DIGITS * np.where(abscissae == 0, 1, abs(abscissae))
    if isinstance(digits, DefaultDigits) and is_rough.any():
        warn(
            f"{is_rough.sum()} of the abscissae have under {_MAP_DIGITS} digits, with estimated "
            f"errors of up to {errors[is_rough].max():.0e}; see .error"
        )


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
