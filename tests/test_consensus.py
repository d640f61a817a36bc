import pickle

import mpmath
import networkx as nx
import numpy as np
import pytest
import sympy as sp
from matplotlib.figure import Figure
from scipy.linalg import expm

import symtppf as st

A = [[0, 1, 0, 0], [-1, 0, 1, 0], [0, 0, 0, 1], [0, 0, -1, 0]]
EXAMPLE = st.Plant(A, [[0, -1, 0, 0], [0, 0, 0, 1]], [0, "pi/2"])
AS_PRINTED = st.Plant(A, [[0, -1, 0, 0], [0, 0, 0, -1]], [0, "pi/2"])
INTEGRATOR = st.Plant([[0]], [1], 1)
DOUBLE_INTEGRATOR = st.Plant([[0, 1], [0, 0]], [[0, 1], [1, 1]], [0, "1/2"])
# Equation (90) of the paper.
SIX = [
    [2, -2, 0, 0, 0, 0],
    [-1, 1, 0, 0, 0, 0],
    [0, 0, 2, 0, -2, 0],
    [0, 0, -1, 1, 0, 0],
    [-2, 0, 0, 0, 2, 0],
    [0, 0, 0, 0, -1, 1],
]
CYCLE = [[1, -1, 0], [0, 1, -1], [-1, 0, 1]]
JORDAN = [[1, -1, 0], [0, 1, -1], [-4, 0, 4]]
IRRATIONAL = [[1, -1, 0, 0], [0, 2, -2, 0], [-1, 0, 2, -1], [-3, 0, 0, 3]]


def assert_digits(value, truth, digits):
    with mpmath.workdps(digits + 10):
        assert abs(value / mpmath.mpf(truth) - 1) < mpmath.mpf(10) ** -digits


@pytest.mark.parametrize(
    ("plant", "abscissa", "supremum"),
    [
        (
            EXAMPLE,
            "-0.05164204710616470794546026437779604767879",
            "0.1202710651018100437346437225357555513203",
        ),
        (
            AS_PRINTED,
            "0.02800591361807254432285134913449798969169",
            "0.09568856332456764313553064657667809319596",
        ),
    ],
)
def test_six_agents(plant, abscissa, supremum):
    protocol = st.consensus(st.tppf(plant), SIX)
    assert protocol.mu == 1
    assert_digits(st.spectral_abscissa(protocol.closed_loop("0.1"), digits=40), abscissa, 38)
    assert_digits(st.gamma_sup(protocol, digits=40).gamma, supremum, 38)
    assert st.sweep(protocol, [0.1]).abscissa[0] == pytest.approx(float(abscissa), rel=1e-11)


def test_directed_three_cycle():
    protocol = st.consensus(st.tppf(EXAMPLE), CYCLE)
    assert float(protocol.mu) == 2 / 3
    abscissa = st.spectral_abscissa(protocol.closed_loop("0.05"), digits=40)
    assert_digits(abscissa, "-0.02855495717468237533738120579986619268034", 38)


def test_the_limiting_mode():
    mode = st.consensus(st.tppf(AS_PRINTED), SIX).limiting_mode("0.1")
    assert complex(mode.eigenvalue) == 3
    assert_digits(mode.abscissa, "0.02800591361807254432", 15)


def test_a_small_mu_warns_and_the_bound_itself_does_not():
    with pytest.warns(st.SymtppfWarning, match=r"μ|mu"):
        st.consensus(st.tppf(EXAMPLE), CYCLE, mu="2/3 - 1e-9")
    assert float(st.consensus(st.tppf(EXAMPLE), CYCLE, mu="2/3").mu) == 2 / 3


@pytest.mark.parametrize("mu", [0, -1, "1j", float("nan")])
def test_a_bad_mu_is_refused(mu):
    with pytest.raises(st.InputError, match=r"μ|mu"):
        st.consensus(st.tppf(EXAMPLE), CYCLE, mu=mu)


def test_matrices_and_graphs_give_the_same_protocol():
    gain, adjacency = st.tppf(DOUBLE_INTEGRATOR), np.diag(np.diag(SIX)) - SIX
    protocols = [
        st.consensus(gain, SIX),
        st.consensus(gain, adjacency=adjacency),
        pickle.loads(pickle.dumps(st.consensus(gain, nx.DiGraph(adjacency.T)))),
    ]
    assert len({str(st.spectral_abscissa(p.closed_loop(0.1))) for p in protocols}) == 1


def kronecker(plant, laplacian, gain):
    """All agents as one delay system, under u = (L ⊗ gain) x."""
    L = sp.Matrix(laplacian)
    matrices = [sp.kronecker_product(sp.eye(L.rows), plant.A)]
    matrices += [sp.kronecker_product(L, B * gain) for B in plant.B]
    return st.DelaySystem(matrices, [0, *plant.delays])


@pytest.mark.parametrize("laplacian", [SIX, CYCLE, JORDAN, IRRATIONAL])
def test_modes_agree_with_the_full_system_of_differences(laplacian):
    gain, L = st.tpf(DOUBLE_INTEGRATOR), sp.Matrix(laplacian)
    differences = L[1:, 1:] - sp.ones(L.rows - 1, 1) * L[0, 1:]
    full = kronecker(DOUBLE_INTEGRATOR, differences, gain.expr.subs(st.gamma, sp.Rational(1, 5)))
    loop = st.consensus(gain, laplacian, mu=1).closed_loop("1/5")
    modal, truth = (st.rightmost_roots(system, right_of=-1, digits=30) for system in (loop, full))
    assert list(modal.multiplicities) == list(truth.multiplicities)
    assert all(abs(a - b) < 1e-29 for a, b in zip(modal.roots, truth.roots, strict=True))


def ring_abscissa(agents, gamma):
    """Integrators with delay 1 on a directed ring under the TPF, by Lambert's W."""
    with mpmath.workdps(50):
        modes = [1 - mpmath.expjpi(mpmath.mpf(2 * k) / agents) for k in range(1, agents)]
        gain = mpmath.mpf(gamma) / modes[0].real
        return max(mpmath.lambertw(-gain * mode).real for mode in modes)


def test_three_hundred_agents_on_a_directed_ring():
    protocol = st.consensus(st.tpf(INTEGRATOR), nx.cycle_graph(300, nx.DiGraph))
    for gamma in ("1e-5", "2e-4"):
        abscissa = st.spectral_abscissa(protocol.closed_loop(gamma), digits=30)
        assert_digits(abscissa, ring_abscissa(300, gamma), 29)


def test_a_long_chain_has_the_rate_of_one_loop():
    gain = st.tppf(EXAMPLE)
    chain = st.consensus(gain, nx.path_graph(500, nx.DiGraph)).closed_loop(0.3)
    assert_digits(st.spectral_abscissa(chain), st.spectral_abscissa(gain.closed_loop(0.3)), 15)


@pytest.mark.parametrize("laplacian", [SIX, CYCLE, nx.laplacian_matrix(nx.wheel_graph(25))])
def test_simulation_agrees_with_the_full_system(laplacian):
    gain = st.tppf(EXAMPLE)
    protocol = st.consensus(gain, laplacian, mu=2)
    L = protocol.network.laplacian.toarray()
    start = np.random.default_rng(0).standard_normal((len(L), 4))

    def history(t):
        return start * np.cos(t)

    response = st.simulate(protocol.closed_loop(0.01), 20, history)
    matrices = [np.kron(np.eye(len(L)), A)]
    matrices += [np.kron(L, 2 * B.double() @ gain(0.01)) for B in EXAMPLE.input_matrices]
    full = st.DelaySystem(matrices, [0, *EXAMPLE.delays])
    truth = st.simulate(full, 20, lambda t: history(t).ravel()).states
    assert response.states == pytest.approx(truth.reshape(len(L), 4, -1), abs=1e-9)
    assert response.inputs[:, 0] == pytest.approx(np.kron(L, 2 * gain(0.01)) @ truth, abs=1e-9)
    mean = protocol.network.weights() @ start
    assert response.consensus[:, -1] == pytest.approx(expm(20 * np.array(A)) @ mean, rel=1e-9)
    assert len(response.plot(Figure().add_subplot()).lines) == len(L)


@pytest.mark.parametrize(("plant", "rate"), [(EXAMPLE, -0.051642), (AS_PRINTED, 0.028006)])
def test_errors_keep_their_rate_far_below_the_rounding_of_the_states(plant, rate):
    loop = st.consensus(st.tppf(plant), SIX).closed_loop(0.1)
    times = np.concatenate([np.linspace(1000, 1020, 100), np.linspace(2000, 2020, 100)])
    response = st.simulate(loop, times, np.random.default_rng(1).standard_normal((6, 4)))
    early, late = np.split(abs(response.errors).max(axis=(0, 1)), 2)
    assert np.log(late.max() / early.max()) / 1000 == pytest.approx(rate, abs=1e-3)


def test_a_common_input_history_moves_the_consensus():
    loop = st.consensus(st.tpf(INTEGRATOR), CYCLE).closed_loop(0.1)
    response = st.simulate(loop, [0.5, 9], [1, 1, 1], input_history=2)
    assert response.consensus[0] == pytest.approx([2, 3], rel=1e-9)
    assert not response.errors.any()


def test_a_stiff_ring_of_four_hundred_without_delay():
    loop = st.consensus(st.tpf(st.Plant([[0]], [1], 0)), nx.cycle_graph(400)).closed_loop(1)
    start = np.random.default_rng(2).standard_normal(400)
    response = st.simulate(loop, [1e-3, 1, 60], start)
    rates = (np.sin(np.pi * np.arange(400) / 400) / np.sin(np.pi / 400)) ** 2
    for k, time in enumerate(response.time):
        truth = np.fft.ifft(np.fft.fft(start) * np.exp(-rates * time) * (rates > 0)).real
        assert abs(response.errors[:, 0, k] - truth).max() < 1e-9 * abs(truth).max()


def test_long_numbers_show_and_a_dictionary_substitutes():
    gain, long = st.tpf(st.Plant(0, 1, "tau")), "1." + "3" * 5000
    protocol = st.consensus(gain, [[1, -1], [0, 0]], mu=long).subs({"tau": 1})
    assert "mu = 1.33" in repr(protocol) and protocol.parameters == ()
    with pytest.raises(st.InputError, match="horizon"):
        st.tppf(gain.plant, horizon=f"-{long}")
