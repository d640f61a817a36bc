"""``python -m symtppf.cli.derivations DIRECTORY`` writes the formulas of each ``*/plant.toml``."""

import sys
from collections.abc import Iterator
from pathlib import Path

import sympy as sp
from sympy.printing.str import StrPrinter

from symtppf._files import write_atomically
from symtppf.cli import derive, inputs
from symtppf.cli.options import ReadingOptions
from symtppf.formats.export import latex
from symtppf.formats.layout import Definitions, Names, abbreviated
from symtppf.model.symbols import gamma
from symtppf.model.typeset import typeset

_MARK = "Generated from plant.toml by `make derivations`. Do not edit."
# Beyond this many states, the formulas of W and P are too long to be read.
_MOST_STATES_FOR_P = 6
_OMITTED = "W and P would fill many pages; low_gain(plant) derives them on request."
_HEADINGS = {
    "B": "Reduced input matrix",
    "W": "Solution of the Lyapunov equation",
    "P": "Solution of the Riccati equation",
    "tpf": "TPF gain",
    "tppf": "TPPF gain",
}
_PREAMBLE = r"""\documentclass{article}
\usepackage[a4paper, margin=18mm]{geometry}
\usepackage{amsmath}
\setcounter{MaxMatrixCols}{20}
\allowdisplaybreaks
\begin{document}"""
# A title is the user's text, so the characters that LaTeX would act on are escaped.
_ESCAPES = {ord(c): f"\\{c}" for c in "#$%&_{}"} | {ord(c): rf"\symbol{{{ord(c)}}}" for c in "\\^~"}


class _Case:
    """The formulas of one plant file, whose first line, a comment, is the title."""

    def __init__(self, path: Path) -> None:
        self.plant = inputs.Source(path, ReadingOptions()).plant(symbolic=True)
        full = self.plant.states <= _MOST_STATES_FOR_P
        printed, self.conditions = derive.formulas(inputs.gains(self.plant, None, None), full)
        self.formulas: dict[str, sp.MatrixBase] = {}
        for key, item in printed.items():
            if item.note or not isinstance(item.formula, sp.MatrixBase):
                sys.exit(f"{path}: {key} has no closed form for SymPy; use `symtppf derive`")
            self.formulas[key] = item.formula
        self.title = path.read_text(encoding="utf-8").splitlines()[0].lstrip("# ").rstrip(".")
        self.notes = [] if full else [_OMITTED]
        self.sections = list(self._sections())

    def _sections(self) -> Iterator[tuple[str, list[str]]]:
        """Each heading with its displays."""
        plant = self.plant
        terms = [
            rf"B_{{{k}}} = {typeset(B.T)}^{{\mathrm{{T}}}},\quad \tau_{{{k}}} = {typeset(delay)}"
            for k, (B, delay) in enumerate(zip(plant.B, plant.delays, strict=True), 1)
        ]
        equation = r"\dot x(t) = A x(t) + \sum_i B_i u(t - \tau_i),\quad u = F x"
        yield "Plant", [equation, f"A = {typeset(self.plant.A)}", *terms]
        if self.conditions:
            yield "Conditions", [r",\quad ".join(map(typeset, self.conditions))]
        names = Names(self.plant.parameters)
        for key, matrix in self.formulas.items():
            yield _HEADINGS[key], [latex(matrix, derive.latex_name(key), names)]


def _markdown(case: _Case) -> str:
    blocks = [f"<!-- {_MARK} -->", f"# {case.title}", *case.notes]
    for heading, displays in case.sections:
        blocks += [f"## {heading}", *(f"```math\n{display}\n```" for display in displays)]
    return "\n\n".join(blocks) + "\n"


def _latex(case: _Case) -> str:
    lines = [f"% {_MARK}", _PREAMBLE, rf"\section*{{{case.title.translate(_ESCAPES)}}}"]
    lines += [note.translate(_ESCAPES) for note in case.notes]
    for heading, displays in case.sections:
        lines.append(rf"\subsection*{{{heading}}}")
        for display in displays:
            # The environment align* may break across pages, and aligned may not.
            breakable = display.replace("{aligned}", "{align*}")
            lines.append(breakable if breakable != display else rf"\[ {display} \]")
    return "\n".join([*lines, r"\end{document}"]) + "\n"


class _SympySource(StrPrinter):
    """Python source in which no quotient of integers becomes a float."""

    def _print_Rational(self, number: sp.Rational) -> str:
        return str(number.p) if number.q == 1 else f"sp.Rational({number.p}, {number.q})"

    def _print_Function(self, call: sp.Function) -> str:
        return f"sp.{super()._print_Function(call)}"

    def _print_Pow(self, power: sp.Pow, rational: bool = False) -> str:
        if abs(power.exp) == sp.S.Half:
            return f"{'' if power.exp > 0 else '1/'}sp.sqrt({self._print(power.base)})"
        return super()._print_Pow(power, rational)

    def _print_Pi(self, _: sp.Expr) -> str:
        return "sp.pi"

    def _print_Exp1(self, _: sp.Expr) -> str:
        return "sp.E"

    def _print_Relational(self, relation: sp.Rel) -> str:
        return f'sp.Rel({self._print(relation.lhs)}, 0, "{relation.rel_op}")'


def _python(case: _Case) -> str:
    show = _SympySource().doprint
    lines = [
        f"# {_MARK}",
        "# ruff: noqa: E501, RUF100",
        "# fmt: off",
        f'"""{case.title}, as exact SymPy matrices."""\n',
        "import sympy as sp\n",
        f'{gamma} = sp.Symbol("{gamma}", {"positive" if gamma.is_positive else "real"}=True)',
        *(f'{symbol} = sp.Symbol("{symbol}", real=True)' for symbol in case.plant.parameters),
        f"conditions = [{', '.join(map(show, case.conditions))}]",
    ]
    names = Names(case.plant.parameters)
    for name, matrix in case.formulas.items():
        factor, body, definitions = abbreviated(matrix, names)
        lines += ["", *(f"{symbol} = {show(value)}" for symbol, value in _in_order(definitions))]
        rows = (f"    [{', '.join(map(show, row))}]," for row in body.tolist())
        scale = "" if factor == 1 else f"({show(factor)}) * "
        lines += [f"{derive.plain_name(name)} = {scale}sp.ImmutableMatrix([", *rows, "])"]
    return "\n".join(lines) + "\n"


def _in_order(definitions: Definitions) -> Iterator[tuple[sp.Symbol, sp.Expr]]:
    """Each definition after those that it uses."""
    pending = dict(definitions)
    while pending:
        ready = [name for name, value in pending.items() if not pending.keys() & value.atoms()]
        yield from ((name, pending.pop(name)) for name in ready)


def generated(plant_file: Path) -> dict[Path, str]:
    """The files that belong beside ``plant_file``, with their text."""
    case = _Case(plant_file)
    writers = {"README.md": _markdown, "formulas.tex": _latex, "formulas.py": _python}
    return {plant_file.with_name(name): write(case) for name, write in writers.items()}


def main(arguments: list[str]) -> None:
    """Write the files of every case in the one directory that ``arguments`` names."""
    files = sorted(Path(arguments[0]).glob("*/plant.toml")) if len(arguments) == 1 else []
    if not files:
        sys.exit("usage: python -m symtppf.cli.derivations DIRECTORY, which holds CASE/plant.toml")
    for plant_file in files:
        for path, text in generated(plant_file).items():
            write_atomically(path, text)


if __name__ == "__main__":
    main(sys.argv[1:])
