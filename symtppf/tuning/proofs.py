"""Hands what a search over a parameter found to `symtppf.proving`, as hints for a certificate."""

from functools import partial

import sympy as sp
from flint import acb, arb, fmpq

from symtppf.arithmetic.balls import to_ball
from symtppf.arithmetic.precision import DOUBLE_BITS, bits_for, precision
from symtppf.errors import ProofError
from symtppf.model.description import Record
from symtppf.proving import proposals
from symtppf.proving.cells import Leader
from symtppf.proving.certificate import Certificate
from symtppf.proving.numerals import exactly, rounded
from symtppf.proving.problems import problem_of
from symtppf.spectrum.family import Family
from symtppf.tuning.crossing import Crossing
from symtppf.tuning.evaluate import leader
from symtppf.tuning.subject import Subject, model_of
from symtppf.tuning.window import Window

# An irrational end of a range is rounded outwards to so many more digits than are asked for. At a
# triple root, the abscissa moves by the cube root of that rounding.
_SPARE_DIGITS = 30
# Where only the search has a theory of small γ, the claim starts this far below its first sample.
_BELOW_THEORY = fmpq(1, 100)


def certified_supremum(
    subject: Subject, window: Window, onset: Crossing | None, loss: Crossing | None, digits: int
) -> Certificate:
    """Stability up to the ``loss``, or up to the end of the search."""
    guess = partial(_rightmost_root, window.scan.family, digits)
    inside, outside = _bracket(loss, guess) if loss else (_end(window.limit, 1, digits), None)
    problem = problem_of(model_of(subject))
    start = _start(problem, window, onset and onset.inside.value, digits)
    return proposals.prove_gamma_sup(problem, start, inside, outside, guess, digits)


def certified_optimum(
    subject: Subject, window: Window, best: arb, loss: Crossing | None, limited: bool
) -> Certificate:
    """That no γ before the ``loss``, or the limit if one was given, does better than ``best``."""
    guess, problem = partial(_rightmost_root, window.scan.family, 1), problem_of(model_of(subject))
    start = _start(problem, window, window.onset and window.onset.inside.value, 1)
    if loss is not None:
        end, ending = proposals.outward(*_bracket(loss, guess), 12)[1], "unstable"
    else:
        end, ending = _end(window.limit, 1, 0), "limit" if limited else "decay"
    return proposals.prove_gamma_opt(problem, start, exactly(best), end, ending, guess)


def certified_intervals(
    subject: Subject,
    family: Family,
    ends: tuple[sp.Expr, sp.Expr],
    crossings: list[Crossing],
    digits: int,
) -> Certificate:
    """That stability changes at the ``crossings``, and nowhere else between the ``ends``."""
    problem, guess = problem_of(model_of(subject)), partial(_rightmost_root, family, digits)
    low, high = _end(ends[0], -1, digits), _end(ends[1], 1, digits)
    # Where a root is on the axis at an end of the range, the claim stops just short of that end.
    margin = rounded((high - low) / fmpq(10) ** digits, (high - low) / fmpq(10) ** digits, 1)
    open_start = low == 0 and _derives_the_gain(problem)
    low += margin if not open_start and guess(low).real == 0 else 0
    high -= margin if guess(high).real == 0 else 0
    brackets = [_bracket(c, guess) for c in crossings if low < exactly(c.value) < high]
    return proposals.prove_intervals(problem, (low, high), brackets, guess, digits)


def _rightmost_root(family: Family, digits: int, value: fmpq) -> acb:
    """Its real part is 0 if it cannot be told from 0, even at a crossing known to ``digits``."""
    point = [sp.Rational(int(value.p), int(value.q))]
    for bits in (DOUBLE_BITS, bits_for(digits)):
        if not (root := leader(family, point, bits)).real.contains(0):
            return root.disc.center
    return acb(0, root.disc.center.imag)


def _bracket(crossing: Crossing, guess: Leader) -> tuple[fmpq, fmpq]:
    """Values on both sides of the crossing, in rising order."""
    inside, outside = exactly(crossing.inside.value), exactly(crossing.outside.value)
    if not crossing.outside.sign:  # The search has hit the axis exactly.
        outside += outside - inside
        if not guess(outside).real > 0:
            raise ProofError(
                f"a root touches the axis at {float(crossing.value):.10g} without crossing it, "
                "which balls cannot tell from a near miss; drop prove=True"
            )
    return min(inside, outside), max(inside, outside)


def _start(problem: Record, window: Window, onset: arb | None, digits: int) -> proposals.Start:
    """Where the claim starts: past the ``onset`` of stability, at 0, or at the first sample."""
    if onset is not None:
        value = proposals.outward(fmpq(0), exactly(onset), digits)[1]
        return proposals.Start(value, value - exactly(onset))
    first = exactly(arb(window.scan.samples[0].value))
    if window.safe:
        if _derives_the_gain(problem):
            return proposals.Start(fmpq(0), None)
        first *= _BELOW_THEORY
    unit = first / (10**6 if window.scan.family.least else 2)  # Few digits, but not a wide gap.
    return proposals.Start(rounded(first, unit, 1), None)


def _derives_the_gain(problem: Record) -> bool:
    """Whether the parameter is the γ of a design, of which the checker has a theory near 0."""
    controller = problem.get("controller")
    return isinstance(controller, dict) and controller.get("gamma") == problem["parameter"]


def _end(number: sp.Expr, side: int, digits: int) -> fmpq:
    """The number if it is rational, else a decimal just to that side of it."""
    if number.is_Rational:
        return fmpq(int(number.p), int(number.q))
    with precision(2 * bits_for(digits + _SPARE_DIGITS)):
        value = exactly(to_ball(number).real)
    return proposals.outward(value, value, digits + _SPARE_DIGITS)[side > 0]
