# Generated from plant.toml by `make derivations`. Do not edit.
# ruff: noqa: E501, RUF100
# fmt: off
"""The paper's corrected example with any delay, as exact SymPy matrices."""

import sympy as sp

gamma = sp.Symbol("gamma", real=True)
tau = sp.Symbol("tau", real=True)
conditions = []

q_1 = tau*sp.sin(tau) + 2*sp.cos(2*tau)
f_3 = -gamma**3*q_1 - 4*gamma**2*(tau*sp.cos(tau) + sp.sin(tau) - 2*sp.sin(2*tau)) - 4*gamma*(-tau*sp.sin(tau) + 3*sp.cos(tau) - 2*sp.cos(2*tau)) + 8*sp.sin(tau)
f_4 = gamma**3*(tau*sp.cos(tau) - sp.sin(tau) - 2*sp.sin(2*tau)) - 4*gamma**2*q_1 + 4*gamma*(-tau*sp.cos(tau) - 2*sp.sin(tau) + 2*sp.sin(2*tau)) - 8*sp.cos(tau)
F_TPF = (gamma/2) * sp.ImmutableMatrix([
    [-2*gamma*(gamma**2*sp.cos(tau) - 4*gamma*sp.sin(tau) - 4*sp.cos(tau)), -2*gamma*(gamma**2*sp.sin(tau) + 4*gamma*sp.cos(tau) - 4*sp.sin(tau)), f_3, f_4],
])

g_3 = gamma**6*(tau*sp.cos(2*tau) + tau - sp.sin(2*tau)) + 3*gamma**5*(1 - sp.cos(2*tau)) + 2*gamma**4*(3*tau*sp.cos(tau) + 4*tau*sp.cos(2*tau) - 6*tau - 3*sp.sin(tau) - 2*sp.sin(2*tau)) + 2*gamma**3*(11*tau*sp.sin(tau) - 8*sp.cos(2*tau) + 10) + 8*gamma**2*(-2*tau*sp.cos(tau) + 2*tau*sp.cos(2*tau) - 5*sp.sin(tau)) + 8*gamma*(tau*sp.sin(tau) + 3*sp.cos(tau) - 2*sp.cos(2*tau)) - 16*sp.sin(tau)
g_4 = gamma**6*(tau*sp.sin(2*tau) + sp.cos(2*tau) - 1) + 3*gamma**5*(2*tau - sp.sin(2*tau)) + 4*gamma**4*(2*tau*sp.sin(2*tau) + sp.cos(2*tau) - 1) + 2*gamma**3*(tau*sp.cos(tau) - 4*tau - sp.sin(tau) - 8*sp.sin(2*tau)) + 8*gamma**2*(tau*sp.sin(tau) + 2*tau*sp.sin(2*tau) + 2) - 8*gamma*(tau*sp.cos(tau) + 2*sp.sin(tau) + 2*sp.sin(2*tau)) + 16*sp.cos(tau)
q_2 = tau*sp.cos(tau) - sp.sin(tau)
g_1 = gamma**5*q_2 + 3*gamma**4*tau*sp.sin(tau) - 2*gamma**3*(tau*sp.cos(tau) + 2*sp.sin(tau)) + 2*gamma**2*(-2*tau*sp.sin(tau) + sp.cos(tau)) + 8*gamma*(tau*sp.cos(tau) + sp.sin(tau)) - 8*sp.cos(tau)
g_2 = 3*gamma**4*q_2 + 10*gamma**3*tau*sp.sin(tau) - 2*gamma**2*(2*tau*sp.cos(tau) + 9*sp.sin(tau)) + 8*gamma*(tau*sp.sin(tau) + sp.cos(tau)) - 8*sp.sin(tau)
F_TPPF = (-gamma*sp.exp(-gamma*tau)/4) * sp.ImmutableMatrix([
    [2*g_1*gamma, 2*g_2*gamma, g_3, g_4],
])

B = sp.ImmutableMatrix([
    [tau*sp.cos(tau)/2 - sp.sin(tau)/2],
    [tau*sp.sin(tau)/2 - 1],
    [-sp.sin(tau)],
    [sp.cos(tau)],
])

v_1_1 = (gamma**8*(tau**2 - 2*tau*sp.sin(2*tau) + (tau**2 - 1)*sp.cos(2*tau) + 1) + 2*gamma**7*(-tau**2*sp.sin(2*tau) + 4*tau*sp.cos(tau) - tau*sp.cos(2*tau) + tau - 4*sp.sin(tau)) + 2*gamma**6*(6*tau**2 - 8*tau*sp.sin(tau) - 12*tau*sp.sin(2*tau) + (4*tau**2 - 7)*sp.cos(2*tau) + 15) + 4*gamma**5*(16*tau*sp.cos(tau) - 8*tau*sp.cos(2*tau) + 6*tau + (1 - 4*tau**2)*sp.sin(2*tau) - 28*sp.sin(tau)) + 8*gamma**4*(6*tau**2 - 16*tau*sp.sin(tau) - 8*tau*sp.sin(2*tau) + (2*tau**2 - 9)*sp.cos(2*tau) - 8*sp.cos(tau) + 25) + 16*gamma**3*(8*tau*sp.cos(tau) - 6*tau*sp.cos(2*tau) + 6*tau + (5 - 2*tau**2)*sp.sin(2*tau) - 24*sp.sin(tau)) + 32*gamma**2*(2*tau**2 - 8*tau*sp.sin(tau) - 8*sp.cos(tau) + 13) + 128*gamma*(tau - 2*sp.sin(tau)) + 128)/(gamma**3*(gamma**2 + 4)**2)
v_1_4 = 2*(gamma**5*(tau*sp.cos(2*tau) + tau - sp.sin(2*tau)) + gamma**4*(-2*tau*sp.sin(2*tau) + 4*sp.cos(tau) - sp.cos(2*tau) + 1) + 4*gamma**3*(tau*sp.cos(2*tau) + 2*tau - 2*sp.sin(tau) - 2*sp.sin(2*tau)) + 4*gamma**2*(-2*tau*sp.sin(2*tau) + 4*sp.cos(tau) - 3*sp.cos(2*tau) + 2) + 16*gamma*(tau - 2*sp.sin(tau)) + 16)/(gamma**2*(gamma**2 + 4))
v_3_3 = gamma**2*(sp.cos(2*tau) - 1) - 2*gamma*sp.sin(2*tau) - 4
v_3_4 = -4*gamma*sp.sin(2*tau) - 8*sp.cos(2*tau)
v_4_4 = gamma**2*(sp.cos(2*tau) + 1) - 2*gamma*sp.sin(2*tau) + 4
q_3 = -tau + 2*sp.sin(tau)
q_4 = 2*tau*sp.cos(2*tau) + 4*sp.sin(tau) - sp.sin(2*tau)
v_1_2 = (gamma**7*(tau**2*sp.sin(2*tau) - 4*tau*sp.cos(tau) + tau*sp.cos(2*tau) - tau + 4*sp.sin(tau)) + gamma**6*(8*tau*sp.sin(tau) + (2*tau**2 + 1)*sp.cos(2*tau) - 9) + 2*gamma**5*(-16*tau*sp.cos(tau) + 8*tau*sp.cos(2*tau) - 6*tau + (4*tau**2 - 1)*sp.sin(2*tau) + 28*sp.sin(tau)) + 4*gamma**4*(16*tau*sp.sin(tau) - 4*tau*sp.sin(2*tau) + (4*tau**2 + 3)*sp.cos(2*tau) + 8*sp.cos(tau) - 19) + 8*gamma**3*(-8*tau*sp.cos(tau) + 6*tau*sp.cos(2*tau) - 6*tau + (2*tau**2 - 5)*sp.sin(2*tau) + 24*sp.sin(tau)) + 16*gamma**2*(8*tau*sp.sin(tau) - 4*tau*sp.sin(2*tau) + 2*(tau**2 - 1)*sp.cos(2*tau) + 8*sp.cos(tau) - 11) + 64*gamma*q_3 - 64)/(gamma**2*(gamma**2 + 4)**2)
v_1_3 = -2*(gamma**4*(tau*sp.sin(2*tau) + sp.cos(2*tau) - 1) + gamma**3*q_4 + 4*gamma**2*(tau*sp.sin(2*tau) + 2*sp.cos(tau) + 2*sp.cos(2*tau) - 2) + 4*gamma*(2*tau*sp.cos(2*tau) + 4*sp.sin(tau) - 3*sp.sin(2*tau)) + 32*sp.cos(tau) - 16)/(gamma*(gamma**2 + 4))
v_2_2 = -(gamma**8*(tau**2*sp.cos(2*tau) - tau**2 + 8*tau*sp.sin(tau) - 8) + 2*gamma**7*(-tau**2*sp.sin(2*tau) + 4*tau*sp.cos(tau) + tau*sp.cos(2*tau) - tau + 4*sp.sin(tau)) + 2*gamma**6*(-6*tau**2 + 40*tau*sp.sin(tau) - 4*tau*sp.sin(2*tau) + (4*tau**2 + 1)*sp.cos(2*tau) + 8*sp.cos(tau) - 41) + 4*gamma**5*(16*tau*sp.cos(tau) - 6*tau - (4*tau**2 + 3)*sp.sin(2*tau) + 12*sp.sin(tau)) + 8*gamma**4*(-6*tau**2 + 32*tau*sp.sin(tau) - 4*tau*sp.sin(2*tau) + (2*tau**2 - 3)*sp.cos(2*tau) + 8*sp.cos(tau) - 35) + 16*gamma**3*(8*tau*sp.cos(tau) - 2*tau*sp.cos(2*tau) - 6*tau + (1 - 2*tau**2)*sp.sin(2*tau) + 8*sp.sin(tau)) + 32*gamma**2*(-2*tau**2 + 8*tau*sp.sin(tau) - 11) + 128*gamma*q_3 - 128)/(gamma**3*(gamma**2 + 4)**2)
v_2_3 = 2*(gamma**5*(tau*sp.cos(2*tau) - tau + 4*sp.sin(tau)) + gamma**4*(-2*tau*sp.sin(2*tau) + 4*sp.cos(tau) + sp.cos(2*tau) - 1) + 4*gamma**3*(tau*sp.cos(2*tau) - 2*tau + 6*sp.sin(tau) - sp.sin(2*tau)) + 4*gamma**2*(-2*tau*sp.sin(2*tau) + 4*sp.cos(tau) - sp.cos(2*tau) - 2) + 16*gamma*q_3 - 16)/(gamma**2*(gamma**2 + 4))
v_2_4 = 2*(gamma**4*(tau*sp.sin(2*tau) - 4*sp.cos(tau)) + gamma**3*(2*tau*sp.cos(2*tau) + 4*sp.sin(tau) + sp.sin(2*tau)) + 4*gamma**2*(tau*sp.sin(2*tau) - 6*sp.cos(tau) + sp.cos(2*tau)) + 4*gamma*q_4 - 32*sp.cos(tau))/(gamma*(gamma**2 + 4))
W = (1/(8*(gamma**2 + 4))) * sp.ImmutableMatrix([
    [v_1_1, v_1_2, v_1_3, v_1_4],
    [v_1_2, v_2_2, v_2_3, v_2_4],
    [v_1_3, v_2_3, -4*v_3_3/gamma, v_3_4],
    [v_1_4, v_2_4, v_3_4, 4*v_4_4/gamma],
])

u_1_1 = gamma**4*(sp.cos(2*tau) + 1) - 6*gamma**3*sp.sin(2*tau) + 4*gamma**2*(2 - 3*sp.cos(2*tau)) + 8*gamma*sp.sin(2*tau) + 16
u_1_2 = gamma**3*sp.sin(2*tau) + 6*gamma**2*sp.cos(2*tau) - 12*gamma*sp.sin(2*tau) - 8*sp.cos(2*tau)
u_1_3 = gamma**4*(tau*sp.sin(2*tau) + 2*sp.cos(tau) + 2*sp.cos(3*tau)) + 3*gamma**3*(2*tau*sp.cos(2*tau) + sp.sin(2*tau) - 4*sp.sin(3*tau)) + 4*gamma**2*(-3*tau*sp.sin(2*tau) + 4*sp.cos(tau) + 4*sp.cos(2*tau) - 6*sp.cos(3*tau) - 1) + 4*gamma*(-2*tau*sp.cos(2*tau) - 7*sp.sin(2*tau) + 4*sp.sin(3*tau)) + 32*sp.cos(tau) - 16*sp.cos(2*tau) - 16
u_2_2 = gamma**4*(sp.cos(2*tau) - 1) - 6*gamma**3*sp.sin(2*tau) - 4*gamma**2*(3*sp.cos(2*tau) + 2) + 8*gamma*sp.sin(2*tau) - 16
u_2_4 = gamma**4*(tau*sp.sin(2*tau) - 2*sp.cos(tau) + sp.cos(2*tau) + 2*sp.cos(3*tau) - 1) + 3*gamma**3*(2*tau*sp.cos(2*tau) - sp.sin(2*tau) - 4*sp.sin(3*tau)) + 4*gamma**2*(-3*tau*sp.sin(2*tau) - 4*sp.cos(tau) + sp.cos(2*tau) - 6*sp.cos(3*tau) - 1) + 4*gamma*(-2*tau*sp.cos(2*tau) - 5*sp.sin(2*tau) + 4*sp.sin(3*tau)) - 32*sp.cos(tau) - 16*sp.cos(2*tau)
u_3_4 = gamma**5*(tau**2*sp.sin(2*tau) + tau*sp.cos(2*tau) + 4*tau*sp.cos(3*tau) - tau + 2*sp.sin(tau) - 2*sp.sin(3*tau) - 4*sp.sin(4*tau)) + 3*gamma**4*(-8*tau*sp.sin(3*tau) + (2*tau**2 + 1)*sp.cos(2*tau) - 8*sp.cos(4*tau) - 1) + 2*gamma**3*(10*tau*sp.cos(2*tau) - 24*tau*sp.cos(3*tau) - 4*tau - 3*(2*tau**2 + 1)*sp.sin(2*tau) + 8*sp.sin(tau) - 20*sp.sin(3*tau) + 24*sp.sin(4*tau)) + 8*gamma**2*(-6*tau*sp.sin(2*tau) + 4*tau*sp.sin(3*tau) + (2 - tau**2)*sp.cos(2*tau) - 12*sp.cos(3*tau) + 4*sp.cos(4*tau) - 2) + 16*gamma*(-2*tau*sp.cos(2*tau) - tau + 2*sp.sin(tau) - 3*sp.sin(2*tau) + 4*sp.sin(3*tau)) - 32*sp.cos(2*tau) - 16
q_5 = tau - 2*sp.sin(tau) + sp.sin(2*tau)
q_6 = -tau + 2*sp.sin(tau) + sp.sin(2*tau)
u_1_4 = gamma**5*(tau*sp.cos(2*tau) + tau - 2*sp.sin(tau) - sp.sin(2*tau) - 2*sp.sin(3*tau)) + 3*gamma**4*(-2*tau*sp.sin(2*tau) - sp.cos(2*tau) - 4*sp.cos(3*tau) + 1) + 4*gamma**3*(-3*tau*sp.cos(2*tau) + 2*tau - 4*sp.sin(tau) - sp.sin(2*tau) + 6*sp.sin(3*tau)) + 4*gamma**2*(2*tau*sp.sin(2*tau) - 5*sp.cos(2*tau) + 4*sp.cos(3*tau) + 4) + 16*gamma*q_5 + 16
u_2_3 = gamma**5*(tau*sp.cos(2*tau) - tau + 2*sp.sin(tau) - 2*sp.sin(3*tau)) + 3*gamma**4*(-2*tau*sp.sin(2*tau) + sp.cos(2*tau) - 4*sp.cos(3*tau) - 1) + 4*gamma**3*(-3*tau*sp.cos(2*tau) - 2*tau + 4*sp.sin(tau) - 4*sp.sin(2*tau) + 6*sp.sin(3*tau)) + 4*gamma**2*(2*tau*sp.sin(2*tau) - 7*sp.cos(2*tau) + 4*sp.cos(3*tau) - 4) + 16*gamma*q_6 - 16
u_3_3 = -gamma**6*(tau**2*sp.cos(2*tau) - tau**2 + 4*tau*sp.sin(tau) - 4*tau*sp.sin(3*tau) - 4*sp.cos(4*tau) - 4) - 6*gamma**5*(-tau**2*sp.sin(2*tau) + tau*sp.cos(2*tau) - 4*tau*sp.cos(3*tau) - tau + 2*sp.sin(tau) - 2*sp.sin(3*tau) + 4*sp.sin(4*tau)) - 2*gamma**4*(-4*tau**2 + 16*tau*sp.sin(tau) - 16*tau*sp.sin(2*tau) + 24*tau*sp.sin(3*tau) + (5 - 6*tau**2)*sp.cos(2*tau) + 8*sp.cos(tau) - 32*sp.cos(3*tau) + 24*sp.cos(4*tau) - 21) - 4*gamma**3*(-14*tau*sp.cos(2*tau) + 8*tau*sp.cos(3*tau) - 8*tau + (2*tau**2 - 11)*sp.sin(2*tau) + 16*sp.sin(tau) + 28*sp.sin(3*tau) - 8*sp.sin(4*tau)) - 16*gamma**2*(-tau**2 + 4*tau*sp.sin(tau) + 2*tau*sp.sin(2*tau) + 4*sp.cos(tau) - 4*sp.cos(2*tau) + 4*sp.cos(3*tau) - 7) - 32*gamma*q_6 + 32
u_4_4 = gamma**6*(tau**2 - 4*tau*sp.sin(tau) - 2*tau*sp.sin(2*tau) - 4*tau*sp.sin(3*tau) + (tau**2 - 1)*sp.cos(2*tau) + 4*sp.cos(tau) - 4*sp.cos(3*tau) - 4*sp.cos(4*tau) + 5) + 6*gamma**5*(-tau**2*sp.sin(2*tau) - tau*sp.cos(2*tau) - 4*tau*sp.cos(3*tau) + tau - 2*sp.sin(tau) + 2*sp.sin(3*tau) + 4*sp.sin(4*tau)) + 2*gamma**4*(4*tau**2 - 16*tau*sp.sin(tau) - 4*tau*sp.sin(2*tau) + 24*tau*sp.sin(3*tau) - (6*tau**2 + 5)*sp.cos(2*tau) + 8*sp.cos(tau) - 8*sp.cos(3*tau) + 24*sp.cos(4*tau) + 21) + 4*gamma**3*(-10*tau*sp.cos(2*tau) + 8*tau*sp.cos(3*tau) + 8*tau + (2*tau**2 + 1)*sp.sin(2*tau) - 16*sp.sin(tau) + 20*sp.sin(3*tau) - 8*sp.sin(4*tau)) + 16*gamma**2*(tau**2 - 4*tau*sp.sin(tau) + 2*tau*sp.sin(2*tau) - 2*sp.cos(2*tau) + 4*sp.cos(3*tau) + 6) + 32*gamma*q_5 + 32
P = (gamma/8) * sp.ImmutableMatrix([
    [4*gamma**2*u_1_1, 4*gamma**3*u_1_2, 2*gamma**2*u_1_3, -2*gamma*u_1_4],
    [4*gamma**3*u_1_2, -4*gamma**2*u_2_2, -2*gamma*u_2_3, -2*gamma**2*u_2_4],
    [2*gamma**2*u_1_3, -2*gamma*u_2_3, u_3_3, -gamma*u_3_4],
    [-2*gamma*u_1_4, -2*gamma**2*u_2_4, -gamma*u_3_4, u_4_4],
])
