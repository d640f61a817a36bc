"""Seeded systems whose roots are known. ``python -m tests.random_systems N`` checks N of them."""

import random
import sys
import time
from collections import Counter

import mpmath
import sympy as sp

import symtppf as st

mp = mpmath.MPContext()
mp.dps = 60
NOISE = 1e-55  # of the reference roots, one of which may be exactly 0


def number(value):
    return mp.mpc(*(mp.mpf(part.evalf(70)._mpf_) if part else 0 for part in value.as_real_imag()))


def lambert_roots(a, b, delay, branches):
    """The roots of s = a + b exp(-s delay)."""
    a, b, delay = (number(sp.sympify(value)) for value in (a, b, delay))
    argument = b * delay * mp.exp(-a * delay)
    return [a + mp.lambertw(argument, k) / delay for k in range(-branches, branches + 1)]


def rational(rng, low, high):
    return sp.Rational(round(1000 * rng.uniform(low, high)) or 1, 1000)


def scalar_data(rng, complex_too=True):
    a, b = (
        rational(rng, -3, 2),
        rational(rng, -3, 3) * sp.Rational(10) ** rng.choice([0, 0, 0, -4, 2]),
    )
    if complex_too and rng.random() < 0.3:
        a, b = a + sp.I * rational(rng, -4, 4), b + sp.I * rational(rng, -1, 1)
    return a, b, rational(rng, 0.1, 3) * rng.choice([1, 1, sp.sqrt(2), 8])


def scalar(rng):
    a, b, delay = scalar_data(rng)
    return st.DelaySystem([a, b], [0, delay]), lambert_roots(a, b, delay, 60)


def disguised(rng):
    """A triangular system, some of whose diagonal entries repeat, after a similarity."""
    size, delays = rng.randint(2, 5), [0, rational(rng, 0.2, 2), rational(rng, 0.2, 2) * sp.pi / 3]
    matrices = [
        sp.Matrix(size, size, lambda i, j: rng.randint(-2, 2) * bool(j > i)) for _ in delays
    ]
    roots, entry = [], None
    for index in range(size):
        if entry is None or rng.random() > 0.2:
            entry = rational(rng, -2, 1), rational(rng, -2, 2), rng.randint(1, 2)
        a, b, which = entry
        matrices[0][index, index], matrices[which][index, index] = a, b
        roots += lambert_roots(a, b, delays[which], 14)
    lower = sp.Matrix(size, size, lambda i, j: 1 if i == j else rng.randint(-2, 2) * bool(j < i))
    change = sp.diag(*(10 ** rng.choice([0, 0, 6]) for _ in range(size))) * lower * lower.T
    return st.DelaySystem([change * A * change.inv() for A in matrices], delays), roots


def planted(rng, order):
    """s^n + p(s) + q(s) exp(-s delay), built to have a real root of that order."""
    s, size = sp.Symbol("s"), order // 2 + 1
    root, delay = rational(rng, -1.5, 1), rational(rng, 0.3, 1.5)
    unknowns = sp.symbols(f"c:{2 * size}")
    p, q = (
        sum(c * s**j for j, c in enumerate(part)) for part in (unknowns[:size], unknowns[size:])
    )
    function = s**size + p + q * sp.exp(-(s - root) * delay)
    free = {c: rational(rng, 0.5, 2) for c in unknowns[order:]}
    equations = [function.diff(s, k).subs(s, root).subs(free) for k in range(order)]
    values = {**free, **sp.solve(equations, unknowns[:order], dict=True)[0]}
    A0, A1 = sp.Matrix(size, size, lambda i, j: int(j == i + 1)), sp.zeros(size)
    for j in range(size):
        A0[-1, j] = -values[unknowns[j]]
        A1[-1, j] = -values[unknowns[size + j]] * sp.exp(root * delay)
    return st.DelaySystem([A0, A1], [0, delay]), root, function.subs(values)


def assert_matches(spectrum, truth, digits):
    """Each listed root is true in both parts, and no true root right of the line is missing."""
    for root, multiplicity in zip(spectrum.roots, spectrum.multiplicities, strict=True):
        root = mp.mpc(root)
        near = [t for t in truth if abs(t - root) < 1e-12 * abs(root) + NOISE]
        assert len(near) == multiplicity, (root, multiplicity, near)
        for part in (mp.re, mp.im):
            assert abs(part(near[0] - root)) <= 10.0**-digits * abs(part(root)) + NOISE * (
                1 + abs(root)
            )
    last = spectrum.roots[-1].real
    assert spectrum.right_of <= last + 1e-12 * abs(last)
    missing = [t for t in truth if t.real > spectrum.right_of and t.real > last + 1e-12 * abs(last)]
    assert len(missing) <= sum(spectrum.multiplicities)
    for t in missing:
        assert min(abs(t - mp.mpc(root)) for root in spectrum.roots) < 1e-12 * abs(t) + NOISE


def check_known(make, rng):
    system, truth = make(rng)
    count, digits = rng.randint(1, 12), rng.choice([15, 15, 40])
    spectrum = st.rightmost_roots(system, count, digits=digits, prove=rng.random() < 0.25)
    assert len(spectrum.roots) in (count, count + 1)
    assert_matches(spectrum, truth, digits)


def check_planted(rng):
    order = rng.randint(2, 6)
    system, root, function = planted(rng, order)
    spectrum = st.rightmost_roots(system, right_of=root, digits=30, prove=rng.random() < 0.25)
    pairs = list(zip(spectrum.roots, spectrum.multiplicities, strict=True))
    assert [k for z, k in pairs if abs(mp.mpc(z) - number(root)) < 1e-30] == [order]
    for z, _ in pairs:
        point = sp.Float(z.real, 40) + sp.I * sp.Float(z.imag, 40)
        assert abs(function.subs("s", point).evalf(40)) < 1e-24 * (1 + abs(z)) ** 4


def check_rescaled(rng):
    system, truth = rng.choice([scalar, disguised])(rng)
    factor = sp.Integer(10) ** rng.choice([-6, 6])
    scaled = st.DelaySystem([A * factor for A in system.A], [d / factor for d in system.delays])
    spectrum = st.rightmost_roots(scaled, 5)
    assert_matches(spectrum, [t * number(factor) for t in truth], 15)


KINDS = {
    "scalar": lambda rng: check_known(scalar, rng),
    "disguised": lambda rng: check_known(disguised, rng),
    "planted": check_planted,
    "rescaled": check_rescaled,
}


def main(total, kinds):
    outcomes, start = Counter(), time.perf_counter()
    for seed in range(total):
        kind = list(kinds)[seed % len(kinds)]
        try:
            kinds[kind](random.Random(seed))
            outcomes[kind, "right"] += 1
        except (AssertionError, st.SymtppfError) as error:
            outcomes[kind, "wrong" if isinstance(error, AssertionError) else "no answer"] += 1
            print(f"seed {seed}, {kind}: {error!r}")
    print(dict(outcomes), f"in {time.perf_counter() - start:.0f} s")
    return any(outcome != "right" for _, outcome in outcomes)


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]), KINDS))
