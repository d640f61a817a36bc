"""Inputs on which a float, a rounded zero or a default once decided a proof or an answer."""

import mpmath
import numpy as np
import pytest
import sympy as sp
from flint import acb, arb, fmpz_poly

import symtppf as st
from symtppf.arithmetic.constants import is_real, sign
from symtppf.arithmetic.polynomial_roots import simple_roots
from symtppf.arithmetic.precision import precision
from symtppf.model.reader import exact
from symtppf.spectrum.discs.disc import Disc
from symtppf.spectrum.function.dense import Dense
from symtppf.spectrum.function.determinant import Determinant
from symtppf.spectrum.order import Root, _ties
from tests.hints import claim_stable
from tests.plain_gain import mp
from tests.random_systems import lambert_roots

pytestmark = pytest.mark.filterwarnings("ignore:A is unstable")

INTEGRATOR = st.tpf(st.Plant(0, 1, delays=1))
# 1/10, to some 350 digits, behind a cancellation of 1,150 bits.
HIDDEN_TENTH = "exp(800)*(1-cos(exp(-400)))/5"
SPIKE = "2/(1+(1e5*(p-0.3))^8)"


def holds(enclosure, truth):
    return mp.mpf(str(enclosure[0])) <= truth <= mp.mpf(str(enclosure[1]))


@pytest.mark.parametrize("gap", ["1e-700", "1e-900", "-1e-900"])
def test_eigenvalues_of_a_network_that_doubles_cannot_part(gap):
    """They are 1 and about 3, twice; the integrator's loop is lost at γλ = π/2."""
    weights = [[0, 1, 0, 0], [0, 0, 1, 0], [f"4-({gap})", 0, 0, 0], [1, 0, 0, 0]]
    result = st.gamma_sup(st.consensus(INTEGRATOR, adjacency=weights), prove=True)
    assert holds(result.enclosure, mp.pi / 6)


def test_a_weight_behind_a_cancellation():
    protocol = st.consensus(INTEGRATOR, adjacency=[[0, HIDDEN_TENTH], [0, 0]], mu=20)
    assert protocol.network.laplacian[0, 0] == 0.1
    assert holds(st.gamma_sup(protocol, prove=True).enclosure, mp.pi / 4)


def test_a_laplacian_whose_row_sum_is_tiny_is_refused():
    with pytest.raises(st.InputError, match="row 1"):
        st.Network([["1 + 1e-400", -1], [-1, 1]])


@pytest.mark.parametrize("digits", [3, 300, 900])
@pytest.mark.parametrize("side", [1, -1])
def test_close_roots_of_a_polynomial(digits, side):
    """(x + 5)((x − 1)² ± 10^(−2 digits))."""
    polynomial = fmpz_poly([5, 1]) * (fmpz_poly([-1, 1]) ** 2 * 100**digits + side)
    with precision(64):
        roots = simple_roots(polynomial)
    with precision(16 * digits + 256):
        offset = acb(-side).sqrt() / 10**digits
        truth = [acb(-5), *((1 + offset, 1 - offset) if side > 0 else (1 - offset, 1 + offset))]
        assert [root.overlaps(t) for root in roots for t in truth] == list(np.eye(3).flat)
    assert [root.imag.is_zero() for root in roots] == [True, side < 0, side < 0]


@pytest.mark.parametrize("tiny", ["exp(1e-400)-1", "1-cos(1e-200)", "log(1+1e-400)"])
def test_a_tiny_unstable_mode_is_not_marginal(tiny):
    gain = st.tpf(st.Plant([[0, 1], [tiny, 0]], [0, 1], 1))
    assert gain.design.modes.unstable == 1
    result = st.gamma_sup(gain, prove=True)
    assert result.stable_from > 0 and abs(result.frequency - mp.pi / 2) < 1e-15


@pytest.mark.parametrize("entry", [HIDDEN_TENTH, "1e500*(exp(1e-500)-1)/10"])
@pytest.mark.parametrize("place", [(1, 1), (1, 0), (0, 0)])
def test_an_entry_behind_a_cancellation(entry, place):
    def abscissa(value):
        A = np.array([[0, 1], [0, 0]], object)
        A[place] = value
        loop = st.tpf(st.Plant(A, [0, 1], 1)).closed_loop("1/5")
        return st.rightmost_roots(loop, 1, prove=True)

    found, plain = abscissa(entry), abscissa("1/10")
    assert str(found.abscissa) == str(plain.abscissa)
    assert holds(found.enclosure, mp.mpf(plain.abscissa))
    assert place != (1, 1) or str(found.abscissa) == "-0.111766798328626"


def test_signs_and_realness_are_decided_or_refused():
    assert sign(exact("sin(1)^2 + cos(1)^2 - 1")) == 0
    assert sign(exact("cos(1e-4000) - 1")) == -1
    assert is_real(exact("(-1)^(1/5) + (-1)^(-1/5)"))
    assert not is_real(exact("1 + 1j*(exp(1e-400) - 1)"))
    with pytest.raises(st.InputError, match="could not be told"):
        st.Plant(0, 1, delays="cos(1e-9000*1e-9000) - 1")
    with pytest.raises(st.InputError, match="real"):
        st.Plant("1 + 1j*(exp(1e-400) - 1)", 1, delays=1)


def test_a_tiny_delayed_term_is_not_dropped():
    """With a long delay it sets the rate, near −0.0032 where x′ = −x alone would give −1."""
    system = st.DelaySystem([-1, "2*(1-cos(1e-700))"], [0, 10**6])
    with pytest.raises((st.NoAnswerError, st.LimitError)):
        st.spectral_abscissa(system)


@pytest.mark.parametrize("prove", [False, True])
@pytest.mark.parametrize("limit", ["0.36787944117144", "exp(-1) - 1e-16"])
def test_the_optimum_stays_within_its_limit(limit, prove):
    truth = max(root.real for root in lambert_roots(0, -exact(limit), 1, 1))
    best = st.gamma_opt(INTEGRATOR, prove=prove, limit=limit)
    assert abs(best.abscissa - truth) < 1e-15 and best.minimum == "limit"
    assert not prove or holds(best.enclosure, truth)


def spiky_and_complex(margin):
    """Real to 700 bits at p = 500. Near p = 1/2 its root crosses the lower half of the axis."""
    imaginary = "(-1)^(1+exp(-p)) - (-1)^(1-exp(-p))"
    return st.DelaySystem([f"{margin}*(-1 + 3/(1+1e12*(p-1/2)^2)) + {imaginary}"], [0])


@pytest.mark.parametrize(("margin", "prove"), [("1e-5", False), ("1e-2", True)])
def test_a_system_that_is_nearly_real_for_some_values(margin, prove):
    result = st.gamma_sup(spiky_and_complex(margin), prove=prove)
    assert abs(result.gamma - (0.5 - mp.sqrt(2) / 10**6)) < 1e-15


def test_a_proof_clears_the_lower_half_of_the_axis():
    with pytest.raises(st.ProofError, match=r"0\.49999"):
        claim_stable(spiky_and_complex("1e-2"), "0.1", "1000")


@pytest.mark.parametrize("scale", [10**9, 10**13])
def test_a_loss_below_the_first_sample(scale):
    system = st.DelaySystem([f"-1-2*p+p^2+3/(1+({scale}*p-10)^2)"], [0])
    assert abs(st.gamma_sup(system).gamma * scale - (10 - mp.sqrt(2))) < 1e-7
    with pytest.raises(st.NoAnswerError, match="no minimum"):
        st.gamma_opt(system, prove=True)


def test_the_optimum_says_from_which_gamma_it_holds():
    assert st.gamma_opt(INTEGRATOR, prove=True).stable_from == 0
    assert 0 < st.gamma_opt(st.DelaySystem(["-1-2*p+p^2"], [0]), prove=True).stable_from < 1e-5


@pytest.mark.parametrize(
    "loop",
    [
        lambda: INTEGRATOR.closed_loop("1/2", plant=st.Plant(SPIKE, 1, delays=1)),
        lambda: INTEGRATOR.closed_loop(f"1/2 + {SPIKE}"),
        lambda: INTEGRATOR.closed_loop(1, delays=f"1 + {SPIKE}"),
        lambda: st.ppf(INTEGRATOR.plant).closed_loop("1/2", delays=f"1 + 3*{SPIKE}"),
        lambda: st.consensus(INTEGRATOR, [[1, -1], [0, 0]]).closed_loop(1, delays=f"1 + {SPIKE}"),
        lambda: st.tppf(INTEGRATOR.plant, horizon=f"2 - {SPIKE}").closed_loop(2),
    ],
)
def test_every_kind_of_loop_sees_a_spike(loop):
    (start, loss), (gain, end) = st.stability_intervals(loop(), "p", 0, 1)
    assert (start, end) == (0, 1) and 0.2999 < loss < 0.3 < gain < 0.3001


@pytest.mark.parametrize("percent", [10, 35, 90])
@pytest.mark.parametrize("pole", [1, 2])
def test_a_plateau_is_found_whichever_way_it_rounds(percent, pole):
    """The integrator's root −pole comes at γ = pole exp(−pole τ), if pole τ < 1."""
    delay = sp.Rational(percent, 100 * pole)
    with pytest.warns(st.SymtppfWarning, match="limits the rate"):
        best = st.gamma_opt(st.tpf(st.Plant([[0, 1], [0, -pole]], [0, 1], delay)))
    assert best.minimum == "plateau" and best.abscissa == pytest.approx(-pole, rel=1e-15)
    assert abs(best.gamma - pole * mp.exp(-mp.mpf(percent) / 100)) < 1e-15


@pytest.mark.parametrize("digits", [1, 4, 15, 30])
def test_radii_hold_as_printed_and_as_stored(digits):
    spectrum = st.rightmost_roots(st.DelaySystem(["-7/3"], [1]), 8, digits=digits)
    truth = lambert_roots(0, sp.Rational(-7, 3), 1, 5)
    for root, radius in zip(spectrum.roots, spectrum.radii, strict=True):
        for center in (mp.mpc(str(root.real), str(root.imag)), mp.mpc(root.real, root.imag)):
            distance = min(abs(center - true) for true in truth)
            assert distance <= mp.mpf(str(radius)) < 10.0 ** (1 - digits) * abs(center)


def test_a_wide_disc_is_merged_past_its_neighbour():
    discs = [(acb(0), 4), (acb(-1, 9), 0.1), (acb(-2), 0.1), (acb(-9), 1)]
    roots = [Root(Disc(z, arb(radius), 1, 64), 0, None, 0, z) for z, radius in discs]
    assert list(map(len, _ties(roots))) == [3, 1]


def test_a_delay_whose_ball_holds_zero_still_counts():
    from symtppf.arithmetic.ball_tools import diagonal

    # For some delays in this ball, s + 2 exp(−s τ) winds about 0 along the segment.
    delay, dense = arb(0, 8), Dense([np.array([[-2.0]])], [0.0])
    function = Determinant(lambda: ([diagonal([-2])], [delay]), dense, None)
    with precision(128):
        assert function.bearings(acb(0, -1), acb(0, 1)) is None


def test_absurd_delays_are_refused_quickly():
    with pytest.raises(st.LimitError):
        st.gamma_sup(st.tppf(st.Plant([[0, 1], [-1, 0]], [0, 1], 1e300)))
    with pytest.raises((st.InputError, st.NoAnswerError)):
        st.gamma_sup(st.tpf(st.Plant(1, 1, 1e300)))
    assert st.gamma_sup(st.tpf(st.Plant(0, 1, 1e300))).gamma * 1e300 == pytest.approx(mpmath.pi / 2)


def test_a_delayed_term_that_cancels_in_the_determinant_is_not_dropped():
    """det A₁ is about −10^−1400, and with this delay its term adds roots right of −1."""
    delayed = [["pi", "pi"], ["pi*(cos(1e-700) - 2)", "-pi"]]
    with pytest.raises(st.NoAnswerError, match="too small"):
        st.spectral_abscissa(st.DelaySystem([-np.eye(2), delayed], [0, 10**4]))
