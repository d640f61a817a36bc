"""The one SymPy symbol that each name stands for."""

import sympy as sp

# Not declared positive: SymPy would then try to find the sign of every polynomial in γ.
gamma = sp.Symbol("gamma", real=True)
"""The low-gain parameter γ, as it appears in every formula of a design."""


def symbol(name: str) -> sp.Symbol:
    """The symbol that a parameter called ``name`` has in every formula.

    SymPy tells symbols apart by their assumptions too, so ``sympy.Symbol(name)`` is another one.

    Args:
        name: The parameter's name, with Greek letters written out.

    Returns:
        The real SymPy symbol of that name.

    Example:
        >>> symbol("tau").is_real, symbol("gamma") == gamma
        (True, True)
    """
    return sp.Symbol(name, real=True)
