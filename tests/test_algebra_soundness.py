"""Random formulas, on which the algebra must agree with plain numerical evaluation."""

import random
from collections import Counter

import numpy as np
import pytest

import symtppf as st
from symtppf.compare.algebra.notation import Link, parse
from tests.plain_formulas import Array, World, changes, integral

ALGEBRA = st.Algebra(
    {"A D": "n x n", "B": "n x m", "K": "m x n", "P": "n x n positive definite"},
    {"a": "real", "g": "positive"},
    "h k",
    {"x": "n", "u": "m"},
)
SIZES = {"n": 3, "m": 2, "1": 1}
CONSTANTS = {"nn": ("A", "D", "P"), "nm": ("B",), "mn": ("K",), "11": ("a", "g", "h", "2", "3")}


def formula(rng, shape, depth, times=("t",)):
    """A random formula of this shape, in which ``times`` may vary."""

    def inner(shape, times=times):
        return formula(rng, shape, depth - 1, times)

    def time():
        return rng.choice(("{}", "{} - h", "{} + k", "h - {}", "2*{} - k", "{} - {}")).format(
            *rng.choices(times or ("a",), k=2)
        )

    rows, columns = shape
    if depth <= 0:
        if shape in ("n1", "m1"):
            return f"{'x' if rows == 'n' else 'u'}({time()})"
        if shape == "nn" and rng.random() < 0.5:
            return f"exp({rng.choice(('A', 'A.T', '(A + B*K)', '(D - g*I)'))}*({time()}))"
        if shape == "11" and rng.random() < 0.5:
            return rng.choice(("({})", "exp(a*({}))")).format(time())
        if shape in CONSTANTS:
            return rng.choice(CONSTANTS[shape])
        return "K*B" if shape == "mm" else f"{inner(columns + rows)}.T"
    middle, new = rng.choice("nnm1"), f"s{len(times)}"
    options = [
        lambda: f"({inner(shape)} {rng.choice('+-')} {inner(shape)})",
        lambda: f"({inner(rows + middle)}*{inner(middle + columns)})",
        lambda: f"({inner(rows + middle)}*{inner(middle + columns)})",
        lambda: f"({inner('11')}*{inner(shape)})",
        lambda: f"({inner(columns + rows)}*I).T" if shape != "11" else f"trace({inner('nn')}*D)",
        lambda: (
            f"(inv({rng.choice(('P', 'A*D', 'I + A', 'exp(A*h)'))})*{inner('n' + columns)})"
            if rows == "n"
            else inner(shape)
        ),
    ]
    if 0 < len(times) < 3:
        options += [
            lambda: f"integral({inner(shape, (*times, new))}, {new}, {time()}, {time()})",
            lambda: f"integral({inner(shape, (*times, new))}, {new}, {time()}, {time()})",
            lambda: f"diff({inner(shape)}, {rng.choice(times)})",
        ]
    return rng.choice(options)()


def world(seed):
    """Matrices that do not commute, and signals that are no exponentials."""
    rng = np.random.default_rng(seed)
    values = {
        name: Array(rng.normal(size=[SIZES[size] for size in shape]) / 2)
        for name, shape in {"A": "nn", "D": "nn", "P": "nn", "B": "nm", "K": "mn"}.items()
    }
    values["P"] = values["P"] * values["P"].T + 1
    values |= dict(zip("aghkt", rng.uniform(0.1, 0.6, 5) * [-1, 1, 1, 1, 1], strict=True))
    for name, size in (("x", 3), ("u", 2)):
        p, q, r = rng.normal(size=(3, size, 1))
        values[name] = lambda t, p=p, q=q, r=r: Array(
            np.sin(p * Array(t).data + q) + r * Array(t).data ** 2
        )
    return World({**values, "n": 3, "m": 2})


def evaluated(value, names):
    """The prover's normal form in numbers, term by term."""
    total = Array(np.zeros([size.at(SIZES) for size in value.shape]))
    for (monomial, word), factor in value.terms.items():
        product = Array(float(factor))
        for atom, power in monomial:
            product *= atom_value(atom, names).data.item() ** float(power)
        for atom in word:
            product *= atom_value(atom, names)
        total += product
    return total


def atom_value(atom, names):
    if atom.kind == "primitive":
        body, end = atom.parts
        value = integral(
            lambda s: evaluated(body, {**names, atom.name: s}), 0, evaluated(end, names)
        )
    elif atom.kind == "symbol":
        value = names["inv"](names[atom.name]) if atom.order else Array(names[atom.name])
    elif atom.kind == "signal":
        signal = names[atom.name]
        for _ in range(atom.order):
            signal = names["dot"](signal)
        value = signal(evaluated(atom.parts[0], names))
    else:
        first, *rest = (evaluated(part, names) for part in atom.parts)
        functions = {
            "inner": Array,
            "growth": names["exp"],
            "exp": lambda m, s: names["exp"](m * s),
        }
        value = Array((functions.get(atom.kind) or names[atom.kind])(first, *rest))
    return value.T if atom.flipped else value


@pytest.mark.parametrize("seed", range(4))
def test_the_normal_form_has_the_value_of_the_formula(seed):
    rng, kinds = random.Random(seed), Counter()
    for count in range(40):
        text = formula(rng, rng.choice(("nn", "n1", "11", "1m", "nm")), 3)
        form = ALGEBRA._formal().gap(Link(parse("0"), "==", parse(text), {}))
        kinds.update({atom.kind for atom in form.atoms()})
        names = world(count)
        plain, formal = names.value(text), evaluated(form, dict(names))
        assert np.allclose(
            *(Array(v).data for v in (formal - plain, 0)), atol=1e-5 * (1 + names["norm"](plain))
        ), text
    assert kinds.keys() >= {"symbol", "signal", "exp", "growth", "primitive"}


# Laws, into which random formulas are put: M is constant, X and Y are square, v and w are columns.
LAWS = (
    "({X}*{v}).T*{w} == {v}.T*({X}).T*{w}",
    "diff({X}*{v}, t) == diff({X}, t)*{v} + {X}*diff({v}, t)",
    "exp({M}*(t + 2*h))*{M} == {M}*exp({M}*t)*exp({M}*h)**2",
    "exp(inv(P)*{M}*P*h) == inv(P)*exp({M}*h)*P",
    "trace({X}*{Y} - 2*{M}) == trace({Y}*{X}) - 2*trace({M})",
    "integral({v}, t, -h, k) == integral({v}, t, -h, a) - integral({v}, t, k, a)",
    "diff(integral({v}, t, t - h, t), t) == integral(diff({v}, t), t, t - h, t)",
    "{M}*integral(exp({M}*s), s, -k, 2*h) == exp(2*h*{M}) - exp(-k*{M})",
    "x(t + h) == exp({M}*h)*x(t)"
    " + integral(exp({M}*(t + h - s))*(dot(x)(s) - {M}*x(s)), s, t, t + h)",
    "2*{v}.T*{w} <= 1*norm({v})**2 + norm({w})**2",
)


@pytest.mark.parametrize("law", LAWS)
def test_what_is_proved_holds_in_numbers_and_what_is_refuted_does_not(law):
    rng, answers = random.Random(law), Counter()
    for count in range(3):
        parts = {name: formula(rng, "nn" if name in "XY" else "n1", 1) for name in "XYvw"}
        true = law.format(M=rng.choice(("A", "(A + B*K)", "(D.T - g*I)", "(A*D)")), **parts)
        variants = [text for _, text in sorted(changes(true))]
        for claim in (true, *rng.sample(variants, min(4, len(variants)))):
            try:
                holds = ALGEBRA.check(claim).holds
            except st.InputError:  # A changed index may name a variable that does not exist.
                continue
            answers[holds] += 1
            if holds or "==" in claim:
                error = max(world(seed).value(claim) for seed in (count, 9))
                assert holds is None or holds == (error < 1e-7), claim
    assert answers[True] and answers[False]


def test_what_follows_from_hypotheses_holds_on_a_solution_of_them():
    """A closed loop is built backwards here: D is chosen so that a given wave solves it."""
    names = world(0)
    rate, shape = 0.3 + 1.1j, np.array([[1], [0.5j], [-1 + 1j]])
    A, B, K, D = (names[name].data for name in "ABKD")
    lag = {name: np.exp(-rate * names[name]) for name in "hk"}
    wanted = (rate * shape - A @ shape - B @ K @ shape * lag["h"]) / lag["k"] - D @ shape
    pair = lambda z: np.hstack([z.real, z.imag])  # noqa: E731
    names["D"] = Array(D + pair(wanted) @ np.linalg.pinv(pair(shape)))
    names["x"] = lambda t: Array((shape * np.exp(rate * Array(t).data)).real)
    names["u"] = lambda t: names["K"] * names["x"](t)
    given = ("dot(x)(t) == A*x(t) + B*u(t - h) + D*x(t - k)", "u(t) == K*x(t)")
    assert max(map(names.value, given)) < 1e-9
    loop, rng, proved = ALGEBRA.given(*given), random.Random(1), 0
    for law in (
        "{Y}*dot(x)(t + k) == {Y}*(A*x(t + k) + B*K*x(t + k - h) + D*x(t))",
        "{v}.T*x(t + h) == {v}.T*(exp(A*h)*x(t)"
        " + integral(exp(A*(t - s))*(B*u(s) + D*x(s + h - k)), s, t - h, t))",
        "integral(u(s).T*u(s - h), s, t - k, t)"
        " == integral(x(s + h).T*K.T*u(s), s, t - k - h, t - h)",
    ):
        true = law.format(Y=formula(rng, "nn", 1), v=formula(rng, "n1", 0))
        for claim in (true, *(text for _, text in rng.sample(sorted(changes(true)), 2))):
            holds = loop.check(claim).holds
            proved += holds is True
            assert holds is None or holds == (names.value(claim) < 1e-7), claim
    assert proved >= 3
