"""The eigenvalues of a network's Laplacian, complex, repeated and defective ones included.

L is block triangular in its strongly connected components. Small blocks have exact
characteristic polynomials. Large ones are solved in doubles, and refined on demand.
"""

from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field, replace
from math import inf, nextafter

import numpy as np
import sympy as sp
from flint import acb, arb

from symtppf.arithmetic.precision import current_bits, precision
from symtppf.errors import LimitError, NoAnswerError
from symtppf.network import laplacian_exact
from symtppf.network.graph import Network
from symtppf.network.laplacian_exact import FIRST_BITS, ExactEigenvalue, KnownEigenvalue
from symtppf.network.laplacian_refine import Block, Refinable
from symtppf.network.laplacian_schur import Cluster
from symtppf.network.weights import Weights

# Up to this size a block is always solved exactly. A larger one is tried in doubles first.
SMALL_BLOCK = 40
# The time for an exact characteristic polynomial grows too fast to go further.
MAX_EXACT_BLOCK = 200
# A Schur form takes time with the cube of the size, and memory with its square.
MAX_BLOCK = 5000
# A cluster that rounding has scattered is refined to nearly the bits of a double.
_CLUSTER_BITS = 48
# Two proved eigenvalues whose balls still meet at this precision are joined, and count as unproved.
_PARTING_BITS = 2048


@dataclass(frozen=True)
class Mode:
    """An eigenvalue of the Laplacian, within ``error`` of ``value``.

    If ``proved``, then ``error``, ``multiplicity`` and `ball` are rigorous. Otherwise they rest on
    condition numbers and residuals, and `ball` confirms the multiplicity to its precision.
    ``exact`` is the eigenvalue if it is known to be rational.
    """

    value: complex
    error: float
    multiplicity: int
    is_real: bool
    exact: sp.Rational | None
    proved: bool
    _sources: tuple[ExactEigenvalue | Refinable, ...] = field(repr=False)
    _mirrored: bool = field(default=False, repr=False)

    @property
    def is_lower(self) -> bool:
        """Whether it is the one of a conjugate pair that lies below the real axis."""
        return self._mirrored

    @property
    def rough_ball(self) -> acb:
        """A ball from ``value`` and ``error``, which needs no refinement."""
        spread = arb(0, nextafter(self.error, inf))
        return acb(self.value) + acb(spread, 0 if self.is_real else spread)

    def ball(self) -> acb:
        """The eigenvalue at the current precision."""
        ball, *others = (source.ball() for source in self._sources)
        for other in others:
            if not abs(ball - other) < ball.real * arb(2) ** -current_bits():
                raise NoAnswerError(
                    f"the Laplacian has distinct eigenvalues near {self.value:.6g} that doubles "
                    "cannot separate; ask for fewer digits, or change a weight a little"
                )
        return ball.conjugate() if self._mirrored else +ball


def modes(network: Network) -> list[Mode]:
    """The distinct non-zero eigenvalues, by real part, both of a conjugate pair.

    >>> chain = Network(adjacency=[[0, 0, 0], [2, 0, 0], [0, 2, 0]])
    >>> [(mode.exact, mode.multiplicity) for mode in modes(chain)]
    [(2, 2)]
    """
    counts: Counter[ExactEigenvalue] = Counter()
    numerical: list[Mode] = []
    for block, copies in _blocks(network):
        proved, estimated = _solve(block)
        for source, multiplicity in proved:
            counts[source] += copies * multiplicity
        numerical += [replace(m, multiplicity=copies * m.multiplicity) for m in estimated]
    with precision(FIRST_BITS):
        found = [_proved(source, count) for source, count in counts.items() if _is_upper(source)]
    upper = _merged(found + [mode for mode in numerical if mode.value.imag >= 0])
    lower = [replace(m, value=m.value.conjugate(), _mirrored=True) for m in upper if not m.is_real]
    if (total := sum(mode.multiplicity for mode in upper + lower)) != network.agents - 1:
        raise NoAnswerError(
            f"{total} non-zero eigenvalues of the Laplacian were found, and it has "
            f"{network.agents - 1}; round the weights to fewer digits"
        )
    return sorted(upper + lower, key=lambda mode: (mode.value.real, -mode.value.imag))


def _is_upper(source: ExactEigenvalue) -> bool:
    """Whether it is real or above the real axis."""
    return isinstance(source, KnownEigenvalue) or source.first_ball().imag >= 0


def _blocks(network: Network) -> list[tuple[Weights, int]]:
    """The distinct diagonal blocks, each with how often it occurs.

    A block holds the weights of its agents' rows; column ``size`` is any agent outside it.
    """
    edges, groups = network.edges, network.groups
    sizes = np.bincount(groups)
    local = np.empty(network.agents, dtype=np.intp)
    first = np.repeat(np.cumsum(sizes) - sizes, sizes)
    local[np.argsort(groups, kind="stable")] = np.arange(network.agents) - first
    owners = groups[edges.rows]
    ends = np.cumsum(np.bincount(owners, minlength=len(sizes)))
    found: dict[tuple[object, ...], tuple[Weights, int]] = {}
    for group, index in enumerate(np.split(np.argsort(owners, kind="stable"), ends[:-1])):
        if not len(index):
            continue
        part, size = edges.select(index), int(sizes[group])
        columns = np.where(groups[part.columns] == group, local[part.columns], size)
        block = replace(part, size=size, rows=local[part.rows], columns=columns)
        values = block.values.tobytes() if block.symbolic is None else tuple(block.symbolic)
        key = block.rows.tobytes(), block.columns.tobytes(), values
        found[key] = block, found.get(key, (block, 0))[1] + 1
    return list(found.values())


def _solve(block: Weights) -> tuple[list[tuple[ExactEigenvalue, int]], list[Mode]]:
    """A block's eigenvalues, either all exact or all numerical."""
    if block.size == 1:
        return [(KnownEigenvalue(sp.Add(*block.expressions())), 1)], []
    subject = f"the eigenvalues of a strongly connected group of {block.size} agents"
    if block.size > MAX_BLOCK:
        raise LimitError(f"{subject} are past the limit of {MAX_BLOCK}; use a smaller network")
    characteristic = laplacian_exact.polynomial(block) if block.size <= MAX_EXACT_BLOCK else None
    needs = f"rational weights and groups of at most {MAX_EXACT_BLOCK} agents"
    if characteristic is None:
        try:
            return [], _numerical(block)
        except NoAnswerError as error:
            raise NoAnswerError(
                f"{subject} could not be confirmed: {error}. Exact arithmetic needs {needs}"
            ) from None
    if block.size > SMALL_BLOCK:
        # Doubles will do if they find as many distinct eigenvalues as the polynomial has roots.
        repeated = characteristic.gcd(characteristic.derivative())
        with suppress(NoAnswerError):
            if len(estimated := _numerical(block)) == characteristic.degree() - repeated.degree():
                return [], estimated
    return laplacian_exact.roots(characteristic), []


def _numerical(weights: Weights) -> list[Mode]:
    """The non-zero eigenvalues of a block, from its Schur form in doubles."""
    block = Block(weights)
    clusters = sorted(block.schur.clusters(), key=lambda cluster: abs(cluster.value))
    if (weights.columns < weights.size).all() and len(clusters[0].places) == 1:
        del clusters[0]  # the leaders' eigenvalue 0
    if any(cluster.value.real <= 2 * cluster.error for cluster in clusters):
        raise NoAnswerError("rounding hides the sign of a real part")
    # Sparse digraphs have large Jordan blocks at rational points, too costly to refine.
    suspects = [cluster for cluster in clusters if cluster.is_real and not cluster.tight]
    guesses = [(cluster.value.real, len(cluster.places)) for cluster in suspects]
    numbers = laplacian_exact.rational_roots(weights, guesses)
    with precision(FIRST_BITS):
        known = {
            cluster: replace(_proved(number, len(cluster.places)), proved=False)
            for cluster, number in zip(suspects, numbers, strict=True)
            if number and abs(float(number.value) - cluster.value) <= cluster.error
        }
    return [known.get(cluster) or _estimated(block, cluster) for cluster in clusters]


def _estimated(block: Block, cluster: Cluster) -> Mode:
    source, value, error = Refinable(block, cluster), cluster.value, cluster.error
    if not cluster.tight and value.imag >= 0:
        with precision(_CLUSTER_BITS):
            value, error = _rounded(source.ball())
    return Mode(value, error, len(cluster.places), cluster.is_real, None, False, (source,))


def _proved(source: ExactEigenvalue, multiplicity: int) -> Mode:
    if isinstance(source, KnownEigenvalue):
        ball, rational = source.ball(), source.value if source.value.is_Rational else None
    else:
        ball, rational = source.first_ball(), None
    return Mode(*_rounded(ball), multiplicity, ball.imag.is_zero(), rational, True, (source,))


def _rounded(ball: acb) -> tuple[complex, float]:
    """The midpoint as a double, and a bound on its distance from all of the ball."""
    value = complex(ball)
    return value, float((ball - acb(value)).abs_upper()) * (1 + 1e-9)


def _merged(found: list[Mode]) -> list[Mode]:
    """Join modes of different blocks that agree within their errors and are not known to differ."""
    kept: list[Mode] = []
    values, errors = np.empty(len(found), dtype=complex), np.empty(len(found))
    for mode in found:
        count = len(kept)
        near = np.flatnonzero(abs(values[:count] - mode.value) <= errors[:count] + mode.error)
        match = next((k for k in near if not _distinct(kept[k], mode)), None)
        if match is None:
            values[count], errors[count] = mode.value, mode.error
            kept.append(mode)
            continue
        first = kept[match]
        kept[match] = replace(
            first,
            error=max(first.error, abs(first.value - mode.value) + mode.error),
            multiplicity=first.multiplicity + mode.multiplicity,
            exact=first.exact if first.exact == mode.exact else None,
            proved=False,
            _sources=first._sources + mode._sources,
        )
    return kept


def _distinct(first: Mode, second: Mode) -> bool:
    if first.is_real != second.is_real:
        return True
    if not (first.proved and second.proved):
        return False
    with precision(_PARTING_BITS):
        return not first.ball().overlaps(second.ball())
