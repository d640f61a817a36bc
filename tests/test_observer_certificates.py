"""Proofs about loops with an observer, and false ones that the checker must refuse."""

import json

import mpmath
import numpy as np
import pytest

import symtppf as st
from symtppf.verify.design import Observer
from symtppf.verify.formulas import read_matrix
from symtppf.verify.reading import Field
from tests.cases import TUNING, plant
from tests.test_observer import DIRECTED, PAIR, C, paper_observer, random_case

INTEGRATOR = st.tpf(plant("integrator"))


def within(ends, truth):
    with mpmath.workdps(60):
        return mpmath.mpf(ends[0]) <= mpmath.mpf(truth) <= mpmath.mpf(ends[1])


def test_the_reference_values_are_proved():
    agents = st.observer(st.consensus(st.tppf(plant("paper")), PAIR, 1), C)
    for law, gamma, delay, abscissa in [
        (paper_observer(), "0.447", "pi/2", "-0.278007677947729730706756252545"),
        (paper_observer(L=[4, 6, 4, -3]), "0.447", "1.7", "-0.188428796894642550197880464996"),
        (agents, "0.1", "1.65", "-0.0552459830310190141520367408028"),
    ]:
        spectrum = st.rightmost_roots(law.closed_loop(gamma, delays=[0, delay]), 2, prove=True)
        assert within(spectrum.enclosure, abscissa)
    assert "rate = 1" in str(spectrum.certificate)


@pytest.mark.parametrize("seed", [0, 3])
@pytest.mark.parametrize("laplacian", [None, DIRECTED], ids=["single", "network"])
def test_the_checker_counts_the_same_roots(seed, laplacian):
    """The line is left of the eigenvalues of A − LC, so each of their copies counts."""
    own, true, output = random_case(seed)
    gain = st.tppf(own)
    law = st.observer(gain if laplacian is None else st.consensus(gain, laplacian), output, 0.3)
    for each in (own, true):
        loop = law.closed_loop(0.1, plant=each)
        assert st.verify(st.rightmost_roots(loop, right_of=-0.35, prove=True).certificate)


def test_tuning_is_proved_from_zero():
    law = st.observer(st.tpf(plant("motor")), [1, 0], rate=2)
    top, _, _, abscissa, _ = TUNING["motor", "tpf"]
    found = st.gamma_sup(law, 8, prove=True)
    assert within(found.enclosure, top) and found.stable_from == 0
    assert within(st.gamma_opt(law, 8, prove=True).enclosure, abscissa)


def test_a_plateau_that_the_observer_sets():
    with pytest.warns(st.SymtppfWarning, match="observer limits"):
        found = st.gamma_opt(st.observer(INTEGRATOR, 1, rate="1/2"), 6, prove=True)
    assert within(found.enclosure, -0.5)


def test_margins_under_a_mismatch():
    """Around x′ = u(t − d), the design for d = 0 gives s² + (γ + l)s + γl e^(−sd)."""
    law = st.observer(st.tpf(st.Plant(0, 1, delays=0)), 1, rate="l")
    with mpmath.workdps(30):
        frequency = mpmath.sqrt(mpmath.sqrt(5) - 2)
        margin = mpmath.atan(2 / frequency) / frequency
    loop = law.subs(l=1).closed_loop(1, delays="d")
    found = st.stability_intervals(loop, "d", 0, 4, digits=8, prove=True)
    assert within(found.certificate.claim["enclosure"], margin)
    in_gamma = st.gamma_sup(law.subs(l=1).closed_loop(st.gamma, delays=margin), 8, prove=True)
    assert within(in_gamma.enclosure, 1) and in_gamma.stable_from > 0
    in_rate = st.stability_intervals(law.closed_loop(1, delays=margin), "l", 0.5, 2, 8, prove=True)
    assert within(in_rate.certificate.claim["enclosure"], 1)


def test_a_parameter_in_a_stable_mode():
    gain = st.tpf(st.Plant("[0 1; 0 -a]", [0, 1], delays=1))
    loop = st.observer(gain, [1, 0]).closed_loop("1/2", delays=2)
    found = st.stability_intervals(loop, "a", "1/2", 3, digits=6, prove=True)
    assert list(found.certificate.problem["observer"]) == ["C", "L"]
    assert found.certificate.problem["true_plant"]["delays"] == ["2"]


@pytest.mark.parametrize("given", ["-1", "0", "1j + 1", "1 - 1000 * gamma"])
def test_small_gains_are_not_stable_by_theory_alone(given):
    """The whole range is one cell that appeals to theory, so only Routh's test sees L."""
    law = st.observer(INTEGRATOR, 1, L=1)
    certificate = json.loads(st.gamma_sup(law, limit="1/100", prove=True).certificate.text)
    certificate["evidence"]["stable"] = [{"order": 1, "to": "1/50"}]
    assert st.verify(certificate)
    certificate["problem"]["observer"]["L"] = [[given]]
    assert not st.verify(certificate)


def test_an_observer_is_not_ignored():
    loop = st.observer(INTEGRATOR, 1, rate="1/10").closed_loop("1/4")
    text = st.rightmost_roots(loop, 1, prove=True).certificate.text
    certificate = json.loads(text)
    certificate["problem"]["observer"]["rate"] = "1/9"
    assert not st.verify(certificate)
    for key, change in [("observer", {"L": [["1"]]}), ("controller", {"kind": "ppf"})]:
        certificate = json.loads(text)
        certificate["problem"][key] |= change
        with pytest.raises(st.InputError):
            st.verify(certificate)


def test_rouths_test_agrees_with_the_eigenvalues():
    rng, verdicts = np.random.default_rng(0), []
    for size in rng.integers(1, 8, 200):
        A = rng.integers(-9, 10, (size, size)) - (rng.integers(4, 16) + 0.37) * np.eye(size)
        zero = {"C": [["0"] * size], "L": [["0"]] * size}
        entries = read_matrix(Field(A.round(2).astype(str).tolist()), size, size, None)
        observer = Observer(Field({"observer": zero}), entries, None, Field({}))
        verdicts.append(observer.is_stable)
        assert verdicts[-1] == (np.linalg.eigvals(A).real.max() < 0)
    assert 50 < sum(verdicts) < 150
