"""When the search is made to go wrong, ``prove=True`` must refuse its answer."""

import numpy as np
import pytest
from flint import acb, acb_poly, arb, fmpq

import symtppf as st
from symtppf.arithmetic.precision import precision
from symtppf.spectrum import rightmost
from symtppf.spectrum.discs.disc import Disc
from symtppf.spectrum.discs.in_balls import holds
from symtppf.spectrum.estimators import quasi_polynomial
from symtppf.spectrum.function.quasi_polynomial import QuasiTerms
from symtppf.tuning import crossing, window
from symtppf.tuning.subject import tunable
from symtppf.verify.reading import NotEstablishedError
from tests.hints import checked_problem

SPIKE = "3/(1 + 1e14*(p - 1/7)^2)"


@pytest.fixture
def blind(monkeypatch):
    """The scan no longer looks between its samples."""
    for module in (crossing, window):
        monkeypatch.setattr(module, "hides_a_spike", lambda *_: False)


def test_a_missed_root(monkeypatch):
    search = rightmost.search

    def forgetful(*arguments):
        found = search(*arguments)
        return found._replace(discs=sorted(found.discs, key=lambda d: d.center.real)[:-1])

    monkeypatch.setattr(rightmost, "search", forgetful)
    system = st.DelaySystem([1], [1])
    assert st.rightmost_roots(system, 3).abscissa < 0
    with pytest.raises(st.ProofError):
        st.rightmost_roots(system, 3, prove=True)


@pytest.mark.parametrize("frequency", ["0", "1j", "-1j"])
@pytest.mark.parametrize("states", [1, 13])
def test_a_missed_window(blind, frequency, states):
    """With 13 states the system falls into factors, and the window is in the first or last."""
    for place in {0, states - 1}:
        A = np.diag(np.array(["p - 1"] * states, object))
        A[place, place] = f"p - 1 + {SPIKE} + {frequency}"
        assert st.gamma_sup(st.DelaySystem([A], [0])).gamma > 0.9
        with pytest.raises(st.ProofError):
            st.gamma_sup(st.DelaySystem([A], [0]), prove=True)


@pytest.mark.parametrize("best", ["1/10", "1"])
def test_a_missed_minimum(blind, best):
    system = st.DelaySystem([f"-2 + (p - {best})^2 - {SPIKE}"], [0])
    assert st.gamma_opt(system).abscissa > -2.1
    with pytest.raises(st.ProofError):
        st.gamma_opt(system, prove=True)


def test_theory_covers_no_network_whose_coupling_is_too_weak():
    gain = st.tpf(st.Plant([[0, 1], [-1, 0]], [0, 1], 1))
    with pytest.warns(st.SymtppfWarning):
        protocol = st.consensus(gain, [[1, -1], [0, 0]], mu="1/3")
    assert not tunable(protocol).is_stable_up_to(arb(1e-9))
    with precision(128), pytest.raises(NotEstablishedError, match="not small"):
        checked_problem(protocol).require_small_gain(fmpq(0), fmpq(1, 10**9))


def test_a_disc_minds_the_terms_past_its_taylor_polynomial():
    """s + (exp(−s) − 1)/2 is s/2 + O(s²), and has a second root at −1.256."""
    terms = QuasiTerms([arb(0), arb(1)], [acb_poly([-0.5, 1]), acb_poly([0.5])])
    whole = quasi_polynomial(lambda: terms, 1, True)
    with precision(128):
        taylor = whole.taylor(acb(0), 1)
        assert holds(whole, Disc(acb(0), arb(0.25), 1, 128), taylor)
        assert not holds(whole, Disc(acb(0), arb(2), 1, 128), taylor)


def test_a_segment_minds_the_terms_past_its_taylor_polynomial():
    """s + 2¹⁰ + b exp(−s) has a root at 7i, and b exp(−s) is far from its Taylor polynomial."""
    with precision(128):
        root = acb(0, 7)
        terms = QuasiTerms([arb(0), arb(1)], [acb_poly([1024, 1]), acb_poly([-(root + 1024)])])
        terms.polynomials[1] *= root.exp()
        whole = quasi_polynomial(lambda: terms, 1, False)
        for length in np.linspace(0.1, 30, 100):
            assert whole.bearings(root - acb(0, length), root + acb(0, length / 99)) is None
