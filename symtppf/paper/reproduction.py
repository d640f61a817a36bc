"""The paper's results, computed again from the matrices and delays of its example."""

from collections.abc import Iterator
from dataclasses import dataclass

import sympy as sp

from symtppf.arithmetic.numbers import Real
from symtppf.arithmetic.precision import check_digits
from symtppf.compare.check import check
from symtppf.controllers.consensus import Consensus, LimitingMode, consensus
from symtppf.controllers.gain import Gain, tpf, tppf
from symtppf.model.plant import Plant
from symtppf.paper import example
from symtppf.proving.certificate import Certificate
from symtppf.spectrum.roots import spectral_abscissa
from symtppf.symbolic.design import low_gain
from symtppf.tuning.optimum import GammaOpt, gamma_opt
from symtppf.tuning.supremum import GammaSup, gamma_sup

# The digits of the results that are shown only for comparison.
SIDE_DIGITS = 15


@dataclass(frozen=True)
class PrintedFigure:
    """A number that the paper prints, beside the computed one."""

    name: str
    printed: str
    computed: Real
    enclosure: tuple[Real, Real] | None

    @property
    def agrees(self) -> bool:
        values = (self.computed, *(self.enclosure or ()))
        return all(example.agrees(self.printed, value) for value in values)


@dataclass(frozen=True)
class Tuned:
    """One gain, and its best and largest γ. ``equals_printed`` is None if it is undecided."""

    gain: Gain
    equals_printed: bool | None
    supremum: GammaSup
    optimum: GammaOpt

    @property
    def figures(self) -> list[PrintedFigure]:
        found = {
            "gamma_sup": (self.supremum.gamma, self.supremum.enclosure),
            "gamma_opt": (self.optimum.gamma, self.optimum.gamma_enclosure),
            "abscissa": (self.optimum.abscissa, self.optimum.enclosure),
        }
        printed = example.PRINTED_FIGURES[self.gain.name]
        return [PrintedFigure(name, printed[name], *values) for name, values in found.items()]


@dataclass(frozen=True)
class Study:
    """Everything that the paper reports, for one sign of B₂."""

    plant: Plant
    as_printed: bool
    B: sp.ImmutableMatrix
    B_equals_printed: bool | None
    gains: tuple[Tuned, Tuned]
    agents: Consensus
    agents_mode: LimitingMode

    @property
    def converges(self) -> bool:
        return bool(self.agents_mode.abscissa < 0)

    def certificates(self) -> dict[str, Certificate]:
        """The proofs of the six figures by their file names; none unless they were asked for."""
        return {
            f"{tuned.gain.name}_{result.certificate.claim['kind']}.json": result.certificate
            for tuned in self.gains
            for result in (tuned.supremum, tuned.optimum)
            if result.certificate
        }

    def disagreements(self) -> Iterator[str]:
        """The paper's results that do not come out. B is left out: (84) is a known misprint."""
        for tuned in self.gains:
            name = tuned.gain.name.upper()
            if not tuned.equals_printed:
                yield f"the {name} gain"
            yield from (f"{name} {figure.name}" for figure in tuned.figures if not figure.agrees)
        if not self.converges:
            yield "the consensus of the six agents"


@dataclass(frozen=True)
class Reproduction:
    """The example with B₂ corrected and as printed. ``shown`` is the one that was asked for.

    ``mismatch_abscissa`` is that of the paper's tuned TPPF on the plant as printed.
    """

    corrected: Study
    printed: Study
    shown: Study
    mismatch_abscissa: Real
    digits: int

    @property
    def agrees(self) -> bool:
        """Whether the corrected example gives every result of the paper."""
        return not any(self.corrected.disagreements())


def _study(as_printed: bool, digits: int, prove: bool) -> Study:
    plant = example.plant(as_printed=as_printed)

    def tuned(gain: Gain) -> Tuned:
        return Tuned(
            gain,
            check(example.PRINTED_GAINS[gain.name], gain.expr).holds,
            gamma_sup(gain, digits=digits, prove=prove),
            gamma_opt(gain, digits=digits, prove=prove),
        )

    B = low_gain(plant).B
    agents = consensus(tppf(plant), example.LAPLACIAN)
    return Study(
        plant,
        as_printed,
        B,
        check(example.PRINTED_B, B).holds,
        (tuned(tpf(plant)), tuned(tppf(plant))),
        agents,
        agents.limiting_mode(example.CONSENSUS_GAMMA, digits=digits),
    )


def reproduce(*, digits: int = 50, as_printed: bool = False, prove: bool = False) -> Reproduction:
    """Study both signs of B₂. ``digits`` and ``prove`` apply to the one that is asked for."""
    digits = check_digits(digits)
    shown = _study(as_printed, max(digits, SIDE_DIGITS), prove)
    other = _study(not as_printed, SIDE_DIGITS, False)
    corrected, printed = (other, shown) if as_printed else (shown, other)
    best = example.PRINTED_FIGURES["tppf"]["gamma_opt"]
    mismatch = spectral_abscissa(tppf(corrected.plant).closed_loop(best, plant=printed.plant))
    return Reproduction(corrected, printed, shown, mismatch, digits)
