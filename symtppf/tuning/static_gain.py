"""The best static gain K that a search finds, with every entry free.

It shows how much the closed forms give away. The search descends from each of our designs, and then
again and again from seeded points near the best so far.
"""

from dataclasses import dataclass

import numpy as np
import sympy as sp

from symtppf._display import field_table
from symtppf._progress import listening, report
from symtppf.arithmetic.bounded import Array
from symtppf.arithmetic.numbers import Real
from symtppf.arithmetic.precision import check_digits
from symtppf.errors import InputError, LimitError, NoAnswerError
from symtppf.model.plant import Plant
from symtppf.model.reader import Number, require_values
from symtppf.spectrum.roots import spectral_abscissa
from symtppf.symbolic.design import LowGain, quiet_low_gain
from symtppf.tuning.delay_range import SMALL_ERROR, DelayRange, read_delay_error
from symtppf.tuning.descent import descend
from symtppf.tuning.horizon import LONGEST_HORIZON, HorizonSearch, reporting_to
from symtppf.tuning.minimax import Candidate, least_worst
from symtppf.tuning.surrogate import Scenarios, Surrogate
from symtppf.tuning.sweeps import Progress

# BFGS keeps a square matrix with a row for each entry, and needs at least as many steps.
MAX_ENTRIES = 400
# The horizon is only a start here, and need not be placed closely.
_HORIZON_ROUNDS = 3
# A descent may take this many evaluations, and this many more for each entry of the gain.
_BUDGET, _BUDGET_PER_ENTRY = 400, 40
# On a large loop it is cut short after about a second's work, counted in entries of matrices so
# that every machine does the same, but it always gets this many evaluations.
_MAX_WORK, _LEAST_BUDGET = 1_000_000, 100
# The sizes of the seeded jumps from the best gain. At 1, a jump changes the loop gain by about 1.
_JUMPS = (1, 0.3, 0.1, 0.03) * 4 + (1e-2, 1e-3, 1e-4, 0)
# Once the valley is known, a new scenario moves its floor only a little.
_LATER_JUMPS = (0.3, 0.1, 1e-2, 0)
# Directions of the state that the input moves less than this, relatively, are not searched.
_UNREACHED = 1e-13
# Rounding to this many digits moves even a fourfold root by only 0.1%.
_SHOWN = 12


@dataclass(frozen=True, eq=False)
class BestGain:
    """An m × n array ``gain``, for which ``plant.closed_loop(gain)`` has this ``abscissa``.

    Attributes:
        delay_error_abscissa: The worst abscissa found when each true delay is off by up to
            ``delay_error``.
        delay_error: That share: the one that was asked for, or else 0.01.
        worst_delays: The true delays that give that abscissa, exactly.
    """

    gain: Array
    abscissa: Real
    delay_error_abscissa: Real
    delay_error: float
    worst_delays: tuple[sp.Expr, ...]

    def _repr_html_(self) -> str:
        return field_table(self)


def best_gain(
    plant: Plant,
    digits: int = 15,
    *,
    delay_error: Number | None = None,
    slower_than: Number | None = None,
    progress: Progress | None = None,
) -> BestGain:
    """The static gain u = Kx with the fastest decay that a search finds from our designs.

    Every entry of K is free, so it may move stable modes too. The search is seeded: the same call
    gives the same gain on the same machine.

    Args:
        plant: The plant, with values for all its parameters.
        digits: The correct significant digits of the abscissae.
        delay_error: Seek the best worst case when each true delay is off by up to this share.
        slower_than: For the designs that the search starts from, as in `low_gain`.
        progress: Called as ``progress(done, total)``, anew for each pass of the search.

    Returns:
        The gain, rounded to 12 digits. It is not a proved optimum, but the abscissae are those of
        exactly that gain. Keep all its digits: the optimum is often a cusp.

    Raises:
        InputError: The plant has no delay.
        LimitError: The gain has more than 400 entries.
        NoAnswerError: No gain was found to stabilise the plant, for all those delays.

    Example:
        >>> found = best_gain(Plant(0, 1, delays=1))
        >>> found.gain.round(6), round(float(found.abscissa), 4)
        (array([[-0.367879]]), -1.0)
    """
    digits, error = check_digits(digits), read_delay_error(delay_error)
    design = quiet_low_gain(plant, slower_than)
    require_values(plant.parameters)
    if plant.total_delay == 0:
        raise InputError("the plant has no delay, so a large enough gain gives any rate")
    if plant.states * plant.inputs > MAX_ENTRIES:
        raise LimitError(f"the search takes at most {MAX_ENTRIES} entries of K; reduce the model")
    delays = DelayRange(plant.delays, error)
    reported = DelayRange(plant.delays, error or SMALL_ERROR)
    surrogate = Surrogate.of_plant(plant, reported.longest)
    with listening(None):
        starts = _designs(design, delays)
    with reporting_to(progress):
        search = _GainSearch(plant, surrogate, starts)
        known = [search.candidate(start) for start in starts]
        best, surrogate = least_worst(search, known, surrogate, delays)
    assert best is not None  # The gain 0 is always a candidate.
    abscissa = spectral_abscissa(plant.closed_loop(best.gain), digits)
    points = reported.worst_points(surrogate, best.gain)[1]
    worst, worst_delays = reported.confirmed(best.loop, points, digits)
    if not abscissa < 0 or (error and not worst < 0):
        raise NoAnswerError(
            "no static gain was found to stabilise the plant"
            + (f" for all delays within {100 * float(error):g}%" if error else "")
            + f": the least abscissa is {float(worst if error else abscissa):+.3g}. "
            "model_reduction compensates any delay"
        )
    return BestGain(best.gain, abscissa, worst, float(reported.error), worst_delays)


def _designs(design: LowGain, delays: DelayRange) -> list[Array]:
    """The gains of the tuned TPF, the tuned TPPF and the best horizons, and the gain 0."""
    plant = design.plant
    zero = np.zeros((plant.inputs, plant.states))
    if not design.modes.controlled:
        return [zero]
    search = HorizonSearch(design, LONGEST_HORIZON * float(plant.total_delay), _HORIZON_ROUNDS)
    table = search.table
    surrogate = Surrogate.of(table.A, table.B, delays.longest)
    found = search(delays.scenarios(surrogate, delays.first_points()))
    return [*(candidate.gain @ table.basis for candidate in [*search.known, *found]), zero]


class _GainSearch:
    """Each call goes on from the best gain of the one before."""

    def __init__(self, plant: Plant, surrogate: Surrogate, starts: list[Array]) -> None:
        self._plant, self._starts = plant, starts
        self._jumps: tuple[float, ...] = _JUMPS
        self._rate = 1 / surrogate.span
        self._random = np.random.default_rng(0)

    def __call__(self, scenarios: Scenarios) -> list[Candidate[None]]:
        rounds = len(self._starts) + len(self._jumps)
        results: list[tuple[float, Array]] = []
        for start in self._starts:
            report("rounds", len(results), rounds)
            results.append(self._descend(scenarios, start, 0))
        for jump in self._jumps:
            report("rounds", len(results), rounds)
            results.append(self._descend(scenarios, _lowest(results), jump))
        self._starts, self._jumps = [_lowest(results)], _LATER_JUMPS
        return [self.candidate(self._starts[0])]

    def candidate(self, gain: Array) -> Candidate[None]:
        gain = np.array([[float(f"{entry:.{_SHOWN}g}") + 0.0 for entry in row] for row in gain])
        return Candidate(None, gain, lambda delays: self._plant.closed_loop(gain, delays=delays))

    def _descend(self, scenarios: Scenarios, origin: Array, jump: float) -> tuple[float, Array]:
        """From a seeded point at the distance ``jump`` from ``origin``."""
        directions = self._directions(scenarios, origin)

        def gain(point: Array) -> Array:
            return origin + point.reshape(len(origin), -1) @ directions

        def objective(point: Array) -> tuple[float, Array]:
            value, gradient = scenarios.worst_with_gradient(gain(point))
            return value, (gradient @ directions.T).ravel()

        size = len(origin) * len(directions)
        start = jump * self._random.standard_normal(size) / np.sqrt(size or 1)
        affordable = max(_MAX_WORK // scenarios.entries, _LEAST_BUDGET)
        value, point = descend(
            objective, start, min(_BUDGET + _BUDGET_PER_ENTRY * size, affordable)
        )
        return value, gain(point)

    def _directions(self, scenarios: Scenarios, gain: Array) -> Array:
        """Rows that each change the loop about equally, whatever the units of the states.

        They whiten the Gramian W, since a change dK adds a loop gain of energy tr(dK W dKᵀ).
        """
        W = scenarios.gramian(gain, max(scenarios.worst(gain), 0) + self._rate)
        sizes = np.sqrt(abs(W.diagonal()))
        sizes[sizes <= _UNREACHED * sizes.max()] = np.inf
        energies, axes = np.linalg.eigh(W / sizes / sizes[:, None])
        reached = energies > _UNREACHED * energies.max()
        return (axes[:, reached] * np.sqrt(self._rate / energies[reached])).T / sizes


def _lowest(results: list[tuple[float, Array]]) -> Array:
    return min(results, key=lambda result: result[0])[1]
