"""An equation of the paper: what it defines, assumes and claims. It carries no verdict."""

from dataclasses import dataclass, field, replace
from inspect import cleandoc

ANY = ("any input", "loops")
"""For any input; failing a proof, in numbers along solutions of the TPPF loop."""
TPPF = ("TPPF", "loops")
"""The same under the TPPF's law."""

# What it means if the printed form is false and the corrected one holds.
MISPRINT = "misprinted"
SLIP = "slip of notation"
GAP = "gap"
MISSING_HYPOTHESIS = "missing hypothesis"


@dataclass(frozen=True)
class Equation:
    """``claims`` and ``assumes`` map formulas to the settings in which they are tested.

    A claim is something the paper asserts. An assumption asserts nothing: it is a law or a
    condition, which settings take as a hypothesis, or a check that a definition fits the rest.
    The formulas are the correct ones. ``misprint`` is the pair (text here, text as printed) that
    turns them into the paper's, and ``fault`` says what kind of fault that would be.
    """

    number: int
    label: str
    subject: str
    defines: tuple[str, ...] = ()
    claims: dict[str, tuple[str, ...]] = field(default_factory=dict)
    assumes: dict[str, tuple[str, ...]] = field(default_factory=dict)
    misprint: tuple[str, str] | None = None
    note: str = ""
    fault: str = MISPRINT

    def __post_init__(self) -> None:
        object.__setattr__(self, "defines", tuple(map(cleandoc, self.defines)))
        for name in ("claims", "assumes"):
            tidy = {cleandoc(formula): where for formula, where in getattr(self, name).items()}
            object.__setattr__(self, name, tidy)

    @property
    def formulas(self) -> tuple[str, ...]:
        return (*self.defines, *self.assumes, *self.claims)

    def replacing(self, old: str, new: str) -> "Equation":
        """The equation with ``new`` for ``old`` in its formulas."""
        if not any(old in formula for formula in self.formulas):
            raise LookupError(f"{old!r} is in none of the formulas of {self.subject!r}")
        return replace(
            self,
            defines=tuple(text.replace(old, new) for text in self.defines),
            claims={text.replace(old, new): where for text, where in self.claims.items()},
            assumes={text.replace(old, new): where for text, where in self.assumes.items()},
        )
