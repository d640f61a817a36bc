"""Rough roots of many polynomials of one degree, which are quick to find if many are alike.

Some get the eigenvalues of their companion matrices. Each of the others starts from the roots of
the nearest of those, and moves them all at once by Weierstrass's method,
zᵢ ← zᵢ − p(zᵢ) / Πⱼ (zᵢ − zⱼ) over j ≠ i. Where that does not settle, it gets eigenvalues too.
"""

import numpy as np

from symtppf.arithmetic.bounded import Array

# One polynomial in this many gets eigenvalues first. With fewer than the second number, all do.
_STRIDE, _FEW = 12, 36
# The method converges quadratically, so from a fair start this many steps give several digits.
_STEPS = 3
# A root has settled when its step is below this share of its distance from the axis and the others.
_SETTLED = 0.01


def rough_roots(polynomials: Array) -> Array:
    """The roots of sⁿ + Σ polynomials[j] sʲ, for each column. Real ones are exactly real."""
    if polynomials.shape[1] < _FEW:
        return _eigenvalues(polynomials)
    samples = polynomials[:, _STRIDE // 2 :: _STRIDE]
    distances = (abs(samples) ** 2).sum(axis=0) - 2 * (polynomials.T @ samples.conj()).real
    starts = _eigenvalues(samples).take(distances.argmin(axis=1), axis=1)
    roots, settled = _weierstrass(polynomials, starts)
    if np.isrealobj(polynomials):
        roots.imag[starts.imag == 0] = 0  # The method keeps them real, but for rounding.
    if not settled.all():
        roots[:, ~settled] = _eigenvalues(polynomials[:, ~settled])
    return roots


def _eigenvalues(polynomials: Array) -> Array:
    degree, count = polynomials.shape
    companions = np.zeros((count, degree, degree), polynomials.dtype)
    companions[:, 0] = -polynomials[::-1].T
    companions.reshape(count, -1)[:, degree :: degree + 1] = 1  # the subdiagonal
    return np.linalg.eigvals(companions).T.astype(complex)


def _weierstrass(polynomials: Array, roots: Array) -> tuple[Array, Array]:
    """The improved roots, and for each polynomial whether all of them have settled."""
    coefficients, diagonal = polynomials.astype(complex), np.arange(len(roots))
    for _ in range(_STEPS):
        value = roots + coefficients[-1]
        for coefficient in coefficients[-2::-1]:
            value *= roots
            value += coefficient
        gaps = roots - roots[:, None]
        gaps[diagonal, diagonal] = 1
        step = value / gaps.prod(axis=0)
        roots = roots - step
    gaps[diagonal, diagonal] = roots.real
    return roots, (abs(step) < _SETTLED * abs(gaps).min(axis=0)).all(axis=0)
