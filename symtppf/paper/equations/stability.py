"""Equations (37) to (63): the TPPF, Lemma 4 and the proof of Theorem 1."""

from symtppf.paper.equations.equation import ANY, TPPF, Equation

_LOOPS = ("loops",)
# A condition on γ is tested through the step that it serves. At a fixed γ, it is seen to be met.
_SMALL = ("small γ",)
_ENERGIES = ("energies", "loops")
_FUNCTIONALS = ("functionals",)
_LIMIT = ("t + s, t), s", "t - s, t), s")
_LIMIT_NOTE = (
    "With s ≤ 0 the inner integral must start at t + s. From t − s it runs over the future, and "
    "is negative; the derivative that the proof goes on to use belongs to t + s."
)

# fmt: off
EQUATIONS = (
    Equation(37, "eq50", "The gain is of order γ",
        assumes={"limit(F/gamma, gamma, 0) == column(0, 0, 4, 0).T": ("example",)},
        note="A requirement on F. The example meets it: ‖F‖/γ tends to 4."),
    Equation(38, "tppf", "TPPF, which is stable at small γ (Theorem 1)",
        ("K = F*exp((A + B*F)*tau)*exp(-A*tau)",),
        assumes={"u(t) == K*x(t)": ()},
        claims={"all(abscissa(tppf(plant), 1/k) < 0 for k in (10, 1000))": ("plants",)},
        note="The theorem needs Assumption 2: see T5."),
    Equation(39, "ppfeq34", "Lyapunov equation, whose solution gives that of (17)", ("P = inv(W)",),
        assumes={"W*(A + gamma/2*I).T + (A + gamma/2*I)*W == B*B.T": ("example",)},
        claims={"A.T*P + P*A - P*B*B.T*P == -gamma*P": ("Lyapunov", "loops")},
        note="That W exists and is positive definite is cited by the paper, and not proved here."),
    Equation(40, "eq29", "Lemma 4's identity",
        claims={"P*exp((A + B*F)*1) == exp(-(A + gamma*I).T*1)*P": ("design", "loops"),
                "P*exp((A + B*F)*t) == exp(-(A + gamma*I).T*t)*P": ("design", "loops")},
        note="It is printed for t = 1, and (55) uses it at t = τ. It holds for every t."),
    Equation(41, "eq21", "Loop of the TPPF",
        claims={"""dot(y)(t) == A*y(t) + B*F*exp((A + B*F)*tau)*exp(-A*tau)*x(t)
            == A*y(t) + B*F*exp((A + B*F)*tau)*(y(t - tau) + exp(-A*tau)*varphi(t))
            == A*y(t) + B*F*exp((A + B*F)*tau)*y(t - tau)
                + B*F*exp((A + B*F)*tau)*exp(-A*tau)*varphi(t)
            == (A + B*F)*y(t) + B*rho(t)""": TPPF}),
    Equation(42, "eq22", "ρ and ϕ under the TPPF",
        ("phi(t) = F*exp((A + B*F)*tau)*exp(-A*tau)*varphi(t)",),
        claims={"rho(t) == F*(exp((A + B*F)*tau)*y(t - tau) - y(t)) + phi(t)": TPPF}),
    Equation(43, "eq24", "Variation of constants",
        claims={"""y(t) == exp((A + B*F)*tau)*y(t - tau)
            + integral(exp((A + B*F)*(t - s))*B*rho(s), s, t - tau, t)""": ANY}),
    Equation(44, "eq23", "Integral equation of ρ",
        ("memory(t) = integral(exp((A + B*F)*(t - s))*B*rho(s), s, t - tau, t)",),
        claims={"rho(t) == -F*memory(t) + phi(t)": TPPF}),
    Equation(45, "eq25", "ϕ, delay by delay",
        ("varphi[i](t) = integral(exp(A*(t - s - tau[i]))*B[i]*u(s), s, t - tau, t - tau[i])",),
        claims={"""phi(t)
            == F*exp((A + B*F)*tau)*exp(-A*tau)*sum(varphi[i](t) for i in (1, 2, 3))""": ANY}),
    Equation(46, "eq26", "The input in terms of y",
        claims={"""u(t) == F*exp((A + B*F)*tau)*(y(t - tau) + exp(-A*tau)*varphi(t))
            == F*exp((A + B*F)*tau)*y(t - tau) + phi(t)""": TPPF}),
    Equation(47, "eq47", "Derivative of V₁", ("V1(t) = y(t).T*P*y(t)",),
        claims={"""dot(V1)(t) == y(t).T*((A + B*F).T*P + P*(A + B*F))*y(t) + 2*y(t).T*P*B*rho(t)
            == -gamma*V1(t) - y(t).T*P*B*B.T*P*y(t) + 2*y(t).T*P*B*rho(t)
            <= -gamma*V1(t) + norm(rho(t))**2""": ("reduced loop", "loops")}),
    Equation(48, "eq27", "Bound on ρ",
        ("growth = exp(2*(norm(A) + norm(B)**2*norm(P))*tau)",
         "rho_energy = integral(norm(rho(s))**2, s, t - tau, t)"),
        claims={"""norm(rho(t))**2 <= 2*memory(t).T*F.T*F*memory(t) + 2*norm(phi(t))**2
            <= 2*n*gamma*norm(P)*tau*integral(norm(exp((A + B*F)*(t - s))*B*rho(s))**2,
                s, t - tau, t) + 2*norm(phi(t))**2
            <= 2*n*gamma*norm(P)*tau*norm(B)**2*growth*rho_energy + 2*norm(phi(t))**2
            == c1*gamma*norm(P)*rho_energy + 2*norm(phi(t))**2""": _LOOPS}),
    Equation(49, "c1", "The constant c₁",
        ("c1 = 2*n*tau*norm(B)**2*exp(2*(norm(A) + norm(B)**2*norm(P))*tau)",)),
    Equation(50, "eq46", "The condition that fixes γ₁*",
        ("load1 = c1*gamma*norm(P)*tau + sqrt(norm(P))",),
        assumes={"load1 <= 1": _SMALL}),
    Equation(51, "eq45", "The functional V₂",
        ("""V2(t) = c1*gamma*norm(P)
            *integral(integral(norm(rho(r))**2, r, t + s, t), s, -tau, 0)""",),
        assumes={"dot(V2)(t) == c1*gamma*norm(P)*(tau*norm(rho(t))**2 - rho_energy)": _FUNCTIONALS},
        misprint=_LIMIT, note=_LIMIT_NOTE),
    Equation(52, "eq44", "Derivative of V₂",
        claims={"""dot(V2)(t) == c1*gamma*norm(P)*tau*norm(rho(t))**2 - c1*gamma*norm(P)*rho_energy
            <= c1*gamma*norm(P)*tau*norm(rho(t))**2 + 2*norm(phi(t))**2 - norm(rho(t))**2
            <= 2*norm(phi(t))**2 - sqrt(norm(P))*norm(rho(t))**2""": ("bound on ρ",)}),
    Equation(53, "eq30", "Bound on ϕ",
        claims={"""norm(phi(t))**2 == varphi(t).T*exp(-A.T*tau)*exp((A + B*F).T*tau)*F.T
                *F*exp((A + B*F)*tau)*exp(-A*tau)*varphi(t)
            <= n*gamma*norm(P)*growth*exp(2*norm(A)*tau)*varphi(t).T*varphi(t)
            <= 3*n*gamma*norm(P)*growth*exp(2*norm(A)*tau)
                *sum(norm(varphi[i](t))**2 for i in (1, 2, 3))""": ("norms", "loops")}),
    Equation(54, "eq31", "Bound on φᵢ",
        ("u_energy = integral(norm(u(s))**2, s, t - tau, t)",
         "B_squares = sum(norm(B[k])**2 for k in (1, 2, 3))"),
        claims={"""all(norm(varphi[i](t))**2
            <= (tau - tau[i])*integral(norm(exp(A*(t - s - tau[i]))*B[i]*u(s))**2,
                s, t - tau, t - tau[i])
            <= norm(B[i])**2*exp(2*norm(A)*tau)*(tau - tau[i])
                *integral(norm(u(s))**2, s, t - tau, t - tau[i])
            <= B_squares*exp(2*norm(A)*tau)*tau*u_energy
            for i in (1, 2, 3))""": _LOOPS},
        misprint=("(tau - tau[i])*integral(norm(exp", "tau*integral(norm(exp"),
        note="The first line needs the factor τ − τᵢ for the second to follow. With τ that step "
        "fails when ‖A‖τ is small. Each line still bounds ‖φᵢ‖², so the proof is unharmed."),
    Equation(55, "eq32", "Bound on u",
        ("phi_energy = integral(norm(phi(s))**2, s, t - tau, t)",
         "y_energy = integral(V1(s), s, t - 2*tau, t)"),
        claims={"""u_energy
            <= 2*phi_energy + 2*integral(norm(F*exp((A + B*F)*tau)*y(s - tau))**2, s, t - tau, t)
            == 2*phi_energy + 2*integral(y(s).T*P*exp(-(A + gamma*I)*tau)*B
                *B.T*exp(-(A + gamma*I).T*tau)*P*y(s), s, t - 2*tau, t - tau)
            <= 2*phi_energy
                + 2*norm(P)*norm(exp(-A*tau)*B)**2*integral(V1(s), s, t - 2*tau, t - tau)
            <= 2*phi_energy + 2*norm(P)*norm(exp(-A*tau)*B)**2*y_energy""": _LOOPS}),
    Equation(56, "34", "Integral inequality of ϕ",
        claims={"""norm(phi(t))**2
            <= 9*n*gamma*tau*norm(P)*growth*exp(4*norm(A)*tau)*B_squares*u_energy""": _LOOPS,
            """9*n*gamma*tau*norm(P)*growth*exp(4*norm(A)*tau)*B_squares*u_energy
            <= c2*gamma*norm(P)*phi_energy + c3*gamma*norm(P)**2*y_energy""": _ENERGIES}),
    Equation(57, "eq35", "The constants c₂ and c₃, as (55) and (56) yield them",
        ("c2 = 18*n*tau*growth*exp(4*norm(A)*tau)*B_squares",
         "c3 = 18*n*tau*growth*exp(4*norm(A)*tau)*B_squares*norm(exp(-A*tau)*B)**2"),
        assumes={"""9*n*gamma*tau*norm(P)*growth*exp(4*norm(A)*tau)*B_squares
            *(2*phi_energy + 2*norm(P)*norm(exp(-A*tau)*B)**2*y_energy)
            == c2*gamma*norm(P)*phi_energy + c3*gamma*norm(P)**2*y_energy""": _ENERGIES}),
    Equation(58, "eq36", "The condition that fixes γ₂*",
        ("load2 = c2*gamma*norm(P)*tau + sqrt(norm(P))",),
        assumes={"load2 <= 1": _SMALL}),
    Equation(59, "eq37", "The functional V₃",
        ("""V3(t) = c2*gamma*norm(P)
            *integral(integral(norm(phi(r))**2, r, t + s, t), s, -tau, 0)""",),
        assumes={"dot(V3)(t) == c2*gamma*norm(P)*(tau*norm(phi(t))**2 - phi_energy)": _FUNCTIONALS},
        misprint=_LIMIT, note=_LIMIT_NOTE),
    Equation(60, "eq38", "Derivative of V₃",
        claims={"""dot(V3)(t) == c2*gamma*norm(P)*tau*norm(phi(t))**2 - c2*gamma*norm(P)*phi_energy
            <= c2*gamma*norm(P)*tau*norm(phi(t))**2 + c3*gamma*norm(P)**2*y_energy - norm(phi(t))**2
            <= c3*gamma*norm(P)**2*y_energy - sqrt(norm(P))*norm(phi(t))**2""":
            ("bound on ϕ",)}),
    Equation(61, "eq39", "The whole functional V",
        ("V4(t) = integral(integral(V1(r), r, t + s, t), s, -2*tau, 0)",
         "V(t) = norm(P)/8*V1(t) + sqrt(norm(P))/4*V2(t) + V3(t) + c3*gamma*norm(P)**2*V4(t)"),
        assumes={"dot(V4)(t) == 2*tau*V1(t) - y_energy": _FUNCTIONALS},
        misprint=_LIMIT, note=_LIMIT_NOTE),
    Equation(62, "eq40", "Derivative of V",
        claims={"""dot(V)(t) <= norm(P)/8*(-gamma*V1(t) + norm(rho(t))**2)
                + sqrt(norm(P))/4*(2*norm(phi(t))**2 - sqrt(norm(P))*norm(rho(t))**2)
                + c3*gamma*norm(P)**2*y_energy - sqrt(norm(P))*norm(phi(t))**2
                + 2*tau*c3*gamma*norm(P)**2*V1(t) - c3*gamma*norm(P)**2*y_energy
            == -norm(P)/8*norm(rho(t))**2 - sqrt(norm(P))/2*norm(phi(t))**2
                - (1/8 - 2*tau*c3*norm(P))*norm(P)*gamma*V1(t)""": ("parts of V",)}),
    Equation(63, "eq41", "V decreases below γ*", ("load3 = 32*tau*c3*norm(P)",),
        assumes={"load3 <= 1": _SMALL},
        claims={"""dot(V)(t) <= -norm(P)/8*norm(rho(t))**2 - sqrt(norm(P))/2*norm(phi(t))**2
                - (1/8 - 2*tau*c3*norm(P))*norm(P)*gamma*V1(t)
            <= -norm(P)/8*norm(rho(t))**2 - sqrt(norm(P))/2*norm(phi(t))**2
                - norm(P)/16*gamma*V1(t)""": ("whole of V",),
                "1/16 <= 1/8 - 2*tau*c3*norm(P)": ("whole of V",)},
        note="The paper leaves γ* open. The condition on load3 is ours."),
)
