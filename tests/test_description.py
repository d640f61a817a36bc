"""Loops are data: each way to write one as a `System` gives the same roots and response."""

from dataclasses import dataclass, replace

import numpy as np
import pytest
import sympy as sp

import symtppf as st
from symtppf.controllers.loop import Controller
from symtppf.model.description import Integral, Model, System, Term
from symtppf.model.domain import Domain
from symtppf.model.matrix import ExactMatrix
from tests.cases import plant
from tests.random_systems import lambert_roots, mp


@dataclass(frozen=True)
class Described(Model):
    description: System

    def system(self):
        return self.description

    def subs(self, /, *pairs, **values):
        return self


def term(matrix, delay=0, order=0):
    return Term(ExactMatrix(matrix), sp.sympify(delay), order)


def roots(model, count=6):
    return [str(root) for root in st.rightmost_roots(model, count, digits=25).roots]


def test_output_feedback_is_data():
    A, B, C = sp.Matrix([[0, 1], [-2, -1]]), sp.Matrix([0, 1]), sp.Matrix([[1, 3]])
    system = System((term(A),), Domain(), (term(B, 1),), ExactMatrix("-1/4"), ExactMatrix(C))
    plain = st.DelaySystem([A, -B * C / 4], [0, 1])
    assert roots(Described(system)) == roots(plain)
    found, expected = (st.simulate(model, 5, [1, 2]).states for model in (Described(system), plain))
    assert np.allclose(found, expected, rtol=0, atol=1e-9)


def test_a_distributed_term_is_data():
    """x′ = −x and u = −3(x + ∫₀¹ u): besides −1, the roots of 1 + 3(1 − exp(−s))/s, and not 0."""
    window = Integral(ExactMatrix(0), (term(1), term(-1, 1)))
    system = System((term(-1),), Domain(), (term(0),), ExactMatrix(-3), integral=window)
    # s + 3 = 3 exp(−s) has the root 0 too, which the integral's transform does not.
    truth = sorted(lambert_roots(-3, 3, 1, 3), key=lambda root: -root.real)
    assert abs(truth[0]) < 1e-50
    assert abs(st.spectral_abscissa(Described(system), 30) - truth[1].real) < 1e-29


def test_a_periodic_system_refuses_a_neutral_term():
    with pytest.raises(st.InputError, match="retarded"):
        st.DelaySystem("-cos(t)", 0, H="1/2", H_delays=1, period="2pi")


@pytest.mark.parametrize("law", [st.tpf, st.tppf, st.ppf, st.model_reduction])
def test_fixed_modes_are_for_speed_only(law):
    system = law(plant("motor")).closed_loop("0.3", delays="0.7").system()
    assert system.fixed is not None
    assert roots(Described(system)) == roots(Described(replace(system, fixed=None)))


def test_a_controller_that_lacks_a_member_cannot_be_made():
    class Partial(Controller):
        name, plant, parameters = "partial", None, ()

    with pytest.raises(TypeError, match="is_stable_up_to"):
        Partial()


def test_a_true_plant_with_a_parameter_around_every_law():
    """The integrator's gain is b times its design's, so the TPF's loop is lost at γb = π/2."""
    true = st.Plant(0, "b", delays=1)
    gain = st.tpf(st.Plant(0, 1, delays=1))
    for law in (gain, st.consensus(gain, [[1, -1], [0, 0]])):
        assert abs(st.gamma_sup(law.closed_loop(2, plant=true)).gamma - mp.pi / 4) < 1e-15
    loop = st.model_reduction(gain.plant).closed_loop(2, plant=true)
    # s + 2 + 2(b − 1) exp(−s) = 0
    truth = max(root.real for root in lambert_roots(-2, -1, 1, 2))
    assert st.sweep(loop, [1.5]).abscissa[0] == pytest.approx(float(truth), rel=1e-11)
