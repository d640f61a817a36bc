import pickle
from fractions import Fraction

import control
import mpmath
import numpy as np
import pytest
import sympy as sp
from flint import acb, fmpq
from scipy import signal, sparse

import symtppf as st
from symtppf.arithmetic.precision import precision
from symtppf.model.matrix import ExactMatrix

A = [[0, 1], ["-1/10", 0]]
FLOATS = np.array([[0, 1], [-0.1, 0]])
B = [[0], [1]]
PLANT = st.Plant(A, [B], ["1/2"])


@pytest.mark.parametrize(
    "arguments",
    [
        (FLOATS, np.array([0, 1]), 0.5),
        (FLOATS.astype(np.float32), np.array([B]), np.array([0.5])),
        (FLOATS.tolist(), [0, 1], Fraction(1, 2)),
        (FLOATS + 0j, ((0,), (1,)), (0.5,)),
        (list(FLOATS), [[0, 1]], [0.5]),
        (sp.Matrix(FLOATS), sp.Matrix(B), sp.S.Half),
        (sparse.csr_array(FLOATS), [sparse.coo_matrix(B)], 0.5),
        ("[0 1; −0.1 0]", "[0; 1]", "[0.5]"),
        ("[0, 1; -1/10, 0]", ["[0 1]"], "0.5"),
        (control.ss(FLOATS, B, [1, 0], 0), 0.5),
        (signal.StateSpace(FLOATS, B, [1, 0], 0), None, [0.5]),
    ],
)
def test_every_form_gives_the_same_plant(arguments):
    plant = st.Plant(*arguments)
    assert plant == PLANT
    assert hash(plant) == hash(PLANT)
    assert pickle.loads(pickle.dumps(plant)) == PLANT
    assert (sp.Matrix([[0, 1], [-sp.Rational(1, 10), 0]]), (sp.Matrix(B),)) == (plant.A, plant.B)


def test_a_state_space_model_takes_one_delay_per_input():
    plant = st.Plant(control.ss(FLOATS, [[1, 2], [3, 4]], [1, 0], [0, 0]), delays=[1, 2])
    assert [matrix.tolist() for matrix in plant.B] == [[[1, 0], [3, 0]], [[0, 2], [0, 4]]]


def test_delays_may_be_zero_repeated_and_unordered():
    plant = st.Plant(0, [1, 2, 3, 4], [2, 0, "tau", 2])
    assert plant.delays == (2, 0, st.symbol("tau"), 2)
    assert plant.total_delay == 4 + st.symbol("tau")
    assert (plant.states, plant.inputs, st.Plant(0, [1, 2], 1).inputs) == (1, 1, 2)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (([[0, 1]], B, 1), "square"),
        (([[0, 1], [0]], B, 1), "row 2 has 1"),
        (([[0, 1], 0], B, 1), "mixes rows"),
        (([], B, 1), "empty"),
        ((np.zeros((2, 2, 2)), B, 1), "3 dimensions"),
        ((A, [0, 0, 1], 1), "one row per state"),
        ((A, [[0, 1]], 1), "transpose"),
        ((A, [B, B], 1), "2 matrices but delays has 1"),
        ((A, [B, B], [1, 2, 3]), "2 matrices but delays has 3"),
        ((A, np.eye(2), [1, 2]), "one matrix per delay"),
        ((A, [B, np.eye(2)], [1, 2]), "same shape"),
        ((A, B, -1), "negative"),
        ((A, B, "3 - pi"), "negative"),
        ((A, B, 1j), "real"),
        ((A, B, np.nan), "NaN"),
        ((A, B, []), "empty"),
        ((A, B), "delays is missing"),
        ((A, None, 1), "B is missing"),
        ((np.array([[0, np.nan], [0, 0]]), B, 1), "A, row 1, column 2.*NaN"),
        ((A, [B, [0, "x y z("]], [0, 1]), r"B \(matrix 2\), row 2"),
        ((np.ma.masked_equal(FLOATS, 1), B, 1), "masked"),
        ((A, [0, "sqrt(-2)"], 1), "complex"),
        ((A, [0, "γ"], 1), "another name"),
        ((sparse.eye_array(10**6), B, 1), "limit"),
        ((control.ss(FLOATS, B, [1, 0], 0, 0.1), 1), "discrete"),
        ((signal.dlti(FLOATS, B, [1, 0], 0), 1), "discrete"),
        ((control.tf(1, [1, 0]), 1), "state space"),
        ((control.ss(FLOATS, B, [1, 0], 0), [1, 2]), "one per input"),
    ],
)
def test_errors_name_the_cause(arguments, words):
    with pytest.raises(st.InputError, match=words):
        st.Plant(*arguments)


def test_one_omega_however_it_was_made():
    plant = st.Plant([[0, "ω"], [-sp.Symbol("omega"), 0]], B, sp.Symbol("omega", positive=True))
    assert plant.parameters == (st.symbol("omega"),)
    assert plant.subs(ω=2) == st.Plant([[0, 2], [-2, 0]], B, 2)


def test_substitution_is_simultaneous_and_checked():
    plant = st.Plant("1/a", "b^b", "lambda")
    assert plant.subs(a="b", b="a", lambda_=1) == st.Plant("1/b", "a^a", 1)
    for values, words in [
        ({"a": 0}, "undefined at this value of a"),
        ({"b": "9^99"}, "limit"),
        ({"lambda": -1}, "negative"),
        ({"c": 1}, "parameters are a, b, lambda"),
    ]:
        with pytest.raises(st.InputError, match=words):
            plant.subs(**values)


def test_a_plant_does_not_change():
    source = FLOATS.copy()
    plant = st.Plant(source, B, 0.5)
    source[0, 0] = 7
    assert plant == PLANT
    with pytest.raises(AttributeError):
        plant.delays = (1,)
    with pytest.raises(ValueError, match="read-only"):
        plant.state_matrix.double()[0, 0] = 7


def test_systems_may_be_complex_and_use_gamma():
    system = st.DelaySystem([np.eye(2), "[0 1j; gamma 0]"], [0, "h"])
    assert (system.states, system.is_real) == (2, False)
    assert system.parameters == (st.gamma, st.symbol("h"))
    assert system.subs(gamma=2, h=1).matrices[1].double().tolist() == [[0, 1j], [2, 0]]
    assert st.DelaySystem(A, 1) == st.DelaySystem([FLOATS], [1])
    with pytest.raises(st.InputError, match="same shape"):
        st.DelaySystem([A, 1], [0, 1])


def test_decimal_floats_keep_a_matrix_nilpotent():
    matrix = ExactMatrix([[0.3, 0.9], [-0.1, -0.3]])
    assert (matrix.sympy**2).is_zero_matrix
    assert not any((matrix.rational() ** 2).entries())


def test_conversions_are_exact_or_correctly_rounded():
    matrix = ExactMatrix([["exp(pi*sqrt(163)) - 262537412640768744", 2**53 + 1]])
    with mpmath.workdps(60):
        gap = float(mpmath.exp(mpmath.pi * mpmath.sqrt(163)) - 262537412640768744)
    assert matrix.double().tolist() == [[gap, 2.0**53]]
    assert matrix.rational() is None
    assert ExactMatrix(np.array([2**53 + 1])).sympy[0] == 2**53 + 1
    assert (ExactMatrix(0.1) + ExactMatrix(0.2)).rational()[0, 0] == fmpq(3, 10)
    with precision(200):
        assert (ExactMatrix(0.1 + 0.3j).ball()[0, 0] * 10).contains(acb(1, 3))
    with pytest.raises(st.LimitError, match="rescale"):
        ExactMatrix("1e400").double()


def test_floats_are_remembered_also_when_printed():
    assert ExactMatrix([[0.5, "k"]]).subs({st.symbol("k"): 1}).from_floats
    assert ExactMatrix("[0 -2.22044604925031e-16]").from_floats
    assert not ExactMatrix("[0.1 -1e-20]").from_floats


def test_a_large_array_is_not_turned_into_sympy_objects():
    array = np.random.default_rng(0).normal(size=(400, 400))
    system = pickle.loads(pickle.dumps(st.DelaySystem([array, array], [0, 1])))
    assert system in {st.DelaySystem([array, array], [0, 1])}
    assert system.is_real and not system.parameters
    assert "400 × 400" in repr(system) and r"400 \times 400" in system._repr_latex_()
    assert "entries" not in vars(system.matrices[0])


def test_mathematics_in_jupyter_keeps_names_as_text():
    shown = st.Plant(sp.Symbol(r"\input{x}$"), 1, "a + b")._repr_latex_()
    assert r"u\left(t - \left(a + b\right)\right)" in shown
    assert r"\input" not in shown and shown.count("$") == 2
