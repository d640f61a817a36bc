"""The consensus protocol uᵢ = μ K Σⱼ lᵢⱼ xⱼ, analysed one Laplacian eigenvalue at a time."""

from dataclasses import dataclass, replace
from functools import reduce

import sympy as sp
from flint import acb, arb

from symtppf._cached import cached_property
from symtppf.arithmetic.ball_tools import to_accuracy
from symtppf.arithmetic.balls import to_ball
from symtppf.arithmetic.bounded import EPSILON
from symtppf.arithmetic.constants import sign
from symtppf.arithmetic.numbers import Complex, Real, complex_result, real_result
from symtppf.arithmetic.precision import LOW_BITS, bits_for, check_digits, precision
from symtppf.controllers.gain import Gain, GainController
from symtppf.controllers.loop import Controller
from symtppf.controllers.small_gain import small_gain_holds
from symtppf.errors import InputError, InputTypeError, warn
from symtppf.model.description import Model, Record, System, fixed_system_of
from symtppf.model.plant import Plant
from symtppf.model.reader import MatrixLike, Number, Substitution, real_number
from symtppf.model.time import require_no_period
from symtppf.model.typeset import brief
from symtppf.network.coupling import LaplacianCoupling
from symtppf.network.graph import Network
from symtppf.network.laplacian import Mode, modes
from symtppf.proving.problems import formula_text, written_out
from symtppf.spectrum.abscissae import abscissa_of
from symtppf.spectrum.factor import point_of
from symtppf.spectrum.family import Family
from symtppf.spectrum.rightmost import rightmost

# μ is shown with these digits if it is not known as a SymPy number.
_MU_DIGITS = 20


@dataclass(frozen=True)
class LimitingMode:
    """The Laplacian ``eigenvalue`` whose mode decays slowest, and that mode's ``abscissa``."""

    eigenvalue: Real | Complex
    abscissa: Real


class Consensus(GainController):
    """``gain`` on each agent of ``network``, scaled by ``mu``. Made by `consensus`.

    Its roots are those of the disagreement between the agents, the paper's modes (76). The motion
    that all agents share, x′ = Ax, is left out, so a negative abscissa means consensus.
    """

    name = "consensus"

    def __init__(self, gain: Gain, network: Network, modes: list[Mode], mu: sp.Expr | None) -> None:
        self.gain, self.network = gain, network
        self._modes, self._mu = modes, mu
        self._coupling = LaplacianCoupling(network, modes, mu)

    @cached_property
    def mu(self) -> sp.Expr | Real:
        """μ, as a SymPy number if it is known as one. Computations use its exact value."""
        if self._mu is not None:
            return self._mu
        slowest, *ties = self._coupling.slowest
        if not ties and slowest.exact is not None:
            return 1 / slowest.exact
        (bound,) = to_accuracy(lambda: [self._coupling.bound()], bits_for(_MU_DIGITS))
        return real_result(bound.real, _MU_DIGITS)

    def subs(self, /, *pairs: Substitution, **values: Number) -> "Consensus":
        return Consensus(self.gain.subs(*pairs, **values), self.network, self._modes, self._mu)

    def close(self, plant: Plant, gamma: sp.Expr) -> System:
        return replace(self.gain.close(plant, gamma), coupling=self._coupling)

    def problem(self, plant: Plant, gamma: sp.Expr) -> Record | None:
        agent = self.gain.problem(plant, gamma) or written_out(self.gain.close(plant, gamma))
        weights = self.network.edges
        edges = zip(
            weights.rows.tolist(), weights.columns.tolist(), weights.expressions(), strict=True
        )
        network: Record = {
            "agents": self.network.agents,
            "edges": [[i + 1, j + 1, formula_text(weight)] for i, j, weight in edges],
        }
        if self._mu is not None:
            network["mu"] = formula_text(self._mu)
        return agent | {"network": network}

    def gamma_range(self, plant: Plant) -> tuple[float, float]:
        typical, limit = self.gain.gamma_range(plant)
        largest = max(abs(complex(g.rough)) for g in self._coupling.multipliers())
        return typical / largest, limit / min(largest, 1)

    def is_stable_up_to(self, epsilon: arb) -> bool:
        """A gain scaled by g = μλ leaves the small-gain bound the room 1 − |1 − 1/g|."""
        with precision(LOW_BITS):
            rooms = (1 - abs(1 - 1 / g.rough) for g in self._coupling.multipliers())
            room = reduce(arb.min, rooms)
        return small_gain_holds(self.gain.design, self.gain.horizon, epsilon, room)

    def limiting_mode(self, gamma: Number, digits: int = 15) -> LimitingMode:
        """The mode that sets the rate at this γ; of a conjugate pair, the upper one."""
        return limiting_mode_of(self.closed_loop(gamma), digits)

    def __reduce__(self) -> tuple[object, ...]:
        return Consensus, (self.gain, self.network, self._modes, self._mu)

    def __repr__(self) -> str:
        mu = brief(self.mu) if isinstance(self.mu, sp.Expr) else self.mu
        return f"<consensus of {self.network.agents} agents by the {self.gain.name}, mu = {mu}>"


def limiting_mode_of(loop: Model, digits: int) -> LimitingMode:
    """`Consensus.limiting_mode` for any ``loop`` of coupled agents."""
    bits = bits_for(check_digits(digits))
    system = fixed_system_of(loop)
    assert system.coupling
    roots = rightmost(Family(system), point_of(), bits, 1).roots
    # A stable mode of the plant, or of an observer, belongs to every eigenvalue.
    mode = roots[0].factor.multiplier or system.coupling.multipliers()[0]
    real, imag = to_accuracy(
        lambda: [acb(mode.eigenvalue().real), acb(mode.eigenvalue().imag)], bits
    )
    value = complex_result(real.real, imag.real, digits)
    return LimitingMode(value.real if mode.is_real else value, abscissa_of(roots, digits))


def consensus(
    gain: Gain,
    laplacian: MatrixLike | Network | None = None,
    mu: Number | None = None,
    *,
    adjacency: MatrixLike | Network | None = None,
) -> Consensus:
    """The paper's protocol (67): every agent applies ``gain`` to its neighbours' relative states.

    Args:
        gain: From `tpf` or `tppf`, for the plant of one agent.
        laplacian: The network's Laplacian, or a NetworkX graph whose edges carry information.
        mu: The coupling gain. By default it is the bound (66), 1 / min Re λ; a smaller one warns.
        adjacency: Instead, the weights: entry (i, j) is how much agent i listens to agent j.

    Returns:
        A controller, for `sweep`, `gamma_sup`, `gamma_opt` and ``closed_loop``.

    Raises:
        InputError: The network has no directed spanning tree, or under two agents.

    Example:
        >>> from symtppf import Plant, tpf
        >>> protocol = consensus(tpf(Plant(0, 1, delays=1)), [[2, -2], [0, 0]])
        >>> protocol.mu, protocol.limiting_mode("exp(-1)")
        (1/2, LimitingMode(eigenvalue=mpf('2.0'), abscissa=mpf('-1.0')))
    """
    if isinstance(gain, Controller):
        require_no_period(gain.plant.period, "consensus")
    if not isinstance(gain, Gain):
        raise InputTypeError("consensus needs a static gain, from tpf(plant) or tppf(plant)")
    if mu is not None and sign(mu := real_number(mu, "mu")) <= 0:
        raise InputError(f"mu must be positive, not {brief(mu)}")
    network = Network(laplacian, adjacency=adjacency)
    if not (found := modes(network)):
        raise InputError("consensus needs at least two agents")
    if mu is not None:
        with precision(LOW_BITS):
            bound = LaplacianCoupling(network, found, None).bound().real
            # The bound itself, rounded to a double, is no cause for a warning.
            if to_ball(mu).real < bound * (1 - 4.5 * EPSILON):
                warn(
                    f"mu = {brief(mu)} is below the bound 1 / min Re λ = {float(bound):.6g}, so "
                    "the paper's Theorem 2 does not promise consensus"
                )
    return Consensus(gain, network, found, mu)
