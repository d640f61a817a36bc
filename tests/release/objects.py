"""One object of each kind that users hold, and what each must still do after it is unpickled."""

import dataclasses

import mpmath
import numpy as np
import sympy as sp

import symtppf as st

RING = [[1, 0, -1], [-1, 1, 0], [0, -1, 1]]
IRRATIONAL_WEIGHTS = [[0, "sqrt(2)", 0], [0, 0, 1], [1, 0, 0]]


def made():
    """The objects by name."""
    from symtppf.paper import example

    plant = example.plant()
    oscillator = st.Plant([[0, 1], [-1, 0]], [0, 1], delays="pi/2")
    gain, predictor = st.tppf(plant), st.ppf(plant)
    protocol = st.consensus(st.tpf(oscillator), RING)
    spectrum = st.rightmost_roots(gain.closed_loop("0.447"), 3, digits=30, prove=True)
    return {
        "plant": plant,
        "plant_with_parameters": st.Plant("[0 1; -omega^2 0]", [0, 1], delays="tau"),
        "plant_of_floats": st.Plant(np.array([[0, 1.5], [0, -0.1]]), np.array([0, 0.3]), 0.25),
        "system": st.DelaySystem([[[0, 1], [-2, "0.1j"]], [[0, 0], [1, 0]]], [0, 1]),
        "network": st.Network(RING),
        "design": st.low_gain(plant),
        "tpf": st.tpf(plant),
        "tppf": gain,
        "tppf_with_horizon": st.tppf(oscillator, horizon="1/2"),
        "ppf": predictor,
        "model_reduction": st.model_reduction(plant),
        "consensus": protocol,
        "consensus_with_mu": st.consensus(st.tpf(oscillator), [[2, -2], [0, 0]], mu=1),
        "consensus_irrational": st.consensus(st.tpf(oscillator), adjacency=IRRATIONAL_WEIGHTS),
        "loop": gain.closed_loop("0.447"),
        "loop_with_other_delays": gain.closed_loop("0.447", delays=[0, "1.7"]),
        "loop_of_ppf": predictor.closed_loop("0.2"),
        "loop_of_consensus": protocol.closed_loop("0.1"),
        "integral_system": predictor.integral_system("0.2"),
        "gain_value": gain("0.447", digits=30),
        "real": spectrum.abscissa,
        "complex": spectrum.roots[0],
        "spectrum": spectrum,
        "gamma_sup": st.gamma_sup(gain, 20, prove=True),
        "gamma_opt": st.gamma_opt(gain, 20, prove=True),
        "best_horizon": st.best_horizon(oscillator),
        "intervals": st.stability_intervals(st.DelaySystem([-1], ["h"]), "h", 0, 3),
        "sweep": st.sweep(gain, [0.1, 0.5], digits=20),
        "map": st.stability_map(st.tpf(st.Plant(0, 1, "tau")), gamma=[1, 2], tau=[0.5, 1]),
        "limiting_mode": protocol.limiting_mode("0.1"),
        "response": st.simulate(gain.closed_loop("0.447"), [0, 1, 2], 1),
        "response_of_network": st.simulate(protocol.closed_loop("0.1"), [0, 1], np.eye(3, 2)),
        "verdict": st.check("gamma*[2, gamma]", st.tpf(oscillator).expr),
        "error": st.LimitError("too many"),
    }


def behaviour(thing):
    """What ``thing`` holds or computes, as text and numbers that do not depend on the machine."""
    if isinstance(thing, st.Plant):
        return _texts(A=thing.A, B=thing.B, delays=thing.delays)
    if isinstance(thing, st.DelaySystem):
        return _texts(A=thing.A, delays=thing.delays)
    if isinstance(thing, st.Network):
        return _texts(laplacian=thing.laplacian.toarray(), labels=list(thing.labels))
    if isinstance(thing, st.LowGain):
        return _texts(F=thing.F.subs(st.gamma, 1).expand(), modes=thing.modes)
    if hasattr(thing, "closed_loop"):
        return {"name": thing.name, **behaviour(thing.closed_loop("0.1"))}
    if isinstance(thing, st.ClosedLoop):
        rate = st.spectral_abscissa(thing, 20)
        return {**_texts(gamma=thing.gamma, abscissa=rate), **behaviour(thing.plant)}
    if hasattr(thing, "reduced"):
        return _texts(abscissa=st.spectral_abscissa(thing, 20))
    if dataclasses.is_dataclass(thing):
        public = (field.name for field in dataclasses.fields(thing) if field.name[0] != "_")
        return _texts(**{name: getattr(thing, name) for name in public})
    return _texts(value=thing)


def _texts(**values):
    return {name: _text(value) for name, value in values.items()}


def _text(value):
    if isinstance(value, np.ndarray | sp.MatrixBase | mpmath.matrix):
        value = value.tolist()
    return [_text(item) for item in value] if isinstance(value, list | tuple) else str(value)
