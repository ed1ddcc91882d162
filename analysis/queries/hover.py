"""The type and the documentation of what the cursor is on."""

from __future__ import annotations

from typing import Final

from analysis.base.answers import Hover, Span
from analysis.declarations.parsing import documentation
from analysis.graph.values import Accessor, Closure, Declared, Field, Value
from analysis.queries.cursor import CursorTarget, fields_of, target_at, values_at
from analysis.queries.file_values import FileValues
from analysis.queries.function_blocks import rejections, signature_block
from analysis.syntax import tree
from analysis.types import declared
from analysis.types.fitting import fitted
from analysis.types.lines import Line
from analysis.types.printing import line_of, property_name
from analysis.types.reading import Reader

_LABELS: Final = {
    "parameter": "(parameter)",
    "catch": "(parameter)",
    "function": "var",
    "class": "const",
    "reactive": "let",
}


def hover(file_values: FileValues, offset: int) -> Hover | None:
    target = target_at(file_values, offset)
    if target is None or target.register < 0:
        return None
    values = values_at(file_values, target)
    fields = [] if target.access is None else fields_of(file_values, target.template, target.access)
    if target.entry is not None and target.entry.kind == "get":
        values = [Accessor(file_values.solver.graph.only(value), True) for value in values]
    functions = [value for value in values if not value.is_weak]
    code = fitted(file_values.reader(), lambda reader: _block(file_values, reader, target, values))
    doc = "" if target.entry is None else target.entry.doc
    return Hover(
        Span(file_values.module.path, target.start, target.end),
        code,
        documentation.render(doc or _doc(file_values, target, fields, functions)),
    )


def describe_field(file_values: FileValues, field: Field, span: Span) -> Hover:
    values = [value for value in field.values if not value.is_weak]

    def block(reader: Reader) -> list[Line]:
        if _is_one_function(values):
            return signature_block(file_values, reader, field.name, values[0], True, [])
        return [[f"(property) {property_name(field.name)}: ", *line_of(reader.values(field.values))]]

    code = fitted(file_values.reader(), block)
    return Hover(span, code, documentation.render(field.doc or _function_doc(values)))


def _block(file_values: FileValues, reader: Reader, target: CursorTarget, values: list[Value]) -> list[Line]:
    label = _label(target)
    functions = [value for value in values if not value.is_weak]
    if label != "(parameter)" and _is_one_function(functions):
        receivers = _receivers(file_values, target)
        return signature_block(
            file_values, reader, target.name, functions[0], label == "(property)", receivers
        )
    lead = f"{label} {property_name(target.name)}".strip()
    if target.entry is not None and target.entry.kind == "get":
        return [[lead, ": ", *line_of(reader.values(values))]]
    type = reader.register(target.template, target.register)
    return [[lead, ": ", *line_of(type)], *rejections(reader, values)]


def _label(target: CursorTarget) -> str:
    node = target.node
    if isinstance(node, tree.This):
        return ""
    if not isinstance(node, tree.Name):
        return "(property)"
    kind = "var" if node.binding is None else node.binding.kind
    return _LABELS.get(kind, kind)


def _is_one_function(values: list[Value]) -> bool:
    first = values[0] if values else None
    if isinstance(first, Closure):
        return all(isinstance(value, Closure) and value.template is first.template for value in values)
    if not isinstance(first, Declared) or not declared.is_plain_function(first):
        return False
    return all(isinstance(value, Declared) and value.label == first.label for value in values)


def _receivers(file_values: FileValues, target: CursorTarget) -> list[Value]:
    return [] if target.access is None else file_values.values(target.template, target.access.target)


def _doc(file_values: FileValues, target: CursorTarget, fields: list[Field], values: list[Value]) -> str:
    node = target.node
    if isinstance(node, tree.Name) and node.binding is None:
        entity = file_values.solver.loader.declared_global(node.name)
        if entity is not None and entity.doc:
            return entity.doc
    is_parameter = _label(target) == "(parameter)"
    return next((field.doc for field in fields if field.doc), "" if is_parameter else _function_doc(values))


def _function_doc(values: list[Value]) -> str:
    for value in values:
        if isinstance(value, Closure) and value.template.doc is not None:
            return value.template.doc.text
        if isinstance(value, Declared) and declared.is_plain_function(value):
            return declared.doc_of(value)
    return ""
