"""The true delays, each within a share of its nominal value, and the worst of them for a gain.

The abscissa need not be largest at a corner of that box. So the surrogate is searched on a grid
over all of it, and on finer grids around the highest points. The root finder then takes the
highest point and the corners. That is a search, and no proof.
"""

from collections.abc import Callable, Sequence
from itertools import product

import numpy as np
import sympy as sp

from symtppf.arithmetic.bounded import Array
from symtppf.arithmetic.constants import nearest_double, sign
from symtppf.arithmetic.numbers import Real
from symtppf.errors import InputError
from symtppf.model.description import Model
from symtppf.model.plant import Plant
from symtppf.model.reader import Number, real_number
from symtppf.model.typeset import brief
from symtppf.spectrum.roots import spectral_abscissa
from symtppf.tuning.surrogate import Scenarios, Surrogate

Delays = tuple[sp.Expr, ...]

# The error whose effect on a design is reported, unless the user names another.
SMALL_ERROR = sp.Rational(1, 100)
# The grid's points along each delay, by the number of delays that are not 0. They are odd, so that
# the nominal delays are among them.
_SIDES = {1: 129, 2: 25, 3: 9, 4: 7, 5: 5, 6: 3}
# More delays get this many seeded points inside the box, and as many seeded corners.
_SCATTERED = 1024
# The search climbs from this many of the highest points, with a step that is halved so often.
_CLIMBS, _HALVINGS = 4, 16
# A climb that has not ended after this many moves is crawling along a ridge.
_MAX_MOVES = 200
# The root finder takes this many corners: all for up to four delays, and else the highest.
_CONFIRMED_CORNERS = 16
# A point of the box is rounded to this many decimals of its half-width.
_DECIMALS = 6


def worst_case(
    plant: Plant, gain: Array, loop: Callable[[Delays], Model], error: sp.Expr, digits: int
) -> Real:
    """The worst abscissa found for ``loop``, which is ``plant`` under the static ``gain``."""
    delays = DelayRange(plant.delays, error)
    points = delays.first_points()
    if delays.longest:
        points = delays.worst_points(Surrogate.of_plant(plant, delays.longest), gain)[1]
    return delays.confirmed(loop, points, digits)[0]


def read_delay_error(delay_error: Number | None) -> sp.Expr:
    """The share by which a delay may be off, exactly; 0 for None."""
    error = sp.S.Zero if delay_error is None else real_number(delay_error, "delay_error")
    if sign(error) < 0 or sign(error - 1) > 0:
        raise InputError(
            f"delay_error is a share of each delay, from 0 to 1, not {brief(error)}; "
            "write 0.1 for 10%"
        )
    return error


class DelayRange:
    """The delays τᵢ (1 + ``error`` xᵢ). A *point* is a row of the xᵢ, each from −1 to 1."""

    def __init__(self, delays: Sequence[sp.Expr], error: sp.Expr) -> None:
        self._delays, self.error = tuple(delays), error
        self._nominal = np.array([nearest_double(delay).real for delay in delays])
        self._share = nearest_double(error).real
        self._axes = np.eye(len(delays))[self._nominal * self._share > 0]
        self.longest = float(self._nominal.max()) * (1 + self._share)

    def first_points(self) -> Array:
        """Where a design is tried first: with all delays short, and with all long."""
        longer = self._axes.sum(axis=0)
        return np.unique([-longer, longer], axis=0)

    def scenarios(self, surrogate: Surrogate, points: Array) -> Scenarios:
        """The surrogate's loops at these points."""
        return Scenarios(surrogate, self._nominal * (1 + self._share * points))

    def worst_points(self, surrogate: Surrogate, gain: Array) -> tuple[float, Array]:
        """The surrogate's largest abscissa; and its point, followed by the highest corners."""

        def abscissae(points: Array) -> Array:
            parts = np.array_split(points, len(points) // _SIDES[1] + 1)
            return np.concatenate(
                [self.scenarios(surrogate, part).abscissae(gain[None])[0] for part in parts]
            )

        grid, step = self._grid()
        values = abscissae(grid)
        ranks = np.argsort(-values)
        peaks = [self._climb(abscissae, grid[k], values[k], step) for k in ranks[:_CLIMBS]]
        value, point = max(peaks, key=lambda peak: peak[0])
        corners = grid[ranks][(abs(grid[ranks] @ self._axes.T) == 1).all(axis=1)]
        return value, np.vstack([point, corners[:_CONFIRMED_CORNERS]])

    def confirmed(
        self, loop: Callable[[Delays], Model], points: Array, digits: int
    ) -> tuple[Real, Delays]:
        """The root finder's largest abscissa at these points, and the delays that give it."""
        distinct = dict.fromkeys(map(self._exact, points))
        found = ((spectral_abscissa(loop(delays), digits), delays) for delays in distinct)
        return max(found, key=lambda pair: pair[0])

    def _exact(self, point: Array) -> Delays:
        shares = (sp.Rational(f"{x:.{_DECIMALS}f}") * self.error for x in point)
        return tuple(delay * (1 + x) for delay, x in zip(self._delays, shares, strict=True))

    def _grid(self) -> tuple[Array, float]:
        """Points all over the box, and about half their distance."""
        count = len(self._axes)
        if count <= max(_SIDES):
            side = _SIDES.get(count, 3)
            points = np.array(list(product(np.linspace(-1, 1, side), repeat=count)))
            return points @ self._axes, 1 / (side - 1)
        inside = np.random.default_rng(0).uniform(-1, 1, (_SCATTERED, count))
        points = np.vstack([inside, np.sign(inside)]) @ self._axes
        return np.unique(np.vstack([points, self.first_points()]), axis=0), 0.5

    def _climb(
        self, abscissae: Callable[[Array], Array], point: Array, value: float, step: float
    ) -> tuple[float, Array]:
        """A compass search for a local maximum."""
        least = step / 2**_HALVINGS
        for _ in range(_MAX_MOVES if len(self._axes) else 0):
            trials = np.clip(point + step * np.vstack([self._axes, -self._axes]), -1, 1)
            values = abscissae(trials)
            if values.max() > value:
                point, value = trials[values.argmax()], values.max()
            elif (step := step / 2) < least:
                break
        return float(value), point
