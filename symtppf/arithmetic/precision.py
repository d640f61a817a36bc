"""The working precision, and the one ladder by which it rises when a ball is too wide.

FLINT keeps one precision for the whole process, so all ball arithmetic runs inside
``with precision(bits)``, which holds a lock. mpmath's global precision is never set.
"""

import math
import os
import threading
import weakref
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from numbers import Integral

import flint
import mpmath

from symtppf.errors import InputError, InputTypeError, LimitError

# A root to this many digits takes about a second, and a tuning to them a minute.
MAX_DIGITS = 20_000
# Two machine words: a ball costs no less with fewer bits, so every ladder starts here.
LOW_BITS = 128
# Past 10^−10,000 squared, which is the least number that the reader takes after one cancellation.
MAX_BITS = 73_728
# What a computation is first given beyond the bits that it must deliver.
GUARD_BITS = 64
# Enough to round correctly to a double, and to the extended double of x86, with a few to spare.
DOUBLE_BITS, EXTENDED_BITS = 56, 70

_lock = threading.RLock()
_thread = threading.local()


def _renew_lock() -> None:
    global _lock
    _lock = threading.RLock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_renew_lock)


class precision:
    """Context in which balls have ``bits`` bits. Never wait for another thread inside it.

    On leaving it, FLINT's precision and its length of power series are what they were, and the
    lock is free, wherever a ``KeyboardInterrupt`` struck.
    """

    __slots__ = ("_bits", "_outer", "_own_lock", "_watch")

    def __init__(self, bits: int) -> None:
        self._bits = int(bits)
        self._outer: tuple[int, int] | None = None
        # Only the outermost context takes the lock, so that a second release can do no harm.
        self._own_lock = None if _lock._is_owned() else _lock  # type: ignore[attr-defined]

    def __enter__(self) -> None:
        if self._own_lock:
            self._own_lock.acquire()
        self._outer = flint.ctx.prec, flint.ctx.cap
        flint.ctx.prec = self._bits

    @property
    def __exit__(self) -> Callable[..., None]:
        # An interrupt can strike before the first line of any clean-up, where no ``finally``
        # helps. But the ``with`` statement fetches this function before it enters, holds the only
        # reference to it, and drops that however it ends. Dropping it finishes what was cut short.
        leave = partial(self._leave)
        self._watch: object = weakref.ref(leave, self._leave)
        return leave

    def _leave(self, *_: object) -> None:
        """Undo as much as `__enter__` did. It may stop at any point, and run again."""
        if self._outer:
            flint.ctx.prec, flint.ctx.cap = self._outer
            self._outer = None
        if self._own_lock:
            with suppress(RuntimeError):  # It was never taken, or is released already.
                self._own_lock.release()
        self._watch = None


def current_bits() -> int:
    """The precision of the enclosing ``precision`` context."""
    return flint.ctx.prec


def mp_context(bits: int) -> mpmath.MPContext:
    """This thread's private mpmath context, set to ``bits``."""
    if not hasattr(_thread, "context"):
        _thread.context = mpmath.MPContext()
    _thread.context.prec = bits
    return _thread.context


def rung(bits: float) -> int:
    """The next of a few standard precisions, so that cached constants are found again."""
    step = max(64, 1 << max(int(bits).bit_length() - 3, 0))
    return max(LOW_BITS, -(-int(bits) // step) * step)


def ladder(first: int = LOW_BITS, last: int = MAX_BITS, growth: float = 4) -> Iterator[int]:
    """Precisions to try in turn. They grow so fast that the last one tried costs most of the time.

    >>> list(ladder(128, 4096))
    [128, 512, 2048, 4096]
    """
    while first < last:
        yield first
        first = int(first * growth)
    yield last


def check_count(count: object, name: str, limit: int) -> int:
    """``count`` as an int from 1 to ``limit``, or an error that names what is wrong with it."""
    if isinstance(count, bool) or not isinstance(count, Integral):
        raise InputTypeError(f"{name} must be a whole number, not {count!r}")
    if int(count) < 1:
        raise InputError(f"{name} must be at least 1, not {count}")
    if int(count) > limit:
        raise LimitError(f"{name}={count} is past the limit of {limit}; ask for fewer")
    return int(count)


def check_digits(digits: object) -> int:
    """`check_count` for a number of digits."""
    return check_count(digits, "digits", MAX_DIGITS)


def bits_for(digits: int) -> int:
    """Relative accuracy, in bits, that makes ``digits`` digits right with four to spare."""
    return math.ceil((digits + 4) * math.log2(10))
