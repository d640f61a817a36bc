"""Proofs over whole ranges of γ, by subdivision in balls. docs/proofs.md gives the argument."""

from math import inf

from flint import acb, acb_mat, arb

from symtppf.arithmetic.ball_tools import log2_size, majorant, power_of_two
from symtppf.arithmetic.precision import precision, rung
from symtppf.arithmetic.tail import tail_ball
from symtppf.errors import ProofError
from symtppf.spectrum.discs.in_balls import cluster_scale
from symtppf.spectrum.estimators import taylor_model
from symtppf.spectrum.factor import FixedFactor, SystemFactor, point_of
from symtppf.spectrum.family import Family
from symtppf.spectrum.function.characteristic import Characteristic
from symtppf.spectrum.function.low_rank_expansion import LowRankExpansion
from symtppf.spectrum.function.quasi_polynomial import QuasiTerms
from symtppf.spectrum.function.taylor_model import TaylorModel
from symtppf.spectrum.rightmost import rightmost
from symtppf.tuning.evaluate import leader

MAX_CELLS = 20_000
_MAX_SEGMENTS = 20_000
_GAP = 7e-7

Interval = tuple[arb, arb]


def proved_abscissa(family: Family, value: arb, bits: int = 8) -> Interval:
    """Proved bounds on the abscissa at one value of the parameter."""
    return rightmost(family, point_of(value), bits, 1, prove=True).bounds


def prove_unstable(family: Family, value: arb, bits: int = 64) -> None:
    """Prove that a root lies right of the axis at ``value``."""
    if not proved_abscissa(family, value, bits)[0] > 0:
        raise ProofError(f"the loop could not be proved unstable at γ = {float(value):.15g}")


def prove_stable(family: Family, low: arb, high: arb, bits: int) -> None:
    """Prove stability on all of [low, high]: it holds at one point, and no root meets the axis."""
    with precision(rung(bits + 64)):
        middle = ((low + high) / 2).mid()
    if not proved_abscissa(family, middle)[1] < 0:
        raise ProofError(f"the loop could not be proved stable at γ = {float(middle):.15g}")
    for factor in family.factors:
        like = _written_out(factor, middle)
        with precision(rung(bits + 128 + 24 * like.degree)):
            _clear_axis(factor, like, (low, high), bits)


def _written_out(factor: SystemFactor, value: arb) -> Characteristic:
    if not factor.is_written_out:
        raise ProofError("the system is too large for a proof over a range; drop prove=True")
    if factor.power < 0 or any(d.free_symbols for d in factor.expansion.monomials.delays):
        raise ProofError(
            "a proof over a range needs delays that do not vary, and a predictor that knows the "
            "plant's A; drop prove=True"
        )
    return factor.function(point_of(value), whole=True)


def _model(factor: SystemFactor, low: arb, high: arb, like: Characteristic) -> TaylorModel:
    """A factor over an interval. The last order is the remainder, taken over all of it."""
    interval, order = low.union(high), like.degree + 2
    orders = factor.expansion.series(acb(interval.mid()), order - 1, factor.scale())
    orders.append(factor.expansion.series(acb(interval), order, factor.scale())[order])
    return taylor_model(orders, acb(interval - interval.mid()), like.length_scale)


def _halves(interval: Interval) -> list[Interval]:
    low, high = interval
    middle = ((low * high).sqrt() if low > 0 and high > 4 * low else (low + high) / 2).mid()
    return [(middle, high), (low, middle)]


def _clear_axis(factor: SystemFactor, like: Characteristic, whole: Interval, bits: int) -> None:
    """Each cell of γ clears what it can of the axis, and leaves the rest to its halves."""
    stack: list[tuple[Interval, list[Interval] | None]] = [(whole, None)]
    for _ in range(MAX_CELLS + 8 * bits):
        cell, segments = stack.pop()
        if not cell[1] > 2 * cell[0]:
            model = _model(factor, *cell, like)
            if segments is None and (top := model.root_bound(0)) < 4 * model.orders[0].root_bound(
                0
            ):
                segments = [(arb(0) if model.real else -top, top)]
            segments = segments and _uncleared(model, segments)
        if segments != []:
            if log2_size(cell[1] - cell[0]) < log2_size(cell[1]) - bits - 40:
                break
            stack += [(half, segments) for half in _halves(cell)]
        if not stack:
            return
    where = f", ω = {float(segments[0][0]):.10g}" if segments else ""
    raise ProofError(
        f"the proof stops at γ = {float(cell[0]):.15g}{where}: a root on the axis could not be "
        "ruled out there"
    )


def _uncleared(model: TaylorModel, segments: list[Interval]) -> list[Interval]:
    """The parts of the axis that a narrower range of γ must clear."""
    left: list[Interval] = []
    stack = segments[::-1]
    for _ in range(_MAX_SEGMENTS):
        if not stack:
            break
        low, high = segment = stack.pop()
        if model.bearings(acb(0, low), acb(0, high)) is None:
            middle = ((low + high) / 2).mid()
            value, slope = model.taylor(acb(0, middle), 1)
            blur = value.rad()
            if 2 * blur > abs(value.mid()) or 4 * blur > abs(slope.mid()) * (high - low) > abs(
                value.mid()
            ):
                left.append(segment)
            else:
                stack += [(middle, high), (low, middle)]
    return left + stack[::-1]


def prove_best(family: Family, best: arb, end: arb, bounded: bool) -> tuple[Interval, Interval]:
    """Bounds on the least abscissa over (0, end], and on the γ that reach it.

    Every cell of γ must keep a root right of the lower bound. Those that keep one right of the
    upper bound, the abscissa at ``best``, hold no optimum. If ``bounded``, ``end`` is unstable.
    """
    if bounded:
        prove_unstable(family, end)
    upper = proved_abscissa(family, best, 64)[1]
    like = _written_out(family.factors[0], best)
    with precision(rung(192 + 48 * like.degree)):
        gap = abs(upper) * _GAP
        lower, first, last = (upper - gap).lower(), best, best
        stack = [(arb(0), end)]
        for _ in range(MAX_CELLS):
            cell = stack.pop()
            central, floor = _kept_root(family, cell)
            if not floor > upper:
                if floor > lower and central < upper + gap:
                    first, last = min(first, cell[0]), max(last, cell[1])
                elif central < lower or log2_size(cell[1] - cell[0]) < log2_size(end) - 40 * (
                    like.degree + 2
                ):
                    break
                else:
                    stack += _halves(cell)
            if not stack:
                return (lower, upper), (first, last)
    raise ProofError(
        f"the proof stops at γ = {float(cell[0]):.15g}: an abscissa below {float(lower):.10g} "
        "could not be ruled out there"
    )


def _kept_root(family: Family, cell: Interval) -> tuple[arb, arb]:
    """The abscissa at the middle of ``cell``, and a lower bound on it for the whole cell."""
    middle = cell[0].union(cell[1]).mid()
    root = leader(family, [middle], 64)
    if isinstance(root.factor, FixedFactor):
        return root.disc.center.real, root.factor.ball().real.lower()
    assert isinstance(root.factor, SystemFactor)
    like = _written_out(root.factor, middle)
    model = _model(root.factor, *cell, like)
    return root.disc.center.real, _floor(model, root.own_center)


def prove_tail(family: Family, start: arb, level: arb) -> None:
    """Prove that a root stays right of ``level`` for all γ ≥ ``start``, as the gain decays."""
    root = leader(family, [start], 64)
    with precision(rung(192 + 48 * root.function.degree)):
        if isinstance(root.factor, SystemFactor) and (terms := _tail(root.factor, start)):
            model = taylor_model(terms, acb(0), root.function.length_scale)
            if _floor(model, root.own_center) > level:
                return
    raise ProofError(
        f"the loop is still stable at γ = {float(start):.6g}, and a better γ beyond that could not "
        "be ruled out; pass limit= to prove the optimum over (0, limit]"
    )


def _tail(factor: SystemFactor, start: arb) -> list[QuasiTerms] | None:
    """The factor's terms for all values of the parameter from ``start`` on."""
    expansion, (name,) = factor.expansion, factor.system.domain.parameters
    if not isinstance(expansion, LowRankExpansion) or expansion.gain.formula is None:
        return None
    entries = [tail_ball(entry, name, start) for entry in expansion.gain.formula]
    gain, scale = acb_mat(*expansion.gain.shape, entries), factor.scale()
    return expansion.for_gains([gain if scale is None else gain * scale], {})


def _floor(model: TaylorModel, center: acb) -> arb:
    """A lower bound on the real part of some root near ``center``, or −inf."""
    floors = (_centroid_floor(model, center, count) for count in range(1, model.degree + 3))
    return next((floor for floor in floors if floor.is_finite()), arb.neg_inf())


def _centroid_floor(model: TaylorModel, center: acb, count: int) -> arb:
    """A lower bound on the mean real part of ``count`` roots near ``center``, or −inf.

    On a circle, let the function be a multiple of wᵏ (1 + e) with |e| ≤ θ < 1. It has k roots
    inside, whose sum is minus the residue of log(1 + e). Their vertical motion costs nothing.
    """
    best, order = arb.neg_inf(), count + 3
    leading = model.orders[0].taylor(center, count)[count]
    if leading.contains(0):
        return best
    scale = (1 / leading.mid()).mid()
    taylor = model.taylor(center, order, scale)
    inner = cluster_scale([*taylor[:count], acb(1)], count)
    others = [*taylor[:count], taylor[count] - 1, *taylor[count + 1 :]]
    for widening in (2, 4, 7, 11) if inner < inf else ():
        radius = power_of_two(max(inner, log2_size(center) - 100) + widening)
        rest = model.remainder(center, radius, order) * abs(scale) * radius ** (order + 1)
        theta = ((majorant(others, radius) + rest) / radius**count).abs_upper()
        if theta < 1:
            error = radius * theta * theta / (2 - 2 * theta)
            best = max(best, (center.real - (taylor[count - 1].real + error) / count).lower())
    return best
