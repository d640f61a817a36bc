"""The variables that a MATLAB or Octave script defines. The script is read, and never run.

Assignments are followed from top to bottom in exact arithmetic. A variable that is set by a line
that is not understood, or inside a loop or a condition, becomes unknown, as does all that is
computed from it. That is an error only if the model needs the variable, so the design and the plots
that follow a model do no harm. A line that could set any variable at all is refused.
"""

from dataclasses import dataclass
from functools import partial

import numpy as np
import sympy as sp

from symtppf.arithmetic.constants import nearest_double
from symtppf.arithmetic.precision import current_bits, precision
from symtppf.errors import InputError, warn
from symtppf.formats.matlab.arrays import Calculator, Value, filled
from symtppf.formats.matlab.expressions import Expression
from symtppf.formats.matlab.indexing import with_part
from symtppf.formats.matlab.tokens import Statement, Token, statements
from symtppf.formats.variables import Variable
from symtppf.model.reader import exact
from symtppf.model.symbols import symbol

# The keywords that open a block, close one, and stand inside one.
_OPENING = {"if", "for", "parfor", "while", "switch", "try", "do", "unwind_protect", "arguments"}
_CLOSING = {"end", "until", "end_try_catch", "end_unwind_protect"}
_CLOSING |= {f"end{word}" for word in ("if", "for", "parfor", "while", "switch", "function")}
_INSIDE = {"else", "elseif", "case", "otherwise", "catch", "unwind_protect_cleanup"}
# These can set any variable: the first kind anywhere, and the second as a statement of its own.
_EVALUATING = {"eval", "evalc", "evalin", "assignin"}
_LOADING = {"load", "run", "source", "uiopen", "uiimport", "keyboard", "feval", "builtin"}
# These are known to set no variable, so they are passed over without a warning.
_HARMLESS = set(
    """clc close clf cla shg format warning more echo diary pkg addpath cd rng assume tic toc pause
    disp display fprintf printf puts assert error save print saveas whos who break continue
    figure hold grid box axis drawnow subplot tiledlayout nexttile set colorbar view
    plot plot3 semilogx semilogy loglog stairs stem scatter surf mesh contour xline yline text
    title sgtitle legend xlabel ylabel zlabel xlim ylim
    step impulse initial lsim bode nyquist margin pzmap rlocus damp
    eig rank det size norm poly roots ctrb obsv ss tf""".split()  # noqa: SIM905
)


@dataclass(frozen=True)
class _Known:
    value: Value
    made_from: frozenset[str] = frozenset()


class _UnknownError(InputError):
    """A value rests on a line that is not understood. The message names that line."""


_Workspace = dict[str, _Known | _UnknownError]


def read_script(text: str) -> dict[str, Variable]:
    """The variables at the end of a script, or of the first function in a file of functions.

    >>> read_script("k = 2; A = [0 1; -k/4 0];  % a spring")["A"].read().tolist()
    [[0, 1], [-0.5, 0]]
    """
    script = _Script()
    with precision(current_bits()):
        script.follow(statements(text))
    if script.skipped:
        warn(f"{'; '.join(map(str, script.skipped[:5]))}: not run, and taken to set nothing")
    return _exported(script.variables)


class _Script:
    """The state of a script as its statements are followed."""

    def __init__(self) -> None:
        self.variables: _Workspace = {}
        self.calculator = Calculator()
        self.blocks: list[Statement] = []
        self.doubtful_return: Statement | None = None
        self.globals: set[str] = set()
        self.skipped: list[Statement] = []

    def follow(self, script: list[Statement]) -> None:
        if script and script[0].tokens[0].text == "function":
            script = script[1:]
        for statement in script:
            word = statement.tokens[0].text
            in_function = any(block.tokens[0].text == "function" for block in self.blocks)
            is_keyword = [token.text for token in statement.tokens[1:2]] != ["="]
            if word in _CLOSING and is_keyword:
                if not self.blocks:
                    return
                self.blocks.pop()
            elif word in (*_OPENING, "function") and is_keyword:
                self.blocks.append(statement)
                if not in_function and word != "function":
                    self.control(statement)
            elif in_function:
                continue
            elif word == "return":
                if not self.blocks:
                    return
                self.doubtful_return = statement
            elif word in _INSIDE:
                self.control(statement)
            else:
                self.statement(statement)

    def control(self, statement: Statement) -> None:
        """A line such as ``for k = 1:3`` or ``else A = 0``, which may set variables itself."""
        self.refuse_calls(statement, _EVALUATING | _LOADING, statement.tokens)
        word, *rest = statement.tokens
        names = _targets(rest)
        if word.text in ("for", "parfor", "catch"):
            names += [token.text for token in rest if token.kind == "name"][:1]
        if word.text in ("else", "try", "otherwise", "do") and rest and rest[0].text in _OPENING:
            self.blocks.append(statement)
        self.forget(names, statement, "loops and conditions are not followed")

    def statement(self, statement: Statement) -> None:
        first, *rest = statement.tokens
        self.refuse_calls(statement, _EVALUATING, statement.tokens)
        targets = _targets(statement.tokens)
        words = [token.text.strip("'\"") for token in rest if token.text not in ("(", ",", ")")]
        if first.text in ("clear", "clearvars") and not targets:
            self.clear(words, statement)
        elif first.text in ("syms", "global") and not targets:
            self.declare(first.text, words, statement)
        elif not targets:
            self.command(statement)
        elif self.blocks or self.doubtful_return:
            cause = self.blocks[0] if self.blocks else self.doubtful_return
            self.forget(targets, statement, f"whether it runs depends on {cause}")
        else:
            try:
                self.assign(statement.tokens)
            except _UnknownError as error:
                for name in targets:
                    self.set(name, error)
            except InputError as error:
                self.forget(targets, statement, str(error))
            except (ArithmeticError, LookupError, TypeError, ValueError):
                self.forget(targets, statement, "its sizes, indices or values do not fit")

    def assign(self, tokens: list[Token]) -> None:
        made_from: set[str] = set()

        def look_up(name: str) -> Value | None:
            found = self.variables.get(name, self.variables.get(name.partition(".")[0]))
            if isinstance(found, _UnknownError):
                raise found.with_traceback(None)
            if name not in self.variables:
                if self.with_fields(name):
                    raise InputError("it uses a struct as a whole")
                return None
            assert found is not None
            made_from.update({name}, found.made_from)
            return found.value

        target, *rest = tokens
        if target.kind != "name":
            raise InputError("it sets several variables at once")
        reader = Expression(rest, look_up, self.calculator)
        if reader.has_indices():
            braces, old = reader.next.text == "{", look_up(target.text)
            old = filled(0, 0) if old is None else old
            indices = reader.indices(old)
            reader.expect("=")
            value = self.calculator.stored(with_part(old, indices, reader.whole(), braces=braces))
        else:
            reader.expect("=")
            value = reader.whole()
        self.set(target.text, _Known(value, frozenset(made_from - {target.text})))

    def command(self, statement: Statement) -> None:
        """A statement without an assignment. A function cannot set its caller's variables."""
        first, *rest = statement.tokens
        signs = "".join(token.text for token in statement.tokens if token.depth == 0)
        if "++" in signs or "--" in signs:
            names = [token.text for token in statement.tokens if token.kind == "name"]
            self.forget(names[:1], statement, "++ and -- are not read")
        elif first.kind == "name" and not (self.with_fields(first.text) or first.text in _HARMLESS):
            may_be_script = [token.text for token in rest] in ([], ["(", ")"])
            self.refuse_calls(statement, {first.text} if may_be_script else _LOADING, [first])
            self.forget(sorted(self.globals), statement, "it may set a global variable")
            self.skipped.append(statement)
        elif first.text == "!":
            self.skipped.append(statement)

    def refuse_calls(self, statement: Statement, names: set[str], tokens: list[Token]) -> None:
        """Refuse a statement whose ``tokens`` call one of ``names``, which may set anything."""
        for token in tokens:
            if token.kind == "name" and token.text in names and token.text not in self.variables:
                raise InputError(
                    f"{statement}: {token.text} could set any variable, and a script is read but "
                    "never run; remove the line, or save the model in a .mat file"
                )

    def clear(self, words: list[str], statement: Statement) -> None:
        options = {"all", "variables", "global", "close", "clc", "-"}
        if not all(word.isidentifier() or word in options for word in words) or "except" in words:
            self.forget(list(self.variables), statement, "it is unclear what it removes")
            return
        names = list(self.variables) if not words or words[-1] in ("all", "variables") else words
        names = [member for name in names for member in self.with_fields(name)]
        if self.blocks or self.doubtful_return:
            self.forget(names, statement, "loops and conditions are not followed")
        else:
            self.variables = {n: v for n, v in self.variables.items() if n not in names}

    def declare(self, word: str, names: list[str], statement: Statement) -> None:
        names = [name for name in names if name not in ("real", "positive", "integer", "rational")]
        if word == "global":
            self.globals.update(names)
            self.forget(names, statement, "a global variable gets its value elsewhere")
        elif self.blocks or not all(name.isidentifier() for name in names):
            self.forget(list(filter(str.isidentifier, names)), statement, "only names are read")
        else:
            for name in names:
                self.set(name, _Known(filled(1, 1, symbol(name))))

    def with_fields(self, name: str) -> list[str]:
        """``name`` if it is defined, and its fields."""
        return [other for other in self.variables if f"{other}.".startswith(f"{name}.")]

    def set(self, name: str, value: _Known | _UnknownError) -> None:
        self.calculator.work += len(self.variables)
        for member in self.with_fields(name):
            del self.variables[member]
        self.variables[name] = value

    def forget(self, names: list[str], statement: Statement, reason: str) -> None:
        """Make ``names`` unknown, because of ``statement``."""
        for name in names:
            self.set(name, _UnknownError(f"{statement}, which is not understood: {reason}"))


def _targets(tokens: list[Token]) -> list[str]:
    """The variables that a statement assigns to, as in ``A(k) = …`` or ``[K, S] = …``."""
    equals = [k for k, token in enumerate(tokens) if token.text == "=" and token.depth == 0]
    left = tokens[: equals[-1]] if equals else []
    depth = 1 if left and left[0].text == "[" else 0
    fields = {k + 1 for k, token in enumerate(left) if token.text == "."}
    return [
        token.text
        for k, token in enumerate(left)
        if token.kind == "name" and token.depth <= depth and k not in fields
    ]


def _exported(variables: _Workspace, prefix: str = "") -> dict[str, Variable]:
    """The variables whose names start with ``prefix``, with dotted names gathered in structs."""
    found = {}
    for path, item in variables.items():
        name, dot, _ = path.removeprefix(prefix).partition(".")
        if not path.startswith(prefix):
            continue
        if dot:
            fields = partial(_exported, variables, f"{prefix}{name}.")
            found[name] = Variable(fields, is_struct=True)
        elif isinstance(item, _UnknownError):
            advice = "assign it plainly, or save the model in a .mat file"
            found[name] = Variable.unreadable(f"{path} depends on {item}; {advice}")
        else:
            first = item.value[0] if isinstance(item.value, list) and item.value else item.value
            shape = first.shape if isinstance(first, np.ndarray) else None
            made_from = frozenset(source.removeprefix(prefix) for source in item.made_from)
            found[name] = Variable(partial(_plain, item.value), shape, made_from=made_from)
    return found


def _plain(value: Value) -> object:
    """``value`` as a .mat file would give it, but exact."""
    if isinstance(value, list):
        return [_plain(item) for item in value]
    if isinstance(value, str):
        return value
    entries = np.frompyfunc(_as_typed, 1, 1)(value)
    return entries[0, 0] if entries.size == 1 else entries


def _as_typed(entry: sp.Expr) -> int | float | sp.Expr:
    """A short decimal as a float, which stands for the same number and marks measured data."""
    if entry.is_Integer:
        return int(entry)
    if entry.is_Rational:
        double = nearest_double(entry).real
        if np.isfinite(double) and exact(double) == entry:
            return double
    return entry
