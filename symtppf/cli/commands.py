"""The ``symtppf`` command, put together from the records in `options`.

Each subcommand has a module of its name, with a function ``run(options)`` that may return an exit
status. That module is imported only when the subcommand runs, so that the help comes at once.
"""

from functools import wraps
from importlib import import_module
from typing import Annotated, get_type_hints

import typer

from symtppf import __version__
from symtppf.cli import options

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["--help", "-h"], "max_content_width": 100},
)


def _version(wanted: bool) -> None:
    if wanted:
        print(f"symtppf {__version__}")
        raise typer.Exit


@app.callback()
def _symtppf(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Predictor gains and verified spectra for x' = A x + sum of B_i u(t - tau_i).

    \b
    A plant file, plant.toml:
        A = "[0 1; -1 0]"
        B = [0, 1]
        delays = "pi/2"

    \b
    Example:
        symtppf tune plant.toml --plot rate.png

    Exit status: 0 done, 1 a check failed or no answer was reached, 2 bad input.
    """


def _add_command(name: str, record: type, **settings: object) -> None:
    """Add a subcommand whose options are the fields of ``record``."""

    @wraps(record, updated=())
    def command(**values: object) -> None:
        raise typer.Exit(import_module(f"symtppf.cli.{name}").run(record(**values)) or 0)

    # The annotations that were copied from the class lack those of the fields that it inherits.
    command.__annotations__ = get_type_hints(record, include_extras=True)
    app.command(name, context_settings=settings)(command)


_add_command("reproduce", options.ReproduceOptions)
_add_command("derive", options.DeriveOptions)
_add_command("tune", options.TuneOptions)
_add_command("roots", options.RootsOptions)
_add_command("intervals", options.IntervalsOptions)
_add_command("map", options.MapOptions)
_add_command("simulate", options.SimulateOptions)
_add_command("margins", options.MarginsOptions)
_add_command("consensus", options.ConsensusOptions)
_add_command("verify", options.VerifyOptions)
# A formula may begin with a minus sign, so this command has no short option.
_add_command(
    "check", options.CheckOptions, ignore_unknown_options=True, help_option_names=["--help"]
)
