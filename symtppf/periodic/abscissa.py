"""The abscissa of a periodic system, at any point of its parameters."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from symtppf.arithmetic.bounded import Array
from symtppf.errors import NoAnswerError, UncontrollableError
from symtppf.model.description import System
from symtppf.model.time import UndefinedError
from symtppf.periodic.estimate import Estimate, Wish
from symtppf.periodic.exponents import Exponent, leading
from symtppf.periodic.monodromy import Monodromy

# A sample keeps this many of the rightmost eigenvalues.
_KEPT = 10
# More refinement than to this share of the system's rate gains hardly a digit.
_NEAR_ROUNDING = 5e-14


class Sample(NamedTuple):
    """The ``abscissa`` and its estimated ``error`` at one ``value`` of the last parameter.

    ``leader`` is the exponent that sets it, and ``rough`` lists the rightmost ones, unconfirmed.
    ``scale`` is a rate of the system, against which a result near 0 is judged, and ``memory``
    is its longest delay.
    """

    value: float
    abscissa: float
    error: float
    leader: Exponent
    rough: Array
    period: float
    scale: float
    memory: float

    @property
    def sign(self) -> int:
        """0 if the error leaves it open."""
        return int(self.abscissa > self.error) - int(self.abscissa < -self.error)

    def result(self, wish: Wish, name: str = "the abscissa") -> Estimate:
        """The abscissa, for the user."""
        return wish.result(self.abscissa, self.error, name, self.scale)


def abscissa_of(exponents: Sequence[Exponent]) -> tuple[float, float]:
    """The largest real part, and its error, to which a wide cluster just behind may add."""
    top = exponents[0].value.real
    return top, max(exponent.value.real - top + exponent.radius for exponent in exponents)


def sample(system: System, values: Sequence[float], wish: Wish | None) -> Sample:
    """The abscissa at ``values`` of the parameters, refined for ``wish``; without, to rounding."""
    operator = Monodromy(system, dict(zip(system.domain.parameters, values, strict=True)))
    scale = operator.rate(0.0)

    def goal(exponents: Sequence[Exponent]) -> bool:
        top, error = abscissa_of(exponents)
        return wish.is_met(top, error, scale) if wish else error < _NEAR_ROUNDING * scale

    band = leading(operator, goal, insist=bool(wish and wish.insists))
    value, rough = values[-1] if values else 0.0, band.rough[:_KEPT]
    return Sample(
        value,
        *abscissa_of(band.exponents),
        band.exponents[0],
        rough,
        operator.period,
        scale,
        operator.memory,
    )


def abscissae(system: System, columns: Sequence[Array], wish: Wish) -> tuple[Array, dict[int, str]]:
    """A row (abscissa, error) for each point, and the reason for each row that is NaN."""
    rows, reasons = np.full((len(columns[0]), 2), np.nan), {}
    for index, values in enumerate(np.column_stack(columns).astype(float).tolist()):
        pairs = zip(system.domain.parameters, values, strict=True)
        try:
            found = sample(system, values, wish).result(wish)
            rows[index] = float(found), found.error
        except UndefinedError as error:
            reasons[index] = str(error)
        except UncontrollableError:
            reasons[index] = "the plant is not controllable"
        except NoAnswerError as error:
            place = ", ".join(f"{name} = {value:.10g}" for name, value in pairs)
            raise NoAnswerError(f"at {place}: {error}") from None
    return rows, reasons
