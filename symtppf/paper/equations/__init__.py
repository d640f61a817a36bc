"""The paper's numbered equations, and some claims of its text, written so as to be checked."""

from symtppf.paper.equations import consensus, illustration, reduction, stability, text

EQUATIONS = tuple(
    sorted(
        (*reduction.EQUATIONS, *stability.EQUATIONS, *consensus.EQUATIONS, *illustration.EQUATIONS),
        key=lambda equation: equation.number,
    )
)
"""The numbered equations in order, so that (n) is ``EQUATIONS[n - 1]``. `judge` tests one."""
STATEMENTS = text.STATEMENTS
"""The claims of the text that have no number."""
