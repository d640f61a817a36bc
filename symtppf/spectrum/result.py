"""What the root finder returns."""

from dataclasses import dataclass, field
from math import inf
from typing import TYPE_CHECKING, Any

from symtppf import _style
from symtppf._display import html_table
from symtppf.arithmetic.numbers import Complex, Real, real_result
from symtppf.periodic.estimate import Estimate

if TYPE_CHECKING:
    from matplotlib.axes import Axes
from symtppf.proving.certificate import Certificate


@dataclass(frozen=True)
class Spectrum:
    """The rightmost roots of a characteristic function. Made by `rightmost_roots`.

    Attributes:
        roots: The distinct roots, rightmost first.
        multiplicities: How many roots each entry stands for.
        abscissa: The largest real part of any root, or their supremum.
        radii: The true roots lie within this distance of their entry, as printed and as stored.
        right_of: No other root lies right of this line.
        zero_bound: A real or imaginary part that is given as 0 is at most this large.
        enclosure: Bounds on the abscissa if all this was proved, and otherwise None.
        certificate: That proof, which can be saved and checked anywhere.
        essential_abscissa: The largest real part that a chain of roots tends to: −∞ unless the
            equation is neutral or advanced. Only roots on or right of it can be ranked.
        strong_abscissa: The limit of the worst abscissa under ever smaller changes of the delays.
        attained: Whether some root has the abscissa as its real part. This and the two before it
            are None if they could not be decided.
        box: If one was given, the roots are all those in it.
    """

    roots: tuple[Complex, ...]
    multiplicities: tuple[int, ...]
    abscissa: Real
    radii: tuple[Real, ...]
    right_of: float
    zero_bound: Real
    enclosure: tuple[Real, Real] | None
    certificate: Certificate | None = field(default=None, repr=False)
    essential_abscissa: Real | None = field(default=None, repr=False)
    strong_abscissa: Real | None = field(default=None, repr=False)
    attained: bool | None = field(default=None, repr=False)
    box: tuple[float, float, float, float] | None = field(default=None, repr=False)

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A stored spectrum without the fields of neutral equations is of a retarded one."""
        self.__dict__.update(retarded_fields(state["abscissa"]) | state)

    @property
    def estimated(self) -> bool:
        """Whether these are Floquet exponents, whose ``radii`` and count are only estimates."""
        return isinstance(self.abscissa, Estimate)

    def plot(self, ax: "Axes | None" = None, **options: Any) -> "Axes":
        """Draw the roots in the complex plane, multiple ones with their multiplicity."""
        points = [complex(root) for root in self.roots]
        labels = {k: f"×{count}" for k, count in enumerate(self.multiplicities) if count > 1}
        with _style.panels(ax) as (ax,):
            dots = {"marker": "o", "markersize": 4, "linestyle": "none"}
            style = _style.overridden(_style.design_line(ax, None) | dots, options)
            ax.plot([point.real for point in points], [point.imag for point in points], **style)
            ax.axvline(0, **_style.ZERO_LINE)
            if self._chains_end_at is not None:
                ax.axvline(
                    float(self._chains_end_at), **_style.overridden(_style.ZERO_LINE, {"ls": ":"})
                )
            ax.set(xlabel=r"Re $s$", ylabel=r"Im $s$")
            ax.margins(0.08)
            _style.label_points(ax, points, labels)
        return ax

    @property
    def _chains_end_at(self) -> Real | None:
        limit = self.essential_abscissa
        return limit if limit is not None and abs(limit) < inf else None

    def _repr_html_(self) -> str:
        pairs = zip(self.roots, self.multiplicities, strict=True)
        rows = [(root.real, root.imag, count) for root, count in pairs]
        if self.estimated:
            estimates = [(*row, radius) for row, radius in zip(rows, self.radii, strict=True)]
            return html_table(("Re s", "Im s", "multiplicity", "estimated error"), estimates)
        table = html_table(("Re s", "Im s", "multiplicity"), rows)
        if self.essential_abscissa == -inf:
            return table
        values = self.abscissa, self.attained, self.essential_abscissa, self.strong_abscissa
        row = ["undecided" if value is None else str(value) for value in values]
        return table + html_table(("abscissa", "attained", "essential", "strong"), [row])


def retarded_fields(abscissa: Real) -> dict[str, Any]:
    """What the fields of neutral equations are for a retarded one with that abscissa."""
    return {
        "essential_abscissa": real_result(-inf, abscissa.digits),
        "strong_abscissa": abscissa,
        "attained": bool(abscissa > -inf),
    }
