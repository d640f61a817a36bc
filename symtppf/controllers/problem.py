"""A designed loop as the ``problem`` of a certificate, from which the checker derives the gain."""

import sympy as sp
from flint import arb, fmpq

from symtppf.arithmetic.precision import LOW_BITS, precision
from symtppf.errors import ProofError
from symtppf.model.description import Record
from symtppf.model.plant import Plant
from symtppf.proving.numerals import rounded, text
from symtppf.proving.problems import formula_text, plant_record
from symtppf.symbolic.design import LowGain


def designed_loop(
    kind: str, design: LowGain, horizon: sp.Expr | None, plant: Plant, gamma: sp.Expr
) -> Record | None:
    """The problem, or None if a parameter of A decides which modes the gain leaves alone."""
    own = design.plant
    if design.modes.stable and own.state_matrix.parameters:
        return None
    controller: Record = {"kind": kind, "gamma": formula_text(gamma)}
    if horizon is not None and horizon != own.total_delay:
        controller["horizon"] = formula_text(horizon)
    if design.modes.stable:
        controller["slower_than"] = dividing_rate(design)
    true: Record = {} if plant == own else {"true_plant": plant_record(plant)}
    return plant_record(own) | {"controller": controller} | true


def dividing_rate(design: LowGain) -> str:
    """A short decimal σ such that the controlled modes are just those with Re λ > −σ."""
    with precision(LOW_BITS):
        eigenvalues = design.modes.eigenvalues
        alone = max(e.ball.real.upper() for e in eigenvalues if e.side < 0)
        controlled = min([arb(0), *(e.ball.real.lower() for e in eigenvalues if e.side >= 0)])
        if not controlled > alone:
            raise ProofError(
                "no vertical line parts the controlled modes from the others, as a certificate "
                "needs; write the entries of A exactly"
            )
        asked = design.slower_than
        if asked.is_Rational and alone < -fmpq(asked.p, asked.q) < controlled:
            return formula_text(asked)
        return text(rounded(-(alone + controlled) / 2, (controlled - alone) / 3))
