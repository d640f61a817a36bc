# Generated from plant.toml by `make derivations`. Do not edit.
# ruff: noqa: E501, RUF100
# fmt: off
"""Two oscillators with any frequencies, and one input, as exact SymPy matrices."""

import sympy as sp

gamma = sp.Symbol("gamma", real=True)
omega1 = sp.Symbol("omega1", real=True)
omega2 = sp.Symbol("omega2", real=True)
tau = sp.Symbol("tau", real=True)
conditions = [sp.Rel(omega1 - omega2, 0, "!="), sp.Rel(omega1 + omega2, 0, "!="), sp.Rel(omega1, 0, "!="), sp.Rel(omega2, 0, "!=")]

f_0 = omega1 - omega2
f_1 = gamma**3*sp.cos(omega1*tau) - 4*gamma**2*omega1*sp.sin(omega1*tau) + gamma*(-5*omega1**2 + omega2**2)*sp.cos(omega1*tau) + 2*omega1*(omega1**2 - omega2**2)*sp.sin(omega1*tau)
f_2 = gamma**3*sp.sin(omega1*tau) + 4*gamma**2*omega1*sp.cos(omega1*tau) + gamma*(-5*omega1**2 + omega2**2)*sp.sin(omega1*tau) + 2*omega1*(-omega1**2 + omega2**2)*sp.cos(omega1*tau)
f_3 = gamma**3*sp.cos(omega2*tau) - 4*gamma**2*omega2*sp.sin(omega2*tau) + gamma*(omega1**2 - 5*omega2**2)*sp.cos(omega2*tau) + 2*omega2*(-omega1**2 + omega2**2)*sp.sin(omega2*tau)
f_4 = gamma**3*sp.sin(omega2*tau) + 4*gamma**2*omega2*sp.cos(omega2*tau) + gamma*(omega1**2 - 5*omega2**2)*sp.sin(omega2*tau) + 2*omega2*(omega1**2 - omega2**2)*sp.cos(omega2*tau)
F_TPF = (gamma/(f_0*(omega1 + omega2))) * sp.ImmutableMatrix([
    [f_1/omega1, f_2/omega1, -f_3/omega2, -f_4/omega2],
])

q_1 = omega1*sp.sin(omega2*tau) - omega2*sp.sin(omega1*tau)
q_2 = omega1**4 - 2*omega1**2*omega2**2 + omega2**4
q_3 = sp.cos(omega1*tau) - sp.cos(omega2*tau)
g_1 = gamma**6*q_1 + 3*gamma**5*omega1*omega2*q_3 + gamma**4*(-omega1*(omega1**2 + omega2**2)*sp.sin(omega2*tau) + 2*omega2*(2*omega1**2 - omega2**2)*sp.sin(omega1*tau)) + gamma**3*omega1*omega2*(4*(-2*omega1**2 + omega2**2)*sp.cos(omega1*tau) + (7*omega1**2 - 3*omega2**2)*sp.cos(omega2*tau)) + gamma**2*(2*omega1*(-omega1**4 + 6*omega1**2*omega2**2 - omega2**4)*sp.sin(omega2*tau) + omega2*(-9*omega1**4 + 2*omega1**2*omega2**2 - omega2**4)*sp.sin(omega1*tau)) + gamma*omega1*omega2*(4*omega1**2*(omega1**2 - omega2**2)*sp.cos(omega2*tau) + q_2*sp.cos(omega1*tau)) - 2*omega1**2*omega2*q_2*sp.sin(omega1*tau)
g_2 = -3*gamma**5*q_1 - 10*gamma**4*omega1*omega2*q_3 - gamma**3*(omega1*(3*omega1**2 - 7*omega2**2)*sp.sin(omega2*tau) + 4*omega2*(2*omega1**2 - omega2**2)*sp.sin(omega1*tau)) - 4*gamma**2*omega1*omega2*(2*omega2**2*sp.cos(omega1*tau) - (omega1**2 + omega2**2)*sp.cos(omega2*tau)) - gamma*omega2*(4*omega1*omega2*(omega1**2 - omega2**2)*sp.sin(omega2*tau) - q_2*sp.sin(omega1*tau)) - 2*omega1*omega2*q_2*sp.cos(omega1*tau)
g_3 = gamma**6*q_1 + 3*gamma**5*omega1*omega2*q_3 + gamma**4*(2*omega1*(omega1**2 - 2*omega2**2)*sp.sin(omega2*tau) + omega2*(omega1**2 + omega2**2)*sp.sin(omega1*tau)) + gamma**3*omega1*omega2*(4*(-omega1**2 + 2*omega2**2)*sp.cos(omega2*tau) + (3*omega1**2 - 7*omega2**2)*sp.cos(omega1*tau)) + gamma**2*(omega1*(omega1**4 - 2*omega1**2*omega2**2 + 9*omega2**4)*sp.sin(omega2*tau) + 2*omega2*(omega1**4 - 6*omega1**2*omega2**2 + omega2**4)*sp.sin(omega1*tau)) + gamma*omega1*omega2*(4*omega2**2*(omega1**2 - omega2**2)*sp.cos(omega1*tau) - q_2*sp.cos(omega2*tau)) + 2*omega1*omega2**2*q_2*sp.sin(omega2*tau)
g_4 = 3*gamma**5*q_1 + 10*gamma**4*omega1*omega2*q_3 + gamma**3*(4*omega1*(omega1**2 - 2*omega2**2)*sp.sin(omega2*tau) + omega2*(7*omega1**2 - 3*omega2**2)*sp.sin(omega1*tau)) + 4*gamma**2*omega1*omega2*(-2*omega1**2*sp.cos(omega2*tau) + (omega1**2 + omega2**2)*sp.cos(omega1*tau)) + gamma*omega1*(4*omega1*omega2*(omega1**2 - omega2**2)*sp.sin(omega1*tau) + q_2*sp.sin(omega2*tau)) - 2*omega1*omega2*q_2*sp.cos(omega2*tau)
F_TPPF = (gamma*sp.exp(-gamma*tau)/(f_0**2*omega1*omega2*(omega1 + omega2)**2)) * sp.ImmutableMatrix([
    [-g_1/omega1, g_2, g_3/omega2, g_4],
])

B = sp.ImmutableMatrix([
    [-sp.sin(omega1*tau)],
    [sp.cos(omega1*tau)],
    [-sp.sin(omega2*tau)],
    [sp.cos(omega2*tau)],
])

v_1_1 = -(gamma**2*(sp.cos(2*omega1*tau) - 1) - 2*gamma*omega1*sp.sin(2*omega1*tau) - 4*omega1**2)/(2*gamma*(gamma**2 + 4*omega1**2))
v_1_2 = -(gamma*sp.sin(2*omega1*tau) + 2*omega1*sp.cos(2*omega1*tau))/(2*(gamma**2 + 4*omega1**2))
v_2_2 = (gamma**2*(sp.cos(2*omega1*tau) + 1) - 2*gamma*omega1*sp.sin(2*omega1*tau) + 4*omega1**2)/(2*gamma*(gamma**2 + 4*omega1**2))
v_3_3 = -(gamma**2*(sp.cos(2*omega2*tau) - 1) - 2*gamma*omega2*sp.sin(2*omega2*tau) - 4*omega2**2)/(2*gamma*(gamma**2 + 4*omega2**2))
v_3_4 = -(gamma*sp.sin(2*omega2*tau) + 2*omega2*sp.cos(2*omega2*tau))/(2*(gamma**2 + 4*omega2**2))
v_4_4 = (gamma**2*(sp.cos(2*omega2*tau) + 1) - 2*gamma*omega2*sp.sin(2*omega2*tau) + 4*omega2**2)/(2*gamma*(gamma**2 + 4*omega2**2))
q_4 = gamma**2 + omega1**2 - 2*omega1*omega2 + omega2**2
q_5 = gamma**2 + omega1**2 + 2*omega1*omega2 + omega2**2
q_6 = omega1**2 - 2*omega1*omega2 + omega2**2
q_7 = sp.cos(tau*(omega1 + omega2))
q_8 = omega1**2 + 2*omega1*omega2 + omega2**2
q_9 = sp.sin(tau*(omega1 + omega2))
q_10 = omega1**3 + omega1**2*omega2 - omega1*omega2**2 - omega2**3
q_11 = -omega1**3 + omega1**2*omega2 + omega1*omega2**2 - omega2**3
v_1_3 = gamma**3*(q_7 - sp.cos(f_0*tau)) + gamma**2*(f_0*sp.sin(f_0*tau) - q_9*(omega1 + omega2)) + gamma*(q_6*q_7 - q_8*sp.cos(f_0*tau)) + q_10*sp.sin(f_0*tau) + q_11*q_9
v_1_4 = gamma**3*(q_9 + sp.sin(f_0*tau)) + gamma**2*(f_0*sp.cos(f_0*tau) + q_7*(omega1 + omega2)) + gamma*(q_6*q_9 + q_8*sp.sin(f_0*tau)) + q_10*sp.cos(f_0*tau) - q_11*q_7
v_2_3 = gamma**3*(q_9 - sp.sin(f_0*tau)) + gamma**2*(q_7*(omega1 + omega2) + (-omega1 + omega2)*sp.cos(f_0*tau)) + gamma*(q_6*q_9 - q_8*sp.sin(f_0*tau)) - q_10*sp.cos(f_0*tau) - q_11*q_7
v_2_4 = gamma**3*(q_7 + sp.cos(f_0*tau)) + gamma**2*(-q_9*(omega1 + omega2) + (-omega1 + omega2)*sp.sin(f_0*tau)) + gamma*(q_6*q_7 + q_8*sp.cos(f_0*tau)) - q_10*sp.sin(f_0*tau) + q_11*q_9
W = sp.ImmutableMatrix([
    [v_1_1, v_1_2, -v_1_3/(2*q_4*q_5), -v_1_4/(2*q_4*q_5)],
    [v_1_2, v_2_2, -v_2_3/(2*q_4*q_5), v_2_4/(2*q_4*q_5)],
    [-v_1_3/(2*q_4*q_5), -v_2_3/(2*q_4*q_5), v_3_3, v_3_4],
    [-v_1_4/(2*q_4*q_5), v_2_4/(2*q_4*q_5), v_3_4, v_4_4],
])

q_12 = 9*omega1**4 - 10*omega1**2*omega2**2 + omega2**4
q_13 = -7*omega1**2 + omega2**2
q_14 = -3*omega1**3 + 7*omega1**2*omega2 + 7*omega1*omega2**2 - 3*omega2**3
q_15 = -3*omega1**3 - 7*omega1**2*omega2 + 7*omega1*omega2**2 + 3*omega2**3
q_16 = -omega1**2 + 10*omega1*omega2 - omega2**2
q_17 = omega1**2 + 10*omega1*omega2 + omega2**2
q_18 = -omega1**4 - 2*omega1**3*omega2 + 6*omega1**2*omega2**2 - 2*omega1*omega2**3 - omega2**4
q_19 = -omega1**4 + 2*omega1**3*omega2 + 6*omega1**2*omega2**2 + 2*omega1*omega2**3 - omega2**4
q_20 = omega1**4 - 10*omega1**2*omega2**2 + 9*omega2**4
q_21 = omega1**2 - 7*omega2**2
u_1_1 = gamma**6*(sp.cos(2*omega1*tau) + 1) - 6*gamma**5*omega1*sp.sin(2*omega1*tau) + 2*gamma**4*(3*omega1**2 + omega2**2 + q_13*sp.cos(2*omega1*tau)) + 8*gamma**3*omega1*(2*omega1**2 - omega2**2)*sp.sin(2*omega1*tau) + gamma**2*(9*omega1**4 + 6*omega1**2*omega2**2 + omega2**4 + q_12*sp.cos(2*omega1*tau)) - 2*gamma*omega1*q_2*sp.sin(2*omega1*tau) + 4*omega1**2*q_2
u_1_2 = gamma**5*sp.sin(2*omega1*tau) + 6*gamma**4*omega1*sp.cos(2*omega1*tau) + 2*gamma**3*q_13*sp.sin(2*omega1*tau) + 8*gamma**2*omega1*(-2*omega1**2 + omega2**2)*sp.cos(2*omega1*tau) + gamma*q_12*sp.sin(2*omega1*tau) + 2*omega1*q_2*sp.cos(2*omega1*tau)
u_1_3 = gamma**5*(q_7 + sp.cos(f_0*tau)) + 3*gamma**4*(-q_9*(omega1 + omega2) + (-omega1 + omega2)*sp.sin(f_0*tau)) + gamma**3*(q_16*sp.cos(f_0*tau) - q_17*q_7) + gamma**2*(q_14*q_9 + q_15*sp.sin(f_0*tau)) + 2*gamma*(q_18*q_7 + q_19*sp.cos(f_0*tau)) + 4*omega1*omega2*(-q_10*sp.sin(f_0*tau) - q_11*q_9)
u_1_4 = gamma**5*(q_9 - sp.sin(f_0*tau)) + 3*gamma**4*(q_7*(omega1 + omega2) + (-omega1 + omega2)*sp.cos(f_0*tau)) + gamma**3*(-q_16*sp.sin(f_0*tau) - q_17*q_9) + gamma**2*(-q_14*q_7 + q_15*sp.cos(f_0*tau)) + 2*gamma*(q_18*q_9 - q_19*sp.sin(f_0*tau)) + 4*omega1*omega2*(-q_10*sp.cos(f_0*tau) + q_11*q_7)
u_2_2 = gamma**6*(sp.cos(2*omega1*tau) - 1) - 6*gamma**5*omega1*sp.sin(2*omega1*tau) + 2*gamma**4*(-3*omega1**2 - omega2**2 + q_13*sp.cos(2*omega1*tau)) + 8*gamma**3*omega1*(2*omega1**2 - omega2**2)*sp.sin(2*omega1*tau) + gamma**2*(-9*omega1**4 - 6*omega1**2*omega2**2 - omega2**4 + q_12*sp.cos(2*omega1*tau)) - 2*gamma*omega1*q_2*sp.sin(2*omega1*tau) - 4*omega1**2*q_2
u_2_3 = gamma**5*(q_9 + sp.sin(f_0*tau)) + 3*gamma**4*(f_0*sp.cos(f_0*tau) + q_7*(omega1 + omega2)) + gamma**3*(q_16*sp.sin(f_0*tau) - q_17*q_9) + gamma**2*(-q_14*q_7 - q_15*sp.cos(f_0*tau)) + 2*gamma*(q_18*q_9 + q_19*sp.sin(f_0*tau)) + 4*omega1*omega2*(q_10*sp.cos(f_0*tau) + q_11*q_7)
u_2_4 = gamma**5*(q_7 - sp.cos(f_0*tau)) + 3*gamma**4*(f_0*sp.sin(f_0*tau) - q_9*(omega1 + omega2)) + gamma**3*(-q_16*sp.cos(f_0*tau) - q_17*q_7) + gamma**2*(q_14*q_9 - q_15*sp.sin(f_0*tau)) + 2*gamma*(q_18*q_7 - q_19*sp.cos(f_0*tau)) + 4*omega1*omega2*(q_10*sp.sin(f_0*tau) - q_11*q_9)
u_3_3 = gamma**6*(sp.cos(2*omega2*tau) + 1) - 6*gamma**5*omega2*sp.sin(2*omega2*tau) + 2*gamma**4*(omega1**2 + 3*omega2**2 + q_21*sp.cos(2*omega2*tau)) + 8*gamma**3*omega2*(-omega1**2 + 2*omega2**2)*sp.sin(2*omega2*tau) + gamma**2*(omega1**4 + 6*omega1**2*omega2**2 + 9*omega2**4 + q_20*sp.cos(2*omega2*tau)) - 2*gamma*omega2*q_2*sp.sin(2*omega2*tau) + 4*omega2**2*q_2
u_3_4 = gamma**5*sp.sin(2*omega2*tau) + 6*gamma**4*omega2*sp.cos(2*omega2*tau) + 2*gamma**3*q_21*sp.sin(2*omega2*tau) + 8*gamma**2*omega2*(omega1**2 - 2*omega2**2)*sp.cos(2*omega2*tau) + gamma*q_20*sp.sin(2*omega2*tau) + 2*omega2*q_2*sp.cos(2*omega2*tau)
u_4_4 = gamma**6*(sp.cos(2*omega2*tau) - 1) - 6*gamma**5*omega2*sp.sin(2*omega2*tau) + 2*gamma**4*(-omega1**2 - 3*omega2**2 + q_21*sp.cos(2*omega2*tau)) + 8*gamma**3*omega2*(-omega1**2 + 2*omega2**2)*sp.sin(2*omega2*tau) + gamma**2*(-omega1**4 - 6*omega1**2*omega2**2 - 9*omega2**4 + q_20*sp.cos(2*omega2*tau)) - 2*gamma*omega2*q_2*sp.sin(2*omega2*tau) - 4*omega2**2*q_2
P = (gamma/(2*f_0**2*(omega1 + omega2)**2)) * sp.ImmutableMatrix([
    [u_1_1/omega1**2, gamma*u_1_2/omega1**2, -gamma*u_1_3/(omega1*omega2), -gamma*u_1_4/(omega1*omega2)],
    [gamma*u_1_2/omega1**2, -u_2_2/omega1**2, -gamma*u_2_3/(omega1*omega2), gamma*u_2_4/(omega1*omega2)],
    [-gamma*u_1_3/(omega1*omega2), -gamma*u_2_3/(omega1*omega2), u_3_3/omega2**2, gamma*u_3_4/omega2**2],
    [-gamma*u_1_4/(omega1*omega2), gamma*u_2_4/(omega1*omega2), gamma*u_3_4/omega2**2, -u_4_4/omega2**2],
])
