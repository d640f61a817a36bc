"""How many seeded plants get γ_sup certified, how fast: ``python -m benchmarks.certificates``."""

import sys
import time
import warnings

import numpy as np
import sympy as sp

import symtppf as st

SECONDS = 30


def blocks(rng, states):
    """Chains of integrators, oscillators and repeated oscillators; stable modes after the first."""
    found, left = [], states
    while left:
        frequency = sp.Rational(int(rng.integers(1, 7)), 2)
        oscillator = sp.Matrix([[0, frequency], [-frequency, 0]])
        length = int(rng.integers(1, 4))
        choices = [
            sp.Matrix(length, length, lambda i, j: int(j == i + 1)),
            oscillator,
            sp.Matrix([[0, 1], [-int(rng.integers(1, 8)), 0]]),
            sp.diag(oscillator, oscillator) + sp.Matrix(4, 4, lambda i, j: int(j == i + 2)),
        ]
        if found:
            choices += [sp.Matrix([[-frequency]]), oscillator - sp.eye(2) / length]
        if (block := choices[rng.integers(len(choices))]).rows <= left:
            found.append(block)
            left -= block.rows
    return sp.diag(*found)


def controller(seed):
    """A TPF or TPPF for up to 6 states, 2 inputs and 4 delays. Odd seeds give dense floats."""
    rng = np.random.default_rng(seed)
    while True:
        states, inputs, count = (int(rng.integers(1, most + 1)) for most in (6, 2, 4))
        A = blocks(rng, states)
        if seed % 2:
            change = rng.standard_normal((states, states)) + 2 * np.eye(states)
            A = change @ np.array(A, float) @ np.linalg.inv(change)
            B, delays = list(rng.standard_normal((count, states, inputs))), rng.uniform(0, 2, count)
        else:
            change = sp.eye(states) + sp.Matrix(np.tril(rng.integers(-1, 2, (states, states)), -1))
            A, B = change * A * change.inv(), list(rng.integers(-2, 3, (count, states, inputs)))
            delays = [sp.Rational(int(k), 4) for k in rng.choice(9, count, replace=False)]
        try:
            return (st.tpf, st.tppf)[rng.integers(2)](st.Plant(A, B, list(delays)))
        except st.UncontrollableError:
            continue


def main(seeds):
    warnings.simplefilter("ignore", st.SymtppfWarning)
    times = []
    for seed in seeds:
        gain, start = controller(seed), time.process_time()
        try:
            result = st.gamma_sup(gain, prove=True)
            outcome = f"from {result.stable_from:.2g} to {result.enclosure[0]:.6g}"
            outcome += f", {len(result.certificate.text)} bytes"
            times.append(time.process_time() - start)
        except st.NoAnswerError as error:
            outcome = repr(error)
        plant, seconds = gain.plant, time.process_time() - start
        shape = f"{gain.name} {plant.states} x {plant.inputs} x {len(plant.delays)}"
        print(f"{seed:3} {shape:14} {seconds:5.1f} s  {outcome}", flush=True)
    print(
        f"{sum(t <= SECONDS for t in times)} of {len(seeds)} certified within {SECONDS} s of CPU "
        f"time, {len(times)} in all; median {np.median(times):.1f} s, longest {max(times):.1f} s"
    )


if __name__ == "__main__":
    main([int(seed) for seed in sys.argv[1:]] or range(100))
