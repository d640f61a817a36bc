"""What the root finder returns."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from symtppf import _style
from symtppf._display import html_table
from symtppf.arithmetic.numbers import Complex, Real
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
        abscissa: The largest real part of any root.
        radii: The true roots lie within this distance of their entry, as printed and as stored.
        right_of: No other root lies right of this line.
        zero_bound: A real or imaginary part that is given as 0 is at most this large.
        enclosure: Bounds on the abscissa if all this was proved, and otherwise None.
        certificate: That proof, which can be saved and checked anywhere.
    """

    roots: tuple[Complex, ...]
    multiplicities: tuple[int, ...]
    abscissa: Real
    radii: tuple[Real, ...]
    right_of: float
    zero_bound: Real
    enclosure: tuple[Real, Real] | None
    certificate: Certificate | None = field(default=None, repr=False)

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
            ax.set(xlabel=r"Re $s$", ylabel=r"Im $s$")
            ax.margins(0.08)
            _style.label_points(ax, points, labels)
        return ax

    def _repr_html_(self) -> str:
        pairs = zip(self.roots, self.multiplicities, strict=True)
        rows = [(root.real, root.imag, count) for root, count in pairs]
        if self.estimated:
            estimates = [(*row, radius) for row, radius in zip(rows, self.radii, strict=True)]
            return html_table(("Re s", "Im s", "multiplicity", "estimated error"), estimates)
        return html_table(("Re s", "Im s", "multiplicity"), rows)
