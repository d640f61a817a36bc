"""Rational numbers and their polynomials, passed exactly between SymPy and FLINT."""

import sympy as sp
from flint import fmpq, fmpq_poly


def to_fmpq(number: sp.Rational) -> fmpq:
    """A SymPy rational as one of FLINT."""
    return fmpq(int(number.p), int(number.q))


def to_rational(number: fmpq) -> sp.Rational:
    """A FLINT rational as one of SymPy."""
    return sp.Rational(int(number.p), int(number.q))


def to_polynomial(polynomial: sp.Poly) -> fmpq_poly:
    """A SymPy polynomial in one variable, with rational coefficients, as one of FLINT."""
    return fmpq_poly([to_fmpq(c) for c in reversed(polynomial.all_coeffs())])
