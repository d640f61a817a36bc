"""A model as the ``problem`` of a certificate: the keys of a plant file, with exact strings."""

from collections.abc import Iterable

import sympy as sp
from flint import fmpq
from sympy.printing.str import StrPrinter

from symtppf.errors import ProofError
from symtppf.model.computed import Matrix
from symtppf.model.description import Json, Model, Record, System, Term
from symtppf.model.matrix import ExactMatrix
from symtppf.model.plant import Plant
from symtppf.proving.equations import equation_of
from symtppf.proving.numerals import text


class _Printer(StrPrinter):
    """SymPy's text, in the spelling that the reader of files and the checker share."""

    def _print_Rational(self, number: sp.Rational) -> str:
        return str(fmpq(int(number.p), int(number.q)))  # Python refuses to print long integers.

    _print_Integer = _print_Rational

    def _print_ImaginaryUnit(self, _: sp.Expr) -> str:
        return "1j"

    def _print_Exp1(self, _: sp.Expr) -> str:
        return "exp(1)"

    def _print_Abs(self, call: sp.Expr) -> str:
        return f"abs({self._print(call.args[0])})"


def formula_text(value: sp.Expr) -> str:
    """The shorter of a number's decimal and its fraction, or the text of a formula.

    >>> [formula_text(sp.sympify(x)) for x in ("123/1000", "1/8", "E*I*x**2/3")]
    ['0.123', '1/8', 'exp(1)*1j*x^2/3']
    """
    plain = _Printer().doprint(value).replace("**", "^")
    if value.is_Rational:
        return min(text(fmpq(int(value.p), int(value.q))), plain, key=len)
    return plain


def formula_texts(values: Iterable[sp.Expr]) -> list[Json]:
    return [formula_text(value) for value in values]


def matrix_rows(matrix: Matrix) -> Json:
    if matrix.formula is None:
        raise ProofError("a certificate cannot state this loop, for a matrix of it has no formula")
    return [formula_texts(row) for row in matrix.formula.tolist()]


def plant_record(plant: Plant) -> Record:
    inputs = [matrix_rows(matrix) for matrix in plant.input_matrices]
    return {
        "A": matrix_rows(plant.state_matrix),
        "B": inputs,
        "delays": formula_texts(plant.delays),
    }


def problem_of(model: Model) -> Record:
    """What a certificate about ``model`` starts from. It has at most one parameter."""
    system = model.system()
    if system.is_explicit or system.inputs:
        _require_explicit(system)
        problem = model.problem() or written_out(system)
    else:
        problem = _with_derivatives(system)
    parameters = system.domain.parameters
    return problem | {"parameter": parameters[0].name} if parameters else problem


def written_out(system: System) -> Record:
    """A system whose matrices are all given by formulas."""
    _require_explicit(system)
    state = [matrix_rows(term.matrix) for term in system.state]
    delays = formula_texts(term.delay for term in system.state)
    plain = not (system.integral or system.coupling or system.divisor)
    if plain and system.gain is None:
        return {"A": state, "delays": delays}
    if not (plain and system.gain and delays == ["0"]):
        raise ProofError("a certificate cannot state this kind of loop; drop prove=True")
    gain = system.gain @ system.output if system.output else system.gain
    return {
        "A": state[0],
        "B": [matrix_rows(term.matrix) for term in system.inputs],
        "delays": formula_texts(term.delay for term in system.inputs),
        "controller": {"kind": "gain", "K": matrix_rows(gain)},
    }


def _with_derivatives(system: System) -> Record:
    """A system without inputs: solved for x′ if that is simple, and else by its equation in s."""
    if system.memory or system.integral or system.coupling or system.gain:
        raise ProofError("a certificate cannot state this kind of loop; drop prove=True")
    if (inverse := _inverse_mass(system)) is not None:
        terms = tuple(Term(inverse @ term.matrix, term.delay) for term in system.state)
        return written_out(System(terms, system.domain))
    rows, delays, divisor = equation_of(system)
    return {
        "rows": [formula_texts(row) for row in rows],
        "delays": formula_texts(delays),
        "divisor": formula_texts(divisor),
    }


def _inverse_mass(system: System) -> ExactMatrix | None:
    """E⁻¹, if E is rational and regular, and x′(t) is the only derivative."""
    mass = system.mass.formula if system.mass else None
    if mass is None or system.divisor or any(term.order for term in system.state):
        return None
    if not all(entry.is_Rational for entry in mass) or not (exact := mass.to_DM(sp.QQ)).det():
        return None
    return ExactMatrix(exact.inv().to_Matrix())


def _require_explicit(system: System) -> None:
    """Refuse what a problem has no key for, since a proof without it would be of another system."""
    terms = (*system.state, *system.inputs)
    unstated = {
        "a matrix E": system.mass is not None,
        "a derivative on the right side": any(term.order for term in terms),
        "an integral computed by quadrature": system.memory,
    }
    for feature, is_present in unstated.items():
        if is_present:
            raise ProofError(f"a certificate cannot state a system with {feature}; drop prove=True")
