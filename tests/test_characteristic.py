"""Formulas in s as systems. The truth is from mpmath, from SymPy's integrals, or in closed form."""

import math
import pickle
import random

import mpmath
import pytest
import sympy as sp

import symtppf as st

s = sp.Symbol("s")


def matrix_of(system, point):
    """Δ at a point, from the description alone."""
    total = -sum(
        (t.matrix.sympy * point**t.order * sp.exp(-point * t.delay) for t in system.state),
        sp.zeros(system.states),
    )
    return total + point * system.mass.sympy


def divisor_of(model):
    divisor = model.system().divisor
    return sp.Poly(matrix_of(divisor, s)[0] if divisor else 1, s).monic().as_expr()


def roots_of(model, count, digits=15):
    return st.rightmost_roots(model, count, digits=digits).roots


def places(model):
    return {delay for term in model.system().state for delay in term.written}


@pytest.mark.parametrize(
    "written",
    [
        "s^2 + s + 2 exp(-s)",
        "s² + s + 2e^{−s}",
        "s (s + 1) = -2 e^-s",
        "s(s + 1) exp(s) + 2",
        "D(s) = s.^2 + s + 2.*np.exp(-s) = 0;",
        "λ^2 + λ + 2 exp(-λ)",
        r"$\Delta(\lambda) = \lambda\left[\lambda + 1\right] + \frac{4}{2}\,\mathrm{e}^{-\lambda}$",
        "s^2 + s (1 + 1e-3 exp(-0 s)) - 1e-3s + 2 exp(-s)",
        "1 + 2 exp(-s)/(s (s + 1))",
        "[s, -1; 2 exp(-s), s + 1]",
        [["s", -1], ["2 exp(-s)/(s + 1)", 1]],
        s**2 + s + 2.0 * sp.exp(-s),
        sp.Eq(s**2 + s, -2 * sp.exp(-s)),
        sp.Matrix([[s, -1], [2 * sp.exp(-s), s + 1]]),
    ],
    ids=str,
)
def test_one_equation_however_it_is_written(written):
    model = st.characteristic(written)
    assert abs(roots_of(model, 1)[0] - (0.1883093141648981 + 1.034525353959046j)) < 1e-14
    assert pickle.loads(pickle.dumps(model)) == model
    assert model._repr_latex_().endswith("= 0$")


def test_rows_go_by_the_powers_that_are_said():
    rising = st.characteristic([[0, 1, 1], [2]], delays=[0, 1], powers="ascending")
    falling = st.characteristic("[1 1 0; 0 0 2]", delays=[0, 1], powers="descending")
    for model in (rising, falling):
        assert matrix_of(model.system(), s)[0] == s**2 + s + 2 * sp.exp(-s)


def test_letters_in_latex_are_factors():
    model = st.characteristic(r"s + ke^{-s\tau} + e^{-sT}")
    assert [parameter.name for parameter in model.parameters] == ["T", "k", "tau"]


def test_a_function_before_the_equals_sign_is_no_name():
    assert matrix_of(st.characteristic("exp(s) = s").system(), s)[0] == 1 - s * sp.exp(-s)


def test_another_variable_and_another_base():
    model = st.characteristic("z - 2^(-z)", variable="z")
    with mpmath.workdps(40):
        truth = mpmath.lambertw(mpmath.log(2)) / mpmath.log(2)
        assert abs(roots_of(model, 1, 30)[0] - truth) < 1e-29


def test_a_distributed_delay_has_no_root_at_its_singularity():
    (root, _) = roots_of(st.characteristic("s + 3 (1 - exp(-s))/s"), 2)
    assert abs(root - (-0.387265399973419 + 2.65712384805643j)) < 1e-14


@pytest.mark.parametrize(
    ("part", "divisor"),
    [
        ("(1 - exp(-s))^3/s^3", "s**3"),
        ("(1 - exp(-s))^2/s^3", "s**2"),
        ("(exp(-s) - exp(-2s))/s", "s"),
        ("(1 - exp(-2 pi s))/(s^2 + 1)", "s**2 + 1"),
        ("(1 - exp(-pi s))/(s^2 + 1)", "1"),
        ("(1 - exp(sqrt(2) - s))/(s^2 - 2)", "s - sqrt(2)"),
        ("(1 - exp(1j - s))/(s - 1j)", "s - I"),
        ("(1 - exp(-s))/(s - 1e-40)", "1"),
        ("exp(-s)/(s^5 + s + 3)", "1"),
    ],
)
@pytest.mark.filterwarnings("ignore:the singularity")
def test_only_what_is_exactly_removable_is_divided_out(part, divisor):
    assert divisor_of(st.characteristic(f"s + {part}")) == sp.sympify(divisor)


def test_a_rounded_kernel_keeps_its_root_and_warns():
    with pytest.warns(st.SymtppfWarning, match="s = 1 is nearly removable"):
        model = st.characteristic("s + 3 + (1 - 2.718281828459 exp(-s))/(s - 1)")
    assert 0 < abs(roots_of(model, 1, 30)[0] - 1) < 1e-13


def test_a_value_can_make_a_singularity_removable():
    model = st.characteristic("s + 3 + (1 - k exp(-s))/(s - a)")
    assert divisor_of(model) == divisor_of(model.subs(a=1, k=2)) == 1
    assert divisor_of(model.subs(a=1, k="exp(1)")) == s - 1
    assert divisor_of(model.subs(k="exp(a)")) == s - st.symbol("a")


def test_a_true_root_at_a_removable_singularity_stays():
    assert roots_of(st.characteristic("s + 1 - (1 - exp(-s))/s"), 1) == (0,)


def test_a_delayed_denominator_leaves_no_false_root():
    model = st.characteristic("s + 1 + (1 - exp(-2s))/(1 - exp(-s))")
    assert abs(roots_of(model, 1)[0] - complex(mpmath.lambertw(-(mpmath.e**2)) - 2)) < 1e-14


@pytest.mark.parametrize(
    ("text", "divisor"),
    [
        ("(s^2 + pi^2) tanh(s/2) + (s^2 + 1) (s - 3)/(1 - exp(1 - s))", s**2 + sp.pi**2),
        ("coth(s/2) + (s - 1) (s^2 + pi^2) exp(s/2)/(1 - exp(1 - s))", s - 1),
        ("(s^2 + pi^2 - (1 - exp(1 - s))/(s - 1))/(1 - exp(1 - s))^2", s - 1),
    ],
)
def test_what_a_delayed_numerator_and_denominator_share_is_no_root(text, divisor):
    assert divisor_of(st.characteristic(text)) == divisor


def random_kernel(rng):
    """The transform of c·tᵏ·exp(a·t) over an interval, as text and by numerical quadrature."""
    c, a = rng.choice([-3, -1, 1, 2]), rng.choice([0, 0, 1, -1, 2])
    k, low, high = rng.randrange(3), rng.randrange(2), rng.choice([2, 3])
    ends = [
        f"{sign * (-1) ** j * sp.ff(k, j) * t ** (k - j)} exp(({a} - s)*{t})/({a} - s)^{j + 1}"
        for sign, t in ((1, high), (-1, low))
        for j in range(k + 1)
    ]

    def value(z):
        return mpmath.fp.quad(lambda t: c * t**k * mpmath.fp.exp((a - z) * t), [low, high])

    return f"({c})*({' + '.join(ends)})", value


@pytest.mark.parametrize("seed", range(8))
def test_random_kernels_give_their_entire_function(seed):
    rng, size = random.Random(seed), 1 + seed % 2
    kernels = [[random_kernel(rng) for _ in range(size)] for _ in range(size)]
    model = st.characteristic(
        [[f"{int(i == j)} s + {k[0]}" for j, k in enumerate(row)] for i, row in enumerate(kernels)]
    )
    ratios = []
    for point in (sp.Rational(1, 3) + sp.I, sp.Rational(-1, 2), 2 * sp.I):
        z, system = complex(point), model.system()
        values = mpmath.fp.matrix([[k[1](z) for k in row] for row in kernels])
        truth = mpmath.fp.det(z * mpmath.fp.eye(size) + values)
        found = matrix_of(system, point).evalf(20).det() / matrix_of(system.divisor, point)[0]
        ratios.append(complex(found) / truth)
    assert ratios[1:] == pytest.approx([ratios[0]] * 2, rel=1e-9)


def random_formula(rng, depth):
    if not depth:
        return rng.choice(["s", "s", "2", "(-3/2)", "(a - 1)", "exp(-s)", "exp(1 - a*s)"])
    left, right = (random_formula(rng, depth - 1) for _ in range(2))
    forms = ["({} + {})", "({} - 3*{})", "({}*{})", "({}/({} + 5))", "(-{}**2 + {})"]
    return rng.choice(forms).format(left, right)


@pytest.mark.parametrize("seed", range(12))
def test_the_printed_formula_is_the_one_that_was_read(seed):
    text = f"s + {random_formula(random.Random(seed), 3)}"
    printed = repr(st.characteristic(text)).split("'")[1]
    point = {"s": sp.Rational(2, 7), "a": sp.Rational(3, 5)}
    assert float(sp.sympify(printed, point)) == pytest.approx(float(sp.sympify(text, point)))


def test_equal_delays_from_different_places_stay_apart():
    named = st.characteristic("1 + 0.7 exp(-a s) - 0.5 exp(-b s)").subs(a=1).subs(b=1)
    rows = st.characteristic([[1], [0.7], [-0.5]], delays=[0, 1, 1], powers="ascending")
    typed = st.characteristic("1 + 0.7 exp(-s) - 0.5 exp(-s)")
    for model in (named, rows, typed, pickle.loads(pickle.dumps(named))):
        assert [delay.length for delay in places(model)] == [1, 1]


@pytest.mark.parametrize(
    "text",
    [
        "s + s exp(-s) + exp(-s)",
        "1 + 0.7 exp(-h s) - 0.5 exp(-h s)",
        "1 + exp(-s)/2 + exp(-s)^2/2",
        "[1 + exp(-s), exp(-s); exp(-s), 2]",
    ],
)
def test_one_delay_may_stand_in_several_terms(text):
    assert len(places(st.characteristic(text))) == 1


@pytest.mark.parametrize(
    ("text", "growth"),
    [
        ("1 + exp(-a s)/2 - exp(-b s)/4 + exp(-(a + b) s)/8", (3 + 17**0.5) / 8),
        ("(1 + exp(-a s)/2) (1 - exp(-b s)/4)", 1 / 2),
        ("1 + exp(-a s)/2 - exp(-a s)/4", 1 / 4),
    ],
)
def test_the_strong_abscissa_follows_the_delays_as_written(text, growth):
    """Here growth = exp(strong abscissa). In the first case, 1 = (3/4)/growth + (1/8)/growth²."""
    model = st.characteristic(text)
    model = model.subs(dict.fromkeys(model.parameters, 1))
    strong = st.rightmost_roots(model, 1).strong_abscissa
    assert float(strong) == pytest.approx(math.log(growth), rel=1e-13)


def test_the_stable_gains_of_a_delayed_average():
    model = st.characteristic("(s + k*(exp(-s) - exp(-2s)))/s")
    ((start, end),) = st.stability_intervals(model, "k", -2, 2)
    assert abs(start + 1) < 1e-14
    assert abs(end - 1.209199576156145) < 1e-14


def test_searches_take_a_formula():
    model = st.characteristic("s + k exp(-tau s)")
    assert model.parameters == (st.symbol("k"), st.symbol("tau"))
    ((_, end),) = st.stability_intervals(model.subs(k=1), "tau", 0, 3)
    assert abs(end - mpmath.pi / 2) < 1e-14
    found = st.stability_map(model, k=[1, 2], tau=[0, 1])
    assert (found.abscissa < 0).tolist() == [[True, True], [True, False]]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"function": "s + exp(-sqrt(s))"}, r"exp\(-sqrt\(s\)\) is of another kind"),
        ({"function": "s^0.5 + 1"}, "not a whole number"),
        ({"function": "s + exp(-1j s)"}, "not real"),
        ({"function": "s + sin(s)"}, "another kind"),
        ({"function": s + sp.Integral(sp.exp(-s * sp.Symbol("t")), ("t", 0, 1))}, "by its value"),
        ({"function": "s + e^-2s"}, "add parentheses"),
        ({"function": "s + 2e-s"}, "lost its raised exponent"),
        ({"function": "s + 2e−3s"}, "lost its raised exponent"),
        ({"function": "s + exp(-Ls)"}, r"Ls is read as one name; write L\*s"),
        ({"function": "s + e^(-2 stau1)"}, r"write tau1\*s"),
        ({"function": "s + E^(-s)"}, "E is read as a parameter"),
        ({"function": "exp(-s)^2 - exp(-2s)"}, "0 everywhere"),
        ({"function": "[s, s; s, s]"}, "0 everywhere"),
        ({"function": "s + 1/(exp(-s)^2 - exp(-2s))"}, "divides by zero"),
        ({"function": "z + 1"}, "does not depend on s"),
        ({"function": "[s, 1]"}, "must be square"),
        ({"function": "(s + 1)^1000"}, "past the limit"),
        ({"function": "s + 1", "delays": 0}, "holds its own delays"),
        ({"function": [[1, 1], [2]], "delays": [0, 1]}, "need powers="),
        ({"function": [[1, 1]], "delays": [0, 1], "powers": "ascending"}, "1 rows .* 2 delays"),
        ({"function": [[1, "s"]], "delays": 0, "powers": "ascending"}, "s is the variable"),
    ],
)
def test_mistakes_are_named(arguments, message):
    with pytest.raises(st.InputError, match=message):
        st.characteristic(**arguments)


def test_a_delay_cannot_be_made_negative():
    with pytest.raises(st.InputError, match="must be real and not negative"):
        st.characteristic("s + exp(-tau s)").subs(tau=-1)
