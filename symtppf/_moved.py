"""The modules that pickles of released versions name, and where their contents are now."""

import sys
from importlib import import_module
from types import ModuleType

# For each old module: the new one, and the classes that have a new name there.
_MOVED: dict[str, tuple[str, dict[str, str]]] = {
    "model.precision": ("arithmetic.numbers", {}),
    "model.network": ("network.graph", {}),
    "model.network_weights": ("network.weights", {}),
    "spectrum.laplacian": ("network.laplacian", {}),
    "spectrum.laplacian_exact": (
        "network.laplacian_exact",
        {"Number": "KnownEigenvalue", "Root": "AlgebraicEigenvalue"},
    ),
    "spectrum.laplacian_refine": ("network.laplacian_refine", {}),
    "spectrum.laplacian_schur": ("network.laplacian_schur", {}),
    "symbolic.check": ("compare.check", {}),
}


class _OldModule(ModuleType):
    """Imports the new module only when a pickle asks for one of its names."""

    def __getattr__(self, name: str) -> object:
        if name.startswith("__"):  # Tools look for such names in every module that is loaded.
            raise AttributeError(name)
        module, renamed = _MOVED[self.__name__.removeprefix("symtppf.")]
        return getattr(import_module(f"symtppf.{module}"), renamed.get(name, name))


def keep_old_names() -> None:
    """Make the old modules importable."""
    for name in _MOVED:
        sys.modules[f"symtppf.{name}"] = _OldModule(f"symtppf.{name}")
