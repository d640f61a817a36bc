import pickle

import pytest
import sympy as sp

import symtppf as st
from symtppf.compare.text import read_formula

g, pi = st.gamma, sp.pi

# The two gains of the paper's example, its equations (86) and (87).
TPF = sp.Matrix(
    [
        4 * g**3,
        4 * g**2 - g**4,
        4 * g + g**4 - 2 * g**3 - 4 * g**2 - pi * g**4 / 4 + pi * g**2,
        -(g**4) / 2 + 4 * g**3 - 4 * g**2 - g**3 * pi,
    ]
).T
TPF_LATEX = r"""F_{\mathrm{TPF}}  &  =\left[
\begin{array}
[c]{cccc}%
4{\gamma}^{3} & -{\gamma}^{4}+4{\gamma}^{2} & 4\gamma+{\gamma}^{4}-2{\gamma
}^{3}-4{\gamma}^{2}-\frac{1}{4}\pi{\gamma}^{4}+\pi{\gamma}^{2} & -\frac{1}%
{2}{\gamma}^{4}+4{\gamma}^{3}-4{\gamma}^{2}-{\gamma}^{3}\pi
\end{array}
\right]  ,\label{first}\\
"""
TPPF_LATEX = r"""F_{\mathrm{TPPF}}  &  =\frac{1}{4}\gamma \mathrm{e}{^{-\frac{1}{2}\gamma \pi}%
}\left[
\begin{array}
[c]{c}%
{\gamma}^{2}\left(  4\gamma \pi-3{\gamma}^{3}\pi+2{\gamma}^{4}+8{\gamma}%
^{2}-16\right) \\
2{\gamma}\left(  -4\gamma \pi-5{\gamma}^{3}\pi+3{\gamma}^{4}+18{\gamma}%
^{2}+8\right) \\
16+6{\gamma}^{4}-36{\gamma}^{3}+40{\gamma}^{2}-16\gamma-6{\gamma}^{5}%
-4\gamma \pi+10\pi{\gamma}^{4}-11{\gamma}^{3}\pi+8\pi{\gamma}^{2}\\
{\gamma}\left(  8{\gamma}^{3}+2{\gamma}^{2}-16\gamma+16+2{\gamma}^{5}%
+4\pi{\gamma}^{2}-4\gamma \pi-3\pi{\gamma}^{4}\right)
\end{array}
\right]  ^{\mathrm{T}}. \label{second}%
"""


def example(sign=1):
    A = "[0 1 0 0; -1 0 1 0; 0 0 0 1; 0 0 -1 0]"
    return st.Plant(A, [[0, -1, 0, 0], [0, 0, 0, sign]], [0, "pi/2"])


def test_pasted_latex_is_read():
    assert (read_formula(TPF_LATEX) - TPF).expand().is_zero_matrix


@pytest.mark.parametrize(("design", "text"), [("tpf", TPF_LATEX), ("tppf", TPPF_LATEX)])
def test_the_printed_gains_belong_to_the_corrected_plant(design, text):
    both = rf"\begin{{align}} {TPF_LATEX}{TPPF_LATEX} \end{{align}}"
    assert st.check(text, getattr(st, design)(example())).holds is True
    assert st.check(both, getattr(st, design)(example())).holds is True
    assert st.check(text, getattr(st, design)(example(-1))).holds is False


@pytest.mark.parametrize(
    ("claimed", "derived"),
    [
        ("sin(x)^2 + cos(x)^2", 1),
        ("sin(3 a)", "3 sin(a) - 4 sin(a)^3"),
        ("tan(x/2)", "sin(x)/(1 + cos(x))"),
        ("cos(x + pi/3)", "cos(x)/2 - sqrt(3)*sin(x)/2"),
        ("cos(pi/7) - cos(2pi/7) + cos(3pi/7)", "1/2"),
        ("cos(1.1111111 x)", "cos(.1234567x)cos(.9876544x) - sin(.1234567x)sin(.9876544x)"),
        ("sin(0.123456789 pi)^2", "1 - cos(0.123456789 pi)^2"),
        ("cosh(x)^2 - sinh(x)^2", 1),
        ("e^(-gamma (a + b))", "exp(-gamma*a)/exp(gamma*b)"),
        ("(sqrt(2) + sqrt(3))^2", "5 + 2 sqrt(6)"),
        ("sqrt(3 + 2 sqrt(2))", "1 + sqrt(2)"),
        ("sqrt(k/m)", "sqrt(k)/sqrt(m)"),
        ("sqrt(4k + 4)", "2 sqrt(k + 1)"),
        ("(sqrt(a/(a+b)) + 1)*(sqrt(a/(a+b)) - 1)", "-b/(a+b)"),
        ("sqrt(gamma^2)", "γ"),
        ("log(6)", "log(2) + log(3)"),
        ("2^(x+1)", "2*2^x"),
        ("(x^2 - 1)/(x - 1)", "x + 1"),
        ("exp(1j*x)", "cos(x) + 1j*sin(x)"),
        ("gamma(gamma + 1)", "γ² + γ"),
        ("F = -gamma*[gamma, 2]", sp.Matrix([[-(g**2), -2 * g]])),
        ("Matrix([[2 gamma, 1]])", [[2 * g, 1]]),
        ("[a; b]'", "[a b]"),
        ("[p, p^2]\np = gamma + 1", "[gamma+1, (gamma+1)^2]"),
        (["gamma", 0.1], sp.Matrix([[g, sp.Rational(1, 10)]])),
        (r"$\dfrac12\sqrt[3]{8}\,\omega_1^2$", "omega1^2"),
        (r"\sin^2\omega\tau+\cos^{2}{\left(\omega\tau\right)}", 1),
        (r"\[ 2\cdot 3 \times e^{-\gamma\tau/2} \]", "6 exp(-gamma*tau/2)"),
        (r"\begin{pmatrix} ab \\[2pt] |a| \end{pmatrix}^\top", "[a*b, abs(a)]"),
        (r"\mathit{mass}\,\lambda", "mass*lambda"),
    ],
)
def test_identities_are_proved(claimed, derived):
    verdict = st.check(claimed, derived)
    assert verdict.holds is True
    assert verdict and verdict.counterexample is None


@pytest.mark.parametrize(
    ("claimed", "derived"),
    [
        ("sqrt(x^2)", "x"),
        ("abs(x - 20)", "20 - x"),
        ("asin(sin(x))", "x"),
        ("pi", "3.141592653589793"),
        ("x + 1e-300", "x"),
        ("exp(pi*sqrt(163))", "262537412640768744"),
        ("sin(10 pi x)", 0),
        ("gamma + exp(-1000/gamma)", "gamma"),
        ("(x + y)^2", "x^2 + y^2"),
    ],
)
def test_a_counterexample_is_one(claimed, derived):
    verdict = st.check(claimed, derived)
    assert verdict.holds is False
    assert not verdict
    assert abs(verdict.difference.subs(verdict.counterexample).evalf(30, maxn=2000)) > 0


def test_what_cannot_be_settled_is_undecided():
    machin = st.check("4 atan(1/5) - atan(1/239)", "pi/4")
    assert machin.holds is None
    assert "undecided" in str(machin)
    assert st.check("1 + 1e-9000*sin(1)", 1).holds is not True
    assert st.check("(a+b+c+d+f)^900", "(a+b+c+d+f)^898*(a^2+(b+c+d+f)*(2a+b+c+d+f))").holds is None


def test_assumptions_of_the_callers_symbols_are_kept():
    x = sp.Symbol("x", positive=True)
    assert st.check("sqrt(x^2)", x).holds is True
    verdict = st.check("2x", x)
    assert verdict.difference == x
    assert list(verdict.counterexample) == [x]


def test_a_parameter_called_e_is_not_eulers_number():
    assert st.check("e", sp.Symbol("e")).holds is True
    assert st.check(r"\mathrm{e}", sp.Symbol("e")).holds is False


@pytest.mark.parametrize(
    ("claimed", "words"),
    [
        (-TPF, "overall sign"),
        (TPF * 4, "constant factor 4"),
        (TPF * pi, "constant factor pi"),
        (TPF * sp.exp(-g), "factor exp(-gamma)"),
        (TPF.T, "transposed"),
        (-TPF.T, "overall sign"),
        (TPF[:, ::-1], "reverse order"),
        (TPF * sp.diag(1, -1, 1, 1), "entry (1, 2) has the wrong sign"),
        (TPF.subs(pi, 3.1416), "rounded"),
        (TPF.subs(g, sp.Symbol("gama")), "only the claim has gama"),
        (TPF[:, :3], "1 × 3, not 1 × 4"),
    ],
)
def test_usual_slips_are_named(claimed, words):
    verdict = st.check(claimed, TPF)
    assert verdict.holds is False
    assert words in str(verdict)


def test_only_the_entries_that_differ_are_listed():
    verdict = st.check(TPF + sp.Matrix([[0, 0, g**2, 0]]), TPF)
    assert verdict.entries == ((0, 2),)
    assert verdict.difference == sp.Matrix([[0, 0, g**2, 0]])
    assert verdict.hints == ()
    assert pickle.loads(pickle.dumps(verdict)) == verdict
    assert "(1, 3)" in verdict._repr_html_()


@pytest.mark.parametrize(
    "text",
    [
        "",
        "print(1) or 1",
        r"\input{notes}",
        r"\operatorname{re}(x)",
        r"\frac{1}{",
        r"\gamma^12",
        r"1/2\gamma",
        r"\sin\pi/2",
        r"\begin{bmatrix} 1 & 2 \\ 3 \end{bmatrix}",
        "[1, 2]*[3; 4]",
        "[1, 2] + 1",
        "a = 1\nb = 2",
        "F = a\na = b\nb = a",
        "a = b = c",
        "F = a\na = 1\na = 2",
        "{" * 500 + "1" + "}" * 500,
        "9^{9^{9^{9}}}",
    ],
)
def test_unreadable_claims_are_refused(text):
    with pytest.raises(st.InputError, match="claimed"):
        st.check(text, 1)
