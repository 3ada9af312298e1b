"""Sphinx's settings for the manual's site, which `make docs` builds."""

import inspect
import re
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx

import strutfield

README = Path(__file__).resolve().parents[2] / "README.md"
NAVIGATION = {
    "Learn": ["tutorial", "rating-tutorial", "design-resistance", "gallery"],
    "Use": [
        "model-file",
        "losses",
        "damage",
        "strengthening",
        "how-to",
        "results",
        "checks",
        "rating",
        "rating-by-elements",
        "sweeps",
        "api",
        "reference",
        "upgrading",
    ],
    "Judge": ["validation/README", "validation/by-law", "studies", "laws", "theory", "speed"],
    "Contribute": ["architecture", "maintaining"],
}

project = "Strutfield"
release = strutfield.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
exclude_patterns = ["tools", "validation/reports"]
myst_heading_anchors = 4
default_role = "code"  # docstrings mark code as Markdown does
autodoc_typehints = "none"  # the annotations name internal types
autodoc_default_options = {"exclude-members": "model_config, model_post_init"}
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_title = f"Strutfield {release}"
html_show_copyright = False
html_copy_source = False
html_show_search_summary = False  # a browser cannot fetch the excerpts from a disk
html_static_path = ["site.css"]
html_css_files = ["site.css"]


def navigation(pages: set[str]) -> str:
    """The side bar, with the pages that exist."""
    listed = {page for group in NAVIGATION.values() for page in group}
    text = ""
    for caption, group in (NAVIGATION | {"More": sorted(pages - listed - {"index"})}).items():
        if entries := "\n".join(page for page in group if page in pages):
            text += f"\n```{{toctree}}\n:hidden:\n:caption: {caption}\n\n{entries}\n```\n"
    return text


def adapt_page(app: Sphinx, page: str, source: list[str]) -> None:
    """On the site, the README is the index, and the gallery stands for the folder of examples."""
    if page == "index":
        source[0] = README.read_text(encoding="utf-8").replace("](docs/", "](") + navigation(app.env.found_docs)
    source[0] = source[0].replace("](" + "../" * (page.count("/") + 1) + "README.md", "](/index.md")
    source[0] = re.sub(r"\]\((\.\./)*examples/?\)", "](/gallery.md)", source[0])


def class_signature(app: Sphinx, kind: str, name: str, value: Any, *_: Any) -> tuple[str, None] | None:
    """A table shows its keys. Users do not construct the other classes, so those show no arguments."""
    if not inspect.isclass(value) or issubclass(value, Exception):
        return None
    keys = []
    for key, field in getattr(value, "model_fields", {}).items():
        default = field.get_default(call_default_factory=True)
        shown = f"{type(default).__name__}()" if hasattr(default, "model_fields_set") else repr(default)
        keys.append(key if field.is_required() else f"{key}={shown}")
    return f"(*, {', '.join(keys)})" if keys else "", None


def setup(app: Sphinx) -> None:
    app.connect("source-read", adapt_page)
    app.connect("autodoc-process-signature", class_signature)
