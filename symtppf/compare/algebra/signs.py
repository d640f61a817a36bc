"""Proofs of inequalities, in which matrices are ordered as quadratic forms.

A sum is not negative if it is a sum of squares and of multiples of the hypotheses, with weights
that are not negative. The search takes away one such piece at a time, to cancel a term of doubtful
sign, until every term left is plainly not negative. It knows no inequality between norms.
"""

from collections.abc import Iterator, Sequence

from symtppf.compare.algebra.declarations import SCALAR
from symtppf.compare.algebra.functions import has_trait, is_real
from symtppf.compare.algebra.relations import quotient
from symtppf.compare.algebra.terms import Atom, Monomial, Sum, Term, Word, total, transposed

# A step of a proof seldom adds up more bounds than this, or leaves more choices than that.
MAX_PIECES, MAX_TRIALS = 6, 300


def _is_square(word: Word) -> bool:
    """Whether the word is vᵀv, or vᵀPv with P positive definite."""
    half, odd = divmod(len(word), 2)
    if not all(map(is_real, word)) or (odd and "positive" not in word[half].traits):
        return False
    return transposed(word[half + odd :]) == word[:half]


class Signs:
    """``slacks`` are the sums that the hypotheses say are not negative; True marks a strict one."""

    def __init__(self, slacks: Sequence[tuple[Sum, bool]]) -> None:
        self._slacks = [slack for slack, _ in slacks]
        self._strict = [slack for slack, is_strict in slacks if is_strict]
        self._assumed: dict[str, set[Atom]] = {"positive": set(), "nonnegative": set()}
        for slack, is_strict in slacks:
            match list(slack.terms.items()):
                case [((((atom, 1 | -1),), ()), factor)] if factor > 0:
                    self._assumed["nonnegative"].add(atom)
                    self._assumed["positive"].update([atom] if is_strict else [])

    def proves(self, goal: Sum, is_strict: bool) -> bool:
        """Whether goal ≥ 0, or goal > 0. False means only that no proof was found."""
        if is_strict and any(
            not goal - slack for slack in self._strict if slack.shape == goal.shape
        ):
            return True
        waiting, seen = [(goal, 0)], {goal.text}
        while waiting and len(seen) < MAX_TRIALS:
            rest, depth = waiting.pop()
            doubtful = [term for term in rest.terms if not self._is_nonnegative(rest, term)]
            if not doubtful and (not is_strict or any(map(self._is_positive, rest.terms))):
                return True
            for piece in self._pieces(rest, doubtful) if depth < MAX_PIECES else ():
                smaller = rest - piece
                if smaller.text not in seen:
                    seen.add(smaller.text)
                    waiting.append((smaller, depth + 1))
            waiting.sort(key=lambda pair: -len(pair[0].terms))
        return False

    def _has(self, atom: Atom, trait: str) -> bool:
        return has_trait(atom, trait) or atom in self._assumed[trait]

    def _is_weight(self, monomial: Monomial) -> bool:
        return all(
            self._has(atom, "nonnegative") or (power % 2 == 0 and is_real(atom))
            for atom, power in monomial
        )

    def _is_nonnegative(self, value: Sum, term: Term) -> bool:
        return value.terms[term] > 0 and self._is_weight(term[0]) and _is_square(term[1])

    def _is_positive(self, term: Term) -> bool:
        monomial, word = term
        is_definite = not word or (len(word) == 1 and "positive" in word[0].traits)
        return is_definite and all(self._has(atom, "positive") for atom, _ in monomial)

    def _quotient(self, monomial: Monomial, divisor: Monomial) -> Sum | None:
        return quotient(monomial, divisor, [a for a, _ in divisor if self._has(a, "positive")])

    def _pieces(self, value: Sum, doubtful: list[Term]) -> Iterator[Sum]:
        """Sums that are not negative, each of which cancels a doubtful term."""
        for term in doubtful:
            for slack in self._slacks:
                yield from self._multiples(slack, term, value)
        for term in value.terms:
            if doubtful and len(term[1]) % 2 == 0 and self._is_nonnegative(value, term):
                yield from self._completed_square(value, term, doubtful)

    def _multiples(self, slack: Sum, term: Term, value: Sum) -> Iterator[Sum]:
        monomial, word = term
        for (powers, cue), factor in slack.terms.items():
            ratio, scalar = value.terms[term] / factor, self._quotient(monomial, powers)
            if ratio < 0 or scalar is None or not self._is_weight(scalar.first[0]):
                continue
            weight = Sum.monomial(scalar.first[0]).scaled(ratio)
            margin = (len(word) - len(cue)) // 2
            left, right = word[:margin], word[margin + len(cue) :]
            if slack.shape == SCALAR and not cue:
                if _is_square(word):
                    yield weight * slack * Sum.word(*word)
            elif margin >= 0 and left + cue + right == word and _is_square(left + right):
                inner = right[0].shape[0] if right else value.shape[0]
                if len(left) == len(right) and inner == slack.shape[0]:
                    yield weight * (Sum.word(*left) * slack * Sum.word(*right))

    def _completed_square(self, value: Sum, term: Term, doubtful: list[Term]) -> Iterator[Sum]:
        """c(v + w)ᵀ(v + w), for the term c·vᵀv and the w that matches the cross terms."""
        monomial, word = term
        half = word[: len(word) // 2]
        if not half:
            return
        root = Sum.word(*half).transpose()
        others = []
        for powers, cross in doubtful:
            # A 1 × 1 cross term stands for both vᵀw and wᵀv.
            spellings = (cross, transposed(cross)) if value.shape == SCALAR else (cross,)
            share = value.terms[powers, cross] / value.terms[term] / len(spellings)
            tails = [each[len(half) :] for each in spellings if each[: len(half)] == half]
            scalar = self._quotient(powers, monomial)
            if tails and scalar is not None:
                others.append(scalar.scaled(share) * Sum.word(*tails[0]))
        completed = total(root.shape, [root, *others])
        if others and is_real(completed):
            weight = Sum.monomial(monomial).scaled(value.terms[term])
            yield weight * (completed.transpose() * completed)
