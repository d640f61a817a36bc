"""``slower_than``: stable modes that are controlled, and the least γ that follows from them."""

import json
import pickle

import mpmath
import numpy as np
import pytest
import sympy as sp

import symtppf as st
from symtppf.cli import main
from tests.plain_gain import distance, plain_design

DAMPED = st.Plant([[0, 1], [-1, "-0.001"]], [0, 1], delays=1)
# An integrator, the slow pair −0.02 ± 2i, and the fast mode −3.
MIXED = st.Plant(
    [[0, 1, 0, 1], [0, "-0.02", 2, 0], [0, -2, "-0.02", 1], [0, 0, 0, -3]],
    [[[0, 1], [0, 0], [1, 0], [0, 0]], [[0, 0], [1, 0], [0, 0], [0, 1]]],
    ["1/5", "1/2"],
)
ONE_INPUT = st.Plant(MIXED.A, [0, 0, 1, 1], "1/2")


def test_the_lightly_damped_oscillator():
    """The values are from a plain computation in mpmath."""
    gain = st.tpf(DAMPED, slower_than=0.05)
    top, best = st.gamma_sup(gain, 30), st.gamma_opt(gain, 30)
    assert str(top.gamma) == "0.768753481721608693648470151301" and str(top.lower) == "0.001"
    assert str(best.gamma) == "0.310308476102026870343543588825"
    assert 0.001 < top.stable_from < 0.00101 and 0.001 < best.stable_from < 0.00101
    for start in (0, "0.0005"):
        ((low, high),) = st.stability_intervals(gain, "gamma", start, 2, digits=9)
        assert (str(low), str(high)) == ("0.001", "0.768753482")


def dense(seed):
    """Floats, whose five modes are the roots of one irreducible factor."""
    rng = np.random.default_rng(seed)
    modes = np.diag([-0.03, -0.03, -0.01, -1.0, -2.0])
    modes[0, 1], modes[1, 0] = 1.3, -1.3
    basis = rng.normal(size=(5, 5))
    return st.Plant(basis @ modes @ np.linalg.inv(basis), rng.normal(size=(5, 1 + seed)), 0.4)


@pytest.mark.parametrize("plant", [DAMPED, ONE_INPUT, MIXED, dense(0), dense(1)])
def test_both_routes_give_the_gain_of_the_definition(plant):
    gain = st.tppf(plant, slower_than="0.05")
    expected = plain_design(plant, sp.Rational(3, 10), gain.horizon, margin="0.05")[2]
    assert distance(gain("0.3", digits=30), expected) < 1e-28
    assert distance(gain(0.3).ravel(), expected) < 1e-12
    assert distance(gain.closed_loop("0.3").system().gain.double().ravel(), expected) < 1e-14
    assert gain.closed_form or plant not in (DAMPED, ONE_INPUT)


def test_predictors_move_the_slow_modes_and_keep_the_fast():
    loop = st.model_reduction(MIXED, slower_than="0.05").closed_loop("0.5")
    roots = np.array(st.rightmost_roots(loop, count=4).roots, dtype=complex)
    assert np.allclose(np.sort_complex(roots), [-3, -0.5, -0.48 - 2j, -0.48 + 2j], atol=1e-13)
    single = st.ppf(DAMPED, slower_than=1)
    assert float(st.spectral_abscissa(single.closed_loop("0.1"))) == pytest.approx(-0.0995)
    assert st.spectral_abscissa(single.integral_system("0.1")) < -1


@pytest.mark.parametrize(
    ("rate", "slow"), [(None, 0), (0, 0), ("0.02", 0), ("0.02+1e-60", 2), (3, 2), ("pi", 3)]
)
def test_a_mode_on_the_line_is_left_alone(rate, slow):
    design = st.low_gain(MIXED, slower_than=rate)
    assert (design.modes.slow, design.modes.stable, design.modes.marginal) == (slow, 3 - slow, 1)
    assert design.least_gamma == pytest.approx({0: 0, 2: 0.04, 3: 6}[slow], rel=1e-15, abs=0)


@pytest.mark.parametrize("gamma", [0.04, 0.039, 1e-9])
def test_no_route_goes_below_the_least_gamma(gamma):
    gain = st.tppf(MIXED, slower_than=0.05)
    protocol = st.consensus(gain, [[1, -1], [-1, 1]])
    calls = [
        lambda: gain(gamma),
        lambda: gain([1, gamma]),
        lambda: gain(str(gamma), digits=30),
        lambda: gain.closed_loop(gamma),
        lambda: gain.closed_loop("k").subs(k=gamma),
        lambda: st.ppf(MIXED, slower_than=0.05).closed_loop(gamma),
        lambda: protocol.limiting_mode(gamma),
        lambda: st.sweep(gain, [0.1, gamma]),
        lambda: st.sweep(protocol, [gamma], digits=20),
        lambda: st.sweep(gain.closed_loop("2 k"), [gamma / 2]),
        lambda: st.stability_map(
            gain.closed_loop("gamma", delays=[0, "h"]), gamma=[gamma, 1], h=[0, 1]
        ),
        lambda: st.gamma_sup(gain, limit=gamma),
        lambda: st.stability_intervals(gain, "gamma", 0, gamma),
    ]
    for call in calls:
        with pytest.raises(st.InputError, match=r"above 0\.04, .* λ = -0\.02 ± 2i"):
            call()


def test_parameters_decide_the_modes_and_the_bound():
    plant, c = st.Plant([[0, 1], [-1, "-c"]], [0, 1], delays=1), st.symbol("c")
    gain = st.tpf(plant, slower_than=1)
    values = [{c: 0.5, st.gamma: 0.6}, {c: 0.5, st.gamma: 0.4}, {c: 2.5, st.gamma: 9}]
    assert [all(r.subs(v) for r in gain.conditions) for v in values] == [True, False, False]
    given = gain.subs(c="0.001")
    assert given == st.tpf(DAMPED, slower_than=1) and given.design.modes.slow == 2
    assert st.check(gain.expr.subs(c, sp.Rational(1, 1000)), given).holds
    found = st.stability_map(gain, gamma=[0.3, 0.4], c=[0.001, 0.2]).abscissa
    assert found[1, 0] == pytest.approx(st.sweep(gain.subs(c=0.2), [0.3]).abscissa[0], rel=1e-6)
    with pytest.raises(st.InputError, match="positive definite"):
        st.stability_map(gain, gamma=[0.3, 0.4], c=[0.1, 0.35])
    with pytest.warns(st.SymtppfWarning, match="gain is 0"):
        alone = st.tpf(plant, slower_than="0.05")
    assert [all(r.subs(c, v) for r in alone.conditions) for v in (0.11, 0.09)] == [True, False]


def test_the_option_is_part_of_the_design():
    gain = st.tppf(MIXED, "1/3", slower_than="1/20")
    copy = pickle.loads(pickle.dumps(gain))
    assert copy == gain == eval(repr(gain), {"tppf": st.tppf, "Plant": st.Plant})
    assert np.array_equal(copy(0.3), gain(0.3)) and gain != st.tppf(MIXED, "1/3")
    assert "slower_than='1/20'" in repr(gain.design) and "slow=2" in repr(gain.design.modes)


def test_bad_rates_and_modes_out_of_reach():
    for rate in (-0.05, "x", 1j, float("nan")):
        with pytest.raises(st.InputError, match="slower_than"):
            st.tpf(DAMPED, slower_than=rate)
    hidden = st.Plant([[0, 0], [0, "-0.01"]], [1, 0], 1)
    with pytest.raises(st.UncontrollableError, match=r"λ = -0\.01.*lower slower_than"):
        st.tpf(hidden, slower_than=1)
    with pytest.raises(st.NoAnswerError, match="lower slower_than"):
        st.gamma_sup(st.tpf(st.Plant([[0, 1], [0, -1]], [0, 1], 5), slower_than=2))


def test_a_gain_of_zero_and_a_plateau_name_the_mode():
    with pytest.warns(st.SymtppfWarning, match=r"gain is 0.*slower_than=0\.00055 .*-0\.0005 ± i"):
        nothing = st.tpf(DAMPED)
    top = st.gamma_sup(nothing)
    assert (top.gamma, top.lower, top.stable_from) == (mpmath.inf, 0, 0)
    with pytest.raises(st.NoAnswerError, match=r"gain is 0.*slower_than"):
        st.gamma_opt(nothing)
    with pytest.warns(
        st.SymtppfWarning, match=r"limits the rate.*slower_than=0\.022 .*-0\.02 ± 2i"
    ):
        assert str(st.gamma_opt(st.tppf(MIXED)).abscissa) == "-0.02"
    assert st.gamma_opt(st.tppf(MIXED, slower_than=0.022)).abscissa < -0.2


@pytest.mark.parametrize("law", [st.tpf, st.tppf])
def test_proofs_start_above_the_least_gamma(law):
    gain = law(DAMPED, slower_than=0.05)
    top, best = st.gamma_sup(gain, 8, prove=True), st.gamma_opt(gain, 8, prove=True)
    assert top.enclosure[0] <= st.gamma_sup(gain, 20).gamma <= top.enclosure[1]
    assert best.enclosure[0] <= st.gamma_opt(gain, 20).abscissa <= best.enclosure[1]
    assert 0.001 < top.stable_from < 0.0021 and 0.001 < best.stable_from < 0.0021
    assert st.verify(top.certificate) and st.verify(best.certificate)


def test_proofs_keep_slow_and_fast_modes_apart():
    gain = st.tpf(ONE_INPUT, slower_than=0.05)
    found = st.stability_intervals(gain, "gamma", 0, 1, digits=6, prove=True)
    assert st.verify(found.certificate) and 0.04 < found.certificate.pair("range", 9)[0] < 0.0401
    assert str(found[0][0]) == "0.04" and str(found[0][1]) == str(st.gamma_sup(gain, 6).gamma)


@pytest.mark.parametrize(
    "line",
    [
        "derive FILE",
        "derive FILE --gamma 0.3",
        "tune FILE --gain ppf",
        "roots FILE --gamma 0.3",
        "simulate FILE --gamma 0.3",
        "consensus FILE --gamma 0.3",
    ],
)
def test_every_command_takes_the_flag(line, tmp_path, capsys):
    file = tmp_path / "damped.toml"
    file.write_text('A = "[0 1; -1 -0.001]"\nB = [0, 1]\ndelays = 1\nlaplacian = [[1, -1], [0, 0]]')
    words = [str(file) if word == "FILE" else word for word in [*line.split(), "--json"]]
    main(words)
    before = capsys.readouterr()
    assert "gain is 0" in before.err and "--slower-than 0.00055" in before.err
    assert main([*words, "--slower-than", "0.05"]) == 0
    after = capsys.readouterr()
    assert not after.err and json.loads(after.out) != json.loads(before.out)
    if line == "derive FILE":
        formula = f"[{', '.join(json.loads(after.out)['tpf'][0])}]"
        assert json.loads(after.out)["conditions"] == ["gamma > 0.001"]
        assert main(["check", str(file), formula, "--slower-than", "0.05"]) == 0
        assert main(["check", str(file), formula]) == 1
