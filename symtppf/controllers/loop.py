"""What a controller must supply, and the loop that it makes at one value of γ."""

from abc import ABC, abstractmethod
from math import inf

import sympy as sp
from flint import arb

from symtppf.arithmetic.constants import nearest_double
from symtppf.errors import InputError, InputTypeError
from symtppf.model.description import Model, Record, System
from symtppf.model.plant import Plant
from symtppf.model.reader import (
    Number,
    Numbers,
    Substitution,
    named_values,
    parameter_values,
    positive_gamma,
    substituted,
    with_own_values,
)
from symtppf.model.time import TIME, over_a_period, value_of, values_of
from symtppf.model.typeset import brief

# A search for γ ends at this many times 1 / (shortest delay), where no loop with that delay is
# still of use, or where the factor exp(−γh) of the gain has decayed to exp(−100).
_FASTEST, _DECAYED = 1000, 100


class Controller(ABC):
    """A family of control laws for one plant, with the parameter γ.

    A subclass supplies the abstract members. Roots, tuning, simulation and proofs need no others.
    """

    name: str
    #: The panels of the trapezoid rule that stands for its integral, if one does.
    quadrature: int | None = None

    @property
    @abstractmethod
    def plant(self) -> Plant:
        """The plant that it was designed for."""

    @property
    @abstractmethod
    def parameters(self) -> tuple[sp.Symbol, ...]:
        """The symbols other than γ that have no value yet, by name."""

    @abstractmethod
    def subs(self, /, *pairs: Substitution, **values: Number) -> "Controller":
        """The controller with values for some parameters, as keywords or a dictionary."""

    @abstractmethod
    def close(self, plant: Plant, gamma: sp.Expr) -> System:
        """The equations of its loop around ``plant``, which need not be its own."""

    @abstractmethod
    def gamma_range(self, plant: Plant) -> tuple[float, float]:
        """A typical γ for that loop, and how far up a search should look."""

    @abstractmethod
    def is_stable_up_to(self, epsilon: arb) -> bool:
        """Whether theory proves its own plant's loop stable for all γ in (0, ε].

        False only means that it is not known.
        """

    def check_gamma(self, gamma: sp.Expr) -> None:  # noqa: B027
        """Refuse at once a positive γ that `close` would refuse later. Most laws have none."""

    def own_limit(self) -> tuple[float, str] | None:
        """The real part of a root that it adds and γ does not move, with advice. Most add none."""
        return None

    def problem(self, plant: Plant, gamma: sp.Expr) -> Record | None:
        """How a certificate states that loop. With None, the gain's formula is written out."""
        return None

    def with_quadrature(self, panels: int) -> "Controller":
        """The law whose integral is computed by the trapezoid rule. Most laws have no integral."""
        raise InputError(
            f"quadrature= replaces the integral of model_reduction or ppf, and the {self.name} "
            "has no integral; leave it out"
        )

    def closed_loop(
        self,
        gamma: Number,
        *,
        plant: Plant | None = None,
        delays: Numbers | None = None,
        period: Number | None = None,
        quadrature: int | None = None,
    ) -> "ClosedLoop":
        """The loop at ``gamma``. The arguments are those of `ClosedLoop`."""
        return ClosedLoop(
            self, gamma, plant=plant, delays=delays, period=period, quadrature=quadrature
        )


class ClosedLoop(Model):
    """The loop of a controller at one γ. It stands wherever a `DelaySystem` does.

    Each argument may hold parameters, for `stability_intervals` and `stability_map`.

    Args:
        controller: From `tpf`, `tppf`, `ppf`, `model_reduction` or `consensus`.
        gamma: A positive number, which stays exact.
        plant: The true plant, if it differs from the one of the design.
        delays: The true delays, if they differ.
        period: Makes t the time in the true delays, as for `Plant`.
        quadrature: Replace each integral of `ppf` or `model_reduction` by the trapezoid rule with
            this many panels, at most 1000.

    Raises:
        InputError: γ is not positive, the true plant has other dimensions, or ``quadrature`` is
            given for a controller without an integral.

    Example:
        >>> from symtppf import Plant, spectral_abscissa, tppf
        >>> late = ClosedLoop(tppf(Plant(0, 1, delays=1)), "1/2", delays="1.1")
        >>> spectral_abscissa(late, digits=5)
        mpf('-0.56393')
    """

    def __init__(
        self,
        controller: Controller,
        gamma: Number,
        *,
        plant: Plant | None = None,
        delays: Numbers | None = None,
        period: Number | None = None,
        quadrature: int | None = None,
    ) -> None:
        if not isinstance(controller, Controller):
            raise InputTypeError(
                f"ClosedLoop takes a controller such as tppf(plant), not a "
                f"{type(controller).__name__}. The loop of your own matrix K, with u = K x, is "
                "plant.closed_loop(K)"
            )
        design = controller.plant
        plant = design if plant is None else plant
        if not isinstance(plant, Plant):
            raise InputTypeError(f"plant must be a Plant, not a {type(plant).__name__}")
        if (plant.states, plant.inputs) != (design.states, design.inputs):
            raise InputError(
                f"the gain is for {design.states} states and {design.inputs} inputs, and the plant "
                f"has {plant.states} and {plant.inputs}"
            )
        if quadrature is not None:
            controller = controller.with_quadrature(quadrature)
        self.controller = controller
        self.gamma = positive_gamma(gamma)
        controller.check_gamma(self.gamma)
        self.plant = plant.with_delays(delays, period)
        if TIME in self.parameters and (self.plant.period, design.period) != (None, None):
            raise InputError(
                "t is the time in this loop, so it cannot also be in γ, or be a parameter of the "
                "design or the true plant; give that a period too, or the parameter another name"
            )

    @property
    def parameters(self) -> tuple[sp.Symbol, ...]:
        """The symbols that have no value yet, by name."""
        symbols = {*self.controller.parameters, *self.plant.parameters, *self.gamma.free_symbols}
        return tuple(sorted(symbols, key=str))

    @property
    def quadrature(self) -> int | None:
        """The panels of the trapezoid rule, or None if the law is computed exactly."""
        return self.controller.quadrature

    def system(self) -> System:
        return self.controller.close(self.plant, self.gamma)

    def problem(self) -> Record | None:
        return self.controller.problem(self.plant, self.gamma)

    def subs(self, /, *pairs: Substitution, **values: Number) -> "ClosedLoop":
        """The loop with values for some parameters, in the design and the true plant alike."""
        values = named_values(pairs, values)
        gamma = substituted(self.gamma, parameter_values(values, self.parameters), "gamma")
        controller = with_own_values(self.controller, values, self.parameters)
        return ClosedLoop(
            controller, gamma, plant=with_own_values(self.plant, values, self.parameters)
        )

    def __repr__(self) -> str:
        rule = f", quadrature = {self.quadrature}" if self.quadrature else ""
        return f"<closed loop of the {self.controller.name} at gamma = {brief(self.gamma)}{rule}>"


def search_range(plant: Plant, horizon: sp.Expr, period: sp.Expr | None) -> tuple[float, float]:
    """`Controller.gamma_range` for a gain with this horizon. What varies counts with its mean."""

    def mean(formula: sp.Expr) -> float:
        if period is None or not formula.has(TIME):
            return nearest_double(formula).real
        times = over_a_period(value_of(period, {}) if period.is_finite else 1.0)
        return float(values_of((formula,), times, {}).mean())

    lags, length = [lag for delay in plant.delays if (lag := mean(delay))], mean(horizon)
    if not lags and not length:
        A = plant.state_matrix
        sizes = [mean(abs(entry)) for entry in A.entries] if A.parameters else abs(A.double()).flat
        rate = float(max(sizes)) or 1.0
        return rate, _FASTEST * rate
    limit = min(_FASTEST / min(lags) if lags else inf, _DECAYED / length if length else inf)
    return 1 / max([length, *lags]), limit
