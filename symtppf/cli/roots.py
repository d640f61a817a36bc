"""``symtppf roots``: the rightmost characteristic roots."""

import symtppf
from symtppf.cli import inputs
from symtppf.cli.certificates import CertificateFiles
from symtppf.cli.options import RootsOptions
from symtppf.cli.reports import decimal, drawing, enclosure, interval
from symtppf.cli.terminal import columns, emit, progress
from symtppf.errors import InputError

# Enough to show the slowest three oscillations. The help of --count gives this number too.
_DEFAULT_COUNT = 6


def run(options: RootsOptions) -> None:
    """Print the roots, rightmost first, and the abscissa."""
    system = inputs.system(options, plot=options.plot, certificate=options.certificate)
    files = CertificateFiles(options, [])
    count, digits, prove = options.count, options.digits, options.prove
    if count is not None and options.right_of is not None:
        raise InputError("give --count or --right-of, not both")
    line = inputs.number(options.right_of, "--right-of")
    count = _DEFAULT_COUNT if count is None and line is None else count
    with progress("finding roots"):
        spectrum = symtppf.rightmost_roots(system, count, right_of=line, digits=digits, prove=prove)
    files.save(spectrum.certificate, "the roots")
    roots = [
        {"real": decimal(s.real, digits), "imag": decimal(s.imag, digits), "multiplicity": times}
        for s, times in zip(spectrum.roots, spectrum.multiplicities, strict=True)
    ]
    data, summary = abscissa_report(spectrum, digits)
    header = ["real part", "imaginary part", "multiplicity"]
    if spectrum.estimated:
        header.append("estimated error")
        for root, radius in zip(roots, spectrum.radii, strict=True):
            root["estimated_error"] = decimal(radius, 2)
    table = [tuple(header), *(tuple(r.values()) for r in roots)]
    listing = columns(table) if roots else f"no root lies right of {options.right_of}"
    emit({"roots": roots, **data}, f"{listing}\n\n{columns(summary)}", options.as_json)
    if options.plot:
        with drawing(options.plot) as (ax,):
            spectrum.plot(ax)


def abscissa_report(
    spectrum: symtppf.Spectrum, digits: int
) -> tuple[dict[str, object], list[tuple[str, str]]]:
    """A spectrum's abscissa, as data and as rows for reading."""
    abscissa = spectrum.abscissa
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
