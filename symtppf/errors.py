"""The errors and the warning that the package raises.

Each error also derives from the built-in one that a caller would expect, such as ``ValueError``.
"""

import inspect
import warnings


class SymtppfError(Exception):
    """Base of every error of this package.

    Example:
        >>> import symtppf as st
        >>> try:
        ...     st.Plant([[0, 1]], B=1, delays=1)
        ... except st.SymtppfError as error:
        ...     print(error)
        A must be square, but its shape is 1 × 2
    """


class InputError(SymtppfError, ValueError):
    """An argument or a file holds a value that cannot be used. It is a ``ValueError``."""


class InputTypeError(InputError, TypeError):
    """An argument is of a kind that cannot be used. It is also a ``TypeError``."""


class UncontrollableError(InputError):
    """The input cannot move a mode that is not stable."""


class UndetectableError(InputError):
    """The output does not show a mode that an observer has to move."""


class LimitError(InputError):
    """The request is past a stated limit on size, digits or work."""


class FileError(SymtppfError, OSError):
    """A file cannot be read or written. It is an ``OSError``."""


class NoAnswerError(SymtppfError, ArithmeticError, RuntimeError):
    """The input is valid, but no answer exists or none could be confirmed.

    It is an ``ArithmeticError`` and a ``RuntimeError``.
    """


class NoClosedFormError(NoAnswerError):
    """No formula is practical for this plant; numerical values still are."""


class ProofError(NoAnswerError):
    """A proof could not be finished. The claim may be true or false."""


class SymtppfWarning(UserWarning):
    """The answer stands, but rests on something that the user should know."""


def missing_value(parameter: object) -> InputError:
    """The error for a computation that needs a number where there is still a parameter."""
    advice = f"give it one with .subs({parameter}=...)"
    if str(parameter) == "t":
        advice += ', or if it is the time, give the model a period ("inf" if it does not repeat)'
    return InputError(f"the parameter {parameter} has no value; {advice}")


def warn(message: str) -> None:
    """Warn at the first caller outside the package."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith("symtppf."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, SymtppfWarning, stacklevel=level)
