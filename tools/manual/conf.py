# SPDX-License-Identifier: GPL-3.0-or-later
"""Sphinx's settings for the manual. The site needs no network, either to build or to read."""

import re
import sys
from pathlib import Path
from typing import Any

from docutils import nodes
from latex2mathml.converter import convert

sys.path.extend(map(str, Path(__file__).parents[:2]))
from reference import ROOT, generate

project = html_title = "gr-coop"
extensions = ["myst_parser", "sphinx.ext.autodoc"]
default_role = "literal"  # Docstrings mark names as Markdown does.
autodoc_typehints = "none"  # Aliases such as ArrayLike would be spelled out at great length.
autodoc_member_order = "bysource"
autodoc_inherit_docstrings = False
autoclass_content = "both"
add_module_names = False
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
# A type in a signature, such as `bytes`, may also be the name of several properties.
suppress_warnings = ["ref.python"]
smartquotes = False  # It would turn a flag's two hyphens into a dash.
highlight_language = "none"
toc_object_entries_show_parents = "hide"
html_theme = "furo"
html_static_path = ["static"]
html_css_files = ["manual.css"]
html_math_renderer = "mathml"
html_show_copyright = False
html_copy_source = False


def _front_page() -> str:
    """Return the README, with its table of pages as the site's menu."""
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    page = readme.replace("](docs/", "](").replace("](CITATION", "](../CITATION")
    for caption, row in re.findall(r"^\| (\w+) \| (\[.*)", page, re.M):
        names = "\n".join(re.findall(r"\]\((.*?)\.md\)", row))
        page += f"\n```{{toctree}}\n:hidden:\n:caption: {caption}\n\n{names}\n```\n"
    return page


def _fill_in(_app: Any, name: str, source: list[str]) -> None:
    """Replace each comment `<!-- generated: WHAT -->` by that part of the reference."""
    text = _front_page() if name == "index" else source[0]
    source[0] = re.sub(
        r"^<!-- generated: (.*) -->$", lambda m: generate(str(m[1])), text, flags=re.M
    )


def _inline_math(writer: Any, node: Any) -> None:
    writer.body.append(convert(node.astext()))
    raise nodes.SkipNode


def _display_math(writer: Any, node: Any) -> None:
    writer.body.append(f'<div class="equation">{convert(node.astext(), display="block")}</div>')
    raise nodes.SkipNode


def setup(app: Any) -> None:
    """Add the generated pages, and equations in MathML, which browsers draw without a script."""
    app.connect("source-read", _fill_in)
    app.add_html_math_renderer("mathml", (_inline_math, None), (_display_math, None))
