"""The ranges of one parameter, of any kind, over which a system is stable."""

from typing import Any

import numpy as np

from symtppf.arithmetic.ball_tools import to_accuracy
from symtppf.arithmetic.balls import to_ball
from symtppf.arithmetic.numbers import Real, real_result
from symtppf.arithmetic.precision import bits_for, check_digits
from symtppf.controllers.loop import Controller
from symtppf.errors import InputError
from symtppf.model.reader import real_number
from symtppf.tuning.changes import changes
from symtppf.tuning.crossing import crossing, resolve_signs
from symtppf.tuning.scan import Scan
from symtppf.tuning.subject import tunable
from symtppf.tuning.supremum import first_samples

_CELLS = 96


def stability_intervals(
    system: Any, parameter: Any, lower: Any, upper: Any, digits: int = 15
) -> list[tuple[Real, Real]]:
    """The intervals between ``lower`` and ``upper`` in which ``system`` is asymptotically stable.

    ``system`` is a `DelaySystem` or a closed loop with this one ``parameter``, or a controller,
    whose parameter is "gamma". Two intervals share an end where a root only touches the axis.

    >>> from symtppf import DelaySystem
    >>> stability_intervals(DelaySystem([-1], delays=["h"]), "h", 0, 10, digits=20)
    [(mpf('0.0'), mpf('1.5707963267948966192'))]
    """
    bits = bits_for(check_digits(digits))
    family = tunable(system, [str(parameter)])
    ends = real_number(lower, "lower"), real_number(upper, "upper")
    low, high = (ball.real.mid() for ball in to_accuracy(lambda: map(to_ball, ends), bits + 96))
    if not float(low) < float(high):
        raise InputError(f"lower must be less than upper, and they are {ends[0]} and {ends[1]}")
    first, last = float(low), float(high)
    from_zero = isinstance(system, Controller) and first == 0
    scan = Scan(family, 0 if from_zero or first > 0 else 1e-12 * (last - first))
    if from_zero:  # At γ = 0 there is no controller, and the roots are multiple.
        first, _ = first_samples(scan, min(family.search_range()[0], last))
        scan.add(np.geomspace(first, last, _CELLS)[:-1].tolist())
    else:
        scan.add_exact(ends[0], low)
        scan.add(np.geomspace(first, last, _CELLS // 2)[1:-1].tolist() if first > 0 else [])
    scan.add_exact(ends[1], high)
    if first < 0 < last:
        scan.add([0.0])
    scan.add((first + (last - first) * (np.arange(1, _CELLS) + 0.0131) / _CELLS).tolist())
    resolve_signs(scan)
    intervals: list[tuple[Any, Any]] = []
    start = low if scan.samples[0].stable else None
    for change in changes(scan, bits):
        value = crossing(scan, change, bits).value
        intervals += [] if change.is_onset else [(start, value)]
        start = value if change.is_onset else None
    intervals += [] if start is None else [(start, high)]
    return [(real_result(a, digits), real_result(b, digits)) for a, b in intervals]
