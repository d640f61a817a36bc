"""Equations (1) to (36), and (92) to (94) of the appendix: predictors, reduction and the PPF."""

from symtppf.paper.equations.equation import ANY, SLIP, Equation

_ONE = ("one delay, any input",)
_ONE_PREDICTED = ("one delay, acausal",)
_ONE_PPF = ("one delay, PPF",)
_REDUCED = ("u = Fy",)
_PPF = ("PPF",)
_LOOPS = ("loops",)

# fmt: off
EQUATIONS = (
    Equation(1, "sys00", "Plant with one delay",
        assumes={"dot(x)(t) == A*x(t) + B0*u(t - tau0)": ()}),
    Equation(2, "eq80", "Acausal feedback",
        assumes={"u(t) == F0*x(t + tau0)": ()},
        misprint=("F0*x", "F*x"), fault=SLIP,
        note="One gain is called F here and F₀ in (3) to (7). Nothing else is affected."),
    Equation(3, "eq81", "Its delay-free loop",
        claims={"dot(x)(t) == (A + B0*F0)*x(t)": _ONE_PREDICTED}),
    Equation(4, "pf", "Predictor feedback",
        claims={"""F0*x(t + tau0) == F0*(exp(A*tau0)*x(t)
            + integral(exp(A*(t + tau0 - s))*B0*u(s - tau0), s, t, t + tau0))""": _ONE}),
    Equation(5, "tpf0", "TPF with one delay", assumes={"u(t) == F0*exp(A*tau0)*x(t)": ()}),
    Equation(6, "ppf0", "PPF with one delay: the prediction along (3)",
        assumes={"u(t) == F0*exp((A + B0*F0)*tau0)*x(t)": ()},
        claims={"u(t) == F0*exp((A + B0*F0)*tau0)*x(t)": _ONE_PREDICTED}),
    Equation(7, "ids0", "Its integral delay system",
        claims={"""rho0(t)
            == -F0*integral(exp((A + B0*F0)*(t - s))*B0*rho0(s), s, t - tau0, t)""": _ONE_PPF}),
    Equation(8, "general", "Plant with p delays",
        assumes={"dot(x)(t) == A*x(t) + sum(B[i]*u(t - tau[i]) for i in (1, 2, 3))": ANY}),
    Equation(9, "sys1", "Plant with three delays",
        assumes={"dot(x)(t) == A*x(t) + B1*u(t - tau1) + B2*u(t - tau2) + B3*u(t - tau3)": _LOOPS}),
    Equation(10, "delay1", "Order of the delays",
        assumes={"0 <= tau1 <= tau2 <= tau3": _LOOPS}),
    Equation(11, "tau", "Total delay", ("tau = tau1 + tau2 + tau3",)),
    Equation(12, "eqb", "Reduced input matrix",
        ("B = exp(-A*tau3)*B3 + exp(-A*tau2)*B2 + exp(-A*tau1)*B1",)),
    Equation(13, "zt", "Reduced state",
        ("""z(t) = x(t) + sum(
            integral(exp(A*(t - tau[i] - s))*B[i]*u(s), s, t - tau[i], t) for i in (1, 2, 3))""",)),
    Equation(14, "eq10", "Model reduction", claims={"dot(z)(t) == A*z(t) + B*u(t)": ANY}),
    Equation(15, "eq11", "Model reduction controller",
        claims={"""u(t) == F*z(t) == F*(x(t) + sum(
            integral(exp(A*(t - tau[i] - s))*B[i]*u(s), s, t - tau[i], t) for i in (1, 2, 3)))""":
            _REDUCED}),
    Equation(16, "tpf", "TPF, which is stable at small γ (Lemma 1)",
        claims={"all(abscissa(tpf(plant), 1/k) < 0 for k in (10, 1000))": ("plants",)}),
    Equation(17, "are", "Parametric Riccati equation", ("F = -B.T*P",),
        assumes={"A.T*P + P*A - P*B*B.T*P == -gamma*P": ("loops", "example")}),
    Equation(18, "y3", "First step of the recursion",
        ("""y3(t) = exp(A*tau3)*x(t)
            + integral(exp(A*(t + tau3 - s))*B3*u(s - tau3), s, t, t + tau3)""",)),
    Equation(19, "eq2", "Its dynamics",
        claims={"""dot(y3)(t) == A*y3(t) + B3*u(t)
            + exp(A*tau3)*B1*u(t - tau1) + exp(A*tau3)*B2*u(t - tau2)""": ANY}),
    Equation(20, "y2", "Second step of the recursion",
        ("""y2(t) = exp(A*tau2)*y3(t)
            + integral(exp(A*(t + tau2 - s))*exp(A*tau3)*B2*u(s - tau2), s, t, t + tau2)""",)),
    Equation(21, "eq3", "Its dynamics",
        claims={"""dot(y2)(t) == A*y2(t) + (exp(A*tau2)*B3 + exp(A*tau3)*B2)*u(t)
            + exp(A*(tau2 + tau3))*B1*u(t - tau1)""": ANY}),
    Equation(22, "y1", "Third step of the recursion",
        ("""y1(t) = exp(A*tau1)*y2(t) + integral(
            exp(A*(t + tau1 - s))*exp(A*(tau2 + tau3))*B1*u(s - tau1), s, t, t + tau1)""",)),
    Equation(23, "eq4", "Its dynamics",
        claims={"""dot(y1)(t) == A*y1(t)
            + exp(A*tau)*(exp(-A*tau3)*B3 + exp(-A*tau2)*B2 + exp(-A*tau1)*B1)*u(t)""": ANY}),
    Equation(24, "yt", "Change of state", ("y(t) = exp(-A*tau)*y1(t)",)),
    Equation(25, "sys0", "Delay-free system", claims={"dot(y)(t) == A*y(t) + B*u(t)": ANY}),
    Equation(26, "ut", "Its feedback", assumes={"u(t) == F*y(t)": ()}),
    Equation(27, "closed", "Its loop", claims={"dot(y)(t) == (A + B*F)*y(t)": _REDUCED}),
    Equation(28, "yz", "Lemma 2", claims={"y(t) == z(t)": ANY}),
    Equation(29, "yx", "Lemma 3",
        claims={"""y(t) == exp(-A*tau)*x(t + tau) - sum(
            integral(exp(A*(t - s - tau[i]))*B[i]*u(s), s, t, t + tau - tau[i])
            for i in (1, 2, 3))""": ANY}),
    Equation(30, "eq6", "Lemma 3, made causal",
        ("""varphi(t) = sum(integral(exp(A*(t - s - tau[i]))*B[i]*u(s), s, t - tau, t - tau[i])
            for i in (1, 2, 3))""",),
        claims={"""y(t - tau) == exp(-A*tau)*x(t) - sum(
            integral(exp(A*(t - tau - s - tau[i]))*B[i]*u(s), s, t - tau, t - tau[i])
            for i in (1, 2, 3))
            == exp(-A*tau)*(x(t) - varphi(t))""": ANY}),
    Equation(31, "ppf", "PPF: the prediction along (27)",
        assumes={"u(t) == F*exp((A + B*F)*tau)*exp(-A*tau)*(x(t) - varphi(t))": ()},
        claims={"""u(t) == F*y(t) == F*exp((A + B*F)*tau)*y(t - tau)
            == F*exp((A + B*F)*tau)*exp(-A*tau)*(x(t) - varphi(t))""": _REDUCED}),
    Equation(32, "ids", "Integral delay system of the PPF",
        claims={"rho(t) == -F*integral(exp((A + B*F)*(t - s))*B*rho(s), s, t - tau, t)": _PPF}),
    Equation(33, "eq7", "Loop of the PPF", ("rho(t) = u(t) - F*y(t)",),
        claims={"""dot(y)(t) == A*y(t) + B*F*exp((A + B*F)*tau)*exp(-A*tau)*(x(t) - varphi(t))
            == A*y(t) + B*F*exp((A + B*F)*tau)*y(t - tau)
            == (A + B*F)*y(t) + B*rho(t)""": _PPF},
        note="The ledger takes ρ = u − Fy, so that (34) and (42) become claims."),
    Equation(34, "rt", "ρ under the PPF",
        claims={"rho(t) == F*(exp((A + B*F)*tau)*y(t - tau) - y(t))": _PPF}),
    Equation(35, "eq18", "Variation of constants",
        claims={"""y(t) == exp((A + B*F)*tau)*y(t - tau)
            + integral(exp((A + B*F)*(t - s))*B*rho(s), s, t - tau, t)""": ANY}),
    Equation(36, "ppf1", "The PPF with one delay", ("F3 = F*exp(-A*tau3)",),
        claims={"""u(t) == F*exp((A + B*F)*tau3)*exp(-A*tau3)*x(t)
            == F*exp((A + exp(-A*tau3)*B3*F)*tau3)*exp(-A*tau3)*x(t)
            == F*exp(exp(-A*tau3)*(A + B3*F*exp(-A*tau3))*exp(A*tau3)*tau3)*exp(-A*tau3)*x(t)
            == F*exp(-A*tau3)*exp((A + B3*F*exp(-A*tau3))*tau3)*exp(A*tau3)*exp(-A*tau3)*x(t)
            == F3*exp((A + B3*F3)*tau3)*x(t)""": ("third delay only",)}),
    Equation(92, "eq14", "Proof of Lemma 2",
        ("last[i](t) = integral(exp(A*(t - s))*B[i]*u(s - tau[i]), s, t, t + tau[i])",),
        claims={"""y(t) == exp(-A*tau)*y1(t)
            == exp(-A*tau)*(exp(A*tau1)*y2(t) + integral(
                exp(A*(t + tau1 - s))*exp(A*(tau2 + tau3))*B1*u(s - tau1), s, t, t + tau1))
            == exp(-A*(tau2 + tau3))*y2(t) + last[1](t)
            == exp(-A*(tau2 + tau3))*(exp(A*tau2)*y3(t) + integral(
                exp(A*(t + tau2 - s))*exp(A*tau3)*B2*u(s - tau2), s, t, t + tau2)) + last[1](t)
            == exp(-A*tau3)*y3(t) + last[2](t) + last[1](t)
            == exp(-A*tau3)*(exp(A*tau3)*x(t) + integral(
                exp(A*(t + tau3 - s))*B3*u(s - tau3), s, t, t + tau3)) + last[2](t) + last[1](t)
            == x(t) + sum(last[i](t) for i in (1, 2, 3))
            == x(t) + sum(
                integral(exp(A*(t - tau[i] - s))*B[i]*u(s), s, t - tau[i], t) for i in (1, 2, 3))
            == z(t)""": ("any input",)}),
    Equation(93, "eq16", "Proof of Lemma 3: each step as a prediction",
        claims=dict.fromkeys((
            """y3(t) == x(t + tau3) - integral(
            exp(A*(t + tau3 - s))*(B1*u(s - tau1) + B2*u(s - tau2)), s, t, t + tau3)""",
            """y2(t) == y3(t + tau2) - integral(
            exp(A*(t + tau2 - s))*(B3*u(s) + exp(A*tau3)*B1*u(s - tau1)), s, t, t + tau2)""",
            """y1(t) == y2(t + tau1) - integral(
            exp(A*(t + tau1 - s))*(exp(A*tau2)*B3 + exp(A*tau3)*B2)*u(s), s, t, t + tau1)""",
        ), ("any input",))),
    Equation(94, "eq17", "Proof of Lemma 3: the steps composed",
        ("""first(t) = integral(exp(-A*tau)*exp(A*(t + tau1 - s))
            *(exp(A*tau2)*B3 + exp(A*tau3)*B2)*u(s), s, t, t + tau1)""",
         """second(t) = integral(exp(-A*tau)*exp(A*(t + tau1 + tau2 - s))
            *(B3*u(s) + exp(A*tau3)*B1*u(s - tau1)), s, t + tau1, t + tau1 + tau2)"""),
        claims={"""y(t) == exp(-A*tau)*y1(t)
            == exp(-A*tau)*y2(t + tau1) - first(t)
            == exp(-A*tau)*y3(t + tau1 + tau2) - second(t) - first(t)
            == exp(-A*tau)*x(t + tau) - second(t) - first(t) - integral(exp(-A*tau)
                *exp(A*(t + tau - s))*(B1*u(s - tau1) + B2*u(s - tau2)),
                s, t + tau1 + tau2, t + tau)
            == exp(-A*tau)*x(t + tau)
                - integral(exp(A*(t - s))*B1*u(s - tau1) + exp(A*(t - s))*B2*u(s - tau2),
                    s, t + tau1 + tau2, t + tau)
                - integral(exp(A*(t - tau3 - s))*B3*u(s) + exp(A*(t - s))*B1*u(s - tau1),
                    s, t + tau1, t + tau1 + tau2)
                - integral(exp(A*(t - tau3 - s))*B3*u(s) + exp(A*(t - tau2 - s))*B2*u(s),
                    s, t, t + tau1)
            == exp(-A*tau)*x(t + tau) - sum(
                integral(exp(A*(t - s - tau[i]))*B[i]*u(s), s, t, t + tau - tau[i])
                for i in (1, 2, 3))""": ("any input",)}),
)
