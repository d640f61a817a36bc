"""Neutral, descriptor and difference equations, and formulas, as `Equations`.

A row Σ Mⱼ x⁽ʲ⁾ = f of order n, in which each Mⱼ may hold delays, gets the states

    z₁ = Mₙ x,   z₁′ = z₂ − Mₙ₋₁ x,   …,   zₙ′ = f − M₀ x,

and the first equations of all rows are solved for x(t), which is the input u of `Equations`. No
derivative of a delayed signal is left. The states are continuous where x jumps, as they are in the
form d/dt (E x(t) + Σ Hₖ x(t − hₖ)) = Σ Aₖ x(t − τₖ) of a neutral equation.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from flint import acb, acb_mat

from symtppf.arithmetic.precision import MAX_BITS, ladder, precision
from symtppf.errors import InputError, NoAnswerError
from symtppf.model.computed import Computed, Matrix
from symtppf.model.description import System, Term
from symtppf.simulation.arguments import History
from symtppf.simulation.as_written import AsWritten
from symtppf.simulation.derivatives import derivatives
from symtppf.simulation.distributed import Integrals, divided, row_divisors
from symtppf.simulation.equations import Equations, IntegralKernel
from symtppf.simulation.rows import Place, Rows, TooVague, doubles, inverse, misrounded, reduced

# What cancels at these bits is past the range of doubles. Many states get fewer, to save minutes.
_BITS, _BITS_OF_MANY, _MANY = 2304, 256, 30

_Rounding = Callable[[acb_mat], np.ndarray]


class NotCausal(InputError):
    """The equations do not give the solution from its past."""


@dataclass(frozen=True)
class Realisation:
    """``equations``, and the matrices by which the history and its derivatives give z(0)."""

    equations: Equations
    initial: dict[Place, np.ndarray]

    def state(self, history: History, window: float, leaning: int) -> np.ndarray:
        """z(0), from the `derivatives` of the ``history`` over a ``window`` of time at most."""
        state = np.zeros(len(self.equations.A))
        for lag in {place.lag for place in self.initial}:
            matrices = {place.order: M for place, M in self.initial.items() if place.lag == lag}
            side = min(window, lag) if lag > window / 2 else -window
            values = derivatives(history, 0.0 - lag, max(matrices), side, leaning)
            state = state + sum(M @ values[order] for order, M in matrices.items())
        return state[None]


def realise(
    system: System, rows_in_balls: Callable[[], Rows], formula: AsWritten | None = None
) -> Realisation:
    """The rows that belong to ``system``. As many unknowns as it has states are the solution.

    With a ``formula``, the forcing is that of its equations.
    """
    for bits in ladder(_BITS if system.states <= _MANY else _BITS_OF_MANY, growth=2):
        with precision(bits):
            try:
                rows, integrals = rows_in_balls(), None
                divisors = row_divisors(rows, system.divisor)
                if formula:
                    rows = formula.forced(rows, divisors)
                if system.divisor:
                    rows, integrals = divided(rows, divisors)
                return _realised(reduced(rows), integrals, system.states)
            except TooVague:
                continue
    raise NoAnswerError(f"the coefficients of the equations cancel more than {MAX_BITS} bits")


def _realised(rows: Rows, integrals: Integrals | None, shown: int) -> Realisation:
    orders = rows.orders()
    solved = inverse(acb_mat(rows.leading(orders)))
    if solved is None:
        raise _not_causal(rows, shown)
    chains = _Chains(rows, orders)
    lags = sorted({place.lag for place in rows.terms})

    # u = K z + Σ Dₖ u(t − τₖ) + H f, and each undelayed u in z′ is replaced by that.
    K, H = solved * chains.heads, solved * chains.algebraic * rows.source
    D = {lag: -solved * chains.highest(lag) for lag in lags if lag}
    now = chains.lower(0.0)
    B = {lag: chains.lower(lag) + now * D[lag] for lag in D}
    kernel = None
    if integrals and integrals.jumps:
        # Each integral is an unknown of its own, through which it reaches z′.
        B[0.0] = now * solved * integrals.picks * integrals.picks.transpose()
        jumps = tuple(Term(_constant(M), rows.delays[lag]) for lag, M in integrals.jumps.items())
        gain = _constant(solved * integrals.picks)
        kernel = IntegralKernel(gain, _constant(integrals.rate), jumps)
    A, F = chains.shift + now * K, chains.tails * rows.source + now * H

    def in_doubles(rounded: _Rounding) -> Equations:
        return Equations(
            rounded(A),
            _nonzero(B, rounded),
            rounded(K),
            kernel,
            D=_nonzero(D, rounded),
            F=rounded(F),
            H=rounded(H),
            shown=shown,
        )

    equations = replace(in_doubles(doubles), twin=in_doubles(misrounded))
    initial = {place: M[:, :shown] for place, M in chains.initial().items() if M[:, :shown].any()}
    return Realisation(equations, initial)


class _Chains:
    """The states of all rows. Each is scaled by a power of its row's rate, to be of the size of x.

    Attributes:
        shift: Gives z₂ to z₁′, and so on.
        heads: Picks each row's z₁.
        tails: Gives each row's f to its zₙ′.
        algebraic: Picks the rows of order 0, which have no states.
    """

    def __init__(self, rows: Rows, orders: np.ndarray) -> None:
        self._size, self._orders = rows.size, orders.tolist()
        self._tables = {place: matrix.tolist() for place, matrix in rows.terms.items()}
        self._doubles = {place: doubles(matrix) for place, matrix in rows.terms.items()}
        # For each state: its row, the order of the terms in its slope, and its scale.
        self._links: list[tuple[int, int, float]] = []
        # A difference equation has no states, and gets one that stays 0.
        self._length = length = max(sum(self._orders), 1)
        self.shift, self.algebraic = acb_mat(length, length), acb_mat(rows.size, rows.size)
        self.heads, self.tails = acb_mat(rows.size, length), acb_mat(length, rows.size)
        for row, order in enumerate(self._orders):
            if not order:
                self.algebraic[row, row] = 1
                continue
            first, rate = len(self._links), self._rate(row)
            self._links += [(row, order - 1 - k, rate**-k) for k in range(order)]
            self.heads[row, first] = 1
            self.tails[first + order - 1, row] = self._links[-1][2]
            for state in range(first, first + order - 1):
                self.shift[state, state + 1] = rate

    def _rate(self, row: int) -> float:
        """A power of two near the geometric mean size of a row's roots, those at 0 apart."""
        sizes = ((place.order, abs(M[row]).max()) for place, M in self._doubles.items())
        order, size = min(((k, -size) for k, size in sizes if size), default=(0, -1))
        return 2.0 ** round(math.log2(-size) / max(self._orders[row] - order, 1))

    def _row(self, lag: float, order: int, row: int) -> list[acb]:
        table = self._tables.get(Place(lag, order))
        return table[row] if table else [acb(0)] * self._size

    def highest(self, lag: float) -> acb_mat:
        """Each row's Mₙ at one delay."""
        return acb_mat([self._row(lag, order, row) for row, order in enumerate(self._orders)])

    def lower(self, lag: float) -> acb_mat:
        """What x, at one delay, adds to z′."""
        rows = [[-scale * m for m in self._row(lag, k, row)] for row, k, scale in self._links]
        return acb_mat(rows) if rows else acb_mat(1, self._size)

    def initial(self) -> dict[Place, np.ndarray]:
        """The state whose slope holds Mₖ x is Σ Mⱼ x⁽ʲ⁻ᵏ⁻¹⁾ over j > k."""
        found: dict[Place, np.ndarray] = {}
        kind = np.result_type(float, *self._doubles.values())
        for state, (row, below, scale) in enumerate(self._links):
            for (lag, order), matrix in self._doubles.items():
                if order > below:
                    place = Place(lag, order - below - 1)
                    if place not in found:
                        found[place] = np.zeros((self._length, self._size), kind)
                    found[place][state] = scale * matrix[row]
        return found


def _not_causal(rows: Rows, shown: int) -> NotCausal:
    own = {bool(lag) for (lag, _), M in rows.terms.items() if doubles(M)[0, 0]}
    if shown == 1 and own == {True, False}:
        return NotCausal(
            "the equation is advanced: its highest derivative appears only with a delay, so its "
            "past does not give a solution that could be simulated"
        )
    return NotCausal(
        "the equations do not give x(t) from its past unless one is differentiated or shifted in "
        "time: they are advanced, singular or of an index above 1, which simulate cannot take"
    )


def _nonzero(matrices: dict[float, acb_mat], rounded: _Rounding) -> dict[float, np.ndarray]:
    return {lag: values for lag, M in matrices.items() if (values := rounded(M)).any()}


def _constant(matrix: acb_mat) -> Matrix:
    return Computed((matrix.nrows(), matrix.ncols()), lambda: matrix)
