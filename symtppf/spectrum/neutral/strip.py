"""Searches a neutral function between two heights, where it has finitely many roots."""

from math import inf, log

from symtppf.arithmetic.ball_tools import float_above
from symtppf.errors import NoAnswerError
from symtppf.spectrum.boxed import searched_within
from symtppf.spectrum.function.characteristic import Rectangle
from symtppf.spectrum.function.quasi_polynomial import QuasiPolynomial
from symtppf.spectrum.search import Found


def strip(function: QuasiPolynomial, floor: float, height: float) -> Rectangle:
    """A box from ``floor`` on that holds every root up to that height, well left of its end."""
    delays, polynomials = terms = function.terms()
    # Here the delayed terms of the highest degree sum to at most a half.
    tops = [(abs(p[function.degree]), h) for p, h in zip(polynomials[1:], delays[1:], strict=True)]
    share = log(2 * len(tops))
    line = max(float_above((size.log() + share) / delay) for size, delay in tops if size > 0)
    right = max(line, floor, float_above(terms.root_bound(line))) + function.length_scale
    if not right < inf:
        raise NoAnswerError("the roots of this neutral equation pass the range of doubles")
    return Rectangle(floor, right, -height, height)


def search_strip(function: QuasiPolynomial, floor: float, height: float, want: int | None) -> Found:
    """The ``want`` rightmost roots up to about that height, or all right of ``floor`` if fewer."""
    return searched_within(function, strip(function, floor, height), want)
