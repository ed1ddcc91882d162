"""The ever larger pieces of code around a place, for an editor's "expand selection"."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Sequence

from analysis.base.answers import Span
from analysis.queries.structure.tags import tag_names
from analysis.syntax import tree
from analysis.syntax.draft import skip_trivia
from analysis.syntax.walk import path_to


def selections(path: str, program: tree.Program, offset: int) -> list[Span]:
    """The smallest first. Each holds the offset and the one before it, and the last is the file."""
    extents = [extent for node in path_to(program, offset) for extent in _extents(program.text, node)]
    after = bisect_right(program.comments, offset, key=lambda comment: comment.start)
    comments = program.comments[max(0, after - 1) : after]
    extents += [(comment.start, comment.end) for comment in comments]
    spans = [Span(path, 0, len(program.text))]
    for start, end in extents:
        outer = spans[-1]
        is_smaller = 0 < end - start < outer.end - outer.start
        if is_smaller and outer.start <= start <= offset <= end <= outer.end:
            spans.append(Span(path, start, end))
    return spans[::-1]


def _extents(text: str, node: tree.Node) -> list[tuple[int, int]]:
    """The node's own, then those of its parts that have no node, outer before inner."""
    extents = [(node.start, node.end)]
    if isinstance(node, tree.Member):
        extents.append((node.end - len(node.name), node.end))
    elif isinstance(node, (tree.Literal, tree.TemplateString)) and text.startswith(
        ("'", '"', "`"), node.start
    ):
        extents.append((node.start + 1, node.end - 1))
    elif isinstance(node, tree.Function) and node.kind != "module":
        body = skip_trivia(text, node.parameters_end)
        body = skip_trivia(text, body + 2) if text.startswith("=>", body) else body
        extents += [(body, node.end), *_across(node.parameters), *_across(node.body)]
    elif isinstance(node, tree.Call):
        extents += _across(node.arguments)
    elif isinstance(node, (tree.Block, tree.Case)):
        extents += _across(node.body)
    elif isinstance(node, (tree.ObjectLiteral, tree.ObjectPattern)):
        extents += _across(node.properties)
    elif isinstance(node, (tree.ArrayLiteral, tree.ArrayPattern)):
        extents.append((node.start + 1, node.end - 1))
    elif isinstance(node, tree.Class):
        extents += _across(node.members)
    elif isinstance(node, (tree.Import, tree.ExportList)):
        extents += _across(node.specifiers)
    elif isinstance(node, tree.JsxElement):
        extents += [(node.start, node.opening_end), *tag_names(text, node)]
        extents.append((node.opening_end, text.rfind("<", node.opening_end, node.end)))
    return extents


def _across(nodes: Sequence[tree.Node]) -> list[tuple[int, int]]:
    return [(nodes[0].start, nodes[-1].end)] if nodes else []
