"""One step of Radau collocation, implicit in the state, the input and the delays within it.

Arrays of states and inputs have the shape (nodes, agents, components).
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from symtppf.arithmetic.bounded import EPSILON
from symtppf.arithmetic.piecewise import Basis, Piecewise, product
from symtppf.simulation.equations import Equations
from symtppf.simulation.stein import Stein, solver


class Values(NamedTuple):
    """The ``states`` and ``inputs`` at the nodes of a step.

    ``forcing`` is the size of what drives each state, and ``echo`` of what is added to each input.
    """

    states: np.ndarray
    inputs: np.ndarray
    forcing: np.ndarray
    echo: np.ndarray


class Step:
    """The equations of a step of one ``length`` from ``time``, factored once.

    Unless they vary, they serve every step of that length. A jump that comes back within ``slack``
    of either end of the step is taken to lie outside of it.
    """

    def __init__(
        self,
        equations: Equations,
        basis: Basis,
        kernel: Piecewise | None,
        length: float,
        time: float,
        slack: float,
    ) -> None:
        self._equations, self._kernel, self._slack = equations, kernel, slack
        self._sides = np.where(basis.nodes > 0, slack, -slack) if slack else 0.0
        self._offsets, self._length = length * basis.nodes, length
        self._integrator = integrator = length * basis.integrator
        self._A, self._K, inputs = equations.during(time, self._offsets, basis)
        self._dynamics = _dynamics(self._A, integrator)
        self._earlier, self._within = [], []
        for delay, B in inputs:
            lags = self._offsets[1:] - delay
            before = lags <= 64 * EPSILON * delay + (slack and np.minimum(slack, delay / 2))
            if count := np.count_nonzero(before):
                # The least delay goes into the origin, where its rounding shifts all stages alike.
                least = delay if isinstance(delay, float) else float(delay.min())
                offsets = (self._offsets[1:] - (delay - least))[before]
                stages = before if np.count_nonzero(before[count:]) else slice(count)
                self._earlier.append((least, offsets, B[stages] if B.ndim > 2 else B, stages))
            if count < basis.degree:
                weights = basis(np.maximum(lags, 0) / length)
                weights[before] = 0
                self._within.append((weights, B))
        # How the inputs at the nodes enter each other without passing through the state.
        parts, echoes = [], []
        if kernel:
            points, weights = self._quadrature(kernel, np.array([0, length]))
            parts.append(np.einsum("ipab,ipj->iajb", weights, basis(points / length)))
        for delay, D in equations.D.items():
            lags = self._offsets - delay
            count = np.count_nonzero(lags <= min(slack, delay / 2))
            echoes.append((delay, D, np.arange(len(lags)) < count))
            if count < len(lags):
                weights = basis(np.maximum(lags, 0) / length)
                weights[:count] = 0
                parts.append(np.einsum("ij,ab->iajb", weights, D))
        # A quadrature rule has many such terms, so they are stacked and read at once.
        self._echoes = [np.array(column) for column in zip(*echoes, strict=True)]
        self._memory = sum(parts[1:], parts[0]) if parts else None
        width = len(basis.nodes) * len(equations.K)
        coupled = self._within or parts
        self._coupling = Stein(equations.L, self._loop, width) if coupled else None

    def take(
        self, time: float, state: np.ndarray, past: Piecewise, signal: Piecewise | None
    ) -> Values:
        """The step from ``state``, after the ``past`` inputs and under the forcing ``signal``."""
        equations = self._equations
        slopes = np.empty((len(self._offsets) - 1, *state.shape), dtype=state.dtype)
        slopes[:] = _applied(self._A, state)
        forcing = np.zeros(state.shape[1])
        for delay, offsets, B, stages in self._earlier:
            slack = max(self._slack, 32 * EPSILON * (time + delay))
            delayed = past.at(time - delay, offsets, slack)
            slopes[stages] += _applied(B, delayed)
            forcing += _sizes(B) @ abs(delayed).max(axis=(0, 1))
        given = signal.at(time, self._offsets, self._sides) if signal else None
        if given is not None:
            pushed = given if equations.F is None else _applied(equations.F, given)
            slopes += pushed[1:]
            forcing += abs(pushed).max(axis=(0, 1))
        states = state + self._increments(slopes)
        inputs = equations.feedback(states, self._K)
        echo = self._add_direct_terms(inputs, time, past, given)
        if self._kernel:
            cuts = past.cuts - time
            first = max(int(cuts.searchsorted(-equations.memory)) - 1, 0)
            points, weights = self._quadrature(self._kernel, cuts[first:])
            stored = past.at(time, points)
            inputs = inputs + np.einsum("ipab,ipnb->ina", weights, stored)
            if equations.shown:
                # The kernel is known relative to its largest value, wherever the input now lies.
                read = np.maximum(abs(stored).max(axis=(0, 1, 2)), abs(inputs).max(axis=(0, 1)))
                echo = echo + abs(self._kernel.values).max(axis=(0, 1)) @ read * equations.memory
        if self._coupling:
            rows = self._coupling.solve(inputs.transpose(1, 0, 2).reshape(len(state), 1, -1))
            inputs = rows.reshape(len(state), len(inputs), -1).transpose(1, 0, 2)
            states = states + self._response(inputs)
            for _, B in self._within:
                forcing += _sizes(B) @ (abs(equations.K) @ abs(states).max(axis=(0, 1)) + echo)
        return Values(states, inputs, forcing, echo)

    def _add_direct_terms(
        self, inputs: np.ndarray, time: float, past: Piecewise, given: np.ndarray | None
    ) -> np.ndarray:
        """Add H f, and the Dₖ u(t − τₖ) from before the step, to ``inputs``. Return their size."""
        echo, H = np.zeros(inputs.shape[2]), self._equations.H
        if self._echoes:
            delays, D, is_earlier = self._echoes
            delayed = past.at(time - delays[:, None], self._offsets, self._sides)
            delayed[~is_earlier] = 0
            inputs += _applied(D[:, None], delayed).sum(axis=0)
            echo += np.einsum("kab,kb->a", abs(D), abs(delayed).max(axis=(1, 2)))
        if given is not None and H is not None:
            inputs += _applied(H, given)
            echo += abs(H) @ abs(given).max(axis=(0, 1))
        return echo

    def _increments(self, slopes: np.ndarray) -> np.ndarray:
        """z at the nodes, where z′ = A z + slopes and z starts from 0."""
        result = self._dynamics(product(self._integrator, slopes))
        return np.concatenate([np.zeros_like(result[:1]), result])

    def _response(self, inputs: np.ndarray) -> np.ndarray:
        """What the inputs of this step add to its states."""
        slopes = np.zeros((len(inputs) - 1, inputs.shape[1], len(self._equations.A)))
        for weights, B in self._within:
            slopes = slopes + _applied(B, product(weights, inputs))
        return self._increments(slopes)

    def _loop(self, rows: np.ndarray) -> np.ndarray:
        """What the inputs of this step, flattened along the last axis, add to the feedback."""
        inputs = rows.reshape(-1, len(self._offsets), len(self._equations.K)).transpose(1, 0, 2)
        result = _applied(self._K, self._response(inputs))
        if self._memory is not None:
            result = result + np.tensordot(self._memory, inputs, ([2, 3], [0, 2])).swapaxes(1, 2)
        return result.transpose(1, 0, 2).reshape(rows.shape)

    def _quadrature(self, kernel: Piecewise, cuts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """For each node t, points s and matrix weights for ∫ G(t − s) u(s) ds across ``cuts``.

        The range is split wherever G or u changes piece, so that Gauss's rule is exact.
        """
        nodes, basis = self._offsets[:, None], kernel.basis
        own = nodes - kernel.cuts
        ends = np.hstack([own, np.broadcast_to(cuts, (len(nodes), len(cuts)))])
        ends = np.sort(np.clip(np.clip(ends, own[:, -1:], own[:, :1]), cuts[0], cuts[-1]))
        widths = np.diff(ends)[..., None]
        points = (ends[:, :-1, None] + widths * basis.gauss_points).reshape(len(nodes), -1)
        weights = (widths * basis.gauss_weights).reshape(len(nodes), -1, 1, 1)
        return points, weights * kernel.at(0, nodes - points)


def _applied(M: np.ndarray, Y: np.ndarray) -> np.ndarray:
    """M times each agent's vector; a matrix that varies is taken at each node."""
    return Y @ M.swapaxes(-1, -2)


def _sizes(M: np.ndarray) -> np.ndarray:
    return abs(M).max(axis=0) if M.ndim > 2 else abs(M)


def _dynamics(A: np.ndarray, integrator: np.ndarray) -> Callable[[np.ndarray], np.ndarray]:
    """The solver of z = C + ∫ A z, at the stages."""
    if A.ndim > 2 and (A[0] == A).all():
        A = A[0]
    if A.ndim == 2:
        stein = Stein(A, lambda Y: Y @ integrator.T, len(integrator))
        return lambda C: stein.solve(C.T).T
    stages, states, _ = A.shape
    solve = solver(np.einsum("ij,jab->iajb", integrator, A).reshape(stages * states, -1))

    def solved(C: np.ndarray) -> np.ndarray:
        columns = solve(C.swapaxes(1, 2).reshape(stages * states, -1))
        return columns.reshape(stages, states, -1).swapaxes(1, 2)

    return solved
