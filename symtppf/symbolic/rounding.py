"""Which eigenvalues of a floating-point matrix are on the imaginary axis to within rounding.

Rounding scatters a k-fold eigenvalue by ε^(1/k), so distance from the axis is no test. But it moves
the j-th coefficient of the cluster's polynomial, centred on the true eigenvalue, by only ε‖A‖ʲ.
"""

from decimal import Decimal

import numpy as np

from symtppf.arithmetic.constants import nearest_double
from symtppf.model.matrix import ExactMatrix

# The relative error that a model may have gathered while it was computed: some thousands of
# roundings in doubles, and some tens in single precision. Larger values would take more modes that
# are truly stable for marginal ones.
DOUBLE_TOLERANCE = 1e-12
_SINGLE_TOLERANCE = 2e-6
# An entry below this share of the tolerance is taken for noise, which must not steer the balancing.
_NOISE = 0.01


def tolerance_of(matrix: ExactMatrix) -> float:
    """The relative error that rounding may have left in ``matrix``; 0 if it is meant exactly.

    Text with 14 to 19 digits was printed from doubles. Single precision shows in its digits too.
    """
    if not matrix.from_floats:
        rationals = (entry for entry in matrix.entries if entry.is_Rational and entry.q > 1)
        return DOUBLE_TOLERANCE * any(14 <= _digits(int(e.p), int(e.q)) <= 19 for e in rationals)
    if matrix.parameters:
        values = [nearest_double(e).real for e in matrix.entries if not e.free_symbols]
    else:
        values = matrix.double().ravel().tolist()
    with np.errstate(over="ignore"):
        single = all(float(str(np.float32(value))) == value for value in values)
    long = single and any(len(Decimal(repr(v)).normalize().as_tuple().digits) > 7 for v in values)
    return _SINGLE_TOLERANCE if long else DOUBLE_TOLERANCE


def _digits(numerator: int, denominator: int) -> int:
    """The significant digits of a fraction, or 0 if they are endless or very many."""
    scaled, rest = divmod(abs(numerator) * 10**400, denominator)
    return 0 if rest or scaled.bit_length() > 4000 else len(str(scaled).rstrip("0"))


def within_rounding(
    matrix: np.ndarray, eigenvalues: list[tuple[complex, int]], tolerance: float
) -> dict[int, float]:
    """By index, the eigenvalues that count as marginal, and the frequency that each stands for.

    ``eigenvalues`` are distinct, and come with their multiplicities.
    """
    values, counts = (np.array(column) for column in zip(*eigenvalues, strict=True))
    cleaned = np.where(abs(matrix) > _NOISE * tolerance * abs(matrix).max(), matrix, 0)
    scales = balancing(cleaned)
    balanced = cleaned / scales[:, None] * scales
    largest = abs(balanced).max()
    norm = largest * np.linalg.norm(balanced / largest)
    values = values / norm
    clusters = []
    for value in values:
        order = np.argsort(abs(values - value), kind="stable")
        means = np.cumsum((values * counts)[order]) / np.cumsum(counts[order])
        for size in np.flatnonzero(abs(means.real) <= tolerance) + 1:
            members = order[:size]
            offsets = np.repeat(values[members], counts[members]) - 1j * means[size - 1].imag
            # The first of these coefficients is cheap, and rules out nearly all candidates.
            first = (offsets.sum() ** 2 - (offsets**2).sum()) / 2
            if abs(first) <= 2 * tolerance and (abs(np.poly(offsets)[2:]) <= tolerance).all():
                clusters.append((members.tolist(), float(means[size - 1].imag * norm)))
    clusters.sort(key=lambda cluster: len(cluster[0]))
    return {index: frequency for members, frequency in clusters for index in members}


def balancing(matrix: np.ndarray) -> np.ndarray:
    """Units d for the states that even out diag(d)⁻¹ A diag(d), by Osborne's iteration."""
    sizes = abs(matrix) / (abs(matrix).max() or 1)
    scales = np.ones(len(matrix))
    for _ in range(100):
        settled = True
        for k in range(len(matrix)):
            column, row = sizes[:, k].sum(), sizes[k].sum()
            if column and row and not 1 / 4 < row / column < 4:
                factor = np.sqrt(row) / np.sqrt(column)
                sizes[:, k] *= factor
                sizes[k] /= factor
                scales[k] *= factor
                settled = False
        if settled:
            break
    return scales
