"""A formula in s as it is pasted from a paper or a program, in the plain form of `parser`."""

import re

import sympy as sp

from symtppf.errors import InputError
from symtppf.model.expressions import FUNCTIONS
from symtppf.model.latex import EULER, to_plain, undecorated
from symtppf.model.matrix import is_list
from symtppf.model.parser import normalised, spelled

_MODULE = re.compile(r"(?<![\w.])(?:np|numpy|sp|sym|sympy|c?math|mp|mpmath)\.(?=[a-z])")
# MATLAB's .^, .* and ./
_ELEMENTWISE = re.compile(r"\.(?=[*/^])")
# What copying from a PDF leaves of a power of e: e-s, e−τs, 2e−3s. Only 2e-3s is a plain number.
_FLATTENED = r"(?<![A-Za-z_])e(?: ?−| -|(?<![\d.]e)-|-(?!\d))(?! )(?:[\w.]* ?)?{0}"


def sides(text: str, variable: str) -> list[str]:
    r"""The formula, or the two sides of an equation. A name such as ``D(s) =`` in front goes.

    >>> sides("D(s) = s.^2 + np.exp(-s) = 0;", "s")
    [' s^2 + exp(-s) ', ' 0']
    >>> sides(r"e^{-sT}", "s"), sides(r"$e^{-sT}$", "s")
    (['e^(-sT)'], ['((e)^(-(s)(T)))'])
    """
    _refuse_flattened_power(text, variable)
    is_latex = bool(re.search(r"[\\$]", text))
    if is_latex:
        text = undecorated(text).replace("&", " ")
    parts = re.split("==?", normalised(text).strip().rstrip(";, "))
    if len(parts) > 1 and _is_name(parts[0], variable):
        del parts[0]
    if len(parts) > 2:
        raise InputError("it has more than one '='")
    if len(parts) == 2 and not all(part.strip() for part in parts):
        raise InputError("one side of its '=' is empty")
    if is_latex:
        return [_from_latex(part, variable) for part in parts]
    return [_from_program(part) for part in parts]


def usual_variable(function: object) -> str:
    """s, unless the formula has only λ, which SymPy's users spell lamda."""
    names = _names(function)
    return next((name for name in ("s", "lambda", "lamda") if name in names), "s")


def _names(function: object) -> set[str]:
    if isinstance(function, sp.Basic | sp.MatrixBase):
        return {spelled(str(found)) for found in function.free_symbols}
    if isinstance(function, str):
        return {spelled(name) for name in re.findall(r"[A-Za-z][A-Za-z\d_]*|λ", function)}
    entries = function if is_list(function) else ()
    return {name for entry in entries for name in _names(entry)}


def _is_name(side: str, variable: str) -> bool:
    argument = rf"\\?{variable}|λ" if variable == "lambda" else rf"\\?{variable}"
    name = r"\\?(?![\d_])\w+(?:\{\w+\})?"
    match = re.fullmatch(rf"\s*({name})\s*\(\s*(?:{argument})\s*\)\s*", side)
    return bool(match and match[1].lstrip("\\") not in (variable, *FUNCTIONS))


def _refuse_flattened_power(text: str, variable: str) -> None:
    letter = "(?:λ|lambda)" if variable == "lambda" else variable
    if found := re.search(_FLATTENED.format(letter), text):
        raise InputError(
            f"{found[0]!r} may be a power of e that has lost its raised exponent; write "
            "e^(-...) for that, and otherwise exp(1) for e, or a plain - within a number"
        )


def _from_latex(text: str, variable: str) -> str:
    if "⟦" in text:
        raise InputError("a matrix in LaTeX is not read; write it like [s, -1; 2 exp(-s), s + 1]")
    return to_plain(text.strip().removesuffix("."), [variable]).replace(EULER, "e")


def _from_program(text: str) -> str:
    text = _ELEMENTWISE.sub("", _MODULE.sub("", text))
    # Braces group as in LaTeX, e^{-s} and tau_{1}, and square brackets as in print.
    return re.sub(r"_\{(\w+)\}", r"_\1", text).translate(str.maketrans("{}[]", "()()"))
