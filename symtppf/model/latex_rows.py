"""Matrices that LaTeX text writes with bare brackets, like ``[a, b]``."""

import re

from symtppf.errors import InputError

# What may shape a matrix. A wide space parts entries; a narrow one may also part factors.
_MARK = re.compile(
    r"""(?P<wide>(?:(?:\\q?quad(?![A-Za-z])|\\hspace\*?\{[^{}]*\})\s*)+|(?:(?:\\[,;: ]|~)\s*){2,})
      | (?P<narrow>\\[;: ]|~) | \\begin | \\. | [][(){},;&]""",
    re.VERBOSE,
)
_BEFORE_OPERAND = re.compile(r"(?:[-+*/=(\[]|\\cdot|\\times)\s*$")
_AFTER_OPERAND = re.compile(r"\s*(?:[+*/)\]]|\\cdot|\\times|\\right)")


def with_matrices(text: str) -> str:
    r"""``text`` with a matrix environment inside each pair of brackets that lists entries.

    >>> print(with_matrices(r"2[a \quad b] [c + d]"))
    2[\begin{matrix}a &b\end{matrix}] [c + d]
    """
    groups: list[list[re.Match[str]]] = []  # each open bracket, and the marks after it
    edits: list[tuple[int, int, str]] = []
    for mark in _MARK.finditer(text):
        if mark[0] in ("[", "(", "{"):
            groups.append([mark])
        elif groups and mark[0] in ("]", ")", "}"):
            opener, *marks = groups.pop()
            if parts := _separators(opener[0], marks):
                start, end = opener.end(), mark.start()
                edits += [(start, start, r"\begin{matrix}"), (end, end, r"\end{matrix}")]
                edits += [(*part.span(), ";" if part[0] == ";" else "&") for part in parts]
        elif groups:
            groups[-1].append(mark)
    pieces, done = [], 0
    for start, end, new in sorted(edits):
        pieces += [text[done:start], new]
        done = end
    return "".join([*pieces, text[done:]])


def _separators(opener: str, marks: list[re.Match[str]]) -> list[re.Match[str]]:
    """The marks that part entries; none if the brackets only group a formula."""
    if opener == "{" or any(mark[0] in (r"\begin", "\\\\") for mark in marks):
        return []
    signs = [mark for mark in marks if opener == "[" and mark[0] in (",", ";", "&")]
    if any(sign[0] != ";" for sign in signs):
        return signs
    gaps = [mark for mark in marks if mark.lastgroup and _between_operands(mark)]
    if opener == "[" and any(gap.lastgroup == "narrow" for gap in gaps):
        raise InputError("a space in brackets may part entries or factors; write commas or \\cdot")
    return signs + [gap for gap in gaps if gap.lastgroup == "wide"]


def _between_operands(gap: re.Match[str]) -> bool:
    """Whether a space has no operator or separator on either side."""
    before = gap.string[max(gap.start() - 40, 0) : gap.start()]
    return not (
        _BEFORE_OPERAND.search(before)
        or before.rstrip().endswith((",", ";"))
        or _AFTER_OPERAND.match(gap.string, gap.end())
    )
