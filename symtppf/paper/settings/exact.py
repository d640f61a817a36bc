"""Exact settings: a seeded rational plant whose delays and time stay symbols.

A has integer eigenvalues and Bᵢ = e^(Aτᵢ)Cᵢ with integer Cᵢ, so that every signal is a sum of
exponentials. The input is free, and a control law is imposed at the one instant t through the
choice of x(t). That assumes less than a closed loop does, and needs no characteristic root.
"""

import random

import sympy as sp
from flint import fmpq, fmpq_mat

from symtppf.paper import example
from symtppf.paper.settings.exponentials import Sum, Time, exponential, identity
from symtppf.paper.settings.matrices import drawn, kron, lyapunov, trace
from symtppf.paper.settings.setting import Setting, Signal

# Any seed would do. It is fixed so that the ledger is the same on every run.
_SEED = 2016
# The definitions that all exact settings share. Each setting adds one of the groups below.
_PLANT = (
    *(f"B{i} = exp(A*tau{i})*C{i}" for i in (1, 2, 3)),
    "forcing(s) = B1*u(s - tau1) + B2*u(s - tau2) + B3*u(s - tau3)",
    "x(s) = exp(A*(s - t))*x_now + integral(exp(A*(s - r))*forcing(r), r, t, s)",
    "u(s) = exp(7*s)*v",
    "right_inverse = F.T*inv(F*F.T)",
    "undo = exp(A*tau)*exp(-(A + B*F)*tau)",
    "free = (I - right_inverse*F)*w",
)
_LAWS = {
    "any input": ("x_now = w",),
    "u = Fy": (
        "u(s) = F*exp((A + B*F)*(s - t))*w",
        "x_now = w - sum(integral(exp(A*(t - s))*B[i]*u(s - tau[i]), s, t, t + tau[i])"
        " for i in (1, 2, 3))",
    ),
    "PPF": ("x_now = undo*(right_inverse*u(t) + free) + varphi(t)",),
    "TPPF": ("x_now = undo*(right_inverse*u(t) + free)",),
}
_SINGLE = ("B0 = B3", "tau0 = tau3", "F0 = F*exp(-A*tau0)", "rho0(t) = u(t) - F0*x(t + tau0)")
_MODE = ("x_now = undo*(right_inverse*u(t)/(lam*mu) + free)", "rho(t) = u(t) - calF*y(t)")
_NETWORK = (
    "x(t) = exp(7*t)*stacked",
    "x[i](t) = pick[i]*x(t)",
    "x_dot(t) = sum(pick[i].T*x_dot[i](t) for i in agents)",
    "chi_dot(t) = kron(inv(U), I)*x_dot(t)",
    "chi[i](t) = pick[i]*chi(t)",
    "chi_dot[i](t) = pick[i]*chi_dot(t)",
)


class ExactSetting(Setting):
    exact = True

    def number(self, value: int) -> fmpq:
        return fmpq(value)

    def exp(self, matrix: Sum | int, time: Time | int) -> Sum:
        return exponential(matrix, time)

    def integral(self, integrand: Signal, low: Time | int, high: Time | int) -> Sum:
        variable = Time.new()
        primitive = integrand(variable).antiderivative(variable)
        return primitive.at(variable, high) - primitive.at(variable, low)

    def related(self, left: Sum | fmpq, relation: str, right: Sum | fmpq) -> bool:
        if relation != "==":
            raise SyntaxError("sums of exponentials are compared for equality only")
        return not (Sum.of(left) - right).terms

    def tabulated(self, name: str, signal: Signal) -> Signal:
        variable = Time.new()
        general = signal(variable)
        return lambda time: general.at(variable, time)


def _dot(signal: Signal) -> Signal:
    variable = Time.new()
    return lambda time: signal(variable).derivative(variable).at(variable, time)


def _plant_values(rng: random.Random) -> dict[str, object]:
    """Three states and two inputs. The trace of A is 0, as under the paper's Assumption 2."""
    basis = drawn(rng, 3, 3, 9)
    matrices = {
        "A": basis * fmpq_mat([[-17, 0, 0], [0, 4, 0], [0, 0, 13]]) * basis.inv(),
        "I": identity(3),
        "v": drawn(rng, 2, 1, 99),
        "w": drawn(rng, 3, 1, 99),
        **{f"C{i}": drawn(rng, 3, 2, 99) for i in (1, 2, 3)},
    }
    return {
        **{name: Sum.of(matrix) for name, matrix in matrices.items()},
        **{name: Time.new() for name in ("t", "tau1", "tau2", "tau3")},
        "n": 3,
        "gamma": 41,
        "mu": fmpq(3, 2),
        "dot": _dot,
        "inv": lambda matrix: Sum.of(matrix.constant().inv()),
        "trace": lambda matrix: trace(matrix.constant()),
        "kron": lambda left, right: left.product(right, kron),
        "lyapunov": lambda left, right: Sum.of(lyapunov(left.constant(), right.constant())),
    }


def _network_values(rng: random.Random) -> dict[str, object]:
    """The paper's six agents, whose Laplacian has a Jordan block of size 2."""
    laplacian = sp.Matrix(example.LAPLACIAN)
    basis, jordan = laplacian.jordan_form()
    size = laplacian.rows
    unit = sp.eye(size).col_join(sp.zeros(1, size))

    def rational(matrix: sp.MatrixBase) -> Sum:
        return Sum.of(fmpq_mat(*matrix.shape, [fmpq(entry.p, entry.q) for entry in matrix]))

    return {
        "agents": range(1, size + 1),
        "followers": range(2, size + 1),
        "range": range,
        "L": rational(laplacian),
        "U": rational(basis),
        "I_N": Sum.of(identity(size)),
        "ones": rational(sp.ones(size, 1)),
        "stacked": Sum.of(drawn(rng, 3 * size, 1, 99)),
        "e[]": lambda i: rational(unit[i - 1, :].T),
        "pick[]": lambda i: rational(unit[i - 1, :]).product(identity(3), kron),
        "l[]": lambda at: int(laplacian[at[0] - 1, at[1] - 1]),
        "alpha[]": lambda at: 0 if at[0] == at[1] else -int(laplacian[at[0] - 1, at[1] - 1]),
        "U[]": lambda at: rational(basis[at[0] - 1, at[1] - 1] * sp.eye(3)),
        "lam[]": lambda i: int(jordan[i - 1, i - 1]),
        "delta[]": lambda i: int(jordan[i - 1, i]) if i < size else 0,
    }


def exact_settings() -> dict[str, list[Setting]]:
    """The exact settings, by the names that the equations use."""
    rng = random.Random(_SEED)
    plant = _plant_values(rng)
    single = {**plant, "C1": Sum([]), "C2": Sum([]), "tau1": Time(), "tau2": Time()}
    data = {
        **{law: (plant, own) for law, own in _LAWS.items()},
        **{f"one delay, {law}": (single, _SINGLE + own) for law, own in _LAWS.items()},
        "mode": ({**plant, "lam": fmpq(7, 5)}, _MODE),
        "network": ({**plant, **_network_values(rng)}, _NETWORK),
    }
    return {
        name: [ExactSetting(f"the rational plant ({name})", values, _PLANT + own)]
        for name, (values, own) in data.items()
    }
