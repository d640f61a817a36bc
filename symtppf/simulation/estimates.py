"""The response of a loop with an observer, whose `System` has the state (x, e) with e = x − x̂.

In a network, agent i holds an estimate ξᵢ of its relative state Σⱼ lᵢⱼ xⱼ. The part of ξ whose
mean is 0 is the Laplacian times some x̂, and with that x̂ the agents are coupled copies of one loop.
The mean of ξ, which should be 0, decays by A − LC. Until it has, it gives all agents one input.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import scipy

from symtppf.model.description import Coupling, Estimator, System, Term
from symtppf.simulation.arguments import History, Past, read_signal
from symtppf.simulation.response import Response

#: The response of a system to the histories of its state and its input, and to a forcing.
Simulator = Callable[[System, Past, Past | None, Past | None], Response]


def with_estimates(
    system: System,
    simulator: Simulator,
    states: Past,
    estimates: Past,
    inputs: Past | None,
    forcing: Past | None,
) -> Response:
    """The response to these histories, with the plant's states and the estimates apart.

    The ``forcing`` acts on the plant, and the observer does not know of it.
    """
    assert system.estimator and system.gain
    n = system.states // 2
    agents = system.coupling.in_doubles()[0].shape[0] if system.coupling else 1
    x = History(states, (agents, n), "history")
    estimate = History(estimates, (agents, n), "estimate_history")
    f = None if forcing is None else read_signal(forcing, (agents, n), "forcing")
    if system.coupling:
        shape = agents, system.gain.shape[0]
        u = None if inputs is None else History(inputs, shape, "input_history")
        return _of_network(system, system.estimator, system.coupling, simulator, x, estimate, u, f)
    history = _joined(lambda x, own: np.hstack([x, x - own]), x, estimate)
    run = simulator(system, history, inputs, f and _joined(lambda f: np.hstack([f, f]), f))
    plant, error = run.states[:n], run.states[n:]
    return replace(run, states=plant, estimates=plant - error, estimation_errors=error)


def _of_network(
    system: System,
    estimator: Estimator,
    coupling: Coupling,
    simulator: Simulator,
    states: History,
    estimates: History,
    inputs: History | None,
    forcing: History | None,
) -> Response:
    n, mu, (coupled, shares) = system.states // 2, coupling.strength, coupling.in_doubles()
    laplacian = coupled / mu
    # An agent with a share in the mean reaches all others, so the rest of the Laplacian is regular.
    others = np.delete(np.arange(len(shares)), shares.argmax())
    factors = scipy.sparse.linalg.splu(laplacian[others][:, others].tocsc())

    def copies(x: np.ndarray, xi: np.ndarray) -> np.ndarray:
        relative, own = (xi - shares @ xi)[others], np.zeros(xi.shape, xi.dtype)
        own[others] = factors.solve(relative.real)
        if np.iscomplexobj(xi):
            own[others] += 1j * factors.solve(relative.imag)
        return np.hstack([x, x - own])

    def mean(x: np.ndarray, xi: np.ndarray) -> np.ndarray:
        return shares @ np.hstack([x, mu * xi])

    own_inputs = inputs and _joined(np.copy, inputs)
    own_forcing = forcing and _joined(lambda f: np.hstack([f, f]), forcing)
    apart = simulator(system, _joined(copies, states, estimates), own_inputs, own_forcing)
    common = simulator(
        _mean_system(system, estimator),
        _joined(mean, states, estimates),
        inputs and _joined(lambda u: shares @ u, inputs),
        forcing and _joined(lambda f: mean(f, 0 * f), forcing),
    )
    assert apart.errors is not None
    relative = (laplacian @ apart.errors.reshape(len(shares), -1)).reshape(apart.errors.shape)
    errors = relative[:, n:] - common.states[n:] / mu
    return Response(
        apart.time,
        common.states[:n] + apart.errors[:, :n],
        common.inputs + apart.inputs,
        max(apart.accuracy, common.accuracy),
        consensus=common.states[:n],
        errors=apart.errors[:, :n],
        estimates=relative[:, :n] - errors,
        estimation_errors=errors,
    )


def _mean_system(system: System, estimator: Estimator) -> System:
    """The mean x of the states and η = μξ of the estimates: η′ = (A − LC)η, and u = Kη."""
    (into_x, into_e), (x, e) = estimator.embeddings, estimator.projections
    ((state,), plant) = system.state, into_x @ x
    return System(
        (Term(plant @ state.matrix + into_e @ estimator.error @ e),),
        system.domain,
        tuple(replace(term, matrix=plant @ term.matrix) for term in system.inputs),
        system.gain,
        output=e,
    )


def _joined(function: Callable[..., np.ndarray], *histories: History) -> Past:
    """``function`` of the histories' values. It is a constant if they all are."""
    if any(history.varies for history in histories):
        return lambda time: function(*(history.at(time) for history in histories))
    return function(*(history.last for history in histories))
