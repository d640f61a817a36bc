"""Neutral, descriptor, difference and distributed systems against their reference values."""

import warnings

import pytest

import symtppf as st
from tests.beyond_cases import CASES
from tests.random_systems import mp

DIGITS = 25
# Stable as they stand, but not after a small change of their delays.
FRAGILE = {"manual_2_6", "difference_commensurate"}


def agrees(value, reference):
    reference = mp.mpf(reference)
    return value == reference or abs(mp.mpf(value) - reference) < 10**-DIGITS * abs(reference)


def roots_and_warnings(model, **choice):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", st.SymtppfWarning)
        spectrum = st.rightmost_roots(model, digits=DIGITS + 1, **choice)
    return spectrum, [str(warning.message) for warning in caught]


def forms():
    """Written out as a formula, the torus case has eleven delays that change independently."""
    for name, case in CASES.items():
        models = case.models()[: 1 if name == "torus_three_matrices" else None]
        for model in models:
            yield pytest.param(name, model, id=f"{name}-{type(model).__name__}")


@pytest.mark.parametrize(("name", "model"), list(forms()))
def test_the_abscissae_and_the_first_roots(name, model):
    case = CASES[name]
    wanted = sum(1 if mp.mpf(imag) == 0 else 2 for _, imag, _ in case.roots)
    spectrum, said = roots_and_warnings(model, count=wanted or None)
    assert agrees(spectrum.abscissa, case.abscissa)
    assert agrees(spectrum.essential_abscissa, case.essential)
    assert agrees(spectrum.strong_abscissa, case.strong)
    assert spectrum.attained is case.attained
    pairs = zip(spectrum.roots, spectrum.multiplicities, strict=True)
    upper = [(root, multiplicity) for root, multiplicity in pairs if root.imag >= 0]
    for (root, multiplicity), (real, imag, expected) in zip(upper, case.roots, strict=True):
        assert agrees(root.real, real)
        assert agrees(root.imag, imag)
        assert multiplicity == expected
    assert ["exact delays" in message for message in said] == [True] * (name in FRAGILE)


@pytest.mark.parametrize("name", [name for name, case in CASES.items() if case.count])
def test_the_count_right_of_a_line(name):
    line, count = CASES[name].count
    spectrum, _ = roots_and_warnings(CASES[name].models()[0], right_of=line)
    assert sum(spectrum.multiplicities) == count
    assert agrees(spectrum.abscissa, CASES[name].abscissa)


SMITH = "3*s/2 + 3 + (s/2 + 2)*(exp(-tau*s) - exp(-(tau + delta)*s))"
HAN, KERNEL = CASES["han_2005"], CASES["distributed_constant_kernel"]
INTERVALS = {
    "smith at 1": (st.characteristic(SMITH).subs(tau=1), "delta", -1, 10, ["-1", "10"]),
    "smith at 2": (
        st.characteristic(SMITH).subs(tau=2),
        "delta",
        -2,
        10,
        [
            "-1.70133094045367814473872691342",
            "1.35461753949865897876349478763",
            "3.73607995841858713460091789588",
            "5.16573290657076212254920361353",
        ],
    ),
    "han": (st.DelaySystem(**HAN.matrices), "h", 0, 20, ["0", "2.22547903567676012212877977702"]),
    "kernel": (
        st.characteristic(KERNEL.formula),
        "h",
        0,
        30,
        ["0.2", "2.04128467455818956631210010648"],
    ),
}


@pytest.mark.parametrize("name", INTERVALS)
def test_the_stability_intervals(name):
    *arguments, expected = INTERVALS[name]
    intervals = st.stability_intervals(*arguments, digits=DIGITS + 1)
    ends = [end for interval in intervals for end in interval]
    assert all(agrees(*pair) for pair in zip(ends, expected, strict=True))
