"""``symtppf consensus``: the rate at which a network of plants agrees."""

from dataclasses import replace

import numpy as np

import symtppf
from symtppf.arithmetic.precision import check_digits
from symtppf.cli import inputs, tune
from symtppf.cli.certificates import CertificateFiles
from symtppf.cli.options import ConsensusOptions, ReadingOptions
from symtppf.cli.rates import draw_rates
from symtppf.cli.reports import decimal, drawing
from symtppf.cli.roots import abscissa_report
from symtppf.cli.terminal import DONE, NO_ANSWER, columns, emit, progress
from symtppf.errors import InputError
from symtppf.formats.keys import NETWORK_KEYS

# μ is shown through a double, which holds this many digits.
_MU_DIGITS = 15
# A drawn response lasts until its errors have changed by e⁶ ≈ 400, or for this many delays.
_TIME_CONSTANTS, _MOST_DELAYS = 6, 1000


def _sources(options: ConsensusOptions) -> list[inputs.Source]:
    """The plant's file, then the network's if that is another, each with its share of --var."""
    if options.network and options.adjacency:
        raise InputError("give --network or --adjacency, not both")
    other = options.network or options.adjacency
    if other is None:
        return [inputs.Source(options.file, options)]
    parts, keys = inputs.settings(options.variables), (*NETWORK_KEYS, "mu")
    of_network = [part for part in parts if part.partition("=")[0].strip().lower() in keys]
    of_plant = replace(options, variables=[part for part in parts if part not in of_network])
    key = "laplacian" if options.network else "adjacency"
    network = inputs.Source(other, ReadingOptions(variables=of_network), key)
    return [inputs.Source(options.file, of_plant), network]


def _protocol(options: ConsensusOptions, sources: list[inputs.Source]) -> symtppf.Consensus:
    """The protocol for the plant of the first source, on the network of the last."""
    plant, contents = sources[0].plant(), sources[-1].contents
    if contents.network is None:
        advice = "add the key laplacian or adjacency, or give --network FILE"
        raise InputError(f"{sources[-1].file} has no network; {advice}")
    choices = (inputs.number(options.mu, "--mu"), contents.mu, sources[0].contents.mu)
    mu = next((choice for choice in choices if choice is not None), None)
    inputs.number(options.horizon, "--horizon")
    (gain,) = inputs.gains(plant, options.gain, options.horizon, options.slower_than).values()
    with progress("analysing the network"):
        return symtppf.consensus(gain, contents.network, mu)


def run(options: ConsensusOptions) -> int:
    """Report the rate at --gamma, or the tuning figures if it is not given."""
    sources = _sources(options)
    files = CertificateFiles(options, sources)
    protocol, digits = _protocol(options, sources), check_digits(options.digits)
    law = sources[0].observer(protocol) or protocol
    mu = decimal(float(protocol.mu), min(digits, _MU_DIGITS))
    data = {"gain": protocol.gain.name, "agents": protocol.network.agents, "mu": mu}
    rows = [(key, str(value)) for key, value in data.items()]
    if options.gamma is None:
        tuning = tune.tuned(law, files)
        emit(data | tuning, columns(rows + tune.rows(tuning)), options.as_json)
        if options.plot:
            with drawing(options.plot, 2) as (left, right):
                protocol.network.plot(left)
                draw_rates(right, [tune.design_to_draw(protocol.gain.name, law, tuning)])
        return NO_ANSWER if "error" in tuning else DONE

    loop = law.closed_loop(inputs.number(options.gamma, "--gamma"))
    with progress("finding the rate"):
        spectrum = symtppf.rightmost_roots(loop, count=1, digits=digits, prove=options.prove)
        eigenvalue = law.limiting_mode(loop.gamma, digits).eigenvalue
    files.save(spectrum.certificate, "the roots")
    figures, summary = abscissa_report(spectrum, digits)
    mode = {"real": decimal(eigenvalue.real, digits), "imag": decimal(eigenvalue.imag, digits)}
    converges = bool(spectrum.abscissa < 0)
    summary += [
        ("limiting eigenvalue", f"{mode['real']} ± {mode['imag']}j".removesuffix(" ± 0j")),
        ("consensus", "yes" if converges else "no"),
    ]
    figures |= {"limiting_eigenvalue": mode, "converges": converges}
    emit(data | figures, columns(rows + summary), options.as_json)
    if options.plot:
        with drawing(options.plot, 2, below=1) as (left, *right), progress("simulating"):
            protocol.network.plot(left)
            _response(loop, protocol.network.agents, float(spectrum.abscissa)).plot(*right)
    return DONE


def _response(loop: symtppf.ClosedLoop, agents: int, abscissa: float) -> "symtppf.Response":
    """The response from seeded random states, for a few time constants."""
    delay = float(loop.plant.total_delay) or 1
    end = _TIME_CONSTANTS / max(abs(abscissa), _TIME_CONSTANTS / (_MOST_DELAYS * delay))
    history = np.random.default_rng(0).uniform(-1, 1, (agents, loop.plant.states))
    return symtppf.simulate(loop, np.linspace(0, end, 601), history, tolerance=1e-6)
