"""Matrix helpers that serve rational and ball matrices alike."""

import random
from typing import TypeAlias

from flint import acb, acb_mat, fmpq, fmpq_mat

FlintMatrix: TypeAlias = fmpq_mat | acb_mat


def kron(left: FlintMatrix, right: FlintMatrix) -> FlintMatrix:
    rows = right.tolist()
    return type(left)([[a * b for a in p for b in q] for p in left.tolist() for q in rows])


def lyapunov(matrix: FlintMatrix, forcing: FlintMatrix) -> FlintMatrix:
    """The W with W·matrixᵀ + matrix·W = forcing, from the Kronecker form of the equation."""
    kind, size = type(matrix), matrix.nrows()
    unit = matrix**0
    stacked = kind(size * size, 1, forcing.entries())
    return kind(size, size, (kron(matrix, unit) + kron(unit, matrix)).solve(stacked).entries())


def trace(matrix: FlintMatrix) -> fmpq | acb:
    return sum(matrix[i, i] for i in range(matrix.nrows()))


def drawn(rng: random.Random, rows: int, columns: int, bound: int) -> fmpq_mat:
    """A matrix of non-zero integers of size ``bound`` at most, the same on every Python."""
    choices = [k for k in range(-bound, bound + 1) if k]
    entries = [choices[int(rng.random() * len(choices))] for _ in range(rows * columns)]
    return fmpq_mat(rows, columns, entries)
