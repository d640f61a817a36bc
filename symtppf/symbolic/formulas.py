"""The derivation of e^(At), B, W, P and the gains over an exact field.

χ is the factor of det(sI − A) whose r roots are not stable, and the rows of L span the left
invariant subspace that belongs to it. Every function of A is a polynomial modulo χ. The shortest
delay τ₀ is taken out first: with B = e^(−Aτ₀)B̃, the design for B is that for B̃ times e^(Aτ₀).
"""

import numpy as np
import sympy as sp

from symtppf._cached import cached_property
from symtppf.arithmetic.precision import LOW_BITS, precision
from symtppf.model.plant import Plant
from symtppf.symbolic import algebra as al
from symtppf.symbolic.algebra import Polynomial
from symtppf.symbolic.field import Element, Field
from symtppf.symbolic.forms import express, square_root, tidy
from symtppf.symbolic.modes import Modes, PolynomialFactor
from symtppf.symbolic.splitting import Piece, coefficients, split


class Exponential:
    """e^(xt) on the roots that are not stable, or on all of them, as a polynomial in x.

    With x = S + N, where S takes each root to itself and N is nilpotent, it is e^(St) Σ (Nt)ᵏ/k!,
    and e^(St) is a sum over the real pieces of the square-free polynomial.
    """

    def __init__(self, field: Field, modes: Modes, *, stable_too: bool) -> None:
        self.field, self.modes, self.stable_too = field, modes, stable_too
        self.factors = [f for f in modes.factors if stable_too or False in modes.stable_roots(f)]
        exact = [(coefficients(field, factor), factor.multiplicity) for factor in self.factors]
        self.whole = al.product(field, exact)
        self.radical = al.product(field, ((polynomial, 1) for polynomial, _ in exact))

    def _is_mixed(self, factor: PolynomialFactor) -> bool:
        """Whether ``factor`` has stable roots that must be left out."""
        return not self.stable_too and True in self.modes.stable_roots(factor)

    def _pieces(self, factor: PolynomialFactor) -> list[Piece]:
        pieces, mixed = split(self.field, factor), self._is_mixed(factor)
        return [piece for piece in pieces if not (mixed and piece.is_stable(self.modes, factor))]

    def _covered(self, factor: PolynomialFactor) -> list[Polynomial]:
        if self._is_mixed(factor):
            return [piece.polynomial() for piece in self._pieces(factor)]
        return [coefficients(self.field, factor)]

    @cached_property
    def modulus(self) -> Polynomial:
        """The polynomial of the roots that are covered."""
        parts = [(part, f.multiplicity) for f in self.factors for part in self._covered(f)]
        return al.product(self.field, parts)

    @cached_property
    def _slope_inverse(self) -> Polynomial:
        return al.euclid(al.derivative(self.radical), self.radical)[1]

    @cached_property
    def _terms(self) -> list[tuple[Piece, Element | None, Polynomial]]:
        """Each piece with its frequency, and the polynomial that is 1 on it and 0 on the others."""
        terms = []
        for piece in (piece for factor in self.factors for piece in self._pieces(factor)):
            own = piece.polynomial()
            slope = al.times(al.divide(self.radical, own)[0], al.derivative(own))
            selector = al.times(slope, self._slope_inverse, self.radical)
            terms.append((piece, square_root(piece.square) if piece.square else None, selector))
        return terms

    @cached_property
    def _semisimple(self) -> Polynomial:
        """S, by the chord method on radical(S) = 0: each step gains one order of multiplicity."""
        result = [self.field.zero, self.field.one]
        for _ in range(max(factor.multiplicity for factor in self.factors) - 1):
            residual = al.compose(self.radical, result, self.whole)
            step = al.times(residual, self._slope_inverse, self.whole)
            result = al.plus(result, al.scaled(step, -1))
        return result

    def __call__(self, time: Element) -> Polynomial:
        field = self.field
        if not time:
            return [field.one]
        simple = [field.zero]
        for piece, frequency, selector in self._terms:
            local = [field.exp(piece.rate * time, express(piece.rate * time))]
            if frequency:
                cos, sin = field.cos_sin(frequency * time, express(frequency * time))
                slope = sin / frequency
                local = al.scaled([cos - piece.rate * slope, slope], local[0])
            simple = al.plus(simple, al.times(local, selector, self.radical))
        result = term = al.compose(simple, self._semisimple, self.whole)
        step = al.scaled(al.plus([field.zero, field.one], al.scaled(self._semisimple, -1)), time)
        for order in range(1, max(factor.multiplicity for factor in self.factors)):
            term = [c / order for c in al.times(term, step, self.whole)]
            result = al.plus(result, term)
        return al.divide(result, self.modulus)[1]


class Derivation:
    """The formulas of one plant, within one budget of work. Results are arrays of elements."""

    def __init__(self, plant: Plant, modes: Modes, budget: float) -> None:
        self.plant, self.modes = plant, modes
        self.field = field = Field(modes.sample, budget)
        self.order = modes.controlled
        self.active = Exponential(field, modes, stable_too=False)
        self.A = al.converted(field, plant.state_matrix)
        self.identity = al.identity(field, plant.states)
        pairs = zip(plant.input_matrices, plant.delays, strict=True)
        given = [(matrix, delay) for matrix, delay in pairs if not matrix.is_zero]
        self.inputs = [(al.converted(field, matrix), field(delay)) for matrix, delay in given]
        # A delay that is a number counts as shorter than any that holds a parameter.
        with precision(LOW_BITS):
            lengths = [(bool(d.free_symbols), modes.sample.ball(d).real.mid()) for _, d in given]
        self.shift = self.inputs[lengths.index(min(lengths))][1] if given else field.zero

    def exponential(self, time: sp.Expr) -> np.ndarray:
        """e^(At)."""
        whole = Exponential(self.field, self.modes, stable_too=True)
        return al.apply(whole(self.field(time)), self.A, self.identity)

    def B(self) -> np.ndarray:
        """Σ e^(−Aτᵢ)Bᵢ."""
        whole = Exponential(self.field, self.modes, stable_too=True)
        terms = (al.apply(whole(-delay), self.A, matrix) for matrix, delay in self.inputs)
        return sum(terms, self._zeros(self.plant.states, self.plant.inputs))

    def W(self) -> np.ndarray:
        """W χ(N) = −S, projected on the subspace of χ along the stable one."""
        if not self.order:
            return self._zeros(self.plant.states, self.plant.states)
        chi, stable = self.active.modulus, self._stable_factor
        projector = al.times(stable, al.euclid(stable, chi)[1])
        left = al.times(projector, self.active(-self.shift), al.times(stable, chi))
        krylov = al.powers(self.A, al.apply(left, self.A, self._krylov[0]), self.order)
        inverse = al.euclid(al.compose(chi, self._mirror, chi), chi)[1]
        divisor = Element(self.field, al.common_denominator(inverse))
        right = al.combine(al.scaled(inverse, divisor), krylov)
        return al.each(lambda entry: -entry / divisor, self._gramian(krylov, right))

    def P(self) -> np.ndarray:
        """The solution of the parametric Riccati equation, which is 0 on the stable modes."""
        if not self.order:
            return self._zeros(self.plant.states, self.plant.states)
        if self.plant.inputs > 1:
            return self._advanced(self._advanced(self._riccati, self.shift).T, self.shift)
        # P = Σ Zᵢⱼ (aAⁱ)ᵀ(aAʲ), where Z(x, y) = (p(x)p(y) − χ(x)χ(y)) / (x + y + γ).
        chi = self.active.modulus
        placed = al.compose(chi, self._mirror)
        quotient = [[self.field.zero]]
        for p, c in zip(placed[:0:-1], chi[:0:-1], strict=True):
            term = al.plus(al.scaled(placed, p), al.scaled(chi, -c))
            quotient.append(al.plus(term, al.times(quotient[-1], self._mirror))[: self.order])
        row = al.each(tidy, self._advanced(self._ackermann, self.shift))
        rows = np.hstack(al.powers(self.A.T, row.T, self.order))
        return al.dot(al.dot(rows, np.array(quotient[:0:-1], dtype=object)), rows.T)

    def gain(self, horizon: sp.Expr) -> np.ndarray:
        """F e^((A+BF)h) e^(−Ah), without its factor e^(−γh)."""
        if not self.order:
            return self._zeros(self.plant.inputs, self.plant.states)
        time, chi = self.field(horizon), self.active.modulus
        if self.plant.inputs > 1:
            rows = -al.dot(self._reduced_input(time).T, self._riccati)
            return self._advanced(rows, self.shift - time)
        # With p(z) = ±χ(−z − γ) and Ackermann's row a, F e^((A+BF)h) = a (χ e^(zh) mod p)(A).
        mirrored = al.times(al.compose(chi, self._mirror, chi), self.active(-time), chi)
        row = al.each(tidy, self._advanced(self._ackermann, self.shift - time))
        return al.apply(al.compose(mirrored, self._mirror), self.A.T, row.T).T

    def _zeros(self, rows: int, columns: int) -> np.ndarray:
        return np.full((rows, columns), self.field.zero)

    @property
    def _mirror(self) -> Polynomial:
        """−x − γ."""
        return [-self.field.gamma, -self.field.one]

    def _advanced(self, rows: np.ndarray, time: Element) -> np.ndarray:
        """rows · e^(At), for rows in the span of L."""
        return al.apply(self.active(time), self.A.T, rows.T).T

    def _reduced_input(self, time: Element) -> np.ndarray:
        """e^(−At) B̃, up to a part in the stable subspace."""
        terms = (al.apply(self.active(self.shift - d - time), self.A, M) for M, d in self.inputs)
        return sum(terms, self._zeros(self.plant.states, self.plant.inputs))

    @cached_property
    def _stable_factor(self) -> Polynomial:
        """det(xI − A) / χ."""
        exact = [(coefficients(self.field, f), f.multiplicity) for f in self.modes.factors]
        return al.divide(al.product(self.field, exact), self.active.modulus)[0]

    @cached_property
    def _basis(self) -> np.ndarray:
        """L, whose rows span those of the stable factor taken at A."""
        if not self.modes.stable:
            return self.identity
        rows = (al.apply(self._stable_factor, self.A.T, unit[:, None]) for unit in self.identity)
        return al.row_basis((list(row.flat) for row in rows), self.order)

    @cached_property
    def _krylov(self) -> list[np.ndarray]:
        """B̃, AB̃ and so on, up to the power r − 1."""
        return al.powers(self.A, self._reduced_input(self.field.zero), self.order)

    @cached_property
    def _ackermann(self) -> np.ndarray:
        """The row a in the span of L with a Aᵏ B̃ = 0 for k < r − 1, and 1 for k = r − 1."""
        controllability = al.dot(self._basis, np.hstack(self._krylov))
        last = al.identity(self.field, self.order)[:, -1:]
        return al.dot(al.solve(controllability.T, last).T, self._basis)

    def _gramian(self, krylov: list[np.ndarray], right: np.ndarray) -> np.ndarray:
        """Σ χᵢ₊ⱼ₊₁ krylov[i] rightᵀ Nʲ, with N = −Aᵀ − γ. For AⁱB and B it is S = −W χ(N)."""
        chi, mirror = self.active.modulus, al.combine(self._mirror, [self.identity, self.A])
        left = [al.combine(chi[j + 1 :], krylov) for j in range(self.order)]
        return al.dot(np.hstack(left), np.hstack(al.powers(mirror, right, self.order)).T)

    @cached_property
    def _riccati(self) -> np.ndarray:
        """P for B̃: −χ(N) Lᵀ (L S Lᵀ)⁻¹ L."""
        chi, basis = self.active.modulus, self._basis
        gramian = self._gramian(self._krylov, self._krylov[0])
        reduced = al.dot(al.dot(basis, gramian), basis.T)
        right = al.apply(al.compose(chi, self._mirror, chi), self.A.T, basis.T)
        return al.each(tidy, -al.dot(basis.T, al.solve(reduced.T, right.T)))
