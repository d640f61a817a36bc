import mpmath
import pytest
from flint import acb, arb

import symtppf as st
from symtppf.arithmetic.precision import precision
from symtppf.spectrum.factor import point_of
from symtppf.spectrum.family import Family
from symtppf.spectrum.proof import prove_roots
from symtppf.spectrum.search import search
from symtppf.tuning.proofs import _model, prove_best, prove_stable, prove_tail, prove_unstable
from symtppf.tuning.subject import tunable
from tests.cases import TUNING, plant, system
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
        prove_tail(tunable(gain), arb(1.5), arb(-0.1))  # The abscissa is -0.63 there.
    with pytest.raises(st.ProofError, match="limit="):
        st.gamma_opt(st.DelaySystem(["-1 - p / (1 + p^2)"], [0]), prove=True)


def test_nothing_is_called_proved_unless_asked():
    gain = st.tpf(plant("integrator"))
    results = st.gamma_sup(gain), st.gamma_opt(gain), st.rightmost_roots(gain.closed_loop(1))
    assert [result.enclosure for result in results] == [None] * 3


@pytest.fixture
def claim():
    function = Family(system("neuron").system()).factors[0].function(point_of(), whole=True)
    discs, line, _ = search(function, 4)
    assert prove_roots(function, discs, line) == line
    return function, discs, line


def test_a_root_left_out_is_rejected(claim):
    function, discs, line = claim
    for index in range(len(discs)):
        with pytest.raises(st.ProofError, match="are listed"):
            prove_roots(function, discs[:index] + discs[index + 1 :], line)


def test_false_discs_are_rejected(claim):
    function, (first, *rest), line = claim
    with precision(256):
        shifted = first._replace(center=(first.center + 3 * first.radius).mid())
    for discs, message in [
        ([shifted, *rest], "to hold 1"),
        ([first._replace(multiplicity=2), *rest[1:]], "to hold 2"),
        ([first, first, *rest[1:]], "apart"),
    ]:
        with pytest.raises(st.ProofError, match=message):
            prove_roots(function, discs, line)


def test_the_second_crossing_is_rejected_as_gamma_sup():
    """Stable before 0.299 and from 0.301 on, until it is lost again at 5."""
    family = tunable(st.DelaySystem(["(1e-6 - (p - 0.3)^2) * (5 - p) - 0.1", "0.1"], [0, 1]))
    prove_unstable(family, arb(5.001))
    prove_stable(family, arb(0.31), arb(4.999), 30)
    with pytest.raises(st.ProofError, match=r"stops at γ = 0\.29(9|89)"):
        prove_stable(family, arb(0.01), arb(4.999), 30)


def test_a_shifted_enclosure_of_gamma_sup_is_rejected():
    family, truth = tunable(st.tppf(plant("paper"))), float(TUNING["paper", "tppf"][0])
    with pytest.raises(st.ProofError, match=r"γ = 1\.06723.*ω = 0\.89799"):
        prove_stable(family, arb(0.9), arb(truth + 1e-12), 50)
    with pytest.raises(st.ProofError, match="unstable"):
        prove_unstable(family, arb(truth - 1e-12))


def test_a_local_minimum_is_rejected_as_the_optimum():
    family = tunable(st.tppf(plant("paper_as_printed")))
    with pytest.raises(st.ProofError, match="could not be ruled out"):
        prove_best(family, arb(0.4029), arb(1.061), bounded=True)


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


def test_a_cover_contains_the_function_all_over_its_interval():
    (factor,) = tunable(st.tppf(plant("rendezvous"))).factors
    with precision(256):
        center, like = acb(-0.1, 0.9), factor.function(point_of(arb(0.5)))
        balls = _model(factor, arb(0.45), arb(0.55), like).taylor(center, 3)
        assert all(ball.rad() < 2 for ball in balls)
        for value in (0.45, 0.47, 0.52, 0.55):
            exact = factor.function(point_of(arb(value))).taylor(center, 3)
            assert all(ball.contains(part) for ball, part in zip(balls, exact, strict=True))


def test_no_proof_passes_over_a_branch_cut():
    jumping = st.DelaySystem(["-1 + 1j*log(-1 + 1j*((p - 1/3)^2 - 1e-20))"], [0])
    assert st.spectral_abscissa(jumping.subs(p="1/3")) > 2
    with pytest.raises(st.ProofError, match=r"0\.33333"):
        prove_stable(tunable(jumping), arb(0.1), arb(1), 30)


def test_a_proof_under_a_delay_mismatch():
    loop = st.tpf(plant("integrator")).closed_loop("gamma", delays=2)
    limit = st.gamma_sup(loop, prove=True)
    assert holds(limit.enclosure, mp.pi / 4) and 0 < limit.stable_from < 1e-5


def test_an_optimum_where_double_roots_meet():
    gain = st.tpf(st.Plant([[0, 0], [0, 0]], [[1, 0], [0, 1]], delays=1))
    assert holds(st.gamma_opt(gain, prove=True).enclosure, -1)
