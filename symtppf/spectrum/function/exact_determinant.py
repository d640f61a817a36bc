"""The determinant of a matrix of polynomials in several variables, exactly and up to a factor.

Elimination suits a small or sparse matrix. For a dense one its intermediate polynomials swell, and
it is quicker to take the determinant at a grid of whole numbers and interpolate.
"""

from collections import defaultdict
from itertools import product
from math import lcm, prod

import numpy as np
from flint import fmpq_mat, fmpq_mpoly, fmpz_mat

from symtppf.errors import LimitError

Rows = list[list[fmpq_mpoly]]

# Work is counted in products of machine words, and this many take about twenty seconds.
_MAX_WORK = 4 * 10**9
# Elimination gets this share of the work that interpolation would take, and at least that much.
_TRIAL_SHARE, _LEAST_TRIAL = 1 / 8, 10**6
# A determinant of size n at one point takes this times n^2.5, plus Python's share for each matrix
# that is added to make it.
_POINT_WORK, _MATRIX_WORK = 80, 4000


def determinant(rows: Rows) -> fmpq_mpoly:
    """A rational multiple of the determinant."""
    if (found := _by_elimination(rows, _LEAST_TRIAL)) is not None:
        return found
    matrices, degrees = _coefficients(rows), _degree_bounds(rows)
    each = _POINT_WORK * len(rows) ** 2.5 + _MATRIX_WORK * len(matrices)
    work = prod(degree + 1 for degree in degrees) * int(each)
    is_feasible = work <= _MAX_WORK
    budget = _TRIAL_SHARE * min(work, _MAX_WORK)
    if (found := _by_elimination(rows, budget if is_feasible else _MAX_WORK)) is not None:
        return found
    if not is_feasible:
        raise LimitError(
            "this neutral or descriptor system is too large to write its determinant out; "
            "use fewer states or delays, or give its parameters values"
        )
    return rows[0][0].context().from_dict(_interpolated(matrices, degrees))


def _by_elimination(rows: Rows, budget: float) -> fmpq_mpoly | None:
    """By Bareiss's method, with the shortest entry as the pivot. None if it passes the budget."""
    rows, previous, work = [list(row) for row in rows], 1, 0
    while len(rows) > 1:
        places = [(len(x), i, j) for i, row in enumerate(rows) for j, x in enumerate(row) if x != 0]
        if not places:
            break
        length, i, j = min(places)
        top = rows.pop(i)
        pivot = top.pop(j)
        column = [row.pop(j) for row in rows]
        products = length * sum(place[0] for place in places)
        products += sum(map(len, top)) * sum(map(len, column))
        step = products * (4 + pivot.leading_coefficient().height_bits() // 64) ** 2
        # Later steps cost more than this one, so a hopeless case shows early.
        if (work := work + step) + step * len(rows) > budget:
            return None
        rows = [
            [(pivot * x - left * above) / previous for x, above in zip(row, top, strict=True)]
            for row, left in zip(rows, column, strict=True)
        ]
        previous = pivot
    return rows[0][0]


def _coefficients(rows: Rows) -> dict[tuple[int, ...], fmpz_mat]:
    """The matrix of each monomial, with every row scaled to whole numbers."""
    matrices: dict[tuple[int, ...], fmpz_mat] = defaultdict(lambda: fmpz_mat(len(rows), len(rows)))
    for i, row in enumerate(rows):
        scale = lcm(*(int(number.q) for entry in row for number in entry.coeffs()))
        for j, entry in enumerate(row):
            for powers, number in entry.terms():
                matrices[tuple(map(int, powers))][i, j] = (number * scale).p
    return matrices


def _degree_bounds(rows: Rows) -> list[int]:
    """For each variable. A term of the determinant takes one entry from each row and column."""
    degrees = np.array([[entry.degrees() for entry in row] for row in rows], dtype=int).clip(0)
    return np.minimum(degrees.max(axis=0).sum(axis=0), degrees.max(axis=1).sum(axis=0)).tolist()


def _interpolated(matrices: dict[tuple[int, ...], fmpz_mat], degrees: list[int]) -> dict:
    """The coefficients of the determinant, by its exponents."""
    grids = [range(-(degree // 2), degree - degree // 2 + 1) for degree in degrees]
    values = []
    for point in product(*grids):
        first, *rest = (M * prod(map(pow, point, powers)) for powers, M in matrices.items())
        values.append(sum(rest, first).det())
    # Each pass turns the first axis from values into coefficients, and makes it the last.
    for grid in grids:
        powers = fmpq_mat([[node**power for power in range(len(grid))] for node in grid])
        table = fmpq_mat(len(grid), len(values) // len(grid), values)
        values = (powers.inv() * table).transpose().entries()
    exponents = product(*(range(degree + 1) for degree in degrees))
    return {key: value for key, value in zip(exponents, values, strict=True) if value}
