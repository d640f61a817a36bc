import ctypes
import re
import runpy
import shutil
import subprocess

import numpy as np
import pytest
import sympy as sp

import symtppf as st
from symtppf.formats.export import latex, source_code

COMPILER = shutil.which("cc") or shutil.which("gcc") or shutil.which("clang")
OSCILLATORS = "[0 1 0 0; -1 0 1 0; 0 0 0 1; 0 0 -1 0]"
PLANTS = {
    "example": (OSCILLATORS, [[0, -1, 0, 0], [0, 0, 0, 1]], [0, "tau"]),
    "keywords": ("[0 lambda; -lambda 0]", "[int 0; 0 end]", "t1"),
    "shadowing": ("[0 1; 0 0]", [["result", "M_PI"], ["math", "numpy"]], ["pow", "y0"]),
    "irrational": ("[0 1 0 0; -1 0 0 0; 0 0 0 1; 0 0 -2 0]", [0, 1, 0, 1], "1/3"),
    "long numbers": ("[0 1 0; 0 0 1; 0 0 0]", [0, 0.123456789012345, 1e-3], 0.987654321098765),
}


def case(name):
    """A gain, arguments for its function, and the value from the mpmath kernel."""
    gain = st.tppf(st.Plant(*PLANTS[name]))
    values = {p.name: 0.5 + 0.25 * k for k, p in enumerate(gain.parameters)}
    expected = np.array(gain.subs(**values)(0.375, digits=20).tolist(), dtype=float)
    return gain, [0.375, *values.values()], expected


def python_function(code, folder, name):
    (folder / "exported.py").write_text(code)
    return runpy.run_path(str(folder / "exported.py"))[name]


@pytest.mark.parametrize("name", PLANTS)
def test_python_agrees_with_the_kernel(name, tmp_path):
    gain, arguments, expected = case(name)
    function = python_function(gain.code("python"), tmp_path, "tppf")
    np.testing.assert_allclose(function(*arguments), expected, rtol=1e-12)


@pytest.mark.skipif(COMPILER is None, reason="no C compiler")
@pytest.mark.parametrize("name", PLANTS)
def test_c_agrees_with_the_kernel(name, tmp_path):
    gain, arguments, expected = case(name)
    (tmp_path / "gain.c").write_text(gain.code("c"))
    flags = ["-std=c99", "-pedantic", "-Wall", "-Werror", "-shared", "-fPIC"]
    subprocess.run([COMPILER, *flags, "gain.c", "-o", "gain.so", "-lm"], cwd=tmp_path, check=True)
    result = np.empty(expected.shape)
    library = ctypes.CDLL(str(tmp_path / "gain.so"))
    library.tppf(*map(ctypes.c_double, arguments), result.ctypes.data_as(ctypes.c_void_p))
    np.testing.assert_allclose(result, expected, rtol=1e-12)


def test_awkward_constants_and_integer_arguments(tmp_path):
    x = sp.Symbol("x")
    root = sp.CRootOf(x**3 - x - 1, 0)
    cancelling = (sp.sqrt(2) - sp.Rational(665857, 470832)) * st.gamma
    matrix = sp.Matrix([[st.gamma**30, root, sp.E, cancelling, sp.Rational(10**400 + 1, 10**400)]])
    function = python_function(source_code(matrix, [st.gamma], "python", "f"), tmp_path, "f")
    expected = np.array(matrix.subs(st.gamma, 7).evalf(30), dtype=float)
    np.testing.assert_allclose(function(np.int64(7)), expected, rtol=1e-14)


@pytest.mark.parametrize("language", ["python", "c", "matlab", "julia"])
def test_names_cannot_become_code(language):
    names = [sp.Symbol(name) for name in ("end", "end_", "x); system(1", "1")]
    code = source_code(sp.Matrix([sum(names)]), names, language, "function")
    signature = re.search(r"function_\((.*)\)", code)[1].replace("double ", "")
    assert signature.split(", ")[:4] == ["end_", "end__", "x___system_1", "p1"]


def test_an_unknown_language_is_refused():
    with pytest.raises(st.InputError, match="python, c, matlab"):
        source_code(sp.Matrix([1]), [], "cobol", "f")


@pytest.mark.parametrize("name", PLANTS)
def test_latex_reads_back_as_the_same_formula(name):
    gain = st.tppf(st.Plant(*PLANTS[name]))
    assert st.check(latex(gain.expr, "F"), gain).holds is True
    assert st.check(gain.latex(), gain).holds is True


def test_long_formulas_get_named_parts_and_short_ones_do_not():
    assert "f_{3} &=" in st.tppf(st.Plant(*PLANTS["example"])).latex()
    assert (
        latex(sp.Matrix([1 + st.gamma]), "F")
        == r"F = \left[\begin{matrix}\gamma + 1\end{matrix}\right]"
    )


def test_an_algebraic_frequency_is_named_once():
    x = sp.Symbol("x")
    root = sp.CRootOf(x**3 - x - 1, 0)
    shown = latex(sp.Matrix([sum(root**k * st.gamma**k for k in range(9)), sp.sin(root)]))
    assert shown.count(r"\operatorname{root}\left(x^{3} - x - 1,\ x \approx 1.324718\right)") == 1
