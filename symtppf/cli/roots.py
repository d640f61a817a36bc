"""``symtppf roots``: the rightmost characteristic roots."""

from math import inf, isnan

import sympy as sp

import symtppf
from symtppf.cli import inputs
from symtppf.cli.certificates import CertificateFiles
from symtppf.cli.options import RootsOptions
from symtppf.cli.reports import decimal, drawing, enclosure, interval
from symtppf.cli.terminal import columns, emit, progress
from symtppf.errors import InputError
from symtppf.model.reader import real_number

#: Part of a result, as data and as rows for reading.
Report = tuple[dict[str, object], list[tuple[str, str]]]

_UNDECIDED = "undecided"


def run(options: RootsOptions) -> None:
    """Print the roots, rightmost first, and the abscissa."""
    system = inputs.system(options, plot=options.plot, certificate=options.certificate)
    files = CertificateFiles(options, [])
    count, digits, prove = options.count, options.digits, options.prove
    choices = {"--count": count, "--right-of": options.right_of, "--box": options.box}
    given = [option for option, value in choices.items() if value is not None]
    if len(given) > 1:
        raise InputError(f"give {given[0]} or {given[1]}, not both")
    line, box = inputs.number(options.right_of, "--right-of"), _box(options.box)
    with progress("finding roots"):
        spectrum = symtppf.rightmost_roots(
            system, count, right_of=line, box=box, digits=digits, prove=prove
        )
    files.save(spectrum.certificate, "the roots")
    roots = [
        {"real": decimal(s.real, digits), "imag": decimal(s.imag, digits), "multiplicity": times}
        for s, times in zip(spectrum.roots, spectrum.multiplicities, strict=True)
    ]
    data, summary = abscissa_report(spectrum, digits)
    chain_data, chain_rows = _chains_report(spectrum, digits)
    header = ["real part", "imaginary part", "multiplicity"]
    if spectrum.estimated:
        header.append("estimated error")
        for root, radius in zip(roots, spectrum.radii, strict=True):
            root["estimated_error"] = decimal(radius, 2)
    table = [tuple(header), *(tuple(r.values()) for r in roots)]
    listing = columns(table) if roots else _why_none(spectrum, options)
    text = f"{listing}\n\n{columns(summary + chain_rows)}"
    emit({"roots": roots, **data, **chain_data}, text, options.as_json)
    if options.plot:
        with drawing(options.plot) as (ax,):
            spectrum.plot(ax)


def _box(text: str | None) -> list[sp.Expr] | None:
    if text is None:
        return None
    sides = text.strip().removeprefix("[").removesuffix("]").split(",")
    if len(sides) != 4:
        raise InputError(f"--box {text}: expected LEFT,RIGHT,BOTTOM,TOP, like --box -2,1,0,50")
    return [real_number(side, "--box") for side in sides]


def _why_none(spectrum: symtppf.Spectrum, options: RootsOptions) -> str:
    if options.box is not None:
        return "no root lies in the box"
    if options.right_of is not None:
        return f"no root lies right of {options.right_of}"
    if spectrum.abscissa == -inf:
        return "there is no root"
    reason = "no root is the rightmost" if spectrum.attained is False else "no root could be ranked"
    return f"{reason}; --box LEFT,RIGHT,BOTTOM,TOP lists those in a rectangle"


def _chains_report(spectrum: symtppf.Spectrum, digits: int) -> Report:
    """What sets a neutral equation apart. A retarded one has the data too, but needs no rows."""
    essential, strong = spectrum.essential_abscissa, spectrum.strong_abscissa
    data: dict[str, object] = {
        "attained": spectrum.attained,
        "essential_abscissa": decimal(essential, digits),
        "strong_abscissa": decimal(strong, digits),
    }
    if essential == -inf and strong == spectrum.abscissa:
        return data, []
    strong_text = _UNDECIDED
    if strong is not None:
        meaning = "stable" if strong < 0 else "not stable"
        strong_text = f"{data['strong_abscissa']} ({meaning} under small changes of the delays)"
    return data, [
        ("attained by a root", {True: "yes", False: "no", None: _UNDECIDED}[spectrum.attained]),
        ("essential abscissa", decimal(essential, digits) or _UNDECIDED),
        ("strong abscissa", strong_text),
    ]


def abscissa_report(spectrum: symtppf.Spectrum, digits: int) -> Report:
    """A spectrum's abscissa."""
    abscissa = spectrum.abscissa
    if isnan(abscissa):
        return {"abscissa": None}, [("abscissa", _UNDECIDED)]
    data: dict[str, object] = {"abscissa": decimal(abscissa, digits)}
    meaning = "stable" if abscissa < 0 else "unstable"
    if abscissa == 0:
        data["zero_bound"] = decimal(spectrum.zero_bound, 2)
        meaning = f"on the axis, to within {data['zero_bound']}"
    rows = [("abscissa", f"{data['abscissa']} ({meaning})")]
    if isinstance(abscissa, symtppf.Estimate):
        data["estimated_error"] = error = decimal(abscissa.error, 2)
        rows.append(("estimated error", f"{error} (Floquet exponents are estimated, not proved)"))
    if spectrum.enclosure:
        data["enclosure"] = ends = enclosure(spectrum.enclosure, digits)
        rows.append(("proved within", interval(ends)))
    return data, rows
