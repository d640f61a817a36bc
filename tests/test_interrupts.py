"""Jupyter's stop button may strike between any two bytecodes, and must leave nothing behind."""

import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from itertools import count

import flint
import pytest
import sympy as sp
from flint import acb

from symtppf.arithmetic import precision as module
from symtppf.arithmetic.precision import precision

x = sp.Symbol("x")


def nested():
    with precision(200):
        with precision(300):
            assert flint.ctx.prec == 300
        assert flint.ctx.prec == 200


def failing():
    try:
        with precision(200):
            raise ZeroDivisionError
    except ZeroDivisionError:
        pass


def checking():
    with precision(128), flint.ctx.workprec(256):  # The checker sets FLINT's precision itself.
        acb(1).exp()


def interrupted(work, step):
    """A list of the interrupt that struck ``work`` before that bytecode; empty if it had fewer."""
    steps, struck = count(), []

    def trace(frame, event, _):
        frame.f_trace_opcodes = True
        if event == "opcode" and next(steps) == step:
            struck.append(KeyboardInterrupt())
            raise struck[0]
        return trace

    sys._getframe().f_trace_opcodes = True  # Python 3.12 needs this before it traces bytecodes.
    sys.settrace(trace)
    try:
        work()
    except KeyboardInterrupt:
        pass
    finally:
        sys.settrace(None)
    return struck


def lock_is_free():
    if is_free := module._lock.acquire(blocking=False):
        module._lock.release()
    return is_free


# Python reports, and then drops, an interrupt that strikes while it closes a generator.
@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")
@pytest.mark.parametrize("work", [nested, failing, checking])
def test_an_interrupt_at_any_bytecode_leaves_nothing_behind(work, monkeypatch):
    monkeypatch.setattr(module, "_lock", threading.RLock())  # So a failure hangs no later test.
    work()
    before = flint.ctx.prec, flint.ctx.cap
    # Each traceback is kept, with the frames that it holds, as Jupyter keeps the last one.
    kept = []
    with ThreadPoolExecutor(1) as victim:
        while struck := victim.submit(interrupted, work, len(kept)).result():
            kept += struck
            assert (flint.ctx.prec, flint.ctx.cap) == before
            assert lock_is_free()
    assert len(kept) > 30


def test_the_lock_is_held_until_the_outermost_context_ends():
    with ThreadPoolExecutor(1) as other_thread, precision(100):
        nested()
        assert flint.ctx.prec == 100 and not other_thread.submit(lock_is_free).result()
