"""Closed-form predictor gains and verified spectra for linear systems with input delays.

Every public name is listed here. Each is imported on first use, so that the command starts fast.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "0.1.0"

if TYPE_CHECKING:
    from symtppf.controllers.consensus import Consensus, consensus
    from symtppf.controllers.gain import Gain, tpf, tppf
    from symtppf.controllers.loop import ClosedLoop
    from symtppf.controllers.predictor import model_reduction, ppf
    from symtppf.errors import (
        FileError,
        InputError,
        InputTypeError,
        LimitError,
        NoAnswerError,
        NoClosedFormError,
        ProofError,
        SymtppfError,
        SymtppfWarning,
        UncontrollableError,
    )
    from symtppf.formats.files import load
    from symtppf.model.network import Network
    from symtppf.model.plant import Plant
    from symtppf.model.symbols import gamma, symbol
    from symtppf.model.system import DelaySystem
    from symtppf.simulation.response import Response
    from symtppf.simulation.simulate import simulate
    from symtppf.spectrum.result import Spectrum
    from symtppf.spectrum.roots import rightmost_roots, spectral_abscissa
    from symtppf.symbolic.check import Verdict, check
    from symtppf.symbolic.design import LowGain, low_gain
    from symtppf.tuning.horizon import BestHorizon, best_horizon
    from symtppf.tuning.intervals import stability_intervals
    from symtppf.tuning.optimum import GammaOpt, gamma_opt
    from symtppf.tuning.supremum import GammaSup, gamma_sup
    from symtppf.tuning.sweeps import StabilityMap, Sweep, stability_map, sweep

_MODULES = {
    "errors": (
        "FileError",
        "InputError",
        "InputTypeError",
        "LimitError",
        "NoAnswerError",
        "NoClosedFormError",
        "ProofError",
        "SymtppfError",
        "SymtppfWarning",
        "UncontrollableError",
    ),
    "model.symbols": ("gamma", "symbol"),
    "model.plant": ("Plant",),
    "model.system": ("DelaySystem",),
    "model.network": ("Network",),
    "symbolic.design": ("LowGain", "low_gain"),
    "symbolic.check": ("Verdict", "check"),
    "spectrum.result": ("Spectrum",),
    "spectrum.roots": ("rightmost_roots", "spectral_abscissa"),
    "controllers.gain": ("Gain", "tpf", "tppf"),
    "controllers.loop": ("ClosedLoop",),
    "controllers.predictor": ("model_reduction", "ppf"),
    "controllers.consensus": ("Consensus", "consensus"),
    "tuning.sweeps": ("StabilityMap", "Sweep", "stability_map", "sweep"),
    "tuning.supremum": ("GammaSup", "gamma_sup"),
    "tuning.optimum": ("GammaOpt", "gamma_opt"),
    "tuning.intervals": ("stability_intervals",),
    "tuning.horizon": ("BestHorizon", "best_horizon"),
    "simulation.response": ("Response",),
    "simulation.simulate": ("simulate",),
    "formats.files": ("load",),
}

__all__ = [
    "BestHorizon",
    "ClosedLoop",
    "Consensus",
    "DelaySystem",
    "FileError",
    "Gain",
    "GammaOpt",
    "GammaSup",
    "InputError",
    "InputTypeError",
    "LimitError",
    "LowGain",
    "Network",
    "NoAnswerError",
    "NoClosedFormError",
    "Plant",
    "ProofError",
    "Response",
    "Spectrum",
    "StabilityMap",
    "Sweep",
    "SymtppfError",
    "SymtppfWarning",
    "UncontrollableError",
    "Verdict",
    "best_horizon",
    "check",
    "consensus",
    "gamma",
    "gamma_opt",
    "gamma_sup",
    "load",
    "low_gain",
    "model_reduction",
    "ppf",
    "rightmost_roots",
    "simulate",
    "spectral_abscissa",
    "stability_intervals",
    "stability_map",
    "sweep",
    "symbol",
    "tpf",
    "tppf",
]


def __getattr__(name: str) -> Any:
    for module, names in _MODULES.items():
        if name in names:
            globals()[name] = getattr(import_module(f"symtppf.{module}"), name)
            return globals()[name]
    raise AttributeError(f"module 'symtppf' has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
