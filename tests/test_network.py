import pickle
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
import sympy as sp
from matplotlib.figure import Figure
from scipy import sparse

from symtppf.errors import InputError
from symtppf.model.matrix import ExactMatrix
from symtppf.network.graph import Network

L = [[1, -1, 0], [-3, 3, 0], [0, -2, 2]]


@pytest.mark.parametrize(
    "convert",
    [
        list,
        np.array,
        sp.Matrix,
        sparse.csc_array,
        sparse.lil_matrix,
        Network,
        ExactMatrix,
        lambda rows: "[1 -1 0; -3 3 0; 0 -2 2]",
        lambda rows: np.array(rows, dtype=np.float32),
        lambda rows: np.array(rows, dtype=complex),
        lambda rows: [[str(entry) for entry in row] for row in rows],
    ],
)
def test_every_kind_of_matrix_reads_the_same(convert):
    network = pickle.loads(pickle.dumps(Network(convert(L))))
    assert network.laplacian.toarray().tolist() == L
    assert network.edges.expressions() == [1, 3, 2]


def test_information_flows_along_the_edges_of_a_graph():
    graph = nx.MultiDiGraph()
    graph.add_weighted_edges_from([("b", "a", 0.1), ("b", "a", 0.2), ("a", "a", 5)])
    graph.add_edge("a", "c")
    network = Network(graph)
    assert network.labels == ("b", "a", "c")
    assert network.laplacian.toarray().tolist() == [[0, 0, 0], [-0.3, 0.3, 0], [0, -1, 1]]
    assert network.weights().tolist() == [1, 0, 0]


def test_an_undirected_graph_has_the_laplacian_of_networkx():
    graph = nx.karate_club_graph()
    assert (Network(graph).laplacian != nx.laplacian_matrix(graph)).nnz == 0


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
def test_float_rows_need_only_sum_to_zero_within_rounding(dtype):
    weights = np.random.default_rng(0).random((30, 30)).astype(dtype)
    assert Network(np.diag(weights.sum(axis=1)) - weights).agents == 30


def test_weights_stay_exact():
    network = Network([["1/3 + sqrt(2)", Fraction(-1, 3), "-sqrt(2)"], [0, 0, 0], [0, -0.1, 0.1]])
    assert network.edges.expressions() == [sp.Rational(1, 3), sp.sqrt(2), sp.Rational(1, 10)]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({}, "either"),
        ({"laplacian": L, "adjacency": L}, "either"),
        ({"laplacian": 3}, "must be a matrix"),
        ({"laplacian": [[1, -1]]}, "square"),
        ({"laplacian": [[1, -1], [0]]}, "square"),
        ({"laplacian": nx.Graph()}, "no agents"),
        ({"laplacian": [[0, 1], [1, 0]]}, "row 1, column 2.*adjacency="),
        ({"laplacian": [[1, -1], [-1, 2]]}, "row 2 of the laplacian sums to 1"),
        ({"laplacian": [[1, -1], [-1, 1 + 1e-12]]}, "row 2"),
        ({"laplacian": [[1, -1], [-1, "1 + 1e-30"]]}, "row 2"),
        ({"adjacency": [[0, -1], [1, 0]]}, "negative"),
        ({"adjacency": [[0, np.nan], [1, 0]]}, "row 1, column 2"),
        ({"adjacency": np.array([[0, np.inf], [1, 0]])}, "row 1, column 2"),
        ({"adjacency": [[0, None], [1, 0]]}, "row 1, column 2"),
        ({"adjacency": [[0, 1j], [1, 0]]}, "real"),
        ({"adjacency": [[0, "a"], [1, 0]]}, "parameters"),
        ({"adjacency": [[0, "1e-400"], [1, 0]]}, "size from"),
    ],
)
def test_bad_networks_are_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        Network(**arguments)


def test_groups_that_cannot_reach_each_other_are_named():
    graph = nx.DiGraph([("a", "b"), ("b", "a"), ("b", "c"), ("d", "c")])
    with pytest.raises(InputError, match=r"spanning tree.*\{a, b\}, \{d\} cannot"):
        Network(graph)
    with pytest.raises(InputError, match=r"100 groups of agents \{1\}, \{2\}.*…"):
        Network(np.zeros((100, 100)))


def test_consensus_shares_are_accurate_entry_by_entry():
    shares = Network(adjacency=np.eye(400, k=1) + 3 * np.eye(400, k=-1)).weights()
    assert shares == pytest.approx(2 * 3.0 ** -np.arange(1, 401), rel=1e-12, abs=0)


def test_the_plot_has_each_agent_and_edge():
    ax = Network(L).plot(Figure().add_subplot())
    assert sorted(text.get_text() for text in ax.texts) == ["1", "1", "2", "2", "3", "3"]
    assert len(ax.patches) == 6
    ax = Network(nx.cycle_graph(50)).plot(Figure().add_subplot())
    assert len(ax.collections[0].get_segments()) == 50
