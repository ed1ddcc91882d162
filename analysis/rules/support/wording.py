"""Phrases that several rules share."""

from __future__ import annotations

from typing import Final

from analysis.base.answers import Related, Span
from analysis.faults import needs
from analysis.faults.fault import Fault, excerpt
from analysis.graph.instances import Instance
from analysis.inference.solver import Solver
from analysis.ir.constraints import Call, Constant, Set
from analysis.ir.templates import Misuse
from analysis.rules.support.rule import Finding
from analysis.tracing.origins import origin_of
from analysis.tracing.routes import Router

_ROUTES: Final = 8  # among which to look for the one from a fault's origin
_NOTES: Final = 6  # of a longer route, its start and its end are told

_VERBS: Final = {
    needs.CALL: "calls",
    needs.CONSTRUCT: "constructs",
    needs.ITERATE: "iterates over",
    needs.NUMBER: "does arithmetic with",
    needs.KEYS: "looks for a key in",
}


def is_or_may_be(fault: Fault) -> str:
    return "may be" if fault.is_partial else "is"


def nothing(fault: Fault) -> str:
    """Which of null and undefined fail."""
    return " or ".join(sorted({value.kind for value in fault.values if value.is_nothing}))


def callee_name(fault: Fault) -> str:
    """Of the function that a failing call runs."""
    call, site = fault.constraint, fault.site
    if site is not None and site.outer is not None and fault.cause is not None:
        return fault.cause.instance.template.name or "the callback"
    if isinstance(call, Call):
        written = excerpt(fault.instance.template.module.text, call.callee_start, call.callee_end)
        return call.method or written.removeprefix("0, ")  # a compiler writes `(0, module.name)(…)`
    return fault.cause.instance.template.name if fault.cause is not None else fault.text()


def passed_as(fault: Fault) -> str:
    """The callee's name for the failing value. A parameter that is a pattern has only a position."""
    is_element = isinstance(fault.constraint, Call) and fault.constraint.kind == "jsx"
    unnamed = "props" if is_element else f"arguments[{fault.position}]"
    parameter = unnamed if fault.name.startswith(("{", "[")) else fault.name
    return parameter + fault.full_path().removeprefix(fault.name)


def action(fault: Fault, subject: str) -> str:
    """What the use does with the value: "reads 'a.b'", "calls 'f'"."""
    if fault.need in (needs.OBJECT, needs.MEMBER):
        verb = _access_verb(fault)
        return f"{verb} '{subject}.{fault.name}'" if fault.name else f"{verb} an element of '{subject}'"
    if fault.need == needs.ACCEPTED:
        return f"throws on this kind of '{subject}'"
    if fault.need == needs.DECLARED:
        return f"passes '{subject}' to '{callee_name(fault)}', which needs {fault.expected}"
    return f"{_VERBS.get(fault.need, 'uses')} '{subject}'"


def _access_verb(fault: Fault) -> str:
    if fault.is_called:
        return "calls"
    return "sets" if isinstance(fault.constraint, Set) else "reads"


def related(instance: Instance, start: int, end: int, message: str) -> Related:
    """A note in the instance's file, which may not be the one that is checked."""
    return Related(Span(instance.template.module.path, start, end), message)


def needed_at(fault: Fault) -> list[Related]:
    """Each call on the way down to the use that fails."""
    places: list[Related] = []
    step = fault.cause
    while step is not None:
        message = "It is needed here." if step.cause is None else "It is passed on here."
        places.append(related(step.instance, step.constraint.start, step.constraint.end, message))
        step = step.cause
    return places


def came_from(solver: Solver, fault: Fault) -> list[Related]:
    """Where the failing value starts out, if that is known, and the steps by which it gets to the use."""
    origin = _origin(fault)
    routes = (
        []
        if fault.register < 0
        else Router(solver).routes([(fault.instance, fault.register)], fault.values, _ROUTES)
    )
    # A rule may know which of several starts is to blame.
    routes = [
        each
        for each in routes
        if not origin or (each[0].module.path, each[0].start) == (origin[0].span.path, origin[0].span.start)
    ]
    notes = list(origin)
    for step in routes[0] if routes else []:
        span = Span(step.module.path, step.start, step.end)
        is_the_use = step.module is fault.instance.template.module and fault.start <= step.start < fault.end
        if not is_the_use and not any(
            (each.span.path, each.span.start) == (span.path, span.start) for each in notes
        ):
            notes.append(Related(span, f"It is {step.text} here."))
    return notes if len(notes) <= _NOTES else notes[: _NOTES // 2] + notes[-(_NOTES // 2) :]


def _origin(fault: Fault) -> list[Related]:
    if fault.null_path is not None:
        source, message = fault.null_path.source, f"The {nothing(fault)} comes from here."
        return [related(fault.null_path.instance, source.start, source.end, message)]
    for value in fault.objects():
        if value.owner is not None and value.site is not None:
            return [related(value.owner, value.site.start, value.site.start + 1, "The value is made here.")]
    if fault.register < 0:
        return []
    origin = origin_of(fault.instance, fault.register, fault.values)
    definition = origin.definition
    if isinstance(definition, (Constant, Call)) and definition.start != fault.start:
        return [related(origin.instance, definition.start, definition.end, "The value comes from here.")]
    return []


def misused(path: str, misuse: Misuse, problem: str) -> Finding:
    """`problem` ends a sentence about the variable."""
    length = len(misuse.name)
    declared = Related(Span(path, misuse.declared_at, misuse.declared_at + length), "It is declared here.")
    return Finding(Span(path, misuse.start, misuse.start + length), f"'{misuse.name}' {problem}.", [declared])
