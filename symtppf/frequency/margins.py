"""The public call for the margins of a loop, and its result."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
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
from symtppf.frequency.axis import OnAxis
from symtppf.frequency.exact import UndecidedError
from symtppf.frequency.far import FarResponse
from symtppf.frequency.gain import nearest_crossing
from symtppf.frequency.phase import Crossover, crossovers, least
from symtppf.frequency.response import OpenLoop, decided_sign
from symtppf.model import terms
from symtppf.model.description import Model
from symtppf.model.identities import vanishes
from symtppf.model.reader import Number
from symtppf.model.transfer import transfer_function
from symtppf.model.transfer_loop import TransferLoop, feedback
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
        phase: The least change of phase that puts a root on the axis, in degrees. A lag is positive.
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
_Value = Callable[[], arb] | float | None


class _Margin(NamedTuple):
    """One margin before its digits are computed. The default is one that is undecided."""

    value: _Value = None
    frequency: _Value = None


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

    found = None
    # Any added delay, however short, turns such a response past −1 at some high frequency.
    is_fragile = FarResponse(loop).reaches_circle()
    with _or_warning("phase margin" if is_fragile or stable is False else "phase and delay margins"):
        found = crossovers(loop)
    phase, added = _phase(found), _added_delay(found)
    if stable is False:
        gain, lower, added = _nearest_gain(loop, found), _Margin(), _Margin(0)
    else:
        gain, lower = _upper_gain(loop), _lower_gain(loop)
        added = _Margin(0, inf) if is_fragile else added

    shown = [_shown(value, digits) for margin in (gain, lower, phase, added) for value in margin]
    frequencies = None if found is None else tuple(_shown(c.frequency, digits) for c in found)
    return Margins(stable, *shown, frequencies)  # type: ignore[arg-type, call-arg]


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
        closed = replace(feedback(0, 1, delay), plant=transfer_function(L, "L"))
    if closed.parameters:
        name = closed.parameters[0]
        raise InputError(
            f"the parameter {name} has no value; give it one with feedback(L).subs({name}=...)"
        )
    return closed


def _open_loop(closed: TransferLoop) -> OpenLoop:
    plant, controller = closed.plant, closed.controller
    loop = OpenLoop(
        plant.numerator * controller.numerator * closed.dead_time.numerator,
        plant.denominator * controller.denominator,
        plant.divisor * controller.divisor,
    )
    if not loop.top.coefficients:
        raise InputError("the open loop is 0, so there is no feedback to have margins")
    coefficients = (*loop.top.coefficients.values(), *loop.bottom.coefficients.values())
    if any(decided_sign(lambda c=c: to_ball(c).imag) for c in coefficients):  # type: ignore[misc]
        raise InputError("margins need real coefficients; rightmost_roots takes complex ones")
    return loop


def _is_stable(closed: TransferLoop, loop: OpenLoop) -> bool | None:
    """Asks the root finder, and warns unless the answer is yes."""
    consequence = "so it has no margins: the gain and phase given only put a root on the axis"
    if OnAxis(loop.top.exact + loop.bottom.exact).degree < loop.bottom.degree:
        warn(f"the loop is not well posed, because L tends to −1, {consequence}")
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


def _phase(found: list[Crossover] | None) -> _Margin:
    if found is None:
        return _Margin()
    best = least(found, lambda crossover: abs(crossover.angle()))
    return _Margin(best.degrees, best.frequency) if best else _Margin(inf)


def _added_delay(found: list[Crossover] | None) -> _Margin:
    if found is None:
        return _Margin()
    best = least([crossover for crossover in found if crossover.zero.exact != 0], Crossover.delay)
    return _Margin(best.delay, best.frequency) if best else _Margin(inf)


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
    if any(vanishes(limit + 1) for limit in FarResponse(loop).limits):
        return _Margin(1, inf)
    with _or_warning("gain margin"):
        above, below = nearest_crossing(loop), nearest_crossing(loop.inverse())
        if below and not (above and decided_sign(lambda: above.size() - below.size()) > 0):
            return _Margin(below.size, below.frequency)
        return _Margin(lambda: 1 / above.size(), above.frequency) if above else _Margin(inf)
    return _Margin()


def _shown(value: _Value, digits: int) -> Real | None:
    if not callable(value):
        return None if value is None else real_result(value, digits)
    with precision(LOW_BITS):
        if value() == arb.pos_inf():
            return real_result(inf, digits)
    (ball,) = to_accuracy(lambda: [acb(value())], bits_for(digits))
    return real_result(ball.real, digits)
