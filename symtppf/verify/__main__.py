"""Exits with 0 if the claim holds, 1 if it is not established, 2 if the file is no certificate."""

import argparse

from . import check_file
from .reading import SECONDS, NoCertificateError

if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m verify", description=__doc__)
    parser.add_argument("file", help="a certificate")
    parser.add_argument("--seconds", type=float, default=SECONDS, help="the time allowed")
    arguments = parser.parse_args()
    try:
        print(outcome := check_file(arguments.file, arguments.seconds))
    except (NoCertificateError, OSError) as error:
        parser.exit(2, f"No certificate: {error}.\n")
    parser.exit(0 if outcome else 1)
