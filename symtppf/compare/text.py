"""A typed or pasted formula, plain or LaTeX, as an expression or a matrix."""

import re
from collections.abc import Collection

import sympy as sp

from symtppf.errors import InputError, LimitError
from symtppf.model.expressions import FUNCTIONS, substitute
from symtppf.model.latex import EULER, TRANSPOSE, is_latex, to_plain, undecorated
from symtppf.model.matrix_text import check_rectangular, split_matrix
from symtppf.model.parser import MAX_LENGTH, normalised, parse, spelled
from symtppf.model.symbols import symbol

_MATRIX = re.compile(r"⟦([^⟦⟧]*)⟧('?)")
_PLAIN_MATRIX = re.compile(r"\[(?:[^][]|\[[^][]*\])*\](?:\.?['’]|\^T|\.T)?")
# With a number after it, the name of the symbol that stands in for a matrix.
_PLACEHOLDER = "matrixNo"
_STYLE = re.compile(r"\\(?:math[a-z]+|text[a-z]*|boldsymbol|bm|bf|rm|hat|bar|tilde)(?![A-Za-z])")
_WORD = r"(?:\\?[A-Za-z][A-Za-z\d]*|[Α-Ωα-ω]\d*)"
# A left side such as "F_{TPF}(\gamma)": a stem, subscripts and arguments.
_NAME = re.compile(
    rf"""[{{\s]* (?P<stem>{_WORD}) [}}\s]*
    (?: _ \s* (?: \{{ (?: [\w\s,\\] | \{{[\w\s,\\]*\}} )* \}} | \\?[^\W_]+ ) [}}\s]* )*
    (?P<arguments> \( \s* {_WORD}[\w{{}}]* \s* (?: , \s* {_WORD}[\w{{}}]* \s* )* \) )? [}}\s]*""",
    re.VERBOSE,
)
# A longer left side is no name, and the pattern above could take long to find that out.
_LONGEST_NAME = 200


def read_formula(text: str, known: Collection[str] = (), label: str = "") -> sp.Basic:
    r"""The value of ``text``, in which the ``known`` names are expected.

    A left side must be a name, like ``F =``. Further equations define names that the first uses.
    Among several unrelated equations, the one whose left side ends in ``label`` is taken.

    >>> read_formula(r"F = \gamma \begin{bmatrix} a & e^{-\gamma} \end{bmatrix} \\ a = 2")
    Matrix([[2*gamma, gamma*exp(-gamma)]])
    """
    if len(text) > 10 * MAX_LENGTH:
        raise LimitError(f"the text is past the limit of {10 * MAX_LENGTH} characters")
    text = re.sub(r"(?m)^(?:Valid where|#) .*", "", text)  # the remarks of the derive command
    unbraced = re.sub(r"_\{(\w+)\}(?=[^=\n]{0,40}=)", r"_\1", text)
    if "*" in text and not is_latex(unbraced):  # a plain formula after F_{TPF} =
        text = unbraced
    reader = _Equations(normalised(text), known)
    equations = reader.equations()
    if not equations:
        raise InputError("there is no formula in the text")
    sides = [reader.side(left, right) for left, right in equations]
    used = set().union(*(reader.symbols(value) for _, value in sides))
    starts = [k for k, (name, _) in enumerate(sides) if name not in used or len(sides) == 1]
    chosen = [k for k in starts if label and sides[k][0].name.lower().endswith(f"_{label}")]
    if len(chosen or starts) != 1:
        raise InputError(f"the text holds {len(starts) or 'circular'} formulas; give one")
    (start,) = chosen or starts
    end = min((k for k in starts if k > start), default=len(sides))
    definitions: dict[sp.Symbol, sp.Expr] = {}
    needed = reader.symbols(sides[start][1]) if len(sides) > 1 else set()
    while needed:
        wanted = needed.pop()
        places = [k for k, (name, _) in enumerate(sides) if name == wanted]
        # Each formula may have its own f_1, so the definitions that follow it take precedence.
        values = {sides[k][1] for k in [k for k in places if start < k < end] or places}
        if len(values) > 1:
            raise InputError(f"the text defines {wanted} twice; keep one definition")
        for value in values:
            definitions[wanted] = value
            needed |= reader.symbols(value) - definitions.keys()
    return reader.expanded(sides[start][1], definitions)


class _Equations:
    """Reads scalars in which each matrix has been replaced by a placeholder symbol."""

    def __init__(self, text: str, known: Collection[str]) -> None:
        self.is_latex = is_latex(text)
        self.names: dict[str, sp.Expr] = {EULER: sp.E, "e": sp.E, "gamma": symbol("gamma")}
        for name in known:  # omega1 and omega_1 look the same in print.
            for alias in (name.replace("_", ""), re.sub(r"(?<=[A-Za-z])(?=\d)", "_", name)):
                self.names[alias] = symbol(name)
        self.names.update({name: symbol(name) for name in known})
        self.matrices: dict[sp.Symbol, sp.ImmutableMatrix] = {}
        if self.is_latex:
            self.text = _MATRIX.sub(self.latex_matrix, undecorated(text))
        else:
            text = re.sub(r"\b(?:(?:np|numpy)\.array|(?:Immutable)?Matrix)\(", "(", text)
            text = re.sub(r"\.(?=[*/^])", "", text)  # MATLAB's entrywise operators
            self.text = _PLAIN_MATRIX.sub(self.plain_matrix, text)

    def latex_matrix(self, match: re.Match[str]) -> str:
        rows = [row.split("&") for row in match[1].split(";") if row.strip()]
        check_rectangular(rows)
        name = self.store([list(row) for row in zip(*rows, strict=True)] if match[2] else rows)
        return rf" \mathit{{{name}}} "

    def plain_matrix(self, match: re.Match[str]) -> str:
        return f"({self.store(split_matrix(match[0], spaces=',' not in match[0]))})"

    def store(self, rows: list[list[str]]) -> str:
        """Read a matrix, and give the name of its placeholder."""
        if not rows:
            raise InputError("a matrix is empty")
        name = f"{_PLACEHOLDER}{len(self.matrices)}"
        entries = [self.scalar(entry) for row in rows for entry in row]
        self.matrices[symbol(name)] = sp.ImmutableMatrix(len(rows), len(rows[0]), entries)
        return name

    def equations(self) -> list[tuple[str, str]]:
        """The left and right sides. A line without ``=`` continues the one before."""
        equations: list[list[str]] = []
        lines = re.split(r";" if self.is_latex else r"[;\n]", self.text)
        for line in (line.replace("&", " ").strip() for line in lines):
            left, equals, right = line.replace(":=", "=").rpartition("=")
            if "=" in left or (equals and not left.strip() and equations):
                raise InputError("the text is a chain of equalities; give one of its sides")
            if equals or (right and not equations):
                equations.append([left, right])
            elif right:
                equations[-1][1] += f" {right}"
        return [(left, right.rstrip(" ,.\n")) for left, right in equations]

    def side(self, left: str, right: str) -> tuple[sp.Symbol, sp.Expr]:
        """The name on the left and its value, which is transposed back if the name is."""
        mark = TRANSPOSE.pattern if self.is_latex else r"\^T\b|\.T\b|\.?['’]\s*$"
        bare, marks = re.subn(mark, "", left, count=1)
        if left.strip() and not self.is_name(bare):
            shown = re.sub(rf"(\\mathit\{{)?{_PLACEHOLDER}\d+\}}?", "[...]", " ".join(left.split()))
            raise InputError(
                f"the left side {shown[:40]!r} is not a name like F; solve for the name, "
                "or give the right side alone"
            )
        value = self.scalar(right)
        if marks and value.free_symbols.isdisjoint(self.matrices):
            raise InputError("a transposed name needs a matrix written out on its right side")
        for name in value.free_symbols & self.matrices.keys() if marks else ():
            self.matrices[name] = self.matrices[name].T
        return self.name(bare), value

    def is_name(self, left: str) -> bool:
        """Whether ``left`` is one name, with at most a font, a subscript and its arguments."""
        left = " ".join(left.split())
        match = len(left) <= _LONGEST_NAME and _NAME.fullmatch(_STYLE.sub("", left))
        if not match or _PLACEHOLDER in left:
            return False
        stem = spelled(match["stem"].removeprefix("\\"))
        if match["arguments"] and (stem in self.names or stem in FUNCTIONS):
            return False
        is_product = self.is_latex and re.match("[A-Za-z]{2}", left) and stem not in self.names
        return not is_product

    def name(self, left: str) -> sp.Symbol:
        words = re.findall(r"[^\W_]+", re.sub(r"\\(?:math|text)[a-z]*|\(.*\)", "", left))
        name = spelled("_".join(words))
        return self.names[name] if name in self.names and name != "e" else symbol(name)

    def scalar(self, text: str) -> sp.Expr:
        return parse(to_plain(text, self.names) if self.is_latex else text, self.names)

    def symbols(self, value: sp.Expr) -> set[sp.Symbol]:
        """The symbols in ``value``, and in the matrices that it holds."""
        inner = (self.matrices[s].free_symbols for s in value.free_symbols if s in self.matrices)
        return value.free_symbols.union(*inner)

    def expanded(self, value: sp.Expr, definitions: dict[sp.Symbol, sp.Expr]) -> sp.Basic:
        """``value`` with its definitions and matrices put in."""
        resolved: dict[sp.Symbol, sp.Expr] = {}
        while definitions:
            ready = {n: v for n, v in definitions.items() if v.free_symbols.isdisjoint(definitions)}
            if not ready:
                raise InputError("the definitions in the text are circular")
            resolved |= {name: substitute(v, resolved) for name, v in ready.items()}
            definitions = {n: v for n, v in definitions.items() if n not in ready}
        value = substitute(value, resolved)
        if value.free_symbols.isdisjoint(self.matrices):
            return value
        result = self.combination(value).applyfunc(lambda entry: substitute(entry, resolved))
        if result.has(*self.matrices):
            raise InputError("a matrix stands inside another; write out its entries")
        return result

    def combination(self, value: sp.Expr) -> sp.ImmutableMatrix:
        """A sum of matrices times scalars."""
        if value in self.matrices:
            return self.matrices[value]
        if value.is_Add:
            terms = [self.combination(term) for term in value.args]
            if len({term.shape for term in terms}) == 1:
                return sum(terms[1:], terms[0])
        elif value.is_Mul:
            factor, rest = value.as_independent(*self.matrices, as_Add=False)
            if not rest.is_Mul and rest != 1:
                return factor * self.combination(rest)
        raise InputError("matrices can only be scaled, or added to others of the same shape")
