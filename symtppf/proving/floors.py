"""Finds a disc that keeps some roots over a whole cell, and so bounds the abscissa from below."""

from collections.abc import Iterator
from contextlib import suppress
from math import inf, isfinite

from flint import acb, arb, ctx, fmpq

from symtppf.model.description import Record
from symtppf.proving.numerals import log2, rounded, texts
from symtppf.verify.claims import lower_bound
from symtppf.verify.models import Model, constant
from symtppf.verify.reading import Field, NotEstablishedError
from symtppf.verify.roots import Function

# The coefficients are explored on a disc so much smaller than the root, in bits.
_PROBE_BITS = 40
# Roots count as a cluster if the next one is this much farther away, in bits.
_APART_BITS = 1.0
_WIDENINGS = 1, 1.5, 2, 3, 4, 6, 8, 11, 15, 20  # of the cluster's radius, in bits


def discs_near(
    factors: list[tuple[Function, int]], guess: acb, order: int
) -> Iterator[tuple[arb, Record]]:
    """Lower bounds on the abscissa with their evidence, from ever larger clusters at ``guess``."""
    # Divisors come last, so the others keep their indices.
    functions, size = [f for f, power in factors if power > 0], log2(abs(guess))
    probe = fmpq(2) ** (round(size if isfinite(size) else 0) - _PROBE_BITS)
    expansions = [function.on_disc(constant(guess), probe)[0].entries() for function in functions]
    central = [[log2(abs(c.terms[0].mid())) for c in row] for row in expansions]
    index = min(range(len(functions)), key=lambda k: _inner(central[k], None))
    function, coefficients, sizes = functions[index], expansions[index], central[index]
    for count in range(1, min(len(sizes), order + 2)):
        if not _inner(sizes, count) + _APART_BITS < _outer(sizes, count):
            continue
        # The centre follows the mean of the cluster, to first order in the parameter.
        last, leading = coefficients[count - 1], coefficients[count]
        offset = last.term(0) / leading.term(0)
        slope = (last.term(1) - offset * leading.term(1)) / leading.term(0)
        path = [(guess - offset * probe / count).mid(), (-slope * probe / count).mid()]
        with suppress(NotEstablishedError):
            radius = _radius(function.on_disc(Model(path, order), probe)[0], count, probe)
            numbers = [rounded(x, radius / 10**4) for z in path for x in (z.real, z.imag)]
            disc, drift = texts(*numbers[:2], radius), texts(*numbers[2:])
            evidence: Record = {"factor": index, "disc": disc, "drift": drift}
            yield lower_bound(factors, order, Field(evidence)), evidence


def _inner(sizes: list[float], count: int | None) -> float:
    """log₂ of the distance within which ``count`` roots lie, or the nearest, from log₂|aⱼ|."""
    if count is None:
        return _outer(sizes, 0)
    if not isfinite(sizes[count]):
        return inf
    return max((sizes[j] - sizes[count]) / (count - j) for j in range(count))


def _outer(sizes: list[float], count: int) -> float:
    """log₂ of the distance of the next root."""
    later = [j for j in range(count + 1, len(sizes)) if isfinite(sizes[j])]
    return min(((sizes[count] - sizes[j]) / (j - count) for j in later), default=inf)


def _radius(polynomial: Model, count: int, probe: fmpq) -> fmpq:
    """The radius at which the mean of the cluster is known best."""
    coefficients = polynomial.entries()
    leading = coefficients[count].terms[0].mid()
    coefficients[count] -= constant(leading)
    sizes = [log2(c.size() / abs(leading)) for c in coefficients]
    inner = max(_inner([*sizes[:count], 0], count), _PROBE_BITS + 16 - ctx.prec / count)

    def doubt(exponent: float) -> float:
        theta = sum(2 ** min(size + (j - count) * exponent, 1) for j, size in enumerate(sizes))
        return 2 ** (exponent - inner) * theta**2 / (1 - theta) if theta < 1 else inf

    best = min((inner + widening for widening in _WIDENINGS), key=doubt)
    if not isfinite(best) or doubt(best) == inf:
        raise NotEstablishedError("the roots move too far for one disc")
    radius = arb(2) ** best * probe
    return rounded(radius, radius / 10)
