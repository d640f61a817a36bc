"""The best pair of γ and prediction horizon h for the gain F exp((A + BF)h) exp(−Ah)."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np
import sympy as sp
from flint import arb

from symtppf._display import field_table
from symtppf.arithmetic.balls import to_ball
from symtppf.arithmetic.bounded import Array
from symtppf.arithmetic.numbers import Real, real_result
from symtppf.arithmetic.precision import bits_for, check_digits, precision, rung
from symtppf.controllers.gain import tpf, tppf
from symtppf.errors import InputError, NoAnswerError
from symtppf.model.plant import Plant
from symtppf.model.reader import Number, real_number
from symtppf.spectrum.family import Family
from symtppf.spectrum.roots import spectral_abscissa
from symtppf.tuning.evaluate import ROWS_AT_ONCE, leader, quick_abscissae, rounded_real
from symtppf.tuning.optimum import gamma_opt
from symtppf.tuning.subject import tunable
from symtppf.tuning.sweeps import Progress

# The first grid: horizons 1/32 of the total delay apart, and γ at steps of about 10%.
_HORIZONS, _GAINS = 49, 72
# This many of its deepest valleys are followed, by grids of 9 points that each zoom in 4 times.
_VALLEYS, _ZOOM = 4, 9
# Nine such rounds place the horizon to about 1e-7, and the pair is rounded to as many digits.
_ROUNDS = _SHOWN = 9
# With more delays than this, trying every corner of their errors takes too long.
_MAX_CORNER_DELAYS = 6
# Abscissae need only be compared, so this relative accuracy, or this many bits, will do.
_TOLERANCE, _BITS = 1e-5, 24


@dataclass(frozen=True)
class BestHorizon:
    """A design: ``tppf(plant, horizon=horizon)`` at ``gamma``, whose loop has this ``abscissa``.

    The other two fields are the worst abscissae when γ, or the true delays, are 1% off.
    """

    horizon: Real
    gamma: Real
    abscissa: Real
    gamma_error_abscissa: Real
    delay_error_abscissa: Real

    def _repr_html_(self) -> str:
        return field_table(self)


def best_horizon(
    plant: Plant, digits: int = 15, *, limit: Number | None = None, progress: Progress | None = None
) -> BestHorizon:
    """The γ and the horizon h of the TPPF gain that together give the fastest decay.

    Args:
        plant: The plant, with values for all its parameters.
        digits: The correct significant digits of the abscissae.
        limit: The longest horizon to try; by default 1.5 times the sum of the delays.
        progress: Called as ``progress(done, total)``.

    Returns:
        The best pair that a global search found, as short decimals. It is not a proved optimum,
        but the abscissae are those of exactly that pair.

    Raises:
        InputError: The plant has no delay.
        NoAnswerError: No pair was found to stabilise the plant.

    Example:
        >>> found = best_horizon(Plant([[0, 1], [0, 0]], [0, 1], delays=1))
        >>> found.abscissa < -0.58 < found.gamma_error_abscissa
        True
    """
    digits = check_digits(digits)
    typical, _ = tunable(tpf(plant)).search_range()
    if plant.total_delay == 0:
        raise InputError("the plant has no delay, so there is no horizon to choose")
    top = 1.5 * float(plant.total_delay) if limit is None else float(real_number(limit, "limit"))
    if not top > 0:
        raise InputError(f"limit must be positive, not {limit}")
    known = _known_designs(plant, top)
    least = min([0.1 / top, 0.1 * typical, *(gamma / 2 for gamma, _ in known)])
    gains = np.geomspace(least, 40 * typical, _GAINS)
    search = _ValleySearch(tunable(tppf(plant, horizon="h"), ["gamma", "h"]), progress)
    candidates = known + search.run(gains, np.linspace(0, top, _HORIZONS))
    designs = [[sp.Rational(f"{value:.{_SHOWN}g}") for value in pair] for pair in candidates]
    gamma, horizon = min(designs, key=lambda pair: rounded_real(leader(search.family, pair, 40)))
    gain = tppf(plant, horizon=horizon)
    if not (abscissa := spectral_abscissa(gain.closed_loop(gamma), digits)) < 0:
        raise NoAnswerError(f"no γ and no horizon up to {top:.6g} was found to stabilise the plant")
    errors = sp.Rational(99, 100), sp.Rational(101, 100)
    off_gain = [gain.closed_loop(gamma * error) for error in errors]
    off_delay = [
        gain.closed_loop(gamma, delays=delays) for delays in _corners(plant.delays, errors)
    ]
    worst = [
        max(spectral_abscissa(loop, digits) for loop in loops) for loops in (off_gain, off_delay)
    ]
    return BestHorizon(_decimal(horizon, digits), _decimal(gamma, digits), abscissa, *worst)


def _known_designs(plant: Plant, top: float) -> list[tuple[float, float]]:
    """The tuned TPF and TPPF, so that the result is never worse than either."""
    designs = []
    for gain in (tpf(plant), tppf(plant)):
        try:
            designs.append((float(gamma_opt(gain, _SHOWN).gamma), float(gain.horizon)))
        except NoAnswerError:
            continue
    return [design for design in designs if design[1] <= top]


def _corners(delays: Sequence[sp.Expr], errors: Sequence[sp.Expr]) -> set[tuple[sp.Expr, ...]]:
    """All delays at either end of their range; for many, one at a time against the rest."""
    count = len(delays)
    ends: Iterable[Sequence[int]] = product((0, 1), repeat=count)
    if count > _MAX_CORNER_DELAYS:
        ends = (
            [(j == k) ^ flip for j in range(count)] for k in range(count + 1) for flip in (0, 1)
        )
    return {
        tuple(delay * errors[end] for delay, end in zip(delays, row, strict=True)) for row in ends
    }


def _decimal(value: sp.Expr, digits: int) -> Real:
    with precision(rung(8 * bits_for(digits))):  # A cusp magnifies the rounding to binary.
        return real_result(to_ball(value).real, max(digits, _SHOWN))


class _ValleySearch:
    """A grid, then nested grids along its deepest valleys, which are narrow and end in cusps."""

    def __init__(self, family: Family, progress: Progress | None) -> None:
        self.family, self._progress = family, progress
        self._best = 0.0

    def run(self, gains: Array, horizons: Array) -> list[tuple[float, float]]:
        logs, stride = np.log(gains), horizons[1]
        cell = logs[1] - logs[0]
        grid = self._abscissae(logs + 0 * horizons[:, None], horizons[:, None] + 0 * logs)
        rows, columns = np.nonzero(
            _dips(grid) & (grid <= np.sort(np.where(_dips(grid), grid, np.inf))[:, 1:2])
        )
        centers, depths = self._along_gain(logs[columns], horizons[rows], cell, 3)
        # A valley's floor is where no point on the next horizons continues it downwards.
        near = (abs(rows[:, None] - rows) == 1) & (abs(centers[:, None] - centers) < 4 * cell)
        floors = np.flatnonzero(~(near & (depths < depths[:, None])).any(axis=1))
        chosen = floors[np.argsort(depths[floors])[:_VALLEYS]]
        center, horizon = centers[chosen], horizons[rows[chosen]]
        width, offsets = np.full(len(chosen), 3 * cell), np.linspace(-1, 1, _ZOOM)
        for round_ in range(_ROUNDS):
            if self._progress:
                self._progress(round_, _ROUNDS)
            heights = np.clip(horizon[:, None] + stride * offsets, 0, horizons[-1])
            spans = np.repeat(width, _ZOOM)
            found = self._along_gain(center.repeat(_ZOOM), heights.ravel(), spans, 5)
            centers, depths = (array.reshape(heights.shape) for array in found)
            best, index = depths.argmin(axis=1), np.arange(len(depths))
            center, horizon = centers[index, best], heights[index, best]
            sides = centers[index[:, None], np.clip(best[:, None] + [-1, 1], 0, _ZOOM - 1)]
            width = np.maximum(1.5 * abs(sides - center[:, None]).max(axis=1), width / 16)
            stride /= (_ZOOM - 1) / 2
            if round_ >= 1:
                depth = depths[index, best]
                alive = depth <= depth.min() + 0.5**round_ * abs(depth.min())
                center, horizon, width = center[alive], horizon[alive], width[alive]
        if self._progress:
            self._progress(_ROUNDS, _ROUNDS)
        return list(zip(np.exp(center).tolist(), horizon.tolist(), strict=True))

    def _along_gain(
        self, centers: Array, horizons: Array, width: Array | float, rounds: int
    ) -> tuple[Array, Array]:
        """For each horizon, the best log γ within ``width`` of its centre, and its abscissa."""
        offsets, index = np.linspace(-1, 1, _ZOOM), np.arange(len(centers))
        for _ in range(rounds):
            logs = centers[:, None] + np.reshape(width, (-1, 1)) * offsets
            values = self._abscissae(logs, horizons[:, None] + 0 * logs)
            best = values.argmin(axis=1)
            centers, width = logs[index, best], width / ((_ZOOM - 1) / 2)
        return centers, values[index, best]

    def _abscissae(self, logs: Array, horizons: Array) -> Array:
        """Good enough to compare: unconfirmed values are redone only if they could be the best."""
        columns = np.exp(logs).ravel(), horizons.ravel()
        parts = [
            quick_abscissae(
                self.family, [column[start : start + ROWS_AT_ONCE] for column in columns]
            )
            for start in range(0, logs.size, ROWS_AT_ONCE)
        ]
        values, errors, _ = map(np.concatenate, zip(*parts, strict=True))
        values = np.where(np.isfinite(values), values, -np.inf)
        sure = errors < _TOLERANCE * abs(values)
        self._best = min(self._best, values[sure].min(initial=0))
        for index in np.flatnonzero(~sure & (values < 0.8 * self._best)):
            try:
                root = leader(self.family, [arb(column[index]) for column in columns], _BITS)
            except NoAnswerError:
                values[index] = np.inf
            else:
                values[index] = rounded_real(root)
                self._best = min(self._best, values[index])
        return values.reshape(logs.shape)


def _dips(grid: Array) -> Array:
    """The local minima of each row."""
    padded = np.pad(grid, ((0, 0), (1, 1)), constant_values=np.inf)
    return (grid < padded[:, :-2]) & (grid <= padded[:, 2:])
