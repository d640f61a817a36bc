"""γ_sup: the first loss of stability as γ grows."""

from contextlib import suppress
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
from flint import arb

from symtppf._digits import DEFAULT_DIGITS
from symtppf._display import field_table
from symtppf.arithmetic.numbers import Real, outward, real_result
from symtppf.arithmetic.precision import GUARD_BITS, bits_for, check_digits, precision
from symtppf.errors import NoAnswerError
from symtppf.model.reader import Number
from symtppf.periodic.estimate import Wish, estimate
from symtppf.periodic.searches import frequency, place
from symtppf.proving.certificate import Certificate
from symtppf.spectrum.factor import FixedFactor, point_of
from symtppf.spectrum.neutral.limit import LimitFactor
from symtppf.spectrum.order import Root
from symtppf.tuning.branch import Branch, LostError
from symtppf.tuning.crossing import Anchor, Change, Crossing, crossing
from symtppf.tuning.evaluate import leader
from symtppf.tuning.proofs import certified_supremum
from symtppf.tuning.scan import Curve, Scan
from symtppf.tuning.subject import Subject, TunedFamily, is_periodic
from symtppf.tuning.window import periodic_window, stable_window

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True)
class GammaSup:
    """The loop is stable for ``lower`` < γ < ``gamma``, and there has a root at i·``frequency``.

    ``lower`` is 0 unless small γ are unstable, or have no gain because of ``slower_than``.
    The frequency is infinite if the chains of a neutral equation reach the axis before any root.
    If stability is never lost, ``gamma`` is
    ``mpmath.inf`` and ``frequency`` is None: the search went as far as ``searched_to``.
    Stability is known from ``stable_from`` on, which is 0 if theory covers the smallest γ.
    ``enclosure`` holds γ_sup if that was proved, with stability for every γ from ``stable_from``
    to its lower end. ``certificate`` is that proof.
    """

    gamma: Real
    frequency: Real | None
    lower: Real
    stable_from: Real
    searched_to: float
    enclosure: tuple[Real, Real] | None
    _curve: Curve = field(repr=False, compare=False)
    certificate: Certificate | None = field(default=None, repr=False)

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the abscissae that the search saw, and mark this result."""
        return self._curve.plot(ax, self.gamma, 0)

    def _repr_html_(self) -> str:
        return field_table(self)


def gamma_sup(
    controller: Subject,
    digits: int = DEFAULT_DIGITS,
    *,
    prove: bool = False,
    limit: Number | None = None,
) -> GammaSup:
    """The least γ at which the loop loses stability. No bracket is needed.

    For a periodic loop it is an `Estimate`, with the digits that its error supports.

    Args:
        controller: Any controller, or a system or closed loop with one positive parameter.
        digits: The correct significant digits.
        prove: Prove the result, with stability for every smaller γ, in ball arithmetic.
        limit: Where the search ends; by default far beyond the plant's time scales.

    Returns:
        γ_sup, which is infinite if stability is never lost, and the crossing frequency.

    Raises:
        InputError: A parameter other than γ has no value.
        NoAnswerError: No γ is stable, or the loss could not be confirmed.
        ProofError: The proof could not be finished.

    Example:
        >>> from symtppf import Plant, tpf
        >>> gamma_sup(tpf(Plant(0, 1, delays=1)), digits=25).gamma
        mpf('1.570796326794896619231322')
    """
    bits = bits_for(check_digits(digits))
    if is_periodic(controller):
        return _estimated(controller, Wish.of(digits, prove), limit)
    window = stable_window(controller, bits, limit)
    scan = window.scan
    scan.warn_if_fragile()
    onset, loss = (crossing(scan, c, bits) if c else None for c in (window.onset, window.loss))
    certificate = certified_supremum(controller, window, onset, loss, digits) if prove else None
    start = window.stable_from(window.start(onset and onset.inside), digits)
    return GammaSup(
        gamma=real_result(loss.value if loss else np.inf, digits),
        frequency=real_result(_frequency(scan, loss, bits), digits) if loss else None,
        lower=real_result(onset.value if onset else window.least_ball(bits), digits),
        stable_from=certificate.pair("range", digits + 2)[0] if certificate else start,
        searched_to=scan.samples[-1].value,
        enclosure=certificate.pair("enclosure", digits + 2) if certificate else None,
        _curve=scan.curve(),
        certificate=certificate,
    )


def _estimated(subject: Subject, wish: Wish, limit: Number | None) -> GammaSup:
    """γ_sup of a periodic system."""
    window = periodic_window(subject, limit)
    onset, loss = window.onset, window.loss
    return GammaSup(
        gamma=place(loss, wish, "γ_sup") if loss else estimate(np.inf, 0, 1),
        frequency=frequency(loss, wish) if loss else None,
        lower=place(onset, wish, "the least stable γ") if onset else real_result(0, wish.digits),
        stable_from=outward(0, window.start, 1)[1],
        searched_to=window.scan.samples[-1].value if loss else window.end,
        enclosure=None,
        _curve=Curve(*window.curve()),
    )


def _frequency(scan: Scan, loss: Crossing, bits: int) -> arb:
    """The crossing is narrowed until the frequency keeps its digits, or is seen to tend to 0."""
    previous, family = None, scan.family
    if family.kind(point_of(loss.inside.value)) != family.kind(point_of(loss.outside.value)):
        return arb.pos_inf()
    for depth in (2, 4, 8, 16):
        inner, outer = _heights(family, loss, bits)
        if not outer.is_finite():
            return outer
        with precision(bits + GUARD_BITS):
            # Six of the spare bits are given up, as the two sides differ by a bit of γ.
            if abs(outer - inner) <= abs(outer) * arb((1, 6 - bits)):
                return outer
            if previous is not None and abs(outer).max(abs(inner)) <= previous / 64:
                return arb(0)
            previous = abs(outer).max(abs(inner))
        loss = crossing(scan, Change(*loss[1:]), depth * bits)
    raise NoAnswerError(f"the frequency at γ = {float(loss.value):.10g} could not be determined")


def _leader_at(family: TunedFamily, anchor: Anchor, bits: int) -> Root:
    """A scan may have let the limit of the chains stand for roots that lie on it."""
    if anchor.root and not isinstance(anchor.root.factor, LimitFactor):
        return anchor.root
    return leader(family, [anchor.value], bits)


def _heights(family: TunedFamily, loss: Crossing, bits: int) -> tuple[arb, arb]:
    """The imaginary part of the crossing root on the stable side and on the other."""
    inner, outer = (_leader_at(family, anchor, bits) for anchor in loss[1:])
    if isinstance(outer.factor, LimitFactor):
        return arb.pos_inf(), arb.pos_inf()
    with precision(max(inner.disc.bits, outer.disc.bits)):
        boxes = [inner.disc.box, outer.disc.box]
        # If a stable mode of the plant is slower still, the crossing root is followed back.
        if isinstance(inner.factor, FixedFactor | LimitFactor):
            branch = Branch(outer.factor, boxes[1].mid(), outer.own_multiplicity)
            with suppress(LostError):
                boxes[0] = branch.at(loss.inside.value)
        first, second = (arb(0) if box.imag.contains(0) else box.imag for box in boxes)
    return first, second
