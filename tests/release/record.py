"""Records a release: ``python -m tests.release.record FOLDER``, with that release installed.

FOLDER/files must already hold the plant files to pin. A recorded folder is never changed.
"""

import json
import os
import pickle
import sys
import tempfile
import warnings
from pathlib import Path

import symtppf as st
from tests.release import interface, objects

MODELS = (".toml", ".json", ".mat")


def record(folder):
    made = objects.made()
    (folder / "pickles").mkdir()
    for name, thing in made.items():
        (folder / "pickles" / f"{name}.pickle").write_bytes(pickle.dumps(thing))
    ours = {
        name: thing
        for name, thing in made.items()
        if name not in ("real", "complex", "gain_value", "intervals", "error")
    }
    files = sorted(path for path in (folder / "files").iterdir() if path.suffix in MODELS)
    os.chdir(folder / "files")
    with tempfile.TemporaryDirectory() as scratch:
        outputs = {command: interface.json_keys(command, scratch) for command in interface.COMMANDS}
    promises = {
        "names": interface.names(),
        "members": {name: interface.members(thing) for name, thing in ours.items()},
        "fields": {name: interface.fields(thing) for name, thing in ours.items()},
        "flags": interface.flags(),
        "json": outputs,
        "files": {path.name: objects.behaviour(st.load(path)) for path in files},
        "pickles": {name: objects.behaviour(thing) for name, thing in made.items()},
    }
    lines = (
        f"{json.dumps(kind)}: {{\n"
        + ",\n".join(f" {json.dumps(key)}: {json.dumps(value)}" for key, value in table.items())
        + "\n}"
        for kind, table in promises.items()
    )
    (folder / "promises.json").write_text("{\n" + ",\n".join(lines) + "\n}\n", "utf-8")


if __name__ == "__main__":
    with warnings.catch_warnings(action="ignore"):
        record(Path(sys.argv[1]).resolve())
