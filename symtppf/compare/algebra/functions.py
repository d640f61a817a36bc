"""Functions of a `Sum`: exponential, inverse, square root, norm, trace and Kronecker product."""

from collections.abc import Collection
from fractions import Fraction
from functools import reduce
from math import isqrt

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from symtppf.compare.algebra.declarations import ONE, SCALAR, Size
from symtppf.compare.algebra.terms import (
    COMPLEX,
    IMAGINARY,
    Atom,
    Beyond,
    Monomial,
    Sum,
    Word,
    described,
    exponential_atom,
    kronecker_atoms,
    total,
    transposed,
)
from symtppf.errors import InputError

_POSITIVE = frozenset({"positive", "nonnegative", "invertible"})


def is_real(value: Sum | Atom) -> bool:
    return value.free.isdisjoint((COMPLEX, IMAGINARY))


def has_trait(atom: Atom, trait: str) -> bool:
    """Whether a scalar atom is "positive", "nonnegative" or "invertible" by its nature."""
    if atom.kind == "growth":
        return trait == "invertible" or is_real(atom)
    if atom.kind in ("norm", "sqrt"):
        return trait == "nonnegative"
    return trait in atom.traits


def _require_square(value: Sum, function: str) -> None:
    if value.shape[0] != value.shape[1]:
        raise InputError(f"{function} needs a square matrix, not {described(value.shape)}")


def exponential(exponent: Sum) -> Sum:
    """e^exponent. Its multiple of the identity commutes with the rest, and so splits off."""
    _require_square(exponent, "exp")
    growth = [
        (Atom("growth", SCALAR, Sum.monomial(monomial)), Fraction(int(factor.p), int(factor.q)))
        for (monomial, word), factor in exponent.terms.items()
        if not word
    ]
    rest = Sum(exponent.shape, (pair for pair in exponent.terms.items() if pair[0][1]))
    matrix = Sum.word(exponential_atom(*_factored(rest))) if rest else Sum.number(1, rest.shape)
    return Sum.monomial(growth) * matrix


def _factored(matrix: Sum) -> tuple[Sum, Sum]:
    """A base and a length whose product is the matrix; the length is the greatest common factor."""
    words = sorted({word for _, word in matrix.terms})
    if len(words) == 1:
        length = Sum(SCALAR, (((m, ()), factor) for (m, _), factor in matrix.terms.items()))
        return Sum.word(*words[0]), length

    def unit(power: int | Fraction) -> int | Fraction:
        """Negative and fractional powers of an atom are variables of their own."""
        return 1 if power > 0 and power.denominator == 1 else power

    variables = sorted({(atom, unit(power)) for m, _ in matrix.terms for atom, power in m})
    ring = fmpq_mpoly_ctx.get(("x", max(len(variables), 1)), "lex")
    factors: dict[Word, dict[tuple[int, ...], fmpq]] = {word: {} for word in words}
    for (monomial, word), factor in matrix.terms.items():
        degrees = [0] * ring.nvars()
        for atom, power in monomial:
            degrees[variables.index((atom, unit(power)))] = int(Fraction(power) / unit(power))
        factors[word][tuple(degrees)] = factor

    def scalar(polynomial: fmpq_mpoly) -> Sum:
        parts = []
        for degrees, factor in polynomial.to_dict().items():
            powers = zip(variables, degrees, strict=False)
            parts.append(Sum.monomial((a, p * int(k)) for (a, p), k in powers).scaled(factor))
        return total(SCALAR, parts)

    polynomials = {word: ring.from_dict(terms) for word, terms in factors.items()}
    common = reduce(fmpq_mpoly.gcd, polynomials.values())
    parts = (scalar(p / common) * Sum.word(*word) for word, p in polynomials.items())
    return total(matrix.shape, parts), scalar(common)


def inverse(value: Sum) -> Sum:
    """value⁻¹, where that exists. A product of square matrices has it only if each of them has."""
    _require_square(value, "inv")
    if not value:
        raise InputError("the formula divides by zero")
    monomial, word = value.first
    factor = value.terms[value.first]
    if len(value.terms) > 1 or any(atom.shape != value.shape for atom in word):
        atom = Atom("inv", value.shape, value.scaled(1 / factor))
        is_scalar = value.shape == SCALAR and not value.has_words
        return (Sum.scalar(atom) if is_scalar else Sum.word(atom)).scaled(1 / factor)
    result = Sum.monomial((atom, -power) for atom, power in monomial).scaled(1 / factor)
    for atom in reversed(word):
        result *= _inverse_atom(atom)
    return result.fitted(value.shape)


def _inverse_atom(atom: Atom) -> Sum:
    if atom.kind == "symbol":
        return Sum.word(atom.but(order=-1 - atom.order))
    if atom.kind == "exp":
        return Sum.word(atom.but(atom.parts[0], atom.parts[1].scaled(-1)))
    if atom.kind == "inv":
        return atom.parts[0]
    if atom.kind == "kron" and all(part.shape[0] == part.shape[1] for part in atom.parts):
        return kronecker(*map(inverse, atom.parts))
    return Sum.word(Atom("inv", atom.shape, Sum.word(atom)))


def square_root(value: Sum) -> Sum:
    """The root that is not negative, of a real scalar that is not negative."""
    if value.shape != SCALAR or not is_real(value):
        raise Beyond("sqrt is known for real scalars only")
    if not value:
        return value
    (monomial, word), factor = next(iter(value.terms.items()))
    root = fmpq(isqrt(abs(int(factor.p))), isqrt(int(factor.q)))
    if len(value.terms) == 1 and not word and root**2 == factor and _all_nonnegative(monomial):
        return Sum.monomial((atom, Fraction(power, 2)) for atom, power in monomial).scaled(root)
    if not value.free and not any(value.atoms()) and factor < 0:
        raise InputError("the formula takes the square root of a negative number")
    return Sum.scalar(Atom("sqrt", SCALAR, value))


def _all_nonnegative(monomial: Monomial) -> bool:
    return all(has_trait(atom, "nonnegative") for atom, _ in monomial)


def squared_norm(value: Sum) -> Sum:
    if not is_real(value):
        raise Beyond("norm is known for real matrices only")
    if ONE not in value.shape:
        return norm(value) * norm(value)
    return value.transpose() * value if value.shape[1] == ONE else value * value.transpose()


def norm(value: Sum) -> Sum:
    """The spectral norm."""
    if not is_real(value):
        raise Beyond("norm is known for real matrices only")
    if ONE in value.shape:
        return square_root(squared_norm(value))
    if not value:
        return Sum(SCALAR)
    factor = value.terms[value.first]
    return Sum.scalar(Atom("norm", SCALAR, value.scaled(1 / factor))).scaled(abs(factor))


def size_as_scalar(size: Size) -> Sum:
    atoms = (Atom("symbol", SCALAR, name=name, traits=_POSITIVE) for name in size.names)
    return Sum.monomial((atom, 1) for atom in atoms).scaled(size.factor)


def trace(value: Sum) -> Sum:
    """The trace, which a cyclic shift or a transposition of a word leaves as it is."""
    _require_square(value, "trace")
    parts = []
    for (monomial, word), factor in value.terms.items():
        scalar = _word_trace(word) if word else size_as_scalar(value.shape[0])
        parts.append((Sum.monomial(monomial) * scalar).scaled(factor))
    return total(SCALAR, parts)


def _word_trace(word: Word) -> Sum:
    turns = [Sum.word(*w[k:], *w[:k]) for w in (word, transposed(word)) for k in range(len(w))]
    best = min(turns, key=lambda turn: (turn.shape != SCALAR, len(turn.first[1]), turn.text))
    if best.shape == SCALAR:
        return best
    if len(best.first[1]) < len(word):
        return trace(best)
    return Sum.scalar(Atom("trace", SCALAR, best))


def kronecker(left: Sum, right: Sum) -> Sum:
    if SCALAR in (left.shape, right.shape):
        return left * right
    shape = (left.shape[0].times(right.shape[0]), left.shape[1].times(right.shape[1]))
    parts = []
    for (powers, word), factor in left.terms.items():
        for (more_powers, more_word), more_factor in right.terms.items():
            first, second = Sum.word(*word).fitted(left.shape), Sum.word(*more_word)
            product = Sum.word(*kronecker_atoms(first, second.fitted(right.shape)))
            scalar = Sum.monomial(powers + more_powers).scaled(factor * more_factor)
            parts.append(scalar * product)
    return total(shape, parts)


def degrees(value: Sum, names: Collection[str]) -> set[int] | None:
    """The degrees of the terms in these names together, or None if it is no polynomial in them."""
    found = set()
    for monomial, word in value.terms:
        degree = 0
        for atom, power in (*monomial, *((atom, 1) for atom in word)):
            if atom.free.isdisjoint(names):
                continue
            own = _atom_degree(atom, names)
            if own is None or power < 0 or power.denominator != 1:
                return None
            degree += own * int(power)
        found.add(degree)
    return found


def _atom_degree(atom: Atom, names: Collection[str]) -> int | None:
    if atom.kind in ("signal", "primitive") and not atom.parts[-1].free.isdisjoint(names):
        return None
    if atom.kind in ("symbol", "signal"):
        return 1 if atom.order >= 0 else None
    if atom.kind not in ("primitive", "inner", "trace", "kron"):
        return None
    inner = [degrees(part, names) for part in atom.parts]
    return None if None in inner else sum(max(each) for each in inner if each)
