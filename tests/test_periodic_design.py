"""The periodic TPF and TPPF, their tuning, and what refuses a periodic plant.

The abscissae and γ_sup of the first tests come from a Fourier collocation, good to 12 digits.
"""

import json
import pickle

import numpy as np
import pytest
import sympy as sp

import symtppf as st
from tests.cases import PLANTS, TUNING
from tests.test_floquet import assert_honest, distance

A, B, DELAYS = PLANTS["paper"]
VARYING = [0, "pi/2 + 0.3 sin(t)"]
CONSTANT, PERIODIC = st.Plant(A, B, DELAYS), st.Plant(A, B, VARYING, period="2pi")
INTEGRATOR = st.Plant(0, 1, "1 + 0.3 sin(t)", period="2pi")
t = st.symbol("t")


def in_other_coordinates(name, change):
    """The plant for z = change(t) x."""
    plant, S = st.Plant(*PLANTS[name]), sp.Matrix(change)
    state = ((S.diff(t) + S * plant.A) * S.inv()).applyfunc(sp.expand)
    return st.Plant(state, [S * matrix for matrix in plant.B], plant.delays, period="2pi")


@pytest.mark.parametrize(
    ("loop", "abscissa"),
    [
        (lambda: st.tpf(PERIODIC).closed_loop("0.1"), -0.061031152128218),
        (lambda: st.tppf(PERIODIC).closed_loop("0.4"), -0.261733872130352),
        (
            lambda: st.tppf(CONSTANT).closed_loop("0.447", delays=VARYING, period="2pi"),
            -0.258618875981555,
        ),
    ],
)
def test_reference_abscissae(loop, abscissa):
    assert_honest(st.spectral_abscissa(loop()), abscissa, slack=1e-13)
    assert_honest(
        st.spectral_abscissa(pickle.loads(pickle.dumps(loop())), 10), abscissa, slack=1e-13
    )


def test_reference_gamma_sup():
    found = st.gamma_sup(st.tpf(INTEGRATOR))
    assert_honest(found.gamma, 1.7640843679, slack=1e-10)
    assert found.enclosure is None and "estimated" in found._repr_html_()
    ((low, high),) = st.stability_intervals(st.tpf(INTEGRATOR), "gamma", 0, 2, digits=10)
    assert low == 0 and abs(high - found.gamma) < 1e-11


@pytest.mark.parametrize("delay", ["1 + 0.3 sin(t)", "1 + 0.9 sin(t)", "8 + cos(2t)/3"])
@pytest.mark.parametrize(
    ("state", "inputs", "copies"),
    [(0, 1, 1), ([[0, 1], [0, 0]], [0, 1], 2), ("cos(t)", "2 + sin(t)", 1)],
)
def test_with_one_delay_the_tppf_keeps_exponents_at_minus_gamma(delay, state, inputs, copies):
    loop = st.tppf(st.Plant(state, inputs, delay, period="2pi")).closed_loop("1/20")
    spectrum = st.rightmost_roots(loop, 1, digits=10)
    assert distance(spectrum.roots[0], -0.05, 2 * np.pi) < 1e-12
    assert spectrum.multiplicities == (copies,)


@pytest.mark.parametrize("law", [st.tpf, st.tppf])
def test_a_periodic_change_of_coordinates_changes_no_tuning(law):
    change = sp.eye(4)
    change[0, 1], change[2, 3], change[1, 3] = sp.sin(t) / 2, sp.cos(t), sp.cos(t) / 3
    gain = law(in_other_coordinates("paper", change))
    supremum, _, best, abscissa, kind = TUNING["paper", law.__name__]
    assert_honest(st.gamma_sup(gain).gamma, float(supremum))
    found = st.gamma_opt(gain)
    assert_honest(found.gamma, float(best))
    assert_honest(found.abscissa, float(abscissa))
    assert found.minimum == kind


@pytest.mark.parametrize("name", ["motor", "three_delays", "rendezvous", "unstable_scalar"])
@pytest.mark.filterwarnings("ignore:A is unstable")
def test_the_gain_follows_a_change_of_coordinates(name):
    """That includes stable modes, which it leaves alone, and two inputs."""
    constant = st.Plant(*PLANTS[name])
    change = sp.eye(constant.states) * (2 if constant.states > 1 else sp.exp(sp.sin(t)))
    change[-1, 0] += sp.cos(t) if constant.states > 1 else 0
    gain, times = st.tppf(in_other_coordinates(name, change)), [-3, 0, 1, 20]
    inverses = np.array([np.array(change.subs(t, time).inv(), float) for time in times])
    assert gain(0.3, times) == pytest.approx(st.tppf(constant)(0.3) @ inverses, abs=1e-11)


def test_kinds_of_minimum():
    plant = st.Plant("cos(t)", "exp(sin(t))", 1, period="2pi")  # The integrator, disguised.
    double = st.gamma_opt(st.tpf(plant))
    assert double.minimum == "double root"
    assert_honest(double.gamma, np.exp(-1))
    assert_honest(double.abscissa, -1, digits=9)
    crossing = st.gamma_opt(st.tppf(plant))
    assert_honest(crossing.gamma, 1, digits=9)
    assert st.gamma_sup(st.tppf(plant)).gamma == np.inf
    smooth = st.gamma_opt(st.DelaySystem("cos(t) + (k - 1/3)^2 - 2", 0, period="2pi"))
    assert smooth.minimum == "smooth"
    assert_honest(smooth.gamma, 1 / 3, digits=8)
    plateau = st.gamma_opt(st.DelaySystem([["cos(t) - k", 1], [0, -2]], 0, period="2pi"), limit=5)
    assert plateau.minimum == "plateau"
    assert_honest(plateau.gamma, 2, digits=8)
    limited = st.gamma_opt(st.tpf(plant), limit=0.25)
    assert (limited.minimum, limited.gamma) == ("limit", 0.25)


def test_an_unstable_plant_has_a_least_gamma():
    with pytest.warns(st.SymtppfWarning, match="unstable"):
        gain = st.tpf(st.Plant("1/4 + cos(t)", "exp(sin(t))", 1, period="2pi"))
        truth = st.gamma_sup(st.tpf(st.Plant("1/4", 1, 1)))
    found = st.gamma_sup(gain)
    assert_honest(found.gamma, float(truth.gamma))
    assert float(found.lower) == pytest.approx(float(truth.lower), abs=1e-10)


def test_a_plant_that_no_gamma_stabilises():
    with pytest.warns(st.SymtppfWarning), pytest.raises(st.NoAnswerError, match="no γ from"):
        st.gamma_sup(st.tpf(st.Plant("2 + cos(t)", 1, 1, period="2pi")))


def test_parameters_in_a_periodic_design():
    gain = st.tppf(st.Plant(0, 1, "1 + a sin(t)", period="2pi"))
    chart = st.stability_map(gain, gamma=[0.1, 0.2], a=[0, 0.5])
    assert chart.abscissa == pytest.approx(np.array([[-0.1, -0.2]] * 2), abs=1e-8)
    assert gain.subs(a=0.3) == st.tppf(INTEGRATOR)
    own = st.Plant(0, 1, 0).closed_loop("-k - cos(t)", period="2pi")
    assert_honest(st.spectral_abscissa(own.subs(k=2)), -2)


def test_a_constant_gain_keeps_its_own_rules_around_a_varying_delay():
    gain = st.tppf(st.Plant("-1/10", 1, 1), slower_than=1)
    loop = gain.closed_loop("gamma", delays=1, period=3)
    assert_honest(st.gamma_opt(loop).gamma, float(st.gamma_opt(gain).gamma), digits=8)
    with pytest.raises(st.InputError, match="must be above"):
        st.sweep(loop, [0.1])


def test_bad_designs_are_refused():
    for delay in ("1 + sin(t)", "2 + 0.6 sin(2t)"):
        with pytest.raises(st.InputError, match="τ′ < 1"):
            st.tppf(st.Plant(0, 1, delay, period="2pi"))
    with pytest.raises(st.UncontrollableError):
        st.tpf(st.Plant([["cos(t)", 0], [0, "cos(t)"]], [1, 2], 1, period="2pi"))
    with pytest.raises(st.InputError, match="finite period"):
        st.tpf(st.Plant(0, 1, "1 + exp(-t)", period="inf"))
    with pytest.raises(st.InputError, match="t is the time"):
        st.tpf(st.Plant(0, 1, "t")).closed_loop(1, plant=INTEGRATOR)
    with pytest.raises(st.InputError, match="rational ratio"):
        st.spectral_abscissa(st.tpf(INTEGRATOR).closed_loop(1, delays=1, period=1))


@pytest.mark.parametrize(
    "call",
    [
        st.low_gain,
        st.ppf,
        st.model_reduction,
        st.best_horizon,
        st.best_gain,
        lambda plant: st.observer(st.tpf(plant), 1),
        lambda plant: st.tpf(plant, slower_than=1),
        lambda plant: st.consensus(st.tpf(plant), [[1, -1], [0, 0]]),
        lambda plant: st.tpf(plant).expr,
        lambda plant: st.tpf(plant).latex(),
        lambda plant: st.tpf(plant).code("c"),
        lambda plant: st.tpf(plant)(0.5),
        lambda plant: st.check(st.tpf(plant), "-gamma"),
        lambda plant: st.gamma_sup(st.tpf(plant), prove=True),
        lambda plant: st.gamma_opt(st.tpf(plant), prove=True),
        lambda plant: st.stability_intervals(st.tpf(plant), "gamma", 0, 1, prove=True),
        lambda plant: st.spectral_abscissa(st.ppf(st.Plant(0, 1, 1)).closed_loop(1, plant=plant)),
        lambda plant: st.spectral_abscissa(
            st.consensus(st.tpf(st.Plant(0, 1, 1)), [[1, -1], [0, 0]]).closed_loop(1, plant=plant)
        ),
    ],
)
def test_no_solver_ignores_the_period(call):
    with pytest.raises(st.SymtppfError, match=r"[Pp]eriod|Floquet|vary with time"):
        call(INTEGRATOR)


def test_files_and_commands(tmp_path, capsys):
    from symtppf.cli import main

    def run(*arguments):
        assert not main([*map(str, arguments), "--json"])
        return json.loads(capsys.readouterr().out)

    path, text = tmp_path / "plant.toml", 'A = 0\nB = 1\ndelays = "1 + 0.3 sin(t)"\n'
    path.write_text(text + 'period = "2pi"')
    assert st.load(path) == INTEGRATOR
    found = run("roots", path, "--gamma", "0.25", "--count", 1)
    assert found["abscissa"] == "-0.25" and 0 < float(found["estimated_error"]) < 1e-10
    assert main(["roots", str(path), "--gamma", "0.25", "--digits", "15"])
    assert "cannot be had" in capsys.readouterr().err
    path.write_text(text)
    assert st.load(path).parameters == (t,) and st.load(path, period="2pi") == INTEGRATOR
    tuned = run("tune", path, "--period", "2pi", "--gain", "tpf")["tpf"]
    assert tuned["gamma_sup"].startswith("1.7640843679") and "gamma_opt_estimated_error" in tuned
    for period, end in (("2pi", "auto"), ("inf", 5)):
        system = tmp_path / "system.toml"
        system.write_text(f'A = -1\ndelays = "1 + 0.3 sin(t)"\nperiod = "{period}"')
        assert run("simulate", system, "--time", end)["accuracy"] < 1e-9
    script = tmp_path / "plant.m"
    script.write_text("A = 0; B = 1; tau = 1; period = 0.01;")
    assert st.load(script).period is None
