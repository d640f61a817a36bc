"""Settings in which matrices, delays and signals stay symbols. Each is a public `Algebra`.

A setting declares what a step of the paper leaves free, and assumes only the equations that the
step cites. A proof there covers the paper's case, and a counterexample shows that the step does
not follow. Names that a setting does not declare have the paper's definitions.
"""

import ast
from dataclasses import dataclass
from functools import lru_cache

import sympy as sp

from symtppf.compare.algebra.notation import is_definition, parse, shown
from symtppf.compare.algebra.statements import Algebra
from symtppf.paper import example
from symtppf.paper.settings.setting import FAILS, ON_EXAMPLE, PROVED, UNDECIDED, Paper


@dataclass(frozen=True, eq=False)
class General:
    """``laws`` are the equations whose assumptions hold, and ``steps`` those whose claims do."""

    about: str
    declared: Algebra
    laws: tuple[int, ...] = ()
    steps: tuple[int, ...] = ()
    own: tuple[str, ...] = ()
    is_example: bool = False

    @property
    def name(self) -> str:
        cited = ", ".join(f"({number})" for number in sorted({*self.laws, *self.steps}))
        return f"{self.about}, given {cited}" if cited else self.about

    def evidence(self, formula: str, paper: Paper) -> str:
        given = (*self._hypotheses(paper), *self._behind(formula, paper))
        holds = _holds(self.declared, given, formula)
        return {True: ON_EXAMPLE if self.is_example else PROVED, False: FAILS, None: UNDECIDED}[
            holds
        ]

    def rests_on(self, formula: str, paper: Paper) -> set[int]:
        return {*self.laws, *self._behind(formula, paper).values()} - {0}

    def _hypotheses(self, paper: Paper) -> list[str]:
        return [
            *(text for text in self.own if not is_definition(text)),
            *(formula for number in self.laws for formula in paper[number].assumes),
            *(_conclusion(list(paper[number].claims)) for number in self.steps),
        ]

    def _behind(self, formula: str, paper: Paper) -> dict[str, int]:
        formulas = [formula, *self._hypotheses(paper)]
        return paper.behind(formulas, self.declared.names, filter(is_definition, self.own))


@lru_cache(maxsize=1024)
def _holds(declared: Algebra, given: tuple[str, ...], claim: str) -> bool | None:
    return declared.given(*given).check(claim).holds


def _conclusion(chains: list[str]) -> str:
    """The first side of an equation's chain of steps, compared with its last."""
    first, last = (
        next(node for node in ast.walk(parse(text)) if isinstance(node, ast.Compare))
        for text in (chains[0], chains[-1])
    )
    relation = "<=" if any("<=" in text for text in chains) else "=="
    ends = f"{shown(first.left)} {relation} {shown(last.comparators[-1])}"
    return shown(parse(chains[-1])).replace(shown(last), ends)


def _six_agents() -> tuple[str, ...]:
    """The paper's network, whose Laplacian has a Jordan block of size 2, as tables of numbers."""
    laplacian = sp.Matrix(example.LAPLACIAN)
    basis, jordan = laplacian.jordan_form()
    size = laplacian.rows
    tables = {
        "l": laplacian.tolist(),
        "U": basis.tolist(),
        "U_inv": [*basis.inv().tolist(), [0] * size],  # The paper's χ₇ is 0.
        "lam": list(jordan.diagonal()),
        "delta": [*jordan.diagonal(1), 0],
    }
    return (
        *(f"{name} = {rows}".replace("[", "(").replace("]", ")") for name, rows in tables.items()),
        f"agents = range(1, {size + 1})",
        f"followers = range(2, {size + 1})",
        "alpha[i, j] = -l[i, j]",
        "chi[i](t) = sum(U_inv[i, j]*x[j](t) for j in agents)",
        "chi_dot[i](t) = sum(U_inv[i, j]*x_dot[j](t) for j in agents)",
    )


def general_settings() -> dict[str, General]:
    """The settings, by the names that the equations use."""
    return {**_of_loops(), **_of_design(), **_of_stability(), **_of_networks()}


_MATRICES = {"A": "n x n", "B1 B2 B3": "n x m", "F": "m x n"}
_DELAYS = "tau1 tau2 tau3"
_SIGNALS = {"x": "n", "u": "m"}
_DESIGN = {"A": "n x n", "B": "n x m", "P": "n x n positive definite"}


def _of_loops() -> dict[str, General]:
    plant = Algebra(_MATRICES, (), _DELAYS, _SIGNALS)
    single = Algebra({"A": "n x n", "B0": "n x m", "F F0": "m x n"}, (), "tau0", _SIGNALS)
    third = Algebra({"A": "n x n", "B3": "n x m", "F": "m x n"}, (), "tau3", _SIGNALS)
    double = Algebra({"A": "n x n", "B1 B2": "n x m", "K": "m x n"}, (), "tau", _SIGNALS)
    mode = Algebra(
        _MATRICES, {"lam": "complex", "mu": "real"}, _DELAYS, {"x": "n complex", "u": "m complex"}
    )
    return {
        "any input": General("any plant and input", plant, (9,)),
        "u = Fy": General("any plant and F", plant, (9, 26)),
        "PPF": General("any plant and F", plant, (9, 31)),
        "TPPF": General("any plant and F", plant, (9, 38)),
        "one delay, any input": General("one delay and any input", single, (1,)),
        "one delay, acausal": General("one delay and any F₀", single, (1, 2)),
        "one delay, PPF": General(
            "one delay and any F₀", single, (1, 6), own=("rho0(t) = u(t) - F0*x(t + tau0)",)
        ),
        "third delay only": General(
            "B₁ = B₂ = 0 and τ₁ = τ₂ = 0",
            third,
            (31,),
            own=("B1 = 0*B3", "B2 = 0*B3", "tau1 = 0", "tau2 = 0"),
        ),
        "two delays": General("any plant and K", double, (82, 85)),
        "mode": General(
            "any plant, F and complex λ", mode, (77,), own=("rho(t) = u(t) - calF*y(t)",)
        ),
    }


def _of_design() -> dict[str, General]:
    gamma = {"gamma": "positive"}
    design = Algebra(_DESIGN, gamma)
    gramian = Algebra({"A": "n x n", "B": "n x m", "W": "n x n positive definite"}, gamma)
    return {
        "design": General("any A and B", design, (17,)),
        "traceless design": General(
            "any B, and any A of trace 0", design, (17,), own=("trace(A) == 0",)
        ),
        "Lyapunov": General("any A and B", gramian, (39,)),
        "reduced loop": General(
            "any A, B and input", Algebra(_DESIGN, gamma, (), {"y": "n", "u": "m"}), (17,), (25,)
        ),
        "mode's design": General(
            "any A, B and complex λ",
            Algebra(_DESIGN, {**gamma, "lam": "complex", "mu": "real"}),
            (17, 78),
        ),
    }


def _of_stability() -> dict[str, General]:
    """Theorem 1's proof, step by step. Each step is taken at one instant, so t is declared."""

    def free(matrices: dict[str, str], positive: str, signals: dict[str, str]) -> Algebra:
        return Algebra(matrices, {"t": "real", f"gamma {positive}": "positive"}, "tau", signals)

    weight = {"P": _DESIGN["P"]}
    signals = {"y": "n", "rho phi": "m"}
    functionals = free(weight, "c1 c2 c3", signals)
    parts = free(weight, "c3 y_energy", {**signals, "V2 V3 V4": "1"})
    norms = free({**_DESIGN, "F": "m x n"}, "", {"varphi1 varphi2 varphi3": "n"})
    energies = free({**_DESIGN, "B1 B2 B3": "n x m"}, "u_energy phi_energy y_energy", {})
    about = "any signals and constants"
    return {
        "functionals": General(about, functionals),
        "bound on ρ": General(about, functionals, (50,), (48,)),
        "bound on ϕ": General(about, functionals, (58,), (56,)),
        "parts of V": General(
            f"{about}, with V₄ as in (61)",
            parts,
            steps=(47, 52, 60),
            own=("dot(V4)(t) <= 2*tau*V1(t) - y_energy",),
        ),
        "whole of V": General(about, free(weight, "c3", {**signals, "V": "1"}), (63,), (62,)),
        "norms": General(
            "any F with ‖F‖² ≤ nγ‖P‖ and ‖F‖ ≤ ‖B‖‖P‖",
            norms,
            own=(
                "norm(F)**2 <= n*gamma*norm(P)",
                "norm(F) <= norm(B)*norm(P)",
                "varphi(t) = varphi1(t) + varphi2(t) + varphi3(t)",
            ),
        ),
        "energies": General(about, energies, steps=(55,)),
    }


def _of_networks() -> dict[str, General]:
    stacked = Algebra(
        {**_MATRICES, "scrF": "m x n", "L": "N x N", "U": "N x N invertible"},
        (),
        _DELAYS,
        {"x": "N*n"},
    )
    agents = Algebra(_MATRICES, "mu", _DELAYS, {"x1 x2 x3 x4 x5 x6": "n"})
    identities = ("I_N = eye(N)", "I = eye(n)")
    return {
        "any network": General("any plant and network", stacked, own=identities),
        "network's loop": General("any plant and network", stacked, (71,), own=identities),
        "network": General(
            "the paper's six agents with any plant", agents, own=_six_agents(), is_example=True
        ),
    }
