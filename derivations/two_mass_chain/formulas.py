# Generated from plant.toml by `make derivations`. Do not edit.
# ruff: noqa: E501, RUF100
# fmt: off
"""Two unit masses on unit springs from a wall, with the force on the outer mass, as exact SymPy matrices."""

import sympy as sp

gamma = sp.Symbol("gamma", real=True)
tau = sp.Symbol("tau", real=True)
conditions = []

q_1 = sp.cos(tau*(1 + sp.sqrt(5))/2)
q_2 = sp.cos(tau*(-1 + sp.sqrt(5))/2)
q_4 = sp.sin(tau*(1 + sp.sqrt(5))/2)
q_5 = sp.sin(tau*(-1 + sp.sqrt(5))/2)
f_2 = 2*sp.sqrt(5)*gamma**3*(q_1 - q_2) + 4*gamma**2*(-q_4*(sp.sqrt(5) + 5) + q_5*(5 - sp.sqrt(5))) - 6*gamma*(q_1*(2*sp.sqrt(5) + 5) + q_2*(5 - 2*sp.sqrt(5))) + 10*q_4*(1 + sp.sqrt(5)) + 10*q_5*(-1 + sp.sqrt(5))
q_3 = q_1*(sp.sqrt(5) + 5) + q_2*(5 - sp.sqrt(5))
q_6 = q_4*(5 + 3*sp.sqrt(5)) + q_5*(-5 + 3*sp.sqrt(5))
f_1 = -gamma**3*q_3 + 4*gamma**2*q_6 - 3*gamma*(-q_1*(15 + 7*sp.sqrt(5)) + q_2*(-15 + 7*sp.sqrt(5))) - 10*q_4*(sp.sqrt(5) + 3) + 10*q_5*(3 - sp.sqrt(5))
f_3 = -2*sp.sqrt(5)*gamma**3*(q_4 + q_5) - 4*gamma**2*q_3 - 6*gamma*(-q_4*(2*sp.sqrt(5) + 5) + q_5*(5 - 2*sp.sqrt(5))) + 10*q_1*(1 + sp.sqrt(5)) - 10*q_2*(-1 + sp.sqrt(5))
f_4 = -gamma**3*(-q_4*(5 - sp.sqrt(5)) + q_5*(sp.sqrt(5) + 5)) - 8*sp.sqrt(5)*gamma**2*(-q_1 + q_2) - 3*gamma*q_6 - 20*q_1 - 20*q_2
F_TPF = (gamma/10) * sp.ImmutableMatrix([
    [f_1, f_2, f_3, f_4],
])

q_7 = -q_4*(5 - sp.sqrt(5)) + q_5*(sp.sqrt(5) + 5)
g_1 = gamma**6*q_7 + 6*sp.sqrt(5)*gamma**5*(q_1 - q_2) + 3*gamma**4*(q_4*(sp.sqrt(5) + 5) - q_5*(5 - sp.sqrt(5))) + gamma**3*(-q_1*(5 + 23*sp.sqrt(5)) + q_2*(-5 + 23*sp.sqrt(5))) + 2*gamma**2*(-q_4*(13*sp.sqrt(5) + 30) + q_5*(30 - 13*sp.sqrt(5))) + gamma*(q_1*(45 - 11*sp.sqrt(5)) + q_2*(11*sp.sqrt(5) + 45)) - 10*q_4*(sp.sqrt(5) + 3) + 10*q_5*(3 - sp.sqrt(5))
g_2 = 3*gamma**4*q_7 + 22*sp.sqrt(5)*gamma**3*(q_1 - q_2) + gamma**2*(q_4*(25 + 23*sp.sqrt(5)) + q_5*(-25 + 23*sp.sqrt(5))) - 6*gamma*(q_1*(5 - 2*sp.sqrt(5)) + q_2*(2*sp.sqrt(5) + 5)) + 10*q_4*(1 + sp.sqrt(5)) + 10*q_5*(-1 + sp.sqrt(5))
g_3 = 3*gamma**5*q_7 + 20*sp.sqrt(5)*gamma**4*(q_1 - q_2) + gamma**3*(q_4*(5 + 21*sp.sqrt(5)) + q_5*(-5 + 21*sp.sqrt(5))) + 20*gamma**2*(q_1*(-1 + sp.sqrt(5)) - q_2*(1 + sp.sqrt(5))) + 2*gamma*(q_4*(-5 + 4*sp.sqrt(5)) + q_5*(5 + 4*sp.sqrt(5))) + 10*q_1*(1 + sp.sqrt(5)) - 10*q_2*(-1 + sp.sqrt(5))
F_TPPF = (gamma*sp.exp(-gamma*tau)/10) * sp.ImmutableMatrix([
    [g_1, g_2, g_3, gamma**3*q_7 + 8*sp.sqrt(5)*gamma**2*(q_1 - q_2) + 3*gamma*q_6 - 20*q_1 - 20*q_2],
])

B = sp.ImmutableMatrix([
    [q_4*(5 - sp.sqrt(5))/10 - q_5*(sp.sqrt(5) + 5)/10],
    [-q_4*(-5 + 3*sp.sqrt(5))/10 - q_5*(5 + 3*sp.sqrt(5))/10],
    [-sp.sqrt(5)*(q_1 - q_2)/5],
    [q_1*(5 - sp.sqrt(5))/10 + q_2*(sp.sqrt(5) + 5)/10],
])

v_0 = gamma**4 + 12*gamma**2 + 16
q_8 = 183 - 77*sp.sqrt(5)
q_9 = sp.cos(tau*(1 + sp.sqrt(5)))
q_10 = sp.cos(tau*(-1 + sp.sqrt(5)))
q_11 = -101 + 53*sp.sqrt(5)
q_12 = sp.sin(tau*(1 + sp.sqrt(5)))
q_13 = sp.sin(tau*(-1 + sp.sqrt(5)))
q_18 = 41 - 12*sp.sqrt(5)
v_1_2 = 2*(gamma**8*(-q_10*(2 + sp.sqrt(5)) + q_9*(-2 + sp.sqrt(5)) - sp.cos(tau) + sp.cos(sp.sqrt(5)*tau) + 4) + gamma**7*(-q_12*(3 - sp.sqrt(5)) + q_13*(sp.sqrt(5) + 3) + sp.sin(tau) - sp.sqrt(5)*sp.sin(sp.sqrt(5)*tau)) + gamma**6*(-2*q_10*(17 + 8*sp.sqrt(5)) + 2*q_9*(-17 + 8*sp.sqrt(5)) - 17*sp.cos(tau) + 13*sp.cos(sp.sqrt(5)*tau) + 72) + gamma**5*(-2*q_12*(23 - 9*sp.sqrt(5)) + 2*q_13*(9*sp.sqrt(5) + 23) + 17*sp.sin(tau) - 13*sp.sqrt(5)*sp.sin(sp.sqrt(5)*tau)) + gamma**4*(-q_10*(142 + 65*sp.sqrt(5)) + q_9*(-142 + 65*sp.sqrt(5)) - 76*sp.cos(tau) + 28*sp.cos(sp.sqrt(5)*tau) + 372) + gamma**3*(-q_12*q_8 + q_13*(77*sp.sqrt(5) + 183) + 76*sp.sin(tau) - 28*sp.sqrt(5)*sp.sin(sp.sqrt(5)*tau)) + 2*gamma**2*(-5*q_10*(11 + 5*sp.sqrt(5)) + 5*q_9*(-11 + 5*sp.sqrt(5)) - 40*sp.cos(tau) + 8*sp.cos(sp.sqrt(5)*tau) + 312) + 4*gamma*(-5*q_12*(7 - 3*sp.sqrt(5)) + 5*q_13*(3*sp.sqrt(5) + 7) + 20*sp.sin(tau) - 4*sp.sqrt(5)*sp.sin(sp.sqrt(5)*tau)) + 320)/(gamma*(gamma**2 + 5))
v_1_4 = -gamma**5*(-q_12*(3 - sp.sqrt(5)) + q_13*(sp.sqrt(5) + 3) - 4*sp.sin(tau)) - 2*gamma**4*(q_10*(1 + sp.sqrt(5)) - q_9*(-1 + sp.sqrt(5)) - 2*sp.cos(tau)) - gamma**3*(-q_12*(31 - 13*sp.sqrt(5)) + q_13*(13*sp.sqrt(5) + 31) - 48*sp.sin(tau)) - 2*gamma**2*(q_10*(17 + 9*sp.sqrt(5)) - q_9*(-17 + 9*sp.sqrt(5)) - 24*sp.cos(tau)) - 4*gamma*(-q_12*(7 - 3*sp.sqrt(5)) + q_13*(3*sp.sqrt(5) + 7) - 16*sp.sin(tau)) - 16*q_10*(2 + sp.sqrt(5)) + 16*q_9*(-2 + sp.sqrt(5)) + 64*sp.cos(tau)
v_2_3 = gamma**7*(-q_12*(3 - sp.sqrt(5)) + q_13*(sp.sqrt(5) + 3) + 6*sp.sin(tau) - 2*sp.sqrt(5)*sp.sin(sp.sqrt(5)*tau)) + 2*gamma**6*(q_10*(1 + sp.sqrt(5)) - q_9*(-1 + sp.sqrt(5)) + 3*sp.cos(tau) - 5*sp.cos(sp.sqrt(5)*tau)) + 2*gamma**5*(-q_12*(23 - 9*sp.sqrt(5)) + q_13*(9*sp.sqrt(5) + 23) + 51*sp.sin(tau) - 13*sp.sqrt(5)*sp.sin(sp.sqrt(5)*tau)) + 2*gamma**4*(2*q_10*(11 + 7*sp.sqrt(5)) - 2*q_9*(-11 + 7*sp.sqrt(5)) + 51*sp.cos(tau) - 65*sp.cos(sp.sqrt(5)*tau)) + gamma**3*(-q_12*q_8 + q_13*(77*sp.sqrt(5) + 183) + 456*sp.sin(tau) - 56*sp.sqrt(5)*sp.sin(sp.sqrt(5)*tau)) + 2*gamma**2*(q_10*(101 + 53*sp.sqrt(5)) - q_11*q_9 + 228*sp.cos(tau) - 140*sp.cos(sp.sqrt(5)*tau)) + 4*gamma*(-5*q_12*(7 - 3*sp.sqrt(5)) + 5*q_13*(3*sp.sqrt(5) + 7) + 120*sp.sin(tau) - 8*sp.sqrt(5)*sp.sin(sp.sqrt(5)*tau)) + 80*q_10*(2 + sp.sqrt(5)) - 80*q_9*(-2 + sp.sqrt(5)) + 480*sp.cos(tau) - 160*sp.cos(sp.sqrt(5)*tau)
v_3_3 = 2*(gamma**8*(q_10 + q_9 - 2*sp.cos(tau) - 2*sp.cos(sp.sqrt(5)*tau) + 2) + gamma**7*(-q_12*(1 + sp.sqrt(5)) - q_13*(-1 + sp.sqrt(5)) + 2*sp.sin(tau) + 2*sp.sqrt(5)*sp.sin(sp.sqrt(5)*tau)) + 2*gamma**6*(q_10*(sp.sqrt(5) + 6) + q_9*(6 - sp.sqrt(5)) - 17*sp.cos(tau) - 13*sp.cos(sp.sqrt(5)*tau) + 18) + 2*gamma**5*(-q_12*(1 + 5*sp.sqrt(5)) - q_13*(-1 + 5*sp.sqrt(5)) + 17*sp.sin(tau) + 13*sp.sqrt(5)*sp.sin(sp.sqrt(5)*tau)) + gamma**4*(q_10*(12*sp.sqrt(5) + 41) + q_18*q_9 - 152*sp.cos(tau) - 56*sp.cos(sp.sqrt(5)*tau) + 186) + gamma**3*(-q_12*(-19 + 29*sp.sqrt(5)) - q_13*(19 + 29*sp.sqrt(5)) + 152*sp.sin(tau) + 56*sp.sqrt(5)*sp.sin(sp.sqrt(5)*tau)) + 2*gamma**2*(5*q_10*(sp.sqrt(5) + 3) + 5*q_9*(3 - sp.sqrt(5)) - 80*sp.cos(tau) - 16*sp.cos(sp.sqrt(5)*tau) + 156) + 4*gamma*(-5*q_12*(-1 + sp.sqrt(5)) - 5*q_13*(1 + sp.sqrt(5)) + 40*sp.sin(tau) + 8*sp.sqrt(5)*sp.sin(sp.sqrt(5)*tau)) + 160)/(gamma*(gamma**2 + 5))
v_3_4 = -(gamma**8*(-q_10*(1 + sp.sqrt(5)) + q_9*(-1 + sp.sqrt(5)) + 2*sp.cos(tau) + 2*sp.cos(sp.sqrt(5)*tau) - 2) + 2*gamma**7*(-2*q_12 + 2*q_13 - sp.sin(tau) - sp.sqrt(5)*sp.sin(sp.sqrt(5)*tau)) + 2*gamma**6*(-q_10*(11 + 7*sp.sqrt(5)) + q_9*(-11 + 7*sp.sqrt(5)) + 17*sp.cos(tau) + 13*sp.cos(sp.sqrt(5)*tau) - 18) + 2*gamma**5*(-4*q_12*(6 - sp.sqrt(5)) + 4*q_13*(sp.sqrt(5) + 6) - 17*sp.sin(tau) - 13*sp.sqrt(5)*sp.sin(sp.sqrt(5)*tau)) + gamma**4*(-q_10*(101 + 53*sp.sqrt(5)) + q_11*q_9 + 152*sp.cos(tau) + 56*sp.cos(sp.sqrt(5)*tau) - 186) + 4*gamma**3*(-q_12*q_18 + q_13*(12*sp.sqrt(5) + 41) - 38*sp.sin(tau) - 14*sp.sqrt(5)*sp.sin(sp.sqrt(5)*tau)) + 8*gamma**2*(-5*q_10*(2 + sp.sqrt(5)) + 5*q_9*(-2 + sp.sqrt(5)) + 20*sp.cos(tau) + 4*sp.cos(sp.sqrt(5)*tau) - 39) + 8*gamma*(-5*q_12*(3 - sp.sqrt(5)) + 5*q_13*(sp.sqrt(5) + 3) - 20*sp.sin(tau) - 4*sp.sqrt(5)*sp.sin(sp.sqrt(5)*tau)) - 160)/(gamma*(gamma**2 + 5))
v_4_4 = -(-gamma**8*(q_10*(sp.sqrt(5) + 3) + q_9*(3 - sp.sqrt(5)) + 4*sp.cos(tau) + 4*sp.cos(sp.sqrt(5)*tau) + 6) + 2*gamma**7*(q_12*(-1 + sp.sqrt(5)) + q_13*(1 + sp.sqrt(5)) + 2*sp.sin(tau) + 2*sp.sqrt(5)*sp.sin(sp.sqrt(5)*tau)) - 2*gamma**6*(q_10*(9*sp.sqrt(5) + 23) + q_9*(23 - 9*sp.sqrt(5)) + 34*sp.cos(tau) + 26*sp.cos(sp.sqrt(5)*tau) + 54) + 4*gamma**5*(q_12*(-11 + 7*sp.sqrt(5)) + q_13*(11 + 7*sp.sqrt(5)) + 17*sp.sin(tau) + 13*sp.sqrt(5)*sp.sin(sp.sqrt(5)*tau)) - gamma**4*(q_10*(77*sp.sqrt(5) + 183) + q_8*q_9 + 304*sp.cos(tau) + 112*sp.cos(sp.sqrt(5)*tau) + 558) + 2*gamma**3*(q_11*q_12 + q_13*(101 + 53*sp.sqrt(5)) + 152*sp.sin(tau) + 56*sp.sqrt(5)*sp.sin(sp.sqrt(5)*tau)) - 4*gamma**2*(5*q_10*(3*sp.sqrt(5) + 7) + 5*q_9*(7 - 3*sp.sqrt(5)) + 80*sp.cos(tau) + 16*sp.cos(sp.sqrt(5)*tau) + 234) + 16*gamma*(5*q_12*(-2 + sp.sqrt(5)) + 5*q_13*(2 + sp.sqrt(5)) + 20*sp.sin(tau) + 4*sp.sqrt(5)*sp.sin(sp.sqrt(5)*tau)) - 480)/(gamma*(gamma**2 + 5))
q_14 = q_11*q_12 + q_13*(101 + 53*sp.sqrt(5)) + 152*sp.sin(tau) - 56*sp.sqrt(5)*sp.sin(sp.sqrt(5)*tau)
q_15 = q_12*(-1 + sp.sqrt(5)) + q_13*(1 + sp.sqrt(5)) + 2*sp.sin(tau) - 2*sp.sqrt(5)*sp.sin(sp.sqrt(5)*tau)
q_16 = q_12*(-11 + 7*sp.sqrt(5)) + q_13*(11 + 7*sp.sqrt(5)) + 17*sp.sin(tau) - 13*sp.sqrt(5)*sp.sin(sp.sqrt(5)*tau)
q_17 = 5*q_12*(-2 + sp.sqrt(5)) + 5*q_13*(2 + sp.sqrt(5)) + 20*sp.sin(tau) - 4*sp.sqrt(5)*sp.sin(sp.sqrt(5)*tau)
q_19 = q_12*(-142 + 65*sp.sqrt(5)) + q_13*(142 + 65*sp.sqrt(5)) - 76*sp.sin(tau) + 28*sp.sqrt(5)*sp.sin(sp.sqrt(5)*tau)
q_20 = 2*q_12*(-17 + 8*sp.sqrt(5)) + 2*q_13*(17 + 8*sp.sqrt(5)) - 17*sp.sin(tau) + 13*sp.sqrt(5)*sp.sin(sp.sqrt(5)*tau)
q_21 = q_12*(-2 + sp.sqrt(5)) + q_13*(2 + sp.sqrt(5)) - sp.sin(tau) + sp.sqrt(5)*sp.sin(sp.sqrt(5)*tau)
q_22 = 5*q_12*(-11 + 5*sp.sqrt(5)) + 5*q_13*(11 + 5*sp.sqrt(5)) - 40*sp.sin(tau) + 8*sp.sqrt(5)*sp.sin(sp.sqrt(5)*tau)
v_1_1 = (gamma**8*(-q_10*(sp.sqrt(5) + 3) - q_9*(3 - sp.sqrt(5)) - 4*sp.cos(tau) + 4*sp.cos(sp.sqrt(5)*tau) + 6) + 2*gamma**7*q_15 + 2*gamma**6*(-q_10*(9*sp.sqrt(5) + 23) - q_9*(23 - 9*sp.sqrt(5)) - 34*sp.cos(tau) + 26*sp.cos(sp.sqrt(5)*tau) + 54) + 4*gamma**5*q_16 + gamma**4*(-q_10*(77*sp.sqrt(5) + 183) - q_8*q_9 - 304*sp.cos(tau) + 112*sp.cos(sp.sqrt(5)*tau) + 558) + 2*gamma**3*q_14 + 4*gamma**2*(-5*q_10*(3*sp.sqrt(5) + 7) - 5*q_9*(7 - 3*sp.sqrt(5)) - 80*sp.cos(tau) + 16*sp.cos(sp.sqrt(5)*tau) + 234) + 16*gamma*q_17 + 480)/(gamma*(gamma**2 + 5))
v_1_3 = gamma**7*q_15 + 2*gamma**6*(2*q_10 + 2*q_9 + sp.cos(tau) - 5*sp.cos(sp.sqrt(5)*tau)) + 2*gamma**5*q_16 + 2*gamma**4*(4*q_10*(sp.sqrt(5) + 6) + 4*q_9*(6 - sp.sqrt(5)) + 17*sp.cos(tau) - 65*sp.cos(sp.sqrt(5)*tau)) + gamma**3*q_14 + 4*gamma**2*(q_10*(12*sp.sqrt(5) + 41) + q_18*q_9 + 38*sp.cos(tau) - 70*sp.cos(sp.sqrt(5)*tau)) + 8*gamma*q_17 + 40*q_10*(sp.sqrt(5) + 3) + 40*q_9*(3 - sp.sqrt(5)) + 160*sp.cos(tau) - 160*sp.cos(sp.sqrt(5)*tau)
v_2_2 = (gamma**8*(-q_10*(3*sp.sqrt(5) + 7) - q_9*(7 - 3*sp.sqrt(5)) + 4*sp.cos(tau) - 4*sp.cos(sp.sqrt(5)*tau) + 14) + 4*gamma**7*q_21 + 2*gamma**6*(-q_10*(25*sp.sqrt(5) + 57) - q_9*(57 - 25*sp.sqrt(5)) + 34*sp.cos(tau) - 26*sp.cos(sp.sqrt(5)*tau) + 126) + 4*gamma**5*q_20 + gamma**4*(-q_10*(207*sp.sqrt(5) + 467) - q_9*(467 - 207*sp.sqrt(5)) + 304*sp.cos(tau) - 112*sp.cos(sp.sqrt(5)*tau) + 1302) + 4*gamma**3*q_19 + 8*gamma**2*(-5*q_10*(4*sp.sqrt(5) + 9) - 5*q_9*(9 - 4*sp.sqrt(5)) + 40*sp.cos(tau) - 8*sp.cos(sp.sqrt(5)*tau) + 273) + 8*gamma*q_22 + 1120)/(gamma*(gamma**2 + 5))
v_2_4 = gamma**7*q_21 + gamma**6*(q_10*(sp.sqrt(5) + 3) + q_9*(3 - sp.sqrt(5)) - sp.cos(tau) + 5*sp.cos(sp.sqrt(5)*tau)) + gamma**5*q_20 + gamma**4*(2*q_10*(9*sp.sqrt(5) + 23) + 2*q_9*(23 - 9*sp.sqrt(5)) - 17*sp.cos(tau) + 65*sp.cos(sp.sqrt(5)*tau)) + gamma**3*q_19 + gamma**2*(q_10*(77*sp.sqrt(5) + 183) + q_8*q_9 - 76*sp.cos(tau) + 140*sp.cos(sp.sqrt(5)*tau)) + 2*gamma*q_22 + 20*q_10*(3*sp.sqrt(5) + 7) + 20*q_9*(7 - 3*sp.sqrt(5)) - 80*sp.cos(tau) + 80*sp.cos(sp.sqrt(5)*tau)
W = (1/(20*v_0*(gamma**2 + 1))) * sp.ImmutableMatrix([
    [v_1_1, v_1_2, -v_1_3/(gamma**2 + 5), v_1_4],
    [v_1_2, v_2_2, -v_2_3/(gamma**2 + 5), -2*v_2_4/(gamma**2 + 5)],
    [-v_1_3/(gamma**2 + 5), -v_2_3/(gamma**2 + 5), v_3_3, v_3_4],
    [v_1_4, -2*v_2_4/(gamma**2 + 5), v_3_4, v_4_4],
])

u_1_1 = gamma**6*(q_10*(3 - sp.sqrt(5)) + q_9*(sp.sqrt(5) + 3) + 4*sp.cos(tau) + 4*sp.cos(sp.sqrt(5)*tau) + 6) - 12*gamma**5*(q_12*(2 + sp.sqrt(5)) + q_13*(-2 + sp.sqrt(5)) + sp.sin(tau) + sp.sqrt(5)*sp.sin(sp.sqrt(5)*tau)) + 2*gamma**4*(-q_10*(47 - 21*sp.sqrt(5)) - q_9*(21*sp.sqrt(5) + 47) + 14*sp.cos(tau) - 26*sp.cos(sp.sqrt(5)*tau) + 46) + 4*gamma**3*(6*q_12*(3*sp.sqrt(5) + 7) - 6*q_13*(7 - 3*sp.sqrt(5)) - 19*sp.sin(tau) + sp.sqrt(5)*sp.sin(sp.sqrt(5)*tau)) + gamma**2*(-q_10*(-135 + 61*sp.sqrt(5)) + q_9*(135 + 61*sp.sqrt(5)) + 40*sp.cos(tau) - 56*sp.cos(sp.sqrt(5)*tau) + 366) + 4*gamma*(-5*q_12*(2 + sp.sqrt(5)) - 5*q_13*(-2 + sp.sqrt(5)) - 20*sp.sin(tau) + 4*sp.sqrt(5)*sp.sin(sp.sqrt(5)*tau)) + 280
u_1_2 = -gamma**6*(-q_10*(-1 + sp.sqrt(5)) + q_9*(1 + sp.sqrt(5)) - 2*sp.cos(tau) - 2*sp.cos(sp.sqrt(5)*tau) + 2) - 6*gamma**5*(-q_12*(sp.sqrt(5) + 3) + q_13*(3 - sp.sqrt(5)) + sp.sin(tau) + sp.sqrt(5)*sp.sin(sp.sqrt(5)*tau)) - 2*gamma**4*(q_10*(-29 + 13*sp.sqrt(5)) - q_9*(29 + 13*sp.sqrt(5)) - 7*sp.cos(tau) + 13*sp.cos(sp.sqrt(5)*tau) + 22) - 2*gamma**3*(24*q_12*(2 + sp.sqrt(5)) + 24*q_13*(-2 + sp.sqrt(5)) + 19*sp.sin(tau) - sp.sqrt(5)*sp.sin(sp.sqrt(5)*tau)) - gamma**2*(q_10*(85 - 37*sp.sqrt(5)) + q_9*(37*sp.sqrt(5) + 85) - 20*sp.cos(tau) + 28*sp.cos(sp.sqrt(5)*tau) + 202) - 2*gamma*(-5*q_12*(sp.sqrt(5) + 3) + 5*q_13*(3 - sp.sqrt(5)) + 20*sp.sin(tau) - 4*sp.sqrt(5)*sp.sin(sp.sqrt(5)*tau)) - 160
u_1_3 = gamma**5*(q_12*(1 + sp.sqrt(5)) + q_13*(-1 + sp.sqrt(5)) - 2*sp.sin(tau) + 2*sp.sqrt(5)*sp.sin(sp.sqrt(5)*tau)) + 6*gamma**4*(q_10*(3 - sp.sqrt(5)) + q_9*(sp.sqrt(5) + 3) - sp.cos(tau) + 5*sp.cos(sp.sqrt(5)*tau)) - 2*gamma**3*(q_12*(29 + 13*sp.sqrt(5)) + q_13*(-29 + 13*sp.sqrt(5)) + 7*sp.sin(tau) + 13*sp.sqrt(5)*sp.sin(sp.sqrt(5)*tau)) + 2*gamma**2*(24*q_10*(-2 + sp.sqrt(5)) - 24*q_9*(2 + sp.sqrt(5)) - 19*sp.cos(tau) - 5*sp.cos(sp.sqrt(5)*tau)) + gamma*(q_12*(37*sp.sqrt(5) + 85) - q_13*(85 - 37*sp.sqrt(5)) - 20*sp.sin(tau) - 28*sp.sqrt(5)*sp.sin(sp.sqrt(5)*tau)) + 10*q_10*(3 - sp.sqrt(5)) + 10*q_9*(sp.sqrt(5) + 3) - 40*sp.cos(tau) - 40*sp.cos(sp.sqrt(5)*tau)
u_2_4 = gamma**5*q_15 + 6*gamma**4*(2*q_10 + 2*q_9 + sp.cos(tau) - 5*sp.cos(sp.sqrt(5)*tau)) + 2*gamma**3*(-q_12*(11 + 5*sp.sqrt(5)) - q_13*(-11 + 5*sp.sqrt(5)) + 7*sp.sin(tau) + 13*sp.sqrt(5)*sp.sin(sp.sqrt(5)*tau)) + 2*gamma**2*(12*q_10*(-1 + sp.sqrt(5)) - 12*q_9*(1 + sp.sqrt(5)) + 19*sp.cos(tau) + 5*sp.cos(sp.sqrt(5)*tau)) + gamma*(q_12*(13*sp.sqrt(5) + 35) - q_13*(35 - 13*sp.sqrt(5)) + 20*sp.sin(tau) + 28*sp.sqrt(5)*sp.sin(sp.sqrt(5)*tau)) + 20*q_10 + 20*q_9 + 40*sp.cos(tau) + 40*sp.cos(sp.sqrt(5)*tau)
u_3_4 = gamma**6*(-q_10*(1 + sp.sqrt(5)) + q_9*(-1 + sp.sqrt(5)) + 2*sp.cos(tau) - 2*sp.cos(sp.sqrt(5)*tau) + 2) + 6*gamma**5*(-2*q_12 + 2*q_13 - sp.sin(tau) + sp.sqrt(5)*sp.sin(sp.sqrt(5)*tau)) + 2*gamma**4*(q_10*(-11 + 5*sp.sqrt(5)) - q_9*(11 + 5*sp.sqrt(5)) + 7*sp.cos(tau) + 13*sp.cos(sp.sqrt(5)*tau) + 2) + 2*gamma**3*(12*q_12*(1 + sp.sqrt(5)) + 12*q_13*(-1 + sp.sqrt(5)) - 19*sp.sin(tau) - sp.sqrt(5)*sp.sin(sp.sqrt(5)*tau)) + gamma**2*(q_10*(35 - 13*sp.sqrt(5)) + q_9*(13*sp.sqrt(5) + 35) + 20*sp.cos(tau) + 28*sp.cos(sp.sqrt(5)*tau) - 38) + 4*gamma*(-5*q_12 + 5*q_13 - 10*sp.sin(tau) - 2*sp.sqrt(5)*sp.sin(sp.sqrt(5)*tau)) - 40
u_4_4 = gamma**6*(-q_10*(sp.sqrt(5) + 3) - q_9*(3 - sp.sqrt(5)) - 4*sp.cos(tau) + 4*sp.cos(sp.sqrt(5)*tau) + 6) + 6*gamma**5*q_15 + 2*gamma**4*(q_10*(7 - 3*sp.sqrt(5)) + q_9*(3*sp.sqrt(5) + 7) - 14*sp.cos(tau) - 26*sp.cos(sp.sqrt(5)*tau) + 26) + 4*gamma**3*(-12*q_12 + 12*q_13 + 19*sp.sin(tau) + sp.sqrt(5)*sp.sin(sp.sqrt(5)*tau)) + gamma**2*(q_10*(-15 + 11*sp.sqrt(5)) - q_9*(15 + 11*sp.sqrt(5)) - 40*sp.cos(tau) - 56*sp.cos(sp.sqrt(5)*tau) + 126) + 2*gamma*(5*q_12*(-1 + sp.sqrt(5)) + 5*q_13*(1 + sp.sqrt(5)) + 40*sp.sin(tau) + 8*sp.sqrt(5)*sp.sin(sp.sqrt(5)*tau)) + 80
q_23 = -25 + 12*sp.sqrt(5)
u_1_4 = gamma**5*(-q_12 + q_13 - 3*sp.sin(tau) + sp.sqrt(5)*sp.sin(sp.sqrt(5)*tau)) + 3*gamma**4*(q_10*(-1 + sp.sqrt(5)) - q_9*(1 + sp.sqrt(5)) - 3*sp.cos(tau) + 5*sp.cos(sp.sqrt(5)*tau)) + gamma**3*(2*q_12*(4*sp.sqrt(5) + 9) - 2*q_13*(9 - 4*sp.sqrt(5)) - 21*sp.sin(tau) - 13*sp.sqrt(5)*sp.sin(sp.sqrt(5)*tau)) + gamma**2*(12*q_10*(3 - sp.sqrt(5)) + 12*q_9*(sp.sqrt(5) + 3) - 57*sp.cos(tau) - 5*sp.cos(sp.sqrt(5)*tau)) - gamma*(q_12*(25 + 12*sp.sqrt(5)) + q_13*q_23 + 30*sp.sin(tau) + 14*sp.sqrt(5)*sp.sin(sp.sqrt(5)*tau)) + 5*q_10*(-1 + sp.sqrt(5)) - 5*q_9*(1 + sp.sqrt(5)) - 60*sp.cos(tau) - 20*sp.cos(sp.sqrt(5)*tau)
u_2_2 = 2*gamma**6*(q_10 + q_9 - 2*sp.cos(tau) - 2*sp.cos(sp.sqrt(5)*tau) + 2) + 6*gamma**5*(-q_12*(1 + sp.sqrt(5)) - q_13*(-1 + sp.sqrt(5)) + 2*sp.sin(tau) + 2*sp.sqrt(5)*sp.sin(sp.sqrt(5)*tau)) + 4*gamma**4*(-q_10*(9 - 4*sp.sqrt(5)) - q_9*(4*sp.sqrt(5) + 9) - 7*sp.cos(tau) + 13*sp.cos(sp.sqrt(5)*tau) + 12) + 4*gamma**3*(6*q_12*(sp.sqrt(5) + 3) - 6*q_13*(3 - sp.sqrt(5)) + 19*sp.sin(tau) - sp.sqrt(5)*sp.sin(sp.sqrt(5)*tau)) + 2*gamma**2*(-q_10*q_23 + q_9*(25 + 12*sp.sqrt(5)) - 20*sp.cos(tau) + 28*sp.cos(sp.sqrt(5)*tau) + 82) + 2*gamma*(-5*q_12*(1 + sp.sqrt(5)) - 5*q_13*(-1 + sp.sqrt(5)) + 40*sp.sin(tau) - 8*sp.sqrt(5)*sp.sin(sp.sqrt(5)*tau)) + 120
u_2_3 = gamma**5*(q_12 - q_13 - 2*sp.sin(tau)) + 3*gamma**4*(-q_10*(-1 + sp.sqrt(5)) + q_9*(1 + sp.sqrt(5)) - 2*sp.cos(tau)) + 2*gamma**3*(-q_12*(4*sp.sqrt(5) + 9) + q_13*(9 - 4*sp.sqrt(5)) - 7*sp.sin(tau)) - 2*gamma**2*(6*q_10*(3 - sp.sqrt(5)) + 6*q_9*(sp.sqrt(5) + 3) + 19*sp.cos(tau)) + gamma*(q_12*(25 + 12*sp.sqrt(5)) + q_13*q_23 - 20*sp.sin(tau)) - 5*q_10*(-1 + sp.sqrt(5)) + 5*q_9*(1 + sp.sqrt(5)) - 40*sp.cos(tau)
u_3_3 = -2*gamma**6*(q_10 + q_9 - 2*sp.cos(tau) + 2*sp.cos(sp.sqrt(5)*tau) - 2) - 6*gamma**5*(-q_12*(1 + sp.sqrt(5)) - q_13*(-1 + sp.sqrt(5)) + 2*sp.sin(tau) - 2*sp.sqrt(5)*sp.sin(sp.sqrt(5)*tau)) + 4*gamma**4*(q_10*(9 - 4*sp.sqrt(5)) + q_9*(4*sp.sqrt(5) + 9) + 7*sp.cos(tau) + 13*sp.cos(sp.sqrt(5)*tau) + 12) - 4*gamma**3*(6*q_12*(sp.sqrt(5) + 3) - 6*q_13*(3 - sp.sqrt(5)) + 19*sp.sin(tau) + sp.sqrt(5)*sp.sin(sp.sqrt(5)*tau)) - 2*gamma**2*(-q_10*q_23 + q_9*(25 + 12*sp.sqrt(5)) - 20*sp.cos(tau) - 28*sp.cos(sp.sqrt(5)*tau) - 82) - 2*gamma*(-5*q_12*(1 + sp.sqrt(5)) - 5*q_13*(-1 + sp.sqrt(5)) + 40*sp.sin(tau) + 8*sp.sqrt(5)*sp.sin(sp.sqrt(5)*tau)) + 120
P = (gamma/20) * sp.ImmutableMatrix([
    [u_1_1, u_1_2, gamma*u_1_3, 2*gamma*u_1_4],
    [u_1_2, u_2_2, -2*gamma*u_2_3, gamma*u_2_4],
    [gamma*u_1_3, -2*gamma*u_2_3, u_3_3, u_3_4],
    [2*gamma*u_1_4, gamma*u_2_4, u_3_4, u_4_4],
])
