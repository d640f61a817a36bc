"""Certificates for descriptor, neutral and distributed systems."""

from dataclasses import replace

import pytest

import symtppf as st
from symtppf.model.description import Readout, Term
from symtppf.model.matrix import ExactMatrix
from symtppf.proving.problems import problem_of

LOOP = st.tpf(st.Plant(0, 1, delays=1)).closed_loop(1)
TERMS = (Term(ExactMatrix("1/2"), order=1),)


@pytest.mark.parametrize("model", [LOOP, st.DelaySystem([-1], [1])])
@pytest.mark.parametrize(
    "fields",
    [
        {"mass": ExactMatrix(2)},
        {"state": TERMS},
        {"inputs": TERMS},
        {"memory": (Term(ExactMatrix(1)),)},
        {"readout": Readout(TERMS, TERMS)},
    ],
)
def test_no_field_is_ignored(model, fields, monkeypatch):
    changed = replace(model.system(), **fields)
    monkeypatch.setattr(type(model), "system", lambda _: changed)
    with pytest.raises(st.ProofError, match="cannot state a system with"):
        problem_of(model)
