"""Local minimisation of an abscissa, which has kinks wherever two roots lead together.

BFGS with a line search that asks only the weak Wolfe conditions follows such kinks far: see Lewis
and Overton, "Nonsmooth optimization via quasi-Newton methods", Math. Program. 141 (2013). SciPy's
BFGS asks the strong conditions, which no step across a kink meets, and so stops at the first.
"""

from collections.abc import Callable

import numpy as np

from symtppf.arithmetic.bounded import Array

#: The value and the gradient at a point.
Objective = Callable[[Array], tuple[float, Array]]

# A step must gain this share of what the slope promises, and leave at most this share of the slope.
_DECREASE, _CURVATURE = 1e-4, 0.5
# A step that was halved or doubled this often, and still does not fit, ends the descent.
_MAX_TRIALS = 30
# The length of the first step, for variables of size 1.
_FIRST_STEP = 0.1


# Near a multiple root the gradient overflows. No step is then a descent, and the search ends.
@np.errstate(all="ignore")
def descend(objective: Objective, start: Array, budget: int) -> tuple[float, Array]:
    """The lowest value and point that about ``budget`` evaluations reach from ``start``."""
    point, (value, gradient) = start, objective(start)
    if not gradient.any():
        return value, point
    inverse = np.eye(len(point)) * (_FIRST_STEP / np.linalg.norm(gradient))
    while budget > 0:
        direction = -inverse @ gradient
        slope = gradient @ direction
        if not slope < 0:
            break
        short, long, length = 0.0, np.inf, 1.0
        lowest = value, point
        for _ in range(_MAX_TRIALS):
            budget -= 1
            step = length * direction
            new_value, new_gradient = objective(point + step)
            if not new_value < value + _DECREASE * length * slope:
                long = length
            elif new_gradient @ direction < _CURVATURE * slope:
                short, lowest = length, (new_value, point + step)
            else:
                break
            length = (short + long) / 2 if long < np.inf else 2 * short
        else:
            return lowest
        change = new_gradient - gradient
        projection = np.eye(len(point)) - np.outer(step, change) / (step @ change)
        inverse = projection @ inverse @ projection.T + np.outer(step, step) / (step @ change)
        point, value, gradient = point + step, new_value, new_gradient
    return value, point
