"""The system E x'(t) + Σ Hₖ x'(t − hₖ) = Σ Aₖ x(t − τₖ), given by its matrices."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import sympy as sp

from symtppf._cached import cached_property
from symtppf.errors import InputError
from symtppf.model import terms, time
from symtppf.model.description import Model, System, Term
from symtppf.model.domain import Domain
from symtppf.model.matrix import ExactMatrix, is_list, listing
from symtppf.model.reader import (
    MatrixLike,
    Number,
    Numbers,
    Substitution,
    located,
    named_values,
    parameter_values,
)
from symtppf.model.stacks import unstacked


@dataclass(frozen=True, init=False, repr=False)
class DelaySystem(Model):
    """The system E x'(t) + Σ Hₖ x'(t − hₖ) = Σ Aₖ x(t − τₖ), real or complex, with exact entries.

    Without E and H it is the retarded system x'(t) = Σ Aₖ x(t − τₖ). Any name in an entry or a
    delay is a real parameter.

    Args:
        A: One n × n matrix per delay. With a single delay it may be the matrix itself.
        delays: The delays τₖ, with 0 for a term that has none.
        E: The identity by default. It may be singular, and 0 gives a difference equation.
        H: The matrices of the delayed derivatives, given like ``A``.
        H_delays: Their delays hₖ.
        delay_axis: If ``A`` or ``H`` is an array with three dimensions, whether it lists its
            matrices along the "first" or the "last".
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
    mass: ExactMatrix | None = None
    neutral_matrices: tuple[ExactMatrix, ...] = ()
    H_delays: tuple[sp.Expr, ...] = ()

    def __init__(
        self,
        A: MatrixLike | Sequence[MatrixLike],
        delays: Numbers,
        *,
        E: MatrixLike | None = None,
        H: MatrixLike | Sequence[MatrixLike] | None = None,
        H_delays: Numbers | None = None,
        delay_axis: int | str | None = None,
        period: Number | None = None,
    ) -> None:
        object.__setattr__(self, "period", time.read_period(period))
        object.__setattr__(self, "delays", terms.read_delays(delays))
        advice = "and the delay 0 for a term that has none"
        object.__setattr__(self, "matrices", _read(A, "A", delays, delay_axis, advice))
        if (H is None) != (H_delays is None):
            raise InputError("H and H_delays go together; give one delay for each matrix of H")
        if H is not None and H_delays is not None and not (_is_empty(H) and _is_empty(H_delays)):
            with located("H_delays"):
                object.__setattr__(self, "H_delays", terms.read_delays(H_delays))
            neutral = _read(H, "H", H_delays, delay_axis, "in the order of H_delays")
            object.__setattr__(self, "neutral_matrices", neutral)
        for matrix in self._all_matrices:
            terms.check_square(matrix)
        object.__setattr__(self, "mass", None if E is None else _read_mass(E, self.states))
        terms.check_same_shape(self._all_matrices)
        if self.period is not None:
            self.system().require_explicit("a period")
            if not self.parameters:
                self.system().domain.check_in_time({})

    @property
    def _all_matrices(self) -> tuple[ExactMatrix, ...]:
        return *self.matrices, *self.neutral_matrices, *([self.mass] if self.mass else [])

    @property
    def E(self) -> sp.ImmutableMatrix:
        """The matrix of x'(t)."""
        return self.mass.sympy if self.mass else sp.ImmutableMatrix.eye(self.states)

    @property
    def H(self) -> tuple[sp.ImmutableMatrix, ...]:
        """The matrices Hₖ, in the order of ``H_delays``."""
        return tuple(matrix.sympy for matrix in self.neutral_matrices)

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
        return all(matrix.is_real for matrix in self._all_matrices)

    @cached_property
    def parameters(self) -> tuple[sp.Symbol, ...]:
        """The symbols that have no value yet, by name."""
        return terms.parameters_of(self._all_matrices, self.delays + self.H_delays, self.period)

    def system(self) -> System:
        """The description from which the solvers start."""
        state = tuple(map(Term, self.matrices, self.delays))
        pairs = zip(self.neutral_matrices, self.H_delays, strict=True)
        neutral = tuple(Term(-matrix, delay, order=1) for matrix, delay in pairs)
        domain = Domain.of(self._all_matrices, self.delays + self.H_delays, self.period)
        return System(state + neutral, domain, mass=self.mass)

    def subs(self, /, *pairs: Substitution, **values: Number) -> "DelaySystem":
        """The system with exact values, or other formulas, for some parameters.

        Args:
            *pairs: A dictionary from names or symbols, a list of pairs, or a name and its value.
            **values: The same as keywords.

        Raises:
            InputError: There is no such parameter, or the system is not valid at these values.
        """
        given = parameter_values(named_values(pairs, values), self.parameters)
        return DelaySystem(
            [matrix.subs(given) for matrix in self.matrices],
            terms.substituted_delays(self.delays, given),
            E=self.mass and self.mass.subs(given),
            H=[matrix.subs(given) for matrix in self.neutral_matrices],
            H_delays=terms.substituted_delays(self.H_delays, given),
            period=time.substituted_period(self.period, given),
        )

    def __repr__(self) -> str:
        arguments = f"A={list(self.matrices)}, delays={listing(self.delays)}"
        if self.mass:
            arguments += f", E={self.mass}"
        if self.neutral_matrices:
            arguments += f", H={list(self.neutral_matrices)}, H_delays={listing(self.H_delays)}"
        return f"DelaySystem({arguments}{time.period_argument(self.period)})"

    def _repr_latex_(self) -> str:
        pairs = zip(self.neutral_matrices, self.H_delays, strict=True)
        left = [(self.mass, r"\dot{x}", sp.S.Zero), *((H, r"\dot{x}", h) for H, h in pairs)]
        right = [(A, "x", delay) for A, delay in zip(self.matrices, self.delays, strict=True)]
        return terms.equation(right, left)


def _read(
    matrices: MatrixLike | Sequence[MatrixLike],
    name: str,
    delays: Numbers,
    axis: int | str | None,
    advice: str,
) -> tuple[ExactMatrix, ...]:
    """One matrix for each of the ``delays``."""
    given = unstacked(matrices, name, len(terms.listed_delays(delays) or [delays]), None, axis)
    return tuple(ExactMatrix(*item) for item in terms.one_per_delay(given, delays, name, advice))


def _read_mass(E: MatrixLike, states: int) -> ExactMatrix | None:
    """E, or None for the identity. A plain 0 stands for a matrix of zeros."""
    mass = ExactMatrix(E, "E")
    if mass.shape == (1, 1) and mass.is_zero:
        return ExactMatrix(np.zeros((states, states), int), "E")
    return None if mass == ExactMatrix(np.eye(states, dtype=int)) else mass


def _is_empty(value: object) -> bool:
    return is_list(value) and len(value) == 0
