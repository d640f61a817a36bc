"""Certificates for systems with E, formulas and transfer functions; distributed and neutral."""

import random
from dataclasses import replace

import pytest

import symtppf as st
from symtppf.model.description import Term
from symtppf.model.matrix import ExactMatrix
from symtppf.proving.cells import Prover
from symtppf.proving.problems import problem_of
from tests.beyond_cases import CASES
from tests.random_systems import mp

LOOP = st.tpf(st.Plant(0, 1, delays=1)).closed_loop(1)
TERMS = (Term(ExactMatrix("1/2"), order=1),)


def within(ends, truth):
    return mp.mpf(ends[0]) <= mp.mpf(truth) <= mp.mpf(ends[1])


@pytest.mark.parametrize(
    "fields",
    [
        {"mass": ExactMatrix(2)},
        {"state": TERMS},
        {"inputs": TERMS},
        {"memory": (Term(ExactMatrix(1)),)},
    ],
)
def test_no_field_of_a_loop_is_ignored(fields, monkeypatch):
    changed = replace(LOOP.system(), **fields)
    monkeypatch.setattr(type(LOOP), "system", lambda _: changed)
    with pytest.raises(st.ProofError, match="cannot state a system with"):
        problem_of(LOOP)


# Each has the roots of s + k exp(−s), and perhaps −3.
FORMS = {
    "formula": lambda: st.characteristic("(s + 3)(2 s + 2 k exp(-s))"),
    "matrix": lambda: st.characteristic([["s/pi", "exp(-s/3)"], ["-k exp(-2 s/3)", "pi"]]),
    "rows": lambda: st.characteristic([[1, 0], ["k"]], delays=[1, 2], powers="descending"),
    "loop": lambda: st.feedback("1/(s (s + 3))", "k (s + 3)", delay=1),
    "regular": lambda: st.DelaySystem(["[0 -3; 0 -3]", "[-2*k 0; -k 0]"], [0, 1], E="[2 1; 1 1]"),
    "singular": lambda: st.DelaySystem(["[0 0; 0 -1]", "[0 -k; 1 0]"], [0, "1/2"], E="[1 0; 0 0]"),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_lamberts_roots_and_margin(form):
    spectrum = st.rightmost_roots(FORMS[form]().subs(k=1), 2, prove=True)
    assert within(spectrum.enclosure, mp.lambertw(-1).real)
    assert within(st.gamma_sup(FORMS[form](), 3, prove=True).enclosure, mp.pi / 2)


def test_the_best_gain_and_the_delay_margin_of_a_loop():
    best = st.gamma_opt(st.feedback("1/s", "k", delay=1), 3, prove=True)
    assert within(best.enclosure, -1) and within(best.gamma_enclosure, mp.exp(-1))
    found = st.stability_intervals(st.feedback("2/(s + 1)", delay="h"), "h", 0, 2, 3, prove=True)
    assert within(found.certificate.claim["enclosure"], 2 * mp.pi / mp.sqrt(27))


# Each has the roots of s + k (1 − exp(−s))/s. They are ±iπ at k = π²/2.
SPREAD = {
    "formula": lambda: st.characteristic("s + k (1 - exp(-s))/s"),
    "matrix": lambda: st.characteristic([["s", "(1 - exp(-s))/s"], ["-k", "1"]]),
    "loop": lambda: st.feedback("1/s", "k (1 - exp(-s))/s"),
}


@pytest.mark.parametrize("form", SPREAD)
def test_each_form_of_a_distributed_delay_is_proved(form):
    model = SPREAD[form]()
    low, high = st.rightmost_roots(model.subs(k=1), 1, prove=True).enclosure
    root = mp.findroot(lambda s: s + (1 - mp.exp(-s)) / s, mp.mpc(-1, 1))
    assert within((low, high), root.real) and high - low < 1e-15
    assert within(st.gamma_sup(model, 3, prove=True).enclosure, mp.pi**2 / 2)


def test_the_best_distributed_gain_gives_a_double_root():
    def gain(s):
        return s * s / (mp.exp(-s) - 1)

    root = mp.findroot(lambda s: mp.diff(gain, s), -1.5)
    best = st.gamma_opt(SPREAD["formula"](), 3, prove=True)
    assert within(best.enclosure, root) and within(best.gamma_enclosure, gain(root))


@pytest.mark.parametrize(
    ("formula", "low", "high", "change"),
    [
        ("s + s exp(-s)/2 - 1 + p (1 - exp(-s))/s", "0.9", "1.1", 1),  # A root passes 0.
        ("s - 1 + p (s - 1 + exp(-s))/s^2", "1.9", "2.1", 2),  # There it is double.
        ("s + 1 + p (1 + exp(-pi s))/(s^2 + 1)", "-0.6", "-0.4", -0.5),  # They lie at ±i.
        (
            "s - 5/2 + (1 - exp(-p - s))/(s + p) + 4 (1 - exp(-s/2))/s",
            "1.5",
            "1.7",
            2 + mp.lambertw(-2 / mp.e**2),
        ),
        ("s + 1 + (s/2 + 2) exp(-p s)", 0, 2, (mp.pi - mp.atan(0.75)) / 2),
    ],
)
def test_intervals_of_distributed_and_neutral_equations(formula, low, high, change):
    found = st.stability_intervals(st.characteristic(formula), "p", low, high, 3, prove=True)
    assert within(found.certificate.claim["enclosure"], change)
    assert found.certificate.claim["later"] == []


def test_singularities_may_meet_within_the_range():
    model = st.characteristic("s + 3 + (1 - exp(-s - p))/(s + p) + (1 - exp(-s))/s")
    claim = st.stability_intervals(model, "p", "-1/2", 1, 3, prove=True).certificate.claim
    assert (claim["first"], claim["enclosure"], claim["range"]) == ("stable", None, ["-0.5", "1"])


@pytest.mark.parametrize("seed", range(4))
def test_proved_roots_are_those_of_the_integral(seed):
    rng = random.Random(seed)
    a, b, rate, turn = (rng.randint(-6, 6) for _ in range(4))
    z = f"(s - ({rate}) - ({turn}) sqrt(-1))"
    spectrum = st.rightmost_roots(
        st.characteristic(f"s + ({a}) + ({b} + 1/2) (1 - (1 + {z}) exp(-{z}))/{z}^2"), 2, prove=True
    )
    for root in map(complex, spectrum.roots):
        with mp.workdps(20):
            integral = mp.quad(
                lambda t, s=root: t * mp.exp((rate + turn * 1j - s) * t), [0, 0.5, 1]
            )
        assert abs(root + a + (b + 0.5) * integral) < 1e-11


def test_the_line_keeps_off_a_singularity():
    model = st.characteristic("s + 1/4 + (1 - exp(-s - 3))/(1000 (s + 3))")
    assert -3 < st.rightmost_roots(model, 1, prove=True).right_of < -2.9


PROVABLE = [
    "mid_pid_quadruple",
    "axis_chain_from_right",
    "han_2005",
    "distributed_constant_kernel",
    "levin_nohel_linear_kernel",
    "predictor_controller_alone",
    "michiels_2011_a_1_4",
    "manual_2_9_feedthrough",
]


@pytest.mark.parametrize("name", PROVABLE)
def test_reference_values_are_enclosed(name):
    for model in CASES[name].models():
        spectrum = st.rightmost_roots(model, 1, prove=True)
        assert within(spectrum.enclosure, CASES[name].abscissa)
        assert spectrum.right_of > float(CASES[name].essential)


@pytest.mark.parametrize(
    ("formula", "options", "words"),
    [
        ("s + s exp(-s) + 1", {}, "only right of Re s = 0.001.*no root was found right of that"),
        ("1 + exp(-s)/2", {}, "only right of Re s = -0.692.*no root was found"),
        ("(1 - exp(-s))/s", {}, "no root was found"),
        (CASES["michiels_2011_a_1_4"].formula, {}, "Re s = -0.170118.*ask for count=1"),
        (CASES["michiels_2011_a_1_4"].formula, {"right_of": "-0.175"}, "give count= for right_of="),
        ("1 + s exp(-s)", {}, "advanced"),
        ("1/(s + 1)", {}, "has no roots"),
        ("(s - 3/2 + 2 exp(-s) - exp(-2 s)/2)/s^3", {"count": 1}, "by more than 1"),
    ],
)
def test_roots_that_cannot_be_proved_are_refused(formula, options, words):
    with pytest.raises(st.ProofError, match=words):
        st.rightmost_roots(st.characteristic(formula), prove=True, **options)


def test_a_range_that_reaches_the_chains_is_refused_before_any_cell(monkeypatch):
    monkeypatch.setattr(Prover, "march", lambda *_: pytest.fail("a cell was tried"))
    model, words = st.characteristic("s + 1 + k s exp(-s)"), "stops at k = (1|0.99).* is neutral"
    with pytest.raises(st.ProofError, match=words):
        st.gamma_sup(model, 3, prove=True)
    with pytest.raises(st.ProofError, match=words):
        st.stability_intervals(model, "k", 0, 2, 3, prove=True)


def test_a_difference_equation_is_proved_stable_over_a_range():
    found = st.stability_intervals(
        st.characteristic("1 + k exp(-s)"), "k", "0.1", "0.9", prove=True
    )
    assert str(found.certificate).endswith("It is asymptotically stable for 0.1 <= k <= 0.9.")
