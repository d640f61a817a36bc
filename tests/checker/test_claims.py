"""Theorems A to D on stored certificates: each premise is broken in turn, and must be missed."""

import pytest
from flint import fmpq

from symtppf.verify import check_file
from symtppf.verify.claims import cover
from symtppf.verify.reading import Field, NoCertificateError
from tests.checker.tools import STORED, judge, refused, stored

INTEGRATOR = """Theorem. Consider x'(t) = A x(t) + sum of B[k] u(t - delays[k]), with
  A = [[0]]
  B = [[[1]]]
  delays = [1]
under the controller
"""
TPF = INTEGRATOR + "  kind = tpf\n  gamma = gamma\n"
ONE_MODE = "The design controls 1 of A's 1 modes.\n"
THEOREMS = {
    "supremum": f"""{TPF}{ONE_MODE}It is asymptotically stable for 0 < gamma <= 1.57.
Above that range, stability is first lost at a value of gamma in [1.57, 1.571].""",
    "network": f"""{TPF}\
in a network, whose disagreement is meant. Agent i feeds back mu times the sum of
w (x_i - x_j) over its edges [i, j, w], and mu is 1 / min Re(eigenvalue) unless it is given:
  agents = 3
  edges = [[1, 2, 1], [2, 3, 1], [3, 1, 1]]
{ONE_MODE}It is asymptotically stable for 0 < gamma <= 0.9068.
Above that range, stability is first lost at a value of gamma in [0.9068, 0.907].""",
    "finite": """  kind = model_reduction
  gamma = 0.5
The design controls 1 of A's 2 modes.
They are those with Re s > -(0.5).
Its spectral abscissa lies in [-0.5001, -0.4999].
Its roots with Re s >= -inf are, in discs [Re, Im, radius]:
  1 in [-0.5, 0, 7.92e-38]
  1 in [-1, 0, 3.23e-39]""",
    "optimum": """Theorem. Consider x'(t) = sum of A[k] x(t - delays[k]), with
  A = [[[p^2 - 2*p - 1]]]
  delays = [0]
The least spectral abscissa for 0.000001 <= p <= 2.4142135623731 lies in [-2.00000121, -1.99999998].
The abscissa falls below that upper bound before stability is first lost in the range,
and is above it for each p in the range outside [0.999329999, 1.00096001].
Stability is lost within the range.""",
    "decay": """for 0 < gamma lies in [-1.00000061, -0.999999993].
The abscissa falls below that upper bound before stability is first lost in the range,
and is above it for each gamma in the range outside [0.999999279, 1.0000004].""",
    "margin": """It is asymptotically stable for 0 <= h <= 1.57.
It is unstable for 1.571 <= h <= 2.""",
    "window": f"""{INTEGRATOR}  kind = gain
  K = [[-k]]
The gain acts as u = +K x.
It is unstable for -0.9 <= k <= -2.766e-18.
It is asymptotically stable for 2.766e-18 <= k <= 1.57.
It is unstable for 1.571 <= k <= 2.""",
    "mismatch": f"""which is designed for that plant, and acts on one with
  A = [[a]]
  B = [[[1]]]
  delays = [1]
{ONE_MODE}It is asymptotically stable for -0.5 <= a <= -0.25.""",
    "integral": "  1 in [-0.5, 0, 7.36e-35]",
}


@pytest.mark.parametrize("name", THEOREMS)
def test_the_theorem_is_put_into_words(name):
    outcome = check_file(STORED / f"{name}.json")
    assert outcome.holds is True and outcome and str(outcome).endswith(THEOREMS[name])


@pytest.mark.parametrize(
    ("name", "changes", "words"),
    [
        ("supremum", {"claim.enclosure.1": "inf", "evidence.unstable": ...}, "<= 1.57."),
        ("supremum", {"claim.enclosure": ["1", "2"], "claim.range": ["0.1", "1"]}, "[1, 2]."),
        ("supremum", {"claim.range.0": "0.6"}, "for 0.6 <= gamma <= 1.57."),
        (
            "supremum",
            {"problem.controller.kind": "tppf", "problem.controller.horizon": "0"},
            "  horizon = 0\n",
        ),
        ("network", {"problem.network.mu": "2/3"}, "  mu = 2/3\n"),
        ("roots", {"problem.delays.1": "1" + " " * 1994}, "  delays = [0, 1  "),
        (
            "roots",
            {"problem.delays.1": "1" + " " * 1995},
            "  delays = (see certificate.problem.delays)",
        ),
        (
            "finite",
            {
                "claim.discs": [["-0.5", "0", "0.1"], ["-1", "0", "0.1"]],
                "claim.enclosure": ["-0.6", "-0.4"],
            },
            "",
        ),
        (
            "margin",
            {"claim.range.0": "-1e-9"},
            "\nA value of h that makes a delay negative, if any, is left out.",
        ),
        ("optimum", {"claim.end": "limit", "evidence.unstable": ...}, "1.00096001]."),
        ("optimum", {"claim.gamma_enclosure": ["0.99933", "1.00096"]}, ""),
        (
            "optimum",
            {
                "claim.range.0": "0.9",
                "claim.range.1": "1",
                "claim.end": "limit",
                "evidence.stable.6.to": "2",
                "evidence.stable.6.lines": [["4", "1100100"]],
                "evidence.floors": [
                    {
                        "factor": 0,
                        "disc": ["-2", "0", "1"],
                        "drift": ["0", "0"],
                        "order": 3,
                        "to": "1",
                    }
                ],
                "claim.gamma_enclosure": ["0.9", "1"],
                "claim.enclosure.0": "-3",
            },
            "",
        ),
    ],
)
def test_other_true_statements_are_accepted(name, changes, words):
    outcome = judge(stored(name, changes))
    assert outcome and words in str(outcome), outcome


SHORT = "the cells do not reach the end of the range"
BLOCKED = "a root on the line could not be ruled out"
OUTSIDE = "a point lies outside its range"
NOT_UNSTABLE = "the system was not shown to be unstable"
LOWER = "a lower abscissa could not be ruled out"
ORDER = "the enclosures are not in order, or not inside the range"
RANGE = "the range does not end where the enclosure starts"
CANCELLED = "a root of one factor may be cancelled"


def tree(depth):
    return "1" + 2 * tree(depth - 1) if depth else "0"


def disc(real, radius, factor=0, **more):
    return {"factor": factor, "disc": [real, "0", radius], "drift": ["0", "0"], "order": 3, **more}


WIDE = [["-0.5", "0", "0.1"], ["-1", "0", "0.1"]]
UNSTABLE_CELL = {"order": 3, "line": "0", "lines": [["4", tree(3)]], "to": "3.1"}
FAR = {"claim.range": ["3", "3.1"], "claim.enclosure": ["3.1", "inf"]}
MISMATCH = {"claim.first": "unstable", "claim.range": ["-0.5", "-0.499"]}
BROKEN = [
    (
        "roots",
        {"claim.discs.1": ..., "claim.multiplicities.1": ...},
        "there are 2 roots, and 1 are listed",
    ),
    ("roots", {"claim.multiplicities.1": 2}, "a disc is said to hold 2, and holds 1"),
    ("roots", {"claim.discs.0.0": "-0.4655"}, "a disc is said to hold 1, and holds 0"),
    ("roots", {"problem.delays.1": "1.0001"}, "a disc is said to hold 1, and holds 0"),
    ("roots", {"claim.right_of": "-0.4"}, "a disc is not right of the line"),
    ("roots", {"claim.right_of": "-inf"}, "the roots may not end"),
    ("roots", {"claim.enclosure.0": "-0.4655"}, "the abscissa may be lower"),
    ("roots", {"claim.enclosure.1": "-0.4656"}, "the abscissa may be higher"),
    (
        "finite",
        {"claim.discs": WIDE, "claim.enclosure": ["-0.59", "0"]},
        "the abscissa may be lower",
    ),
    (
        "finite",
        {"claim.discs": WIDE, "claim.enclosure": ["-2", "-0.41"]},
        "the abscissa may be higher",
    ),
    ("finite", {"claim.discs": WIDE, "claim.right_of": "-1.1"}, "a disc is not right of the line"),
    (
        "finite",
        {"claim.discs.0": ..., "claim.multiplicities.0": ...},
        "there are 2 roots, and 1 are listed",
    ),
    ("integral", {"claim.right_of": "-inf"}, "the roots may not end"),
    ("integral", {"claim.multiplicities.0": 2}, "a disc is said to hold 2, and holds 1"),
    ("supremum", {"evidence.stable.6": ...}, SHORT),
    (
        "supremum",
        {"evidence.stable.5": ..., "evidence.stable.4": ..., "evidence.stable.3": ...},
        BLOCKED,
    ),
    ("supremum", {"evidence.stable.2.lines": ...}, "the gain is not small"),
    ("supremum", {"evidence.stable.6.to": "1.6"}, BLOCKED),
    (
        "supremum",
        {"evidence.stable.1.to": "inf", "evidence.stable.1.line": "0"},
        "the gain may not decay",
    ),
    ("supremum", {"claim.range.1": "1.5"}, RANGE),
    ("supremum", {"claim.range.0": "1.57"}, RANGE),
    ("supremum", {"claim.range.0": "-1"}, "theory needs gamma >= 0, and a design that is fixed"),
    ("supremum", {"claim.enclosure.1": "1.5709"}, OUTSIDE),
    ("supremum", {"evidence.unstable.at": "1.57"}, OUTSIDE),
    (
        "supremum",
        {"evidence.unstable.at": "1.5701", "evidence.unstable.disc": ["0", "1.57", "0.01"]},
        NOT_UNSTABLE,
    ),
    ("supremum", {**FAR, "evidence.stable": [UNSTABLE_CELL]}, "it may be unstable"),
    ("supremum", {**FAR, "evidence.stable": [UNSTABLE_CELL | {"line": "1"}]}, "it may be unstable"),
    ("supremum", {"problem.delays.0": "1.001"}, BLOCKED),
    ("motor", {"evidence.unstable": disc("-1", "0.1", 1, at="0.7855")}, NOT_UNSTABLE),
    ("network", {"evidence.network.discs.0.0": ...}, "an eigenvalue is left out"),
    ("network", {"problem.network.edges.0.2": "2"}, "an eigenvalue is left out"),
    ("optimum", {"claim.enclosure.1": "-2.0000001"}, "the upper bound is not reached"),
    ("optimum", {"claim.enclosure.0": "-1.99999999"}, LOWER),
    ("optimum", {"claim.gamma_enclosure.0": "0.9999"}, LOWER),
    ("optimum", {"claim.gamma_enclosure.1": "1.0001"}, LOWER),
    ("optimum", {"claim.enclosure.0": "-1.9"}, "the enclosure is empty"),
    ("optimum", {"evidence.floors.-1": ...}, SHORT),
    ("optimum", {"evidence.stable.-1": ...}, SHORT),
    ("optimum", {"claim.range.1": "0.9", "claim.end": "limit"}, OUTSIDE),
    (
        "roots",
        {"claim.right_of": "-inf", "evidence.form": "determinant", "evidence.order": 30},
        "the roots may not end",
    ),
    ("optimum", {"claim.range.0": "1"}, OUTSIDE),
    ("optimum", {"evidence.unstable.at": "3"}, OUTSIDE),
    ("optimum", {"evidence.unstable": disc("-1", "0.1", at="2")}, NOT_UNSTABLE),
    ("decay", {"evidence.floors.-1": ...}, SHORT),
    (
        "decay",
        {
            "claim.enclosure.1": "-0.5",
            "claim.gamma_enclosure": ["0", "1e9"],
            "evidence.floors.-1.disc": ["0", "0", "1e-99"],
        },
        "the roots in a disc could not be counted",
    ),
    ("margin", {"claim.range.1": "2.1"}, SHORT),
    ("margin", {"claim.range.1": "1.571"}, ORDER),
    ("margin", {"claim.enclosure": ["1.571", "1.57"]}, "an enclosure is empty"),
    (
        "margin",
        {
            "evidence.pieces.1.0.disc.0": "0.0001",
            "evidence.pieces.1.0.disc.2": "0.01",
            "claim.enclosure.1": "1.5705",
        },
        NOT_UNSTABLE,
    ),
    ("margin", {"evidence.pieces.0.5": ...}, SHORT),
    ("window", {"claim.later.0": ["-1", "1.571"]}, ORDER),
    ("mismatch", {**MISMATCH, "evidence.pieces.0": [disc("0", "0.01", 1, to="0")]}, CANCELLED),
    ("mismatch", {**MISMATCH, "evidence.pieces.0": [disc("0", "0.01", to="-0.499")]}, CANCELLED),
]


@pytest.mark.parametrize(("name", "changes", "reason"), BROKEN)
def test_a_broken_premise_is_missed(name, changes, reason):
    outcome = judge(stored(name, changes))
    assert outcome.holds is False and not outcome
    assert str(outcome) == f"Not established: {reason}."


def test_a_floor_must_exceed_its_level():
    """The root is p − 1, and a disc that follows it gives its floor without any rounding."""

    def floor(middle, half, end):
        return disc(middle, "1", drift=[half, "0"], to=end)

    line = {"order": 1, "line": "0", "lines": [["4", tree(3)]]}
    changes = {"problem.A": [[["p - 1"]]], "claim.end": "limit", "claim.range": ["0", "1"]}
    changes |= {"claim.enclosure": ["-2", "-1/2"], "claim.gamma_enclosure": ["0", "1/2"]}
    changes |= {"evidence.stable": [line | {"to": "1/8"}], "evidence.best": line | {"at": "1/8"}}
    changes["evidence.floors"] = [floor("-3/4", "1/4", "1/2"), floor("-1/4", "1/4", "1")]
    assert LOWER in str(judge(stored("optimum", changes)))
    assert judge(stored("optimum", changes | {"claim.enclosure.1": "-0.51"}))
    changes = {"problem.A": [[["h"]]], "problem.delays": ["0"], "claim.first": "unstable"}
    changes |= {"claim.enclosure": None, "evidence.pieces": [[floor("1", "1", "2")]]}
    assert NOT_UNSTABLE in str(judge(stored("margin", changes)))


def test_an_endless_enclosure_claims_no_loss():
    assert str(judge(stored("supremum", {"claim.enclosure.1": "inf"}))).endswith("<= 1.57.")


def test_cells_leave_no_gap():
    def ends(low, high, *cuts):
        cells = Field([{"to": cut, "order": 1} for cut in cuts])
        return [cell[:2] for cell, _ in cover(fmpq(low), high and fmpq(high), cells)]

    assert ends(1, 4, "0", "1", "3", "2", "4", "5") == [(1, 3), (3, 4)]
    assert ends(1, None, "2", "inf", "3") == [(1, 2), (2, None)] == ends(1, 9, "2", "inf")
    with refused(SHORT):
        ends(1, None, "2")


NUMBER = 'a number such as "-1.5e-3" or "2/3", of 200000 digits at most'
MALFORMED = [
    ("roots", {"version": 2}, "version must be a whole number from 1 to 1"),
    ("roots", {"version": True}, "version must be a whole number from 1 to 1"),
    ("roots", {"claim": []}, "claim must be an object with the key 'kind'"),
    ("roots", {"claim.enclosure": ...}, "claim must be an object with the key 'enclosure'"),
    (
        "roots",
        {"problem.parameter": "p"},
        "claim.kind must be 'gamma_sup' or 'gamma_opt' or 'stability_intervals'",
    ),
    ("margin", {"problem.parameter": ...}, "claim.kind must be 'roots'"),
    ("margin", {"problem.parameter": "pi"}, "problem.parameter must be a name other than pi"),
    ("margin", {"problem.parameter": "h, so"}, "problem.parameter must be a name other than pi"),
    ("roots", {"problem.delays": ["0"]}, "problem.delays must be a list of 2"),
    ("roots", {"problem.A": []}, "problem.A must be a list of 1 to 10000"),
    ("roots", {"problem.A": [[]] * 10001}, "problem.A must be a list of 1 to 10000"),
    ("roots", {"problem.A.1": [["1", "2"]]}, "problem.A[1][0] must be a list of 1"),
    ("roots", {"problem.A.1": [["1"], ["2"]]}, "problem.A[1] must be a list of 1"),
    ("roots", {"problem.A.1.0.0": 1}, "problem.A[1][0][0] must be a string"),
    ("roots", {"claim.discs": "none"}, "claim.discs must be a list"),
    (
        "roots",
        {"claim.multiplicities.0": 0},
        "claim.multiplicities[0] must be a whole number from 1 to 100000000",
    ),
    ("roots", {"claim.multiplicities": [2]}, "claim.multiplicities must be a list of 2"),
    ("roots", {"claim.enclosure": ["1"]}, "claim.enclosure must be a list of 2"),
    ("roots", {"claim.right_of": "1/0"}, f"claim.right_of must be {NUMBER}"),
    ("roots", {"evidence.bits": 63}, "evidence.bits must be a whole number from 64 to 262144"),
    ("roots", {"evidence.order": 0}, "evidence.order must be a whole number from 1 to 256"),
    ("roots", {"evidence.form": "x"}, "evidence.form must be 'expanded' or 'determinant'"),
    ("roots", {"evidence.blocks": [-1]}, "evidence.blocks[0] must be a whole number from 0 to 1"),
    ("roots", {"evidence.blocks": []}, "evidence.blocks must be a list of 1"),
    ("roots", {"evidence.lines.0": ["4"]}, "evidence.lines[0] must be a list of 2"),
    ("motor", {"evidence.stable.2.lines.1": ...}, "evidence.stable[2].lines must be a list of 2"),
    (
        "motor",
        {"evidence.unstable.factor": 2},
        "evidence.unstable.factor must be a whole number from 0 to 1",
    ),
    ("motor", {"evidence.modes.discs": [[]]}, "evidence.modes.discs must be a list of 2"),
    (
        "motor",
        {"evidence.modes.bits": 0},
        "evidence.modes.bits must be a whole number from 64 to 262144",
    ),
    ("motor", {"evidence.basis": [["1"]]}, "evidence.basis must be a list of 2"),
    ("motor", {"evidence.basis.0": ["1", "1"]}, "evidence.basis[0] must be a list of 1"),
    ("motor", {"claim.enclosure": ["1", "2", "3"]}, "claim.enclosure must be a list of 2"),
    (
        "network",
        {"problem.controller.kind": "ppf"},
        "problem.controller.kind must be 'gain' or 'tpf' or 'tppf'",
    ),
    (
        "network",
        {"problem.network.agents": 1},
        "problem.network.agents must be a whole number from 2 to 10000",
    ),
    (
        "network",
        {"problem.network.edges.0.0": 0},
        "problem.network.edges[0][0] must be a whole number from 1 to 3",
    ),
    (
        "network",
        {"problem.network.edges.0": [1, 2]},
        "problem.network.edges[0] must be a list of 3",
    ),
    ("optimum", {"claim.enclosure": ["1"]}, "claim.enclosure must be a list of 2"),
    ("optimum", {"claim.gamma_enclosure": ["1"]}, "claim.gamma_enclosure must be a list of 2"),
    ("supremum", {"claim.range": ["1"]}, "claim.range must be a list of 2"),
    ("margin", {"claim.enclosure": ["1"]}, "claim.enclosure must be a list of 2"),
    ("motor", {"evidence.unstable.disc": ["1"]}, "evidence.unstable.disc must be a list of 3"),
    ("motor", {"evidence.unstable.drift": ["1"]}, "evidence.unstable.drift must be a list of 2"),
    ("roots", {"claim.discs.0": ["1"]}, "claim.discs[0] must be a list of 3"),
    ("motor", {"problem.A.1": ...}, "problem.A must be a list of 2"),
    ("motor", {"problem.A.1": ["1"]}, "problem.A[1] must be a list of 2"),
    ("motor", {"problem.B.0.1": []}, "problem.B[0][1] must be a list of 1"),
    ("mismatch", {"problem.true_plant.A": []}, "problem.true_plant.A must be a list of 1"),
    ("mismatch", {"problem.true_plant.A.0": []}, "problem.true_plant.A[0] must be a list of 1"),
    (
        "mismatch",
        {"problem.true_plant.B.0.0": []},
        "problem.true_plant.B[0][0] must be a list of 1",
    ),
    ("window", {"problem.controller.K": []}, "problem.controller.K must be a list of 1"),
    ("window", {"problem.controller.K.0": []}, "problem.controller.K[0] must be a list of 1"),
    ("optimum", {"claim.end": "x"}, "claim.end must be 'unstable' or 'limit'"),
    ("margin", {"claim.first": "x"}, "claim.first must be 'stable' or 'unstable'"),
    ("margin", {"claim.range": ["0"]}, "claim.range must be a list of 2"),
    ("margin", {"evidence.pieces.1": ...}, "evidence.pieces must be a list of 2"),
    ("window", {"claim.enclosure": None}, "claim.later must be a list of 0"),
]


@pytest.mark.parametrize(("name", "changes", "message"), MALFORMED)
def test_what_breaks_the_format_is_no_certificate(name, changes, message):
    with pytest.raises(NoCertificateError) as caught:
        judge(stored(name, changes))
    assert str(caught.value) == f"certificate.{message}"


@pytest.mark.parametrize(
    ("name", "path", "keys"),
    [
        ("roots", "note", "version, problem, claim, evidence"),
        ("roots", "problem.controller", "A, delays, parameter"),
        ("roots", "claim.range", "kind, enclosure, right_of, discs, multiplicities"),
        ("supremum", "claim.stable", "kind, enclosure, range"),
        (
            "supremum",
            "problem.C",
            "A, B, delays, controller, parameter, observer, network, true_plant",
        ),
        ("supremum", "problem.controller.horizon", "kind, gamma, slower_than"),
        ("decay", "problem.controller.K", "kind, gamma, slower_than, horizon"),
        ("window", "problem.controller.gamma", "kind, K"),
        ("window", "claim.gamma", "kind, enclosure, later, range, first"),
        ("optimum", "claim.gamma", "kind, enclosure, range, gamma_enclosure, end"),
        ("mismatch", "problem.true_plant.mu", "A, B, delays"),
        ("network", "problem.network.laplacian", "agents, edges, mu"),
    ],
)
def test_no_statement_is_ignored(name, path, keys):
    with pytest.raises(NoCertificateError, match=rf"must be an object with no keys but {keys}$"):
        judge(stored(name, {path: "1"}))
