"""A controller at one value of γ, closed around a plant."""

from typing import Any

from symtppf._cached import cached_property
from symtppf.controllers.families import loop_family
from symtppf.errors import InputError, InputTypeError
from symtppf.model.plant import Plant
from symtppf.model.reader import (
    named_values,
    parameter_values,
    positive_gamma,
    substituted,
    values_of_part,
)
from symtppf.model.symbols import gamma as gamma_symbol
from symtppf.model.typeset import brief
from symtppf.spectrum.family import Family, Substituted


class ClosedLoop:
    """The loop of ``controller`` at ``gamma``, which stays exact. It stands wherever a system does.

    ``plant`` or ``delays`` give the true plant, if it differs from the one of the design. They
    and ``gamma`` may hold parameters, for `stability_intervals` and `stability_map`.
    """

    def __init__(
        self, controller: Any, gamma: Any, *, plant: Plant | None = None, delays: Any = None
    ) -> None:
        if not hasattr(controller, "closed_loop"):
            raise InputTypeError(
                f"ClosedLoop takes a controller such as tppf(plant), not a "
                f"{type(controller).__name__}. The loop of your own matrix K, with u = K x, is "
                "DelaySystem([plant.A, *(B * sympy.Matrix(K) for B in plant.B)], "
                "[0, *plant.delays])"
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
        self.controller = controller
        self.gamma = positive_gamma(gamma)
        self.plant = plant if delays is None else plant.with_delays(delays)

    @property
    def parameters(self) -> tuple[Any, ...]:
        """The symbols that have no value yet, by name."""
        symbols = {*self.controller.parameters, *self.plant.parameters, *self.gamma.free_symbols}
        return tuple(sorted(symbols, key=str))

    def subs(self, /, *pairs: Any, **values: Any) -> "ClosedLoop":
        """The loop with values for some parameters, in the design and the true plant alike."""
        values = named_values(pairs, values)
        given = parameter_values(values, self.parameters)

        def applied(part: Any) -> Any:
            own = values_of_part(values, self.parameters, part)
            return part.subs(**own) if own else part

        gamma = substituted(self.gamma, given, "gamma")
        return ClosedLoop(applied(self.controller), gamma, plant=applied(self.plant))

    @cached_property
    def _family(self) -> Family:
        family = loop_family(self.controller, self.plant)
        values = [self.gamma if name == gamma_symbol else name for name in family.parameters]
        if tuple(values) == family.parameters and len(values) == 1:
            return family
        return Substituted(family, values, self.parameters)

    def __getstate__(self) -> dict[str, Any]:
        return {"controller": self.controller, "gamma": self.gamma, "plant": self.plant}

    def __repr__(self) -> str:
        return f"<closed loop of the {self.controller.name} at gamma = {brief(self.gamma)}>"
