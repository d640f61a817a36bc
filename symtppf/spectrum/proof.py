"""Has the roots that a search found certified. docs/proofs.md gives the argument."""

from collections.abc import Callable
from math import inf

from flint import arb, fmpq

from symtppf.arithmetic.precision import LOW_BITS, precision
from symtppf.errors import ProofError
from symtppf.model.description import Model
from symtppf.proving.certificate import Certificate
from symtppf.proving.numerals import rounded
from symtppf.proving.problems import problem_of
from symtppf.proving.proposals import Cluster, prove_roots
from symtppf.spectrum.rightmost import Rightmost

# How often the list of roots is doubled, in search of a gap in which to draw a line.
_WIDENINGS = 8


def certified_roots(
    model: Model, found: Rightmost, first: Callable[[int], Rightmost], digits: int, any_line: bool
) -> Certificate:
    """A certificate for the roots ``found``, and for any others with the same real part.

    ``first(count)`` finds so many roots anew. With ``any_line``, the user has asked for no line.
    """
    for _ in range(_WIDENINGS):
        with precision(max((root.disc.bits for root in found.roots), default=LOW_BITS)):
            gap = min((root.real.lower() for root in found.roots), default=-inf) - arb(found.line)
            if found.roots and (found.line == -inf or gap > 0):
                line = None if found.line == -inf else _line(arb(found.line), gap, found.line)
                break
        found = first(2 * len(found.roots) + 1)
    else:
        raise ProofError("no line could be drawn between the roots asked for and the others")
    discs = [root.disc for root in found.roots]
    clusters = [Cluster(disc.center, disc.radius, disc.multiplicity) for disc in discs]
    return prove_roots(problem_of(model), clusters, line, digits, any_line)


def _line(left: arb, gap: arb, size: float) -> fmpq:
    """A short decimal a little right of ``left``, which a root may touch."""
    step = (gap / 64).min(abs(size) / 1024 or gap)
    return rounded(left + step, step / 2)
