"""Functions, arrows and methods."""

from __future__ import annotations

from analysis.syntax import tree
from analysis.syntax.convert import expressions, statements
from analysis.syntax.convert.source import Source
from analysis.syntax.early import phrases
from analysis.syntax.parts import Part


def function(source: Source, part: Part) -> tree.Function:
    is_arrow = part.kind == "arrow_function"
    kind = "arrow" if is_arrow else "method" if part.kind == "method_definition" else "function"
    head = part.parts[-3 if is_arrow else -2]
    is_bare = head.kind != "formal_parameters"
    parameters = [expressions.expression(source, head)] if is_bare else expressions.listed(source, head)
    result = tree.Function(part.start, part.end, kind, parameters, _body(source, part.parts[-1]))
    phrases.rest(source.log, head)
    if is_arrow:
        phrases.arrow(source.log, head, part.parts[-2])
    result.parameters_end = head.end
    result.doc = source.docs.get(part.start)
    for modifier in part.parts:
        if modifier is head:
            break
        if modifier.kind == "async":
            result.is_async = True
        elif modifier.kind == "*":
            result.is_generator = True
        elif modifier.kind == "identifier":
            result.name = source.name(modifier)
    _annotate(source, result, head)
    return result


def initializer(source: Source, part: Part) -> tree.Function:
    """The function that stands for a field's value or a static block."""
    return tree.Function(part.start, part.end, "initializer", [], _body(source, part))


def _body(source: Source, part: Part) -> list[tree.Statement]:
    if part.kind == "statement_block":
        return statements.block(source, part).body
    return [tree.Return(part.start, part.end, expressions.expression(source, part))]


def _annotate(source: Source, result: tree.Function, head: Part) -> None:
    types = source.types
    for number, parameter in enumerate(result.parameters):
        annotation = types.of_target.get(parameter.start)
        if annotation is not None:
            result.annotations[number] = annotation
    result.result_annotation = types.of_result.get(head.start)
    result.type_parameters = types.parameters.get(head.start, result.type_parameters)
