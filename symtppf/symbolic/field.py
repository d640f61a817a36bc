"""Exact fractions of polynomials in γ, the parameters and the irrational constants.

Every parameter, π, square root, exponential, sine and cosine is a generator of one FLINT ring.
The relations that are known between generators only shorten results. No step relies on them being
complete: a value is taken for non-zero only if its ball at a sample point excludes 0, and for zero
only if algebra proves it.
"""

from collections.abc import Callable, Container
from functools import reduce
from math import lcm, prod
from operator import add, mul
from typing import Any

import sympy as sp
from flint import acb, acb_poly, arb, fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly

from symtppf.arithmetic.ball_tools import log2_size
from symtppf.arithmetic.balls import integer_power, to_ball
from symtppf.arithmetic.precision import LOW_BITS, MAX_BITS, ladder, precision
from symtppf.arithmetic.zero import is_zero
from symtppf.errors import NoClosedFormError
from symtppf.model.symbols import gamma

SLOTS = 64
GAMMA = SLOTS - 1
RING = fmpq_mpoly_ctx.get(("g", SLOTS), "lex")
ONE = RING.constant(1)
_STEP_COST = 12
_FACTORED_DIVISOR = 20


def too_large(what: str) -> NoClosedFormError:
    return NoClosedFormError(f"the formula would need too many {what}")


def to_fmpq(number: Any) -> fmpq:
    return fmpq(int(number.p), int(number.q))


def used(polynomial: fmpq_mpoly) -> list[int]:
    """The slots of the generators that occur in ``polynomial``."""
    if polynomial.is_constant():
        return []
    return [slot for slot, degree in enumerate(polynomial.degrees()) if degree > 0]


def coefficients_in(polynomial: fmpq_mpoly, slot: int) -> list[fmpq_mpoly]:
    """The coefficients of the powers of one generator, from the constant up."""
    result = []
    while not polynomial.is_zero():
        polynomial, rest = divmod(polynomial, RING.gen(slot))
        result.append(rest)
    return result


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
        result, base = self.field.one, self if exponent >= 0 else self.field.inverse(self)
        for _ in range(abs(exponent)):
            result = result * base
        return result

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


class Field:
    """The generators met so far, and the work that may still be done with them.

    ``sample`` gives each symbol a generic rational value. Work is counted in products of terms,
    so a derivation stops at the same place on every machine.
    """

    def __init__(self, sample: Callable[[sp.Symbol], fmpq], budget: float) -> None:
        self.sample, self.budget = sample, budget
        self.values: dict[int, sp.Expr] = {}
        self.angles: dict[int, Element] = {}  # by the slot of the cosine; the sine is one lower
        self.exponents: dict[int, Element] = {}
        self.radicands: dict[int, Element] = {}
        self._relations: dict[int, tuple[fmpq_mpoly, fmpq_mpoly]] = {}
        self._replaced: dict[int, tuple[fmpq_mpoly, fmpq_mpoly]] = {}
        self._algebraic: set[int] = set()
        self._known: dict[sp.Expr, Element] = {}
        self.height = 0
        self.zero, self.one = Element(self, RING.constant(0)), Element(self, ONE)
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
            terms = enumerate(reversed(expr.poly.all_coeffs()))
            self._relations[slot] = sum(to_fmpq(c) * RING.gen(slot) ** k for k, c in terms), ONE
            self._algebraic.add(slot)
        return Element(self, RING.gen(slot))

    def _square_root(self, expr: sp.Expr) -> Element:
        if expr.base.is_Integer:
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
        self._relations[slot] = radicand.den * RING.gen(slot) ** 2 - radicand.num, radicand.den
        if self._algebraic.issuperset(used(radicand.num) + used(radicand.den)):
            self._algebraic.add(slot)
        return Element(self, RING.gen(slot))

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
        self.budget -= (work + _STEP_COST) * (1 + self.height // 64)
        if self.budget < 0:
            raise too_large("terms")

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
        return sum(products, RING.constant(0))

    def cancelled(self, num: fmpq_mpoly, den: fmpq_mpoly) -> Element:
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
            number = reduce(
                mul, (p**k for p, k in den.factor()[1] if self._algebraic.issuperset(used(p))), ONE
            )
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
        left, right = (_univariate(p, slot) for p in (number, self._relations[slot][0]))
        return sum(c * RING.gen(slot) ** k for k, c in enumerate(left.xgcd(right)[1].coeffs()))

    @property
    def bits(self) -> int:
        """A precision that is ample for constants as long as the plant's."""
        return 1024 + 4 * self.height

    def vanishes(self, polynomial: fmpq_mpoly) -> bool | None:
        """True and False are proved. None means that it could not be told."""
        if polynomial.is_zero() or all(self.values[s].is_Symbol for s in used(polynomial)):
            return polynomial.is_zero()
        for bits in ladder(growth=8):
            with precision(bits):
                if not self.ball(polynomial).contains(0):
                    return False
            if bits == 8 * LOW_BITS and self._is_proved_zero(polynomial):
                return True
        return None

    def _is_proved_zero(self, polynomial: fmpq_mpoly) -> bool:
        slots = used(polynomial)
        relations = {s: self._relations[s][0] for s in self._algebraic.intersection(slots)}
        minimal = {s: _univariate(p, s) for s, p in relations.items() if used(p) == [s]}
        if minimal and all(self._is_zero_number(p, minimal) for p in _split(polynomial, minimal)):
            return True
        terms = (
            sp.Mul(sp.Rational(int(c.p), int(c.q)), *(self.values[s] ** int(k[s]) for s in slots))
            for k, c in polynomial.terms()
        )
        return is_zero(sp.Add(*terms))

    def _is_zero_number(self, number: fmpq_mpoly, minimal: dict[int, fmpq_poly]) -> bool:
        """Liouville's test of a polynomial in algebraic numbers, which needs no relation of theirs.

        A multiple of it is an algebraic integer. Unless that is zero, the product of its conjugates
        is at least 1, and so it cannot be smaller than the others are large.
        """
        with precision(LOW_BITS):
            multiple = arb(lcm(*(int(c.q) for c in number.coeffs())))
            conjugates, sizes = 1, {}
            for slot in used(number):
                whole = minimal[slot].numer()
                multiple *= abs(whole.leading_coefficient()) ** number.degrees()[slot]
                conjugates *= whole.degree()
                sizes[slot] = acb_poly(whole).root_bound()
            largest = multiple * sum(
                abs(c) * prod(sizes[s] ** powers[s] for s in sizes) for powers, c in number.terms()
            )
            least = 1 / (multiple * largest.max(1) ** (conjugates - 1))
        if (bits := LOW_BITS + 2 * int(log2_size(1 / least))) > MAX_BITS:
            return False
        with precision(bits):
            return bool(abs(self.ball(number)) < least)

    @property
    def has_root_objects(self) -> bool:
        """Whether a generator is a ``CRootOf``, whose relations with its conjugates are unknown."""
        return any(isinstance(value, sp.CRootOf) for value in self.values.values())

    def ball(self, polynomial: fmpq_mpoly) -> acb:
        point = {slot: sampled(self.values[slot], self.sample) for slot in used(polynomial)}
        total = acb(0)
        for powers, coefficient in polynomial.terms():
            factors = (integer_power(point[s], int(powers[s])) for s in point if powers[s])
            total += reduce(mul, factors, acb(coefficient))
        return total


def sampled(expr: sp.Expr, sample: Callable[[sp.Symbol], fmpq]) -> acb:
    """A ball around ``expr`` at the sample point."""
    return to_ball(expr, {symbol: acb(sample(symbol)) for symbol in expr.free_symbols})


def _find(table: dict[int, Element], wanted: Element) -> tuple[int, int]:
    """The slot that holds ``wanted`` or its negative, and the sign; the sign is 0 if none does."""
    for slot, held in table.items():
        if held.den == wanted.den and held.num in (wanted.num, -wanted.num):
            return slot, 1 if held.num == wanted.num else -1
    return 0, 0


def _split(polynomial: fmpq_mpoly, kept: Container[int]) -> list[fmpq_mpoly]:
    """Its coefficients, as a polynomial in the generators other than those ``kept``."""
    parts = [polynomial]
    for slot in used(polynomial):
        if slot not in kept:
            parts = [c for part in parts for c in coefficients_in(part, slot) if not c.is_zero()]
    return parts


def _univariate(polynomial: fmpq_mpoly, slot: int) -> fmpq_poly:
    return sum(fmpq_poly([c]).left_shift(int(powers[slot])) for powers, c in polynomial.terms())
