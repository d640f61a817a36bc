"""Caches: a small dictionary of recent values, and a ``cached_property`` without a lock.

The one of ``functools`` holds, in Python 3.11, one lock for all instances while it computes. Two
threads that take that lock and the lock of `precision` in opposite orders wait for each other for
ever. This one behaves as that of Python 3.12 does.
"""

import functools
from collections.abc import Callable
from typing import TYPE_CHECKING, TypeVar

_Key = TypeVar("_Key")
_Value = TypeVar("_Value")


def remembered(
    cache: dict[_Key, _Value], key: _Key, make: Callable[[], _Value], kept: int = 8
) -> _Value:
    """``cache[key]``, made if it is missing. Only the latest ``kept`` entries stay."""
    if key not in cache:
        cache[key] = make()
        if len(cache) > kept:
            del cache[next(iter(cache))]
    return cache[key]


if TYPE_CHECKING:
    cached_property = functools.cached_property
else:

    class cached_property(functools.cached_property):
        def __get__(self, instance: object, owner: type | None = None) -> object:
            if instance is None:
                return self
            return vars(instance).setdefault(self.attrname, self.func(instance))
