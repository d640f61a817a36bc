"""Settings in which the values come from this package: its formulas, roots and tuning."""

import warnings
from fractions import Fraction
from functools import cache, partial

import sympy as sp

from symtppf.compare.algebra.setting import Setting, Value, is_plain
from symtppf.compare.check import check
from symtppf.controllers.consensus import consensus
from symtppf.controllers.gain import Gain, tpf, tppf
from symtppf.controllers.loop import Controller
from symtppf.errors import SymtppfWarning
from symtppf.model.plant import Plant
from symtppf.model.symbols import gamma
from symtppf.paper import example
from symtppf.paper.settings.numeric import plants
from symtppf.paper.settings.setting import Concrete
from symtppf.spectrum.roots import spectral_abscissa
from symtppf.symbolic.design import low_gain
from symtppf.tuning.optimum import gamma_opt
from symtppf.tuning.supremum import gamma_sup

_GAINS = {"tpf": tpf, "tppf": tppf}


class PackageSetting(Setting):
    """SymPy arithmetic, in which γ is a symbol."""

    def lift(self, value: Value) -> Value:
        return sp.Rational(value.numerator, value.denominator) if is_plain(value) else value

    def related(self, left: sp.Basic, relation: str, right: sp.Basic) -> bool | None:
        return check(left, right).holds if relation == "==" else bool(sp.Rel(left, right, relation))


@cache
def _exponential(argument: sp.Basic) -> sp.Basic:
    return argument.exp() if isinstance(argument, sp.MatrixBase) else sp.exp(argument)


@cache
def _figures(plant: Plant, name: str) -> dict[str, float]:
    gain = _GAINS[name](plant)
    best = gamma_opt(gain)
    return {"gamma_sup": gamma_sup(gain).gamma, "gamma_opt": best.gamma, "abscissa": best.abscissa}


def _printed(key: str | tuple[str, str]) -> sp.Basic:
    if isinstance(key, str):
        return example.PRINTED_GAINS[key]
    return sp.Rational(example.PRINTED_FIGURES[key[0]][key[1]])


def _abscissa(law: Controller, value: Fraction) -> float:
    return float(spectral_abscissa(law.closed_loop(value)))


def _quiet_tppf(plant: Plant) -> Gain:
    """The TPPF without its warning that A is unstable, which is the very point of T5."""
    with warnings.catch_warnings(action="ignore", category=SymtppfWarning):
        return tppf(plant)


def _shared() -> dict[str, object]:
    return {
        **_GAINS,
        "L": sp.ImmutableMatrix(example.LAPLACIAN),
        "cycle": ((1, 0, -1), (-1, 1, 0), (0, -1, 1)),
        "consensus": consensus,
        "abscissa": _abscissa,
    }


def _example() -> Concrete:
    values = {
        **_shared(),
        "A": example.A,
        "B1": example.B1,
        "I": sp.eye(4),
        "I_N": sp.eye(6),
        "n": 4,
        "tau": example.DELAY,
        "gamma": gamma,
        "pi": sp.pi,
        "s": sp.Dummy("s"),
        "exp": lambda value: _exponential(sp.sympify(value)),
        "printed[]": _printed,
        "Plant": Plant,
        "abs": abs,
        "column": lambda *entries: sp.ImmutableMatrix(entries),
        "det": sp.det,
        "limit": lambda matrix, *where: matrix.applyfunc(lambda e: sp.cancel(e).subs(*where)),
        "derived": lambda plant, name: getattr(low_gain(plant), name).expand(),
        "tpf_formula": lambda plant: tpf(plant).expr.expand(),
        "tppf_formula": lambda plant: tppf(plant).expr.expand(),
        "figure": lambda plant, gain, name: float(_figures(plant, gain)[name]),
    }
    own = tuple(f"{name} = derived(example, '{name}')" for name in "BWP")
    return Concrete("the example, in symbols", partial(PackageSetting, values), own, is_exact=True)


def _stacked_agents() -> Concrete:
    """The paper's six agents, with two states and one input. Matrices and delays are symbols."""
    laplacian = sp.ImmutableMatrix(example.LAPLACIAN)
    values = {
        "A": sp.Matrix(2, 2, sp.symbols("a:4")),
        "scrF": sp.Matrix(1, 2, sp.symbols("f:2")),
        "B[]": lambda k: sp.Matrix(sp.symbols(f"b{k}_:2")),
        "tau[]": lambda k: sp.Symbol(f"tau{k}"),
        "t": sp.Symbol("t"),
        "L": laplacian,
        "l": example.LAPLACIAN,
        "I_N": sp.eye(laplacian.rows),
        "agents": tuple(range(1, laplacian.rows + 1)),
        # The value of a state at each time is a symbol of its own, so the signals are free.
        "x[]": lambda i: lambda time: sp.Matrix([sp.Symbol(f"x{i}_{k}({time})") for k in (1, 2)]),
        "stack": lambda blocks: sp.Matrix.vstack(*blocks),
        "kron": sp.kronecker_product,
    }
    own = ("x(t) = stack(x[i](t) for i in agents)",)
    return Concrete("six agents with two states", partial(PackageSetting, values), own, True)


def package_settings() -> dict[str, list[Concrete]]:
    """The settings, by the names that the equations use."""

    def concrete(name: str, **values: object) -> Concrete:
        return Concrete(name, partial(PackageSetting, {**_shared(), **values}))

    tested = plants()
    marginal = tuple(tested.values())
    families = concrete(
        "a family of plants that holds A = 1, B = 1 with the delay 2",
        tppf=_quiet_tppf,
        marginal_plants=marginal,
        stabilizable_plants=(*marginal, Plant(1, 1, delays=2)),
    )
    return {
        "example": [_example()],
        "stacked agents": [_stacked_agents()],
        "plants": [concrete(name, plant=plant) for name, plant in tested.items()],
        "families of plants": [families],
    }
