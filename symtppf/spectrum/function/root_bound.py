"""Fujiwara's bound on the roots of sⁿ + Σ aⱼ sʲ, in balls and in floats.

If |aⱼ| ≤ bⱼ, then beyond 2 max bⱼ^(1/(n−j)) the term sⁿ outweighs all others. Right of a line
Re s = r, a quasi-polynomial Σ pₖ(s) exp(−s hₖ) has such bounds: bⱼ = Σₖ |pₖⱼ| exp(−r hₖ).
Cauchy's bound, the radius at which sⁿ just balances Σ bⱼ sʲ, is up to twice as tight.
"""

from collections.abc import Sequence

import numpy as np
from flint import arb

from symtppf.arithmetic.bounded import Array


def root_bound_in_balls(sizes: Sequence[arb]) -> arb:
    """The bound for b₀, …, bₙ₋₁."""
    bound = arb(0)
    for power, ball in enumerate(sizes):
        if not (size := ball.abs_upper()).is_zero():
            bound = bound.max(size.root(len(sizes) - power))
    return (2 * bound).abs_upper()


def root_bound_in_floats(sizes: Array) -> Array:
    """The same for each column of ``sizes``, with half a percent more for its own rounding."""
    gaps = np.arange(len(sizes), 0, -1)[:, None]
    return 2.01 * (sizes ** (1 / gaps)).max(axis=0)


def tight_root_bound(sizes: Array) -> Array:
    """A little more than Cauchy's bound, for each column of positive ``sizes``."""
    gaps = np.arange(len(sizes), 0.0, -1)[:, None]
    radius = (sizes ** (1 / gaps)).max(axis=0)
    shares = sizes / radius**gaps
    total = shares.sum(axis=0)
    radius *= total ** (total / (gaps * shares).sum(axis=0))  # Newton's step, in logarithms.
    # Each share falls at least as fast as the radius grows, so this brings their sum below 1.
    return 1.01 * radius * np.maximum((sizes / radius**gaps).sum(axis=0), 1)
