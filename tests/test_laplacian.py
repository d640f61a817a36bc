import pickle

import networkx as nx
import numpy as np
import pytest
import sympy as sp
from flint import acb, arb, fmpq

from symtppf.arithmetic.precision import precision
from symtppf.errors import NoAnswerError
from symtppf.network import laplacian
from symtppf.network.graph import Network
from symtppf.network.laplacian import modes

BITS = 150


def ring(size):
    return np.roll(np.eye(size), 1, axis=1)


def cosine(p, q):
    return arb.cos_pi_fmpq(fmpq(p, q))


def assert_spectrum(found, truth, refined=None):
    """``truth()`` lists every non-zero eigenvalue as a ball, as often as it occurs."""
    with precision(2 * BITS):
        balls = [acb(ball) for ball in truth()]
    values = np.array([complex(ball) for ball in balls])
    assert sum(mode.multiplicity for mode in found) == len(balls)
    for k, mode in enumerate(found):
        near = np.flatnonzero(abs(values - mode.value) <= mode.error + 2e-16 * abs(mode.value))
        assert len(near) == mode.multiplicity
        assert mode.is_real == balls[near[0]].imag.contains(0)
        if refined is None or k in refined:
            with precision(BITS):
                ball = mode.ball()
            assert ball.real.rel_accuracy_bits() >= BITS - 3
            assert all(ball.overlaps(balls[j]) for j in near)


def test_rational_eigenvalues_of_the_six_agents():
    graph = nx.DiGraph()
    graph.add_weighted_edges_from(
        [(2, 1, 2), (1, 2, 1), (5, 3, 2), (3, 4, 1), (1, 5, 2), (5, 6, 1)]
    )
    found = modes(Network(graph))
    assert [(m.exact, m.multiplicity, m.proved) for m in found] == [
        (1, 2, True),
        (2, 2, True),
        (3, 1, True),
    ]


def test_a_single_agent_has_no_modes():
    assert modes(Network([[0]])) == []


@pytest.mark.parametrize("size", [3, 12, 60, 300])
def test_directed_ring(size):
    found = modes(Network(adjacency=ring(size)))
    assert_spectrum(
        found,
        lambda: [1 - acb(fmpq(2 * k, size)).exp_pi_i() for k in range(1, size)],
        refined=[0, 1, size // 2, size - 2],
    )
    assert found[0].proved == (size <= laplacian.SMALL_BLOCK)


def test_grid_has_eigenvalues_of_high_multiplicity():
    found = modes(Network(nx.grid_2d_graph(16, 16)))
    largest = max(range(len(found)), key=lambda k: found[k].multiplicity)
    assert_spectrum(
        found,
        lambda: [4 - 2 * cosine(j, 16) - 2 * cosine(k, 16) for j, k in np.ndindex(16, 16)][1:],
        refined=[0, largest],
    )


@pytest.mark.parametrize(
    ("graph", "truth"),
    [
        (nx.path_graph(1000, nx.DiGraph), [1] * 999),
        (nx.star_graph(249), [1] * 248 + [250]),
        (nx.complete_graph(210), [210] * 209),
    ],
)
def test_one_eigenvalue_for_nearly_every_agent(graph, truth):
    assert_spectrum(modes(Network(graph)), lambda: truth)


def test_platoon_on_which_plain_doubles_lose_every_digit():
    network = Network(adjacency=0.4 * np.eye(250, k=1) + 1.6 * np.eye(250, k=-1))
    assert_spectrum(
        modes(network),
        lambda: [2 - fmpq(8, 5) * cosine(k, 250) for k in range(1, 250)],
        refined=[0, 248],
    )


@pytest.mark.parametrize("weight", [1, sp.sqrt(2)])
def test_jordan_block_inside_a_strongly_connected_group(weight):
    adjacency = sp.Matrix([[0, 1, 0], [0, 0, 1], [4, 0, 0]]) * weight
    network = Network(adjacency=adjacency)
    assert not (sp.diag(1, 1, 4) - adjacency / weight).is_diagonalizable()
    assert_spectrum(modes(network), lambda: [3 * arb(int(weight**2)).sqrt()] * 2)


def test_defective_complex_eigenvalues_in_a_large_group():
    triangle = np.array([[0, 1, 0], [0, 0, 1], [4, 0, 0]])
    adjacency = np.kron(triangle, np.eye(70)) + np.kron(np.eye(3), ring(70))

    def truth():
        turns = [1 - acb(fmpq(k, 35)).exp_pi_i() for k in range(70)]
        return turns[1:] + 2 * [3 + turn for turn in turns]

    found = modes(Network(adjacency=adjacency))
    assert_spectrum(found, truth, refined=[0, 80, 138])


def test_equal_eigenvalues_of_different_groups_are_one_mode():
    graph = nx.disjoint_union(nx.cycle_graph(210), nx.path_graph(1)).to_directed()
    graph.add_edge(0, 210, weight=3)
    assert_spectrum(
        modes(Network(graph)),
        lambda: [3] + [2 - 2 * cosine(k, 105) for k in range(1, 210)],
        refined=[0, 69],
    )


def test_eigenvalues_closer_than_doubles_stay_distinct():
    found = modes(Network(adjacency=[[0, 0, 0], [1, 0, 0], ["1 + 1e-40", 0, 0]]))
    assert {mode.exact for mode in found} == {1, 1 + sp.Rational(1, 10**40)}


def nearly_uniform_ring(size):
    graph = nx.cycle_graph(size)
    graph.edges[0, 1]["weight"] = "1 + 1e-20"
    return Network(graph)


def test_a_split_pair_is_separated_exactly_or_refused():
    assert len(modes(nearly_uniform_ring(44))) == 43
    slowest = modes(nearly_uniform_ring(220))[0]
    with precision(53):
        assert slowest.ball().overlaps(2 - 2 * cosine(1, 110))
    with precision(BITS), pytest.raises(NoAnswerError, match="neither separated nor confirmed"):
        slowest.ball()


@pytest.mark.parametrize("seed", range(8))
def test_doubles_agree_with_the_exact_polynomial(seed, monkeypatch):
    random = np.random.default_rng(seed)
    adjacency = (random.random((30, 30)) < 0.06) + np.eye(30, k=-1)
    network = Network(adjacency=adjacency * (random.random((30, 30)) if seed % 2 else 1))
    proved = modes(network)
    assert all(mode.proved for mode in proved)
    monkeypatch.setattr(laplacian, "MAX_EXACT_BLOCK", 0)
    found = modes(network)
    assert not all(mode.proved for mode in found)
    assert_spectrum(found, lambda: [m.ball() for m in proved for _ in range(m.multiplicity)])


@pytest.mark.parametrize("size", [7, 70])
def test_modes_pickle_and_reach_a_thousand_digits(size):
    mode = pickle.loads(pickle.dumps(modes(Network(adjacency=ring(size)))))[0]
    with precision(3400):
        assert abs(mode.ball() - 1 + acb(fmpq(-2, size)).exp_pi_i()) < arb(10) ** -1000
