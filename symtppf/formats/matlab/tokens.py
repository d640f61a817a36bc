"""A script cut into statements, and each statement into tokens."""

import re
from typing import NamedTuple

from symtppf.errors import InputError
from symtppf.model.parser import normalised, spelled

_TOKEN = re.compile(
    r"""(?P<space>[ \t\f]+|\.\.\..*\n?(?:[ \t]*[%\#].*\n)*|[%\#].*)
      | (?P<number>(?:\d+(?:\.(?![*/\\^']|\.\.)\d*)?|\.\d+)(?:[eEdD][-+]?\d+)?(?:[ij](?!\w))?)
      | (?P<name>[^\W\d]\w*(?:\.[^\W\d]\w*)*)
      | (?P<sign>\.[*/\\^']|[=~!<>]=|.|\n)""",
    re.VERBOSE,
)
_STRING = re.compile(r"""'(?:[^'\n]|'')*'|"(?:[^"\\\n]|""|\\.)*"|"[^"\n]*" """, re.VERBOSE)
_CLOSING = {"(": ")", "[": "]", "{": "}"}
# The signs that can end a value, so that a quote after them transposes it.
_VALUE_ENDS = (")", "]", "}", "'", ".'")


class Token(NamedTuple):
    kind: str  # "number", "name", "string" or "sign"
    text: str
    spaced: bool = False
    """Whether a space comes before it. Between square brackets that may part two entries."""
    depth: int = 0
    """How many brackets are around it."""


class Statement(NamedTuple):
    """The ``tokens`` of one statement, which starts on ``line``, whose text is ``source``."""

    tokens: list[Token]
    line: int
    source: str

    def __str__(self) -> str:
        return f"line {self.line}, {self.source.strip()[:60]!r}"


def statements(text: str) -> list[Statement]:
    """The statements of a script, without its comments.

    >>> [[token.text for token in each.tokens] for each in statements("clc, B = [0\\n 1]'; % u")]
    [['clc'], ['B', '=', '[', '0', ';', '1', ']', "'"]]
    """
    lines = _without_block_comments(normalised(text).replace("’", "'").split("\n"))
    text = "\n".join(lines) + "\n"
    found: list[Statement] = []
    tokens: list[Token] = []
    brackets: list[str] = []
    position, line, first_line, spaced = 0, 1, 1, False
    while position < len(text):
        kind, word = _next(text, position, _is_transpose(tokens, brackets, spaced))
        first_line = first_line if tokens else line
        position, line = position + len(word), line + word.count("\n")
        if kind == "sign" and word in ";,\n" and not brackets:
            found += [Statement(tokens, first_line, lines[first_line - 1])] if tokens else []
            tokens = []
        elif kind == "space" or (word == "\n" and brackets[-1] == "("):
            spaced = True
            continue
        else:
            if brackets and word == _CLOSING[brackets[-1]]:
                brackets.pop()
            shown = ";" if word == "\n" else spelled(word) if kind == "name" else word
            tokens.append(Token(kind, shown, spaced, len(brackets)))
            brackets += [word] if word in _CLOSING else []
        spaced = False
    if brackets:
        place = Statement(tokens, first_line, lines[first_line - 1])
        raise InputError(f"{place}: a {brackets[0]!r} is not closed")
    return found + ([Statement(tokens, first_line, lines[first_line - 1])] if tokens else [])


def _next(text: str, position: int, is_transpose: bool) -> tuple[str, str]:
    string = _STRING.match(text, position)
    if string and not (is_transpose and text[position] == "'"):
        return "string", string[0]
    match = _TOKEN.match(text, position)
    assert match and match.lastgroup  # The last alternative takes any character.
    return match.lastgroup, match[0]


def _is_transpose(tokens: list[Token], brackets: list[str], spaced: bool) -> bool:
    """Whether a quote here would transpose what is before it, and not open a string."""
    if not tokens or (tokens[-1].kind == "sign" and tokens[-1].text not in _VALUE_ENDS):
        return False
    if not spaced:
        return True
    # After a space it opens a string in a list, or in a command such as disp 'done'.
    return brackets[-1] == "(" if brackets else any(token.text == "=" for token in tokens)


def _without_block_comments(lines: list[str]) -> list[str]:
    """``lines`` with each of those between ``%{`` and ``%}`` made a bare comment."""
    kept, depth = [], 0
    for line in lines:
        depth += line.strip() in ("%{", "#{")
        kept.append("%" if depth else line)
        depth -= bool(depth) and line.strip() in ("%}", "#}")
    return kept
