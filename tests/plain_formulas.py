"""Formulas evaluated the plain way, by Python and NumPy, to judge the algebra and the ledger by.

It shares no code with the package. The only text that it runs is that of the tests and the ledger.
"""

import ast
import re
from functools import cache

import numpy as np
from scipy.linalg import expm

NODES, WEIGHTS = np.polynomial.legendre.leggauss(10)
STEP = 2e-3


class Array:
    """A matrix, for which * is the matrix product and a number stands for a multiple of I."""

    __array_ufunc__ = None

    def __init__(self, data):
        self.data = np.atleast_2d(data.data if isinstance(data, Array) else data)

    def __add__(self, other):
        a, b = self.data, Array(other).data
        if a.shape != b.shape:
            a, b = (a * np.eye(*b.shape), b) if a.size == 1 else (a, b * np.eye(*a.shape))
        return Array(a + b)

    def __mul__(self, other):
        a, b = self.data, Array(other).data
        return Array(a * b if 1 in (a.size, b.size) else a @ b)

    def __neg__(self):
        return Array(-self.data)

    def __sub__(self, other):
        return self + -Array(other)

    def __rsub__(self, other):
        return -self + other

    def __truediv__(self, other):
        return Array(self.data / Array(other).data.item())

    def __rtruediv__(self, other):
        return Array(other) / self

    def __pow__(self, power):
        return Array(np.linalg.matrix_power(self.data, power))

    __radd__, __rmul__ = __add__, __mul__
    T = property(lambda self: Array(self.data.T))
    H = property(lambda self: Array(self.data.T.conj()))


def number(value):
    return Array(value).data.item()


def integral(function, low, high):
    middle, half = number(low + high) / 2, number(high - low) / 2
    return sum(
        function(middle + half * x) * (w * half) for x, w in zip(NODES, WEIGHTS, strict=True)
    )


def dot(signal):
    def derivative(time):
        near, far = (signal(time + h) - signal(time - h) for h in (STEP, 2 * STEP))
        return (8 * near - far) / (12 * STEP)

    return derivative


def norm(value):
    return float(np.linalg.norm(Array(value).data, 2))


FUNCTIONS = {
    "exp": lambda value: Array(expm(Array(value).data)),
    "inv": lambda value: Array(np.linalg.inv(Array(value).data)),
    "sqrt": lambda value: number(value) ** 0.5,
    "trace": lambda value: Array(value).data.trace(),
    "kron": lambda a, b: Array(np.kron(Array(a).data, Array(b).data)),
    "eye": lambda size: Array(np.eye(size)),
    "Re": lambda value: Array(Array(value).data.real),
    "Im": lambda value: Array(Array(value).data.imag),
    "diff": lambda function, time: dot(function)(time),
    "I": 1,
    **{"norm": norm, "integral": integral, "dot": dot, "sum": sum, "range": range, "all": max},
}


def misfit(*chain):
    """By how much the worst step of a chain is false, beside the size of its sides."""
    worst = 0.0
    for left, sign, right in zip(chain[::2], chain[1::2], chain[2::2], strict=False):
        gap = (Array(right) - left).data
        error = norm(gap)
        if sign != "Eq":
            error = max(-np.linalg.eigvalsh(gap + gap.T.conj())[0] / 2, norm(gap - gap.T.conj()))
        worst = max(worst, error / (norm(left) + norm(right) + 1e-300))
    return worst


class _Rewrite(ast.NodeTransformer):
    def visit_Call(self, node):
        self.generic_visit(node)
        name = getattr(node.func, "id", "")
        if name not in ("integral", "diff"):
            return node
        body, variable, *rest = map(ast.unparse, node.args)
        return (
            ast.parse(f"{name}(lambda {variable}: {body}, {', '.join(rest or [variable])})")
            .body[0]
            .value
        )

    def visit_Subscript(self, node):
        self.generic_visit(node)
        return ast.parse(f"{node.value.id}_({ast.unparse(node.slice).strip('()')})").body[0].value

    def visit_Compare(self, node):
        self.generic_visit(node)
        steps = zip(node.ops, node.comparators, strict=True)
        rest = "".join(f", {type(sign).__name__!r}, {ast.unparse(side)}" for sign, side in steps)
        return ast.parse(f"misfit({ast.unparse(node.left)}{rest})").body[0].value


@cache
def _python(text):
    return ast.unparse(_Rewrite().visit(ast.parse(f"({text})", mode="eval")))


class World(dict):
    """Values by name. ``B[i]`` calls the value ``B_``. A claim's value is its `misfit`."""

    def __init__(self, values, definitions=()):
        super().__init__({**FUNCTIONS, "misfit": misfit, **values})
        self.texts = {}
        for text in definitions:
            head, body = text.split(" = ", 1)
            name, index, time = re.fullmatch(r"(\w+)(?:\[(.*)\])?(?:\((\w+)\))?", head).groups()
            start = "".join(f"lambda {names}: " for names in (index, time) if names)
            self.texts[name + "_" * bool(index)] = (start, body)

    def __missing__(self, name):
        if name not in self.texts and re.fullmatch(r"[A-Za-z]+_", name):
            return lambda index: self[f"{name[:-1]}{index}"]
        start, body = self.texts[name]
        self[name] = eval(start + _python(body), self)
        return self[name]

    def value(self, text):
        return eval(_python(text), self)


def changes(formula):
    """The formula with one sign, index or constant changed, in every way, and the change's kind."""
    for sign in re.finditer(r"[+-]", formula):
        other = "-" if sign[0] == "+" else "+" if formula[sign.end()] == " " else ""
        yield "sign", formula[: sign.start()] + other + formula[sign.end() :]
    for index in re.finditer(r"(?<=[A-Za-z\[])[123]\b", formula):
        other = str(int(index[0]) % 3 + 1)
        yield "index", formula[: index.start()] + other + formula[index.end() :]
    for constant in re.finditer(r"(?<![\w\[])\d+\b", formula):
        for other in {int(constant[0]) + 1, int(constant[0]) // 2} - {int(constant[0])}:
            yield "constant", formula[: constant.start()] + str(other) + formula[constant.end() :]
