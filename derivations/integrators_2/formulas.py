# Generated from plant.toml by `make derivations`. Do not edit.
# ruff: noqa: E501, RUF100
# fmt: off
"""A double integrator, as exact SymPy matrices."""

import sympy as sp

gamma = sp.Symbol("gamma", real=True)
tau = sp.Symbol("tau", real=True)
conditions = []

F_TPF = sp.ImmutableMatrix([
    [-gamma**2, -gamma*(gamma*tau + 2)],
])

F_TPPF = (gamma*sp.exp(-gamma*tau)) * sp.ImmutableMatrix([
    [gamma*(gamma*tau - 1), gamma*tau - 2],
])

B = sp.ImmutableMatrix([
    [-tau],
    [1],
])

W = sp.ImmutableMatrix([
    [(gamma**2*tau**2 + 2*gamma*tau + 2)/gamma**3, -(gamma*tau + 1)/gamma**2],
    [-(gamma*tau + 1)/gamma**2, 1/gamma],
])

P = sp.ImmutableMatrix([
    [gamma**3, gamma**2*(gamma*tau + 1)],
    [gamma**2*(gamma*tau + 1), gamma*(gamma**2*tau**2 + 2*gamma*tau + 2)],
])
