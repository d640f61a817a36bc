"""The verdict on an equation, computed from its formulas."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache

from scipy.optimize import brentq

from symtppf.arithmetic.precision import precision
from symtppf.model.plant import Plant
from symtppf.paper.equations import EQUATIONS
from symtppf.paper.equations.equation import Equation
from symtppf.paper.settings.exact import exact_settings
from symtppf.paper.settings.numeric import BITS, NumericSetting, plants
from symtppf.paper.settings.package import example_setting, plant_setting
from symtppf.paper.settings.setting import Setting, is_identity

EXACT = "holds exactly"
NUMERICAL = "holds numerically"
MISPRINT = "misprinted"
DEFINITION = "definition"
FAILS = "fails"

# A bound on γ is sought from e⁻⁴⁵ ≈ 3e-20 up to 1. Those of the tested plants lie well inside.
_LEAST_LOG_GAMMA = -45
# A step of the proof is tested just inside the bound that it assumes, where it is tightest.
_SHARE_OF_BOUND = 0.99

_DEFINITIONS = tuple(text for equation in EQUATIONS for text in equation.defines)


@dataclass(frozen=True)
class Finding:
    """A verdict, and the settings in which the printed (or the only) form failed."""

    verdict: str
    failures: tuple[str, ...] = ()


@dataclass(frozen=True)
class Entry:
    """The verdict on one equation, and its evidence.

    ``formulas`` were tested, in their corrected form. For a misprint, ``printed`` holds those that
    the paper prints otherwise. ``failures`` names the settings in which a formula was false.
    ``used_by`` lists the equations whose checks rest on what this one defines.
    """

    number: int
    label: str
    subject: str
    verdict: str
    formulas: tuple[str, ...]
    printed: tuple[str, ...]
    corrected: tuple[str, ...]
    failures: tuple[str, ...]
    used_by: tuple[int, ...]
    note: str


@cache
def thresholds(plant: Plant) -> tuple[float, float, float]:
    """γ₁*, γ₂* and γ* of Theorem 1's proof: the largest that (50), (58) and (63) allow.

    Each condition says that a load, which grows with γ as P does, is at most 1.
    """

    def excess(logarithm: float, load: str) -> float:
        setting = NumericSetting("", plant, math.exp(logarithm)).defining(_DEFINITIONS)
        return float(setting[load].real.log())

    with precision(BITS):
        first, second, third = (
            math.exp(brentq(excess, _LEAST_LOG_GAMMA, 0, args=(load,), xtol=1e-9))
            for load in ("load1", "load2", "load3")
        )
    return first, min(first, second), min(first, second, third)


@cache
def settings() -> Mapping[str, Sequence[Setting]]:
    """Every setting, by the names that the equations use."""
    tested = plants()

    def loops(label: str, gamma: Callable[[Plant], float]) -> list[Setting]:
        with precision(BITS):
            return [NumericSetting(f"{name}, {label}", p, gamma(p)) for name, p in tested.items()]

    groups = {
        **exact_settings(),
        "example": [example_setting()],
        "plants": [plant_setting(name, plant) for name, plant in tested.items()],
        "loops": loops("γ = 0.1", lambda _: 0.1),
        "below γ₁*": loops("below γ₁*", lambda plant: _SHARE_OF_BOUND * thresholds(plant)[0]),
        "below γ₂*": loops("below γ₂*", lambda plant: _SHARE_OF_BOUND * thresholds(plant)[1]),
        "below γ*": loops("below γ*", lambda plant: _SHARE_OF_BOUND * thresholds(plant)[2]),
    }
    ready = {name: [s.defining(_DEFINITIONS) for s in group] for name, group in groups.items()}
    ready["example loop"] = ready["loops"][:1]
    ready["loops"] += ready["below γ*"]
    return ready


def failures(equation: Equation, definitions: Sequence[str] = ()) -> tuple[str, ...]:
    """The settings in which a formula of the equation is false, with ``definitions`` changed."""
    with precision(BITS):
        failed = (
            setting.name
            for formula, where in (*equation.assumes.items(), *equation.claims.items())
            for group in where
            for setting in settings()[group]
            if not setting.defining((*equation.defines, *definitions)).value(formula)
        )
        return tuple(dict.fromkeys(failed))


def judge(equation: Equation) -> Finding:
    """Test an equation. A misprint needs the correction to hold and the printed form to fail.

    Args:
        equation: One of `EQUATIONS`, or a variant of one from its method ``replacing``.

    Returns:
        The ``verdict``, which is "holds exactly", "holds numerically", "misprinted", "definition"
        or "fails", and as ``failures`` the settings in which a form of the equation was false.

    Raises:
        SyntaxError: A formula is outside the ledger's notation.
        NoAnswerError: A formula could not be decided.

    Example:
        >>> judge(EQUATIONS[82]).verdict
        'misprinted'
    """
    if failed := failures(equation):
        return Finding(FAILS, failed)
    if equation.misprint and (failed := failures(equation.replacing(*equation.misprint))):
        return Finding(MISPRINT, failed)
    if not equation.claims:
        return Finding(DEFINITION)
    exact = all(
        is_identity(formula) and any(settings()[group][0].exact for group in where)
        for formula, where in equation.claims.items()
    )
    return Finding(EXACT if exact else NUMERICAL)
