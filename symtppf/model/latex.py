"""Ordinary LaTeX mathematics as plain text for the expression reader.

Layout is taken away first. A recursive descent then writes each factor in parentheses, so that the
plain reader cannot group it otherwise. What print leaves open to two readings is refused.
"""

import re
from collections.abc import Collection

from sympy.printing.latex import greek_letters_set

from symtppf.errors import InputError, LimitError
from symtppf.model.expressions import FUNCTIONS
from symtppf.model.latex_rows import with_matrices
from symtppf.model.parser import MAX_NESTING, spelled

# The name under which an upright e reaches the reader, where no parameter called e can hide it.
EULER = "constantE"

_MATRIX = r"(?:array|[pbB]?matrix\*?|smallmatrix)"
# Commands that only lay a formula out.
_DECORATION = re.compile(
    r"""\\(?:label|tag\*?|[hv]space\*?|phantom)\s*\{[^{}]*\}
      | \\(?:begin|end)\s*\{(?:equation|align|aligned|gather|gathered|split|multline|eqnarray
                               |displaymath|math)\*?\}(?:\[[tbc]\])?
      | \\(?:left|right|[bB]igg?[lr]?)(?![A-Za-z])\s*\.?
      | \\(?:displaystyle|textstyle|nonumber|notag|allowbreak|allowdisplaybreaks|
           q?quad|hline)(?![A-Za-z])
      | \\[][(),;:!> \n] | [$~]""",
    re.VERBOSE,
)
_SPACE = re.compile(r"\\[,;: ]|~|\\q?quad(?![A-Za-z])")
_GAP = "\u2009"  # white space that remembers having been asked for
_END_OF_DISPLAY = re.compile(
    r"\\\]|\$\$|\\end\s*\{(?:equation|align|gather|multline|eqnarray)\*?\}"
)
TRANSPOSE = re.compile(
    r"\^\s*(?:MARK|\{\s*MARK\s*\})".replace(
        "MARK", r"(?:T|\\top|\\intercal|\\prime|\\rm\s*T|\\(?:math|text)[a-z]*\s*\{\s*T\s*\})"
    )
)
_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|\d+\.?\d*|\.\d+|[A-Za-z]+|\S", re.ASCII)
_FONTS = {"mathrm", "mathit", "mathsf", "mathbf", "text", "textrm", "operatorname", "boldsymbol"}
_OPERATORS = {"\\cdot": "*", "\\times": "*", "\\div": "/", **{sign: sign for sign in "+-*/"}}
_CLOSERS = {"{": "}", "(": ")", "[": "]", "\\{": "\\}", "|": "|", "\\lvert": "\\rvert"}
_GREEK = {*greek_letters_set, *(letter.capitalize() for letter in greek_letters_set)}


def is_latex(text: str) -> bool:
    """Whether ``text`` is LaTeX and not a plain formula."""
    return bool(re.search(r"[\\{$]", text))


def undecorated(text: str) -> str:
    """``text`` without comments, labels and spacing, and with matrices as ``⟦a & b ; c⟧``."""
    text = with_matrices(re.sub(r"(?<!\\)%.*\n?", "", text))
    text = re.sub(r"\\\\(?:\s*\[[-\d.\s]+[a-z]{2}\])?", ";", text)
    text = _END_OF_DISPLAY.sub(";", text)
    text = _DECORATION.sub(" ", _SPACE.sub(_GAP, text))
    columns = r"(?:\s*\[[tbclr]\])?\s*\{(?:[^{}]|\{[^{}]*\})*\}"
    text = re.sub(rf"\\begin\s*(?:\{{array\}}{columns}|\{{{_MATRIX}\}})", "⟦", text)
    text = re.sub(rf"\\end\s*\{{{_MATRIX}\}}", "⟧", text)
    text = re.sub(r"[\[(]\s*(⟦[^⟦⟧]*⟧)\s*[\])]", r"\1", text)
    return re.sub(r"⟧\s*" + TRANSPOSE.pattern, "⟧'", text)


def to_plain(text: str, names: Collection[str]) -> str:
    r"""One scalar formula. A run of letters is a product, unless it is one of ``names``.

    >>> to_plain(r"\frac{\pi}{2} \sin \omega_1 t", ())
    '(((pi))/((2)))(sin((omega_1)(t)))'
    """
    return _Translator(text, names).sequence("")


class _Translator:
    """Turns the tokens of one scalar formula into plain text."""

    def __init__(self, text: str, names: Collection[str]) -> None:
        self.tokens: list[str] = []  # last first
        self.after_gap: set[int] = set()  # how many tokens are left where a gap comes next
        for token in reversed(_TOKEN.findall(text)):
            if token == _GAP:
                self.after_gap.add(len(self.tokens))
            else:
                self.tokens.append(token)
        self.names = names
        self.depth = 0

    def peek(self, ahead: int = 0) -> str:
        return self.tokens[-1 - ahead] if ahead < len(self.tokens) else ""

    def pop(self) -> str:
        if not self.tokens:
            raise InputError("the formula ends too early; is a bracket not closed?")
        return self.tokens.pop()

    def split_first(self) -> None:
        """Make the next token one character long, as TeX does."""
        if len(self.peek()) > 1 and self.peek().isalnum():
            self.after_gap -= {len(self.tokens), len(self.tokens) + 1}
            token = self.pop()
            self.tokens += [token[1:], token[0]]

    def sequence(self, closer: str) -> str:
        """Factors and operators up to the bracket ``closer``, or to the end if that is empty."""
        parts = []
        while self.peek() != closer:
            parts.append(_OPERATORS[self.pop()] if self.peek() in _OPERATORS else self.factor())
        if closer:
            self.pop()
        return "".join(parts)

    def factor(self) -> str:
        """An atom with its exponents."""
        if self.peek()[:1].isdigit() and self.peek(1)[:1].isdigit():
            raise InputError(f"an operator is missing between {self.peek()} and {self.peek(1)}")
        if self.peek()[:1].isdigit() and self.peek(1) in ("e", "E") and self.peek(2) == "-":
            raise InputError(r"write a power of ten like 2 \times 10^{-3}")
        base = self.atom()
        while True:
            if self.peek() == "{" and self.peek(1) == "^":  # e{^{x}}, as some editors write it
                del self.tokens[-2:]
                exponent = self.argument()
                base = f"({base}^{exponent}){self.sequence('}')}"
            elif self.peek() == "^":
                self.pop()
                if re.fullmatch(r"\d[\d.]+", self.peek()):
                    raise InputError(f"put the exponent {self.peek()} in braces")
                base = f"({base}^{self.argument()})"
            else:
                return base

    def argument(self) -> str:
        self.split_first()
        return self.atom()

    def atom(self) -> str:
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise LimitError(f"the formula is nested past the limit of {MAX_NESTING} levels")
        if self.peek().isalpha() and self.peek() not in (*self.names, *FUNCTIONS, "pi"):
            self.split_first()
        text = self.unwrapped(self.pop())
        self.depth -= 1
        return f"({text})"

    def unwrapped(self, token: str) -> str:
        """What the atom that begins with ``token`` stands for, without parentheses."""
        word = token.removeprefix("\\")
        if token in _CLOSERS:
            inside = self.sequence(_CLOSERS[token])
            return f"abs({inside})" if token in ("|", "\\lvert") else inside
        if token[-1].isdigit() or (token[0].isdigit() and token[-1] == "."):
            return token
        if word in ("frac", "dfrac", "tfrac", "cfrac"):
            return f"{self.argument()}/{self.argument()}"
        if word == "sqrt":
            index = self.atom() if self.peek() == "[" else "2"
            return f"{self.argument()}^(1/{index})"
        if word in _FONTS:
            word = self.label()
            if token == "\\operatorname" and word not in FUNCTIONS:
                raise InputError(f"{word} is not a known function")
            if word in ("e", "i", "j") and token in ("\\mathrm", "\\text", "\\textrm"):
                return EULER if word == "e" else "1j"
        elif token != word and word.removeprefix("var") in _GREEK:
            word = word if word in self.names else word.removeprefix("var")
        elif not word.isalpha() or (token != word and word not in FUNCTIONS):
            raise InputError(f"{token} has no meaning here")
        if word in FUNCTIONS:
            return self.function(word)
        if self.peek() == "_":
            self.pop()
            word = f"{word}_{self.label()}"
        return spelled(word)

    def label(self) -> str:
        """The letters of a name or a subscript."""
        if self.peek() != "{":
            self.split_first()
            return self.pop().removeprefix("\\")
        words: list[str] = []
        depth = 0
        while depth or not words:
            token = self.pop()
            depth += (token == "{") - (token == "}")
            words.append(token.removeprefix("\\").replace(",", "_"))
        label = "".join(word for word in words if word not in ("{", "}", *_FONTS))
        if not re.fullmatch(r"\w+", label):
            raise InputError(f"{label!r} is not a name")
        return label

    def function(self, name: str) -> str:
        r"""A function with its argument, and with an exponent as in ``\sin^2 x``."""
        exponent = ""
        if self.peek() == "^":
            self.pop()
            exponent = f"^{self.argument()}"
            if re.sub("[()]", "", exponent) == "^-1":
                raise InputError(f"\\{name}^{{-1}} is ambiguous; write \\arc{name} or a fraction")
        if self.peek() in _CLOSERS and not (self.peek() == "{" and self.peek(1)[1:] in _GREEK):
            return f"{name}{self.atom()}{exponent}"
        factors = [self.factor()]
        while self.continues_argument():
            if len(self.tokens) in self.after_gap:
                raise InputError(
                    f"the space after \\{name} may or may not end its argument; "
                    "put the argument in parentheses"
                )
            factors.append(self.factor())
        if self.peek() == "/":
            raise InputError(f"put the argument of \\{name} in parentheses")
        return f"{name}({''.join(factors)}){exponent}"

    def continues_argument(self) -> bool:
        r"""Whether the next factor belongs to an argument without brackets: ``\sin \omega t``."""
        word = self.peek(self.peek() == "{").removeprefix("\\")
        return word.isalnum() and word not in (*FUNCTIONS, *_FONTS, "cdot", "times", "div", "e")
