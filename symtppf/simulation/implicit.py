"""Responses of systems that do not give x′ outright, and of loops of transfer functions."""

from dataclasses import replace
from functools import partial

import numpy as np

from symtppf.arithmetic.piecewise import Basis
from symtppf.errors import InputError
from symtppf.model.description import Readout, System
from symtppf.simulation.arguments import History, Past, read_signal
from symtppf.simulation.as_written import AsWritten
from symtppf.simulation.integrate import solve
from symtppf.simulation.local_error import Start
from symtppf.simulation.realisation import NotCausal, Realisation, realise
from symtppf.simulation.response import Response
from symtppf.simulation.rows import driven_rows, rows_of
from symtppf.simulation.signals import signal_of


def implicit_response(
    system: System,
    formula: AsWritten | None,
    times: np.ndarray,
    history: Past,
    forcing: Past | None,
    tolerance: float,
) -> Response:
    """The solution of Δ(d/dt) x = ``forcing``, where Δ is the ``formula`` if there is one."""
    shape = 1, system.states
    past = History(history, shape, "history")
    signal = None if forcing is None else read_signal(forcing, shape, "forcing")
    found = realise(system, partial(rows_of, system), formula if signal else None)
    return _solution(found, times, past, signal, tolerance)


def loop_response(
    system: System,
    readout: Readout,
    times: np.ndarray,
    history: Past,
    reference: Past | None,
    tolerance: float,
) -> Response:
    """The output and the control of a loop of transfer functions. ``history`` is the output's."""
    past = History(history, (1, 1), "history")
    signal = None if reference is None else read_signal(reference, (1, 1), "reference")
    solution = partial(_solution, times=times, history=past, signal=signal, tolerance=tolerance)
    try:
        output = realise(system, partial(driven_rows, system, readout.output))
    except NotCausal:
        raise InputError(
            "the loop is advanced or improper: its output would hold derivatives of its own past "
            "or of the reference; give P·C no more zeros than poles, and no limit of −1"
        ) from None
    wanted = signal.values(times)[:, 0].T if signal else np.zeros((1, len(times)))
    response = replace(solution(output), reference=wanted)
    if past.varies or past.last.any():  # The output's past does not tell what the controller holds.
        return response
    try:
        control = solution(realise(system, partial(driven_rows, system, readout.control)))
    except NotCausal:  # It holds a derivative of the reference, as under an ideal PID controller.
        return response
    return replace(
        response,
        inputs=control.states,
        accuracy=max(response.accuracy, control.accuracy),
        input_scale=control.scale,
    )


def _solution(
    found: Realisation,
    times: np.ndarray,
    history: History,
    signal: History | None,
    tolerance: float,
) -> Response:
    """The solution, as the states of a response."""
    equations, stop = found.equations, float(times[-1])
    # The other inputs are integrals, whose past is never read, and the reference, which was 0.
    padding = np.eye(equations.shown, len(equations.K))
    rate = abs(equations.A).max() + 1 / (stop or 1)

    def start(basis: Basis, local: float) -> Start:
        past = history.approximation(equations.reach, basis, local)
        # Each run takes the derivatives over another window, so their difference has that error.
        state = found.state(history, max(equations.reach, 1 / rate) * basis.degree / 19)
        size = float(abs(past.values).max())
        forcing = signal_of(signal, stop, basis, local) if signal else None
        return Start(state, past.mapped(lambda x: x @ padding), size, history.varies, forcing)

    run, accuracy = solve(equations, times, start, tolerance)
    states = run.states[:, 0].T
    return Response(times, states, states[:0], accuracy, scale=run.scale)
