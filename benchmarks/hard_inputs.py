"""Inputs that are hard for their size, timed here and in another copy of symtppf.

``python -m benchmarks.hard_inputs OTHER [NAME ...]``, where the folder OTHER holds that copy's
package. Each input runs once in a new process, with the two copies taking turns.
"""

import os
import subprocess
import sys
import time
import warnings
from pathlib import Path

import numpy as np
from scipy.linalg import block_diag

import symtppf as st

# Seconds on the wall after which a run is cut off.
PATIENCE = 300


def nine_terms():
    """26 roots of a function of degree 8 with nine delays"""
    terms = {
        0: {7: 8, 5: -60, 1: -9},
        4.5: {0: 140},
        8: {7: 5},
        10.5: {1: 90, 4: -40},
        13: {6: 4},
        18.5: {5: 1, 1: 120},
        19.9: {3: 2},
        23.3: {0: 7},
        25: {0: 250},
    }
    matrices = np.zeros((len(terms), 8, 8))
    matrices[0] = np.eye(8, k=1)
    for matrix, coefficients in zip(matrices, terms.values(), strict=True):
        for power, coefficient in coefficients.items():
            matrix[-1, power] = -coefficient
    system = st.DelaySystem(list(matrices), list(terms))
    return len(st.rightmost_roots(system, right_of=-0.1).roots)


def horizon_two_delays():
    """`best_horizon` for an integrator with delays 1/100 and 1"""
    return st.best_horizon(st.Plant(0, [1, 1], ["1/100", 1])).abscissa


def horizon_one_delay():
    """`best_horizon` for an integrator with one delay"""
    return st.best_horizon(st.Plant(0, 1, 1)).abscissa


def stable_plant():
    """`gamma_opt` for 30 stable states"""
    rng = np.random.default_rng(6)
    A = rng.normal(size=(30, 30)) / 10 - np.eye(30)
    try:
        return st.gamma_opt(st.tppf(st.Plant(A, rng.normal(size=30), 1))).abscissa
    except st.NoAnswerError:
        return "no minimum"  # That is the right answer, as the gain is 0.


def _oscillators(frequency, copies):
    return np.kron(np.eye(copies), [[0, frequency], [-frequency, 0]]) + np.eye(2 * copies, k=2)


def _disguised(blocks, rng):
    A = block_diag(*blocks)
    change = rng.normal(size=A.shape)
    return change @ A @ np.linalg.inv(change)


def repeated_modes():
    """`gamma_sup` for 8 states with repeated modes, in floats"""
    rng = np.random.default_rng(1)
    A = _disguised([np.eye(4, k=1), _oscillators(1, 2)], rng)
    return st.gamma_sup(st.tppf(st.Plant(A, list(rng.normal(size=(2, 8, 1))), [0.3, 1.0]))).gamma


def spread_delays():
    """`gamma_sup` for 7 states with delays from 1/1000 to 2"""
    A = block_diag(np.eye(3, k=1), _oscillators(1, 1), _oscillators(2, 1)).astype(int)
    B = list(np.random.default_rng(3).integers(-2, 3, size=(4, 7, 2)))
    return st.gamma_sup(st.tppf(st.Plant(A, B, ["1/1000", "1/10", 1, 2]))).gamma


def integrators():
    """one gain value for 100 integrators"""
    plant = st.Plant(np.eye(100, k=1, dtype=int), np.eye(100, dtype=int)[-1], 1)
    return st.tppf(plant)(0.1)[0, 0]


def dense_modes():
    """one gain value for 50 dense marginal modes"""
    rng = np.random.default_rng(4)
    A = _disguised([_oscillators(w, 1) for w in np.linspace(0.3, 3, 25)], rng)
    return st.tppf(st.Plant(A, rng.normal(size=50), 1))(0.1)[0, 0]


def marginal_plant():
    """γ_sup and γ_opt for 30 dense marginal states with three inputs"""
    rng = np.random.default_rng(5)
    A = rng.normal(size=(30, 30)) / 5
    gain = st.tppf(st.Plant(A - A.T, list(rng.normal(size=(2, 30, 3))), [0.2, 0.5]))
    return st.gamma_sup(gain).gamma, st.gamma_opt(gain).gamma


def dense_system():
    """the abscissa of 500 dense states with three delays"""
    rng = np.random.default_rng(0)
    weights = np.array([1, 0.5, 0.5, 0.5])[:, None, None] / np.sqrt(500)
    matrices = weights * rng.standard_normal((4, 500, 500))
    return st.spectral_abscissa(st.DelaySystem(list(matrices), [0, 0.4, 0.7, 1]))


INPUTS = {
    work.__name__: work
    for work in [
        nine_terms,
        horizon_two_delays,
        horizon_one_delay,
        stable_plant,
        repeated_modes,
        spread_delays,
        integrators,
        dense_modes,
        marginal_plant,
        dense_system,
    ]
}


def run_here(name):
    """Prints the CPU time and the answer. A small problem first loads the modules."""
    warnings.simplefilter("ignore", st.SymtppfWarning)
    st.gamma_sup(st.tppf(st.Plant([[0, 1], [-1, 0]], [0, 1], 1)))
    start = time.process_time()
    answer = INPUTS[name]()
    print(time.process_time() - start, answer)


def run_in(folder, name):
    """The CPU time and the answer with the package in ``folder``; None if it is cut off."""
    command = [sys.executable, "-P", __file__, "--here", name]
    environment = os.environ | {"PYTHONPATH": str(folder)}
    try:
        printed = subprocess.check_output(command, env=environment, text=True, timeout=PATIENCE)
    except subprocess.TimeoutExpired:
        return None, None
    seconds, answer = printed.split(maxsplit=1)
    return float(seconds), answer.strip()


def compare(other, names):
    if not (Path(other) / "symtppf").is_dir():
        sys.exit(f"{other} has no folder symtppf.")
    print("| input | this copy | the other | ratio |\n|---|---|---|---|")
    for name in names or INPUTS:
        ours, our_answer = run_in(Path(__file__).parents[1], name)
        theirs, their_answer = run_in(other, name)
        print(f"    {our_answer}; the other: {their_answer}", file=sys.stderr)
        times = [f"{seconds:.3g} s" if seconds else "cut off" for seconds in (ours, theirs)]
        ratio = f"{theirs / ours:.3g}× faster" if ours and theirs else ""
        print("|", " | ".join([INPUTS[name].__doc__, *times, ratio]), "|", flush=True)


if __name__ == "__main__":
    sys.stdout.reconfigure(encoding="utf-8")
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    if sys.argv[1] == "--here":
        run_here(sys.argv[2])
    else:
        compare(sys.argv[1], sys.argv[2:])
