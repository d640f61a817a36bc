"""Substitution, derivatives and integrals of a `Sum`.

An integral is taken term by term. Its variable is shifted so that a signal in the term is read at
that variable itself, constant factors move out on both sides, and what is left becomes the atom
G(T) = ∫₀ᵀ. Two integrals of one function thus meet in the same G, whatever their limits.
"""

from collections.abc import Callable, Mapping
from itertools import count

from flint import fmpq

from symtppf.compare.algebra import functions
from symtppf.compare.algebra.declarations import ONE, SCALAR
from symtppf.compare.algebra.notation import TIME
from symtppf.compare.algebra.terms import Atom, Beyond, Sum, Term, total, transposed

# How the names of variables start, while in use and once inside a primitive. No user's name can.
LOCAL, BOUND = "#local", "#s"
ZERO = Sum(SCALAR)

_locals = count()
_FUNCTIONS: dict[str, Callable[..., Sum]] = {
    "exp": lambda base, length: functions.exponential(length * base),
    "inner": lambda word: word,
    "inv": functions.inverse,
    "sqrt": functions.square_root,
    "norm": functions.norm,
    "trace": functions.trace,
    "kron": functions.kronecker,
}


def variable(name: str) -> Sum:
    return Sum.scalar(Atom("symbol", SCALAR, name=name))


def new_name() -> str:
    """A name for a variable that nothing holds yet."""
    return f"{LOCAL}{next(_locals)}"


def opened(primitive: Atom) -> tuple[Sum, str]:
    """The integrand of a primitive in a new variable, and that variable's name."""
    name = new_name()
    integrand = substitute(primitive.parts[0], primitive.name, variable(name))
    return (integrand.transpose() if primitive.flipped else integrand), name


def substitute(value: Sum, name: str, new: Sum) -> Sum:
    """The value with the scalar ``new`` for the variable ``name``."""
    if name not in value.free:
        return value
    done: dict[Atom, Sum] = {}

    def changed(atom: Atom) -> Sum:
        if atom not in done:
            done[atom] = _substituted(atom, name, new)
        return done[atom]

    parts = []
    for (monomial, word), factor in value.terms.items():
        part = Sum.monomial(pair for pair in monomial if name not in pair[0].free).scaled(factor)
        for atom, power in (pair for pair in monomial if name in pair[0].free):
            if atom.kind == "growth":
                exponent = Sum.number(power) * substitute(atom.parts[0], name, new)
                part *= functions.exponential(exponent)
            elif power.denominator == 1:
                base = changed(atom) if power > 0 else functions.inverse(changed(atom))
                for _ in range(abs(int(power))):
                    part *= base
            else:
                raise Beyond(f"a root of {atom} varies")
        product = Sum.number(1)
        for atom in word:
            product *= changed(atom) if name in atom.free else Sum.word(atom)
        parts.append(part * product)
    return total(value.shape, parts)


def _substituted(atom: Atom, name: str, new: Sum) -> Sum:
    if atom.kind == "symbol":
        return new
    if atom.kind == "primitive" and name != atom.name and name in atom.parts[0].free:
        integrand, inner = opened(atom)
        end = substitute(atom.parts[1], name, new)
        return integrate(substitute(integrand, name, new), inner, ZERO, end)
    if atom.kind == "primitive":
        end = substitute(atom.parts[1], name, new)
        return Sum.word(atom.but(atom.parts[0], end)) if end else Sum(atom.shape)
    parts = [substitute(part, name, new) for part in atom.parts]
    if atom.kind == "exp" and name not in atom.parts[0].free:  # Its base needs no new factoring.
        return Sum.word(atom.but(*parts)) if parts[1] else Sum.number(1, atom.shape)
    return Sum.word(atom.but(*parts)) if atom.kind == "signal" else _FUNCTIONS[atom.kind](*parts)


def differentiate(value: Sum, name: str, rates: Mapping[str, Sum]) -> Sum:
    """The derivative by ``name``. ``rates`` holds x′(t) for the signals x that have an equation."""
    parts = []
    for (monomial, word), factor in value.terms.items():
        for atom, power in monomial:
            if name in atom.free:
                lowered = Sum.monomial([*monomial, (atom, -1)]) * Sum.number(power).scaled(factor)
                parts.append(lowered * _derivative(atom, name, rates) * Sum.word(*word))
        for place, atom in enumerate(word):
            if name in atom.free:
                left, right = Sum.word(*word[:place]), Sum.word(*word[place + 1 :])
                product = left * _derivative(atom, name, rates) * right
                parts.append(Sum.monomial(monomial).scaled(factor) * product)
    return total(value.shape, parts)


def _derivative(atom: Atom, name: str, rates: Mapping[str, Sum]) -> Sum:
    if atom.kind == "symbol":
        return Sum.number(1)
    slopes = [differentiate(part, name, rates) for part in atom.parts[atom.kind == "primitive" :]]
    match atom.kind:
        case "signal" if atom.name in rates and atom.order == 0:
            rate = substitute(rates[atom.name], TIME, atom.parts[0])
            return slopes[0] * (rate.transpose() if atom.flipped else rate)
        case "signal":
            return slopes[0] * Sum.word(atom.but(order=atom.order + 1))
        case "growth":
            return slopes[0] * Sum.scalar(atom)
        case "exp" if not slopes[0]:
            return slopes[1] * atom.parts[0] * Sum.word(atom)
        case "primitive":  # This is Leibniz's rule.
            (integrand, inner), end = opened(atom), atom.parts[1]
            inside = integrate(differentiate(integrand, name, rates), inner, ZERO, end)
            return slopes[0] * substitute(integrand, inner, end) + inside
        case "inner" | "trace":
            return _FUNCTIONS[atom.kind](slopes[0])
        case "kron":
            left, right = atom.parts
            return functions.kronecker(slopes[0], right) + functions.kronecker(left, slopes[1])
    raise Beyond(f"the derivative of this {atom.kind} has no rule")


def integrate(integrand: Sum, name: str, low: Sum, high: Sum) -> Sum:
    """The integral over ``name``, which the limits must not hold."""
    parts = []
    for term in integrand.terms:
        slope, offset, shifted = _standard_variable(integrand.only(term), name)
        ends = [end.scaled(slope) + offset for end in (low, high)]
        for each, factor in shifted.terms.items():
            parts.append(_integrate_term(each, name, *ends).scaled(factor / slope))
    return total(integrand.shape, parts)


def _standard_variable(term: Sum, name: str) -> tuple[fmpq, Sum, Sum]:
    """Numbers a, b, and the term in the variable r = as + b at which one of its signals is read."""
    times = {
        atom.parts[-1].text: atom.parts[-1]
        for atom in term.atoms()
        if atom.kind in ("signal", "primitive") and name in atom.parts[-1].free
    }
    own, choices = variable(name), []
    for time in times.values():
        slope = time.terms.get(own.first, fmpq(0))
        offset = time - own.scaled(slope)
        if slope and name not in offset.free:
            moved = offset or slope != 1
            shifted = substitute(term, name, (own - offset).scaled(1 / slope)) if moved else term
            choices.append((slope, offset, shifted))
    return min(choices, key=lambda choice: sorted(choice[2].terms), default=(fmpq(1), ZERO, term))


def _integrate_term(term: Term, name: str, low: Sum, high: Sum) -> Sum:
    monomial, word = term
    constant = Sum.monomial(pair for pair in monomial if name not in pair[0].free)
    varying = [pair for pair in monomial if name in pair[0].free]
    places = [place for place, atom in enumerate(word) if name in atom.free]
    if not places and all(atom == name and power > 0 for atom, power in varying):
        degree = 1 + sum(power for _, power in varying)
        power = Sum.monomial([(Atom("symbol", SCALAR, name=name), degree)])
        change = substitute(power, name, high) - substitute(power, name, low)
        return constant * change.scaled(fmpq(1, int(degree))) * Sum.word(*word)
    start, stop = (places[0], places[-1] + 1) if places else (0, 0)
    left, middle, right = list(word[:start]), list(word[start:stop]), list(word[stop:])
    if middle:
        fixed, middle[0] = _split(middle[0], name)
        left += fixed
        fixed, middle[-1] = _split(middle[-1], name)
        right[:0] = fixed

    # Of a function and its transpose only one gets a primitive: the column, if there is one.
    core = Sum.word(*middle)
    mirrored = Sum.word(*transposed(tuple(middle)))
    flipped = (mirrored.shape[1] != ONE, mirrored.text) < (core.shape[1] != ONE, core.text)
    body = Sum.monomial(varying) * (mirrored if flipped else core)
    # An inner integral has a lower height, so no two nested ones share their variable.
    bound = f"{BOUND}{body.height}"
    body = substitute(body, name, variable(bound))
    ends = [
        Sum.word(Atom("primitive", core.shape, body, end, name=bound, flipped=flipped))
        if end
        else Sum(core.shape)
        for end in (low, high)
    ]
    return constant * (Sum.word(*left) * (ends[1] - ends[0]) * Sum.word(*right))


def _split(atom: Atom, name: str) -> tuple[list[Atom], Atom]:
    """The constant factor of an exponential, if it has one, and the factor that varies."""
    if atom.kind != "exp" or name in atom.parts[0].free:
        return [], atom
    base, length = atom.parts
    fixed = total(SCALAR, (p for p in map(length.only, length.terms) if name not in p.free))
    return ([atom.but(base, fixed)], atom.but(base, length - fixed)) if fixed else ([], atom)
