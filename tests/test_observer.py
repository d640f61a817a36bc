"""Output feedback, against the plain equations in (x, x̂) or (x, ξ), written out at full size.

The three reference abscissae come from Newton's method on the determinant in mpmath at 70 digits,
started from a collocation.
"""

import pickle

import mpmath
import numpy as np
import pytest
import scipy
import sympy as sp
from matplotlib import pyplot

import symtppf as st
from tests.cases import TUNING, plant

C = [[1, 0, 0, 0]]
PAIR = [[1, -1], [-1, 1]]
# Not balanced, with complex eigenvalues, and with an agent that nobody listens to.
DIRECTED = np.array([[2, 0, -2, 0], [-1, 1, 0, 0], [0, -3, 3, 0], [-1, 0, -1, 2]])


def doubles(matrix):
    return np.array(matrix.evalf(20), dtype=float)


def paper_observer(**options):
    return st.observer(st.tppf(plant("paper")), C, **options)


def written_out(law, gamma, true, laplacian=None, mu=1):
    """The loop as a `DelaySystem` in all the states and then all the estimates."""
    graph = np.ones((1, 1)) if laplacian is None else np.array(laplacian, dtype=float)
    unit, own = np.eye(len(graph)), law.plant
    K, L, output = mu * law.gain(gamma), law.L_values(), doubles(law.C)
    zero = np.zeros((len(graph) * own.states,) * 2)
    lower = [np.kron(graph, L @ output), np.kron(unit, doubles(own.A) - L @ output)]
    matrices = [np.block([[np.kron(unit, doubles(true.A)), zero], lower])]
    for B in true.B:
        matrices.append(np.block([[zero, np.kron(unit, doubles(B) @ K)], [zero, zero]]))
    for B in own.B:
        matrices.append(np.block([[zero, zero], [zero, np.kron(graph, doubles(B) @ K)]]))
    return st.DelaySystem(matrices, [0, *true.delays, *own.delays])


def roots(system, line):
    spectrum = st.rightmost_roots(system, right_of=line)
    return np.repeat(np.array(spectrum.roots, dtype=complex), spectrum.multiplicities)


def assert_same_roots(found, expected, tolerance=1e-9):
    assert len(found) == len(expected) > 0
    distances = abs(np.subtract.outer(found, expected))
    assert distances[scipy.optimize.linear_sum_assignment(distances)].max() < tolerance


def random_case(seed):
    """Floats, a stable mode, up to two inputs and outputs, and a true plant that is a bit off."""
    rng = np.random.default_rng(seed)
    A = np.diag([0.0, 0.0, -rng.uniform(0.7, 1.2)]) + np.diag([1.3, 0.5], 1) - np.diag([0.8, 0], -1)
    B = rng.normal(size=(2, 3, 1 + seed % 2)).round(2)
    own = st.Plant(A, list(B), [0.2, 0.7])
    off = [B[0] * 1.1, B[1]]
    true = st.Plant(A + 0.03 * rng.normal(size=(3, 3)).round(2), off, [0.2, 0.8])
    return own, true, rng.normal(size=(1 + seed // 2 % 2, 3)).round(2)


@pytest.mark.parametrize(
    ("network", "gamma", "delays", "abscissa"),
    [
        (None, "0.447", None, "-0.278007677947729730706756252545"),
        (None, "0.447", [0, "1.7"], "-0.188428796894642550197880464996"),
        (PAIR, "0.1", [0, "1.65"], "-0.0552459830310190141520367408028"),
    ],
)
@pytest.mark.parametrize("options", [{"rate": 1}, {"L": [4, 6, 4, -3]}], ids=str)
def test_reference_values(network, gamma, delays, abscissa, options):
    gain = st.tppf(plant("paper"))
    law = st.observer(st.consensus(gain, network, 1) if network else gain, C, **options)
    assert list(law.L) == [4, 6, 4, -3]
    found = st.spectral_abscissa(law.closed_loop(gamma, delays=delays), digits=35)
    with mpmath.workdps(40):
        assert abs(found - mpmath.mpf(abscissa)) < 1e-30


def test_its_own_plant_has_the_roots_of_the_gain_and_of_the_error():
    law = paper_observer(rate="1/2")
    expected = [*roots(law.gain.closed_loop("0.447"), -2), *[-0.5 + 1j, -0.5 - 1j] * 2]
    assert_same_roots(roots(law.closed_loop("0.447"), -2), expected, 1e-14)


@pytest.mark.parametrize("seed", range(4))
def test_roots_are_those_of_the_plain_equations(seed):
    own, true, output = random_case(seed)
    law = st.observer(st.tppf(own), output, rate=0.6)
    for each in (own, true, own.with_delays([0.7, 0.2])):
        expected = roots(written_out(law, 0.25, each), -1.5)
        assert_same_roots(roots(law.closed_loop(0.25, plant=each), -1.5), expected)


@pytest.mark.parametrize(("seed", "rate"), [(0, 0.6), (3, "r")])
def test_a_network_has_all_roots_of_the_plain_equations_but_the_plants_own(seed, rate):
    own, true, output = random_case(seed)
    general = st.observer(st.consensus(st.tpf(own), DIRECTED, 0.7), output, rate=rate)
    law = general.subs(r=0.6) if general.parameters else general
    for each in (own, true):
        shared = np.linalg.eigvals(doubles(each.A))
        found = [*roots(law.closed_loop(0.1, plant=each), -0.65), *shared[shared.real > -0.65]]
        expected = roots(written_out(law, 0.1, each, DIRECTED, 0.7), -0.65)
        assert_same_roots(found, expected, 1e-6)


def test_the_mean_estimate_can_limit_a_network():
    """Under this mismatch the disagreement alone decays faster than A − LC."""
    protocol = st.consensus(st.tpf(st.Plant(0, 1, delays="1/2")), PAIR)
    loop = st.observer(protocol, 1, L="l").closed_loop("1/2", plant=st.Plant("-1/5", 1, "1/2"))
    assert st.spectral_abscissa(loop.subs(l="1/10")) == pytest.approx(-0.1, rel=1e-14)
    assert st.sweep(loop, [0.05, 0.1]).abscissa == pytest.approx([-0.05, -0.1])


def test_tuning_follows_the_gain_while_the_observer_is_faster():
    top, _, best, abscissa, _ = TUNING["paper", "tppf"]
    law = paper_observer(rate=1)
    found = st.gamma_sup(law)
    assert (found.gamma, found.stable_from) == (pytest.approx(float(top), rel=1e-14), 0)
    found = st.gamma_opt(law)
    assert (found.gamma, found.abscissa) == pytest.approx((float(best), float(abscissa)), rel=1e-14)


def test_a_slow_observer_limits_the_rate():
    with pytest.warns(st.SymtppfWarning, match="observer limits the rate"):
        assert st.gamma_opt(paper_observer(rate="1/5")).abscissa == pytest.approx(-0.2, rel=1e-14)


def test_delay_margin_and_gamma_sup_under_a_mismatch():
    law = paper_observer()
    own = law.plant
    ((low, high),) = st.stability_intervals(law.closed_loop("0.447", delays=[0, "d"]), "d", 1, 3)
    for delay in (d for d in (low, high) if d not in (1, 3)):
        plain = written_out(law, 0.447, own.with_delays([0, float(delay)]))
        assert abs(st.spectral_abscissa(plain)) < 1e-12
    assert low < np.pi / 2 < high < 3
    top = st.gamma_sup(law.closed_loop(st.gamma, delays=[0, "1.7"]))
    plain = written_out(law, float(top.gamma), own.with_delays([0, "1.7"]))
    assert abs(st.spectral_abscissa(plain)) < 1e-12
    assert top.stable_from > 0  # No theorem covers small γ around another plant.


def test_a_map_over_gamma_and_the_rate():
    general = paper_observer(rate="r")
    gammas, rates = [0.2, 0.447, 1.3], [0.1, 1.0]
    for delays in (None, [0, "1.7"]):
        chart = st.stability_map(
            general.closed_loop(st.gamma, delays=delays), gamma=gammas, r=rates
        )
        expected = [
            [st.spectral_abscissa(general.subs(r=r).closed_loop(g, delays=delays)) for g in gammas]
            for r in rates
        ]
        assert chart.abscissa == pytest.approx(np.array(expected, dtype=float), rel=1e-7)


def test_parameters_of_the_plant_and_the_output():
    omega, c, r = map(st.symbol, ["omega", "c", "r"])
    gain = st.tppf(st.Plant("[0 1; -omega^2 0]", [0, 1], "tau"))
    law = st.observer(gain, ["c", 0], rate="r")
    assert [p.name for p in law.parameters] == ["c", "omega", "r", "tau"]
    s = sp.Symbol("s")
    wanted = (s + r) ** 2 + omega**2
    assert sp.expand((gain.plant.A - law.L * law.C).charpoly(s).as_expr() - wanted) == 0
    assert law.C[0] == c
    loop = law.subs(c=2, r="1/4", tau=1).closed_loop("1/2")
    assert st.sweep(loop, [1.0, 2.0]).abscissa == pytest.approx([-0.25, -0.25])
    with pytest.raises(st.UndetectableError, match="λ"):
        law.subs(c=0)


def test_numbers_need_no_formula():
    rng = np.random.default_rng(1)
    skew, output = rng.normal(size=(8, 8)), rng.normal(size=(2, 8))
    law = st.observer(st.tpf(st.Plant(skew - skew.T, rng.normal(size=8), 0.1)), output, rate=0.7)
    A = doubles(law.plant.A)
    W = scipy.linalg.solve_continuous_lyapunov(A.T + 0.35 * np.eye(8), output.T @ output)
    assert law.L_values() == pytest.approx(np.linalg.solve(W, output.T), rel=1e-9)
    assert np.array(law.L_values(30), dtype=float) == pytest.approx(law.L_values(), rel=1e-15)
    with pytest.raises(st.NoClosedFormError):
        _ = law.L


def test_a_stable_mode_may_be_unobservable():
    gain = st.tppf(st.Plant([[0, 0], [1, -2]], [1, 0], 1))
    spectrum = st.rightmost_roots(st.observer(gain, [1, 0]).closed_loop("1/2"), right_of="-2.01")
    found = dict(zip(map(complex, spectrum.roots), spectrum.multiplicities, strict=True))
    assert (found[-0.5], found[-1], found[-2]) == (1, 1, 2)


def error_modes(law):
    return sorted((law.plant.A - law.L * law.C).eigenvals(multiple=True))


def test_slow_stable_modes():
    slow, tenth = st.Plant([[0, 1], [0, "-1/10"]], [0, 1], 1), sp.Rational(1, 10)
    with pytest.warns(st.SymtppfWarning, match="leaves the mode λ = -0.1 alone"):
        assert error_modes(st.observer(st.tppf(slow), [1, 0])) == [-1, -tenth]
    assert error_modes(st.observer(st.tppf(slow), [1, 0], slower_than=0)) == [-1, -tenth]
    assert error_modes(st.observer(st.tppf(slow), [1, 0], slower_than=1)) == [-1, tenth - 1]
    gain = st.tppf(slow, slower_than="1/5")
    law = st.observer(gain, [1, 0])
    assert error_modes(law) == [-1, tenth - 1]
    assert st.spectral_abscissa(law.closed_loop("1/2")) == pytest.approx(-0.4)
    # Mirrored for this rate, the mode would be slowed down to −1/20.
    assert error_modes(st.observer(gain, [1, 0], rate="3/20")) == [-3 * tenth / 2, -tenth]
    with pytest.raises(st.InputError, match=r"observer's rate .* above 0.2"):
        st.observer(gain, [1, 0], rate="3/20", slower_than=1)
    with pytest.warns(st.SymtppfWarning, match="leaves the mode"):
        st.observer(gain, [1, 10])
    with pytest.raises(st.UndetectableError, match=r"λ = -0.1.*lower slower_than"):
        st.observer(gain, [1, 10], slower_than=1)


@pytest.mark.parametrize("options", [{}, {"L": [1, 1, 1, 1]}], ids=str)
def test_an_undetectable_pair_names_its_mode(options):
    with pytest.raises(st.UndetectableError, match=r"not detectable.*the mode λ = ±i,"):
        st.observer(st.tppf(plant("paper")), [0, 0, 1, 0], **options)


def test_an_unstable_error_is_reported_and_is_a_root():
    with pytest.warns(st.SymtppfWarning, match="A − LC is not stable, through the mode λ = 0.5"):
        law = st.observer(st.tppf(plant("integrator")), 1, L="-1/2")
    assert st.spectral_abscissa(law.closed_loop("0.1")) == 0.5
    with pytest.raises(st.NoAnswerError, match="no γ"):
        st.gamma_sup(law)


@pytest.mark.parametrize(
    ("output", "options", "message"),
    [
        ([[1], [0], [0], [0]], {}, "4 × 1 .* transpose it"),
        ([1, 0], {}, "one column per state"),
        ([1j, 0, 0, 0], {}, "C has a complex entry"),
        (["gamma", 0, 0, 0], {}, "gamma is the gain's own"),
        (C, {"rate": "2 gamma"}, "gamma is the gain's own"),
        (C, {"rate": 0}, "rate must be a positive"),
        (C, {"rate": 1, "L": [4, 6, 4, -3]}, "not both"),
        (C, {"L": [4, 6]}, "L has the shape 2 × 1"),
        (C, {"L": np.ones((4, 2))}, "one for each output"),
        (scipy.signal.StateSpace(np.eye(4), np.ones((4, 1)), C, 1), {}, "D is not zero"),
    ],
)
def test_bad_arguments(output, options, message):
    with pytest.raises(st.InputError, match=message):
        st.observer(st.tppf(plant("paper")), output, **options)


def test_other_controllers_are_refused():
    own = plant("paper")
    for other in (st.ppf(own), st.model_reduction(own), paper_observer(), own):
        with pytest.raises(st.InputTypeError, match="an observer goes around"):
            st.observer(other, C)


def test_pickles():
    network = st.observer(st.consensus(st.tppf(plant("paper")), PAIR), C, L=[4, 6, 4, -3])
    for law in (paper_observer(rate="1/20"), network):
        loop = law.closed_loop("0.1", delays=[0, "1.6"])
        expected = st.spectral_abscissa(loop)
        copy = pickle.loads(pickle.dumps(loop))
        assert (st.spectral_abscissa(copy), repr(copy.controller)) == (expected, repr(law))


@pytest.mark.parametrize("laplacian", [None, DIRECTED], ids=["single", "network"])
def test_simulation_is_that_of_the_plain_equations(laplacian):
    own, true, output = random_case(3)
    gain, agents = st.tppf(own), 1 if laplacian is None else len(laplacian)
    law = st.observer(gain if laplacian is None else st.consensus(gain, laplacian, 0.7), output)
    x, estimate = np.random.default_rng(0).normal(size=(2, agents, 3))
    times, mu = np.linspace(0, 12, 25), 1 if laplacian is None else 0.7
    response = st.simulate(
        law.closed_loop(0.1, plant=true), times, x, estimate_history=lambda t: estimate * (1 + t)
    )
    plain = st.simulate(
        written_out(law, 0.1, true, laplacian, mu),
        times,
        lambda t: np.append(x, estimate * (1 + t)),
    )
    states, estimates = plain.states.reshape(2, *response.states.shape)
    seen = states if laplacian is None else np.tensordot(laplacian, states, 1)
    assert response.states == pytest.approx(states, abs=1e-7)
    assert response.estimates == pytest.approx(estimates, abs=1e-7)
    assert response.estimation_errors == pytest.approx(seen - estimates, abs=1e-7)
    assert response.inputs == pytest.approx(mu * gain(0.1) @ estimates, abs=1e-7)


@pytest.mark.parametrize("laplacian", [None, DIRECTED], ids=["single", "network"])
def test_around_its_own_plant_the_error_ignores_the_inputs(laplacian):
    gain = st.tppf(plant("double_integrator"))
    law = st.observer(gain if laplacian is None else st.consensus(gain, laplacian), [1, 0])
    shape = () if laplacian is None else (4,)
    x, u = (np.random.default_rng(n).normal(size=(*shape, n)) for n in (2, 1))
    response = st.simulate(law.closed_loop(0.1), [0, 0.5, 3], x, input_history=u)
    decay = scipy.linalg.expm(3 * np.array([[-2, 1], [-1, 0]]))
    first = x if laplacian is None else laplacian @ x
    assert response.estimates[..., 0] == pytest.approx(0 * x, abs=1e-14)
    assert response.estimation_errors[..., -1] == pytest.approx(first @ decay.T, abs=1e-8)
    assert response.states[..., 1, 1] == pytest.approx(x[..., 1] + u[..., 0] / 2)


@pytest.mark.parametrize("network", [None, PAIR], ids=["single", "network"])
def test_simulated_decay_agrees_with_the_roots(network):
    """A lone pair of roots α ± iω shrinks a late response by e^(2πα/ω) in each period."""
    gain = st.tppf(plant("paper"))
    law = st.observer(st.consensus(gain, network, 1) if network else gain, C)
    gamma, delay, late = ("0.1", "1.65", 500) if network else ("0.447", "1.7", 700)
    loop = law.closed_loop(gamma, delays=[0, delay])
    root = complex(st.rightmost_roots(loop, 1).roots[0])
    period = 2 * np.pi / abs(root.imag) if root.imag else 1
    history = [[1, 2, 3, 4], [0, 1, 0, 0]] if network else [1, 2, 3, 4]
    response = st.simulate(loop, [late, late + period], history)
    for signal in (response.errors if network else response.states, response.estimation_errors):
        ratio = np.linalg.norm(signal[..., 1]) / np.linalg.norm(signal[..., 0])
        assert np.log(ratio) / period == pytest.approx(root.real, rel=1e-4)


def test_the_plot_shows_estimates_and_their_errors():
    response = st.simulate(paper_observer().closed_loop("0.447"), 10, 1)
    top, errors, inputs = response.plot().figure.axes
    drawn = [[line.get_ydata() for line in ax.lines] for ax in (top, errors, inputs)]
    assert np.array_equal(drawn[0], [*response.estimates, *response.states])
    assert np.array_equal(drawn[1], response.estimation_errors)
    assert np.array_equal(drawn[2], response.inputs)
    pyplot.close("all")


def test_only_an_observer_takes_an_estimate():
    with pytest.raises(st.InputError, match="no observer"):
        st.simulate(st.tppf(plant("paper")).closed_loop("0.447"), 1, 1, estimate_history=0)
    with pytest.raises(st.InputError, match="estimate_history must have 4 values"):
        st.simulate(paper_observer().closed_loop("0.447"), 1, 1, estimate_history=[1, 2])
