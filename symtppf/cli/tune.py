"""``symtppf tune``: for each design, its γ, its gain, its rate and its delay margin."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from itertools import zip_longest
from typing import cast

import mpmath
import sympy as sp

import symtppf
from symtppf.arithmetic.numbers import Real
from symtppf.arithmetic.precision import check_digits
from symtppf.cli import inputs
from symtppf.cli.certificates import CertificateFiles
from symtppf.cli.options import TuneOptions
from symtppf.cli.rates import Design, draw_rates
from symtppf.cli.reports import decimal, drawing, enclosure, interval
from symtppf.cli.terminal import DONE, NO_ANSWER, columns, emit, progress, tell
from symtppf.controllers.gain import Gain, GainController
from symtppf.controllers.loop import Controller
from symtppf.errors import InputError, NoAnswerError
from symtppf.model.description import Model
from symtppf.model.plant import Plant
from symtppf.model.typeset import typeset
from symtppf.symbolic.design import quiet_low_gain
from symtppf.tuning.delay_margin import delay_margin
from symtppf.tuning.delay_range import Delays, read_delay_error, worst_case
from symtppf.tuning.optimum import limiting_mode
from symtppf.tuning.subject import Subject

#: The results of a tuning by their JSON keys: decimals, the ends of an enclosure, or a matrix.
Figures = dict[str, str | list[str | None] | list[list[str]] | None]

# These keys are in the JSON even if the search ended before it reached them.
_ALWAYS_GIVEN = ("gamma_sup", "frequency", "gamma_opt", "abscissa", "minimum")
# Nobody knows a delay to more digits than this, and each costs time near a multiple root.
_MARGIN_DIGITS = 6
_TITLES = {"best_horizon": "TPPF with the best horizon", "best_gain": "Best static gain found"}
# The label of each figure, in the order in which they are printed.
_MEANINGS = {
    "gamma_lower": "stable from gamma",
    "gamma_sup": "gamma_sup",
    "gamma_sup_enclosure": "  proved within",
    "gamma_sup_estimated_error": "  estimated error, not proved",
    "proved_from": "  proved stable from",
    "searched_to": "  searched up to",
    "frequency": "  crossing frequency",
    "gamma_opt": "gamma_opt",
    "gamma_opt_enclosure": "  proved within",
    "gamma_opt_estimated_error": "  estimated error, not proved",
    "minimum": "  kind of minimum",
    "horizon": "horizon",
    "gamma": "gamma",
    "K": "gain K",
    "abscissa": "abscissa (-rate)",
    "abscissa_enclosure": "  proved within",
    "limiting_mode": "  limited by",
    "abscissa_estimated_error": "  estimated error, not proved",
    "gamma_error_abscissa": "  with gamma off by 1%",
    "delay_error_abscissa": "  with delays off by {percent:g}%",
    "delay_margin": "delay margin",
    "delay_margin_searched_to": "  searched up to",
}


def run(options: TuneOptions) -> int:
    """Tune each design. One that has no answer does not stop the others."""
    source = inputs.Source(options.file, options)
    files = CertificateFiles(options, [source])
    check_digits(options.digits)
    error = read_delay_error(inputs.number(options.delay_error, "--delay-error"))
    if isinstance(source.contents.model, Model):
        return _tune_parameter(source, files, options)
    plant = source.plant()
    controllers = inputs.controllers(plant, options.gain, options.horizon, options.slower_than)
    controllers = {key: source.observer(law) or law for key, law in controllers.items()}
    if options.best_horizon and options.has_observer:
        raise InputError("--best-horizon is for state feedback; give the observer its --horizon")
    if (options.best_gain or error) and options.has_observer:
        raise InputError("--best-gain and --delay-error are for state feedback, not an observer")
    data, designs = {}, []
    for name, controller in controllers.items():
        data[name] = figures = tuned(controller, files, options.limit)
        _add_robustness(figures, controller, error, options.digits)
        designs.append(design_to_draw(name, controller, figures))
    searches = {}
    if options.best_horizon or (error and not options.best_gain):
        searches["best_horizon"] = _best_horizon
    if options.best_gain:
        searches["best_gain"] = _best_gain
    for name, search in searches.items():
        title, data[name] = name.replace("_", " "), {}
        if options.limit is not None:
            tell("warning", f"--limit does not bound the search for the {title}")
        with _attempt(title, data[name]), progress(f"seeking the {title}"):
            designs.append(search(plant, options, data[name]))
    emit(data, "\n\n".join(_block(key, figures) for key, figures in data.items()), options.as_json)
    if options.plot:
        with drawing(options.plot) as (ax,):
            draw_rates(ax, designs)
    return NO_ANSWER if any("error" in figures for figures in data.values()) else DONE


def _tune_parameter(source: inputs.Source, files: CertificateFiles, options: TuneOptions) -> int:
    """Tune a system without input, whose one open parameter stands for γ."""
    model = source.model(symbolic=True)
    assert isinstance(model, Model)
    if len(model.parameters) != 1:
        names = ", ".join(map(str, model.parameters)) or "none"
        raise InputError(
            f"{source.name}: the key B is missing, and without it tune needs just one open "
            f"parameter; it has {names} (--set k=2 gives one a value, and --set k=k opens one)"
        )
    inputs.refuse_control_options(source, options)
    if options.best_horizon or options.best_gain or options.delay_error:
        raise InputError("--best-horizon, --best-gain and --delay-error need a plant with B")
    (parameter,) = model.parameters
    figures = tuned(model, files, options.limit)
    lines = [(f"  {key.replace('gamma', parameter.name)}", text) for key, text in rows(figures)]
    text = f"System without input, for {parameter} > 0\n{columns(lines) or '  no answer'}"
    emit({"parameter": parameter.name, **figures}, text, options.as_json)
    if options.plot:
        with drawing(options.plot) as (ax,):
            draw_rates(ax, [design_to_draw("system", model, figures)], typeset(parameter))
    return NO_ANSWER if "error" in figures else DONE


@contextmanager
def _attempt(name: str, figures: Figures) -> Iterator[None]:
    """If the enclosed work reaches no answer, say so and note it among the ``figures``."""
    try:
        yield
    except NoAnswerError as error:
        figures["error"] = str(error)
        tell("error", f"{name}: {error}")


def tuned(controller: Subject, files: CertificateFiles, limit: str | None = None) -> Figures:
    """The figures of one controller as strings, with an ``error`` if some were not reached."""
    options = files.options
    digits, largest = options.digits, inputs.number(limit, "--limit")
    figures: Figures = dict.fromkeys(_ALWAYS_GIVEN)
    name = controller.name if isinstance(controller, Controller) else "system"
    with _attempt(name, figures), progress(f"tuning {name}"):
        top = symtppf.gamma_sup(controller, digits, prove=options.prove, limit=largest)
        files.save(top.certificate, f"{name}.gamma_sup")
        figures["gamma_sup"] = decimal(top.gamma, digits)
        figures["frequency"] = decimal(top.frequency, digits)
        figures |= _estimated_errors(gamma_sup=top.gamma)
        if top.lower > 0:
            figures["gamma_lower"] = decimal(top.lower, digits)
        if mpmath.isinf(top.gamma):
            figures["searched_to"] = decimal(top.searched_to, 6)
        if top.enclosure:
            figures["gamma_sup_enclosure"] = enclosure(top.enclosure, digits)
            figures["proved_from"] = enclosure((0, top.stable_from), digits)[1]
        best = symtppf.gamma_opt(controller, digits, prove=options.prove, limit=largest)
        files.save(best.certificate, f"{name}.gamma_opt")
        figures["gamma_opt"] = decimal(best.gamma, digits)
        figures["abscissa"] = decimal(best.abscissa, digits)
        figures |= _estimated_errors(gamma_opt=best.gamma, abscissa=best.abscissa)
        figures["minimum"] = best.minimum
        if best.enclosure and best.gamma_enclosure:
            figures["abscissa_enclosure"] = enclosure(best.enclosure, digits)
            figures["gamma_opt_enclosure"] = enclosure(best.gamma_enclosure, digits)
        if isinstance(controller, Gain | GainController):
            gain = controller if isinstance(controller, Gain) else controller.gain
            figures |= _gain_figures(gain, _chosen_gamma(gain, figures), best.abscissa, digits)
    return figures


def _estimated_errors(**results: object) -> Figures:
    """The errors of those results that are estimates, as for a periodic plant."""
    return {
        f"{key}_estimated_error": decimal(result.error, 2)
        for key, result in results.items()
        if isinstance(result, symtppf.Estimate) and mpmath.isfinite(result)
    }


def _chosen_gamma(gain: Gain, figures: Figures) -> sp.Rational:
    """γ_opt as it is printed, unless too few digits put that where no gain exists."""
    return max(sp.Rational(figures["gamma_opt"]), sp.Rational(gain.design.least_gamma * (1 + 1e-9)))


def _gain_figures(gain: Gain, gamma: sp.Rational, abscissa: Real, digits: int) -> Figures:
    """K at ``gamma``, and the mode of the plant that sets the ``abscissa``, if one does."""
    K, shape = gain(gamma, digits), (gain.plant.inputs, gain.plant.states)
    entries = [[str(decimal(K[i, j], digits)) for j in range(shape[1])] for i in range(shape[0])]
    mode = limiting_mode(gain.design, abscissa, digits)
    return {"K": entries, "limiting_mode": mode} if mode else {"K": entries}


def _add_robustness(figures: Figures, controller: Controller, error: sp.Expr, digits: int) -> None:
    """The delay margin at γ_opt, and for a static gain the worst case if one was asked for."""
    if "K" not in figures or not isinstance(controller, Gain | GainController):
        return
    plant = controller.plant
    gamma = _chosen_gamma(controller if isinstance(controller, Gain) else controller.gain, figures)

    def loop(delays: Delays) -> Model:
        return controller.closed_loop(gamma, delays=delays)

    _add_margin(figures, plant, loop, digits)
    if error and isinstance(controller, Gain):
        with _attempt(controller.name, figures), progress("trying the delays"):
            worst = worst_case(plant, controller(float(gamma)), loop, error, digits)
            figures |= {
                "delay_error": str(float(error)),
                "delay_error_abscissa": decimal(worst, digits),
            }


def _add_margin(
    figures: Figures, plant: Plant, loop: Callable[[Delays], Model], digits: int
) -> None:
    """A margin that cannot be told is left out with a warning, as the design still stands."""
    digits, figures["delay_margin"] = min(digits, _MARGIN_DIGITS), None
    try:
        with progress("finding the delay margin"):
            margin, searched_to = delay_margin(loop, plant.delays, digits)
    except NoAnswerError as error:
        return tell("warning", f"a delay margin could not be found: {error}")
    figures["delay_margin"] = decimal(margin, digits)
    if mpmath.isinf(margin):
        figures["delay_margin_searched_to"] = decimal(searched_to, _MARGIN_DIGITS)


def _best_horizon(plant: Plant, options: TuneOptions, figures: Figures) -> Design:
    digits, design = options.digits, quiet_low_gain(plant, options.slower_than)
    if not design.modes.controlled:
        raise NoAnswerError("the gain is 0 for every horizon")
    best = symtppf.best_horizon(
        plant, digits, delay_error=options.delay_error, slower_than=options.slower_than
    )
    figures |= {key: str(value) for key, value in vars(best).items() if key != "worst_delays"}
    gamma, gain = sp.Rational(str(best.gamma)), Gain("tppf", design, sp.Rational(str(best.horizon)))
    figures |= _gain_figures(gain, gamma, best.abscissa, digits)
    _add_margin(figures, plant, lambda delays: gain.closed_loop(gamma, delays=delays), digits)
    supremum = mpmath.nan
    if options.plot:
        with suppress(NoAnswerError):
            supremum = symtppf.gamma_sup(gain, _MARGIN_DIGITS).gamma
    return Design("best_horizon", gain, float(gamma), float(best.abscissa), float(supremum))


def _best_gain(plant: Plant, options: TuneOptions, figures: Figures) -> Design:
    best = symtppf.best_gain(
        plant, options.digits, delay_error=options.delay_error, slower_than=options.slower_than
    )
    # The abscissa belongs to exactly these decimals, so --digits does not shorten them.
    figures["K"] = [list(map(repr, row)) for row in best.gain.tolist()]
    for key in ("abscissa", "delay_error_abscissa", "delay_error"):
        figures[key] = str(getattr(best, key))
    _add_margin(
        figures, plant, lambda delays: plant.closed_loop(best.gain, delays=delays), options.digits
    )
    return Design("best_gain", None, abscissa=float(best.abscissa))


def design_to_draw(name: str, controller: Subject, figures: Figures) -> Design:
    """The part of a controller's ``figures`` that a picture shows."""
    keys = ("gamma_opt", "abscissa", "gamma_sup")
    return Design(name, controller, *(float(str(figures[key] or "nan")) for key in keys))


def rows(figures: Figures) -> list[tuple[str, str]]:
    """The figures that were reached, each with its meaning. A matrix has a line for each row."""
    percent = 100 * float(str(figures.get("delay_error", 0)))
    lines: list[tuple[str, str]] = []
    for key, meaning in _MEANINGS.items():
        if (value := figures.get(key)) is None:
            continue
        if isinstance(value, str):
            texts = [value]
        elif key == "K":
            texts = [f"[{', '.join(row or ())}]" for row in value]
        else:
            texts = [interval(cast(list[str | None], value))]
        lines += zip_longest([meaning.format(percent=percent)], texts, fillvalue="")
    return lines


def _block(key: str, figures: Figures) -> str:
    lines = [(f"  {meaning}", value) for meaning, value in rows(figures)]
    if "error" in figures:
        lines.append(("  no answer", "for the rest" if lines else ""))
    return f"{_TITLES.get(key, key.upper().replace('_', ' '))}\n{columns(lines)}"
