"""The characteristic function of a loop, written out or kept as a determinant (Lemmas 2-5, 18).

Every bound holds for all values of the parameter in a cell.
"""

from collections.abc import Iterator
from functools import reduce
from math import factorial, prod
from typing import NamedTuple

from flint import acb, acb_mat, arb, arb_poly, fmpq

from .models import SQUARE, Model, constant, exp, frobenius, identity, matrix, matrix_exp, quotient
from .reading import MAX_SIZE, afford, require

# For each product of exponentials exp(−s τᵢ), the indices i in increasing order.
Monomials = dict[tuple[int, ...], Model]
_SPARE_ORDERS = 3  # by which the series in w is longer than that in t, for it costs less


class Loop(NamedTuple):
    """x′ = A x + Σ B K x(t − τ) over the ``inputs`` (B, τ), with τ real and not negative."""

    A: Model
    inputs: list[tuple[Model, Model]]
    K: Model


def leverrier(loop: Loop) -> Iterator[tuple[Monomials, Monomials]]:
    """Lemma 2: cₖ and Xₖ for k = 0, …, n, with zᵢ for exp(−s τᵢ)."""
    size, inputs = loop.A.rows(), [B for B, _ in loop.inputs]
    rank, ranks = _rank(inputs), [_rank([B]) for B in inputs]
    X: Monomials = {(): identity(size)}
    yield {(): constant(1)}, X
    for step in range(1, size + 1):
        MX = {monomial: loop.A * part for monomial, part in X.items()}
        for monomial in (monomial for monomial in X if len(monomial) < rank):
            fed_back = loop.K * X[monomial]
            for i, B in enumerate(inputs):
                if monomial.count(i) < ranks[i]:
                    key = tuple(sorted((*monomial, i)))
                    MX[key] = MX[key] + B * fed_back if key in MX else B * fed_back
                require(len(MX) * size <= MAX_SIZE, "the determinant has too many terms")
        c = {key: Model([t.trace() / -step for t in MX[key].terms], MX[key].order) for key in MX}
        X = {key: MX[key] + identity(size) * c[key] for key in MX}
        yield c, X


def _rank(inputs: list[Model]) -> int:
    """A bound on the rank of every combination: its rows, or its columns, that are not zero."""
    places = set()
    for B in inputs:
        for i, row in enumerate(B.hull().tolist()):
            places |= {(i, j) for j, entry in enumerate(row) if not entry.is_zero()}
    return min(len({i for i, _ in places}), len({j for _, j in places}))


class Quasipolynomial:
    """c(s) = Σ pₖ(s) exp(−s hₖ), from the ``lags`` τᵢ and cₖ of Lemma 2, with K times ``scale``."""

    def __init__(self, lags: list[Model], c: list[Monomials], scale: acb, order: int) -> None:
        parts: dict[tuple[int, ...], list[Model]] = {}  # each pₖ, from its constant term up
        for key, value in (item for step in c for item in step.items()):
            if key in parts or not value.is_zero():
                parts.setdefault(key, []).insert(0, value * scale ** len(key))
        self.degree, self.order = len(c) - 1, order + _SPARE_ORDERS
        self.delays = [sum((lags[i] for i in key), constant(0)) for key in parts]
        self.coefficients = matrix(1, [value for part in parts.values() for value in part])
        self._majorants = [arb_poly([value.size() for value in part]) for part in parts.values()]
        self._lengths = [len(part) for part in parts.values()]
        afford(sum(self._lengths) * (self.order + self.degree) * self.order * 8)

    def is_led_by_power(self, line: fmpq, top: fmpq) -> bool:
        """Lemma 3: whether Re(c(s)/sⁿ) > 0 for all Re s ≥ line and |s| ≥ top."""
        waves = [_wave_bound(line, delay) for delay in self.delays]
        return bool(self._weighted(waves, arb(top)) < 2 * arb(top) ** self.degree)

    def _weighted(self, weights: list[arb], reach: arb) -> arb:
        """A bound on Σ weights[k] |pₖ(s)| for |s| ≤ reach."""
        return sum(p(reach) * weight for p, weight in zip(self._majorants, weights, strict=True))

    def on_disc(self, center: Model, radius: fmpq) -> tuple[Model, arb]:
        """Lemma 4(a): c(center + radius w) as the coefficients of a polynomial, and its error."""
        rows, errors = self._rows(center, acb(radius), None)
        return self.coefficients * rows, self._weighted(errors, center.size() + radius)

    def on_segment(self, line: fmpq, middle: fmpq, half: fmpq) -> tuple[Model, arb]:
        """Lemma 4(b): the same for c(line + i(middle + half w)), with real w."""
        rows, errors = self._rows(constant(acb(line, middle)), acb(0, half), line)
        return self.coefficients * rows, self._weighted(errors, abs(acb(line, middle)) + half)

    def direction(self, line: fmpq, middle: fmpq, half: fmpq) -> acb | None:
        """Lemma 4(c): a v with Re(c/v) > 0 on that segment, or None if none is found."""
        polynomial, error = self.on_segment(line, middle, half)
        value, slope = polynomial.terms[0].mid().entries()[:2]
        for v in (value, slope * acb(0, 1), slope * acb(0, -1)):  # The slope suits a near root.
            if (value / v).real > 0:
                first, *rest = (x for term in polynomial.terms for x in (term / v).real.entries())
                if first - sum(map(abs, rest)) > error / abs(v):
                    return v
        return None

    def _rows(self, center: Model, step: acb, line: fmpq | None) -> tuple[Model, list[arb]]:
        """Each sʲ exp(−s hₖ) as a polynomial in w, and the error of each exponential."""
        span = range(self.order + 1 + self.degree)
        times_w = acb_mat([[j == i + 1 for j in span] for i in span])
        rows, errors = [], []
        for delay, length in zip(self.delays, self._lengths, strict=True):
            angle = abs(step) * delay.size()
            drift = center.size() * (delay - constant(delay.terms[0].mid())).size()
            if line is not None and angle + drift > 1:  # The series would be wider than 0 ± bound.
                wave, error = [], _wave_bound(line, delay)
            else:
                wave = [exp(-center * delay)]
                for power in range(1, self.order + 1):
                    wave.append(wave[-1] * delay * (-step / power))
                error = wave[0].size() * angle ** len(wave) / factorial(len(wave)) * angle.exp()
            rows.append(matrix(1, wave + [constant(0)] * (len(span) - len(wave))))
            errors.append(error)
            for _ in range(length - 1):
                rows.append(rows[-1] * center + rows[-1] * times_w * step)
        powers = range(max(len(row.terms) for row in rows))
        return Model(acb_mat([row.term(k).entries() for row in rows]) for k in powers), errors


def remainder(rows: list[list[Model]], lags: list[Model], divisor: list[Model]) -> list[Model]:
    """Lemma 18: R by rising powers, from the pₖ and D by falling ones. C multiplies by s mod D."""
    unit = identity(size := len(divisor) - 1)
    C = matrix(size, unit.entries()[size:] + [quotient(-c, divisor[0]) for c in divisor[:0:-1]])
    total = unit * 0
    for row, lag in zip(rows, lags, strict=True):
        total += reduce(lambda value, c: value * C + unit * c, row, unit * 0) * matrix_exp(-C * lag)
    return total.entries()[:size]


def _wave_bound(line: fmpq, delay: Model) -> arb:
    """A bound on |exp(−s delay)| for Re s ≥ line."""
    return (-(delay * line).least()).exp()


class Determinant:
    """Lemma 5: the same services for a large loop, with one ball for each entry over the cell."""

    def __init__(self, loop: Loop, scale: acb, order: int) -> None:
        self.degree, self.order = loop.A.rows(), order
        self.delays = [delay for _, delay in loop.inputs]
        self.terms = [(loop.A.hull(), arb(0))]
        self.terms += [((B * loop.K).hull() * scale, delay.hull().real) for B, delay in loop.inputs]
        self._identity = identity(self.degree).hull()

    def _at(self, s: acb) -> acb_mat:
        afford()
        return sum((A * -(-s * delay).exp() for A, delay in self.terms), self._identity * s)

    def is_led_by_power(self, line: fmpq, top: fmpq) -> bool:
        return _keeps_right([(A, (-delay * line).exp() / top) for A, delay in self.terms])

    def direction(self, line: fmpq, middle: fmpq, half: fmpq) -> acb | None:
        center = self._at(acb(line, middle))
        inverse = center.solve(self._identity, nonstop=True)
        parts = [(inverse, arb(half))]
        for A, delay in self.terms[1:]:
            parts.append((inverse * A, (-delay * line).exp() * abs(delay * half).min(2)))
        return center.det() if _keeps_right(parts) else None

    def on_disc(self, center: Model, radius: fmpq) -> tuple[Model, arb]:
        """The polynomial in w that equals c(center + radius w) at the roots of unity."""
        middle, points = center.hull(), self.order + 1
        wide = (1 / sum((delay for _, delay in self.terms), arb(1))).max(2 * radius)
        ceiling = prod(frobenius(acb_mat([r])) for r in self._at(middle + SQUARE * wide).tolist())
        turns = [(acb(2 * k) / points).exp_pi_i() for k in range(points)]
        values = [self._at(middle + turn * radius).det() for turn in turns]
        return Model([acb_mat([acb.dft(values)]) / points]), 4 * ceiling * (radius / wide) ** points


def _keeps_right(parts: list[tuple[acb_mat, arb]]) -> bool:
    """Lemma 5(a): whether Re det(I + Σ xₖEₖ) > 0 for all |xₖ| up to the bounds given."""
    norm = sum((frobenius(E) * bound for E, bound in parts), arb(0))
    trace = sum(abs(E.trace()) * bound for E, bound in parts)
    return bool(trace - (1 - norm).log() - norm < arb.pi() / 2)  # The log is nan unless norm < 1.
