"""The least abscissa of a periodic system along one parameter.

Comparing values finds a minimum only to the square root of their error. So once a golden-section
search is close, polynomials are fitted to samples on either side, where these are accurate, and
the minimum is solved for as a kink, as a smooth one, and as the meeting of two exponents. A model
counts only if windows of three different widths give the same answer.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.polynomial import Chebyshev

from symtppf.arithmetic.bounded import Array
from symtppf.errors import NoAnswerError
from symtppf.periodic.abscissa import Sample
from symtppf.periodic.exponents import offsets
from symtppf.periodic.scan import Scan, with_neighbours

# Cells that may hold the minimum are cut to this relative width, so two minima within about 2% of
# each other can be confused.
_FINEST = 1e-2
# 1 − 1/φ: a probe there leaves a bracket of the same proportions, whichever side it keeps.
_GOLDEN_SHARE = 0.381966
# The golden-section search ends at this relative width.
_BRACKET = 1e-6
# The relative half widths of the windows. Narrower ones are tried if another kink is in the way.
_WINDOWS = ((0.03, 0.021, 0.014), (0.004, 0.0028, 0.0019), (4e-4, 2.8e-4, 1.9e-4))
# Where each side of a window is sampled: at Chebyshev points, clear of the minimum itself.
_PLACES = 0.53 + 0.47 * np.cos(np.linspace(0, np.pi, 7))
# The error is this many times the disagreement of the windows. With the second, no more are tried.
_SAFETY, _GOOD = 4, 1e-10


class Minimum(NamedTuple):
    """The least ``abscissa`` is at ``value``. Each has its estimated error."""

    value: float
    value_error: float
    abscissa: float
    error: float
    kind: str


def global_minimum(scan: Scan, low: float, high: float, at_limit: bool) -> Minimum:
    """The least abscissa between ``low`` and ``high``; ``at_limit`` if the user set that end."""
    while values := list(_promising(scan, low, high)):
        scan.add(values)
    samples = [known for known in scan.samples if low <= known.value <= high]
    best = min(samples, key=lambda known: known.abscissa)
    if not _is_lower(best, samples[0]):
        raise NoAnswerError(
            "no minimum of the abscissa was found: no γ does better than the smallest "
            f"({best.abscissa:.6g} at γ = {samples[0].value:.6g}); use sweep to see it"
        )
    found = [
        _local_minimum(scan, trio)
        for trio in zip(samples, samples[1:], samples[2:], strict=False)
        if _is_lower(trio[1], trio[0])
        and not _is_lower(trio[2], trio[1])
        and 3 * trio[1].abscissa - trio[0].abscissa - trio[2].abscissa <= best.abscissa
    ]
    if best is samples[-1] and _is_lower(best, samples[-2]):
        if not at_limit:
            raise NoAnswerError(
                "no minimum of the abscissa was found: it still falls at the end of the search "
                f"({best.abscissa:.6g} at γ = {best.value:.6g}); use sweep to see it"
            )
        last = scan.at(best.value)
        found.append(Minimum(last.value, 0.0, last.abscissa, last.error, "limit"))
    if not found:
        raise NoAnswerError(f"the minimum near γ = {best.value:.6g} could not be confirmed")
    lowest = min(one.abscissa + one.error for one in found)
    return next(one for one in found if one.abscissa - one.error <= lowest)


def _is_lower(first: Sample, second: Sample) -> bool:
    return first.abscissa + first.error < second.abscissa - second.error


def _promising(scan: Scan, low: float, high: float) -> Iterator[float]:
    """A value in each cell in which the abscissa, at twice its slope, could reach a new low."""
    cells = list(pairwise(known for known in scan.samples if low <= known.value <= high))
    level = min(known.abscissa + known.error for cell in cells for known in cell)
    slopes = [abs((b.abscissa - a.abscissa) / (b.value - a.value)) for a, b in cells]
    for (left, right), slope in zip(cells, with_neighbours(np.array(slopes)), strict=True):
        width = right.value - left.value
        floor = (left.abscissa + right.abscissa) / 2 - slope * width
        if floor < level - 4 * max(left.error, right.error) and width > _FINEST * right.value:
            yield left.value + width / 2


def _local_minimum(scan: Scan, trio: Sequence[Sample]) -> Minimum:
    left, middle, right = (scan.at(known.value) for known in trio)
    while right.value - left.value > _BRACKET * middle.value:
        if right.value - middle.value > middle.value - left.value:
            probe = scan.at(middle.value + _GOLDEN_SHARE * (right.value - middle.value))
            # Of equal values the first wins, which leads to the start of a plateau.
            if _is_lower(probe, middle):
                left, middle = middle, probe
            else:
                right = probe
        else:
            probe = scan.at(middle.value - _GOLDEN_SHARE * (middle.value - left.value))
            if _is_lower(middle, probe):
                left = probe
            else:
                middle, right = probe, middle
    near, far = (scan.at(middle.value * (1 + share * _FINEST)) for share in (1, 2))
    is_flat = not (_is_lower(near, far) or _is_lower(far, near))
    best = bracket = _bracketed(scan, middle, right.value - left.value, is_flat)
    for widths in _WINDOWS:
        windows = [_window(scan, middle.value, width) for width in widths]
        for kind, model in _MODELS.items():
            found = _agreed(kind, model, windows, bracket)
            best = found if found and found.value_error < best.value_error else best
        if best.value_error < _GOOD * best.value:
            break
    return best._replace(kind="plateau") if is_flat else best


def _bracketed(scan: Scan, middle: Sample, width: float, is_flat: bool) -> Minimum:
    """What comparisons show: the abscissa is higher on both sides, or level on the right."""
    while width < middle.value / 2:
        left, right = scan.at(middle.value - width), scan.at(middle.value + width)
        # If the fall went on to the right at its rate on the left, the errors could not hide it.
        has_ended = left.abscissa - middle.abscissa > 4 * (right.error + middle.error)
        is_level = is_flat and has_ended and not _is_lower(right, middle)
        if _is_lower(middle, left) and (is_level or _is_lower(middle, right)):
            rise = max(left.abscissa, right.abscissa) - middle.abscissa
            return Minimum(middle.value, width, middle.abscissa, rise + middle.error, "other")
        width *= 2
    raise NoAnswerError(f"the minimum near γ = {middle.value:.6g} is too flat to be located")


def _window(scan: Scan, center: float, width: float) -> list[Sample]:
    places = np.concatenate([-_PLACES, _PLACES[::-1]])
    return [scan.at(value) for value in (center * (1 + width * places)).tolist()]


#: From the samples of a window: a polynomial that is 0 at the minimum, and one for the abscissa.
Model = Callable[[list[Sample]], tuple[Chebyshev, Chebyshev]]


def _agreed(
    kind: str, model: Model, windows: list[list[Sample]], bracket: Minimum
) -> Minimum | None:
    """The minimum by one model, unless that contradicts the ``bracket``."""
    answers = []
    for window in windows:
        equation, abscissa = model(window)
        value, slope = bracket.value, equation.deriv()
        with np.errstate(all="ignore"):
            for _ in range(6):  # Newton's method, from a start that has five digits.
                value -= (step := equation(value) / slope(value))
            if not abs(value - bracket.value) + abs(step) <= bracket.value_error:
                return None
        answers.append((value, abscissa(value)))
    (value, level), (value_spread, spread) = np.median(answers, axis=0), np.ptp(answers, axis=0)
    if not abs(level - bracket.abscissa) <= bracket.error:
        return None
    # The windows could agree by luck, so the error is at least that of the better samples.
    noise = float(np.quantile([known.error for known in windows[0]], 0.25))
    sides = windows[0][0], windows[0][-1]
    steepest = max(abs((side.abscissa - level) / (side.value - value)) for side in sides)
    value_error = _SAFETY * value_spread + noise / steepest
    return Minimum(value, value_error, level, _SAFETY * spread + noise, kind)


def _fit(window: list[Sample], part: slice, heights: Array | None = None) -> Chebyshev:
    """The polynomial through some of the samples, or through other ``heights`` at their places."""
    places = np.array([known.value for known in window])
    heights = np.array([known.abscissa for known in window]) if heights is None else heights
    degree = min(len(places[part]) - 1, len(_PLACES) + 1)
    fitted = Chebyshev.fit(places[part], heights[part], degree, domain=places[[0, -1]], full=True)
    return fitted[0]  # With ``full``, NumPy does not warn of the fit's condition.


def _kink(window: list[Sample]) -> tuple[Chebyshev, Chebyshev]:
    left, right = _fit(window, slice(len(_PLACES))), _fit(window, slice(len(_PLACES), None))
    middle = (window[0].value + window[-1].value) / 2
    return left - right, min(left, right, key=lambda side: abs(side.deriv()(middle)))


def _smooth(window: list[Sample]) -> tuple[Chebyshev, Chebyshev]:
    abscissa = _fit(window, slice(None))
    return abscissa.deriv(), abscissa


def _double_root(window: list[Sample]) -> tuple[Chebyshev, Chebyshev]:
    """The mean of two exponents and the square of their difference are smooth where they meet."""
    if min(len(known.rough) for known in window) < 2:
        return _smooth(window)
    gaps = np.array([offsets(known.rough[1], known.rough[0], known.period) for known in window])
    means = np.array([known.rough[:2].real.mean() for known in window])
    return _fit(window, slice(None), (gaps**2).real), _fit(window, slice(None), means)


_MODELS: dict[str, Model] = {"smooth": _smooth, "kink": _kink, "double root": _double_root}
