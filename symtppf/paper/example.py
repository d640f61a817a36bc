"""The example of Zhou and Cong: its plant, its network and what the paper prints about them.

Everything named ``PRINTED_...`` is a claim to compare with, never a result.
"""

from decimal import Decimal
from typing import SupportsFloat

import sympy as sp

from symtppf.model.plant import Plant
from symtppf.model.symbols import gamma

A = sp.ImmutableMatrix([[0, 1, 0, 0], [-1, 0, 1, 0], [0, 0, 0, 1], [0, 0, -1, 0]])
"""The state matrix: two oscillators in series."""
B1 = sp.ImmutableMatrix([0, -1, 0, 0])
"""The matrix of the input without delay."""
PRINTED_B2 = sp.ImmutableMatrix([0, 0, 0, -1])
"""The matrix of the delayed input as (83) prints it. The paper's results need its opposite."""
DELAY = sp.pi / 2
"""The delay of that input."""

PRINTED_B = sp.ImmutableMatrix([-sp.S.Half, sp.Rational(1, 4) - sp.pi, -1, 0])
"""The reduced input matrix as (84) prints it, with a misprint."""
PRINTED_FIGURES = {
    "tpf": {"gamma_sup": "0.276", "gamma_opt": "0.221", "abscissa": "-0.113"},
    "tppf": {"gamma_sup": "1.067", "gamma_opt": "0.447", "abscissa": "-0.278"},
}
"""γ_sup, γ_opt and the abscissa at γ_opt of each gain, with the digits that the paper prints."""

LAPLACIAN = (
    (2, -2, 0, 0, 0, 0),
    (-1, 1, 0, 0, 0, 0),
    (0, 0, 2, 0, -2, 0),
    (0, 0, -1, 1, 0, 0),
    (-2, 0, 0, 0, 2, 0),
    (0, 0, 0, 0, -1, 1),
)
"""The Laplacian of the network of six agents."""
CONSENSUS_GAMMA = "0.1"
"""The γ at which the paper simulates that network."""

HISTORY = (1, 0, -1, 2)
"""The state for t ≤ 0 in the figures. The paper gives none, so this is the package's choice."""
AGENT_HISTORIES = (
    HISTORY,
    (-1, 2, 0, 1),
    (2, -1, 1, 0),
    (0, 1, 2, -1),
    (-2, 0, 1, 1),
    (1, -2, 0, -1),
)
"""The state of each agent for t ≤ 0, which is also the package's choice."""


def plant(*, as_printed: bool = False) -> Plant:
    """The plant (82), (83): x′(t) = A x(t) + B₁u(t) + B₂u(t − π/2).

    Args:
        as_printed: Take the B₂ that (83) prints. The paper's results need the opposite sign.

    Returns:
        The plant, with exact entries.

    Example:
        >>> list(plant().B[1]), list(plant(as_printed=True).B[1])
        ([0, 0, 0, 1], [0, 0, 0, -1])
    """
    return Plant(A, [B1, PRINTED_B2 if as_printed else -PRINTED_B2], [0, DELAY])


def _printed_gains(g: sp.Symbol, pi: sp.Expr) -> dict[str, sp.ImmutableMatrix]:
    tpf = [
        4 * g**3,
        -(g**4) + 4 * g**2,
        4 * g + g**4 - 2 * g**3 - 4 * g**2 - pi * g**4 / 4 + pi * g**2,
        -(g**4) / 2 + 4 * g**3 - 4 * g**2 - g**3 * pi,
    ]
    tppf = [
        g**2 * (4 * g * pi - 3 * g**3 * pi + 2 * g**4 + 8 * g**2 - 16),
        2 * g * (-4 * g * pi - 5 * g**3 * pi + 3 * g**4 + 18 * g**2 + 8),
        (16 + 6 * g**4 - 36 * g**3 + 40 * g**2 - 16 * g - 6 * g**5)
        + (-4 * g * pi + 10 * pi * g**4 - 11 * g**3 * pi + 8 * pi * g**2),
        g * (8 * g**3 + 2 * g**2 - 16 * g + 16 + 2 * g**5)
        + g * (4 * pi * g**2 - 4 * g * pi - 3 * pi * g**4),
    ]
    factor = g * sp.exp(-g * pi / 2) / 4
    return {
        "tpf": sp.ImmutableMatrix([tpf]),
        "tppf": sp.ImmutableMatrix([[factor * entry for entry in tppf]]),
    }


PRINTED_GAINS = _printed_gains(gamma, sp.pi)
"""The TPF gain (86) and the TPPF gain (87), as formulas in γ, by name."""


def agrees(printed: str, computed: SupportsFloat) -> bool:
    """Whether ``computed`` is within one unit of the last digit of ``printed``.

    The paper truncates some figures and rounds others.

    Args:
        printed: A decimal, with the digits that the paper prints.
        computed: The real number to compare it with.

    Returns:
        True if the two differ by less than that unit.

    Raises:
        decimal.InvalidOperation: ``printed`` is not a decimal.

    Example:
        >>> agrees("0.276", 0.27671), agrees("0.276", 0.2771)
        (True, False)
    """
    claim = Decimal(printed)
    unit = Decimal(1).scaleb(int(claim.as_tuple().exponent))
    return abs(Decimal(float(computed)) - claim) < unit
