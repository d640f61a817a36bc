"""An exact gain in stages: the modes, the input as they see it, and the gain in those names.

The rows of T are left Jordan chains of the controlled modes, T_k A = λ_k T_k + T_(k+1), and m_k
rows of its chain follow row k. With G = T B, the Lyapunov equation for V = T W Tᵀ is solved entry
by entry. Then P = Tᵀ V⁻¹ T, and E, which is e^(−Ah) in these coordinates, gives the gain. Complex
rows come in conjugate pairs, no transpose conjugates, and the result is real.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate

import sympy as sp

from symtppf.formats.layout import Names
from symtppf.formats.widths import (
    LINE,
    Piece,
    aligned,
    bracket_size,
    equation_rows,
    pieces_of,
    text_width,
    width,
    wrapped,
)
from symtppf.model.symbols import gamma
from symtppf.model.typeset import plain, typeset, typeset_decimal

#: The eigenvalue in the rows of a `Chain`, and the variable of a polynomial.
MODE, VARIABLE = sp.Symbol("lambda_k"), sp.Symbol("x")


@dataclass(frozen=True)
class NearRoot:
    """The root of ``polynomial``, or else the eigenvalue of A, that is nearest to a decimal."""

    polynomial: sp.Expr | None
    real: str
    imag: str = ""


@dataclass(frozen=True)
class Chain:
    """The rows of T and G for one Jordan chain, in terms of `MODE`, which is each of ``roots``.

    For a simple eigenvalue whose rows would be long they are None: any left eigenvector serves.
    """

    roots: tuple[sp.Expr | NearRoot, ...]
    T: sp.ImmutableMatrix | None = None
    G: sp.ImmutableMatrix | None = None

    @property
    def length(self) -> int:
        """The rows for each root."""
        return 1 if self.T is None else self.T.rows


@dataclass(frozen=True)
class _Line:
    """One equation in both notations. ``right`` is cut into the pieces that stay on one line."""

    text: str
    left: str
    right: list[Piece]


@dataclass(frozen=True)
class Stages:
    """The gain for ``horizon``; or P, if that is None."""

    chains: tuple[Chain, ...]
    horizon: sp.Expr | None

    def latex(self, name: str, names: Names) -> str:
        """An ``aligned`` block. T, G and V are defined only once among the same ``names``."""
        lines = self._lines(name, names)
        rows = [row for line in lines for row in equation_rows(line.left, line.right)]
        return aligned(rows if name else [rows[0].replace(" &= ", "& ", 1), *rows[1:]])

    def text(self, name: str, names: Names) -> str:
        """The same in plain text."""
        return "\n  ".join(line.text for line in self._lines(name, names))

    def _lines(self, name: str, names: Names) -> list[_Line]:
        lines = list(self._result(name))
        if not names.has_stages:
            lines += [*self._gramian(), *self._eigenvalues(), *self._rows()]
        names.has_stages = True
        return lines

    @property
    def _is_diagonal(self) -> bool:
        return all(chain.length == 1 for chain in self.chains)

    def _result(self, name: str) -> Iterator[_Line]:
        if self.horizon is None:
            yield _fixed(f"{name} = T' * inv(V) * T", name, r"T^{\mathrm{T}} V^{-1} T")
            return
        if self.horizon == 0:
            yield _fixed(f"{name} = -G' * inv(V) * T", name, r"- G^{\mathrm{T}} V^{-1} T")
            return
        decay, back = sp.exp(-gamma * self.horizon), sp.exp(-MODE * self.horizon)
        yield _fixed(
            f"{name} = -{plain(decay)} * (E*G)' * inv(V) * E * T",
            name,
            rf"- {typeset(decay)} (E G)^{{\mathrm{{T}}}} V^{{-1}} E T",
        )
        if self._is_diagonal:
            latex = rf"\operatorname{{diag}}\left({typeset(back)}\right)"
            yield _fixed(f"E = diag({plain(back)})", "E", latex)
        else:
            step = -self.horizon
            yield _fixed(
                f"E[k, k+a] = {plain(back)} * ({plain(step)})**a / a!  for a = 0..m_k, else 0",
                "E_{k,k+a}",
                rf"{typeset(back)} \left({typeset(step)}\right)^{{a}} / a!, \quad "
                r"0 \le a \le m_{k}, \text{ else } 0",
            )

    def _gramian(self) -> Iterator[_Line]:
        if self._is_diagonal:
            yield _fixed(
                "V[j, k] = G_j * G_k' / (gamma + lambda_j + lambda_k)",
                "V_{jk}",
                r"\frac{G_{j} G_{k}^{\mathrm{T}}}{\gamma + \lambda_{j} + \lambda_{k}}",
            )
            return
        yield _fixed(
            "V[j, k] = sum of (-1)**(a+b) * binomial(a+b, a) * G_(j+a) * G_(k+b)' / "
            "(gamma + lambda_j + lambda_k)**(a+b+1)  over a = 0..m_j, b = 0..m_k",
            "V_{jk}",
            r"\sum_{a=0}^{m_{j}} \sum_{b=0}^{m_{k}} \binom{a+b}{a} \frac{(-1)^{a+b} G_{j+a} "
            r"G_{k+b}^{\mathrm{T}}}{(\gamma + \lambda_{j} + \lambda_{k})^{a+b+1}}",
        )
        following = [
            sp.Integer(count)
            for chain in self.chains
            for _ in chain.roots
            for count in reversed(range(chain.length))
        ]
        yield _Line(f"m = {following}", "m", _row(following))

    def _numbered(self) -> Iterator[tuple[Chain, range]]:
        """Each chain, with the number of its first row for each of its roots."""
        sizes = [chain.length * len(chain.roots) for chain in self.chains]
        for chain, size, end in zip(self.chains, sizes, accumulate(sizes), strict=True):
            yield chain, range(end - size + 1, end + 1, chain.length)

    def _eigenvalues(self) -> Iterator[_Line]:
        places: dict[sp.Expr | NearRoot, list[int]] = {}
        for chain, starts in self._numbered():
            for root, start in zip(chain.roots, starts, strict=True):
                places.setdefault(root, []).extend(range(start, start + chain.length))
        polynomials: dict[sp.Expr, int] = {}
        for root, (first, *others) in places.items():
            if isinstance(root, NearRoot):
                text, latex = _near(root, polynomials)
                pieces = [(latex, text_width(latex))]
            else:
                text, pieces = plain(root), pieces_of(root)
            equal = [(rf"\lambda_{{{k}}} = ", 6.0) for k in others]
            text = " = ".join([*(f"lambda_{k}" for k in (first, *others)), text])
            yield _Line(text, rf"\lambda_{{{first}}}", equal + pieces)
        for polynomial, k in polynomials.items():
            yield _Line(f"chi_{k} = {plain(polynomial)}", rf"\chi_{{{k}}}", pieces_of(polynomial))

    def _rows(self) -> Iterator[_Line]:
        unwritten = [k for chain, starts in self._numbered() if chain.T is None for k in starts]
        for letter in "TG":
            for chain, starts in self._numbered():
                rows = chain.T if letter == "T" else chain.G
                for offset, row in enumerate([] if rows is None else rows.tolist()):
                    if len(starts) == 1:
                        own = {MODE: sp.Symbol(f"lambda_{starts[0]}")}
                        row = [entry.xreplace(own) for entry in row]
                    text = f"[{', '.join(map(plain, row))}]"
                    yield _for_rows(letter, [k + offset for k in starts], text, _row(row))
        if unwritten:
            text = "any left eigenvector of A for lambda_k"
            latex = r"\text{any left eigenvector of $A$ for $\lambda_{k}$}"
            yield _for_rows("T", unwritten, text, [(latex, 32)], general=True)
            text = "sum of exp(-lambda_k*tau_i) * T_k * B_i over the delays"
            latex = r"\textstyle\sum_{i} \mathrm{e}^{- \lambda_{k} \tau_{i}} T_{k} B_{i}"
            yield _for_rows("G", unwritten, text, [(latex, 16)], general=True)


def _fixed(text: str, left: str, latex: str) -> _Line:
    return _Line(text, left, [(latex, LINE)])


def _row(entries: list[sp.Expr]) -> list[Piece]:
    """A row vector, which may run over several lines."""
    pieces: list[Piece] = []
    big = bracket_size([piece for entry in entries for piece in pieces_of(entry)])
    for index, entry in enumerate(entries):
        own = pieces_of(entry)
        if width(entry) < LINE / 2:
            own = [("".join(text for text, _ in own), sum(size for _, size in own))]
        opening = (f"{big}l[", 1.2) if index == 0 else ("", 0)
        closing = (f"{big}r]", 1.2) if index == len(entries) - 1 else (r",\ ", 1.7)
        pieces += wrapped(opening, own, closing)
    return pieces


def _for_rows(
    letter: str, rows: list[int], text: str, pieces: list[Piece], *, general: bool = False
) -> _Line:
    """The definition of these rows of a matrix."""
    if len(rows) == 1 and not general:
        return _Line(f"{letter}_{rows[0]} = {text}", f"{letter}_{{{rows[0]}}}", pieces)
    listed = ", ".join(map(str, rows))
    where = rf" \quad (k = {listed})"
    pieces = [*pieces, (where, 2 + text_width(where) + len(rows) / 2)]
    return _Line(f"{letter}_k = {text}  for k = {listed}", f"{letter}_{{k}}", pieces)


def _near(root: NearRoot, polynomials: dict[sp.Expr, int]) -> tuple[str, str]:
    """A root in plain text and in LaTeX. Its polynomial is numbered among the ``polynomials``."""
    text, latex = "det(x*I - A)", r"\det(x I - A)"
    if root.polynomial is not None:
        number = polynomials.setdefault(root.polynomial, len(polynomials) + 1)
        text, latex = f"chi_{number}", rf"\chi_{{{number}}}"
    value = root.real + root.imag
    near = typeset_decimal(value) + r"\,\mathrm{i}" * bool(root.imag)
    return (
        f"the root of {text} near {value}{'j' * bool(root.imag)}",
        rf"\operatorname{{root}}\left({latex},\ x \approx {near}\right)",
    )
