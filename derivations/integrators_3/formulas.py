# Generated from plant.toml by `make derivations`. Do not edit.
# ruff: noqa: E501, RUF100
# fmt: off
"""A chain of three integrators, as exact SymPy matrices."""

import sympy as sp

gamma = sp.Symbol("gamma", real=True)
tau = sp.Symbol("tau", real=True)
conditions = []

F_TPF = sp.ImmutableMatrix([
    [-gamma**3, -gamma**2*(gamma*tau + 3), -gamma*(gamma**2*tau**2 + 6*gamma*tau + 6)/2],
])

F_TPPF = (-gamma*sp.exp(-gamma*tau)/2) * sp.ImmutableMatrix([
    [gamma**2*(gamma**2*tau**2 - 4*gamma*tau + 2), 2*gamma*(gamma**2*tau**2 - 5*gamma*tau + 3), gamma**2*tau**2 - 6*gamma*tau + 6],
])

B = sp.ImmutableMatrix([
    [tau**2/2],
    [-tau],
    [1],
])

f_1_1 = gamma**4*tau**4 + 4*gamma**3*tau**3 + 12*gamma**2*tau**2 + 24*gamma*tau + 24
f_1_2 = gamma**3*tau**3 + 3*gamma**2*tau**2 + 6*gamma*tau + 6
f_1_3 = gamma**2*tau**2 + 2*gamma*tau + 2
W = (1/(4*gamma)) * sp.ImmutableMatrix([
    [f_1_1/gamma**4, -2*f_1_2/gamma**3, 2*f_1_3/gamma**2],
    [-2*f_1_2/gamma**3, 4*f_1_3/gamma**2, -4*(gamma*tau + 1)/gamma],
    [2*f_1_3/gamma**2, -4*(gamma*tau + 1)/gamma, 4],
])

g_1_3 = gamma**2*tau**2 + 4*gamma*tau + 2
g_2_2 = gamma**2*tau**2 + 4*gamma*tau + 5
g_2_3 = gamma**3*tau**3 + 6*gamma**2*tau**2 + 12*gamma*tau + 6
g_3_3 = gamma**4*tau**4 + 8*gamma**3*tau**3 + 24*gamma**2*tau**2 + 24*gamma*tau + 12
P = (gamma/4) * sp.ImmutableMatrix([
    [4*gamma**4, 4*gamma**3*(gamma*tau + 2), 2*g_1_3*gamma**2],
    [4*gamma**3*(gamma*tau + 2), 4*g_2_2*gamma**2, 2*g_2_3*gamma],
    [2*g_1_3*gamma**2, 2*g_2_3*gamma, g_3_3],
])
