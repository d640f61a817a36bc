"""Two transfer functions and a dead time in a loop with negative feedback."""

from dataclasses import dataclass, replace

import sympy as sp

from symtppf._cached import cached_property
from symtppf.errors import InputError
from symtppf.model import terms
from symtppf.model.description import Model, Readout, System
from symtppf.model.domain import Domain
from symtppf.model.formula import lag
from symtppf.model.quasi import DelayPolynomial, system_from
from symtppf.model.reader import Number, Substitution, named_values, parameter_values
from symtppf.model.transfer import Transfer, transfer_function
from symtppf.model.typeset import literal
from symtppf.model.written import Formula


@dataclass(frozen=True, repr=False)
class TransferLoop(Model):
    """The loop that `feedback` gives. It stands wherever a `DelaySystem` does.

    Example:
        >>> feedback("1/(s + 1)", "k", delay="tau").subs(k=2)
        feedback('1/(s + 1)', '2', delay='tau')
    """

    _plant: Transfer
    _controller: Transfer
    _dead_time: Transfer

    def __post_init__(self) -> None:
        if not self._function.merged():
            raise InputError("the loop has no solution, because 1 + P C is 0 for every s")

    @cached_property
    def _forward(self) -> DelayPolynomial:
        return self._plant.numerator * self._controller.numerator * self._dead_time.numerator

    @cached_property
    def _function(self) -> DelayPolynomial:
        return self._plant.denominator * self._controller.denominator + self._forward

    @cached_property
    def _domain(self) -> Domain:
        written = self._plant.domain & self._controller.domain & self._dead_time.domain
        return written & self._function.domain

    @property
    def delay(self) -> sp.Expr:
        """The dead time that was given apart from P and C."""
        return self._dead_time.numerator.monomials[0].delay

    @property
    def parameters(self) -> tuple[sp.Symbol, ...]:
        """The symbols that have no value yet, by name."""
        return self._domain.parameters

    def system(self) -> System:
        """The description from which the solvers start."""
        divisor = self._plant.divisor * self._controller.divisor
        control = self._plant.denominator * self._controller.numerator
        readout = Readout(self._forward.terms(), control.terms())
        return replace(system_from([[self._function]], divisor, self._domain), readout=readout)

    def subs(self, /, *pairs: Substitution, **values: Number) -> "TransferLoop":
        """The loop with exact values, or other formulas, for some parameters.

        Args:
            *pairs: A dictionary from names or symbols, a list of pairs, or a name and its value.
            **values: The same as keywords.

        Raises:
            InputError: There is no such parameter, or the loop is not valid at these values.
        """
        given = parameter_values(named_values(pairs, values), self.parameters)
        return TransferLoop(*(part.subs(given) for part in parts_of(self)))

    def __repr__(self) -> str:
        return f"feedback({self._plant!r}, {self._controller!r}, delay={literal(self.delay)})"

    def _repr_latex_(self) -> str:
        parts = (part.latex() for part in parts_of(self))
        product = " ".join(rf"\left({part}\right)" for part in parts if part != "1")
        return rf"$\displaystyle 1 + {product or 1} = 0$"


def parts_of(loop: TransferLoop) -> tuple[Transfer, Transfer, Transfer]:
    """P, C and the dead time. They are no attributes, since their class is not public."""
    return loop._plant, loop._controller, loop._dead_time


def feedback(P: object, C: object = 1, delay: Number = 0) -> TransferLoop:
    """The loop y = P exp(−s·delay) u, u = C (r − y), with one input and one output.

    Its roots are those of den_P·den_C + num_P·num_C·exp(−s·delay), so a pole that the other part
    cancels stays a root. A removable singularity within P or within C is none.

    Args:
        P: The plant: a formula in s as text or in SymPy, which may hold dead times, a model of
            python-control or SciPy, or (numerator, denominator) by descending powers.
        C: The controller, in any of these forms.
        delay: A further dead time.

    Returns:
        A model for the root finder, the searches and `simulate`.

    Raises:
        InputError: A part cannot be read, looks ahead in time, is in discrete time, or has several
            inputs or outputs.
        LimitError: The loop is too long when multiplied out.

    Example:
        >>> feedback("exp(-2s)/(3s + 1)", "kp + ki/s").parameters
        (ki, kp)
    """
    return loop_of(transfer_function(P, "P"), transfer_function(C, "C"), delay)


def loop_of(plant: Transfer, controller: Transfer, delay: Number) -> TransferLoop:
    """`feedback` for parts that have been read, under the names that the user knows them by."""
    length = terms.read_delay(delay, "delay")
    return TransferLoop(plant, controller, Transfer(Formula(lag(length)), "delay"))
