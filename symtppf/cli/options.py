"""The options of each command, as a record whose docstring is the command's help.

Help lists the fields in the order of the constructor. Those after ``KW_ONLY`` therefore follow the
shared ones of `ReadingOptions`. Nothing here may import SymPy or NumPy, which would slow the help.
"""

from dataclasses import KW_ONLY, dataclass
from enum import StrEnum
from pathlib import Path
from typing import Annotated

from typer import Argument, Context, Option

from symtppf._digits import DEFAULT_DIGITS
from symtppf._files import figure_format

GainName = StrEnum("GainName", "tpf tppf")
ControllerName = StrEnum("ControllerName", "tpf tppf ppf model_reduction")
FormatName = StrEnum("FormatName", "text latex python mpmath c matlab octave julia")
TargetName = StrEnum("TargetName", {"tpf": "tpf", "tppf": "tppf", "B": "B", "W": "W", "P": "P"})


def _plot_path(path: Path | None) -> Path | None:
    """Refuse an unknown image format before the work, not after it."""
    if path is not None:
        figure_format(path)
    return path


def _digits(context: Context, digits: int) -> int:
    """Keep the default apart from the same number typed: an estimate may fall short of it."""
    source = context.get_parameter_source("digits")
    return DEFAULT_DIGITS if source is not None and source.name == "DEFAULT" else digits


FileArgument = Annotated[
    Path, Argument(metavar="FILE", help="A TOML, JSON, .m, .mat, .npz or .xlsx file.")
]
# As a path, a formula would have its slashes rewritten.
SystemArgument = Annotated[
    str, Argument(metavar="FILE", help='A file, or a formula such as "s + 2 exp(-s)".')
]
RangeOption = Annotated[
    list[str] | None,
    Option("--range", metavar="NAME=FROM,TO", help="A parameter, and the ends of its range."),
]
JsonFlag = Annotated[bool, Option("--json", help="Print JSON, with precise numbers as strings.")]
CheckedDigitsOption = Annotated[
    int, Option(metavar="N", callback=_digits, help="Correct significant digits.")
]
CertificateOption = Annotated[
    Path | None, Option(metavar="FILE", help="With --prove, write the proof here.")
]
ProveFlag = Annotated[bool, Option("--prove", help="Prove the results in ball arithmetic.")]
DigitsOption = Annotated[int, Option(metavar="N", help="Correct significant digits.")]
OutOption = Annotated[
    Path | None, Option(metavar="FILE", help="Write here. The extension picks the format.")
]
PlotOption = Annotated[
    Path | None, Option(metavar="FILE", callback=_plot_path, help="Draw to .png, .pdf or .svg.")
]
GammaOption = Annotated[
    str | None, Option(metavar="VALUE", help="The low-gain parameter, read exactly.")
]
HorizonOption = Annotated[
    str | None,
    Option(metavar="VALUE", help="The TPPF's horizon; by default the sum of the delays."),
]
ControllerOption = Annotated[
    ControllerName | None,
    Option(case_sensitive=False, help="The controller of a plant; by default the TPPF."),
]


@dataclass(frozen=True, kw_only=True)
class ReadingOptions:
    """How to read a model's file, and which of a plant's modes to control."""

    values: Annotated[
        list[str] | None,
        Option("--set", metavar="NAME=VALUE", help="A parameter's value; repeatable."),
    ] = None
    delays: Annotated[
        str | None,
        Option(metavar="T1,T2,...", help="One delay per matrix, in place of the file's."),
    ] = None
    input_delays: Annotated[
        str | None, Option(metavar="T1,T2,...", help="Instead, one delay per column of B.")
    ] = None
    period: Annotated[
        str | None,
        Option(metavar="T", help="Makes t the time, with this period; inf if there is none."),
    ] = None
    variables: Annotated[
        list[str] | None,
        Option(
            "--var", metavar="KEY=NAME", help="The variable that gives a key, as A=Ac; repeatable."
        ),
    ] = None
    slower_than: Annotated[
        str | None,
        Option(metavar="RATE", help="Also control stable modes with a real part above -RATE."),
    ] = None


@dataclass(frozen=True, kw_only=True)
class ObservingOptions(ReadingOptions):
    """Whether the controller works from the output y = C x, with the file's C."""

    observer_rate: Annotated[
        str | None, Option(metavar="RATE", help="Feed back y = C x, through an observer this fast.")
    ] = None
    observer_gain: Annotated[
        str | None, Option(metavar="L1,L2,...", help="Instead, the observer's own matrix L.")
    ] = None

    @property
    def has_observer(self) -> bool:
        return self.observer_rate is not None or self.observer_gain is not None


@dataclass(frozen=True, kw_only=True)
class FeedbackOptions:
    """Either option makes a formula the plant of a loop with negative feedback."""

    controller: Annotated[
        str | None,
        Option(metavar="FORMULA", help="Take the formula for a plant, in a loop with this."),
    ] = None
    delay: Annotated[str | None, Option(metavar="VALUE", help="That loop's further dead time.")] = (
        None
    )


@dataclass(frozen=True, kw_only=True)
class SolvingOptions(ObservingOptions):
    """How to find and to show a result that comes from characteristic roots."""

    digits: CheckedDigitsOption = DEFAULT_DIGITS
    prove: ProveFlag = False
    certificate: CertificateOption = None
    plot: PlotOption = None
    as_json: JsonFlag = False


@dataclass(frozen=True)
class ReproduceOptions:
    """Recompute the paper's example and draw its figures.

    \b
    Example:
        symtppf reproduce --digits 100 --out results
    """

    digits: DigitsOption = 50
    as_json: JsonFlag = False
    out: Annotated[Path, Option(metavar="DIR", help="Where the files go.")] = Path("results")
    as_printed: Annotated[
        bool, Option("--as-printed", help="Use B_2 with the sign that the paper prints.")
    ] = False
    prove: ProveFlag = False


@dataclass(frozen=True)
class DeriveOptions(ObservingOptions):
    """Derive a plant's gains as formulas, or as numbers with --gamma.

    \b
    Examples:
        symtppf derive plant.toml --digits 4 --out gain.tex
        symtppf derive plant.toml --gain tppf --out gain.c
        symtppf derive plant.toml --gamma 0.447 --digits 30
    """

    file: FileArgument
    gain: Annotated[
        GainName | None, Option(case_sensitive=False, help="One gain; by default both.")
    ] = None
    horizon: HorizonOption = None
    _: KW_ONLY
    style: Annotated[
        FormatName | None,
        Option("--format", case_sensitive=False, help="Plain text (the default), LaTeX or code."),
    ] = None
    full: Annotated[bool, Option("--full", help="Also give W and P.")] = False
    gamma: GammaOption = None
    digits: Annotated[
        int | None,
        Option(metavar="N", help="Correct digits of decimal coefficients; by default none: exact."),
    ] = None
    out: OutOption = None
    as_json: JsonFlag = False


@dataclass(frozen=True)
class TuneOptions(FeedbackOptions, SolvingOptions):
    """Find each design's best gamma, with its gain, rate and delay margin.

    For a system or a formula, find the best positive value of its one parameter.

    \b
    Examples:
        symtppf tune plant.toml --best-horizon --best-gain --delay-error 0.1
        symtppf tune plant.toml --set tau=0.5 --digits 30 --plot rate.pdf
        symtppf tune "s^2 + s + k exp(-s)"
    """

    file: SystemArgument
    gain: Annotated[
        ControllerName | None,
        Option(case_sensitive=False, help="One controller; by default the TPF and the TPPF."),
    ] = None
    horizon: HorizonOption = None
    best_horizon: Annotated[
        bool, Option("--best-horizon", help="Also search gamma and the horizon together.")
    ] = False
    best_gain: Annotated[
        bool, Option("--best-gain", help="Also search all entries of a static gain.")
    ] = False
    delay_error: Annotated[
        str | None,
        Option(metavar="SHARE", help="Let each delay be off by this share, such as 0.1."),
    ] = None
    limit: Annotated[str | None, Option(metavar="VALUE", help="The largest gamma to search.")] = (
        None
    )


@dataclass(frozen=True)
class RootsOptions(FeedbackOptions, SolvingOptions):
    """List the rightmost roots of a system or of a closed loop.

    \b
    Examples:
        symtppf roots system.toml --right-of -1 --plot roots.png
        symtppf roots plant.toml --gamma 0.447 --digits 50 --prove
        symtppf roots "s^2 + s + 2 exp(-s)"
        symtppf roots "s + s exp(-s) + 1" --box -1,1,0,30
    """

    file: SystemArgument
    gamma: GammaOption = None
    gain: ControllerOption = None
    horizon: HorizonOption = None
    count: Annotated[int | None, Option(metavar="N", help="How many roots; by default 6.")] = None
    right_of: Annotated[
        str | None, Option(metavar="VALUE", help="Instead, all roots right of this line.")
    ] = None
    _: KW_ONLY
    box: Annotated[
        str | None,
        Option(metavar="LEFT,RIGHT,BOTTOM,TOP", help="Instead, all roots in this rectangle."),
    ] = None


@dataclass(frozen=True)
class IntervalsOptions(FeedbackOptions, ObservingOptions):
    """Find the values of one parameter for which a system is stable.

    \b
    Examples:
        symtppf intervals "s^2 + s + 2 exp(-tau s)" --range tau=0,10
        symtppf intervals "exp(-2s)/(3s + 1)" --controller k --range k=0,10
        symtppf intervals plant.toml --range gamma=0,2 --prove
    """

    file: SystemArgument
    ranges: RangeOption = None
    gamma: GammaOption = None
    gain: ControllerOption = None
    horizon: HorizonOption = None
    _: KW_ONLY
    digits: CheckedDigitsOption = DEFAULT_DIGITS
    prove: ProveFlag = False
    certificate: CertificateOption = None
    as_json: JsonFlag = False


@dataclass(frozen=True)
class MapOptions(FeedbackOptions, ObservingOptions):
    """Map where a system is stable, over a grid of two parameters.

    \b
    Examples:
        symtppf map "s + a + b exp(-s)" --range a=-2,2 --range b=-2,3 --plot map.png
        symtppf map plant.toml --range gamma=0.01,1 --range tau=0,2
    """

    file: SystemArgument
    ranges: RangeOption = None
    points: Annotated[int, Option(metavar="N", help="How many values of each parameter.")] = 41
    gamma: GammaOption = None
    gain: ControllerOption = None
    horizon: HorizonOption = None
    _: KW_ONLY
    plot: PlotOption = None
    as_json: JsonFlag = False


@dataclass(frozen=True)
class VerifyOptions:
    """Check a certificate, and print its theorem.

    \b
    Example:
        symtppf verify proof.json

    Exit status: 0 the claim holds, 1 it is not established, 2 the file is no certificate.
    """

    file: Annotated[Path, Argument(metavar="FILE", help="A certificate, from --certificate.")]
    seconds: Annotated[float, Option(metavar="T", min=0, help="The time allowed.")] = 600
    as_json: JsonFlag = False


@dataclass(frozen=True)
class SimulateOptions(FeedbackOptions, ObservingOptions):
    """Simulate a system or a closed loop.

    \b
    Examples:
        symtppf simulate plant.toml --gamma 0.4 --history 1,0 --time 40 --plot states.png
        symtppf simulate loop.toml --reference "sin(t)"
        symtppf simulate "s^2 + s + exp(-s)/2" --forcing 1
    """

    file: SystemArgument
    gamma: GammaOption = None
    gain: ControllerOption = None
    horizon: HorizonOption = None
    time: Annotated[
        str | None,
        Option(metavar="T", help="The final time, or auto to suit the loop; by default 30."),
    ] = None
    points: Annotated[int, Option(metavar="N", help="How many times to report.")] = 601
    history: Annotated[
        str | None,
        Option(metavar="X1,X2,...", help="The state up to time 0; ones, or 0 under a signal."),
    ] = None
    tolerance: Annotated[float, Option(metavar="VALUE", help="The relative error.")] = 1e-9
    _: KW_ONLY
    estimate: Annotated[
        str | None, Option(metavar="X1,X2,...", help="An observer's first estimate; by default 0.")
    ] = None
    reference: Annotated[
        str | None,
        Option(metavar="R", help="For a loop of P and C: a step's height, or a formula in t."),
    ] = None
    forcing: Annotated[
        str | None,
        Option(metavar="F1,F2,...", help="Numbers or formulas in t, added to the right side."),
    ] = None
    out: OutOption = None
    plot: PlotOption = None
    as_json: JsonFlag = False


#: The options of the commands that work on one system, which may be a plant's closed loop.
LoopOptions = RootsOptions | IntervalsOptions | MapOptions | SimulateOptions


@dataclass(frozen=True)
class ConsensusOptions(SolvingOptions):
    """Find a network's rate of consensus at --gamma, or tune it.

    \b
    Examples:
        symtppf consensus agents.toml --gamma 0.1
        symtppf consensus plant.toml --network laplacian.csv --plot network.png
    """

    file: FileArgument
    network: Annotated[
        Path | None,
        Option(
            "--network",
            "--laplacian",
            metavar="FILE",
            help="The network, if FILE has none; a lone matrix is its Laplacian.",
        ),
    ] = None
    adjacency: Annotated[
        Path | None, Option(metavar="FILE", help="Instead, a file with a matrix of weights.")
    ] = None
    gamma: GammaOption = None
    mu: Annotated[
        str | None,
        Option(metavar="VALUE", help="The coupling gain; by default the theorem's bound."),
    ] = None
    gain: Annotated[GainName, Option(case_sensitive=False, help="The gain.")] = GainName["tppf"]
    horizon: HorizonOption = None


@dataclass(frozen=True)
class MarginsOptions:
    """Find the gain, phase and delay margins of a loop with negative feedback.

    \b
    Examples:
        symtppf margins "2 exp(-2s)/(3s + 1)"
        symtppf margins "1/(s - 1)" --controller "k + 1/s" --delay 0.2 --set k=2
    """

    plant: Annotated[
        str,
        Argument(
            metavar="FORMULA",
            help="The open loop in s, or with --controller the plant; or the file of a loop.",
        ),
    ]
    controller: Annotated[
        str | None, Option(metavar="FORMULA", help="A transfer function in series with it.")
    ] = None
    delay: Annotated[str | None, Option(metavar="VALUE", help="A further dead time.")] = None
    values: Annotated[
        list[str] | None,
        Option("--set", metavar="NAME=VALUE", help="A parameter's value; repeatable."),
    ] = None
    digits: DigitsOption = DEFAULT_DIGITS
    as_json: JsonFlag = False


@dataclass(frozen=True)
class CheckOptions(ReadingOptions):
    """Check your formula for a gain, or all equations of the paper.

    \b
    Examples:
        symtppf check plant.toml "-gamma*[gamma, 2]" --gain tpf
        symtppf check plant.toml --from gain.tex
        symtppf check
    """

    file: Annotated[Path | None, Argument(metavar="FILE", help="A plant file.")] = None
    formula: Annotated[
        str | None, Argument(metavar="FORMULA", help="Plain text or LaTeX; - reads stdin.")
    ] = None
    formula_file: Annotated[
        Path | None, Option("--from", metavar="FILE", help="Read the formula from a file.")
    ] = None
    target: Annotated[
        TargetName | None,
        Option("--gain", "--against", case_sensitive=False, help="By default, either gain."),
    ] = None
    horizon: HorizonOption = None
    _: KW_ONLY
    as_json: JsonFlag = False
