# Generated from plant.toml by `make derivations`. Do not edit.
# ruff: noqa: E501, RUF100
# fmt: off
"""The paper's example as it is printed, as exact SymPy matrices."""

import sympy as sp

gamma = sp.Symbol("gamma", real=True)
conditions = []

F_TPF = (gamma/4) * sp.ImmutableMatrix([
    [-16*gamma**2, 4*gamma*(gamma**2 - 4), gamma**3*(sp.pi + 4) + 8*gamma**2 - 4*gamma*(sp.pi + 4) - 16, 2*gamma*(gamma**2 + 2*gamma*(sp.pi + 4) + 8)],
])

f_3 = -6*gamma**5 + 2*gamma**4*(-3 + 5*sp.pi) - gamma**3*(36 - 11*sp.pi) - 8*gamma**2*(5 - sp.pi) - 4*gamma*(4 - sp.pi) - 16
f_4 = 2*gamma**5 - 3*sp.pi*gamma**4 + 8*gamma**3 + 2*gamma**2*(-1 + 2*sp.pi) - 4*gamma*(4 - sp.pi) - 16
F_TPPF = (gamma*sp.exp(-sp.pi*gamma/2)/4) * sp.ImmutableMatrix([
    [-gamma**2*(2*gamma**4 - 3*sp.pi*gamma**3 + 8*gamma**2 + 4*sp.pi*gamma - 16), -2*gamma*(3*gamma**4 - 5*sp.pi*gamma**3 + 18*gamma**2 - 4*sp.pi*gamma + 8), f_3, f_4*gamma],
])

B = sp.ImmutableMatrix([
    [sp.Rational(1, 2)],
    [-1 - sp.pi/4],
    [1],
    [0],
])

g_1_1 = 2*(2*gamma**8 + 2*gamma**7*(sp.pi + 4) + gamma**6*(sp.pi**2 + 8*sp.pi + 44) + 28*gamma**5*(sp.pi + 4) + 8*gamma**4*(sp.pi**2 + 8*sp.pi + 34) + 96*gamma**3*(sp.pi + 4) + 16*gamma**2*(sp.pi**2 + 8*sp.pi + 26) + 64*gamma*(sp.pi + 4) + 128)/(gamma**3*(gamma**2 + 4)**2)
g_1_2 = -(2*gamma**7*(sp.pi + 4) + gamma**6*(sp.pi**2 + 20 + 8*sp.pi) + 28*gamma**5*(sp.pi + 4) + 8*gamma**4*(sp.pi**2 + 22 + 8*sp.pi) + 96*gamma**3*(sp.pi + 4) + 16*gamma**2*(sp.pi**2 + 18 + 8*sp.pi) + 64*gamma*(sp.pi + 4) + 128)/(gamma**2*(gamma**2 + 4)**2)
g_1_3 = 4*(2*gamma**4 + gamma**3*(sp.pi + 4) + 16*gamma**2 + 4*gamma*(sp.pi + 4) + 16)/(gamma*(gamma**2 + 4))
g_1_4 = 8*(gamma**4 + gamma**3*(sp.pi + 4) + 10*gamma**2 + 4*gamma*(sp.pi + 4) + 8)/(gamma**2*(gamma**2 + 4))
g_2_2 = (gamma**8*(sp.pi**2 + 16 + 8*sp.pi) + 4*gamma**7*(sp.pi + 4) + 2*gamma**6*(5*sp.pi**2 + 84 + 40*sp.pi) + 24*gamma**5*(sp.pi + 4) + 32*gamma**4*(sp.pi**2 + 16 + 8*sp.pi) + 64*gamma**3*(sp.pi + 4) + 32*gamma**2*(sp.pi**2 + 22 + 8*sp.pi) + 128*gamma*(sp.pi + 4) + 256)/(gamma**3*(gamma**2 + 4)**2)
g_2_3 = -4*(gamma**5*(sp.pi + 4) + 2*gamma**4 + 6*gamma**3*(sp.pi + 4) + 4*gamma**2 + 8*gamma*(sp.pi + 4) + 16)/(gamma**2*(gamma**2 + 4))
g_2_4 = gamma**2*(sp.pi + 4) + 4*gamma + 4*sp.pi + 16
g_3_3 = gamma**2 + 2
W = (1/(16*(gamma**2 + 4))) * sp.ImmutableMatrix([
    [g_1_1, g_1_2, g_1_3, g_1_4],
    [g_1_2, g_2_2, g_2_3, -4*g_2_4/(gamma**2 + 4)],
    [g_1_3, g_2_3, 16*g_3_3/gamma, 16],
    [g_1_4, -4*g_2_4/(gamma**2 + 4), 16, 32/gamma],
])

v_1_1 = 5*gamma**2 + 4
v_1_2 = 3*gamma**2 - 4
v_1_3 = 3*gamma**2*(sp.pi + 4) + 20*gamma - 16 - 4*sp.pi
v_1_4 = 3*gamma**4 + 5*gamma**3*(sp.pi + 4) + 18*gamma**2 + 4*gamma*(sp.pi + 4) + 8
v_2_2 = gamma**4 - 2*gamma**2 + 8
v_2_3 = gamma**5*(sp.pi + 4) + 6*gamma**4 - 2*gamma**3*(sp.pi + 4) - 12*gamma**2 + 8*gamma*(sp.pi + 4) + 16
v_2_4 = 2*gamma**4 + 3*gamma**3*(sp.pi + 4) + 8*gamma**2 - 4*gamma*(sp.pi + 4) - 16
v_3_3 = gamma**6*(sp.pi**2 + 16 + 8*sp.pi) + 12*gamma**5*(sp.pi + 4) - 2*gamma**4*(-4 + sp.pi**2 + 8*sp.pi) - 24*gamma**3*(sp.pi + 4) + 8*gamma**2*(sp.pi**2 + 12 + 8*sp.pi) + 32*gamma*(sp.pi + 4) + 64
v_3_4 = 2*gamma**5*(sp.pi + 4) + 3*gamma**4*(sp.pi**2 + 20 + 8*sp.pi) + 28*gamma**3*(sp.pi + 4) - 4*sp.pi*gamma**2*(sp.pi + 8) - 16*gamma*(sp.pi + 4) - 32
v_4_4 = 4*gamma**6 + 12*gamma**5*(sp.pi + 4) + 10*gamma**4*(sp.pi**2 + 20 + 8*sp.pi) + 72*gamma**3*(sp.pi + 4) + 8*gamma**2*(sp.pi**2 + 8*sp.pi + 32) + 32*gamma*(sp.pi + 4) + 64
P = (gamma/16) * sp.ImmutableMatrix([
    [32*gamma**2*v_1_1, -16*gamma**3*v_1_2, -4*gamma**3*v_1_3, -8*gamma*v_1_4],
    [-16*gamma**3*v_1_2, 16*gamma**2*v_2_2, 4*gamma*v_2_3, 4*gamma**2*v_2_4],
    [-4*gamma**3*v_1_3, 4*gamma*v_2_3, v_3_3, gamma*v_3_4],
    [-8*gamma*v_1_4, 4*gamma**2*v_2_4, gamma*v_3_4, v_4_4],
])
