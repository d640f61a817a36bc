"""The memory of the search for evidence changes no ball."""

from flint import acb, arb, ctx

from symtppf.proving import recall
from symtppf.verify.functions import leverrier
from symtppf.verify.models import constant
from tests.checker.test_functions import HALF, ONE, PAIR, ZERO, loop, scalar, written
from tests.checker.tools import variable


def recalling(loop, order, kept):
    steps = [c for c, _ in leverrier(loop)]
    return recall.Recalling([lag for _, lag in loop.inputs], steps, acb(1), order, kept=kept)


def test_rows_are_shared_only_between_equal_delays(monkeypatch):
    kept, wide = {}, constant(arb(1, 0.001))
    loops = [scalar(0, 1), scalar(0, 1, 2), scalar(0, 1, "p", wide), loop(*PAIR)]
    loops.append(scalar(0, 1, "p", variable("1", "1/8", 2)))
    for each, order in [*((each, 2) for each in loops), (loops[0], 3)]:
        for place in ((ZERO, ZERO, HALF), (ONE, ZERO, HALF), (ZERO, ONE, HALF), (ZERO, ZERO, ZERO)):
            shared = recalling(each, order, kept).on_segment(*place)
            alone = written(each, order).on_segment(*place)
            assert repr((shared[0].terms, shared[1])) == repr((alone[0].terms, alone[1]))
    recalling(scalar(5, 7), 2, kept).on_segment(ZERO, ZERO, HALF)
    assert len(kept) == 24
    monkeypatch.setattr(recall, "_KEPT_BALLS", 24 * 3 * 6 - 1)
    recalling(loops[0], 2, kept).on_segment(ONE, ONE, ONE)
    assert len(kept) == 1
    monkeypatch.setattr(recall, "_KEPT_BALLS", 2 * 3 * 6 - 1)
    with ctx.workprec(512):  # Longer balls count twice.
        recalling(loops[0], 2, kept).on_segment(ONE, ONE, HALF)
    assert len(kept) == 1
