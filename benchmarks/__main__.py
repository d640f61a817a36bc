"""Prints the table. Name benchmarks to run only those; every peer setting goes to stderr."""

import os
import platform
import sys

from benchmarks import neutral, others, spectra

BENCHMARKS = [
    spectra.sweep,
    spectra.short_longdouble,
    others.first_sweep,
    spectra.one_abscissa,
    neutral.neutral_abscissa,
    neutral.neutral_sweep,
    spectra.tuning,
    others.derivation,
    spectra.dense,
    spectra.many_roots,
    others.consensus,
    others.simulation,
    others.start_up,
    spectra.stability_map,
    others.mathieu_chart,
    others.memory,
]

for stream in (sys.stdout, sys.stderr):
    stream.reconfigure(encoding="utf-8")  # The table is Markdown, also where a code page is usual.

print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
print("| work | symtppf | compared with | ratio | target | holds |\n|---|---|---|---|---|---|")
for benchmark in BENCHMARKS:
    if benchmark.__name__ in sys.argv[1:] or len(sys.argv) == 1:
        for row in benchmark():
            print(row, flush=True)
