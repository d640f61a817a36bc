"""B, P and the gains in ball arithmetic, for any plant without parameters.

These are the identities of `formulas`, on the r × r part (A_c, B_c) that is not stable.
"""

from collections.abc import Iterator
from functools import reduce
from itertools import accumulate, islice
from math import comb
from operator import mul

import numpy as np
import sympy as sp
from flint import acb, acb_mat, acb_poly, arb, arb_mat

from symtppf._cached import cached_property, remembered
from symtppf.arithmetic.balls import to_ball
from symtppf.arithmetic.exponential import exponential_modulo
from symtppf.arithmetic.precision import current_bits, ladder, precision
from symtppf.model.plant import Plant
from symtppf.symbolic.modes import Modes

# After this many precisions the balls are left wide, and the caller raises its own precision.
_ATTEMPTS = 4
# With one input and more modes than this, the coefficients of K take seconds to prepare, while its
# value at an exact γ takes a hundredth of that.
_MANY_MODES = 24


def input_matrix(plant: Plant) -> acb_mat:
    """B = Σ e^(−Aτᵢ)Bᵢ."""
    A, total = plant.state_matrix.ball(), acb_mat(plant.states, plant.inputs)
    for matrix, delay in zip(plant.input_matrices, plant.delays, strict=True):
        total += (A * -to_ball(delay)).exp() * matrix.ball()
    return acb_mat(total.real)


def enclose(plant: Plant, modes: Modes) -> "Enclosures":
    """The coefficients, prepared with enough guard bits to give gains at the current precision."""
    wanted = current_bits()
    # The loss grows with the size of the plant. A trial at γ = 1 shows if this guess covers it.
    first = wanted + 32 + 8 * (plant.states + modes.controlled)
    for bits in islice(ladder(first, _ATTEMPTS * first, growth=1.5), _ATTEMPTS):
        with precision(bits):
            enclosures = Enclosures(plant, modes)
            trial = enclosures.gain(acb(1), acb(0))
            if sum(map(abs, trial.entries()), arb(0)).rel_accuracy_bits() >= wanted + 16:
                break
    return enclosures


class Enclosures:
    """The coefficients of the powers of γ, prepared once at the current precision.

    Preparing them loses many bits, which guard bits pay for. Summing them for a γ loses few.
    """

    def __init__(self, plant: Plant, modes: Modes) -> None:
        self.plant, self.order, self.bits = plant, modes.controlled, current_bits()
        self._horizons: dict[object, acb_mat] = {}
        self._gains: dict[object, acb_mat] = {}
        self.chi, stable = _split(modes)
        self.A, self.basis = self.plant.state_matrix.ball(), _identity(self.plant.states)
        if modes.stable:
            self.A, self.basis = _restricted(self.A, stable, self.order)
        transposed, row = self.A.transpose(), acb_mat(plant.inputs, self.order)
        for matrix, delay in zip(plant.input_matrices, plant.delays, strict=True):
            back = exponential_modulo(self.chi, -to_ball(delay))
            row += _applied((self.basis * matrix.ball()).transpose(), back, transposed)
        self.B = acb_mat(row.real).transpose()
        self._krylov = _powers(self.B.transpose(), transposed, self.order)

    def gain(self, gamma: acb | sp.Expr, horizon: acb | sp.Expr) -> acb_mat:
        """The gain for arguments that are balls or, with less loss, exact SymPy values."""
        key = _key(gamma), _key(horizon), current_bits()  # Each term of a loop asks for it anew.
        return remembered(self._gains, key, lambda: self._gain(gamma, horizon))

    def _gain(self, gamma: acb | sp.Expr, horizon: acb | sp.Expr) -> acb_mat:
        key, is_exact = _key(horizon), isinstance(gamma, sp.Expr) or gamma.is_exact()
        with precision(self.bits):
            gamma, horizon = (x if isinstance(x, acb) else to_ball(x) for x in (gamma, horizon))
            if self.plant.inputs == 1 and self.order > _MANY_MODES and is_exact:
                return self._single_gain(gamma, horizon) * (-gamma * horizon).exp()
            prepared = remembered(self._horizons, key, lambda: self._for_horizon(horizon))
        decay = (-gamma * horizon).exp()
        if self.plant.inputs == 1:
            return _summed(prepared, gamma) * decay
        gramian, rows = self._gramian(gamma)
        solved = gramian.transpose().solve(prepared * rows.transpose(), nonstop=True)
        return solved.transpose() * prepared * self.basis * decay

    def riccati(self, gamma: acb) -> acb_mat:
        """P = −χ(N) S⁻¹, with N = −Aᵀ − γ."""
        with precision(self.bits):
            placed = self.chi(acb_poly([-gamma, -1])) % self.chi
            value = _applied(_identity(self.order), placed, self.A)
            inner = self._gramian(gamma)[0].transpose().solve(value, nonstop=True)
        return -self.basis.transpose() * inner * self.basis

    @cached_property
    def _ackermann_rows(self) -> acb_mat:
        """a Aᵏ for each k, where a is the last row of the inverse controllability matrix."""
        last = acb_mat([[int(k == self.order - 1)] for k in range(self.order)])
        row = _stacked(self._krylov).solve(last, nonstop=True, algorithm="lu").transpose()
        return _stacked(_powers(row, self.A, self.order))

    def _single_gain(self, gamma: acb, horizon: acb) -> acb_mat:
        """e^(γh) K(γ) = a q(−A − γ) e^(−Ah), where q(x) is χ(−x − γ) e^(−xh) modulo χ."""
        back, mirror = exponential_modulo(self.chi, -horizon), acb_poly([-gamma, -1])
        q = self.chi(mirror) % self.chi * back % self.chi
        return self._as_rows([q(mirror) * back % self.chi])

    def _for_horizon(self, horizon: acb) -> acb_mat:
        """e^(−A_c h); for one input, `_single_gain` with a row for each power of γ."""
        if self.plant.inputs > 1:
            return (self.A * -horizon).exp()
        back, powers = exponential_modulo(self.chi, -horizon), [acb_poly()] * (2 * self.order)
        for first, outer in enumerate(_mirrored(self.chi)):
            for second, inner in enumerate(_mirrored(outer * back % self.chi)):
                powers[first + second] += inner
        return self._as_rows([polynomial * back % self.chi for polynomial in powers])

    def _as_rows(self, polynomials: list[acb_poly]) -> acb_mat:
        """a p(A) for each polynomial p, acting on the plant's own state."""
        coefficients = acb_mat([[p[k] for k in range(self.order)] for p in polynomials])
        return coefficients * self._ackermann_rows * self.basis

    def _gramian(self, gamma: acb) -> tuple[acb_mat, acb_mat]:
        """S, and Bᵀχ(N)."""
        size, entries = self.order, _summed(self._gramian_table, gamma).entries()
        square, rest = entries[: size * size], entries[size * size :]
        return acb_mat(size, size, square), acb_mat(self.plant.inputs, size, rest)

    @cached_property
    def _gramian_table(self) -> acb_mat:
        """S = Σ χᵢ₊ⱼ₊₁ AⁱBBᵀNʲ above Bᵀχ(N), with a row of their entries for each power of γ."""
        with precision(self.bits):
            return acb_mat([matrix.entries() for matrix in self._gramian_coefficients()])

    def _gramian_coefficients(self) -> Iterator[acb_mat]:
        size, unit = self.order, _identity(self.plant.inputs)
        blocks = [self.B]
        for k in range(size - 1, 0, -1):
            blocks.append(self.A * blocks[-1] + self.B * self.chi[k])
        tails = [*reversed(blocks), self.B * 0]
        left = [_stacked([tail, unit * self.chi[j]]).transpose() for j, tail in enumerate(tails)]
        right = [*self._krylov, self._krylov[-1] * self.A.transpose()]
        for power in range(size + 1):
            weighted = [left[j] * ((-1) ** j * comb(j, power)) for j in range(power, size + 1)]
            yield _stacked(weighted).transpose() * _stacked(right[: len(weighted)])


def _key(number: acb | sp.Expr) -> object:
    """What stands for ``number`` in a dictionary, since a ball has no hash."""
    if not isinstance(number, acb):
        return number
    parts = number.real.mid(), number.real.rad(), number.imag.mid(), number.imag.rad()
    return tuple(part.man_exp() if part.is_finite() else None for part in parts)


def _summed(coefficients: acb_mat, gamma: acb) -> acb_mat:
    """Σ γᵏ · (row k)."""
    return acb_mat([_powers(acb(1), gamma, coefficients.nrows())]) * coefficients


def _mirrored(polynomial: acb_poly) -> list[acb_poly]:
    """The coefficients of the powers of γ in polynomial(−x − γ)."""
    result = [polynomial(acb_poly([0, -1]))]
    for power in range(1, polynomial.length()):
        result.append(result[-1].derivative() * (1 / acb(power)))
    return result


def _split(modes: Modes) -> tuple[acb_poly, acb_poly]:
    """det(sI − A) as the product of a factor with no stable root and one with no other."""
    parts = {False: [acb_poly([1])], True: [acb_poly([1])]}
    for factor in modes.factors:
        kinds = modes.stable_roots(factor)
        roots = [(root, e.side < 0) for e, root in modes.refined(factor)] if len(kinds) > 1 else []
        for stable in kinds:
            own = [root for root, kind in roots if kind == stable]
            polynomial = acb_poly.from_roots(own) if own else factor.ball()
            parts[stable] += [acb_poly([c.real for c in polynomial.coeffs()])] * factor.multiplicity
    return reduce(mul, parts[False]), reduce(mul, parts[True])


def _restricted(A: acb_mat, stable: acb_poly, rank: int) -> tuple[acb_mat, acb_mat]:
    """A_c and L with L A = A_c L. The rows of L are generic combinations of those of stable(A).

    Pivoting picks the columns where L is the identity. If the rows were dependent, L would be nan.
    """
    weights = np.random.default_rng(0).integers(-(2**30), 2**30, (rank, A.nrows()))
    image = _applied(acb_mat(weights.tolist()), stable, A).real
    rest, columns = np.array(image.mid().tolist(), dtype=object), []
    for _ in range(rank):
        columns.append(j := int(np.argmax(abs(rest[0]))))
        rest = rest[1:] - np.outer(rest[1:, j], rest[0] / rest[0, j])
        rest = np.vectorize(arb.mid, otypes=[object])(rest)
        rest[:, j] = arb(0)

    def chosen(matrix: acb_mat | arb_mat) -> acb_mat:
        return acb_mat([[row[j] for j in columns] for row in matrix.tolist()])

    basis = acb_mat(chosen(image).solve(acb_mat(image), nonstop=True).real)
    return basis * chosen(A), basis


def _identity(size: int) -> acb_mat:
    return acb_mat(size, size, 1)


def _applied(rows: acb_mat, polynomial: acb_poly, matrix: acb_mat) -> acb_mat:
    """rows · polynomial(matrix)."""
    result = rows * 0
    for coefficient in reversed(polynomial.coeffs()):
        result = result * matrix + rows * coefficient
    return result


def _powers(start: acb | acb_mat, factor: acb | acb_mat, count: int) -> list[acb | acb_mat]:
    """start, start · factor, start · factor² and so on: ``count`` of them."""
    return list(accumulate([factor] * (count - 1), mul, initial=start))


def _stacked(blocks: list[acb_mat]) -> acb_mat:
    """The ``blocks``, one above the other."""
    return acb_mat([row for block in blocks for row in block.tolist()])
