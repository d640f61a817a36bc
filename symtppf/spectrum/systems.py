"""The family of a `DelaySystem`: written out if it is small, else kept as a determinant."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from flint import acb, acb_mat, acb_poly

from symtppf._cached import cached_property
from symtppf.errors import InputError, InputTypeError, ProofError
from symtppf.kernels.bounded import Bounded
from symtppf.kernels.kernel import Kernel, to_accuracy
from symtppf.model.matrix import ExactMatrix
from symtppf.model.precision import precision
from symtppf.model.system import DelaySystem
from symtppf.spectrum.characteristic import Characteristic
from symtppf.spectrum.family import Delays, Factor, Family, Point, as_rows
from symtppf.spectrum.forms import Matrices, Monomials, accumulate, expand_determinant
from symtppf.spectrum.quasi import QuasiPolynomial, Terms
from symtppf.spectrum.table import Table

_SMALL = 12
# Multiplications that expanding the determinant may take: by choice, and when nothing else works.
_CHEAP, _AFFORDABLE = 3 * 10**6, 3 * 10**8


def family_of(subject: Any) -> Family:
    """The family of a system or a closed loop."""
    if hasattr(subject, "closed_loop"):
        raise InputTypeError("a controller has no spectrum until γ is chosen; use .closed_loop(γ)")
    if isinstance(subject, DelaySystem):
        return _blocks(subject) if subject.states > _SMALL else SystemFamily(subject)
    if isinstance(family := getattr(subject, "_family", None), Family):
        return family
    raise InputTypeError(
        f"expected a DelaySystem or a closed loop, not a {type(subject).__name__}; "
        "for a plant, start from a controller, such as tppf(plant)"
    )


def fixed_family(system: Any) -> Family:
    """The family of a system whose parameters all have values."""
    family = family_of(system)
    if family.parameters:
        name = family.parameters[0]
        raise InputError(f"the parameter {name} has no value; give it one with .subs({name}=...)")
    return family


def determinant(source: Callable[[], Matrices], real: bool) -> Characteristic:
    """The function of matrices that are known only as balls."""
    from symtppf.spectrum.dense import Dense
    from symtppf.spectrum.determinant import Determinant

    with precision(128):
        matrices, delays = source()
    balls = to_accuracy(lambda: [e for matrix in source()[0] for e in matrix.entries()], 56)
    doubles = np.array([complex(ball) for ball in balls]).reshape(
        len(delays), matrices[0].nrows(), -1
    )
    dense = Dense(list(doubles.real if real else doubles), [max(float(d), 0) for d in delays])
    return Determinant(source, dense)


def varying_entries(matrices: Sequence[ExactMatrix], delays: Sequence[Any]) -> tuple[Any, ...]:
    """The distinct entries and delays that hold a parameter."""
    entries = [entry for matrix in matrices if matrix.parameters for entry in matrix.entries]
    return tuple(dict.fromkeys(entry for entry in (*entries, *delays) if entry.free_symbols))


class SystemFamily(Family):
    def __init__(
        self,
        system: DelaySystem,
        parameters: Sequence[Any] | None = None,
        formulas: tuple[Any, ...] | None = None,
    ) -> None:
        self.formulas = formulas or varying_entries(system.matrices, system.delays)
        merged: dict[Any, ExactMatrix] = {}
        for matrix, delay in zip(system.matrices, system.delays, strict=True):
            accumulate(merged, delay, matrix)
        self.parameters = system.parameters if parameters is None else tuple(parameters)
        self._size, self._real = system.states, system.is_real
        self._all_delays = Delays(list(merged), self.parameters)
        merged = {d: m for d, m in merged.items() if not m.is_zero} or dict([merged.popitem()])
        self._matrices = list(merged.values())
        self._delays = Delays(list(merged), self.parameters)
        self._constant = not any(matrix.parameters for matrix in self._matrices)

    @cached_property
    def _monomials(self) -> Monomials:
        return Monomials(self._delays.expressions, list(map(_rank, self._matrices)), self._size)

    def _costs_less(self, limit: int) -> bool:
        work = self._size**4 * len(self._matrices)
        return work <= limit and (work + 200) * self._monomials.count <= limit

    @cached_property
    def _kernel(self) -> Kernel:
        return Kernel([e for matrix in self._matrices for e in matrix.entries], self.parameters)

    def _data(self, point: Point) -> Matrices:
        values = point()
        self._all_delays.ball(values)
        given = dict(zip(self.parameters, values, strict=True))
        return [matrix.ball(given) for matrix in self._matrices], self._delays.ball(values)

    @cached_property
    def _exact(self) -> dict[Any, list[Any]] | None:
        """The coefficients as fractions, if the matrices are rational."""
        matrices = [[matrix.rational()] for matrix in self._matrices]
        if any(matrix is None for (matrix,) in matrices):
            return None
        parts = expand_determinant(matrices, self._monomials, self._size)
        return {key: row for key, row in parts.items() if any(c != 0 for c in row)}

    def _terms(self, point: Point) -> Terms:
        matrices, delays = self._data(point)
        parts = self._exact or expand_determinant(
            [[m] for m in matrices], self._monomials, self._size
        )
        return self._monomials.terms(
            [(key[0], acb_poly(row)) for key, row in parts.items()], delays
        )

    def _is_real(self, point: Point) -> bool:
        """An entry such as sqrt(p) is real for some values only. False is always safe."""
        if self._constant or not self._real:
            return self._real
        with precision(256):
            return all(ball.imag.is_zero() for ball in self._varying.ball(*point()))

    def _written_out(self, point: Point, proving: bool) -> Characteristic:
        return QuasiPolynomial(
            lambda: self._terms(point), self._size, self._is_real(point), proving
        )

    @property
    def _small(self) -> bool:
        return self._size <= _SMALL and self._costs_less(_CHEAP)

    def function(self, point: Point, index: int = 0, proving: bool = False) -> Characteristic:
        if self._small or (proving and self._costs_less(_AFFORDABLE // 30)):
            return self._written_out(point, proving)
        if not self._constant:
            return determinant(lambda: self._data(point), self._is_real(point))
        from symtppf.spectrum.dense import Dense
        from symtppf.spectrum.determinant import Determinant

        with precision(128):
            delays = [max(float(delay), 0) for delay in self._delays.ball(point())]
        dense = Dense([matrix.double() for matrix in self._matrices], delays)
        return Determinant(lambda: self._data(point), dense)

    def second_function(self, point: Point, index: int) -> Characteristic | None:
        if self._small or not self._costs_less(_AFFORDABLE):
            return None
        return self._written_out(point, proving=False)

    def table(self, columns: Sequence[Bounded], points: int) -> Table | None:
        if not self._small:
            return None
        n = self._size
        with np.errstate(all="ignore"):
            if self._exact:
                with precision(128):
                    parts = {
                        key: as_rows(Bounded.from_balls(list(map(acb, row))), points)
                        for key, row in self._exact.items()
                    }
            else:
                rows = 1 if self._constant else points
                entries = as_rows(self._kernel.bounded(*columns), points)[:rows]
                entries = entries.arrange(lambda array: array.reshape(rows, -1, n, n))
                matrices = [[entries[:, index]] for index in range(len(self._matrices))]
                parts = {
                    key: as_rows(Bounded.stack(row, (rows,)), points)
                    for key, row in expand_determinant(matrices, self._monomials, n).items()
                }
            delays = self._delays.bounded(columns, points)
            return self._monomials.table([(k[0], p) for k, p in parts.items()], delays, self._real)

    def series(self, center: acb, order: int, index: int) -> list[Terms]:
        if not self._small:
            raise ProofError("the system is too large for a proof over a range; drop prove=True")
        n, delays = self._size, self._delays.for_series()
        entries = self._kernel.series(center, order)
        matrices = [
            [
                acb_mat(n, n, [row[power] for row in entries[at : at + n * n]])
                for power in range(order + 1)
            ]
            for at in range(0, len(entries), n * n)
        ]
        parts = expand_determinant(matrices, self._monomials, n)
        monomials = {powers for powers, _ in parts}
        return [
            self._monomials.terms(
                [(m, acb_poly(parts.get((m, power), []))) for m in monomials], delays
            )
            for power in range(order + 1)
        ]

    @cached_property
    def _varying(self) -> Kernel:
        return Kernel(varying_entries(self._matrices, ()), self.parameters)


class Blocks(Family):
    """A block triangular system: one factor for each distinct diagonal block."""

    def __init__(self, blocks: dict[DelaySystem, int], parameters: Sequence[Any]) -> None:
        self.parameters = tuple(parameters)
        self.factors = [Factor(copies) for copies in blocks.values()]
        self._blocks = [SystemFamily(block, parameters) for block in blocks]
        self.formulas = tuple(formula for block in self._blocks for formula in block.formulas)

    def function(self, point: Point, index: int = 0, proving: bool = False) -> Characteristic:
        return self._blocks[index].function(point, 0, proving)

    def second_function(self, point: Point, index: int) -> Characteristic | None:
        return self._blocks[index].second_function(point, 0)

    def series(self, center: acb, order: int, index: int) -> list[Terms]:
        return self._blocks[index].series(center, order, 0)


def _pattern(matrix: ExactMatrix) -> np.ndarray:
    if matrix.in_doubles:
        return matrix.double() != 0
    return np.array([entry != 0 for entry in matrix.entries]).reshape(matrix.shape)


def _rank(matrix: ExactMatrix) -> int:
    """An upper bound on the rank."""
    if matrix.shape[0] > 1 and (rational := matrix.rational()) is not None:
        return rational.rank()
    pattern = _pattern(matrix)
    return int(min(pattern.any(axis=0).sum(), pattern.any(axis=1).sum()))


def _blocks(system: DelaySystem) -> Family:
    from scipy.sparse.csgraph import connected_components

    pattern = np.any([_pattern(matrix) for matrix in system.matrices], axis=0)
    count, labels = (
        (1, None) if pattern.all() else connected_components(pattern, connection="strong")
    )
    if count == 1:
        return SystemFamily(system)
    tables = [
        m.double() if m.in_doubles else np.array(m.entries, object).reshape(m.shape)
        for m in system.matrices
    ]
    blocks: dict[DelaySystem, int] = {}
    for label in range(count):
        rows = np.flatnonzero(labels == label)
        block = DelaySystem([table[np.ix_(rows, rows)] for table in tables], list(system.delays))
        accumulate(blocks, block, 1)
    return Blocks(blocks, system.parameters)
