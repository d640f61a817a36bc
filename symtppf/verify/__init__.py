"""Checks a certificate: a claim about a delay system, with the evidence that proves it.

This folder needs python-flint alone. Wherever it is copied to, ``python -m verify FILE`` runs it.
It trusts nothing in the evidence. docs/proofs.md has the lemmas that the code cites, and says in
which order to read the files. docs/certificates.md has the format.
"""

import os
import time
from dataclasses import dataclass

from flint import ctx

from .claims import CLAIMS
from .problem import Problem
from .reading import MAX_BITS, MAX_BYTES, SECONDS, NotEstablishedError, deadline, parse
from .theorem import theorem

VERSION = 1


@dataclass(frozen=True)
class Outcome:
    """True if the claim ``holds``. It prints as the theorem, or as the step that failed."""

    holds: bool
    text: str

    def __bool__(self) -> bool:
        return self.holds

    def __repr__(self) -> str:
        return self.text


def check(content: bytes, seconds: float = SECONDS) -> Outcome:
    """Judge the text of a certificate. Raises NoCertificateError if it is none."""
    token = deadline.set(time.monotonic() + seconds)
    try:
        certificate = parse(content)
        certificate["version"].integer(VERSION, VERSION)
        certificate.only("version", "problem", "claim", "evidence")
        field, claim, evidence = (certificate[key] for key in ("problem", "claim", "evidence"))
        kind = claim["kind"].text(*(k for k in CLAIMS if (k != "roots") == ("parameter" in field)))
        with ctx.workprec(evidence["bits"].integer(64, MAX_BITS)):
            problem = Problem(field, evidence)
            CLAIMS[kind](problem, claim, evidence)
        return Outcome(True, theorem(problem, field, claim))
    except NotEstablishedError as error:
        return Outcome(False, f"Not established: {error}.")
    finally:
        deadline.reset(token)


def check_file(path: str | os.PathLike[str], seconds: float = SECONDS) -> Outcome:
    with open(path, "rb") as file:
        return check(file.read(MAX_BYTES + 1), seconds)
