"""A plain, slow root finder for Σ pₖ(s) exp(−s hₖ) that shares no code with the package."""

import numpy as np
import sympy as sp

from tests.random_systems import mp, number

s = sp.Symbol("s")


class PlainFunction:
    """``terms`` maps each delay to its polynomial. The sum is divided by (s − ``removed``)²."""

    def __init__(self, terms, removed=None):
        self.removed = removed
        self.exact = [
            (number(sp.sympify(delay)).real, [number(c) for c in sp.Poly(p, s).all_coeffs()])
            for delay, p in terms.items()
        ]
        self.doubles = [(float(h), np.array([complex(c) for c in p])) for h, p in self.exact]
        self.longest = max(delay for delay, _ in self.doubles)

    def value_and_slope(self, z):
        value = slope = 0
        for delay, polynomial in self.doubles:
            wave, factor = np.exp(-delay * z), np.polyval(polynomial, z)
            value = value + factor * wave
            slope = slope + (np.polyval(np.polyder(polynomial), z) - delay * factor) * wave
        if self.removed is None:
            return value, slope
        offset = z - self.removed
        return value / offset**2, (slope - 2 * value / offset) / offset**2

    def polished(self, root):
        def function(z):
            return sum(mp.polyval(p, z) * mp.exp(-delay * z) for delay, p in self.exact)

        start = mp.mpc(root)
        found = mp.findroot(function, (start, start + 1e-9), verify=False, maxsteps=8)
        return found if abs(found - start) < 1e-7 * (1 + abs(start)) else mp.nan

    def roots(self, left, right, height):
        """All in the box, by Newton's method from a grid. The argument principle confirms them."""
        for density in (1, 3, 9):
            roots = self._from_grid(left, right, height, 1.5 / self.longest / density)
            if len(roots) == self._winding(left, right, height):
                return roots
        raise RuntimeError("the plain root finder has missed a root")

    def _from_grid(self, left, right, height, step):
        columns = np.linspace(left, min(right, left + 8 * step), 5)
        tall = columns[:, None] + 1j * np.arange(-height, height, step)
        low = np.linspace(left, right, 40)[:, None] + 1j * np.linspace(-right, right, 41)
        roots = self._reached(np.concatenate([tall.ravel(), low.ravel()]), left - 1, height + 1)
        # Chains with one limit come close together, so each root's surroundings are tried too.
        around = np.outer(np.geomspace(1e-4, 0.3, 5), np.exp([0.3j, 1.7j, 3.4j, 4.8j])).ravel()
        return self._reached(np.add.outer(roots, [0, *around]).ravel(), left, height)

    def _reached(self, points, left, height):
        with np.errstate(all="ignore"):
            for _ in range(40):
                points = points - (change := np.divide(*self.value_and_slope(points)))
        good = (abs(change) < 1e-8) & (points.real > left) & (abs(points.imag) < height)
        if self.removed is not None:  # Beside it, the quotient is rounding noise.
            good &= abs(points - self.removed) > 1e-5
        points, roots = points[good], []
        while points.size:
            roots.append(points[0])
            points = points[abs(points - points[0]) > 1e-6]
        return roots

    def _winding(self, left, right, height):
        corners = np.array([left, right, right, left, left]) + 1j * height * np.array(
            [-1, -1, 1, 1, -1]
        )
        places = np.linspace(0, 4, int(40 * height * self.longest))
        for _ in range(40):
            values, slopes = self.value_and_slope(np.interp(places, range(5), corners))
            lengths = abs(np.diff(np.interp(places, range(5), corners)))
            rates = abs(slopes / values)
            coarse = np.flatnonzero(lengths * np.maximum(rates[1:], rates[:-1]) > 0.5)
            if not coarse.size:
                return round(np.angle(values[1:] / values[:-1]).sum() / (2 * np.pi))
            places = np.sort([*places, *(places[coarse] + places[coarse + 1]) / 2])
        raise RuntimeError("a root lies on the edge of the box")
