"""Samples of the abscissa along one parameter, made dense where the roots' motion asks for it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import sympy as sp
from flint import arb

from symtppf.arithmetic.numbers import Real
from symtppf.errors import NoAnswerError, warn
from symtppf.model.reader import exact
from symtppf.tuning.evaluate import ROWS_AT_ONCE
from symtppf.tuning.fragility import warn_if_fragile
from symtppf.tuning.sample import Sample, careful_sample, quick_samples
from symtppf.tuning.subject import TunedFamily
from symtppf.tuning.sweeps import Sweep

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# A scan that needs more samples takes minutes.
_MAX_SAMPLES = 20_000
# Cuts are moved by this share of a part, off the round numbers at which roots often meet.
_OFF_CENTRE = 0.0131

Cell = tuple[Sample, Sample]


class Curve(NamedTuple):
    """What a result keeps of its scan, to draw it."""

    values: list[float]
    abscissae: list[float]
    design: str | None = None

    def plot(self, ax: "Axes | None", value: Real, abscissa: Real | float) -> "Axes":
        """Draw the samples, and mark a result."""
        ax = Sweep(np.array(self.values), np.array(self.abscissae), design=self.design).plot(ax)
        if np.isfinite(float(value)):
            ax.plot(float(value), float(abscissa), "o", color=ax.lines[-2].get_color())
        return ax


def cuts(low: float, high: float, parts: int) -> list[float]:
    """Points that cut a range into nearly equal parts, as far as doubles can."""
    points = (low + (high - low) * (k + _OFF_CENTRE) / parts for k in range(1, parts))
    return [point for point in points if low < point < high]


@dataclass
class Scan:
    """``samples`` in rising order. Widths are relative to the value, but no less than ``least``."""

    family: TunedFamily
    least: float = 0
    samples: list[Sample] = field(default_factory=list)
    stops_at_loss: bool = False

    def scale(self, value: float) -> float:
        return max(self.least, abs(value))

    def width(self, cell: Cell) -> float:
        """The relative width."""
        low, high = cell[0].value, cell[1].value
        return (high - low) / max(self.least, abs(low), abs(high))

    def cells(self) -> list[Cell]:
        return list(pairwise(self.samples))

    def curve(self) -> Curve:
        design = self.family.controller.name if self.family.controller else None
        return Curve([s.value for s in self.samples], [s.abscissa for s in self.samples], design)

    def loss(self) -> Cell | None:
        """The first cell that goes from stable to unstable."""
        return next((cell for cell in self.cells() if cell[0].stable and not cell[1].stable), None)

    def add(self, values: Iterable[float]) -> None:
        """Sample these values; if ``stops_at_loss``, nothing past the first loss of stability."""
        todo = sorted(set(values) - {sample.value for sample in self.samples})
        if len(self.samples) + len(todo) > _MAX_SAMPLES:
            raise NoAnswerError(
                f"the roots move too fast to be followed with {_MAX_SAMPLES} samples, near "
                f"{todo[0]:.6g}; search a shorter range"
            )
        stable_from = next((sample.value for sample in self.samples if sample.stable), np.inf)
        stride = max(ROWS_AT_ONCE // len(self.family.factors), 1)
        lost = False
        for start in range(0, len(todo), stride):
            chunk = todo[start : start + stride]
            scales = list(map(self.scale, chunk))
            quick = quick_samples(self.family, chunk, scales)
            for value, scale, sample in zip(chunk, scales, quick, strict=True):
                self.samples.append(sample := sample or careful_sample(self.family, value, scale))
                stable_from = min(stable_from, value) if sample.stable else stable_from
                if lost := self.stops_at_loss and not sample.stable and value > stable_from:
                    break
            if lost:
                break
        self.samples.sort(key=lambda sample: sample.value)
        if lost and (cell := self.loss()):
            self.samples = [sample for sample in self.samples if sample.value <= cell[1].value]

    def refine(self, pieces: Callable[[Cell], float], most: int = 8) -> bool:
        """Cut each cell in ``pieces(cell)`` parts, up to ``most``. False if none was cut."""
        values = []
        for cell in self.cells():
            if (wanted := pieces(cell)) > 1:
                parts = int(min(wanted, most - 1)) + 1
                values += cuts(cell[0].value, cell[1].value, parts)
        self.add(values)
        return bool(values)

    def add_exact(self, number: sp.Expr, ball: arb) -> None:
        """Sample at a SymPy ``number``, of which ``ball`` holds more bits than are needed."""
        value = float(ball)
        self.samples = [sample for sample in self.samples if sample.value != value]
        sample = careful_sample(self.family, value, self.scale(value), number)
        self.samples.append(replace(sample, unrounded=ball))
        self.samples.sort(key=lambda sample: sample.value)

    def warn_if_fragile(self) -> None:
        """Warn if a stable sample may not bear small changes of its delays."""
        warn_if_fragile(self.family, [[sample.exact] for sample in self.samples if sample.stable])

    def warn_of_broken_conditions(self) -> None:
        """A gain with parameters is one formula here, also where its design would change."""
        domain, values = self.family.domain, np.array([sample.value for sample in self.samples])
        (name,) = domain.parameters
        for value in values[domain.doubtful({name: values})].tolist():
            broken = domain.broken_condition({name: exact(value)})
            if broken is not None and broken.lhs.subs(name, exact(value)) != 0:
                return warn(
                    f"the gain's formula is for {broken}, and was used as it is at {name} = "
                    f"{value:.6g} too; the design may differ there, so check it with .subs()"
                )
