"""Checks a claimed list of roots in ball arithmetic, trusting nothing of how it was found."""

from math import inf

from symtppf.arithmetic.precision import precision
from symtppf.errors import ProofError
from symtppf.spectrum.counts.in_balls import count_in_balls, enclosing_rectangle
from symtppf.spectrum.discs.disc import Disc
from symtppf.spectrum.discs.in_balls import holds
from symtppf.spectrum.function.characteristic import Characteristic


def prove_roots(function: Characteristic, discs: list[Disc], line: float) -> float:
    """Prove that ``discs`` hold their multiplicities, and all the roots right of ``line``.

    Returns the line, which differs from the one given only if that was −inf and cannot be.
    """
    total = sum(disc.multiplicity for disc in discs)
    reach = function.length_scale
    _prove_disjoint(discs)
    for disc in discs:
        where = f"the disc about {complex(disc.center):.10g}"
        if not _holds(function, disc):
            raise ProofError(f"{where} could not be proved to hold {disc.multiplicity} root(s)")
        with precision(disc.bits):
            if line > -inf and not disc.real > line:
                raise ProofError(f"{where} could not be proved right of Re s = {line:.10g}")
    if line == -inf:
        if function.is_polynomial and total == function.degree:
            return line
        return prove_roots(function, discs, min(float(d.center.real) for d in discs) - reach)
    box = enclosing_rectangle(function, line)
    count = count_in_balls(function, box, 20_000 + 200 * total)
    if count is None:
        raise ProofError(f"the roots right of Re s = {line:.10g} could not be counted in balls")
    if count != total:
        raise ProofError(f"{count} roots lie right of Re s = {line:.10g}, and {total} are listed")
    return line


def _prove_disjoint(discs: list[Disc]) -> None:
    """From the bottom up, each disc is compared with those that reach its height."""
    with precision(max((disc.bits for disc in discs), default=64)):
        reaching: list[Disc] = []
        for disc in sorted(discs, key=lambda disc: disc.box.imag.lower()):
            bottom = disc.box.imag.lower()
            reaching = [other for other in reaching if not other.box.imag < bottom]
            if any(disc.meets(other) for other in reaching):
                raise ProofError(
                    f"the disc about {complex(disc.center):.10g} could not be proved apart from "
                    "the others"
                )
            reaching.append(disc)


def _holds(function: Characteristic, disc: Disc) -> bool:
    for extra_bits, extra_order in ((64, 3), (512, 8), (4096, 24)):
        with precision(disc.bits + extra_bits):
            if holds(function, disc, function.taylor(disc.center, disc.multiplicity + extra_order)):
                return True
    return False
