"""A transfer function with dead time, as a quotient of two quasi-polynomials."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
import sympy as sp

from symtppf._cached import cached_property
from symtppf.errors import InputError
from symtppf.model.clearing import cleared, written_polynomials
from symtppf.model.description import WrittenDelay
from symtppf.model.domain import Domain
from symtppf.model.formula import is_advance, read_formula, varies
from symtppf.model.notation import sides
from symtppf.model.quasi import DelayPolynomial, Written, advanced_by, least_delay
from symtppf.model.quotients import Ring
from symtppf.model.rational import is_rational_model, rational_tree
from symtppf.model.reader import located
from symtppf.model.written import Formula, substituted_formulas


@dataclass(frozen=True)
class Transfer:
    """``numerator``/``denominator``, each of which the polynomial ``divisor`` divides.

    The roots of ``denominator``/``divisor`` are the modes: the poles, and those that the user wrote
    as a polynomial factor both above and below the bar. The ``name`` is the place of its delays.
    """

    formula: Formula
    name: str
    numerator: DelayPolynomial = field(init=False, compare=False)
    denominator: DelayPolynomial = field(init=False, compare=False)
    divisor: DelayPolynomial = field(init=False, compare=False)

    def __post_init__(self) -> None:
        tree = self.formula.tree
        with located(self.name):
            ring = Ring([tree])
            *parts, divisor = cleared(ring, ring.quotient(tree), written_polynomials(ring, tree))
            top, bottom = advanced_by(parts, least_delay(parts[1]))
            if any(is_advance(term.delay) for term in top.monomials):
                raise InputError("it looks ahead in time; a dead time is exp(-tau*s), with tau ≥ 0")
        object.__setattr__(self, "numerator", top.rewritten(self._placed))
        object.__setattr__(self, "denominator", bottom.rewritten(self._placed))
        object.__setattr__(self, "divisor", divisor)

    def _placed(self, written: Written) -> Written:
        return tuple(WrittenDelay(length, self.name + primes) for length, primes in written)

    @cached_property
    def domain(self) -> Domain:
        """Its parameters, and the values that they may take."""
        found = self.numerator.domain & self.denominator.domain & self.divisor.domain
        return self.formula.domain & found

    def subs(self, values: Mapping[sp.Symbol, sp.Expr]) -> "Transfer":
        """The same at exact ``values`` of some parameters."""
        if values.keys().isdisjoint(self.domain.parameters):
            return self
        with located(self.name):
            (formula,) = substituted_formulas([self.formula], values)
        return Transfer(formula, self.name)

    def __repr__(self) -> str:
        return repr(str(self.formula))

    def latex(self) -> str:
        """The quotient in LaTeX."""
        top, bottom = self.numerator.latex(), self.denominator.latex()
        return top if bottom == "1" else rf"\frac{{{top}}}{{{bottom}}}"


def transfer_function(value: object, name: str) -> Transfer:
    """Read a number, a formula in s, a pair of lists, or a model of python-control or SciPy.

    >>> found = transfer_function("(1 - exp(-s))/(s (s + 2))", "C")
    >>> found.numerator.text(), found.denominator.text(), found.divisor.text()
    ('1 - exp(-s)', 's**2 + 2*s', 's')
    """
    if isinstance(value, Transfer):
        return Transfer(value.formula, name)
    with located(name):
        if isinstance(value, np.ndarray | sp.MatrixBase) and math.prod(value.shape) == 1:
            value = np.ravel(value)[0]
        if isinstance(value, sp.Equality) or (isinstance(value, str) and sides(value, "s")[1:]):
            raise InputError("it is an equation; give the transfer function alone, without '='")
        tree = rational_tree(value) if is_rational_model(value) else read_formula(value)
        if not varies(tree) and sp.Symbol("z", real=True) in tree.free_symbols:
            raise InputError("it is a formula in z; give one in s, for continuous time")
        formula = Formula(tree)
    return Transfer(formula, name)
