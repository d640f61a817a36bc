"""Where the roots of a function are: in a disc, and right of a line (Lemmas 6 to 8)."""

from collections.abc import Iterator
from itertools import pairwise

from flint import acb, arb, ctx, fmpq

from .functions import Determinant, Quasipolynomial
from .models import Model, constant
from .reading import Field, afford, require

Function = Quasipolynomial | Determinant
Disc = list[fmpq]  # the real and the imaginary part of the centre, and the radius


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
