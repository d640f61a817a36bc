"""The plant x'(t) = A x(t) + Σ Bᵢ u(t − τᵢ)."""

from dataclasses import dataclass
from typing import Any

import sympy as sp

from symtppf._cached import cached_property
from symtppf.errors import InputError, InputTypeError
from symtppf.model import terms
from symtppf.model.computed import Matrix
from symtppf.model.description import System, Term
from symtppf.model.domain import Domain
from symtppf.model.feedback import StateFeedback, state_feedback
from symtppf.model.matrix import ExactMatrix, is_float, is_list, listing
from symtppf.model.matrix_text import is_matrix_text, is_sum_or_row
from symtppf.model.parser import spelled
from symtppf.model.reader import MatrixLike, Numbers, named_values, parameter_values
from symtppf.model.stacks import unstacked
from symtppf.model.symbols import gamma


@dataclass(frozen=True, init=False, repr=False)
class Plant:
    """The plant x'(t) = A x(t) + Σ Bᵢ u(t − τᵢ), real, with exact entries.

    ``A`` is n × n and ``B`` lists one n × m matrix per delay; with a single delay it may be the
    matrix itself. A flat list is a column. Any name in an entry or a delay is a real parameter.

    ``Plant(A, B, input_delays=[...])`` takes one n × m matrix, and one delay for each column.
    If ``B`` is an array with three dimensions, ``delay_axis`` may say that it lists its matrices
    along the "first" or "last".

    A continuous state-space model of python-control or SciPy may stand for ``A`` and ``B``:
    ``Plant(model, delays=...)``, with one delay for all inputs or one for each.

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

    def __init__(
        self,
        A: Any,
        B: Any = None,
        delays: Any = None,
        *,
        input_delays: Any = None,
        delay_axis: int | str | None = None,
    ) -> None:
        if delays is not None and input_delays is not None:
            raise InputError("give delays or input_delays, not both")
        if hasattr(A, "dt"):
            A, B, delays, input_delays = _from_state_space(A, B, delays, input_delays)
        if B is None:
            raise InputTypeError("B is missing; give one input matrix per delay")
        state = ExactMatrix(A, "A")
        order = terms.check_square(state)
        if input_delays is not None:
            B, delays = _one_per_input(_input_matrix(B, "B", order), input_delays), input_delays
        object.__setattr__(self, "delays", terms.read_delays(delays))
        B = unstacked(B, "B", len(self.delays), order, delay_axis)
        advice = "or write input_delays for delays if each column of B has its own"
        listed = terms.one_per_delay(B, delays, "B", advice)
        inputs = tuple(_input_matrix(*item, order) for item in listed)
        terms.check_same_shape(inputs)
        object.__setattr__(self, "state_matrix", state)
        object.__setattr__(self, "input_matrices", inputs)
        for matrix in (state, *inputs):
            if not matrix.is_real:
                raise InputError(f"{matrix.name} has a complex entry; a plant must be real")
        if gamma in self.parameters:
            raise InputError("gamma is the design's own parameter; give the plant's another name")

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
        return terms.parameters_of((self.state_matrix, *self.input_matrices), self.delays)

    def subs(self, /, *pairs: Any, **values: Any) -> "Plant":
        """The plant with exact values, or other formulas, for some parameters.

        Give them as keywords, or as a dictionary from names or symbols.
        """
        values = named_values(pairs, values)
        given = parameter_values(values, self.parameters)
        floats = {spelled(name) for name, value in values.items() if is_float(value)}
        return Plant(
            self.state_matrix.subs(given, floats),
            [matrix.subs(given, floats) for matrix in self.input_matrices],
            terms.substituted_delays(self.delays, given),
        )

    @property
    def domain(self) -> Domain:
        """The formulas through which its parameters enter."""
        return Domain.of((self.state_matrix, *self.input_matrices), self.delays)

    def system_with(self, gain: Matrix, domain: Domain) -> System:
        """The equations of the plant under u = ``gain`` x, for a gain with that ``domain``."""
        inputs = tuple(map(Term, self.input_matrices, self.delays))
        return System((Term(self.state_matrix),), self.domain & domain, inputs, gain)

    def closed_loop(
        self, K: MatrixLike, *, delays: Numbers | None = None
    ) -> "StateFeedback[Plant]":
        """The loop under your own gain, u = K x. Mind the sign: an LQR gain goes in as −K.

        Args:
            K: A real m × n matrix in any form, which may hold parameters, γ among them. With one
                input, a flat list is its row.
            delays: The true delays, if they differ.

        Returns:
            A loop that stands wherever a `DelaySystem` does.

        Raises:
            InputError: K is complex or has another shape.

        Example:
            >>> from symtppf import stability_intervals
            >>> stability_intervals(Plant(0, 1, delays=1).closed_loop("-k"), "k", 1, 2, digits=6)
            [(mpf('1.0'), mpf('1.5708'))]
        """
        return state_feedback(self if delays is None else self.with_delays(delays), K)

    def with_delays(self, delays: Any) -> "Plant":
        """The same matrices with other delays."""
        return Plant(self.state_matrix, self.input_matrices, delays)

    def __repr__(self) -> str:
        delays = listing(self.delays)
        return f"Plant(A={self.state_matrix}, B={list(self.input_matrices)}, delays={delays})"

    def _repr_latex_(self) -> str:
        inputs = ((B, "u", d) for B, d in zip(self.input_matrices, self.delays, strict=True))
        return terms.equation([(self.state_matrix, "x", sp.S.Zero), *inputs])


def _input_matrix(data: Any, name: str, states: int) -> ExactMatrix:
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


def _one_per_input(matrix: ExactMatrix, input_delays: Any) -> list[ExactMatrix]:
    """The matrices Bᵢ that each keep one column of ``matrix``, and so delay one input."""
    count, inputs = len(terms.read_delays(input_delays)), matrix.shape[1]
    if count == 1:
        return [matrix]
    if count != inputs:
        raise InputError(
            f"B has {inputs} column(s) but input_delays has {count}; give one delay per input"
        )
    return [matrix.only_column(column) for column in range(inputs)]


def _from_state_space(
    model: Any, B: Any, delays: Any, input_delays: Any
) -> tuple[Any, Any, Any, Any]:
    """A, B, the delays and the input delays for a model of python-control or SciPy."""
    if model.dt:
        raise InputError("the model is discrete-time; a plant must be continuous-time")
    if not hasattr(model, "A"):
        raise InputTypeError(
            f"a {type(model).__name__} has no states; convert it to state space first, "
            "with control.ss(model) or model.to_ss()"
        )
    if input_delays is not None or (B is not None and delays is not None):
        return model.A, model.B if B is None else B, delays, input_delays
    delays = B if delays is None else delays
    count, inputs = len(terms.read_delays(delays)), model.B.shape[1]
    if count == 1:
        return model.A, model.B, delays, None
    if count != inputs:
        raise InputError(
            f"the model has {inputs} input(s) but there are {count} delays; give one delay, "
            "one per input, or B= with one matrix per delay"
        )
    return model.A, model.B, None, delays
