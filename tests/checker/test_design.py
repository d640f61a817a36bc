"""Lemmas 11 to 16 against the definitions, computed in the plainest way."""

import pytest
from flint import acb, acb_mat, arb, fmpq

from symtppf.verify.design import riccati
from symtppf.verify.formulas import enclose, evaluate
from symtppf.verify.models import Model, constant, frobenius
from symtppf.verify.problem import Cell, Problem
from symtppf.verify.reading import Field
from tests.checker.tools import PLACES, at, formula, holds, near, refused, table

ZERO, ONE = fmpq(0), fmpq(1)
TINY = "1e-30"
SPIN = [[0, 2], [-2, 0]], [["0", "2", TINY], ["0", "-2", TINY]]
GROWING = [["1/8", 2], [-2, "1/8"]], [["1/8", "2", TINY], ["1/8", "-2", TINY]]
FADING = [["-1/8", 2], [-2, "-1/8"]], [["-1/8", "2", TINY], ["-1/8", "-2", TINY]]
MOTOR = [[-1, 2], [1, -2]], [["0", "0", TINY], ["-3", "0", TINY]]
ONE_INPUT, TWO_INPUTS = [[[1], [0]], [[1], [2]]], [[[1, 0], [0, 1]], [[1, 2], [0, 1]]]


def strings(value):
    return [strings(part) for part in value] if isinstance(value, list) else str(value)


def problem(kind="tppf", modes=SPIN, B=ONE_INPUT, delays=("1/2", "1/4"), extra=(), **controller):
    A, discs = modes
    field = {"A": strings(A), "B": strings(B), "delays": list(delays), "parameter": "p"}
    field["controller"] = {"kind": kind} | ({"gamma": "p"} if kind != "gain" else {}) | controller
    evidence = {"form": "expanded", "basis": [["1"], ["1/2"]], "blocks": [0, 0]}
    evidence["modes"] = {"bits": 256, "blocks": [0] * len(A), "discs": [discs]}
    evidence["network"] = {"bits": 128, "blocks": [0, 1, 2, 3], "discs": [[], [], []]}
    return Problem(Field(field | dict(extra)), Field(evidence))


def ball(rows, p=0):
    return enclose(table(rows), constant(p)).hull()


def number(text, p=0):
    return evaluate(formula(text), constant(p)).hull()


def plain(A, inputs, delays, gamma, horizon):
    """B, P and K, by the Kronecker form of the Lyapunov equation."""
    n = A.nrows()
    B = sum(((-A * d).exp() * M for M, d in zip(inputs, delays, strict=True)), inputs[0] * 0)
    S, pairs = A + acb_mat(n, n, gamma / 2), [(i, j) for i in range(n) for j in range(n)]
    lyapunov = acb_mat(
        [[S[i, k] * int(j == m) + S[j, m] * int(i == k) for k, m in pairs] for i, j in pairs]
    )
    P = acb_mat(
        n, n, lyapunov.solve(acb_mat(n * n, 1, (B * B.transpose()).entries())).entries()
    ).inv()
    F = -B.transpose() * P
    return B, P, F * ((A + B * F) * horizon).exp() * (-A * horizon).exp()


@pytest.mark.parametrize("B", [ONE_INPUT, TWO_INPUTS, [[["p"], [0]], [[1], [2]]]])
@pytest.mark.parametrize(
    ("kind", "A", "delay", "gamma", "horizon"),
    [
        ("tpf", SPIN[0], "1/4", "p", "0"),
        ("tppf", SPIN[0], "1/4", "p^2", "3/4"),
        ("tppf", SPIN[0], "1/4", "2", "p"),
        ("tppf", SPIN[0], "p", "p", "1/3"),
        ("tpf", [[0, "p"], [-2, 0]], "1/4", "3", "0"),
    ],
)
def test_the_gain_is_that_of_the_definition(kind, A, B, delay, gamma, horizon):
    options = {"horizon": horizon} if kind == "tppf" else {}
    design = problem(kind, (A, SPIN[1]), B, ("1/2", delay), gamma=gamma, **options).design
    for half, width in ((ZERO, 1e-20), (ONE / 4096, 1e-5)):
        p = Cell(1 - half, 1 + half, 2).parameter()
        K = design.gain(evaluate(formula(gamma), p), p)
        for t in (-ONE, ONE):
            x = 1 + t * half
            delays = [acb(0.5), number(delay, x)]
            truth = plain(
                ball(A, x), [ball(M, x) for M in B], delays, number(gamma, x), number(horizon, x)
            )
            assert holds(at(K, t), truth[2], width)


def test_three_states_and_one_input():
    A, B = [[0, 1, 0], [0, 0, 1], [0, 0, 0]], [[[1], [2], [3]]]
    design = problem("tppf", (A, [["0", "0", TINY]]), B, ["2"]).design
    K = design.gain(p := Cell(ONE, ONE + ONE / 64, 6).parameter(), p)
    assert holds(at(K, -ONE), plain(ball(A), [ball(B[0])], [2], acb(1), 2)[2], 1e-9)


def test_only_a_fixed_plant_has_an_inverse_that_ends():
    """Lemma 12(c) is about polynomials in γ, and must not be used for any other series."""
    p, exact = Cell(ONE, 2 * ONE, 2).parameter(), Model([acb(0), acb(1)])
    A, B = (enclose(table(rows)) for rows in (SPIN[0], [[1], [2]]))
    assert riccati(A, B, exact)[1].terms == [1]
    for arguments in (
        (A * p, B * p, constant(1)),
        (A * p, B, constant(1)),
        (A, B * p, constant(1)),
        (A, B, p * p),
    ):
        assert len(riccati(*arguments)[1].terms) > 1


def characteristic(case, s, gamma=ONE):
    total = acb(1)
    for function, power in case.factors(Cell(gamma, gamma, 1)):
        polynomial, _ = function.on_disc(constant(s), ONE / 10**30)
        total *= polynomial.terms[0][0, 0] ** power
    return total


TRUE = {"A": [["0", "2"], ["-3", "-1"]], "B": [[["1"], ["1"]]], "delays": ["2/3"]}


@pytest.mark.parametrize("true", [None, "same A", "other A"])
@pytest.mark.parametrize("modes", [SPIN, MOTOR])
@pytest.mark.parametrize("kind", ["tpf", "tppf", "ppf", "model_reduction", "ppf_integral"])
def test_the_factors_multiply_to_the_characteristic_function(kind, modes, true):
    A, inputs, delays = ball(modes[0]), list(map(ball, ONE_INPUT)), [acb(0.5), acb(0.25)]
    real = TRUE | ({"A": strings(modes[0])} if true == "same A" else {})
    options = {"slower_than": "1"} if modes is MOTOR else {}
    case = problem(kind, modes, extra={"true_plant": real} if true else {}, **options)
    s, h = acb(0.5, 0.75), 0 if kind in ("tpf", "model_reduction") else acb(0.75)
    if true and kind == "ppf_integral":
        with refused("it has no true plant"):
            characteristic(case, s)
        return
    T = acb_mat([[1, 1]]) if modes is MOTOR else acb_mat(2, 2, 1)
    seen = acb_mat([[0]]) if modes is MOTOR else A
    B, P, K = plain(seen, [T * M for M in inputs], delays, acb(1), h)
    shift = acb_mat(2, 2, s)
    fed = sum((M * (-s * d).exp() for M, d in zip(inputs, delays, strict=True)), inputs[0] * 0)
    advanced = sum(((A * (h - d)).exp() * M for M, d in zip(inputs, delays, strict=True)), fed * 0)
    integral = (shift - A).solve(advanced * acb(-s * h).exp() - fed) * int(
        kind[:3] == "ppf" or "_" in kind
    )
    if true:
        A, fed = ball(real["A"]), ball(real["B"][0]) * (-s * 2 / 3).exp()
    truth = (shift - A).det() * (1 - (K * T * ((shift - A).solve(fed) + integral))[0, 0])
    if kind == "ppf_integral":
        placed = acb_mat(seen.nrows(), seen.nrows(), s) - seen + B * B.transpose() * P
        truth /= placed.det() * (s + 3 if modes is MOTOR else 1)
    assert near(characteristic(case, s), truth, 1e-20)


STAR = {"agents": 4, "edges": [[2, 1, "2"], [3, 1, "1"], [3, 2, "1"], [4, 1, "5"], [4, 4, "9"]]}


@pytest.mark.parametrize("form", ["expanded", "determinant"])
@pytest.mark.parametrize(("mu", "scales"), [({}, (1, 1, 2.5)), ({"mu": "3"}, (6, 6, 15))])
def test_a_network_has_a_factor_for_each_agent_but_one(mu, scales, form):
    s, truth = acb(0.5, 0.75), acb(1)
    for scale in scales:
        truth *= (s + 3) * (s + scale * ((-s / 2).exp() + 3 * (-s / 4).exp()) / 4)
    network = {"network": STAR | mu}
    designed = problem("tpf", MOTOR, extra=network, slower_than="1")
    given = problem("gain", MOTOR, extra=network, K=[["-p/4", "-1/4"]])
    other = problem(
        "tpf",
        MOTOR,
        slower_than="1",
        extra=network
        | {
            "true_plant": {
                "A": [["-1", "2"], ["1", "-2*p"]],
                "B": strings(ONE_INPUT),
                "delays": ["1/2", "1/4"],
            }
        },
    )
    for case in (designed, given, other):
        case.form = form
        assert near(characteristic(case, s), truth, 1e-20)
        assert type(case.factors(Cell(ONE, ONE, 1))[0][0]).__name__[0] == ("Q", "D")[form[0] == "d"]


def test_a_network_without_a_spanning_tree_is_refused():
    with refused("a mode of the network is missing"):
        problem(extra={"network": {"agents": 4, "edges": [[2, 1, "1/2"], [3, 1, "1"]]}})


def test_a_system_adds_its_undelayed_terms_and_repeats_its_blocks():
    A = [[["p", "0"], ["7", "p"]], [["2", "0"], ["0", "2"]], [["3", "0"], ["1", "3"]]]
    field = {"A": A, "delays": ["0", "2*p", "0"], "parameter": "p"}
    case, s = Problem(Field(field), Field({"form": "expanded", "blocks": [0, 1]})), acb(1, 1)
    assert near(characteristic(case, s), (s - 4 - 2 * (-2 * s).exp()) ** 2, 1e-20)
    assert len(case.factors(Cell(ONE, ONE, 1))[0][0].delays) == 2


def test_every_block_is_kept_as_a_determinant():
    field = {"A": [[["1", "0"], ["7", "2"]]], "delays": ["1"]}
    case, s = Problem(Field(field), Field({"form": "determinant", "blocks": [0, 1]})), acb(1, 1)
    assert near(characteristic(case, s), (s - (-s).exp()) * (s - 2 * (-s).exp()), 1e-20)


def test_without_a_controlled_mode_the_gain_is_zero():
    case, s = problem("tpf", FADING, slower_than="0"), acb(1, 1)
    assert near(characteristic(case, s), (s + 0.125) ** 2 + 4, 1e-20)
    case.require_small_gain(ZERO, 1000 * ONE)
    other = problem("tpf", FADING, slower_than="0", extra={"true_plant": TRUE})
    assert near(characteristic(other, s), s * s + s + 6, 1e-20)
    assert problem("ppf_integral", FADING, slower_than="0").factors(Cell(ONE, ONE, 1)) == []


def test_repeated_stable_modes_are_split_off():
    field = {
        "A": [["0", "0", "0"], ["1", "-2", "0"], ["1", "1", "-2"]],
        "B": [[["1"], ["1"], ["1"]]],
    }
    field |= {"delays": ["1"], "controller": {"kind": "tpf", "gamma": "1", "slower_than": "1"}}
    evidence = {"form": "expanded", "basis": [["1"], ["1"], ["1"]]}
    evidence["modes"] = {"bits": 128, "blocks": [0, 1, 2], "discs": [[], []]}
    case, s = Problem(Field(field), Field(evidence)), acb(1, 1)
    assert near(characteristic(case, s), (s + 2) ** 2 * (s + (-s).exp()), 1e-20)
    with refused("the controlled modes were not split off"):
        Problem(Field(field), Field(evidence | {"basis": [["0"], ["1"], ["1"]]}))


@pytest.mark.parametrize(
    ("modes", "low", "trace"), [(SPIN, 0, 0), (GROWING, 2, 0.5), (FADING, 2, 0)]
)
def test_the_small_gain_bound_is_that_of_lemma_14(modes, low, trace):
    low, high, h = low * ONE, 3 * ONE, arb(0.75)
    design, inputs, delays = problem("tppf", modes).design, list(map(ball, ONE_INPUT)), [0.5, 0.25]
    _, P, K = plain(ball(modes[0]), inputs, delays, acb(high), h)
    beta = arb(6 + trace)
    truth = beta * arb(2 + trace / 2).sqrt() * h * (3 * h / 2).exp()
    for B, lag in zip(inputs, delays, strict=True):
        truth += (beta * (B.transpose() * P * B).trace().real).sqrt() * lag * arb(1.5 * lag).exp()
    assert near(design.loop_gain(low, high, False), truth)
    assert near(design.loop_gain(low, high, True), beta * h)
    if modes is SPIN:
        assert frobenius(K) < design.gain_near_zero(high)
        assert near(design.gain_near_zero(high), (beta * P.trace().real).sqrt())


@pytest.mark.parametrize("modes", [SPIN, GROWING])
def test_the_gain_decays_as_lemma_15_says(modes):
    design, A, inputs = problem("tppf", modes).design, ball(modes[0]), list(map(ball, ONE_INPUT))
    B, _, K = plain(A, inputs, [0.5, 0.25], acb(4), 0.75)
    beta, back = 8 + 2 * A.trace().real, (-A * 0.75).exp()
    growth = (beta**2 + 32) / 2 + abs((A * A).trace())
    inverse = (B * B.transpose() + A * B * (A * B).transpose()).inv().trace().real
    truth = frobenius(back * B) * frobenius(back) * beta * (1 + growth) * inverse * arb(-3).exp()
    assert near(design.gain_beyond(4 * ONE), truth) and frobenius(K) < truth
    with refused("the gain may not decay"):
        design.gain_beyond(fmpq(399, 100))


def test_theory_with_repeated_modes_and_two_inputs():
    A = [["1/8", 1, 0], [0, "1/8", 1], [0, 0, "1/8"]]
    rows, discs = [[1, 0], [0, 2], [1, 1]], [["1/8", "0", TINY]]
    design = problem("tppf", (A, discs), [rows], ["1"]).design
    B, P, _ = plain(ball(A), [ball(rows)], [1], acb(5), 1)
    bound, beta, _ = design._theory(ONE, 5 * ONE)
    assert holds(bound, P, 1e-20) and near(beta, 15.75)
    powers = [B, ball(A) * B, ball(A) * ball(A) * B]
    inverse = sum((M * M.transpose() for M in powers), P * 0).inv().trace().real
    growth, back = (beta**2 + 75) / 2 + fmpq(3, 64), (-ball(A)).exp()
    size = frobenius(back * B) * frobenius(back) * beta * (1 + growth + growth**2) * inverse
    assert near(design.gain_beyond(5 * ONE), size * arb(-5).exp())
    with refused("P may not be positive"):
        design.gain_near_zero(ONE)


def test_a_predictor_with_a_parameter_around_another_plant():
    s, given = acb(1, 1), {"extra": {"true_plant": TRUE}, "gamma": "1"}
    fixed = problem("ppf", SPIN, **given)
    varying = problem("ppf", ([[0, "2*p"], [-2, 0]], []), delays=("p/2", "1/4"), **given)
    assert near(characteristic(varying, s), characteristic(fixed, s), 1e-20)
    own = problem("ppf", B=[[["p"], [0]], [[1], [2]]], delays=("p/2", "1/4"))
    assert near(characteristic(own, s), characteristic(problem("ppf"), s), 1e-20)


def test_a_bounded_gain_fills_every_entry():
    case = problem("tppf", SPIN, TWO_INPUTS)
    for cell, bound in (
        (Cell(ZERO, ONE, 1), case.design.gain_near_zero(ONE)),
        (Cell(9 * ONE, None, 1), case.design.gain_beyond(9 * ONE)),
    ):
        K = case._gain(case.design, cell).hull()
        assert (K.nrows(), K.ncols()) == (2, 2)
        assert all(x.mid() == 0 and near(x.rad(), bound) for x in K.entries())
    shifted = problem("tppf", gamma="p + 1")
    assert shifted._gain(shifted.design, Cell(ZERO, ONE / 1024, 4)).terms[0][0, 0].rad() < 1e-9


@pytest.mark.parametrize(
    ("kind", "mu"),
    [("tpf", None), ("tpf", "2/3"), ("tpf", "0.3"), ("ppf", None)],
)
def test_theory_reaches_as_far_as_its_bound(kind, mu):
    extra = {"network": STAR | {"mu": mu}} if mu else {}
    case = problem(kind, MOTOR, [[[1], [0]], [[-1], [1]]], ("3/4", "0"), extra, slower_than="1")
    room = {None: 1, "2/3": 0.3, "0.3": 1 / 3}[mu]
    low, high = ZERO, 4 * ONE
    for _ in range(12):  # Here η is γτ exp(γτ/2) for the TPF, and γτ for the PPF.
        x = float(middle := (low + high) / 2) * 0.75
        small = x * (float(arb(x / 2).exp()) if kind == "tpf" else 1) < room
        low, high = (middle, high) if small else (low, middle)
    case.require_small_gain(ZERO, low)
    with refused("the gain is not small"):
        case.require_small_gain(ZERO, high)


FIXED = "theory needs gamma >= 0, and a design that is fixed"
OWN = "theory needs a designed gain around its own plant"


@pytest.mark.parametrize(
    ("options", "low", "message"),
    [
        ({"modes": GROWING}, 0, "P may not be positive"),
        ({"modes": FADING}, 0, "P may not be positive"),
        ({"modes": FADING}, fmpq(1, 4), "P may not be positive"),
        ({"modes": ([["-1/8"]], []), "B": [[[1]], [[1]]]}, fmpq(1, 4), "P may not be positive"),
        ({}, -1, FIXED),
        ({"horizon": "p"}, 0, "a formula may be undefined"),
        ({"gamma": "2*p"}, 0, OWN),
        ({"kind": "gain", "K": [["0", "0"]]}, 0, OWN),
        ({"extra": {"true_plant": TRUE}}, 0, OWN),
        ({"modes": SPIN, "slower_than": "-1"}, 0, "a mode may be unstable"),
        ({"modes": GROWING, "slower_than": "-1"}, 0, "a mode may be unstable"),
        ({"delays": ("-1", "2")}, 0, "a delay may be complex or negative"),
        ({"kind": "ppf", "delays": ("1/2", "0")}, 0, "the gain is not small"),
    ],
)
def test_theory_needs_its_premises(options, low, message):
    with refused(message):
        problem(**options).require_small_gain(low * ONE, ONE)


def test_theory_starts_where_p_is_positive():
    assert problem("tpf", FADING).design.loop_gain(fmpq(26, 100), ONE, False) > 0
    assert near(problem("tppf", GROWING).design._theory(ONE / 2, ONE)[2], 3)


@pytest.mark.parametrize(
    ("options", "cell", "message"),
    [
        ({"gamma": "p - 1"}, (1, 2), "gamma may not be positive"),
        ({"gamma": "p + 1j"}, (1, 2), "gamma may not be positive"),
        ({"horizon": "-1"}, (1, 2), "a delay may be complex or negative"),
        ({"horizon": "1 + 1j*(2*p - 3)"}, (1, 2), "a delay may be complex or negative"),
        ({"horizon": "p"}, (0, 2), FIXED),
        ({"B": [[[1], [0]], [["1j"], [2]]]}, (1, 2), "the plant may not be real"),
        ({"modes": ([[0, "1j*p"], [1, 0]], [])}, (1, 2), "the plant may not be real"),
        (
            {"extra": {"true_plant": TRUE | {"delays": ["-1/2"]}}},
            (1, 2),
            "a delay may be complex or negative",
        ),
        (
            {"extra": {"true_plant": TRUE | {"delays": ["p"]}}},
            (9, None),
            "a formula may be undefined",
        ),
        ({"modes": MOTOR, "slower_than": "3"}, (1, 2), "a mode may be on the line"),
        (
            {"modes": ([[0]], []), "B": [[[1]], [[1]]], "slower_than": "0"},
            (1, 2),
            "a mode may be on the line",
        ),
        (
            {"modes": ([[0, "p"], [1, 0]], []), "slower_than": "3"},
            (1, 2),
            "a formula may be undefined",
        ),
    ],
)
def test_a_design_needs_its_premises(options, cell, message):
    with refused(message):
        problem(**options).factors(Cell(*(end and fmpq(end) for end in cell), 2))


def test_a_cell_maps_to_its_ends_and_minds_negative_delays():
    p = Cell(ONE, 4 * ONE, 3).parameter()
    assert [at(p, t) for t in PLACES[::4]] == [1, 4] and p.order == 3
    case = problem("gain", K=[["0", "0"]], delays=("p - 1", "1"))
    for low, doubt in ((ONE, False), (ONE / 2, True), (ONE, True)):
        case.factors(Cell(low, 4 * ONE, 1))
        assert case.negative_delay is doubt
