"""A certificate as an object, and the call that has it checked."""

import json
import os
from dataclasses import dataclass
from typing import Any

from mpmath import libmp

from symtppf._files import write_atomically
from symtppf.arithmetic.numbers import Real, real_result
from symtppf.arithmetic.precision import bits_for, precision
from symtppf.errors import FileError, InputError, InputTypeError
from symtppf.verify import Outcome, check, check_file
from symtppf.verify.reading import SECONDS, NoCertificateError, rational


@dataclass(frozen=True, repr=False)
class Certificate:
    """A claim about a problem, with the evidence that proves it. ``text`` is the file's JSON.

    Results carry one as ``certificate`` after ``prove=True``. It prints as the ``theorem`` that
    the checker accepted.
    """

    text: str
    theorem: str

    @property
    def problem(self) -> dict[str, Any]:
        """A copy of the problem, with the keys of a plant file and entries as exact strings."""
        return json.loads(self.text)["problem"]

    @property
    def claim(self) -> dict[str, Any]:
        """A copy of the claim."""
        return json.loads(self.text)["claim"]

    def pair(self, key: str, digits: int) -> tuple[Real, Real]:
        """The two numbers of the claim's ``key``, as results that print with so many digits."""
        low, high = self.claim[key]
        return _result(low, digits, "f"), _result(high, digits, "c")

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the file, completely or not at all. Raises FileError if that is not possible."""
        write_atomically(path, self.text)

    def __str__(self) -> str:
        return self.theorem

    def __repr__(self) -> str:
        return f"<certificate of {self.claim['kind']}, {len(self.text)} bytes>"


def _result(number: str, digits: int, rounding: str) -> Real:
    if (value := rational(number)) is None:
        return real_result(float(number), digits)
    bits = bits_for(digits)
    return real_result(libmp.from_rational(int(value.p), int(value.q), bits, rounding), digits)


def verify(
    certificate: Certificate | dict[str, Any] | str | os.PathLike[str], *, seconds: float = SECONDS
) -> Outcome:
    """Check a certificate, given as the object, the path of its file, or that file's parsed JSON.

    The verdict is true if the claim holds, and then prints as the theorem. Otherwise it prints
    the step that failed, or that ``seconds`` did not do. Raises InputError if the data
    are no certificate, and FileError if the file cannot be read.

    >>> import symtppf as st
    >>> result = st.gamma_sup(st.tpf(st.Plant(0, 1, delays=1)), digits=4, prove=True)
    >>> print(str(st.verify(result.certificate)).splitlines()[-1])
    Above that range, stability is first lost at a value of gamma in [1.57079, 1.5708].
    """
    if isinstance(certificate, str | os.PathLike):
        try:
            with precision(64):  # This takes the lock on FLINT's precision.
                return check_file(certificate, seconds)
        except NoCertificateError as error:
            raise InputError(f"{certificate} is no certificate: {error}") from None
        except OSError as error:
            raise FileError(f"cannot read {certificate}: {error.strerror}") from None
    if not isinstance(certificate, Certificate | dict):
        raise InputTypeError(
            f"expected a certificate or a path, not a {type(certificate).__name__}"
        )
    try:
        text = json.dumps(certificate) if isinstance(certificate, dict) else certificate.text
        with precision(64):
            return check(text.encode(), seconds)
    except (NoCertificateError, TypeError, RecursionError) as error:
        raise InputError(f"this is no certificate: {error}") from None
