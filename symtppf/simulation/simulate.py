"""Time responses of delay systems and closed loops."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from numbers import Real

import numpy as np

from symtppf.arithmetic.piecewise import Basis
from symtppf.errors import InputError, LimitError
from symtppf.model.description import Model, System, fixed_system_of
from symtppf.model.reader import Numbers
from symtppf.simulation.arguments import History, Past, read_signal, read_times
from symtppf.simulation.as_written import as_written
from symtppf.simulation.equations import Equations, equations_of
from symtppf.simulation.estimates import with_estimates
from symtppf.simulation.implicit import implicit_response, loop_response
from symtppf.simulation.integrate import solve
from symtppf.simulation.local_error import Start
from symtppf.simulation.response import Response
from symtppf.simulation.run import Run
from symtppf.simulation.signals import Drive
from symtppf.simulation.varying import varying_equations

# Some hundreds of units of rounding, which a run of many steps cannot stay below.
MIN_TOLERANCE = 1e-13

_Map = Callable[[np.ndarray], np.ndarray]


def simulate(
    loop: Model,
    times: Numbers,
    history: Past,
    *,
    tolerance: float = 1e-9,
    input_history: Past | None = None,
    estimate_history: Past | None = None,
    reference: Past | None = None,
    forcing: Past | None = None,
) -> Response:
    """The time response from t = 0.

    Args:
        loop: A `DelaySystem`, a `characteristic` or a closed loop, with values for all parameters.
            With a ``period``, which may be "inf", its matrices and delays may vary with t.
        times: The output times, or the final time alone.
        history: The state up to t = 0: a constant, or a function of t. A network takes a row for
            each agent. In a loop from `feedback` it is the output, and 0 starts the loop at rest.
        tolerance: The bound on the estimated global error, relative to the largest state over the
            last delay, however far that has decayed. With a reference or a forcing, it is
            relative to the peak of the response. `Response.scale` has that size.
        input_history: The input before t = 0; by default the gain times the state's history, or
            under an observer times the estimate's.
        estimate_history: An observer's estimate up to t = 0, given like ``history``; by default 0.
        reference: The reference of a loop from `feedback`, from t = 0 on: a number, which is a
            step of that height, or a function of t, or a formula in t.
        forcing: For any other system, a term f(t) that is added to the right side of its
            equations from t = 0 on, given like ``history`` or by formulas in t.

    Returns:
        The states and inputs, a loop's output, and an observer's estimates, with time on the last
        axis. At a jump they are the values just after it.

    Raises:
        InputError: The equations are advanced or of an index above 1.
        NoAnswerError: The tolerance cannot be met, or the state overflows.
        LimitError: It would take too many steps or output values.

    Example:
        >>> from symtppf import DelaySystem
        >>> response = simulate(DelaySystem(-1, delays=1), [0, 1.5, 2], history=1)
        >>> response.states.round(9)
        array([[ 1.   , -0.375, -0.5  ]])
        >>> from symtppf import feedback
        >>> simulate(feedback("1/s", delay=1), [1, 2, 3], 0, reference=1).outputs.round(9)
        array([[0. , 1. , 1.5]])
    """
    _check_tolerance(tolerance)
    system = fixed_system_of(loop)
    if estimate_history is not None and not system.estimator:
        raise InputError("this loop has no observer; leave out estimate_history")
    if system.readout:
        if forcing is not None or input_history is not None:
            raise InputError(
                "a loop of transfer functions takes reference=, and no forcing or input_history"
            )
        times = read_times(times, 3)
        return loop_response(system, system.readout, times, history, reference, float(tolerance))
    if reference is not None:
        raise InputError(
            "only a loop from feedback(P, C) has a reference; to add a signal to the right side "
            "of these equations, give it as forcing="
        )
    if input_history is not None and system.gain is None:
        raise InputError("a DelaySystem or a formula has no input; leave out input_history")
    if system.gain is None and not system.is_explicit:
        times = read_times(times, system.states)
        formula = as_written(loop, system.states)
        return implicit_response(system, formula, times, history, forcing, float(tolerance))
    simulator = partial(_response, times=times, tolerance=tolerance)
    if system.estimator:
        estimates = 0 if estimate_history is None else estimate_history
        return with_estimates(system, simulator, history, estimates, input_history, forcing)
    return simulator(system, history, input_history, forcing)


def _response(
    system: System,
    history: Past,
    input_history: Past | None,
    forcing: Past | None,
    *,
    times: Numbers,
    tolerance: float,
) -> Response:
    is_loop = system.gain is not None
    if system.period is None:
        equations = equations_of(system)
    else:
        equations = varying_equations(system, float(read_times(times, system.states)[-1]))
    agents, (m, n) = equations.L.shape[0], equations.K.shape
    times = read_times(times, agents * n)
    states = History(history, (agents, n), "history")
    inputs = None if input_history is None else History(input_history, (agents, m), "input_history")
    drive = None if forcing is None else Drive(read_signal(forcing, (agents, n), "forcing"), times)

    def respond(equations: Equations, view: _Map) -> tuple[Run, float]:
        """The run for a linear ``view`` of the agents' histories."""

        def start(basis: Basis, local: float) -> Start:
            given = inputs or states
            past = given.approximation(equations.reach, basis, local).mapped(view)
            state = view(states.last)
            size = float(abs(state if inputs else past.values).max())
            past = past if inputs else equations.past_inputs(past, local)
            signal = drive.signal(basis, local) if drive else None
            signal = signal and replace(signal, pieces=signal.pieces.mapped(view))
            return Start(state, past, size, given.varies, signal)

        return solve(equations, times, start, float(tolerance))

    if (shares := equations.shares) is None:
        run, accuracy = respond(equations, lambda values: values)
        x, u = run.states[:, 0].T, run.inputs[:, 0, : m * is_loop].T
        return Response(times, x, u, accuracy, scale=run.scale, input_scale=run.input_scale)

    def mean(values: np.ndarray) -> np.ndarray:
        return (shares @ values)[..., None, :]

    def deviation(values: np.ndarray) -> np.ndarray:
        differences = values - values[..., [shares.argmax()], :]
        return differences - mean(differences)

    # The protocol cannot move the mean, which may grow while the errors decay far below it.
    common, first = respond(
        replace(equations, K=0 * equations.K, L=np.zeros((1, 1)), shares=None), mean
    )
    apart, second = respond(equations, deviation)
    arrays = common.states + apart.states, apart.inputs, common.states[:, 0], apart.states
    x, u, consensus, errors = (np.moveaxis(array, 0, -1) for array in arrays)
    return Response(times, x, u, max(first, second), consensus, errors)


def _check_tolerance(tolerance: float) -> None:
    if not isinstance(tolerance, Real) or not 0 < float(tolerance) < 1:
        raise InputError(f"tolerance must be a number between 0 and 1, not {tolerance!r}")
    if float(tolerance) < MIN_TOLERANCE:
        raise LimitError(f"simulation is in doubles; give a tolerance of {MIN_TOLERANCE:g} or more")
