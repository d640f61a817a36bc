"""Imports go one way, in the order of the table of rooms in docs/architecture.md.

An import inside a function or under TYPE_CHECKING counts like any other.
"""

import re
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

import grimp
import pytest

ROOT = Path(__file__).parent.parent
PACKAGE = ROOT / "symtppf"
PAGE = (ROOT / "docs" / "architecture.md").read_text("utf-8")
ROOMS = re.findall(r"^\| `(\w+)/` \|", PAGE, re.MULTILINE)
# A checker is a second opinion only as long as it shares no code with what it checks.
SEALED = "verify"
CONTROL_WORDS = re.compile("controller|network|consensus|laplacian|predictor", re.IGNORECASE)


@pytest.fixture(scope="module")
def imports():
    graph = grimp.build_graph("symtppf", cache_dir=None)
    return {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}


def room_of(module):
    return module.removeprefix("symtppf.").split(".")[0]


def may_import(importer, imported):
    # `import symtppf` reaches every public name, so it is for the rooms from paper/ on. The other
    # modules beside the rooms, such as errors.py, serve them all.
    after_public_names = ROOMS.index("paper")
    order = [*ROOMS[:after_public_names], "symtppf", *ROOMS[after_public_names:], "__main__"]
    places = {room: place for place, room in enumerate(order)}
    source, target = room_of(importer), room_of(imported)
    if source == SEALED:
        return target == SEALED
    return places.get(target, -1) <= places.get(source, -1)


def test_the_table_lists_every_room():
    folders = {path.parent.name for path in PACKAGE.glob("*/*.py")}
    assert folders == set(ROOMS), "give each folder one row in docs/architecture.md"


def test_each_room_imports_only_from_those_above_it(imports):
    pairs = [(module, other) for module in imports for other in imports[module]]
    assert ("symtppf.spectrum.roots", "symtppf.model.description") in pairs
    assert [pair for pair in pairs if not may_import(*pair)] == []


def test_no_modules_import_each_other(imports):
    try:
        TopologicalSorter(imports).prepare()
    except CycleError as error:
        pytest.fail(f"an import cycle: {' → '.join(reversed(error.args[1]))}")


def test_the_root_finder_knows_of_no_control_law():
    files = list((PACKAGE / "spectrum").rglob("*.py"))
    assert files
    mentions = {
        (str(path.relative_to(PACKAGE)), word)
        for path in files
        for word in CONTROL_WORDS.findall(path.read_text("utf-8"))
    }
    assert mentions == set()
