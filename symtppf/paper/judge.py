"""The verdict on an equation, computed from its formulas."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache

from symtppf.errors import InputError, NoAnswerError
from symtppf.paper.equations import EQUATIONS, STATEMENTS
from symtppf.paper.equations.equation import MISPRINT as MISPRINT
from symtppf.paper.equations.equation import Equation
from symtppf.paper.settings.general import General, general_settings
from symtppf.paper.settings.numeric import numeric_settings
from symtppf.paper.settings.package import package_settings
from symtppf.paper.settings.setting import FAILS as FAILS
from symtppf.paper.settings.setting import (
    ON_EXAMPLE,
    PROVED,
    STRENGTH,
    TRIED,
    UNDECIDED,
    Paper,
    Trial,
)

EXACT = "holds exactly"
NUMERICAL = "holds numerically"
DEFINITION = "definition"

PAPER = Paper(EQUATIONS)

# A verdict is the same as the ruling, but does not tell the two kinds of exact evidence apart.
_VERDICTS = {PROVED: EXACT, ON_EXAMPLE: EXACT, TRIED: NUMERICAL}


@dataclass(frozen=True)
class Finding:
    """What the tests of one equation showed.

    ``ruling`` is the finer form of ``verdict``. ``failures`` names the settings in which the
    printed (or the only) form was false. ``evidence`` is the weakest evidence for any claim in its
    correct form, and ``settings`` names where the evidence comes from.
    """

    verdict: str
    failures: tuple[str, ...] = ()
    ruling: str = ""
    evidence: str = ""
    settings: tuple[str, ...] = ()


@dataclass(frozen=True)
class Entry:
    """The verdict on one equation, with the other fields of its `Finding`.

    ``formulas`` were tested, in their corrected form. For an erratum, ``printed`` holds those that
    the paper has otherwise. ``used_by`` lists the equations whose tests rest on what this one
    defines or assumes.
    """

    number: int
    label: str
    subject: str
    verdict: str
    formulas: tuple[str, ...]
    printed: tuple[str, ...]
    corrected: tuple[str, ...]
    failures: tuple[str, ...]
    used_by: tuple[int, ...]
    note: str
    ruling: str = ""
    evidence: str = ""
    settings: tuple[str, ...] = ()


@cache
def settings() -> Mapping[str, Sequence[Trial]]:
    """Every setting, by the names that the equations use."""
    general = {name: [setting] for name, setting in general_settings().items()}
    return {**general, **package_settings(), **numeric_settings()}


def _test(formula: str, where: Sequence[str], paper: Paper) -> tuple[str, list[str]]:
    """The evidence for a formula, and its settings. A proof or a failure ends the tests."""
    best: tuple[str, list[str]] = (UNDECIDED, [])
    for group in where:
        found: dict[str, list[str]] = {}
        for trial in settings()[group]:
            try:
                found.setdefault(trial.evidence(formula, paper), []).append(trial.name)
            except InputError as error:  # A formula without a meaning does not hold.
                return FAILS, [f"{trial.name}: {error}"]
            except NoAnswerError:
                found.setdefault(UNDECIDED, [])
        weakest = max(found, key=STRENGTH.index)
        if weakest in (PROVED, FAILS):
            return weakest, found[weakest]
        if STRENGTH.index(weakest) < STRENGTH.index(best[0]):
            best = (weakest, found[weakest])
    return best


def _tested(equation: Equation) -> Iterator[tuple[str, tuple[str, ...]]]:
    return (pair for pair in (*equation.assumes.items(), *equation.claims.items()) if pair[1])


def _rests_on(formula: str, where: Sequence[str]) -> set[int]:
    """The equations whose definitions or assumptions the tests of a formula use."""
    trials = [settings()[group][0] for group in where]
    if isinstance(trials[0], General) and "<" not in formula:
        del trials[1:]  # An identity is proved in its first setting, and never reaches the others.
    return {number for trial in trials for number in trial.rests_on(formula, PAPER)}


@cache
def users() -> dict[int, list[tuple[Equation, str]]]:
    """For each equation, the formulas of others that rest on it."""
    found: dict[int, list[tuple[Equation, str]]] = {equation.number: [] for equation in EQUATIONS}
    for other in (*EQUATIONS, *STATEMENTS):
        for formula, where in _tested(other):
            for number in _rests_on(formula, where):
                if other is not PAPER[number]:
                    found[number].append((other, formula))
    return found


def _examine(equation: Equation) -> Finding:
    """Test the equation as it stands, and what rests on it if it differs from the ledger's own.

    A definition cannot be false, but a changed one can make false what is derived from it.
    """
    own = next(
        (e for e in EQUATIONS if (e.number, e.label) == (equation.number, equation.label)), None
    )
    paper, affected = PAPER, []
    if own and (own.defines, own.assumes) != (equation.defines, equation.assumes):
        paper = Paper([equation if each is own else each for each in EQUATIONS])
        affected = users()[own.number]
    results = {formula: _test(formula, where, paper) for formula, where in _tested(equation)}
    if failed := [name for found, names in results.values() if found == FAILS for name in names]:
        return Finding(FAILS, tuple(dict.fromkeys(failed)), FAILS, FAILS)
    is_open = any(found == UNDECIDED for found, _ in results.values())
    for other, formula in affected:
        where = {**other.assumes, **other.claims}[formula]
        found, names = _test(formula, where, paper)
        if found == FAILS:
            place = f"T{other.number}" if other in STATEMENTS else f"({other.number})"
            return Finding(FAILS, tuple(f"{place}, for {name}" for name in names), FAILS, FAILS)
        # A proof that is lost leaves the change in doubt, even if a numerical trial passes.
        is_open = is_open or (found != PROVED and found != _test(formula, where, PAPER)[0])
    if is_open:
        return Finding(UNDECIDED, (), UNDECIDED, UNDECIDED)
    if not equation.claims:
        return Finding(DEFINITION, (), DEFINITION)
    claimed = [results.get(formula, (UNDECIDED, [])) for formula in equation.claims]
    evidence = max((found for found, _ in claimed), key=STRENGTH.index)
    shown_in = tuple(dict.fromkeys(name for _, names in claimed for name in names))
    return Finding(_VERDICTS.get(evidence, evidence), (), evidence, evidence, shown_in)


def judge(equation: Equation) -> Finding:
    """Test an equation. An erratum needs the correction to hold and the printed form to fail.

    Args:
        equation: One of `EQUATIONS`, or a variant of one from its method ``replacing``.

    Returns:
        A `Finding`. Its ``ruling`` is "proved in general", "exact on an example", "tried
        numerically" or "definition"; or "misprinted", "slip of notation", "gap" or "missing
        hypothesis"; or "fails" or "undecided". Its ``verdict`` is the same, but says "holds
        exactly" for the first two and "holds numerically" for the third.

    Example:
        >>> lemma = EQUATIONS[28 - 1]
        >>> judge(lemma).ruling, judge(lemma.replacing("z(t)", "x(t)")).ruling
        ('proved in general', 'fails')
    """
    correct = _examine(equation)
    if correct.ruling in (FAILS, UNDECIDED) or equation.misprint is None:
        return correct
    if not any(equation.misprint[0] in formula for formula in equation.formulas):
        return correct  # A variant that has lost the corrected text has no printed form.
    printed = _examine(equation.replacing(*equation.misprint))
    if printed.ruling != FAILS:
        return correct
    fault = equation.fault
    return Finding(fault, printed.failures, fault, correct.evidence, correct.settings)
