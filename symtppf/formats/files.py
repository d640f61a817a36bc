"""Plants, systems and networks from files.

`containers` opens a file as named variables, `selection` finds those that give the `keys`, and
this module builds the model from their values.
"""

import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import sympy as sp

from symtppf.errors import InputError, InputTypeError, LimitError, warn
from symtppf.formats.containers import UNNAMED, Container, Opener, names_file
from symtppf.formats.csv_file import MatrixText
from symtppf.formats.decoding import GREEK, WESTERN, numeral
from symtppf.formats.formula_models import (
    check_companions,
    formula_model,
    formula_variables,
    holds_loop,
    refuse_parameter_as_delay,
)
from symtppf.formats.keys import (
    DELAY_KEYS,
    DERIVATIVE_KEYS,
    KEYS,
    NETWORK_KEYS,
    OUTPUT_KEYS,
    VERSION,
    key_of,
)
from symtppf.formats.parameters import FileModel, Parameters
from symtppf.formats.selection import Selection
from symtppf.model.matrix import ExactMatrix, is_list
from symtppf.model.matrix_text import is_matrix_text, split_matrix
from symtppf.model.output import read_output, require_no_feedthrough
from symtppf.model.plant import Plant
from symtppf.model.reader import Number, Numbers, located
from symtppf.model.stacks import possible_axes
from symtppf.model.system import DelaySystem
from symtppf.model.terms import listed_delays, read_delays
from symtppf.model.time import TIME

if TYPE_CHECKING:
    from symtppf.network.graph import Network

# A call of ss in the line that an error quotes, unless it is plainly ss(A, B, C, 0).
_MODEL_WITH_FEEDTHROUGH = re.compile(r"\bss\s*\((?!\.\.\.|(?:\s*\w+\s*,){3}\s*0\s*[,)])")


@dataclass(frozen=True)
class Choices:
    """What the caller says of a file."""

    values: Mapping[str, object]
    """Values of keys, in place of the file's."""
    variables: Mapping[str, str | Sequence[str]]
    """The variables that give some keys."""
    network_key: str | None = None
    """Set if only a network is wanted: the key that a file's sole matrix then stands for."""
    with_output: bool = False
    """Whether C is wanted."""
    with_model: bool = True
    """False if nothing else is."""


@dataclass(frozen=True)
class Contents:
    """What one file holds. The ``parameters`` are not yet put into the ``model``."""

    model: FileModel | None
    parameters: Parameters
    network: "Network | None"
    mu: sp.Expr | None
    tables: tuple[Path, ...]
    """The files of single matrices that it names."""
    output: ExactMatrix | None = None
    """C, if it was wanted. The ``parameters`` are not yet put into it either."""


def load(
    path: str | os.PathLike[str],
    *,
    delays: Numbers | None = None,
    input_delays: Numbers | None = None,
    delay_axis: int | str | None = None,
    period: Number | None = None,
    variables: Mapping[str, str | Sequence[str]] | None = None,
) -> "FileModel | Network":
    """The plant, the system or the network in a file. Nothing in the file is run.

    The file has the keys ``A``, ``B`` and ``delays``. A matrix in it is a nested list, MATLAB
    text or the name of another file. A system may also have ``E``, ``H`` and ``H_delays``.

    Args:
        path: A TOML or JSON file, a MATLAB script, printout or .mat file, or a .npz or .xlsx file.
        delays: One delay per matrix, as for `Plant`, in place of the file's.
        input_delays: Instead, one delay per column of B.
        delay_axis: The axis along which an array stacks its matrices, as for `Plant`.
        period: The period, as for `Plant`, in place of the file's.
        variables: The variables that give some keys, as in ``{"A": "Ac", "B": ["Bu", "Bd"]}``.

    Returns:
        A `Plant`, at the values that the file gives its parameters. Without ``B`` it is a
        `DelaySystem`, and with only ``laplacian`` or ``adjacency`` a `Network` for `consensus`.
        The key ``characteristic`` gives what `characteristic` does, and the keys ``P``, ``C`` and
        ``delay`` what `feedback` does.

    Raises:
        FileError: The file cannot be opened.
        InputError: The file gives no model, or it is unclear which.

    Warns:
        SymtppfWarning: Variables of a workspace were left out, but might belong to the model.

    Example:
        >>> import pathlib, tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     path = pathlib.Path(folder, "plant.toml")
        ...     _ = path.write_text('A = "[0 1; -1 0]"\\nB = [0, 1]\\ndelays = "pi/2"')
        ...     load(path)
        Plant(A=[[0, 1], [-1, 0]], B=[[[0], [1]]], delays=['pi/2'])
    """
    given = {
        "delays": delays,
        "input_delays": input_delays,
        "delay_axis": delay_axis,
        "period": period,
    }
    values = {key: value for key, value in given.items() if value is not None}
    contents = read_file(path, Choices(values, checked_variables(variables)))
    if contents.model is not None:
        return contents.parameters.put_into(contents.model, path)
    assert contents.network is not None
    return contents.network


def checked_variables(
    variables: Mapping[str, str | Sequence[str]] | None,
) -> Mapping[str, str | Sequence[str]]:
    """The caller's choice of variables, which may be None."""
    variables = {} if variables is None else variables
    if not isinstance(variables, Mapping) or not all(
        isinstance(name, str)
        for key, names in variables.items()
        for name in (key, *(names if is_list(names) else [names]))
    ):
        raise InputTypeError('variables must map keys to names, as in {"A": "Ac"}')
    return variables


def read_file(path: str | os.PathLike[str], choices: Choices) -> Contents:
    """Everything in a file. Text that is not Unicode is tried as Western, and then as Greek."""
    if not isinstance(path, str | os.PathLike):
        raise InputTypeError(f"expected the path of a file, not a {type(path).__name__}")
    with located(path):
        opener = Opener(WESTERN)
        try:
            return _ModelReader(Path(path), opener, choices).contents()
        except InputError as error:
            # Accented letters mean nothing in an entry, but the same bytes in Greek do.
            if isinstance(error, LimitError) or not opener.used_code_page:
                raise
            try:
                contents = _ModelReader(Path(path), Opener(GREEK), choices).contents()
            except InputError:
                raise type(error)(f"{error} (the file is not Unicode; save it as UTF-8)") from None
    warn(f"{path} is not Unicode, and was read as Greek Windows text; save it as UTF-8")
    return contents


class _ModelReader:
    """Builds the `Contents` of one file from the ``table`` of the values of its keys."""

    def __init__(self, path: Path, opener: Opener, choices: Choices) -> None:
        self.path, self.opener, self.choices = path, opener, choices
        self.container = opener.container(path)
        self.tables: list[Path] = []
        # Once a table has used semicolons, a comma in the next may mark decimals.
        self.semicolons = False
        self.parameters = Parameters(self.container.parameters)
        self.used_parameters: set[sp.Symbol] = set()
        self.selection = self.selected(self.container)
        self.table: dict[str, Any] = self.selection.table()
        for key, value in choices.values.items():
            self.table[key] = self.with_variables(value) if key in DELAY_KEYS else value

    def selected(self, container: Container) -> Selection:
        """The variables that give each key. A lone matrix is A, or the network that is wanted."""
        chosen, key = self.choices.variables, self.choices.network_key
        if container.variables.keys() == {UNNAMED} and not chosen:
            if not key and self.choices.values.keys().isdisjoint(DELAY_KEYS):
                raise InputError(
                    "the file holds one matrix; name it in a TOML or JSON file, like "
                    f'A = "{self.path.name}", beside B and delays, or give a system its --delays'
                )
            chosen = {key or "A": UNNAMED}
        if not (container.is_document or key) and self.choices.with_model:
            named = formula_variables(container.variables, chosen, self.choices.values)
            if named:
                return Selection(container.variables, named, KEYS, is_document=False)
        is_loop = holds_loop([*chosen, *(container.variables if container.is_document else ())])
        unread = () if self.choices.with_output or is_loop else OUTPUT_KEYS
        given = {*self.choices.values, *unread}
        return Selection(container.variables, chosen, given, is_document=container.is_document)

    def with_variables(self, delays: object) -> object:
        """The caller's delays, in which a name may be that of a number in the workspace."""
        numbers = {name: v for name, v in self.container.variables.items() if v.shape == (1, 1)}

        def value(item: object) -> object:
            return numbers[item].read() if isinstance(item, str) and item in numbers else item

        items = listed_delays(delays)
        return value(delays) if items is None else tuple(map(value, items))

    def contents(self) -> Contents:
        table, key = self.table, self.choices.network_key
        if not re.fullmatch(rf"{VERSION}(\.0)?", str(version := table.get("version", VERSION))):
            raise InputError(
                f"version {version!r:.20} of the format is not known; this release of symtppf "
                f"reads version {VERSION}"
            )
        check_companions([*table, *self.unread_keys()])
        if (
            not (key or table.keys().isdisjoint(("characteristic", "P")))
            and self.choices.with_model
        ):
            return self.formula_contents()
        if not self.choices.with_model:
            alone = self.output(self.state_matrix().shape[0])
            return Contents(None, self.parameters, None, None, tuple(self.tables), alone)
        if key and table.keys().isdisjoint(NETWORK_KEYS):
            table[key] = self.selection.sole_matrix()
            if table[key] is None:
                raise self.selection.missing(key, "there is no network")
        network = self.network()
        mu = None
        if "mu" in table:
            (mu,) = self.evaluated(ExactMatrix([[table["mu"]]], "mu")).entries
        if key or (network is not None and table.keys().isdisjoint("AB")):
            return Contents(None, self.parameters, network, mu, tuple(self.tables))
        model = self.model(None)
        # A workspace may hold a period for some other purpose, if nothing depends on t.
        is_meant = self.container.is_document or "period" in self.choices.values
        if "period" in table and (is_meant or TIME in model.parameters):
            model = self.model(self.period())
        output = self.output(model.states) if self.choices.with_output else None
        self.parameters.warn_of_unused({*model.parameters, *self.used_parameters}, self.path)
        if not self.container.is_document:
            self.selection.warn_of_unused(model.states, self.path)
        return Contents(model, self.parameters, network, mu, tuple(self.tables), output)

    def unread_keys(self) -> list[str | None]:
        """Those of C and D that a document has, whether or not they are wanted."""
        keys = map(key_of, self.container.variables if self.container.is_document else ())
        return [key for key in keys if key in OUTPUT_KEYS]

    def formula_contents(self) -> Contents:
        """Those of a file that gives a characteristic function, or a loop of transfer functions."""
        delays = self.delays("delays") if "delays" in self.table else None
        model = formula_model(self.table, delays, self.value)
        if "delays" in self.selection.forms and "delays" not in self.choices.values:
            own = {symbol for delay in read_delays(delays) for symbol in delay.free_symbols}
            unset = [p for p in model.parameters if p.name not in self.parameters.table]
            refuse_parameter_as_delay(self.selection.forms["delays"].names, set(unset) - own)
        self.parameters.warn_of_unused(model.parameters, self.path)
        return Contents(model, self.parameters, None, None, tuple(self.tables))

    def state_matrix(self) -> ExactMatrix:
        """The A of a plant."""
        if "A" not in self.table:
            raise self.selection.missing("A", "a plant needs A, B and delays")
        return ExactMatrix(self.value(self.table["A"], "A"))

    def output(self, states: int) -> ExactMatrix:
        """C. A column in a table or a workspace may stand for its one row."""
        if "C" not in self.table:
            raise self.selection.missing("C", "an observer needs the output y = C x")
        if np.size(np.array(self.table.get("D", ()), dtype=object)):  # In MATLAB, D = [] is 0.
            require_no_feedthrough(ExactMatrix(self.value(self.table["D"], "D"), "D"))
        for name, variable in self.container.variables.items():
            if "D" not in self.table and _MODEL_WITH_FEEDTHROUGH.search(variable.fault):
                warn(f"{self.path}: {name} is not read, so D was taken to be 0; assign D plainly")
        matrix = ExactMatrix(self.value(self.table["C"], "C"), "C")
        self.used_parameters |= matrix.parameters
        return read_output(matrix.transpose() if matrix.shape == (states, 1) else matrix, states)

    def evaluated(self, matrix: ExactMatrix) -> ExactMatrix:
        """``matrix`` at the values of the file's parameters."""
        self.used_parameters |= matrix.parameters
        return self.parameters.put_into_matrix(matrix)

    def network(self) -> "Network | None":
        given = {key: self.value(self.table[key], key) for key in NETWORK_KEYS if key in self.table}
        if not given:
            return None
        from symtppf.network.graph import Network

        if self.parameters.table:
            given = {key: self.evaluated(ExactMatrix(value, key)) for key, value in given.items()}
        return Network(**given)

    def model(self, period: Number | None) -> Plant | DelaySystem:
        table = self.table
        if "A" not in table:
            advice = "a plant needs A, B and delays, a formula the key characteristic, and a loop P"
            raise self.selection.missing("A", advice)
        timing = {key: self.delays(key) for key in DELAY_KEYS if key in table}
        if not timing:
            raise self.selection.missing("delays", "add it, or give --delays (in Python, delays=)")
        count = len(read_delays(timing["delays"])) if "delays" in timing else 1
        axis = table.get("delay_axis")
        if "B" in table:
            for key in (key for key in DERIVATIVE_KEYS if key in table):
                raise InputError(
                    f"the key {key} belongs to a system without B; a plant must be solved for x'"
                )
            state = self.state_matrix()
            inputs = self.stack("B", count, state.shape[0])
            return Plant(state, inputs, delay_axis=axis, period=period, **timing)
        if "input_delays" in timing:
            raise self.selection.missing("B", "input_delays needs it")
        matrices = self.stack("A", count, None)
        if count > 1 or isinstance(timing["delays"], list):
            _check_is_a_list_of_matrices(matrices, count)
        left = self.derivatives()
        return DelaySystem(matrices, timing["delays"], delay_axis=axis, period=period, **left)

    def derivatives(self) -> dict[str, Any]:
        """Those of E, H and H_delays that the file gives."""
        found = {"E": self.value(self.table["E"], "E")} if "E" in self.table else {}
        if "H" in self.table or "H_delays" in self.table:
            for key in (key for key in ("H", "H_delays") if key not in self.table):
                raise self.selection.missing(key, "H and H_delays go together")
            found["H_delays"] = delays = self.delays("H_delays")
            listed = listed_delays(delays)
            found["H"] = self.stack("H", 1 if listed is None else len(listed), None)
        return found

    def period(self) -> Number:
        """The period, which a sheet or an array gives as a table of one entry."""
        value = self.table["period"]
        if isinstance(value, MatrixText):
            value = value.entries(1, semicolons=self.semicolons)
        entries = np.array(value, dtype=object).ravel()
        if entries.size != 1:
            raise InputError(f"period must be one number, not {entries.size}")
        return entries[0]

    def delays(self, key: str) -> object:
        """The value of a key that holds delays, with any table among them read."""

        def entries(table: object) -> tuple[object, ...]:
            return tuple(np.array(self.value(table, key, 1), dtype=object).flat)

        value = self.table[key]
        if names_file(value) or isinstance(value, MatrixText):
            return entries(value)
        if isinstance(value, list | tuple):  # Each of tau1, tau2, … may be a sheet.
            parts = (entries(item) if isinstance(item, MatrixText) else [item] for item in value)
            return type(value)(delay for part in parts for delay in part)
        return value

    def stack(self, key: str, count: int, states: int | None) -> object:
        """The value of a key that holds one matrix per delay."""
        value = self.table[key]
        if isinstance(value, np.ndarray) and "delay_axis" not in self.table:
            with located(key):
                value = _unstacked(value, count, states, self.container.stacked_by)
        if isinstance(value, list):
            return [self.value(item, key, states) for item in value]
        matrix = self.value(value, key, states)
        if count > 1 and isinstance(matrix, list):
            advice = ", or use input_delays for one per column" if key == "B" else ""
            raise InputError(
                f"{key} is one matrix but there are {count} delays; list one per delay{advice}"
            )
        return matrix

    def value(self, value: object, key: str, states: int | None = None) -> object:
        """A matrix with its text or its file read. A single row may stand for a column."""
        if names_file(value):
            path = self.path.parent / value.strip().replace("\\", "/")
            self.tables.append(path)
            with located(f"{key}: {path.name}"):
                return self.value(self.matrix_in(path, key), key, states)
        if isinstance(value, MatrixText):
            text, value = value, value.entries(states, semicolons=self.semicolons)
            self.semicolons |= text.uses_semicolons
            ExactMatrix(value, key)  # A bad entry is reported here, under the name of its file.
        elif is_matrix_text(value):
            with located(key):
                value = [[numeral(entry) for entry in row] for row in split_matrix(str(value))]
        elif not (isinstance(value, np.ndarray) and value.ndim == 2):
            return value
        if states and states > 1 and len(value) == 1 and len(value[0]) == states:
            return [[entry] for entry in value[0]]
        return value

    def matrix_in(self, path: Path, key: str) -> object:
        """The matrix in a file that the model names: its only one, or that called ``key``."""
        variables = self.opener.container(path, is_matrix=True).variables
        named = [v for name, v in variables.items() if len(variables) == 1 or name == key]
        if not named:
            found = ", ".join(variables) or "nothing"
            raise InputError(f"expected one matrix, or one called {key}, but found {found:.200}")
        value = named[0].read()
        if names_file(value):
            raise InputError("it holds the name of yet another file, and not a matrix")
        return value


def _unstacked(array: np.ndarray, count: int, states: int | None, stacked_by: str) -> object:
    """The ``count`` matrices that an array of a workspace holds, where the format tells them.

    MATLAB stacks matrices along the last axis, and ``scipy.io.savemat`` a list along the first.
    """
    if array.ndim < 3:
        is_scalars = count > 1 and array.size == count and states in (None, 1)
        return list(array.flat) if is_scalars else array
    if array.ndim > 3 or not stacked_by:
        return array
    axes = possible_axes(array, count, states)
    if len(axes) == 2 and stacked_by == "SciPy":
        raise InputError(
            "its matrices may be stacked along the first axis or the last; save them as a cell "
            'array or as numbered variables such as B1 and B2, or add delay_axis="first" or "last"'
        )
    return list(np.moveaxis(array, axes[-1] if axes else 2, 0))


def _check_is_a_list_of_matrices(matrices: object, count: int) -> None:
    """Catch a plant whose B was forgotten, which would otherwise read as another system."""
    try:
        rows, columns = ExactMatrix(matrices).shape
    except InputError:
        return
    if rows == columns:
        raise InputError(
            f"the key B is missing; for a system without input, A must list {count} matrices"
        )
