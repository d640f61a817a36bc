"""The equation ledger: its verdicts, and that each of them could have been otherwise."""

import json
import re
from dataclasses import replace
from pathlib import Path

import pytest
import sympy as sp

import symtppf as st
from symtppf.paper import example, judge
from symtppf.paper.equations import EQUATIONS
from symtppf.paper.equations.equation import ANY
from symtppf.paper.ledger import ledger
from symtppf.paper.settings.numeric import plants, thresholds
from symtppf.paper.settings.setting import ON_EXAMPLE, PROVED, TRIED, UNDECIDED
from tests import planted_errors
from tests.plain_formulas import changes

# The labels of the paper's numbered equations, in the order of its LaTeX source.
LABELS = """sys00 eq80 eq81 pf tpf0 ppf0 ids0 general sys1 delay1 tau eqb zt eq10 eq11 tpf are y3
eq2 y2 eq3 y1 eq4 yt sys0 ut closed yz yx eq6 ppf ids eq7 rt eq18 ppf1 eq50 tppf ppfeq34 eq29 eq21
eq22 eq24 eq23 eq25 eq26 eq47 eq27 c1 eq46 eq45 eq44 eq30 eq31 eq32 34 eq35 eq36 eq37 eq38 eq39
eq40 eq41 agents eq21a eqmu protocol eq34 cssjl eq51 eq56 eq57 eq58 eq59 eq60 eq61 sys3 sys4 eq69
eq70 eq71 sysex ABB BB 2u ftpf ftppf ppfclosed1 tveq121 cssL1 protocols eq14 eq16 eq17"""


def verdict(number, old, new):
    return judge.judge(EQUATIONS[number - 1].replacing(old, new)).verdict


def test_every_numbered_equation_has_one_entry():
    assert [(e.number, e.label) for e in ledger().entries] == list(enumerate(LABELS.split(), 1))
    assert len(ledger().entries) == 94
    assert ledger().ok


def test_the_errata():
    errata = {name: entry.ruling for name, entry in ledger().named() if entry.failures}
    misprints = dict.fromkeys(
        ["(51)", "(54)", "(59)", "(61)", "(73)", "(83)", "(84)"], "misprinted"
    )
    assert errata == {
        "(2)": "slip of notation",
        **misprints,
        "T4": "gap",
        "T5": "missing hypothesis",
    }
    for name, entry in ledger().named():
        assert bool(entry.printed) == bool(entry.corrected) == (name in errata)
        assert name not in errata or entry.verdict == entry.ruling


def test_the_gain_that_refutes_theorem_1_without_its_hypothesis():
    with pytest.warns(st.SymtppfWarning, match="unstable"):
        gain = st.tppf(st.Plant(1, 1, delays=2))
    assert st.check("-(2 + gamma)*exp(-2 - 2*gamma)", gain)


def test_each_ruling_names_its_evidence():
    rulings = {entry.number: entry.ruling for entry in ledger().entries}
    assert ledger().rulings()[PROVED] >= 30
    readme = (Path(__file__).parents[1] / "README.md").read_text(encoding="utf-8")
    assert f"proves {ledger().rulings()[PROVED]} for all matrices" in readme
    assert {rulings[k] for k in (14, 29, 32, 39, 40, 47, 52, 60, 62, 63, 79, 80, 94)} == {PROVED}
    assert {rulings[k] for k in (65, 70, 71, 86, 87, 90)} == {ON_EXAMPLE}
    assert {rulings[k] for k in (38, 48, 53, 55, 56, 89)} == {TRIED}
    assert {rulings[k] for k in (5, 37, 50, 58, 74, 75, 76, 77, 88)} == {judge.DEFINITION}
    assert [ledger().entries[k - 1].verdict for k in (14, 86, 48)] == [
        *("holds exactly", "holds exactly", "holds numerically")
    ]


def test_what_the_ledger_accepts_holds_in_plain_arithmetic():
    for equation, claims in planted_errors.claims():
        for claim in claims:
            assert planted_errors.misfit(equation, claim, claim) < planted_errors.TRUE, claim


def test_planted_errors_are_caught():
    results = planted_errors.survey(40, seed=0)
    rulings = [ruling for _, _, ruling in results]
    assert rulings.count(judge.FAILS) >= 38
    assert PROVED not in rulings and ON_EXAMPLE not in rulings
    assert {kind for kind, _, _ in results} == {"sign", "index", "constant"}


@pytest.mark.parametrize(
    "claim",
    [
        "trace(A) == 0",
        "dot(u)(t) == 7*u(t)",
        "sum(B[i] for i in (1, 2, 3) if i == 1) == B1 + B2 + B3",
        "B4 == B1",
    ],
)
def test_what_holds_on_one_plant_or_has_no_meaning_fails(claim):
    assert judge.judge(replace(EQUATIONS[13], claims={claim: ANY})).verdict == judge.FAILS


def test_a_claim_with_no_evidence_is_undecided():
    claims = {"norm(A*A) <= norm(A)**2": ("any input",)}
    assert judge.judge(replace(EQUATIONS[13], claims=claims)).verdict == UNDECIDED


def test_a_misprint_that_does_no_harm_is_not_reported():
    harmless = replace(EQUATIONS[13], misprint=("A*z(t) + B*u(t)", "B*u(t) + A*z(t)"))
    assert judge.judge(harmless).verdict == judge.EXACT


def test_every_definition_is_met_by_the_test_data_or_used_by_a_check():
    for entry, equation in zip(ledger().entries, EQUATIONS, strict=True):
        if entry.verdict == judge.DEFINITION:
            assert entry.used_by or any(equation.assumes.values()) or entry.number == 5


@pytest.mark.parametrize("number", [1, 9, 11, 12, 13, 18, 24, 64])
def test_a_change_of_sign_in_a_definition_breaks_what_rests_on_it(number):
    formula = EQUATIONS[number - 1].formulas[0]
    for kind, changed in changes(formula):
        assert kind != "sign" or verdict(number, formula, changed) == judge.FAILS, changed


@pytest.mark.parametrize(
    ("number", "old", "new"),
    [
        (14, "+ B*u(t)", "- B*u(t)"),
        (16, "< 0", "< -1"),
        (47, "== -gamma*V1(t) - y", "== -gamma*V1(t) + y"),
        (47, "+ norm(rho(t))**2", "+ norm(rho(t))**2/4"),
        (50, "+ sqrt", "- sqrt"),
        (53, "exp(2*norm(A)*tau)", "exp(-2*norm(A)*tau)"),
        (58, "*tau", ""),
        (61, " + V3(t)", ""),
        (61, "+ sqrt(norm(P))/4*V2", "- sqrt(norm(P))/4*V2"),
        (61, "+ c3*gamma", "- c3*gamma"),
        (61, " + sqrt(norm(P))/4*V2(t) + V3(t) + c3*gamma*norm(P)**2*V4(t)", ""),
        (63, "/16*gamma", "/8*gamma"),
        (63, "32*tau", "16*tau"),
        (78, "lam*mu*F", "Re(lam)*mu*F"),
        (80, "== calF*", "== Re(lam)*mu*F*"),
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
    assert thresholds(plants()["the integrator"])[2] == pytest.approx(float(expected), 1e-8)
    for row in ledger().guarantees:
        assert 0 < row.gamma_star <= row.gamma_2 <= row.gamma_1 < row.gamma_sup


def test_reports():
    book = ledger()
    data = json.loads(json.dumps(book.as_json()))
    assert data == book.as_json()
    assert sum(data["counts"].values()) == len(data["equations"]) == 94
    assert re.search(r"\(84\) +misprinted", book.text())
    broken = replace(book, entries=(replace(book.entries[0], verdict=judge.FAILS),))
    assert not broken.ok
    assert not replace(book, entries=(replace(book.entries[0], verdict=UNDECIDED),)).ok


def test_the_page_is_up_to_date():
    page = Path(__file__).parents[1] / "docs" / "ledger.md"
    assert page.read_text(encoding="utf-8") == ledger().markdown(), "run `make derivations`"
