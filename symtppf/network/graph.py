"""The communication network of a multi-agent system.

Consensus needs a directed spanning tree. There is one exactly if just one strongly connected
component listens to no agent outside itself. The members of that component are the leaders.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from symtppf._style import panels
from symtppf.errors import InputError
from symtppf.network.weights import Weights, from_adjacency, from_graph, from_laplacian

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# A message names at most this many agents, or groups of them.
_MAX_NAMED = 8


class Network:
    """A weighted directed graph with a spanning tree, and its Laplacian L.

    The weight αᵢⱼ = −lᵢⱼ ≥ 0 says how much agent i listens to agent j. In a NetworkX graph
    information flows along the edges, so the edge j → i carries αᵢⱼ (its ``weight``, or 1).
    Weights are exact, and the diagonal of L is their exact row sum.

    Args:
        laplacian: The matrix L, dense or sparse, or a NetworkX graph.
        adjacency: Instead of ``laplacian``, the matrix of the weights αᵢⱼ.

    Raises:
        InputError: A weight is negative or not a real number, a row of L does not sum to 0, or
            the graph has no directed spanning tree.

    Example:
        >>> network = Network(adjacency=[[0, 1, 0], [3, 0, 0], [0, 2, 0]])
        >>> network.laplacian.toarray()
        array([[ 1., -1.,  0.],
               [-3.,  3.,  0.],
               [ 0., -2.,  2.]])
        >>> network.weights()
        array([0.75, 0.25, 0.  ])
    """

    agents: int
    labels: Sequence[object]
    """The nodes of the graph, or the numbers from 1."""
    edges: Weights
    laplacian: sparse.csr_array
    groups: np.ndarray
    """For each agent, the number of its strongly connected component."""
    leaders: np.ndarray
    """The indices of the agents whose information reaches every agent."""

    def __init__(self, laplacian: object = None, *, adjacency: object = None) -> None:
        if (laplacian is None) == (adjacency is None):
            raise InputError("give the network either as a laplacian or as adjacency=, not both")
        data = adjacency if laplacian is None else laplacian
        if isinstance(data, Network):
            vars(self).update(vars(data))
            return
        if hasattr(data, "is_directed"):
            self.edges, self.labels = from_graph(data)
        else:
            self.edges = from_adjacency(data) if laplacian is None else from_laplacian(data)
            self.labels = range(1, self.edges.size + 1)
        self.agents = self.edges.size
        weights = self.edges.sparse()
        self.laplacian = sparse.csr_array(sparse.diags_array(weights.sum(axis=1)) - weights)
        _, self.groups = csgraph.connected_components(weights, connection="strong")
        self.leaders = self._leaders()

    def __repr__(self) -> str:
        return f"<Network of {self.agents} agents and {len(self.edges.values)} directed edges>"

    def weights(self) -> np.ndarray:
        """Each agent's share in the consensus: the vector w with wᵀL = 0 and sum 1."""
        block = -self.laplacian[self.leaders][:, self.leaders]
        shares = np.zeros(self.agents)
        shares[self.leaders] = _stationary(block.toarray()) if (block != block.T).nnz else 1
        return shares / shares.sum()

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the agents, with arrows along the flow of information.

        Args:
            ax: The Matplotlib axes to draw in; those of a new figure by default.

        Returns:
            The axes.

        Raises:
            LimitError: There are too many agents to draw.
        """
        from symtppf.network.picture import draw

        with panels(ax) as (panel,):
            return draw(self.edges, self.labels, self.leaders, panel)

    def _leaders(self) -> np.ndarray:
        listener, speaker = self.groups[self.edges.rows], self.groups[self.edges.columns]
        deaf = ~np.isin(self.groups, listener[listener != speaker])
        closed = list(dict.fromkeys(self.groups[deaf].tolist()))
        if len(closed) > 1:
            members = (
                np.flatnonzero(self.groups == group).tolist() for group in closed[: _MAX_NAMED + 1]
            )
            names = ["{" + _some([self.labels[k] for k in group]) + "}" for group in members]
            raise InputError(
                f"the network has no directed spanning tree, so it cannot reach consensus: the "
                f"{len(closed)} groups of agents {_some(names)} cannot reach each other, as none "
                "listens to an agent outside itself; add edges into all of them but one"
            )
        return np.flatnonzero(deaf)


def _some(items: Sequence[object]) -> str:
    return ", ".join(map(str, items[:_MAX_NAMED])) + (", …" if len(items) > _MAX_NAMED else "")


def _stationary(rates: np.ndarray) -> np.ndarray:
    """The left null vector by Grassmann-Taksar-Heyman elimination, which never subtracts."""
    for k in range(len(rates) - 1, 0, -1):
        rows = np.flatnonzero(rates[:k, k])
        rates[rows, k] /= rates[k, :k].sum()
        rates[rows, :k] += np.outer(rates[rows, k], rates[k, :k])
    shares = np.ones(len(rates))
    for k in range(1, len(rates)):
        shares[k] = shares[:k] @ rates[:k, k]
        shares[: k + 1] /= shares[: k + 1].max()
    return shares
