"""The models that a file gives by formulas in s: a characteristic function, or a loop."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from symtppf.errors import InputError
from symtppf.formats.keys import key_of
from symtppf.model.characteristic import CharacteristicEquation, characteristic
from symtppf.model.terms import listed_delays
from symtppf.model.transfer_loop import TransferLoop, feedback

# The key that marks each kind of model, and the keys that may stand beside it.
_COMPANIONS = {
    "characteristic": ("delays", "powers", "variable"),
    "P": ("C", "delays"),
}


def check_companions(keys: Iterable[str | None]) -> None:
    """Refuse a file with keys of two kinds of model, of which one would go unread."""
    given = [key for key in keys if key not in (None, "version")]
    kind = next((key for key in _COMPANIONS if key in given), None)
    for key in given:
        if kind is None and key in ("powers", "variable"):
            raise InputError(f"the key {key} goes with the key characteristic, which is missing")
        if kind is not None and key not in (kind, *_COMPANIONS[kind]):
            raise InputError(
                f"the key {key} does not go with {kind}, which takes only "
                f"{', '.join(_COMPANIONS[kind])} and [parameters]"
            )


def holds_loop(names: Iterable[str]) -> bool:
    """Whether one of the names gives P, so that C is a controller and no output matrix."""
    return "P" in map(key_of, names)


def formula_model(
    table: Mapping[str, Any], delays: Any, matrix: Callable[[object, str], Any]
) -> CharacteristicEquation | TransferLoop:
    """The model of the keys in ``table``. ``matrix`` reads the text or the file of a matrix."""
    if "P" in table:
        listed = [0] if delays is None else listed_delays(delays)
        if listed is not None and len(listed) != 1:
            raise InputError(f"a loop has one delay, not {len(listed)}; write others into P or C")
        return feedback(table["P"], table.get("C", 1), delays if listed is None else listed[0])
    function = table["characteristic"]
    powers: Any = table.get("powers")
    if delays is not None or powers is not None:
        function = matrix(function, "characteristic")
    if isinstance(powers, str):
        powers = powers.strip().lower()
    return characteristic(function, delays=delays, powers=powers, variable=table.get("variable"))
