"""The two kinds of characteristic function, each joined with its counterpart in floating point."""

from collections.abc import Callable
from math import inf

import mpmath
import numpy as np
from flint import acb, arb

from symtppf._cached import cached_property
from symtppf.arithmetic.newton import newton_in_mpmath
from symtppf.arithmetic.numbers import to_mpmath
from symtppf.arithmetic.precision import LOW_BITS, ladder, mp_context, precision
from symtppf.errors import NoAnswerError
from symtppf.spectrum.counts.by_inverses import count_by_inverses
from symtppf.spectrum.counts.in_floats import UNDECIDED, count_in_floats
from symtppf.spectrum.discs.eigenpairs import (
    Eigenpair,
    eigenpair_in_balls,
    eigenpair_in_floats,
    extended_step,
)
from symtppf.spectrum.function.batch import Batch
from symtppf.spectrum.function.characteristic import Estimator, Guesses, Leading
from symtppf.spectrum.function.dense import Dense
from symtppf.spectrum.function.determinant import Matrices, max_steps
from symtppf.spectrum.function.quasi_polynomial import (
    VANISHING_BITS,
    QuasiPolynomial,
    QuasiTerms,
    TermSource,
)
from symtppf.spectrum.function.taylor_model import TaylorModel, summed
from symtppf.spectrum.guesses.arnoldi import arnoldi_guesses
from symtppf.spectrum.guesses.chains import central_guesses, chain_guesses, roots_in_chains
from symtppf.spectrum.guesses.pade import is_central

# Scaled coefficients with errors below this are as good as an extended double can hold.
_ACCURATE = 1e-18
# Data that cancel more bits than this are taken to be undefined.
_MAX_GUARD_BITS = 1 << 16
# Arnoldi's guesses from neighbouring windows count as one within this many length scales.
_SAME_GUESS = 1e-7
# An inverse in doubles is about this many times as quick as one in balls.
_SPEED_OF_DOUBLES = 20


class BatchEstimator(Estimator):
    """For a quasi-polynomial, which is a `Batch` of one row."""

    spare_bits = 0

    def __init__(self, terms: TermSource, degree: int, real: bool) -> None:
        self.terms, self._degree, self._real = terms, degree, real

    @cached_property
    def batch(self) -> Batch:
        with precision(LOW_BITS):
            return Batch.of(self.terms(), self._degree, self._real)

    def guesses(self, line: float | None, effort: int) -> Guesses:
        unit = self.batch.unit[0]
        with np.errstate(all="ignore"):
            if line is None or not self.batch.longest[0]:
                points, settled = central_guesses(self.batch)
            else:
                points, settled = chain_guesses(self.batch, line / unit, effort)
        return Guesses(points * unit, settled)

    def is_central(self, line: float) -> bool:
        return bool(is_central(self.batch, line / self.batch.unit)[0])

    def expected_count(self, line: float) -> float:
        return (
            roots_in_chains(self.batch, line / self.batch.unit[0]) if self.batch.longest[0] else 0
        )

    def count(self, line: float, budget: int) -> int | None:
        count = int(count_in_floats(self.batch, line / self.batch.unit, budget)[0])
        return None if count == UNDECIDED else count

    def simple_root(self, start: acb, radius: arb | None) -> None:
        return None  # Its Taylor series are as quick as anything.

    def polish(self, start: acb, known_bits: int, bits: int) -> acb:
        context = mp_context(bits)
        terms = [
            (to_mpmath(delay, context), [to_mpmath(c, context) for c in polynomial.coeffs()[::-1]])
            for delay, polynomial in zip(*self.terms(), strict=True)
        ]

        def evaluate(s: mpmath.mpc) -> tuple[mpmath.mpc, mpmath.mpc]:
            value = slope = context.zero
            for delay, coefficients in terms:
                p, derivative = context.polyval(coefficients or [0], s, derivative=True)
                wave = context.exp(-delay * s) if delay else 1
                value += p * wave
                slope += (derivative - delay * p) * wave
            return value, slope

        return newton_in_mpmath(evaluate, start, known_bits, bits)


def quasi_polynomial(
    compute: Callable[[], QuasiTerms],
    degree: int,
    real: bool,
    *,
    whole: bool = False,
    length_scale: float | None = None,
    leading: Leading | None = None,
) -> QuasiPolynomial:
    """The function whose terms ``compute`` returns at the current precision.

    Unless ``whole``, a retarded function leaves out terms that vanish in balls. A caller that only
    refines known roots can give a ``length_scale``, and so save the work that a search needs.
    """
    floats = BatchEstimator(TermSource(compute), degree, real)
    if length_scale is None:
        previous = inf
        for guard in ladder(LOW_BITS, _MAX_GUARD_BITS):
            error = floats.batch.errors.max() if floats.batch.valid[0] else inf
            if error < inf and not _ACCURATE < error < previous / 2:
                break
            previous, floats = error, BatchEstimator(TermSource(compute, guard), degree, real)
        else:
            raise NoAnswerError(
                "the characteristic function is undefined here, or its coefficients pass "
                "1e300; check the parameters, or measure time in other units"
            )
        with precision(LOW_BITS):
            if not (whole or leading) and floats.terms().vanishing():
                with precision(VANISHING_BITS + floats.terms.guard):
                    source = TermSource(compute, floats.terms.guard, compute().vanishing())
                floats = BatchEstimator(source, degree, real)
        length_scale = float(floats.batch.length_scale[0] * floats.batch.unit[0])
    return QuasiPolynomial(floats.terms, degree, real, length_scale, floats, leading=leading)


def taylor_model(orders: list[QuasiTerms], offset: acb) -> TaylorModel:
    """The `TaylorModel` with these fields."""
    terms = summed(orders, offset)
    # It is real for the whole ball only if no coefficient has any imaginary part.
    real = all(c.imag.is_zero() for p in terms.polynomials for c in p.coeffs())
    degree = terms.polynomials[0].degree()
    plain = quasi_polynomial(lambda: terms, degree, real, whole=True)
    return TaylorModel(plain.terms, degree, real, plain.length_scale, plain.floats, orders, offset)


class DenseEstimator(Estimator):
    """For a determinant, whose exact matrices ``source`` returns at the current precision."""

    spare_bits = 11  # Up to 12 digits, doubles then do, and the data are never read exactly.

    def __init__(self, dense: Dense, source: Callable[[], Matrices]) -> None:
        self._dense, self._source = dense, source
        self._pairs: list[Eigenpair] = []

    def guesses(self, line: float | None, effort: int) -> Guesses:
        with np.errstate(all="ignore"):
            points = arnoldi_guesses(self._dense, line, effort)
        if self._dense.real:
            points = np.where(points.imag < 0, points.conj(), points)
        grain = _SAME_GUESS * self._dense.length_scale
        points = points[np.unique(np.round(points / grain), return_index=True)[1]]
        return Guesses(points, np.ones(len(points), bool))

    def is_central(self, line: float) -> bool:
        return False

    def expected_count(self, line: float) -> float:
        """Each singular value of a delayed matrix makes a chain, about the mean undelayed root."""
        dense = self._dense
        offset = line - dense.undelayed.trace().real / dense.size
        with np.errstate(all="ignore"):
            radii = dense.singular_values * np.exp(-line * dense.lags)[:, None]
            heights = np.sqrt(np.maximum(radii**2 - offset**2, 0)).sum(axis=1)
        return float(np.nan_to_num(heights @ dense.lags / np.pi, nan=np.inf))

    def count(self, line: float, budget: int) -> int | None:
        budget = min(budget, _SPEED_OF_DOUBLES * max_steps(self._dense.size))
        with np.errstate(all="ignore"):
            return count_by_inverses(self._dense, line, budget)

    def simple_root(self, start: acb, radius: arb | None) -> tuple[acb, arb] | None:
        point = complex(start)
        pair = next((p for p in self._pairs if abs(p.root - point) <= 2 * p.error), None)
        if pair is None:
            with np.errstate(all="ignore"):
                pair = eigenpair_in_floats(self._dense, point)
            if pair is None:
                return None
            self._pairs.append(pair)
        if radius is None:
            return acb(pair.root), arb(pair.error)
        step, error = extended_step(self._dense, pair)
        if error < radius:
            return (acb(pair.root) + step).mid(), arb(error)
        return eigenpair_in_balls(self._dense, self._source(), pair, radius)

    def polish(self, start: acb, known_bits: int, bits: int) -> acb:
        return start  # A determinant in mpmath is slower than one in balls.
