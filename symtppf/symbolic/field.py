"""Exact fractions of polynomials in γ, the parameters and the irrational constants.

Every parameter, π, square root, exponential, sine and cosine is a generator of one FLINT ring.
The relations that are known between generators only shorten results. No step relies on them being
complete: a value is taken for non-zero only if its ball at a sample point excludes 0, and for zero
only if algebra proves it.
"""

from functools import reduce
from math import inf, prod
from operator import add, mul

import sympy as sp
from flint import acb, fmpq_mpoly

from symtppf.arithmetic.precision import ladder, precision
from symtppf.arithmetic.rationals import to_fmpq, to_polynomial
from symtppf.errors import NoClosedFormError
from symtppf.model.symbols import gamma
from symtppf.symbolic.ring import GAMMA, ONE, RING, ZERO, coefficients_in, in_slot, univariate, used
from symtppf.symbolic.vanishing import Generators, GenericPoint

# Any operation is charged this many products of terms, for the time that Python spends around it.
_STEP_COST = 12
# A divisor with at most this many terms is factored, in search of an algebraic number in it.
_FACTORED_DIVISOR = 20


def too_large(what: str) -> NoClosedFormError:
    """The error for a derivation that is past one of its limits."""
    return NoClosedFormError(f"the formula would need too many {what}")


class Element:
    """``num / den`` in lowest terms, with a monic denominator."""

    __slots__ = ("den", "field", "num")

    def __init__(self, field: "Field", num: fmpq_mpoly, den: fmpq_mpoly = ONE) -> None:
        self.field, self.num, self.den = field, num, den

    def __bool__(self) -> bool:
        return not self.num.is_zero()

    def __neg__(self) -> "Element":
        return Element(self.field, -self.num, self.den)

    def __add__(self, other: "Element") -> "Element":
        if not (self and other):
            return self or other
        if self.den == other.den:
            self.field.spend(len(self.num) + len(other.num))
            return self.field.cancelled(self.num + other.num, self.den)
        common, times = self.den.gcd(other.den), self.field.times
        left, right = other.den / common, self.den / common
        total = times(self.num, left) + times(other.num, right)
        return self.field.fraction(total, times(self.den, left))

    def __sub__(self, other: "Element") -> "Element":
        return self + -other

    def __mul__(self, other: "Element | int") -> "Element":
        if isinstance(other, int):
            return Element(self.field, self.num * other, self.den) if other else self.field.zero
        if not (self and other):
            return self.field.zero
        times = self.field.times
        return self.field.fraction(times(self.num, other.num), times(self.den, other.den))

    def __truediv__(self, other: "Element | int") -> "Element":
        if isinstance(other, int):
            return Element(self.field, self.num / other, self.den)
        return self * self.field.inverse(other)

    def __pow__(self, exponent: int) -> "Element":
        base = self if exponent >= 0 else self.field.inverse(self)
        return prod([base] * abs(exponent), start=self.field.one)

    def vanishes(self) -> bool:
        """Whether the value is zero. NoClosedFormError if that cannot be decided."""
        if (answer := self.field.vanishes(self.num)) is None:
            raise NoClosedFormError("whether one of its constants is zero could not be told")
        return answer

    def is_positive(self) -> bool:
        """Whether the value at the sample point is positive, as strictly as `vanishes`."""
        if self.vanishes():
            return False
        for bits in ladder(growth=8):
            with precision(bits):
                if not (value := self.ball().real).contains(0):
                    return bool(value > 0)
        raise NoClosedFormError("the sign of one of its constants could not be told")

    def ball(self) -> acb:
        """The value at the sample point, at the current precision."""
        return self.field.ball(self.num) / self.field.ball(self.den)


class Field(Generators):
    """The generators met so far, and the work that may still be done with them.

    Work is counted in products of terms, so a derivation stops at the same place on every machine.
    """

    def __init__(self, sample: GenericPoint, budget: float) -> None:
        super().__init__(sample)
        self._budget = budget
        self.angles: dict[int, Element] = {}  # by the slot of the cosine; the sine is one lower
        self.exponents: dict[int, Element] = {}
        self.radicands: dict[int, Element] = {}
        # By slot: a polynomial that vanishes, with its leading coefficient in that generator.
        self._relations: dict[int, tuple[fmpq_mpoly, fmpq_mpoly]] = {}
        # By the slot of a parameter: the numerator and denominator that are written in its place.
        self._replaced: dict[int, tuple[fmpq_mpoly, fmpq_mpoly]] = {}
        self._algebraic: set[int] = set()  # the slots of algebraic numbers
        self._known: dict[sp.Expr, Element] = {}
        self.height = 0  # the bits of the longest rational number so far
        self.zero, self.one = Element(self, ZERO), Element(self, ONE)
        self.gamma = self(gamma)

    def __call__(self, expr: sp.Expr) -> Element:
        """``expr`` as an element."""
        if expr.is_Rational:
            self.height = max(self.height, int(expr.p).bit_length() + int(expr.q).bit_length())
            return Element(self, RING.constant(to_fmpq(expr)))
        if expr not in self._known:
            self._known[expr] = self._convert(expr)
        return self._known[expr]

    def _convert(self, expr: sp.Expr) -> Element:
        if expr.is_Add or expr.is_Mul:
            return reduce(add if expr.is_Add else mul, map(self, expr.args))
        if expr.is_Pow and expr.exp is sp.S.Half:
            return self._square_root(expr)
        if expr.is_Pow and expr.exp.is_Rational and expr.exp.q <= 2:
            return self(expr.base if expr.exp.q == 1 else sp.sqrt(expr.base)) ** int(expr.exp.p)
        if isinstance(expr, sp.cos | sp.sin):
            return self.cos_sin(self(expr.args[0]), expr.args[0])[isinstance(expr, sp.sin)]
        slot = self._new(expr)
        if isinstance(expr, sp.CRootOf):
            self._relate(slot, in_slot(to_polynomial(expr.poly), slot), ONE)
        return Element(self, RING.gen(slot))

    def _square_root(self, expr: sp.Expr) -> Element:
        if expr.base.is_Integer:  # Small primes are split off, so that √6 meets √2 and √3.
            for prime in (2, 3, 5, 7, 11, 13):
                if expr.base > prime and int(expr.base) % prime == 0:
                    return self(sp.sqrt(prime)) * self(sp.sqrt(expr.base / prime))
        radicand = self(expr.base) * self.one
        slot = self._new(expr)
        self.radicands[slot] = radicand
        if all(self.values[s].is_Symbol for s in used(radicand.num * radicand.den)):
            for parameter in used(radicand.num):
                rest = radicand.num // RING.gen(parameter)
                if radicand.num == rest * RING.gen(parameter) and parameter not in used(rest):
                    # With ω = √(k/m), writing k as mω² leaves no relation to hide a common factor.
                    self._replaced[parameter] = RING.gen(slot) ** 2 * radicand.den, rest
                    return Element(self, RING.gen(slot))
        self._relate(slot, radicand.den * RING.gen(slot) ** 2 - radicand.num, radicand.den)
        return Element(self, RING.gen(slot))

    def _relate(self, slot: int, relation: fmpq_mpoly, lead: fmpq_mpoly) -> None:
        """Note that the newest generator is a root of ``relation``."""
        self._relations[slot] = relation, lead
        others = used(relation)[1:]
        if self._algebraic.issuperset(others):
            self._algebraic.add(slot)
        if not others:
            self.minimal[slot] = univariate(relation, slot)

    def _new(self, value: sp.Expr) -> int:
        """Later generators rank higher in the ring's order. Slot 0 is kept free."""
        slot = GAMMA - len(self.values)
        if slot == 0:
            raise too_large("distinct constants and parameters")
        self.values[slot] = value
        return slot

    def cos_sin(self, angle: Element, value: sp.Expr) -> tuple[Element, Element]:
        """The cosine and sine of ``angle``, whose SymPy form is ``value``."""
        turns, rest = value.as_coeff_Mul()
        if not angle or (rest is sp.pi and turns.q in (1, 2, 3, 4, 6)):
            return self(sp.cos(value)), self(sp.sin(value))
        slot, sign = _find(self.angles, angle)
        if not sign:
            slot, sign = self._new(sp.cos(value)), 1
            self._new(sp.sin(value))
            self.angles[slot] = angle
        return Element(self, RING.gen(slot)), Element(self, RING.gen(slot - 1) * sign)

    def exp(self, exponent: Element, value: sp.Expr) -> Element:
        """The exponential of ``exponent``, whose SymPy form is ``value``."""
        if not exponent:
            return self.one
        slot, sign = _find(self.exponents, exponent)
        if not sign:
            slot, sign = self._new(sp.exp(value)), 1
            self.exponents[slot] = exponent
        return Element(self, RING.gen(slot)) ** sign

    def spend(self, work: int) -> None:
        """Pay for ``work`` products of terms. Each costs more for every word of the numbers."""
        self._budget -= (work + _STEP_COST) * (1 + self.height // 64)
        if self._budget < 0:
            raise too_large("terms")

    def lift_limit(self) -> None:
        """End the counting of work. A formula that has been derived can always be shown."""
        self._budget = inf

    def times(self, left: fmpq_mpoly, right: fmpq_mpoly) -> fmpq_mpoly:
        """A product that is paid for before it is made."""
        if left is ONE or right is ONE:
            return right if left is ONE else left
        self.spend(len(left) * len(right))
        return left * right

    def fraction(self, num: fmpq_mpoly, den: fmpq_mpoly) -> Element:
        """``num / den``, reduced by the relations of the algebraic generators."""
        for slot, (relation, lead) in reversed(self._relations.items()):
            if not lead.is_one():
                scale = lead ** (max(num.degrees()[slot], den.degrees()[slot]) // 2)
                num, den = self.times(num, scale), self.times(den, scale)
            num, den = num % relation, den if den is ONE else den % relation
        for slot, value in self._replaced.items():
            if (degree := int(max(num.degrees()[slot], den.degrees()[slot]))) > 0:
                num, den = (self._substituted(p, slot, degree, *value) for p in (num, den))
        return self.cancelled(num, den)

    def _substituted(
        self, polynomial: fmpq_mpoly, slot: int, degree: int, num: fmpq_mpoly, den: fmpq_mpoly
    ) -> fmpq_mpoly:
        """den^degree · polynomial, with num / den for the generator in ``slot``."""
        terms = enumerate(coefficients_in(polynomial, slot))
        products = (self.times(c, num**k * den ** (degree - k)) for k, c in terms)
        return sum(products, ZERO)

    def cancelled(self, num: fmpq_mpoly, den: fmpq_mpoly) -> Element:
        """``num / den`` in lowest terms, without use of the relations."""
        if den is ONE or num.is_zero():
            return Element(self, num)
        if not den.is_constant():
            self.spend(4 * (len(num) + len(den)))
            common = num.gcd(den)
            num, den = num / common, den / common
        lead = den.leading_coefficient()
        return Element(self, num / lead, ONE if den.is_constant() else den / lead)

    def inverse(self, element: Element) -> Element:
        """1 / ``element``, with no algebraic number left as the denominator where that is easy."""
        num, den = element.den, element.num
        if self._algebraic and len(den) <= _FACTORED_DIVISOR and not den.is_constant():
            numbers = (p**k for p, k in den.factor()[1] if self._algebraic.issuperset(used(p)))
            number = prod(numbers, start=ONE)
            if not (number.is_constant() or (den / number).is_constant()):
                return self.fraction(num, den / number) / Element(self, number)
        while self._algebraic and (slots := used(den)) and self._algebraic.issuperset(slots):
            cofactor = self._cofactor(den, slots)
            if cofactor is None or not (norm := self.fraction(den * cofactor, ONE)):
                break
            num, den = num * cofactor * norm.den, norm.num
        return self.fraction(num, den)

    def _cofactor(self, number: fmpq_mpoly, slots: list[int]) -> fmpq_mpoly | None:
        """What ``number`` is multiplied by to lose its highest generator."""
        slot = slots[0]
        if slot in self.radicands:
            conjugate = 2 * number.subs({slot: 0}) - number
            return conjugate if self.vanishes(conjugate) is False else None
        if len(slots) > 1:
            return None
        return in_slot(univariate(number, slot).xgcd(self.minimal[slot])[1], slot)

    @property
    def bits(self) -> int:
        """A precision that is ample for constants as long as the plant's."""
        return 1024 + 4 * self.height

    @property
    def has_root_objects(self) -> bool:
        """Whether a generator is a ``CRootOf``, whose relations with its conjugates are unknown."""
        return any(isinstance(value, sp.CRootOf) for value in self.values.values())


def _find(table: dict[int, Element], wanted: Element) -> tuple[int, int]:
    """The slot that holds ``wanted`` or its negative, and the sign; the sign is 0 if none does."""
    for slot, held in table.items():
        if held.den == wanted.den and held.num in (wanted.num, -wanted.num):
            return slot, 1 if held.num == wanted.num else -1
    return 0, 0
