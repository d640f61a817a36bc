"""``python -m tests.formula_survey COUNT`` exports the gains of so many seeded plants.

For each it runs the Python and the mpmath code, evaluates the printed formulas, and compares them
with the gain to the digits that they claim. Where pdflatex is installed, it compiles the LaTeX.
"""

import re
import shutil
import subprocess
import sys
import tempfile
import time
import warnings
from math import comb, factorial
from pathlib import Path

import mpmath
import numpy as np
import sympy as sp

import symtppf as st
from symtppf.cli.derive import display
from symtppf.formats.decimals import value_of
from symtppf.formats.export import latex
from symtppf.formats.stages import MODE, NearRoot, Stages
from symtppf.symbolic.printed import printed_gain
from tests.seeded_plants import seeded_plant

PDFLATEX = shutil.which("pdflatex")


def function_of(source, name):
    namespace = {}
    exec(source, namespace)
    return namespace[name]


def claim(text):
    """The digits and the range of γ that a formula or a function claims."""
    digits, low, high = re.search(
        r"keep (\d+) digit.* for (\S+) <= gamma <= (\S+)\.", text
    ).groups()
    return int(digits), float(low), float(high)


def error(values, gain, gamma):
    """The largest error, relative to the largest entry."""
    truth = gain(gamma, digits=60)
    with mpmath.workdps(60):
        truth = mpmath.matrix(truth.tolist())
        return mpmath.norm(mpmath.matrix(values) - truth, "inf") / mpmath.norm(truth, "inf")


def check_claim(function, text, gain, points=7):
    """Test a claim at its ends and at random points, which its own grid does not have."""
    digits, low, high = claim(text)
    inside = np.exp(np.random.default_rng(0).uniform(np.log(low), np.log(high), points))
    for gamma in (low, high, *inside.tolist()):
        assert error(function(gamma), gain, gamma) <= 10.0**-digits, (text[:300], gamma)
    return digits


def value(formula, gamma):
    """A printed matrix, with each of its decimals as it stands."""
    point = {st.gamma: sp.Float(str(gamma), 120)}
    return [[value_of(entry).xreplace(point).n(80) for entry in row] for row in formula.tolist()]


def staged_value(stages, plant, gamma):
    """The value of the stages, computed as their printed equations say."""

    def number(expr):
        return mpmath.mpmathify(sp.N(expr, mpmath.mp.dps))

    A, modes, following, T, G = mpmath.matrix(plant.A.n(mpmath.mp.dps)), [], [], [], []
    for chain in stages.chains:
        for root in chain.roots:
            if isinstance(root, NearRoot):
                near = mpmath.mpmathify(root.real + root.imag + "j" * bool(root.imag))
                values, left = mpmath.eig(A, left=True, right=False)
                k = min(range(A.rows), key=lambda k: abs(values[k] - near))
                mode = values[k]
                if root.polynomial is not None:
                    polynomial = sp.lambdify(sp.Symbol("x"), root.polynomial, "mpmath")
                    mode = mpmath.findroot(polynomial, near)
            else:
                mode = number(root)
            modes += [mode] * chain.length
            following += reversed(range(chain.length))
            if chain.T is None:
                terms = zip(plant.B, plant.delays, strict=True)
                seen = (
                    left[k, :] * mpmath.matrix(B.n(mpmath.mp.dps)) * mpmath.exp(-mode * number(tau))
                    for B, tau in terms
                )
                T += left[k, :].tolist()
                G += sum(seen).tolist()
            else:
                T += mpmath.matrix(chain.T.subs(MODE, mode).n(mpmath.mp.dps)).tolist()
                G += mpmath.matrix(chain.G.subs(MODE, mode).n(mpmath.mp.dps)).tolist()
    T, G, h, gamma = mpmath.matrix(T), mpmath.matrix(G), number(stages.horizon), mpmath.mpf(gamma)
    V, E, products = mpmath.zeros(T.rows), mpmath.zeros(T.rows), G * G.T
    for j in range(T.rows):
        for a in range(following[j] + 1):
            E[j, j + a] = mpmath.exp(-modes[j] * h) * (-h) ** a / factorial(a)
            for k in range(T.rows):
                for b in range(following[k] + 1):
                    weight = comb(a + b, a) / (gamma + modes[j] + modes[k]) ** (a + b + 1)
                    V[j, k] += (-1) ** (a + b) * weight * products[j + a, k + b]
    return -mpmath.exp(-gamma * h) * (E * G).T * V**-1 * E * T


def overfull_boxes(body, folder):
    """Compile ``body`` in a plain article, and give what LaTeX says is too wide or too high."""
    preamble = "\\documentclass{article}\n\\usepackage{amsmath}\n\\begin{document}\n"
    Path(folder, "page.tex").write_text(f"{preamble}{body}\n\\end{{document}}\n", encoding="utf-8")
    command = [PDFLATEX, "-interaction=nonstopmode", "-halt-on-error", "page.tex"]
    log = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    assert log.returncode == 0, log.stdout[-1000:]
    return re.findall(r"Overfull .*", log.stdout)


def survey(gain, folder, gamma="0.7"):
    """Test every form of one gain. Give the kind of its formula, and the digits of its code."""
    source = gain.code("python")
    digits = check_claim(function_of(source, gain.name), source, gain)
    with mpmath.workdps(40):
        assert error(function_of(gain.code("mpmath"), gain.name)(gamma), gain, gamma) < 1e-40
    kinds, pages = [], []
    for count in (None, 4):
        printed = printed_gain(gain.design, gain.horizon, count)
        pages.append(display(latex(printed.formula, r"F_{\mathrm{TPPF}}")))
        if isinstance(printed.formula, Stages):
            kinds.append("stages")
            with mpmath.workdps(120):
                assert error(staged_value(printed.formula, gain.plant, gamma), gain, gamma) < 1e-50
        elif not printed.note:
            kinds.append("closed form")
            assert error(value(printed.formula, gamma), gain, gamma) < 1e-50
        elif "no digit" not in printed.note:
            kinds.append("decimals")
            check_claim(lambda g, f=printed.formula: value(f, g), printed.note, gain, points=2)
    if PDFLATEX:
        assert overfull_boxes("\n\n".join(pages), folder) == []
    return kinds[0], digits


def main(seeds):
    warnings.simplefilter("ignore", st.SymtppfWarning)
    failures = 0
    for seed in seeds:
        for law in (st.tpf, st.tppf):
            start = time.process_time()
            with tempfile.TemporaryDirectory() as folder:
                try:
                    result = "{}; code keeps {} digits".format(
                        *survey(law(seeded_plant(seed)), folder)
                    )
                except (AssertionError, st.SymtppfError) as failure:
                    result, failures = f"FAILED: {failure!r}", failures + 1
            print(seed, law.__name__, result, f"{time.process_time() - start:.1f} s", flush=True)
    sys.exit(failures > 0)


if __name__ == "__main__":
    main(range(*map(int, sys.argv[1:])))
