"""``python -m symtppf.cli.derivations DIRECTORY`` writes the formulas of each ``*/plant.toml``."""

import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import sympy as sp
from sympy.printing.str import StrPrinter

from symtppf._files import write_atomically
from symtppf.controllers.gain import tpf, tppf
from symtppf.formats.export import latex
from symtppf.formats.files import load
from symtppf.formats.layout import abbreviated
from symtppf.model.plant import Plant
from symtppf.model.symbols import gamma
from symtppf.model.typeset import typeset

_MARK = "Generated from plant.toml by `make derivations`. Do not edit."
_MOST_STATES_FOR_P = 6
_OMITTED = "W and P would fill many pages; low_gain(plant) derives them on request."
_SECTIONS = {
    "B": ("B", "Reduced input matrix"),
    "W": ("W", "Solution of the Lyapunov equation"),
    "P": ("P", "Solution of the Riccati equation"),
    "F_TPF": (r"F_{\mathrm{TPF}}", "TPF gain"),
    "F_TPPF": (r"F_{\mathrm{TPPF}}", "TPPF gain"),
}
_PREAMBLE = r"""\documentclass{article}
\usepackage[a4paper, margin=18mm]{geometry}
\usepackage{amsmath}
\setcounter{MaxMatrixCols}{20}
\allowdisplaybreaks
\begin{document}"""
_ESCAPES = {ord(c): f"\\{c}" for c in "#$%&_{}"} | {ord(c): rf"\symbol{{{ord(c)}}}" for c in "\\^~"}


@dataclass(frozen=True)
class _Case:
    title: str
    plant: Plant
    formulas: dict[str, sp.ImmutableMatrix]
    conditions: tuple[sp.Basic, ...]

    @classmethod
    def read(cls, path: Path) -> "_Case":
        """The file's first line, a comment, is the title."""
        plant = load(path)
        gain, design = tppf(plant), tpf(plant).design
        names = "BWP" if plant.states <= _MOST_STATES_FOR_P else "B"
        formulas = {name: getattr(design, name) for name in names}
        formulas |= {"F_TPF": design.F, "F_TPPF": gain.expr}
        title = path.read_text(encoding="utf-8").splitlines()[0].lstrip("# ").rstrip(".")
        return cls(
            title, plant, formulas, tuple(dict.fromkeys(design.conditions + gain.conditions))
        )

    def sections(self) -> Iterator[tuple[str, list[str]]]:
        """Each heading with its displays."""
        plant = self.plant
        inputs = [
            rf"B_{{{k}}} = {_column(matrix)},\quad \tau_{{{k}}} = {typeset(delay)}"
            for k, (matrix, delay) in enumerate(zip(plant.B, plant.delays, strict=True), 1)
        ]
        equation = r"\dot x(t) = A x(t) + \sum_i B_i u(t - \tau_i),\quad u = F x"
        yield "Plant", [equation, f"A = {typeset(plant.A)}", *inputs]
        if self.conditions:
            yield "Conditions", [r",\quad ".join(map(typeset, self.conditions))]
        used = set(plant.parameters)
        for key, matrix in self.formulas.items():
            name, heading = _SECTIONS[key]
            yield heading, [latex(matrix, name, used)]

    @property
    def notes(self) -> list[str]:
        return [] if "P" in self.formulas else [_OMITTED]


def _column(matrix: sp.ImmutableMatrix) -> str:
    return typeset(matrix.T) + r"^{\mathrm{T}}"


def _markdown(case: _Case, sections: list[tuple[str, list[str]]]) -> str:
    blocks = [f"<!-- {_MARK} -->", f"# {case.title}", *case.notes]
    for heading, displays in sections:
        blocks += [f"## {heading}", *(f"```math\n{display}\n```" for display in displays)]
    return "\n\n".join(blocks) + "\n"


def _latex(case: _Case, sections: list[tuple[str, list[str]]]) -> str:
    lines = [f"% {_MARK}", _PREAMBLE, rf"\section*{{{case.title.translate(_ESCAPES)}}}"]
    lines += [note.translate(_ESCAPES) for note in case.notes]
    for heading, displays in sections:
        lines.append(rf"\subsection*{{{heading}}}")
        for display in displays:  # align* may break across pages, and aligned may not
            breakable = display.replace("{aligned}", "{align*}")
            lines.append(breakable if breakable != display else rf"\[ {display} \]")
    return "\n".join([*lines, r"\end{document}"]) + "\n"


class _Exact(StrPrinter):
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
    show = _Exact().doprint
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
    used = set(case.plant.parameters)
    for name, matrix in case.formulas.items():
        factor, body, definitions = abbreviated(matrix, used)
        lines += ["", *(f"{symbol} = {show(value)}" for symbol, value in _in_order(definitions))]
        rows = (f"    [{', '.join(map(show, row))}]," for row in body.tolist())
        scale = "" if factor == 1 else f"({show(factor)}) * "
        lines += [f"{name} = {scale}sp.ImmutableMatrix([", *rows, "])"]
    return "\n".join(lines) + "\n"


def _in_order(definitions: list[tuple[sp.Symbol, sp.Expr]]) -> Iterator[tuple[sp.Symbol, sp.Expr]]:
    """Each definition after those that it uses."""
    pending = dict(definitions)
    while pending:
        for symbol in [
            s for s, value in pending.items() if pending.keys().isdisjoint(value.atoms())
        ]:
            yield symbol, pending.pop(symbol)


def generated(plant_file: Path) -> dict[Path, str]:
    """The files that belong beside ``plant_file``, with their text."""
    case = _Case.read(plant_file)
    sections = list(case.sections())
    return {
        plant_file.with_name("README.md"): _markdown(case, sections),
        plant_file.with_name("formulas.tex"): _latex(case, sections),
        plant_file.with_name("formulas.py"): _python(case),
    }


def main(arguments: list[str]) -> None:
    files = sorted(Path(arguments[0]).glob("*/plant.toml")) if len(arguments) == 1 else []
    if not files:
        sys.exit("usage: python -m symtppf.cli.derivations DIRECTORY, which holds CASE/plant.toml")
    for plant_file in files:
        for path, text in generated(plant_file).items():
            write_atomically(path, text)


if __name__ == "__main__":
    main(sys.argv[1:])
