"""The type and the documentation of what the cursor is on."""

from __future__ import annotations

from typing import Final

from analysis.base.answers import Hover, Span
from analysis.declarations.parsing import documentation
from analysis.graph.values import Accessor, Closure, Declared, Field, Value
from analysis.queries.cursor import Subject, fields_of, subject_at
from analysis.queries.file_values import Insight
from analysis.queries.function_blocks import rejections, signature_block
from analysis.syntax import tree
from analysis.types.fitting import fitted
from analysis.types.notation import property_name
from analysis.types.reading import Printer

_LABELS: Final = {"parameter": "(parameter)", "catch": "(parameter)", "function": "var", "class": "const"}


def hover(insight: Insight, offset: int) -> Hover | None:
    subject = subject_at(insight, offset)
    if subject is None or subject.register < 0:
        return None
    top_level = insight.solver.instances[insight.module.templates[0]][0]
    if subject.template.parent is None:
        insight.solver.evaluator.load(top_level, subject.register)
        insight.solver.settle()
    values = insight.values(subject.template, subject.register)
    fields = [] if subject.access is None else fields_of(insight, subject.template, subject.access)
    if subject.entry is not None and subject.entry.kind == "get":
        values = [Accessor(insight.solver.only(value), True) for value in values]
    functions = [value for value in values if not value.is_weak]
    code = fitted(insight.printer(), lambda printer: _block(insight, printer, subject, values))
    doc = "" if subject.entry is None else subject.entry.doc
    return Hover(
        Span(insight.module.path, subject.start, subject.end),
        code,
        documentation.render(doc or _doc(insight, subject, fields, functions)),
    )


def describe_field(insight: Insight, field: Field, span: Span) -> Hover:
    values = [value for value in field.values if not value.is_weak]

    def block(printer: Printer) -> str:
        if _is_one_function(values):
            return signature_block(insight, printer, field.name, values[0], True, [])
        return f"(property) {property_name(field.name)}: {printer.show(field.values)}"

    code = fitted(insight.printer(), block)
    return Hover(span, code, documentation.render(field.doc or _function_doc(values)))


def _block(insight: Insight, printer: Printer, subject: Subject, values: list[Value]) -> str:
    label = _label(subject)
    functions = [value for value in values if not value.is_weak]
    if label != "(parameter)" and _is_one_function(functions):
        receivers = _receivers(insight, subject)
        return signature_block(insight, printer, subject.name, functions[0], label == "(property)", receivers)
    lead = f"{label} {property_name(subject.name)}".strip()
    if subject.entry is not None and subject.entry.kind == "get":
        return f"{lead}: {printer.show(values)}"
    type = printer.register(subject.template, subject.register)
    return f"{lead}: {type}{rejections(printer, values)}"


def _label(subject: Subject) -> str:
    node = subject.node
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
    if not isinstance(first, Declared) or first.kind != "function" or first.interface is not None:
        return False
    return all(isinstance(value, Declared) and value.label == first.label for value in values)


def _receivers(insight: Insight, subject: Subject) -> list[Value]:
    return [] if subject.access is None else insight.values(subject.template, subject.access.target)


def _doc(insight: Insight, subject: Subject, fields: list[Field], values: list[Value]) -> str:
    node = subject.node
    if isinstance(node, tree.Name) and node.binding is None:
        entity = insight.solver.world.library.globals.exported(node.name)
        if entity is not None and entity.doc:
            return entity.doc
    is_parameter = _label(subject) == "(parameter)"
    return next((field.doc for field in fields if field.doc), "" if is_parameter else _function_doc(values))


def _function_doc(values: list[Value]) -> str:
    for value in values:
        if isinstance(value, Closure) and value.template.doc is not None:
            return value.template.doc.text
        if isinstance(value, Declared) and value.kind == "function" and value.interface is None:
            return next((call.doc for facet in value.facets for call in facet.shape.calls if call.doc), "")
    return ""
