"""Counting what a user passes before it is copied, since a ``range`` can outgrow any memory."""

from collections.abc import Sequence
from math import inf

# NumPy's limit on dimensions. It also ends the walk through a list that contains itself.
_MAX_DEPTH = 64


def has_more_entries(given: object, limit: int) -> bool:
    """Whether an array, or lists and ranges nested to any depth, hold more than ``limit`` entries.

    >>> has_more_entries([[1, 2], range(3)], 5), has_more_entries([1, range(10**30)], 5)
    (False, True)
    """
    return _count(given, limit, _MAX_DEPTH) > limit


def _count(given: object, limit: float, depth: int) -> float:
    """The number of entries, or any number above ``limit`` as soon as that is passed."""
    if isinstance(size := getattr(given, "size", None), int):
        return size
    if not isinstance(given, Sequence) or isinstance(given, str | bytes):
        return 1
    try:
        total: float = len(given)
    except OverflowError:
        return inf
    if not depth:
        return inf
    if total > limit or isinstance(given, range) or {*map(type, given)} <= {int, float, str}:
        return total
    total = 0
    for item in given:
        total += _count(item, limit - total, depth - 1)
        if total > limit:
            break
    return total
