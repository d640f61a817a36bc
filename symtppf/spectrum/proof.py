"""Has the roots that a search found certified. docs/proofs.md gives the argument."""

from collections.abc import Callable
from math import inf

from flint import arb, fmpq

from symtppf.arithmetic.precision import LOW_BITS, precision
from symtppf.errors import ProofError
from symtppf.model.description import Model
from symtppf.proving.certificate import Certificate
from symtppf.proving.neutral import Weights
from symtppf.proving.numerals import exactly, rounded
from symtppf.proving.problems import problem_of
from symtppf.proving.proposals import Cluster, failing_as_proof, prove_roots
from symtppf.spectrum.rightmost import Rightmost

# How often the list of roots is doubled, in search of a gap in which to draw a line.
_WIDENINGS = 8
_NO_PARAMETER = fmpq(0)


def certified_roots(
    model: Model, found: Rightmost, first: Callable[[int], Rightmost], digits: int, any_line: bool
) -> Certificate:
    """A certificate for the roots ``found``, and for any others with the same real part.

    ``first(count)`` finds so many roots anew. With ``any_line``, the user has asked for no line.
    """
    problem = problem_of(model)
    with failing_as_proof():
        weights = Weights(problem)
    for _ in range(_WIDENINGS):
        bits = max((root.disc.bits for root in found.roots), default=LOW_BITS)
        with precision(bits), failing_as_proof():
            edge = _edge_of_chains(weights, found)
            last = min(root.real.lower() for root in found.roots)
            if found.line == -inf or (gap := last - arb(found.line)) > 0:
                line = None if found.line == -inf else _line(arb(found.line), gap, found.line)
                if edge is not None:
                    line = _right_of_chains(weights, line, edge, exactly(last), any_line)
                break
        found = first(2 * len(found.roots) + 1)
    else:
        raise ProofError("no line could be drawn between the roots asked for and the others")
    discs = [root.disc for root in found.roots]
    clusters = [Cluster(disc.center, disc.radius, disc.multiplicity) for disc in discs]
    return prove_roots(problem, clusters, line, digits, any_line)


def _edge_of_chains(weights: Weights, found: Rightmost) -> fmpq | None:
    """The least line on which a neutral equation is counted. The roots must lie right of it."""
    edge = weights.edge(_NO_PARAMETER) if weights else None
    count = sum(edge is None or root.real > edge for root in found.roots)
    if not count:
        reason = "this system has no roots"
        if weights:
            reason = f"{weights.obstacle(_NO_PARAMETER)}, and no root was found right of that"
        raise ProofError(f"the abscissa cannot be proved: {reason}; drop prove=True")
    if count < len(found.roots):
        raise ProofError(
            f"{weights.obstacle(_NO_PARAMETER)}; ask for count={count}, or drop prove=True"
        )
    return edge


def _right_of_chains(
    weights: Weights, line: fmpq | None, edge: fmpq, last: fmpq, any_line: bool
) -> fmpq | None:
    """The line to count on. One of our own choice keeps far from the chains, which is cheaper."""
    if any_line:
        own = rounded(last - (last - edge) / 4, (last - edge) / 64)
        return own if line is None else max(line, own)
    if line is None or line < edge:
        raise ProofError(
            f"{weights.obstacle(_NO_PARAMETER)}; give count= for right_of=, or drop prove=True"
        )
    return line


def _line(left: arb, gap: arb, size: float) -> fmpq:
    """A short decimal a little right of ``left``, which a root may touch."""
    step = (gap / 64).min(abs(size) / 1024 or gap)
    return rounded(left + step, step / 2)
