"""Showing a formula in Jupyter, typeset with the conditions under which it holds."""

from collections.abc import Sequence

import sympy as sp

from symtppf.formats.export import latex
from symtppf.formats.stages import Stages
from symtppf.model.typeset import typeset


def displayed(
    name: str, matrix: sp.MatrixBase | Stages, conditions: Sequence[sp.Basic], note: str = ""
) -> str:
    """``name = matrix`` for Jupyter, with the conditions and a ``note`` below it."""
    lines = [latex(matrix, name)]
    if conditions:
        lines.append(r"\text{if } " + r",\quad ".join(map(typeset, conditions)))
    if note:
        lines.append(rf"\text{{{note.replace('<= gamma <=', '≤ γ ≤')}}}")
    return r"$\displaystyle \begin{gathered}" + r" \\ ".join(lines) + r"\end{gathered}$"
