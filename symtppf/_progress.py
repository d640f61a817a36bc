"""How long loops say how far they are, without an argument that every caller must pass on.

A loop calls `report`, which does nothing unless somebody is `listening`. The listener belongs to
the current context, so other threads and tasks neither hear nor disturb it.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

#: Is given what is being counted, how many are done, and of how many if that is known.
Listener = Callable[[str, float, float | None], object]

_listener: ContextVar[Listener | None] = ContextVar("symtppf_progress", default=None)


def report(stage: str, done: float, total: float | None = None) -> None:
    """Say that ``done`` of ``total`` steps of this ``stage`` are finished.

    >>> with listening(print):
    ...     report("samples", 30, 120)
    samples 30 120
    """
    if (listener := _listener.get()) is not None:
        listener(stage, done, total)


@contextmanager
def listening(listener: Listener | None) -> Iterator[None]:
    """Send the reports of the enclosed work to ``listener``; with None, to nobody."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)
