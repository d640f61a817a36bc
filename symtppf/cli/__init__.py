"""The ``symtppf`` command: its options, one module for each subcommand, and their output."""

import sys
from collections.abc import Sequence


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the ``symtppf`` command, and return its exit status."""
    from symtppf.cli.commands import app
    from symtppf.cli.formulas import shielded
    from symtppf.cli.terminal import guarded

    given = [shielded(word) for word in (sys.argv[1:] if arguments is None else arguments)]
    # On Windows, Typer would expand a formula such as gamma*[2, -gamma] as a pattern of file names.
    return guarded(lambda: app(given, prog_name="symtppf", windows_expand_args=False))
