"""A function in a hover: its signatures, then what it throws or rejects with."""

from __future__ import annotations

from typing import Final

from analysis.graph.instances import Instance
from analysis.graph.values import Closure, Declared, Value
from analysis.inference.solver import Solver
from analysis.ir.templates import Template
from analysis.queries.file_values import FileValues
from analysis.tracing.contents import ValuesOf
from analysis.types import declared, printing, tree
from analysis.types.lines import Line, flat, unbroken
from analysis.types.reading import Reader

_OVERLOADS: Final = 4  # with more ways through a function, they are shown as one
_DECLARED_OVERLOADS: Final = 2  # the rest are counted


def signature_block(
    file_values: FileValues,
    reader: Reader,
    name: str,
    function: Value,
    is_method: bool,
    receivers: list[Value],
) -> list[Line]:
    lead = ("(method) " if is_method else "function ") + name
    if isinstance(function, Declared):
        signatures = declared.own_signatures(file_values.solver, function, receivers, reader.values)
        more = len(signatures) - _DECLARED_OVERLOADS
        lines: list[Line] = [[lead, *printing.signature(each)] for each in signatures[:_DECLARED_OVERLOADS]]
        return [*lines, [f"// and {more} more"]] if more > 0 else lines
    assert isinstance(function, Closure)
    template = function.template
    if template.kind == "class":
        return [[f"class {template.name or name}", *printing.parameters(reader.parameters(template, 1))]]
    signatures = _overloads(file_values, template, reader.brevity) or [reader.function(template, 0)]
    lines = [[lead, *printing.signature(each)] for each in signatures]
    return lines + _failures(file_values.solver, reader, template)


def _failures(solver: Solver, reader: Reader, template: Template) -> list[Line]:
    if template.is_async:
        outcomes = [each.outcome for each in solver.instances.get(template, []) if each.outcome is not None]
        return rejections(reader, [value for outcome in outcomes for value in outcome.values])
    throws = _errors(reader, "throws", solver.values_of(template, template.throws))
    return throws + rejections(reader, solver.values_of(template, template.result))


def _overloads(file_values: FileValues, template: Template, brevity: int) -> list[tree.Function]:
    """One signature for each way through a function that branches on its arguments."""
    ways: dict[tuple[int, ...], list[Instance]] = {}
    instances = file_values.solver.instances.get(template, [])
    for instance in instances:
        if instance.prunes:
            ways.setdefault(tuple(instance.blocks), []).append(instance)
    found: dict[str, tree.Function] = {}  # by how its parameters look
    for group in ways.values() if 1 < len(ways) <= _OVERLOADS else []:
        reader = Reader(
            file_values.solver, _values_in(file_values, template, group), keeps_tags=True, brevity=brevity
        )
        function = reader.function(template, 0)
        found[flat(printing.parameters(list(function.parameters)))] = function
    results = {printing.text_of(each.result) for each in found.values()}
    return list(found.values()) if len(found) == len(ways) and len(results) > 1 else []


def _values_in(file_values: FileValues, own: Template, group: list[Instance]) -> ValuesOf:
    def values_of(template: Template, register: int) -> list[Value]:
        if template is not own:
            return file_values.values(template, register)
        return list(dict.fromkeys([value for instance in group for value in instance.values(register)]))

    return values_of


def rejections(reader: Reader, values: list[Value]) -> list[Line]:
    """A line on the known errors of the promises among the values, or none."""
    errors = [
        error for each in values if isinstance(each, Declared) for error in declared.rejections_of(each)
    ]
    return _errors(reader, "rejects with", errors)


def _errors(reader: Reader, verb: str, errors: list[Value]) -> list[Line]:
    """As a comment, which is never broken."""
    known = [error for error in errors if not error.is_unknown]
    return [unbroken([f"// {verb} ", *printing.line_of(reader.values(known, 1))])] if known else []
