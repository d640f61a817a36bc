# Generated from plant.toml by `make derivations`. Do not edit.
# ruff: noqa: E501, RUF100
# fmt: off
"""Two oscillators whose frequencies are 1 and the square root of 2, as exact SymPy matrices."""

import sympy as sp

gamma = sp.Symbol("gamma", real=True)
tau = sp.Symbol("tau", real=True)
conditions = []

f_3 = sp.sqrt(2)*gamma**3*sp.cos(sp.sqrt(2)*tau) - 8*gamma**2*sp.sin(sp.sqrt(2)*tau) - 9*sp.sqrt(2)*gamma*sp.cos(sp.sqrt(2)*tau) + 4*sp.sin(sp.sqrt(2)*tau)
f_4 = sp.sqrt(2)*gamma**3*sp.sin(sp.sqrt(2)*tau) + 8*gamma**2*sp.cos(sp.sqrt(2)*tau) - 9*sp.sqrt(2)*gamma*sp.sin(sp.sqrt(2)*tau) - 4*sp.cos(sp.sqrt(2)*tau)
F_TPF = (gamma/2) * sp.ImmutableMatrix([
    [-2*gamma**3*sp.cos(tau) + 8*gamma**2*sp.sin(tau) + 6*gamma*sp.cos(tau) + 4*sp.sin(tau), -2*gamma**3*sp.sin(tau) - 8*gamma**2*sp.cos(tau) + 6*gamma*sp.sin(tau) - 4*sp.cos(tau), f_3, f_4],
])

g_3 = -gamma**6*(sp.sqrt(2)*sp.sin(tau) - sp.sin(sp.sqrt(2)*tau)) - 3*sp.sqrt(2)*gamma**5*(-sp.cos(tau) + sp.cos(sp.sqrt(2)*tau)) - 3*gamma**4*(-sp.sqrt(2)*sp.sin(tau) + 2*sp.sin(sp.sqrt(2)*tau)) - sp.sqrt(2)*gamma**3*(11*sp.cos(tau) - 12*sp.cos(sp.sqrt(2)*tau)) - gamma**2*(14*sp.sqrt(2)*sp.sin(tau) - 33*sp.sin(sp.sqrt(2)*tau)) - sp.sqrt(2)*gamma*(8*sp.cos(tau) + sp.cos(sp.sqrt(2)*tau)) + 4*sp.sin(sp.sqrt(2)*tau)
q_1 = -2*sp.sin(tau) + sp.sqrt(2)*sp.sin(sp.sqrt(2)*tau)
q_2 = sp.cos(tau) - sp.cos(sp.sqrt(2)*tau)
g_1 = -gamma**6*q_1 - 6*gamma**5*q_2 + 3*sp.sqrt(2)*gamma**4*sp.sin(sp.sqrt(2)*tau) - 2*gamma**3*sp.cos(sp.sqrt(2)*tau) - 2*gamma**2*(-9*sp.sin(tau) + 7*sp.sqrt(2)*sp.sin(sp.sqrt(2)*tau)) - 2*gamma*(sp.cos(tau) - 4*sp.cos(sp.sqrt(2)*tau)) + 4*sp.sin(tau)
g_2 = -3*gamma**5*q_1 - 20*gamma**4*q_2 + 11*sp.sqrt(2)*gamma**3*sp.sin(sp.sqrt(2)*tau) - 8*gamma**2*(4*sp.cos(tau) - 3*sp.cos(sp.sqrt(2)*tau)) + 2*gamma*(sp.sin(tau) + 4*sp.sqrt(2)*sp.sin(sp.sqrt(2)*tau)) - 4*sp.cos(tau)
g_4 = 3*gamma**5*q_1 + 20*gamma**4*q_2 + 2*gamma**3*(sp.sin(tau) - 6*sp.sqrt(2)*sp.sin(sp.sqrt(2)*tau)) + 8*gamma**2*(3*sp.cos(tau) - 2*sp.cos(sp.sqrt(2)*tau)) + gamma*(-8*sp.sin(tau) + sp.sqrt(2)*sp.sin(sp.sqrt(2)*tau)) - 4*sp.cos(sp.sqrt(2)*tau)
F_TPPF = (gamma*sp.exp(-gamma*tau)/2) * sp.ImmutableMatrix([
    [g_1, g_2, g_3, g_4],
])

B = sp.ImmutableMatrix([
    [-sp.sin(tau)],
    [sp.cos(tau)],
    [-sp.sin(sp.sqrt(2)*tau)],
    [sp.cos(sp.sqrt(2)*tau)],
])

v_1_1 = -(gamma**2*(sp.cos(2*tau) - 1) - 2*gamma*sp.sin(2*tau) - 4)/(2*gamma*(gamma**2 + 4))
v_1_2 = gamma*sp.sin(2*tau) + 2*sp.cos(2*tau)
v_2_2 = gamma**2*(sp.cos(2*tau) + 1) - 2*gamma*sp.sin(2*tau) + 4
v_3_3 = -(gamma**2*(sp.cos(2*sp.sqrt(2)*tau) - 1) - 2*sp.sqrt(2)*gamma*sp.sin(2*sp.sqrt(2)*tau) - 8)/(2*gamma*(gamma**2 + 8))
v_3_4 = gamma*sp.sin(2*sp.sqrt(2)*tau) + 2*sp.sqrt(2)*sp.cos(2*sp.sqrt(2)*tau)
v_4_4 = gamma**2*(sp.cos(2*sp.sqrt(2)*tau) + 1) - 2*sp.sqrt(2)*gamma*sp.sin(2*sp.sqrt(2)*tau) + 8
q_3 = gamma**4 + 6*gamma**2 + 1
q_4 = sp.cos(tau*(1 + sp.sqrt(2)))
q_5 = sp.cos(tau*(-1 + sp.sqrt(2)))
q_6 = sp.sin(tau*(-1 + sp.sqrt(2)))
q_7 = sp.sin(tau*(1 + sp.sqrt(2)))
v_1_3 = gamma**3*(q_4 - q_5) + gamma**2*(q_6*(-1 + sp.sqrt(2)) - q_7*(1 + sp.sqrt(2))) + gamma*(q_4*(3 - 2*sp.sqrt(2)) - q_5*(2*sp.sqrt(2) + 3)) + q_6*(1 + sp.sqrt(2)) - q_7*(-1 + sp.sqrt(2))
v_1_4 = gamma**3*(-q_6 + q_7) + gamma**2*(q_4*(1 + sp.sqrt(2)) - q_5*(-1 + sp.sqrt(2))) + gamma*(-q_6*(2*sp.sqrt(2) + 3) + q_7*(3 - 2*sp.sqrt(2))) + q_4*(-1 + sp.sqrt(2)) - q_5*(1 + sp.sqrt(2))
v_2_3 = gamma**3*(q_6 + q_7) + gamma**2*(q_4*(1 + sp.sqrt(2)) + q_5*(-1 + sp.sqrt(2))) + gamma*(q_6*(2*sp.sqrt(2) + 3) + q_7*(3 - 2*sp.sqrt(2))) + q_4*(-1 + sp.sqrt(2)) + q_5*(1 + sp.sqrt(2))
v_2_4 = gamma**3*(q_4 + q_5) - gamma**2*(q_6*(-1 + sp.sqrt(2)) + q_7*(1 + sp.sqrt(2))) + gamma*(q_4*(3 - 2*sp.sqrt(2)) + q_5*(2*sp.sqrt(2) + 3)) - q_6*(1 + sp.sqrt(2)) - q_7*(-1 + sp.sqrt(2))
W = sp.ImmutableMatrix([
    [v_1_1, -v_1_2/(2*(gamma**2 + 4)), -v_1_3/(2*q_3), -v_1_4/(2*q_3)],
    [-v_1_2/(2*(gamma**2 + 4)), v_2_2/(2*gamma*(gamma**2 + 4)), -v_2_3/(2*q_3), v_2_4/(2*q_3)],
    [-v_1_3/(2*q_3), -v_2_3/(2*q_3), v_3_3, -v_3_4/(2*(gamma**2 + 8))],
    [-v_1_4/(2*q_3), v_2_4/(2*q_3), -v_3_4/(2*(gamma**2 + 8)), v_4_4/(2*gamma*(gamma**2 + 8))],
])

u_1_1 = 2*gamma**6*(sp.cos(2*tau) + 1) - 12*gamma**5*sp.sin(2*tau) + 20*gamma**4*(1 - sp.cos(2*tau)) + 2*gamma**2*(25 - 7*sp.cos(2*tau)) - 4*gamma*sp.sin(2*tau) + 8
u_1_2 = gamma**5*sp.sin(2*tau) + 6*gamma**4*sp.cos(2*tau) - 10*gamma**3*sp.sin(2*tau) - 7*gamma*sp.sin(2*tau) + 2*sp.cos(2*tau)
u_1_3 = sp.sqrt(2)*gamma**5*(q_4 + q_5) - 3*gamma**4*(q_6*(2 - sp.sqrt(2)) + q_7*(sp.sqrt(2) + 2)) + gamma**3*(-q_4*(3*sp.sqrt(2) + 20) + q_5*(20 - 3*sp.sqrt(2))) + gamma**2*(-q_6*(-2 + 11*sp.sqrt(2)) + q_7*(2 + 11*sp.sqrt(2))) + 2*gamma*(-q_4*(12 - 7*sp.sqrt(2)) + q_5*(7*sp.sqrt(2) + 12)) - 8*q_6*(1 + sp.sqrt(2)) + 8*q_7*(-1 + sp.sqrt(2))
u_1_4 = sp.sqrt(2)*gamma**5*(q_6 + q_7) + 3*gamma**4*(q_4*(sp.sqrt(2) + 2) + q_5*(2 - sp.sqrt(2))) + gamma**3*(q_6*(20 - 3*sp.sqrt(2)) - q_7*(3*sp.sqrt(2) + 20)) + gamma**2*(-q_4*(2 + 11*sp.sqrt(2)) + q_5*(-2 + 11*sp.sqrt(2))) + 2*gamma*(q_6*(7*sp.sqrt(2) + 12) - q_7*(12 - 7*sp.sqrt(2))) - 8*q_4*(-1 + sp.sqrt(2)) + 8*q_5*(1 + sp.sqrt(2))
u_2_2 = -2*gamma**6*(sp.cos(2*tau) - 1) + 12*gamma**5*sp.sin(2*tau) + 20*gamma**4*(sp.cos(2*tau) + 1) + 2*gamma**2*(7*sp.cos(2*tau) + 25) + 4*gamma*sp.sin(2*tau) + 8
u_2_3 = sp.sqrt(2)*gamma**5*(-q_6 + q_7) + 3*gamma**4*(q_4*(sp.sqrt(2) + 2) - q_5*(2 - sp.sqrt(2))) - gamma**3*(q_6*(20 - 3*sp.sqrt(2)) + q_7*(3*sp.sqrt(2) + 20)) - gamma**2*(q_4*(2 + 11*sp.sqrt(2)) + q_5*(-2 + 11*sp.sqrt(2))) - 2*gamma*(q_6*(7*sp.sqrt(2) + 12) + q_7*(12 - 7*sp.sqrt(2))) - 8*q_4*(-1 + sp.sqrt(2)) - 8*q_5*(1 + sp.sqrt(2))
u_2_4 = sp.sqrt(2)*gamma**5*(q_4 - q_5) + 3*gamma**4*(q_6*(2 - sp.sqrt(2)) - q_7*(sp.sqrt(2) + 2)) - gamma**3*(q_4*(3*sp.sqrt(2) + 20) + q_5*(20 - 3*sp.sqrt(2))) + gamma**2*(q_6*(-2 + 11*sp.sqrt(2)) + q_7*(2 + 11*sp.sqrt(2))) - 2*gamma*(q_4*(12 - 7*sp.sqrt(2)) + q_5*(7*sp.sqrt(2) + 12)) + 8*q_6*(1 + sp.sqrt(2)) + 8*q_7*(-1 + sp.sqrt(2))
u_3_3 = gamma**6*(sp.cos(2*sp.sqrt(2)*tau) + 1) - 6*sp.sqrt(2)*gamma**5*sp.sin(2*sp.sqrt(2)*tau) + 2*gamma**4*(7 - 13*sp.cos(2*sp.sqrt(2)*tau)) + 24*sp.sqrt(2)*gamma**3*sp.sin(2*sp.sqrt(2)*tau) + gamma**2*(17*sp.cos(2*sp.sqrt(2)*tau) + 49) - 2*sp.sqrt(2)*gamma*sp.sin(2*sp.sqrt(2)*tau) + 8
u_3_4 = gamma**5*sp.sin(2*sp.sqrt(2)*tau) + 6*sp.sqrt(2)*gamma**4*sp.cos(2*sp.sqrt(2)*tau) - 26*gamma**3*sp.sin(2*sp.sqrt(2)*tau) - 24*sp.sqrt(2)*gamma**2*sp.cos(2*sp.sqrt(2)*tau) + 17*gamma*sp.sin(2*sp.sqrt(2)*tau) + 2*sp.sqrt(2)*sp.cos(2*sp.sqrt(2)*tau)
u_4_4 = -gamma**6*(sp.cos(2*sp.sqrt(2)*tau) - 1) + 6*sp.sqrt(2)*gamma**5*sp.sin(2*sp.sqrt(2)*tau) + 2*gamma**4*(13*sp.cos(2*sp.sqrt(2)*tau) + 7) - 24*sp.sqrt(2)*gamma**3*sp.sin(2*sp.sqrt(2)*tau) - gamma**2*(17*sp.cos(2*sp.sqrt(2)*tau) - 49) + 2*sp.sqrt(2)*gamma*sp.sin(2*sp.sqrt(2)*tau) + 8
P = (gamma/4) * sp.ImmutableMatrix([
    [u_1_1, 2*gamma*u_1_2, -gamma*u_1_3, -gamma*u_1_4],
    [2*gamma*u_1_2, u_2_2, -gamma*u_2_3, gamma*u_2_4],
    [-gamma*u_1_3, -gamma*u_2_3, u_3_3, gamma*u_3_4],
    [-gamma*u_1_4, gamma*u_2_4, gamma*u_3_4, u_4_4],
])
