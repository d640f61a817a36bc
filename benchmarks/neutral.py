"""The abscissa of neutral systems, x' + Σ Hₖ x'(t − hₖ) = Σ Aₖ x(t − τₖ)."""

import warnings
from functools import partial
from itertools import product
from typing import NamedTuple

import mpmath
import numpy as np
import qpmr
import sympy as sp
import tdcpy

import symtppf as st
from benchmarks import peers
from benchmarks.measure import best, faster, finalists, side_by_side

_REPEATS = 31


class Neutral(NamedTuple):
    """The matrices and delays, and about where the rightmost root lies."""

    A: np.ndarray
    delays: list
    H: np.ndarray
    H_delays: list
    root: complex


# The first two are Examples 2.6 and 2.12 of the TDS-CONTROL manual, as tdcpy's examples give them.
# The third is that of Han (Automatica 41, 2005), as the example library of PIETOOLS gives it.
SYSTEMS = {
    "one state, two delays": Neutral(
        np.array([[[0.25]], [[-1 / 3]]]),
        [0, 1],
        np.array([[[-0.75]], [[0.5]]]),
        [1, 2],
        -0.170 + 0.824j,
    ),
    "a mismatched Smith predictor": Neutral(
        np.array([[[-2]], [[-4 / 3]], [[4 / 3]]]),
        [0, 1, 1.5],
        np.array([[[1 / 3]], [[-1 / 3]]]),
        [1, 1.5],
        -0.314 + 3.532j,
    ),
    "two states, one delay": Neutral(
        np.array([[[-0.9, 0.2], [0.1, -0.9]], [[-1.1, -0.2], [-0.1, -1.1]]]),
        [0, 2.2],
        np.array([[[0.2, 0], [-0.2, 0.1]]]),
        [2.2],
        -0.002 + 1.015j,
    ),
}


class Input(NamedTuple):
    """A system, with its determinant for qpmr, its descriptor form for tdcpy, and its abscissa."""

    system: Neutral
    rows: np.ndarray
    totals: np.ndarray
    descriptor: tdcpy.DDAE
    truth: mpmath.mpf


def prepared(system):
    s, z = sp.symbols("s z")

    def term(matrix, delay):  # All the delays are multiples of a tenth.
        rows = [[sp.Rational(repr(entry)) for entry in row] for row in matrix.tolist()]
        return sp.Matrix(rows) * z ** round(10 * delay)

    matrix = s * sp.eye(len(system.A[0]))
    for H, delay in zip(system.H, system.H_delays, strict=True):
        matrix += s * term(H, delay)
    for A, delay in zip(system.A, system.delays, strict=True):
        matrix -= term(A, delay)
    determinant = sp.Poly(matrix.det(method="berkowitz"), z, s)
    powers = sorted({power for power, _ in determinant.monoms()})
    orders = range(determinant.degree(s) + 1)
    rows = [[determinant.coeff_monomial((power, order)) for order in orders] for power in powers]

    def function(x):
        terms = determinant.terms()
        return sum(mpmath.mpf(c.p) / c.q * mpmath.exp(-k * x / 10) * x**j for (k, j), c in terms)

    with mpmath.workdps(40):
        root = mpmath.findroot(function, system.root)
    hinted = system._replace(root=complex(np.round(complex(root), 2)))
    A, delays, H, H_delays, _ = system
    stacks = np.stack(A, 2), np.array(delays, float), np.stack(H, 2), np.array(H_delays, float)
    descriptor = tdcpy.NDDE(*stacks).to_ddae().compress()
    return Input(hinted, np.array(rows, float), np.array(powers) / 10, descriptor, root.real)


def by_symtppf(given):
    A, delays, H, H_delays, _ = given.system
    return st.spectral_abscissa(st.DelaySystem(A, delays, H=H, H_delays=H_delays))


def box_around(root, size):
    return root.real - size, root.real + size, max(root.imag - 4 * size, 0), root.imag + 4 * size


def by_qpmr(given, size, step):
    box = box_around(given.system.root, size)
    return peers.rightmost(qpmr.qpmr(given.rows, given.totals, region=box, ds=step, e=1e-8)[0])


def by_tdcpy(given, takes_box, order):
    root = given.system.root
    region = list(box_around(root, 0.25)) if takes_box else root.real - 0.05
    return peers.rightmost(tdcpy.roots(given.descriptor, r=region, discretization=order)[0])


def settings():
    """The ways of qpmr, and those of tdcpy."""
    mapped = {
        f"qpmr (box ±{size}, ds={step})": partial(by_qpmr, size=size, step=step)
        for size, step in product((0.05, 0.25), (None, 0.05, 0.1))
    }
    discretised = {
        f"tdcpy ({'box' if takes_box else 'line'}, discretization={order})": partial(
            by_tdcpy, takes_box=takes_box, order=order
        )
        for takes_box, order in product((False, True), (None, 2, 3, 4, 6))
    }
    return mapped, discretised


def rows(work, ours, runs, ways, digits):
    for own, factor in zip(ways, (1, 3), strict=True):
        peer = best([run for run in runs if run.name in own], 12)
        yield faster(work, ours, peer, factor, digits)


def neutral_abscissa():
    for name, system in SYSTEMS.items():
        inputs = [prepared(system._replace(A=system.A * (1 - k / 4096))) for k in range(_REPEATS)]
        truths = [given.truth for given in inputs]
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", st.SymtppfWarning)  # The first system is fragile.
            ways = [finalists(peer, inputs, truths, 12, peer) for peer in settings()]
            works = {"": by_symtppf, **ways[0], **ways[1]}
            ours, *runs = side_by_side(works, inputs, truths, lenient=set(works) - {""})
        yield from rows(f"neutral abscissa: {name}", ours, runs, ways, 15)


def neutral_sweep():
    """Han's system with all its Aₖ times k. The peers get each point's data ready-made."""
    system, k = SYSTEMS["two states, one delay"], sp.Symbol("k")
    A = [sp.Matrix(matrix).applyfunc(sp.nsimplify) * k for matrix in system.A]
    family = st.DelaySystem(A, system.delays, H=system.H, H_delays=system.H_delays)
    grids = [np.round(np.linspace(0.7 + repeat / 1e4, 0.9, 100), 6) for repeat in range(6)]
    inputs = [[prepared(system._replace(A=np.round(system.A * x, 9))) for x in g] for g in grids]
    truths = [[given.truth for given in row] for row in inputs]

    def whole(way):
        return lambda repeat: list(map(way, inputs[repeat]))

    repeats = list(range(len(grids)))
    ways = [
        finalists({name: whole(way) for name, way in peer.items()}, repeats, truths, 12, peer)
        for peer in settings()
    ]
    works = {"": lambda repeat: st.sweep(family, grids[repeat]).abscissa, **ways[0], **ways[1]}
    ours, *runs = side_by_side(works, repeats, truths, lenient=set(works) - {""})
    yield from rows("100-point neutral sweep", ours, runs, ways, 12)
