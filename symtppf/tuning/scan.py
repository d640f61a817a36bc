"""Samples of the abscissa along one parameter, made dense where the roots' motion asks for it."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from flint import arb

from symtppf.errors import NoAnswerError
from symtppf.tuning.evaluate import ROWS_AT_ONCE
from symtppf.tuning.sample import Sample, careful_sample, quick_samples
from symtppf.tuning.subject import TunedFamily
from symtppf.tuning.sweeps import Sweep

_MAX_SAMPLES = 20_000

Cell = tuple[Sample, Sample]


class Curve(NamedTuple):
    """What a result keeps of its scan, to draw it."""

    values: list[float]
    abscissae: list[float]

    def plot(self, ax: Any, value: Any, abscissa: Any) -> Any:
        ax = Sweep(np.array(self.values), np.array(self.abscissae)).plot(ax)
        if np.isfinite(float(value)):
            ax.plot(float(value), float(abscissa), "o", color=ax.lines[-2].get_color())
        return ax


class Scan:
    """Samples in rising order. Widths are relative to the value, but no less than ``least``."""

    def __init__(self, family: TunedFamily, least: float = 0) -> None:
        self.family, self._least = family, least
        self.samples: list[Sample] = []
        self.stops_at_loss = False

    def scale(self, value: float) -> float:
        return max(self._least, abs(value))

    def width(self, cell: Cell) -> float:
        """The relative width."""
        return (cell[1].value - cell[0].value) / max(self.scale(sample.value) for sample in cell)

    def cells(self) -> list[Cell]:
        return list(pairwise(self.samples))

    def curve(self) -> Curve:
        return Curve([s.value for s in self.samples], [s.abscissa for s in self.samples])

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
                low, high = cell[0].value, cell[1].value
                # Off-centre, so as not to land on round numbers, where roots often meet.
                cuts = [low + (high - low) * (k + 0.0131) / parts for k in range(1, parts)]
                values += [cut for cut in cuts if low < cut < high]
        self.add(values)
        return bool(values)

    def add_exact(self, number: Any, ball: arb) -> None:
        """Sample at a SymPy ``number``, of which ``ball`` holds more bits than are needed."""
        value = float(ball)
        self.samples = [sample for sample in self.samples if sample.value != value]
        sample = careful_sample(self.family, value, self.scale(value), number)
        self.samples.append(replace(sample, unrounded=ball))
        self.samples.sort(key=lambda sample: sample.value)
