"""What the checker's tests share. They need nothing of the package but the checker."""

import json
from contextlib import contextmanager
from pathlib import Path

import pytest
from flint import acb, acb_mat, arb, fmpq

from symtppf.verify import check
from symtppf.verify.formulas import read
from symtppf.verify.models import Model
from symtppf.verify.reading import Field, NotEstablishedError, rational

STORED = Path(__file__).with_name("certificates")
PLACES = [fmpq(k, 2) for k in range(-2, 3)]  # values of t in a cell


def stored(name, changes=()):
    """A certificate, with new values at paths such as "claim.range.0". ``...`` deletes one."""
    certificate = json.loads((STORED / f"{name}.json").read_bytes())
    for path, value in dict(changes).items():
        *keys, last = (int(key) if key.lstrip("-").isdigit() else key for key in path.split("."))
        part = certificate
        for key in keys:
            part = part[key]
        if value is ...:
            del part[last]
        else:
            part[last] = value
    return certificate


def judge(certificate):
    return check(json.dumps(certificate).encode())


@contextmanager
def refused(message):
    with pytest.raises(NotEstablishedError) as caught:
        yield
    assert str(caught.value) == message


def variable(middle, half, order):
    return Model([acb(rational(middle)), acb(rational(half))], order)


def formula(text):
    return read(Field(str(text)), "p")


def table(rows):
    return tuple(tuple(map(formula, row)) for row in rows)


def at(model, t):
    """The ball that a model gives at one t."""
    return sum((term * t**k for k, term in enumerate(model.terms[1:], 1)), model.terms[0])


def entries(ball):
    return ball.entries() if isinstance(ball, acb_mat) else [acb(ball)]


def holds(ball, truth, within):
    """Whether the ball meets the truth, and is no wider than said."""
    pairs = zip(entries(ball), entries(truth), strict=True)
    return all(x.overlaps(y) and x.rad() < within for x, y in pairs)


def near(value, truth, tolerance=1e-7):
    return bool(abs(value - truth) <= tolerance * abs(arb(0) + abs(truth)))
