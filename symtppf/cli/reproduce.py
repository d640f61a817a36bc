"""``symtppf reproduce``: the paper's formulas, numbers and figures, computed again."""

import math
from collections.abc import Iterator
from fractions import Fraction

import mpmath
import sympy as sp
from mpmath.libmp import to_rational

from symtppf._files import write_atomically
from symtppf.arithmetic.numbers import Real
from symtppf.cli.options import ReproduceOptions
from symtppf.cli.outputs import warn_if_named_as_a_file
from symtppf.cli.reports import outwards
from symtppf.cli.terminal import DONE, NO_ANSWER, emit
from symtppf.paper import example, figures
from symtppf.paper.reproduction import (
    SIDE_DIGITS,
    PrintedFigure,
    Reproduction,
    Study,
    Tuned,
    reproduce,
)

_NAMES = {"gamma_sup": "γ_sup", "gamma_opt": "γ_opt", "abscissa": "λ_maxmin"}
_EQUATIONS = {"tpf": "(86)", "tppf": "(87)"}
_EQUALS = {True: "equals", False: "differs from", None: "could not be compared with"}


def run(options: ReproduceOptions) -> int:
    """Print the report and write the figures. Return 1 if the corrected example disagrees."""
    warn_if_named_as_a_file(options.out)
    result = reproduce(digits=options.digits, as_printed=options.as_printed, prove=options.prove)
    images = {str(options.out / name): data for name, data in figures.images(result.shown).items()}
    for path, image in images.items():
        write_atomically(path, image)
    proofs = {str(options.out / name): each for name, each in result.shown.certificates().items()}
    for path, certificate in proofs.items():
        certificate.save(path)
    data = _data(result, list(images)) | ({"certificates": list(proofs)} if proofs else {})
    emit(data, _report(result, list(images), list(proofs)), options.as_json)
    return DONE if result.agrees else NO_ANSWER


def _ends(figure: PrintedFigure, digits: int) -> list[str] | None:
    """The proved enclosure in decimals, rounded outwards a little past where its ends differ."""
    if figure.enclosure is None:
        return None
    low, high = (Fraction(*map(int, to_rational(end._mpf_))) for end in figure.enclosure)
    if high > low:
        shared = int(max(abs(low), abs(high)) / (high - low)).bit_length() * math.log10(2)
        digits = min(digits, math.ceil(shared) + 2)
    return list(map(str, outwards(figure.enclosure, digits)))


def _shown(value: Real | float | None, digits: int) -> str:
    return mpmath.nstr(value, digits, strip_zeros=False).removesuffix(".") if value else "0"


def _gain_data(tuned: Tuned, digits: int) -> dict[str, object]:
    return {
        "gain": [str(entry) for entry in tuned.gain.expr],
        "gain_equals_printed": tuned.equals_printed,
        **{figure.name: _shown(figure.computed, digits) for figure in tuned.figures},
        "frequency": _shown(tuned.supremum.frequency, digits),
        "stable_from": _shown(tuned.supremum.stable_from, SIDE_DIGITS),
        "printed": {figure.name: figure.printed for figure in tuned.figures},
        "agrees": {figure.name: figure.agrees for figure in tuned.figures},
        "enclosures": {f.name: _ends(f, digits) for f in tuned.figures if f.enclosure},
    }


def _study_data(study: Study, digits: int) -> dict[str, object]:
    return {
        "as_printed": study.as_printed,
        "B2": [str(entry) for entry in study.plant.B[1]],
        "B": [str(entry) for entry in study.B],
        "B_equals_printed": study.B_equals_printed,
        **{tuned.gain.name: _gain_data(tuned, digits) for tuned in study.gains},
        "consensus": {
            "gamma": example.CONSENSUS_GAMMA,
            "mu": f"{float(study.agents.mu):g}",
            "abscissa": _shown(study.agents_mode.abscissa, digits),
            "limiting_eigenvalue": _eigenvalue(study),
            "converges": study.converges,
        },
    }


def _data(result: Reproduction, files: list[str]) -> dict[str, object]:
    other = result.corrected if result.shown.as_printed else result.printed
    return {
        "ok": result.agrees,
        "disagreements": list(result.corrected.disagreements()),
        "digits": result.digits,
        **_study_data(result.shown, result.digits),
        "other_sign": _study_data(other, SIDE_DIGITS),
        "paper_gain_on_printed_plant": _shown(result.mismatch_abscissa, SIDE_DIGITS),
        "history": example.HISTORY,
        "agent_histories": example.AGENT_HISTORIES,
        "figures": files,
    }


def _eigenvalue(study: Study) -> str:
    return f"{complex(study.agents_mode.eigenvalue).real:g}"


def _formula(expression: object) -> str:
    text = sp.sstr(expression)
    for plain, readable in (("gamma", "γ"), ("pi", "π"), ("**", "^"), ("*", "·")):
        text = text.replace(plain, readable)
    return text


def _column(matrix: sp.MatrixBase) -> str:
    return f"{_formula(list(matrix))}ᵀ"


def _formulas(study: Study) -> Iterator[str]:
    sign = "as printed in (83)" if study.as_printed else "the opposite of what (83) prints"
    yield "The example of Zhou and Cong: x′ = Ax + B₁u(t) + B₂u(t − π/2)"
    yield f"  B₂ = {_column(study.plant.B[1])}, {sign}"
    yield ""
    yield f"B = {_column(study.B)} {_EQUALS[study.B_equals_printed]} the printed (84)"
    for tuned in study.gains:
        name = tuned.gain.name
        yield ""
        yield f"F_{name.upper()} {_EQUALS[tuned.equals_printed]} the printed {_EQUATIONS[name]}"
        yield from (f"  [{k}] {_formula(entry)}" for k, entry in enumerate(tuned.gain.expr, 1))


def _figures(study: Study) -> Iterator[tuple[str, PrintedFigure]]:
    for tuned in study.gains:
        for figure in tuned.figures:
            yield f"{tuned.gain.name.upper():<4} {_NAMES[figure.name]:<8}", figure


def _numbers(study: Study, digits: int) -> Iterator[str]:
    yield f"{'':15}  printed  agrees   computed, {digits} digits"
    for name, figure in _figures(study):
        computed = f"{' ' * (figure.computed > 0)}{_shown(figure.computed, digits)}"
        yield f"  {name}  {figure.printed:>7}  {'yes' if figure.agrees else 'NO':<6}  {computed}"
    yield "  A figure agrees if it is within one unit of its last printed digit."
    proved = [(name, ends) for name, figure in _figures(study) if (ends := _ends(figure, digits))]
    if proved:
        yield ""
        yield "Proved in ball arithmetic"
        for name, (low, high) in proved:
            gap = "\n" + " " * 20 if len(low) > 30 else " "
            yield f"  {name} in [{low},{gap}{high}]"
        for tuned in study.gains:
            start = tuned.supremum.stable_from or 0
            yield f"  The {tuned.gain.name.upper()} is stable for every γ with {start} < γ < γ_sup."


def _agents(result: Reproduction) -> Iterator[str]:
    mu = float(result.shown.agents.mu)
    yield f"Six agents under the TPPF, γ = {example.CONSENSUS_GAMMA}, μ = {mu:g}"
    for name, study in (("B₂ corrected", result.corrected), ("B₂ as printed", result.printed)):
        outcome = "converges" if study.converges else "diverges"
        rate = f"{float(study.agents_mode.abscissa):+.6f}"
        yield f"  {name:<14} {outcome:<10} abscissa {rate}, from the mode λ = {_eigenvalue(study)}"


def _misprints(result: Reproduction) -> Iterator[str]:
    corrected, printed = result.corrected, result.printed
    best = example.PRINTED_FIGURES["tppf"]["gamma_opt"]
    yield "Misprints in the example (`symtppf check` lists those of the whole paper)"
    yield f"  (83) prints B₂ = {_column(printed.plant.B[1])} for {_column(corrected.plant.B[1])}."
    yield f"  {'':13}    paper  corrected  as printed"
    for good, bad in zip(corrected.gains, printed.gains, strict=True):
        name = f"{good.gain.name.upper():<4} gain"
        cells = ("equal" if tuned.equals_printed else "different" for tuned in (good, bad))
        yield f"  {name:<13}  {_EQUATIONS[good.gain.name]:>7}" + "{:>11}{:>12}".format(*cells)
    for (name, first), (_, second) in zip(_figures(corrected), _figures(printed), strict=True):
        values = f"{float(first.computed):11.6f}{float(second.computed):12.6f}"
        yield f"  {name}  {first.printed:>7}{values}"
    yield (
        f"  The paper's TPPF at γ = {best} makes the printed plant "
        f"{'stable' if result.mismatch_abscissa < 0 else 'unstable'}: "
        f"abscissa {float(result.mismatch_abscissa):+.6f}."
    )
    for k, (claim, entry) in enumerate(zip(example.PRINTED_B, corrected.B, strict=True), 1):
        if claim != entry:
            yield f"  (84) prints entry {k} of B as {_formula(claim)} for {_formula(entry)}."


def _report(result: Reproduction, files: list[str], proofs: list[str]) -> str:
    failed = ", ".join(result.corrected.disagreements())
    sections = (
        _formulas(result.shown),
        _numbers(result.shown, result.digits),
        _agents(result),
        _misprints(result),
        (
            "Initial conditions, constant for t ≤ 0 (the paper gives none)",
            f"  one plant: {example.HISTORY}",
            "  six agents: " + " ".join(map(str, example.AGENT_HISTORIES)),
        ),
        ("Figures", *(f"  {pdf}  {png}" for pdf, png in zip(files[::2], files[1::2], strict=True))),
        *[("Certificates, for `symtppf verify`", *(f"  {path}" for path in proofs))] * bool(proofs),
        (
            f"The corrected example DISAGREES with the paper on: {failed}."
            if failed
            else "The corrected example agrees with the paper.",
        ),
    )
    return "\n\n".join("\n".join(section) for section in sections)
