"""Floquet exponents against exact values, the constant solver, and a Fourier collocation."""

import pickle
from concurrent.futures import ThreadPoolExecutor

import mpmath
import numpy as np
import pytest
from scipy.special import lambertw, mathieu_a, mathieu_b

import symtppf as st
from symtppf.periodic.monodromy import Monodromy
from tests.plain_floquet import refined

MATHIEU = st.DelaySystem(
    [[[0, 1], ["-delta - 2cos(t)", "-c"]], [[0, 0], ["b", 0]]], [0, "2pi"], period="2pi"
)
# With x = exp(sin(2πt)/2π) y, this is y′ = −y − y(t − 1).
SCALAR = st.DelaySystem(["cos(2pi t) - 1", -1], [0, 1], period=1)


def distance(first, second, period):
    """Modulo 2πi / period."""
    difference, turn = complex(first) - complex(second), 2 * np.pi / period
    return abs(difference - 1j * turn * round(difference.imag / turn))


def assert_honest(estimate, truth, digits=10, slack=0.0):
    """The error estimate holds, the printed digits are right, and there are enough of them."""
    assert abs(float(estimate) - truth) <= estimate.error + slack
    assert estimate.digits >= digits
    unit = 10 ** (np.floor(np.log10(abs(truth))) + 1 - estimate.digits)
    assert abs(float(str(estimate)) - truth) <= unit + slack


def assert_spectrum(spectrum, truths, period):
    """``truths``, in order of real parts, are the spectrum, and nothing is right of its line."""
    count = sum(spectrum.multiplicities)
    assert truths[count].real <= spectrum.right_of
    for root, copies, radius in zip(
        spectrum.roots, spectrum.multiplicities, spectrum.radii, strict=True
    ):
        assert sum(distance(root, truth, period) <= radius for truth in truths[:count]) == copies


def branches(a, b, delay, count=60):
    """The roots of s = a + b exp(−s delay), rightmost first."""
    argument = b * delay * np.exp(-a * delay)
    roots = [a + lambertw(argument, k, tol=1e-15) / delay for k in range(-count, count)]
    return sorted(roots, key=lambda root: -root.real)


def test_the_delayed_mathieu_equation():
    """The reference is a Fourier collocation, good to about 12 digits."""
    found = st.spectral_abscissa(MATHIEU.subs(delta=3, c=0.2, b=-0.15))
    assert_honest(found, -0.13375702042717, slack=1e-13)


def test_twenty_exponents_are_branches_of_lambert_w():
    spectrum = st.rightmost_roots(SCALAR, 20, digits=10)
    assert spectrum.estimated and spectrum.enclosure is None and len(spectrum.roots) == 20
    assert_spectrum(spectrum, branches(-1, -1, 1), 1)
    assert_honest(spectrum.abscissa, -0.6050209172927066)
    right = st.rightmost_roots(SCALAR, right_of=-2.7)
    assert len(right.roots) == 6 and right.right_of < -2.7
    assert st.rightmost_roots(SCALAR, right_of=0).roots == ()


@pytest.mark.parametrize(
    ("period", "delay"),
    [("1/4", 3), ("sqrt(2)", 5), ("pi", "1/100"), (60, 1), (1, "exp(1)")],
)
def test_delays_longer_than_and_incommensurate_with_the_period(period, delay):
    """x = exp(sin ωt) y, where y′ = −y/5 − y(t − τ)/2."""
    wave = f"(2pi/({period}))"
    now = f"-1/5 + {wave} cos({wave} t)"
    then = f"-exp(sin({wave} t) - sin({wave} (t - {delay})))/2"
    system = st.DelaySystem([now, then], [0, delay], period=period)
    truths = branches(-0.2, -0.5, float(system.delays[1]))
    spectrum = st.rightmost_roots(system, 1 if delay == "1/100" else 4)
    assert_spectrum(spectrum, truths, float(system.period))
    assert_honest(spectrum.abscissa, truths[0].real)


@pytest.mark.parametrize("seed", range(6))
def test_random_systems_agree_with_a_fourier_collocation(seed):
    """The delay's slope goes up to 1.2, and odd seeds are complex."""
    rng = np.random.default_rng(seed)
    A, C, D = rng.integers(-9, 10, (3, 2, 2)) / 10
    D = D * (1j if seed % 2 else 1)
    depth = (seed + 1) / 5
    now = [[f"{A[i, j]} + ({C[i, j]}) cos(t)" for j in range(2)] for i in range(2)]
    system = st.DelaySystem([now, D], [0, f"1.5 + {depth} sin(t)"], period="2pi")
    terms = [
        (lambda t: A + C * np.cos(t), lambda t: 0),
        (lambda t: D, lambda t: 1.5 + depth * np.sin(t)),
    ]
    spectrum = st.rightmost_roots(system, 2)
    for root, radius in zip(spectrum.roots, spectrum.radii, strict=True):
        assert radius < 1e-9
        truth = refined(terms, 2 * np.pi, root, 101)
        assert distance(root, truth, 2 * np.pi) <= radius + 1e-12


@pytest.mark.parametrize("seed", range(4))
def test_no_root_of_a_constant_system_is_missed(seed):
    rng = np.random.default_rng(seed)
    matrices, delays = list(rng.integers(-20, 21, (3, 3, 3)) / 10), [0, 0.4, 1.3]
    roots = st.rightmost_roots(st.DelaySystem(matrices, delays), 16).roots
    spectrum = st.rightmost_roots(st.DelaySystem(matrices, delays, period=seed + 0.7), 10)
    assert_spectrum(spectrum, list(map(complex, roots)), seed + 0.7)


def test_a_fast_unstable_mode_behind_a_slow_one_is_found():
    A = [[-0.01, 0, 0], [0, "0.001 + cos(t)", 60], [0, -60, "0.001 + cos(t)"]]
    assert_honest(st.spectral_abscissa(st.DelaySystem(A, 0, period="2pi")), 0.001, digits=8)


def test_a_system_without_feedback_has_as_many_exponents_as_states():
    A = [[["-30 + cos(t)", 0], [0, -1]], [[0, 1], [0, 0]]]
    spectrum = st.rightmost_roots(st.DelaySystem(A, [0, "1/10"], period="2pi"), 5)
    assert [complex(root) for root in spectrum.roots] == pytest.approx([-1, -30], abs=1e-10)
    assert spectrum.right_of == -np.inf


def test_an_exponent_that_one_discretisation_loses_is_not_missed(monkeypatch):
    exponents = Monodromy.exponents

    def lossy(self, line, floor, level, leading):
        found = exponents(self, line, floor, level, leading)
        return found[2:] if level == 1 else found

    monkeypatch.setattr(Monodromy, "exponents", lossy)
    assert_spectrum(st.rightmost_roots(SCALAR, 4), branches(-1, -1, 1), 1)


def test_multiple_exponents():
    twins = st.DelaySystem([[["cos(2pi t) - 1", 0], [0, -1]], -np.eye(2)], [0, 1], period=1)
    spectrum = st.rightmost_roots(twins, 2, digits=10)
    assert spectrum.multiplicities == (2, 2)
    # Doubles split a defective one by the root of their rounding, and the estimate says so.
    defective = st.DelaySystem(["cos(2pi t)", "-exp(-1)"], [0, 1], period=1)
    spectrum = st.rightmost_roots(defective, 1)
    assert spectrum.multiplicities == (2,) and spectrum.abscissa.digits < 9
    assert_honest(spectrum.abscissa, -1, digits=5)
    with pytest.raises(st.NoAnswerError, match="10 cannot be had"):
        st.spectral_abscissa(defective, 10)


@pytest.mark.parametrize("gap", ["1e-6", "1e-10", "1e-13", "1e-14", "1e-15", "1e-17"])
def test_close_exponents_are_not_taken_for_one_that_is_accurate(gap):
    system = st.DelaySystem(["cos(2pi t)", f"-exp(-1) + {gap}"], [0, 1], period=1)
    with mpmath.workdps(40):
        truth = float(mpmath.lambertw(mpmath.mpf(gap) - mpmath.exp(-1)))
    assert_honest(st.spectral_abscissa(system), truth, digits=4)


def test_an_exponent_on_the_axis_is_zero():
    spectrum = st.rightmost_roots(MATHIEU.subs(delta=3, c=0, b=0))
    assert spectrum.abscissa == 0 and len(spectrum.roots) == 2 and spectrum.zero_bound < 1e-9


def test_kinks_give_fewer_digits_honestly():
    """The mean of |sin| is 2/π, and a delay of one period leaves only the means."""
    system = st.DelaySystem(["-abs(sin(t - 1))", "-abs(cos(t))/4"], [0, "pi"], period="pi")
    truth = branches(-2 / np.pi, -0.5 / np.pi, np.pi)[0].real
    assert_honest(st.spectral_abscissa(system), truth, digits=8)
    # Here the delay varies too. Fourier collocation converges slowly, but far enough.
    spectrum = st.rightmost_roots(st.DelaySystem(-1, "1 + abs(sin(t))/4", period="pi"), 1)
    rough, leader = spectrum.abscissa, spectrum.roots[0]
    truth = refined([(lambda t: -1, lambda t: 1 + abs(np.sin(t)) / 4)], np.pi, leader, 301)
    assert_honest(rough, truth.real, digits=4, slack=1e-5)


def test_a_jump_and_a_narrow_pulse():
    square = st.DelaySystem("-1 + 3 sin(t - 1)/abs(sin(t - 1))", 0, period="2pi")
    assert_honest(st.spectral_abscissa(square), -1, digits=8, slack=1e-10)
    pulse = st.DelaySystem("-1 + 50 exp(4000 (cos(t - 1) - 1))", 0, period="2pi")
    truth = float(-1 + 50 * mpmath.besseli(0, 4000) * mpmath.exp(-4000))
    assert_honest(st.spectral_abscissa(pulse), truth, digits=9)


def test_results_say_that_they_are_estimates():
    found = st.spectral_abscissa(SCALAR, 6)
    assert isinstance(found, st.Estimate) and str(found) == "-0.605021"
    assert "estimated error" in repr(found) == repr(pickle.loads(pickle.dumps(found)))
    assert "estimated error" in st.rightmost_roots(SCALAR)._repr_html_()
    assert not st.rightmost_roots(st.DelaySystem(-1, 1)).estimated
    for digits in (15, 30):
        with pytest.raises(st.NoAnswerError, match="cannot be had"):
            st.spectral_abscissa(SCALAR, digits)
    with pytest.raises(st.InputError, match="cannot be proved"):
        st.rightmost_roots(SCALAR, prove=True)


@pytest.mark.parametrize(
    ("A", "delay", "period", "message"),
    [
        ("sin(t)", 1, 3, "does not have the period"),
        ("sin(t)", 1, "6.283185307", "does not have the period"),
        (-1, "1 + t/100", 1, "does not have the period"),
        (-1, "1 + 1.0000001 sin(t - 1)", "2pi", "must not be negative"),
        ("sqrt(sin(t))", 1, "2pi", "undefined at t"),
        (-1, 1, 0, "positive"),
        (-1, 1, "t", "must not depend"),
    ],
)
def test_bad_formulas_are_refused(A, delay, period, message):
    with pytest.raises(st.InputError, match=message):
        st.DelaySystem(A, delay, period=period)
    with pytest.raises(st.InputError, match=message):
        st.Plant(A, 1, delay, period=period)


def test_what_has_no_exponents_is_refused():
    with pytest.raises(st.SymtppfError, match=r"unbounded|does not have the period"):
        st.spectral_abscissa(st.DelaySystem("1/cos(t)^2", 0, period="pi"))
    with pytest.raises(st.InputError, match="can only be simulated"):
        st.spectral_abscissa(st.DelaySystem(-1, "t/2", period="inf"))
    with pytest.raises(st.LimitError, match="too long against the period"):
        st.spectral_abscissa(st.DelaySystem("cos(2000 pi t) - 1", 1, period="1/1000"))
    with pytest.raises(st.InputError, match="does not have the period"):
        st.sweep(st.DelaySystem("cos(w t) - 1", 1, period="2pi"), [1, 1.5])
    with pytest.raises(st.InputError, match="must not be negative"):
        st.stability_intervals(st.DelaySystem(-1, "1 + a sin(t)", period="2pi"), "a", 0, 2)


def test_the_period_decides_what_t_is():
    assert [p.name for p in st.DelaySystem("-t", 1).parameters] == ["t"]
    assert st.spectral_abscissa(st.DelaySystem("-t", 0).subs(t=2)) == -2
    system = st.DelaySystem("cos(w t) - k", 0, period="2pi/w")
    assert [p.name for p in system.parameters] == ["k", "w"]
    assert repr(system).endswith("period='2*pi/w')")
    assert system != st.DelaySystem("cos(w t) - k", 0)
    assert st.sweep(system.subs(k=2), [1, 7]).abscissa == pytest.approx(-2, abs=1e-11)
    assert_honest(st.spectral_abscissa(st.DelaySystem("cos(t) - 1", 0, period=2 * np.pi)), -1)


def test_a_map_has_errors_and_gaps():
    system = st.DelaySystem(["cos(2pi t) + a", "-1/b"], [0, 1], period=1)
    with pytest.warns(st.SymtppfWarning, match="b = 0"), ThreadPoolExecutor(2) as pool:
        chart = st.stability_map(system, a=[-1, 0, 2], b=[0, 1], digits=10, executor=pool)
    assert np.isnan(chart.abscissa[0]).all() and chart.error.shape == (2, 3)
    assert abs(chart.abscissa[1] - [branches(a, -1, 1)[0].real for a in (-1, 0, 2)]).max() < 1e-11


def test_the_tongues_of_the_mathieu_equation():
    """x = exp(−ct/2) y leaves Mathieu's equation, with tongues at its characteristic values."""
    undamped = st.DelaySystem([[0, 1], ["-a + 2 cos(2t)", "-1e-6"]], 0, period="pi")
    found = st.stability_intervals(undamped, "a", 0, 10)
    ends = [mathieu_a(1, 1), mathieu_b(2, 1), mathieu_a(2, 1), mathieu_b(3, 1), mathieu_a(3, 1), 10]
    assert [float(end) for pair in found for end in pair] == pytest.approx(ends, abs=1e-8)


def test_a_delay_margin():
    system = st.DelaySystem(["cos(t)", "-exp(sin(t) - sin(t - h))"], [0, "h"], period="2pi")
    ((low, high),) = st.stability_intervals(system, "h", 0, 2, digits=10)
    assert low == 0
    assert_honest(high, np.pi / 2)
