"""For how long a response is worth watching, as its rightmost root tells."""

from math import inf, pi

import numpy as np

from symtppf.model.description import Model, fixed_system_of
from symtppf.periodic.monodromy import Monodromy
from symtppf.simulation.response import Response
from symtppf.spectrum.roots import rightmost_roots

# Time constants of a decay, which leaves 2% even of t³e^(−t), and of a growth, by about 150.
_DECAY, _GROWTH = 12, 5
# More periods than this make a solid band of a plot.
_PERIODS = 30
# Delays to watch if the rightmost root is 0 and so has no time scale; and the least in any case.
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
        delay = max(float(term.delay) for term in (*system.state, *system.inputs))
    else:
        delay = Monodromy(system, {}).memory
    root = complex(rightmost_roots(loop, count=1, digits=3).roots[0])
    change = (_GROWTH if root.real > 0 else _DECAY) / abs(root.real) if root.real else inf
    duration = min(change, _PERIODS * 2 * pi / abs(root.imag) if root.imag else inf)
    if duration == inf:
        duration = _DELAYS_AT_REST * (delay or 1)
    return float(f"{max(duration, _LEAST_DELAYS * delay):.2g}")


def is_a_spike(response: Response) -> bool:
    """Whether a plot would show only a spike at the start, and then a flat line."""
    distances = abs(response.states - response.states[..., -1:])
    distances = distances.reshape(-1, len(response.time)).max(axis=0)
    late = (response.time >= _EARLY * response.time[-1]) & (response.time < response.time[-1])
    return bool(late.any() and distances[late].max() < _SETTLED * np.max(distances))
