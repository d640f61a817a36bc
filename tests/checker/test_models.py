"""Lemma 1, and formulas: every model holds its function, and is not much wider than it must be."""

import pytest
from flint import acb, acb_mat, arb, ctx, fmpq

from symtppf.verify import models
from symtppf.verify.formulas import ZERO, enclose, evaluate, negative, total, varies
from symtppf.verify.models import Model, constant
from symtppf.verify.reading import MAX_LENGTH, NoCertificateError
from tests.checker.tools import PLACES, at, formula, holds, near, refused, table, variable

NAMED = "exp log sqrt sin cos tan sinh cosh tanh".split()  # noqa: SIM905
PLAIN = "cot sec csc coth asin acos atan asinh acosh atanh".split()  # noqa: SIM905
CASES = {
    **{f"{name}(p)": (getattr(acb, name), 0.02) for name in NAMED},
    **{f"{name}(p)": (getattr(acb, name), 9) for name in PLAIN},
    "abs(p - 1)": (lambda p: 1 - p, 0.2),
    "2*p^5 - p/3 + 1": (lambda p: 2 * p**5 - p / 3 + 1, 0.03),
    "(p - 1/2)^6": (lambda p: (p - 0.5) ** 6, 1e-5),
    "p^-2": (lambda p: 1 / p**2, 1),
    "p^0 + p^1": (lambda p: 1 + p, 1e-30),
    "p^p": (lambda p: p**p, 0.03),
    "2^p": (lambda p: 2**p, 0.001),
    "2^(2*p)": (lambda p: 4**p, 0.003),
    "p^(2 + 1j)": (lambda p: p ** acb(2, 1), 0.1),
    "(p - 1/2)^0.5": (lambda p: (p - 0.5).sqrt(), 2),
    "-p^2 - -p + +1.5e-1j*pi": (lambda p: -(p**2) + p + acb(0, arb.pi() * 3 / 20), 1e-30),
    "1/(p + 1j)/2*3": (lambda p: 1.5 / (p + 1j), 0.005),
    "log(-1 + 1j*(p - 1/2))": (lambda p: (-1 + 1j * (p - 0.5)).log(), 4),
    "log(-1 + 1j*p)": (lambda p: (-1 + 1j * p).log(), 0.01),
}


@pytest.mark.parametrize("text", CASES)
def test_a_formula_is_held_over_its_cell(text):
    function, width = CASES[text]
    model = evaluate(formula(text), variable("1/2", "1/8", 2))
    for t in PLACES:
        assert holds(at(model, t), function(acb(fmpq(1, 2) + t / 8)), width)


@pytest.mark.parametrize("order", [1, 2, 3, 4, 5])
@pytest.mark.parametrize("name", ["exp", "log", "sin", "cos"])
def test_remainders_are_those_of_lagrange(name, order):
    model = evaluate(formula(f"{name}(p)"), variable("1", "1/64", order))
    assert len(model.terms) == order + 1
    for t in PLACES:
        assert holds(at(model, t), getattr(acb(1 + t / 64), name)(), 2 * 64.0 ** -(order + 1))


def test_terms_past_the_order_go_into_the_radius():
    model = Model(map(acb, (5, 1, 2, -3)), 1)
    assert model.terms[1:] == [1] and model.terms[0].mid() == 5 and near(model.terms[0].rad(), 5)
    assert near(model.least(), -1) and near(model.size(), 11) and near(model.hull().rad(), 6)
    assert model.term(2) == 0 and Model([]).terms == [0]
    for result in (model + constant(1), constant(1) * model, model * 2, constant(0) - model):
        assert result.order == 1
    table_ = models.matrix(2, [model, constant(2), constant(3), constant(4), model, model])
    assert [part.order for part in (table_, table_.transpose(), *table_.entries())] == [1] * 8
    assert table_.rows() == 2 and table_.transpose().terms[1] == acb_mat([[1, 0], [0, 1], [0, 1]])


def test_zero_and_real_mean_exactly_that():
    assert constant(0).is_zero() and not variable("0", "1", 1).is_zero()
    assert not constant(arb(0, 1e-40)).is_zero()
    assert variable("1", "1", 1).is_real() and not Model([acb(1), acb(0, arb(0, 1e-40))]).is_real()
    assert near(models.frobenius(acb_mat([[3, 4j], [12, 0]])), 13)
    assert near(models.frobenius(acb_mat([[arb(0, 2)]])), 2)


@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize("order", [0, 1, 3])
def test_a_quotient_is_held_where_its_divisor_is_least(side, order):
    """At that end, the bound on the remainder is attained."""
    result = models.quotient(Model([acb(3)]), Model([acb(2), acb(side)]), order)
    assert result.order == order and len(result.terms) == order + 1
    assert near(result.terms[0].rad(), 3 / 2 ** (order + 1), 1e-5)
    assert all(holds(at(result, t), 3 / acb(2 + side * t), 2) for t in PLACES)


def test_a_quotient_sees_a_pole_anywhere_in_the_cell():
    for k in range(-32, 33):
        divisor = Model([acb(k) / 32, acb(1)], 2)
        assert not models.quotient(constant(1), divisor).hull().is_finite()
    shortened = models.quotient(Model(map(acb, (2, 2, 2))), constant(2), 1)
    assert shortened.order == 1 and holds(at(shortened, fmpq(1)), 3, 1.1)


@pytest.mark.parametrize("rows", [[[0, "3*p"], ["-p", -1]], [["p*1j"]], [[1, 2], [0, 1]], [["p"]]])
def test_a_matrix_exponential(rows):
    with ctx.workprec(64):
        model = models.matrix_exp(enclose(table(rows), variable("1", "1e-9", 4)))
    assert all(entry.is_real() for entry in model.entries()) == (rows != [["p*1j"]])
    for t in PLACES:
        truth = enclose(table(rows), constant(1 + t / 10**9)).hull().exp()
        assert holds(at(model, t), truth, 1e-12)


@pytest.mark.parametrize("size", [fmpq(1, 2), fmpq(99, 100), fmpq(3, 2), fmpq(31), acb(0, 1) / 4])
def test_a_matrix_exponential_minds_the_rest_of_its_series(monkeypatch, size):
    """With a series of two terms at a high precision, only the rest makes the ball wide enough."""
    monkeypatch.setattr(models, "ctx", type("Coarse", (), {"prec": 16}))
    model = models.matrix_exp(Model([acb_mat([[size]]), acb_mat([[0]])], 1))
    truth, halvings = acb(size).exp(), 8 if abs(size) < 1 else 9 if size < 2 else 13
    assert holds(model.hull(), truth, abs(truth) * 2.0 ** (halvings + 4 - 16))
    assert model.hull()[0, 0].rad() > abs(truth) * 2.0 ** (halvings - 16)


def test_the_rest_of_the_series_is_that_of_lemma_1(monkeypatch):
    """It is 2⁻¹⁵ here, and each squaring doubles it."""
    monkeypatch.setattr(models, "ctx", type("Coarse", (), {"prec": 16}))
    real, turning = (
        models.matrix_exp(Model([acb_mat([[x]])] * 2, 1)).hull()[0, 0] for x in (0, 1e-30j)
    )
    assert 2.0**-7 < real.real.rad() < 1.01 * 2.0**-7 and turning.imag.rad() > 2.0**-7


@pytest.mark.parametrize("text", ["1/(p - 1)", "log(p - 1)", "0*(1/0)", "tan(p*pi/2)^0"])
def test_what_may_be_undefined_is_refused(text):
    with refused("a formula may be undefined"):
        evaluate(formula(text), variable("1", "1/8", 2))


def test_what_is_too_large_is_refused():
    with refused("a formula may be undefined"):
        evaluate(formula("p"))
    with refused("an exponent is too large"):
        evaluate(formula(f"1^{2**64}"))
    assert evaluate(formula(f"1^{2**64 - 1}")).hull() == 1
    with refused("a matrix is too large for its exponential"):
        models.matrix_exp(Model([acb_mat([[2**59]])]))
    with refused("a step is past the limit on work"):
        models.identity(646)


def test_rational_parts_stay_numbers():
    assert formula("-(1 + 2) - 0.5") == negative(formula("7/2")) and formula("1 - 1") == ZERO
    assert total([formula("p")]) == formula("(p)") == formula("+p")
    assert varies([ZERO, formula("1 + sin(2*p)")]) and not varies([formula("pi*sin(2)")])


@pytest.mark.parametrize(
    ("text", "place"),
    [
        *[("", "''"), ("1 +", "''"), ("(1", "'('"), ("1)", "')'"), ("2 p", "'p'"), ("q", "'q'")],
        *[("sin", "'sin'"), ("sin(1", "'sin'"), ("p(1)", "'('"), ("1**2", "'*'"), ("2jj", "'j'")],
        *[("__import__('os')", "'_'"), ("1\n", r"'\n'"), ("١", r"'\u0661'"), ("f(1)", "'f'")],
        *[
            ("x" * 30, repr("x" * 20)),
            ("1 " + "x" * 30, repr("x" * 20)),
            ("1e1234567", "'1e1234567'"),
        ],
    ],
)
def test_other_text_is_no_formula(text, place):
    with pytest.raises(NoCertificateError) as caught:
        formula(text)
    assert str(caught.value) == f"certificate must be a formula, and cannot be read at {place}"


@pytest.mark.parametrize(
    "nest",
    [
        lambda k: "-" * k + "p",
        lambda k: "+" * k + "p",
        lambda k: "p^" * k + "p",
        lambda k: "(" * (k // 2) + "-" * (k % 2) + "p" + ")" * (k // 2),
        lambda k: "1+2*sin(" * (k // 2) + "-" * (k % 2) + "p" + ")" * (k // 2),
        lambda k: "1/(" * (k // 2) + "-" * (k % 2) + "p" + ")" * (k // 2),
    ],
)
def test_nesting_is_limited(nest):
    assert varies([formula(nest(100))])
    with pytest.raises(NoCertificateError, match=r"must be nested at most 100 levels deep$"):
        formula(nest(101))


def test_length_is_limited():
    assert formula("p".ljust(MAX_LENGTH)) == formula("p")
    with pytest.raises(NoCertificateError, match=r"must be at most 200000 characters long$"):
        formula("1" * (MAX_LENGTH + 1))


def test_the_work_of_a_matrix_exponential_is_limited():
    """That is rows³ times the terms of the series times the bits."""
    with ctx.workprec(2**18), refused("a step is past the limit on work"):
        models.matrix_exp(Model([acb_mat(2, 2)]))
    with ctx.workprec(2**16 + 2**9), refused("a step is past the limit on work"):
        models.matrix_exp(Model([acb_mat(4, 4)]))
