"""The four claims, each reduced to statements about cells of the parameter (Theorems A to D)."""

from collections.abc import Iterator
from operator import le

from flint import acb, arb, fmpq

from .models import Model, constant
from .problem import Cell, Problem
from .reading import MAX_ORDER, MAX_SIZE, Field, require
from .roots import Function, floor, read_discs, roots_in, roots_right_of


def _cell(low: fmpq, high: fmpq | None, evidence: Field) -> Cell:
    return Cell(low, high, evidence["order"].integer(1, MAX_ORDER))


def cover(low: fmpq, high: fmpq | None, cells: Field) -> Iterator[tuple[Cell, Field]]:
    """Cells that cover [low, high]. Each starts where the last one ended, so there is no gap."""
    for evidence in cells.items():
        end = evidence["to"].end()
        if end is None or end > low:
            yield _cell(low, end, evidence), evidence
            if end is None or (high is not None and end >= high):
                return
            low = end
    require(False, "the cells do not reach the end of the range")


def count(problem: Problem, cell: Cell, line: fmpq, evidence: Field) -> int:
    """All over the cell, so many roots lie right of the line, and none lies on it."""
    factors = problem.factors(cell)
    pairs = zip(factors, evidence["lines"].items(len(factors)), strict=True)
    return sum(power * roots_right_of(function, line, own) for (function, power), own in pairs)


def lower_bound(factors: list[tuple[Function, int]], order: int, evidence: Field) -> arb:
    """All over the cell of these factors, the abscissa is at least this."""
    function, power = factors[evidence["factor"].integer(0, len(factors) - 1)]
    (*point, radius), drift = evidence["disc"].numbers(3), evidence["drift"].numbers(2)
    center = Model([acb(*point), acb(*drift)], order)
    bound = floor(function, center, radius)
    if lost := sum(-k * roots_in(divisor, center, radius) for divisor, k in factors if k < 0):
        held = power * roots_in(function, center, radius)
        require(held > lost, "a root of one factor may be cancelled")
    return center.least() - radius if lost else bound


def require_stable(problem: Problem, low: fmpq, high: fmpq, cells: Field) -> None:
    for cell, evidence in cover(low, high, cells):
        if "lines" in evidence or cell.high is None:
            line = evidence["line"].number()
            require(line <= 0 and count(problem, cell, line, evidence) == 0, "it may be unstable")
        else:
            problem.require_small_gain(cell.low, cell.high)


def require_unstable(problem: Problem, cell: Cell, evidence: Field) -> None:
    bound = lower_bound(problem.factors(cell), cell.order, evidence)
    require(bound > 0, "the system was not shown to be unstable")


def _point(evidence: Field, low: fmpq, high: fmpq | None) -> Cell:
    """The value of the parameter that the evidence names, which must be in (low, high]."""
    value = evidence["at"].number()
    require(low < value and (high is None or value <= high), "a point lies outside its range")
    return _cell(value, value, evidence)


def roots(problem: Problem, claim: Field, evidence: Field) -> None:
    """Theorem A."""
    claim.only("kind", "enclosure", "right_of", "discs", "multiplicities")
    discs = read_discs(claim["discs"])
    claimed = [field.integer(1, MAX_SIZE**2) for field in claim["multiplicities"].items(len(discs))]
    cell = _cell(fmpq(0), fmpq(0), evidence)
    factors = problem.factors(cell)
    for (x, y, radius), multiplicity in zip(discs, claimed, strict=True):
        found = sum(power * roots_in(f, constant(acb(x, y)), radius) for f, power in factors)
        require(found == multiplicity, f"a disc is said to hold {multiplicity}, and holds {found}")
    if claim["right_of"].value == "-inf":
        require(all(h.is_zero() for f, _ in factors for h in f.delays), "the roots may not end")
        total = sum(power * function.degree for function, power in factors)
    else:
        line = claim["right_of"].number()
        require(all(x - radius > line for x, _, radius in discs), "a disc is not right of the line")
        total = count(problem, cell, line, evidence)
    require(total == sum(claimed), f"there are {total} roots, and {sum(claimed)} are listed")
    lower, upper = claim["enclosure"].numbers(2)
    require(any(x - radius >= lower for x, _, radius in discs), "the abscissa may be lower")
    require(all(x + radius <= upper for x, _, radius in discs), "the abscissa may be higher")


def gamma_sup(problem: Problem, claim: Field, evidence: Field) -> None:
    """Theorem B."""
    claim.only("kind", "enclosure", "range")
    start, end = claim["range"].numbers(2)
    lower, upper = claim["enclosure"].interval()
    require(start < lower == end, "the range does not end where the enclosure starts")
    require_stable(problem, start, end, evidence["stable"])
    if upper is not None:
        require_unstable(problem, _point(evidence["unstable"], lower, upper), evidence["unstable"])


def gamma_opt(problem: Problem, claim: Field, evidence: Field) -> None:
    """Theorem C."""
    claim.only("kind", "enclosure", "range", "gamma_enclosure", "end")
    start, end = claim["range"].interval()
    lower, upper = claim["enclosure"].numbers(2)
    first, last = claim["gamma_enclosure"].numbers(2)
    require(lower <= upper, "the enclosure is empty")
    best = _point(evidence["best"], start, end)
    require(count(problem, best, upper, evidence["best"]) == 0, "the upper bound is not reached")
    require_stable(problem, start, best.low, evidence["stable"])
    if claim["end"].text("unstable", "limit") == "unstable":
        require_unstable(problem, _point(evidence["unstable"], start, end), evidence["unstable"])
    for cell, own in cover(start, end, evidence["floors"]):
        near = first <= cell.low and cell.high is not None and cell.high <= last
        bound = lower_bound(problem.factors(cell), cell.order, own)
        require(bound > (lower if near else upper), "a lower abscissa could not be ruled out")


def stability_intervals(problem: Problem, claim: Field, evidence: Field) -> None:
    """Theorem D."""
    claim.only("kind", "enclosure", "later", "range", "first")
    found = pieces(claim)
    for (*ends, stable), cells in zip(found, evidence["pieces"].items(len(found)), strict=True):
        low, high = (end.number() for end in ends)
        require(low < high, "the enclosures are not in order, or not inside the range")
        if stable:
            require_stable(problem, low, high, cells)
        else:
            for cell, own in cover(low, high, cells):
                require_unstable(problem, cell, own)


def pieces(claim: Field) -> list[tuple[Field, Field, bool]]:
    """What lies between the enclosures of the changes, and whether it is said to be stable."""
    first, later = claim["enclosure"], claim["later"]
    changes = later.items(0) if first.value is None else [first, *later.items()]
    require(all(le(*change.numbers(2)) for change in changes), "an enclosure is empty")
    start, end = claim["range"].items(2)
    ends = [start, *(x for change in changes for x in change.items()), end]
    stable = claim["first"].text("stable", "unstable") == "stable"
    return [(ends[k], ends[k + 1], stable == (k % 4 == 0)) for k in range(0, len(ends), 2)]


CLAIMS = {claim.__name__: claim for claim in (roots, gamma_sup, gamma_opt, stability_intervals)}
