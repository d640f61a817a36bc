"""Derivation, consensus, simulation, start-up and memory."""

import tempfile
from contextlib import chdir
from functools import partial
from pathlib import Path
from warnings import catch_warnings

import mpmath
import numpy as np
from scipy import sparse

import symtppf as st
from benchmarks.measure import (
    Row,
    Run,
    aim,
    best,
    cases_side_by_side,
    faster,
    grows,
    in_new_process,
    in_new_processes,
    side_by_side,
)
from benchmarks.spectra import GAIN, LOOP
from tests.plain_floquet import refined

_CLOCK = "from benchmarks.measure import clock\n"
_DERIVE = """
import symtppf as st
from symtppf.paper import example
st.tpf, st.tppf
start = clock()
model = example.plant()
st.tpf(model).expr, st.tppf(model).expr
print(clock() - start)
"""
_SYMPY = """
import sympy as sp
from sympy.polys.matrices import DomainMatrix
start = clock()
g, tau = sp.Symbol("gamma", positive=True), sp.pi / 2
A = sp.Matrix([[0, 1, 0, 0], [-1, 0, 1, 0], [0, 0, 0, 1], [0, 0, -1, 0]])
back = (-A * tau).exp().expand()
B = sp.Matrix([0, -1, 0, 0]) + back * sp.Matrix([0, 0, 0, 1])
W = sp.Matrix(4, 4, lambda i, j: sp.Symbol(f"w{min(i, j)}{max(i, j)}"))
shifted, unknowns = A + g / 2 * sp.eye(4), sorted(W.free_symbols, key=str)
(solution,) = sp.linsolve(list(W * shifted.T + shifted * W - B * B.T), unknowns)
W = W.xreplace(dict(zip(unknowns, solution)))
# The inverse is taken over polynomials in γ and π, with its denominator apart, so nothing needs
# `simplify`.
field = sp.QQ.frac_field(g, sp.pi)
W, B, back = (DomainMatrix.from_Matrix(M).convert_to(field) for M in (W, B, back))
scale, W = W.clear_denoms(convert=True)
adjugate, determinant = W.inv_den()
P, factor = adjugate.convert_to(field), -field.convert(scale.element) / field.convert(determinant)
tpf = (B.transpose() * P * factor).to_Matrix()
tppf = sp.exp(-g * tau) * (B.transpose() * back.transpose() * P * back * factor).to_Matrix()
seconds = clock() - start
print(*tpf.subs(g, 0.5).n(), *tppf.subs(g, 0.5).n(), seconds)
"""
_FIRST_SWEEP = """
import numpy as np, symtppf as st
from symtppf.paper import example
gain, sweep = st.tppf(example.plant()), st.sweep
gain.expr
start = clock()
sweep(gain, np.linspace(0.01, 1.2, 200))
print(clock() - start)
"""
_FIRST_PADE_SWEEP = """
import numpy as np
from benchmarks.spectra import LOOP, peers
start = clock()
plant = LOOP.with_filter(7)
[peers.by_control(plant, K) for K in LOOP.gains(np.linspace(0.01, 1.2, 200))]
print(clock() - start)
"""
_COMMAND = """
import runpy, sys
sys.argv[1:] = {arguments!r}
try:
    runpy.run_module("symtppf", run_name="__main__")
except SystemExit as end:
    assert not end.code
"""
# The time since the interpreter started.
_ELAPSED = "\nimport time\nprint(time.process_time())"
_LARGE = """
import numpy as np, symtppf as st
rng = np.random.default_rng(0)
matrices = [rng.standard_normal((400, 400)) / size for size in (20, 40, 40, 40)]
st.spectral_abscissa(st.DelaySystem(matrices, [0, 0.4, 0.7, 1]))
"""
_MILLION = """
import numpy as np, symtppf as st
from symtppf.paper import example
st.sweep(st.tppf(example.plant()), np.linspace(0.01, 1.2, 10**6))
"""
_PEAK = "\nprint([line.split()[1] for line in open('/proc/self/status') if 'VmHWM' in line][0])"


def first_sweep():
    """With the set-up that each tool does once, which the warm-up hides in the other rows."""
    codes = {"": _CLOCK + _FIRST_SWEEP, "control (Padé 7)": _CLOCK + _FIRST_PADE_SWEEP}
    yield aim("the first sweep in a process", *in_new_processes(codes, 5))


def derivation():
    *entries, _ = map(float, in_new_process(_CLOCK + _SYMPY).split())
    np.testing.assert_allclose(entries, [*st.tpf(GAIN.plant)(0.5)[0], *GAIN(0.5)[0]], rtol=1e-12)
    ours, peer = in_new_processes({"": _CLOCK + _DERIVE, "SymPy": _CLOCK + _SYMPY}, 5)
    yield faster("deriving both gains", ours, peer, 200)


def consensus():
    """Each agent listens to two earlier ones, so the eigenvalues are the distinct in-degrees."""

    gammas = [0.05 + k / 200 for k in range(8)]

    def case(agents):
        rng = np.random.default_rng(agents)
        rows = np.arange(1, agents).repeat(2)
        weights = rng.integers(5000, 15000, len(rows)).astype(float)
        adjacency = sparse.csr_array((weights, (rows, rng.integers(0, rows))), (agents, agents))
        protocol = st.consensus(GAIN, adjacency=adjacency)
        degrees = np.unique(adjacency.sum(axis=1)[1:]).astype(int).tolist()
        # The reference is every mode as a plant of its own.
        plant = GAIN.plant
        scaled = [
            st.Plant(plant.A, [B * d / degrees[0] for B in plant.B], plant.delays) for d in degrees
        ]
        rates = [
            [st.spectral_abscissa(GAIN.closed_loop(g, plant=p), 20) for g in gammas] for p in scaled
        ]
        return (
            f"{agents} agents:",
            lambda gamma: st.spectral_abscissa(protocol.closed_loop(gamma)),
            [max(column) for column in zip(*rates, strict=True)],
        )

    yield grows("consensus rate", *cases_side_by_side([case(1000), case(100)], gammas), 10, 15)


def simulation():
    import symengine
    from jitcdde import jitcdde, t, y

    history, end = [1, 0, -1, 2], 4 * np.pi
    state = ["0.058803474430019996688", "-0.090860065850257417093", "0.13274235280809293182"]
    truth = [mpmath.mpf(value) for value in [*state, "0.0020947192865837203537"]]

    # The entries of K are parameters of the compiled code, which then serves every γ.
    K = symengine.symbols("k:4")
    now, then = (sum(K[j] * y(j, t - delay) for j in range(4)) for delay in (0, LOOP.delay))
    rates = [
        sum(LOOP.A[i, j] * y(j) for j in range(4)) + LOOP.B1[i, 0] * now + LOOP.B2[i, 0] * then
        for i in range(4)
    ]
    solver = jitcdde(rates, control_pars=K, max_delay=LOOP.delay, verbose=False)
    # jitcdde compiles through setuptools, which would read a pyproject.toml in this folder.
    with tempfile.TemporaryDirectory() as folder, chdir(folder), catch_warnings(action="ignore"):
        solver.compile_C(simplify=False)

    def by_jitcdde(gamma, tolerance):
        solver.purge_past()
        solver.constant_past(history)
        solver.set_parameters(*LOOP.gain(gamma)[0])
        solver.set_integration_parameters(
            rtol=tolerance, atol=tolerance / 1000, first_step=1e-4, min_step=1e-14
        )
        solver.adjust_diff(1e-10)
        return solver.integrate(end)

    works = {
        "": lambda gamma: st.simulate(GAIN.closed_loop(gamma), [0, end], history).states[:, -1]
    }
    for tolerance in (1e-9, 1e-10, 1e-11, 1e-12):
        works[f"jitcdde (rtol={tolerance})"] = partial(by_jitcdde, tolerance=tolerance)
    with catch_warnings(action="ignore"):
        ours, *runs = side_by_side(works, [0.447] * 10, [truth] * 10)
    yield faster("simulation to 1e-9", ours, best(runs, 8), 1, 9)


def mathieu_chart():
    """The delayed Mathieu equation. Some points are compared with a Fourier collocation."""
    matrices = [[[0, 1], ["-delta - 2 cos(t)", -0.2]], [[0, 0], ["b", 0]]]
    system = st.DelaySystem(matrices, [0, "2pi"], period="2pi")
    deltas, gains = np.linspace(-1, 5, 60), np.linspace(-1, 1, 60)
    places = [(j, i) for j in range(3, 60, 18) for i in range(1, 60, 19)]

    def reference(delta, b):
        terms = [
            (lambda t: [[0, 1], [-delta - 2 * np.cos(t), -0.2]], lambda t: 0),
            (lambda t: [[0, 0], [b, 0]], lambda t: 2 * np.pi),
        ]
        guess = st.rightmost_roots(system.subs(delta=delta, b=b), 1).roots[0]
        return refined(terms, 2 * np.pi, guess).real

    def work(_):
        found = st.stability_map(system, delta=deltas, b=gains).abscissa
        return [found[place] for place in places]

    (ours,) = side_by_side({"": work}, [0], [[reference(deltas[i], gains[j]) for j, i in places]])
    holds = ours.seconds < 30 and ours.digits >= 6
    yield Row("60 × 60 chart of the delayed Mathieu equation", ours, "", "", "< 30 s", holds)


def start_up():
    codes = {"": _COMMAND.format(arguments=["--help"]), "`import sympy`": "import sympy"}
    runs = in_new_processes({name: code + _ELAPSED for name, code in codes.items()}, 11)
    yield faster("`symtppf --help`", *runs, 1)


def memory():
    if not Path("/proc/self/status").exists():
        return
    with tempfile.TemporaryDirectory() as folder:
        for work, code, limit in [
            ("`symtppf reproduce`", _COMMAND.format(arguments=["reproduce", "--out", folder]), 300),
            ("400 states, 3 delays", _LARGE, 2000),
            ("sweep of 10⁶ points", _MILLION, 2000),
        ]:
            *_, kilobytes, seconds = in_new_process(code + _PEAK + _ELAPSED).split()
            peak = int(kilobytes) / 1000
            run = Run(f"{peak:.0f} MB in", float(seconds))
            yield Row(f"memory: {work}", run, "", "", f"< {limit} MB", peak < limit)
