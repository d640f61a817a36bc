import pickle
import random
import threading

import mpmath
import numpy as np
import pytest
import sympy as sp

import symtppf as st
from symtppf.spectrum.estimators import BatchEstimator
from symtppf.spectrum.function.characteristic import Guesses
from tests.cases import plant, system
from tests.random_systems import KINDS, assert_matches, lambert_roots, mp


def close(value, truth, digits):
    truth = mp.mpmathify(truth)
    return abs(mp.mpmathify(value) - truth) <= abs(truth) * mp.mpf(10) ** -digits


def upper(spectrum):
    return [complex(root) for root in spectrum.roots if root.imag >= 0]


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("kind", KINDS)
def test_seeded_systems(kind, seed):
    KINDS[kind](random.Random(f"{kind}{seed}"))


def test_verheyden():
    verheyden = system("verheyden_4x4")
    spectrum = st.rightmost_roots(verheyden, right_of=0, prove=True)
    assert sum(spectrum.multiplicities) == 3
    A0, A1 = (mp.matrix([[float(x) for x in row] for row in A.tolist()]) for A in verheyden.A)
    truth = mp.findroot(lambda s: mp.det(s * mp.eye(4) - A0 - A1 * mp.exp(-s)), 0.6)
    assert close(spectrum.roots[0], truth, 15)
    assert close(spectrum.roots[0], "0.6176424667764324", 12)  # The source has 12 right digits.


def test_neuron():
    published = [
        0.30886599775839135,
        -0.09712795241565722,
        -0.45584765486526174 + 1.6884551234089458j,
        -0.8832708076887316 + 5.325050575287575j,
    ]
    np.testing.assert_allclose(upper(st.rightmost_roots(system("neuron"), 6)), published, 1e-13)


def test_a_defective_double_root_on_the_line():
    spectrum = st.rightmost_roots(system("nlevp_time_delay"), right_of=0, digits=40, prove=True)
    assert spectrum.multiplicities == (1, 1, 2, 2, 1, 1)
    assert close(spectrum.roots[0], mp.mpc("0.705244109107", "2.741466762205"), 12)
    for root, turns in zip(spectrum.roots[2::2], ("3", "4.5"), strict=True):
        assert root.real == 0 and close(root.imag, mp.pi * mp.mpf(turns), 40)
    assert 0 < spectrum.zero_bound < 1e-300


def test_scalar_lambert():
    published = [-0.3181 + 1.3372j, -2.0623 + 7.5886j, -2.6532 + 13.9492j, -3.0202 + 20.2725j]
    spectrum = st.rightmost_roots(system("scalar_lambert"), 220)
    np.testing.assert_allclose(upper(spectrum)[:5], [*published, -3.2878 + 26.5805j], atol=1e-4)
    assert sum(root.imag < 628.6326899833176 for root in upper(spectrum)) == 100
    assert_matches(spectrum, lambert_roots(0, -1, 1, 120), 15)


def test_touching_root():
    values = [st.spectral_abscissa(system("touching_root").subs(h=h)) for h in (3, "pi", 3.3)]
    assert close(values[0], "-0.000318886", 5) and close(values[2], "-0.000339477", 5)
    assert values[1] == 0


@pytest.mark.parametrize(
    ("design", "gamma", "truth"),
    [
        (st.tpf, "1e-3", "-0.000944385075251357136975255994431305997414"),
        (st.tpf, "1e-6", "-0.0000009981503294959917818546373387409126828899"),
        (st.tppf, "1e-3", "-0.0009994565683850028785988542724002072208689"),
        (st.tppf, "1e-6", "-0.0000009999994602745388811806061532844315184482"),
    ],
)
def test_clusters_at_small_gamma(design, gamma, truth):
    assert close(st.spectral_abscissa(design(plant("paper")).closed_loop(gamma), 40), truth, 38)


def test_an_abscissa_far_below_the_imaginary_part():
    loop = st.tppf(plant("paper")).closed_loop("1e-40")
    assert close(st.spectral_abscissa(loop, 30), "-1e-40", 30)


def chain(size):
    return st.Plant(np.eye(size, k=1, dtype=int), [0] * (size - 1) + [1], delays=1)


def test_six_integrators_where_the_function_is_tiny():
    loop = st.tpf(chain(6).with_delays(0)).closed_loop("1e-4", delays=1)
    spectrum = st.rightmost_roots(loop, 6, digits=30, prove=True)
    assert spectrum.enclosure[1] < 0 and spectrum.multiplicities == (1,) * 6
    g = mp.mpf("1e-4")
    for s in map(mp.mpc, spectrum.roots):
        assert abs(s**6 + mp.exp(-s) * ((s + g) ** 6 - s**6)) < 1e-28 * abs(s) ** 6


@pytest.mark.parametrize("size", [3, 8, 20])
def test_one_delay_keeps_the_multiplicity_of_the_plant(size):
    spectrum = st.rightmost_roots(st.tppf(chain(size)).closed_loop("1/100"), 1, digits=30)
    assert spectrum.multiplicities == (size,) and close(spectrum.roots[0], "-0.01", 30)


def test_a_ring_of_roots_that_doubles_scatter():
    loop = st.tpf(chain(20)).closed_loop("0.0407")
    assert st.rightmost_roots(loop, 20, prove=True).multiplicities[:20] == (1,) * 20


def test_a_multiple_root_at_the_origin():
    spectrum = st.rightmost_roots(st.DelaySystem([1, -1], [0, 1]), 1, prove=True)
    assert spectrum.roots == (0,) and spectrum.multiplicities == (2,)
    assert -1e-300 < spectrum.enclosure[0] <= 0 <= spectrum.enclosure[1] < 1e-300


def test_a_double_root_to_all_digits():
    spectrum = st.rightmost_roots(st.DelaySystem(["-exp(-1)"], [1]), 1, digits=1000, prove=True)
    assert spectrum.multiplicities == (2,) and abs(spectrum.roots[0] + 1) < mpmath.mpf("1e-1000")


@pytest.mark.parametrize(("digits", "multiplicities"), [(15, (2,)), (45, (1, 1))])
def test_roots_separate_at_the_digits_asked(digits, multiplicities):
    near = st.DelaySystem([[[-1, 1], ["1e-80", -1]]], [0])
    assert st.rightmost_roots(near, digits=digits).multiplicities == multiplicities


def test_no_undelayed_term():
    assert close(st.spectral_abscissa(st.DelaySystem([-2], [1]), 50), mp.lambertw(-2).real, 50)


def test_a_long_delay():
    spectrum = st.rightmost_roots(st.DelaySystem([-1, -2], [0, 100]), right_of=-0.01)
    assert len(spectrum.roots) == 170
    assert_matches(spectrum, lambert_roots(-1, -2, 100, 100), 15)


@pytest.mark.parametrize(
    ("a", "b", "delay"),
    [
        (-1, "1/10**30", 1),
        (0, -(10**12), 1),
        (-(10**4), 5000, 1),
        (-1, -2, 10**4),
        (-1, -2, "1/10**9"),
        ("-1 + 1000*I", "1/2", 3),
        (30, 1, 2),
        (0, "-1/10**200", 1),
    ],
)
def test_extreme_scalar_systems(a, b, delay):
    a, b, delay = map(sp.sympify, (a, b, delay))
    truth = lambert_roots(a, b, delay, 600 if a.has(sp.I) else 30)
    assert_matches(st.rightmost_roots(st.DelaySystem([a, b], [0, delay]), 5), truth, 15)


def test_a_root_far_on_the_right():
    assert close(st.spectral_abscissa(st.DelaySystem([10**30, 1], [0, 1])), 10**30, 15)


@pytest.mark.parametrize("entry", [1, "pi"])
def test_finitely_many_roots(entry):
    change = sp.Matrix([[2, 1], [1, 1]])
    A = [sp.diag(-1, -2), sp.Matrix([[0, sp.sympify(entry)], [0, 0]])]
    finite = st.DelaySystem([change * M * change.inv() for M in A], [0, 1])
    for options in ({"count": 9, "prove": True}, {"right_of": -1000}):
        assert list(map(complex, st.rightmost_roots(finite, **options).roots)) == [-1, -2]


def test_no_root_right_of_the_line_still_gives_the_abscissa():
    spectrum = st.rightmost_roots(system("scalar_lambert"), right_of=5, prove=True)
    assert spectrum.roots == () and close(spectrum.abscissa, mp.lambertw(-1).real, 15)
    assert spectrum.enclosure[0] < mp.lambertw(-1).real < spectrum.enclosure[1]


def test_the_count_finds_what_the_guesses_miss(monkeypatch):
    nothing = Guesses(np.zeros(0, complex), np.zeros(0, bool))
    monkeypatch.setattr(BatchEstimator, "guesses", lambda *_: nothing)
    spectrum = st.rightmost_roots(st.DelaySystem([1, -3], [0, 2]), 7)
    assert len(spectrum.roots) == 8
    assert_matches(spectrum, lambert_roots(1, -3, 2, 20), 15)


def large(size, seed, repeats=0, kind=int):
    """Dense after an integer similarity, with the roots of its diagonal's scalar systems."""
    rng = np.random.default_rng(seed)
    a, b = rng.integers(-200, 50, size), rng.integers(20, 200, size) * rng.choice([-1, 1], size)
    which = rng.integers(1, 3, size)
    if repeats:
        a[:repeats], b[:repeats], which[:repeats] = 90, 77, 1
    shift = sp.I if kind is complex else 0
    v, w = sp.Matrix(rng.integers(-2, 3, size)), sp.Matrix(rng.integers(1, 3, size))
    change = sp.eye(size) - 2 * (v + w) * (v + w).T / (v + w).dot(v + w)
    delays = [0, sp.Rational(7, 10), sp.sqrt(2)]
    diagonals = [a, b * (which == 1), b * (which == 2)]
    A = [change * sp.diag(*row.tolist()) * change / 100 for row in diagonals]
    A[0] += shift * sp.eye(size)
    roots = []
    for x, y, k in zip(a.tolist(), b.tolist(), which, strict=True):
        roots += lambert_roots(sp.Rational(x, 100) + shift, sp.Rational(y, 100), delays[k], 2)
    return st.DelaySystem(A, delays), roots


@pytest.mark.parametrize(
    ("size", "repeats", "kind", "prove"),
    [(30, 0, int, False), (16, 0, complex, False), (14, 2, int, False), (14, 0, int, True)],
)
def test_large_systems(size, repeats, kind, prove):
    dense, truth = large(size, size, repeats, kind)
    assert_matches(st.rightmost_roots(dense, 5, digits=40, prove=prove), truth, 40)


def test_equal_blocks_add_their_multiplicities():
    blocks = st.DelaySystem([np.eye(40, k=1), -np.eye(40)], [0, 1])
    spectrum = st.rightmost_roots(blocks, 2, prove=True)
    assert spectrum.multiplicities == (40, 40) and close(spectrum.roots[0], mp.lambertw(-1), 15)


def test_ten_thousand_digits():
    value = st.spectral_abscissa(st.DelaySystem([1], [1]), 10_000)
    with mpmath.workdps(10_010):
        assert abs(value - mpmath.lambertw(1)) < mpmath.mpf(10) ** -10_000


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"right_of": -1000}, "move right_of"),
        ({"right_of": -14}, "move right_of"),
        ({"count": 10**6}, "ask for fewer"),
        ({"digits": 10**6}, "ask for fewer"),
        ({"count": 10**4, "digits": 10**4}, "lower one"),
        ({"right_of": -9, "digits": 20_000}, "fewer digits"),
        ({"count": 0}, "at least 1"),
        ({"count": 2.5}, "whole number"),
        ({"count": 2, "right_of": 0}, "not both"),
        ({"right_of": "x"}, "real number"),
    ],
)
def test_bad_requests(options, message):
    with pytest.raises(st.InputError, match=message):
        st.rightmost_roots(system("scalar_lambert"), **options)


def test_things_that_are_no_system():
    for subject, message in [
        (system("gkc_margin"), r"subs\(h="),
        (st.tpf(plant("paper")), "closed_loop"),
        (plant("paper"), "controller"),
    ]:
        with pytest.raises(st.InputError, match=message):
            st.spectral_abscissa(subject)


def test_results_print_their_digits_and_pickle():
    spectrum = pickle.loads(pickle.dumps(st.rightmost_roots(st.DelaySystem([1], [1]), digits=30)))
    assert mpmath.mp.dps == 15 and isinstance(spectrum.abscissa, mpmath.mpf)
    assert str(spectrum.abscissa) == mp.nstr(mp.lambertw(1), 30)
    assert spectrum.plot().get_xlabel() == "Re $s$" and "multiplicity" in spectrum._repr_html_()


def test_threads_do_not_disturb_each_others_precision():
    found = {}

    def work(digits):
        lone = st.DelaySystem(["pi"], [1])
        found[digits] = [st.spectral_abscissa(lone, digits) for _ in range(15)]

    threads = [threading.Thread(target=work, args=(digits,)) for digits in (5, 20, 120, 400)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert mpmath.mp.dps == 15 and len(found) == 4
    with mpmath.workdps(420):
        truth = mpmath.lambertw(mpmath.pi)
        for digits, values in found.items():
            assert all(abs(value - truth) < mpmath.mpf(10) ** -digits for value in values)


def test_a_large_system_with_finitely_many_roots():
    change, delayed = sp.Matrix(13, 13, lambda i, j: min(i, j) + 1), sp.zeros(13)
    delayed[0, 1] = 1
    A = [change * M * change.inv() for M in (-sp.diag(*range(1, 14)), delayed)]
    roots = st.rightmost_roots(st.DelaySystem(A, [0, 1]), 20).roots
    np.testing.assert_allclose(np.array(roots, complex), -np.arange(1, 14), rtol=1e-15)
