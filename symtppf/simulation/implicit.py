"""Responses of systems that do not give x′ outright, and of loops of transfer functions."""

from dataclasses import replace
from functools import partial
from itertools import cycle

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
from symtppf.simulation.signals import Drive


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
    drive = None if forcing is None else Drive(read_signal(forcing, shape, "forcing"), times)
    found = realise(system, partial(rows_of, system), formula if drive else None)
    return _solution(found, times, past, drive, tolerance)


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
    drive = None if reference is None else Drive(read_signal(reference, (1, 1), "reference"), times)
    solution = partial(_solution, times=times, history=past, drive=drive, tolerance=tolerance)
    try:
        output = realise(system, partial(driven_rows, system, readout.output))
    except NotCausal:
        raise InputError(
            "the loop is advanced or improper: its output would hold derivatives of its own past "
            "or of the reference; give P·C no more zeros than poles, and no limit of −1"
        ) from None
    wanted = drive.samples[:, 0].T if drive else np.zeros((1, len(times)))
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
    drive: Drive | None,
    tolerance: float,
) -> Response:
    """The solution, as the states of a response."""
    equations, stop = found.equations, float(times[-1])
    # The other inputs are integrals, whose past is never read, and the reference, which was 0.
    padding = np.eye(equations.shown, len(equations.K))
    rate = abs(equations.A).max() + 1 / (stop or 1)
    window = max(equations.reach, 1 / rate)
    # Runs take turns to err on either side of the history's derivatives, so that they differ by it.
    leanings = cycle((1, -1))

    def start(basis: Basis, local: float) -> Start:
        past = history.approximation(equations.reach, basis, local)
        state = found.state(history, window, next(leanings))
        size = float(abs(past.values).max())
        forcing = drive.signal(basis, local) if drive else None
        return Start(state, past.mapped(lambda x: x @ padding), size, history.varies, forcing)

    run, accuracy = solve(equations, times, start, tolerance)
    states = run.states[:, 0].T
    return Response(times, states, states[:0], accuracy, scale=run.scale)
