"""γ_sup, γ_opt and the stable intervals of a periodic system, as estimates."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from symtppf.arithmetic.bounded import EPSILON
from symtppf.errors import InputError, LimitError, NoAnswerError
from symtppf.model.description import System
from symtppf.periodic.estimate import Estimate, Wish
from symtppf.periodic.minimum import global_minimum
from symtppf.periodic.scan import Crossing, Scan

# The scan starts at about 1/24 of the typical γ, and its points are this factor apart. The odd
# digits keep them off round numbers.
_START, _RATIO = 0.0413, 1.19
# Below the start it goes down by this factor: at least twice, and if it finds no stable γ, or the
# best one is the smallest, up to this many times.
_DESCENT, _DESCENTS = 2.7, 10
# Stability ends at a crossing only if that can be placed to this relative error. Otherwise the
# abscissa has merely faded into the rounding, as the TPPF's does for a large γ.
_FADED = 1e-3
# The scan ends before that, once two abscissae are below this share of the system's rate.
_FAINT = 1e-7
# It also ends once the gain lets solutions turn by this angle within a delay. No such loop is of
# use, and a sample takes a second.
_COSTLY = 60
# A range is first cut into this many even cells, and half as many on a logarithmic scale.
_CELLS = 64
# In a range through 0, widths are relative to at least this share of the range.
_LEAST_SCALE = 1e-2


class SearchRange(NamedTuple):
    """γ must be above ``least``, typically by ``typical``, and is searched up to ``top``.

    Unless the user set that ``limit``, the search may end sooner, where it gets costly or futile.
    """

    least: float
    typical: float
    top: float
    limit: bool = False


class Window(NamedTuple):
    """Stability is gained at ``onset`` and lost at ``loss``; None if the scan does not reach it.

    ``limit`` is the end of the search, if the user set one.
    """

    scan: Scan
    onset: Crossing | None
    loss: Crossing | None
    limit: float | None

    @property
    def start(self) -> float:
        """The least γ from which on the loop was seen to be stable."""
        return self.onset.inside.value if self.onset else self.scan.samples[0].value

    @property
    def end(self) -> float:
        """The last γ of that range."""
        stable = (known.value for known in self.scan.samples if known.sign < 0)
        return self.loss.inside.value if self.loss else max(stable)

    def curve(self) -> tuple[list[float], list[float]]:
        """The values and the abscissae of the samples."""
        samples = self.scan.samples
        return [known.value for known in samples], [known.abscissa for known in samples]


def stable_window(system: System, gammas: SearchRange) -> Window:
    """Scan upwards from a small γ, as far as the first loss of stability or as the top."""
    window = _shared_window(system, gammas)
    scan = Scan(system)
    scan.samples = list(window.scan.samples)
    return window._replace(scan=scan)


@lru_cache(maxsize=4)
def _shared_window(system: System, gammas: SearchRange) -> Window:
    """The scan that `gamma_sup` and `gamma_opt` share."""
    scan = Scan(system)
    least, typical, top, limit = gammas
    value = _first_samples(scan, gammas)
    while value < top and _first_loss(scan) is None:
        if value > least + typical and (_is_fading(scan) or (not limit and _is_costly(scan))):
            break
        try:
            scan.add([value := min(least + (value - least) * _RATIO, top)])
        except (LimitError, NoAnswerError):
            # The gain has outgrown the mesh. The result says how far the search went.
            if limit or value < least + typical:
                raise
            break
    scan.resolve()
    del scan.samples[(_first_loss(scan) or len(scan.samples)) + 1 :]
    if not any(known.sign < 0 for known in scan.samples):
        best = min(scan.samples, key=lambda known: known.abscissa)
        raise NoAnswerError(
            f"no γ from {scan.samples[0].value:.3g} to {scan.samples[-1].value:.3g} stabilises "
            f"this loop: the least abscissa seen is {best.abscissa:+.3g}, at γ = {best.value:.3g}"
        )
    crossings = list(scan.crossings())
    onset = next((crossing for crossing in crossings if crossing.is_onset), None)
    loss = next((crossing for crossing in crossings if not crossing.is_onset), None)
    return Window(scan, onset, None if loss and _has_faded(loss) else loss, top if limit else None)


def _is_fading(scan: Scan) -> bool:
    return all(-_FAINT * last.scale < last.abscissa < 0 for last in scan.samples[-2:])


def _is_costly(scan: Scan) -> bool:
    first, last = scan.samples[0], scan.samples[-1]
    return last.scale * last.memory > _COSTLY + 2 * first.scale * first.memory


def _has_faded(crossing: Crossing) -> bool:
    return not crossing.outside.sign and crossing.error > _FADED * abs(crossing.value)


def _first_loss(scan: Scan) -> int | None:
    """The index of the first sample that is not stable and follows a stable one."""
    signs = [known.sign for known in scan.samples]
    return next((k for k in range(1, len(signs)) if signs[k - 1] < 0 <= signs[k]), None)


def _first_samples(scan: Scan, gammas: SearchRange) -> float:
    """Sample the small γ, as far down as doubles tell their sign, and give the largest of them."""
    least, typical, top, _ = gammas
    if not top > least:
        raise InputError(f"γ must be above {least:.10g}, and the search ends at {top:.10g}")
    scan.add([start := least + _START * min(typical, top - least)])
    for step in range(_DESCENTS):
        first, *others = scan.samples
        if step >= 2 and first.sign < 0 and first.abscissa > min(s.abscissa for s in others):
            break
        try:
            scan.add([least + (first.value - least) / _DESCENT])
        except NoAnswerError:
            break
        if not scan.samples[0].sign:
            del scan.samples[0]
            break
    return start


def place(crossing: Crossing, wish: Wish, name: str, scale: float = 0.0) -> Estimate:
    """The value of a ``crossing``, for the user."""
    return wish.result(crossing.value, crossing.error, name, scale)


def frequency(loss: Crossing, wish: Wish) -> Estimate:
    """The imaginary part of the crossing exponent, in [0, π/T], with the digits that it has."""
    inner, outer = loss.inside.leader, loss.outside.leader
    height = abs(outer.value.imag)
    error = abs(height - abs(inner.value.imag)) + outer.radius
    return wish._replace(insists=False).result(height, error, "the frequency", loss.outside.scale)


def optimum(window: Window, wish: Wish) -> tuple[Estimate, Estimate, str]:
    """γ_opt, the abscissa there, and the kind of minimum."""
    window.scan.add([window.start, window.end])
    best = global_minimum(window.scan, window.start, window.end, window.end == window.limit)
    return (
        wish.result(best.value, best.value_error, "γ_opt"),
        wish.result(best.abscissa, best.error, "the least abscissa"),
        best.kind,
    )


def intervals(
    system: System, low: float, high: float, wish: Wish, gammas: SearchRange | None
) -> list[tuple[Estimate, Estimate]]:
    """The stable intervals in a range. ``gammas`` is given if the parameter is a γ."""
    scan = Scan(system, 0.0 if gammas or low > 0 else _LEAST_SCALE * (high - low))
    first = low
    if gammas and 0 <= low <= gammas.least:  # There is no gain at that end.
        low, first = gammas.least, _first_samples(scan, gammas._replace(top=high))
    inner = first + (high - first) * (np.arange(1, _CELLS) + _START) / _CELLS
    scan.add([first, high, *inner.tolist()])
    if first > 0 and high > _RATIO * first:
        scan.add(np.geomspace(first, high, _CELLS // 2)[1:-1].tolist())
    scan.resolve()

    def given(value: float) -> Estimate:
        return wish._replace(insists=False).result(value, EPSILON * abs(value) / 2, "an end")

    ends = [given(low)] if scan.samples[0].sign < 0 else []
    for crossing in scan.crossings():
        if _has_faded(crossing) and not math.isclose(crossing.value, 0, abs_tol=crossing.error):
            raise NoAnswerError(
                f"near {crossing.value:.3g} the abscissa fades into the rounding, so its sign "
                "cannot be told; search a shorter range"
            )
        ends.append(place(crossing, wish, "an end of an interval", high - low))
    ends += [given(high)] if scan.samples[-1].sign < 0 else []
    return list(zip(ends[::2], ends[1::2], strict=True))
