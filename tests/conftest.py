import os

import matplotlib
import pytest

from tests.emulation import shorten_longdouble

matplotlib.use("agg")


def pytest_addoption(parser):
    parser.addoption(
        "--short-longdouble",
        action="store_true",
        help="make NumPy's longdouble a double, as it is on Windows and Apple silicon",
    )


def pytest_configure(config):
    shorten_longdouble(config.option.short_longdouble)


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_setupnodes():
    """Workers share the cores, so each gets one thread for linear algebra."""
    for library in ("OPENBLAS", "OMP", "MKL"):
        os.environ.setdefault(f"{library}_NUM_THREADS", "1")
