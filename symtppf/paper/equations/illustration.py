"""Equations (82) to (91): the two examples."""

from symtppf.paper.equations.equation import Equation

_EXAMPLE = ("example",)
_CORRECTED = "With the B₂ of (83) corrected."

# fmt: off
EQUATIONS = (
    Equation(82, "sysex", "The example's plant",
        ("example = Plant(A, (B1, B2), (0, pi/2))",),
        assumes={"dot(x)(t) == A*x(t) + B1*u(t) + B2*u(t - tau)": ()}),
    Equation(83, "ABB", "The example's matrices", ("B2 = column(0, 0, 0, 1)",),
        claims={"(A**2 + I)**2 == 0*A": _EXAMPLE,
                "F_TPF == printed['tpf']": _EXAMPLE,
                "F_TPPF == printed['tppf']": _EXAMPLE},
        misprint=("0, 0, 0, 1", "0, 0, 0, -1"),
        note="Neither (86) nor (87) comes from the printed B₂; both come from its opposite."),
    Equation(84, "BB", "The example's B",
        claims={"B == column(-1/2, pi/4 - 1, -1, 0)": _EXAMPLE},
        misprint=("pi/4 - 1", "1/4 - pi"),
        note="The second entry is π/4 − 1."),
    Equation(85, "2u", "The form of both controllers",
        ("F_TPF = tpf_formula(example)", "F_TPPF = tppf_formula(example)"),
        assumes={"u(t) == K*x(t)": ()}),
    Equation(86, "ftpf", "The TPF gain",
        claims={"printed['tpf'] == F_TPF == -B.T*P": _EXAMPLE}, note=_CORRECTED),
    Equation(87, "ftppf", "The TPPF gain",
        claims={"""printed['tppf'] == F_TPPF
            == -exp(-gamma*tau)*B.T*exp(-A.T*tau)*P*exp(-A*tau)""": _EXAMPLE}, note=_CORRECTED),
    Equation(88, "ppfclosed1", "The closed loop, which is (85) put into (82)",
        assumes={"dot(x)(t) == (A + B1*K)*x(t) + B2*K*x(t - tau)": ("two delays",)}),
    Equation(89, "tveq121", "λ_max, and the six figures that the text draws from it",
        claims={"""all(abs(figure(example, gain, name) - printed[gain, name]) < 1/1000
            for gain in ('tpf', 'tppf') for name in ('gamma_sup', 'gamma_opt', 'abscissa'))""":
            _EXAMPLE}, note=_CORRECTED),
    Equation(90, "cssL1", "The Laplacian and its eigenvalues",
        claims={"L*column(1, 1, 1, 1, 1, 1) == column(0, 0, 0, 0, 0, 0)": _EXAMPLE,
                "det(s*I_N - L) == s*(s - 1)**2*(s - 2)**2*(s - 3)": _EXAMPLE}),
    Equation(91, "protocols", "The six agents reach consensus at γ = 0.1, μ = 1",
        claims={"abscissa(consensus(tppf(example), L, 1), 1/10) < 0": _EXAMPLE}, note=_CORRECTED),
)
