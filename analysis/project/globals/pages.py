"""A package's pages, and what they give to the scripts that they load."""

from __future__ import annotations

import os
import re
from typing import Final

from analysis.markup.page import Page, Script
from analysis.markup.reading import PAGE_EXTENSIONS, read_page
from analysis.project.disk.reading import Unreadable, read_source
from analysis.project.packages import Package
from analysis.project.words import ADDED_TO_BUILTINS, Words, declared_names, loads_scripts, published_names

_MOST_CHARACTERS: Final = 4_000_000  # about two seconds of reading; a built site can have far more
# A helper that writes the tags: `{{{ scripts }}}`, `<%= javascript_include_tag "app" %>` or `wp_head()`.
_WRITES_SCRIPTS: Final = re.compile(
    r"javascript_(?:include|pack)_tag|wp_(?:head|footer|enqueue_script)\b|Scripts\.Render"
    r"|(?:\{\{\{|<%-|!=|!\{)[^\n}%]{0,60}(?:[sS]cripts?|js|JS)\b"
)


class LoadedPage:
    """What one page adds to the global scope."""

    def __init__(self, page: Page) -> None:
        self.path = page.path
        self.is_template = page.is_template
        self.is_partial = page.is_partial
        self.ids = page.ids
        self.elements = page.elements
        self.external: list[Script] = [script for script in page.scripts if script.source]
        self.declared: set[str] = set()  # by its inline scripts
        self.added_to_builtins: set[str] = set()
        self.adds_scripts = page.is_template and _WRITES_SCRIPTS.search(page.text) is not None
        for script in page.scripts:
            self.declared.update(published_names(script.text))
            if not script.is_module:
                self.declared.update(declared_names(script.text))
            self.added_to_builtins.update(Words(script.text).of(ADDED_TO_BUILTINS))
            self.adds_scripts = self.adds_scripts or loads_scripts(script.text)


class Pages:
    """Those of one package. Make a new one when any of them changes."""

    def __init__(self, package: Package) -> None:
        self.all: list[LoadedPage] = []
        self.is_complete = True
        room = _MOST_CHARACTERS
        for path in sorted(package.find(PAGE_EXTENSIONS), key=_depth):
            text = _text_of(path)
            if len(text) > room:
                self.is_complete = False
            else:
                room -= len(text)
                self.all.append(LoadedPage(read_page(path, text)))


def files_meant(page: LoadedPage, script: Script, namesakes: list[str]) -> list[str]:
    """Which of the files of that name a `src` means. A server may serve any folder as `/`."""
    name = script.file_name()
    beside = os.path.normpath(os.path.join(os.path.dirname(page.path), name))
    if beside in namesakes:
        return [beside]
    parts = [part for part in name.split("/") if part not in ("", ".", "..")]
    while parts:
        ending = os.sep + os.sep.join(parts)
        found = [path for path in namesakes if path.endswith(ending)]
        if found:
            return found
        parts = parts[1:]  # `/static/js/app.js` may be `public/js/app.js`
    return []


def _depth(path: str) -> int:
    return path.count(os.sep)


def _text_of(path: str) -> str:
    try:
        return read_source(path)
    except Unreadable:
        return ""
