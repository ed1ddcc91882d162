"""Phrases that several rules share."""

from __future__ import annotations

from analysis.answers import Related
from analysis.faults import fault as needs
from analysis.faults.fault import Fault, excerpt
from analysis.faults.origins import origin_of
from analysis.inference.constraints import Call, Constant, Set
from analysis.rules.context import related


def nothing(fault: Fault) -> str:
    return " or ".join(sorted({value.kind for value in fault.values if value.is_nothing}))


def callee_name(fault: Fault) -> str:
    """Of the function that a failing call runs."""
    call, site = fault.constraint, fault.site
    if site is not None and site.outer is not None and fault.cause is not None:
        return fault.cause.instance.template.name or "the callback"
    if isinstance(call, Call):
        written = excerpt(fault.instance.template.module.text, call.callee_start, call.callee_end)
        return call.method or written
    return fault.cause.instance.template.name if fault.cause is not None else fault.text()


def action(fault: Fault, subject: str) -> str:
    """What the use does with the value: "reads 'a.b'", "calls 'f'"."""
    if fault.need in (needs.OBJECT, needs.MEMBER):
        verb = "calls" if fault.is_called else "sets" if isinstance(fault.constraint, Set) else "reads"
        return f"{verb} '{subject}.{fault.name}'" if fault.name else f"{verb} an element of '{subject}'"
    if fault.need == needs.DECLARED:
        return f"passes '{subject}' to '{callee_name(fault)}', which needs {fault.expected}"
    verbs = {
        needs.CALL: "calls",
        needs.CONSTRUCT: "constructs",
        needs.ITERATE: "iterates over",
        needs.NUMBER: "does arithmetic with",
        needs.KEYS: "looks for a key in",
    }
    return f"{verbs.get(fault.need, 'uses')} '{subject}'"


def needed_at(fault: Fault) -> list[Related]:
    """Each call on the way down to the use that fails."""
    places: list[Related] = []
    step = fault.cause
    while step is not None:
        message = "It is needed here." if step.cause is None else "It is passed on here."
        places.append(related(step.instance, step.constraint.start, step.constraint.end, message))
        step = step.cause
    return places


def came_from(fault: Fault) -> list[Related]:
    if fault.story is not None:
        source = fault.story.source
        return [
            related(fault.story.instance, source.start, source.end, f"The {nothing(fault)} comes from here.")
        ]
    made = [value for value in fault.objects() if value.owner is not None and value.site is not None]
    for value in made[:1]:
        assert value.owner is not None and value.site is not None
        return [related(value.owner, value.site.start, value.site.start + 1, "The value is made here.")]
    origin = origin_of(fault.instance, fault.register, fault.values) if fault.register >= 0 else None
    definition = None if origin is None else origin.definition
    if origin is not None and isinstance(definition, Constant | Call) and definition.start != fault.start:
        return [related(origin.instance, definition.start, definition.end, "The value comes from here.")]
    return []
