import multiprocessing
import pickle
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pytest
from scipy.special import lambertw

import symtppf as st
from tests.cases import PLANTS, plant
from tests.emulation import shorten_longdouble


@pytest.mark.parametrize("design", [st.tpf, st.tppf])
@pytest.mark.parametrize("name", ["paper", "three_delays", "rendezvous", "double_integrator"])
def test_every_point_has_12_digits(name, design):
    gain = design(plant(name))
    special = [float(st.gamma_sup(gain).gamma), float(st.gamma_opt(gain).gamma)]
    gammas = [*np.geomspace(1e-8, 30, 25).tolist(), *np.linspace(0.05, 1.2, 25).tolist(), *special]
    truth = [float(st.spectral_abscissa(gain.closed_loop(gamma), 20)) for gamma in gammas]
    np.testing.assert_allclose(st.sweep(gain, gammas).abscissa, truth, rtol=1e-12)


def test_a_map_against_lambert_w():
    gammas, delays = np.linspace(0.1, 3, 60), np.linspace(0.1, 2, 40)
    gain, calls = st.tpf(st.Plant(0, 1, delays="tau")), []
    found = st.stability_map(gain, gamma=gammas, tau=delays, progress=lambda *c: calls.append(c))
    truth = lambertw(-gammas * delays[:, None]).real / delays[:, None]
    np.testing.assert_allclose(found.abscissa, truth, rtol=1e-6)
    (curve,) = found.boundary
    np.testing.assert_allclose(curve.prod(axis=1), np.pi / 2, rtol=0.01)
    assert calls[-1] == (2400, 2400) and found.plot().get_ylabel() == "τ"


@pytest.mark.parametrize(
    "subject",
    [
        lambda: st.tppf(plant("paper"), horizon="h"),
        lambda: st.tppf(st.Plant(*PLANTS["paper"][:2], [0, "h"])),
        lambda: st.tppf(plant("paper")).closed_loop("gamma", delays=[0, "h"]),
        lambda: st.ppf(st.Plant(*PLANTS["paper"][:2], [0, "h"])),
        lambda: st.DelaySystem([[[0, 1], ["-gamma", -1]], [[0, 0], ["h", "-pi"]]], [0, "h"]),
    ],
)
def test_maps_agree_with_single_systems(subject):
    subject = subject()
    found = st.stability_map(subject, {"h": [0, 0.9, 1.7], "gamma": [0.2, "1/3"]}, digits=12)
    for row, gamma in zip(found.abscissa, [0.2, "1/3"], strict=True):
        for value, h in zip(row, found.x.tolist(), strict=True):
            if hasattr(subject, "closed_loop"):
                single = subject.subs(h=h).closed_loop(gamma)
            else:
                single = subject.subs(h=h, gamma=gamma)
            assert value == pytest.approx(float(st.spectral_abscissa(single)), rel=1e-12)


def studies(executor):
    gain = st.tppf(plant("paper"), horizon="h")
    fast = st.sweep(gain.subs(h=1), np.linspace(0.01, 1, 1100), executor=executor)
    precise = st.sweep(gain.subs(h=1), np.linspace(0.1, 1, 20), digits=40, executor=executor)
    axis = np.linspace(0.1, 1, 25)
    grid = st.stability_map(gain, gamma=axis, h=axis, executor=executor)
    return fast.abscissa.tolist(), list(map(str, precise.precise)), grid.abscissa.tolist()


def test_pools_give_identical_results(pytestconfig):
    serial = studies(None)
    assert len(serial[1][0]) > 40
    same_machine = shorten_longdouble, (pytestconfig.option.short_longdouble,)
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn"), *same_machine) as pool:
        assert studies(pool) == serial
    with ThreadPoolExecutor(3) as pool:
        assert studies(pool) == serial


def test_a_dask_cluster_gives_identical_results(pytestconfig):
    distributed = pytest.importorskip("distributed")
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 2}
    with (
        distributed.LocalCluster(n_workers=2, **options) as cluster,
        cluster.get_client() as client,
    ):
        client.run(shorten_longdouble, pytestconfig.option.short_longdouble)
        assert studies(client.get_executor()) == studies(None)


def test_everything_pickles_after_use():
    gain = st.tppf(plant("paper"))
    for controller in (gain, st.ppf(plant("paper")), st.consensus(gain, [[1, -1], [-1, 1]])):
        loop = controller.closed_loop(0.1)
        abscissa = st.spectral_abscissa(loop)
        assert st.spectral_abscissa(pickle.loads(pickle.dumps(loop))) == abscissa
    for result in (st.gamma_sup(gain), st.gamma_opt(gain)):
        assert pickle.loads(pickle.dumps(result)) == result and "gamma" in result._repr_html_()
        assert result.plot().lines[-1].get_xdata()[0] == float(result.gamma)
    found = pickle.loads(pickle.dumps(st.sweep(gain, [[0.1, 0.2]])))
    assert found.abscissa.shape == (1, 2) and len(found.plot().lines[0].get_xdata()) == 2


@pytest.mark.parametrize("gammas", [[0.1, 0], [-1], [np.nan], ["x"], [[1], [1, 2]], [1j]])
def test_bad_values(gammas):
    with pytest.raises(st.InputError, match="gamma"):
        st.sweep(st.tpf(plant("paper")), gammas)


def test_bad_maps():
    gain = st.tppf(plant("paper"), horizon="h")
    for named, message in [
        ({"gamma": [1, 2]}, "two parameters"),
        ({"gamma": [1, 2], "k": [1, 2]}, "no parameter 'k'"),
        ({"gamma": [1, 2], "h": [-1, 2]}, "negative"),
    ]:
        with pytest.raises(st.InputError, match=message):
            st.stability_map(gain, **named)


@pytest.mark.parametrize("size", [2, 13])
def test_an_entry_that_is_real_for_some_values_only(size):
    A = (np.roll(np.eye(size), 1, axis=1) / 10 - np.eye(size)).tolist()
    A[0][0] = "-1 + sqrt(p)"
    system = st.DelaySystem([A, np.eye(size) / 10], [0, 1])
    truth = [float(st.spectral_abscissa(system.subs(p=p))) for p in (-4, 0.25)]
    np.testing.assert_allclose(st.sweep(system, [-4, 0.25]).abscissa, truth, rtol=1e-12)
