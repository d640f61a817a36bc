"""Turns what a search found into a certificate that the checker has accepted.

The arguments are hints. If one is wrong, the outcome is a ProofError and never a false claim.
"""

import json
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import pairwise
from typing import NamedTuple

from flint import acb, arb, fmpq

from symtppf.arithmetic.precision import precision
from symtppf.errors import ProofError
from symtppf.model.description import Json, Record
from symtppf.proving.cells import Leader, Prover
from symtppf.proving.certificate import Certificate
from symtppf.proving.groundwork import groundwork, term_count
from symtppf.proving.lines import BlockedError, cut_line
from symtppf.proving.neutral import Weights
from symtppf.proving.numerals import exactly, log2, rounded, text, texts
from symtppf.proving.recall import recalling_problem
from symtppf.verify import VERSION, check
from symtppf.verify.functions import Quasipolynomial
from symtppf.verify.models import constant
from symtppf.verify.problem import Cell, Problem
from symtppf.verify.reading import (
    MAX_BITS,
    MAX_ORDER,
    SECONDS,
    Field,
    NoCertificateError,
    NotEstablishedError,
    deadline,
    require,
)
from symtppf.verify.roots import Disc, Function, roots_in

Bracket = tuple[fmpq, fmpq]

# A function with more coefficients than this is first tried as a determinant.
_MOST_TERMS = 600
# A line of our own choice lies at most this far left of twice the last root's real part.
_FARTHEST = 2
_SIDESTEP = fmpq(1, 97)  # of the way to the roots; a prime, so as to meet no other round number
_BEST_GAP = fmpq(6, 10**7)  # from the best abscissa down to its lower bound, relatively
# Theory is tried so many decades below the end of the range. Where it does not reach 0, the claim
# starts at the least of these that it covers, or else at the fourth.
_DECADES = 2, 4, 7, 12, 20, 30
# Stability that is gained this early is gained at the level of the data's rounding. The gain has
# poles there, which would cost more cells than the whole remaining range.
_ROUNDING = fmpq(1, 10**6)


class Cluster(NamedTuple):
    """A disc that is said to hold so many roots."""

    center: acb
    radius: arb
    multiplicity: int


class Start(NamedTuple):
    """The least value that a claim covers, and how far below it stability is gained, if it is."""

    value: fmpq
    onset: fmpq | None


def outward(low: fmpq, high: fmpq, digits: int) -> Bracket:
    """Decimals of ``digits`` + 2 digits strictly around the two, unless one is 0."""

    def moved(value: fmpq, side: int) -> fmpq:
        unit = abs(value) / fmpq(10) ** (digits + 1)
        return rounded(value + side * unit / 100, unit, side) if value else value

    return moved(low, -1), moved(high, 1)


def prove_roots(
    problem: Record,
    clusters: Sequence[Cluster],
    line: fmpq | None,
    digits: int,
    any_line: bool = False,
) -> Certificate:
    """That the clusters are all the roots right of ``line``, or all there are if that is None.

    With ``any_line``, a line further right will do.
    """
    most = max(cluster.multiplicity for cluster in clusters)
    finest = max(max(log2(abs(c.center)), 0) - log2(c.radius) for c in clusters)

    def propose(prover: Prover) -> tuple[Record, Record]:
        order = min(max(prover.order, most + 6), MAX_ORDER)
        factors = prover.problem.factors(Cell(fmpq(0), fmpq(0), order))
        discs = [_disc(factors, cluster) for cluster in clusters]
        lower, upper = (max(x + side * radius for x, _, radius in discs) for side in (-1, 1))
        claim: Record = {
            "kind": "roots",
            "enclosure": texts(*outward(lower, upper, digits)),
            "right_of": "-inf",
            "discs": [texts(*disc) for disc in discs],
            "multiplicities": [cluster.multiplicity for cluster in clusters],
        }
        if line is None and all(h.is_zero() for function, _ in factors for h in function.delays):
            return claim, {"order": order}
        # Delayed terms that cancel only in exact arithmetic leave a line to be drawn.
        edge = _own_line(discs, line) if any_line or line is None else line
        edge = _clear_of_divisors(factors, edge, min(x - radius for x, _, radius in discs))
        lines = [cut_line(function, edge) for function, _ in factors]
        return claim | {"right_of": text(edge)}, {"order": order, "lines": lines}

    forms = ["expanded", "determinant"][:: 1 if term_count(problem) <= _MOST_TERMS else -1]
    failures = []
    for form, times in ((forms[0], 1), (forms[0], most + 1), (forms[1], most + 1)):
        bits = times * int(finest + 64)
        try:
            return _certified(problem, propose, form, bits, fmpq(0), lambda _: acb(0))
        except ProofError as error:
            failures.append(error)
    raise failures[1]


def _own_line(discs: list[Disc], least: fmpq | None) -> fmpq:
    """A line left of the discs, and not left of ``least``.

    Far to the left, exp(−sτ) would magnify the rounding of terms that cancel only exactly.
    """
    left = min(x - radius for x, _, radius in discs)
    line = fmpq((left - abs(left)).floor() - _FARTHEST)
    return line if least is None else max(line, least)


def _clear_of_divisors(factors: list[tuple[Function, int]], line: fmpq, limit: fmpq) -> fmpq:
    """``line``, or one a little nearer to ``limit`` if a root that cancels lies on it."""
    try:
        for divisor in (function for function, power in factors if power < 0):
            cut_line(divisor, line)
    except BlockedError:
        step = (limit - line) * _SIDESTEP
        return rounded(line + step, step / 100)
    return line


def _disc(factors: list[tuple[Function, int]], cluster: Cluster) -> Disc:
    """The cluster's disc in decimals, widened until the checker can count its roots."""
    for widening in (1, 4, 8 * cluster.multiplicity):
        radius = cluster.radius * widening * 1.1
        parts = cluster.center.real, cluster.center.imag, radius
        disc = [rounded(part, radius / 100) for part in parts]
        center = constant(acb(*disc[:2]))
        with suppress(NotEstablishedError):
            if sum(k * roots_in(f, center, disc[2]) for f, k in factors) == cluster.multiplicity:
                return disc
    raise NotEstablishedError(
        f"the disc about {complex(cluster.center):.10g} could not be proved to hold "
        f"{cluster.multiplicity} root(s)"
    )


def prove_gamma_sup(
    problem: Record, start: Start, inside: fmpq, outside: fmpq | None, leader: Leader, digits: int
) -> Certificate:
    """Stability from ``start`` to ``inside``, and its loss by ``outside`` unless that is None."""
    lower, upper = outward(inside, outside or inside, digits)

    def propose(prover: Prover) -> tuple[Record, Record]:
        first, onset = _start(prover, start, lower)
        prover.require_countable(first, lower)
        after = None if outside is None else upper - lower
        evidence: Record = {"stable": prover.march(first, lower, prover.stable, onset, after)}
        if outside is not None:
            evidence["unstable"] = _witness(prover, upper)
        enclosure: Json = [text(lower), "inf" if outside is None else text(upper)]
        return {"kind": "gamma_sup", "enclosure": enclosure, "range": texts(first, lower)}, evidence

    return _over_range(problem, propose, 4 * digits, (start.value + inside) / 2, leader)


def prove_gamma_opt(
    problem: Record, start: Start, best: fmpq, end: fmpq, ending: str, leader: Leader
) -> Certificate:
    """That no value from ``start`` to ``end`` has an abscissa much below that of ``best``.

    ``ending`` is "unstable" if ``end`` is, "limit" if nothing past it counts, or "decay".
    """

    def propose(prover: Prover) -> tuple[Record, Record]:
        (first, onset), height = _start(prover, start, best), exactly(leader(best).real)
        gap = abs(height) * _BEST_GAP
        lower, upper = outward(height - gap, height + gap / 100, 7)
        prover.require_countable(first, best)
        prover.require_countable(best, best, upper)
        near = [best]

        def floor(low: fmpq, high: fmpq) -> Record:
            guess = leader((low + high) / 2)
            if guess.real < lower:
                raise prover.stop(low, f"an abscissa below {text(lower)} could not be ruled out")
            enough = lower if guess.real < upper + gap else None
            bound, evidence = prover.floor(low, high, guess, upper, enough)
            near.extend(() if bound > upper else (low, high))
            return evidence

        evidence: Record = {"stable": prover.march(first, best, prover.stable, onset, None)}
        evidence["best"] = prover.lines(best, best, upper) | {"at": text(best)}
        if ending == "unstable":
            evidence["unstable"] = _witness(prover, end)
        floors = prover.march(first, best, floor, None, best * _BEST_GAP)
        floors += prover.march(best, end, floor, best * _BEST_GAP, None)
        if ending == "decay":
            floors.append(_tail(prover, end, upper))
        claim: Record = {
            "kind": "gamma_opt",
            "enclosure": texts(lower, upper),
            "range": [text(first), "inf" if ending == "decay" else text(end)],
            "gamma_enclosure": texts(*outward(min(near), max(near), 7)),
            "end": "unstable" if ending == "unstable" else "limit",
        }
        return claim, evidence | {"floors": floors}

    return _over_range(problem, propose, 64, best, leader)


def _tail(prover: Prover, start: fmpq, level: fmpq) -> Record:
    try:
        return prover.floor(start, None, prover.leader(start), level)[1] | {"to": "inf"}
    except NotEstablishedError:
        raise ProofError(
            f"the loop is still stable at γ = {float(start):.6g}, and a better γ beyond that could "
            "not be ruled out; pass limit= to prove the optimum over (0, limit]"
        ) from None


def prove_intervals(
    problem: Record, ends: Bracket, changes: list[Bracket], leader: Leader, digits: int
) -> Certificate:
    """That stability changes within each bracket, and nowhere else."""
    brackets = [outward(*change, digits) for change in changes]

    def propose(prover: Prover) -> tuple[Record, Record]:
        stop = brackets[0][0] if brackets else ends[1]
        first = _start(prover, Start(ends[0], None), stop).value
        stable = leader((first + stop) / 2).real < 0
        pieces: list[Json] = []
        edges = list(pairwise([(first, first), *brackets, (ends[1], ends[1])]))
        for (_, low), (high, _) in edges[0 if stable else 1 :: 2]:
            prover.require_countable(low, high)
        for index, ((before, low), (high, after)) in enumerate(edges):
            attempt = prover.stable if stable == (index % 2 == 0) else prover.unstable
            pieces.append(prover.march(low, high, attempt, low - before, after - high))
        enclosures: list[Json] = [texts(*bracket) for bracket in brackets]
        claim: Record = {
            "kind": "stability_intervals",
            "range": texts(first, ends[1]),
            "first": "stable" if stable else "unstable",
            "enclosure": enclosures[0] if enclosures else None,
            "later": enclosures[1:],
        }
        return claim, {"pieces": pieces}

    span = ends[1] - ends[0]
    bits = max([4 * digits, *(int(log2(span / (high - low))) for low, high in brackets)])
    return _over_range(problem, propose, bits, ends[1] - span * fmpq(100, 317), leader)


def _start(prover: Prover, start: Start, end: fmpq) -> Start:
    """``start``, unless it is so small a γ that theory must cover it, and does only further on."""
    if not prover.problem.from_zero:
        return start
    if start.value == 0:
        # The gain must be small, but at too small a γ the precision does not suffice to see that.
        trials = [rounded(end / 10**k, end / 10**k, 1) for k in _DECADES]
        if any(prover.theory_holds(start.value, trial) for trial in trials):
            return start
        covered = (trial for trial in trials[::-1] if prover.theory_holds(trial, 2 * trial))
        return Start(next(covered, trials[3]), None)
    if start.onset is not None and start.value < end * _ROUNDING:
        for factor in (2, 4, 16):
            later = rounded(start.value * factor, start.value, 1)
            if prover.theory_holds(later, 2 * later):
                return Start(later, None)
    return start


def _witness(prover: Prover, value: fmpq) -> Record:
    try:
        return prover.unstable(value, value) | {"at": text(value)}
    except NotEstablishedError:
        raise prover.stop(value, "the loop could not be proved unstable there") from None


Proposal = Callable[[Prover], tuple[Record, Record]]


def _over_range(
    problem: Record, propose: Proposal, bits: int, sample: fmpq, leader: Leader
) -> Certificate:
    # A real root may cross the axis beside k that cancel, and the function is then as small as the
    # distance to the power k + 1.
    terms = len(Field(problem)["divisor"].items()) if "divisor" in problem else 1
    return _certified(problem, propose, "expanded", bits * terms, sample, leader)


@contextmanager
def failing_as_proof() -> Iterator[None]:
    """Turn the checker's errors into ours."""
    try:
        yield
    except (NotEstablishedError, NoCertificateError) as error:
        raise ProofError(f"the proof fails: {error}") from None


@failing_as_proof()
def _certified(
    problem: Record, propose: Proposal, form: str, bits: int, sample: fmpq, leader: Leader
) -> Certificate:
    token = deadline.set(time.monotonic() + SECONDS)
    try:
        bits, shared, parsed, degree = _prepared(problem, form, bits, sample)
        with precision(bits):
            claim, evidence = propose(Prover(parsed, degree + 2, leader, Weights(problem)))
        whole: Record = {"version": VERSION, "problem": problem, "claim": claim}
        content = _laid_out(whole | {"evidence": shared | evidence}, 0) + "\n"
        with precision(bits):
            verdict = check(content.encode())
    finally:
        deadline.reset(token)
    if not verdict:
        raise ProofError(f"the checker refuses what the search found. {verdict}")
    return Certificate(content, verdict.text)


def _prepared(
    problem: Record, form: str, bits: int, sample: fmpq
) -> tuple[int, Record, Problem, int]:
    """The problem, read at a precision that leaves ``bits`` in its function, and its degree."""
    trial = bits + 128
    while True:
        last = trial > min(MAX_BITS // 3, 8 * bits + 8192)
        with precision(trial), suppress(*[NotEstablishedError] * (not last)):
            shared = groundwork(problem, form)
            parsed = recalling_problem(Field(problem), Field(shared))
            functions = [f for f, _ in parsed.factors(Cell(sample, sample, 1))]
            degree = max(function.degree for function in functions)
            # A cluster of roots near the axis makes the function tiny beside its terms.
            needed = bits + 32 + 16 * min(degree, 30)
            accuracy = min(_accuracy(function, trial) for function in functions)
            require(accuracy >= needed, "the data lose too many digits")
            return trial, shared, parsed, degree if form == "expanded" else 6
        trial *= 2


def _accuracy(function: Function, bits: int) -> float:
    """How many bits of the function's coefficients are right, beside the largest."""
    if not isinstance(function, Quasipolynomial):
        balls = [x for matrix, _ in function.terms for x in matrix.entries()]
    else:
        balls = function.coefficients.hull().entries()
    if not all(ball.is_finite() for ball in balls):
        return 0
    return min(bits, max(log2(abs(x.mid())) for x in balls) - max(log2(x.rad()) for x in balls))


def _laid_out(value: Json, depth: int) -> str:
    """JSON with a line for each key of the outer objects, and for each cell."""
    indent = "\n" + " " * (depth + 1)
    if isinstance(value, dict) and depth < 2:
        lines = (f"{json.dumps(key)}: {_laid_out(item, depth + 1)}" for key, item in value.items())
        return "{" + indent + ("," + indent).join(lines) + indent[:-1] + "}"
    if isinstance(value, list) and value and isinstance(value[0], dict):
        return "[" + indent + ("," + indent).join(map(json.dumps, value)) + indent[:-1] + "]"
    return json.dumps(value)
