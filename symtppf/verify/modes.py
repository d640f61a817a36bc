"""The diagonal blocks of a matrix, and all its eigenvalues (Lemmas 9 and 10)."""

from collections import Counter

from flint import acb, acb_poly, arb, ctx, fmpq_mat, fmpq_poly, fmpz

from .formulas import ZERO, Formula, Matrix, enclose, evaluate
from .models import SQUARE, UNIT, constant
from .reading import MAX_BITS, Field, afford, require
from .roots import Disc, dominant_term, read_discs

Sparse = dict[tuple[int, int], Formula]  # the entries that are not written as 0
Modes = list[tuple[acb, int]]  # balls, each with the number of eigenvalues in it


def sparse(rows: Matrix) -> Sparse:
    return {(i, j): x for i, row in enumerate(rows) for j, x in enumerate(row) if x != ZERO}


def blocks(size: int, matrices: list[Sparse], labels: Field) -> Counter[tuple[Matrix, ...]]:
    """Lemma 9: the diagonal blocks of the matrices, and how often each tuple of them occurs."""
    label = [field.integer(0, size) for field in labels.items(size)]
    require(all(label[i] >= label[j] for A in matrices for i, j in A), "blocks are not triangular")
    found: Counter[tuple[Matrix, ...]] = Counter()
    for own in dict.fromkeys(label):
        span = [i for i in range(size) if label[i] == own]
        afford(len(span) ** 3)
        parts = (tuple(tuple(A.get((i, j), ZERO) for j in span) for i in span) for A in matrices)
        found[tuple(parts)] += 1
    return found


def factors(block: Matrix) -> list[tuple[fmpq_poly | acb_poly, int]]:
    """The factors of det(sI − block) with their powers: exact if it is rational, else just one."""
    common = fmpz(1)
    for entry in (entry for row in block for entry in row):
        common = common.lcm(entry.value.q)
        afford(len(block) ** 3, common.bit_length() + entry.value.height_bits())
        if entry.operation != "number":
            return [(enclose(block).hull().charpoly(), 1)]
    return fmpq_mat([[entry.value for entry in row] for row in block]).charpoly().factor()[1]


def eigenvalues(size: int, entries: Sparse, evidence: Field) -> Modes:
    """Lemma 10: all eigenvalues of a real matrix."""
    found, modes = blocks(size, [entries], evidence["blocks"]), []
    lists = evidence["discs"].items(len(found))
    with ctx.workprec(evidence["bits"].integer(64, MAX_BITS)):
        require(all(evaluate(x).is_real() for x in entries.values()), "a matrix may not be real")
        for ((block,), copies), discs in zip(found.items(), lists, strict=True):
            own = _in_discs(block, read_discs(discs))
            require(sum(count for _, count in own) == len(block), "an eigenvalue is left out")
            modes += [(ball, count * copies) for ball, count in own if count]
    return modes


def _in_discs(block: Matrix, discs: list[Disc]) -> Modes:
    if len(block) == 1:
        return [(evaluate(block[0][0]).hull(), 1)]
    parts, modes = [(acb_poly(factor), power) for factor, power in factors(block)], []
    for real, imag, radius in discs:
        total, on_axis = 0, real == 0
        for factor, power in parts:
            shifted = factor(acb_poly([acb(real, imag), radius]))
            count = dominant_term(list(map(constant, shifted.coeffs())), arb(0))[0]
            symmetric = all(c.is_zero() for c in factor.coeffs()[-2::-2])
            on_axis = on_axis and (count == 0 or (count == 1 and symmetric))
            total += count * power
        modes.append((acb(real, imag) + (acb(0, 1) * UNIT if on_axis else SQUARE) * radius, total))
    return modes
