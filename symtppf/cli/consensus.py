"""``symtppf consensus``: the rate at which a network of plants agrees."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

import symtppf
from symtppf.arithmetic.precision import check_digits
from symtppf.cli import inputs, tune
from symtppf.cli.reports import decimal, drawing
from symtppf.cli.roots import abscissa_report
from symtppf.cli.terminal import DONE, NO_ANSWER, columns, emit, progress
from symtppf.errors import InputError

_MU_DIGITS = 15
_TIME_CONSTANTS = 6


def sources(
    source: inputs.Source, network_file: Path | None, adjacency_file: Path | None
) -> list[inputs.Source]:
    """The plant's file, then the network's if that is another, each with its share of --var."""
    if network_file and adjacency_file:
        raise InputError("give --network or --adjacency, not both")
    other = network_file or adjacency_file
    if other is None:
        return [source]
    of_plant, of_network = inputs.split_variables(source.variables)
    key = "laplacian" if network_file else "adjacency"
    network = inputs.Source(other, variables=of_network, network_key=key)
    return [replace(source, variables=of_plant), network]


def protocol(sources: list[inputs.Source], name: str, horizon: str | None, mu: str | None) -> Any:
    """The protocol for the plant of the first source, on the network of the last."""
    plant, source = sources[0].plant(), sources[-1].contents
    if source.network is None:
        raise InputError(
            f"{sources[-1].file} has no network; add the key laplacian or adjacency, "
            "or give --network FILE"
        )
    choices = (inputs.number(mu, "--mu"), source.mu, sources[0].contents.mu)
    inputs.number(horizon, "--horizon")
    (gain,) = inputs.controllers(plant, name, horizon).values()
    with progress("analysing the network"):
        return symtppf.consensus(
            gain, source.network, next((c for c in choices if c is not None), None)
        )


def run(
    protocol: Any, gamma: str | None, request: tune.Request, plot: Path | None, as_json: bool
) -> int:
    """Report the rate at ``gamma``, or the tuning figures if it is not given."""
    digits = check_digits(request.digits)
    mu = decimal(float(protocol.mu), min(digits, _MU_DIGITS))
    data = {"gain": protocol.gain.name, "agents": protocol.network.agents, "mu": mu}
    rows = [(key, str(value)) for key, value in data.items()]
    if gamma is None:
        figures = tune.tuned(protocol, request)
        emit(data | figures, columns(rows + tune.rows(figures)), as_json)
        if plot:
            with drawing(plot, 2) as (left, right):
                protocol.network.plot(left)
                tune.draw_rates(right, [(protocol, figures)])
        return NO_ANSWER if "error" in figures else DONE

    loop = protocol.closed_loop(inputs.number(gamma, "--gamma"))
    with progress("finding the rate"):
        spectrum = symtppf.rightmost_roots(loop, count=1, digits=digits, prove=request.prove)
        eigenvalue = protocol.limiting_mode(loop.gamma, digits).eigenvalue
    figures, summary = abscissa_report(spectrum, digits, request.prove)
    mode = {"real": decimal(eigenvalue.real, digits), "imag": decimal(eigenvalue.imag, digits)}
    converges = bool(spectrum.abscissa < 0)
    summary += [
        ("limiting eigenvalue", f"{mode['real']} ± {mode['imag']}j".removesuffix(" ± 0j")),
        ("consensus", "yes" if converges else "no"),
    ]
    figures |= {"limiting_eigenvalue": mode, "converges": converges}
    emit(data | figures, columns(rows + summary), as_json)
    if plot:
        with drawing(plot, 2) as (left, right), progress("simulating"):
            protocol.network.plot(left)
            _response(loop, float(spectrum.abscissa)).plot(right)
    return DONE


def _response(loop: Any, abscissa: float) -> Any:
    """The response from seeded random states, for a few time constants."""
    delay = float(loop.plant.total_delay) or 1
    end = _TIME_CONSTANTS / max(abs(abscissa), _TIME_CONSTANTS / (1000 * delay))
    shape = loop.controller.network.agents, loop.plant.states
    history = np.random.default_rng(0).uniform(-1, 1, shape)
    return symtppf.simulate(loop, np.linspace(0, end, 601), history, tolerance=1e-6)
