"""Sweeps and maps over points that have no answer, and over more points than fit in memory."""

import itertools
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from matplotlib import pyplot
from scipy.special import lambertw

import symtppf as st

GAIN = st.tpf(st.Plant(0, 1, delays=1))
POLE = st.DelaySystem(["-1/(a - b)"], [1])


def test_an_undefined_cell_is_nan_and_named():
    a, b = np.array([1, 1.5, 2, 3]), np.array([-1, 0, 0.5, 1])
    with pytest.warns(st.SymtppfWarning, match=r"a = 1, b = 1 \(-1/\(a - b\) is undefined") as told:
        found = st.stability_map(POLE, a=a, b=b)
    assert len(told) == 1 and told[0].filename == __file__
    gap = a - b[:, None]
    truth = lambertw(-1 / np.where(gap, gap, np.nan)).real
    np.testing.assert_allclose(found.abscissa, truth, rtol=1e-6)
    curve = np.concatenate(found.boundary)
    np.testing.assert_allclose(curve[:, 0] - curve[:, 1], 2 / np.pi, atol=0.1)
    assert found.plot().has_data()
    pyplot.close("all")


def test_a_map_without_any_value_can_be_drawn():
    with pytest.warns(st.SymtppfWarning, match="and at 1 more"):
        found = st.stability_map(POLE, a=[1, 1], b=[1, 1])
    assert np.isnan(found.abscissa).all() and found.boundary == []
    assert found.plot().get_xlabel() == "a"
    pyplot.close("all")


@pytest.mark.parametrize("digits", [12, 30])
@pytest.mark.parametrize(
    ("subject", "bad"),
    [
        (st.DelaySystem(["log(a)"], [1]), 0),
        (st.DelaySystem(["-tan(a)"], [1]), "pi/2"),
        (st.DelaySystem([-1], ["1/a"]), 0),
        (st.DelaySystem(["[-1 1/a; 0 -1]"], [1]), 0),
        (GAIN.closed_loop(1, plant=st.Plant("-1/a", 1, 1)), 0),
        (st.tpf(st.Plant(0, "1/a", 1)).closed_loop(1), 0),
        (st.ppf(st.Plant(0, "a", 1)).closed_loop(1), 0),
    ],
)
def test_a_sweep_goes_on_past_a_point_without_an_answer(subject, bad, digits):
    with pytest.warns(st.SymtppfWarning, match=f"NaN at a = {bad} "):
        found = st.sweep(subject, [bad, "1/2"], digits=digits)
    truth = float(st.spectral_abscissa(subject.subs(a="1/2")))
    np.testing.assert_allclose(found.abscissa, [np.nan, truth], rtol=1e-12)
    assert digits == 12 or str(found.precise[0]) == "nan"


def test_the_warning_names_the_right_point_of_a_later_chunk_from_a_pool():
    system = st.DelaySystem(["-1/(a - 700)"], [0])
    with ThreadPoolExecutor(2) as pool, pytest.warns(st.SymtppfWarning, match="at a = 700 "):
        found = st.sweep(system, range(1000), executor=pool)
    assert np.flatnonzero(np.isnan(found.abscissa)).tolist() == [700]


@pytest.mark.filterwarnings("ignore:the gain is 0")
def test_where_its_conditions_fail_the_gain_is_designed_anew():
    # A stable mode gets the gain 0. The formula for an unstable one would give −0.17 here.
    with pytest.warns(st.SymtppfWarning, match="A is unstable"):
        gain = st.tpf(st.Plant("a", 1, delays=1))
    found = st.stability_map(gain, gamma=[0.1, 0.2], a=[-1, 0], digits=12)
    np.testing.assert_allclose(found.abscissa, [[-1, -1], lambertw([-0.1, -0.2]).real], rtol=1e-12)

    spring = st.tppf(st.Plant("[0 1; -w^2 0]", [0, 1], delays=1)).closed_loop("0.3")
    truth = [float(st.spectral_abscissa(spring.subs(w=w))) for w in (0, 1)]
    np.testing.assert_allclose(st.sweep(spring, [0, 1]).abscissa, truth, rtol=1e-12)


def test_an_integral_system_is_designed_anew_too():
    predictor = st.ppf(st.Plant("[0 1; -w^2 0]", [0, 1], delays=1))
    truth = [st.spectral_abscissa(predictor.subs(w=w).integral_system("0.3")) for w in (0, 1)]
    found = st.sweep(predictor.integral_system("0.3"), [0, 1])
    np.testing.assert_allclose(found.abscissa, truth, rtol=1e-12)


@pytest.mark.parametrize(
    "values",
    [
        lambda: range(1, 10**10),
        lambda: range(1, 10**30),
        lambda: [1, range(1, 10**10)],
        lambda: [range(1, 10**6)] * 10**5,
        lambda: np.broadcast_to(1.0, 10**11),
        lambda: itertools.repeat(1.0),
    ],
)
def test_too_many_points_are_refused_before_they_are_copied(values):
    with pytest.raises(st.LimitError, match="gamma"):
        st.sweep(GAIN, values())
    with pytest.raises(st.LimitError, match="values of a"):
        st.stability_map(POLE, a=values(), b=[0, 1])


def test_an_iterator_that_ends_is_read():
    found = st.sweep(GAIN, (k / 10 for k in (1, 2)))
    np.testing.assert_allclose(found.abscissa, lambertw([-0.1, -0.2]).real, rtol=1e-12)


def test_a_simulation_refuses_them_too():
    with pytest.raises(st.LimitError, match="fewer times"):
        st.simulate(GAIN.closed_loop(1), range(10**10), 1)
    with pytest.raises(st.InputError, match="history must have 1 values"):
        st.simulate(GAIN.closed_loop(1), 1, range(10**10))
