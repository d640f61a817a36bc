"""A repair of SymPy 1.14, which fails on roots of some integers near a square, like 10³² − 2613².

To simplify a root, SymPy looks for small factors of the number under it. Fermat's method splits a
number near a square into two close factors, and ``factorint`` offers these to its cache of primes,
which raises ValueError if one is composite. The repair keeps composites out of that cache, and so
changes no result.

It must be in place from import on, because the failing call is not ours. SymPy rewrites √a·√b as
√(ab) in any product, also in the user's own work with our formulas, and ab can be such a number
though a and b are not. And ``pickle`` takes each root anew before any of our functions runs.
tests/test_factoring.py shows both, and fails once SymPy no longer needs the repair.
"""

from collections.abc import Iterable

import sympy as sp


def repair_factor_cache() -> None:
    """Let SymPy's cache of prime factors pass over composite ones."""
    cache = sp.factor_cache

    def add(number: int, factors: Iterable[int]) -> None:
        type(cache).add(cache, number, [factor for factor in factors if sp.isprime(factor)])

    cache.add = add
