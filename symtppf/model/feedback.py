"""A plant under the user's own gain, u = K x, which gives x′(t) = A x(t) + Σ Bᵢ K x(t − τᵢ)."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Generic, Protocol, Self, TypeVar

import numpy as np
import sympy as sp

from symtppf.errors import InputError, InputTypeError
from symtppf.model.computed import Matrix
from symtppf.model.description import Model, System
from symtppf.model.domain import Domain
from symtppf.model.matrix import ExactMatrix, is_list
from symtppf.model.matrix_text import is_sum_or_row
from symtppf.model.reader import (
    Number,
    Substitution,
    named_values,
    parameter_values,
    with_own_values,
)


class OpenLoop(Protocol):
    """What the loop needs of a `Plant`, whose module imports this one."""

    @property
    def states(self) -> int: ...

    @property
    def inputs(self) -> int: ...

    @property
    def parameters(self) -> tuple[sp.Symbol, ...]: ...

    def subs(self, /, *pairs: Substitution, **values: Number) -> Self: ...

    def system_with(self, gain: Matrix, domain: Domain) -> System: ...


PlantType = TypeVar("PlantType", bound=OpenLoop)


@dataclass(frozen=True, repr=False)
class StateFeedback(Model, Generic[PlantType]):
    """The loop that `Plant.closed_loop` gives. It stands wherever a `DelaySystem` does.

    Attributes:
        plant: The plant, with its true delays.
        gain_matrix: K as the solvers hold it; `gain` is the SymPy matrix.

    Example:
        >>> from symtppf import Plant
        >>> Plant(0, 1, delays="tau").closed_loop("-k").subs(k=2)
        Plant(A=[[0]], B=[[[1]]], delays=['tau']).closed_loop([[-2]])
    """

    plant: PlantType
    gain_matrix: ExactMatrix

    @property
    def gain(self) -> sp.ImmutableMatrix:
        """K, with one row for each input."""
        return self.gain_matrix.sympy

    @property
    def parameters(self) -> tuple[sp.Symbol, ...]:
        """The symbols that have no value yet, by name."""
        return self.system().domain.parameters

    def system(self) -> System:
        return self.plant.system_with(self.gain_matrix, Domain.of([self.gain_matrix], delays=()))

    def subs(self, /, *pairs: Substitution, **values: Number) -> "StateFeedback[PlantType]":
        """The loop with values for some parameters, in the plant and the gain alike."""
        values = named_values(pairs, values)
        gain = self.gain_matrix.subs(parameter_values(values, self.parameters))
        return state_feedback(with_own_values(self.plant, values, self.parameters), gain)

    def __repr__(self) -> str:
        return f"{self.plant!r}.closed_loop({self.gain_matrix!r})"


def state_feedback(plant: PlantType, K: object) -> StateFeedback[PlantType]:
    """The loop of ``plant`` under ``K``, which is read and checked here."""
    if hasattr(K, "closed_loop"):
        raise InputTypeError(
            f"K must be a matrix, not a {type(K).__name__}; a controller gives its loop around "
            "another plant with controller.closed_loop(γ, plant=plant)"
        )
    gain = ExactMatrix(as_row(K) if plant.inputs == 1 and plant.states > 1 else K, "K")
    wanted = plant.inputs, plant.states
    if gain.shape != wanted:
        advice = "; transpose it" if gain.shape[::-1] == wanted else ""
        raise InputError(
            "K has the shape {} × {} but must be {} × {}, with one row for each input and one "
            "column for each state{}".format(*gain.shape, *wanted, advice)
        )
    if not gain.is_real:
        raise InputError("K has a complex entry; the input of a plant must be real")
    return StateFeedback(plant, gain)


def as_row(data: object) -> object:
    """A flat list as a row; `ExactMatrix` would take it for a column. Other forms stay."""
    if isinstance(data, str):
        return f"[{data}]" if is_sum_or_row(data) else data
    if isinstance(data, np.ndarray):
        return np.atleast_2d(data)
    return [data] if isinstance(data, Sequence) and not any(map(is_list, data)) else data
