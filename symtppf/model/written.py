"""A formula that is kept as it was written, through substitution, printing and pickling."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass

import sympy as sp

from symtppf.arithmetic.constants import is_real, sign
from symtppf.errors import InputError
from symtppf.model.domain import Domain
from symtppf.model.formula import Lag, distinct_lags, varies
from symtppf.model.reader import substituted
from symtppf.model.typeset import brief, plain


@dataclass(frozen=True)
class Formula:
    """A ``tree`` of `formula`, and the user's name for its ``variable``."""

    tree: sp.Expr
    variable: str = "s"

    def __post_init__(self) -> None:
        if any(parameter.name == self.variable for parameter in self.domain.parameters):
            raise InputError(
                f"{self.variable} is the variable, and cannot be part of a coefficient or a delay"
            )

    @property
    def lags(self) -> list[Lag]:
        """Its distinct exponentials, in the order of writing."""
        return list(dict.fromkeys(part for part in _parts(self.tree) if isinstance(part, Lag)))

    @property
    def domain(self) -> Domain:
        """Its coefficients and delays that hold a parameter, also where they cancel."""
        entries = (part for part in _parts(self.tree) if not varies(part) and part.free_symbols)
        delays = (lag.length for lag in self.lags)
        return Domain(tuple(dict.fromkeys(entries))) & Domain.of((), delays)

    def __str__(self) -> str:
        return _text(self.tree, sp.Symbol(self.variable))

    def __reduce__(self) -> tuple[Callable[..., "Formula"], tuple[object, str]]:
        # SymPy evaluates what it unpickles, which would cancel factors.
        return _restored, (_packed(self.tree), self.variable)


def substituted_formulas(
    formulas: Sequence[Formula], values: Mapping[sp.Symbol, sp.Expr]
) -> list[Formula]:
    """``formulas`` at exact ``values``. Delays that become equal stay distinct."""
    old = list(dict.fromkeys(lag for formula in formulas for lag in formula.lags))
    new = dict(zip(old, distinct_lags(_length_at(lag.length, values) for lag in old), strict=True))

    def at_values(tree: sp.Expr) -> sp.Expr:
        if not varies(tree):
            return substituted(tree, values, brief(tree))
        if isinstance(tree, Lag):
            return new[tree]
        return tree.func(*map(at_values, tree.args), evaluate=False) if tree.args else tree

    return [Formula(at_values(formula.tree), formula.variable) for formula in formulas]


def _length_at(length: sp.Expr, values: Mapping[sp.Symbol, sp.Expr]) -> sp.Expr:
    value = substituted(length, values, f"the delay {brief(length)}")
    if not is_real(value) or (value.is_negative if value.free_symbols else sign(value) < 0):
        raise InputError(
            f"the delay {brief(length)} is {brief(value)} here, and must be real and not negative"
        )
    return value


def _is_branch(tree: sp.Expr) -> bool:
    return bool(tree.args) and not isinstance(tree, Lag) and varies(tree)


def _parts(tree: sp.Expr) -> Iterator[sp.Expr]:
    """The leaves: s, the exponentials, and whatever is constant in s."""
    if _is_branch(tree):
        for branch in tree.args:
            yield from _parts(branch)
    else:
        yield tree


def _packed(tree: sp.Expr) -> object:
    return (tree.func, *map(_packed, tree.args)) if _is_branch(tree) else tree


def _unpacked(packed: object) -> sp.Expr:
    if isinstance(packed, tuple):
        return packed[0](*map(_unpacked, packed[1:]), evaluate=False)
    return packed


def _restored(packed: object, variable: str) -> Formula:
    return Formula(_unpacked(packed), variable)


def _text(tree: sp.Expr, s: sp.Symbol) -> str:
    if isinstance(tree, Lag):
        return f"exp({plain(-s * tree.length)})"
    if not varies(tree):
        return plain(tree)
    if tree.is_Symbol:
        return s.name
    if tree.is_Add:
        first, *others = (_text(term, s) for term in tree.args)
        return first + "".join(f" - {t[1:]}" if t[0] == "-" else f" + {t}" for t in others)
    if tree.is_Mul:
        return _product_text(tree.args, s)
    if tree.exp < 0:
        return _product_text([tree], s)
    return _raised(tree.base, tree.exp, s)


def _product_text(factors: Sequence[sp.Expr], s: sp.Symbol) -> str:
    above, below, is_negative = [], "", False
    for factor in factors:
        if factor.is_Pow and varies(factor) and factor.exp < 0:
            below += f"/{_raised(factor.base, -factor.exp, s)}"
            continue
        text = f"({_text(factor, s)})" if factor.is_Add else _text(factor, s)
        is_negative ^= text[0] == "-"
        if text.removeprefix("-") != "1":
            above.append(text.removeprefix("-"))
    return "-" * is_negative + ("*".join(above) or "1") + below


def _raised(base: sp.Expr, times: sp.Expr, s: sp.Symbol) -> str:
    text = _text(base, s)
    is_power = base.is_Pow and base.exp > 0 and times == 1
    if not (text == s.name or isinstance(base, Lag) or is_power):
        text = f"({text})"
    return text if times == 1 else f"{text}^{times}"
