"""The TPF and TPPF of a periodic plant, which are periodic gains u = K(t) x."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NoReturn

import numpy as np
import sympy as sp
from flint import arb

from symtppf._cached import cached_property
from symtppf.arithmetic.bounded import Array
from symtppf.arithmetic.constants import nearest_double
from symtppf.controllers.loop import Controller, search_range
from symtppf.errors import InputError, NoAnswerError, NoClosedFormError, warn
from symtppf.model.description import System
from symtppf.model.domain import Domain
from symtppf.model.plant import Plant
from symtppf.model.reader import (
    Number,
    Numbers,
    Substitution,
    named_values,
    parameter_values,
    real_number,
    require_values,
    substituted,
    with_own_values,
)
from symtppf.model.time import PROBES, TIME, Point, value_of
from symtppf.model.typeset import plain
from symtppf.periodic.coefficients import SampledMatrix, Sampler
from symtppf.periodic.design import PeriodicDesign
from symtppf.symbolic.design import read_horizon
from symtppf.symbolic.modes import Modes, find_modes

# Two discretisations of a gain that is handed out must agree to this share of its largest entry.
_AGREEMENT = 1e-10
# Rounding splits a fourfold multiplier on the unit circle by about this much.
_NOISY_GROWTH = 1e-3


@dataclass(frozen=True, repr=False)
class PeriodicGain(Controller):
    """The feedback u = K(t) x that `tpf` and `tppf` give for a plant with a period.

    It has no formula. Its values, and all results about its loop, are estimated in doubles.

    Example:
        >>> from symtppf import Plant, tpf
        >>> gain = tpf(Plant(0, 1, delays="1 + 0.3 sin(t)", period="2pi"))
        >>> gain(0.5, t=[0, "pi"]).shape
        (2, 1, 1)
    """

    name: str
    _plant: Plant
    horizon: sp.Expr
    closed_form = False

    @property
    def plant(self) -> Plant:
        """The plant that the gain was designed for."""
        return self._plant

    @cached_property
    def parameters(self) -> tuple[sp.Symbol, ...]:
        """The symbols other than γ and the time that have no value yet, by name."""
        return self._domain.parameters

    @cached_property
    def _domain(self) -> Domain:
        named = (("the horizon", self.horizon),) if self.horizon.free_symbols else ()
        return self.plant.domain & Domain((), named)

    def __call__(self, gamma: Number, t: Numbers | None = None, digits: int | None = None) -> Array:
        """K at one γ and the times ``t``, as an array of shape (..., m, n).

        Raises:
            InputError: ``t`` is missing, or ``digits`` is given: the values are doubles.
            NoAnswerError: Its estimated error is above 1e-10 of its largest entry.
        """
        require_values(self.parameters)
        if t is None or digits is not None:
            raise InputError(
                "a periodic gain varies with time and is known in doubles only; in Python, "
                "gain(γ, t) gives its values"
            )
        given = np.asarray(t, dtype=object)
        times = np.array([nearest_double(real_number(x, "t")).real for x in given.flat])
        value = real_number(gamma, "gamma")
        matrix = PeriodicGainMatrix(self, value)
        at = matrix.sampler({})
        everywhere = np.append(times, _design(self.plant, {}).period * PROBES)
        coarse, fine = at(everywhere, 1), at(everywhere, 3)
        if not abs(fine - coarse).max() <= _AGREEMENT * abs(fine).max():
            raise NoAnswerError(
                f"at γ = {float(value):.3g}, doubles give this periodic gain only to about "
                f"{abs(fine - coarse).max() / abs(fine).max():.0e} of its size"
            )
        return fine[: len(times)].reshape(*given.shape, *matrix.shape)

    def subs(self, /, *pairs: Substitution, **values: Number) -> "PeriodicGain":
        """The gain with values for some parameters, as keywords or a dictionary."""
        values = named_values(pairs, values)
        horizon = substituted(self.horizon, parameter_values(values, self.parameters), "horizon")
        plant = with_own_values(self.plant, values, self.parameters)
        return periodic_gain(self.name, plant, horizon)

    def close(self, plant: Plant, gamma: sp.Expr) -> System:
        named = (("γ =", gamma),) if gamma.free_symbols else ()
        return plant.system_with(PeriodicGainMatrix(self, gamma), self._domain & Domain((), named))

    def gamma_range(self, plant: Plant) -> tuple[float, float]:
        return search_range(plant, self.horizon, (self._domain & plant.domain).period)

    def is_stable_up_to(self, epsilon: arb) -> bool:
        return False

    def _no_formula(self, *arguments: object, **options: object) -> NoReturn:
        """A periodic gain has no formula, so this raises `NoClosedFormError`."""
        raise NoClosedFormError(
            "the gain of a periodic plant has no formula; gain(γ, t) gives its values"
        )

    latex = code = _no_formula
    expr = conditions = design = property(_no_formula)

    def __repr__(self) -> str:
        usual = self.name == "tpf" or self.horizon == self.plant.total_delay
        return f"{self.name}({self.plant!r}{'' if usual else f', horizon={plain(self.horizon)!r}'})"


@dataclass(frozen=True)
class PeriodicGainMatrix(SampledMatrix):
    """K(t) at ``gamma``, which may be a formula in parameters."""

    gain: PeriodicGain
    gamma: sp.Expr
    is_real = True

    @property
    def shape(self) -> tuple[int, int]:  # type: ignore[override]
        return self.gain.plant.inputs, self.gain.plant.states

    @property
    def parameters(self) -> frozenset[sp.Symbol]:
        return frozenset({TIME, *self.gain.parameters, *self.gamma.free_symbols})

    def sampler(self, point: Point) -> Sampler:
        if not (gamma := value_of(self.gamma, point)) > 0:
            raise InputError(f"gamma must be a positive real number, not {gamma:g}")
        return _design(self.gain.plant, point).gain(gamma, self.gain.horizon, point)

    def known_exponents(self, system: System, point: Point) -> list[complex]:
        """The stable modes stay. With one delay, the TPPF takes each other one to −λ̄ − γ."""
        plant = self.gain.plant
        own = plant.system_with(self, plant.domain)
        if (modes := _exact_modes(plant)) is None or system.state != own.state or system.output:
            return []
        pairs = zip(plant.input_matrices, plant.delays, strict=True)
        lags = {delay for matrix, delay in pairs if not matrix.is_zero}
        predicts = system.inputs == own.inputs and lags == {self.gain.horizon}
        known = []
        for eigenvalue in modes.eigenvalues:
            value, count = complex(eigenvalue.ball), eigenvalue.factor.multiplicity
            if eigenvalue.side < 0:
                known += [value] * count
            elif predicts:
                known += [-value.conjugate() - value_of(self.gamma, point)] * count
        return known


def periodic_gain(name: str, plant: Plant, horizon: Number) -> PeriodicGain:
    """The gain of that ``name``. A plant without parameters is checked at once."""
    if plant.period is sp.oo:
        raise InputError(
            "a design needs a plant with a finite period. Design for constant delays, and give "
            'the varying ones to closed_loop(γ, delays=..., period="inf") to simulate them'
        )
    gain = PeriodicGain(name, plant, read_horizon(horizon))
    if not gain.parameters:
        gain._domain.check_in_time({})
    if not plant.parameters:
        design, modes = _design(plant, {}), _exact_modes(plant)
        if modes.unstable if modes else design.growth() * design.period > _NOISY_GROWTH:
            warn(
                f"A is unstable, with a Floquet exponent of real part {design.growth():.6g}. The "
                "gain exists, but a small γ need not stabilise the delayed loop; gamma_sup finds "
                "the stable range of γ, if there is one"
            )
    return gain


def _design(plant: Plant, point: Point) -> PeriodicDesign:
    own = tuple(point[name] for name in plant.parameters)
    return _cached_design(plant, own, plant.state_matrix.from_floats)


@lru_cache(maxsize=128)
def _cached_design(plant: Plant, values: tuple[float, ...], floats: bool) -> PeriodicDesign:
    """``floats`` is part of the key: equal plants differ in what counts as rounding."""
    modes = _exact_modes(plant)
    point = dict(zip(plant.parameters, values, strict=True))
    design = PeriodicDesign(plant, point, modes.stable if modes else None)
    design.require_controllable()
    return design


def _exact_modes(plant: Plant) -> Modes | None:
    """The modes of A, if that is constant. They are then sorted as for a constant plant."""
    A = plant.state_matrix
    return None if A.parameters else _cached_modes(Plant(A, [0] * plant.states, 0), A.from_floats)


@lru_cache(maxsize=32)
def _cached_modes(plant: Plant, floats: bool) -> Modes:
    return find_modes(plant)
