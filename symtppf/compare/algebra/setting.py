"""A setting gives formulas a value, by walking their trees. Subclasses supply the arithmetic.

The prover, the search for counterexamples and the ledger's numerical trials all read a formula
through this one walk, so they cannot disagree about what it says.
"""

import ast
import difflib
import inspect
import operator
from collections.abc import Callable, Iterable, Iterator, Mapping
from fractions import Fraction
from functools import cache, reduce
from typing import Any, TypeAlias

from symtppf.compare.algebra.notation import Definition, Link, parse, shown
from symtppf.errors import InputError, LimitError

# A number, a matrix, a signal or a tuple of them, in whatever form the subclass keeps those.
Value: TypeAlias = Any
Signal: TypeAlias = Callable[[Value], Value]
Bound: TypeAlias = dict[str, Value]

# Far above any power or any number of terms that is written out in a paper.
MAX_POWER, MAX_ITEMS = 64, 10_000
# Powers of powers of a plain number stop here, long before they fill the memory.
_MAX_NUMBER_BITS = 100_000

# The calls that the walk itself carries out, and how each is written.
FORMS = {
    "integral": "integral(f(s), s, low, high)",
    "diff": "diff(formula, t)",
    "dot": "dot(x)(t), for a signal x",
    "sum": "sum(term for i in (1, 2, 3))",
    "all": "all(claim for i in (1, 2, 3)), around a whole claim",
}

_COMPARISONS = {
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
}


def is_plain(value: Value) -> bool:
    """Whether it is a whole number or a fraction, which every setting keeps as it is."""
    return isinstance(value, int | Fraction)


def _whole(value: Value, role: str) -> int:
    if not is_plain(value) or value.denominator != 1:
        raise InputError(f"{role} must be a whole number")
    return int(value)


def _range(*ends: Value) -> tuple[int, ...]:
    if len(ends) != 2:
        raise InputError("write range(first, stop), which ends before stop")
    first, stop = (_whole(end, "an end of a range") for end in ends)
    if stop - first > MAX_ITEMS:
        raise LimitError(f"a range is past the limit of {MAX_ITEMS} items")
    return tuple(range(first, stop))


def _entry(table: Value, index: Value) -> Value:
    if not isinstance(table, tuple) or not 1 <= _whole(index, "an index") <= len(table):
        raise InputError(f"there is no entry {index}; indices count from 1")
    return table[int(index) - 1]


def _takes(function: Callable[..., Value], arguments: list[Value]) -> bool:
    try:
        inspect.signature(function).bind(*arguments)
    except TypeError:
        return False
    return True


def needs(
    names: Iterable[str], definitions: Mapping[str, Definition], known: Iterable[str]
) -> set[str]:
    """Every name on which ``names`` rest, through the definitions. ``known`` have values."""
    available = {*known, *definitions}
    found, waiting = set(), list(names)
    while waiting:
        name = waiting.pop()
        if name.endswith("[]") and name not in available:
            stem = name.removesuffix("[]")
            numbered = [n for n in available if n.startswith(stem) and n[len(stem) :].isdigit()]
            waiting += numbered or [stem]
        elif name not in found:
            found.add(name)
            waiting += definitions[name].uses if name in definitions else ()
    return found


class Setting:
    """``values`` and ``definitions`` for the names in formulas; the values take precedence."""

    def __init__(self, values: Mapping[str, Value], definitions: Mapping[str, Definition]) -> None:
        self.values: dict[str, Value] = {"range": _range, **values}
        self.definitions = {k: v for k, v in definitions.items() if k not in self.values}
        self.steps = 0
        self._known: dict[str, Value] = {}

    def lift(self, value: Value) -> Value:
        """An operand in the subclass's own form, given in that form or as a plain number."""
        raise NotImplementedError

    def add(self, left: Value, right: Value) -> Value:
        return left + right

    def multiply(self, left: Value, right: Value) -> Value:
        return left * right

    def inverse(self, value: Value) -> Value:
        return value**-1

    def divide(self, left: Value, right: Value) -> Value:
        return self.multiply(left, self.inverse(right))

    def transpose(self, value: Value) -> Value:
        return value.transpose()

    def conjugate(self, value: Value) -> Value:
        return value.conjugate()

    def squared_norm(self, value: Value) -> Value:
        """‖value‖², which is smooth where the norm itself is not."""
        raise NotImplementedError

    def integral(self, integrand: Signal, low: Value, high: Value) -> Value:
        raise NotImplementedError

    def derivative(self, signal: Signal, time: Value) -> Value:
        raise NotImplementedError

    def dot(self, signal: Signal) -> Signal:
        return lambda time: self.derivative(signal, self.lift(time))

    def signal(self, name: str, function: Signal) -> Signal:
        """A defined signal, in the form in which the subclass wants to call it."""
        return function

    def links(self, formula: str) -> list[Link]:
        """The single comparisons that a claim makes."""
        links = list(self._links(parse(formula), {}))
        if not links:
            raise InputError(f"{formula!r} claims nothing: its loop is empty")
        return links

    def sides(self, link: Link) -> tuple[Value, Value]:
        return self._operand(link.left, link.bound), self._operand(link.right, link.bound)

    def __contains__(self, name: str) -> bool:
        return name in self.values or name in self.definitions

    def __getitem__(self, name: str) -> Value:
        if name in self.values:
            return self.values[name]
        if name not in self.definitions:
            close = difflib.get_close_matches(name, [*self.values, *self.definitions], 1)
            advice = f"; did you mean {close[0]}?" if close else ""
            raise InputError(f"{name} is neither declared nor defined{advice}")
        if name not in self._known:
            definition = self.definitions[name]
            member = cache(lambda index: self._defined(definition, index))
            self._known[name] = member if definition.indices else member(())
        return self._known[name]

    def _links(self, node: ast.expr, bound: Bound) -> Iterator[Link]:
        match node:
            case ast.Compare():
                yield from Link.chain(node, bound)
            case ast.Call(ast.Name("all"), [ast.GeneratorExp(claim, loops)], []):
                for each in self._loop(loops, bound):
                    yield from self._links(claim, each)
            case _:
                raise InputError(f"{shown(node)} claims nothing; compare two sides with == or <=")

    def _defined(self, definition: Definition, index: Value) -> Value:
        indices = index if isinstance(index, tuple) else (index,)
        if len(indices) != len(definition.indices):
            raise InputError(f"{definition.name} is defined with {len(definition.indices)} indices")
        bound = dict(zip(definition.indices, indices, strict=True))
        if definition.time is None:
            return self._value(definition.body, bound)
        name = definition.name + "".join(map(str, indices))
        return self.signal(name, self._function(definition.body, definition.time, bound))

    def _function(self, body: ast.expr, variable: str, bound: Bound) -> Signal:
        return lambda value: self._operand(body, {**bound, variable: self.lift(value)})

    def _operand(self, node: ast.expr, bound: Bound) -> Value:
        return self.lift(self._quantity(node, bound))

    def _quantity(self, node: ast.expr, bound: Bound) -> Value:
        value = self._value(node, bound)
        if callable(value):
            raise InputError(f"{shown(node)} needs an argument, as in {shown(node)}(t)")
        return value

    def _value(self, node: ast.expr, bound: Bound) -> Value:
        self.steps += 1
        match node:
            case ast.Name(name):
                return bound[name] if name in bound else self[name]
            case ast.BinOp(ast.Call(ast.Name("norm"), [inner], []), ast.Pow(), ast.Constant(2)):
                return self.squared_norm(self._operand(inner, bound))
            case ast.BinOp(_, ast.Pow(), ast.Name("T" | "H" as name)) if name not in self:
                raise InputError(f"{shown(node)}: write a transpose as A.{name}")
            case ast.BinOp(left, ast.Add() | ast.Sub() | ast.Mult() | ast.Div() | ast.Pow(), right):
                operands = self._quantity(left, bound), self._quantity(right, bound)
                return self._arithmetic(node.op, *operands)
            case ast.Call(function, arguments, []):
                return self._call(function, arguments, bound)
            case ast.Constant(value) if is_plain(value) or isinstance(value, str):
                return value
            case ast.UnaryOp(ast.USub() | ast.UAdd() as sign, operand):
                factor = -1 if isinstance(sign, ast.USub) else 1
                return self._arithmetic(ast.Mult(), factor, self._quantity(operand, bound))
            case ast.Attribute(matrix, "T"):
                return self.transpose(self._operand(matrix, bound))
            case ast.Attribute(matrix, "H"):
                return self.transpose(self.conjugate(self._operand(matrix, bound)))
            case ast.Subscript(ast.Name(name), where):
                return self._indexed(name, self._value(where, bound))
            case ast.Tuple(items):
                return tuple(self._value(item, bound) for item in items)
            case ast.GeneratorExp(term, loops):
                return tuple(self._value(term, each) for each in self._loop(loops, bound))
        raise InputError(f"{shown(node)} is outside the notation of formulas")

    def _call(self, function: ast.expr, arguments: list[ast.expr], bound: Bound) -> Value:
        match function, arguments:
            case ast.Name("integral"), [integrand, ast.Name(variable), low, high]:
                limits = self._operand(low, bound), self._operand(high, bound)
                return self.integral(self._function(integrand, variable, bound), *limits)
            case ast.Name("diff"), [body, ast.Name(variable) as at]:
                signal = self._function(body, variable, bound)
                return self.derivative(signal, self._operand(at, bound))
            case ast.Name("dot"), [inner] if callable(signal := self._value(inner, bound)):
                return self.dot(signal)
            case ast.Name("sum"), [ast.GeneratorExp(term, loops)]:
                terms = [self._quantity(term, each) for each in self._loop(loops, bound)]
                return reduce(lambda a, b: self._arithmetic(ast.Add(), a, b), terms or [0])
            case ast.Name(name), _ if name in FORMS:
                raise InputError(f"write {name} as {FORMS[name]}")
        called = self._value(function, bound)
        if not callable(called):
            raise InputError(f"{shown(function)} is no signal or function; a product needs a *")
        values = [self._value(argument, bound) for argument in arguments]
        try:
            return called(*values)
        except TypeError:
            if _takes(called, values):
                raise
            raise InputError(f"{shown(function)} does not take {len(values)} arguments") from None

    def _indexed(self, name: str, index: Value) -> Value:
        if f"{name}[]" in self:
            return self[f"{name}[]"](index)
        if isinstance(index, tuple):
            return reduce(_entry, index, self[name])
        numbered = f"{name}{_whole(index, 'an index')}"
        if numbered not in self and name in self and isinstance(self[name], tuple):
            return _entry(self[name], index)
        return self[numbered]

    def _arithmetic(self, sign: ast.operator, left: Value, right: Value) -> Value:
        if isinstance(sign, ast.Pow):
            return self._power(left, _whole(right, "a power"))
        if isinstance(sign, ast.Sub):
            sign, right = ast.Add(), self._arithmetic(ast.Mult(), -1, right)
        if isinstance(sign, ast.Div) and is_plain(right):
            if right == 0:
                raise InputError("the formula divides by zero")
            sign, right = ast.Mult(), Fraction(1, right)
        if is_plain(left) and is_plain(right):
            return left + right if isinstance(sign, ast.Add) else left * right
        left, right = self.lift(left), self.lift(right)
        if isinstance(sign, ast.Add):
            return self.add(left, right)
        return self.divide(left, right) if isinstance(sign, ast.Div) else self.multiply(left, right)

    def _power(self, base: Value, exponent: int) -> Value:
        if is_plain(base):
            bits = max(base.numerator.bit_length(), base.denominator.bit_length())
            if bits * abs(exponent) > _MAX_NUMBER_BITS:
                raise LimitError("a number in the formula is too large")
            size = base ** abs(exponent)
            return size if exponent >= 0 else self._arithmetic(ast.Div(), 1, size)
        if abs(exponent) > MAX_POWER:
            raise LimitError(f"the power {exponent} is past the limit of {MAX_POWER}")
        base = self.lift(base)
        if exponent == 0:  # The identity of the base's own size.
            return self.add(self.multiply(self.lift(0), base), self.lift(1))
        return reduce(self.multiply, [base if exponent > 0 else self.inverse(base)] * abs(exponent))

    def _loop(self, loops: list[ast.comprehension], bound: Bound) -> list[Bound]:
        bindings = [bound]
        for loop in loops:
            if not isinstance(loop.target, ast.Name) or loop.is_async:
                raise InputError("write a loop as: for i in (1, 2, 3)")
            longer: list[Bound] = []
            for outer in bindings:
                items = self._value(loop.iter, outer)
                if not isinstance(items, tuple):
                    raise InputError(f"{shown(loop.iter)} is no list of values, such as (1, 2, 3)")
                longer += ({**outer, loop.target.id: item} for item in items)
                if len(longer) > MAX_ITEMS:
                    raise LimitError(f"a loop is past the limit of {MAX_ITEMS} items")
            bindings = [each for each in longer if all(self._passes(c, each) for c in loop.ifs)]
        return bindings

    def _passes(self, condition: ast.expr, bound: Bound) -> bool:
        """Whether the filter of a loop lets these indices through."""
        if isinstance(condition, ast.Compare):
            sides = [self._value(side, bound) for side in (condition.left, *condition.comparators)]
            signs = [type(sign) for sign in condition.ops]
            if all(map(is_plain, sides)) and all(sign in _COMPARISONS for sign in signs):
                steps = zip(signs, sides, sides[1:], strict=False)
                return all(_COMPARISONS[sign](left, right) for sign, left, right in steps)
        raise InputError(f"the filter {shown(condition)} must compare indices, as in: if i != j")
