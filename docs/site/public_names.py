"""A Sphinx extension that fills docs/api.rst with every name of ``symtppf/__init__.pyi``."""

import ast
import inspect
import re
from pathlib import Path

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.transforms import SphinxTransform
from sphinx.util import logging
from sphinx.util.typing import stringify_annotation

import symtppf

# The sections in their order. A folder that is not named here follows them, under its own name.
TITLES = {
    "model": "Plants, systems and equations",
    "formats": "Files",
    "symbolic": "Low-gain design",
    "controllers": "Controllers",
    "network": "Networks",
    "spectrum": "Roots",
    "tuning": "Tuning",
    "frequency": "Margins",
    "proving": "Certificates",
    "simulation": "Simulation",
    "periodic": "Periodic systems",
    "compare": "Checking formulas and derivations",
    "errors": "Errors",
}
# A constant cannot have a docstring.
CONSTANTS = {"gamma": "The SymPy symbol γ, the low-gain parameter in every formula."}

logger = logging.getLogger(__name__)


def names_by_folder() -> dict[str, list[str]]:
    """The public names, under the folder that each comes from."""
    names: dict[str, list[str]] = {folder: [] for folder in TITLES}
    stub = Path(symtppf.__file__).with_suffix(".pyi")
    for line in ast.parse(stub.read_text("utf-8")).body:
        if isinstance(line, ast.ImportFrom):
            for alias in line.names:
                folder = (line.module or alias.name).split(".")[0]
                names.setdefault(folder, []).append(alias.asname or alias.name)
    return names


def entry(name: str) -> str:
    """The directive that documents one name."""
    if name == "verify":  # This name is also the checker's folder.
        return ".. autofunction:: symtppf.proving.certificate.verify"
    thing = getattr(symtppf, name)
    if not inspect.isclass(thing) and not inspect.isfunction(thing):
        return f".. py:data:: {name}\n\n   {CONSTANTS[name]}"
    if not thing.__doc__:
        logger.warning("symtppf.%s has no docstring", name)
    if inspect.isfunction(thing):
        return f".. autofunction:: {name}"
    if issubclass(thing, Exception):
        return f".. autoexception:: {name}\n   :members:\n   :show-inheritance:"
    options = [":members:", ":inherited-members: tuple"]
    if "__call__" in dir(thing):
        options.append(":special-members: __call__")
    return "\n   ".join([f".. autoclass:: {name}", *options])


def add_entries(app: Sphinx, page: str, source: list[str]) -> None:
    if page != "docs/api":
        return
    for folder, names in names_by_folder().items():
        title = TITLES.get(folder, folder.capitalize())
        entries = map(entry, sorted(names, key=str.lower))
        source[0] += "\n\n".join(["", f"{title}\n{'-' * len(title)}", *entries])


def show_result_type(
    app: Sphinx, kind: str, name: str, thing: object, options: object, arguments: str, result: str
) -> tuple[str, str] | None:
    """Keep the type of a function's result, which links to the fields that it has."""
    annotations = getattr(thing, "__annotations__", {})
    if kind != "function" or "return" not in annotations:
        return None
    return arguments, stringify_annotation(annotations["return"], "smart")


def hide_constructor(
    app: Sphinx, kind: str, name: str, thing: object, options: object, arguments: str, result: str
) -> tuple[str, None] | None:
    """A class with a private argument is made by a function, and users never call it."""
    if kind == "class" and re.search(r"[( ]_\w", arguments or ""):
        return "", None
    return None


class AbsoluteValues(SphinxTransform):
    """Keep |x| as text. reStructuredText would look for a substitution of that name."""

    default_priority = 200  # Substitutions are made from 210 on.

    def apply(self, **options: object) -> None:
        for node in list(self.document.findall(nodes.substitution_reference)):
            node.replace_self(nodes.Text(node.rawsource))


def setup(app: Sphinx) -> None:
    app.add_transform(AbsoluteValues)
    app.connect("source-read", add_entries)
    app.connect("autodoc-process-signature", show_result_type)
    app.connect("autodoc-process-signature", hide_constructor)
