"""The public call for the margins of a loop, and its result."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from math import inf
from typing import NamedTuple

from flint import acb, arb

from symtppf._digits import DEFAULT_DIGITS
from symtppf._display import field_table
from symtppf.arithmetic.ball_tools import to_accuracy
from symtppf.arithmetic.balls import to_ball
from symtppf.arithmetic.numbers import Real, real_result
from symtppf.arithmetic.precision import LOW_BITS, bits_for, check_digits, precision
from symtppf.errors import InputError, InputTypeError, LimitError, NoAnswerError, warn
from symtppf.frequency.exact import UndecidedError
from symtppf.frequency.far import FarResponse
from symtppf.frequency.gain import nearest_crossing
from symtppf.frequency.phase import Crossover, crossovers, least
from symtppf.frequency.response import OpenLoop, decided_sign
from symtppf.model import terms
from symtppf.model.description import Model
from symtppf.model.reader import Number
from symtppf.model.transfer import transfer_function
from symtppf.model.transfer_loop import TransferLoop, loop_of, parts_of
from symtppf.spectrum.roots import spectral_abscissa

# Only the sign of the abscissa matters, and the warning shows it roughly.
_ROUGH_DIGITS = 3


@dataclass(frozen=True)
class Margins:
    """How far a loop is from instability. Made by `margins`.

    Frequencies are in radians per unit of time. One is infinite if stability is lost to ever faster
    roots, and None if there is no crossover. A margin is None if it could not be decided.

    Attributes:
        stable: Whether the closed loop is exponentially stable; None if that could not be told.
        gain: The least factor above 1 on L at which the loop is not stable; infinite if none is.
            For an unstable loop, the factor nearest to 1 that puts a root on the axis.
        gain_frequency: Where that root is.
        lower_gain: The greatest such factor below 1, or 0. None for an unstable loop.
        lower_gain_frequency: Where that root is.
        phase: The least turn that takes L through −1, in degrees. A lag is positive.
        phase_frequency: Where that root is.
        delay: The least added dead time at which the loop is not stable.
        delay_frequency: Where that root is.
        crossovers: All frequencies at which |L| = 1, rising; None if they could not be listed.
    """

    stable: bool | None
    gain: Real | None
    gain_frequency: Real | None
    lower_gain: Real | None
    lower_gain_frequency: Real | None
    phase: Real | None
    phase_frequency: Real | None
    delay: Real | None
    delay_frequency: Real | None
    crossovers: tuple[Real, ...] | None

    def _repr_html_(self) -> str:
        return field_table(self)


#: An exact value, or what gives a ball around it at the current precision.
_Value = Callable[[], arb] | float


class _Margin(NamedTuple):
    """One margin before its digits are computed. The default is one that is undecided."""

    value: _Value | None = None
    frequency: _Value | None = None

    def shown(self, digits: int) -> tuple[Real | None, Real | None]:
        value, frequency = (None if part is None else _shown(part, digits) for part in self)
        return value, frequency


def margins(L: object, delay: Number = 0, *, digits: int = DEFAULT_DIGITS) -> Margins:
    """The gain, phase and delay margins of L(s)·exp(−s·delay) under negative unit feedback.

    Every crossover is enclosed in ball arithmetic, and none is missed. A `SymtppfWarning` says if
    the loop is unstable to begin with, or if a margin could not be decided.

    Args:
        L: The open loop, in any form that `feedback` takes, or a loop that `feedback` has made.
        delay: A further dead time.
        digits: The correct significant digits of each margin and each frequency.

    Returns:
        The margins with their frequencies, and whether the loop is stable.

    Raises:
        InputError: L cannot be read, is 0, is not real, or has a parameter without a value.

    Example:
        >>> found = margins("2/(3s + 1)", delay=2, digits=6)
        >>> found.stable, found.gain, found.phase, found.delay
        (True, mpf('1.51519'), mpf('53.8405'), mpf('1.6276'))
    """
    digits = check_digits(digits)
    closed = _closed_loop(L, delay)
    loop = _open_loop(closed)
    stable = _is_stable(closed, loop)

    with precision(bits_for(digits)):
        found, phase, added = _phase_and_delay(loop, stable)
        if stable is False:
            gain, lower = _nearest_gain(loop, found), _Margin()
        else:
            gain, lower = _upper_gain(loop), _lower_gain(loop)

    return Margins(
        stable,
        *gain.shown(digits),
        *lower.shown(digits),
        *phase.shown(digits),
        *added.shown(digits),
        crossovers=None if found is None else tuple(_shown(c.frequency, digits) for c in found),
    )


def _closed_loop(L: object, delay: Number) -> TransferLoop:
    if isinstance(L, TransferLoop):
        if terms.read_delay(delay, "delay") != 0:
            raise InputError("this loop is closed already; give its dead time to feedback")
        closed = L
    elif isinstance(L, Model):
        raise InputTypeError(
            f"margins takes a transfer function, not a {type(L).__name__}; for a state-space loop, "
            "make the gain or the delay a parameter and use stability_intervals"
        )
    else:
        closed = loop_of(transfer_function(L, "L"), transfer_function(1, "C"), delay)
    if closed.parameters:
        name = closed.parameters[0]
        raise InputError(
            f"the parameter {name} has no value; give it one with feedback(L).subs({name}=...)"
        )
    return closed


def _open_loop(closed: TransferLoop) -> OpenLoop:
    plant, controller, dead_time = parts_of(closed)
    loop = OpenLoop(
        plant.numerator * controller.numerator * dead_time.numerator,
        plant.denominator * controller.denominator,
        plant.divisor * controller.divisor,
    )
    if not loop.top.coefficients:
        raise InputError("the open loop is 0, so there is no feedback to have margins")
    coefficients = (*loop.top.coefficients.values(), *loop.bottom.coefficients.values())
    with precision(LOW_BITS):
        is_complex = any(to_ball(coefficient).imag != 0 for coefficient in coefficients)
    if is_complex:
        raise InputError("margins need real coefficients; rightmost_roots takes complex ones")
    return loop


def _is_stable(closed: TransferLoop, loop: OpenLoop) -> bool | None:
    """Asks the root finder, and warns unless the answer is yes."""
    consequence = "so its gain and phase margins only say what puts a root on the axis"
    if FarResponse(loop).nears_minus_one:
        warn(f"the loop is unstable to begin with (L nears −1 at high frequencies), {consequence}")
        return False
    try:
        abscissa = spectral_abscissa(closed, _ROUGH_DIGITS)
    except (NoAnswerError, LimitError) as error:
        warn(f"the margins hold only if the loop is stable, which could not be told: {error}")
        return None
    if abscissa < 0:
        return True
    warn(f"the loop is unstable to begin with (its abscissa is {abscissa}), {consequence}")
    return False


@contextmanager
def _or_warning(name: str) -> Iterator[None]:
    try:
        yield
    except UndecidedError as error:
        warn(f"the {name} could not be decided: {error}")


def _phase_and_delay(
    loop: OpenLoop, stable: bool | None
) -> tuple[list[Crossover] | None, _Margin, _Margin]:
    """The crossovers, the phase margin and the delay margin."""
    added = None
    if stable is False:
        added = _Margin(0)
    elif FarResponse(loop).reaches_circle():
        # Any added delay, however short, turns such a response past −1 at some high frequency.
        added = _Margin(0, inf)
    with _or_warning("phase margin" if added else "phase and delay margins"):
        found = crossovers(loop)
        if stable and any(crossover.is_root for crossover in found):
            raise UndecidedError("the response passes too close to −1")
        best = least(found, lambda crossover: abs(crossover.angle()))
        phase = _Margin(best.degrees, best.frequency) if best else _Margin(inf)
        # No delay turns the response at the frequency 0.
        first = least([c for c in found if c.zero.exact != 0], Crossover.delay)
        turned = _Margin(first.delay, first.frequency) if first else _Margin(inf)
        return found, phase, added or turned
    return None, _Margin(), added or _Margin()


def _upper_gain(loop: OpenLoop) -> _Margin:
    with _or_warning("gain margin"):
        best = nearest_crossing(loop)
        return _Margin(lambda: 1 / best.size(), best.frequency) if best else _Margin(inf)
    return _Margin()


def _lower_gain(loop: OpenLoop) -> _Margin:
    # 1 + kL and 1 + (1/k)(1/L) have the same roots.
    with _or_warning("lower gain margin"):
        best = nearest_crossing(loop.inverse())
        return _Margin(best.size, best.frequency) if best else _Margin(0)
    return _Margin()


def _nearest_gain(loop: OpenLoop, found: list[Crossover] | None) -> _Margin:
    """Of the two gain margins, that which is nearer to 1 in decibels."""
    for crossover in found or ():
        if crossover.is_root:
            return _Margin(1, crossover.frequency)
    if FarResponse(loop).nears_minus_one:
        return _Margin(1, inf)
    with _or_warning("gain margin"):
        above, below = nearest_crossing(loop), nearest_crossing(loop.inverse())
        if below and not (above and decided_sign(lambda: above.size() - below.size()) > 0):
            return _Margin(below.size, below.frequency)
        return _Margin(lambda: 1 / above.size(), above.frequency) if above else _Margin(inf)
    return _Margin()


def _shown(value: _Value, digits: int) -> Real:
    if not callable(value):
        return real_result(value, digits)
    with precision(LOW_BITS):
        if value() == arb.pos_inf():
            return real_result(inf, digits)
    (ball,) = to_accuracy(lambda: [acb(value())], bits_for(digits))
    return real_result(ball.real, digits)
