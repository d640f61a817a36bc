"""What the ledger asks of a setting, and the kind of setting that gives each name one value."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from typing import Protocol

from symtppf.arithmetic.precision import precision
from symtppf.compare.algebra.notation import Definition, Link, names_in, parse
from symtppf.compare.algebra.setting import Value, needs
from symtppf.paper.equations.equation import Equation

# The kinds of evidence, from the strongest.
PROVED = "proved in general"
ON_EXAMPLE = "exact on an example"
TRIED = "tried numerically"
UNDECIDED = "undecided"
FAILS = "fails"
STRENGTH = (PROVED, ON_EXAMPLE, TRIED, UNDECIDED, FAILS)

# About 120 digits, of which the cancellations at γ near 1e-12 must leave those of the tolerance.
BITS = 400

read_definition = cache(Definition.read)


@dataclass(frozen=True)
class Paper:
    """The numbered equations in order: those of the ledger, or those with one of them changed."""

    equations: Sequence[Equation]

    def __getitem__(self, number: int) -> Equation:
        return self.equations[number - 1]

    @cached_property
    def sources(self) -> dict[str, tuple[int, str]]:
        """For each name that is defined, the number of its equation and the text."""
        return {
            read_definition(text).name: (equation.number, text)
            for equation in self.equations
            for text in equation.defines
        }

    def behind(
        self, formulas: Iterable[str], known: Collection[str], own: Iterable[str]
    ) -> dict[str, int]:
        """The definitions on which formulas rest, with the numbers of their equations.

        A setting's ``known`` names and its ``own`` definitions, whose number is 0, take the place
        of the paper's. Declaring B1, B2 and B3 also replaces a definition of B[i].
        """
        hidden = {name.rstrip("0123456789") + "[]" for name in known if name[-1].isdigit()}
        sources = {name: source for name, source in self.sources.items() if name not in hidden}
        sources |= {read_definition(text).name: (0, text) for text in own}
        sources = {name: source for name, source in sources.items() if name not in known}
        definitions = {name: read_definition(text) for name, (_, text) in sources.items()}
        uses = (name for formula in formulas for name in names_in(parse(formula)))
        names = needs(uses, definitions, known)
        return {text: number for name, (number, text) in sources.items() if name in names}


class Trial(Protocol):
    """A setting in which the ledger tests formulas."""

    @property
    def name(self) -> str: ...

    def evidence(self, formula: str, paper: Paper) -> str:
        """One of `STRENGTH`."""

    def rests_on(self, formula: str, paper: Paper) -> set[int]:
        """The equations whose definitions or assumptions the test of this formula uses."""


class Arithmetic(Protocol):
    """A `Setting` that can also compare its values."""

    values: dict[str, Value]

    def links(self, formula: str) -> list[Link]: ...

    def sides(self, link: Link) -> tuple[Value, Value]: ...

    def related(self, left: Value, relation: str, right: Value) -> bool | None: ...

    def __getitem__(self, name: str) -> Value: ...


@dataclass(frozen=True, eq=False)
class Concrete:
    """One plant. ``make`` gives its arithmetic for some definitions, to which ``own`` are added."""

    name: str
    make: Callable[[Mapping[str, Definition]], Arithmetic]
    own: tuple[str, ...] = ()
    is_exact: bool = False

    def arithmetic(self, paper: Paper) -> Arithmetic:
        """Call it, and use what it returns, inside ``precision(BITS)``."""
        return _arithmetic(self, tuple(text for _, text in paper.sources.values()))

    def evidence(self, formula: str, paper: Paper) -> str:
        with precision(BITS):
            setting = self.arithmetic(paper)
            links = setting.links(formula)
            for link in links:
                left, right = setting.sides(link)
                holds = setting.related(left, link.relation, right)
                if not holds:
                    return UNDECIDED if holds is None else FAILS
        is_identity = all(link.relation == "==" for link in links)
        return ON_EXAMPLE if self.is_exact and is_identity else TRIED

    def rests_on(self, formula: str, paper: Paper) -> set[int]:
        with precision(BITS):
            known = self.arithmetic(paper).values
        return set(paper.behind([formula], known, self.own).values()) - {0}


@lru_cache(maxsize=64)
def _arithmetic(trial: Concrete, texts: tuple[str, ...]) -> Arithmetic:
    """It is kept, because it keeps the values that it has worked out."""
    return trial.make({each.name: each for each in map(read_definition, (*texts, *trial.own))})
