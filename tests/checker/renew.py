"""``python -m tests.checker.renew`` writes the small certificates that these tests change."""

import warnings
from pathlib import Path

import symtppf as st

FOLDER = Path(__file__).with_name("certificates")


def results():
    integrator, motor = st.Plant(0, 1, delays=1), st.Plant([[0, 1], [0, -1]], [0, 1], delays=2)
    gain, ask = st.tpf(integrator), {"digits": 2, "prove": True}
    network = st.consensus(gain, adjacency=[[0, 1, 0], [0, 0, 1], [1, 0, 0]])
    other = st.ppf(integrator).closed_loop("1/2", plant=st.Plant("a", 1, delays=1))
    spread = st.characteristic("s - 1 + k (1 - exp(-s))/s")
    neutral = st.characteristic("s + 1 + (s/2 + 2) exp(-h s)")
    return {
        "roots": st.rightmost_roots(st.DelaySystem(["-1/2", -1], [0, 1]), 2, **ask),
        "finite": st.rightmost_roots(st.model_reduction(motor).closed_loop("1/2"), **ask),
        "integral": st.rightmost_roots(st.ppf(motor).integral_system("1/2"), 1, **ask),
        "supremum": st.gamma_sup(gain, **ask),
        "motor": st.gamma_sup(st.tpf(motor), **ask),
        "network": st.gamma_sup(network, **ask),
        "optimum": st.gamma_opt(st.DelaySystem(["-1 - 2*p + p^2"], [0]), **ask),
        "decay": st.gamma_opt(st.tppf(integrator), **ask),
        "margin": st.stability_intervals(st.DelaySystem([-1], ["h"]), "h", 0, 2, **ask),
        "window": st.stability_intervals(integrator.closed_loop("-k"), "k", "-0.9", 2, **ask),
        "mismatch": st.stability_intervals(other, "a", "-1/2", "-1/4", **ask),
        "distributed": st.rightmost_roots(spread.subs(k=3), 2, **ask),
        "cancelled": st.stability_intervals(spread, "k", "1/2", "3/2", **ask),
        "neutral": st.rightmost_roots(neutral.subs(h=1), 2, **ask),
    }


if __name__ == "__main__":
    warnings.simplefilter("error")
    for name, result in results().items():
        result.certificate.save(FOLDER / f"{name}.json")
