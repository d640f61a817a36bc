"""The ledger: one computed verdict for each numbered equation of the paper.

``python -m symtppf.paper.ledger docs/ledger.md`` writes it as a page of the manual.
"""

import sys
import textwrap
from collections import Counter
from dataclasses import asdict, dataclass
from functools import cache

from symtppf._display import html_table
from symtppf._files import write_atomically
from symtppf.controllers.gain import tppf
from symtppf.paper import judge
from symtppf.paper.equations import EQUATIONS, STATEMENTS
from symtppf.paper.equations.equation import Equation
from symtppf.paper.judge import Entry
from symtppf.paper.ledger_page import page
from symtppf.paper.settings.numeric import plants, thresholds
from symtppf.paper.settings.setting import UNDECIDED
from symtppf.tuning.supremum import gamma_sup

CAVEAT = (
    "Only 'proved in general' covers all matrices, delays and inputs, given the equations that the "
    "step cites. 'Exact on an example' has no rounding, but holds for that example. 'Tried "
    "numerically' is no proof: a loose inequality would pass with a wrong constant."
)


@dataclass(frozen=True)
class Guarantee:
    """The bounds on γ in Theorem 1's proof, and the true end of the TPPF's stable range."""

    plant: str
    gamma_1: float
    gamma_2: float
    gamma_star: float
    gamma_sup: float

    def cells(self) -> list[str]:
        bounds = (self.gamma_1, self.gamma_2, self.gamma_star)
        return [self.plant, *(f"{bound:.2e}" for bound in bounds), f"{self.gamma_sup:.4f}"]


@dataclass(frozen=True, repr=False)
class Ledger:
    """``entries`` are the numbered equations, ``statements`` some claims of the text."""

    entries: tuple[Entry, ...]
    statements: tuple[Entry, ...]
    guarantees: tuple[Guarantee, ...]

    @property
    def ok(self) -> bool:
        """Whether everything holds, as printed or as corrected."""
        return all(entry.verdict not in (judge.FAILS, UNDECIDED) for _, entry in self.named())

    def named(self) -> list[tuple[str, Entry]]:
        """The entries as "(1)", "(2)", ..., then the statements as "T1", "T2", ..."""
        return [
            *((f"({entry.number})", entry) for entry in self.entries),
            *((f"T{entry.number}", entry) for entry in self.statements),
        ]

    def counts(self) -> dict[str, int]:
        """How many of the numbered equations have each verdict."""
        return dict(Counter(entry.verdict for entry in self.entries).most_common())

    def rulings(self) -> dict[str, int]:
        """How many of the numbered equations have each ruling, which is the finer verdict."""
        return dict(Counter(entry.ruling for entry in self.entries).most_common())

    def as_json(self) -> dict[str, object]:
        """The ledger as data for ``json.dumps``."""

        def plain(entry: Entry) -> dict[str, object]:
            return {k: list(v) if isinstance(v, tuple) else v for k, v in asdict(entry).items()}

        return {
            "ok": self.ok,
            "counts": self.counts(),
            "rulings": self.rulings(),
            "equations": [plain(entry) for entry in self.entries],
            "statements": [plain(entry) for entry in self.statements],
            "theorem_1": [dict(zip(vars(g), g.cells(), strict=True)) for g in self.guarantees],
            "caveat": CAVEAT,
        }

    def text(self) -> str:
        """The ledger as ``symtppf check`` prints it."""
        lines = [f"{name:>4}  {entry.ruling:<19}  {entry.subject}" for name, entry in self.named()]
        lines += ["", repr(self), "", "Errata"]
        for name, entry in self.named():
            if entry.failures:
                failed = f"Fails for: {'; '.join(entry.failures)}."
                first = f"{name:>4}  {entry.ruling.capitalize()}. {entry.note} {failed}"
                lines += textwrap.wrap(first, 100, subsequent_indent=" " * 6)
        lines += ["", "What the proof of Theorem 1 guarantees, and the true γ_sup of the TPPF"]
        for row in (("", "γ₁*", "γ₂*", "γ*", "γ_sup"), *(g.cells() for g in self.guarantees)):
            lines.append(f"  {row[0]:<18}" + "".join(f"{cell:>10}" for cell in row[1:]))
        return "\n".join([*lines, "", *textwrap.wrap(CAVEAT, 100)])

    def markdown(self) -> str:
        """The ledger as a page of the manual."""
        return page(self.named(), self.rulings(), [row.cells() for row in self.guarantees])

    def __repr__(self) -> str:
        counts = "; ".join(f"{verdict}: {count}" for verdict, count in self.rulings().items())
        return f"{len(self.entries)} equations. {counts.capitalize()}."

    def _repr_html_(self) -> str:
        rows = [(name, entry.subject, entry.ruling) for name, entry in self.named()]
        return html_table(("equation", "subject", "verdict"), rows)


def _entry(equation: Equation) -> Entry:
    finding = judge.judge(equation)
    formulas = printed = equation.formulas
    if equation.misprint and finding.ruling == equation.fault:
        printed = equation.replacing(*equation.misprint).formulas
    users = () if equation in STATEMENTS else judge.users()[equation.number]
    return Entry(
        equation.number,
        equation.label,
        equation.subject,
        finding.verdict,
        formulas,
        tuple(formula for formula in printed if formula not in formulas),
        tuple(formula for formula in formulas if formula not in printed),
        finding.failures,
        tuple(sorted({user.number for user, _ in users if user not in STATEMENTS})),
        equation.note,
        finding.ruling,
        finding.evidence,
        finding.settings,
    )


@cache
def ledger() -> Ledger:
    """Check every numbered equation of the paper. The first call takes a few seconds.

    Returns:
        The verdict on each equation and on some claims of the text, with the evidence.

    Example:
        >>> book = ledger()
        >>> book.ok, book.entries[82].number, book.entries[82].verdict
        (True, 83, 'misprinted')
    """
    return Ledger(
        tuple(map(_entry, EQUATIONS)),
        tuple(map(_entry, STATEMENTS)),
        tuple(
            Guarantee(name, *thresholds(plant), float(gamma_sup(tppf(plant)).gamma))
            for name, plant in plants().items()
        ),
    )


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit("usage: python -m symtppf.paper.ledger FILE")
    write_atomically(sys.argv[1], ledger().markdown())
