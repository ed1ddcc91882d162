"""Follows a failing value backwards, to the parameter or the expression that it came from."""

from __future__ import annotations

from analysis.faults.fault import NOWHERE, THIS, Fault
from analysis.inference import budgets
from analysis.inference.constraints import (
    Await,
    Call,
    Claim,
    Constant,
    Constraint,
    Derivation,
    Get,
    Havoc,
    Iterate,
    Load,
    Rest,
)
from analysis.inference.havoc import Watch
from analysis.inference.instances import DONE, Instance, Site
from analysis.inference.values import ABSENT, Value


class Origin:
    def __init__(self, instance: Instance, register: int) -> None:
        self.instance = instance
        self.register = register
        self.position = NOWHERE  # of the parameter that it is or is a part of, or THIS
        self.path = ""  # from that parameter
        self.absent: Get | None = None  # the read of a missing property that gave it
        self.reader: Instance = instance  # the instance of that read
        self.definition: Constraint | None = None

    @property
    def is_own(self) -> bool:
        """Is the value the function's own, or its object's, and not a caller's?"""
        return self.position == NOWHERE or (self.position == THIS and self.path != "")


def live_definitions(instance: Instance, register: int) -> list[Constraint]:
    definitions = instance.template.definitions(register)
    return [definition for definition in definitions if instance.blocks[definition.block] == DONE]


def watch_of(instance: Instance, havoc: Havoc) -> Watch | None:
    return next((watch for watch in instance.watches or [] if watch.havoc is havoc), None)


def position_of(instance: Instance, register: int) -> int:
    template = instance.template
    for position, parameter in enumerate(template.parameters):
        if parameter.register == register:
            return position
    return THIS if register == template.this and template.parent is not None else NOWHERE


def origin_of(instance: Instance, register: int, values: list[Value], through_reads: bool = True) -> Origin:
    """Where the values come from, as far back as they all come from one place."""
    origin = Origin(instance, register)
    kinds = {value.kind for value in values}
    for _ in range(budgets.TRACE_STEPS):
        instance, register = origin.instance, origin.register
        origin.position = position_of(instance, register)
        if origin.position != NOWHERE:
            break
        definitions = [d for d in live_definitions(instance, register) if _may_give(instance, d, kinds)]
        sources = {_unrefined(instance, d) for d in definitions}
        origin.definition = definition = definitions[0] if len(sources) == 1 else None
        if isinstance(definition, (Derivation, Claim)) and not isinstance(definition, Rest):
            origin.register = definition.source
        elif isinstance(definition, Load):
            outer = instance.outer(definition.hops)
            if definition.register in outer.template.cells:
                break
            origin.instance, origin.register = outer, definition.register
        elif isinstance(definition, (Get, Iterate)) and through_reads:
            if isinstance(definition, Get) and definition.name and values == [ABSENT] and not origin.path:
                origin.absent, origin.reader = definition, instance
                break
            is_named = isinstance(definition, Get) and definition.name != ""
            origin.path = (
                f".{definition.name}" if isinstance(definition, Get) and is_named else "[…]"
            ) + origin.path
            origin.register = definition.target if isinstance(definition, Get) else definition.source
            kinds = {value.kind for value in instance.values(origin.register) if not value.is_nothing}
        elif isinstance(definition, Await) and any(
            v.kind in kinds for v in instance.values(definition.source)
        ):
            origin.register = definition.source
        elif isinstance(definition, Call) and (passed := _passed_through(instance, definition, values)) >= 0:
            origin.register = passed
        else:
            break
    return origin


def _may_give(instance: Instance, definition: Constraint, kinds: set[str]) -> bool:
    if isinstance(definition, Derivation):
        return any(value.kind in kinds for value in instance.values(definition.source))
    return not isinstance(definition, Constant) or definition.kind.removeprefix("weak ") in kinds | {"regex"}


def _unrefined(instance: Instance, definition: Constraint) -> int:
    """Tells apart the arms of a join, but not refinements of one register that meet again."""
    register = definition.result if not isinstance(definition, Derivation) else definition.source
    for _ in range(budgets.EVENTS_PER_REFINEMENT):
        earlier = instance.template.definitions(register)
        if len(earlier) != 1 or not isinstance(earlier[0], Derivation):
            break
        register = earlier[0].source
    return register if isinstance(definition, Derivation) else -id(definition)


def _passed_through(instance: Instance, call: Call, values: list[Value]) -> int:
    """The register of the argument that the call merely gives back, or -1."""
    site = instance.sites[call.number]
    if site is None or not site.targets():
        return -1
    for register in call.arguments:
        given = instance.values(register)
        if (
            given
            and all(value in given and not value.is_nothing for value in values)
            and len(given) == len(values)
        ):
            return register
    return -1


def locate_argument(fault: Fault, site: Site, position: int) -> None:
    """Points the fault at the argument as it is written, if it is."""
    instance, call = site.instance, site.constraint
    fault.site, fault.position = site, position
    if not isinstance(call, Call):
        return
    var = (
        site.receiver
        if position == THIS
        else site.arguments[position]
        if position < len(site.arguments)
        else None
    )
    fault.spanning(call.callee_start, call.callee_end)
    if var is None:
        return
    for index, register in enumerate(call.arguments):
        if instance.variables[register] is var and (index >= position or site.outer is not None):
            fault.register = register
            fault.spanning(call.argument_spans[index][0], call.argument_spans[index][1])
            return
    if call.receiver >= 0 and instance.variables[call.receiver] is var:
        fault.register = call.receiver


def forwarded_position(site: Site, position: int) -> int:
    """Which of its own arguments the caller passes on here, with `...arguments` or `apply`."""
    instance, template = site.instance, site.instance.template
    if site.spread is not None and position >= site.spread_at:
        if template.arguments >= 0 and instance.variables[template.arguments] is site.spread:
            return position - site.spread_at
        if template.rest is not None and instance.variables[template.rest.register] is site.spread:
            return position - site.spread_at + len(template.parameters)
    return NOWHERE
