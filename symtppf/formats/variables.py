"""The named values of a file, whatever its format."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NoReturn

import numpy as np

from symtppf.errors import InputError, LimitError
from symtppf.model.matrix import MAX_SIZE

# Room for four matrices of the largest size in one array.
MAX_ENTRIES = 4 * MAX_SIZE**2


@dataclass(frozen=True)
class Variable:
    """A value that is read only if the model needs it, so that no other can be in the way."""

    read: Callable[[], Any]
    """Gives what a TOML file would hold, an array, or for a struct its `Variables`."""
    shape: tuple[int, ...] | None = None
    """Known for numbers only."""
    is_struct: bool = False
    made_from: frozenset[str] = frozenset()
    """The variables from which a script computed this one."""
    fault: str = ""
    """Why it cannot be read, if that is known beforehand."""

    @classmethod
    def of(cls, value: object, shape: tuple[int, ...] | None = None) -> "Variable":
        """A value that is at hand."""
        return cls(lambda: value, shape)

    @classmethod
    def unreadable(cls, fault: str) -> "Variable":
        """A value that is refused with the message ``fault``, if it is needed."""

        def refuse() -> NoReturn:
            raise InputError(fault)

        return cls(refuse, fault=fault)


Variables = Mapping[str, Variable]


def check_entries(name: str, entries: int) -> None:
    """Refuse an array that is too large, before it is unpacked."""
    if entries > MAX_ENTRIES:
        raise LimitError(f"{name} is past the limit of {MAX_SIZE} rows and columns")


def numeric(array: np.ndarray) -> np.ndarray | np.number:
    """An array of numbers with truth values as 0 and 1, or its entry if it has only one."""
    array = array.astype(int) if array.dtype.kind == "b" else array
    return array.flat[0] if array.size == 1 else array
