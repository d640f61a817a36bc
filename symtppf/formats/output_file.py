"""The output matrix C from a plant's file."""

import os
from collections.abc import Mapping, Sequence

import sympy as sp

from symtppf.formats.files import Choices, checked_variables, read_file


def load_output(
    path: str | os.PathLike[str], *, variables: Mapping[str, str | Sequence[str]] | None = None
) -> sp.ImmutableMatrix:
    """The matrix C in a plant's file, for `observer`.

    Args:
        path: A file as for `load`, with the keys ``A`` and ``C``.
        variables: The variables that give some keys, as in ``{"C": "Cy"}``.

    Returns:
        C with a row for each output, at the values that the file gives its parameters.

    Raises:
        InputError: The file has no C that fits A, or it has a D that is not zero.

    Example:
        >>> import pathlib, tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     path = pathlib.Path(folder, "plant.m")
        ...     _ = path.write_text("A = [0 1; -1 0]; B = [0; 1]; C = [1 0]; D = 0;")
        ...     load_output(path)
        Matrix([[1, 0]])
    """
    choices = Choices({}, checked_variables(variables), with_output=True, with_model=False)
    contents = read_file(path, choices)
    assert contents.output is not None
    return contents.parameters.put_into_matrix(contents.output).sympy
