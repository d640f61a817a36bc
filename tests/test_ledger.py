"""The equation ledger: its verdicts, and that each of them could have been otherwise."""

import json
import random
import re
from dataclasses import replace
from pathlib import Path

import pytest
import sympy as sp
from flint import acb, acb_mat, fmpq_mat

from symtppf.arithmetic.precision import precision
from symtppf.errors import NoAnswerError
from symtppf.paper import example, judge
from symtppf.paper.equations import EQUATIONS, STATEMENTS
from symtppf.paper.ledger import ledger
from symtppf.paper.settings.exponentials import Sum, Time, exponential
from symtppf.paper.settings.matrices import drawn
from symtppf.paper.settings.numeric import BITS, plants
from symtppf.paper.settings.setting import is_identity

# The labels of the paper's numbered equations, in the order of its LaTeX source.
LABELS = """sys00 eq80 eq81 pf tpf0 ppf0 ids0 general sys1 delay1 tau eqb zt eq10 eq11 tpf are y3
eq2 y2 eq3 y1 eq4 yt sys0 ut closed yz yx eq6 ppf ids eq7 rt eq18 ppf1 eq50 tppf ppfeq34 eq29 eq21
eq22 eq24 eq23 eq25 eq26 eq47 eq27 c1 eq46 eq45 eq44 eq30 eq31 eq32 34 eq35 eq36 eq37 eq38 eq39
eq40 eq41 agents eq21a eqmu protocol eq34 cssjl eq51 eq56 eq57 eq58 eq59 eq60 eq61 sys3 sys4 eq69
eq70 eq71 sysex ABB BB 2u ftpf ftppf ppfclosed1 tveq121 cssL1 protocols eq14 eq16 eq17"""


def verdict(number, old, new):
    return judge.judge(EQUATIONS[number - 1].replacing(old, new)).verdict


def sign_changes(formula):
    for sign in re.finditer(r"[+-]", formula):
        other = "-" if sign[0] == "+" else "+" if formula[sign.end()] == " " else ""
        yield formula[: sign.start()] + other + formula[sign.end() :]


def test_every_numbered_equation_has_one_entry():
    assert [(e.number, e.label) for e in ledger().entries] == list(enumerate(LABELS.split(), 1))
    assert len(ledger().entries) == 94
    assert ledger().ok


def test_the_misprints():
    found = [name for name, entry in ledger().named() if entry.verdict == judge.MISPRINT]
    assert found == ["(2)", "(51)", "(54)", "(59)", "(61)", "(73)", "(83)", "(84)", "T4"]
    for _, entry in ledger().named():
        misprinted = entry.verdict == judge.MISPRINT
        assert bool(entry.failures) == bool(entry.printed) == bool(entry.corrected) == misprinted


def test_a_misprint_that_does_no_harm_is_not_reported():
    harmless = replace(EQUATIONS[13], misprint=("A*z(t) + B*u(t)", "B*u(t) + A*z(t)"))
    assert judge.judge(harmless).verdict == judge.EXACT


def test_every_definition_is_met_by_the_test_data_or_used_by_a_check():
    for entry, equation in zip(ledger().entries, EQUATIONS, strict=True):
        if entry.verdict == judge.DEFINITION:
            assert entry.used_by or equation.assumes, entry.number


def test_every_change_of_sign_in_an_identity_turns_its_verdict():
    refuted, survivors = set(), []
    for equation in (*EQUATIONS, *STATEMENTS):
        for formula, where in equation.claims.items():
            for changed in sign_changes(formula) if is_identity(formula) else ():
                try:
                    failed = judge.failures(replace(equation, claims={changed: where[:1]}))
                except NoAnswerError:  # e^((A − BF)t) has no rational form.
                    continue
                refuted.add(changed) if failed else survivors.append(changed)
    assert survivors == []
    assert len(refuted) > 250


@pytest.mark.parametrize("number", [11, 12, 13, 18, 20, 22, 24, 64])
def test_every_change_of_sign_in_a_definition_breaks_an_equation_that_uses_it(number):
    users = [EQUATIONS[k - 1] for k in ledger().entries[number - 1].used_by]
    identities = [e for e in users if all(map(is_identity, e.claims)) and e.number > number]
    for changed in sign_changes(EQUATIONS[number - 1].defines[0]):
        numeric = (
            replace(e, claims={f: where[-1:] for f, where in e.claims.items()}) for e in identities
        )
        assert any(judge.failures(equation, [changed]) for equation in numeric), changed


@pytest.mark.parametrize(
    ("number", "old", "new"),
    [
        (14, "+ B*u(t)", "- B*u(t)"),
        (16, "< 0", "< -1"),
        (47, "== -gamma*V1(t) - y", "== -gamma*V1(t) + y"),
        (48, "<= 2*memory", "<= -2*memory"),
        (52, "+ 2*norm(phi(t))**2 - norm(rho(t))**2", "+ 2*norm(phi(t))**2 + norm(rho(t))**2"),
        (53, "<= 3*n*gamma", "<= n*gamma"),
        (55, "P*exp(-(A + gamma*I)*tau)", "P*exp(-(A - gamma*I)*tau)"),
        (56, "+ c3*gamma", "- c3*gamma"),
        (57, "c2 = 18", "c2 = 9"),
        (62, "(1/8 - 2*tau", "(1/8 + 2*tau"),
        (63, "norm(P)/16*gamma", "norm(P)*gamma*10**30"),
        (66, "max(1/Re(lam)", "max(1/2/Re(lam)"),
        (68, "s**(2 - 1)", "s**(2 - 2)"),
        (81, "- 2*Re(lam)", "+ 2*Re(lam)"),
        (91, "1/10) < 0", "1/8) < 0"),
    ],
)
def test_a_wrong_claim_fails(number, old, new):
    assert verdict(number, old, new) == judge.FAILS


def test_the_printed_gains_and_figures_are_really_compared(monkeypatch):
    monkeypatch.setitem(example.PRINTED_GAINS, "tpf", -example.PRINTED_GAINS["tpf"])
    monkeypatch.setitem(example.PRINTED_FIGURES["tppf"], "gamma_opt", "0.449")
    assert [judge.judge(EQUATIONS[k - 1]).verdict for k in (86, 87, 89)] == [
        judge.FAILS,
        judge.EXACT,
        judge.FAILS,
    ]


def test_the_proofs_gamma_star_on_an_integrator():
    # With A = 0 and B = 7/4, P = γ/B², so that 32τc₃‖P‖ = 1 reads 576τ²ΣBᵢ²·γe^(2τγ) = 1.
    tau, squares = sp.Rational(17, 10), sp.Rational(21, 16)
    expected = sp.LambertW(2 * tau / (576 * tau**2 * squares)) / (2 * tau)
    assert judge.thresholds(plants()["the integrator"])[2] == pytest.approx(float(expected), 1e-8)
    for row in ledger().guarantees:
        assert 0 < row.gamma_star <= row.gamma_2 <= row.gamma_1 < row.gamma_sup


@pytest.mark.parametrize("seed", range(5))
def test_exact_exponentials_agree_with_arb(seed):
    basis = drawn(random.Random(seed), 3, 3, 50)
    matrix = basis * fmpq_mat([[-2, 0, 0], [0, 1, 0], [0, 0, 3]]) * basis.inv()
    time = Time.new()
    with precision(BITS):
        terms = exponential(Sum.of(matrix), time).terms
        first, *rest = (acb_mat(factor) * acb(key.rate(time)).exp() for key, factor in terms)
        assert sum(rest, first).overlaps(acb_mat(matrix).exp())


def test_exact_arithmetic_refuses_what_it_cannot_represent():
    time = Time.new()
    for matrix in ([[0, 1], [0, 0]], [[0, 1], [2, 0]]):
        with pytest.raises(NoAnswerError, match="integer spectrum"):
            exponential(Sum.of(fmpq_mat(matrix)), time)
    with pytest.raises(NoAnswerError, match="constant"):
        Sum.of(fmpq_mat([[1]])).antiderivative(time)


def test_reports():
    book = ledger()
    data = json.loads(json.dumps(book.as_json()))
    assert data == book.as_json()
    assert sum(data["counts"].values()) == len(data["equations"]) == 94
    assert re.search(r"\(84\) +misprinted", book.text())
    broken = replace(book, entries=(replace(book.entries[0], verdict=judge.FAILS),))
    assert not broken.ok


def test_the_page_is_up_to_date():
    page = Path(__file__).parents[1] / "docs" / "ledger.md"
    assert page.read_text(encoding="utf-8") == ledger().markdown(), "run `make derivations`"
