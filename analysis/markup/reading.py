"""Chooses a reader by a file's extension."""

from typing import Final

from analysis.markup.indented import read_indented
from analysis.markup.page import Page
from analysis.markup.svelte import read_svelte
from analysis.markup.tagged import read_tagged
from analysis.markup.vue import read_vue

_INDENTED: Final[tuple[str, ...]] = (".pug", ".jade", ".haml", ".slim")
_TAGGED: Final[tuple[str, ...]] = (
    ".html", ".htm", ".xhtml", ".ejs", ".eta", ".hbs", ".handlebars", ".mustache", ".njk", ".nunjucks",
    ".liquid", ".twig", ".swig", ".dust", ".php", ".phtml", ".erb", ".jinja", ".jinja2", ".j2", ".jsp",
    ".cshtml", ".aspx", ".tpl", ".tmpl", ".gohtml", ".ftl", ".eex", ".heex", ".shtml", ".xht", ".asp",
    ".rhtml", ".volt", ".jshtm",
)  # fmt: skip
PAGE_EXTENSIONS: Final[tuple[str, ...]] = _TAGGED + _INDENTED
HTML_EXTENSIONS: Final[tuple[str, ...]] = (".html", ".htm")
COMPONENT_EXTENSIONS: Final[tuple[str, ...]] = (".vue", ".svelte")
MARKUP_EXTENSIONS: Final[tuple[str, ...]] = (
    HTML_EXTENSIONS + COMPONENT_EXTENSIONS
)  # their scripts are checked


def read_page(path: str, text: str) -> Page:
    """Any text gives a page."""
    if path.endswith(COMPONENT_EXTENSIONS):
        return read_vue(path, text) if path.endswith(".vue") else read_svelte(path, text)
    return read_indented(path, text) if path.endswith(_INDENTED) else read_tagged(path, text)
