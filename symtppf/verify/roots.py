"""Where roots are: in a disc, right of a line, and all those of a matrix (Lemmas 6 to 10)."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from flint import acb, acb_poly, arb, ctx, fmpq, fmpq_mat, fmpq_poly, fmpz

from .formulas import ZERO, Formula, Matrix, enclose, evaluate
from .functions import Determinant, Quasipolynomial
from .models import SQUARE, UNIT, Model, constant
from .reading import MAX_BITS, Field, afford, require

Function = Quasipolynomial | Determinant
Disc = list[fmpq]  # the real and the imaginary part of the centre, and the radius
Sparse = dict[tuple[int, int], Formula]  # the entries that are not written as 0
Modes = list[tuple[acb, int]]  # balls, each with the number of eigenvalues in it


def read_discs(field: Field) -> list[Disc]:
    """Disjoint discs. From the bottom up, each is compared with those that reach its height."""
    discs, reaching = [item.numbers(3) for item in field.items()], list[Disc]()
    for x, y, radius in sorted(discs, key=lambda disc: disc[1] - disc[2]):
        afford()
        reaching = [disc for disc in reaching if disc[1] + disc[2] >= y - radius]
        apart = ((x - a) ** 2 + (y - b) ** 2 > (radius + r) ** 2 for a, b, r in reaching)
        require(radius > 0 and all(apart), "the discs are empty or not apart")
        reaching.append([x, y, radius])
    return discs


def dominant_term(coefficients: list[Model], error: arb) -> tuple[int, acb, arb]:
    """Lemma 6: k, v and θ < 1 with |c/(v wᵏ) − 1| ≤ θ for |w| = 1. So k roots have |w| < 1."""
    afford()
    count = max(range(len(coefficients)), key=lambda k: abs(coefficients[k].terms[0]).mid())
    v = coefficients[count].terms[0].mid()
    others = [*coefficients[:count], coefficients[count] - constant(v), *coefficients[count + 1 :]]
    theta = (sum(other.size() for other in others) + error) / abs(v)
    require(theta < 1, "the roots in a disc could not be counted")
    return count, v, theta


def roots_in(function: Function, center: Model, radius: fmpq) -> int:
    """Lemma 6: the number of roots in the disc."""
    polynomial, error = function.on_disc(center, radius)
    return dominant_term(polynomial.entries(), error)[0]


def floor(function: Function, center: Model, radius: fmpq) -> arb:
    """Lemma 7: all over the cell, some root has at least this real part."""
    require(radius > 0, "a disc is empty")
    polynomial, error = function.on_disc(center, radius)
    coefficients = polynomial.entries()
    count, v, theta = dominant_term(coefficients, error)
    require(count > 0, "a disc holds no root")
    mean = center - coefficients[count - 1] * (radius / (count * v))
    doubt = error / abs(v) + theta**2 / (2 * (1 - theta))
    return mean.least() - doubt * radius / count


def segments(tree: Field, top: fmpq) -> Iterator[tuple[fmpq, fmpq]]:
    """The middle and half the length of each leaf of a bisection of [−top, top], from below.

    The tree is written in preorder, with "1" for a segment that is halved and "0" for a leaf.
    """
    waiting = [(fmpq(0), top)]
    for mark in tree.text():
        require(mark in "01" and 0 < len(waiting) <= ctx.prec, "a tree is damaged or too deep")
        middle, half = waiting.pop()
        if mark == "1":
            waiting += [(middle + half / 2, half / 2), (middle - half / 2, half / 2)]
        else:
            yield middle, half
    require(not waiting, "a tree leaves out a part of its line")


def roots_right_of(function: Function, line: fmpq, evidence: Field) -> int:
    """Lemma 8: all over the cell, no root is on the line, and this many are right of it."""
    top_field, tree = evidence.items(2)
    top, degree = top_field.number(), function.degree
    require(top > 0 and function.is_led_by_power(line, top), "the roots could not be bounded")
    corner = acb(line, top)
    directions = [corner.conjugate() ** degree]
    for middle, half in segments(tree, top):
        directions.append(function.direction(line, middle, half))
        require(directions[-1] is not None, "a root on the line could not be ruled out")
    directions.append(corner**degree)
    upwards = sum((after / before).arg() for before, after in pairwise(directions))
    count = ((2 * degree * corner.arg() - upwards) / (2 * arb.pi())).unique_fmpz()
    require(count is not None, "the roots right of the line could not be counted")
    return int(count)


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
