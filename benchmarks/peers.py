"""The abscissa by each peer. Every one is tried at several settings, and its best one counts.

Whatever does not depend on γ is done once, outside the timing: a peer is handed the gain K.
"""

import logging
import warnings
from functools import cache, partial

import control
import cxroots
import numpy as np
import qpmr
import sympy as sp
import tdcpy
import tdscontrol

import symtppf as st

logging.disable(logging.WARNING)
warnings.simplefilter("ignore", np.exceptions.ComplexWarning)  # qpmr's contours raise it.

PADE_ORDERS = range(4, 11)


class Loop:
    """x' = (A + B1 K) x + B2 K x(t - delay), for one input, with K from the exported formula."""

    def __init__(self, gain):
        self.A = np.array(gain.plant.A, float)
        self.B1, self.B2 = (np.array(B, float) for B in gain.plant.B)
        self.delay = float(gain.plant.delays[1])
        self.delays = np.array([0, self.delay])
        namespace = {}
        exec(gain.code("python"), namespace)
        self.gain = namespace[gain.name]
        self._entries = sp.lambdify(st.gamma, list(gain.expr), "numpy", cse=True)

        # With one input, the coefficients of the characteristic function are affine in K.
        self._open = np.poly(self.A).real[::-1]
        units = np.eye(len(self.A))[:, None]
        self._slopes = np.array(
            [
                [np.poly(self.A + B @ unit).real[::-1] - self._open for unit in units]
                for B in (self.B1, self.B2)
            ]
        ).round(12)

    def gains(self, gammas):
        """K for a whole grid at once."""
        return np.stack(self._entries(gammas), axis=-1)[:, None]

    def matrices(self, K):
        return [self.A + self.B1 @ K, self.B2 @ K], self.delays

    def polynomials(self, K):
        """The coefficients of the undelayed and the delayed term, in ascending powers."""
        rows = K[0] @ self._slopes
        rows[0] += self._open
        return rows

    def with_filter(self, order):
        """The plant whose delayed input goes through a Padé filter, with its states as outputs."""
        lag, n = pade_filter(self.delay, order), len(self.A)
        A = np.block([[self.A, self.B2 @ lag.C], [np.zeros((order, n)), lag.A]])
        B = np.vstack([self.B1 + self.B2 @ lag.D, lag.B])
        return control.ss(A, B, np.eye(n, n + order), 0)

    def by_qpmr(self, K, **options):
        return rightmost(qpmr.qpmr(self.polynomials(K), self.delays, **options)[0])

    def by_cxroots(self, K):
        p, q = map(np.polynomial.Polynomial, self.polynomials(K))
        dp, dq = p.deriv(), q.deriv() - self.delay * q
        found = cxroots.Rectangle([-0.5, 0.5], [-0.1, 2]).roots(
            lambda s: p(s) + q(s) * np.exp(-s * self.delay),
            lambda s: dp(s) + dq(s) * np.exp(-s * self.delay),
        )
        return rightmost(found.roots)

    def settings(self):
        """Functions of K, by the name of the peer and its setting."""
        ways = {
            f"control (Padé {n})": partial(by_control, self.with_filter(n)) for n in PADE_ORDERS
        }
        for line in (-0.3, -0.5, -1.0):
            ways[f"tdscontrol (r={line})"] = lambda K, r=line: by_tdscontrol(*self.matrices(K), r)
        for n in (None, 4, 8):
            ways[f"tdcpy (discretization={n})"] = lambda K, n=n: by_tdcpy(
                *self.matrices(K), r=-0.3, discretization=n
            )
        for region in [(-0.4, 0.2, -0.1, 2), (-1, 2, -0.1, 4)]:
            for step in (None, 0.05, 0.1):
                ways[f"qpmr {region}, ds={step}"] = partial(
                    self.by_qpmr, region=region, ds=step, e=1e-8
                )
        return ways

    def floors(self):
        """Functions of one K or a stack of them: bare eigenvalues, with no check of any kind."""
        return {f"NumPy (Padé {n})": partial(by_numpy, self.with_filter(n)) for n in PADE_ORDERS}


def pade_filter(delay, order):
    return control.ss(control.tf(*control.pade(delay, order)))


def rightmost(roots):
    return max(np.real(roots), default=np.nan) if roots is not None else np.nan


def by_control(plant, K):
    return plant.feedback(K, sign=1).poles().real.max()


def by_numpy(plant, K):
    return np.linalg.eigvals(plant.A + plant.B @ (K @ plant.C)).real.max(axis=-1)


def tdscontrol_roots(matrices, delays, line):
    system = tdscontrol.tds(list(map(np.asfortranarray, matrices)), list(delays))
    return tdscontrol.roots(system, line)


def by_tdscontrol(matrices, delays, line):
    return rightmost(tdscontrol_roots(matrices, delays, line))


def tdcpy_roots(matrices, delays, **options):
    return tdcpy.roots(tdcpy.RDDE(np.stack(matrices, 2), np.asarray(delays)), **options)[0]


def by_tdcpy(matrices, delays, **options):
    return rightmost(tdcpy_roots(matrices, delays, **options))


@cache
def _state_filters(delays, states, order):
    """A Padé filter for each delay and state, from x to the stack of its delayed copies."""
    filters = [pade_filter(delay, order) for delay in delays]
    lag = control.append(
        *(control.ss(*(np.kron(M, np.eye(states)) for M in (f.A, f.B, f.C, f.D))) for f in filters)
    )
    return lag * np.vstack([np.eye(states)] * len(delays))


def by_pade(matrices, delays, order):
    """Each delayed state goes through its own Padé filter."""
    n = len(matrices[0])
    plant = control.ss(matrices[0], np.hstack(matrices[1:]), np.eye(n), 0)
    return by_control(plant, _state_filters(tuple(delays[1:]), n, order))
