"""Whether a sum is zero because of relations, which are other sums that are known to be zero.

Wherever a term of a relation R occurs in a term of the goal, as left·(that term)·right, the product
left·R·right is zero too. Such products are gathered for a few rounds, also under integral signs,
and exact elimination then tells whether the goal is a rational combination of them. Matching only
proposes products, so a poor match can lose a proof but cannot make a false one.
"""

from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass

from flint import fmpq

from symtppf.compare.algebra import functions
from symtppf.compare.algebra.calculus import ZERO, integrate, opened
from symtppf.compare.algebra.declarations import SCALAR
from symtppf.compare.algebra.terms import Atom, Monomial, Sum, Term, Word, commutes

# The paper's longest proof takes three rounds, and products with under a thousand terms in all.
# These limits leave room for more, and end a search that leads nowhere within a second.
ROUNDS, MAX_TERMS = 4, 3000


@dataclass(frozen=True)
class Relation:
    """A sum that is zero. It is used where one of its terms for which ``cue`` holds is found."""

    zero: Sum
    cue: Callable[[Term], bool] = lambda _: True


Laws = Callable[[Atom], Iterable[Relation]]


def quotient(monomial: Monomial, divisor: Monomial, units: Collection[Atom] = ()) -> Sum | None:
    """monomial/divisor, unless that divides by something that may be zero. ``units`` are not."""
    result = Sum.monomial([*monomial, *((atom, -power) for atom, power in divisor)])
    powers = dict(monomial)
    for atom, power in result.first[0]:
        if power < 0 <= powers.get(atom, 0) and atom.kind != "growth" and atom not in units:
            return None
    return result


def _spellings(word: Word) -> set[Word]:
    """The word, and the same with each e^(Aa) before the powers of A rather than after them."""
    other = list(word)
    for place in range(1, len(other)):
        while place and commutes(other[place], other[place - 1]):
            other[place - 1 : place + 1] = other[place], other[place - 1]
            place -= 1
    return {word, tuple(other)}


class Search:
    """One attempt at a proof. ``laws`` gives the further relations that an atom brings with it.

    Only a deep search looks under integral signs, which is slow.
    """

    def __init__(self, relations: Iterable[Relation], laws: Laws, is_deep: bool = False) -> None:
        self._laws, self._is_deep = laws, is_deep
        self._cues: dict[Atom | None, list[tuple[Monomial, Word, Sum]]] = {}
        self._known: set[str] = set()
        self._met: set[Atom] = set()
        self._used: set[tuple[object, ...]] = set()
        self._integrals: dict[Atom, list[Sum]] = {}
        self._rows: list[tuple[Term, dict[Term, fmpq]]] = []
        for relation in relations:
            self._learn(relation)

    def proves(self, goal: Sum) -> bool:
        terms, rest = dict.fromkeys(goal.terms), dict(goal.terms)
        work = 0
        for _ in range(ROUNDS):
            before = len(self._used)
            for term in list(terms):
                for product in self._products(term):
                    product = product.fitted(goal.shape)
                    terms.update(dict.fromkeys(product.terms))
                    self._add_row(dict(product.terms))
                    if not self._reduce(rest):
                        return True
                    work += len(product.terms) + 1
                    if work > MAX_TERMS:
                        return False
            if len(self._used) == before:
                break
        return not rest

    def _reduce(self, row: dict[Term, fmpq]) -> dict[Term, fmpq]:
        for pivot, known in self._rows:
            if factor := row.get(pivot):
                for term, entry in known.items():
                    row[term] = row.get(term, 0) - factor * entry
                    if not row[term]:
                        del row[term]
        return row

    def _add_row(self, row: dict[Term, fmpq]) -> None:
        if self._reduce(row):
            pivot, factor = next(iter(row.items()))
            self._rows.append((pivot, {term: entry / factor for term, entry in row.items()}))

    def _learn(self, relation: Relation) -> None:
        if relation.zero.text in self._known:
            return
        self._known.add(relation.zero.text)
        for term in filter(relation.cue, relation.zero.terms):
            zero, cue = relation.zero, relation.zero.only(term)
            # An exponential before a signal merges with its neighbours, and so is divided out.
            if any(atom.kind == "signal" for atom in term[1]):
                while (first := cue.first[1][0]).kind == "exp" and cue.shape != SCALAR:
                    undo = functions.inverse(Sum.word(first))
                    zero, cue = undo * zero, undo * cue
            for side, (monomial, word) in (
                (zero, cue.first),
                (zero.transpose(), cue.transpose().first),
            ):
                for spelling in sorted(_spellings(word)) if monomial or word else ():
                    key = spelling[0] if spelling else None
                    self._cues.setdefault(key, []).append((monomial, spelling, side))

    def _products(self, term: Term) -> Iterator[Sum]:
        """The products not yet used, each of which is zero and holds this term."""
        monomial, word = term
        for atom in (*(atom for atom, _ in monomial), *word):
            if atom not in self._met:
                self._met.add(atom)
                for relation in self._laws(atom):
                    self._learn(relation)
        for powers, _, zero in self._cues.get(None, ()):
            fits = zero.shape == SCALAR and dict(powers).keys() <= dict(monomial).keys()
            scalar = quotient(monomial, powers) if fits else None
            if scalar and self._is_new(zero, scalar, word):
                yield zero * scalar * Sum.word(*word)
        for spelling in sorted(_spellings(word)):
            for place, atom in enumerate(spelling):
                for powers, cue, zero in self._cues.get(atom, ()):
                    left, right = spelling[:place], spelling[place + len(cue) :]
                    scalar = quotient(monomial, powers) if left + cue + right == spelling else None
                    if scalar and self._is_new(zero, scalar, left, right):
                        yield scalar * (Sum.word(*left) * zero * Sum.word(*right))
        for place, atom in enumerate(word):
            if atom.kind == "primitive" and self._is_deep:
                left, right = word[:place], word[place + 1 :]
                for zero in self._integrated(atom):
                    if self._is_new(zero, Sum.monomial(monomial), left, right):
                        yield Sum.monomial(monomial) * (Sum.word(*left) * zero * Sum.word(*right))

    def _integrated(self, primitive: Atom) -> list[Sum]:
        """Integrals of the products that hold the integrand of this primitive."""
        if primitive not in self._integrals:
            integrand, name = opened(primitive)
            inside = Search((), self._laws)
            inside._cues = {key: list(cues) for key, cues in self._cues.items()}
            self._integrals[primitive] = [
                integrate(product.fitted(integrand.shape), name, ZERO, primitive.parts[1])
                for term in integrand.terms
                for product in inside._products(term)
            ]
        return self._integrals[primitive]

    def _is_new(self, zero: Sum, scalar: Sum, *context: Word) -> bool:
        key = (zero.text, scalar.first, *context)
        is_new = key not in self._used
        self._used.add(key)
        return is_new
