"""A Sphinx extension that lets pages written for a repository's viewer serve as a site.

The README's links give the order of the contents. A link to a folder leads to the folder's README,
or else to a list of its files.
"""

import re
import shutil
from collections.abc import Iterator
from html import escape
from pathlib import Path

from docutils import nodes
from sphinx.addnodes import pending_xref
from sphinx.application import Sphinx

# The folders that have no README, and are copied into the site as they are.
LISTED_FOLDERS = ("examples", "notebooks")
TABLE_ROW = re.compile(r"^\| \[([^]]+)\]\((docs/[\w-]+)\.md\)", re.MULTILINE)
REDIRECT = '<!doctype html><meta http-equiv="refresh" content="0; url=README.html">\n'


def add_contents(app: Sphinx, page: str, source: list[str]) -> None:
    """Give the front page and the derivations the tables of contents that Sphinx needs."""
    pages = sorted(app.env.found_docs)
    if page == app.config.root_doc:
        titles = {name: title for title, name in TABLE_ROW.findall(source[0])}
        entries = [f"{title} <{name}>" for name, title in titles.items()]
        entries += [name for name in pages if name.startswith("docs/") and name not in titles]
        entries += ["derivations/README", "CONTRIBUTING"]
    elif page == "derivations/README":
        entries = [f"/{name}" for name in pages if name.startswith("derivations/") and name != page]
    else:
        return
    source[0] += "\n".join(["\n", "```{toctree}", ":hidden:", *entries, "```"])


def link_folders(app: Sphinx, tree: nodes.document) -> None:
    """Redirect the links to folders. Any other link that leads nowhere stays a warning."""
    page = app.env.docname
    for link in list(tree.findall(pending_xref)):
        if link["reftype"] != "myst":
            continue
        folder = app.env.relfn2path(link["reftarget"], page)[0]
        if f"{folder}/README" in app.env.found_docs:
            target = f"{folder}/README"
        elif folder in LISTED_FOLDERS:
            target = f"{folder}/index"
        else:
            continue
        address = app.builder.get_relative_uri(page, target)
        link.replace_self(nodes.reference("", "", *link.children, refuri=address, internal=True))


def list_folders(app: Sphinx) -> Iterator[tuple[str, dict[str, str], str]]:
    """Copy each listed folder, and make the page that lists its files."""
    for folder in LISTED_FOLDERS:
        copy = Path(app.outdir, folder)
        copy.mkdir(exist_ok=True)
        items = []
        for path in sorted(Path(app.srcdir, folder).glob("[!.]*.*")):
            shutil.copy(path, copy)
            name = escape(path.name)
            items.append(f'<li><a href="{name}" download>{name}</a></li>')
        body = f"<h1>{folder}/</h1><ul>{''.join(items)}</ul>"
        yield f"{folder}/index", {"title": folder, "body": body}, "page.html"


def write_index(app: Sphinx, error: Exception | None) -> None:
    """A web server looks for index.html, and the front page is the README."""
    if error is None:
        Path(app.outdir, "index.html").write_text(REDIRECT, "utf-8")


def setup(app: Sphinx) -> None:
    app.connect("source-read", add_contents)
    app.connect("doctree-read", link_folders)
    app.connect("html-collect-pages", list_folders)
    app.connect("build-finished", write_index)
