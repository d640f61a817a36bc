"""Settings in which the values come from this package: its formulas, roots and tuning."""

from functools import cache

import sympy as sp

from symtppf.compare.check import check
from symtppf.controllers.consensus import consensus
from symtppf.controllers.gain import tpf, tppf
from symtppf.errors import NoAnswerError
from symtppf.model.plant import Plant
from symtppf.model.symbols import gamma
from symtppf.paper import example
from symtppf.paper.settings.setting import Setting
from symtppf.spectrum.roots import spectral_abscissa
from symtppf.symbolic.design import low_gain
from symtppf.tuning.optimum import gamma_opt
from symtppf.tuning.supremum import gamma_sup

_GAINS = {"tpf": tpf, "tppf": tppf}


class PackageSetting(Setting):
    """SymPy arithmetic, in which γ is a symbol."""

    exact = True

    def number(self, value: int) -> sp.Integer:
        return sp.Integer(value)

    def exp(self, matrix: sp.Basic, time: sp.Expr) -> sp.Basic:
        return _exponential(matrix * time)

    def related(self, left: sp.Basic, relation: str, right: sp.Basic) -> bool:
        if relation != "==":
            return bool(sp.Rel(left, right, relation))
        holds = check(left, right).holds
        if holds is None:
            raise NoAnswerError(f"could not decide whether {left} equals {right}")
        return holds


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


def _shared() -> dict[str, object]:
    return {
        **_GAINS,
        "L": sp.ImmutableMatrix(example.LAPLACIAN),
        "cycle": ((1, 0, -1), (-1, 1, 0), (0, -1, 1)),
        "consensus": consensus,
        "abscissa": lambda law, value: float(spectral_abscissa(law.closed_loop(value))),
    }


def plant_setting(name: str, plant: Plant) -> Setting:
    return PackageSetting(name, {**_shared(), "plant": plant})


def example_setting() -> Setting:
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
        "x_now": sp.Matrix(sp.symbols("now:4", cls=sp.Dummy)),
        "x_past": sp.Matrix(sp.symbols("past:4", cls=sp.Dummy)),
        "printed[]": _printed,
        "Plant": Plant,
        "abs": abs,
        "column": lambda *entries: sp.ImmutableMatrix(entries),
        "det": sp.det,
        "trace": sp.trace,
        "limit": lambda matrix, *where: matrix.applyfunc(lambda e: sp.cancel(e).subs(*where)),
        "derived": lambda plant, name: getattr(low_gain(plant), name).expand(),
        "tpf_formula": lambda plant: tpf(plant).expr.expand(),
        "tppf_formula": lambda plant: tppf(plant).expr.expand(),
        "figure": lambda plant, gain, name: float(_figures(plant, gain)[name]),
    }
    own = (f"{name} = derived(example, '{name}')" for name in "BWP")
    return PackageSetting("the example, in symbols", values, own)
