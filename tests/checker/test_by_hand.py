"""Certificates that no search would write: for problems with no meaning, and with odd claims."""

import pytest

from tests.checker.tools import judge

SIXTEENTHS = "1" + ("1" + ("1" + "100" * 2) * 2) * 2


def certificate(problem, start, end, lost="inf", **evidence):
    claim = {"kind": "gamma_sup", "range": [start, end], "enclosure": [end, lost]}
    counted = {"to": end, "order": 4, "line": "0", "lines": [["20", SIXTEENTHS]]}
    evidence = {"bits": 128, "form": "expanded", "stable": [counted]} | evidence
    problem = problem | {"parameter": "p"}
    return {"version": 1, "problem": problem, "claim": claim, "evidence": evidence}


def diagonal_modes(states):
    return {"bits": 128, "blocks": list(range(states))[::-1], "discs": [[]] * states}


def designed(A, B, kind, **options):
    controller = {"kind": kind, "gamma": "p"} | options
    return {"A": A, "B": [B], "delays": ["0.01"], "controller": controller}


@pytest.mark.parametrize("kind", ["tpf", "tppf", "ppf", "model_reduction"])
def test_theory_needs_a_controllable_plant(kind):
    def by_theory(first_input):
        problem = designed([["1", "0"], ["0", "0"]], [[first_input], ["1"]], kind)
        cells = [{"to": "1", "order": 1}]
        return judge(certificate(problem, "0.9", "1", modes=diagonal_modes(2), stable=cells))

    assert by_theory("1")
    assert str(by_theory("0")) == "Not established: the plant may not be controllable."


def test_a_gain_must_exist_even_if_it_would_not_act():
    problem = designed([["-5"]], [["0"]], "tpf")
    outcome = judge(certificate(problem, "1", "2", modes=diagonal_modes(1)))
    assert str(outcome) == "Not established: the gain may not exist."


@pytest.mark.parametrize(("entry", "holds"), [("p", True), ("1/0", False), ("1/(p-0.5)", False)])
def test_an_entry_outside_the_blocks_must_have_a_value(entry, holds):
    problem = {"A": [[["-5", entry], ["0", "-5"]]], "delays": ["0"]}
    assert judge(certificate(problem, "0", "1", blocks=[1, 0])).holds is holds


def test_no_loss_is_stated_for_an_enclosure_too_long_to_print():
    problem, end = {"A": [[["-1"]]], "delays": ["0"]}, "1." + "0" * 2000
    outcome = judge(certificate(problem, "0", end, blocks=[0]))
    assert outcome and "lost" not in str(outcome)


def test_the_first_loss_is_said_to_be_the_first_above_the_range():
    problem = {"A": [[["(p-2)*(p-8)"]]], "delays": ["0"]}  # It is unstable below 2 too.
    root = {"at": "9", "order": 2, "factor": 0, "disc": ["7", "0", "1"], "drift": ["0", "0"]}
    outcome = judge(certificate(problem, "4", "5", "9", blocks=[0], unstable=root))
    assert str(outcome).endswith("that range, stability is first lost at a value of p in [5, 9].")


@pytest.mark.parametrize(
    ("kind", "options", "remark"),
    [
        (
            "ppf_integral",
            {},
            "What follows is not about x, but about the PPF's integral delay system.",
        ),
        ("tppf", {}, "The horizon is the sum of the delays."),
        ("tppf", {"horizon": "0"}, "The design controls 1 of A's 1 modes."),
    ],
)
def test_the_theorem_says_what_a_controller_leaves_unsaid(kind, options, remark):
    problem, cells = designed([["0"]], [["1"]], kind, **options), [{"to": "1", "order": 1}]
    outcome = judge(certificate(problem, "0", "1", modes=diagonal_modes(1), stable=cells))
    assert str(outcome).splitlines()[-2] == remark


def test_an_exponential_that_would_outlast_the_clock_is_refused():
    A = [[str(i + 1) if i == j else "0" for j in range(4)] for i in range(4)]
    problem, cells = designed(A, [["1"]] * 4, "tpf"), [{"to": "1", "order": 1}]
    huge = certificate(problem, "0.9", "1", modes=diagonal_modes(4), stable=cells, bits=2**18)
    assert str(judge(huge)) == "Not established: a step is past the limit on work."
