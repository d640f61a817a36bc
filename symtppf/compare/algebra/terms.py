"""Sums of terms in matrices that do not commute, kept in a normal form.

A term is a rational number, times a monomial in scalar atoms, times a word of matrix atoms. The
form uses only laws that hold for all matrices: e^(Ma)e^(Mb) = e^(M(a + b)), A commutes with
e^(Aa), A⁻¹A = I, (A ⊗ B)(C ⊗ D) = AC ⊗ BD, and a 1 × 1 product equals its transpose. So a sum with
no term left is zero. The converse is not claimed.
"""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import cached_property
from typing import TypeAlias

from flint import fmpq

from symtppf.compare.algebra.declarations import ONE, SCALAR, Shape
from symtppf.errors import InputError

# A product that would have more terms than this is given up, to keep time and memory bounded.
MAX_TERMS = 50_000

# Marks, among the names on which an atom depends, a matrix or signal with complex entries.
COMPLEX = "#complex"


class Atom(str):
    """A factor that is not taken apart. It is its own text, so it hashes and sorts quickly.

    ============  ==================  =====================================================
    kind          parts               meaning
    ============  ==================  =====================================================
    symbol                            a declared matrix or scalar; ``order`` −1 inverts it
    signal        time                its derivative of this ``order``
    exp           base, length        e^(base·length), for a matrix base
    growth        monomial            e^monomial
    primitive     integrand, time     the integral from 0 to the time, over ``name``
    inner         word                a 1 × 1 word, used as a scalar
    inv, sqrt, norm, trace, kron      that function of the parts
    ============  ==================  =====================================================

    ``flipped`` transposes a symbol, signal or primitive. ``height`` counts nested integrals.
    """

    kind: str
    shape: Shape
    parts: tuple["Sum", ...]
    name: str
    traits: frozenset[str]
    order: int
    flipped: bool
    free: frozenset[str]
    height: int
    mirror: "Atom | None"

    def __new__(
        cls,
        kind: str,
        shape: Shape,
        *parts: "Sum",
        name: str = "",
        traits: frozenset[str] = frozenset(),
        order: int = 0,
        flipped: bool = False,
    ) -> "Atom":
        head = name if kind in ("symbol", "signal") else f"#{kind}{name}"
        arguments = f"({', '.join(part.text for part in parts)})" if parts else ""
        text = head + "'" * order + arguments + ".T" * flipped + "**(-1)" * (order < 0)
        atom = super().__new__(cls, text)
        atom.kind, atom.shape, atom.parts, atom.name = kind, shape, parts, name
        atom.traits, atom.order, atom.flipped, atom.mirror = traits, order, flipped, None
        atom.height = max((part.height for part in parts), default=0) + (kind == "primitive")
        if kind == "primitive":
            atom.free = (parts[0].free - {name}) | parts[1].free
        else:
            own = {name, COMPLEX} if "complex" in traits else {name} - {""}
            atom.free = frozenset(own).union(*(part.free for part in parts))
        return atom

    def but(self, *parts: "Sum", order: int | None = None, flip: bool = False) -> "Atom":
        """The same atom with other parts or another order, or transposed."""
        return Atom(
            self.kind,
            self.shape[::-1] if flip else self.shape,
            *(parts or self.parts),
            name=self.name,
            traits=self.traits,
            order=self.order if order is None else order,
            flipped=self.flipped != flip,
        )


IMAGINARY = Atom("symbol", SCALAR, name="#i")

Word: TypeAlias = tuple[Atom, ...]
Monomial: TypeAlias = tuple[tuple[Atom, int | Fraction], ...]
Term: TypeAlias = tuple[Monomial, Word]


class Beyond(Exception):
    """The formula has a meaning, but this algebra cannot work with it."""


def described(shape: Shape) -> str:
    return "a scalar" if shape == SCALAR else f"{shape[0]} x {shape[1]}"


class Sum:
    """A matrix of the given ``shape``. An empty word stands for the identity."""

    def __init__(self, shape: Shape, pairs: Iterable[tuple[Term, fmpq]] = ()) -> None:
        terms: dict[Term, fmpq] = {}
        for term, factor in pairs:
            terms[term] = terms[term] + factor if term in terms else factor
        self.shape = shape
        self.terms = {term: factor for term, factor in terms.items() if factor}

    @staticmethod
    def number(value: int | Fraction | fmpq, shape: Shape = SCALAR) -> "Sum":
        return Sum(shape, [(((), ()), fmpq(value.numerator, value.denominator))])

    @staticmethod
    def monomial(monomial: Iterable[tuple[Atom, int | Fraction]]) -> "Sum":
        powers, sign = _merged((), tuple(monomial))
        return Sum(SCALAR, [((powers, ()), fmpq(sign))])

    @staticmethod
    def scalar(atom: Atom) -> "Sum":
        return Sum.monomial([(atom, 1)])

    @staticmethod
    def word(*atoms: Atom) -> "Sum":
        """The product of the atoms, or the number 1 if there are none."""
        shape = (atoms[0].shape[0], atoms[-1].shape[1]) if atoms else SCALAR
        return Sum(shape, [(((), _joined((), atoms, shape)), fmpq(1))])

    def only(self, term: Term) -> "Sum":
        """One of the terms, with its factor."""
        return Sum(self.shape, [(term, self.terms[term])])

    def atoms(self) -> Iterator[Atom]:
        for monomial, word in self.terms:
            yield from (atom for atom, _ in monomial)
            yield from word

    @cached_property
    def free(self) -> frozenset[str]:
        """The names on which it depends."""
        return frozenset().union(*(atom.free for atom in self.atoms()))

    @property
    def height(self) -> int:
        return max((atom.height for atom in self.atoms()), default=0)

    @property
    def has_words(self) -> bool:
        return any(word for _, word in self.terms)

    @property
    def first(self) -> Term:
        """The term with the shortest word, by which a sum is scaled to a standard multiple."""
        return min(self.terms, key=lambda term: (len(term[1]), term[1], term[0]))

    def __bool__(self) -> bool:
        return bool(self.terms)

    def scaled(self, number: int | fmpq) -> "Sum":
        return Sum(self.shape, ((term, factor * number) for term, factor in self.terms.items()))

    def fitted(self, shape: Shape) -> "Sum":
        """The same in another shape: 0 fits any, and a scalar is a multiple of the identity."""
        if self.shape == shape:
            return self
        if self.shape == SCALAR and not self:
            return Sum(shape)
        if self.shape == SCALAR and shape[0] == shape[1]:
            return self * Sum.number(1, shape)
        raise InputError(f"cannot add or compare {described(self.shape)} and {described(shape)}")

    def __add__(self, other: "Sum") -> "Sum":
        shape = other.shape if self.shape == SCALAR else self.shape
        return Sum(shape, [*self.fitted(shape).terms.items(), *other.fitted(shape).terms.items()])

    def __sub__(self, other: "Sum") -> "Sum":
        return self + other.scaled(-1)

    def __mul__(self, other: "Sum") -> "Sum":
        left, right = self, other
        if left.shape[1] == right.shape[0]:
            shape = (left.shape[0], right.shape[1])
        elif left.shape == SCALAR:
            left, shape = left.commuting(), right.shape
        elif right.shape == SCALAR:
            right, shape = right.commuting(), left.shape
        else:
            raise InputError(f"cannot multiply {described(left.shape)} by {described(right.shape)}")
        if len(left.terms) * len(right.terms) > MAX_TERMS:
            raise Beyond(f"a product has more than {MAX_TERMS} terms")
        pairs = []
        for (powers, word), factor in left.terms.items():
            for (more_powers, more_word), more_factor in right.terms.items():
                monomial, sign = _merged(powers, more_powers)
                term = (monomial, _joined(word, more_word, shape))
                pairs.append((term, factor * more_factor * sign))
        return Sum(shape, pairs)

    def commuting(self) -> "Sum":
        """A 1 × 1 sum, with each word such as xᵀPx made a scalar atom."""
        pairs = []
        for (monomial, word), factor in self.terms.items():
            inner = tuple((Atom("inner", SCALAR, Sum.word(*piece)), 1) for piece in _pieces(word))
            pairs.append(((_merged(monomial, inner)[0], ()), factor))
        return Sum(SCALAR, pairs)

    def transpose(self) -> "Sum":
        terms = self.terms.items()
        if self.shape == SCALAR:
            return self
        return Sum(self.shape[::-1], (((m, transposed(word)), c) for (m, word), c in terms))

    @cached_property
    def text(self) -> str:
        """The sum written out. Sums with the same text are equal, and atoms rely on that."""
        unit = () if self.shape == SCALAR else (f"eye({self.shape[0]})",)
        written = []
        for (monomial, word), factor in sorted(self.terms.items(), key=lambda pair: pair[0]):
            powers = [atom if power == 1 else f"{atom}**({power})" for atom, power in monomial]
            factors = [*powers, *(word or unit)]
            size = [str(abs(factor))] if abs(factor) != 1 or not factors else []
            written.append(("- " if factor < 0 else "+ ") + "*".join(size + factors))
        return " ".join(written).removeprefix("+ ") or "0"


def total(shape: Shape, parts: Iterable[Sum]) -> Sum:
    return Sum(shape, (pair for part in parts for pair in part.fitted(shape).terms.items()))


def exponential_atom(base: Sum, length: Sum) -> Atom:
    """e^(base·length), with the base scaled so that its multiples share one spelling."""
    scale = base.terms[base.first]
    return Atom("exp", base.shape, base.scaled(1 / scale), length.scaled(scale))


def kronecker_atoms(left: Sum, right: Sum) -> Word:
    """left ⊗ right for two single words. It is no atom at all if both are identities."""
    shape = (left.shape[0].times(right.shape[0]), left.shape[1].times(right.shape[1]))
    return (Atom("kron", shape, left, right),) if left.has_words or right.has_words else ()


def transposed(word: Word) -> Word:
    return _joined((), tuple(_transposed_atom(atom) for atom in reversed(word)), None)


def _transposed_atom(atom: Atom) -> Atom:
    if atom.shape == SCALAR or "symmetric" in atom.traits:
        return atom
    if atom.mirror is None:
        if atom.kind == "exp":
            atom.mirror = exponential_atom(atom.parts[0].transpose(), atom.parts[1])
        elif atom.kind in ("inv", "kron"):
            parts = (part.transpose() for part in atom.parts)
            atom.mirror = Atom(atom.kind, atom.shape[::-1], *parts)
        else:
            atom.mirror = atom.but(flip=True)
    return atom.mirror


def _merged(left: Monomial, right: Monomial) -> tuple[Monomial, int]:
    """The product of two monomials, and the sign that i² = −1 gives it."""
    if not right:
        return left, 1
    powers = dict(left)
    for atom, power in right:
        powers[atom] = powers.get(atom, 0) + power
    sign = 1
    if IMAGINARY in powers:
        sign = -1 if powers[IMAGINARY] % 4 >= 2 else 1
        powers[IMAGINARY] %= 2
    return tuple(sorted(pair for pair in powers.items() if pair[1])), sign


def _pieces(word: Word) -> Iterator[Word]:
    """The 1 × 1 factors of a 1 × 1 word."""
    start = 0
    for end, atom in enumerate(word, 1):
        if atom.shape[1] == ONE:
            yield word[start:end]
            start = end


def _joined(left: Word, right: Word, shape: Shape | None) -> Word:
    """The normal form of a product, whose left part is in normal form already."""
    stack = list(left)
    for atom in right:
        _push(stack, atom)
    if shape == SCALAR and len(stack) > 1:
        pieces = sorted(min(piece, transposed(piece)) for piece in _pieces(tuple(stack)))
        return tuple(atom for piece in pieces for atom in piece)
    return tuple(stack)


def commutes(exponential: Atom, atom: Atom) -> bool:
    """Whether the first is e^(Aa), and the second is that A or its inverse."""
    if exponential.kind != "exp" or atom.kind != "symbol":
        return False
    return exponential.parts[0].text == atom.removesuffix("**(-1)")


def _push(stack: list[Atom], atom: Atom) -> None:
    last = stack[-1] if stack else None
    if last is None:
        stack.append(atom)
    elif commutes(last, atom):
        stack.pop()
        _push(stack, atom)
        _push(stack, last)
    elif last.kind != atom.kind:
        stack.append(atom)
    elif atom.kind == "exp" and last.parts[0].text == atom.parts[0].text:
        length = last.parts[1] + atom.parts[1]
        stack[-1:] = [Atom("exp", atom.shape, atom.parts[0], length)] if length else []
    elif atom.kind == "symbol" and f"{min(last, atom)}**(-1)" == max(last, atom):
        stack.pop()
    elif atom.kind == "kron" and all(
        a.shape[1] == b.shape[0] for a, b in zip(last.parts, atom.parts, strict=True)
    ):
        stack[-1:] = kronecker_atoms(last.parts[0] * atom.parts[0], last.parts[1] * atom.parts[1])
    else:
        stack.append(atom)
