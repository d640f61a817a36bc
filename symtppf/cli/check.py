"""``symtppf check``: a user's formula against the derived one, or the paper's ledger."""

import re
import sys

import sympy as sp

import symtppf
from symtppf.cli import inputs
from symtppf.cli.options import CheckOptions
from symtppf.cli.terminal import DONE, NO_ANSWER, emit, progress, tell
from symtppf.errors import InputError
from symtppf.formats.decoding import decoded, read_bytes
from symtppf.model.typeset import plain

# The name of a gain in a formula, as F_TPF or F_{\mathrm{TPPF}}.
_LABEL = re.compile(r"F_\W*(?:[a-z]+\W*)?(TPP?F)\b", re.IGNORECASE)


def _run_ledger(as_json: bool) -> int:
    """Print the verdict on each equation of the paper."""
    from symtppf.paper.ledger import ledger

    with progress("checking the paper"):
        result = ledger()
    emit(result.as_json(), result.text(), as_json)
    return DONE if result.ok else NO_ANSWER


def run(options: CheckOptions) -> int:
    """Compare with the target, else with the gains that the text names, else with either gain."""
    if options == CheckOptions(as_json=options.as_json):
        return _run_ledger(options.as_json)
    formula, target, horizon = options.formula, options.target, options.horizon
    for word in (str(options.file), formula or ""):
        if re.match(r"--[a-z]", word):
            raise InputError(f"there is no option {word}; see symtppf check --help")
    if options.file is None or (formula is None) == (options.formula_file is None):
        raise InputError("give a plant file and one formula: as text, as - for stdin, or by --from")
    plant = inputs.Source(options.file, options).plant(symbolic=True)
    if options.formula_file is not None:
        text = decoded(read_bytes(options.formula_file))
    else:
        text = decoded(sys.stdin.buffer.read()) if formula == "-" else str(formula)
    named = [str(target)] if target else sorted({m.lower() for m in _LABEL.findall(text)})
    if horizon is not None and named and "tppf" not in named and target != "tpf":
        tell("warning", f"--horizon belongs to the TPPF, and is not used for {named[0].upper()}")
    verdicts = {}
    with progress("checking"):
        for name in named or ("tpf", "tppf"):
            derived = _derived(
                plant, name, horizon if target or name == "tppf" else None, options.slower_than
            )
            verdicts[name] = symtppf.check(text, derived)
    if not named:
        verdicts = {name: v for name, v in verdicts.items() if v.holds} or verdicts
    outcomes = {verdict.holds for verdict in verdicts.values()}
    # A claim must equal every target that it names, or else any one gain.
    precedence = (False, None, True) if named else (None, False, True)
    holds = next(outcome for outcome in precedence if outcome in outcomes)
    data = {"holds": holds, **{name: _as_json(verdict) for name, verdict in verdicts.items()}}
    report = "\n\n".join(f"{name.upper()}: {verdict}" for name, verdict in verdicts.items())
    emit(data, report, options.as_json)
    return DONE if holds else NO_ANSWER


def _derived(
    plant: symtppf.Plant, name: str, horizon: str | None, slower_than: str | None
) -> "symtppf.Gain | sp.Matrix":
    if name in ("tpf", "tppf"):
        return inputs.gains(plant, name, horizon, slower_than)[name]
    return getattr(symtppf.low_gain(plant, slower_than=slower_than), name)


def _as_json(verdict: "symtppf.Verdict") -> dict[str, object]:
    gap, point = verdict.difference, verdict.counterexample
    return {
        "holds": verdict.holds,
        "entries": [[row + 1, column + 1] for row, column in verdict.entries],
        "difference": None if gap is None else [list(map(plain, row)) for row in gap.tolist()],
        "counterexample": None if point is None else {str(k): str(v) for k, v in point.items()},
        "values": verdict.values,
        "hints": verdict.hints,
    }
