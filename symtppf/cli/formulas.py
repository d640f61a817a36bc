"""A characteristic function that is typed where the name of a file may stand.

Nothing here may import SymPy, because the arguments of every command pass through it.
"""

import os
import re

# The variable, where it is no part of a longer name.
_VARIABLE = re.compile(r"(?<![A-Za-z_])(?:s|lambda)(?![A-Za-z\d_])|λ")
# Signs that are rare in the name of a file, as a slash and a hyphen without spaces are not.
_OPERATOR = re.compile(r"[+^*(=²³−]| - ")
# A dot and a letter, unless they are part of a number such as 2.e3.
_EXTENSION = re.compile(r"\.(?![eE]\d+$)[A-Za-z]\w*$")


def is_formula(text: str) -> bool:
    """Whether an argument is a formula. The name of a file is none, even if it is mistyped.

    >>> [is_formula(text) for text in ("s + exp(-s)", "s+1 (old).toml", "runs/s-2")]
    [True, False, False]
    """
    if names_file(text):
        return False
    return "exp(" in text or bool(has_variable(text) and _OPERATOR.search(text))


def names_file(text: str) -> bool:
    """Whether a file has this name, or it ends in an extension."""
    return os.path.lexists(text) or bool(_EXTENSION.search(text.strip()))


def divides_by_variable(text: str) -> bool:
    """Whether s stands below a slash, as in a transfer function."""
    return any(has_variable(below) for below in re.findall(r"/\s*(\([^)]*|\w+)", text))


def has_variable(text: str) -> bool:
    """Whether the name s or λ stands in ``text``."""
    return bool(_VARIABLE.search(text))


def shielded(argument: str) -> str:
    """``argument``, with a space before a formula whose minus sign would make it an option."""
    is_signed = argument.startswith("-") and not argument.startswith("--")
    return (
        f" {argument}"
        if is_signed and has_variable(argument) and is_formula(argument)
        else argument
    )
