"""The first range of γ in which a loop is stable, as far as a scan can tell."""

from contextlib import suppress
from functools import lru_cache
from math import inf
from typing import NamedTuple

import numpy as np
import sympy as sp
from flint import acb, arb

from symtppf._progress import report
from symtppf.arithmetic.balls import to_ball
from symtppf.arithmetic.constants import nearest_double
from symtppf.arithmetic.numbers import Real, outward, real_result
from symtppf.arithmetic.precision import LOW_BITS, precision, rung
from symtppf.errors import InputError, NoAnswerError, SymtppfError
from symtppf.model.reader import Number, real_number
from symtppf.periodic import searches
from symtppf.tuning.changes import changes
from symtppf.tuning.crossing import Anchor, Change, hides_a_spike, resolve_signs
from symtppf.tuning.evaluate import SIGN_BITS, leader, rounded_real
from symtppf.tuning.sample import Sample
from symtppf.tuning.scan import Scan
from symtppf.tuning.subject import Subject, TunedFamily, search_range, tunable, varying_system

# The fine grid starts at about 1/24 of the typical γ, well below where delays begin to matter. The
# odd digits keep its points off round numbers, at which roots often meet.
_START = 0.0413
# Its points are this factor apart, about twenty a decade, and are sampled this many at a time.
_RATIO, _CHUNK = 1.13, 30
# Theory is asked about a third of that γ, a ninth and so on, down to 10^−12 of the typical one.
_SAFE_TRIES = 24
# Without theory, coarse samples go down to this share of the typical γ. Where γ = 0 or a spike
# says that more may happen below, they go on by two decades at a time, this many times.
_LOWEST, _DESCENTS = 1e-6, 16
# So a scan starts about this many digits above a least γ that is not 0.
_DIGITS_OF_START = 7


class Window(NamedTuple):
    """Stability is gained at ``onset`` and lost at ``loss``; None if the scan does not reach it.

    Theory covers all γ up to ``safe``, if that is given. The scan ends at ``limit``.
    """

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
        rough = _DIGITS_OF_START if self.scan.family.least else 1
        return outward(0, start, digits if self.onset else rough)[1]

    def least_ball(self, bits: int) -> arb:
        """The γ above which the controller exists."""
        design = self.scan.family.design
        with precision(rung(2 * bits)):
            return design.ball_least_gamma() if design else arb(0)

    def limit_ball(self, bits: int) -> tuple[arb, arb]:
        """Numbers below and above ``limit``, so close that not even a cusp tells them apart."""
        with precision(rung(16 * bits)):
            ball = to_ball(self.limit).real
            return ball.lower(), ball.upper()


def stable_window(subject: Subject, bits: int, limit: Number | None) -> Window:
    """Scan upwards from a γ that is small enough, as far as the first loss of stability."""
    family = tunable(subject)
    typical, top = family.search_range()
    end, top = _end(limit, top)
    if family.design:
        family.design.check_gamma(end)
    samples, safe = _resolved_samples(family, typical, top)
    scan = Scan(family, samples=list(samples), stops_at_loss=True)
    scan.warn_of_broken_conditions()
    onset = None
    for change in changes(scan, bits):
        if not change.is_onset:
            return Window(scan, onset, change, safe, end)
        onset = change
    if onset is None and not scan.samples[0].stable:
        best = min(scan.samples, key=lambda sample: sample.abscissa)
        cause = "The delays may be too long for the plant's unstable modes"
        if family.least:
            cause = "A lower slower_than allows a smaller γ, which such delays may need"
        raise NoAnswerError(
            f"no γ from {scan.samples[0].value:.3g} to {top:.3g} stabilises this loop: the least "
            f"abscissa seen is {best.abscissa:+.3g}, at γ = {best.value:.3g}. {cause}; "
            "model_reduction compensates any delay"
        )
    return Window(scan, onset, None, safe, end)


def periodic_window(subject: Subject, limit: Number | None) -> searches.Window:
    """The counterpart of `stable_window` for a periodic system."""
    system = varying_system(subject)
    gammas = search_range(subject)
    _, top = _end(limit, gammas.top)
    return searches.stable_window(system, gammas._replace(top=top, limit=limit is not None))


def _end(limit: Number | None, default: float) -> tuple[sp.Expr, float]:
    """Where a search ends, exactly and as a double."""
    end = sp.Rational(default) if limit is None else real_number(limit, "limit")
    if not 0 < (top := nearest_double(end).real) < inf:
        raise InputError(f"limit must be positive and within the range of doubles, not {limit}")
    return end, top


@lru_cache(maxsize=4)
def _resolved_samples(
    family: TunedFamily, typical: float, top: float
) -> tuple[list[Sample], float | None]:
    """The scan that `gamma_sup` and `gamma_opt` share; it does not depend on the digits."""
    scan = Scan(family, stops_at_loss=True)
    if family.has_no_gain:  # The loop is the plant itself, so two samples show everything.
        scan.add([start := _START * min(typical, top), top])
        return scan.samples, start if family.is_stable_up_to(arb(start)) else None
    start, safe = first_samples(scan, min(typical, top - family.least))
    first = start
    # Most loops are lost before three times the typical γ, so the first chunk goes that far.
    count = max(int(np.log(3 * typical / start) / np.log(_RATIO)), _CHUNK)
    while not scan.loss():
        report("the range of gamma", np.log(start / first), np.log(top / first))
        values = np.minimum(start * _RATIO ** np.arange(1, count + 1), top)
        scan.add([start, *values.tolist()])
        start, count = float(values[-1]), _CHUNK
        if start == top:
            break
    resolve_signs(scan)
    return scan.samples, safe


def first_samples(scan: Scan, typical: float) -> tuple[float, float | None]:
    """Where the fine grid starts, and any γ up to which theory proves stability.

    Coarse samples are added below that start. ``typical`` counts from the least γ that has a gain.
    """
    start, family = _START * typical, scan.family
    if least := family.least:  # The gain does not vanish there, so no theory of small gains holds.
        offsets = np.geomspace(min(_LOWEST * max(typical, least), start / 2), start, 24)
        scan.add((least + offsets[:-1]).tolist())
        return least + start, None
    for step in range(_SAFE_TRIES):
        if family.is_stable_up_to(arb(safe := start / 3**step)):
            # The fine grid takes over the last two thirdings.
            scan.add(np.geomspace(safe, start, 3 * step + 1)[: max(3 * step - 6, 0)].tolist())
            return min(start, max(safe, start / 9)), safe
    scan.add(np.geomspace(_LOWEST * typical, start, 8)[:-1].tolist())
    at_zero = 0.0
    with suppress(SymtppfError):
        at_zero = rounded_real(leader(family, [arb(0)], SIGN_BITS))
    with precision(LOW_BITS):
        finite_at_zero = all(ball.is_finite() for ball in family.domain.sharp_parts.ball(acb(0)))
    for _ in range(_DESCENTS):
        first = scan.samples[0]
        spiky = finite_at_zero and hides_a_spike(family, 0, first.value)
        if first.stable == (at_zero <= 0) and not spiky:
            break
        scan.add((first.value * np.geomspace(0.01, 1, 3)[:-1]).tolist())
    return start, None
