"""Certificates for systems with E, for characteristic functions and for transfer functions."""

from dataclasses import replace

import pytest

import symtppf as st
from symtppf.model.description import Term
from symtppf.model.matrix import ExactMatrix
from symtppf.proving.problems import problem_of
from tests.random_systems import mp

LOOP = st.tpf(st.Plant(0, 1, delays=1)).closed_loop(1)
TERMS = (Term(ExactMatrix("1/2"), order=1),)


def within(ends, truth):
    return mp.mpf(ends[0]) <= mp.mpf(truth) <= mp.mpf(ends[1])


@pytest.mark.parametrize(
    "fields",
    [
        {"mass": ExactMatrix(2)},
        {"state": TERMS},
        {"inputs": TERMS},
        {"memory": (Term(ExactMatrix(1)),)},
    ],
)
def test_no_field_of_a_loop_is_ignored(fields, monkeypatch):
    changed = replace(LOOP.system(), **fields)
    monkeypatch.setattr(type(LOOP), "system", lambda _: changed)
    with pytest.raises(st.ProofError, match="cannot state a system with"):
        problem_of(LOOP)


# Each has the roots of s + k exp(−s), and perhaps −3.
FORMS = {
    "formula": lambda: st.characteristic("(s + 3)(2 s + 2 k exp(-s))"),
    "matrix": lambda: st.characteristic([["s/pi", "exp(-s/3)"], ["-k exp(-2 s/3)", "pi"]]),
    "rows": lambda: st.characteristic([[1, 0], ["k"]], delays=[1, 2], powers="descending"),
    "loop": lambda: st.feedback("1/(s (s + 3))", "k (s + 3)", delay=1),
    "regular": lambda: st.DelaySystem(["[0 -3; 0 -3]", "[-2*k 0; -k 0]"], [0, 1], E="[2 1; 1 1]"),
    "singular": lambda: st.DelaySystem(["[0 0; 0 -1]", "[0 -k; 1 0]"], [0, "1/2"], E="[1 0; 0 0]"),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_lamberts_roots_and_margin(form):
    spectrum = st.rightmost_roots(FORMS[form]().subs(k=1), 2, prove=True)
    assert within(spectrum.enclosure, mp.lambertw(-1).real)
    assert within(st.gamma_sup(FORMS[form](), 3, prove=True).enclosure, mp.pi / 2)


def test_the_best_gain_and_the_delay_margin_of_a_loop():
    best = st.gamma_opt(st.feedback("1/s", "k", delay=1), 3, prove=True)
    assert within(best.enclosure, -1) and within(best.gamma_enclosure, mp.exp(-1))
    found = st.stability_intervals(st.feedback("2/(s + 1)", delay="h"), "h", 0, 2, 3, prove=True)
    assert within(found.certificate.claim["enclosure"], 2 * mp.pi / mp.sqrt(27))


def test_a_distributed_delay_is_refused():
    with pytest.raises(st.ProofError, match="cannot state a distributed delay"):
        st.rightmost_roots(st.characteristic("s + (1 - exp(-s))/s"), 1, prove=True)


def test_a_neutral_system_is_refused():
    with pytest.raises(st.ProofError, match="cannot state a neutral"):
        problem_of(st.DelaySystem([-1], [0], H=["1/2"], H_delays=[1]))
