"""A function in a hover: its signatures, then what it throws or rejects with."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final

from analysis.declarations import printing
from analysis.graph.instances import Instance
from analysis.graph.values import Array, Closure, Declared, Value
from analysis.inference.objects.promises import result_of
from analysis.inference.solver import Solver
from analysis.ir.templates import Template
from analysis.queries.file_values import FileValues
from analysis.tracing.contents import ValuesOf
from analysis.types.reading import Printer

_OVERLOADS: Final = 4  # with more ways through a function, they are shown as one
_DECLARED_OVERLOADS: Final = 2  # the rest are counted


def signature_block(
    file_values: FileValues,
    printer: Printer,
    name: str,
    function: Value,
    is_method: bool,
    receivers: list[Value],
) -> str:
    lead = "(method) " if is_method else "function "
    if isinstance(function, Declared):
        return _declared_block(printer, lead + name, function, receivers)
    assert isinstance(function, Closure)
    template = function.template
    if template.kind == "class":
        return f"class {template.name or name}({printer.parameters(template, 1)})"
    lines = _overloads(file_values, template, printer.brevity) or [
        f"({printer.parameters(template, 0)}): {printer.result(template, 0)}"
    ]
    return "\n".join([lead + name + line for line in lines]) + _failures(
        file_values.solver, printer, template
    )


def _failures(solver: Solver, printer: Printer, template: Template) -> str:
    if template.is_async:
        outcomes = [each.outcome for each in solver.instances.get(template, []) if each.outcome is not None]
        return rejections(printer, [value for outcome in outcomes for value in outcome.values])
    thrown = [value for value in solver.values_of(template, template.throws) if not value.is_unknown]
    throws = f"\n// throws {printer.show(thrown, 1)}" if thrown else ""
    return throws + rejections(printer, solver.values_of(template, template.result))


def _overloads(file_values: FileValues, template: Template, brevity: int) -> list[str]:
    """One signature for each way through a function that branches on its arguments."""
    ways: dict[tuple[int, ...], list[Instance]] = {}
    instances = file_values.solver.instances.get(template, [])
    for instance in instances:
        if instance.prunes:
            ways.setdefault(tuple(instance.blocks), []).append(instance)
    results: dict[str, str] = {}
    for group in ways.values() if 1 < len(ways) <= _OVERLOADS else []:
        printer = Printer(
            file_values.solver, _values_in(file_values, template, group), keeps_tags=True, brevity=brevity
        )
        results[f"({printer.parameters(template, 0)})"] = printer.result(template, 0)
    is_dependent = len(results) == len(ways) and len(set(results.values())) > 1
    return [f"{parameters}: {result}" for parameters, result in results.items()] if is_dependent else []


def _values_in(file_values: FileValues, own: Template, group: list[Instance]) -> ValuesOf:
    def values_of(template: Template, register: int) -> list[Value]:
        if template is not own:
            return file_values.values(template, register)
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
    lines = [lead + printing.show_signature(each, substitute) for each in signatures[:_DECLARED_OVERLOADS]]
    more = len(signatures) - len(lines)
    return "\n".join(lines) + (f"\n// and {more} more" if more else "")


def rejections(printer: Printer, values: list[Value]) -> str:
    """A line on the known errors of the promises among the values, or nothing."""
    errors: list[Value] = []
    for value in values:
        if isinstance(value, Declared) and value.rejections is not None and result_of(value) is not None:
            errors += [error for error in value.rejections.values if not error.is_unknown]
    return f"\n// rejects with {printer.show(errors, 1)}" if errors else ""
