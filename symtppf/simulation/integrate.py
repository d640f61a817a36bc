"""Runs of rising accuracy, and control of the global error by their difference."""

from collections.abc import Callable
from itertools import cycle

import numpy as np

from symtppf.arithmetic.piecewise import Basis, basis_of
from symtppf.errors import NoAnswerError
from symtppf.simulation.equations import Equations
from symtppf.simulation.local_error import Start
from symtppf.simulation.run import Integration, Run

# The degree of each run, and its local tolerance as a share of the global one.
_RUNS = ((13, 1e-1), (16, 1e-2), (15, 1e-4), (18, 1e-6))


def solve(
    equations: Equations,
    times: np.ndarray,
    start: Callable[[Basis, float], Start],
    tolerance: float,
) -> tuple[Run, float]:
    """The first run that agrees with a coarser one to ``tolerance``, and their difference."""
    coarse = None
    versions = cycle((equations.twin or equations, equations))
    for (degree, share), version in zip(_RUNS, versions, strict=False):
        basis, local = basis_of(degree), max(min(tolerance, 1e-4) * share, 1e-14)
        with np.errstate(over="ignore", invalid="ignore"):
            begin = start(basis, max(local / 100, 1e-14))
            fine = Integration(version, basis, begin, local).run(times)
        if coarse:
            errors = _errors(fine, coarse, fine.scale)
            # While a finer run remains, aim at the size of the state at each single time.
            aim = np.clip(abs(fine.states).max(axis=(1, 2)), fine.scale / 1000, fine.scale)
            strict = errors if degree == _RUNS[-1][0] else _errors(fine, coarse, aim)
            if strict.max() <= tolerance:
                return fine, float(errors.max())
        coarse = fine
    raise NoAnswerError(
        f"the response is too sensitive to rounding: its relative error passes {tolerance:g} at "
        f"t = {times[(errors > tolerance).argmax()]:.6g} and reaches {errors.max():.1e}; stop "
        "earlier, or give a larger tolerance"
    )


def _errors(fine: Run, coarse: Run, scale: np.ndarray) -> np.ndarray:
    """The difference of two runs at each time, with that of the states relative to ``scale``."""
    errors = abs(fine.states - coarse.states).max(axis=(1, 2)) / scale
    if fine.input_scale is None:
        return errors
    return np.maximum(errors, abs(fine.inputs - coarse.inputs).max(axis=(1, 2)) / fine.input_scale)
