"""Formulas written as text, and the setting that gives them a value.

The ledger shows the very text that it checks. The notation is a part of Python's, read by walking
the syntax tree: arithmetic, chains of comparisons, ``X.T``, ``B[i]``, ``sum(... for i in ...)``,
``exp(X*time)``, ``integral(f, s, low, high)`` and ``dot(x)(t)``. A definition is ``name = ...``,
``name(t) = ...`` or ``name[i](t) = ...``.
"""

import ast
import copy
import operator
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache, reduce
from typing import Any, Self

from symtppf.arithmetic.balls import integer_power

#: A function of time. Each setting has its own kinds of times and of values.
Signal = Callable[[Any], Any]
_Names = dict[str, object]

_ARITHMETIC = {ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul}
_RELATIONS = {ast.Eq: "==", ast.LtE: "<=", ast.Lt: "<"}


@cache
def parse(formula: str) -> ast.expr:
    return ast.parse(f"({formula})", mode="eval").body


@cache
def names_in(tree: ast.expr) -> frozenset[str]:
    """The names that a formula may look up; ``B[i]`` gives ``B[]``, ``B1``, ``B2`` and ``B3``."""
    nodes = list(ast.walk(tree))
    indexed = [node.value for node in nodes if isinstance(node, ast.Subscript)]
    plain = {node.id for node in nodes if isinstance(node, ast.Name) and node not in indexed}
    return frozenset(plain).union(
        f"{ast.unparse(node)}{suffix}" for node in indexed for suffix in ("[]", 1, 2, 3)
    )


def is_identity(formula: str) -> bool:
    """Whether the formula claims equalities only."""
    return not any(isinstance(node, ast.Lt | ast.LtE) for node in ast.walk(parse(formula)))


@dataclass(frozen=True)
class Definition:
    name: str
    index: str | None
    time: str | None
    body: ast.expr

    @classmethod
    def read(cls, text: str) -> "Definition":
        left, body = text.split(" = ", 1)
        head, _, time = left.strip().rstrip(")").partition("(")
        name, _, index = head.rstrip("]").partition("[")
        return cls(f"{name}[]" if index else name, index or None, time or None, parse(body))


class Setting:
    """Values for the names in formulas. Subclasses supply the arithmetic.

    ``values`` take precedence over ``own`` definitions, and those over the paper's.
    """

    exact: bool

    def __init__(self, name: str, values: Mapping[str, object], own: Iterable[str] = ()) -> None:
        self.name = name
        self._given: _Names = {
            "all": all,
            "sum": lambda terms: reduce(operator.add, terms),
            **values,
        }
        self._own = {definition.name: definition for definition in map(Definition.read, own)}
        self._definitions = self._own
        self._known: _Names = {}

    def number(self, value: int) -> Any:
        raise NotImplementedError

    def exp(self, matrix: Any, time: Any) -> Any:
        raise NotImplementedError

    def integral(self, integrand: Signal, low: Any, high: Any) -> Any:
        raise NotImplementedError

    def related(self, left: Any, relation: str, right: Any) -> bool:
        raise NotImplementedError

    def tabulated(self, name: str, signal: Signal) -> Signal:
        """The same function of time, in a form that is cheap to call again."""
        return signal

    def defining(self, texts: Iterable[str]) -> Self:
        """A copy with these definitions of the paper, which keeps the values they leave alone."""
        new = {definition.name: definition for definition in map(Definition.read, texts)}
        definitions = {**self._definitions, **new, **self._own}
        changed = {name for name in new if definitions[name] != self._definitions.get(name)}
        if not changed:
            return self
        other = copy.copy(self)
        other._definitions = definitions
        other._known = {
            name: value for name, value in self._known.items() if not changed & self.needs([name])
        }
        return other

    def needs(self, names: Iterable[str]) -> set[str]:
        """The definitions on which the values of ``names`` rest."""
        found, waiting = set(), list(names)
        while waiting:
            name = waiting.pop()
            if name in self._definitions and name not in self._given and name not in found:
                found.add(name)
                waiting += names_in(self._definitions[name].body)
        return found

    def from_paper(self, formula: str) -> set[str]:
        """The paper's definitions on which a formula rests here."""
        return self.needs(names_in(parse(formula))) - self._own.keys()

    def value(self, formula: str) -> object:
        return self._value(parse(formula), {})

    def __getitem__(self, name: str) -> Any:
        if name in self._given:
            return self._given[name]
        if name not in self._known:
            definition = self._definitions[name]
            if index := definition.index:
                self._known[name] = cache(lambda i: self._define(definition, {index: i}))
            else:
                self._known[name] = self._define(definition, {})
        return self._known[name]

    def _define(self, definition: Definition, bound: _Names) -> object:
        if definition.time is None:
            return self._value(definition.body, bound)
        return self.tabulated(
            definition.name, self._function(definition.body, definition.time, bound)
        )

    def _function(self, body: ast.expr, variable: str, bound: _Names) -> Signal:
        return lambda value: self._value(body, {**bound, variable: value})

    def _value(self, node: ast.expr, bound: _Names) -> Any:
        match node:
            case ast.Name(name):
                return bound[name] if name in bound else self[name]
            case ast.BinOp(left, sign, right):
                return self._arithmetic(self._value(left, bound), sign, self._value(right, bound))
            case ast.Call(ast.Name("exp"), [ast.BinOp(matrix, ast.Mult(), time)]):
                return self.exp(self._value(matrix, bound), self._value(time, bound))
            case ast.Call(ast.Name("integral"), [integrand, ast.Name(variable), low, high]):
                limits = self._value(low, bound), self._value(high, bound)
                return self.integral(self._function(integrand, variable, bound), *limits)
            case ast.Call(function, arguments):
                return self._value(function, bound)(*(self._value(a, bound) for a in arguments))
            case ast.Constant(int(value) | str(value)):
                return value
            case ast.UnaryOp(ast.USub(), operand):
                return -self._value(operand, bound)
            case ast.Attribute(matrix, "T"):
                return self._value(matrix, bound).transpose()
            case ast.Attribute(matrix, "H"):
                return self._value(matrix, bound).conjugate().transpose()
            case ast.Subscript(ast.Name(name), where):
                index = self._value(where, bound)
                family = f"{name}[]"
                if family in self._given or family in self._definitions:
                    return self[family](index)
                return self[f"{name}{index}"]
            case ast.Tuple(items):
                return tuple(self._value(item, bound) for item in items)
            case ast.GeneratorExp(term, loops):
                return [self._value(term, each) for each in self._loop(loops, bound)]
            case ast.Compare(first, signs, others):
                sides = [self._value(side, bound) for side in (first, *others)]
                relations = (_RELATIONS[type(sign)] for sign in signs)
                return all(map(self.related, sides, relations, sides[1:]))
        raise SyntaxError(f"{ast.unparse(node)} is outside the ledger's notation")

    def _arithmetic(self, left: Any, sign: ast.operator, right: Any) -> Any:
        if isinstance(sign, ast.Pow):
            return integer_power(left, right)
        if isinstance(sign, ast.Div):
            return left * (self.number(1) / right)
        return _ARITHMETIC[type(sign)](left, right)

    def _loop(self, loops: list[ast.comprehension], bound: _Names) -> Iterator[_Names]:
        if not loops:
            yield bound
            return
        variable = ast.unparse(loops[0].target)
        for item in self._value(loops[0].iter, bound):
            yield from self._loop(loops[1:], {**bound, variable: item})
