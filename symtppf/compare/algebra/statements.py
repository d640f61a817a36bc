"""The public face of the algebra: declare names, give definitions and hypotheses, check claims."""

import copy
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from graphlib import CycleError, TopologicalSorter

from symtppf.arithmetic.precision import LOW_BITS, precision
from symtppf.compare.algebra.calculus import variable
from symtppf.compare.algebra.declarations import Names, declared
from symtppf.compare.algebra.formal import FUNCTIONS, Formal
from symtppf.compare.algebra.notation import TIME, Definition, Link, is_definition
from symtppf.compare.algebra.outcome import Outcome, refuted
from symtppf.compare.algebra.prover import Prover, rates_in
from symtppf.compare.algebra.refuter import Refuter
from symtppf.compare.algebra.setting import FORMS, needs
from symtppf.compare.algebra.signs import Signs
from symtppf.compare.algebra.terms import Beyond, Sum
from symtppf.errors import InputError, LimitError


class Algebra:
    """Matrices, scalars, delays and signals, about which claims can be proved or refuted.

    Args:
        matrices: Shapes by name, as ``{"A": "n x n", "B1 B2": "n x m"}``. A shape may be followed
            by "symmetric", "positive definite", "invertible" or "complex".
        scalars: Names of real numbers, or a dict that calls each "real", "positive",
            "nonnegative" or "complex".
        delays: Names of numbers that are not negative.
        signals: Lengths by name, as ``{"x": "n", "u": "m"}``, perhaps followed by "complex".
            A signal is a smooth column vector, defined at all times.

    Raises:
        InputError: If a declaration cannot be read.

    Formulas are text, which is parsed and never run. docs/algebra.md has their notation.

    >>> plant = Algebra({"A": "n x n", "B": "n x m"}, delays="h", signals={"x": "n", "u": "m"})
    >>> plant = plant.given(
    ...     "dot(x)(t) == A*x(t) + B*u(t - h)",
    ...     "p(t) = exp(A*h)*x(t) + integral(exp(A*(t - s))*B*u(s), s, t - h, t)",
    ... )
    >>> plant.check("p(t) == x(t + h)")
    proved
    >>> plant.check("dot(p)(t) == A*p(t) + B*u(t - h)").holds
    False
    """

    def __init__(
        self, matrices: Names = (), scalars: Names = (), delays: Names = (), signals: Names = ()
    ) -> None:
        self._declarations = declared(matrices, scalars, delays, signals)
        self._definitions: dict[str, Definition] = {}
        self._hypotheses: tuple[Link, ...] = ()
        self._texts: tuple[str, ...] = ()
        for name, each in self._declarations.items():
            if name in (*FUNCTIONS, *FORMS) or (name == TIME and each.role != "scalar"):
                raise InputError(f"{name} has a meaning already; choose another name")
        if TIME in self._declarations and self._declarations[TIME].traits:
            raise InputError("t may be declared only as a plain real scalar")

    @property
    def names(self) -> tuple[str, ...]:
        """The names that are declared or defined."""
        return (*self._declarations, *self._definitions)

    def given(self, *formulas: str) -> "Algebra":
        """A new algebra with these definitions and hypotheses too. This one stays as it is.

        A formula with ``=`` defines a name. One with ``==``, ``<=`` or ``<`` is a hypothesis, and
        holds at every time t, unless t was declared as a scalar to make it one instant.

        Raises:
            InputError: If a formula cannot be read, or its names or shapes do not fit.
        """
        new = copy.copy(self)
        new._definitions = dict(self._definitions)
        new._texts = (*self._texts, *formulas)
        added = {text: Definition.read(text) for text in formulas if is_definition(text)}
        for definition in added.values():
            if definition.name in (*new.names, *FUNCTIONS, *FORMS, TIME):
                raise InputError(
                    f"{definition.name} has a meaning already; to assume an equation, write =="
                )
            new._definitions[definition.name] = definition
        new._refuse_cycles()
        formal = new._formal()
        for text in formulas:
            with _reading(text), suppress(Beyond):
                if text in added:
                    new._try(added[text], formal)
                else:
                    links = formal.links(text)
                    new._hypotheses += tuple(links)
                    for link in links:
                        formal.gap(link)
        return new

    def check(self, claim: str) -> Outcome:
        """Prove a claim for all values of the declared names, or find a counterexample.

        The claim is a chain of ``==``, ``<=`` and ``<``, and each of its steps is checked.

        Returns:
            An `Outcome`, whose ``holds`` is True, False, or None if neither was achieved.

        Raises:
            InputError: If the claim cannot be read, or its names or shapes do not fit.
        """
        with _reading(claim):
            # Every step is read before any is refuted, so that a fault in the text always shows.
            attempts = [(link, self._prove(link, False)) for link in self._formal().links(claim)]
            undecided = []
            for link, outcome in attempts:
                if outcome is None:
                    outcome = self._refute(link)
                    if outcome.holds is False:
                        return outcome
                    outcome = self._prove(link, True) or outcome
                if not outcome:
                    undecided.append(outcome)
        return undecided[0] if undecided else Outcome(True)

    def __repr__(self) -> str:
        return "\n  ".join([f"Algebra of {', '.join(self._declarations)}", *self._texts])

    def _formal(self, rates: dict[str, Sum] | None = None) -> Formal:
        return Formal(self._declarations, self._definitions, rates)

    def _refuse_cycles(self) -> None:
        uses = {name: needs(each.uses, {}, self.names) for name, each in self._definitions.items()}
        try:
            TopologicalSorter(uses).prepare()
        except CycleError as error:
            raise InputError(
                f"{error.args[1][0]} is defined through itself; declare it, and write =="
            ) from None

    def _try(self, definition: Definition, formal: Formal) -> None:
        """Raise now what the use of a definition would raise later."""
        if TIME in definition.uses and TIME not in self._declarations:
            name = definition.name.removesuffix("[]")
            raise InputError(f"{name} depends on t, so define it as {name}(t) = ...")
        if not definition.indices:
            value = formal[definition.name]
            if definition.time:
                value(variable(TIME))

    def _gaps(self, formal: Formal) -> Iterator[tuple[str, Sum]]:
        """The relation and the gap of each hypothesis that the algebra can work with."""
        for link in self._hypotheses:
            with suppress(Beyond):
                yield link.relation, formal.gap(link)

    def _prove(self, link: Link, is_deep: bool) -> Outcome | None:
        """The outcome if the link is proved or is out of the algebra's reach, and else None."""
        always = TIME not in self._declarations
        zeros = [gap for relation, gap in self._gaps(self._formal()) if relation == "=="]
        formal = self._formal(rates_in(zeros) if always else None)
        try:
            goal = formal.gap(link)
        except Beyond as limit:
            return Outcome(None, str(link), reason=str(limit))
        if link.relation != "==" and goal.shape[0] != goal.shape[1]:
            raise InputError("only scalars and square matrices can be compared by < or <=")
        gaps = list(self._gaps(formal))
        with suppress(Beyond):
            signs = Signs([(gap, relation == "<") for relation, gap in gaps if relation != "=="])
            if link.relation != "==" and not is_deep and signs.proves(goal, link.relation == "<"):
                return Outcome(True)
            prover = Prover(formal, [gap for relation, gap in gaps if relation == "=="], always)
            if link.relation != "<" and prover.proves(goal, is_deep):
                return Outcome(True)
        return None

    def _refute(self, link: Link) -> Outcome:
        try:
            with precision(LOW_BITS):
                refuter = Refuter(self._declarations, self._definitions, self._hypotheses, link)
                if found := refuter.search():
                    return refuted(str(link), found.instance, found.left, found.right)
        except Beyond as limit:
            return Outcome(None, str(link), reason=f"no proof was found, and {limit}")
        return Outcome(None, str(link), reason="neither a proof nor a counterexample was found")


@contextmanager
def _reading(formula: str) -> Iterator[None]:
    """Name the formula in the errors that it causes."""
    try:
        yield
    except RecursionError:
        raise LimitError("the definitions are nested too deeply") from None
    except InputError as error:
        if isinstance(formula, str) and repr(formula) not in str(error) and len(formula) < 200:
            raise type(error)(f"in {' '.join(formula.split())!r}: {error}") from None
        raise
