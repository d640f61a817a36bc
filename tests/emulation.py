"""Other machines, as far as this process can be made to behave like them."""

import numpy as np


def shorten_longdouble(wanted):
    """If ``wanted``, make NumPy's longdouble a double, as it is on Windows and Apple silicon."""
    if wanted:
        np.longdouble, np.clongdouble = np.float64, np.complex128
        from symtppf.arithmetic.bounded import EXTENDED

        assert EXTENDED is np.float64, "the package was imported too early"
