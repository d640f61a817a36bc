"""The rightmost roots of all rows of a batch at once: `search`, in floating point only."""

from typing import NamedTuple

import numpy as np

from symtppf.arithmetic.bounded import EPSILON, Array
from symtppf.spectrum.counts.in_floats import count_in_floats
from symtppf.spectrum.discs.in_floats import newton_discs
from symtppf.spectrum.function.batch import Batch
from symtppf.spectrum.guesses.pade import pade_roots

# Rows that fail at the first Padé order get these. Higher ones are too ill-conditioned to help.
_HIGHER_ORDERS = (10, 20)
# Guesses that are kept for each row, beyond its degree.
_EXTRA_GUESSES = 12
# A row whose count takes more segments than this is quicker on its own.
_BUDGET = 1500
# A line goes into the first of the next 6 gaps that is at least a fifth as wide as the widest.
_LOOKAHEAD, _WIDE_ENOUGH = 6, 0.2


class Leaders(NamedTuple):
    """Roots of each row, rightmost first, as (points, rows) in the user's units, padded with nan.

    A real function's are listed without their conjugates. The abscissa is within ``error`` of
    ``roots[0].real``; inf means that it is only a guess. Otherwise ``runner_up`` bounds the real
    parts of all further roots.
    """

    roots: Array
    error: Array
    runner_up: Array


def dividing_line(reals: Array, margin: Array | float, share: float = 0.5) -> Array:
    """A line left of ``reals[0]`` that keeps clear of all ``reals`` (descending, nan-padded).

    It lies at that ``share`` of an early, wide gap, of which at most ``margin`` counts: a count is
    cheap far from the roots, but their number grows fast towards the left.
    """
    reals = reals[: _LOOKAHEAD + 1]
    below = np.concatenate([reals[1:], reals[:1] * np.nan])
    gaps = np.where(np.isnan(reals), 0, np.fmin(reals - below, margin))[:_LOOKAHEAD]
    index = (gaps >= _WIDE_ENOUGH * gaps.max(axis=0)).argmax(axis=0)
    return index.choose(reals[:_LOOKAHEAD] - share * gaps)


def leading_roots(batch: Batch, first_order: int = 4) -> Leaders:
    """Guess the roots, enclose those right of a line, and count to see that none is missing."""
    width = batch.degree + _EXTRA_GUESSES
    roots = np.full((width, len(batch)), np.nan + 0j)
    bounds = np.full((2, len(batch)), np.inf)
    rows = np.flatnonzero(batch.valid)
    with np.errstate(all="ignore"):
        for order in (first_order, *_HIGHER_ORDERS):
            if not rows.size:
                break
            part = batch if len(rows) == len(batch) else batch.take(rows)
            guesses = pade_roots(part, order)
            guesses = _by_real_part(np.where(batch.real & (guesses.imag < 0), np.nan, guesses))
            filled = max(np.isfinite(guesses).sum(axis=0).max(), 1)
            found, retry = _confirm(part, guesses[: min(filled, width)])
            roots[:, rows] = np.nan
            roots[: len(found.roots), rows] = found.roots * part.unit
            bounds[:, rows] = np.array(found[1:]) * part.unit
            rows = rows[retry]
    return Leaders(roots, *bounds)


def _by_real_part(roots: Array) -> Array:
    return roots[(-roots.real).argsort(axis=0), np.arange(roots.shape[1])]


def _confirm(batch: Batch, guesses: Array) -> tuple[Leaders, Array]:
    """The leaders in the batch's units, and the rows for which better guesses could help."""
    roots = _by_real_part(batch.newton(guesses, steps=3)[0])
    roots = np.where(batch.real & (roots.imag < 0), roots.conj(), roots)
    line = dividing_line(roots.real, batch.length_scale)
    inside = roots.real > line
    depth = max(int(inside.sum(axis=0).max()), 1)
    inside, top = inside[:depth], roots[:depth]
    top[:], radius = newton_discs(batch, top)
    paired = batch.real & (top.imag != 0)
    apart = abs(top[:, None] - top) > 2 * (radius[:, None] + radius) + 4.5 * EPSILON * abs(top)
    apart |= np.eye(depth, dtype=bool)[..., None] | ~inside
    clear = (top.real - radius > line) & apart.all(axis=1) & (~paired | (top.imag > 2 * radius))
    enclosed = (clear | ~inside).all(axis=0)
    counts = count_in_floats(batch, np.where(enclosed, line, np.nan), _BUDGET)
    confirmed = enclosed & (counts > 0) & (counts == (inside * (1 + paired)).sum(axis=0))
    runner_up = np.fmax(line, np.where(inside, top.real + radius, line)[1:].max(0, initial=-np.inf))
    error = np.where(confirmed, np.maximum(radius[0], runner_up - top[0].real), np.inf)
    # Near the origin a low order is accurate already, so a failure there means a multiple root.
    clustered = ~enclosed & (abs(guesses[0]) * batch.longest < 2)
    return Leaders(roots, error, runner_up), ~confirmed & ~clustered
