"""The plant x'(t) = A x(t) + Σ Bᵢ u(t − τᵢ)."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import sympy as sp

from symtppf._cached import cached_property
from symtppf.errors import InputError, InputTypeError
from symtppf.model import terms, time
from symtppf.model.computed import Matrix
from symtppf.model.description import System, Term
from symtppf.model.domain import Domain
from symtppf.model.feedback import StateFeedback, state_feedback
from symtppf.model.matrix import ExactMatrix, is_float, is_list, listing
from symtppf.model.matrix_text import is_matrix_text, is_sum_or_row
from symtppf.model.parser import spelled
from symtppf.model.reader import (
    MatrixLike,
    Number,
    Numbers,
    Substitution,
    named_values,
    parameter_values,
)
from symtppf.model.stacks import unstacked
from symtppf.model.symbols import gamma


@dataclass(frozen=True, init=False, repr=False)
class Plant:
    """The plant x'(t) = A x(t) + Σ Bᵢ u(t − τᵢ), real, with exact entries.

    A matrix may be nested lists, MATLAB text, or an array of NumPy, SciPy, SymPy or mpmath. A flat
    list is a column. Any name in an entry or a delay is a real parameter.

    Args:
        A: The n × n state matrix. A continuous state-space model of python-control or SciPy may
            stand for both ``A`` and ``B``, with one delay for all inputs or one for each.
        B: One n × m matrix per delay. With a single delay it may be the matrix itself.
        delays: The delays τᵢ, with 0 for an input that has none.
        input_delays: Instead of ``delays``, one delay for each column of a single matrix ``B``.
        delay_axis: If ``B`` is an array with three dimensions, whether it lists its matrices
            along the "first" or the "last".
        period: With it, t is the time, on which matrices and delays may depend. "inf" is for
            those that do not repeat, which can only be simulated.

    Raises:
        InputError: An entry cannot be read or is complex, the shapes do not fit, a delay is
            negative, a formula does not have the period, or a parameter is called gamma.
        LimitError: A matrix, a number or the list of delays is too large.

    Example:
        >>> plant = Plant("[0 1; -ω^2 0]", B=[0, 1], delays="tau")
        >>> plant.parameters
        (omega, tau)
        >>> plant.subs(omega=2, tau="pi/2")
        Plant(A=[[0, 1], [-4, 0]], B=[[[0], [1]]], delays=['pi/2'])
        >>> Plant(0, [[2, 3]], input_delays=[1, 5])
        Plant(A=[[0]], B=[[[2, 0]], [[0, 3]]], delays=[1, 5])
    """

    state_matrix: ExactMatrix
    input_matrices: tuple[ExactMatrix, ...]
    delays: tuple[sp.Expr, ...]
    period: sp.Expr | None = None

    def __init__(
        self,
        A: MatrixLike,
        B: MatrixLike | Sequence[MatrixLike] | None = None,
        delays: Numbers | None = None,
        *,
        input_delays: Numbers | None = None,
        delay_axis: int | str | None = None,
        period: Number | None = None,
    ) -> None:
        object.__setattr__(self, "period", time.read_period(period))
        if delays is not None and input_delays is not None:
            raise InputError("give delays or input_delays, not both")
        if hasattr(A, "dt"):
            model = _state_space(A)
            if input_delays is None and (B is None or delays is None):
                # The model supplies B, so the second argument can only be the delays.
                B, delays = None, B if delays is None else delays
                if _has_one_delay_per_input(model, delays):
                    delays, input_delays = None, delays
            A, B = model.A, model.B if B is None else B
        if B is None:
            raise InputTypeError("B is missing; give one input matrix per delay")
        state = ExactMatrix(A, "A")
        order = terms.check_square(state)
        if input_delays is not None:
            B, delays = _one_per_input(read_input_matrix(B, "B", order), input_delays), input_delays
        object.__setattr__(self, "delays", terms.read_delays(delays))
        given = unstacked(B, "B", len(self.delays), order, delay_axis)
        advice = "or write input_delays for delays if each column of B has its own"
        listed = terms.one_per_delay(given, delays, "B", advice)
        inputs = tuple(read_input_matrix(*item, order) for item in listed)
        terms.check_same_shape(inputs)
        object.__setattr__(self, "state_matrix", state)
        object.__setattr__(self, "input_matrices", inputs)
        for matrix in (state, *inputs):
            if not matrix.is_real:
                raise InputError(f"{matrix.name} has a complex entry; a plant must be real")
        if gamma in self.parameters:
            raise InputError("gamma is the design's own parameter; give the plant's another name")
        if self.period is not None and not self.parameters:
            self.domain.check_in_time({})

    @property
    def A(self) -> sp.ImmutableMatrix:
        """The state matrix."""
        return self.state_matrix.sympy

    @property
    def B(self) -> tuple[sp.ImmutableMatrix, ...]:
        """The input matrices Bᵢ, in the order of the delays."""
        return tuple(matrix.sympy for matrix in self.input_matrices)

    @property
    def states(self) -> int:
        """The number of states, n."""
        return self.state_matrix.shape[0]

    @property
    def inputs(self) -> int:
        """The number of inputs, m."""
        return self.input_matrices[0].shape[1]

    @property
    def total_delay(self) -> sp.Expr:
        """τ = Σ τᵢ."""
        return sp.Add(*self.delays)

    @cached_property
    def parameters(self) -> tuple[sp.Symbol, ...]:
        """The symbols that have no value yet, by name."""
        return terms.parameters_of(
            (self.state_matrix, *self.input_matrices), self.delays, self.period
        )

    def subs(self, /, *pairs: Substitution, **values: Number) -> "Plant":
        """The plant with exact values, or other formulas, for some parameters.

        Args:
            *pairs: A dictionary from names or symbols, a list of pairs, or a name and its value.
            **values: The same as keywords.

        Raises:
            InputError: There is no such parameter, or the plant is not valid at these values.
        """
        values = named_values(pairs, values)
        given = parameter_values(values, self.parameters)
        floats = {spelled(name) for name, value in values.items() if is_float(value)}
        return Plant(
            self.state_matrix.subs(given, floats),
            [matrix.subs(given, floats) for matrix in self.input_matrices],
            terms.substituted_delays(self.delays, given),
            period=time.substituted_period(self.period, given),
        )

    @property
    def domain(self) -> Domain:
        """The formulas through which its parameters enter."""
        return Domain.of((self.state_matrix, *self.input_matrices), self.delays, self.period)

    def system_with(self, gain: Matrix, domain: Domain) -> System:
        """The equations of the plant under u = ``gain`` x, for a gain with that ``domain``."""
        inputs = tuple(map(Term, self.input_matrices, self.delays))
        return System((Term(self.state_matrix),), self.domain & domain, inputs, gain)

    def closed_loop(
        self, K: MatrixLike, *, delays: Numbers | None = None, period: Number | None = None
    ) -> "StateFeedback[Plant]":
        """The loop under your own gain, u = K x. Mind the sign: an LQR gain goes in as −K.

        Args:
            K: A real m × n matrix in any form, which may hold parameters, γ among them. With one
                input, a flat list is its row.
            delays: The true delays, if they differ.
            period: Makes t the time, on which the true delays and K may depend.

        Returns:
            A loop that stands wherever a `DelaySystem` does.

        Raises:
            InputError: K is complex or has another shape.

        Example:
            >>> from symtppf import stability_intervals
            >>> stability_intervals(Plant(0, 1, delays=1).closed_loop("-k"), "k", 1, 2, digits=6)
            [(mpf('1.0'), mpf('1.5708'))]
        """
        return state_feedback(self.with_delays(delays, period), K)

    def with_delays(self, delays: Numbers | None, period: Number | None = None) -> "Plant":
        """The same matrices with other delays, or another period. None keeps what the plant has."""
        if delays is None and period is None:
            return self
        if period is not None and time.TIME in self.parameters:
            raise InputError(
                "t is a parameter of this plant; to make it the time, give Plant a period"
            )
        delays = self.delays if delays is None else delays
        period = self.period if period is None else period
        return Plant(self.state_matrix, self.input_matrices, delays, period=period)

    def __repr__(self) -> str:
        delays = listing(self.delays) + time.period_argument(self.period)
        return f"Plant(A={self.state_matrix}, B={list(self.input_matrices)}, delays={delays})"

    def _repr_latex_(self) -> str:
        inputs = ((B, "u", d) for B, d in zip(self.input_matrices, self.delays, strict=True))
        return terms.equation([(self.state_matrix, "x", sp.S.Zero), *inputs])


def read_input_matrix(data: object, name: str, states: int) -> ExactMatrix:
    """One Bᵢ. A flat list or a row of text is turned so that it has a row per state."""
    if states == 1 and is_list(data) and not any(map(is_list, data)):
        data = [data]
    if states > 1 and isinstance(data, str) and is_sum_or_row(data):
        data = f"[{data}]"  # One number cannot be meant.
    matrix = ExactMatrix(data, name)
    if is_matrix_text(data) and matrix.shape == (1, states):
        matrix = ExactMatrix(matrix.entries, name)
    rows, columns = matrix.shape
    if rows != states:
        advice = "transpose it" if columns == states else "it needs one row per state"
        raise InputError(
            f"{name} has the shape {rows} × {columns} but A has {states} rows; {advice}"
        )
    return matrix


def _one_per_input(matrix: ExactMatrix, input_delays: Numbers) -> list[ExactMatrix]:
    """The matrices Bᵢ that each keep one column of ``matrix``, and so delay one input."""
    count, inputs = len(terms.read_delays(input_delays)), matrix.shape[1]
    if count == 1:
        return [matrix]
    if count != inputs:
        raise InputError(
            f"B has {inputs} column(s) but input_delays has {count}; give one delay per input"
        )
    return [matrix.only_column(column) for column in range(inputs)]


def _state_space(model: Any) -> Any:
    """A ``model`` of python-control or SciPy, unless it cannot stand for a plant."""
    if model.dt:
        raise InputError("the model is discrete-time; a plant must be continuous-time")
    if not hasattr(model, "A"):
        raise InputTypeError(
            f"a {type(model).__name__} has no states; convert it to state space first, "
            "with control.ss(model) or model.to_ss()"
        )
    return model


def _has_one_delay_per_input(model: Any, delays: object) -> bool:
    """False if one delay is for all inputs. InputError if neither can be meant."""
    count, inputs = len(terms.read_delays(delays)), model.B.shape[1]
    if count not in (1, inputs):
        raise InputError(
            f"the model has {inputs} input(s) but there are {count} delays; give one delay, "
            "one per input, or B= with one matrix per delay"
        )
    return count > 1
