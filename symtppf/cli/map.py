"""``symtppf map``: the abscissa over a grid of two parameters."""

import numpy as np

import symtppf
from symtppf.arithmetic.constants import nearest_double
from symtppf.cli import inputs, ranges
from symtppf.cli.options import MapOptions
from symtppf.cli.reports import drawing
from symtppf.cli.terminal import columns, emit, progress
from symtppf.errors import InputError, LimitError
from symtppf.tuning.sweeps import MAX_POINTS

# The abscissae have the digits that `stability_map` gives by default.
_DIGITS = 6
# A line of the text has a sign for each of at most this many values of a parameter.
_MOST_SHOWN = 61


def run(options: MapOptions) -> None:
    """Print where the system is stable, and the point of the grid with the fastest decay."""
    source = inputs.Source(options.file, options)
    inputs.protect([source], plot=options.plot)
    spans = ranges.read(options.ranges, 2)
    if options.points < 2:
        raise InputError(f"--points must be at least 2, not {options.points}")
    if options.points**2 > MAX_POINTS:
        raise LimitError(f"the grid is past the limit of {MAX_POINTS} points; use fewer --points")
    grid = {span.name: _values(span, options.points) for span in spans}
    subject = ranges.subject(source, options, list(grid))
    with progress("mapping"):
        found = symtppf.stability_map(subject, grid)
    data: dict[str, object] = {
        "parameters": found.parameters,
        "x": found.x.tolist(),
        "y": found.y.tolist(),
        "abscissa": [[_decimal(value) for value in row] for row in found.abscissa],
    }
    text = f"{_picture(found)}\n\n{columns(_summary(found))}"
    if found.error is not None:
        data["estimated"] = True
        text += "\n\nThe system is periodic, so the abscissae are estimated, not proved."
    emit(data, text, options.as_json)
    if options.plot:
        with drawing(options.plot) as (ax,):
            found.plot(ax)


def _values(span: ranges.Range, points: int) -> list[float]:
    """Each is rounded only once, so that a value such as 0.3 is met exactly."""
    step = (span.upper - span.lower) / (points - 1)
    return [nearest_double(span.lower + k * step).real for k in range(points)]


def _decimal(abscissa: float) -> str | None:
    """None at a point that has no value."""
    return None if np.isnan(abscissa) else f"{abscissa:.{_DIGITS}g}"


def _picture(found: symtppf.StabilityMap) -> str:
    size, (across, upwards) = len(found.x), found.parameters
    shown = np.linspace(0, size - 1, min(size, _MOST_SHOWN)).round().astype(int)
    signs = np.select([found.abscissa < 0, found.abscissa >= 0], ["#", "."], "?")
    rows = [(f"{found.y[j]:.{_DIGITS}g}", "".join(signs[j, shown])) for j in shown[::-1]]
    axis = f"{across} from {found.x[0]:.{_DIGITS}g} to {found.x[-1]:.{_DIGITS}g}"
    return columns([(upwards, "# stable, . not stable, ? no value"), *rows, ("", axis)])


def _summary(found: symtppf.StabilityMap) -> list[tuple[str, str]]:
    rows = [("stable points", f"{(found.abscissa < 0).sum()} of {found.abscissa.size}")]
    if not np.isnan(found.abscissa).all():
        j, i = np.unravel_index(np.nanargmin(found.abscissa), found.abscissa.shape)
        pairs = zip(found.parameters, (found.x[i], found.y[j]), strict=True)
        place = ", ".join(f"{name} = {value:.{_DIGITS}g}" for name, value in pairs)
        rows.append(("least abscissa", f"{found.abscissa[j, i]:.{_DIGITS}g} at {place}"))
    return rows
