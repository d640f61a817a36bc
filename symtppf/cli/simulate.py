"""``symtppf simulate``: a time response."""

import json
from typing import Any

import numpy as np

from symtppf import Response, simulate
from symtppf._files import write_atomically
from symtppf.arithmetic.constants import nearest_double
from symtppf.cli import inputs, outputs
from symtppf.cli.options import SimulateOptions
from symtppf.cli.reports import drawing
from symtppf.cli.terminal import columns, emit, progress, tell
from symtppf.errors import InputError, LimitError
from symtppf.formats import writing
from symtppf.model.description import Model, System
from symtppf.model.matrix import ExactMatrix
from symtppf.model.matrix_text import split_matrix
from symtppf.model.reader import exact, located
from symtppf.simulation.duration import is_a_spike, natural_duration

# Every point is held in memory and written as text, which for this many takes tens of megabytes.
MAX_POINTS = 1_000_000
# The final time unless one is given, which suits the paper's example.
_DEFAULT_TIME = 30
# The integrator's error is relative only down to here, so smaller values have no correct digit.
_SMALLEST_SHOWN = 1e-280
# The start, and each tenth of the time.
_SHOWN_ROWS = 11
# The signals of a response, each with the name of its columns.
_LETTERS = {"states": "x", "inputs": "u", "estimates": "xhat", "estimation_errors": "e"}
_LOOP_LETTERS = {"reference": "r", "outputs": "y", "inputs": "u"}
_FORMATS = ("csv", "tsv", "json", "mat", "npz", "matlab", "python", "julia")


def run(options: SimulateOptions) -> None:
    """Print a few rows of the response, or all of it as JSON."""
    out, points, tolerance = options.out, options.points, options.tolerance
    system = inputs.system(options, out=out, plot=options.plot)
    kind = outputs.chosen_format(out, None, "csv")
    if kind not in _FORMATS:
        raise InputError(f"--out {out}: a response goes to .csv, .json, .mat, .npz, .m, .py or .jl")
    if points < 2:
        raise InputError(f"--points must be at least 2, not {points}")
    if points > MAX_POINTS:
        raise LimitError(f"--points is past the limit of {MAX_POINTS}; ask for fewer")
    causes = _causes(options, system.system())
    if options.estimate is not None and not options.has_observer:
        raise InputError("--estimate belongs to an observer; add --observer-rate")
    estimate = None if options.estimate is None else _vector(options.estimate, "--estimate")
    with progress("simulating"):
        times = np.linspace(0, _final_time(options.time, system), points)
        response = simulate(system, times, tolerance=tolerance, estimate_history=estimate, **causes)
    if options.time is None and is_a_spike(response):
        tell("note", f"the response is over long before t = {_DEFAULT_TIME}; try --time auto")
    if response.reference is not None and not len(response.inputs):
        tell("note", "u is left out, as it holds impulses or the loop does not start at rest")

    header = _header(response)
    shown = np.unique(np.linspace(0, points - 1, _SHOWN_ROWS).round().astype(int))
    is_plain = causes.keys() == {"history"} and system.system().is_explicit
    text = columns([header, *(_row(response, k, tolerance, is_plain) for k in shown)])
    largest = "state" if response.reference is None else "output"
    summary = f"estimated error, relative to the largest {largest}: {response.accuracy:.0e}"
    emit(_data(response) if options.as_json else None, f"{text}\n\n{summary}", options.as_json)
    if out:
        write_atomically(out, _file(response, header, kind))
    if options.plot:
        below = (len(response.inputs) > 0) + (response.estimates is not None)
        with drawing(options.plot, below=below) as (ax, *lower):
            response.plot(ax, *reversed(lower))  # The input is at the bottom.


def _causes(options: SimulateOptions, system: System) -> dict[str, Any]:
    """The history and the signal, as arguments. If none is given, a loop gets a unit step."""
    if system.readout and options.forcing is not None:
        raise InputError("a loop of P and C takes --reference, and no --forcing")
    if not system.readout and options.reference is not None:
        raise InputError("--reference is for a loop of P and C; this system takes --forcing")
    signal: dict[str, Any] = {}
    if options.reference is not None:
        signal["reference"] = options.reference
    elif options.forcing is not None:
        with located("--forcing"):
            text = inputs.bracketed(options.forcing)
            # Commas part the entries, so a space is a product, as in "2 sin(t)".
            entries = [entry for row in split_matrix(text, spaces=False) for entry in row]
        signal["forcing"] = entries if len(entries) != 1 else entries[0]
    elif system.readout and options.history is None:
        signal["reference"] = 1
    if options.history is None:
        return {"history": 0 if signal else 1, **signal}
    return {"history": _vector(options.history, "--history"), **signal}


def _final_time(text: str | None, system: Model) -> float:
    if text is None:
        return _DEFAULT_TIME
    if text.strip().lower() == "auto":
        return natural_duration(system)
    end = exact(text, where="--time")
    if end.free_symbols or (value := nearest_double(end)).imag or not 0 < value.real < np.inf:
        raise InputError(f"--time must be a positive number or auto, not {text}")
    return value.real


def _vector(text: str, option: str) -> np.ndarray:
    with located(option):
        return ExactMatrix(inputs.bracketed(text), "x").double().ravel()


def _signals(response: Response) -> dict[str, np.ndarray]:
    keys = _LETTERS if response.reference is None else _LOOP_LETTERS
    return {key: found for key in keys if (found := getattr(response, key)) is not None}


def _header(response: Response) -> list[str]:
    names = ["t"]
    for key, signals in _signals(response).items():
        if response.reference is None:
            names += [f"{_LETTERS[key]}{k + 1}" for k in range(len(signals))]
        else:
            names += [_LOOP_LETTERS[key]] * len(signals)
    return names


def _data(response: Response) -> dict[str, object]:
    arrays = {key: _listed(array) for key, array in _signals(response).items()}
    return {"time": _listed(response.time), **arrays, "accuracy": response.accuracy}


def _file(response: Response, header: list[str], kind: str) -> str | bytes:
    """Every point of the response. A table has a row for each time, and the others a column."""
    if kind == "json":
        return json.dumps(_data(response), indent=2) + "\n"
    arrays = {"time": response.time, **_signals(response)}
    if kind in ("csv", "tsv"):
        signals = (_listed(row) for array in arrays.values() for row in np.atleast_2d(array))
        return writing.table([header, *zip(*signals, strict=True)], kind)
    if kind in writing.BINARY:
        return writing.binary({**arrays, "accuracy": np.array(response.accuracy)}, kind)
    rows = {key: np.atleast_2d(array).astype(str).tolist() for key, array in arrays.items()}
    return writing.matrices({key: value for key, value in rows.items() if value}, kind)


def _row(response: Response, index: int, tolerance: float, is_plain: bool) -> list[str]:
    """One time's values, without the digits that the tolerance leaves open.

    Only a plain response, the free one of a retarded system, is accurate relative to each value.
    """
    cells = [f"{response.time[index]:.6g}"]
    sizes = {key: abs(array[:, index]).max(initial=0) for key, array in _signals(response).items()}
    control, reference = sizes.pop("inputs"), sizes.pop("reference", 0)
    state = max(sizes.values())
    if not is_plain and response.scale is not None:
        state = max(state, response.scale[index])
        control = abs(response.inputs[:, : index + 1]).max(initial=0)
    if response.input_scale is not None:
        control = response.input_scale[index]
    for key, array in _signals(response).items():
        largest = {"inputs": control, "reference": reference}.get(key, state)
        for value in array[:, index]:
            ratio = abs(value) / largest / tolerance if abs(value) > _SMALLEST_SHOWN else 0
            cells.append(f"{value:.{int(np.clip(np.log10(ratio), 1, 6))}g}" if ratio >= 1 else "0")
    return cells


def _listed(array: np.ndarray) -> list[object]:
    """JSON has no complex numbers, so they become strings."""
    return (array.astype(str) if np.iscomplexobj(array) else array).tolist()
