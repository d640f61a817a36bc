"""The consensus protocol uᵢ = μ K Σⱼ lᵢⱼ xⱼ, analysed one Laplacian eigenvalue at a time."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np
import sympy as sp
from flint import acb, arb

from symtppf._cached import cached_property
from symtppf.controllers.families import FeedbackFamily, has_fixed_matrices, plant_constants
from symtppf.controllers.gain import Gain
from symtppf.controllers.loop import ClosedLoop
from symtppf.controllers.small_gain import small_gain_holds
from symtppf.errors import InputError, InputTypeError, SymtppfWarning
from symtppf.kernels.bounded import Bounded
from symtppf.kernels.kernel import to_accuracy
from symtppf.model.arithmetic import sign
from symtppf.model.balls import to_ball
from symtppf.model.network import Network
from symtppf.model.plant import Plant
from symtppf.model.precision import bits_for, check_digits, complex_result, precision, real_result
from symtppf.model.typeset import brief
from symtppf.spectrum.characteristic import Characteristic
from symtppf.spectrum.family import Factor, Family, Point, point_of
from symtppf.spectrum.laplacian import Mode, modes
from symtppf.spectrum.product import rightmost
from symtppf.spectrum.quasi import Terms
from symtppf.spectrum.roots import abscissa_of, real_number
from symtppf.spectrum.systems import fixed_family
from symtppf.spectrum.table import Table


@dataclass(frozen=True)
class LimitingMode:
    """The Laplacian ``eigenvalue`` whose mode decays slowest, and that mode's ``abscissa``."""

    eigenvalue: Any
    abscissa: Any


class Consensus:
    """``gain`` on each agent of ``network``, scaled by ``mu``. Made by `consensus`.

    Its roots are those of the disagreement between the agents, the paper's modes (76). The motion
    that all agents share, x′ = Ax, is left out, so a negative abscissa means consensus.
    """

    name = "consensus"

    def __init__(self, gain: Gain, network: Network, modes: list[Mode], mu: Any) -> None:
        self.gain, self.network = gain, network
        self._modes, self._mu = modes, mu

    @property
    def plant(self) -> Plant:
        return self.gain.plant

    @property
    def parameters(self) -> tuple[Any, ...]:
        return self.gain.parameters

    @cached_property
    def mu(self) -> Any:
        """μ, as a SymPy number if it is known as one. Computations use its exact value."""
        if self._mu is not None:
            return self._mu
        slowest = _slowest(self._modes)
        if len(slowest) == 1 and slowest[0].exact is not None:
            return 1 / slowest[0].exact
        return real_result(to_accuracy(lambda: [_bound(slowest)], bits_for(20))[0].real, 20)

    def subs(self, /, *pairs: Any, **values: Any) -> "Consensus":
        """The protocol with values for some parameters of its gain."""
        return Consensus(self.gain.subs(*pairs, **values), self.network, self._modes, self._mu)

    def closed_loop(
        self, gamma: Any, *, plant: Plant | None = None, delays: Any = None
    ) -> ClosedLoop:
        """The network at this γ; ``plant`` or ``delays`` give the agents' true dynamics."""
        return ClosedLoop(self, gamma, plant=plant, delays=delays)

    def limiting_mode(self, gamma: Any, digits: int = 15) -> LimitingMode:
        """The mode that sets the rate at this γ; of a conjugate pair, the upper one."""
        bits = bits_for(check_digits(digits))
        roots = rightmost(fixed_family(self.closed_loop(gamma)), point_of(), bits, 1).roots
        mode = _upper(self._modes)[max(roots[0].factor, 0)]  # All modes share a fixed root.
        real, imag = to_accuracy(lambda: [acb(mode.ball().real), acb(mode.ball().imag)], bits)
        value = (
            real_result(real.real, digits)
            if mode.is_real
            else complex_result(real.real, imag.real, digits)
        )
        return LimitingMode(value, abscissa_of(roots, digits))

    @cached_property
    def _family(self) -> Family:
        return self._family_around(self.plant)

    def _family_around(self, plant: Plant) -> Family:
        if not has_fixed_matrices(plant):
            raise InputError("the agents' matrices have parameters; give them values with .subs()")
        single = FeedbackFamily(self.gain, plant, plant_constants(plant), plant.delays)
        return _Modal(single, self.network, self._modes, self._mu)

    def __reduce__(self) -> tuple[Any, ...]:
        return Consensus, (self.gain, self.network, self._modes, self._mu)

    def __repr__(self) -> str:
        mu = brief(self.mu) if isinstance(self.mu, sp.Expr) else self.mu
        return f"<consensus of {self.network.agents} agents by the {self.gain.name}, mu = {mu}>"


def consensus(
    gain: Gain, laplacian: Any = None, mu: Any = None, *, adjacency: Any = None
) -> Consensus:
    """The paper's protocol (67) for a Laplacian, a NetworkX graph, or a weighted ``adjacency``.

    ``adjacency[i][j]`` is the weight with which agent i listens to agent j. ``mu`` defaults to
    the bound (66), 1 / min Re λ; a smaller one gives a warning.

    >>> from symtppf import Plant, tpf
    >>> protocol = consensus(tpf(Plant(0, 1, delays=1)), [[2, -2], [0, 0]])
    >>> protocol.mu, protocol.limiting_mode("exp(-1)")
    (1/2, LimitingMode(eigenvalue=mpf('2.0'), abscissa=mpf('-1.0')))
    """
    if not isinstance(gain, Gain):
        raise InputTypeError("consensus needs a static gain, from tpf(plant) or tppf(plant)")
    if mu is not None and sign(mu := real_number(mu, "mu")) <= 0:
        raise InputError(f"mu must be positive, not {brief(mu)}")
    network = Network(laplacian, adjacency=adjacency)
    if not (found := modes(network)):
        raise InputError("consensus needs at least two agents")
    if mu is not None:
        with precision(128):
            bound = _bound(_slowest(found)).real
            if to_ball(mu).real < bound * (1 - 1e-15):
                message = (
                    f"mu = {brief(mu)} is below the bound 1 / min Re λ = {float(bound):.6g}, so "
                    "the paper's Theorem 2 does not promise consensus"
                )
                warnings.warn(message, SymtppfWarning, stacklevel=2)
    return Consensus(gain, network, found, mu)


def _upper(found: list[Mode]) -> list[Mode]:
    return [mode for mode in found if not mode.is_lower]


def _slowest(found: list[Mode]) -> list[Mode]:
    """The modes that may have the least real part."""
    with precision(128):
        least = min(mode.rough_ball.real.upper() for mode in found)
        return [mode for mode in _upper(found) if not mode.rough_ball.real > least]


def _bound(slowest: list[Mode]) -> acb:
    least = slowest[0].ball().real
    for mode in slowest[1:]:
        least = least.min(mode.ball().real)
    return acb(1 / least)


class _Modal(Family):
    """One factor for each eigenvalue λ: the loop of one agent with the gain μλK."""

    def __init__(
        self, single: FeedbackFamily, network: Network, found: list[Mode], mu: Any
    ) -> None:
        self._single, self._network, self._mu = single, network, mu
        self._modes, self._slowest = _upper(found), _slowest(found)
        self.parameters, self.formulas = single.parameters, single.formulas
        self.factors = [Factor(mode.multiplicity, not mode.is_real) for mode in self._modes]
        self.fixed = [
            root._replace(
                factor=Factor(root.factor.power * (network.agents - 1), root.factor.mirrored)
            )
            for root in single.fixed
        ]

    def rigorous(self) -> Family:
        return _Modal(self._single, self._network, modes(self._network, prove=True), self._mu)

    def _mu_ball(self) -> acb:
        return _bound(self._slowest) if self._mu is None else to_ball(self._mu)

    def _scale(self, index: int) -> acb:
        return self._mu_ball() * self._modes[index].ball()

    @cached_property
    def _rough_scales(self) -> list[acb]:
        """All μλ, without refining the eigenvalues that are known in doubles only."""
        with precision(128):
            mu = self._mu_ball()
            return [mu * (mode.ball() if mode.proved else mode.rough_ball) for mode in self._modes]

    def function(self, point: Point, index: int = 0, proving: bool = False) -> Characteristic:
        real = self._modes[index].is_real
        return self._single.scaled_function(point, lambda: self._scale(index), real, proving)

    def rough_function(self, point: Point, index: int) -> Characteristic | None:
        return self._single.scaled_cover(point, self._rough_scales[index])

    @cached_property
    def _bounded_scales(self) -> Bounded:
        with precision(128):
            return Bounded.from_balls(self._rough_scales)

    def table(self, columns: Sequence[Bounded], points: int) -> Table | None:
        return self._single.scaled_table(columns, points, self._bounded_scales)

    def series(self, center: acb, order: int, index: int) -> list[Terms]:
        return self._single.scaled_series(center, order, self._scale(index))

    def tail(self, start: arb, index: int) -> Terms | None:
        return self._single.tail(start, 0, self._scale(index))

    def gain_range(self) -> tuple[float, float]:
        typical, limit = self._single.gain_range()
        largest = float(np.abs(self._bounded_scales.value).max())
        return typical / largest, limit / min(largest, 1)

    def safe_gain(self, value: arb) -> bool:
        single = self._single
        with precision(128):
            room = reduce(arb.min, (1 - abs(1 - 1 / scale) for scale in self._rough_scales))
        return single.plant == single.gain.plant and small_gain_holds(single.gain, value, "", room)
