"""The retarded system x'(t) = Σ Aₖ x(t − τₖ)."""

from collections.abc import Sequence
from dataclasses import dataclass

import sympy as sp

from symtppf._cached import cached_property
from symtppf.model import terms, time
from symtppf.model.description import Model, System, Term
from symtppf.model.domain import Domain
from symtppf.model.matrix import ExactMatrix, listing
from symtppf.model.reader import (
    MatrixLike,
    Number,
    Numbers,
    Substitution,
    named_values,
    parameter_values,
)
from symtppf.model.stacks import unstacked


@dataclass(frozen=True, init=False, repr=False)
class DelaySystem(Model):
    """The system x'(t) = Σ Aₖ x(t − τₖ), real or complex, with exact entries.

    Any name in an entry or a delay is a real parameter.

    Args:
        A: One n × n matrix per delay. With a single delay it may be the matrix itself.
        delays: The delays τₖ, with 0 for a term that has none.
        delay_axis: If ``A`` is an array with three dimensions, whether it lists its matrices
            along the "first" or the "last".
        period: With it, t is the time, on which matrices and delays may depend. "inf" is for
            those that do not repeat, which can only be simulated.

    Raises:
        InputError: An entry cannot be read, the shapes do not fit, a delay is negative, or a
            formula does not have the period.
        LimitError: A matrix, a number or the list of delays is too large.

    Example:
        >>> system = DelaySystem([0, "-k"], delays=[0, "pi/2"])
        >>> system.subs(k=0.5)
        DelaySystem(A=[[[0]], [['-1/2']]], delays=[0, 'pi/2'])
    """

    matrices: tuple[ExactMatrix, ...]
    delays: tuple[sp.Expr, ...]
    period: sp.Expr | None = None

    def __init__(
        self,
        A: MatrixLike | Sequence[MatrixLike],
        delays: Numbers,
        *,
        delay_axis: int | str | None = None,
        period: Number | None = None,
    ) -> None:
        object.__setattr__(self, "period", time.read_period(period))
        object.__setattr__(self, "delays", terms.read_delays(delays))
        given = unstacked(A, "A", len(self.delays), None, delay_axis)
        listed = terms.one_per_delay(given, delays, "A", "and the delay 0 for a term that has none")
        matrices = tuple(ExactMatrix(*item) for item in listed)
        for matrix in matrices:
            terms.check_square(matrix)
        terms.check_same_shape(matrices)
        object.__setattr__(self, "matrices", matrices)
        if self.period is not None and not self.parameters:
            self.system().domain.check_in_time({})

    @property
    def A(self) -> tuple[sp.ImmutableMatrix, ...]:
        """The matrices Aₖ, in the order of the delays."""
        return tuple(matrix.sympy for matrix in self.matrices)

    @property
    def states(self) -> int:
        """The number of states."""
        return self.matrices[0].shape[0]

    @property
    def is_real(self) -> bool:
        """Whether every matrix is real."""
        return all(matrix.is_real for matrix in self.matrices)

    @cached_property
    def parameters(self) -> tuple[sp.Symbol, ...]:
        """The symbols that have no value yet, by name."""
        return terms.parameters_of(self.matrices, self.delays, self.period)

    def system(self) -> System:
        """The description from which the solvers start."""
        state = tuple(map(Term, self.matrices, self.delays))
        return System(state, Domain.of(self.matrices, self.delays, self.period))

    def subs(self, /, *pairs: Substitution, **values: Number) -> "DelaySystem":
        """The system with exact values, or other formulas, for some parameters.

        Args:
            *pairs: A dictionary from names or symbols, a list of pairs, or a name and its value.
            **values: The same as keywords.

        Raises:
            InputError: There is no such parameter, or the system is not valid at these values.
        """
        given = parameter_values(named_values(pairs, values), self.parameters)
        matrices = [matrix.subs(given) for matrix in self.matrices]
        period = time.substituted_period(self.period, given)
        return DelaySystem(matrices, terms.substituted_delays(self.delays, given), period=period)

    def __repr__(self) -> str:
        delays = listing(self.delays) + time.period_argument(self.period)
        return f"DelaySystem(A={list(self.matrices)}, delays={delays})"

    def _repr_latex_(self) -> str:
        return terms.equation((A, "x", d) for A, d in zip(self.matrices, self.delays, strict=True))
