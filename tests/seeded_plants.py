"""Seeded plants of up to 8 states, 3 inputs and 4 delays, as researchers might bring them."""

import random
import warnings

import numpy as np
import sympy as sp

import symtppf as st

DELAYS = [0, "1/1000", "1/20", "1/5", "1/2", "7/10", 1, "pi/2", "sqrt(2)", 2]


def _blocks(rng, states):
    """Integrator chains, oscillators that may repeat, and stable modes. The first is marginal."""
    blocks = []
    while room := states - sum(block.rows for block in blocks):
        kind = rng.choice(["chain", "oscillator", "oscillator"] + ["stable"] * bool(blocks))
        if kind == "stable":
            damping = sp.Rational(rng.randint(1, 30), 10)
            pair = room > 1 and rng.random() < 0.5
            blocks.append(sp.Matrix([[0, 1], [-2, -damping]] if pair else [[-damping]]))
        elif kind == "chain" or room == 1:
            blocks.append(sp.Matrix(np.eye(rng.randint(1, min(room, 4)), k=1, dtype=int)))
        else:
            rotation = [[0, 1], [-rng.choice([1, 1, 2, 3, 4, 9]), 0]]
            copies = 2 if room > 3 and rng.random() < 0.3 else 1
            unit = np.eye(copies, dtype=int)
            blocks.append(sp.Matrix(np.kron(unit, rotation) + np.eye(2 * copies, k=2, dtype=int)))
    return blocks


def _draw(rng, floats):
    states, inputs, count = rng.randint(1, 8), rng.randint(1, 3), rng.randint(1, 4)
    A = sp.diag(*_blocks(rng, states))
    delays = rng.sample(DELAYS if count > 1 else DELAYS[1:], count)
    shape = count, states, min(inputs, states)
    numbers = np.random.default_rng(rng.getrandbits(32))
    if floats:
        change = np.eye(states) + numbers.normal(size=A.shape) / 3
        A = change @ np.array(A, float) @ np.linalg.inv(change)
        delays = [round(float(sp.sympify(delay)), 3) for delay in delays]
        return st.Plant(A, list(numbers.normal(size=shape)), delays)
    change = sp.Matrix(np.eye(states, dtype=int) + np.tril(numbers.integers(-1, 2, A.shape), -1))
    return st.Plant(change * A * change.inv(), numbers.integers(-1, 2, shape).tolist(), delays)


def seeded_plant(seed):
    """A controllable plant: exact for an even ``seed``, and computed in floats for an odd one."""
    rng = random.Random(seed)
    while True:
        plant = _draw(rng, floats=seed % 2)
        try:
            with warnings.catch_warnings(action="ignore", category=st.SymtppfWarning):
                st.low_gain(plant)
        except st.UncontrollableError:
            continue
        return plant
