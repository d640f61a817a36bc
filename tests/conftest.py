import os

import matplotlib
import numpy as np

matplotlib.use("agg")


def pytest_addoption(parser):
    parser.addoption(
        "--short-longdouble",
        action="store_true",
        help="make NumPy's longdouble a double, as it is on Windows and Apple silicon",
    )


def pytest_configure(config):
    if config.getoption("--short-longdouble"):
        np.longdouble, np.clongdouble = np.float64, np.complex128
        from symtppf.arithmetic.bounded import EXTENDED

        assert EXTENDED is np.float64, "the package was imported too early"


def pytest_xdist_setupnodes():
    """Workers share the cores, so each gets one thread for linear algebra."""
    for library in ("OPENBLAS", "OMP", "MKL"):
        os.environ.setdefault(f"{library}_NUM_THREADS", "1")
