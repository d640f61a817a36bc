"""``symtppf simulate``: a time response."""

import json
from pathlib import Path
from typing import Any

import numpy as np

import symtppf
from symtppf._files import write_atomically
from symtppf.arithmetic.constants import nearest_double
from symtppf.cli import inputs, outputs
from symtppf.cli.reports import drawing
from symtppf.cli.terminal import columns, emit, progress
from symtppf.errors import InputError, LimitError
from symtppf.formats import writing
from symtppf.model.matrix import ExactMatrix
from symtppf.model.reader import located

MAX_POINTS = 1_000_000
_SHOWN_ROWS = 11
_FIELDS = ("time", "states", "inputs")
_FORMATS = ("csv", "tsv", "json", "mat", "npz", "matlab", "python", "julia")


def run(
    system: Any,
    time: str,
    points: int,
    history: str | None,
    tolerance: float,
    out: Path | None,
    plot: Path | None,
    as_json: bool,
) -> None:
    """Print a few rows of the response, or all of it as JSON."""
    kind = outputs.chosen_format(out, None, "csv")
    if kind not in _FORMATS:
        raise InputError(f"--out {out}: a response goes to .csv, .json, .mat, .npz, .m, .py or .jl")
    end = nearest_double(inputs.number(time, "--time"))
    if end.imag or not 0 < end.real < np.inf:
        raise InputError(f"--time must be a positive number, not {time}")
    if points < 2:
        raise InputError(f"--points must be at least 2, not {points}")
    if points > MAX_POINTS:
        raise LimitError(f"--points is past the limit of {MAX_POINTS}; ask for fewer")
    start = np.ones(getattr(system, "plant", system).states)
    if history is not None:
        with located("--history"):
            start = ExactMatrix(history if "[" in history else f"[{history}]", "x").double().ravel()
    with progress("simulating"):
        times = np.linspace(0, end.real, points)
        response = symtppf.simulate(system, times, start, tolerance=tolerance)

    header = ["t", *(f"x{k + 1}" for k in range(len(response.states)))]
    header += [f"u{k + 1}" for k in range(len(response.inputs))]
    shown = np.unique(np.linspace(0, points - 1, _SHOWN_ROWS).round().astype(int))
    text = columns([header, *(_row(response, k, tolerance) for k in shown)])
    summary = f"estimated error, relative to the largest state: {response.accuracy:.0e}"
    emit(_data(response) if as_json else None, f"{text}\n\n{summary}", as_json)
    if out:
        write_atomically(out, _file(response, header, kind))
    if plot:
        with drawing(plot) as (ax,):
            response.plot(ax)


def _data(response: Any) -> dict[str, Any]:
    arrays = {key: _listed(getattr(response, key)) for key in _FIELDS}
    return {**arrays, "accuracy": response.accuracy}


def _file(response: Any, header: list[str], kind: str) -> str | bytes:
    """Every point of the response. A table has a row for each time, and the others a column."""
    if kind == "json":
        return json.dumps(_data(response), indent=2) + "\n"
    if kind in ("csv", "tsv"):
        signals = map(_listed, [response.time, *response.states, *response.inputs])
        return writing.table([header, *zip(*signals, strict=True)], kind)
    arrays = {key: getattr(response, key) for key in _FIELDS}
    if kind in writing.BINARY:
        return writing.binary({**arrays, "accuracy": np.array(response.accuracy)}, kind)
    rows = {key: np.atleast_2d(array).astype(str).tolist() for key, array in arrays.items()}
    return writing.matrices({key: value for key, value in rows.items() if value}, kind)


def _row(response: Any, index: int, tolerance: float) -> list[str]:
    """One time's values, without the digits that the tolerance leaves open."""
    cells = [f"{response.time[index]:.6g}"]
    for values in (response.states[:, index], response.inputs[:, index]):
        for value in values:
            ratio = abs(value) / abs(values).max() / tolerance if value else 0
            cells.append(f"{value:.{int(np.clip(np.log10(ratio), 1, 6))}g}" if ratio >= 1 else "0")
    return cells


def _listed(array: np.ndarray) -> list[Any]:
    """JSON has no complex numbers, so they become strings."""
    return (array.astype(str) if np.iscomplexobj(array) else array).tolist()
