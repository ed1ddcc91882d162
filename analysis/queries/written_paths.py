"""The places where a file names another: imports of every form, in code and in types, and `<script src>`."""

from __future__ import annotations

import re
from typing import Final

from analysis.base.patterns import lazy_pattern
from analysis.lowering.calls import required_by
from analysis.markup.page import HTML, Page
from analysis.syntax import tree
from analysis.syntax.walk import descendants

# Calls that take a specifier as `require` does. A test's mock must follow the module that it stands for.
_TAKES_SPECIFIER: Final = lazy_pattern(
    r"require\.(?:resolve|context)|import\.meta\.resolve"
    r"|(?:jest|vi)\.(?:(?:do|un|doUn|set|unstable_)?[mM]ock(?:Module)?|dontMock|createMockFromModule"
    r"|(?:require|import)(?:Actual|Mock))"
)
_IN_TYPES: Final = lazy_pattern(
    r"""(?:(?:\bimport\(|\bimport\s[\w$\s,{}*]{1,2000}?\bfrom|<reference\s+path=)\s*)["']([^"'\n]+)["']"""
)
_SOURCE: Final = re.compile(r"""\ssrc\s*=\s*(["'])(.+?)\1""", re.I)
# Quicker than parsing, and finds all that parsing does.
_QUOTED: Final = [lazy_pattern(f"{quote}([^{quote}\n]{{1,500}})(?={quote})") for quote in "\"'`"]


class WrittenPath:
    def __init__(self, start: int, end: int, specifier: str, is_require: bool) -> None:
        self.start = start  # inside the quotes
        self.end = end
        self.specifier = specifier
        self.is_require = is_require
        self.is_url = False  # it is relative, with or without "./"
        self.is_attribute = False


def written_paths(program: tree.Program) -> list[WrittenPath]:
    nodes = descendants(program.module)
    found = [_in_code(program.text, node) for node in nodes]
    found += [_string(program.text, item, True) for node in nodes for item in _amd_dependencies(node)]
    found += [] if program.layout is None else _script_sources(program.layout.page)
    notes: list[tree.Node] = [each for each in program.comments if each.text.startswith(("/**", "///"))]
    for note in [*notes, *program.type_declarations]:
        for match in _IN_TYPES.finditer(program.text, note.start, note.end):
            found.append(WrittenPath(match.start(1), match.end(1), match[1], False))
    return list({each.start: each for each in found if each is not None}.values())


def quoted_texts(text: str) -> set[str]:
    """All that could be specifiers, and more."""
    return {found for pattern in _QUOTED for found in pattern.findall(text)}


def _in_code(text: str, node: tree.Node) -> WrittenPath | None:
    if isinstance(node, (tree.Import, tree.ExportList)):
        return _string(text, node.source, False)
    if isinstance(node, tree.DynamicImport):
        return _string(text, node.specifier, False)
    if not isinstance(node, tree.Call) or not node.arguments:
        return None
    callee, first = node.callee, node.arguments[0]
    if required_by(node) is not None:
        return _string(text, first, True)
    if isinstance(callee, tree.Member) and _TAKES_SPECIFIER.fullmatch(text, callee.start, callee.end):
        return _string(text, first, text.startswith("require", callee.start))
    if node.is_new and isinstance(callee, tree.Name) and callee.name == "URL":
        is_from_here = text.startswith("import.meta.url", node.arguments[-1].start)
        found = _string(text, first, False) if is_from_here else None
        if found is not None:
            found.is_url = True
        return found
    return None


def _script_sources(page: Page) -> list[WrittenPath]:
    """Not those of a template or a part of a page, which start from an address that only the server knows."""
    found: list[WrittenPath] = []
    for script in [] if page.dialect == HTML and (page.is_template or page.is_partial) else page.scripts:
        quoted = _SOURCE.search(page.text, script.tag_start, script.start)
        if quoted is not None and quoted[2] == script.source:
            found.append(WrittenPath(quoted.start(2), quoted.end(2), script.source, False))
            found[-1].is_url, found[-1].is_attribute = page.dialect == HTML, True
    return found


def _amd_dependencies(node: tree.Node) -> list[tree.Expression | None]:
    """`define(["./a"], …)`."""
    if not isinstance(node, tree.Call) or not isinstance(node.callee, tree.Name):
        return []
    is_amd = node.callee.name == "define" and node.callee.binding is None
    lists = [each for each in node.arguments[:-1] if is_amd and isinstance(each, tree.ArrayLiteral)]
    return lists[0].items if lists else []


def _string(text: str, node: tree.Node | None, is_require: bool) -> WrittenPath | None:
    if not isinstance(node, tree.Literal) or node.kind != "string" or node.end - node.start < 2:
        return None
    is_closed = text[node.end - 1] == text[node.start]
    return WrittenPath(node.start + 1, node.end - 1, node.value, is_require) if is_closed else None
