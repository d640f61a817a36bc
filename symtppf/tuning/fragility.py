"""The warning for values of a parameter at which stability hangs on the exact delays."""

from collections.abc import Sequence

import numpy as np
import sympy as sp
from flint import arb

from symtppf.errors import warn
from symtppf.spectrum.factor import point_of
from symtppf.spectrum.family import Family
from symtppf.spectrum.neutral.strong import fragility
from symtppf.tuning.evaluate import place_of

# With several neutral matrices a strong abscissa takes a search, so only this many are looked at.
_MOST_CHECKED = 32

Values = Sequence[sp.Expr | arb]


def spread(indices: Sequence[int]) -> list[int]:
    """Those that are looked at: the first, the last, and others evenly between them."""
    places = np.linspace(0, len(indices) - 1, min(len(indices), _MOST_CHECKED))
    return [indices[place] for place in places.round().astype(int)]


def warn_if_fragile(family: Family, stable: Sequence[Values]) -> None:
    """Warn of the first of these ``stable`` points that small changes of delays may destroy."""
    if all(factor.has_fixed_chains for factor in family.written):
        stable = stable[:1]
    for index in spread(range(len(stable))):
        values = stable[index]
        if words := fragility(family, point_of(*values)):
            return warn(f"at {place_of(family, values)}, {words}")
