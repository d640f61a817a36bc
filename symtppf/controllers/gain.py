"""The static gains of the truncated predictor (TPF) and truncated pseudo-predictor (TPPF)."""

from dataclasses import dataclass, replace
from typing import cast

import mpmath
import numpy as np
import sympy as sp
from flint import arb

from symtppf._cached import cached_property
from symtppf._sizes import has_more_entries
from symtppf.arithmetic.ball_tools import to_accuracy
from symtppf.arithmetic.bounded import Array
from symtppf.arithmetic.kernel import compiled
from symtppf.arithmetic.numbers import Real, real_result
from symtppf.arithmetic.precision import bits_for, check_digits
from symtppf.controllers.gain_matrix import GainMatrix, stable_modes
from symtppf.controllers.loop import Controller, search_range
from symtppf.controllers.periodic import periodic_gain
from symtppf.controllers.problem import designed_loop
from symtppf.controllers.small_gain import small_gain_holds
from symtppf.errors import (
    InputError,
    InputTypeError,
    LimitError,
    NoClosedFormError,
    UncontrollableError,
)
from symtppf.formats.display import displayed
from symtppf.formats.export import commented, latex
from symtppf.model.computed import Matrix
from symtppf.model.description import Record, System
from symtppf.model.matrix import is_list
from symtppf.model.parser import spelled
from symtppf.model.plant import Plant
from symtppf.model.reader import (
    Number,
    Numbers,
    Substitution,
    named_values,
    parameter_values,
    positive_gamma,
    require_values,
    substituted,
    with_own_values,
)
from symtppf.model.symbols import gamma as GAMMA
from symtppf.model.time import require_no_period
from symtppf.model.typeset import brief, plain
from symtppf.symbolic.design import LowGain, low_gain, read_horizon
from symtppf.symbolic.printed import printed_gain
from symtppf.symbolic.programs import gain_code

# Enough to fill a double.
_DIGITS = 16
# The digits of a coefficient that Jupyter shows for floating-point data.
_SHOWN_DIGITS = 6

# A range can be longer than any memory, so it is counted before it is copied.
_MAX_LISTED = 20_000_000


@dataclass(frozen=True, repr=False)
class Gain(Controller):
    """The feedback u = K(γ) x, with K = F e^((A+BF)h) e^(−Ah). Made by `tpf` and `tppf`."""

    name: str
    design: LowGain
    horizon: sp.Expr

    @property
    def plant(self) -> Plant:
        """The plant that the gain was designed for."""
        return self.design.plant

    @cached_property
    def parameters(self) -> tuple[sp.Symbol, ...]:
        """The symbols other than γ that have no value yet, by name."""
        return tuple(sorted({*self.plant.parameters, *self.horizon.free_symbols}, key=str))

    @cached_property
    def expr(self) -> sp.ImmutableMatrix:
        """K as an m × n matrix in γ. NoClosedFormError if it is too long to write out in full.

        SymPy's ``expr.subs("gamma", 0.3)`` changes nothing, because a string is not the real symbol
        `symtppf.gamma`. Use ``gain(0.3)`` for γ, and ``gain.subs(...)`` for parameters.
        """
        return self.design.gain(self.horizon)

    @cached_property
    def closed_form(self) -> bool:
        """Whether `expr` exists. If not, `latex`, `code` and everything numerical still work."""
        try:
            return self.expr is not None
        except NoClosedFormError:
            return False

    @property
    def conditions(self) -> tuple[sp.Basic, ...]:
        """The relations between the parameters, and on γ, under which `expr` holds."""
        return *self.design.gain_conditions(self.horizon), *self.design.gamma_conditions

    def __call__(self, gamma: Numbers, digits: int | None = None) -> Array | mpmath.matrix:
        """K at γ, as an array of shape (..., m, n); with ``digits``, as an ``mpmath.matrix``."""
        require_values(self.parameters)
        shape = self.plant.inputs, self.plant.states
        if digits is not None:
            if is_list(gamma):
                raise InputTypeError("digits= takes one gamma at a time; call the gain for each")
            return _Matrix(shape, self._precise(gamma, check_digits(digits)), digits)
        points = _points(gamma)
        if points.dtype == float and points.size:
            self.check_gamma(positive_gamma(points.min()))
        if points.dtype == float and (formula := self.design.short_gain(self.horizon)) is not None:
            values = compiled(formula, (GAMMA,)).numpy(points)
        else:
            values = np.array([self._precise(point, _DIGITS) for point in points.flat], dtype=float)
        return values.reshape(*points.shape, *shape)

    def _precise(self, gamma: Numbers, digits: int) -> list[Real]:
        value = positive_gamma(gamma)
        if value.free_symbols:
            raise InputError(
                f"gamma must be a number here, not {brief(value)}; .expr is the formula"
            )
        matrix = GainMatrix(self.design, self.horizon, value)
        balls = to_accuracy(lambda: matrix.ball().entries(), bits_for(digits))
        return [real_result(ball.real, digits) for ball in balls]

    def subs(self, /, *pairs: Substitution, **values: Number) -> "Gain":
        """The gain with values for some parameters, as keywords or a dictionary.

        It is designed anew, so it is right also where the general formula's conditions fail.
        """
        values = named_values(pairs, values)
        if GAMMA.name in map(spelled, values):
            raise InputError(
                "gamma is not set by subs; gain(0.3) gives the matrix, and "
                "gain.closed_loop(0.3) the loop"
            )
        given = parameter_values(values, self.parameters)
        plant = with_own_values(self.plant, values, self.parameters)
        try:
            design = self.design if plant is self.plant else self._redesigned(plant)
        except UncontrollableError as error:
            broken = self.design.broken_conditions(given)
            reason = f"the gain needs {' and '.join(broken)}. Here " if broken else ""
            raise UncontrollableError(f"{reason}{error}") from None
        return Gain(self.name, design, read_horizon(substituted(self.horizon, given, "horizon")))

    def _redesigned(self, plant: Plant) -> LowGain:
        return low_gain(plant, slower_than=self.design.slower_than)

    def check_gamma(self, gamma: sp.Expr) -> None:
        self.design.check_gamma(gamma)

    def close(self, plant: Plant, gamma: sp.Expr) -> System:
        matrix = GainMatrix(self.design, self.horizon, gamma)
        system = plant.system_with(matrix, matrix.domain)
        if plant.state_matrix != self.plant.state_matrix:
            return system
        return replace(system, fixed=stable_modes(self.design))

    def problem(self, plant: Plant, gamma: sp.Expr) -> Record | None:
        horizon = self.horizon if self.name == "tppf" else None
        return designed_loop(self.name, self.design, horizon, plant, gamma)

    def gamma_range(self, plant: Plant) -> tuple[float, float]:
        typical, limit = search_range(plant, self.horizon, plant.period)
        return typical, self.design.least_gamma + limit

    def is_stable_up_to(self, epsilon: arb) -> bool:
        return small_gain_holds(self.design, self.horizon, epsilon, room=arb(1))

    def latex(self, digits: int | None = None, *, stages: bool = False) -> str:
        r"""The formula for LaTeX's math mode, with named parts if it is long.

        It is exact: `expr` if that fits a page, and otherwise in stages. Only for floating-point
        data does it fall back on decimals. A rounded formula starts with a comment that says how
        many digits its values keep.

        Args:
            digits: Show each coefficient as a decimal with so many correct digits.
            stages: Give the exact stages, even if there is a closed form. They are often shorter.

        Raises:
            NoClosedFormError: There is no closed form, and a parameter has no value or over 16
                modes are controlled.

        Example:
            >>> print(tppf(Plant(0, B=3, delays="pi")).latex(digits=4))
            % The values keep 3 digits of the largest entry for 1e-07 <= gamma <= 1.
            \left[\begin{matrix}- 0.3333 \gamma \mathrm{e}^{- 3.142 \gamma}\end{matrix}\right]
        """
        count = None if digits is None else check_digits(digits)
        printed = printed_gain(self.design, self.horizon, count, stages=stages)
        return commented([printed.note], "latex") + latex(printed.formula)

    def code(self, language: str) -> str:
        """The source of a stand-alone function of γ and the parameters.

        Args:
            language: "python", "c", "matlab" or "julia", in double precision, with a comment on
                the digits that are kept; or "mpmath", for Python at any precision.

        Raises:
            NoClosedFormError: As for `latex`. Code for mpmath needs only the parameters' values.

        Example:
            >>> source = tpf(Plant(0, B=1, delays=1)).code("c")
            >>> print(source[source.index("void") :], end="")
            void tpf(double gamma, double result[1])
            {
                result[0] = -gamma;
            }
        """
        return gain_code(self.design, self.horizon, language, self.name)

    def __eq__(self, other: object) -> bool:
        return self._key == other._key if isinstance(other, Gain) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key)

    @property
    def _key(self) -> tuple[object, ...]:
        return (
            self.name,
            self.plant,
            self.horizon,
            self.design.modes.stable,
            self.design.slower_than,
        )

    def __reduce__(self) -> tuple[object, ...]:
        return Gain, (self.name, self.design, self.horizon)

    def __repr__(self) -> str:
        usual = self.name == "tpf" or self.horizon == self.plant.total_delay
        horizon = "" if usual else f", horizon={plain(self.horizon)!r}"
        return f"{self.name}({self.plant!r}{horizon}{self.design.options})"

    def _repr_latex_(self) -> str | None:
        try:
            printed = printed_gain(self.design, self.horizon)
        except NoClosedFormError:
            return None
        if printed.note:  # A notebook is better served by few digits than by pages of them.
            printed = printed_gain(self.design, self.horizon, _SHOWN_DIGITS)
        name = rf"F_{{\mathrm{{{self.name.upper()}}}}}"
        return displayed(name, printed.formula, self.conditions, printed.note)


class GainController(Controller):
    """A controller that is built around a static ``gain``."""

    gain: Gain

    @property
    def plant(self) -> Plant:
        return self.gain.plant

    @property
    def parameters(self) -> tuple[sp.Symbol, ...]:
        return self.gain.parameters

    def gamma_range(self, plant: Plant) -> tuple[float, float]:
        return self.gain.gamma_range(plant)

    def check_gamma(self, gamma: sp.Expr) -> None:
        self.gain.check_gamma(gamma)


def design_of(controller: Controller | None) -> LowGain | None:
    """The low-gain design that ``controller`` is built on, if it has one."""
    gain = controller.gain if isinstance(controller, GainController) else controller
    return gain.design if isinstance(gain, Gain) else None


def tpf(plant: Plant, *, slower_than: Number | None = None) -> Gain:
    """The truncated predictor feedback u = F x, with F = −BᵀP(γ).

    Args:
        plant: The plant to design for. It may have parameters.
        slower_than: Also control the stable modes with Re λ > −``slower_than``, as in `low_gain`.

    Returns:
        The gain for every γ: a formula, a function and a controller in one. For a plant with a
        period it is a `PeriodicGain`.

    Raises:
        UncontrollableError: The input cannot move a mode that is to be controlled.

    Example:
        >>> gain = tpf(Plant([[0, 1], [0, 0]], B=[0, 1], delays=1))
        >>> gain.expr
        Matrix([[-gamma**2, -gamma*(gamma + 2)]])
        >>> gain(0.5)
        array([[-0.25, -1.25]])
    """
    if _is_periodic(plant, slower_than):
        return cast(Gain, periodic_gain("tpf", plant, 0))
    return Gain("tpf", low_gain(plant, slower_than=slower_than), sp.S.Zero)


def tppf(plant: Plant, horizon: Number | None = None, *, slower_than: Number | None = None) -> Gain:
    """The truncated pseudo-predictor feedback u = F e^((A+BF)h) e^(−Ah) x.

    Args:
        plant: The plant to design for. It may have parameters.
        horizon: h, as a number or a name; by default the sum of the delays. It is never γ: the
            gain at γ = 0.5 is ``tppf(plant)(0.5)``.
        slower_than: Also control the stable modes with Re λ > −``slower_than``, as in `low_gain`.

    Returns:
        The gain for every γ: a formula, a function and a controller in one. For a plant with a
        period it is a `PeriodicGain`, and h may depend on t.

    Raises:
        UncontrollableError: The input cannot move a mode that is to be controlled.

    Example:
        >>> tppf(Plant(0, B=1, delays="tau")).expr
        Matrix([[-gamma*exp(-gamma*tau)]])
        >>> tppf(Plant(0, B=1, delays=1), horizon="h").subs(h=2)("1/2", digits=25)[0, 0]
        mpf('-0.1839397205857211607977619')
    """
    if _is_periodic(plant, slower_than):
        length = plant.total_delay if horizon is None else horizon
        return cast(Gain, periodic_gain("tppf", plant, length))
    design = low_gain(plant, slower_than=slower_than)
    return Gain("tppf", design, plant.total_delay if horizon is None else read_horizon(horizon))


def precise_matrix(matrix: Matrix, digits: int) -> mpmath.matrix:
    """A real ``matrix`` without parameters, to so many digits."""
    balls = to_accuracy(lambda: matrix.ball().entries(), bits_for(check_digits(digits)))
    return _Matrix(matrix.shape, [real_result(ball.real, digits) for ball in balls], digits)


def _is_periodic(plant: object, slower_than: Number | None) -> bool:
    """Such a plant gets a `PeriodicGain`, which has the members of a `Gain` but no formula."""
    if isinstance(plant, Plant) and slower_than is not None:
        require_no_period(plant.period, "slower_than")
    return isinstance(plant, Plant) and plant.period is not None


def _points(gamma: Numbers) -> np.ndarray:
    """The values of γ: checked doubles if nothing is lost that way, else as they were given."""
    if not isinstance(gamma, np.ndarray) and has_more_entries(gamma, _MAX_LISTED):
        raise LimitError(f"gamma is past the limit of {_MAX_LISTED} values; give fewer at a time")
    try:
        points = np.asarray(gamma)
    except ValueError:
        raise InputError("gamma must be a number or a rectangular array of numbers") from None
    if points.dtype.kind not in "iu" and points.dtype != float:
        return np.asarray(gamma, dtype=object)
    points = points.astype(float)
    for value in points[~(np.isfinite(points) & (points > 0))][:1]:
        raise InputError(f"gamma must be a positive real number, not {value}")
    return points


class _Matrix(mpmath.matrix):
    """An ``mpmath.matrix`` whose entries print their correct digits."""

    def __init__(self, shape: tuple[int, int], entries: list[Real], digits: int) -> None:
        rows, columns = shape
        super().__init__([entries[k * columns : (k + 1) * columns] for k in range(rows)])
        self.digits = digits

    def __getitem__(self, key: tuple[int, int]) -> Real:
        entry = super().__getitem__(key)
        return real_result(entry, self.digits) if isinstance(entry, mpmath.mpf) else entry

    def transpose(self) -> "_Matrix":
        """The transpose, which prints the same digits."""
        entries = [self[i, j] for j in range(self.cols) for i in range(self.rows)]
        return _Matrix((self.cols, self.rows), entries, self.digits)

    T = property(transpose)

    def __array__(self, dtype: np.dtype | None = None, copy: bool | None = None) -> np.ndarray:
        # Without this, NumPy would iterate over the entries, and lose the shape.
        return np.array(self.tolist(), dtype=dtype)

    def __reduce__(self) -> tuple[object, ...]:
        return _Matrix, ((self.rows, self.cols), list(self), self.digits)
