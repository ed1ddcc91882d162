"""Follows a value backwards, to the parameter or the expression that it came from."""

from __future__ import annotations

from analysis.graph import budgets
from analysis.graph.instances import DONE, Instance, Watch
from analysis.graph.values import ABSENT, Value
from analysis.ir.constraints import (
    OBJECT_CONSTANTS,
    Annotate,
    Await,
    Call,
    Constant,
    Constraint,
    Derivation,
    Get,
    Havoc,
    Iterate,
    Load,
    Rest,
)
from analysis.ir.templates import Template
from analysis.tracing.arguments import NOWHERE, THIS
from analysis.tracing.registers import unrefined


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


def watch_of(instance: Instance, definition: Constraint) -> Watch | None:
    """What became of a havoc. None for any other constraint."""
    if not isinstance(definition, Havoc):
        return None
    return next((watch for watch in instance.watches or [] if watch.havoc is definition), None)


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
        origin.definition = definition = _common_definition(instance.template, definitions)
        if isinstance(definition, (Derivation, Annotate)) and not isinstance(definition, Rest):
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
            origin.path = _path_step(definition) + origin.path
            origin.register = definition.target if isinstance(definition, Get) else definition.source
            kinds = {value.kind for value in instance.values(origin.register) if not value.is_nothing}
        elif isinstance(definition, Await) and _holds_kind(instance, definition.source, kinds):
            origin.register = definition.source
        elif isinstance(definition, Call) and (passed := _passed_through(instance, definition, values)) >= 0:
            origin.register = passed
        else:
            break
    return origin


def _path_step(read: Constraint) -> str:
    return f".{read.name}" if isinstance(read, Get) and read.name else "[…]"


def _holds_kind(instance: Instance, register: int, kinds: set[str]) -> bool:
    return any(value.kind in kinds for value in instance.values(register))


def _may_give(instance: Instance, definition: Constraint, kinds: set[str]) -> bool:
    if isinstance(definition, Derivation):
        return _holds_kind(instance, definition.source, kinds)
    if not isinstance(definition, Constant):
        return True
    return definition.kind in OBJECT_CONSTANTS or definition.kind.removeprefix("weak ") in kinds


def _common_definition(template: Template, definitions: list[Constraint]) -> Constraint | None:
    """One that can stand for all. Refinements of one register that meet again have one; other joins don't."""
    if len(definitions) == 1:
        return definitions[0]
    sources: set[int] = set()
    for definition in definitions:
        if not isinstance(definition, Derivation):
            return None
        sources.add(unrefined(template, definition.source, (Derivation,)))
    return definitions[0] if len(sources) == 1 else None


def _passed_through(instance: Instance, call: Call, values: list[Value]) -> int:
    """The register of the argument that the call merely gives back, or -1."""
    site = instance.sites[call.number]
    if site is None or not site.targets():
        return -1
    for register in call.arguments:
        given = instance.values(register)
        is_same = len(given) == len(values) and all(value in given for value in values)
        if given and is_same and not any(value.is_nothing for value in values):
            return register
    return -1
