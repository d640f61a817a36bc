"""The coupling μL between the agents of a network, and the least μ that the paper's (66) allows."""

from collections.abc import Sequence
from functools import partial, reduce

import sympy as sp
from flint import acb, arb
from scipy import sparse

from symtppf._cached import cached_property
from symtppf.arithmetic.ball_tools import to_accuracy
from symtppf.arithmetic.balls import to_ball
from symtppf.arithmetic.bounded import Array
from symtppf.arithmetic.precision import DOUBLE_BITS, LOW_BITS, precision
from symtppf.model.description import Coupling, Multiplier
from symtppf.network.graph import Network
from symtppf.network.laplacian import Mode


class LaplacianCoupling(Coupling):
    """μL for a ``network`` with these ``modes``. Without ``mu``, it is 1 / min Re λ."""

    def __init__(self, network: Network, modes: list[Mode], mu: sp.Expr | None) -> None:
        self.network, self._mu = network, mu
        self.modes = [mode for mode in modes if not mode.is_lower]
        with precision(LOW_BITS):
            least = min(mode.rough_ball.real.upper() for mode in self.modes)
            #: The modes that may have the least real part.
            self.slowest = [mode for mode in self.modes if not mode.rough_ball.real > least]

    def bound(self) -> acb:
        """1 / min Re λ at the current precision."""
        return acb(1 / reduce(arb.min, (mode.ball().real for mode in self.slowest)))

    def mu(self) -> acb:
        """μ at the current precision."""
        return self.bound() if self._mu is None else to_ball(self._mu)

    def multipliers(self) -> Sequence[Multiplier]:
        return self._multipliers

    @cached_property
    def _multipliers(self) -> list[Multiplier]:
        """Eigenvalues that are known in doubles only are refined when a ball is asked for."""

        def scaled(mode: Mode) -> acb:
            return self.mu() * mode.ball()

        with precision(LOW_BITS):
            mu = self.mu()
            rough = [mu * (mode.ball() if mode.proved else mode.rough_ball) for mode in self.modes]
        return [
            Multiplier(partial(scaled, mode), ball, mode.multiplicity, mode.is_real, mode.ball)
            for mode, ball in zip(self.modes, rough, strict=True)
        ]

    @property
    def strength(self) -> float:
        (mu,) = to_accuracy(lambda: [self.mu()], DOUBLE_BITS)
        return float(mu.real)

    def in_doubles(self) -> tuple[sparse.csr_array, Array]:
        return self.strength * self.network.laplacian, self.network.weights()
