"""The matrix A − LC of an observer, whose L is given or designed (Lemma 17)."""

from functools import cached_property

from .design import Design, Plant
from .formulas import NO_VALUE, ZERO, Matrix, enclose, evaluate, read, read_matrix
from .models import Model
from .reading import Field, require


class Observer:
    """The observer of the problem ``whole``, for the design's matrix ``A``."""

    def __init__(self, whole: Field, A: Matrix, name: str | None, evidence: Field) -> None:
        field, self.spare_copies = whole["observer"], int("network" in whole)  # Lemma 17(b)
        field.only("C", *(["L"] if "L" in field else ["rate", "slower_than"]))
        self.A, self.C = A, read_matrix(field["C"], len(field["C"].some()), len(A), name)
        self.L = read_matrix(field["L"], len(A), len(self.C), name) if "L" in field else None
        if self.L is None:
            At, Ct = (tuple(zip(*rows, strict=True)) for rows in (A, self.C))
            line = -field["slower_than"].number() if "slower_than" in field else None
            self.dual = Design(Plant(At, ((Ct, ZERO),)), ZERO, line, evidence["observer"])
            self.rate = read(field["rate"], name)

    def error(self, p: Model) -> Model:
        """A − LC. A designed L is −Fᵀ, for the gain F of (Aᵀ, Cᵀ) at γ = rate."""
        A, C = enclose(self.A, p), enclose(self.C, p)
        require(all(x.is_real() for x in A.entries() + C.entries()), "A or C may not be real")
        if self.L is not None:
            return A - enclose(self.L, p) * C
        if not self.dual.size:
            return A
        return A + (self.dual.gain(evaluate(self.rate, p), p) * self.dual.T).transpose() * C

    @cached_property
    def is_stable(self) -> bool:
        """Lemma 17(c): whether A − LC is constant and real, and passes Routh's test."""
        polynomial = self.error(NO_VALUE).hull().charpoly().coeffs()[::-1]
        c = [x.real for x in polynomial]
        while len(c) > 1 and c[1] > 0:
            ratio, c = c[0] / c[1], c[1:]
            for k in range(1, len(c) - 1, 2):
                c[k] -= ratio * c[k + 1]
        return len(c) == 1 and all(x.imag.is_zero() for x in polynomial)
