"""γ_opt: the global minimum of the abscissa below γ_sup."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from flint import arb

from symtppf._display import field_table
from symtppf.arithmetic.numbers import outward, real_result
from symtppf.arithmetic.precision import bits_for, check_digits, precision, rung
from symtppf.errors import NoAnswerError
from symtppf.spectrum.roots import abscissa_of
from symtppf.tuning.crossing import crossing
from symtppf.tuning.evaluate import leader
from symtppf.tuning.minimum import Minimum, is_falling, minimum, tangents_meet
from symtppf.tuning.proofs import prove_best, prove_stable, prove_tail
from symtppf.tuning.scan import Cell, Curve, Scan
from symtppf.tuning.supremum import Window, stable_window

_FINEST = 4e-3
_COARSE_BITS = 50


@dataclass(frozen=True)
class GammaOpt:
    """The least ``abscissa`` of the stable range, which the loop reaches at ``gamma``.

    ``minimum`` is its kind: "kink", "smooth", "double root", "triple root", "4-fold root" and so
    on, "plateau" (``gamma`` is then the first of many), "limit" (it lies just past the limit, and
    ``gamma`` is that limit), or "other". The range is known to be stable from ``stable_from`` on,
    which is 0 if theory covers the smallest γ. After a proof, ``enclosure`` holds the best abscissa
    of that range, and ``gamma_enclosure`` every γ that reaches it.
    """

    gamma: Any
    abscissa: Any
    minimum: str
    enclosure: tuple[Any, Any] | None
    gamma_enclosure: tuple[Any, Any] | None
    _curve: Curve = field(repr=False, compare=False)
    stable_from: Any = None

    def plot(self, ax: Any = None) -> Any:
        """Draw the abscissae that the search saw, and mark this result."""
        return self._curve.plot(ax, self.gamma, self.abscissa)

    def _repr_html_(self) -> str:
        return field_table(self)


def gamma_opt(
    controller: Any, digits: int = 15, *, prove: bool = False, limit: Any = None
) -> GammaOpt:
    """The γ in (0, γ_sup) with the fastest decay, and its abscissa, to ``digits`` digits each.

    ``limit`` ends the search early, as in `gamma_sup`.

    >>> from symtppf import Plant, tpf
    >>> best = gamma_opt(tpf(Plant(0, 1, delays=1)), digits=25)
    >>> best.gamma, best.abscissa, best.minimum
    (mpf('0.3678794411714423215955238'), mpf('-1.0'), 'double root')
    """
    bits = bits_for(check_digits(digits))
    window = stable_window(controller, _COARSE_BITS, limit, prove)
    best = _global_minimum(window, max(bits, _COARSE_BITS))
    scan, family = window.scan, window.scan.family
    below, end = window.limit_ball(bits)
    if best.value > below:
        best = Minimum(below, leader(family, [below], bits), "limit")
    start = min(window.start(window.onset and window.onset.inside), best.value)
    enclosure = gamma_enclosure = None
    if prove:
        prove_stable(family, start, best.value, _COARSE_BITS)
        if window.loss is not None:
            end = crossing(scan, window.loss, _COARSE_BITS).outside.value
        levels, places = prove_best(family, best.value, end, bounded=window.loss is not None)
        if window.loss is None and limit is None:
            prove_tail(family, end, levels[1])
        enclosure, gamma_enclosure = outward(*levels, 7), outward(*places, 7)
    abscissa = abscissa_of([best.root], digits)
    return GammaOpt(
        real_result(best.value, digits),
        abscissa,
        best.kind,
        enclosure,
        gamma_enclosure,
        scan.curve(),
        window.stable_from(start, 1),
    )


def _global_minimum(window: Window, bits: int) -> Minimum:
    scan = window.scan
    low = float(window.onset.outside.value) if window.onset else 0
    high = float(window.loss.outside.value) if window.loss else np.inf
    if window.onset is not None:
        scan.add([float(window.onset.inside.value)])

    def lowest() -> float:
        return min(sample.abscissa for sample in scan.samples if low < sample.value < high)

    for _ in range(12):
        first = scan.samples[0]
        if low or first.abscissa > lowest() * (1 - 1e-6):
            break
        scan.add([first.value / 3.2, first.value / 10])

    def dips(cell: Cell) -> float:
        """The parts to cut the cell in, if a tangent reaches the level in it or soon after."""
        left, right = cell
        if right.value <= low or left.value >= high or scan.width(cell) < 3 * _FINEST:
            return 0
        if all(abs(sample.slope * sample.value) < -1e-7 * level for sample in cell):
            return 0  # a plateau
        if (kink := tangents_meet(cell)) and kink[1] <= level:
            return np.inf
        room = min(left.clearance(level, 1), right.clearance(level, -1))
        width = right.value - left.value
        return 0 if room > 1.5 * width else 5 * width / (room or 1e-300)

    # Aiming at once at the level that a kink would have saves a round of samples.
    level = min([lowest(), *(kink[1] for kink in map(tangents_meet, scan.cells()) if kink)])
    while scan.refine(lambda cell: min(dips(cell), scan.width(cell) / _FINEST), 32):
        level = lowest()

    level = lowest()

    def holds_a_rival(cell: Cell) -> bool:
        left, right = cell
        drop = 2 * (right.value - left.value) * max(-left.slope, right.slope)
        turns = is_falling(left, right.value) > is_falling(right, right.value)
        near = min(left.abscissa, right.abscissa) - drop <= level
        return turns and near and right.value > low and left.value < high

    found = [minimum(scan, cell, bits) for cell in scan.cells() if holds_a_rival(cell)]
    heights = [candidate.root.real for candidate in found]
    best = next(
        (c for c, h in zip(found, heights, strict=True) if not any(h > x for x in heights)), None
    )
    if best is None:
        raise _no_minimum(scan, low, high)
    if best.root.real > lowest():  # Rounding can do that too, so look again in balls.
        rival = next(sample for sample in scan.samples if sample.abscissa == lowest())
        other = leader(scan.family, [rival.exact], bits).real
        # At the start of a plateau, the last bit of γ decides which of two equal roots leads.
        with precision(rung(bits + 64)):
            if best.root.real - other > abs(other) * arb((1, -bits)):
                raise _no_minimum(scan, low, high)
    return best


def _no_minimum(scan: Scan, low: float, high: float) -> NoAnswerError:
    samples = [sample for sample in scan.samples if low < sample.value < high]
    best = min(samples, key=lambda sample: sample.abscissa)
    if samples[0].abscissa <= best.abscissa * (1 - 1e-6):
        reason = "no γ does better than the smallest, so the loop is fastest as γ tends to 0"
    elif best is samples[-1]:
        reason = "it still falls at the end of the search"
    else:
        reason = "its lowest point could not be confirmed"
    return NoAnswerError(
        f"no minimum of the abscissa was found: {reason} "
        f"({best.abscissa:.6g} at γ = {best.value:.6g}); use sweep to see it"
    )
