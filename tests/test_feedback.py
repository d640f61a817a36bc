"""The loop of the user's own gain, against Lambert's W, exact margins and the equal DelaySystem."""

import pickle

import mpmath
import numpy as np
import pytest
import sympy as sp
from scipy import sparse, special

import symtppf as st
from tests.cases import PLANTS

INTEGRATOR = st.Plant(0, 1, delays=1)
MASS = st.Plant("[0 1; 0 0]", [0, 1], delays="1/2")


def multiplied_out(plant, K):
    return st.DelaySystem([plant.A, *(B * sp.Matrix(K) for B in plant.B)], [0, *plant.delays])


def test_roots_are_the_branches_of_lamberts_w():
    loop = st.Plant("1/2", 2, delays=7).closed_loop("-3/4", delays=1)
    found = st.rightmost_roots(loop, count=6, digits=30, prove=True)
    with mpmath.workdps(40):
        exact = [0.5 + mpmath.lambertw(-1.5 * mpmath.exp(-0.5), k) for k in range(-3, 3)]
        assert all(min(abs(root - s) for root in found.roots) < 1e-28 for s in exact)
        assert found.enclosure[0] <= exact[3].real <= found.enclosure[1]


@pytest.mark.parametrize(
    ("name", "K", "abscissa"),
    [
        ("paper", [-0.4172696662, 0.4032813885, 0.9075752793, 0.2496359054], "-0.593416276933422"),
        ("three_delays", [-0.1197512757, -0.4715625002, -0.7310857329], "-0.782953535478326"),
    ],
)
def test_gains_that_crowd_the_rightmost_roots(name, K, abscissa):
    loop = st.Plant(*PLANTS[name]).closed_loop(K)
    assert str(st.spectral_abscissa(loop)) == abscissa
    assert str(st.rightmost_roots(loop, count=1, prove=True).abscissa) == abscissa


@pytest.mark.parametrize(("n", "m"), [(1, 3), (2, 2), (3, 1), (4, 2), (2, 3), (15, 2)])
def test_random_loops_equal_their_delay_systems(n, m):
    random = np.random.default_rng([n, m])
    A, B, K = (random.integers(-8, 9, shape) / 8 for shape in [(n, n), (3, n, m), (m, n)])
    plant = st.Plant(A, list(B), delays=[0, 0.3, 1])
    loop, system = plant.closed_loop(K), st.DelaySystem([A, *(B @ K)], [0, *plant.delays])
    ours, theirs = (st.rightmost_roots(model, count=4).roots for model in (loop, system))
    assert [complex(s) for s in ours] == pytest.approx([complex(s) for s in theirs], rel=1e-14)
    ours, theirs = (st.simulate(model, [0, 1, 2], np.ones(n)) for model in (loop, system))
    assert ours.states == pytest.approx(theirs.states, rel=1e-7)
    assert ours.inputs == pytest.approx(K @ theirs.states, rel=1e-7)


def test_a_zero_gain_leaves_the_eigenvalues():
    loop = st.Plant("[-1 1; 0 -2]", [0, 1], delays=1).closed_loop([0, 0])
    assert st.rightmost_roots(loop, prove=True).roots == (-1, -2)


@pytest.mark.parametrize("name", ["k", "gamma"])
def test_tuning_finds_the_exact_values(name):
    loop = INTEGRATOR.closed_loop(f"-{name}")
    limit, best = st.gamma_sup(loop, prove=True), st.gamma_opt(loop, prove=True)
    with mpmath.workdps(30):
        assert limit.enclosure[0] <= mpmath.pi / 2 <= limit.enclosure[1]
    assert (str(limit.gamma), str(best.gamma)) == ("1.5707963267949", "0.367879441171442")
    [(start, end)] = st.stability_intervals(loop, name, -1, 3)
    assert (float(start), float(end)) == pytest.approx((0, np.pi / 2), abs=1e-14)
    gains = np.array([-0.5, 0.1, 1, 2])
    assert st.sweep(loop, gains).abscissa == pytest.approx(special.lambertw(-gains).real, 1e-11)


def test_a_map_over_the_gain_and_the_true_delay():
    k, h = np.linspace(0.2, 3, 5), np.array([[0.5], [1], [2]])
    found = st.stability_map(INTEGRATOR.closed_loop("-k", delays="h"), k=k, h=h.ravel())
    assert found.abscissa == pytest.approx(special.lambertw(-k * h).real / h, rel=1e-5)


def test_a_parameter_of_both_the_plant_and_the_gain():
    plant, K = st.Plant([[0, 1], ["-a", 0]], [0, 1], delays="1/2"), [["a/2", -1]]
    loop, system = plant.closed_loop(K), multiplied_out(plant, K)
    assert st.stability_intervals(loop, "a", 1, 40) == st.stability_intervals(system, "a", 1, 40)
    assert loop.subs(a=2) == plant.subs(a=2).closed_loop([1, -1])


def test_simulation_follows_the_method_of_steps():
    response = st.simulate(st.Plant(0, 2, delays=1).closed_loop(-0.5), [0, 1.5, 2], history=1)
    assert response.states[0] == pytest.approx([1, -3 / 8, -1 / 2])
    assert response.inputs[0] == pytest.approx([-1 / 2, 3 / 16, 1 / 4])


ROW = [[-1, -2]]
FORMS = [[-1, -2], (-1.0, "-2"), "[-1 -2]", "-1 -2", np.array([-1, -2]), np.array(ROW)]


@pytest.mark.parametrize("K", [*FORMS, sp.Matrix(ROW), mpmath.matrix(ROW), sparse.csr_array(ROW)])
def test_every_form_of_a_matrix(K):
    assert MASS.closed_loop(K).gain == sp.Matrix(ROW)


def test_a_loop_is_a_value():
    loop = MASS.closed_loop(["-k", "-gamma"], delays="h")
    assert loop.plant == MASS.with_delays("h")
    assert [parameter.name for parameter in loop.parameters] == ["gamma", "h", "k"]
    assert loop.subs({"γ": 2}, k=1, h=0.5) == MASS.closed_loop(ROW)
    assert {loop, pickle.loads(pickle.dumps(loop)), eval(repr(loop), {"Plant": st.Plant})} == {loop}


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: MASS.closed_loop([1, 2, 3]), "shape 1 × 3 but must be 1 × 2"),
        (lambda: MASS.closed_loop([[1], [2]]), "transpose it"),
        (lambda: MASS.closed_loop(1), "shape 1 × 1"),
        (lambda: st.Plant(*PLANTS["rendezvous"]).closed_loop([1] * 4), "must be 2 × 4"),
        (lambda: MASS.closed_loop([1, "2j"]), "complex"),
        (lambda: MASS.closed_loop([1, np.nan]), "K, row 1, column 2"),
        (lambda: MASS.closed_loop(ROW, delays=[1, 2]), "delays has 2"),
        (lambda: MASS.closed_loop(st.tpf(MASS)), r"closed_loop\(γ, plant=plant\)"),
        (lambda: MASS.closed_loop([1, "k"]).subs(q=1), "q"),
        (lambda: MASS.closed_loop([1, "1/k"]).subs(k=0), "undefined"),
        (lambda: st.spectral_abscissa(MASS.closed_loop([1, "k"])), r"\bk\b"),
        (lambda: st.ClosedLoop(ROW, 1), r"plant\.closed_loop\(K\)"),
        (lambda: st.rightmost_roots(MASS), r"plant\.closed_loop\(K\)"),
        (lambda: st.simulate(MASS, 1, [1, 1]), r"plant\.closed_loop\(K\)"),
    ],
)
def test_errors_name_the_cause(call, message):
    with pytest.raises(st.InputError, match=message):
        call()
