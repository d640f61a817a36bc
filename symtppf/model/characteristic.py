"""A system given by its characteristic function: a formula, a matrix of them, or coefficients."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any, Literal

import numpy as np
import sympy as sp
from flint import acb, acb_mat, fmpq_mpoly

from symtppf._cached import cached_property
from symtppf._sizes import has_more_entries
from symtppf.arithmetic.precision import LOW_BITS, precision
from symtppf.errors import InputError, InputTypeError, LimitError
from symtppf.model import terms
from symtppf.model.clearing import cleared
from symtppf.model.description import Model, System, WrittenDelay
from symtppf.model.domain import Domain
from symtppf.model.formula import read_formula, read_variable, varies
from symtppf.model.identities import is_nonzero, sample
from symtppf.model.matrix import MAX_SHOWN, is_list
from symtppf.model.matrix_text import check_rectangular, split_matrix
from symtppf.model.quasi import (
    ONE,
    QuasiPolynomial,
    advanced_by,
    kept_apart,
    least_delay,
    substituted_all,
    system_from,
)
from symtppf.model.quotients import Quotient, Ring, lowest_terms, written_formulas
from symtppf.model.reader import (
    MatrixLike,
    Number,
    Numbers,
    Substitution,
    located,
    named_values,
    parameter_values,
)
from symtppf.model.removable import ball_at
