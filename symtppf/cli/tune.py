"""``symtppf tune``: γ_sup, γ_opt and the best horizon."""

from typing import TYPE_CHECKING

import mpmath
import numpy as np

import symtppf
from symtppf.arithmetic.precision import check_digits
from symtppf.cli import inputs
from symtppf.cli.certificates import CertificateFiles
from symtppf.cli.options import TuneOptions
from symtppf.cli.reports import decimal, drawing, enclosure, interval
from symtppf.cli.terminal import DONE, NO_ANSWER, columns, emit, progress, tell
from symtppf.controllers.loop import Controller
from symtppf.errors import InputError, NoAnswerError
from symtppf.tuning.subject import tunable

if TYPE_CHECKING:
    from matplotlib.axes import Axes

#: The results of a tuning by their JSON keys: decimals, or the two ends of an enclosure.
Figures = dict[str, str | list[str | None] | None]

# These keys are in the JSON even if the search ended before it reached them.
_ALWAYS_GIVEN = ("gamma_sup", "frequency", "gamma_opt", "abscissa", "minimum")
# A curve has this many points, which look smooth at the size of the figure.
_CURVE_POINTS = 300
# The label of each figure, in the order in which they are printed.
_MEANINGS = {
    "gamma_lower": "stable from gamma",
    "gamma_sup": "gamma_sup",
    "gamma_sup_enclosure": "  proved within",
    "proved_from": "  proved stable from",
    "searched_to": "  searched up to",
    "frequency": "  crossing frequency",
    "gamma_opt": "gamma_opt",
    "gamma_opt_enclosure": "  proved within",
    "minimum": "  kind of minimum",
    "horizon": "horizon",
    "gamma": "gamma",
    "abscissa": "  abscissa",
    "abscissa_enclosure": "  proved within",
    "gamma_error_abscissa": "  with gamma off by 1%",
    "delay_error_abscissa": "  with delays off by 1%",
}


def run(options: TuneOptions) -> int:
    """Tune each controller. One that has no answer does not stop the others."""
    source = inputs.Source(options.file, options)
    files = CertificateFiles(options, [source])
    check_digits(options.digits)
    plant = source.plant()
    controllers = inputs.controllers(plant, options.gain, options.horizon, options.slower_than)
    controllers = {key: source.observer(law) or law for key, law in controllers.items()}
    if options.best_horizon and options.has_observer:
        raise InputError("--best-horizon is for state feedback; give the observer its --horizon")
    data = {key: tuned(law, files, options.limit) for key, law in controllers.items()}
    if options.best_horizon:
        if options.limit is not None:
            tell("warning", "--limit does not bound the search for the best horizon")
        data["best_horizon"] = _best_horizon(plant, options)
    emit(data, "\n\n".join(_block(key, figures) for key, figures in data.items()), options.as_json)
    if options.plot:
        with drawing(options.plot) as (ax,):
            draw_rates(ax, [(controllers[key], data[key]) for key in controllers])
    return NO_ANSWER if any("error" in figures for figures in data.values()) else DONE


def tuned(controller: Controller, files: CertificateFiles, limit: str | None = None) -> Figures:
    """The figures of one controller as strings, with an ``error`` if some were not reached."""
    options = files.options
    digits, largest = options.digits, inputs.number(limit, "--limit")
    figures: Figures = dict.fromkeys(_ALWAYS_GIVEN)
    try:
        with progress(f"tuning {controller.name}"):
            top = symtppf.gamma_sup(controller, digits, prove=options.prove, limit=largest)
            files.save(top.certificate, f"{controller.name}.gamma_sup")
            figures["gamma_sup"] = decimal(top.gamma, digits)
            figures["frequency"] = decimal(top.frequency, digits)
            if top.lower > 0:
                figures["gamma_lower"] = decimal(top.lower, digits)
            if mpmath.isinf(top.gamma):
                figures["searched_to"] = decimal(top.searched_to, 6)
            if top.enclosure:
                figures["gamma_sup_enclosure"] = enclosure(top.enclosure, digits)
                figures["proved_from"] = enclosure((0, top.stable_from), digits)[1]
            best = symtppf.gamma_opt(controller, digits, prove=options.prove, limit=largest)
            files.save(best.certificate, f"{controller.name}.gamma_opt")
            figures["gamma_opt"] = decimal(best.gamma, digits)
            figures["abscissa"] = decimal(best.abscissa, digits)
            figures["minimum"] = best.minimum
            if best.enclosure and best.gamma_enclosure:
                figures["abscissa_enclosure"] = enclosure(best.enclosure, digits)
                figures["gamma_opt_enclosure"] = enclosure(best.gamma_enclosure, digits)
    except NoAnswerError as error:
        figures["error"] = str(error)
        tell("error", f"{controller.name}: {error}")
    return figures


def rows(figures: Figures) -> list[tuple[str, str]]:
    """The figures that were reached, each with its meaning."""
    return [
        (meaning, interval(value) if isinstance(value, list) else value)
        for key, meaning in _MEANINGS.items()
        if (value := figures.get(key)) is not None
    ]


def draw_rates(ax: "Axes", results: list[tuple[Controller, Figures]]) -> None:
    """λ_max(γ) of each controller over its stable range, with γ_opt and γ_sup marked."""
    for controller, figures in results:
        keys = ("gamma_sup", "gamma_opt", "abscissa")
        top, best, fastest = (float(str(figures[key] or "nan")) for key in keys)
        scale = 1 / (float(controller.plant.total_delay) or 1)
        # The curve ends just past γ_sup. Without one, γ_opt or else the delays set its scale.
        end = next(value for value in (1.08 * top, 4 * best, 4 * scale) if np.isfinite(value))
        least = tunable(controller).least
        grid = np.linspace(least, max(end, 2 * least), _CURVE_POINTS + 1)[1:]
        gammas = np.union1d(grid, [best] if best > 0 else [])
        with progress(f"drawing {controller.name}") as report:
            curve = symtppf.sweep(controller, gammas, progress=report)
        (line,) = ax.plot(curve.gamma, curve.abscissa, label=controller.name.upper())
        marks = [("opt", best, fastest, "o"), ("sup", top, 0, "s")]
        for kind, gamma, rate, marker in marks:
            if np.isfinite(gamma):
                label = rf"$\gamma_\mathrm{{{kind}}} = {gamma:.4g}$"
                ax.plot(gamma, rate, marker, color=line.get_color(), label=label)
    ax.axhline(0, color="0.5", linewidth=0.8, zorder=0)
    ax.set(xlabel=r"$\gamma$", ylabel=r"$\lambda_\mathrm{max}(\gamma)$", xlim=(0, None))
    ax.legend(fontsize="small")


def _best_horizon(plant: symtppf.Plant, options: TuneOptions) -> Figures:
    try:
        with progress("searching the horizon") as report:
            best = symtppf.best_horizon(
                plant, options.digits, slower_than=options.slower_than, progress=report
            )
    except NoAnswerError as error:
        tell("error", f"best horizon: {error}")
        return {"error": str(error)}
    return {key: str(value) for key, value in vars(best).items() if key in _MEANINGS}


def _block(key: str, figures: Figures) -> str:
    title = "TPPF with the best horizon" if key == "best_horizon" else key.upper().replace("_", " ")
    lines = [(f"  {meaning}", value) for meaning, value in rows(figures)]
    if "error" in figures:
        lines.append(("  no answer", "for the rest" if lines else ""))
    return f"{title}\n{columns(lines)}"
