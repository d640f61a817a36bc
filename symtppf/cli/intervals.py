"""``symtppf intervals``: the values of one parameter for which a system is stable."""

import symtppf
from symtppf.cli import inputs, ranges
from symtppf.cli.certificates import CertificateFiles
from symtppf.cli.options import IntervalsOptions
from symtppf.cli.reports import decimal
from symtppf.cli.terminal import columns, emit, progress


def run(options: IntervalsOptions) -> None:
    """Print the stable intervals, in rising order."""
    source = inputs.Source(options.file, options)
    files = CertificateFiles(options, [source])
    (span,) = ranges.read(options.ranges, 1)
    subject = ranges.subject(source, options, [span.name])
    with progress("scanning"):
        found = symtppf.stability_intervals(subject, *span, options.digits, prove=options.prove)
    files.save(getattr(found, "certificate", None), "the intervals")
    ends = [[decimal(end, options.digits) for end in interval] for interval in found]
    text = f"no {span.name} from {span.lower} to {span.upper} is stable"
    if ends:
        text = columns([(f"stable from {span.name}", "to"), *ends])
    data: dict[str, object] = {"parameter": span.name, "intervals": ends}
    if any(isinstance(end, symtppf.Estimate) for interval in found for end in interval):
        data["estimated"] = True
        text += "\n\nThe system is periodic, so the ends are estimated, not proved."
    emit(data, text, options.as_json)
