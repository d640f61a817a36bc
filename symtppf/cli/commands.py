"""The commands and their options. The work is imported only when a command runs."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from symtppf import __version__

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["--help", "-h"], "max_content_width": 100},
)

GainName = StrEnum("GainName", "tpf tppf")
ControllerName = StrEnum("ControllerName", "tpf tppf ppf model_reduction")
Format = StrEnum("Format", "text latex python c matlab octave julia")
Target = StrEnum("Target", {"tpf": "tpf", "tppf": "tppf", "B": "B", "W": "W", "P": "P"})


def _plot_path(path: Path | None) -> Path | None:
    """Refuse an unknown image format before the work, not after it."""
    if path is not None:
        from symtppf._files import figure_format

        figure_format(path)
    return path


def _version(wanted: bool) -> None:
    if wanted:
        print(f"symtppf {__version__}")
        raise typer.Exit


def _text(name: str, metavar: str, description: str) -> object:
    return Option(name, metavar=metavar, help=description)


File = Annotated[Path, Argument(metavar="FILE", help="A TOML, JSON, .m, .mat, .npz or .xlsx file.")]
Json = Annotated[bool, Option("--json", help="Print JSON, with precise numbers as strings.")]
Digits = Annotated[int, Option(metavar="N", help="Correct significant digits.")]
Prove = Annotated[bool, Option("--prove", help="Prove the results in ball arithmetic.")]
Values = Annotated[
    list[str] | None, Option("--set", metavar="NAME=VALUE", help="A parameter's value; repeatable.")
]
Delays = Annotated[
    str | None, _text("--delays", "T1,T2,...", "One delay per matrix, in place of the file's.")
]
InputDelays = Annotated[
    str | None, _text("--input-delays", "T1,T2,...", "Instead, one delay per column of B.")
]
Variables = Annotated[
    list[str] | None,
    Option("--var", metavar="KEY=NAME", help="The variable that gives a key, as A=Ac; repeatable."),
]
Out = Annotated[
    Path | None, Option(metavar="FILE", help="Write here. The extension picks the format.")
]
Plot = Annotated[
    Path | None, Option(metavar="FILE", callback=_plot_path, help="Draw to .png, .pdf or .svg.")
]
Gamma = Annotated[str | None, _text("--gamma", "VALUE", "The low-gain parameter, read exactly.")]
Horizon = Annotated[
    str | None, _text("--horizon", "VALUE", "The TPPF's horizon; by default the sum of the delays.")
]
Controller = Annotated[
    ControllerName | None,
    Option("--gain", case_sensitive=False, help="The controller of a plant; by default the TPPF."),
]


@app.callback()
def _symtppf(
    version: Annotated[
        bool, Option("--version", callback=_version, is_eager=True, help="Show the version.")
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


@app.command()
def reproduce(
    digits: Digits = 50,
    as_json: Json = False,
    out: Annotated[Path, Option(metavar="DIR", help="Where the figures go.")] = Path("results"),
    as_printed: Annotated[
        bool, Option("--as-printed", help="Use B_2 with the sign that the paper prints.")
    ] = False,
    prove: Prove = False,
) -> None:
    """Recompute the paper's example and draw its figures.

    \b
    Example:
        symtppf reproduce --digits 100 --out results
    """
    from symtppf.cli.outputs import warn_if_named_as_a_file
    from symtppf.cli.reproduce import run

    warn_if_named_as_a_file(out)
    raise typer.Exit(
        run(digits=digits, as_json=as_json, out=out, as_printed=as_printed, prove=prove)
    )


@app.command()
def derive(
    file: File,
    gain: Annotated[
        GainName | None, Option(case_sensitive=False, help="One gain; by default both.")
    ] = None,
    horizon: Horizon = None,
    values: Values = None,
    delays: Delays = None,
    input_delays: InputDelays = None,
    variables: Variables = None,
    style: Annotated[
        Format | None,
        Option("--format", case_sensitive=False, help="Plain text (the default), LaTeX or code."),
    ] = None,
    full: Annotated[bool, Option("--full", help="Also give W and P.")] = False,
    gamma: Gamma = None,
    digits: Annotated[
        int | None,
        Option(metavar="N", help="Correct digits of decimal coefficients; by default none: exact."),
    ] = None,
    out: Out = None,
    as_json: Json = False,
) -> None:
    """Derive a plant's gains as formulas, or as numbers with --gamma.

    \b
    Examples:
        symtppf derive plant.toml --digits 4 --out gain.tex
        symtppf derive plant.toml --gain tppf --out gain.c
        symtppf derive plant.toml --gamma 0.447 --digits 30
    """
    from symtppf.cli import derive, inputs

    source = inputs.Source(file, values, delays, input_delays, variables)
    inputs.protect([source], out=out)
    derive.run(source, gain, horizon, style, full, gamma, digits, out, as_json)


@app.command()
def tune(
    file: File,
    gain: Annotated[
        ControllerName | None,
        Option(case_sensitive=False, help="One controller; by default the TPF and the TPPF."),
    ] = None,
    horizon: Horizon = None,
    best_horizon: Annotated[
        bool, Option("--best-horizon", help="Also search gamma and the horizon together.")
    ] = False,
    limit: Annotated[str | None, _text("--limit", "VALUE", "The largest gamma to search.")] = None,
    values: Values = None,
    delays: Delays = None,
    input_delays: InputDelays = None,
    variables: Variables = None,
    digits: Digits = 15,
    prove: Prove = False,
    plot: Plot = None,
    as_json: Json = False,
) -> None:
    """Find the gamma where stability is lost, and the fastest one.

    \b
    Example:
        symtppf tune plant.toml --set tau=0.5 --digits 30 --plot rate.pdf
    """
    from symtppf.cli import inputs, tune

    source = inputs.Source(file, values, delays, input_delays, variables)
    inputs.protect([source], plot=plot)
    request = tune.Request(digits, prove, limit)
    raise typer.Exit(tune.run(source, gain, horizon, best_horizon, request, plot, as_json))


@app.command()
def roots(
    file: File,
    gamma: Gamma = None,
    gain: Controller = None,
    horizon: Horizon = None,
    count: Annotated[int | None, Option(metavar="N", help="How many roots; by default 6.")] = None,
    right_of: Annotated[
        str | None, _text("--right-of", "VALUE", "Instead, all roots right of this line.")
    ] = None,
    values: Values = None,
    delays: Delays = None,
    input_delays: InputDelays = None,
    variables: Variables = None,
    digits: Digits = 15,
    prove: Prove = False,
    plot: Plot = None,
    as_json: Json = False,
) -> None:
    """List the rightmost roots of a system or of a closed loop.

    \b
    Examples:
        symtppf roots system.toml --right-of -1 --plot roots.png
        symtppf roots plant.toml --gamma 0.447 --digits 50 --prove
    """
    from symtppf.cli import inputs, roots

    source = inputs.Source(file, values, delays, input_delays, variables)
    inputs.protect([source], plot=plot)
    system = inputs.system(source, gain, horizon, gamma)
    roots.run(system, count, right_of, digits, prove, plot, as_json)


@app.command()
def simulate(
    file: File,
    gamma: Gamma = None,
    gain: Controller = None,
    horizon: Horizon = None,
    time: Annotated[str, _text("--time", "T", "The final time.")] = "30",
    points: Annotated[int, Option(metavar="N", help="How many times to report.")] = 601,
    history: Annotated[
        str | None, _text("--history", "X1,X2,...", "The state up to time 0; by default ones.")
    ] = None,
    tolerance: Annotated[float, Option(metavar="VALUE", help="The relative error.")] = 1e-9,
    values: Values = None,
    delays: Delays = None,
    input_delays: InputDelays = None,
    variables: Variables = None,
    out: Out = None,
    plot: Plot = None,
    as_json: Json = False,
) -> None:
    """Simulate a system or a closed loop.

    \b
    Example:
        symtppf simulate plant.toml --gamma 0.4 --history 1,0 --time 40 --plot states.png
    """
    from symtppf.cli import inputs, simulate

    source = inputs.Source(file, values, delays, input_delays, variables)
    inputs.protect([source], out=out, plot=plot)
    system = inputs.system(source, gain, horizon, gamma)
    simulate.run(system, time, points, history, tolerance, out, plot, as_json)


@app.command()
def consensus(
    file: File,
    network: Annotated[
        Path | None,
        Option(
            "--network",
            "--laplacian",
            metavar="FILE",
            help="The network, if FILE has none; a lone matrix is its Laplacian.",
        ),
    ] = None,
    adjacency: Annotated[
        Path | None, Option(metavar="FILE", help="Instead, a file with a matrix of weights.")
    ] = None,
    gamma: Gamma = None,
    mu: Annotated[
        str | None, _text("--mu", "VALUE", "The coupling gain; by default the theorem's bound.")
    ] = None,
    gain: Annotated[GainName, Option(case_sensitive=False, help="The gain.")] = GainName["tppf"],
    horizon: Horizon = None,
    values: Values = None,
    delays: Delays = None,
    input_delays: InputDelays = None,
    variables: Variables = None,
    digits: Digits = 15,
    prove: Prove = False,
    plot: Plot = None,
    as_json: Json = False,
) -> None:
    """Find a network's rate of consensus at --gamma, or tune it.

    \b
    Examples:
        symtppf consensus agents.toml --gamma 0.1
        symtppf consensus plant.toml --network laplacian.csv --plot network.png
    """
    from symtppf.cli import consensus, inputs, tune

    source = inputs.Source(file, values, delays, input_delays, variables)
    sources = consensus.sources(source, network, adjacency)
    inputs.protect(sources, plot=plot)
    protocol = consensus.protocol(sources, gain, horizon, mu)
    raise typer.Exit(consensus.run(protocol, gamma, tune.Request(digits, prove), plot, as_json))


# A formula may begin with a minus sign, so this command has no short option.
@app.command(context_settings={"ignore_unknown_options": True, "help_option_names": ["--help"]})
def check(
    file: Annotated[Path | None, Argument(metavar="FILE", help="A plant file.")] = None,
    formula: Annotated[
        str | None, Argument(metavar="FORMULA", help="Plain text or LaTeX; - reads stdin.")
    ] = None,
    source: Annotated[
        Path | None, Option("--from", metavar="FILE", help="Read the formula from a file.")
    ] = None,
    target: Annotated[
        Target | None,
        Option("--gain", "--against", case_sensitive=False, help="By default, either gain."),
    ] = None,
    horizon: Horizon = None,
    values: Values = None,
    delays: Delays = None,
    input_delays: InputDelays = None,
    variables: Variables = None,
    as_json: Json = False,
) -> None:
    """Check your formula for a gain, or all equations of the paper.

    \b
    Examples:
        symtppf check plant.toml "-gamma*[gamma, 2]" --gain tpf
        symtppf check plant.toml --from gain.tex
        symtppf check
    """
    from symtppf.cli import check, inputs

    options = (source, target, horizon, values, delays, input_delays, variables)
    if file is None and all(given is None for given in options):
        raise typer.Exit(check.run_ledger(as_json))
    model = inputs.Source(file, values, delays, input_delays, variables) if file else None
    raise typer.Exit(check.run(model, formula, source, target, horizon, as_json))
