"""Programs, files and pickles made for a released version keep working. See tests/release."""

import json
import pickle
from functools import cache
from pathlib import Path

import pytest
from matplotlib import pyplot

import symtppf as st
from tests.release import interface, objects

pytestmark = pytest.mark.filterwarnings("ignore::symtppf.SymtppfWarning")

RELEASES = {
    path.parent: json.loads(path.read_text("utf-8"))
    for path in sorted(Path(__file__).parent.glob("release/*/promises.json"))
}
POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")
made = cache(objects.made)


def promises(kind):
    cases = [
        pytest.param(folder, name, promise, id=f"{folder.name}-{name}")
        for folder, release in RELEASES.items()
        for name, promise in release[kind].items()
    ]
    assert cases
    return pytest.mark.parametrize(("folder", "name", "promise"), cases)


def assert_accepts_every_old_call(new, old):
    by_place = [argument for argument in old if argument[1] in POSITIONAL]
    assert [argument[0] for argument in new[: len(by_place)]] == [a[0] for a in by_place]
    kept = {name: (kind, default) for name, kind, default in new}
    for name, kind, default in old:
        assert kept[name][0] in (kind, "POSITIONAL_OR_KEYWORD")
        assert default is None or kept.pop(name)[1] == default
    required = {name for name, (kind, default) in kept.items() if not (default or "VAR" in kind)}
    assert required <= {argument[0] for argument in old}


def unpickled(folder, name):
    return pickle.loads((folder / "pickles" / f"{name}.pickle").read_bytes())


@promises("names")
def test_names_and_arguments(folder, name, promise):
    now = interface.names()[name]
    assert set(promise.get("bases", ())) <= set(now.get("bases", ()))
    if "arguments" in promise:
        assert_accepts_every_old_call(now["arguments"], promise["arguments"])


@promises("members")
def test_attributes_and_methods(folder, name, promise):
    for thing in (made()[name], unpickled(folder, name)):
        now = interface.members(thing)
        assert promise.keys() <= now.keys()
        for method, arguments in promise.items():
            if arguments is not None:
                assert_accepts_every_old_call(now[method], arguments)


@promises("fields")
def test_fields_keep_their_order(folder, name, promise):
    assert interface.fields(made()[name])[: len(promise)] == promise


@promises("flags")
def test_flags(folder, name, promise):
    now = interface.flags()[name]
    for flag, old in promise.items():
        assert set(old["choices"]) <= set(now[flag]["choices"])
        # A default of None leaves the choice to the command, whose output other tests pin.
        assert now[flag]["default"] in (old["default"], "None")


@promises("json")
def test_json_keys(folder, name, promise, tmp_path, monkeypatch):
    monkeypatch.chdir(folder / "files")
    now = interface.json_keys(name, tmp_path)
    assert now["status"] == promise["status"]
    assert set(promise["keys"]) <= set(now["keys"])


@promises("files")
def test_files_keep_their_meaning(folder, name, promise):
    assert objects.behaviour(st.load(folder / "files" / name)) == promise


@promises("pickles")
def test_pickles_open_whole(folder, name, promise):
    thing = unpickled(folder, name)
    for copy in (thing, pickle.loads(pickle.dumps(thing))):
        assert type(copy) is type(made()[name])
        now = objects.behaviour(copy)
        assert {key: now[key] for key in promise} == promise
        assert repr(copy)
    if hasattr(thing, "plot"):
        assert thing.plot().has_data()
        pyplot.close("all")
