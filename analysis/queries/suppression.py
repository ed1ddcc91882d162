"""The quick fix that silences one diagnostic with a comment."""

from __future__ import annotations

from analysis.base.answers import Action, Diagnostic, Edit, Span
from analysis.base.layout import indentation, line_start, newline_of
from analysis.syntax import tree
from analysis.syntax.walk import path_to


def ignore_line(program: tree.Program, diagnostic: Diagnostic) -> Action:
    text, span = program.text, diagnostic.span
    directive = f"weir-ignore {diagnostic.code}"
    start = line_start(text, span.start)
    around = [node for node in path_to(program, start) if node.start < start < node.end]
    innermost = around[-1] if around else None
    is_text = isinstance(innermost, (tree.TemplateString, tree.Literal, tree.JsxElement))
    is_in_markup = program.layout is not None and program.layout.script_at(start) is None
    if is_text or is_in_markup or any(comment.start < start < comment.end for comment in program.comments):
        # A line above would be a part of the string, the markup or the comment.
        is_element = isinstance(path_to(program, span.start)[-1], tree.JsxElement)
        comment = f"{{/* {directive} */}}" if is_element else f"/* {directive} */ "
        start = span.start
    else:
        comment = f"{indentation(text, span.start)}// {directive}{newline_of(text)}"
    return Action(f"Ignore {diagnostic.code} on this line", (Edit(Span(span.path, start, start), comment),))
