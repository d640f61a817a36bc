"""``symtppf reproduce``. Reference values come from a plain 110-digit computation."""

import json
from dataclasses import replace
from decimal import Decimal

import mpmath
import pytest

from symtppf import InputError
from symtppf.cli import reproduce as command
from symtppf.cli.options import ReproduceOptions
from symtppf.paper import example, figures
from symtppf.paper.reproduction import PrintedFigure, reproduce

CORRECTED = {
    ("tpf", "gamma_sup"): "0.27671105190366326444349622356896447087715036375266",
    ("tpf", "gamma_opt"): "0.22164578668813527600847086713351853114823986913614",
    ("tpf", "abscissa"): "-0.11327997790663798215837842302895171558224348400066",
    ("tppf", "gamma_sup"): "1.0672373783468588484569424224729379634247153937998",
    ("tppf", "frequency"): "0.89799076196718458741926314333854309958917198743756",
    ("tppf", "gamma_opt"): "0.44687194278857361313540606242836656736576738808375",
    ("tppf", "abscissa"): "-0.27801664637932317105872880015642949802449798133982",
}


@pytest.fixture
def run(tmp_path, capsys):
    def call(**options):
        defaults = {"digits": 50, "as_json": True, "as_printed": False, "prove": False}
        options = {**defaults, "out": tmp_path / "new", **options}
        status, text = command.run(ReproduceOptions(**options)), capsys.readouterr().out
        return status, json.loads(text) if options["as_json"] else text

    return call


@pytest.fixture
def no_figures(monkeypatch):
    monkeypatch.setattr(figures, "images", lambda study: {})


def close(text, reference, digits):
    return abs(Decimal(text) - Decimal(reference)) < Decimal(10) ** -digits


def test_the_corrected_example_gives_the_paper(run, tmp_path):
    status, data = run()
    assert (status, data["ok"], data["disagreements"]) == (0, True, [])
    for (gain, name), reference in CORRECTED.items():
        assert close(data[gain][name], reference, 45)
    assert data["tpf"]["gain_equals_printed"] and data["tppf"]["gain_equals_printed"]
    assert data["B_equals_printed"] is False
    assert close(data["consensus"]["abscissa"], "-0.05164204710616470794546026437779604767879", 38)
    assert close(data["other_sign"]["consensus"]["abscissa"], "0.028005913618072544", 15)
    assert close(data["paper_gain_on_printed_plant"], "0.2516", 4)
    written = sorted((tmp_path / "new").iterdir())
    assert list(map(str, written)) == sorted(data["figures"]) and len(written) == 8
    for path in written:
        assert path.read_bytes().startswith({".pdf": b"%PDF", ".png": b"\x89PNG"}[path.suffix])


def test_as_printed_shows_the_disagreement_and_is_no_failure(run):
    status, text = run(as_printed=True, as_json=False, digits=8)
    assert status == 0
    assert "F_TPF differs from the printed (86)" in text
    assert "0.447  NO       0.72362963\n" in text
    assert "as printed  diverges   abscissa +0.028006, from the mode λ = 3" in text
    assert str(example.HISTORY) in text


@pytest.mark.usefixtures("no_figures")
def test_a_changed_figure_fails_the_command(run, monkeypatch):
    monkeypatch.setitem(example.PRINTED_FIGURES["tppf"], "gamma_sup", "1.069")
    status, data = run(digits=2)
    assert (status, data["disagreements"]) == (1, ["TPPF gamma_sup"])
    assert data["tpf"]["gamma_sup"] == "0.28"


@pytest.mark.usefixtures("no_figures")
def test_a_changed_formula_or_a_diverging_network_fails_the_command(run, monkeypatch):
    monkeypatch.setitem(example.PRINTED_GAINS, "tpf", -example.PRINTED_GAINS["tpf"])
    monkeypatch.setattr(example, "CONSENSUS_GAMMA", "0.125")
    status, text = run(as_json=False)
    assert status == 1
    assert "DISAGREES with the paper on: the TPF gain, the consensus of the six agents." in text


@pytest.mark.usefixtures("no_figures")
def test_the_proof_encloses_all_six_figures(run):
    status, data = run(prove=True, digits=30)
    assert status == 0
    for gain, printed in example.PRINTED_FIGURES.items():
        assert data[gain]["stable_from"] == "0"
        for name in printed:
            low, high = map(Decimal, data[gain]["enclosures"][name])
            assert low <= Decimal(CORRECTED[gain, name]) <= high < low + Decimal("1e-4")


def test_enclosures_are_rounded_outwards_and_must_agree_as_a_whole():
    figure = PrintedFigure(
        "abscissa", "-0.278", -0.278, (mpmath.mpf(-0.27801), mpmath.mpf(-0.27799))
    )
    assert command._ends(figure, 3) == ["-0.279", "-0.277"]
    assert figure.agrees
    assert not replace(figure, enclosure=(-0.28, -0.278)).agrees


def test_the_marks_of_the_first_figure_lie_on_its_curves():
    (ax,) = figures.abscissa_curves(reproduce(digits=15).shown).axes
    curves = [dict(line.get_xydata()) for line in ax.lines if line.get_label().startswith("TP")]
    marks = [line.get_xydata()[0] for line in ax.lines if len(line.get_xydata()) == 1]
    assert len(marks) == 4
    for k, (gamma, abscissa) in enumerate(marks):
        assert curves[k // 2][gamma] == pytest.approx(abscissa, abs=1e-11)


def test_bad_digits_are_refused_before_anything_is_written(run, tmp_path):
    with pytest.raises(InputError, match="digits"):
        run(digits=0)
    assert not list(tmp_path.iterdir())
