"""Roots, sweeps and tuning."""

import sys
from functools import cache
from itertools import count

import mpmath
import numpy as np
from scipy.optimize import brentq, minimize_scalar

import symtppf as st
from benchmarks import peers
from benchmarks.measure import (
    Row,
    Run,
    aim,
    best,
    cases_side_by_side,
    correct_digits,
    faster,
    finalists,
    grows,
    in_new_process,
    in_new_processes,
    side_by_side,
)
from symtppf.paper import example

GAIN = st.tppf(example.plant())
LOOP = peers.Loop(GAIN)


def polished(matrices, delays, start, digits=30):
    """The real part of the root near ``start``, by mpmath's secant method on the determinant."""
    with mpmath.workdps(digits + 20):
        identity = mpmath.eye(matrices[0].rows)

        def determinant(s):
            terms = (A * mpmath.exp(-s * d) for A, d in zip(matrices, delays, strict=True))
            return mpmath.det(s * identity - sum(terms, 0 * identity))

        start = mpmath.mpmathify(start)
        return mpmath.findroot(determinant, (start, start * (1 + 1e-9)), verify=False).real


def loop_truth(gamma):
    """The root that tdscontrol finds rightmost, refined in mpmath."""
    roots = peers.tdscontrol_roots(*LOOP.matrices(LOOP.gain(gamma)), -1.0)
    with mpmath.workdps(50):
        K = GAIN(gamma, digits=50)
        A, B1, B2 = (mpmath.matrix(M.tolist()) for M in (LOOP.A, LOOP.B1, LOOP.B2))
        return polished([A + B1 * K, B2 * K], [0, mpmath.pi / 2], max(roots, key=np.real))


def named(runs, name):
    return [run for run in runs if run.name.startswith(name)]


def of_gamma(ways):
    """Functions of K as functions of γ."""
    return {name: lambda gamma, way=way: way(LOOP.gain(gamma)) for name, way in ways.items()}


def sweep():
    grids = [np.linspace(0.01 + 1e-4 * k, 1.2, 200) for k in range(16)]
    truths = [[loop_truth(gamma) for gamma in grid.tolist()] for grid in grids]
    ways = {
        name: lambda grid, way=way: list(map(way, LOOP.gains(grid)))
        for name, way in LOOP.settings().items()
    }
    floors = {
        name: lambda grid, way=way: way(LOOP.gains(grid)) for name, way in LOOP.floors().items()
    }
    ways = finalists(ways, grids, truths, 12, lenient=ways)
    works = {"": lambda grid: st.sweep(GAIN, grid).abscissa, **floors, **ways}
    ours, *runs = side_by_side(works, grids, truths, lenient={*ways, *floors})
    yield faster("200-point sweep", ours, best(runs[len(floors) :], 12), 10, digits=12)
    yield aim("200-point sweep", ours, best(named(runs, "NumPy"), 12))


_TIMED_SWEEPS = """
from tests.emulation import shorten_longdouble
shorten_longdouble({short})
import numpy as np, symtppf as st
from benchmarks.measure import clock
from symtppf.paper import example
gain, times = st.tppf(example.plant()), []
for k in range(31):
    start = clock()
    st.sweep(gain, np.linspace(0.01 + 1e-4 * k, 1.2, 200))
    times.append(clock() - start)
print(np.median(times[1:]))
"""


def short_longdouble():
    """As on Windows and Apple silicon. The type is chosen at import, so each needs a process."""
    kinds = {"": True, "native `longdouble`:": False}
    codes = {name: _TIMED_SWEEPS.format(short=short) for name, short in kinds.items()}
    short, native = in_new_processes(codes, 5)
    ratio = short.seconds / native.seconds
    work = "the sweep where `longdouble` is a double"
    yield Row(work, short, native, f"{ratio:.3g}× the time", "≤ 1.5×", ratio <= 1.5)


def one_abscissa():
    gammas = np.linspace(0.1, 1.0, 41).tolist()
    truths = list(map(loop_truth, gammas))
    ways = of_gamma(LOOP.settings())
    works = {"": lambda gamma: st.spectral_abscissa(GAIN.closed_loop(gamma)), **ways}
    ours, *runs = side_by_side(works, gammas, truths, lenient=ways)
    (slow,) = side_by_side(of_gamma({"cxroots": LOOP.by_cxroots}), gammas[:4], truths[:4])
    print(f"    {slow}", file=sys.stderr)
    yield faster("one abscissa", ours, best(named(runs, "qpmr"), 12), 2, 15)
    for peer in ("tdscontrol", "control"):
        yield aim("one abscissa", ours, best(named(runs, peer), 12))


def peer_tuning(abscissa):
    abscissa = cache(abscissa)  # The two solvers start from points that the scan has seen.
    grid = np.linspace(0.05, 1.5, 20)
    values = []
    for gamma in grid.tolist():
        values.append(abscissa(gamma))
        if values[-1] > 0:
            break
    else:
        return np.nan, np.nan  # At this setting the peer misses the root that crosses.
    supremum = brentq(abscissa, grid[len(values) - 2], grid[len(values) - 1], xtol=1e-9)
    at = int(np.argmin(values))
    found = minimize_scalar(abscissa, bracket=tuple(grid[at - 1 : at + 2]), tol=2e-9)
    return supremum, found.x


def tuning():
    repeats = count()

    def figures(digits):
        # The two calls share a scan. A new limit keeps each repeat from using the last one's.
        limit = 64 + next(repeats) / 1000
        return [search(GAIN, digits, limit=limit).gamma for search in (st.gamma_sup, st.gamma_opt)]

    published = [
        "1.0672373783468588484569424224729379634247153937998",
        "0.44687194278857361313540606242836656736576738808375",
    ]
    with mpmath.workdps(60):
        truth = list(map(mpmath.mpf, published))
    floors, ways = (
        {name: lambda _, way=way: peer_tuning(way) for name, way in of_gamma(group).items()}
        for group in (LOOP.floors(), LOOP.settings())
    )
    inputs, truths = [50] * 22, [truth] * 22
    works = {"": figures, **floors, **finalists(ways, inputs, truths, 8)}
    ours, *runs = side_by_side(works, inputs, truths, most=50)
    yield faster("γ_sup and γ_opt, 50 digits", ours, best(runs[len(floors) :], 8), 1, digits=49)
    yield aim("γ_sup and γ_opt, 50 digits", ours, best(named(runs, "NumPy"), 8))
    cases = [
        ("", lambda _: figures(1000), [figures(1200)] * 12),
        ("50 digits:", lambda _: figures(50), truths[:12]),
    ]
    yield grows("the same at 1,000 digits", *cases_side_by_side(cases, range(12), 1000), 30, 999)


def dense_system(size, seed):
    rng = np.random.default_rng(seed)
    matrices = [rng.standard_normal((size, size)) / np.sqrt(size) * w for w in (1, 0.5, 0.5, 0.5)]
    return matrices, [0.0, 0.4, 0.7, 1.0]


def dense_truth(matrices, delays):
    """Newton's method on the eigenvalue of the characteristic matrix nearest to 0."""
    roots = peers.tdcpy_roots(matrices, delays, r=0.8, discretization=8, max_size_evp=2000)
    s = max(roots, key=np.real)
    for _ in range(3):
        terms = [A * np.exp(-s * d) for A, d in zip(matrices, delays, strict=True)]
        slope = np.eye(len(terms[0])) + sum(d * term for d, term in zip(delays, terms, strict=True))
        steps = np.linalg.eigvals(np.linalg.solve(slope, s * np.eye(len(slope)) - sum(terms)))
        s -= min(steps, key=abs)
    return s.real


def dense():
    systems = [dense_system(100, seed) for seed in range(6)]
    truths = [dense_truth(*system) for system in systems]
    ways = {f"control (Padé {n})": lambda s, n=n: peers.by_pade(*s, n) for n in (3, 4, 5)}
    for n in (2, 3, 5):
        options = {"r": 0.9, "discretization": n, "max_size_evp": 2000}
        ways[f"tdcpy (discretization={n})"] = lambda s, o=options: peers.by_tdcpy(*s, **o)
    works = {"": lambda system: st.spectral_abscissa(st.DelaySystem(*system), 12), **ways}
    ours, *runs = side_by_side(works, systems, truths, lenient=ways)
    code = (
        "from benchmarks.measure import clock\nfrom benchmarks.spectra import dense_system, peers\n"
        "system, start = dense_system(100, 1), clock()\n"
        "value = peers.by_tdscontrol(*system, 0.9)\nprint(clock() - start, value)"
    )
    if printed := in_new_process(code, 30):
        seconds, value = map(float, printed.split())
        runs.append(Run("tdscontrol (r=0.9)", seconds, correct_digits([value], truths[1:2])))
    yield faster("100 states, 3 delays, 12 digits", ours, best(runs, 12), 3, digits=12)


def many_roots():
    gains = [1 + k / 10 for k in range(10)]

    def case(roots):
        with mpmath.workdps(25):
            truths = [
                [mpmath.lambertw(-mpmath.mpf(str(b)), k) for k in range(roots // 2)] for b in gains
            ]
        return (
            f"{roots} roots:",
            lambda b: st.rightmost_roots(st.DelaySystem([-b], [1]), roots).roots[::2],
            truths,
        )

    yield grows(
        "roots of a scalar system", *cases_side_by_side([case(1000), case(100)], gains), 15, 15
    )


def stability_map():
    gain = st.tppf(example.plant().with_delays([0, "tau"]))
    gammas, delays = np.linspace(0.01, 1.5, 200), np.linspace(0.1, 3, 200)
    places = [(j, i) for j in range(3, 200, 41) for i in range(0, 200, 33)]
    singles = [gain.subs(tau=delays[j]).closed_loop(gammas[i]) for j, i in places]

    def work(_):
        found = st.stability_map(gain, gamma=gammas, tau=delays).abscissa
        return [found[place] for place in places]

    (ours,) = side_by_side({"": work}, [0], [list(map(st.spectral_abscissa, singles))])
    yield Row(
        "200 × 200 map over γ and τ",
        ours,
        "",
        "",
        "seconds",
        ours.seconds < 10 and ours.digits >= 6,
    )
