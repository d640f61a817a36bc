"""Which variables of a file make the model.

A document, in TOML or JSON, is written for this package, so a name that is no key is a mistake.
A workspace, such as a .mat file or a script, holds other things too. They are left out, with a
warning for each that might belong to the model.
"""

import difflib
import math
import re
from collections.abc import Collection, Mapping, Sequence

import numpy as np

from symtppf.errors import InputError, warn
from symtppf.formats.keys import (
    DELAY_KEYS,
    DERIVATIVE_KEYS,
    FORMULA_KEYS,
    KEYS,
    NETWORK_KEYS,
    Form,
    forms_of,
    forms_of_H,
    key_of,
)
from symtppf.formats.variables import Variable, Variables

# A document may describe itself under these names, which are not read.
_NOTES = ("name", "title", "description", "comment")
_HOW_TO_CHOOSE = 'choose with --var {0}={1}, or variables={{"{0}": "{1}"}} in Python'
# The usual names of a descriptor or mass matrix, a neutral or delayed term, a further input,
# a sample time and a delay.
_MODEL_LIKE_NAME = re.compile(
    r"[EMHN]_?\d*|[ABE]_?(?:[a-z]|tau)?_?\d*|T_?[sd]|dt|(?i:.*(?:delay|descriptor).*|mass|lags?)"
)
# An initial state has the size of the model, but is no part of it.
_INITIAL_STATE = re.compile(r"[xX]_?0")
# A message names at most this many variables, so that it stays a few lines long.
_MOST_NAMED = 20


class Selection:
    """The ``forms`` in which ``variables`` give each key.

    ``chosen`` names the variables of some keys, and the keys in ``given`` are not looked for.
    """

    def __init__(
        self,
        variables: Variables,
        chosen: Mapping[str, str | Sequence[str]],
        given: Collection[str],
        *,
        is_document: bool,
    ) -> None:
        self.variables = dict(variables if is_document else _with_fields(variables, chosen))
        self.forms = dict(self._choice(key, names) for key, names in chosen.items())
        self._delays_are_given = any(key in given for key in DELAY_KEYS)
        is_neutral = "H_delays" in (*self.forms, *map(key_of, self.variables))
        if is_neutral and "H" not in (*self.forms, *given) and (forms := forms_of_H(self._free())):
            self.forms["H"] = _only("H", forms)
            self.forms["H"].check_numbers()
        free = self._free()
        if is_document:
            _check_names(free)
        else:  # A workspace may well hold both A and an unrelated a.
            free = [name for name in free if name.upper() == name or name.upper() not in free]
        settled = {*self.forms, *given}
        if not is_document:  # There, P may solve a Riccati equation, and E bring a disturbance.
            settled.update(FORMULA_KEYS, () if is_neutral else DERIVATIVE_KEYS)
        for alternatives in (DELAY_KEYS, NETWORK_KEYS):
            if not settled.isdisjoint(alternatives):
                settled.update(alternatives)
        for key in (key for key in KEYS if key not in settled):
            forms = forms_of(key, free)
            if forms and (form := _only(key, forms) if is_document else self._best(key, forms)):
                form.check_numbers()
                self.forms[key] = form
        if not is_document and self.forms.keys() >= set(DELAY_KEYS):
            del self.forms["delays" if self.forms["delays"].rank else "input_delays"]

    def table(self) -> dict[str, object]:
        """The value of each key that the file gives."""
        values = {key: self._value(form) for key, form in self.forms.items()}
        return {key: value for key, value in values.items() if value is not None}

    def sole_matrix(self) -> object:
        """The file's one matrix, whatever its name; None if it has none or several."""
        found = [v for v in self.variables.values() if v.shape is None or math.prod(v.shape) > 1]
        return found[0].read() if len(found) == 1 else None

    def missing(self, key: str, advice: str) -> InputError:
        """The error for a key that is needed, with the names that the file does have."""
        return InputError(
            f"the key {key} is missing; {advice}. The file has {self._listed() or 'nothing'}; if "
            f"it is one of these, {_HOW_TO_CHOOSE.format(key, 'NAME')}"
        )

    def warn_of_unused(self, states: int, place: object) -> None:
        """Name each variable that was left out although its name or its size fits the model."""
        used = self._taken()
        used |= {part for name in used for part in self.variables[name].made_from}
        left = [name for name in self.variables if name not in used and self._fits(name, states)]
        if left:
            named = ", ".join(left[:_MOST_NAMED]) + ", …" * (len(left) > _MOST_NAMED)
            equation = "A x + Σ B_i u(t − τ_i)" if "B" in self.forms else "Σ A_k x(t − τ_k)"
            derivatives = "E " * ("E" in self.forms) + "x'"
            derivatives += " + Σ H_k x'(t − h_k)" * ("H" in self.forms)
            advice = "solve for x' first"
            if "B" not in self.forms:
                advice = "choose --var E=NAME, or --var H=NAME --var H_delays=NAME"
            warn(
                f"{place}: {named} {'was' if len(left) == 1 else 'were'} not used. The model is "
                f"{derivatives} = {equation} in continuous time, from "
                f"{', '.join(sorted(self._taken()))}. If more belongs to it, {advice}, or list a "
                'key\'s variables as in --var A=A,Ad (in Python, variables={"A": ["A", "Ad"]})'
            )

    def _fits(self, name: str, states: int) -> bool:
        """Whether a variable might belong to a model with so many states."""
        variable, key = self.variables[name], key_of(name)
        if name.startswith("H") and key in ("delays", "H_delays"):
            is_delay = not self.forms.keys().isdisjoint(DELAY_KEYS) and self._is_the_delay(variable)
            return not is_delay
        if key in DELAY_KEYS:
            return not self._delays_are_given and not self._is_the_delay(variable)
        if key == "characteristic":
            return True
        if key not in (None, "A", "B", "E", *FORMULA_KEYS) or _INITIAL_STATE.fullmatch(name):
            return False
        return bool(_MODEL_LIKE_NAME.fullmatch(name)) or states in (variable.shape or ())[:2]

    def _listed(self) -> str:
        """The file's first variables, for a message."""
        return f"{', '.join(list(self.variables)[:_MOST_NAMED]):.300}"

    def _free(self) -> list[str]:
        return [name for name in self.variables if name not in self._taken()]

    def _taken(self) -> set[str]:
        return {name for form in self.forms.values() for name in form.names}

    def _value(self, form: Form) -> object:
        values = [self.variables[name].read() for name in form.names]
        return values if form.is_list else values[0]

    def _is_the_delay(self, variable: Variable) -> bool:
        forms = [self.forms[key] for key in DELAY_KEYS if key in self.forms]
        return bool(variable.shape) and _same(variable.read(), self._value(forms[0]))

    def _choice(self, key: str, names: str | Sequence[str]) -> tuple[str, Form]:
        known = "H" if key.strip() == "H" else key_of(key)
        if known is None:
            raise InputError(f"variables are chosen for the keys {', '.join(KEYS)}; not {key!r}")
        listed = (names,) if isinstance(names, str) else tuple(names)
        for name in listed:
            if name not in self.variables:
                raise InputError(f"there is no variable {name!r}; the file has {self._listed()}")
        return known, Form(listed, len(listed) != 1)

    def _best(self, key: str, forms: list[Form]) -> Form | None:
        """The form that a workspace means, of several that it may hold."""
        if key == "delays":
            return self._best_delays(forms)
        if key in ("A", "B") and any(form.names[0].isupper() for form in forms):
            forms = [form for form in forms if not str(form).islower()]
        if key == "D" and not str(self.forms.get("C")).islower():  # Beside C, a d is no D.
            forms = [form for form in forms if not str(form).islower()]
        if key == "E":  # An e is more likely an error, or Euler's number.
            forms = [form for form in forms if not str(form).islower()]
        forms = [form for form in forms if not self._is_part_of(form, ("A", "B"))]
        return _only(key, forms) if forms else None

    def _best_delays(self, forms: list[Form]) -> Form:
        """The form that is the delay. Another tau may be a time constant, and an h a step size."""
        if forms[0].rank == 0:
            return forms[0]
        forms = [form for form in forms if not self._is_part_of(form, DELAY_KEYS)] or forms
        free = [form for form in forms if not self._is_part_of(form, ("A", "B"))]
        best, *others = free or forms
        for other in others:
            readable = not any(self.variables[name].fault for name in other.names)
            if readable and not _same(self._value(best), self._value(other)):
                advice = _HOW_TO_CHOOSE.format("delays", best.names[0])
                raise InputError(f"both {best} and {other} may be the delay; {advice}")
        if forms[0] not in free:
            advice = f"to be sure, {_HOW_TO_CHOOSE.format('delays', 'NAME')}"
            warn(f"{forms[0]} is used in a matrix, and {best} was taken for the delay; {advice}")
        return best

    def _is_part_of(self, form: Form, keys: Collection[str]) -> bool:
        """Whether a script made one of ``keys`` from ``form``, which then is no key itself.

        That holds for B = {B1, B2}, for A = [0 1; 0 -b] and for tau = [0 h]. It does not for
        A = A0 + A1 or h = tau/100, where either side may be what is meant.
        """
        is_number = all(self.variables[name].shape == (1, 1) for name in form.names)
        for name, user in self.variables.items():
            if key_of(name) not in keys or not user.made_from >= set(form.names):
                continue
            if name not in form.names and (
                isinstance(user.read(), list)
                or (is_number and str(form).islower() and (user.shape != (1, 1) or name.isupper()))
            ):
                return True
        return False


def _only(key: str, forms: list[Form]) -> Form:
    """The one form of a key, or an error that names two."""
    first, *others = forms
    if not others:
        return first
    if not (first.is_list or others[0].is_list or others[0].rank):
        raise InputError(f"the key {key!r} is given twice; keep one")
    advice = _HOW_TO_CHOOSE.format(key, "NAME")
    if key == "delays":
        advice = "put the values of parameters in a table [parameters]"
        if any(str(form).startswith("H") for form in forms):
            advice = "add H_delays if H is the matrix of a delayed derivative"
    raise InputError(f"both {first} and {others[0]} are given; keep one form, or {advice}")


def _same(first: object, second: object) -> bool:
    return np.array_equal(np.array(first, object).ravel(), np.array(second, object).ravel())


def _check_names(names: list[str]) -> None:
    """Refuse a name in a document that is no key, and suggest the key that may be meant."""
    for name in names:
        word = name.strip().lower()
        if key_of(name) is None and word not in _NOTES:
            known = [*KEYS, "parameters"]
            spellings = {key.lower(): key for key in (*known, *_NOTES) if len(key) > 1}
            close = [spellings[key] for key in difflib.get_close_matches(word, spellings, 1)]
            close = ["laplacian"] if word == "l" else close
            advice = f"the keys are {', '.join(known)}. Values of parameters go under [parameters]"
            advice = f"did you mean {close[0]!r}?" if close else advice
            raise InputError(f"unknown key {name[:40]!r}; {advice}")


def _with_fields(variables: Variables, chosen: Mapping[str, str | Sequence[str]]) -> Variables:
    """``variables`` with the fields of each struct that is chosen, or that holds the model."""
    structs = {name: variable for name, variable in variables.items() if variable.is_struct}
    found = dict(variables)
    for names in chosen.values():
        for name in [names] if isinstance(names, str) else names:
            root, _, field = name.partition(".")
            if root in structs and field in (fields := structs[root].read()):
                found[name] = fields[field]
    if not holds_model(variables) and not chosen.keys() & {"A", *NETWORK_KEYS}:
        models = [fields for struct in structs.values() if holds_model(fields := struct.read())]
        if len(models) == 1:
            return {**found, **models[0]}
    return found


def holds_model(variables: Variables) -> bool:
    """Whether a name gives A or a network. A lone number called a is only a coefficient."""
    names = [name for name, v in variables.items() if not (name.islower() and v.shape == (1, 1))]
    structless = not any(variable.is_struct for variable in variables.values())
    return any(forms_of(key, variables if structless else names) for key in ("A", *NETWORK_KEYS))
