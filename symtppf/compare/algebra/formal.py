"""The setting in which every declared name stays a symbol, and a formula's value is a `Sum`."""

import ast
from collections.abc import Mapping
from fractions import Fraction

from symtppf.compare.algebra import calculus, functions
from symtppf.compare.algebra.calculus import LOCAL, new_name, substitute, variable
from symtppf.compare.algebra.declarations import SCALAR, Declaration, Size
from symtppf.compare.algebra.notation import TIME, Definition, Link, names_in
from symtppf.compare.algebra.setting import Bound, Setting, Signal, Value, is_plain, needs
from symtppf.compare.algebra.terms import COMPLEX, IMAGINARY, Atom, Beyond, Sum, described
from symtppf.errors import InputError

FUNCTIONS = ("exp", "inv", "sqrt", "norm", "trace", "kron", "eye", "Re", "Im", "range")


class Formal(Setting):
    """Besides giving values, it notes what the prover and the search need to know of a formula.

    ``readings`` holds each signal that was read, with the times. ``is_analytic`` turns False once
    a norm or a conjugate is taken where the error bounds of `Balls` need an analytic function.
    With a ``lead``, every declared signal is read that much later.
    """

    def __init__(
        self,
        declarations: Mapping[str, Declaration],
        definitions: Mapping[str, Definition],
        rates: Mapping[str, Sum] | None = None,
        lead: Sum = calculus.ZERO,
    ) -> None:
        self.declarations, self.rates, self._lead = declarations, rates or {}, lead
        self.readings: dict[str, tuple[Signal, dict[str, Sum]]] = {}
        self.is_analytic = True
        values = {
            TIME: variable(TIME),
            "exp": lambda value: functions.exponential(self.lift(value)),
            "inv": lambda value: self.inverse(self.lift(value)),
            "sqrt": lambda value: functions.square_root(self._steady(value, "a square root")),
            "norm": lambda value: functions.norm(self._rough(self.lift(value))),
            "trace": lambda value: functions.trace(self._sized(value, "trace")),
            "kron": lambda a, b: functions.kronecker(*(self._sized(v, "kron") for v in (a, b))),
            "eye": self._identity,
            "Re": lambda value: self._part(value, Sum.number(1)),
            "Im": lambda value: self._part(value, Sum.scalar(IMAGINARY).scaled(-1)),
            **({} if "I" in definitions else {"I": 1}),
            **{name: self._symbol(each) for name, each in declarations.items()},
        }
        super().__init__(values, definitions)

    def gap(self, link: Link) -> Sum:
        """The right side less the left."""
        left, right = self.sides(link)
        return right - left

    def links(self, formula: str) -> list[Link]:
        links = super().links(formula)
        if not all(is_plain(index) for link in links for index in link.bound.values()):
            raise InputError("the loop of all(...) must run over numbers, as in (1, 2, 3)")
        return links

    def _function(self, body: ast.expr, variable: str, bound: Bound) -> Signal:
        """The variable changes in the body alone, so no definition there may hide a use of it."""
        if variable in self.values:
            for name in needs(names_in(body) - {variable, *bound}, self.definitions, self.values):
                if name in self.definitions and variable in self.definitions[name].uses:
                    raise InputError(
                        f"{name} depends on {variable}, which varies here; "
                        f"define {name}({variable})"
                    )
        return super()._function(body, variable, bound)

    def lift(self, value: Value) -> Sum:
        if is_plain(value):
            return Sum.number(value)
        if not isinstance(value, Sum):
            raise InputError("a signal without its time, or a list, stands for a number or matrix")
        return value

    def inverse(self, value: Sum) -> Sum:
        is_exponential = all(atom.kind in ("exp", "growth") for atom in value.atoms())
        if len(value.terms) > 1 or not is_exponential:
            self._steady(value, "an inverse")
        return functions.inverse(value)

    def divide(self, left: Sum, right: Sum) -> Sum:
        if right.shape != SCALAR:
            raise InputError("cannot divide by a matrix; multiply by inv(...) on the side you mean")
        return left * self.inverse(right)

    def conjugate(self, value: Sum) -> Sum:
        if COMPLEX in value.free:
            raise Beyond("conjugates are known for complex scalars, not for matrices or signals")
        if any(
            each.role == "signal" and name in value.free for name, each in self.declarations.items()
        ):
            self.is_analytic = False
        return substitute(self._rough(value), IMAGINARY, Sum.scalar(IMAGINARY).scaled(-1))

    def squared_norm(self, value: Sum) -> Sum:
        return functions.squared_norm(value if Size() in value.shape else self._rough(value))

    def integral(self, integrand: Signal, low: Sum, high: Sum) -> Sum:
        name = new_name()
        body = self.lift(integrand(variable(name)))
        self._settle(name, self._time(low), self._time(high))
        return calculus.integrate(body, name, low, high)

    def derivative(self, signal: Signal, time: Sum) -> Sum:
        name = new_name()
        body = self.lift(signal(variable(name)))
        self._settle(name, self._time(time))
        return substitute(calculus.differentiate(body, name, self.rates), name, time)

    def signal(self, name: str, function: Signal) -> Signal:
        known: dict[str, Sum] = {}

        def read(time: Value) -> Sum:
            time = self._time(time)
            self.readings.setdefault(name, (read, {}))[1][time.text] = time
            if time.text not in known:
                known[time.text] = function(time)
            return known[time.text]

        return read

    def _settle(self, name: str, *ends: Sum) -> None:
        """Note a signal that was read at a local variable as read at the ends of its range."""
        for _, times in self.readings.values():
            for text in [text for text, time in times.items() if name in time.free]:
                time = times.pop(text)
                times.update((at.text, at) for at in (substitute(time, name, end) for end in ends))

    def _symbol(self, declared: Declaration) -> Value:
        name, shape, traits = declared.name, declared.shape, declared.traits
        if declared.role == "signal":
            return self.signal(
                name,
                lambda at: Sum.word(
                    Atom("signal", shape, at + self._lead, name=name, traits=traits)
                ),
            )
        if declared.role == "scalar" and "complex" in traits:
            return variable(f"Re({name})") + Sum.scalar(IMAGINARY) * variable(f"Im({name})")
        atom = Atom("symbol", shape, name=name, traits=traits)
        return Sum.scalar(atom) if shape == SCALAR else Sum.word(atom)

    def _time(self, value: Value) -> Sum:
        time = self.lift(value)
        if time.shape != SCALAR:
            raise InputError(f"a time must be a scalar, not {described(time.shape)}")
        if not functions.is_real(time):
            raise InputError("a time must be real")
        if time.has_words or any(atom.kind != "symbol" for atom in time.atoms()):
            raise Beyond("a time must be a polynomial in t, the delays and the scalars")
        return time

    def _steady(self, value: Value, what: str) -> Sum:
        """The value, if it is constant. Otherwise it might exist at one time and not at another."""
        steady = self.lift(value)
        if any(name == TIME or name.startswith(LOCAL) for name in steady.free):
            raise Beyond(f"{what} is known only of what does not vary with time")
        return steady

    def _rough(self, value: Sum) -> Sum:
        if any(name.startswith(LOCAL) for name in value.free):
            self.is_analytic = False
        return value

    def _sized(self, value: Value, function: str) -> Sum:
        matrix = self.lift(value)
        if matrix.shape == SCALAR and not (matrix and all(word for _, word in matrix.terms)):
            raise InputError(f"{function} needs a matrix of known size; write eye(n) for I")
        return matrix

    def _identity(self, value: Value) -> Sum:
        size = self.lift(value)
        if len(size.terms) == 1 and size.shape == SCALAR and not size.has_words:
            factor, powers = size.terms[size.first], size.first[0]
            sizes = {name for name, each in self.declarations.items() if each.role == "size"}
            if (
                factor > 0
                and factor.q == 1
                and functions.degrees(size, sizes)
                and size.free <= sizes
            ):
                names = tuple(atom.name for atom, power in powers for _ in range(int(power)))
                return Sum.number(1, (Size(int(factor), names),) * 2)
        raise InputError("eye takes a size: a whole number, a declared size, or their product")

    def _part(self, value: Value, factor: Sum) -> Sum:
        """The real part of factor·value."""
        turned = factor * self.lift(value)
        return (turned + self.conjugate(turned)) * Sum.number(Fraction(1, 2))
