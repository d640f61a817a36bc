"""Sphinx's settings for `make docs`. The sources are the repository's own pages, where they lie."""

import sys
from pathlib import Path

import symtppf

sys.path.insert(0, str(Path(__file__).parent))

project = "symtppf"
release = symtppf.__version__

extensions = [
    "myst_parser",
    "sphinx.ext.autodoc",
    "sphinx.ext.napoleon",
    "sphinx.ext.mathjax",
    "sphinx-mathjax-offline",  # It copies MathJax into the site, which then needs no network.
    "repository_pages",
    "public_names",
]

root_doc = "README"
# Sphinx enters only the folders that match a pattern, so the folders are listed too.
include_patterns = ["README.md", "CONTRIBUTING.md", "docs", "docs/*", "derivations**"]

# Markdown is read as GitHub reads it.
myst_enable_extensions = ["dollarmath", "html_image"]
myst_fence_as_directive = ["math"]
myst_heading_anchors = 4
smartquotes_action = "D"  # Dashes only: a prime must not become a quotation mark.

default_role = "py:obj"  # In a docstring, `name` links to that name if it is public.
add_module_names = False
autodoc_member_order = "bysource"
autodoc_typehints = "none"  # An alias such as Number would be spelled out over several lines.
napoleon_attr_annotations = False
napoleon_use_ivar = True
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_title = f"{project} {release}"
html_static_path = ["static"]
html_css_files = ["manual.css"]
html_copy_source = False
html_show_copyright = False
