"""Equations (64) to (81): consensus and the proof of Theorem 2."""

from symtppf.paper.equations.equation import Equation

_NETWORK = ("network",)
_MODE = ("mode",)

# fmt: off
EQUATIONS = (
    Equation(64, "agents", "The agents",
        ("x_dot[i](t) = A*x[i](t) + sum(B[j]*u[i](t - tau[j]) for j in (1, 2, 3))",)),
    Equation(65, "eq21a", "What an agent measures",
        ("z[i](t) = sum(alpha[i, j]*(x[i](t) - x[j](t)) for j in agents)",),
        claims={"all(z[i](t) == sum(l[i, j]*x[j](t) for j in agents) for i in agents)": _NETWORK}),
    Equation(66, "eqmu", "The bound on μ, which (81) needs at every eigenvalue",
        ("mu = max(1/Re(lam) for lam in eigenvalues)",),
        assumes={"""all((A + lam*mu*B*F).H*P + P*(A + lam*mu*B*F) <= -gamma*P - P*B*B.T*P
            for lam in eigenvalues)""": ("loops",)}),
    Equation(67, "protocol", "The protocol, which reaches consensus at small γ (Theorem 2)",
        ("u[i](t) = mu*F*exp((A + B*F)*tau)*exp(-A*tau)*z[i](t)",),
        claims={"""all(abscissa(consensus(tppf(plant), graph), 1/100) < 0
            for graph in (L, cycle))""": ("plants",)}),
    Equation(68, "eq34", "Growth of the reference trajectory, for the example (N* = 2)",
        claims={"""all(norm(exp(A*s)) <= 2*(1 + s**(2 - 1)) for s in (0, 1, 10, 1000, 1000000))""":
            ("example loop",)},
        note="The paper leaves k open; k = 2‖s(0)‖ serves here."),
    Equation(69, "cssjl", "Jordan form of the Laplacian", ("J = inv(U)*L*U",),
        assumes={"""all(sum(l[i, k]*U[k, j] for k in agents)
            == U[i, j]*lam[j] + U[i, j - 1]*delta[j - 1] for i in agents for j in followers)""":
            _NETWORK, "all(U[i, 1] == 1 for i in agents)": _NETWORK}),
    Equation(70, "eq51", "The loop of one agent",
        ("scrF = mu*F*exp((A + B*F)*tau)*exp(-A*tau)",),
        claims={"""all(x_dot[i](t) == A*x[i](t) + sum(B[k]*scrF*z[i](t - tau[k]) for k in (1, 2, 3))
            == A*x[i](t) + sum(B[k]*scrF*sum(l[i, j]*x[j](t - tau[k]) for j in agents)
                for k in (1, 2, 3))
            == A*x[i](t) + sum(l[i, j]*B[k]*scrF*x[j](t - tau[k])
                for k in (1, 2, 3) for j in agents)
            for i in agents)""": _NETWORK}),
    Equation(71, "eq56", "The loop of all agents",
        assumes={"""dot(x)(t)
            == kron(I_N, A)*x(t) + sum(kron(L, B[k]*scrF)*x(t - tau[k]) for k in (1, 2, 3))""": ()},
        claims={"""stack(A*x[i](t) + sum(l[i, j]*B[k]*scrF*x[j](t - tau[k])
                for k in (1, 2, 3) for j in agents) for i in agents)
            == kron(I_N, A)*x(t) + sum(kron(L, B[k]*scrF)*x(t - tau[k]) for k in (1, 2, 3))""":
            ("stacked agents",),
            """kron(I_N, A)*x(t) + sum(kron(L, B[k]*scrF)*x(t - tau[k]) for k in (1, 2, 3))
            == kron(U, I)*kron(I_N, A)*kron(inv(U), I)*x(t) + kron(U, I)
                *sum(kron(J, B[k]*scrF)*kron(inv(U), I)*x(t - tau[k]) for k in (1, 2, 3))""":
            ("any network",)},
        note="Its second step is proved in general."),
    Equation(72, "eq57", "The loop in Jordan coordinates", ("chi(t) = kron(inv(U), I)*x(t)",),
        claims={"""dot(chi)(t)
            == kron(I_N, A)*chi(t) + sum(kron(J, B[k]*scrF)*chi(t - tau[k]) for k in (1, 2, 3))""":
            ("network's loop",)}),
    Equation(73, "eq58", "The loop in Jordan coordinates, block by block",
        claims={"chi_dot[1](t) == A*chi[1](t)": _NETWORK,
            """all(chi_dot[i](t)
            == A*chi[i](t) + lam[i]*sum(B[k]*scrF*chi[i](t - tau[k]) for k in (1, 2, 3))
                + delta[i]*sum(B[k]*scrF*chi[i + 1](t - tau[k]) for k in (1, 2, 3))
            for i in followers)""": _NETWORK},
        misprint=("sum(B[k]*scrF*chi[i + 1]", "sum(chi[i + 1]"),
        note="The δᵢ term has lost its factor BₖF and its sum over k, which leaves k unbound. "
        "The printed form is given the sum, and still fails."),
    Equation(74, "eq59", "The agents differ by χ₂, …, χ_N only",
        assumes={"""all(x[i](t) - x[j](t) == sum((U[i, k] - U[j, k])*chi[k](t) for k in followers)
            for i in agents for j in agents)""": _NETWORK}),
    Equation(75, "eq60", "Each agent differs from χ₁ by those only",
        assumes={"""all(x[i](t) - chi[1](t) == sum(U[i, k]*chi[k](t) for k in followers)
            for i in agents)""": _NETWORK}),
    Equation(76, "eq61", "The modes: (73) without its coupling",
        assumes={"""all(chi_dot[i](t)
            == A*chi[i](t) + lam[i]*sum(B[k]*scrF*chi[i](t - tau[k]) for k in (1, 2, 3))
            for i in followers if delta[i] == 0)""": _NETWORK,
            "lam*scrF == calF*exp((A + B*F)*tau)*exp(-A*tau)": _MODE}),
    Equation(77, "sys3", "One mode as a loop",
        assumes={"dot(x)(t) == A*x(t) + sum(B[k]*u(t - tau[k]) for k in (1, 2, 3))": (),
            "u(t) == calF*exp((A + B*F)*tau)*exp(-A*tau)*x(t)": ()}),
    Equation(78, "sys4", "The gain of a mode", ("calF = lam*mu*F",),
        assumes={"0 < 1/Re(lam) <= mu": ("loops",)}),
    Equation(79, "eq69", "Its reduced loop",
        claims={"dot(y)(t) == (A + B*calF)*y(t) + B*rho(t)": _MODE},
        note="True, but step (44) does not carry over to it: see T4."),
    Equation(80, "eq70", "Its ρ and ϕ",
        ("phi_mode(t) = calF*exp((A + B*F)*tau)*exp(-A*tau)*varphi(t)",),
        claims={"rho(t) == calF*(exp((A + B*F)*tau)*y(t - tau) - y(t)) + phi_mode(t)": _MODE},
        note="True, but step (44) does not carry over to it: see T4."),
    Equation(81, "eq71", "The bound that replaces (47)",
        claims={"""(A + B*calF).H*P + P*(A + B*calF) == A.T*P + P*A - 2*Re(lam)*mu*P*B*B.T*P
            <= A.T*P + P*A - 2*P*B*B.T*P
            == -gamma*P - P*B*B.T*P""": ("mode's design", "loops")}),
)
