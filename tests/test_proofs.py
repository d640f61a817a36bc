import json
from fractions import Fraction

import mpmath
import pytest
from flint import acb, arb, fmpq

import symtppf as st
from symtppf.arithmetic.precision import precision
from symtppf.spectrum.factor import point_of
from symtppf.tuning.subject import tunable
from symtppf.verify.models import constant
from symtppf.verify.problem import Cell
from symtppf.verify.reading import NotEstablishedError, rational
from tests.cases import TUNING, plant, system
from tests.checker.tools import at
from tests.hints import checked_problem, claim_best, claim_stable
from tests.random_systems import mp


def holds(enclosure, truth):
    """Also as printed."""
    printed = [mp.mpf(str(end)) for end in enclosure]
    return (
        enclosure[0] <= mp.mpf(truth) <= enclosure[1] and printed[0] <= mp.mpf(truth) <= printed[1]
    )


@pytest.mark.parametrize(
    ("name", "design"),
    [("paper", "tpf"), ("paper", "tppf"), ("rendezvous", "tppf"), ("motor", "tpf")],
)
def test_tuning_proofs_hold_the_reference_values(name, design):
    gain = getattr(st, design)(plant(name))
    supremum, _, best, abscissa, _ = TUNING[name, design]
    limit, optimum = st.gamma_sup(gain, 20, prove=True), st.gamma_opt(gain, prove=True)
    assert holds(limit.enclosure, supremum) and limit.stable_from == 0
    assert limit.enclosure[1] - limit.enclosure[0] < 1e-20 * limit.gamma
    assert holds(optimum.enclosure, abscissa) and holds(optimum.gamma_enclosure, best)
    assert optimum.enclosure[1] - optimum.enclosure[0] < 1e-6 * -optimum.abscissa


def test_without_a_loss_the_proof_covers_the_range_searched():
    gain = st.tppf(plant("integrator"))
    lower, upper = st.gamma_sup(gain, prove=True, limit=20).enclosure
    assert 19.99 < lower <= 20 and upper == mpmath.inf
    assert holds(st.gamma_opt(gain, prove=True, limit=20).enclosure, -1)


def test_without_a_loss_the_optimum_is_proved_over_all_gamma():
    gain = st.tppf(plant("integrator"))
    assert holds(st.gamma_opt(gain, prove=True).enclosure, -1)
    with pytest.raises(st.ProofError, match="beyond"):
        claim_best(gain, "1/10", "1/10", "decay")  # The abscissa is -0.1 there, and falls to -1.
    with pytest.raises(st.ProofError, match="limit="):
        st.gamma_opt(st.DelaySystem(["-1 - p / (1 + p^2)"], [0]), prove=True)


def test_nothing_is_called_proved_unless_asked():
    gain = st.tpf(plant("integrator"))
    results = st.gamma_sup(gain), st.gamma_opt(gain), st.rightmost_roots(gain.closed_loop(1))
    assert [result.enclosure for result in results] == [None] * 3


@pytest.fixture
def certificate():
    found = json.loads(st.rightmost_roots(system("neuron"), 4, prove=True).certificate.text)
    assert st.verify(found)
    return found


def with_discs(certificate, discs, multiplicities):
    claim = certificate["claim"] | {"discs": discs, "multiplicities": multiplicities}
    return st.verify(certificate | {"claim": claim})


def test_a_root_left_out_is_rejected(certificate):
    discs = certificate["claim"]["discs"]
    for index in range(len(discs)):
        outcome = with_discs(certificate, discs[:index] + discs[index + 1 :], [1, 1, 1])
        assert not outcome and "are listed" in str(outcome)


def test_false_discs_are_rejected(certificate):
    first, *rest = certificate["claim"]["discs"]
    shifted = [str(Fraction(first[0]) + 3 * Fraction(first[2])), *first[1:]]
    for discs, multiplicities, message in [
        ([shifted, *rest], [1, 1, 1, 1], "to hold 1"),
        ([first, *rest[1:]], [2, 1, 1], "to hold 2"),
        ([first, first, *rest[1:]], [1, 1, 1, 1], "apart"),
    ]:
        outcome = with_discs(certificate, discs, multiplicities)
        assert not outcome and message in str(outcome)


def test_the_second_crossing_is_rejected_as_gamma_sup():
    """Stable before 0.299 and from 0.301 on, until it is lost again at 5."""
    twice = st.DelaySystem(["(1e-6 - (p - 0.3)^2) * (5 - p) - 0.1", "0.1"], [0, 1])
    assert st.verify(claim_stable(twice, "0.31", "4.999", "5.001"))
    with pytest.raises(st.ProofError, match=r"stops at p = 0\.29(9|89)"):
        claim_stable(twice, "0.01", "4.999", "5.001")


def test_a_shifted_enclosure_of_gamma_sup_is_rejected():
    gain, truth = st.tppf(plant("paper")), float(TUNING["paper", "tppf"][0])
    with pytest.raises(st.ProofError, match=r"γ = 1\.06723.*ω = 0\.89799"):
        claim_stable(gain, "0.9", str(truth + 1e-12))
    with pytest.raises(st.ProofError, match="unstable"):
        claim_stable(gain, "0.9", "1", str(truth - 1e-12))


def test_a_local_minimum_is_rejected_as_the_optimum():
    with pytest.raises(st.ProofError, match="could not be ruled out"):
        claim_best(st.tppf(plant("paper_as_printed")), "0.4029", "1.061", "unstable")


def test_a_touch_cannot_be_proved():
    touching = st.DelaySystem(["-(p - 1/3)^2"], [0])
    assert abs(st.gamma_sup(touching).gamma * 3 - 1) < 1e-15
    with pytest.raises(st.ProofError, match="touches"):
        st.gamma_sup(touching, prove=True)


@pytest.mark.parametrize(
    ("name", "design"), [key for key in TUNING if key != ("integrator", "tppf")]
)
def test_the_small_gain_bound_never_reaches_gamma_sup(name, design):
    family = tunable(getattr(st, design)(plant(name)))
    assert family.is_stable_up_to(arb(1e-5))
    assert not family.is_stable_up_to(arb(float(TUNING[name, design][0])))
    with precision(256):
        problem = checked_problem(getattr(st, design)(plant(name)))
        problem.require_small_gain(fmpq(0), fmpq(1, 10**5))
        with pytest.raises(NotEstablishedError, match="not small"):
            problem.require_small_gain(fmpq(0), rational(TUNING[name, design][0]))


def test_a_cell_contains_the_function_all_over_its_interval():
    """The search's own function is the truth. Both have the same first Taylor coefficients."""
    gain, radius = st.tppf(plant("rendezvous")), fmpq(1, 8)
    (factor,) = tunable(gain).factors
    with precision(256):
        center = acb(-0.1, 0.9)
        ((function, _),) = checked_problem(gain).factors(Cell(fmpq(9, 20), fmpq(11, 20), 6))
        polynomial, _ = function.on_disc(constant(center), radius)
        for t in (fmpq(-1), fmpq(-3, 5), fmpq(2, 5), fmpq(1)):
            exact = factor.function(point_of(arb(fmpq(1, 2) + t / 20))).taylor(center, 3)
            balls = [x / radius**j for j, x in enumerate(at(polynomial, t).entries()[:4])]
            assert all(b.contains(x) and b.rad() < 2 for b, x in zip(balls, exact, strict=True))


def test_no_proof_passes_over_a_branch_cut():
    jumping = st.DelaySystem(["-1 + 1j*log(-1 + 1j*((p - 1/3)^2 - 1e-20))"], [0])
    assert st.spectral_abscissa(jumping.subs(p="1/3")) > 2
    with pytest.raises(st.ProofError, match=r"0\.33333"):
        claim_stable(jumping, "0.1", "1")


def test_a_proof_under_a_delay_mismatch():
    loop = st.tpf(plant("integrator")).closed_loop("gamma", delays=2)
    limit = st.gamma_sup(loop, prove=True)
    assert holds(limit.enclosure, mp.pi / 4) and 0 < limit.stable_from < 1e-5


def test_an_optimum_where_double_roots_meet():
    gain = st.tpf(st.Plant([[0, 0], [0, 0]], [[1, 0], [0, 1]], delays=1))
    assert holds(st.gamma_opt(gain, prove=True).enclosure, -1)
