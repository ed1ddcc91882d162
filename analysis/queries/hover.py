"""The type and the documentation of what the cursor is on."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final

from analysis.answers import Hover, Span
from analysis.declarations import documentation, printing
from analysis.display.fitting import fitted
from analysis.display.notation import property_name
from analysis.display.types import Printer
from analysis.inference.instances import Instance
from analysis.inference.promises import result_of
from analysis.inference.templates import Template
from analysis.inference.values import Accessor, Array, Closure, Declared, Field, Value
from analysis.queries.insight import Insight
from analysis.queries.subjects import Subject, fields_of, subject_at
from analysis.syntax import tree

_OVERLOADS: Final = 4  # shown at most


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
    return f"{lead}: {type}{_rejections(insight, printer, values)}"


def _label(subject: Subject) -> str:
    node = subject.node
    if isinstance(node, tree.This):
        return ""
    if not isinstance(node, tree.Name):
        return "(property)"
    kind = "var" if node.binding is None else node.binding.kind
    return {"parameter": "(parameter)", "catch": "(parameter)", "function": "var", "class": "const"}.get(
        kind, kind
    )


def _is_one_function(values: list[Value]) -> bool:
    first = values[0] if values else None
    if isinstance(first, Closure):
        return all(isinstance(value, Closure) and value.template is first.template for value in values)
    is_plain = isinstance(first, Declared) and first.kind == "function" and first.interface is None
    return is_plain and all(
        isinstance(v, Declared) and isinstance(first, Declared) and v.label == first.label for v in values
    )


def _receivers(insight: Insight, subject: Subject) -> list[Value]:
    return [] if subject.access is None else insight.values(subject.template, subject.access.target)


def signature_block(
    insight: Insight, printer: Printer, name: str, function: Value, is_method: bool, receivers: list[Value]
) -> str:
    lead = "(method) " if is_method else "function "
    if isinstance(function, Declared):
        return _declared_block(printer, lead + name, function, receivers)
    assert isinstance(function, Closure)
    template = function.template
    if template.kind == "class":
        return f"class {template.name or name}({printer.parameters(template, 1)})"
    lines = overloads(insight, template, printer.brevity) or [
        f"({printer.parameters(template, 0)}): {printer.result(template, 0)}"
    ]
    thrown = [value for value in insight.solver.values_of(template, template.throws) if not value.is_unknown]
    if template.is_async:
        ending = _rejections(
            insight,
            printer,
            [v for i in insight.solver.instances.get(template, []) if i.outcome for v in i.outcome.values],
        )
    else:
        ending = f"\n// throws {printer.show(thrown, 1)}" if thrown else ""
        ending += _rejections(insight, printer, insight.solver.values_of(template, template.result))
    return "\n".join([lead + name + line for line in lines]) + ending


def overloads(insight: Insight, template: Template, brevity: int) -> list[str]:
    """One signature for each way through a function that branches on its arguments."""
    ways: dict[tuple[int, ...], list[Instance]] = {}
    instances = insight.solver.instances.get(template, [])
    for instance in instances:
        if instance.prunes:
            ways.setdefault(tuple(instance.blocks), []).append(instance)
    results: dict[str, str] = {}
    for group in ways.values() if 1 < len(ways) <= _OVERLOADS else []:
        printer = Printer(
            insight.solver, _values_in(insight, template, group), keeps_tags=True, brevity=brevity
        )
        results[f"({printer.parameters(template, 0)})"] = printer.result(template, 0)
    is_dependent = len(results) == len(ways) and len(set(results.values())) > 1
    return [f"{parameters}: {result}" for parameters, result in results.items()] if is_dependent else []


def _values_in(
    insight: Insight, own: Template, group: list[Instance]
) -> Callable[[Template, int], list[Value]]:
    def values_of(template: Template, register: int) -> list[Value]:
        if template is not own:
            return insight.values(template, register)
        return list(dict.fromkeys([value for instance in group for value in instance.values(register)]))

    return values_of


def substitution(printer: Printer, function: Declared, receivers: list[Value]) -> Callable[[str], str | None]:
    """What the function's type parameters stand for, given the object that it is called on."""
    bindings = dict(function.facets[0].bindings)
    for receiver in receivers[:1]:
        if isinstance(receiver, Array):
            bindings["T"] = receiver.elements
        for facet in receiver.facets if isinstance(receiver, Declared) else []:
            if facet.interface is function.method_of:
                bindings.update(facet.bindings)
    return printer.substitution(bindings, -1)


def _declared_block(printer: Printer, lead: str, function: Declared, receivers: list[Value]) -> str:
    shape, substitute = function.facets[0].shape, substitution(printer, function, receivers)
    signatures = shape.calls or shape.constructs
    lines = [lead + printing.show_signature(each, substitute) for each in signatures[:2]]
    more = len(signatures) - len(lines)
    return "\n".join(lines) + (f"\n// and {more} more" if more else "")


def _rejections(insight: Insight, printer: Printer, values: list[Value]) -> str:
    promises = [value for value in values if isinstance(value, Declared) and result_of(value) is not None]
    errors = [
        e
        for each in promises
        if each.rejections is not None
        for e in each.rejections.values
        if not e.is_unknown
    ]
    return f"\n// rejects with {printer.show(errors, 1)}" if errors else ""


def _doc(insight: Insight, subject: Subject, fields: list[Field], values: list[Value]) -> str:
    node = subject.node
    if isinstance(node, tree.Name) and node.binding is None:
        entity = insight.solver.world.library.globals.exported(node.name)
        if entity is not None and entity.doc:
            return entity.doc
    is_parameter = (
        isinstance(node, tree.Name) and node.binding is not None and node.binding.kind == "parameter"
    )
    return next((field.doc for field in fields if field.doc), "" if is_parameter else _function_doc(values))


def _function_doc(values: list[Value]) -> str:
    for value in values:
        if isinstance(value, Closure) and value.template.doc is not None:
            return value.template.doc.text
        if isinstance(value, Declared) and value.kind == "function" and value.interface is None:
            return next((call.doc for facet in value.facets for call in facet.shape.calls if call.doc), "")
    return ""
