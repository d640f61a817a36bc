"""Timing, accuracy and the rows of the table."""

import subprocess
import sys
import time
from statistics import median
from typing import NamedTuple

import mpmath
import numpy as np

# CPU time leaves out what else the machine is doing. Windows counts it only in steps of 16 ms.
clock = time.perf_counter if sys.platform == "win32" else time.process_time
_TRIAL_INPUTS, _FINALISTS = 3, 4


class Run(NamedTuple):
    """The median CPU time of some work, and the correct digits of its answers."""

    name: str
    seconds: float
    digits: float | None = None

    def __str__(self):
        shown = f"{self.seconds:.3g} s" if self.seconds >= 1 else f"{1000 * self.seconds:.3g} ms"
        return f"{self.name} {shown}".strip() + (
            "" if self.digits is None else f", {self.digits:.0f} digits"
        )


class Row(NamedTuple):
    work: str
    ours: object
    other: object
    ratio: str
    target: str
    holds: bool

    def __str__(self):
        return "| " + " | ".join([*map(str, self[:5]), "yes" if self.holds else "NO"]) + " |"


def faster(work, ours, peer, factor, digits=0):
    """The row of a target that asks for ``factor`` times the peer's speed."""
    ratio = peer.seconds / ours.seconds
    holds = ratio >= factor and (ours.digits is None or ours.digits >= digits)
    return Row(work, ours, peer, f"{ratio:.3g}× the speed", f"≥ {factor}×", holds)


def aim(work, ours, peer):
    """The row of a comparison that is no target yet: to be as fast as ``peer``."""
    return faster(work, ours, peer, 1)._replace(target="aim: ≥ 1×")


def grows(work, large, small, factor, digits):
    """The row of a target that allows the larger case ``factor`` times the smaller one's time."""
    ratio = large.seconds / small.seconds
    holds = ratio <= factor and large.digits >= digits
    return Row(work, large, small, f"{ratio:.3g}× the time", f"≤ {factor}×", holds)


def correct_digits(values, truths, summary=min, most=16):
    """The correct significant digits of the worst value, or another ``summary`` of them."""
    with mpmath.workdps(most + 10):
        pairs = zip(
            np.ravel(np.array(values, object)), np.ravel(np.array(truths, object)), strict=True
        )
        errors = [abs(mpmath.mpmathify(value) / truth - 1) for value, truth in pairs]
        digits = [-mpmath.log10(e + mpmath.mpf(10) ** -most) if e < 1 else 0 for e in errors]
        return int(summary([float(d) + 1e-9 for d in digits]))


def side_by_side(works, inputs, truths, lenient=(), most=16):
    """Times each of the named ``works`` on each input but the first, which warms it up.

    They take turns, so that a machine whose speed drifts treats all alike. Those named in
    ``lenient`` are credited with the digits of their median answer, the others with their worst.
    """
    seconds, answers = ({name: [] for name in works} for _ in range(2))
    for given in inputs:
        for name, work in works.items():
            start = clock()
            answers[name].append(work(given))
            seconds[name].append(clock() - start)
    runs = []
    for name in works:
        summary = median if name in lenient else min
        own = truths[name] if isinstance(truths, dict) else truths
        digits = correct_digits(answers[name], own, summary, most)
        runs.append(Run(name, median(seconds[name][1:] or seconds[name]), digits))
    return runs


def cases_side_by_side(cases, inputs, most=16):
    """`side_by_side` for ``cases`` of a name, a work and its own true answers."""
    works = {name: work for name, work, _ in cases}
    return side_by_side(works, inputs, {name: truths for name, _, truths in cases}, most=most)


def ranked(runs, digits):
    """The fastest runs with that many digits first, then the most accurate of the others."""
    for run in runs:
        print(f"    {run}", file=sys.stderr)
    return sorted(runs, key=lambda run: (-min(run.digits, digits), run.seconds))


def best(runs, digits):
    """The fastest run with that many digits, or else the most accurate one."""
    return ranked(runs, digits)[0]


def finalists(works, inputs, truths, digits, lenient=()):
    """The best few of ``works`` after a short trial, so that the real one can repeat them often."""
    runs = side_by_side(works, inputs[:_TRIAL_INPUTS], truths[:_TRIAL_INPUTS], lenient)
    return {run.name: works[run.name] for run in ranked(runs, digits)[:_FINALISTS]}


def in_new_process(code, limit=None):
    """What ``code`` prints, or None if it is cut off at ``limit`` seconds."""
    try:
        return subprocess.run(
            [sys.executable, "-X", "utf8", "-c", code],
            capture_output=True,
            encoding="utf-8",
            check=True,
            timeout=limit,
        ).stdout
    except subprocess.TimeoutExpired:
        return None


def in_new_processes(codes, repeats):
    """A run for each of the named ``codes``, whose last printed word is the seconds that it took.

    They take turns, and no cache outlives a repeat.
    """
    seconds = {name: [] for name in codes}
    for _ in range(repeats):
        for name, code in codes.items():
            seconds[name].append(float(in_new_process(code).split()[-1]))
    return [Run(name, median(times)) for name, times in seconds.items()]
