"""A `Quotient` as double-precision code: a table of coefficients, and Horner's rule.

The variable is x = γ / unit. For x > 1 the table is read backwards in powers of 1/x, which divides
numerators and denominator alike by a power of x, so that no high degree overflows.
"""

import math
import textwrap
from collections.abc import Sequence

import numpy as np
from flint import arb

from symtppf.arithmetic.ball_tools import log2_size
from symtppf.arithmetic.constants import nearest_double
from symtppf.errors import LimitError
from symtppf.formats.export import check_language, commented, function_name
from symtppf.formats.quotient import Quotient

_ROUNDING = 2.0**-53
# Smaller coefficients change no double, and compilers warn of literals that underflow.
_LEAST = 1e-300
_LINE_LENGTH = 88

_PYTHON = """\
import math

import numpy

{notes}
def {name}(gamma):
    \"\"\"{summary}\"\"\"
    # The numerators row by row, then the denominator, by falling powers of x.
    table = numpy.array([
{table}
    ])
    gamma = float(gamma)
    x = gamma / {unit}
    if x > 1:
        x, table = 1 / x, table[:, ::-1]
    sums = numpy.zeros({count})
    for column in table.T:
        sums = sums * x + column
    return (math.exp(-{decay} * gamma) * (sums[:-1] / sums[-1])).reshape({rows}, {columns})
"""
_MATLAB = """\
function result = {name}(gamma)
    % {summary}
{notes}
    % The numerators row by row, then the denominator, by falling powers of x.
    table = [
{table}
    ];
    gamma = double(gamma);
    x = gamma / {unit};
    if x > 1
        x = 1 / x;
        table = fliplr(table);
    end
    sums = zeros({count}, 1);
    for column = table
        sums = sums * x + column;
    end
    result = reshape(exp(-{decay} * gamma) * (sums(1:end-1) / sums(end)), {columns}, {rows}).';
end
"""
_JULIA = """\
# {summary}
{notes}
function {name}(gamma)
    # The numerators row by row, then the denominator, by falling powers of x.
    table = [
{table}
    ]
    gamma = float(gamma)
    x = gamma / {unit}
    sums = [x > 1 ? evalpoly(1 / x, row) : evalpoly(x, reverse(row)) for row in table]
    entries = exp(-{decay} * gamma) .* (sums[1:end-1] ./ sums[end])
    return permutedims(reshape(entries, {columns}, {rows}))
end
"""
_C = """\
#include <math.h>

/* {summary} It is written to result row by row. */
{notes}
void {name}(double gamma, double result[{entries}])
{{
    /* The numerators row by row, then the denominator, by falling powers of x. */
    static const double table[{count}][{length}] = {{
{table}
    }};
    const int backwards = gamma > {unit};
    const double x = backwards ? {unit} / gamma : gamma / {unit};
    double sums[{count}] = {{0}};
    for (int i = 0; i < {count}; i++)
        for (int k = 0; k < {length}; k++)
            sums[i] = sums[i] * x + table[i][backwards ? {length} - 1 - k : k];
    for (int i = 0; i < {entries}; i++)
        result[i] = exp(-{decay} * gamma) * (sums[i] / sums[{entries}]);
}}
"""
# For each language: the function, one row of its table, and what continues a line.
_TEMPLATES = {
    "python": (_PYTHON, "[{}],", ""),
    "matlab": (_MATLAB, "{};", " ..."),
    "julia": (_JULIA, "[{}],", ""),
    "c": (_C, "{{{}}},", ""),
}


class Table:
    """The doubles of a `Quotient`, each rounded to ``digits`` digits if that is given.

    ``scale`` is about the size of the roots of its polynomials.
    """

    def __init__(self, quotient: Quotient, scale: float, digits: int | None = None) -> None:
        self.shape, self.unit = quotient.shape, 2.0 ** round(math.log2(scale))
        polynomials = (*quotient.numerators, quotient.denominator)
        powers = range(max(polynomial.degree() for polynomial in polynomials), -1, -1)
        balls = [[p[k] * arb(self.unit) ** k for k in powers] for p in polynomials]
        shrink = arb(2) ** -round(max(map(log2_size, balls[-1])))
        values = np.array([[float(ball * shrink) for ball in row] for row in balls])
        if not np.isfinite(values).all():
            raise LimitError("a coefficient is past the range of doubles; rescale the model")
        rounded = np.vectorize(lambda value: float(f"{value:.{min(digits or 17, 17)}g}"))
        self.coefficients = rounded(np.where(abs(values) < _LEAST, 0.0, values))
        self.decay = float(rounded(nearest_double(quotient.decay).real))

    def __call__(self, point: arb) -> list[arb]:
        """Balls that hold what the code gives at γ = ``point``, by a running error bound."""
        gamma = float(point)
        x, table = gamma / self.unit, self.coefficients
        if x > 1:
            x, table = 1 / x, table[:, ::-1]
        sums, bounds = np.zeros((2, len(table)))
        for column in table.T:
            sums = sums * x + column
            bounds = bounds * x + abs(sums)
        # Each step rounds twice, and x is rounded too. The exponent's error grows with its size.
        *above, below = (arb(s, 3 * _ROUNDING * b) for s, b in zip(sums, bounds, strict=True))
        factor = arb(math.exp(-self.decay * gamma)) * arb(1, (4 + self.decay * gamma) * _ROUNDING)
        return [entry / below * factor for entry in above]

    def source(self, language: str, name: str, notes: Sequence[str]) -> str:
        """A function ``name(gamma)``, with ``notes`` as comments."""
        language = check_language(language)
        template, row, continuation = _TEMPLATES[language]
        lines = []
        for values in self.coefficients.tolist():
            text = row.format(", ".join(map(repr, values)))
            indents = {"initial_indent": 8 * " ", "subsequent_indent": 9 * " "}
            cut = textwrap.wrap(text, _LINE_LENGTH, break_on_hyphens=False, **indents)  # type: ignore[arg-type]
            lines.append(f"{continuation}\n".join(cut))
        (rows, columns), (count, length) = self.shape, self.coefficients.shape
        comments = commented(notes, language).rstrip("\n")
        return template.format(
            name=function_name(name),
            summary=f"A {rows} x {columns} matrix. Generated by symtppf.",
            notes=f"\n{comments}" if language == "python" else comments,
            table="\n".join(lines),
            unit=self.unit,
            decay=self.decay,
            rows=rows,
            columns=columns,
            entries=rows * columns,
            count=count,
            length=length,
        )
