"""What a search runs on: a controller, a closed loop or a system, with the parameters that vary."""

from collections.abc import Sequence
from functools import lru_cache
from typing import TypeAlias

from flint import arb

from symtppf.controllers.gain import design_of
from symtppf.controllers.loop import ClosedLoop, Controller
from symtppf.errors import InputError
from symtppf.model.description import Model, System, system_of
from symtppf.model.plant import Plant
from symtppf.model.reader import require_values
from symtppf.model.symbols import gamma
from symtppf.periodic.searches import SearchRange
from symtppf.spectrum.family import Family

#: A controller, whose γ varies, or a system or closed loop with parameters.
Subject: TypeAlias = Controller | Model

# Without a controller, nothing tells the size of the parameter, so a search takes it to be near 1.
_PLAIN_RANGE = 1.0, 1000.0


class TunedFamily(Family):
    """A `Family` with what its ``controller``, if the parameter is that one's γ, knows of it.

    Attributes:
        design: The controller's low-gain design, if it has one.
        least: The parameter must be above this.
        has_no_gain: Whether the gain is 0, so that the parameter changes nothing.
    """

    def __init__(self, system: System, controller: Controller | None, plant: Plant | None) -> None:
        super().__init__(system)
        self.controller, self._plant = controller, plant
        self.design = design = design_of(controller)
        self.least = design.least_gamma if design else 0.0
        self.has_no_gain = design is not None and not design.modes.controlled

    def search_range(self) -> tuple[float, float]:
        """A typical value of the one parameter, and how far up a search should look."""
        if self.controller and self._plant:
            return self.controller.gamma_range(self._plant)
        return _PLAIN_RANGE

    def is_stable_up_to(self, value: arb) -> bool:
        """Whether theory proves stability for all of (0, value]. False only means: not known."""
        if self.controller and self._plant == self.controller.plant:
            return self.controller.is_stable_up_to(value)
        return False


# A scan is kept with its family, so `gamma_sup` and `gamma_opt` must find the same one.
_tuned_family = lru_cache(maxsize=4)(TunedFamily)


def model_of(subject: Subject) -> Model:
    """``subject`` itself, or a controller's loop with γ left open."""
    return subject.closed_loop(gamma) if isinstance(subject, Controller) else subject


def tunable(subject: Subject, names: Sequence[str] | None = None) -> TunedFamily:
    """The family of ``subject``, which must have just the parameters ``names``, or just one."""
    model = model_of(subject)
    return _family_of(model, varying_system(model, names))


def sweepable(subject: Subject, names: Sequence[str] | None = None) -> TunedFamily | System:
    """As `tunable`. A periodic subject has no family, and gives its description."""
    system = varying_system(model := model_of(subject), names)
    return _family_of(model, system) if system.period is None else system


def _family_of(model: Model, system: System) -> TunedFamily:
    if isinstance(model, ClosedLoop) and model.gamma == gamma:
        return _tuned_family(system, model.controller, model.plant)
    return _tuned_family(system, None, None)


def is_periodic(subject: Subject) -> bool:
    """Whether the searches in `periodic/` have to take it."""
    return system_of(model_of(subject)).period is not None


def search_range(subject: Subject) -> SearchRange:
    """Where its one parameter is searched. This needs no family, so it may be periodic."""
    if isinstance(model := model_of(subject), ClosedLoop) and model.gamma == gamma:
        least = design.least_gamma if (design := design_of(model.controller)) else 0.0
        return SearchRange(least, *model.controller.gamma_range(model.plant))
    return SearchRange(0.0, *_PLAIN_RANGE)


def varying_system(subject: Subject, names: Sequence[str] | None = None) -> System:
    """The description of ``subject``, with the checks of `tunable`."""
    system = system_of(model_of(subject))
    known = {parameter.name: parameter for parameter in system.domain.parameters}
    for name in names or ():
        if name not in known:
            raise InputError(
                f"there is no parameter {name!r}; there are: {', '.join(known) or 'none'}"
            )
    if not known:
        raise InputError("nothing can vary here; pass the controller, not its closed loop")
    wanted = names or [gamma.name if gamma.name in known else next(iter(known))]
    require_values(parameter for name, parameter in known.items() if name not in wanted)
    return system
