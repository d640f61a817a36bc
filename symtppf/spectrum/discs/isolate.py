"""From a guess to a disc. A cluster of roots is enclosed as a whole."""

import sys
from collections.abc import Sequence
from math import inf

import numpy as np
from flint import acb

from symtppf.arithmetic.ball_tools import log2_size
from symtppf.arithmetic.newton import log_derivatives
from symtppf.arithmetic.precision import DOUBLE_BITS, GUARD_BITS, LOW_BITS, ladder, precision, rung
from symtppf.spectrum.discs.disc import Disc
from symtppf.spectrum.discs.in_balls import (
    TRUSTED_BITS,
    cluster_disc,
    local_roots,
    newton_disc,
    tight_clusters,
)
from symtppf.spectrum.function.characteristic import Characteristic, Guesses

# Schröder's steps converge quadratically, so a guess that needs more leads nowhere.
_MAX_STEPS = 60
# After this many steps, the cluster may be larger than the degree suggests.
_PATIENCE = 20
# A multiple root needs its multiplicity times the bits, and past this that takes minutes.
MAX_CLUSTER_BITS = 1 << 16
# Terms are computed some bits ahead, so only a larger rise than this must make them sharper.
LEAST_RISE = 1024
# Fewer loose guesses than this are as quickly followed one by one, unless they are within this
# many length scales of each other.
_CLOUD, _TIGHT = 5, 1e-3
# A step that would change log c by less than this is stuck at a critical point of c.
_STUCK = 0.3
# Every seventh step is turned a little, to leave the real axis and any cycle.
_TURN_EVERY, _TURN = 7, 0.9 + 0.2j


def isolate(
    function: Characteristic,
    point: acb,
    known: Sequence[Disc] = (),
    most: int = sys.maxsize,
    bits: int = LOW_BITS,
) -> Disc | None:
    """A disc with at most ``most`` roots, reached from ``point`` while avoiding the ``known``."""
    if not known and (found := function.floats.simple_root(point, None)):
        return Disc(*found, 1, LOW_BITS)
    precisions = ladder(bits, MAX_CLUSTER_BITS, growth=2)
    bits, last_noise = next(precisions), inf
    for step in range(_MAX_STEPS):
        with precision(bits):
            largest = function.degree + 6 if step < _PATIENCE else 3 * function.degree + 12
            order = min(most, largest)
            # Most roots are simple, so the series grows only as steps fail.
            taylor = function.taylor(point, min(order, 4 * step) + 3 if step else 2)
            if disc := newton_disc(function, point, taylor):
                return disc
            clusters = (
                cluster_disc(function, point, taylor, k) for k in tight_clusters(taylor, most)
            )
            if disc := next(filter(None, clusters), None):
                if not function.real or point.imag.is_zero() or abs(point.imag) > disc.radius:
                    return disc
                point = acb(point.real)  # The disc would meet its mirror image.
            elif taylor[0].rel_accuracy_bits() >= TRUSTED_BITS or not step:
                point = _advance(function, point, taylor, known, step)
            elif step > order // 4:
                noise = log2_size(taylor[0].rad())
                if bits > LEAST_RISE and last_noise - 1 < noise < inf:
                    return None  # More bits made the value no sharper: the data are that wide.
                bits, last_noise = next(precisions, bits), noise
    return None


def _advance(
    function: Characteristic, point: acb, taylor: list[acb], known: Sequence[Disc], step: int
) -> acb:
    """Schröder's step, kept from stalling and from leaving the neighbourhood."""
    first, second = log_derivatives(taylor, ((point - d.center, d.multiplicity) for d in known))
    move = first / second
    if not move.is_finite():
        return (point + acb(1, 1) * function.length_scale / 1024).mid() if step else point
    if abs(move * first) < _STUCK:  # Go to a root of the local parabola instead.
        move = (-2 / second.mid()).sqrt() * acb(1, 0.1)
    elif step % _TURN_EVERY == _TURN_EVERY - 1:
        move *= _TURN
    if abs(move) > (limit := 4 * function.length_scale_at(point)):
        move *= limit / abs(move)
    return (point - move.mid()).mid()


def recentred(function: Characteristic, guesses: Guesses) -> Guesses:
    """``guesses``, with each lone cloud of unsettled ones found again from an expansion amid it.

    Rounding scatters k close roots by its k-th root, but leaves their centroid where it is.
    """
    points = guesses.points.copy()
    loose = np.flatnonzero(~guesses.settled)
    distances, tight = abs(points[loose, None] - points[loose]), _TIGHT * function.length_scale
    if len(loose) < _CLOUD and (distances < tight).sum() == len(loose):
        return guesses
    linked = distances <= 4 * np.median(np.sort(distances, axis=1)[:, 1])
    for _ in range(len(loose).bit_length()):
        linked = linked @ linked
    for members in np.unique(linked, axis=0):
        middle, count = points[loose[members]].mean(), int(members.sum())
        away = abs(guesses.points - middle)
        radius = away[loose[members]].max()
        if (count >= _CLOUD or 0 < radius < tight) and (away < 2 * radius).sum() == count:
            center = acb(complex(middle))
            with precision(rung(GUARD_BITS + DOUBLE_BITS * count)):
                offsets = local_roots(function.taylor(center, count + 12), count)
                points[loose[members][: len(offsets)]] = [complex(center + w) for w in offsets]
    return Guesses(points, guesses.settled)
