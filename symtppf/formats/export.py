"""A matrix of formulas as LaTeX, or as a stand-alone function in another language."""

import keyword
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import sympy as sp
from sympy.printing.c import C99CodePrinter
from sympy.printing.julia import JuliaCodePrinter
from sympy.printing.octave import OctaveCodePrinter
from sympy.printing.pycode import PythonCodePrinter

from symtppf.arithmetic.constants import is_real, nearest_double
from symtppf.errors import InputError, LimitError, NoAnswerError
from symtppf.formats.layout import Names, abbreviated
from symtppf.formats.stages import Stages
from symtppf.formats.widths import LINE, aligned, equation_rows, matrix_width, pieces_of, width
from symtppf.model.expressions import FUNCTIONS
from symtppf.model.typeset import Numeral, plain, typeset

# One list for all languages, so that a parameter has the same name in each.
_RESERVED = {
    *keyword.kwlist,
    *FUNCTIONS,
    *"""pi e math numpy float double pow fabs atan2 sign result zeros
    auto case char const default do enum extern goto inline int long register restrict short
    signed sizeof static struct switch typedef union unsigned void volatile asm typeof bool true
    false linux unix i386 main nullptr alignas alignof constexpr static_assert thread_local
    math_errhandling catch classdef elseif end function otherwise parfor persistent spmd until
    endif endfor endwhile endswitch endfunction endparfor endspmd endclassdef endmethods endevents
    endproperties endenumeration endarguments end_try_catch unwind_protect end_unwind_protect
    unwind_protect_cleanup varargin varargout baremodule begin export let local macro module quote
    using isa where ccall""".split(),  # noqa: SIM905
}
# The macros of C's math.h, which would replace a parameter of the same name.
_C_MACRO = re.compile(r"(?:M|FP|MATH|HUGE)_.*[^_]|S?NAN[FL]?|INFINITY|MAXFLOAT|NULL")
# MATLAB allows a name 63 characters, and some are left for the underscores that make it unique.
_LONGEST_NAME = 50
# Larger whole numbers overflow an int of C, so they are written as doubles.
_INT_LIMIT = 2**31
# Just inside the range of the doubles that have their full precision.
_LEAST_DOUBLE, _GREATEST_DOUBLE = 3e-308, 1.7e308
# A constant sum that is this much smaller than its terms would lose two digits in doubles.
_MOST_CANCELLATION = 100
# A matrix in plain text stays on one line if that is shorter than this.
_TEXT_LINE = 100


def latex(formula: sp.MatrixBase | Stages, name: str = "", names: Names | None = None) -> str:
    r"""``formula`` for LaTeX's math mode with amsmath, after ``name =`` if a name is given.

    A wide matrix is shown transposed. Longer formulas get named parts, defined below the matrix,
    unless they are among the ``names`` that the document has defined already.

    >>> print(latex(sp.Matrix([[sp.Symbol("gamma") ** 2, 0]])))
    \left[\begin{matrix}\gamma^{2} & 0\end{matrix}\right]
    """
    if isinstance(formula, Stages):
        return formula.latex(name, names or Names())
    factor, body, definitions = abbreviated(formula, names)
    head = typeset(body)
    if body.rows < body.cols and width(factor) + matrix_width(body) > LINE:
        head = typeset(body.T) + r"^{\mathrm{T}}"
    if factor != 1:
        head = (rf"\left({typeset(factor)}\right)" if factor.is_Add else typeset(factor)) + head
    if not definitions:
        return f"{name} = {head}" if name else head
    rows = [f"{name} &= {head}" if name else f"& {head}"]
    for symbol, value in definitions:
        rows += equation_rows(typeset(symbol), pieces_of(value))
    return aligned(rows)


def plain_text(formula: sp.MatrixBase | Stages, name: str, names: Names) -> str:
    """``name = formula`` and the definitions of its parts. `check` reads a matrix in this form."""
    if isinstance(formula, Stages):
        return formula.text(name, names)
    factor, body, definitions = abbreviated(formula, names)
    head = f"{name} = "
    if factor != 1:
        head += f"({plain(factor)}) * " if factor.is_Add else f"{plain(factor)} * "
    rows = [", ".join(map(plain, row)) for row in body.tolist()]
    lines = [f"{head}[{'; '.join(rows)}]"]
    if len(lines[0]) >= _TEXT_LINE:
        inside = ",\n    ".join(map(plain, body)) if body.rows == 1 else ";\n    ".join(rows)
        lines = [f"{head}[\n    {inside}\n]"]
    return "\n".join(lines + [f"  {symbol} = {plain(value)}" for symbol, value in definitions])


def commented(notes: Iterable[str], language: str) -> str:
    """The ``notes`` as whole lines of comments, in a language or in "latex"."""
    form = {"c": "/* {} */", "matlab": "    % {}", "latex": "% {}"}.get(language, "# {}")
    return "".join(form.format(note) + "\n" for note in notes if note)


class _Doubles:
    """Prints each float as its shortest decimal."""

    def _print_Float(self, number: sp.Float) -> str:
        return repr(float(number))


@dataclass(frozen=True)
class _PrintedFunction:
    """A function whose parts are already printed in the target language."""

    name: str
    arguments: list[str]
    steps: list[str]
    entries: list[str]
    shape: tuple[int, int]
    comments: str

    @property
    def call(self) -> str:
        return f"{self.name}({', '.join(self.arguments)})"

    @property
    def summary(self) -> str:
        return f"A {self.shape[0]} x {self.shape[1]} matrix. Generated by symtppf."

    def body(self, to_double: str, zeros: str, place: str, first: int, end: str = "") -> str:
        """The statements that fill ``result``, in a language whose indices start at ``first``."""
        lines = [f"{argument} = {to_double}({argument})" for argument in self.arguments]
        lines += [*self.steps, f"result = {zeros}"]
        for index, entry in enumerate(self.entries):
            row, column = divmod(index, self.shape[1])
            lines.append(f"result{place.format(row + first, column + first)} = {entry}")
        return "\n".join(f"    {line}{end}" for line in lines)


class _Python(_Doubles, PythonCodePrinter):
    def source(self, f: _PrintedFunction) -> str:
        head = f'import math\n\nimport numpy\n\n\n{f.comments}def {f.call}:\n    """{f.summary}"""'
        body = f.body("float", f"numpy.zeros({f.shape})", "[{}, {}]", first=0)
        return f"{head}\n{body}\n    return result\n"


class _Matlab(_Doubles, OctaveCodePrinter):
    def source(self, f: _PrintedFunction) -> str:
        body = f.body("double", f"zeros{f.shape}", "({}, {})", first=1, end=";")
        return f"function result = {f.call}\n    % {f.summary}\n{f.comments}{body}\nend\n"


class _Julia(_Doubles, JuliaCodePrinter):
    def source(self, f: _PrintedFunction) -> str:
        body = f.body("float", f"zeros{f.shape}", "[{}, {}]", first=1)
        return f"# {f.summary}\n{f.comments}function {f.call}\n{body}\n    return result\nend\n"

    def _print_Exp1(self, _: sp.Expr) -> str:
        return "exp(1)"


class _C(_Doubles, C99CodePrinter):
    def __init__(self) -> None:
        super().__init__({"math_macros": {}})  # M_PI and its like are not standard C.

    def source(self, f: _PrintedFunction) -> str:
        head = f"#include <math.h>\n\n/* {f.summary} It is written to result row by row. */"
        arguments = (f"double {name}" for name in [*f.arguments, f"result[{len(f.entries)}]"])
        body = "".join(f"    const double {step};\n" for step in f.steps)
        body += "".join(f"    result[{k}] = {entry};\n" for k, entry in enumerate(f.entries))
        return f"{head}\n{f.comments}void {f.name}({', '.join(arguments)})\n{{\n{body}}}\n"

    _print_Pi = _print_Exp1 = _print_NumberSymbol = _Doubles._print_Float


# Each language's class prints a formula, as SymPy's printers do, and the ``source`` of a function.
_LANGUAGES = {"python": _Python, "c": _C, "matlab": _Matlab, "julia": _Julia}


def check_language(language: object) -> str:
    """The name of a language as this package spells it. Octave's code is MATLAB's."""
    known = [*_LANGUAGES, "octave", "mpmath"]
    if not isinstance(language, str) or language.lower() not in known:
        raise InputError(f"the language must be one of {', '.join(known)}, not {language!r}")
    return language.lower().replace("octave", "matlab")


def source_code(
    matrix: sp.MatrixBase,
    arguments: Sequence[sp.Symbol],
    language: str,
    name: str,
    conditions: Sequence[sp.Basic] = (),
    notes: Sequence[str] = (),
) -> str:
    """A function ``name(*arguments)`` that evaluates ``matrix`` in double precision.

    The ``conditions`` under which it holds and the ``notes`` become comments.

    >>> end = sp.Symbol("end")
    >>> print(source_code(sp.Matrix([[end**2]]), [end], "matlab", "gain"), end="")
    function result = gain(end_)
        % A 1 x 1 matrix. Generated by symtppf.
        end_ = double(end_);
        result = zeros(1, 1);
        result(1, 1) = end_.^2;
    end
    """
    language = check_language(language)
    if missing := matrix.free_symbols - set(arguments) - matrix.atoms(Numeral):
        raise InputError(f"{min(map(str, missing))} is in the formula but is not an argument")
    printer = _LANGUAGES[language]
    function, safe, temporaries = safe_names(name, arguments)
    steps, entries = sp.cse([_portable(entry, safe) for entry in matrix], symbols=temporaries)

    def show(expr: sp.Expr) -> str:
        try:
            return printer().doprint(expr)
        except NotImplementedError:
            raise NoAnswerError(f"{language} has no function for a part of {expr}") from None

    names = [symbol.name for symbol in safe.values()]
    assignments = [f"{symbol.name} = {show(value)}" for symbol, value in steps]
    comments = commented([*valid_where(conditions, safe), *notes], language)
    values = list(map(show, entries))
    printed = _PrintedFunction(function, names, assignments, values, matrix.shape, comments)
    return printer().source(printed)


def valid_where(conditions: Sequence[sp.Basic], safe: dict[sp.Symbol, sp.Symbol]) -> list[str]:
    """A sentence for each condition, in the ``safe`` names, which cannot end a comment."""
    return [
        f"Valid where {plain(c.lhs.xreplace(safe))} {c.rel_op} {plain(c.rhs.xreplace(safe))}."
        for c in conditions
    ]


def safe_names(
    name: str, arguments: Sequence[sp.Symbol], own: str = ""
) -> tuple[str, dict[sp.Symbol, sp.Symbol], Iterator[sp.Symbol]]:
    """Legal names for a function, its arguments and its temporaries, apart from its ``own``."""
    taken = {*_RESERVED, *own.split()}
    function = _identifier(name, taken)
    safe = {old: sp.Symbol(_identifier(old.name, taken), real=True) for old in arguments}
    return function, safe, sp.numbered_symbols("t", start=1, exclude=list(map(sp.Symbol, taken)))


def function_name(name: str) -> str:
    """A legal name for a function of γ alone."""
    return _identifier(name, {*_RESERVED, "mpmath"})


def _identifier(name: str, taken: set[str]) -> str:
    """A name like ``name`` that is legal in every language and not yet taken."""
    name = re.sub(r"\W", "_", name, flags=re.ASCII)[:_LONGEST_NAME]
    if not name[:1].isalpha():
        name = f"p{name}"
    while name in taken or _C_MACRO.fullmatch(name):
        name += "_"
    taken.add(name)
    return name


def _portable(expr: sp.Expr, safe: dict[sp.Symbol, sp.Symbol]) -> sp.Expr:
    """``expr`` in the safe names, with literals for constants that a double formula would spoil."""
    if expr in safe:
        return safe[expr]
    if isinstance(expr, Numeral):
        return sp.Float(_portable(sp.Rational(expr.name), safe), precision=53)
    if expr.is_Rational and max(abs(expr.p), expr.q) < _INT_LIMIT:
        return expr
    if not expr.free_symbols and (expr.is_Rational or _needs_literal(expr)):
        value = nearest_double(expr).real
        if not is_real(expr):
            raise NoAnswerError(f"the formula has the complex constant {expr}; it must be real")
        if abs(value) > _GREATEST_DOUBLE or (expr.is_Rational and abs(value) < _LEAST_DOUBLE):
            raise LimitError("a coefficient is past the range of doubles; rescale the model")
        return sp.Float(value)
    return expr.func(*(_portable(part, safe) for part in expr.args)) if expr.args else expr


def _needs_literal(constant: sp.Expr) -> bool:
    """Whether the languages lack a function for ``constant``, or its terms nearly cancel."""
    if constant.has(sp.CRootOf, sp.I, sp.LambertW):
        return True
    if not constant.is_Add:
        return False
    largest = max(abs(nearest_double(term)) for term in constant.args)
    return _MOST_CANCELLATION * abs(nearest_double(constant)) < largest
