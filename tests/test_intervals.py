import pytest
import sympy as sp

import symtppf as st
from tests.cases import plant, system
from tests.random_systems import mp
from tests.test_roots import close


def assert_intervals(found, truth, digits):
    assert len(found) == len(truth), found
    for pair, right in zip(found, truth, strict=True):
        assert all(close(a, b, digits) for a, b in zip(pair, right, strict=True)), (pair, right)


def test_delay_margin():
    margin = mp.acos(mp.mpf("-0.9")) / mp.sqrt(mp.mpf("0.19"))
    found = st.stability_intervals(system("gkc_margin"), "h", 0, 10, digits=50)
    assert_intervals(found, [(0, margin)], 50)
    assert close(found[0][1], "6.17258137", 8)


def test_a_stabilising_delay():
    found = st.stability_intervals(system("gkc_stabilising_delay"), "h", 0, 3)
    assert_intervals(found, [("0.10016827", "1.71785818")], 7)


def test_a_root_that_only_touches_the_axis():
    found = st.stability_intervals(system("touching_root"), "h", 0, 10, digits=40)
    assert_intervals(found, [(0, mp.pi), (mp.pi, 3 * mp.pi), (3 * mp.pi, 10)], 40)


def test_ends_that_are_boundaries_themselves():
    found = st.stability_intervals(system("touching_root"), "h", "pi", "3*pi", digits=20)
    assert_intervals(found, [(mp.pi, 3 * mp.pi)], 20)
    assert_intervals(
        st.stability_intervals(st.DelaySystem(["k"], [1]), "k", -3, 1), [(-mp.pi / 2, 0)], 15
    )


def test_stability_pockets():
    """x'' + x = k x(t - h) is stable from 2 pi j / sqrt(1 - k) to (2j + 1) pi / sqrt(1 + k)."""
    k = mp.mpf("0.1")
    truth = [
        (2 * mp.pi * j / mp.sqrt(1 - k), (2 * j + 1) * mp.pi / mp.sqrt(1 + k)) for j in range(5)
    ]
    pockets = st.DelaySystem([[[0, 1], [-1, 0]], [[0, 0], [0.1, 0]]], [0, "h"])
    assert_intervals(st.stability_intervals(pockets, "h", 0, 60, digits=25), truth, 25)


@pytest.mark.parametrize("entry", ["(p - 0.3)^2 - 1e-24", "abs(p - 0.3) - 1e-12"])
def test_a_tiny_stable_pocket(entry):
    found = st.stability_intervals(st.DelaySystem([entry], [0]), "p", -1, 1, digits=25)
    assert_intervals(found, [("0.299999999999", "0.300000000001")], 25)


def test_a_spike_that_no_slope_announces():
    spiked = st.DelaySystem(["-1 + 2 / (1 + (1e5*(p - 0.3))^8)"], [0])
    half = mp.mpf("1e-5")
    truth = [(0, mp.mpf("0.3") - half), (mp.mpf("0.3") + half, 1)]
    assert_intervals(st.stability_intervals(spiked, "p", 0, 1), truth, 15)


def test_a_touch_at_zero_and_a_root_that_stays_there():
    assert st.stability_intervals(st.DelaySystem(["-p^2"], [0]), "p", -1, 1) == [(-1, 0), (0, 1)]
    assert st.stability_intervals(st.DelaySystem(["-p", "p"], [0, 1]), "p", 0, 1) == []


def test_a_true_delay_that_differs_from_the_design():
    loop = st.tppf(plant("integrator")).closed_loop("1/2", delays="h")
    assert_intervals(st.stability_intervals(loop, "h", 0, 10), [(0, mp.pi * mp.exp(0.5))], 15)


def test_a_parameter_of_the_plant_with_the_gain_designed_anew():
    loop = st.tpf(st.Plant(0, "b", delays="1/b")).closed_loop(2)
    assert_intervals(st.stability_intervals(loop, "b", 0.5, 4), [(4 / mp.pi, 4)], 15)


def test_windows_of_renewed_stability():
    gain = st.tppf(
        st.Plant([[0, 2, 0], [-2, 0, 0], [0, 0, 0]], [[2, 2, 4], [1, -5, -3]], [2.5, 0.5])
    )
    first, *later = st.stability_intervals(gain, "gamma", 0, 20, digits=30)
    assert first[0] == 0 and close(first[1], st.gamma_sup(gain, 30).gamma, 30) and later
    for low, high in later:
        assert st.spectral_abscissa(gain.closed_loop((low + high) / 2)) < 0
        assert st.spectral_abscissa(gain.closed_loop(low * (1 - 1e-9))) > 0


@pytest.mark.parametrize(
    ("arguments", "message"),
    [(("k", 0, 1), "no parameter 'k'"), (("h", 2, 1), "less than"), (("h", -1, 1), "not negative")],
)
def test_bad_requests(arguments, message):
    with pytest.raises(st.InputError, match=message):
        st.stability_intervals(system("gkc_margin"), *arguments)


def beside_slow_modes(rates, gain):
    """The touching system, which a gain below -1 destabilises around h = pi, 3 pi and so on."""
    A0 = sp.diag(sp.Matrix([[0, 1], [-1, -1]]), *(-sp.Rational(rate) for rate in rates))
    return st.DelaySystem([A0, sp.diag(0, sp.Rational(gain), *[0] * len(rates))], [0, "h"])


@pytest.mark.parametrize(("modes", "gain"), [(6, "-1.001"), (8, "-1.00001"), (13, "-1.0001")])
def test_slow_modes_hide_no_window(modes, gain):
    truth = st.stability_intervals(beside_slow_modes([], gain), "h", 0, 20)
    crowded = beside_slow_modes([f"{k}e-6" for k in range(1, modes + 1)], gain)
    assert len(truth) == 4
    assert_intervals(st.stability_intervals(crowded, "h", 0, 20), truth, 15)
    assert close(st.gamma_sup(crowded, limit=20).gamma, truth[0][1], 15)


def test_features_far_smaller_than_the_range():
    quartic = st.DelaySystem(["-(p-1)*(p-2)*(p-3)*(p-4)"], [0])
    assert_intervals(st.stability_intervals(quartic, "p", 0, 1e8), [(0, 1), (2, 3), (4, 1e8)], 15)
    sliver = st.DelaySystem(["p*(p - 1e-9)"], [0])
    assert_intervals(st.stability_intervals(sliver, "p", 0, 1), [(0, "1e-9")], 15)


@pytest.mark.parametrize("entry", ["-(p - 1/3)^4", "-abs(p - 1/3)"])
def test_flat_and_sharp_touches(entry):
    found = st.stability_intervals(st.DelaySystem([entry], [0]), "p", 0, 1)
    assert_intervals(found, [(0, mp.mpf(1) / 3), (mp.mpf(1) / 3, 1)], 15)


def test_what_cannot_be_told_is_refused():
    with pytest.raises(st.NoAnswerError, match=r"infinite near 0\.33333"):
        st.stability_intervals(st.DelaySystem(["-1 + 1e-9/(p - 1/3)"], [0]), "p", 0, 1)
    with pytest.raises(st.NoAnswerError, match=r"axis near 3\.14159"):
        st.stability_intervals(beside_slow_modes(["1e-18"], -1), "h", 0, 5)


def test_stability_that_starts_just_above_zero():
    """The mode is x' = a x - (2/5)(gamma + 2a) exp(a) x(t - 1), with a root at 0 at the start."""
    with pytest.warns(st.SymtppfWarning):
        protocol = st.consensus(st.tpf(st.Plant("1e-8", 1, delays=1)), [[1, -1], [0, 0]], mu="2/5")
    a = mp.mpf("1e-8")
    ((start, _),) = st.stability_intervals(protocol, "gamma", 0, 5)
    assert close(start, a * (2.5 * mp.exp(-a) - 2), 15)
    assert close(st.gamma_sup(protocol).lower, start, 15)


@pytest.mark.filterwarnings("ignore:A is unstable")
def test_a_scan_past_the_conditions_of_a_gain_says_so():
    """The formula leaves the mode −c alone, but for c < 0 the design controls it."""
    loop = st.tpf(st.Plant([[0, 1], [0, "-c"]], [0, 1], 1)).closed_loop("1/5")
    assert st.spectral_abscissa(loop.subs(c="-1/100")) < 0
    with pytest.warns(st.SymtppfWarning, match="c > 0"):
        st.stability_intervals(loop, "c", -1, 1)
    assert st.stability_intervals(loop, "c", "1/10", 1)[0][1] == 1
