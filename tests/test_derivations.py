"""The generated formulas are up to date, and the Python among them is right."""

import runpy
from pathlib import Path

import pytest
import sympy as sp

import symtppf as st
from symtppf.arithmetic.balls import to_ball
from symtppf.arithmetic.precision import precision
from symtppf.cli.derivations import generated, main

ROOT = Path(__file__).parent.parent / "derivations"


@pytest.mark.parametrize("case", sorted(path.parent.name for path in ROOT.glob("*/plant.toml")))
def test_a_case_is_fresh_and_its_python_is_the_derivation(case):
    for path, text in generated(ROOT / case / "plant.toml").items():
        is_fresh = path.read_text(encoding="utf-8") == text
        assert is_fresh, f"{path} is stale; run `make derivations`"
    assert f"({case}/README.md)" in (ROOT / "README.md").read_text(encoding="utf-8")

    module = runpy.run_path(str(ROOT / case / "formulas.py"))
    gain = st.tppf(st.load(ROOT / case / "plant.toml"))
    derived = {"B": gain.design.B, "F_TPF": gain.design.F, "F_TPPF": gain.expr}
    if "P" in module:
        derived |= {"W": gain.design.W, "P": gain.design.P}
    with precision(400):
        symbols = enumerate((st.gamma, *gain.parameters))
        point = {symbol: to_ball(sp.Rational(3 + k, 11)) for k, symbol in symbols}
        for name, matrix in derived.items():
            for written, entry in zip(module[name], matrix, strict=True):
                assert abs(to_ball(written, point) - to_ball(entry, point)) < 1e-60


def test_the_command_writes_beside_each_plant_file(tmp_path):
    with pytest.raises(SystemExit, match="usage"):
        main([str(tmp_path)])
    (tmp_path / "one").mkdir()
    (tmp_path / "one" / "plant.toml").write_text("# One integrator.\nA = 0\nB = 1\ndelays = 2\n")
    main([str(tmp_path)])
    assert runpy.run_path(str(tmp_path / "one" / "formulas.py"))["F_TPF"][0] == -st.gamma
