"""The matrix C of a plant's output y = Cx."""

from symtppf.errors import InputError
from symtppf.model.feedback import as_row
from symtppf.model.matrix import ExactMatrix


def read_output(C: object, states: int) -> ExactMatrix:
    """C, from a matrix in any form or from a state-space model without feedthrough."""
    if hasattr(C, "dt") and hasattr(C, "C") and hasattr(C, "D"):
        require_no_feedthrough(ExactMatrix(C.D, "D"))
        C = C.C
    output = ExactMatrix(as_row(C) if states > 1 else C, "C")
    rows, columns = output.shape
    if columns != states:
        advice = "transpose it" if rows == states else "it needs one column per state"
        raise InputError(f"C has the shape {rows} × {columns} but A has {states} columns; {advice}")
    return output


def require_no_feedthrough(D: ExactMatrix) -> None:
    """Refuse y = Cx + Du, which does not say by how much that input is delayed."""
    if not D.is_zero:
        raise InputError(
            "D is not zero, but an observer takes y = C x. If you know the input that reaches y "
            "through D, with its delay, subtract it from the measurement and leave D out"
        )
