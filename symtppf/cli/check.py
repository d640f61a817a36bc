"""``symtppf check``: a user's formula against the derived one, or the paper's ledger."""

import re
import sys
from pathlib import Path
from typing import Any

import symtppf
from symtppf.cli import inputs
from symtppf.cli.terminal import DONE, NO_ANSWER, emit, progress, tell
from symtppf.errors import InputError
from symtppf.formats.decoding import decoded, read_bytes
from symtppf.model.typeset import plain

_LABEL = re.compile(r"F_\W*(?:[a-z]+\W*)?(TPP?F)\b", re.IGNORECASE)


def run_ledger(as_json: bool) -> int:
    """Print the verdict on each equation of the paper."""
    from symtppf.paper.ledger import ledger

    with progress("checking the paper"):
        result = ledger()
    emit(result.as_json(), result.text(), as_json)
    return DONE if result.ok else NO_ANSWER


def run(
    model: inputs.Source | None,
    formula: str | None,
    source: Path | None,
    target: str | None,
    horizon: str | None,
    as_json: bool,
) -> int:
    """Compare with the target, else with the gains that the text names, else with either gain."""
    for word in (str(model and model.file), formula or ""):
        if re.match(r"--[a-z]", word):
            raise InputError(f"there is no option {word}; see symtppf check --help")
    if model is None or (formula is None) == (source is None):
        raise InputError("give a plant file and one formula: as text, as - for stdin, or by --from")
    plant = model.plant(symbolic=True)
    if source is not None:
        text = decoded(read_bytes(source))
    else:
        text = decoded(sys.stdin.buffer.read()) if formula == "-" else str(formula)
    named = [str(target)] if target else sorted({m.lower() for m in _LABEL.findall(text)})
    if horizon is not None and named and "tppf" not in named and target != "tpf":
        tell("warning", f"--horizon belongs to the TPPF, and is not used for {named[0].upper()}")
    with progress("checking"):
        verdicts = {
            name: symtppf.check(
                text, _derived(plant, name, horizon if target or name == "tppf" else None)
            )
            for name in named or ("tpf", "tppf")
        }
    if not named:
        verdicts = {name: v for name, v in verdicts.items() if v.holds} or verdicts
    outcomes = {verdict.holds for verdict in verdicts.values()}
    # A claim must equal every target that it names, or else any one gain.
    holds = next(
        v for v in ((False, None, True) if named else (None, False, True)) if v in outcomes
    )
    data = {"holds": holds, **{name: _as_json(verdict) for name, verdict in verdicts.items()}}
    emit(data, "\n\n".join(f"{name.upper()}: {v}" for name, v in verdicts.items()), as_json)
    return DONE if holds else NO_ANSWER


def _derived(plant: Any, name: str, horizon: str | None) -> Any:
    if name in ("tpf", "tppf"):
        return inputs.controllers(plant, name, horizon)[name]
    return getattr(symtppf.low_gain(plant), name)


def _as_json(verdict: Any) -> dict[str, Any]:
    gap, point = verdict.difference, verdict.counterexample
    return {
        "holds": verdict.holds,
        "entries": [[row + 1, column + 1] for row, column in verdict.entries],
        "difference": None if gap is None else [list(map(plain, row)) for row in gap.tolist()],
        "counterexample": None if point is None else {str(k): str(v) for k, v in point.items()},
        "values": verdict.values,
        "hints": verdict.hints,
    }
