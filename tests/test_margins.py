"""Margins against closed forms, a grid refined in mpmath, python-control and the root finder."""

import json
import pickle
import warnings

import mpmath
import pytest
import scipy.signal
import sympy as sp
from mpmath import inf, mpf

import symtppf as st
from symtppf.cli import main
from symtppf.frequency import zeros
from symtppf.tuning.delay_margin import delay_margin
from tests.plain_margins import KINDS, S, by_grid, random_loop, roots_on_the_right

NAMES = ("gain", "lower_gain", "phase", "delay")
SMITH = "(2 + 2/s)*exp(-3*s)/(s + 1 + (2 + 2/s)*(1 - exp(-3*s)))"


@pytest.fixture(autouse=True)
def forty_digits():
    with mpmath.workdps(40):
        yield


def quietly(L, **options):
    with warnings.catch_warnings(action="ignore", category=st.SymtppfWarning):
        return st.margins(L, **options)


def assert_margins(found, digits=25, **expected):
    for name, pair in expected.items():
        shown = getattr(found, name), getattr(found, f"{name}_frequency")
        for value, truth in zip(shown, pair, strict=True):
            truth = mpf(sp.N(truth, 40)) if isinstance(truth, str) else truth
            is_close = truth and value and abs(value / truth - 1) < 10.0**-digits
            assert value == truth or is_close, (name, shown, pair)


def test_reference_values():
    """These are from Newton's method in mpmath."""
    found = st.margins("2 exp(-2s)/(3s + 1)", digits=16)
    assert found.stable is True
    assert (str(found.gain), str(found.phase)) == ("1.515192725682158", "53.84053254938495")
    assert str(found.delay) == "1.627598728468436"


def test_reference_range_of_gains():
    """The loop k·L is stable for −1 < k < 2π/√27."""
    L = "(exp(-s) - exp(-2s))/s"
    assert str(st.margins(L, digits=16).gain) == "1.209199576156145"
    assert st.margins(st.feedback(L, "-1/2")).gain == 2


def test_a_thousand_digits():
    found = st.margins("1/s", delay=1, digits=1000)
    with mpmath.workdps(1020):
        assert str(found.gain) == str(found.gain_frequency) == mpmath.nstr(mpmath.pi / 2, 1000)
        assert str(found.phase) == mpmath.nstr(90 - 180 / mpmath.pi, 1000)


NONE = (inf, None)
CLOSED_FORMS = {
    "1/s": {"gain": NONE, "lower_gain": (0, None), "phase": (90, 1), "delay": ("pi/2", 1)},
    "1/(s + 1)": {"gain": NONE, "phase": (180, 0), "delay": NONE},
    "2/(s + 1)^3": {"gain": (4, "sqrt(3)")},
    "2(s + 1)^2/s^3": {"gain": NONE, "lower_gain": ("1/4", 1)},
    "2/(s - 1)": {"lower_gain": ("1/2", 0), "phase": (60, "sqrt(3)")},
    # |L| touches 1 and does not pass it.
    "s exp(-s)/(s^2 + s + 1)": {"phase": ("180 - 180/pi", 1), "delay": ("pi - 1", 1)},
    "s/(s^2 + s + 1)": {"phase": (180, 1), "delay": ("pi", 1)},
    # Poles on the axis. The nearer crossover needs a lead, and the other one bears less delay.
    "-exp(-s)/(4s^2 + 4)": {
        "gain": (4, 0),
        "phase": ("-90*sqrt(3)/pi", "sqrt(3)/2"),
        "delay": ("2*pi/sqrt(5) - 1", "sqrt(5)/2"),
    },
    # Singularities that are removable, at 0 and at ±i.
    "(1 - exp(-s))/s^2": {"gain": ("pi**2/2", "pi"), "lower_gain": (0, None)},
    "(1 - exp(-2 pi s))/(5s^2 + 5)": {"gain": ("25/8", "3/2"), "phase": NONE},
    "(pi/2 - 1e-70) exp(-s)/s": {"phase": ("180/pi/10**70", "pi/2")},
    "1e-300 exp(-s)/s": {"gain": ("10**300*pi/2", "pi/2")},
    "exp(-1e-9 s)/s": {"gain": ("10**9*pi/2", "10**9*pi/2")},
    # Biproper loops.
    "-1/2": {"gain": (2, 0), "phase": NONE, "delay": NONE},
    "-3": {"gain": NONE, "lower_gain": ("1/3", 0), "delay": (0, inf)},
    "exp(-s)/2": {"gain": (2, "pi"), "delay": NONE},
    "exp(-s)/(3 + exp(-s))": {"gain": (2, "pi")},
    "0.3 exp(-s) + 0.2 exp(-2s)": {"gain": (5, "acos(-3/4)")},
    "exp(-s)(s + 1)/(2s + 4)": {"gain": (2, inf)},
    "(1 - s)/(2 + 2s)": {"gain": (2, inf)},
    "(2s + 1)/(s + 3)": {"gain": NONE, "delay": (0, inf)},
    "(s + 1)/(s + 2)": {"delay": (0, inf)},
    "(2s + 1) exp(-s)/(4s + 4 + (2s + 1)(1 - exp(-s)))": {"gain": (4, inf), "delay": NONE},
    # Near odd multiples of 10π the crossings rise towards −1/(10 − 4).
    "(s + 9/5) exp(-3s/10)/(10s - (4s + 12/5) exp(-s) + 30)": {"gain": (6, inf)},
}


@pytest.mark.parametrize("L", CLOSED_FORMS)
def test_closed_forms(L):
    found = quietly(L, digits=25)
    assert found.stable is True
    assert_margins(found, **CLOSED_FORMS[L])


@pytest.mark.parametrize(
    "L",
    [
        SMITH,
        SMITH.replace("exp(-3*s)/", "exp(-sqrt(10)*s)/"),
        "(s/2 + 2)*exp(-3*s/2)/(s + 1 + (s/2 + 2)*(1 - exp(-s)))",
        "(s/2 + 2)*exp(-s)/(s + 1 + (s/2 + 2)*(1 - exp(-s)))",
        "exp(-s)*(s + 2)/(4*s + 4)",
        "exp(-s/10)*(s + 1)/(s**2 + pi**2)",
        "exp(-s)*(s**2 + 1)/(s + 1)**3/2",
        "exp(-s)*(1 - exp(-s))/s/(s + 1)/2",
        # Its waves line up only after several turns.
        "(s + 11/5)*exp(-s)/(2*s + (2*s/5 + 6/25)*exp(-s/2) + 28/5)",
        # The resonance, eight turns on, is nearer to −1 than the first crossing.
        "exp(-s)/(10*s)*2500/(s**2 + s/5 + 2500)",
    ],
)
def test_against_a_grid(L):
    found = quietly(L, digits=25)
    assert found.stable is True
    assert_margins(found, **by_grid(L))


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("kind", KINDS)
def test_random_loops_against_a_grid(kind, seed):
    top, bottom = random_loop(kind, seed)
    found, plain = quietly(top / bottom, digits=25), by_grid(top / bottom)
    assert found.stable is (roots_on_the_right(top + bottom) == 0)
    if not found.stable:
        nearest = min(plain["gain"], plain["lower_gain"], key=lambda pair: abs(mpmath.log(pair[0])))
        plain |= {"gain": nearest, "lower_gain": (None, None), "delay": (0, None)}
    assert_margins(found, **plain)


@pytest.mark.parametrize("kind", ["unstable plant", "smith", "hold"])
def test_the_root_finder_sees_stability_end_at_the_margins(kind):
    top, bottom = random_loop(kind, 0)
    L = top / bottom
    found = quietly(L, digits=25)
    tuned = delay_margin(lambda delays: st.feedback(L, delay=delays[0]), [sp.S.Zero], 15)
    assert abs(found.delay / tuned.margin - 1) < 1e-14

    spectrum = st.rightmost_roots(st.feedback(L, str(found.gain)), right_of="-1e-6", digits=20)
    assert abs(spectrum.abscissa) < 1e-20
    assert min(abs(root - 1j * found.gain_frequency) for root in spectrum.roots) < 1e-17


def test_agrees_with_the_delay_margin_of_tuning():
    plant = st.Plant([[0, 1], [-1, 0]], B=[0, 1], delays=1)
    tuned = delay_margin(lambda d: plant.with_delays(d).closed_loop("[0.3 -0.1]"), plant.delays, 15)
    found = st.margins("(0.1 s - 0.3)/(s^2 + 1)", delay=1)
    assert len(found.crossovers) == 2
    assert str(found.delay) == str(tuned.margin)


def test_every_form_gives_the_same():
    expected = st.margins("2 exp(-2s)/(3s + 1)")
    forms = [2 / (3 * S + 1), ([2], [3, 1]), scipy.signal.lti([2], [3, 1])]
    assert [repr(st.margins(L, 2)) for L in forms] == [repr(expected)] * 3
    loop = st.feedback("1/(3s + 1)", "k", "tau").subs(k=2, tau=2)
    assert repr(st.margins(loop)) == repr(expected)
    assert pickle.loads(pickle.dumps(expected)) == expected
    assert "53.84" in expected._repr_html_()


@pytest.mark.parametrize("gain", [1.5, 30])
@pytest.mark.filterwarnings("ignore:the loop is unstable")
def test_agrees_with_python_control(gain):
    control = pytest.importorskip("control")
    L = control.tf([gain, gain / 2], [1, 3, 3, 1, 0])
    found = st.margins(L)
    values = found.gain, found.phase, found.gain_frequency, found.phase_frequency
    assert list(map(float, values)) == pytest.approx(control.margin(L), rel=1e-10)


@pytest.mark.parametrize(
    ("L", "expected"),
    [
        ("2 exp(-s)/s", {"gain": ("pi/4", "pi/2"), "phase": ("90 - 360/pi", 2)}),
        ("8/(s + 1)^3", {"gain": (1, "sqrt(3)"), "phase": (0, "sqrt(3)")}),
        ("1/s^2", {"gain": (1, 1), "phase": (0, 1)}),
        ("1/(2s - 2)", {"gain": (2, 0)}),
        ("2(s - 1)/((s - 1)(s + 1))", {"phase": (120, "sqrt(3)")}),
        ("-s/(s + 1)", {"gain": (1, inf)}),
        # Im L has a double zero at the pole.
        ("exp(-pi s)/(10s^2 + 10)", {"gain": (30, 2)}),
    ],
)
def test_an_unstable_loop_says_so(L, expected):
    with pytest.warns(st.SymtppfWarning, match="unstable to begin with"):
        found = st.margins(L, digits=25)
    assert found.stable is False
    assert_margins(found, lower_gain=(None, None), delay=(0, None), **expected)


def test_crossovers_that_nearly_meet_are_told_apart():
    counts = [len(st.margins(f"(1 {d} 1e-40) s/(s^2 + s + 1)").crossovers) for d in "+-"]
    assert counts == [2, 0]


def test_endless_crossovers_leave_the_phase_undecided():
    with pytest.warns(st.SymtppfWarning, match="phase margin could not .* infinitely many"):
        found = st.margins("(2s + 1) exp(-s)/(s + 1 + (2s + 1)(1 - exp(-s)))", digits=25)
    assert found.crossovers is None
    assert_margins(found, phase=(None, None), delay=(0, inf), gain=("5/2", inf))


def test_a_touch_that_algebra_cannot_place_is_undecided(monkeypatch):
    monkeypatch.setattr(zeros, "_CLOSEST_BITS", 20)
    with pytest.warns(st.SymtppfWarning, match="gain margin could not .* 6.283"):
        assert st.margins("(1 - exp(-s))/s").gain is None


def test_a_search_that_runs_out_gives_no_number(monkeypatch):
    monkeypatch.setattr(zeros, "_MAX_INTERVALS", 2)
    with pytest.warns(st.SymtppfWarning, match="could not be ruled out"):
        found = st.margins(SMITH)
    assert (found.stable, found.gain, found.phase, found.delay) == (True, None, None, None)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("k/s",), "parameter k has no value"),
        (("0",), "open loop is 0"),
        (("1j/(s + 1)",), "real"),
        (("exp(s)/s",), "^L: "),
        (("1/s", -1), "delay"),
        ((st.feedback("1/s"), 1), "closed already"),
        ((st.DelaySystem([-1], delays=[1]),), "stability_intervals"),
    ],
)
def test_bad_input_is_refused(arguments, message):
    with pytest.raises(st.InputError, match=message):
        st.margins(*arguments)


def test_the_command(capsys):
    loop = ["margins", "1/(3s + 1)", "--controller", "k", "--delay", "2", "--digits", "6"]
    assert main([*loop, "--set", "k=2", "--json"]) == 0
    data = json.loads(capsys.readouterr().out)
    assert [data[name] for name in NAMES] == ["1.51519", "0", "53.8405", "1.6276"]
    assert (data["stable"], data["crossovers"]) == (True, ["0.57735"])

    assert main([*loop, "--set", "k=4"]) == 0
    out, err = capsys.readouterr()
    assert "0.757596" in out and "lower gain" not in out
    assert "unstable to begin with" in out and err.startswith("warning: the loop is unstable")

    assert main(loop) == 2
    assert "add --set k=VALUE" in capsys.readouterr().err
    assert main(["margins", "1"]) == 1
    assert "undecided" in capsys.readouterr().out


def test_the_command_reads_a_file(capsys, tmp_path):
    path = tmp_path / "loop.toml"
    path.write_text('P = "exp(-2s)/(3s + 1)"\nC = "k"\n[parameters]\nk = 1\n')
    assert main(["margins", str(path), "--set", "k=2"]) == 0
    assert "1.51519272568216" in capsys.readouterr().out

    path.write_text("A = 0\nB = 1\ndelays = 1\n")
    for arguments, words in [
        ([str(path)], "under the key P"),
        ([str(path), "--delay", "1"], "are for a formula"),
        ([str(tmp_path / "missing.toml")], "no such file"),
        (["1/s", "--controller", "sqrt(s)"], "--controller: "),
    ]:
        assert main(["margins", *arguments]) == 2
        assert words in capsys.readouterr().err
