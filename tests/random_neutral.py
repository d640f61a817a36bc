"""Seeded neutral, descriptor, difference and distributed systems whose roots are known.

``python -m tests.random_neutral N`` checks N of them.
"""

import sys
import warnings
from itertools import compress
from typing import NamedTuple

import numpy as np
import sympy as sp

import symtppf as st
from tests.plain_roots import PlainFunction, s
from tests.random_systems import lambert_roots, main, mp, number, rational

# The known roots reach this height. Each is checked to be listed, if it should be.
HEIGHT = 250
# Two real parts within this count as equal. The known roots have 60 digits, or else are doubles.
EXACT, IN_DOUBLES = 1e-45, 1e-11


class Known(NamedTuple):
    """A system, its ``roots`` right of ``left`` up to `HEIGHT`, and the limit of its chains.

    If the roots are doubles, the ``plain`` function gives them more digits.
    """

    system: object
    roots: list
    limit: object = -mp.inf
    left: float = -mp.inf
    plain: PlainFunction | None = None


def real(value):
    return number(sp.sympify(value)).real


def delay_of(rng):
    return rational(rng, 0.3, 2) * rng.choice([1, 1, sp.sqrt(2), sp.pi / 3])


def chain(weight, delay):
    """The roots of 1 + weight·exp(−s delay)."""
    first, delay = mp.log(-number(weight)), real(delay)
    most = int(HEIGHT * delay / 6) + 1
    return [(first + 2j * mp.pi * k) / delay for k in range(-most, most + 1)]


def lambert(a, b, delay):
    return lambert_roots(a, b, delay, int(HEIGHT * delay / 6) + 2)


def mixer(rng, size):
    lower, upper = (
        sp.Matrix(size, size, lambda i, j: int(i == j) or rng.randint(-2, 2) * bool(j < i))
        for _ in range(2)
    )
    return lower * upper.T


def disguised(rng):
    """Triangular matrices between two invertible ones. Each diagonal entry has known roots."""
    size, delay = rng.randint(2, 4), delay_of(rng)
    E, H, A0, A1 = (sp.zeros(size) for _ in range(4))
    roots, limits = [], []
    for row in range(size):
        a, b, weight = rational(rng, -2, 1), rational(rng, -2, 2), rational(rng, -1.3, 1.3)
        kind = rng.choice(["neutral", "algebraic", "retarded"][: 3 if row else 2])
        if kind == "neutral":  # (s − a)(1 + weight·exp(−s delay))
            E[row, row], H[row, row], A0[row, row], A1[row, row] = 1, weight, a, a * weight
            roots += [number(a)]
        elif kind == "algebraic":
            A0[row, row], A1[row, row] = 1, weight
        else:
            E[row, row], A0[row, row], A1[row, row] = 1, a, b
            roots += lambert(a, b, delay)
        if kind != "retarded":
            roots += chain(weight, delay)
            limits.append(roots[-1].real)
        for matrix in (E, H, A0, A1):
            matrix[row, row + 1 :] = sp.Matrix(1, size - row - 1, lambda *_: rng.randint(-2, 2))
    first, second = mixer(rng, size), mixer(rng, size)
    E, H, A0, A1 = (first * matrix * second for matrix in (E, H, A0, A1))
    system = st.DelaySystem([A0, A1], [0, delay], E=E, H=[H], H_delays=[delay])
    return Known(system, roots, max(limits))


def difference(rng):
    """A polynomial in exp(−s delay) with chosen zeros, times a retarded factor or not."""
    delay, formula, roots = delay_of(rng), 1, []
    for _ in range(rng.randint(1, 3)):
        weight, power = rational(rng, -1.5, 1.5), rng.randint(1, 3)
        for _ in range(rng.choice([1, 1, 1, 2])):
            formula *= 1 + weight * sp.exp(-power * delay * s)
            roots += chain(weight, power * delay)
    limit = max(root.real for root in roots)
    if rng.random() < 0.5:
        a, b, own = rational(rng, -2, 1), rational(rng, -2, 2), delay_of(rng)
        formula *= s - a - b * sp.exp(-own * s)
        roots += lambert(a, b, own)
    return Known(st.characteristic(sp.expand(formula)), roots, limit)


def lossless(rng):
    """With z = s − r, all roots of z + a + (z − a) exp(−z delay) have Re z = 0, if a > 0.

    They are 0, and iω with ω delay + 2 arctan(ω/a) = 2πk.
    """
    line, a, delay = rational(rng, -1, 1), rational(rng, 0.1, 3), delay_of(rng)
    formula = s - line + a + (s - line - a) * sp.exp(-(s - line) * delay)
    line, a, delay = map(real, (line, a, delay))
    heights = [
        mp.findroot(
            lambda w, k=k: w * delay + 2 * mp.atan(w / a) - 2 * mp.pi * k, (6 * k - 3) / delay
        )
        for k in range(1, int(HEIGHT * delay / 6) + 2)
    ]
    roots = [mp.mpc(line, sign * height) for height in heights for sign in (1, -1)]
    return Known(st.characteristic(formula), [mp.mpc(line), *roots], line)


def polynomial(rng, degree):
    return sum(rational(rng, -2, 3) * s**power for power in range(degree + 1))


def by_plain_search(system, terms, limit, left):
    plain = PlainFunction(terms)
    # That far right the delayed terms are small, and no root of the undelayed one lies there.
    right = 4 * sum(abs(polynomial).sum() for _, polynomial in plain.doubles)
    roots = [mp.mpc(root) for root in plain.roots(left, right, HEIGHT + 1.3)]
    return Known(system, roots, limit, left, plain)


def neutral(rng):
    """Random polynomials under a difference part with chosen zeros. Nothing factors here."""
    degree, delay = rng.randint(1, 3), delay_of(rng)
    weights = [rational(rng, -1.05, 1.05), rational(rng, -0.2, 0.2) * rng.randint(0, 1)]
    tops = [1, sum(weights), weights[0] * weights[1]]
    terms = {
        power * delay: top * s**degree + polynomial(rng, degree - 1)
        for power, top in enumerate(tops[: rng.choice([2, 3]) if not weights[1] else 3])
    }
    if rng.random() < 0.2:
        terms[rational(rng, 0.3, 2) * sp.sqrt(3)] = polynomial(rng, degree - 1)
    limit = mp.log(real(max(map(abs, weights)))) / real(delay)
    formula = sum(p * sp.exp(-h * s) for h, p in terms.items())
    return by_plain_search(
        st.characteristic(formula), terms, limit, float(limit - 0.11 / real(delay))
    )


def coupled(rng):
    """Random matrices. H is triangular, or a multiple of I, whose chains share one limit."""
    size, delay, z = rng.randint(2, 3), delay_of(rng), sp.Symbol("z")
    A0, A1, H = (sp.Matrix(size, size, lambda *_: rational(rng, -1, 1)) for _ in range(3))
    A0 -= rng.randint(0, 2) * sp.eye(size)
    H = H.upper_triangular() if rng.random() < 0.5 else H[0] * sp.eye(size)
    determinant = sp.Poly((s * (sp.eye(size) + H * z) - A0 - A1 * z).det(method="berkowitz"), z)
    terms = {power * delay: part for (power,), part in determinant.terms()}
    limit = mp.log(real(max(map(abs, H.diagonal())))) / real(delay)
    system = st.DelaySystem([A0, A1], [0, delay], H=[H], H_delays=[delay])
    return by_plain_search(system, terms, limit, float(limit - 0.11 / real(delay)))


def divided(rng):
    """s − a − b exp(−s delay), divided by some of its roots, which makes a distributed delay.

    The kernel is exponential for a simple root, linear for a double one, a wave for a pair.
    """
    place, delay, kind = rational(rng, -1, 1), rational(rng, 0.3, 2), rng.randint(0, 2)
    if kind == 2:
        turn = sp.pi * rng.choice([sp.Rational(k, 4) for k in (1, 2, 3, 5, 6, 7)])
        b, removed = -turn / delay / sp.sin(turn), [place + sp.I * turn / delay]
        a, removed = place - b * sp.cos(turn), [*removed, removed[0].conjugate()]
    else:
        b = -1 / delay if kind else rational(rng, -3, 3)
        a, removed = place - b, [place] * (1 + kind)
    roots = lambert(a, b * sp.exp(place * delay), delay)
    for root in map(number, removed):
        roots.remove(min(roots, key=lambda other, root=root: abs(other - root)))
    added = [rational(rng, -3, 1) for _ in range(len(removed) - rng.randint(0, 1))]
    above, below = (sp.expand(sp.prod(s - root for root in part)) for part in (added, removed))
    formula = sp.expand(above * (s - a)) / below - above * b * sp.exp(-(s - place) * delay) / below
    return Known(st.characteristic(formula), roots + list(map(number, added)))


def distributed(rng):
    """x' = −a x − b x(t − delay) − ∫ (c + d r) exp(rate·r) x(t − r) dr over [0, span]."""
    a, b, c, d = (rational(rng, -2, 3) for _ in range(4))
    rate, span, delay = rational(rng, -1, 1), rational(rng, 0.3, 2), sp.sqrt(2) * delay_of(rng)
    z, wave = s - rate, sp.exp(-(s - rate) * span)
    integral = c * (1 - wave) / z + d * (1 - wave * (1 + z * span)) / z**2
    terms = {
        0: (s + a) * z**2 + c * z + d,
        delay: b * z**2,
        span: -sp.exp(rate * span) * (c * z + d * (1 + z * span)),
    }
    plain, left = PlainFunction(terms, removed=float(rate)), -3.1 / float(max(span, delay))
    roots = [mp.mpc(root) for root in plain.roots(left, 60, HEIGHT + 1.3)]
    formula = s + a + b * sp.exp(-s * delay) + integral
    return Known(st.characteristic(formula), roots, -mp.inf, left, plain)


def assert_close(value, truth, digits):
    assert value == truth or abs(value - truth) <= 10.0**-digits * abs(truth) + EXACT, (
        value,
        truth,
    )


def unlisted(spectrum, known, digits):
    """The known roots that it does not list, after a check of those that it does."""
    places = np.array(known.roots, complex)
    is_left = abs(places.imag) < HEIGHT
    for root, multiplicity in zip(spectrum.roots, spectrum.multiplicities, strict=True):
        root = mp.mpc(root)
        is_near = abs(places - complex(root)) < 1e-8 * (1 + abs(complex(root)))
        near = list(compress(known.roots, is_near))
        if root.real > known.left and abs(root.imag) < HEIGHT:
            assert len(near) == multiplicity, ("false root", root, multiplicity, near)
        truth = known.plain.polished(root) if known.plain else near[0]
        assert_close(root.real, truth.real, digits)
        assert_close(root.imag, truth.imag, digits)
        is_left &= ~is_near
    return list(compress(known.roots, is_left))


def check_first_roots(known, rng):
    count, digits = rng.randint(1, 8), rng.choice([15, 15, 30])
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", st.SymtppfWarning)
        spectrum = st.rightmost_roots(known.system, count, digits=digits)
    assert len(set(spectrum.roots)) == len(spectrum.roots)
    rest, noise = unlisted(spectrum, known, digits), IN_DOUBLES if known.plain else EXACT
    listed = [mp.mpc(root).real for root in spectrum.roots]
    is_cut_short = len(listed) >= count or any("ranked" in str(w.message) for w in caught)
    # A list that ends early without a warning claims that no other root is right of the limit.
    last = listed[-1] + 10.0**-digits * abs(listed[-1]) if is_cut_short else known.limit
    missed = [root for root in rest if root.real > min(last, spectrum.right_of) + noise]
    assert not missed, ("missed", missed[:3])
    assert_close(mp.mpf(spectrum.essential_abscissa), known.limit, digits)
    assert_close(mp.mpf(spectrum.abscissa), max([*listed, known.limit]), digits)
    assert spectrum.attained is bool(listed) or spectrum.attained is None
    assert spectrum.strong_abscissa is None or spectrum.strong_abscissa >= spectrum.abscissa


def check_box(known, rng):
    middle = max(known.limit, -1)
    left, bottom = max(float(middle) - rng.random(), known.left), rng.uniform(-60, 100)
    box = left, float(middle) + 3 * rng.random(), bottom, bottom + rng.uniform(1, 100)
    box = (box[0], max(box[:2]), *box[2:])
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", st.SymtppfWarning)
        spectrum = st.rightmost_roots(known.system, box=box)

    def is_inside(root):
        return box[0] <= root.real <= box[1] and box[2] <= root.imag <= box[3]

    assert all(map(is_inside, spectrum.roots))
    assert not any(map(is_inside, unlisted(spectrum, known, 15))), "missed"


def checker(make):
    def check(rng):
        known = make(rng)
        check_first_roots(known, rng)
        check_box(known, rng)

    return check


MAKERS = disguised, difference, lossless, neutral, coupled, divided, distributed
KINDS = {make.__name__: checker(make) for make in MAKERS}

if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]), KINDS))
