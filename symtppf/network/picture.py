"""A drawing of a network. The layout is deterministic.

Classical multidimensional scaling of the hop counts gives a first layout. Stress majorisation then
moves the agents until their distances on the page are near those counts.
"""

from collections.abc import Sequence
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.patches import Circle, FancyArrowPatch
from scipy.sparse import csgraph

from symtppf.errors import LimitError
from symtppf.network.weights import Weights

# With more agents, labels and arrowheads would hide each other.
_MAX_LABELLED = 30
# The layout works on dense matrices with a row for each agent.
_MAX_DRAWN = 3000
# The radius of an agent's circle, where an edge is about 1 long.
_RADIUS = 0.17
# Opposite arrows with different weights curve by this share of their length, to keep apart.
_BEND = 0.25


def draw(edges: Weights, labels: Sequence[object], leaders: np.ndarray, ax: Axes) -> Axes:
    """Draw a network with its leaders shaded; a large one without labels and arrowheads."""
    if edges.size > _MAX_DRAWN:
        raise LimitError(f"at most {_MAX_DRAWN} agents can be drawn, not {edges.size}")
    points = _layout(edges, leaders[0])
    leads = np.isin(np.arange(edges.size), leaders)
    if edges.size <= _MAX_LABELLED:
        _draw_labelled(edges, labels, ax, points, leads)
    else:
        pairs = np.unique(np.sort(np.column_stack([edges.rows, edges.columns])), axis=0)
        ax.add_collection(LineCollection(list(points[pairs]), colors="0.6", linewidths=0.4))
        ax.scatter(points[:, 0], points[:, 1], s=8, c=np.where(leads, "C0", "k").tolist(), zorder=2)
    ax.update_datalim([points.min(axis=0) - 2 * _RADIUS, points.max(axis=0) + 2 * _RADIUS])
    ax.autoscale_view()
    ax.set_aspect("equal")
    ax.set_axis_off()
    return ax


def _draw_labelled(
    edges: Weights, labels: Sequence[object], ax: Axes, points: np.ndarray, leads: np.ndarray
) -> None:
    write = partial(ax.text, ha="center", va="center", parse_math=False)
    nodes = []
    for point, label, leader in zip(points, labels, leads, strict=True):
        colour = "#cfe2f3" if leader else "white"
        nodes.append(ax.add_patch(Circle(point, _RADIUS, fc=colour, ec="k", zorder=2)))
        write(point[0], point[1], str(label), size="medium" if len(points) <= 12 else "x-small")
    weights = edges.sparse().toarray()
    for head, tail in zip(*np.nonzero(weights), strict=True):
        mutual = weights[tail, head] == weights[head, tail]
        if mutual and tail > head:
            continue
        bend = _BEND if weights[tail, head] and not mutual else 0
        start, end = points[tail], points[head]
        arrow = FancyArrowPatch(
            start,
            end,
            patchA=nodes[tail],
            patchB=nodes[head],
            arrowstyle="<|-|>" if mutual else "-|>",
            connectionstyle=f"arc3,rad={bend}",
            mutation_scale=12,
            shrinkA=0,
            shrinkB=0,
            color="k",
        )
        ax.add_patch(arrow)
        if (edges.values != 1).any():
            right = np.array([end[1] - start[1], start[0] - end[0]])
            place = (start + end) / 2 + right * (bend / 2 + 0.1 / np.hypot(*right))
            write(place[0], place[1], f"{weights[head, tail]:.3g}", size="small")


def _layout(edges: Weights, leader: int) -> np.ndarray:
    """Points whose distances are near the hop counts: classical scaling, then less stress."""
    count = edges.size
    if count == 1:
        return np.zeros((1, 2))
    links = edges.sparse().toarray() != 0
    hops = csgraph.shortest_path(links, directed=False, unweighted=True)
    gram = hops**2 - (hops**2).mean(axis=0)
    values, vectors = np.linalg.eigh((gram.mean(axis=1)[:, None] - gram) / 2)
    points = vectors[:, :-3:-1] * np.sqrt(abs(values[:-3:-1]))
    # Agents in symmetric places would coincide, and stay together, without this seeded nudge.
    points += 0.05 * np.random.default_rng(0).standard_normal(points.shape)
    pull = 1 / (hops**2 + np.eye(count)) - np.eye(count)
    inverse = np.linalg.inv(np.diag(pull.sum(axis=1)) - pull + 1 / count)
    for _ in range(300 if count <= 200 else 30):
        x, y = points.T
        push = pull * hops / (np.hypot(x[:, None] - x, y[:, None] - y) + 1e-12)
        points = inverse @ (push.sum(axis=1)[:, None] * points - push @ points)
    # The longest extent is turned to the horizontal, and the leader to the upper left.
    points = points @ np.linalg.svd(points, full_matrices=False)[2].T
    return points * np.where(points[leader] > 0, [-1, 1], [1, -1])
