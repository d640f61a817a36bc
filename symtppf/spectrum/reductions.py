"""Exact rewritings of a `System` into simpler ones with the same characteristic function."""

from collections import Counter
from dataclasses import replace
from functools import partial

import numpy as np
import scipy
import sympy as sp
from flint import acb_mat

from symtppf.arithmetic.ball_tools import diagonal
from symtppf.arithmetic.precision import precision
from symtppf.model.computed import Computed, Matrix
from symtppf.model.description import FixedModes, System, Term, merged
from symtppf.model.matrix import ExactMatrix

# A matrix that this precision cannot invert is left to exact arithmetic.
_REGULARITY_BITS = 128


def without_integral(system: System) -> System:
    """The integral w as a state, in the coordinates (y, w) with y = x + w, so that u = K y.

    With w′ = Â w + Σ Mⱼ u(t − θⱼ), that is y′ = A y + (Â − A) w + Σ Bᵢ u(t − τᵢ) + Σ Mⱼ u(t − θⱼ).
    The new state brings the eigenvalues of Â as roots, so the result is divided by them. If Â is A,
    then y does not see w, and those roots leave with w.
    """
    if system.integral is None:
        return system
    (own,), rate, jumps = system.state, system.integral.rate, system.integral.jumps
    if own.matrix == rate:
        return replace(system, inputs=merged((*system.inputs, *jumps)), integral=None)
    A, unit, zero = own.matrix.formula, sp.eye(system.states), sp.zeros(system.states)
    square = sp.Matrix.hstack(A, rate.sympy - A).col_join(zero.row_join(rate.sympy))
    into_y, into_both = (ExactMatrix(unit.col_join(lower)) for lower in (zero, unit))
    inputs = [Term(into_y @ term.matrix, term.delay) for term in system.inputs]
    inputs += [Term(into_both @ term.matrix, term.delay) for term in jumps]
    return System(
        (Term(ExactMatrix(square)),),
        system.domain,
        tuple(inputs),
        system.gain,
        output=ExactMatrix(unit.row_join(zero)),
        divisor=System((Term(rate),), system.domain),
    )


def without_mass(system: System) -> System:
    """x′ = E⁻¹(…), if E is real, constant and regular, and no other derivative occurs."""
    mass = system.mass
    if mass is None or mass.parameters or not mass.is_real or system.inputs:
        return system
    if not (explicit := replace(system, mass=None)).is_explicit:
        return system
    with precision(_REGULARITY_BITS):
        if not _inverse(mass)[0, 0].is_finite():
            return system
    inverse = Computed(mass.shape, partial(_inverse, mass))
    return replace(explicit, state=tuple(Term(inverse @ t.matrix, t.delay) for t in system.state))


def _inverse(matrix: Matrix) -> acb_mat:
    """Its entries are nan unless the current precision shows that it exists."""
    return matrix.ball().solve(diagonal([1] * matrix.shape[0]), nonstop=True)


def without_fixed_modes(system: System, modes: FixedModes) -> System:
    """The part z = T x that the gain acts on. No other part is in the loop, so x is T⁺ z."""
    inverse = Computed(modes.basis.shape[::-1], _right_inverse, (modes.basis,))
    return replace(
        system,
        state=(Term(modes.rest),),
        inputs=tuple(Term(modes.basis @ t.matrix, t.delay) for t in merged(system.inputs)),
        output=system.output @ inverse if system.output else inverse,
        fixed=None,
    )


def _right_inverse(basis: acb_mat) -> acb_mat:
    return (basis * basis.transpose()).solve(basis, nonstop=True).transpose()


def diagonal_blocks(system: System) -> Counter[System]:
    """The distinct diagonal blocks of a system whose states can be put in triangular order."""
    matrices = [term.matrix for term in system.state if isinstance(term.matrix, ExactMatrix)]
    if system.inputs or len(matrices) < len(system.state):
        return Counter([system])
    pattern = np.any([matrix.pattern for matrix in matrices], axis=0)
    count, labels = 1, None
    if not pattern.all():
        count, labels = scipy.sparse.csgraph.connected_components(pattern, connection="strong")
    if count == 1:
        return Counter([system])
    blocks: Counter[System] = Counter()
    for label in range(count):
        rows = np.flatnonzero(labels == label)
        pairs = zip(matrices, system.state, strict=True)
        blocks[System(tuple(Term(m.block(rows), t.delay) for m, t in pairs), system.domain)] += 1
    return blocks
