"""Predictors whose integral is a trapezoid rule, against the plain determinant in mpmath."""

import pickle

import mpmath
import numpy as np
import pytest
import scipy.linalg
import scipy.optimize
import sympy as sp
from flint import acb, acb_mat, arb

import symtppf as st
from symtppf.arithmetic.balls import to_ball
from symtppf.arithmetic.precision import precision
from symtppf.model.parser import parse
from symtppf.model.symbols import symbol
from symtppf.paper import example
from tests.beyond_cases import CASES

# The gain of the published case is the limit of F = −(2 + γ)e as γ → 0.
NEARLY_ZERO = "1e-40"
OSCILLATOR = st.Plant([[0, 1], [-1, 0]], B=[[0, 1], [1, 1]], delays=[1, "1/2"])
TWO_INPUTS = st.Plant(
    [[0, 1, 0], [0, 0, 1], [0, 0, "-1/8"]],
    B=[[[0, 1], [0, 0], [1, 0]], [[0, 0], [1, 0], [0, 1]], [[1, 0], [0, 0], [0, 0]]],
    delays=["3/4", "sqrt(2)", 0],
)


def determinant(system, s):
    """det Δ(s), from the description."""

    def total(terms, shape):
        parts = (term.matrix.ball() * (-s * to_ball(term.delay)).exp() for term in terms)
        return sum(parts, acb_mat(*shape))

    with precision(200):
        s, K = acb(s), system.gain.ball()
        m, n = system.gain.shape
        left = acb_mat(np.eye(n).tolist()) * s - total(system.state, (n, n))
        own = acb_mat(np.eye(m).tolist()) - K * total(system.memory, (n, m))
        return complex((own - K * left.solve(total(system.inputs, (n, m)))).det() * left.det())


def plain_determinant(law, gamma, panels, true, s):
    """The same from the definition of the law."""
    own, K = law.plant, mpmath.matrix(law.gain(gamma, digits=30).tolist())
    A, h = mpmath.matrix(own.A.evalf(30).tolist()), mpmath.mpf(law.gain.horizon.evalf(30))

    def inputs(plant):
        for B, delay in zip(plant.input_matrices, plant.delays, strict=True):
            yield mpmath.matrix(B.sympy.evalf(30).tolist()), mpmath.mpf(delay.evalf(30))

    integral = 0
    for B, tau in inputs(own):
        nodes = mpmath.linspace(h, tau, panels + 1)
        values = [mpmath.expm(A * (node - tau)) * B * mpmath.exp(-s * node) for node in nodes]
        for j in range(panels):
            integral += (values[j] + values[j + 1]) * (tau - h) / (2 * panels)
    left = s * mpmath.eye(own.states) - mpmath.matrix(true.A.evalf(30).tolist())
    response = left**-1 * sum(B * mpmath.exp(-s * tau) for B, tau in inputs(true))
    return mpmath.det(left) * mpmath.det(mpmath.eye(own.inputs) - K * (integral + response))


LAWS = [
    (st.model_reduction, OSCILLATOR, {}, OSCILLATOR),
    (st.ppf, OSCILLATOR, {}, OSCILLATOR.with_delays(["1.1", "0.4"])),
    (st.ppf, OSCILLATOR, {}, st.Plant([[0, 1], [-2, 0]], B=[0, 1], delays=1)),
    (st.model_reduction, TWO_INPUTS, {}, TWO_INPUTS),
    (st.ppf, TWO_INPUTS, {"slower_than": "1/5"}, TWO_INPUTS),
]


@pytest.mark.parametrize(("make", "plant", "options", "true"), LAWS)
@pytest.mark.parametrize("panels", [1, 4])
def test_the_description_has_the_plain_determinant(make, plant, options, true, panels):
    law, s = make(plant, **options), 0.25 + 1.5j
    system = law.closed_loop("1/2", plant=true, quadrature=panels).system()
    assert system.integral is None
    assert len({term.delay for term in system.memory}) == len(system.memory)
    with mpmath.workdps(30):
        expected = complex(plain_determinant(law, "1/2", panels, true, s))
    assert determinant(system, s) == pytest.approx(expected, rel=1e-14)


@pytest.mark.filterwarnings("ignore:A is unstable")
def test_the_published_case_is_such_a_loop():
    loop = st.model_reduction(st.Plant(1, 1, delays=1)).closed_loop(NEARLY_ZERO, quadrature=10)
    formula = parse(CASES["predictor_trapezoid_unsafe"].formula)
    expected = complex(formula.subs(symbol("s"), 0.5 + 2j))
    assert determinant(loop.system(), 0.5 + 2j) == pytest.approx(expected, rel=1e-14)


@pytest.mark.filterwarnings("ignore:A is unstable")
def test_the_spectrum_of_the_published_case():
    case = CASES["predictor_trapezoid_unsafe"]
    law = st.model_reduction(st.Plant(1, 1, delays=1))
    line, count = case.count
    found = st.rightmost_roots(
        law.closed_loop(NEARLY_ZERO, quadrature=10), right_of=line, digits=28
    )
    assert (sum(found.multiplicities), found.attained) == (count, True)
    values = [found.abscissa, found.essential_abscissa, found.strong_abscissa]
    values += [part for root in found.roots[:6:2] for part in (root.real, root.imag)]
    truths = [case.abscissa, case.essential, case.strong]
    truths += [part for root in case.roots for part in root[:2]]
    with mpmath.workdps(40):
        for value, truth in zip(values, truths, strict=True):
            assert abs(value / mpmath.mpf(truth) - 1) < 1e-27


@pytest.mark.parametrize(("make", "plant", "options", "true"), LAWS[:3])
@pytest.mark.filterwarnings("ignore::symtppf.SymtppfWarning")
def test_roots_are_zeros_of_the_plain_determinant(make, plant, options, true):
    law = make(plant, **options)
    root = st.rightmost_roots(law.closed_loop(2, plant=true, quadrature=3), 1, digits=22).roots[0]
    with mpmath.workdps(30):
        at, beside = (plain_determinant(law, 2, 3, true, root + step) for step in (0, 1e-3))
    assert abs(at) < 1e-16 * abs(beside)


def test_no_rule_is_fine_enough_for_the_papers_example():
    """The chains are copies of the roots of the controller's own equation, with x = 0."""
    plant = example.plant()
    law = st.model_reduction(plant)
    assert str(st.spectral_abscissa(law.closed_loop(1))) == "-1.0"
    assert st.spectral_abscissa(st.tppf(plant).closed_loop(1)) < 0

    A, B, tau = np.array(plant.A, float), np.array(plant.B[1], float), np.pi / 2
    F, first = law.gain(1), scipy.linalg.expm(-A * tau)

    def own(s):
        past = np.linalg.solve(s * np.eye(4) - A, (first - np.exp(-s * tau) * np.eye(4)) @ B)
        return 1 - (F @ past).item()

    limit = scipy.optimize.newton(own, 0.3 + 3j, tol=1e-12).real
    spectra = [st.rightmost_roots(law.closed_loop(1, quadrature=N), 1) for N in (16, 32)]
    assert all(found.abscissa > limit > 0 for found in spectra)
    coarse, fine = (limit - found.essential_abscissa for found in spectra)
    # The trapezoid rule is of the second order.
    assert float(coarse / fine) == pytest.approx(4, rel=0.02)


@pytest.mark.filterwarnings("ignore::symtppf.SymtppfWarning")
def test_tuning_ends_where_the_plain_determinant_has_a_root_on_the_axis():
    plant = example.plant()
    law = st.model_reduction(plant)
    gamma = str(st.gamma_sup(law.closed_loop("gamma", quadrature=4)).gamma)
    frequency = st.rightmost_roots(law.closed_loop(gamma, quadrature=4), 1).roots[0].imag
    with mpmath.workdps(30):
        points = (mpmath.mpc(real, frequency) for real in (0, 1e-3))
        at, beside = (plain_determinant(law, gamma, 4, plant, s) for s in points)
    assert abs(at) < 1e-10 * abs(beside)


def test_nodes_that_two_integrals_share_are_one_term():
    memory = st.model_reduction(OSCILLATOR).closed_loop(1, quadrature=2).system().memory
    assert sorted(4 * term.delay for term in memory) == [0, 1, 2, 4]


def test_the_ppf_of_one_delay_has_nothing_to_sum():
    plant = st.Plant(0, 1, delays=1)
    assert (
        st.ppf(plant).closed_loop(1, quadrature=5).system()
        == st.tppf(plant).closed_loop(1).system()
    )


def test_formulas_balls_and_subs_agree():
    plant = st.Plant("[0 w; -w 0]", B=[[0, 1], [1, 0]], delays=["tau", 1])
    loop = st.ppf(plant).closed_loop("g", quadrature=3)
    values = dict(zip(loop.parameters, map(sp.Rational, ("1/4", "1/2", 2)), strict=True))
    fixed = loop.subs(values)
    assert (fixed.quadrature, fixed.parameters) == (3, ())
    expected = {term.delay: term.matrix.double() for term in fixed.system().memory}
    found = dict.fromkeys(expected, 0)
    for term in loop.system().memory:
        numbers = term.matrix.double(lambda: {p: to_ball(v) for p, v in values.items()})
        assert np.allclose(np.array(term.matrix.formula.subs(values), float), numbers, 1e-14, 0)
        found[term.delay.subs(values)] += numbers
    assert all(np.allclose(found[node], expected[node], 1e-14, 0) for node in expected)


def test_repr_and_pickle():
    law = st.model_reduction(OSCILLATOR)
    loop = st.ClosedLoop(law, 1, quadrature=np.int64(7))
    system = loop.system()
    copy = pickle.loads(pickle.dumps(loop))
    assert repr(copy) == "<closed loop of the model_reduction at gamma = 1, quadrature = 7>"
    assert determinant(copy.system(), 1j + 1) == determinant(system, 1j + 1)
    assert law.closed_loop(1).quadrature is None
    assert loop.controller.closed_loop(1, quadrature=2).quadrature == 2


def test_nothing_known_of_the_exact_predictor_is_applied():
    law = st.model_reduction(OSCILLATOR)
    exact, loop = law.closed_loop(st.gamma), law.closed_loop(st.gamma, quadrature=2)
    assert exact.problem() is not None
    assert loop.problem() is None
    assert exact.controller.is_stable_up_to(arb(1))
    assert not loop.controller.is_stable_up_to(arb(1))


@pytest.mark.parametrize("panels", [0, -1, 2.5, "10", True, 1001, [3]])
def test_bad_panels_are_refused(panels):
    with pytest.raises(st.InputError, match="quadrature"):
        st.ppf(OSCILLATOR).closed_loop(1, quadrature=panels)


def test_a_law_without_an_integral_refuses():
    gain = st.tppf(OSCILLATOR)
    for law in (gain, st.tpf(OSCILLATOR), st.observer(gain, [1, 0])):
        with pytest.raises(st.InputError, match="has no integral"):
            law.closed_loop(1, quadrature=4)
