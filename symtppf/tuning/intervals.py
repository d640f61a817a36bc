"""The ranges of one parameter, of any kind, over which a system is stable."""

import numpy as np
import sympy as sp
from flint import arb

from symtppf._digits import DEFAULT_DIGITS
from symtppf.arithmetic.ball_tools import to_accuracy
from symtppf.arithmetic.balls import to_ball
from symtppf.arithmetic.numbers import Real, real_result
from symtppf.arithmetic.precision import bits_for, check_digits, precision, rung
from symtppf.controllers.loop import Controller
from symtppf.errors import InputError
from symtppf.model.reader import Number, exact, real_number
from symtppf.periodic import searches
from symtppf.periodic.estimate import Wish
from symtppf.proving.certificate import Certificate
from symtppf.tuning.branch import SPARE_BITS
from symtppf.tuning.changes import changes
from symtppf.tuning.crossing import crossing, resolve_signs
from symtppf.tuning.proofs import certified_intervals
from symtppf.tuning.scan import Scan, cuts
from symtppf.tuning.subject import Subject, search_range, tunable, varying_system
from symtppf.tuning.window import first_samples

# The range is first cut into this many even cells, and half as many on a logarithmic scale.
_CELLS = 96
# In a range through 0, widths are relative to at least this share of the range.
_LEAST_SCALE = 1e-12


class ProvedIntervals(list[tuple[Real, Real]]):
    """A list of stable intervals, with the ``certificate`` that proves them."""

    certificate: Certificate


def stability_intervals(
    system: Subject,
    parameter: str | sp.Symbol,
    lower: Number,
    upper: Number,
    digits: int = DEFAULT_DIGITS,
    *,
    prove: bool = False,
) -> list[tuple[Real, Real]]:
    """The intervals of one parameter in which a system is asymptotically stable.

    For a periodic system each end is an `Estimate`, with the digits that its error supports.

    Args:
        system: A `DelaySystem`, formula or closed loop with this one parameter, or a controller.
        parameter: Its name; for a controller, "gamma". It may be in the matrices or the delays.
        lower: The start of the range to search.
        upper: Its end.
        digits: The correct significant digits of each end.
        prove: Prove the ends, stability between them, and instability elsewhere in the range.

    Returns:
        The intervals in rising order. Two share an end where a root only touches the axis.
        After a proof, the list has a ``certificate``.

    Raises:
        InputError: The system has other parameters, or a delay is negative in the range.
        NoAnswerError: Whether a root reaches the axis somewhere could not be told.
        ProofError: The proof could not be finished, as where a root only touches the axis.

    Example:
        >>> from symtppf import DelaySystem
        >>> stability_intervals(DelaySystem([-1], delays=["h"]), "h", 0, 10, digits=20)
        [(mpf('0.0'), mpf('1.5707963267948966192'))]
    """
    bits = bits_for(check_digits(digits))
    description = varying_system(system, [str(parameter)])
    ends = real_number(lower, "lower"), real_number(upper, "upper")
    low, high = (
        ball.real.mid() for ball in to_accuracy(lambda: map(to_ball, ends), bits + SPARE_BITS)
    )
    if not float(low) < float(high):
        raise InputError(f"lower must be less than upper, and they are {ends[0]} and {ends[1]}")
    first, last = float(low), float(high)
    if description.period is not None:
        gammas = search_range(system) if isinstance(system, Controller) else None
        return list(searches.intervals(description, first, last, Wish.of(digits, prove), gammas))
    family = tunable(system, [str(parameter)])
    from_zero = isinstance(system, Controller) and 0 <= first <= family.least
    if from_zero and family.design:  # The range is cut to where the gain exists.
        family.design.check_gamma(ends[1])
        with precision(rung(2 * bits)):
            low = family.design.ball_least_gamma()
    scan = Scan(family, 0 if from_zero or first > 0 else _LEAST_SCALE * (last - first))
    if from_zero:  # At γ = 0 there is no controller, and the roots are multiple.
        first, _ = first_samples(scan, min(family.search_range()[0], last - family.least))
        scan.add(np.geomspace(first, last, _CELLS)[:-1].tolist())
    else:
        scan.add_exact(ends[0], low)
        scan.add(np.geomspace(first, last, _CELLS // 2)[1:-1].tolist() if first > 0 else [])
    scan.add_exact(ends[1], high)
    if first < 0 < last:
        scan.add([0.0])
    scan.add(cuts(first, last, _CELLS))
    resolve_signs(scan)
    scan.warn_of_broken_conditions()
    scan.warn_if_fragile()
    if from_zero and family.least:  # No gain exists at the least γ, so a proof starts just above.
        ends = exact(scan.samples[0].value), ends[1]
    intervals: list[tuple[arb, arb]] = []
    start = low if scan.samples[0].stable else None
    found = [(change, crossing(scan, change, bits)) for change in changes(scan, bits)]
    for change, place in found:
        intervals += [] if change.is_onset else [(start, place.value)]
        start = place.value if change.is_onset else None
    intervals += [] if start is None else [(start, high)]
    shown = [(real_result(a, digits), real_result(b, digits)) for a, b in intervals]
    if not prove:
        return shown
    proved = ProvedIntervals(shown)
    proved.certificate = certified_intervals(system, family, ends, [c for _, c in found], digits)
    return proved
