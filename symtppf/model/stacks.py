"""Arrays with three dimensions that hold one matrix per delay.

NumPy users stack matrices along the first axis, and MATLAB and tdcpy along the last. The shape
usually tells which is meant. It cannot if the array is a cube.
"""

import numpy as np

from symtppf.errors import InputError, warn

# What ``delay_axis`` may be, and the axis that each value means.
_AXES: dict[int | str, int] = {"first": 0, 0: 0, "last": 2, 2: 2, -1: 2}


def possible_axes(array: np.ndarray, count: int, states: int | None) -> list[int]:
    """The axes, of 0 and 2, along which ``array`` lists ``count`` matrices of a model.

    They have ``states`` rows, or are square if that is None. If both axes give the same matrices,
    only the first is named.
    """
    stacks = {0: array, 2: np.moveaxis(array, 2, 0)}
    axes = [k for k in stacks if stacks[k].shape[:2] == (count, states or stacks[k].shape[2])]
    return [0] if len(axes) == 2 and np.array_equal(stacks[0], stacks[2]) else axes


def unstacked(
    matrices: object, name: str, count: int, states: int | None, delay_axis: int | str | None
) -> object:
    """A three-dimensional array as the list of its matrices; anything else unchanged."""
    if delay_axis is not None:
        if not isinstance(delay_axis, str | int | np.integer) or delay_axis not in _AXES:
            raise InputError(f'delay_axis must be "first" or "last", not {delay_axis!r:.40}')
        array = np.asanyarray(matrices, dtype=None if hasattr(matrices, "shape") else object)
        if array.ndim != 3:
            raise InputError(f"delay_axis is for an array with 3 dimensions, and {name} is not one")
        return list(np.moveaxis(array, _AXES[delay_axis], 0))
    if getattr(matrices, "ndim", None) != 3:
        return matrices
    array = np.asanyarray(matrices)
    axes = possible_axes(array, count, states)
    if len(axes) == 2:
        warn(
            f"{name} is a {count} × {count} × {count} array, and was read along its first axis, as "
            f"{name}[0], {name}[1], …. MATLAB and tdcpy stack along the last axis, as "
            f"{name}[:, :, 0], {name}[:, :, 1], …, which is another model. Say which you mean with "
            'delay_axis="first" or delay_axis="last", or give a list of matrices'
        )
    return list(np.moveaxis(array, axes[0] if axes else 0, 0))
