"""The algebra: what it proves, what it refutes, and what it refuses to read."""

import pickle

import pytest
import sympy as sp
from flint import acb, acb_mat

import symtppf as st
from symtppf.arithmetic.precision import precision
from symtppf.compare.algebra.balls import Balls
from symtppf.compare.algebra.instances import NoInstance, _root
from tests.plain_formulas import Array, World

MATRICES = {"A D": "n x n", "B": "n x m", "K": "m x n", "P": "n x n positive definite"}
FREE = st.Algebra(
    {**MATRICES, "S": "n x n symmetric", "L": "N x N"},
    {"a": "real", "g": "positive", "z": "complex"},
    "h k",
    {"x y": "n", "u": "m"},
)
PLANT = "dot(x)(t) == A*x(t) + B*u(t - h)"
PREDICTOR = "p(t) = exp(A*h)*x(t) + integral(exp(A*(t - s))*B*u(s), s, t - h, t)"
RICCATI = ("A.T*P + P*A - P*B*B.T*P == -g*P", "F = -B.T*P")
RETARDED = "dot(x)(t) == A*x(t) + D*x(t - h)"

# What is given, a true claim, and a change of its text that makes it false.
CASES = [
    ((), "(A*D).T == D.T*A.T", "D.T*A.T", "A.T*D.T"),
    ((), "(A + D)^2 == A^2 + A*D + D*A + D^2", "D*A", "A*D"),
    ((), "trace(B*K) == trace(K*B)", "K*B", "K*B*K*B"),
    ((), "x(t).T*S*x(t - h) == x(t - h).T*S*x(t)", "S", "A"),
    ((), "inv(A*D) == inv(D)*inv(A)", "inv(D)*inv(A)", "inv(A)*inv(D)"),
    ((), "(I + A)*inv(I + A) == I", "inv(I +", "inv(I -"),
    ((), "a/(a + g) + g/(a + g) == 1", "== 1", "== 1.0000000000000000000001"),
    ((), "0.1 + 0.2 == 0.3", "0.3", "0.30000000000000004"),
    ((), "z*z.H == Re(z)^2 + Im(z)^2", "z.H", "z"),
    ((), "sqrt(g^2) == g", "g", "a"),
    ((), "exp((A + a*I)*h) == exp(a*h)*exp(A*h)", "a*I", "a*D"),
    ((), "B*exp(K*B*t) == exp(B*K*t)*B", "B*K*t", "-B*K*t"),
    ((), "kron(L, A)*kron(L, D) == kron(L*L, A*D)", "A*D", "D*A"),
    ((), "A*integral(exp(A*s), s, 0, h) == exp(A*h) - I", "- I", "+ I"),
    ((), "integral(exp(A*s), s, 0, h)*A == exp(A*h) - I", "0, h", "0, k"),
    ((), "integral(u(2*s), s, 0, h) == integral(u(s), s, 0, 2*h)/2", "/2", ""),
    ((), "integral(u(t - s), s, 0, h) == integral(u(s), s, t - h, t)", "t - s", "t + s"),
    ((), "integral(dot(u)(s), s, t - h, t) == u(t) - u(t - h)", "- u", "+ u"),
    ((), "sum(i*A for i in range(1, 4) if i != 2) == 4*A", "!=", "=="),
    (
        (),
        "integral(integral(u(r), r, t + s, t), s, -h, 0)"
        " == integral((s - t + h)*u(s), s, t - h, t)",
        "t + s",
        "t - s",
    ),
    ((), "diff(x(t).T*P*x(t), t) == 2*x(t).T*P*dot(x)(t)", "P", "A"),
    ((), "2*x(t).T*x(t - h) <= g*norm(x(t))^2 + norm(x(t - h))^2/g", "2*x", "3*x"),
    ((), "0 <= B.T*P*B", "P", "S"),
    ((), "0 < P + A.T*A", "P +", "-P +"),
    (("P <= S",), "B.T*P*B <= B.T*S*B", "B.T*P", "2*B.T*P"),
    (("g*h <= 1",), "g*h*a^2 <= a^2", "g*h*a", "g*a"),
    (("A*D == D*A",), "D*exp(A*t) == exp(A*t)*D", "t)*D", "t)*D.T"),
    ((PLANT, PREDICTOR), "p(t) == x(t + h)", "t + h", "t + k"),
    ((PLANT, PREDICTOR), "dot(p)(t) == A*p(t) + B*u(t)", "u(t)", "u(t - h)"),
    ((PLANT, PREDICTOR, "u(t) == K*p(t)"), "p(t) == exp((A + B*K)*h)*x(t)", "A +", "A -"),
    ((PLANT, "u(t) == K*x(t)"), "dot(u)(t) == K*A*x(t) + K*B*K*x(t - h)", "t - h", "t"),
    (
        (RETARDED,),
        "dot(x)(t) == (A + D)*x(t) - D*integral(A*x(s) + D*x(s - h), s, t - h, t)",
        "x(s - h)",
        "x(s)",
    ),
    ((), "x(t)*(u(t).T*u(t)) == norm(u(t))^2*x(t)", "u(t).T", "u(t - h).T"),
    (
        (PLANT, "dot(y)(t) == A*y(t) + B*u(t - h) + D*(x(t) - y(t))"),
        "dot(x)(t) - dot(y)(t) + x(t) == (A - D)*(x(t) - y(t)) + x(t)",
        "A - D",
        "A + D",
    ),
    (RICCATI, "P*exp((A + B*F)*t) == exp(-(A + g*I).T*t)*P", "+ g", "- g"),
    (RICCATI, "trace(B.T*P*B) == n*g + 2*trace(A)", "n*g", "m*g"),
]
IDS = [case[1] for case in CASES]


def plain_world(counterexample, given):
    def plain(value):
        if value.free_symbols:
            function = sp.lambdify(sp.Symbol("t"), value)
            return lambda time: Array(function(Array(time).data.item()))
        return Array(sp.matrix2numpy(value, complex) if value.is_Matrix else complex(value))

    values = {name: plain(value) for name, value in counterexample.items()}
    return World(values, [text for text in given if " = " in text])


@pytest.mark.parametrize(("given", "claim", "old", "new"), CASES, ids=IDS)
def test_a_true_claim_is_proved(given, claim, old, new):
    outcome = FREE.given(*given).check(claim)
    assert outcome and outcome.holds is True and repr(outcome) == "proved"


@pytest.mark.parametrize(("given", "claim", "old", "new"), CASES, ids=IDS)
def test_a_false_claim_gets_a_counterexample_that_numpy_confirms(given, claim, old, new):
    false = claim.replace(old, new)
    outcome = FREE.given(*given).check(false)
    assert outcome.holds is False and not outcome
    assert outcome.values[0] != outcome.values[1]
    if "0000" in false or " if " in false:
        return  # The first is beyond doubles, and the plain arithmetic has no filters.
    world = plain_world(outcome.counterexample, given)
    assert world.value(false.replace("^", "**")) > 1e-5
    for hypothesis in (text for text in given if " = " not in text):
        for world["t"] in (0.2, -0.7):
            assert world.value(hypothesis) < 1e-7


@pytest.mark.parametrize(
    ("given", "claim", "reason"),
    [
        ((), "B*inv(I + K*B) == inv(I + B*K)*B", "neither"),
        ((), "norm(A*D) <= norm(A)*norm(D)", "neither"),
        ((), "diff(norm(x(t)), t) == 0", "derivative"),
        ((), "t/t == 1", "vary with time"),
        ((), "u(t - norm(A)) == u(t)", "polynomial"),
        ((), "integral(norm(x(s)), s, 0, h) == 0", "error bound"),
        (("dot(x)(t) == t*x(t)",), "x(t) == x(0)", "no instance"),
        (("dot(x)(t) == x(t) + x(0)",), "x(t) == x(0)", "no instance"),
        (("norm(x(t))^2 <= 1",), "x(t) == 0", "no instance"),
        (("A*A == A",), "A == I", "affine"),
        # These hold, and would be refuted by an instance that ignored the hypothesis or a trait.
        (("norm(x(t))^2 <= 1",), "norm(x(t - h))^2 <= 2", "no instance"),
        (("g*A == 0",), "A == 0", "neither"),
    ],
)
def test_what_is_out_of_reach_is_undecided(given, claim, reason):
    outcome = FREE.given(*given).check(claim)
    assert outcome.holds is None and not outcome
    assert reason in outcome.reason


@pytest.mark.parametrize(
    ("given", "claim"),
    [
        (("a*A == 0",), "A == 0"),
        (("h*A == 0",), "A == 0"),
        (("B*K == 0",), "K*B == 0"),
        (("K*B == I",), "B*K == I"),
        (("u(0) == 0",), "u(t) == 0"),
        (("a*g <= h*a",), "g <= h"),
        ((), "0 < h"),
        ((), "0 < B.T*B"),
        ((), "0 <= z^2"),
        ((), "0 <= A*A"),
        ((), "0 <= P*A.T*A"),
        ((), "0 <= integral(norm(u(s))^2, s, 0, a)"),
        ((), "exp(A)*exp(D) == exp(A + D)"),
        ((), "diff(exp(A*t + D), t) == A*exp(A*t + D)"),
        ((), "trace(A) == 0"),
        ((), "dot(u)(t) == 7*u(t)"),
    ],
)
def test_tempting_steps_are_not_proved(given, claim):
    assert FREE.given(*given).check(claim).holds is not True


def test_a_hypothesis_holds_at_one_instant_if_t_is_declared():
    instant = st.Algebra(scalars="t", delays="h", signals={"u": "m"}).given("u(t) == 0")
    assert instant.check("2*u(t) == 0")
    assert instant.check("u(t - h) == 0").holds is not True
    assert instant.check("dot(u)(t) == 0").holds is not True
    assert FREE.given("u(t) == 0").check("u(t - h) == dot(u)(t)")


def test_a_chain_names_its_false_step_and_given_changes_nothing():
    FREE.given("A == D")
    outcome = FREE.check("all(i*A == A*i == i*D for i in (2, 3))")
    assert outcome.step == "A*i == i*D, with i = 2"
    assert "A*i == i*D" in outcome._repr_html_()
    assert repr(pickle.loads(pickle.dumps(outcome))) == repr(outcome)
    assert pickle.loads(pickle.dumps(FREE.given(PLANT, PREDICTOR))).check("p(t) == x(t + h)")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("B*A == 0", "cannot multiply n x m by n x n"),
        ("A + B == 0", "cannot add"),
        ("B == 1", "cannot add"),
        ("B <= B", "square"),
        ("exp(B) == 0", "square"),
        ("exp(A, D) == 0", "2 arguments"),
        ("Q == 0", "neither declared"),
        ("x == 0", "needs an argument"),
        ("A(t) == 0", "product needs"),
        ("x(A) == 0", "time must be a scalar"),
        ("A B == 0", "every product"),
        ("A^T == A", r"A\.T"),
        ("A = D", "single ="),
        ("A + D", "claims nothing"),
        ("all(A == D for i in (1, 2) if i > 2)", "claims nothing"),
        ("A != D", "compare with"),
        ("A/D == 0", "divide by a matrix"),
        ("A/(a - a) == 0", "by zero"),
        ("trace(I) == 1", "eye"),
        ("A == A # + D", "'#'"),
        ("integral(u(s), 0, h) == 0", "write integral as"),
        ("A^1000 == 0", "limit"),
        ("9^9^9^9 == 0", "too large"),
        ("1e999999999 == 0", "limit|large"),
        ("sum(1 for i in range(0, 10^9)) == 0", "limit"),
        ("-" * 5000 + "a == 0", "nested"),
        ("A.__class__ == 0", "outside the notation"),
        ("(lambda: 1)() == 1", "outside the notation"),
        ("open('made', 'w') == 0", "neither declared"),
        (3, "must be text"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_bad_claim_is_refused(text, cause):
    with pytest.raises(st.InputError, match=cause):
        FREE.check(text)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: st.Algebra("A"), "shape"),
        (lambda: st.Algebra({"A": "n x m symmetric"}), "not square"),
        (lambda: st.Algebra({"A": "n x n skew"}), "cannot read"),
        (lambda: st.Algebra({"A": "n x n"}, "n"), "twice"),
        (lambda: st.Algebra(scalars="lambda"), "lam"),
        (lambda: st.Algebra(scalars="exp"), "meaning already"),
        (lambda: st.Algebra(delays="t"), "real scalar"),
        (lambda: st.Algebra(3), "text or a dict"),
        (lambda: FREE.given("A = D"), "write =="),
        (lambda: FREE.given("dot(x)(t) = x(t)"), "with =="),
        (lambda: FREE.given("M = N2", "N2 = M"), "through itself"),
        (lambda: FREE.given("M = B*A"), "cannot multiply"),
        (lambda: FREE.given("r = x(t)"), r"r\(t\)"),
        (lambda: FREE.given("r(s) = x(t)"), "depends on t"),
        (lambda: FREE.given("E = exp(A*h)").check("diff(E, h) == 0"), r"define E\(h\)"),
    ],
)
def test_a_bad_declaration_or_definition_is_refused(make, cause):
    with pytest.raises(st.InputError, match=cause):
        make()


@pytest.mark.parametrize("rate", [1, 8, 40])
def test_the_balls_hold_the_truth_even_where_the_rules_are_poor(rate):
    with precision(128):
        balls = Balls({"A": acb_mat([[0, rate], [-rate, 0]])}, {})
        for claim in (
            "A*integral(exp(A*s), s, 0, 2) == exp(2*A) - 1",
            "integral(diff(exp(A*s), s), s, 0, 1) == exp(A) - 1",
            "A*integral(integral(A*exp(A*r), r, 0, s), s, 0, 1) == exp(A) - 1 - A",
        ):
            left, right = balls.sides(balls.links(claim)[0])
            assert left.overlaps(right)
            assert rate > 1 or all(abs(entry) < 1e-9 for entry in (left - right).entries())


def test_a_root_is_enclosed_or_not_claimed():
    with precision(128):
        assert _root(lambda s: s * s.exp() - 1, acb(1), []).contains(acb(1).lambertw())
        with pytest.raises(NoInstance):
            _root(lambda s: s * s + 1, acb(1), [])
