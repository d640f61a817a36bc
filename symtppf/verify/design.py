"""A controller's and an observer's gain from its definition, and bounds (Lemmas 11 to 15, 17)."""

from functools import cached_property, reduce
from itertools import pairwise
from operator import add
from typing import NamedTuple

from flint import acb, acb_mat, acb_poly, arb, fmpq

from .formulas import NO_VALUE, ZERO, Formula, Matrix, enclose, evaluate, read, read_matrix, varies
from .functions import Loop, leverrier
from .models import EXACT, Model, constant, exp, frobenius, identity, matrix, matrix_exp, quotient
from .reading import Field, require
from .roots import Modes, eigenvalues, sparse


class Plant(NamedTuple):
    """x′ = A x + Σ B u(t − τ) over the ``inputs`` (B, τ)."""

    A: Matrix
    inputs: tuple[tuple[Matrix, Formula], ...]

    def input_matrix(self, A: Model, T: Model, time: Model, p: Model) -> Model:
        """Σ exp(A (time − τᵢ)) T Bᵢ, where ``p`` is the parameter."""
        parts = ((T * enclose(B, p), evaluate(delay, p)) for B, delay in self.inputs)
        return reduce(add, (matrix_exp(A * (time - delay)) * B for B, delay in parts))


class Design:
    """The gain for the ``size`` modes of ``plant`` with Re λ > ``line``; for all without a line."""

    def __init__(self, plant: Plant, horizon: Formula, line: fmpq | None, evidence: Field) -> None:
        self.plant, self.horizon, self.size = plant, horizon, len(plant.A)
        matrices, delays = zip(*plant.inputs, strict=True)
        self.entries = [entry for rows in (plant.A, *matrices) for row in rows for entry in row]
        self.fixed = not varies([horizon, *self.entries, *delays])
        self.T = self.Y = identity(self.size)
        self.controlled: Modes = []
        self.left_alone: Modes = []
        if self.fixed or line is not None:
            self.controlled = eigenvalues(self.size, sparse(plant.A), evidence["modes"])
        if line is not None:
            self.left_alone = [mode for mode in self.controlled if not mode[0].real > line]
            self.controlled = [mode for mode in self.controlled if mode[0].real > line]
            require(all(z.real < line for z, _ in self.left_alone), "a mode may be on the line")
            self.size = sum(count for _, count in self.controlled)
        if self.left_alone and self.controlled:  # Lemma 11
            Y = acb_mat([row.numbers(self.size) for row in evidence["basis"].items(len(plant.A))])
            roots = [ball for ball, count in self.left_alone for _ in range(count)]
            A, rows = enclose(plant.A), Model([Y.transpose() * 0])
            for coefficient in reversed(acb_poly.from_roots(roots).coeffs()):
                rows = rows * A + Model([Y.transpose() * coefficient.real])
            T = (rows.hull() * Y).solve(rows.hull(), nonstop=True)
            require(frobenius(T).is_finite(), "the controlled modes were not split off")
            self.T, self.Y = Model([T]), Model([Y])

    def _reduced(self, p: Model) -> tuple[Model, Model]:
        """A and B on the controlled modes."""
        A = self.T * enclose(self.plant.A, p) * self.Y
        return A, self.plant.input_matrix(A, self.T, constant(0), p)

    def _fraction(self, gamma: Model, p: Model) -> tuple[Model, Model]:
        """Lemma 12(b): exp(γh) K as a matrix over a number."""
        A, B = self._reduced(p)
        back, (top, bottom) = matrix_exp(-A * evaluate(self.horizon, p)), riccati(A, B, gamma)
        return -(back * B).transpose() * top * back, bottom

    @cached_property
    def _polynomials(self) -> list[acb_poly]:
        """That fraction as polynomials in γ, the divisor last. It is the same for all cells."""
        top, bottom = self._fraction(Model([acb(0), acb(1)]), NO_VALUE)
        return [acb_poly(entry.terms) for entry in (*top.entries(), bottom)]

    def gain(self, gamma: Model, p: Model) -> Model:
        """K on the controlled modes. The gain on the whole state is K T."""
        require(gamma.is_real() and gamma.least() > 0, "gamma may not be positive")
        if self.fixed and len(gamma.terms) > 1:
            *entries, bottom = (Model(f(acb_poly(gamma.terms)).coeffs()) for f in self._polynomials)
            top = matrix(len(entries) // self.size, entries)
        else:
            top, bottom = self._fraction(gamma, p)
        K = quotient(top, bottom, p.order) * exp(-gamma * evaluate(self.horizon, p))
        require(frobenius(K.hull()).is_finite(), "the gain may not exist")
        return K

    def _theory(self, low: fmpq, high: fmpq) -> tuple[acb_mat, arb, arb]:
        """Lemma 13: bounds on P, on β = tr BᵀPB and on β/γ, for all γ > 0 in [low, high]."""
        require(self.fixed and low >= 0, "theory needs gamma >= 0, and a design that is fixed")
        for z, _ in self.controlled:
            require(low + 2 * z.real > 0 if low > 0 else z.real.is_zero(), "P may not be positive")
        trace = arb(0).max(sum(z.real * count for z, count in self.controlled))
        top, bottom = riccati(*self._reduced(NO_VALUE), constant(high))
        P = top.hull() / bottom.hull()
        require(frobenius(P).is_finite(), "the plant may not be controllable")
        ratio = self.size + 2 * trace / low if low > 0 else arb(self.size)
        return P, self.size * high + 2 * trace, ratio

    def loop_gain(self, low: fmpq, high: fmpq, predictor: bool) -> arb:
        """Lemma 14: a bound on η for all γ > 0 in [low, high]."""
        (P, beta, ratio), horizon = self._theory(low, high), evaluate(self.horizon).size()
        if predictor:
            return beta * horizon
        bound = beta * ratio.sqrt() * horizon * (horizon * high / 2).exp()
        for rows, delay in self.plant.inputs:
            B, lag = (self.T * enclose(rows)).hull(), evaluate(delay).size()
            weight = (beta * (B.transpose() * P * B).trace()).abs_upper().sqrt()
            bound += weight * lag * (lag * high / 2).exp()
        return bound

    def gain_near_zero(self, high: fmpq) -> arb:
        """Lemma 15(a): a bound on ‖K‖ for all γ in (0, high]."""
        P, beta, _ = self._theory(fmpq(0), high)
        return (beta * P.trace()).abs_upper().sqrt()

    def gain_beyond(self, low: fmpq) -> arb:
        """Lemma 15(b): a bound on ‖K‖ for all γ ≥ low."""
        n, horizon = self.size, evaluate(self.horizon).hull().real
        require(low * horizon >= 2 * n - 1, "the gain may not decay")
        beta = self._theory(low, low)[1]
        A, B = (part.hull() for part in self._reduced(NO_VALUE))
        growth = (beta * beta + n * low**2) / 2 + abs((A * A).trace())
        gramian, powers = B * B.transpose(), arb(1)
        for _ in range(n - 1):
            gramian, powers = A * gramian * A.transpose() + B * B.transpose(), growth * powers + 1
        size = beta * powers * abs(gramian.solve(identity(n).hull(), nonstop=True).trace())
        back = matrix_exp(Model([-A * horizon])).hull()
        return frobenius(back * B) * size * frobenius(back) * (-low * horizon).exp()


def riccati(A: Model, B: Model, gamma: Model) -> tuple[Model, Model]:
    """Lemma 12(a): P = −χ(N) S⁻¹ as a matrix over a number, with N = −Aᵀ − γ."""
    unit, steps = identity(A.rows()), list(leverrier(Loop(A, [], A)))
    N, placed, S = -A.transpose() - unit * gamma, unit, unit * 0
    for (_, X), (c, _) in pairwise(steps):
        placed, S = placed * N + unit * c[()], S * N + X[()] * B * B.transpose()
    if B.terms[0].ncols() == 1 and len(A.terms) == len(B.terms) == 1 and gamma.order == EXACT:
        inverse = [S.terms[0].solve(unit.hull(), nonstop=True)]  # Lemma 12(c)
        for k in range(1, len(S.terms)):
            rest = reduce(add, (S.terms[j] * inverse[k - j] for j in range(1, k + 1)))
            inverse.append(-inverse[0] * rest)
        return -placed * Model(inverse), constant(1)
    *_, (_, X), (c, _) = leverrier(Loop(S, [], S))
    return placed * X[()], c[()]  # S⁻¹ = −Xₙ₋₁/cₙ


class Observer:
    """The observer of the problem ``whole``, for the design's ``A``. Its L is given or designed."""

    def __init__(self, whole: Field, A: Matrix, name: str | None, evidence: Field) -> None:
        field, self.spare_copies = whole["observer"], int("network" in whole)  # Lemma 17(b)
        field.only("C", *(["L"] if "L" in field else ["rate", "slower_than"]))
        self.A, self.C = A, read_matrix(field["C"], len(field["C"].some()), len(A), name)
        self.L = read_matrix(field["L"], len(A), len(self.C), name) if "L" in field else None
        if self.L is None:
            At, Ct = (tuple(zip(*rows, strict=True)) for rows in (A, self.C))
            line = -field["slower_than"].number() if "slower_than" in field else None
            self.dual = Design(Plant(At, ((Ct, ZERO),)), ZERO, line, evidence["observer"])
            self.rate = read(field["rate"], name)

    def error(self, p: Model) -> Model:
        """A − LC. A designed L is −Fᵀ, for the gain F of (Aᵀ, Cᵀ) at γ = rate."""
        A, C = enclose(self.A, p), enclose(self.C, p)
        require(all(x.is_real() for x in A.entries() + C.entries()), "A or C may not be real")
        if self.L is not None:
            return A - enclose(self.L, p) * C
        if not self.dual.size:
            return A
        return A + (self.dual.gain(evaluate(self.rate, p), p) * self.dual.T).transpose() * C

    @cached_property
    def is_stable(self) -> bool:
        """Lemma 17(c): whether A − LC is constant and real, and passes Routh's test."""
        polynomial = self.error(NO_VALUE).hull().charpoly().coeffs()[::-1]
        c = [x.real for x in polynomial]
        while len(c) > 1 and c[1] > 0:
            ratio, c = c[0] / c[1], c[1:]
            for k in range(1, len(c) - 1, 2):
                c[k] -= ratio * c[k + 1]
        return len(c) == 1 and all(x.imag.is_zero() for x in polynomial)
