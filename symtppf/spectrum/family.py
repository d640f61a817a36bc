"""A system's characteristic function, as a product of the factors that its description shows."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from symtppf.arithmetic.bounded import Bounded
from symtppf.errors import InputError
from symtppf.model.description import Coupling, Estimator, System, Term
from symtppf.spectrum.factor import SMALL_ORDER, FixedFactor, Point, SystemFactor
from symtppf.spectrum.function.batch import Batch
from symtppf.spectrum.function.formula_expansion import formula_factors
from symtppf.spectrum.function.low_rank_expansion import (
    MAX_INPUTS,
    LowRankExpansion,
    has_low_rank,
    has_quadrature_form,
)
from symtppf.spectrum.general import GeneralFactor
from symtppf.spectrum.reductions import (
    diagonal_blocks,
    without_fixed_modes,
    without_integral,
    without_mass,
)


class Family:
    """The characteristic functions of ``system``, for all values of its parameters.

    Attributes:
        domain: The parameters, and the values that they may take.
        factors: The factors that the parameters move. Divisors come first.
        fixed: The linear factors that they do not move, rightmost first.
        written: Its factors that need not be retarded, as they stay under changes of the delays.
        is_one_of_many: Whether a search in it is one of many, and so gets a share of the work.
    """

    def __init__(self, system: System, is_one_of_many: bool = False) -> None:
        system.require_constant()
        self.is_one_of_many = is_one_of_many or bool(system.domain.parameters)
        self.domain = system.domain
        self.factors: list[SystemFactor | GeneralFactor] = []
        self.fixed: list[FixedFactor] = []
        self.written: list[GeneralFactor] = []
        self._add(system, 1)
        self.fixed.sort(key=lambda factor: -factor.ceiling)

    def _add(self, system: System, power: int) -> None:
        system = without_integral(without_mass(system) if system.states > SMALL_ORDER else system)
        if system.divisor:
            self._add(system.divisor, -power)
        if not system.is_explicit:
            return self._add_general(system, power)
        multipliers = system.coupling.multipliers() if system.coupling else []
        if (modes := system.fixed) and has_low_rank(system):
            copies = sum(m.multiplicity * (1 if m.is_real else 2) for m in multipliers) or 1
            self.fixed += [FixedFactor(root, copies) for root in modes.roots]
            system = without_fixed_modes(system, modes)
        if multipliers:
            self.factors += [SystemFactor(system, power * m.multiplicity, m) for m in multipliers]
        elif system.states > SMALL_ORDER:
            blocks = diagonal_blocks(system).items()
            self.factors += [SystemFactor(block, power * count) for block, count in blocks]
        else:
            self.factors.append(SystemFactor(system, power))
        if multipliers and system.estimator:
            self._add_mean_estimate(system.estimator, power)

    def _add_general(self, system: System, power: int) -> None:
        if system.gain is None:
            for part, count in formula_factors(system):
                self.written.append(whole := GeneralFactor(system, part, power * count))
                hidden = [GeneralFactor(system, p, whole.power * k) for p, k in part.hidden_factors]
                self.factors += hidden or [whole]
        elif has_quadrature_form(system):
            self.written.append(whole := GeneralFactor(system, LowRankExpansion(system), power))
            self.factors.append(whole)
        else:
            raise InputError(
                "the roots of a loop with quadrature need a single plant without E or H, with at "
                f"most {MAX_INPUTS} inputs"
            )

    def _add_mean_estimate(self, estimator: Estimator, power: int) -> None:
        if estimator.roots is None:
            self._add(System((Term(estimator.error),), self.domain), power)
        else:
            self.fixed += [FixedFactor(root, power) for root in estimator.roots]

    @property
    def is_always_retarded(self) -> bool:
        """Whether its description shows that, whatever the parameters are."""
        return not self.written

    def kind(self, point: Point) -> list[tuple[int, tuple[int, ...]]]:
        """The degree and the neutral terms of each factor in which those can change."""
        shapes = (factor.shape(point, as_written=False) for factor in self.written)
        return [(shape.degree, shape.leading.terms if shape.leading else ()) for shape in shapes]

    def batch(self, columns: Sequence[Bounded], points: int) -> Batch | None:
        """A row for each point and factor, the factor running fastest.

        None unless the factors are written out and have one shape.
        """
        first, by_name = self.factors[0], dict(zip(self.domain.parameters, columns, strict=True))
        coupling, are_copies = first.system.coupling, all(f.multiplier for f in self.factors)
        with np.errstate(all="ignore"):
            if isinstance(first, GeneralFactor):
                batch = first.batch(by_name, points) if len(self.factors) == 1 else None
            elif coupling and are_copies and isinstance(first.expansion, LowRankExpansion):
                multipliers = _multipliers(coupling)
                batch = first.expansion.in_floats(by_name, points, multipliers)
            elif len(self.factors) == 1 and first.is_written_out and not coupling:
                batch = first.expansion.in_floats(by_name, points)
            else:
                batch = None
        if batch is None:
            return None
        allowed = self.domain.allows(by_name, points).repeat(len(self.factors))
        return replace(batch, valid=batch.valid & allowed)


@lru_cache(maxsize=4)
def _multipliers(coupling: Coupling) -> Bounded:
    """Loops at other values of γ have the same coupling, and share these."""
    return Bounded.from_balls([multiplier.rough for multiplier in coupling.multipliers()])
