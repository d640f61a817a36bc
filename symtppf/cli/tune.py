"""``symtppf tune``: γ_sup, γ_opt and the best horizon."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import mpmath
import numpy as np

import symtppf
from symtppf.arithmetic.precision import check_digits
from symtppf.cli import inputs
from symtppf.cli.reports import decimal, drawing, enclosure, interval
from symtppf.cli.terminal import DONE, NO_ANSWER, columns, emit, progress, tell
from symtppf.errors import NoAnswerError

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


@dataclass(frozen=True)
class Request:
    """How to tune."""

    digits: int
    prove: bool
    limit: str | None = None


def run(
    source: inputs.Source,
    name: str | None,
    horizon: str | None,
    best_horizon: bool,
    request: Request,
    plot: Path | None,
    as_json: bool,
) -> int:
    """Tune each controller. One that has no answer does not stop the others."""
    check_digits(request.digits)
    plant = source.plant()
    inputs.number(horizon, "--horizon")
    controllers = inputs.controllers(plant, name, horizon)
    data = {key: tuned(controller, request) for key, controller in controllers.items()}
    if best_horizon:
        if request.limit is not None:
            tell("warning", "--limit does not bound the search for the best horizon")
        data["best_horizon"] = _best_horizon(plant, request.digits)
    emit(data, "\n\n".join(_block(key, figures) for key, figures in data.items()), as_json)
    if plot:
        with drawing(plot) as (ax,):
            draw_rates(ax, [(controllers[key], data[key]) for key in controllers])
    return NO_ANSWER if any("error" in figures for figures in data.values()) else DONE


def tuned(controller: Any, request: Request) -> dict[str, Any]:
    """The figures of one controller as strings, with an ``error`` if some were not reached."""
    digits = request.digits
    options: dict[str, Any] = {"digits": digits, "prove": request.prove}
    if request.limit is not None:
        options["limit"] = inputs.number(request.limit, "--limit")
    figures: dict[str, Any] = dict.fromkeys(
        ("gamma_sup", "frequency", "gamma_opt", "abscissa", "minimum")
    )
    try:
        with progress(f"tuning {controller.name}"):
            top = symtppf.gamma_sup(controller, **options)
            figures["gamma_sup"] = decimal(top.gamma, digits)
            figures["frequency"] = decimal(top.frequency, digits)
            if top.lower > 0:
                figures["gamma_lower"] = decimal(top.lower, digits)
            if mpmath.isinf(top.gamma):
                figures["searched_to"] = decimal(top.searched_to, 6)
            if request.prove:
                figures["gamma_sup_enclosure"] = enclosure(top.enclosure, digits)
                figures["proved_from"] = enclosure((0, top.stable_from), digits)[1]
            best = symtppf.gamma_opt(controller, **options)
            figures["gamma_opt"] = decimal(best.gamma, digits)
            figures["abscissa"] = decimal(best.abscissa, digits)
            figures["minimum"] = best.minimum
            if request.prove:
                figures["abscissa_enclosure"] = enclosure(best.enclosure, digits)
                figures["gamma_opt_enclosure"] = enclosure(best.gamma_enclosure, digits)
    except NoAnswerError as error:
        figures["error"] = str(error)
        tell("error", f"{controller.name}: {error}")
    return figures


def rows(figures: dict[str, Any]) -> list[tuple[str, str]]:
    """The figures that were reached, each with its meaning."""
    return [
        (meaning, interval(figures[key]) if key.endswith("enclosure") else figures[key])
        for key, meaning in _MEANINGS.items()
        if figures.get(key) is not None
    ]


def draw_rates(ax: Any, results: list[tuple[Any, dict[str, Any]]]) -> None:
    """λ_max(γ) of each controller over its stable range, with γ_opt and γ_sup marked."""
    for controller, figures in results:
        top, best = (float(figures[key] or "nan") for key in ("gamma_sup", "gamma_opt"))
        scale = 1 / (float(controller.plant.total_delay) or 1)
        end = next(value for value in (1.08 * top, 4 * best, 4 * scale) if np.isfinite(value))
        gammas = np.union1d(np.linspace(end / 300, end, 300), [best] if best > 0 else [])
        with progress(f"drawing {controller.name}") as report:
            curve = symtppf.sweep(controller, gammas, progress=report)
        (line,) = ax.plot(curve.gamma, curve.abscissa, label=controller.name.upper())
        marks = [("opt", best, float(figures["abscissa"] or "nan"), "o"), ("sup", top, 0, "s")]
        for kind, gamma, rate, marker in marks:
            if np.isfinite(gamma):
                label = rf"$\gamma_\mathrm{{{kind}}} = {gamma:.4g}$"
                ax.plot(gamma, rate, marker, color=line.get_color(), label=label)
    ax.axhline(0, color="0.5", linewidth=0.8, zorder=0)
    ax.set(xlabel=r"$\gamma$", ylabel=r"$\lambda_\mathrm{max}(\gamma)$", xlim=(0, None))
    ax.legend(fontsize="small")


def _best_horizon(plant: Any, digits: int) -> dict[str, Any]:
    try:
        with progress("searching the horizon") as report:
            best = symtppf.best_horizon(plant, digits, progress=report)
    except NoAnswerError as error:
        tell("error", f"best horizon: {error}")
        return {"error": str(error)}
    return {key: str(value) for key, value in vars(best).items()}


def _block(key: str, figures: dict[str, Any]) -> str:
    title = "TPPF with the best horizon" if key == "best_horizon" else key.upper().replace("_", " ")
    lines = [(f"  {meaning}", value) for meaning, value in rows(figures)]
    if "error" in figures:
        lines.append(("  no answer", "for the rest" if lines else ""))
    return f"{title}\n{columns(lines)}"
