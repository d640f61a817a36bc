"""Robust horizons, the best static gain, the report of ``tune``, and the figures."""

import json
import math

import mpmath
import numpy as np
import pytest
import sympy as sp
from matplotlib import pyplot
from matplotlib.figure import Figure

import symtppf as st
from symtppf._progress import listening
from symtppf.cli import main, tune
from symtppf.tuning.delay_margin import delay_margin
from symtppf.tuning.delay_range import worst_case
from symtppf.tuning.surrogate import Scenarios, Surrogate
from tests.cases import plant

INTEGRATOR = st.Plant(0, 1, delays=1)


def test_the_surrogate_follows_the_root_finder_with_two_inputs():
    model, gain = plant("rendezvous"), np.random.default_rng(1).normal(size=(2, 4)) / 3
    scenarios = Scenarios(Surrogate.of_plant(model, 1.2), np.array([[0.4, 1.1]]))
    value, gradient = scenarios.worst_with_gradient(gain)

    def exact(K):
        return float(st.spectral_abscissa(model.closed_loop(K, delays=[0.4, 1.1])))

    step = 1e-6 * np.arange(8).reshape(2, 4)
    assert value == pytest.approx(exact(gain), abs=1e-7)
    assert 2 * (gradient * step).sum() == pytest.approx(
        exact(gain + step) - exact(gain - step), 1e-4
    )


def test_a_robust_horizon_holds_over_the_whole_range():
    model = plant("paper")
    found = st.best_horizon(model, delay_error=0.1)
    gain, gamma = st.tppf(model, str(found.horizon)), str(found.gamma)
    true = np.linspace(0.9, 1.1, 401) * math.pi / 2
    worst = st.sweep(gain.closed_loop(gamma, delays=[0, "h"]), true).abscissa.max()
    assert worst == pytest.approx(float(found.delay_error_abscissa), abs=1e-7) and worst < -0.349
    assert found.abscissa == st.spectral_abscissa(gain.closed_loop(gamma))
    there = gain.closed_loop(gamma, delays=found.worst_delays)
    assert st.spectral_abscissa(there) == found.delay_error_abscissa and found.delay_error == 0.1


def test_the_worst_delay_may_lie_inside_the_range():
    """Feedback of the velocity damps an oscillator least when it is half a period late."""
    model, K = st.Plant([[0, 1], [-1, "-0.2"]], [0, 1], delays=3), np.array([[0, -0.1]])
    found = worst_case(model, K, lambda d: model.closed_loop(K, delays=d), sp.Rational(1, 4), 12)
    curve = st.sweep(model.closed_loop(K, delays="h"), np.linspace(2.25, 3.75, 1501)).abscissa
    assert max(curve[0], curve[-1]) + 0.003 < curve.max() <= found < curve.max() + 1e-7


def test_two_delays_that_err_apart():
    model = st.Plant(0, [2, -1], delays=[1, "1.3"])
    found = st.best_gain(model, delay_error="1/5")
    loop = model.closed_loop(found.gain, delays=["a", "b"])
    shares = np.linspace(0.8, 1.2, 21)
    worst = st.stability_map(loop, a=shares, b=1.3 * shares).abscissa.max()
    assert worst == pytest.approx(float(found.delay_error_abscissa), rel=1e-4)
    for factor in (0.97, 1.03):
        other = model.closed_loop(factor * found.gain, delays=["a", "b"])
        assert st.stability_map(other, a=shares, b=1.3 * shares).abscissa.max() > worst


@pytest.mark.parametrize(("name", "target"), [("paper", -0.59), ("three_delays", -0.78)])
def test_the_best_gain_is_confirmed_by_a_proof(name, target):
    found = st.best_gain(plant(name))
    lower, upper = st.rightmost_roots(plant(name).closed_loop(found.gain), prove=True).enclosure
    assert lower <= found.abscissa <= upper < target


def test_the_best_gain_in_any_units_is_the_known_triple_root():
    """For x″ = u(t − τ), no gain beats the triple root at (√2 − 2)/τ."""
    model, calls = st.Plant([[0, 1], [0, 0]], [0, 1e6], delays=1e-3), []
    found = st.best_gain(model, progress=lambda *counts: calls.append(counts))
    assert float(found.abscissa) == pytest.approx(1000 * (math.sqrt(2) - 2), rel=1e-3)
    assert np.array_equal(st.best_gain(model).gain, found.gain)
    assert calls == sorted(calls) and calls[-1][0] == calls[-1][1] > 1


def test_the_best_gain_moves_stable_modes_through_two_inputs():
    """Each channel is x′ = −ax + u(t − 1), whose best is the double root at −a − 1."""
    found = st.best_gain(st.Plant([[-1, 0], [0, -2]], [[1, 0], [0, 1]], delays=1))
    assert found.gain.shape == (2, 2) and found.abscissa < -1.99


def test_searches_honour_slow_modes_and_name_a_limiting_one():
    model = st.Plant([[0, 1], [0, "-0.1"]], [0, 1], delays=1)
    with pytest.warns(st.SymtppfWarning, match=r"limits the rate.*λ = -0\.1"):
        assert str(st.best_horizon(model).abscissa) == "-0.1"
    found = st.best_horizon(model, slower_than=1)
    loop = st.tppf(model, str(found.horizon), slower_than=1).closed_loop(str(found.gamma))
    assert found.abscissa == st.spectral_abscissa(loop) < -0.5


@pytest.mark.parametrize("search", [st.best_horizon, st.best_gain])
def test_searches_refuse_plainly(search):
    for error in (10, -0.1, "x"):
        with pytest.raises(st.InputError, match="delay_error"):
            search(INTEGRATOR, delay_error=error)
    with pytest.raises(st.InputError, match="no delay"):
        search(st.Plant(0, 1, delays=0))
    with pytest.raises(st.InputError, match="tau has no value"):
        search(st.Plant(0, 1, delays="tau"))
    with pytest.raises(st.NoAnswerError, match="within 100%"):  # The phase can be anything.
        search(st.Plant([[0, 1], [-1, 0]], [0, 1], delays=3.5), delay_error=1)


@pytest.mark.parametrize("delay", [sp.S.Zero, sp.Rational(1, 1000), sp.Integer(300)])
def test_the_delay_margin_of_an_integrator(delay):
    k = 1 / (delay or sp.Rational(1, 70))
    found = delay_margin(lambda d: st.Plant(0, 1, d).closed_loop(-k), [delay], 12).margin
    assert float(found) == pytest.approx(float(sp.pi / 2 / k - delay), rel=1e-11)


def test_delay_margins_of_nothing_and_of_everything():
    assert delay_margin(lambda d: st.Plant(0, 1, d).closed_loop(-2), [sp.S.One], 6).margin == 0
    found = delay_margin(lambda d: st.Plant(-2, 1, d).closed_loop(-1e-3), [sp.S.One], 6)
    assert found.margin == mpmath.inf and found.searched_to >= 1000


@pytest.fixture
def run(tmp_path, capsys):
    def run(command, text, options):
        (file := tmp_path / "plant.toml").write_text(text)
        status = main([command, str(file), *options.split()])
        return status, *capsys.readouterr()

    return run


def test_tune_reports_and_draws_every_design(run, tmp_path, monkeypatch):
    labels, draw = [], tune.draw_rates

    def drawn(ax, designs):
        draw(ax, designs)
        labels.extend(text.get_text().partition(",")[0] for text in ax.get_legend().texts)

    monkeypatch.setattr(tune, "draw_rates", drawn)
    options = f"--best-horizon --best-gain --json --plot {tmp_path / 'rates.png'}"
    status, out, err = run("tune", "A = 0\nB = 1\ndelays = 1", options)
    assert (status, err) == (0, "") and labels == ["TPF", "TPPF", "best horizon", "best gain"]
    data = json.loads(out)
    assert list(data) == ["tpf", "tppf", "best_horizon", "best_gain"]
    for figures in data.values():  # Each reaches the double root of u = −x/e.
        assert float(figures["K"][0][0]) == pytest.approx(-1 / math.e, rel=1e-6)
        assert float(figures["delay_margin"]) == pytest.approx(math.e * math.pi / 2 - 1, rel=1e-5)


def test_tune_names_a_limiting_mode_and_the_worst_case(run):
    motor = 'A = "[0 1; 0 -0.1]"\nB = [0, 1]\ndelays = 1'
    status, out, err = run("tune", motor, "--gain tpf --delay-error 0.25")
    assert status == 0 and "--slower-than 0.11" in err
    for row in ("gain K", "the mode λ = -0.1", "with delays off by 25%", "delay margin"):
        assert out.count(row) == 2
    status, out, _ = run("tune", "A = -1\nB = 1\ndelays = 1", "--best-horizon --json")
    assert status == 1 and list(json.loads(out)["best_horizon"]) == ["error"]


def test_simulate_suits_its_time_to_the_loop(run):
    motor = 'A = "[0 1; 0 -50]"\nB = [0, 40]\ndelays = 0.005'
    _, out, err = run("simulate", motor, "--gamma 40")
    assert "--time auto" in err and "e-3" not in out.partition("estimated")[0]
    _, out, err = run("simulate", motor, "--gamma 40 --time auto --json")
    position = abs(np.array(json.loads(out)["states"][0]))
    assert not err and position[-1] < 1e-3 and position[60] > 0.1
    assert not run("simulate", motor, "--gamma 0.2")[2]
    assert run("simulate", motor, "--gamma 1 --time soon")[0] == 2


def test_long_work_reports_its_progress():
    reports = []
    with listening(lambda *report: reports.append(report)):
        st.simulate(INTEGRATOR.closed_loop(-1), 20, 1)
    assert reports[0][1] < reports[-1][1] == reports[-1][2] == 20


def covers_a_curve(ax):
    ax.figure.draw_without_rendering()
    box = ax.get_legend().get_window_extent()
    points = np.vstack([line.get_transform().transform(line.get_xydata()) for line in ax.lines])
    return box.count_contains(points) > 0


def test_a_response_shows_its_input_and_keeps_its_legend_clear():
    response = st.simulate(st.tppf(plant("rendezvous")).closed_loop(0.01), 60, 1)
    ax = response.plot()
    states, inputs = ax.figure.axes
    assert ax is states and np.array_equal(inputs.lines[1].get_ydata(), response.inputs[1])
    assert len({line.get_linestyle() for line in ax.lines}) == 4
    assert not covers_a_curve(states) and not covers_a_curve(inputs)
    pyplot.close("all")
    own = Figure().add_subplot()
    assert response.plot(own) is own and own.figure.axes == [own] and not covers_a_curve(own)


def test_a_design_keeps_its_line_in_any_order():
    sweeps = [st.sweep(law(INTEGRATOR), [0.1, 0.2]) for law in (st.tpf, st.tppf)]
    looks = []
    for order in (sweeps, sweeps[::-1]):
        ax = Figure().add_subplot()
        for found in order:
            found.plot(ax)
        pairs = zip(*ax.get_legend_handles_labels(), strict=True)
        looks.append({name: (line.get_color(), line.get_linestyle()) for line, name in pairs})
    assert looks[0] == looks[1] == {"TPF": ("#D55E00", "--"), "TPPF": ("#0072B2", "-")}
    assert sweeps[0].plot(Figure().add_subplot(), c="k", ls=":").lines[0].get_color() == "k"


def test_a_multiplicity_is_tied_to_its_own_root():
    loop = st.tppf(plant("double_integrator")).closed_loop("0.56")
    (label,) = st.rightmost_roots(loop, count=6).plot(Figure().add_subplot()).texts
    assert (label.get_text(), label.xy) == ("×2", (-0.56, 0)) and label.arrow_patch
    assert not st.rightmost_roots(loop, right_of=1).plot(Figure().add_subplot()).texts
