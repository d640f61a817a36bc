"""The best pair of γ and prediction horizon h for the gain F exp((A + BF)h) exp(−Ah)."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass

import numpy as np
import sympy as sp

from symtppf._display import field_table
from symtppf._progress import listening
from symtppf.arithmetic.balls import to_ball
from symtppf.arithmetic.bounded import Array
from symtppf.arithmetic.numbers import Real, real_result
from symtppf.arithmetic.precision import bits_for, check_digits, precision, rung
from symtppf.controllers.gain import Gain
from symtppf.errors import InputError, NoAnswerError
from symtppf.model.plant import Plant
from symtppf.model.reader import Number, real_number, require_values
from symtppf.spectrum.roots import spectral_abscissa
from symtppf.symbolic.design import LowGain, low_gain
from symtppf.symbolic.slow_modes import slowest_left_alone
from symtppf.tuning.delay_range import SMALL_ERROR, DelayRange, read_delay_error
from symtppf.tuning.gain_table import GainTable
from symtppf.tuning.minimax import Candidate, least_worst
from symtppf.tuning.optimum import quiet_gamma_opt, warn_of_limiting_mode
from symtppf.tuning.surrogate import Scenarios, Surrogate
from symtppf.tuning.sweeps import Progress
from symtppf.tuning.valleys import deepest

# By default, horizons up to this many times the sum of the delays are tried.
LONGEST_HORIZON = 1.5
# The first grid: horizons 1/32 of the total delay apart, and γ at steps of about 10%.
_HORIZONS, _GAINS = 49, 72
# A later pass of the search takes this many of each, around the best pair so far.
_NEARBY = 17
# The grid reaches from a tenth of the typical γ to 40 times that.
_LEAST_SHARE, _MOST_SHARE = 0.1, 40
# The TPPF is tuned up to where γh is this far past the peak of its gain. Beyond, scans are slow.
_FADED = 6
# Nine rounds place the horizon to about 1e-7, and the pair is rounded to as many digits.
_ROUNDS = _SHOWN = 9
# A worst case has a kink where the nominal abscissa has a cusp, so fewer rounds do as well.
_ROUNDS_FOR_KINK = 5

Pair = tuple[sp.Rational, sp.Rational]


@dataclass(frozen=True)
class BestHorizon:
    """A design: ``tppf(plant, horizon=horizon)`` at ``gamma``, whose loop has this ``abscissa``.

    Give `tppf` the same ``slower_than`` as the search.

    Attributes:
        gamma_error_abscissa: The worse abscissa when γ is 1% too high or too low.
        delay_error_abscissa: The worst abscissa found when each true delay is off by up to
            ``delay_error``.
        delay_error: That share: the one that was asked for, or else 0.01.
        worst_delays: The true delays that give that abscissa, exactly.
    """

    horizon: Real
    gamma: Real
    abscissa: Real
    gamma_error_abscissa: Real
    delay_error_abscissa: Real
    delay_error: float = float(SMALL_ERROR)
    worst_delays: tuple[sp.Expr, ...] | None = None

    def _repr_html_(self) -> str:
        return field_table(self)


def best_horizon(
    plant: Plant,
    digits: int = 15,
    *,
    limit: Number | None = None,
    delay_error: Number | None = None,
    slower_than: Number | None = None,
    progress: Progress | None = None,
) -> BestHorizon:
    """The γ and the horizon h of the TPPF gain that together give the fastest decay.

    Args:
        plant: The plant, with values for all its parameters.
        digits: The correct significant digits of the abscissae.
        limit: The longest horizon to try; by default 1.5 times the sum of the delays.
        delay_error: Seek the best worst case when each true delay is off by up to this share,
            such as 0.1. Without it the optimum is often a cusp, which small errors undo.
        slower_than: Also control the stable modes with Re λ > −``slower_than``, as in `low_gain`.
        progress: Called as ``progress(done, total)``, anew for each pass of the search.

    Returns:
        The best pair that a global search found, as short decimals. It is not a proved optimum,
        but the abscissae are those of exactly that pair.

    Raises:
        InputError: The plant has no delay.
        NoAnswerError: No pair was found to stabilise the plant, for all those delays.

    Example:
        >>> found = best_horizon(Plant([[0, 1], [0, 0]], [0, 1], delays=1))
        >>> found.abscissa < -0.58 < found.gamma_error_abscissa
        True
    """
    digits, error = check_digits(digits), read_delay_error(delay_error)
    design = low_gain(plant, slower_than=slower_than)
    require_values(plant.parameters)
    if plant.total_delay == 0:
        raise InputError("the plant has no delay, so there is no horizon to choose")
    top = LONGEST_HORIZON * float(plant.total_delay)
    if limit is not None and not 0 < (top := float(real_number(limit, "limit"))) < np.inf:
        raise InputError(f"limit must be positive, not {limit}")
    reported = DelayRange(plant.delays, error or SMALL_ERROR)
    with reporting_to(progress):
        (gamma, horizon), points = _best_pair(
            design, top, DelayRange(plant.delays, error), reported
        )
    gain = Gain("tppf", design, horizon)
    abscissa = spectral_abscissa(gain.closed_loop(gamma), digits)
    worst, delays = reported.confirmed(lambda d: gain.closed_loop(gamma, delays=d), points, digits)
    if not abscissa < 0 or (error and not worst < 0):
        raise NoAnswerError(
            f"no γ and no horizon up to {top:.6g} was found to stabilise the plant"
            + (f" for all delays within {100 * float(error):g}%" if error else "")
        )
    warn_of_limiting_mode(design, worst if error else abscissa, digits)
    factors = 1 - SMALL_ERROR, 1 + SMALL_ERROR
    wrong_gammas = [gamma * factor for factor in factors if gamma * factor > design.least_gamma]
    return BestHorizon(
        _decimal(horizon, digits),
        _decimal(gamma, digits),
        abscissa,
        max(spectral_abscissa(gain.closed_loop(wrong), digits) for wrong in wrong_gammas),
        worst,
        float(reported.error),
        delays,
    )


@contextmanager
def reporting_to(progress: Progress | None) -> Iterator[None]:
    """Hand the rounds of a search to the user's ``progress``, and end with a full count."""
    if progress is None:
        yield
        return
    totals = [1]

    def listener(stage: str, done: float, total: float | None) -> None:
        if stage == "rounds" and total:
            totals.append(int(total))
            progress(int(done), int(total))

    with listening(listener):
        yield
    progress(totals[-1], totals[-1])


def _best_pair(
    design: LowGain, top: float, delays: DelayRange, reported: DelayRange
) -> tuple[Pair, Array]:
    """The best pair for ``delays``, and the points of ``reported`` at which it may be worst."""
    if not design.modes.controlled:  # Every pair gives the gain 0.
        return (_rounded(1 / top), sp.S.Zero), reported.first_points()
    search = HorizonSearch(design, top, _ROUNDS_FOR_KINK if delays.error else _ROUNDS)
    surrogate = Surrogate.of(search.table.A, search.table.B, reported.longest)
    floor = max((float(e.ball.real) for e in slowest_left_alone(design.modes)), default=-np.inf)
    best, surrogate = least_worst(search, search.known, surrogate, delays, floor)
    if best is None:
        raise NoAnswerError(f"the gain overflows for every γ and every horizon up to {top:.6g}")
    return best.values, reported.worst_points(surrogate, best.gain)[1]


class HorizonSearch:
    """Finds the best pairs with a horizon up to ``top``, for scenarios of the controlled modes.

    ``known`` holds the tuned TPF and TPPF, so that a result need never be worse than either.
    """

    def __init__(self, design: LowGain, top: float, rounds: int) -> None:
        self._design, self._rounds, self.table = design, rounds, GainTable(design)
        plant, self.known = design.plant, []
        plain = Gain("tpf", design, sp.S.Zero)
        typical = plain.gamma_range(plant)[0]
        for gain in (plain, Gain("tppf", design, plant.total_delay)):
            horizon = float(gain.horizon)
            # The gain is e^(−γh) times a polynomial of degree below 2n, so it fades past γh = 2n.
            limit = (
                self.table.least + (2 * len(self.table.A) + _FADED) / horizon if horizon else None
            )
            if horizon <= top:
                with suppress(NoAnswerError):
                    gamma = float(quiet_gamma_opt(gain, _SHOWN, limit=limit).gamma)
                    self.known.append(self._candidate(gamma, horizon))
        # The grid is even in the logarithm of γ's distance from the least γ that has a gain.
        tuned = (float(candidate.values[0]) - self.table.least for candidate in self.known)
        lowest = min([_LEAST_SHARE * min(1 / top, typical), *(g / 2 for g in tuned if g > 0)])
        self._logs = np.linspace(np.log(lowest), np.log(_MOST_SHARE * typical), _GAINS)
        self._horizons = np.linspace(0, top, _HORIZONS)
        self._latest: list[tuple[float, float]] = []

    def __call__(self, scenarios: Scenarios) -> list[Candidate[Pair]]:
        def landscape(logs: Array, horizons: Array) -> Array:
            gains = self.table(self.table.least + np.exp(logs).ravel(), horizons.ravel())
            return scenarios.abscissae(gains).max(axis=1).reshape(logs.shape)

        logs, horizons = self._logs, self._horizons
        # Two scenarios have shown where the valley is. A further one only moves its floor.
        if len(scenarios) > 2 and self._latest:
            logs, horizons = map(_around, (logs, horizons), self._latest[0])
        self._latest = pairs = deepest(landscape, logs, horizons, self._rounds)
        return [self._candidate(self.table.least + np.exp(log), h) for log, h in pairs]

    def _candidate(self, gamma: float, horizon: float) -> Candidate[Pair]:
        pair = _rounded(gamma), _rounded(horizon)
        gain = Gain("tppf", self._design, pair[1])
        (matrix,) = self.table(*np.array(pair, dtype=float)[:, None])
        return Candidate(pair, matrix, lambda delays: gain.closed_loop(pair[0], delays=delays))


def _around(grid: Array, value: float) -> Array:
    """The points of ``grid`` that are nearest to ``value``."""
    return np.sort(grid[np.argsort(abs(grid - value))[:_NEARBY]])


def _rounded(value: float) -> sp.Rational:
    return sp.Rational(f"{value:.{_SHOWN}g}")


def _decimal(value: sp.Expr, digits: int) -> Real:
    with precision(rung(8 * bits_for(digits))):  # A cusp magnifies the rounding to binary.
        return real_result(to_ball(value).real, max(digits, _SHOWN))
