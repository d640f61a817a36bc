"""The one description of a linear delay system, from which every solver starts.

A `System` is the exact data of

    E x′(t) = Σ Aₖ x⁽ʲ⁾(t − σₖ) + Σ Bᵢ u(t − τᵢ),
       u(t) = K (C x(t) + ∫ G(θ) u(t − θ) dθ + Σ Gⱼ u(t − θⱼ)).

Its roots are those of det Δ(s, p), where Δ acts on (x, u) and is a sum of terms Mₖ(p) fₖ(s): each
fₖ is sʲ e^(−sτ), from a `Term`, or the transform of a kernel, from an `Integral`. Keeping u apart
from x records that the feedback has low rank. A system without a gain has only the first sum.
In a retarded system E is the identity and no term has a derivative. With E = 0, the terms can spell
out any matrix of quasi-polynomials.

If it has a `period`, its matrices and delays may depend on t, and its roots are Floquet exponents.
"""

import operator
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import NamedTuple

import numpy as np
import scipy
import sympy as sp
from flint import acb

from symtppf._cached import cached_property
from symtppf.arithmetic.bounded import Array
from symtppf.errors import InputError, InputTypeError
from symtppf.model.computed import Matrix
from symtppf.model.domain import Domain
from symtppf.model.matrix import ExactMatrix
from symtppf.model.reader import Number, Substitution, require_values
from symtppf.model.time import require_no_period

# What JSON can hold.
Json = str | int | None | Sequence["Json"] | Mapping[str, "Json"]
Record = dict[str, Json]


class WrittenDelay(NamedTuple):
    """A delay as the user wrote it. Equal ones from different ``places`` can drift apart."""

    length: sp.Expr
    place: str = ""


@dataclass(frozen=True)
class Term:
    """``matrix`` times the derivative of that ``order`` of a signal, ``delay`` ago.

    If the delay is a sum of some that other terms share, ``written`` lists them, with repeats.
    Otherwise it is the term's own. Only the strong abscissa depends on that.
    """

    matrix: Matrix
    delay: sp.Expr = sp.S.Zero
    order: int = 0
    written: tuple[WrittenDelay, ...] = ()


@dataclass(frozen=True)
class Readout:
    """The signals of a loop of transfer functions, whose reference r enters as Δ(d/dt) x = r.

    Each is the sum of its terms in x. The system's divisor, if any, divides both sums and Δ.
    """

    output: tuple[Term, ...]
    control: tuple[Term, ...]


@dataclass(frozen=True)
class Integral:
    """w(t) = ∫ G(θ) u(t − θ) dθ, for a kernel that is piecewise a sum of exponentials and powers.

    G obeys G′ = ``rate`` G, and jumps by each term's matrix at that term's delay. The jumps must
    bring it back to 0 at the last one. So w′ = ``rate`` w + Σ Mⱼ u(t − θⱼ), and yet the eigenvalues
    of ``rate`` are no poles of its transform.
    """

    rate: ExactMatrix
    jumps: tuple[Term, ...]


class FixedRoot(NamedTuple):
    """A stable root that no parameter moves. Of a conjugate pair, the upper one.

    ``ball()`` encloses it at the current precision, and ``rough`` at some precision.
    """

    ball: Callable[[], acb]
    rough: acb
    multiplicity: int


@dataclass(frozen=True, eq=False)
class FixedModes:
    """Known factors of det Δ: the ``roots`` of the modes that the feedback does not move.

    The gain does not see them, or no input reaches them. The other modes are z = ``basis`` x, with
    the state matrix ``rest``.
    """

    roots: tuple[FixedRoot, ...]
    rest: Matrix
    basis: Matrix


@dataclass(frozen=True, eq=False)
class Estimator:
    """Says that a system's state is (x, e): a plant's, and the error e = x − x̂ of an observer.

    In coupled copies, each observer estimates Σⱼ lᵢⱼ xⱼ. The mean of these estimates decays by
    A − LC whatever the plants do, so a network has those roots once more.

    Attributes:
        error: A − LC.
        roots: All its eigenvalues, if they are known to be constant and stable.
    """

    error: Matrix
    roots: tuple[FixedRoot, ...] | None

    @cached_property
    def projections(self) -> tuple[ExactMatrix, ExactMatrix]:
        """The matrices that take x and e from the state."""
        upper, lower = np.vsplit(np.eye(2 * self.error.shape[0], dtype=int), 2)
        return ExactMatrix(upper), ExactMatrix(lower)

    @cached_property
    def embeddings(self) -> tuple[ExactMatrix, ExactMatrix]:
        """Their transposes, which put x and e into the state."""
        upper, lower = self.projections
        return upper.transpose(), lower.transpose()


class Multiplier(NamedTuple):
    """An eigenvalue of a `Coupling`, with the fields of a `FixedRoot`, and what it stems from."""

    ball: Callable[[], acb]
    rough: acb
    multiplicity: int
    is_real: bool
    eigenvalue: Callable[[], acb]


class Coupling(ABC):
    """Several copies of a system, in which copy i has the input Σⱼ cᵢⱼ K xⱼ.

    The rows of (cᵢⱼ) sum to 0, so it cannot move a certain mean of the states. The roots are those
    of the differences from that mean: one copy's with the gain gK, for each other eigenvalue g.
    """

    @abstractmethod
    def multipliers(self) -> Sequence[Multiplier]:
        """Those eigenvalues."""

    @abstractmethod
    def in_doubles(self) -> tuple["scipy.sparse.csr_array", Array]:
        """The matrix (cᵢⱼ), and each copy's share in the mean."""

    @property
    @abstractmethod
    def strength(self) -> float:
        """μ, where cᵢⱼ = μ lᵢⱼ and each copy measures Σⱼ lᵢⱼ xⱼ."""


@dataclass(frozen=True)
class System:
    """The equations above.

    Attributes:
        state: The terms Aₖ x⁽ʲ⁾(t − σₖ).
        domain: The parameters, and the values that they may take.
        inputs: The terms Bᵢ u(t − τᵢ).
        gain: K, if there are inputs.
        output: C, unless it is the identity.
        integral: The controller's memory of its own inputs.
        coupling: Makes this many coupled copies of the system.
        fixed: Modes of the one, undelayed state term that stay roots. It is for speed only.
        divisor: A system whose roots are all roots of this one, exactly, and are taken away.
        estimator: Marks the second half of the state as the error of an observer.
        mass: E, unless it is the identity. It may be singular.
        memory: The terms Gⱼ u(t − θⱼ), which stand for an integral computed by quadrature.
        readout: The output and the control, if it is a loop of transfer functions.
    """

    state: tuple[Term, ...]
    domain: Domain
    inputs: tuple[Term, ...] = ()
    gain: Matrix | None = None
    output: Matrix | None = None
    integral: Integral | None = None
    coupling: Coupling | None = None
    fixed: FixedModes | None = None
    divisor: "System | None" = None
    estimator: Estimator | None = None
    mass: Matrix | None = None
    memory: tuple[Term, ...] = ()
    readout: Readout | None = None

    @property
    def states(self) -> int:
        """The length of x."""
        return self.state[0].matrix.shape[0]

    @property
    def period(self) -> sp.Expr | None:
        """None for a constant system, and ∞ for one that varies and does not repeat.

        The domain holds it, so whatever is built from a plant's formulas has their period too.
        """
        return self.domain.period

    @cached_property
    def is_real(self) -> bool:
        """Whether its matrices are real wherever the formulas of the domain are."""
        matrices = [term.matrix for term in (*self.state, *self.inputs, *self.memory)]
        return all(m.is_real for m in (*matrices, self.gain, self.output, self.mass) if m)

    @property
    def is_explicit(self) -> bool:
        """Whether it gives x′ from x and its past alone, which makes it retarded."""
        has_derivative = any(term.order for term in (*self.state, *self.inputs))
        return self.mass is None and not self.memory and not has_derivative

    def require_constant(self) -> None:
        """For solvers that cannot handle a system that varies with time."""
        require_no_period(self.period, "this computation")

    def require_explicit(self, what: str) -> None:
        """For solvers that can handle nothing else."""
        if not self.is_explicit:
            raise InputError(
                f"{what} takes only retarded systems x' = Σ A x(t − τ) and their loops, without E, "
                "a delayed derivative or quadrature"
            )


class Model(ABC):
    """What a user holds that is a system: a `DelaySystem`, or any closed loop."""

    @abstractmethod
    def system(self) -> System:
        """Its description."""

    @abstractmethod
    def subs(self, /, *pairs: Substitution, **values: Number) -> "Model":
        """The same with values for some parameters."""

    def problem(self) -> Record | None:
        """How a certificate states it. With None, the formulas of its `System` are written out."""
        return None


def system_of(model: object) -> System:
    """The description of ``model``, or an error that says how to get a model."""
    if not isinstance(model, Model):
        raise InputTypeError(
            f"expected a DelaySystem or a closed loop, not a {type(model).__name__}; a controller "
            "such as tppf(plant) gives its loop with .closed_loop(γ), and your own gain, "
            "u = K x, with plant.closed_loop(K)"
        )
    return model.system()


def fixed_system_of(model: object) -> System:
    """`system_of`, for a model whose parameters all have values."""
    system = system_of(model)
    require_values(system.domain.parameters)
    return system


def merged(terms: Iterable[Term]) -> tuple[Term, ...]:
    """One term for each delay and order. Terms that are exactly zero go, unless none is left."""
    groups: dict[tuple[sp.Expr, int], list[Matrix]] = {}
    # Exact entries are added first, because only they can be seen to cancel.
    for term in sorted(terms, key=lambda term: not isinstance(term.matrix, ExactMatrix)):
        groups.setdefault((term.delay, term.order), []).append(term.matrix)
    sums = [Term(reduce(operator.add, group), *key) for key, group in groups.items()]
    kept = (t for t in sums if not (isinstance(t.matrix, ExactMatrix) and t.matrix.is_zero))
    return tuple(kept) or tuple(sums[:1])
