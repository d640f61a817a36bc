"""Why model/factoring.py repairs SymPy at import: the failing calls are not the package's own."""

import subprocess
import sys

import pytest

# Neither factor is near a square, but their product is. Both are composite, with no small factor.
SETUP = """
import pickle, sympy as sp
a, b = 1000003 * 1000000007, 1000117 * 999886021
root = sp.Pow(a * b, sp.S.Half, evaluate=False)
assert sp.sqrt(a) ** 2 == a and sp.sqrt(b) ** 2 == b
"""
CALLS = {
    "a product": "sp.sqrt(a) * sp.sqrt(b)",
    "a pickle": "pickle.loads(pickle.dumps(root))",
}


def run(program):
    return subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)


@pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)
def test_sympy_rebuilds_roots_by_itself_and_needs_the_repair(call):
    program = f"{SETUP}assert ({call}) ** 2 == a * b"
    assert "is not a prime factor" in run(program).stderr, "SymPy is mended: drop the repair"
    assert run(f"from symtppf import Plant{program}").returncode == 0
