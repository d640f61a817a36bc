"""The one FLINT ring of polynomials in which every closed form is derived.

Its variables are slots, which a `Field` fills with γ, parameters and irrational constants.
"""

from flint import fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly

# Every term stores a power for each slot, so more of them would slow all formulas down.
SLOTS = 64
# The slot of γ, which ranks lowest in the ring's order.
GAMMA = SLOTS - 1
RING = fmpq_mpoly_ctx.get(("g", SLOTS), "lex")
ZERO, ONE = RING.constant(0), RING.constant(1)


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


def univariate(polynomial: fmpq_mpoly, slot: int) -> fmpq_poly:
    """A polynomial that uses only ``slot``, as one in a single variable."""
    return sum(fmpq_poly([c]).left_shift(int(powers[slot])) for powers, c in polynomial.terms())


def in_slot(polynomial: fmpq_poly, slot: int) -> fmpq_mpoly:
    """The inverse of `univariate`."""
    return sum(c * RING.gen(slot) ** k for k, c in enumerate(polynomial.coeffs()))
