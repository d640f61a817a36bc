"""Print pip constraints that pin each dependency to its lower bound in pyproject.toml."""

import re
import tomllib
from pathlib import Path

# The benchmarks' peers are wanted at their newest, and the tests do not install them.
UNTESTED_EXTRAS = {"bench"}

project = tomllib.loads((Path(__file__).parent.parent / "pyproject.toml").read_text("utf-8"))[
    "project"
]
requirements = list(project["dependencies"])
for extra, more in project["optional-dependencies"].items():
    if extra not in UNTESTED_EXTRAS:
        requirements += more

for requirement in requirements:
    name = re.split(r"[^\w.-]", requirement)[0]
    if name == project["name"]:
        continue
    if not (bound := re.search(r">=\s*([\w.]+)", requirement)):
        raise SystemExit(f"{requirement} has no lower bound in pyproject.toml; give it one")
    print(f"{name}=={bound[1]}")
