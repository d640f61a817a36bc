"""The characteristic function of a system too large to write out, kept as a determinant."""

from collections.abc import Callable

import numpy as np
from flint import acb, acb_mat, arb
from scipy import linalg

from symtppf._cached import cached_property
from symtppf.kernels.bounded import log2_size
from symtppf.model.precision import current_bits, precision
from symtppf.spectrum.arnoldi import dense_guesses
from symtppf.spectrum.characteristic import Characteristic, Disc, Guesses, square
from symtppf.spectrum.dense import CONTRACTION, Dense, Eigenpair
from symtppf.spectrum.forms import Matrices, diagonal


class Determinant(Characteristic):
    """det Δ(s) for the matrices and delays that ``source`` returns at the current precision.

    `shortcut` encloses simple roots by their residual and condition number, which is no proof.
    """

    spare_bits = 11  # Up to 12 digits, this saves reading the data exactly.

    def __init__(self, source: Callable[[], Matrices], dense: Dense) -> None:
        self.real, self.degree = dense.real, dense.size
        self.max_steps = 100 + 3 * 10**8 // dense.size**3
        self._source, self._dense = source, dense
        self._pairs: list[Eigenpair] = []
        self._balanced: dict[int, Matrices] = {}

    @property
    def reach(self) -> float:
        return self._dense.reach

    @property
    def finite(self) -> bool:
        with precision(128):
            return not self._dense.longest and all(d.is_zero() for d in self._source()[1])

    def _data(self) -> Matrices:
        bits, scaling = current_bits(), self._dense.scaling
        if bits not in self._balanced:
            matrices, delays = self._source()
            if (scaling != 1).any():
                left, right = diagonal((1 / scaling).tolist()), diagonal(scaling.tolist())
                matrices = [left * matrix * right for matrix in matrices]
            self._balanced = {**dict(list(self._balanced.items())[-2:]), bits: (matrices, delays)}
        return self._balanced[bits]

    @cached_property
    def _identity(self) -> acb_mat:
        return diagonal([1] * self.degree)

    def _at(self, s: acb) -> acb_mat:
        total = self._identity * s
        for matrix, delay in zip(*self._data(), strict=True):
            total -= matrix * (-s * delay).exp()
        return total

    def _ceiling(self, center: acb, radius: arb) -> arb:
        """Hadamard's bound on the determinant over a disc."""
        with precision(128):
            product = arb(1)
            for row in self._at(square(center, radius)).tolist():
                product *= _norm(row)
            return product

    def taylor(self, center: acb, order: int) -> list[acb]:
        """By the Fourier transform on a tiny circle; Cauchy's estimate bounds the aliasing."""
        points, wide = order + 1, arb(self.reach / 4)
        shrink = (current_bits() + 4 * self.degree) // points + 1
        ratio, ceiling = arb((1, -shrink)), self._ceiling(center, wide)
        with precision(2 * current_bits() + 4 * self.degree + 64):
            turns = [(acb(2 * index) / points).exp_pi_i() for index in range(points)]
            values = [self._at(center + wide * ratio * turn).det() for turn in turns]
            aliasing = 2 * ceiling * ratio**points
            coefficients = [
                square(total / points / ratio**power, aliasing) / wide**power
                for power, total in enumerate(acb.dft(values))
            ]
        real = self.real and center.imag.is_zero()
        return [acb(c.real) if real else +c for c in coefficients]

    def remainder(self, center: acb, radius: arb, order: int) -> arb:
        wide = (2 * radius).max(self.reach / 4).abs_upper()
        return 2 * self._ceiling(center, wide) / wide ** (order + 1)

    def bound(self, line: float) -> arb:
        total = arb(0)
        for matrix, delay in zip(*self._data(), strict=True):
            total += _norm(matrix.entries()) * (-line * delay).exp()
        return total.abs_upper()

    def bearings(self, start: acb, end: acb) -> tuple[arb, arb] | None:
        center = ((start + end) / 2).mid()
        matrix = self._at(center)
        inverse = matrix.solve(self._identity, nonstop=True)
        matrices, delays = self._data()
        pairs = zip(matrices, delays, strict=True)
        parts = [(inverse * A, delay) for A, delay in pairs if not delay.is_zero()]
        segment = start.union(end)
        size = _norm(inverse.entries()) * abs(segment - center)
        for part, delay in parts:
            waves = (-segment * delay).exp(), (-center * delay).exp()
            change = abs(waves[0] - waves[1]).abs_upper().min(abs(waves[0]) + abs(waves[1]))
            size += _norm(part.entries()) * change
        if not size < CONTRACTION or (value := matrix.det()).rel_accuracy_bits() < 16:
            return None
        phase = value.mid().arg() + arb(0, 2.0**-12)

        def bearing(s: acb) -> arb:
            trace = inverse.trace() * (s - center)
            for part, delay in parts:
                trace -= part.trace() * ((-s * delay).exp() - (-center * delay).exp())
            return phase + trace.imag

        return bearing(start), bearing(end)

    def guesses(self, line: float | None, effort: int) -> Guesses:
        with np.errstate(all="ignore"):
            points = dense_guesses(self._dense, line, effort)
        if self.real:
            points = np.where(points.imag < 0, points.conj(), points)
        grain = 1e-7 * self.reach
        points = points[np.unique(np.round(points / grain), return_index=True)[1]]
        return Guesses(points, np.ones(len(points), bool))

    def census(self, line: float) -> float:
        dense = self._dense
        offset = line - dense.undelayed.trace().real / dense.size
        with np.errstate(all="ignore"):
            radii = dense.singular_values * np.exp(-line * dense.lags)[:, None]
            heights = np.sqrt(np.maximum(radii**2 - offset**2, 0)).sum(axis=1)
        return float(np.nan_to_num(heights @ dense.lags / np.pi, nan=np.inf))

    def quick_count(self, line: float, budget: int) -> int | None:
        with np.errstate(all="ignore"):
            return self._dense.count_right(line, min(budget, 20 * self.max_steps))

    def shortcut(self, start: acb, radius: arb | None) -> Disc | None:
        point = complex(start)
        pair = next((p for p in self._pairs if abs(p.root - point) <= 2 * p.error), None)
        if pair is None:
            with np.errstate(all="ignore"):
                pair = self._dense.eigenpair(point)
            if pair is None:
                return None
            self._pairs.append(pair)
        if radius is None:
            return Disc(acb(pair.root), arb(pair.error), 1, 128)
        step, error = self._dense.correction(pair)
        if error < radius:
            return Disc((acb(pair.root) + step).mid(), arb(error), 1, current_bits())
        return self._iterate(pair, radius)

    def _iterate(self, pair: Eigenpair, radius: arb) -> Disc | None:
        """Newton's method with the Jacobian in doubles and the residual from the exact data."""
        dense, s = self._dense, acb(pair.root)
        root = pair.root if pair.root.imag or not self.real else pair.root.real
        factors = linalg.lu_factor(dense.bordered(root, pair.vector))
        matrices, delays = self._source()
        x = acb_mat([[value] for value in (pair.vector * dense.scaling).tolist()])
        previous = np.inf
        while True:
            residual = x * s
            for matrix, delay in zip(matrices, delays, strict=True):
                residual -= matrix * x * (-s * delay).exp()
            entries = [
                r / d for r, d in zip(residual.entries(), dense.scaling.tolist(), strict=True)
            ]
            unit = arb((1, int(max(-(2.0**40), *map(log2_size, entries)))))
            scaled = np.array([*(complex(entry / unit) for entry in entries), 0])
            noise = max(float(entry.rad() / unit) for entry in entries)
            step = linalg.lu_solve(factors, scaled if isinstance(root, complex) else scaled.real)
            size = unit * float(np.linalg.norm(step) * dense.reach)
            if noise > 2.0**-20:  # The residual is lost in rounding, whose effect scales the error.
                size += unit * (noise * pair.error / np.finfo(float).eps / dense.reach)
            s = (s - unit * acb(complex(step[-1] * dense.reach))).mid()
            x = (x - acb_mat([[v] for v in (step[:-1] * dense.scaling).tolist()]) * unit).mid()
            if 8 * size < radius or not log2_size(size) < previous - 4:
                return Disc(s, (8 * size).max(radius / 1024).abs_upper(), 1, current_bits())
            previous = log2_size(size)


def _norm(entries: list[acb]) -> arb:
    sizes = (entry.abs_upper() for entry in entries)
    return sum((size * size for size in sizes), arb(0)).abs_upper().sqrt().abs_upper()
