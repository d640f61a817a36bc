"""γ_sup: the first loss of stability as γ grows."""

from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import sympy as sp
from flint import acb, arb

from symtppf._display import field_table
from symtppf.arithmetic.balls import to_ball
from symtppf.arithmetic.constants import nearest_double
from symtppf.arithmetic.numbers import Real, outward, real_result
from symtppf.arithmetic.precision import bits_for, check_digits, precision, rung
from symtppf.errors import InputError, NoAnswerError, ProofError, SymtppfError
from symtppf.model.reader import real_number
from symtppf.spectrum.factor import FixedFactor
from symtppf.tuning.branch import Branch, LostError
from symtppf.tuning.changes import changes
from symtppf.tuning.crossing import Anchor, Change, Crossing, crossing, hides_a_spike, resolve_signs
from symtppf.tuning.evaluate import leader, rounded_real
from symtppf.tuning.proofs import prove_stable, prove_unstable
from symtppf.tuning.sample import Sample
from symtppf.tuning.scan import Curve, Scan
from symtppf.tuning.subject import TunedFamily, tunable

_RATIO = 1.13
_CHUNK = 30
_LOWEST = 1e-6


@dataclass(frozen=True)
class GammaSup:
    """The loop is stable for ``lower`` < γ < ``gamma``, and there has a root at i·``frequency``.

    ``lower`` is 0 unless small γ are unstable. If stability is never lost, ``gamma`` is
    ``mpmath.inf`` and ``frequency`` is None: the search went as far as ``searched_to``.
    Stability is known from ``stable_from`` on, which is 0 if theory covers the smallest γ.
    ``enclosure`` holds γ_sup if that was proved, with stability for every γ from ``stable_from``
    to its lower end.
    """

    gamma: Any
    frequency: Any
    lower: Any
    stable_from: Any
    searched_to: float
    enclosure: tuple[Any, Any] | None
    _curve: Curve = field(repr=False, compare=False)

    def plot(self, ax: Any = None) -> Any:
        """Draw the abscissae that the search saw, and mark this result."""
        return self._curve.plot(ax, self.gamma, 0)

    def _repr_html_(self) -> str:
        return field_table(self)


class Window(NamedTuple):
    """The first range of γ that is stable. An end is None if the scan does not reach it."""

    scan: Scan
    onset: Change | None
    loss: Change | None
    safe: float | None
    limit: sp.Expr

    def start(self, onset: Anchor | None) -> arb:
        """The least γ that the search or a proof has to show stable, given where that is gained."""
        return onset.value if onset else arb(self.safe or self.scan.samples[0].value)

    def stable_from(self, start: arb, digits: int) -> Real:
        """0 if theory covers what lies below ``start``; else that, rounded up."""
        if self.safe is not None and self.onset is None:
            return real_result(0, digits)
        return outward(0, start, digits if self.onset else 1)[1]

    def limit_ball(self, bits: int) -> tuple[arb, arb]:
        """Numbers below and above ``limit``, so close that not even a cusp tells them apart."""
        with precision(rung(16 * bits)):
            ball = to_ball(self.limit).real
            return ball.lower(), ball.upper()


def gamma_sup(
    controller: Any, digits: int = 15, *, prove: bool = False, limit: Any = None
) -> GammaSup:
    """The least γ at which the loop loses stability, to ``digits`` digits, with no bracket needed.

    The search ends at ``limit``, by default far beyond the plant's time scales. A `DelaySystem`
    with one positive parameter may stand for the controller.

    >>> from symtppf import Plant, tpf
    >>> gamma_sup(tpf(Plant(0, 1, delays=1)), digits=25).gamma
    mpf('1.570796326794896619231322')
    """
    bits = bits_for(check_digits(digits))
    window = stable_window(controller, bits, limit, prove)
    scan, family = window.scan, window.scan.family
    onset, loss = (crossing(scan, c, bits) if c else None for c in (window.onset, window.loss))
    start, end = window.start(onset and onset.inside), window.limit_ball(bits)[1]
    enclosure = None
    if prove:
        if loss is not None and not loss.outside.sign:
            raise ProofError(
                f"a root touches the axis at γ = {float(loss.value):.10g} without crossing it, "
                "which balls cannot tell from a near miss; drop prove=True"
            )
        prove_stable(family, start, loss.inside.value if loss else end, bits)
        if loss is not None:
            prove_unstable(family, loss.outside.value, bits)
            enclosure = outward(loss.inside.value, loss.outside.value, digits)
        else:
            enclosure = outward(end, 0, digits)[0], real_result(np.inf, digits)
    return GammaSup(
        gamma=real_result(loss.value if loss else np.inf, digits),
        frequency=real_result(_frequency(scan, loss, bits), digits) if loss else None,
        lower=real_result(onset.value if onset else 0, digits),
        stable_from=window.stable_from(start, digits),
        searched_to=scan.samples[-1].value,
        enclosure=enclosure,
        _curve=scan.curve(),
    )


def stable_window(controller: Any, bits: int, limit: Any, prove: bool = False) -> Window:
    """Scan upwards from a γ that is small enough, as far as the first loss of stability."""
    family = tunable(controller, proved=prove)
    typical, top = family.search_range()
    end = sp.Rational(top) if limit is None else real_number(limit, "limit")
    if not 0 < (top := nearest_double(end).real) < np.inf:
        raise InputError(f"limit must be positive and within the range of doubles, not {limit}")
    samples, safe = _resolved_samples(family, typical, top)
    scan = Scan(family)
    scan.samples, scan.stops_at_loss = list(samples), True
    onset = None
    for change in changes(scan, bits):
        if not change.is_onset:
            return Window(scan, onset, change, safe, end)
        onset = change
    if onset is None and not scan.samples[0].stable:
        best = min(scan.samples, key=lambda sample: sample.abscissa)
        raise NoAnswerError(
            f"no γ from {scan.samples[0].value:.3g} to {top:.3g} stabilises this loop: the least "
            f"abscissa seen is {best.abscissa:+.3g}, at γ = {best.value:.3g}. The delays may be "
            "too long for the plant's unstable modes; model_reduction compensates any delay"
        )
    return Window(scan, onset, None, safe, end)


@lru_cache(maxsize=4)
def _resolved_samples(
    family: TunedFamily, typical: float, top: float
) -> tuple[list[Sample], float | None]:
    """The scan that `gamma_sup` and `gamma_opt` share; it does not depend on the digits."""
    scan = Scan(family)
    scan.stops_at_loss = True
    start, safe = first_samples(scan, min(typical, top))
    count = max(int(np.log(3 * typical / start) / np.log(_RATIO)), _CHUNK)
    while not scan.loss():
        values = np.minimum(start * _RATIO ** np.arange(1, count + 1), top)
        scan.add([start, *values.tolist()])
        start, count = float(values[-1]), _CHUNK
        if start == top:
            break
    resolve_signs(scan)
    return scan.samples, safe


def first_samples(scan: Scan, typical: float) -> tuple[float, float | None]:
    """Where the fine grid starts, and any γ up to which theory proves stability.

    Without one, coarse samples go far below the start.
    """
    start = 0.0413 * typical
    for step in range(24):
        if scan.family.is_stable_up_to(arb(safe := start / 3**step)):
            scan.add(np.geomspace(safe, start, 3 * step + 1)[: max(3 * step - 6, 0)].tolist())
            return min(start, max(safe, start / 9)), safe
    scan.add(np.geomspace(_LOWEST * typical, start, 24)[:-1].tolist())
    try:
        at_zero = rounded_real(leader(scan.family, [arb(0)], 8))
    except SymtppfError:
        at_zero = 0
    for _ in range(16):  # Go on down to where γ = 0 says that stability must be gained or lost.
        first = scan.samples[0]
        if first.stable == (at_zero <= 0) and not _may_spike_below(scan.family, first.value):
            break
        scan.add((scan.samples[0].value * np.geomspace(0.01, 1, 7)[:-1]).tolist())
    return start, None


def _may_spike_below(family: TunedFamily, value: float) -> bool:
    """Whether entries that are finite at 0 may do more between 0 and ``value`` than they show."""
    with precision(128):
        finite = all(ball.is_finite() for ball in family.domain.sharp_parts.ball(acb(0)))
    return finite and hides_a_spike(family, 0, value)


def _frequency(scan: Scan, loss: Crossing, bits: int) -> arb:
    """The crossing is narrowed until the frequency keeps its digits, or is seen to tend to 0."""
    previous = None
    for depth in (2, 4, 8, 16):
        inner, outer = _heights(scan.family, loss, bits)
        with precision(bits + 64):
            if abs(outer - inner) <= abs(outer) * arb((1, 6 - bits)):
                return outer
            if previous is not None and abs(outer).max(abs(inner)) <= previous / 64:
                return arb(0)
            previous = abs(outer).max(abs(inner))
        loss = crossing(scan, Change(*loss[1:]), depth * bits)
    raise NoAnswerError(f"the frequency at γ = {float(loss.value):.10g} could not be determined")


def _heights(family: TunedFamily, loss: Crossing, bits: int) -> tuple[arb, arb]:
    """The imaginary part of the crossing root on the stable side and on the other."""
    inner, outer = (anchor.root or leader(family, [anchor.value], bits) for anchor in loss[1:])
    with precision(max(inner.disc.bits, outer.disc.bits)):
        boxes = [inner.disc.box, outer.disc.box]
        # If a stable mode of the plant is slower still, the crossing root is followed back.
        if isinstance(inner.factor, FixedFactor):
            with suppress(LostError):
                boxes[0] = Branch(outer.factor, boxes[1].mid(), outer.own_multiplicity).at(
                    loss.inside.value
                )
        first, second = (arb(0) if box.imag.contains(0) else box.imag for box in boxes)
    return first, second
