"""The Python examples of the manual run, page by page, and its links lead somewhere."""

import re
import shutil
import warnings
from pathlib import Path

import pytest
from matplotlib import pyplot

import symtppf as st

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]
PYTHON = re.compile(r"^```python\n(.*?)^```", re.DOTALL | re.MULTILINE)


@pytest.mark.parametrize(
    "page", [p for p in PAGES if PYTHON.search(p.read_text("utf-8"))], ids=lambda p: p.name
)
def test_examples_run(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    namespace = {}
    with warnings.catch_warnings(action="ignore", category=st.SymtppfWarning):
        for block in PYTHON.findall(page.read_text("utf-8")):
            exec(compile(block, page.name, "exec"), namespace)
    pyplot.close("all")
    assert namespace["st"] is st


def test_links_lead_somewhere():
    links = [
        page.parent / target
        for page in PAGES
        for target in re.findall(r"\]\(([\w./]+\.\w+|[\w./]+/)[)#]", page.read_text("utf-8"))
    ]
    assert [link for link in links if not link.exists()] == []
    assert {link.resolve() for link in links} >= {page.resolve() for page in PAGES[1:]}


def test_every_public_name_loads():
    assert all(getattr(st, name) is not None for name in st.__all__)
