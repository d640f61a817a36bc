"""Closed-form predictor gains and verified spectra for linear systems with delays.

``__init__.pyi`` lists every public name. Each is imported on first use, so the command starts fast.
"""

import lazy_loader

from symtppf._moved import keep_old_names
from symtppf._verify_call import keep_verify_callable

__version__ = "0.1.0"

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
keep_old_names()
keep_verify_callable()
