"""The characteristic function of a system too large to write out, as a determinant of balls."""

from collections.abc import Callable, Iterable
from functools import lru_cache
from math import inf, prod

from flint import acb, acb_mat, arb

from symtppf._cached import cached_property
from symtppf.arithmetic.ball_tools import diagonal, square
from symtppf.arithmetic.precision import LOW_BITS, current_bits, precision
from symtppf.spectrum.function.characteristic import Characteristic, Estimator
from symtppf.spectrum.function.dense import CONTRACTION, Dense

# The matrices Aₖ and the delays τₖ, at the current precision.
Matrices = tuple[list[acb_mat], list[arb]]

# A segment costs an inverse, of n³ multiplications. This many of them take about a minute.
_COUNT_MULTIPLICATIONS = 3 * 10**8
# A determinant with this many correct bits has an angle within 2^−12 of that of its midpoint.
_PHASE_BITS = 16
# Elimination in balls loses up to about this many bits for each row.
_BITS_PER_ROW = 4


class Determinant(Characteristic):
    """det(sI − Σ Aₖ exp(−s τₖ)) for what ``source`` returns, in the coordinates of ``dense``."""

    def __init__(self, source: Callable[[], Matrices], dense: Dense, floats: Estimator) -> None:
        self.real, self.degree, self.floats = dense.real, dense.size, floats
        self.length_scale = dense.length_scale
        self.max_steps = max_steps(dense.size)
        self._source, self._scaling, self._has_delay = source, dense.scaling, bool(dense.longest)
        self._balanced = lru_cache(maxsize=3)(self._balanced_at)

    @property
    def is_polynomial(self) -> bool:
        with precision(LOW_BITS):
            return not self._has_delay and all(delay.is_zero() for delay in self._source()[1])

    def _balanced_at(self, bits: int) -> Matrices:
        matrices, delays = self._source()
        if (self._scaling != 1).any():
            left, right = diagonal((1 / self._scaling).tolist()), diagonal(self._scaling.tolist())
            matrices = [left * matrix * right for matrix in matrices]
        return matrices, delays

    def _terms(self) -> Iterable[tuple[acb_mat, arb]]:
        return zip(*self._balanced(current_bits()), strict=True)

    @cached_property
    def _identity(self) -> acb_mat:
        return diagonal([1] * self.degree)

    def _at(self, s: acb) -> acb_mat:
        total = self._identity * s
        for matrix, delay in self._terms():
            total -= matrix * (-s * delay).exp()
        return total

    def _hadamard_bound(self, center: acb, radius: arb) -> arb:
        """A bound on the determinant over a disc: the product of the lengths of the rows."""
        with precision(LOW_BITS):
            return prod(map(_norm, self._at(square(center, radius)).tolist()))

    def taylor(self, center: acb, order: int) -> list[acb]:
        """By the Fourier transform on a tiny circle; Cauchy's estimate bounds the aliasing."""
        points, wide = order + 1, arb(self.length_scale / 4)
        bits = current_bits() + _BITS_PER_ROW * self.degree
        ratio = arb((1, -(bits // points + 1)))
        aliasing = 2 * self._hadamard_bound(center, wide) * ratio**points
        with precision(current_bits() + bits + 64):
            turns = [(acb(2 * index) / points).exp_pi_i() for index in range(points)]
            values = [self._at(center + wide * ratio * turn).det() for turn in turns]
            coefficients = [
                square(total / points / ratio**power, aliasing) / wide**power
                for power, total in enumerate(acb.dft(values))
            ]
        real = self.real and center.imag.is_zero()
        return [acb(c.real) if real else +c for c in coefficients]

    def remainder(self, center: acb, radius: arb, order: int) -> arb:
        wide = (2 * radius).max(self.length_scale / 4).abs_upper()
        return 2 * self._hadamard_bound(center, wide) / wide ** (order + 1)

    def root_bound(self, line: float) -> arb:
        sizes = (_norm(matrix.entries()) * (-line * delay).exp() for matrix, delay in self._terms())
        return sum(sizes, arb(0)).abs_upper()

    def bearings(self, start: acb, end: acb) -> tuple[arb, arb] | None:
        """With E = Δ(center)⁻¹Δ(s) − I small on the segment, arg det moves by about Im tr E."""
        center = ((start + end) / 2).mid()
        matrix = self._at(center)
        inverse = matrix.solve(self._identity, nonstop=True)
        parts = [(inverse * A, delay) for A, delay in self._terms() if not delay.is_zero()]
        segment = start.union(end)
        size = _norm(inverse.entries()) * abs(segment - center)
        for part, delay in parts:
            along, middle = (-segment * delay).exp(), (-center * delay).exp()
            change = abs(along - middle).abs_upper().min(abs(along) + abs(middle))
            size += _norm(part.entries()) * change
        if not size < CONTRACTION or (value := matrix.det()).rel_accuracy_bits() < _PHASE_BITS:
            return None
        phase = value.mid().arg() + arb(0, 2.0 ** (4 - _PHASE_BITS))

        def bearing(s: acb) -> arb:
            trace = inverse.trace() * (s - center)
            for part, delay in parts:
                trace -= part.trace() * ((-s * delay).exp() - (-center * delay).exp())
            return phase + trace.imag

        return bearing(start), bearing(end)

    def trusted_from(self, needed: float) -> float:
        return -inf


def max_steps(size: int) -> int:
    """The most segments that a count in balls may take for a determinant of this order."""
    return 100 + _COUNT_MULTIPLICATIONS // size**3


def _norm(entries: list[acb]) -> arb:
    """An upper bound on the Euclidean length."""
    sizes = (entry.abs_upper() for entry in entries)
    return sum((size * size for size in sizes), arb(0)).abs_upper().sqrt().abs_upper()
