"""Proofs of identities: the relations that hypotheses and calculus supply to a `Search`.

Each relation made here is zero for all matrices and all smooth signals that meet the hypotheses.
The soundness of the prover rests on that, and on the normal form of `Sum`, alone.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice, product

from symtppf.compare.algebra import functions
from symtppf.compare.algebra.calculus import (
    BOUND,
    LOCAL,
    ZERO,
    differentiate,
    integrate,
    new_name,
    opened,
    substitute,
    variable,
)
from symtppf.compare.algebra.declarations import ONE, SCALAR
from symtppf.compare.algebra.formal import Formal
from symtppf.compare.algebra.notation import TIME
from symtppf.compare.algebra.relations import Relation, Search
from symtppf.compare.algebra.setting import Signal
from symtppf.compare.algebra.terms import Atom, Beyond, Sum, Term, total

# Each attempt adds one group of relations. The likeliest come first, and a false claim stops here.
ATTEMPTS, DEEP_ATTEMPTS = 8, 4


def _all_atoms(values: Iterable[Sum]) -> Iterator[Atom]:
    for value in values:
        for atom in value.atoms():
            yield atom
            yield from _all_atoms(atom.parts)


def _has_signal(term: Term) -> bool:
    return any(atom.kind == "signal" for atom in term[1])


def _is_steady(value: Sum) -> bool:
    """Whether it is free of t, and of the variables of integrals."""
    return not any(name == TIME or name.startswith((LOCAL, BOUND)) for name in value.free)


def _is_span(value: Sum) -> bool:
    """Whether it may be added to a time: it is constant, real, and a polynomial."""
    is_polynomial = all(atom.kind == "symbol" for atom in value.atoms())
    return is_polynomial and _is_steady(value) and functions.is_real(value)


def _has_derivative(atoms: Iterable[Atom]) -> bool:
    return any(atom.kind == "signal" and atom.order for atom in atoms)


def _variation(value: Sum, base: Sum, forcing: Sum, time: Sum) -> Sum:
    """Variation of constants, for y′(t) = My(t) + f(t) at all times t and a constant M:

    y(T) − e^(M(T − t)) y(t) − ∫ₜᵀ e^(M(T − s)) f(s) ds = 0.
    """
    name, now = new_name(), variable(TIME)
    kernel = functions.exponential((time - variable(name)) * base)
    forced = integrate(kernel * substitute(forcing, TIME, variable(name)), name, now, time)
    return substitute(value, TIME, time) - substitute(kernel, name, now) * value - forced


def _gathered(value: Sum) -> Sum:
    """The same, with the 1 × 1 stretches of each word, such as vᵀv in v·vᵀv, moved to the front."""
    parts = []
    for (monomial, word), factor in value.terms.items():
        cuts = [k for k, atom in enumerate(word) if atom.shape[0] == ONE]
        cuts += [len(word)] if word and word[-1].shape[1] == ONE else []
        start, stop = (cuts[0], cuts[-1]) if cuts else (0, 0)
        scalar = Sum.monomial(monomial) * Sum.word(*word[start:stop]).commuting()
        parts.append(scalar.scaled(factor) * Sum.word(*word[:start], *word[stop:]))
    return total(value.shape, parts)


def rates_in(hypotheses: Iterable[Sum]) -> dict[str, Sum]:
    """x′(t) for each signal x that a hypothesis, valid at all times, gives free of derivatives."""
    rates: dict[str, Sum] = {}
    for zero in hypotheses:
        derivatives = [a for a in _all_atoms([zero]) if a.kind == "signal" and a.order]
        if len(derivatives) != 1:
            continue
        atom, alone = derivatives[0], Sum.word(derivatives[0])
        is_plain = atom.order == 1 and not atom.flipped and atom.parts[0].text == TIME
        if is_plain and alone.first in zero.terms and zero.shape == alone.shape:
            rates.setdefault(atom.name, alone - zero.scaled(1 / zero.terms[alone.first]))
    return rates


class Prover:
    """``hypotheses`` are zero: for every t if ``always``, and otherwise as they stand."""

    def __init__(self, setting: Formal, hypotheses: Sequence[Sum], always: bool) -> None:
        self._setting = setting
        self._rates: Mapping[str, Sum] = setting.rates
        self._always = always
        self._hypotheses = [zero for zero in hypotheses if zero]
        self._moving = [zero for zero in self._hypotheses if always and TIME in zero.free]
        self._steady = [Relation(z) for z in self._hypotheses if z not in self._moving]
        self._laws_of: dict[Atom, list[Relation]] = {}

    def proves(self, goal: Sum, is_deep: bool) -> bool:
        """Whether the goal is zero. False means only that no proof was found.

        A deep search also works under integral signs, integrates by parts, and moves each M past
        its e^(Ma).
        """
        if not _gathered(goal):
            return True
        common = [*self._steady, *self._traces(goal)]
        common += [Relation(zero) for zero in self._moving if not any(map(_has_signal, zero.terms))]
        laws = self._deep_laws if is_deep else self._laws
        attempts = islice(self._attempts(goal, is_deep), DEEP_ATTEMPTS if is_deep else ATTEMPTS)
        return any(Search([*common, *more], laws, is_deep).proves(goal) for more in attempts)

    def _attempts(self, goal: Sum, is_deep: bool) -> Iterator[list[Relation]]:
        yield []
        atoms = list(dict.fromkeys(_all_atoms([goal, *self._hypotheses])))
        bases = {a.parts[0].text: a.parts[0] for a in atoms if a.kind == "exp"}
        steady = sorted(filter(_is_steady, bases.values()), key=lambda base: -len(base.terms))
        if similar := list(self._similarities(goal, steady, atoms)):
            yield similar
        if is_deep and (by_parts := list(self._by_parts(goal))):
            yield by_parts
        if not self._always:  # Then t is no variable, and what is known at t holds only there.
            return
        readings = [(read, list(at.values())) for read, at in self._setting.readings.values()]
        for base, (signal, times) in product([*steady, ZERO], readings):
            yield from self._solutions(signal, times, base, atoms)

    def _laws(self, atom: Atom) -> list[Relation]:
        if atom not in self._laws_of:
            self._laws_of[atom] = list(self._new_laws(atom))
        return self._laws_of[atom]

    def _deep_laws(self, atom: Atom) -> list[Relation]:
        if atom.kind != "exp":
            return self._laws(atom)
        return [Relation(atom.parts[0] * Sum.word(atom) - Sum.word(atom) * atom.parts[0])]

    def _new_laws(self, atom: Atom) -> Iterator[Relation]:
        """What is known of one atom: by its definition, or from a hypothesis at its time."""
        alone, one = Sum.word(atom), Sum.number(1)
        if atom.kind == "signal":
            yield from self._hypotheses_on(atom)
            yield from self._flow(atom.but(flip=atom.flipped))
        elif atom.kind == "inv":
            is_scalar = atom.shape == SCALAR and not atom.parts[0].has_words
            alone = Sum.scalar(atom) if is_scalar else alone
            yield Relation(atom.parts[0] * alone - one)
            yield Relation(alone * atom.parts[0] - one)
        elif atom.kind == "sqrt":
            square = Sum.monomial([(atom, 2)])
            yield Relation(square - atom.parts[0], lambda term: term == square.first)

    def _hypotheses_on(self, atom: Atom) -> Iterator[Relation]:
        """Each hypothesis, moved in time and differentiated until it holds this signal atom."""
        now = variable(TIME)
        for zero in self._moving:
            for own in dict.fromkeys(zero.atoms()):
                if own.kind != "signal" or own.name != atom.name or own.order > atom.order:
                    continue
                offset, derived = own.parts[0] - now, zero
                if TIME not in offset.free:
                    for _ in range(atom.order - own.order):
                        derived = differentiate(derived, TIME, self._rates)
                    yield Relation(substitute(derived, TIME, atom.parts[0] - offset), _has_signal)

    def _flow(self, atom: Atom) -> Iterator[Relation]:
        """x(T) in terms of x(t), if x′ = Ax + ... is a hypothesis."""
        time, now = atom.parts[0], variable(TIME)
        is_local = any(name.startswith(LOCAL) for name in time.free)
        if atom.name not in self._rates or atom.order or is_local or time.text == TIME:
            return
        rate, state = self._rates[atom.name], atom.but(now)
        factors = (
            (Sum.monomial(monomial) * Sum.word(*word[:-1])).scaled(factor)
            for (monomial, word), factor in rate.terms.items()
            if word[-1:] == (state,)
        )
        base = total((atom.shape[0],) * 2, filter(_is_steady, factors))
        value = Sum.word(state)
        forcing = differentiate(value, TIME, self._rates) - base * value
        yield Relation(_variation(value, base, forcing, time), lambda term: term == ((), (atom,)))

    def _solutions(
        self, signal: Signal, times: list[Sum], base: Sum, atoms: list[Atom]
    ) -> Iterator[list[Relation]]:
        """Variation of constants for this signal and base, if that can be of any use."""
        now = variable(TIME)
        try:
            value = signal(now)
            if (base and base.shape[1] != value.shape[0]) or not any(map(_has_signal, value.terms)):
                return
            forcing = differentiate(value, TIME, self._rates) - base * value
        except Beyond:  # The signal has no derivative that the algebra knows.
            return
        if _has_derivative(forcing.atoms()) and not (self._moving or _has_derivative(atoms)):
            return
        own = [a for a in atoms if a.kind == "exp" and a.parts[0].text == base.text]
        if not forcing or (self._moving and Search(self._steady, self._laws).proves(forcing)):
            forcing = Sum(forcing.shape)
            # A prediction e^(Mh)y(t) suggests the times t ± h, even where they are not written.
            spans = filter(_is_span, (atom.parts[1] for atom in own))
            times = [*times, *(now + span.scaled(sign) for span in spans for sign in (1, -1))]
        elif not any(BOUND in atom for atom in (own if base else atoms)):
            return  # No integral holds this exponential, so none could match the new one.
        others = {time.text: time for time in times if time.text != TIME}.values()
        if others:
            yield [Relation(_variation(value, base, forcing, at), _has_signal) for at in others]

    def _by_parts(self, goal: Sum) -> Iterator[Relation]:
        """∫₀ᵀ f′ = f(T) − f(0), for each integrand f of the goal, and for s·f(s)."""
        for atom in dict.fromkeys(a for a in goal.atoms() if a.kind == "primitive"):
            (integrand, name), end = opened(atom), atom.parts[1]
            kinds = {inner.kind for inner in integrand.atoms()}
            if not kinds <= {"symbol", "growth", "exp", "primitive"}:
                continue
            for f in (integrand, variable(name) * integrand):
                try:
                    slope = differentiate(f, name, self._rates)
                except Beyond:
                    continue
                change = substitute(f, name, end) - substitute(f, name, ZERO)
                yield Relation(integrate(slope, name, ZERO, end) - change)
            word = integrand.first[1]
            if len(word) == 1 and word[0].kind == "exp" and name not in word[0].parts[0].free:
                base, alone = word[0].parts[0], Sum.word(atom)
                yield Relation(base * alone - alone * base)

    def _similarities(self, goal: Sum, bases: list[Sum], atoms: list[Atom]) -> Iterator[Relation]:
        """If QM = NQ then Qe^(Ma) = e^(Na)Q, for each Q that stands beside an exponential.

        N is tried as ± another base, plus ± a scalar that is the rate of some exponential.
        """
        scalars = {
            a: None for atom in atoms if atom.kind == "growth" for a in atom.parts[0].atoms()
        }
        rates = [Sum.scalar(atom) for atom in scalars if _is_steady(Sum.scalar(atom))]
        shifts = [ZERO, *(rate.scaled(sign) for rate in rates for sign in (1, -1))]
        pairs = {
            (word[place + step], atom, step): None
            for _, word in goal.terms
            for place, atom in enumerate(word)
            for step in (-1, 1)
            if atom.kind == "exp" and 0 <= place + step < len(word)
        }
        partners: dict[tuple[Atom, str, int], Sum | None] = {}
        for beside, atom, step in pairs:
            matrix, (base, length) = Sum.word(beside), atom.parts
            if beside.kind not in ("symbol", "exp", "inv") or not _is_steady(base):
                continue

            def gap(own: Sum, other: Sum, q: Sum = matrix, step: int = step) -> Sum:
                return q * own - other * q if step < 0 else own * q - q * other

            key, size = (beside, base.text, step), beside.shape[step > 0]
            if key not in partners:
                fitting = [other for other in bases if other.shape[0] == size]
                tried = (o.scaled(sign) + s for o, sign, s in product(fitting, (1, -1), shifts))
                partners[key] = next((n for n in tried if self._is_evident(gap(base, n))), None)
            if (partner := partners[key]) is not None:
                yield Relation(gap(Sum.word(atom), functions.exponential(length * partner)))

    def _is_evident(self, goal: Sum) -> bool:
        """Whether the goal is zero by the hypotheses on the matrices alone."""
        return not goal or (bool(self._steady) and Search(self._steady, lambda _: ()).proves(goal))

    def _traces(self, goal: Sum) -> Iterator[Relation]:
        """The traces of each square hypothesis R, and of Q⁻¹R for its invertible matrices Q."""
        if not any(atom.kind == "trace" for atom in goal.atoms()):
            return
        for zero in (relation.zero for relation in self._steady):
            if zero.shape[0] == zero.shape[1] != ONE:
                yield Relation(functions.trace(zero))
                for atom in dict.fromkeys(zero.atoms()):
                    if "invertible" in atom.traits and atom.shape == zero.shape:
                        yield Relation(functions.trace(functions.inverse(Sum.word(atom)) * zero))
