import random

import mpmath
import numpy as np
import pytest
import sympy as sp

import symtppf as st
from tests.cases import PLANTS, TUNING, plant
from tests.random_systems import mp
from tests.test_roots import chain, close


@pytest.mark.parametrize(("name", "design"), TUNING)
def test_reference_values(name, design):
    gain = getattr(st, design)(plant(name))
    supremum, frequency, best, abscissa, kind = TUNING[name, design]
    limit, optimum = st.gamma_sup(gain, 50), st.gamma_opt(gain, 50)
    if supremum == "inf":
        assert limit.gamma == mpmath.inf and limit.frequency is None and limit.searched_to >= 100
    else:
        assert close(limit.gamma, supremum, 45) and close(limit.frequency, frequency, 45)
    assert close(optimum.gamma, best, 45) and close(optimum.abscissa, abscissa, 45)
    assert optimum.minimum == kind and limit.lower == limit.stable_from == 0


@pytest.mark.parametrize("design", [st.tpf, st.tppf])
@pytest.mark.parametrize("name", ["paper", "paper_as_printed", "three_delays", "rendezvous"])
def test_200_digits_agree_with_300(name, design):
    def figures(digits):
        limit, best = st.gamma_sup(gain, digits), st.gamma_opt(gain, digits)
        return limit.gamma, limit.frequency, best.gamma, best.abscissa

    gain = design(plant(name))
    with mpmath.workdps(320):
        for short, long in zip(figures(200), figures(300), strict=True):
            assert abs(short - long) <= abs(long) * mpmath.mpf(10) ** -200


def test_a_crossing_to_1000_digits():
    limit = st.gamma_sup(st.tpf(plant("integrator")), 1000)
    with mpmath.workdps(1020):
        errors = [abs(2 * value / mpmath.pi - 1) for value in (limit.gamma, limit.frequency)]
        assert max(errors) < mpmath.mpf(10) ** -1000


def test_a_very_flat_crossing():
    limit = st.gamma_sup(st.DelaySystem(["(p - 1/3)^21"], [0]), 30)
    assert close(limit.gamma, mp.mpf(1) / 3, 30)


def test_a_triple_root_to_500_digits():
    best = st.gamma_opt(st.tppf(plant("double_integrator")), 500)
    with mpmath.workdps(520):
        truth = 2 - mpmath.sqrt(2)
        assert max(abs(best.gamma - truth), abs(best.abscissa + truth)) < mpmath.mpf(10) ** -500


@pytest.mark.parametrize("factor", [sp.Integer(10) ** 6, sp.Integer(10) ** -6])
def test_the_unit_of_time_changes_only_the_units(factor):
    paper = plant("paper")
    scaled = st.Plant(paper.A * factor, [B * factor for B in paper.B], [0, sp.pi / 2 / factor])
    supremum, _, best, _, _ = TUNING["paper", "tppf"]
    gain = st.tppf(scaled)
    assert close(st.gamma_sup(gain, 30).gamma, mp.mpf(supremum) * factor.p / factor.q, 30)
    assert close(st.gamma_opt(gain, 30).gamma, mp.mpf(best) * factor.p / factor.q, 30)


def test_unstable_plants():
    with pytest.warns(st.SymtppfWarning):
        mild, hopeless = st.tpf(plant("unstable_scalar")), st.tpf(st.Plant(1, 1, delays=2))
    limit = st.gamma_sup(mild, 40)
    assert close(limit.gamma, "1.164262447379537966225506984678728089810", 38)
    assert limit.lower == 0 < limit.stable_from
    for search in (st.gamma_sup, st.gamma_opt):
        with pytest.raises(st.NoAnswerError, match="no γ"):
            search(hopeless)


def test_a_range_that_starts_above_zero():
    """x' = x/2 - p x(t - 1) is stable from p = 1/2 to w / sin w, where w cot w = 1/2."""
    system = st.DelaySystem(["1/2", "-p"], [0, 1])
    limit, best = st.gamma_sup(system, 30, prove=True), st.gamma_opt(system, 30)
    w = mp.findroot(lambda w: w * mp.cot(w) - 0.5, 1.2)
    assert close(limit.lower, 0.5, 30) and close(limit.gamma, w / mp.sin(w), 30)
    assert close(limit.frequency, w, 30) and 0.5 < limit.stable_from < 0.5 + 1e-14
    assert close(best.gamma, mp.exp(-0.5), 30) and close(best.abscissa, -0.5, 30)


@pytest.mark.filterwarnings("ignore:a stable mode of the plant limits")
def test_a_slow_stable_mode_makes_a_plateau():
    gain = st.tpf(st.Plant([[0, 1], [0, "-1/10"]], [0, 1], delays=1))
    best = st.gamma_opt(gain, 30, prove=True)
    assert best.enclosure[0] < -0.1 < best.enclosure[1]
    assert best.minimum == "plateau" and close(best.abscissa, "-0.1", 30)
    assert close(best.gamma, mp.exp(-mp.mpf("0.1")) / 10, 30)


@pytest.mark.parametrize(
    ("controller", "message"),
    [
        (lambda: st.model_reduction(plant("paper")), "still falls"),
        (lambda: st.tpf(st.Plant(0, 1, delays=0)), "still falls"),
        (lambda: st.tpf(st.Plant(-1, 1, delays=1)), "than the smallest"),
    ],
)
@pytest.mark.filterwarnings("ignore:the gain is 0")
def test_no_minimum_is_said_plainly(controller, message):
    assert st.gamma_sup(controller()).gamma == mpmath.inf
    with pytest.raises(st.NoAnswerError, match=message):
        st.gamma_opt(controller())


@pytest.mark.parametrize("half_width", ["1e-2", "1e-6", "1e-20"])
def test_a_narrow_unstable_window(half_width):
    system = st.DelaySystem([f"{half_width}^2 - (p - 0.3)^2 - 0.1", "0.1"], [0, 1])
    assert close(st.gamma_sup(system, 40).gamma, mp.mpf("0.3") - mp.mpf(half_width), 40)


def test_a_narrow_dip_beats_a_wide_one():
    system = st.DelaySystem(["-1 + (p - 1)^2 * (p - 1.7)^2 * 900 - p / 1000"], [0])
    assert (
        abs(st.gamma_opt(st.DelaySystem([system.A[0] / 1000 - sp.eye(1) * 3], [0])).gamma - 1.7)
        < 1e-4
    )


def test_the_frequency_of_roots_that_meet_at_the_origin():
    limit = st.gamma_sup(st.DelaySystem([[[0, 1], ["p - pi", "p - pi"]]], [0]), 20)
    assert close(limit.gamma, mp.pi, 20) and limit.frequency == 0


def test_many_stable_modes_change_nothing_until_they_limit_the_rate():
    change = sp.Matrix(20, 20, lambda i, j: min(i, j) + 1)
    A = change * sp.diag(0, *(-sp.Rational(k, 2) for k in range(3, 22))) * change.inv()
    gain = st.tpf(st.Plant(A, change * sp.ones(20, 1), delays=1))
    assert close(st.gamma_sup(gain, 30).gamma, mp.pi / 2, 30)
    assert close(st.gamma_opt(gain, 30).gamma, mp.exp(-1), 30)
    spectrum = st.rightmost_roots(gain.closed_loop(1), right_of=-2.1, prove=True)
    truth = [
        mp.lambertw(-1),
        mp.lambertw(-1, -1),
        -1.5,
        -2,
        mp.lambertw(-1, 1),
        mp.lambertw(-1, -2),
    ]
    assert all(close(a, b, 15) for a, b in zip(spectrum.roots, truth, strict=True))


def test_a_long_chain_of_integrators():
    gain = st.tppf(chain(8))
    limit, best = st.gamma_sup(gain), st.gamma_opt(gain)
    values = st.sweep(gain, np.linspace(0.01, 0.9999, 40) * float(limit.gamma)).abscissa
    # The grid may hit the best γ itself, and a sweep promises 12 digits.
    assert best.abscissa <= values.min() * (1 - 1e-12) and values.max() < 0


@pytest.mark.parametrize("seed", range(6))
def test_seeded_plants_against_a_dense_sweep(seed):
    rng = random.Random(seed)
    blocks = [sp.Matrix([[0, w], [-w, 0]]) for w in rng.sample([1, 2, 3], rng.randint(0, 2))]
    A = sp.diag(*blocks, sp.Matrix(np.eye(rng.randint(1, 2), k=1, dtype=int)))
    inputs = rng.randint(1, 2)
    B = [
        sp.Matrix(A.rows, inputs, lambda *_: rng.randint(1, 50) * rng.choice([-1, 1])) for _ in "12"
    ]
    gain = rng.choice([st.tpf, st.tppf])(
        st.Plant(A, B, [rng.randint(0, 5) / 10, rng.randint(6, 20) / 10])
    )
    limit, best = st.gamma_sup(gain), st.gamma_opt(gain)
    top = min(float(limit.gamma), limit.searched_to)
    values = st.sweep(gain, np.linspace(0.01, 0.9999, 400) * top).abscissa
    # The grid may hit the best γ itself, and a sweep promises 12 digits.
    assert best.abscissa <= values.min() * (1 - 1e-12) and values.max() < 0


def test_bad_subjects():
    for subject, message in [
        (st.tpf(st.Plant(*PLANTS["paper"][:2], [0, "tau"])), r"subs\(tau="),
        (st.tpf(plant("paper")).closed_loop(1), "not its closed loop"),
        (plant("paper"), "controller"),
    ]:
        with pytest.raises(st.InputError, match=message):
            st.gamma_sup(subject)
    with pytest.raises(st.InputError, match="limit must be positive"):
        st.gamma_opt(st.tpf(plant("paper")), limit=-1)


def test_the_frequency_of_a_complex_system_has_its_sign():
    limit = st.gamma_sup(st.DelaySystem([-1 - 5j, "-p"], [0, 1]))
    s = mp.mpc(0, limit.frequency)
    assert abs(s + 1 + 5j + mp.mpf(limit.gamma) * mp.exp(-s)) < 1e-14


def test_equal_channels_multiply_the_root_at_the_optimum():
    gain = st.tpf(st.Plant(np.zeros((3, 3), int), np.eye(3, dtype=int), delays=1))
    best = st.gamma_opt(gain, 30)
    assert best.minimum == "6-fold root" and close(best.gamma, mp.exp(-1), 30)


@pytest.mark.parametrize("order", [3, 4, 5])
def test_cusps_of_high_order(order):
    """(s + 1)^k = p - 1/3."""
    A = sp.Matrix(np.eye(order, k=1, dtype=int)) - sp.eye(order)
    A[-1, 0] = st.symbol("p") - sp.Rational(1, 3)
    best = st.gamma_opt(st.DelaySystem([A], [0]))
    assert close(best.gamma, mp.mpf(1) / 3, 15) and close(best.abscissa, -1, 15)


def test_a_triple_root_with_two_inputs():
    gain = st.tppf(st.Plant("[0 1; 0 0]", B="[0 5; 1 5]", delays=1))
    best = st.gamma_opt(gain)
    assert best.minimum == "triple root" and close(best.gamma, st.gamma_opt(gain, 50).gamma, 15)


def test_a_flat_minimum():
    assert close(st.gamma_opt(st.DelaySystem(["-1 + (p - 1/3)^4"], [0])).gamma, mp.mpf(1) / 3, 15)


def test_an_end_that_is_barely_lower_than_the_minimum():
    tilted = st.DelaySystem(["-1 + (p - 1/3)^2 * (p - 1)^2 - 1e-6*p"], [0])
    with pytest.raises(st.NoAnswerError, match="no minimum"):
        st.gamma_opt(tilted, limit=0.99999)


def test_a_parameter_on_a_tiny_scale():
    assert close(st.gamma_sup(st.DelaySystem(["-p"], [10**7])).gamma, mp.pi / 2 / 10**7, 15)
