"""For how long a response is worth watching, as its spectrum tells."""

from collections.abc import Iterable
from math import inf, pi

import numpy as np

from symtppf.errors import NoAnswerError
from symtppf.model.description import Model, Term, fixed_system_of
from symtppf.periodic.monodromy import Monodromy
from symtppf.simulation.response import Response
from symtppf.spectrum.roots import rightmost_roots

# Time constants of a decay, which leaves 2% even of t³e^(−t), and of a growth, by about 150.
_DECAY, _GROWTH = 12, 5
# More periods than this make a solid band of a plot.
_PERIODS = 30
# Delays to watch if the abscissa is 0, infinite or undecided; and the least in any case.
_DELAYS_AT_REST, _LEAST_DELAYS = 30, 2
# A response is a spike if it is within this share of its peak from its end so early.
_SETTLED, _EARLY = 0.01, 0.05


def natural_duration(loop: Model) -> float:
    """A final time, of two digits, by which the slowest mode has died out or clearly grown.

    >>> from symtppf import DelaySystem
    >>> natural_duration(DelaySystem(-100, delays=0))
    0.12
    """
    system = fixed_system_of(loop)
    if system.period is None:
        delay = _longest((*system.state, *system.inputs, *system.memory))
    else:
        delay = Monodromy(system, {}).memory
    duration = _by_the_spectrum(loop, delay)
    # The roots of a loop need not show its dead time: those under a Smith predictor do not.
    dead_time = _longest(system.readout.output) if system.readout else 0
    if duration == inf:
        duration = _DELAYS_AT_REST * (delay or dead_time or 1)
    return float(f"{max(duration + dead_time, _LEAST_DELAYS * delay):.2g}")


def _longest(terms: Iterable[Term]) -> float:
    return max((float(term.delay) for term in terms), default=0.0)


def _by_the_spectrum(loop: Model, delay: float) -> float:
    """∞ if the spectrum has no time scale, or none that could be found."""
    try:
        spectrum = rightmost_roots(loop, count=1, digits=3)
    except NoAnswerError:
        return inf
    rate = float(spectrum.abscissa)
    change = (_GROWTH if rate > 0 else _DECAY) / abs(rate) if 0 < abs(rate) < inf else inf
    frequency = abs(float(spectrum.roots[0].imag)) if spectrum.roots else inf
    band = _PERIODS * 2 * pi / frequency if frequency else inf
    if spectrum.essential_abscissa != -inf:
        # A root far up a chain shows as jumps that come back with each delay, not as a wave.
        band = max(band, _DELAYS_AT_REST * delay)
    return min(change, band) or inf


def is_a_spike(response: Response) -> bool:
    """Whether a plot would show only a spike at the start, and then a flat line."""
    distances = abs(response.states - response.states[..., -1:])
    distances = distances.reshape(-1, len(response.time)).max(axis=0)
    late = (response.time >= _EARLY * response.time[-1]) & (response.time < response.time[-1])
    return bool(late.any() and distances[late].max() < _SETTLED * np.max(distances))
