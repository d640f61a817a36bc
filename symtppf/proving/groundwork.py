"""The evidence that all cells share: the precision, the blocks, and discs around eigenvalues."""

from collections.abc import Sequence
from contextlib import suppress
from graphlib import TopologicalSorter
from math import comb

import numpy as np
from flint import acb, acb_mat, acb_poly, arb, ctx, fmpq, fmpq_poly
from scipy import sparse as sparse_arrays
from scipy.sparse.csgraph import connected_components

from symtppf.arithmetic.polynomial_roots import simple_roots
from symtppf.arithmetic.precision import precision
from symtppf.model.description import Json, Record
from symtppf.proving.numerals import rounded, texts
from symtppf.verify import formulas
from symtppf.verify.formulas import Matrix, enclose, varies
from symtppf.verify.problem import laplacian
from symtppf.verify.reading import MAX_BITS, Field, NotEstablishedError
from symtppf.verify.roots import Modes, Sparse, blocks, eigenvalues, factors, sparse

# The basis of the controlled modes only has to be roughly orthonormal.
_BASIS_UNIT = fmpq(1, 10**9)


def groundwork(problem: Record, form: str) -> Record:
    """The shared evidence for ``problem``, at the current precision."""
    field, evidence = Field(problem), Record(bits=ctx.prec, form=form)
    name = field["parameter"].text() if "parameter" in field else None

    def read(rows: Field) -> Matrix:
        return tuple(tuple(formulas.read(x, name) for x in row.items()) for row in rows.items())

    if "rows" in field:
        return evidence
    if "B" not in field:
        matrices = list(map(read, field["A"].items()))
        places = {place for A in matrices for place in sparse(A)}
        return evidence | {"blocks": _labels(len(matrices[0]), list(places))}
    A = read(field["A"])
    if "gamma" in field["controller"]:
        evidence |= _for_design(A, field["controller"])
    if "observer" in field and "rate" in field["observer"]:
        evidence["observer"] = _for_design(tuple(zip(*A, strict=True)), field["observer"])
    if "network" in field:
        agents = field["network"]["agents"].integer(2, 2**31)
        evidence["network"], _ = _spectrum(agents, laplacian(field["network"]))
    return evidence


def _for_design(A: Matrix, options: Field) -> Record:
    """The modes of A, and a basis of those that a design with these ``options`` controls."""
    evidence = Record()
    if not any(map(varies, A)):
        evidence["modes"], modes = _spectrum(len(A), sparse(A))
        if "slower_than" in options:
            line = -options["slower_than"].number()
            evidence["basis"] = _basis(enclose(A).hull(), [m for m in modes if m[0].real < line])
    return evidence


def term_count(problem: Record) -> int:
    """About how many coefficients the characteristic function has when it is written out."""
    field = Field(problem)
    if "rows" in field:
        return 0  # It has no other form.
    delays = sum(delay.value != "0" for delay in field["delays"].items())
    if "B" in field:
        inputs = field["B"].items()[0].items()
        copies = 2 if "observer" in field and "true_plant" in field else 1
        delays *= copies
        return copies * len(inputs) * comb(len(inputs[0].items()) + delays, delays)
    used = np.array([A.value for A in field["A"].items()]) != "0"
    late = used[[delay.value != "0" for delay in field["delays"].items()]].any(axis=0)
    size = int(np.bincount(np.array(_labels(len(late), np.argwhere(used.any(0)).tolist()))).max())
    rank = min(size, late.any(axis=0).sum(), late.any(axis=1).sum())
    return size * comb(int(rank) + delays, delays)


def _labels(size: int, places: Sequence[Sequence[int]]) -> list[int]:
    """The strongly connected components, numbered so that the matrix is lower triangular."""
    rows, columns = np.array(places, dtype=int).reshape(-1, 2).T
    graph = sparse_arrays.csr_array((np.ones(len(rows)), (rows, columns)), (size, size))
    groups = connected_components(graph, connection="strong")[1].tolist()
    earlier: dict[int, set[int]] = {group: set() for group in groups}
    for i, j in places:
        earlier[groups[i]] |= {groups[j]} - {groups[i]}
    rank = {group: k for k, group in enumerate(TopologicalSorter(earlier).static_order())}
    return [rank[group] for group in groups]


def _spectrum(size: int, entries: Sparse) -> tuple[Json, Modes]:
    """Discs as small as the precision. A cluster of k roots needs k times that precision."""
    labels, wanted = _labels(size, list(entries)), ctx.prec
    found = [block for (block,) in blocks(size, [entries], Field(labels))]
    bits = wanted + 64 + 8 * max(map(len, found))
    while True:
        with precision(bits), suppress(*[NotEstablishedError] * (2 * bits < _limit(wanted, size))):
            discs: list[Json] = [_discs(block, wanted) for block in found]
            evidence: Json = {"bits": bits, "blocks": labels, "discs": discs}
            return evidence, eigenvalues(size, entries, Field(evidence))
        # Another radius, in case two eigenvalues lie about one radius apart.
        bits, wanted = 2 * bits, wanted + 23


def _limit(wanted: int, size: int) -> int:
    return min(MAX_BITS, 4 * (wanted + 256) * min(size, 16))


def _discs(block: Matrix, bits: int) -> list[Json]:
    if len(block) == 1:
        return []
    points = [root.mid() for factor, _ in factors(block) for root in _roots(factor, block)]
    scale = max(abs(point).mid() for point in points)
    radius = (scale if scale > 0 else arb(1)) * arb((1, -bits))
    centers: list[acb] = []
    for point in points:
        if not any(abs(point - center) < radius for center in centers):
            centers.append(point)
    unit = radius / (1000 * len(block))
    return [texts(*(rounded(x, unit) for x in (z.real, z.imag, radius))) for z in centers]


def _roots(factor: fmpq_poly | acb_poly, block: Matrix) -> list[acb]:
    if isinstance(factor, fmpq_poly):
        return simple_roots(factor)
    return enclose(block).hull().mid().eig(algorithm="approx")


def _basis(A: acb_mat, left_alone: Modes) -> Json:
    """Orthonormal columns that span the rows of Π(A − λ), by Gram and Schmidt with pivoting."""
    size = A.nrows()
    image, rank = acb_mat(size, size, 1), size
    for ball, multiplicity in left_alone:
        for _ in range(multiplicity):
            image, rank = (image * A - image * ball).mid(), rank - 1
    columns = []
    for _ in range(rank):
        rows = [acb_mat([row]) for row in image.real.tolist()]
        longest = max(rows, key=lambda row: (row * row.transpose())[0, 0].real.mid())
        unit = (longest / (longest * longest.transpose())[0, 0].sqrt()).mid()
        image = (image - image * unit.transpose() * unit).mid()
        if not all(x.is_finite() for x in unit.entries()):
            raise NotEstablishedError("the controlled modes were not split off")
        columns.append([rounded(x.real, _BASIS_UNIT) for x in unit.entries()])
    return [texts(*(column[i] for column in columns)) for i in range(size)]
