# Generated from plant.toml by `make derivations`. Do not edit.
# ruff: noqa: E501, RUF100
# fmt: off
"""A harmonic oscillator, as exact SymPy matrices."""

import sympy as sp

gamma = sp.Symbol("gamma", real=True)
omega = sp.Symbol("omega", real=True)
tau = sp.Symbol("tau", real=True)
conditions = [sp.Rel(omega, 0, "!=")]

F_TPF = (-gamma) * sp.ImmutableMatrix([
    [gamma*sp.cos(omega*tau) - 2*omega*sp.sin(omega*tau), (gamma*sp.sin(omega*tau) + 2*omega*sp.cos(omega*tau))/omega],
])

F_TPPF = (gamma*sp.exp(-gamma*tau)/omega) * sp.ImmutableMatrix([
    [gamma**2*sp.sin(omega*tau) - gamma*omega*sp.cos(omega*tau) + 2*omega**2*sp.sin(omega*tau), gamma*sp.sin(omega*tau) - 2*omega*sp.cos(omega*tau)],
])

B = sp.ImmutableMatrix([
    [-sp.sin(omega*tau)/omega],
    [sp.cos(omega*tau)],
])

f_1_1 = gamma**2*(sp.cos(2*omega*tau) - 1) - 2*gamma*omega*sp.sin(2*omega*tau) - 4*omega**2
f_1_2 = gamma*sp.sin(2*omega*tau) + 2*omega*sp.cos(2*omega*tau)
f_2_2 = gamma**2*(sp.cos(2*omega*tau) + 1) - 2*gamma*omega*sp.sin(2*omega*tau) + 4*omega**2
W = (1/(2*(gamma**2 + 4*omega**2))) * sp.ImmutableMatrix([
    [-f_1_1/(gamma*omega**2), -f_1_2/omega],
    [-f_1_2/omega, f_2_2/gamma],
])

P = (gamma/2) * sp.ImmutableMatrix([
    [f_2_2, f_1_2*gamma/omega],
    [f_1_2*gamma/omega, -f_1_1/omega**2],
])
