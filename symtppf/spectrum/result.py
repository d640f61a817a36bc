"""What the root finder returns."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from symtppf._display import axes, html_table
from symtppf.arithmetic.numbers import Complex, Real

if TYPE_CHECKING:
    from matplotlib.axes import Axes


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
    """

    roots: tuple[Complex, ...]
    multiplicities: tuple[int, ...]
    abscissa: Real
    radii: tuple[Real, ...]
    right_of: float
    zero_bound: Real
    enclosure: tuple[Real, Real] | None

    def plot(self, ax: "Axes | None" = None, **options: Any) -> "Axes":
        """Draw the roots in the complex plane, multiple ones with their multiplicity."""
        ax = axes(ax)
        points = [complex(root) for root in self.roots]
        style = {"marker": "o", "markersize": 4, "linestyle": "none", **options}
        ax.plot([point.real for point in points], [point.imag for point in points], **style)
        for point, count in zip(points, self.multiplicities, strict=True):
            if count > 1:
                place = point.real, point.imag
                ax.annotate(f"×{count}", place, xytext=(5, 5), textcoords="offset points")
        ax.axvline(0, color="0.5", linewidth=0.8)
        ax.set(xlabel=r"Re $s$", ylabel=r"Im $s$")
        return ax

    def _repr_html_(self) -> str:
        pairs = zip(self.roots, self.multiplicities, strict=True)
        rows = [(root.real, root.imag, count) for root, count in pairs]
        return html_table(("Re s", "Im s", "multiplicity"), rows)
