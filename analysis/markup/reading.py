"""Chooses a reader by a file's extension."""

from typing import Final

from analysis.markup.indented import read_indented
from analysis.markup.page import Page
from analysis.markup.tagged import read_tagged

_INDENTED: Final[tuple[str, ...]] = (".pug", ".jade", ".haml", ".slim")
_TAGGED: Final[tuple[str, ...]] = (
    ".html", ".htm", ".xhtml", ".ejs", ".eta", ".hbs", ".handlebars", ".mustache", ".njk", ".nunjucks",
    ".liquid", ".twig", ".swig", ".dust", ".php", ".phtml", ".erb", ".jinja", ".jinja2", ".j2", ".jsp",
    ".cshtml", ".aspx", ".tpl", ".tmpl", ".gohtml", ".ftl", ".eex", ".heex",
)  # fmt: skip
PAGE_EXTENSIONS: Final[tuple[str, ...]] = _TAGGED + _INDENTED


def read_page(path: str, text: str) -> Page:
    """Any text gives a page."""
    return read_indented(path, text) if path.endswith(_INDENTED) else read_tagged(path, text)
