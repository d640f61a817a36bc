"""The notation of formulas: from text to a syntax tree. Nothing in the text is ever run.

It is a small part of Python's, with ``^`` for a power and with exact decimals. A definition is
``name = ...``, ``name(t) = ...`` or ``name[i](t) = ...``.
"""

import ast
import re
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from symtppf.errors import InputError, InputTypeError, LimitError
from symtppf.model.expressions import DECIMAL, decimal
from symtppf.model.parser import normalised

TIME = "t"
# Ten times the longest equation of the paper.
MAX_LENGTH = 10_000
# The tree is walked by recursion, which must stay well inside Python's stack.
MAX_DEPTH = 120

_SIGNS = str.maketrans({"^": "**", "≤": "<=", "≥": ">="})
_DEFINING_SIGN = re.compile(r"(?<![=<>!])=(?!=)")


def _plain(text: str) -> str:
    if not isinstance(text, str):
        raise InputTypeError(f"a formula must be text, not {type(text).__name__}")
    if len(text) > MAX_LENGTH:
        raise LimitError(f"the formula is past the limit of {MAX_LENGTH} characters")
    return " ".join(normalised(text).translate(_SIGNS).split())


def is_definition(text: str) -> bool:
    """Whether the text has a single ``=``."""
    return bool(_DEFINING_SIGN.search(_plain(text)))


def parse(text: str) -> ast.expr:
    """The tree of a formula, in which every decimal has become an exact fraction."""
    if is_definition(text):
        raise InputError(f"{text!r} has a single =, which defines a name; an equation has ==")
    return _parsed(_plain(text))


@lru_cache(maxsize=4096)
def _parsed(text: str) -> ast.expr:
    if "#" in text:
        raise InputError(f"cannot read {text!r}: the character '#' has no meaning in a formula")
    try:
        tree = ast.parse(text, mode="eval").body
    except (SyntaxError, ValueError) as error:
        advice = "check its brackets, and write every product with *"
        raise InputError(f"cannot read {text!r}: {advice}") from error
    except (RecursionError, MemoryError) as error:
        raise LimitError("the formula is nested too deeply; define names for its parts") from error
    level: list[ast.AST] = [tree]
    for _ in range(MAX_DEPTH):
        level = [child for node in level for child in ast.iter_child_nodes(node)]
    if level:
        raise LimitError("the formula is nested too deeply; define names for its parts")
    for node in ast.walk(tree):
        if isinstance(node, ast.Constant) and isinstance(node.value, float):
            numeral = DECIMAL.fullmatch(ast.get_source_segment(text, node) or "")
            if numeral is None:
                raise InputError(f"cannot read a number in {text!r}")
            exact = decimal(numeral)
            node.value = Fraction(int(exact.p), int(exact.q))  # type: ignore[assignment]
    return tree


def shown(tree: ast.AST) -> str:
    """A tree as text again."""
    text = re.sub(r" (\*\*?|/) ", r"\1", ast.unparse(tree))
    return re.sub(r"Fraction\((\d+), (\d+)\)", r"(\1/\2)", text)


@lru_cache(maxsize=4096)
def names_in(tree: ast.AST) -> frozenset[str]:
    """The names that a formula looks up and does not bind itself. ``B[i]`` gives ``B[]``."""

    def inside(*nodes: ast.AST) -> frozenset[str]:
        return frozenset().union(*map(names_in, nodes))

    match tree:
        case ast.Name(name):
            return frozenset([name])
        case ast.Subscript(ast.Name(name), index):
            return inside(index) | {f"{name}[]"}
        case ast.Call(ast.Name("integral"), [integrand, ast.Name(variable), *limits]):
            return (inside(integrand) - {variable}) | inside(*limits)
        case ast.GeneratorExp(term, loops):
            names = inside(term)
            for loop in reversed(loops):
                names = ((names | inside(*loop.ifs)) - inside(loop.target)) | inside(loop.iter)
            return names
    return inside(*ast.iter_child_nodes(tree))


@dataclass(frozen=True)
class Definition:
    """``name[indices](time) = body``. With indices, ``name`` ends in ``[]``."""

    name: str
    indices: tuple[str, ...]
    time: str | None
    body: ast.expr

    @classmethod
    def read(cls, text: str) -> "Definition":
        left, body = _DEFINING_SIGN.split(_plain(text), maxsplit=1)
        head, time = parse(left), None
        match head:
            case ast.Call(function, [ast.Name(variable)], []):
                head, time = function, variable
        match head:
            case ast.Name(name):
                return cls(name, (), time, parse(body))
            case ast.Subscript(ast.Name(name), where):
                items = where.elts if isinstance(where, ast.Tuple) else [where]
                indices = tuple(item.id for item in items if isinstance(item, ast.Name))
                if len(indices) == len(items):
                    return cls(f"{name}[]", indices, time, parse(body))
        raise InputError(
            f"{left.strip()} cannot be defined: the left of = is like K, z(t) or z[i](t). "
            "Write a hypothesis with =="
        )

    @property
    def uses(self) -> frozenset[str]:
        return names_in(self.body) - {*self.indices, self.time}


@dataclass(frozen=True)
class Link:
    """One comparison of a chain. ``relation`` is ``==``, ``<=`` or ``<``.

    ``bound`` holds the values of the indices of an enclosing ``all(... for ...)``.
    """

    left: ast.expr
    relation: str
    right: ast.expr
    bound: dict[str, object]

    @classmethod
    def chain(cls, tree: ast.Compare, bound: dict[str, object]) -> Iterator["Link"]:
        sides = [tree.left, *tree.comparators]
        for left, sign, right in zip(sides, tree.ops, sides[1:], strict=False):
            match sign:
                case ast.Eq():
                    yield cls(left, "==", right, bound)
                case ast.LtE() | ast.Lt():
                    yield cls(left, "<" if isinstance(sign, ast.Lt) else "<=", right, bound)
                case ast.GtE() | ast.Gt():
                    yield cls(right, "<" if isinstance(sign, ast.Gt) else "<=", left, bound)
                case _:
                    raise InputError(f"{shown(tree)}: compare with ==, <=, <, >= or >")

    @property
    def uses(self) -> frozenset[str]:
        return (names_in(self.left) | names_in(self.right)).difference(self.bound)

    def __str__(self) -> str:
        indices = "".join(f", with {name} = {value}" for name, value in self.bound.items())
        return f"{shown(self.left)} {self.relation} {shown(self.right)}{indices}"
