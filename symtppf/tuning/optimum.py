"""γ_opt: the global minimum of the abscissa below γ_sup."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
from flint import arb

from symtppf._digits import DEFAULT_DIGITS
from symtppf._display import field_table
from symtppf.arithmetic.bounded import UNDERFLOW
from symtppf.arithmetic.numbers import Real, outward, real_result
from symtppf.arithmetic.precision import GUARD_BITS, bits_for, check_digits, precision, rung
from symtppf.errors import NoAnswerError, warn
from symtppf.model.reader import Number
from symtppf.periodic.estimate import Wish
from symtppf.periodic.searches import optimum
from symtppf.proving.certificate import Certificate
from symtppf.spectrum.abscissae import abscissa_of
from symtppf.symbolic.design import LowGain
from symtppf.symbolic.slow_modes import advice, slowest_left_alone
from symtppf.tuning.crossing import crossing
from symtppf.tuning.evaluate import leader
from symtppf.tuning.fragility import warn_if_fragile
from symtppf.tuning.minimum import SLOPE_NOISE, Minimum, is_falling, minimum, tangents_meet
from symtppf.tuning.proofs import certified_optimum
from symtppf.tuning.scan import Cell, Curve, Scan
from symtppf.tuning.subject import Subject, is_periodic, tunable
from symtppf.tuning.window import Window, periodic_window, stable_window

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Cells are cut to this relative width, so two minima within about 1% of each other can be confused.
_FINEST = 4e-3
# A cell in which a kink is expected is cut into up to this many, to reach that width at once.
_MAX_PIECES = 32
# The ends of the stable range only bound the search, and need no more bits than a double has.
_COARSE_BITS = 50
# Samples are accurate to this share of the abscissa, so a smaller difference means nothing.
_SAME_LEVEL = 1e-6
# While the smallest γ is the best, the scan goes down by a decade, at most this many times.
_DESCENTS = 12
# A proof's enclosures are about 1e-6 wide, so they are shown with few digits.
_PROVED_DIGITS = 9


@dataclass(frozen=True)
class GammaOpt:
    """The least ``abscissa`` of the stable range, which the loop reaches at ``gamma``.

    ``minimum`` is its kind: "kink", "smooth", "double root", "triple root", "4-fold root" and so
    on, "plateau" (``gamma`` is then the first of many), "limit" (it lies just past the limit, and
    ``gamma`` is that limit), or "other". The range is known to be stable from ``stable_from`` on,
    which is 0 if theory covers the smallest γ. After a proof, ``enclosure`` holds the best abscissa
    of that range, and ``gamma_enclosure`` every γ that reaches it. ``certificate`` is the proof.
    """

    gamma: Real
    abscissa: Real
    minimum: str
    enclosure: tuple[Real, Real] | None
    gamma_enclosure: tuple[Real, Real] | None
    _curve: Curve = field(repr=False, compare=False)
    stable_from: Real | None = None
    certificate: Certificate | None = field(default=None, repr=False)

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the abscissae that the search saw, and mark this result."""
        return self._curve.plot(ax, self.gamma, self.abscissa)

    def _repr_html_(self) -> str:
        return field_table(self)


def gamma_opt(
    controller: Subject,
    digits: int = DEFAULT_DIGITS,
    *,
    prove: bool = False,
    limit: Number | None = None,
) -> GammaOpt:
    """The γ in (0, γ_sup) with the fastest decay: the global minimum of the abscissa.

    For a periodic loop both are an `Estimate`, with the digits that its error supports.

    Args:
        controller: Any controller, or a system or closed loop with one positive parameter.
        digits: The correct significant digits of γ and of the abscissa.
        prove: Prove that no γ of the stable range does better, to 1e-6 of the abscissa.
        limit: Where the search ends, as in `gamma_sup`.

    Returns:
        γ_opt, its abscissa, and the kind of minimum. If a stable mode of the plant limits the rate,
        a `SymtppfWarning` names it.

    Raises:
        InputError: A parameter other than γ has no value.
        NoAnswerError: No γ is stable, or the abscissa has no minimum.
        ProofError: The proof could not be finished.

    Example:
        >>> from symtppf import Plant, tpf
        >>> best = gamma_opt(tpf(Plant(0, 1, delays=1)), digits=25)
        >>> best.gamma, best.abscissa, best.minimum
        (mpf('0.3678794411714423215955238'), mpf('-1.0'), 'double root')
    """
    if is_periodic(controller):
        return _estimated(controller, Wish.of(digits, prove), limit)
    best = quiet_gamma_opt(controller, digits, prove=prove, limit=limit)
    family = tunable(controller)
    if family.design:
        warn_of_limiting_mode(family.design, best.abscissa, digits)
    own = family.controller and family.controller.own_limit()
    if own and _is_at(best.abscissa, own[0], digits):
        warn(own[1])
    return best


def limiting_mode(design: LowGain, abscissa: Real, digits: int) -> str | None:
    """The mode that the design leaves alone, in words, if ``abscissa`` is its real part."""
    slowest = slowest_left_alone(design.modes)
    if slowest and _is_at(abscissa, float(slowest[0].ball.real), digits):
        return design.modes.named(slowest)
    return None


def warn_of_limiting_mode(design: LowGain, abscissa: Real, digits: int) -> None:
    """Warn if there is a `limiting_mode`. A gain of 0 has had its own warning."""
    if design.modes.controlled and limiting_mode(design, abscissa, digits):
        warn(f"a stable mode of the plant limits the rate. {advice(design.modes)}")


def _is_at(abscissa: Real, level: float, digits: int) -> bool:
    return abs(float(abscissa) - level) <= max(_SAME_LEVEL, 10.0 ** (1 - digits)) * abs(level)


def quiet_gamma_opt(
    controller: Subject, digits: int, *, prove: bool = False, limit: Number | None = None
) -> GammaOpt:
    """`gamma_opt` without its warning, for a search that only starts from the result."""
    bits = bits_for(check_digits(digits))
    if (family := tunable(controller)).design and family.has_no_gain:
        raise NoAnswerError(
            "no minimum of the abscissa was found: the gain is 0, so no γ does better than the "
            f"smallest. {advice(family.design.modes)}"
        )
    window = stable_window(controller, _COARSE_BITS, limit)
    best = _global_minimum(window, max(bits, _COARSE_BITS))
    scan, family = window.scan, window.scan.family
    below = window.limit_ball(bits)[0]
    if best.value > below:
        best = Minimum(below, leader(family, [below], bits), "limit")
    warn_if_fragile(family, [[best.value]])
    start = min(window.start(window.onset and window.onset.inside), best.value)
    certificate = None
    if prove:
        loss = window.loss and crossing(scan, window.loss, _COARSE_BITS)
        certificate = certified_optimum(controller, window, best.value, loss, limit is not None)
    return GammaOpt(
        real_result(best.value, digits),
        abscissa_of([best.root], digits),
        best.kind,
        certificate.pair("enclosure", _PROVED_DIGITS) if certificate else None,
        certificate.pair("gamma_enclosure", _PROVED_DIGITS) if certificate else None,
        scan.curve(),
        certificate.pair("range", _PROVED_DIGITS)[0]
        if certificate
        else window.stable_from(start, 1),
        certificate,
    )


def _estimated(subject: Subject, wish: Wish, limit: Number | None) -> GammaOpt:
    """γ_opt of a periodic system."""
    window = periodic_window(subject, limit)
    found = optimum(window, wish)
    return GammaOpt(*found, None, None, Curve(*window.curve()), outward(0, window.start, 1)[1])


def _global_minimum(window: Window, bits: int) -> Minimum:
    scan = window.scan
    low = float(window.onset.outside.value) if window.onset else 0
    high = float(window.loss.outside.value) if window.loss else np.inf
    if window.onset is not None:
        scan.add([float(window.onset.inside.value)])

    def lowest() -> float:
        return min(sample.abscissa for sample in scan.samples if low < sample.value < high)

    for _ in range(_DESCENTS):
        first = scan.samples[0]
        if low or scan.family.least or first.abscissa > lowest() * (1 - _SAME_LEVEL):
            break
        scan.add([first.value / 3.2, first.value / 10])

    def dips(cell: Cell) -> float:
        """The parts to cut the cell in, if a tangent reaches the level in it or soon after."""
        left, right = cell
        if right.value <= low or left.value >= high or scan.width(cell) < 3 * _FINEST:
            return 0
        if all(abs(sample.slope * sample.value) < -SLOPE_NOISE * level for sample in cell):
            return 0  # a plateau
        if (kink := tangents_meet(cell)) and kink[1] <= level:
            return np.inf
        room = min(left.clearance(level, 1), right.clearance(level, -1))
        width = right.value - left.value
        # Tangents are trusted to two thirds, and the new cells are a fifth of what they clear.
        return 0 if room > 1.5 * width else 5 * width / (room or UNDERFLOW)

    # Aiming at once at the level that a kink would have saves a round of samples.
    level = min([lowest(), *(kink[1] for kink in map(tangents_meet, scan.cells()) if kink)])
    while scan.refine(lambda cell: min(dips(cell), scan.width(cell) / _FINEST), _MAX_PIECES):
        level = lowest()

    level = lowest()

    def holds_a_rival(cell: Cell) -> bool:
        left, right = cell
        drop = 2 * (right.value - left.value) * max(-left.slope, right.slope)
        turns = is_falling(left, right.value) > is_falling(right, right.value)
        near = min(left.abscissa, right.abscissa) - drop <= level
        return turns and near and right.value > low and left.value < high

    found = [minimum(scan, cell, bits) for cell in scan.cells() if holds_a_rival(cell)]
    if not found:
        raise _no_minimum(scan, low, high)
    best = next(one for one in found if not any(one.root.real > other.root.real for other in found))
    if best.root.real > lowest():  # Rounding can do that too, so look again in balls.
        rival = next(sample for sample in scan.samples if sample.abscissa == lowest())
        other = leader(scan.family, [rival.exact], bits).real
        # At the start of a plateau, the last bit of γ decides which of two equal roots leads.
        with precision(rung(bits + GUARD_BITS)):
            if best.root.real - other > abs(other) * arb((1, -bits)):
                raise _no_minimum(scan, low, high)
    return best


def _no_minimum(scan: Scan, low: float, high: float) -> NoAnswerError:
    samples = [sample for sample in scan.samples if low < sample.value < high]
    best = min(samples, key=lambda sample: sample.abscissa)
    if samples[0].abscissa <= best.abscissa * (1 - _SAME_LEVEL):
        least = f"{scan.family.least:.6g}"
        reason = f"no γ does better than the smallest, so the loop is fastest as γ tends to {least}"
    elif best is samples[-1]:
        reason = "it still falls at the end of the search"
    else:
        reason = "its lowest point could not be confirmed"
    return NoAnswerError(
        f"no minimum of the abscissa was found: {reason} "
        f"({best.abscissa:.6g} at γ = {best.value:.6g}); use sweep to see it"
    )
