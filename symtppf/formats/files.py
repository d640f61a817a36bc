"""Plants, systems and networks from files."""

import os
import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from symtppf.errors import InputError, InputTypeError, LimitError, SymtppfWarning
from symtppf.formats.csv_file import read_csv
from symtppf.formats.decoding import GREEK, WESTERN, decoded, numeral, read_bytes
from symtppf.formats.documents import read_table
from symtppf.formats.mat_file import unstacked
from symtppf.model.matrix import ExactMatrix
from symtppf.model.matrix_text import is_matrix_text, split_matrix
from symtppf.model.plant import Plant
from symtppf.model.reader import exact, located
from symtppf.model.system import DelaySystem
from symtppf.model.terms import read_delays

if TYPE_CHECKING:
    from symtppf.model.network import Network

_TABLES = (".csv", ".tsv")


@dataclass(frozen=True)
class Contents:
    """What one file holds."""

    model: Plant | DelaySystem | None
    network: "Network | None"
    mu: Any
    tables: tuple[Path, ...]  # the CSV files that it names


def load(path: str | os.PathLike[str]) -> Any:
    """The `Plant` in a TOML, JSON or MATLAB .mat file with the keys ``A``, ``B`` and ``delays``.

    A file without ``B`` gives a `DelaySystem`, and one with only ``laplacian`` or ``adjacency``
    a network for `consensus`. A matrix is a nested list, MATLAB text or the name of a CSV file.

    >>> path = getfixture("tmp_path") / "plant.toml"
    >>> _ = path.write_text('A = "[0 1; -1 0]"\\nB = [0, 1]\\ndelays = "pi/2"')
    >>> load(path)
    Plant(A=[[0, 1], [-1, 0]], B=[[[0], [1]]], delays=['pi/2'])
    """
    contents = read_file(path)
    return contents.network if contents.model is None else contents.model


def read_file(path: str | os.PathLike[str], *, csv_key: str | None = None) -> Contents:
    """Everything in a file. A CSV file is read as the value of ``csv_key``."""
    if not isinstance(path, str | os.PathLike):
        raise InputTypeError(f"expected the path of a file, not a {type(path).__name__}")
    with located(path):
        reader = _Reader(Path(path), WESTERN)
        try:
            return reader.contents(csv_key)
        except InputError as error:
            # Accented letters mean nothing in an entry, but the same bytes in Greek do.
            if isinstance(error, LimitError) or not reader.used_code_page:
                raise
            try:
                contents = _Reader(Path(path), GREEK).contents(csv_key)
            except InputError:
                raise type(error)(f"{error} (the file is not Unicode; save it as UTF-8)") from None
    message = f"{path} is not Unicode, and was read as Greek Windows text; save it as UTF-8"
    warnings.warn(message, SymtppfWarning, stacklevel=3)
    return contents


class _Reader:
    def __init__(self, path: Path, code_page: str) -> None:
        self.path, self.code_page = path, code_page
        self.tables: list[Path] = []
        self.used_code_page = self.semicolons = self.by_scipy = False

    def read(self, path: Path) -> bytes:
        content = read_bytes(path)
        if not content.isascii() and not content.startswith(b"MATLAB"):
            self.used_code_page |= decoded(content, WESTERN) != decoded(content, GREEK)
        return content

    def contents(self, csv_key: str | None) -> Contents:
        suffix = self.path.suffix.lower()
        content = read_bytes(self.path) if suffix == ".mat" else self.read(self.path)
        if suffix not in _TABLES:
            self.by_scipy = content.startswith(b"MATLAB 5.0 MAT-file Platform")
            table = read_table(content, suffix, self.code_page)
        elif csv_key:
            table = {csv_key: read_csv(decoded(content, self.code_page))}
        else:
            raise InputError(
                "a CSV file holds one matrix; name it in a TOML or JSON file, like "
                f'A = "{self.path.name}", beside B and delays'
            )
        network = self.network(table)
        only_network = network is not None and not table.keys() & {"A", "B", "delays"}
        mu = exact(table["mu"], where="mu") if "mu" in table else None
        model = None if only_network else self.model(table)
        return Contents(model, network, mu, tuple(self.tables))

    def network(self, table: dict[str, Any]) -> "Network | None":
        keys = [key for key in ("laplacian", "adjacency") if key in table]
        if not keys:
            return None
        from symtppf.model.network import Network

        return Network(**{key: self.value(table[key], key, None) for key in keys})

    def model(self, table: dict[str, Any]) -> Plant | DelaySystem:
        for key in ("A", "delays"):
            if key not in table:
                raise InputError(f"the key {key} is missing; a plant needs A, B and delays")
        delays = table["delays"]
        if names_csv(delays):
            delays = [cell for row in self.value(delays, "delays", 1) for cell in row]
        count = len(read_delays(delays))
        if "B" not in table:
            matrices = self.stack(table["A"], "A", count, None)
            if count > 1 or isinstance(delays, list):
                _check_is_a_list_of_matrices(matrices, count)
            return DelaySystem(matrices, delays)
        state = ExactMatrix(self.value(table["A"], "A", None))
        return Plant(state, self.stack(table["B"], "B", count, state.shape[0]), delays)

    def stack(self, value: Any, key: str, count: int, states: int | None) -> Any:
        """The value of a key that holds one matrix per delay."""
        with located(key):
            value = unstacked(value, count, states, self.by_scipy)
        if isinstance(value, list):
            return [self.value(item, key, states) for item in value]
        matrix = self.value(value, key, states)
        if count > 1 and isinstance(matrix, list):
            raise InputError(
                f"{key} is one matrix but there are {count} delays; list one per delay"
            )
        return matrix

    def value(self, value: Any, key: str, states: int | None) -> Any:
        """A matrix with its text or its CSV file read. A single row may stand for a column."""
        if names_csv(value):
            path = self.path.parent / value.strip().replace("\\", "/")
            self.tables.append(path)
            with located(f"{key}: {path.name}"):
                text = decoded(self.read(path), self.code_page)
                value = read_csv(text, states, semicolons=self.semicolons)
                self.semicolons |= ";" in text.strip().rpartition("\n")[2]
                ExactMatrix(value, key)
        elif is_matrix_text(value):
            with located(key):
                value = [[numeral(entry) for entry in row] for row in split_matrix(value)]
        elif not isinstance(value, np.ndarray):
            return value
        if states and states > 1 and len(value) == 1 and len(value[0]) == states:
            return [[entry] for entry in value[0]]
        return value


def names_csv(value: Any) -> bool:
    """Whether ``value`` is the name of a file that holds one matrix."""
    return isinstance(value, str) and value.strip().lower().endswith((*_TABLES, ".txt"))


def _check_is_a_list_of_matrices(matrices: Any, count: int) -> None:
    """Catch a plant whose B was forgotten, which would otherwise read as another system."""
    try:
        rows, columns = ExactMatrix(matrices).shape
    except InputError:
        return
    if rows == columns:
        raise InputError(
            f"the key B is missing; for a system without input, A must list {count} matrices"
        )
