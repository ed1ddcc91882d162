"""The uses that rely on a test which other code can undo while the function waits."""

from __future__ import annotations

from analysis.graph import budgets
from analysis.graph.instances import DONE, Instance
from analysis.graph.values import MISSING, Value
from analysis.ir.constraints import (
    Access,
    Call,
    Constraint,
    Copy,
    Derivation,
    Get,
    Havoc,
    Iterate,
    Narrow,
    NarrowByCall,
)
from analysis.ir.templates import Template
from analysis.rules.support.concurrent_writes import ConcurrentWrite, ConcurrentWrites
from analysis.rules.support.context import Context
from analysis.tracing.registers import refinements


class StaleUse:
    def __init__(self, havoc: Havoc, use: Constraint, concurrent_write: ConcurrentWrite) -> None:
        self.havoc = havoc
        self.use = use
        self.concurrent_write = concurrent_write


def stale_uses(context: Context) -> list[list[StaleUse]]:
    """The uses that can fail, grouped by the test that they rely on."""
    concurrent_writes = ConcurrentWrites(context.solver)
    groups: dict[Constraint, list[StaleUse]] = {}
    for template in context.module.templates:
        for havoc in _pauses_in(template):
            test = _test_before(template, havoc)
            if test is not None:
                for instance in context.running(template, havoc):
                    groups.setdefault(test, []).extend(_stale_in(context, instance, havoc, concurrent_writes))
    return [group for group in groups.values() if group]


def _pauses_in(template: Template) -> list[Havoc]:
    if not (template.is_async or template.is_generator or template.parent is None):
        return []
    return [each for each in template.constraints() if isinstance(each, Havoc) and each.pause is not None]


def _test_before(template: Template, havoc: Havoc) -> Constraint | None:
    registers = [havoc.source]
    for register in registers:
        for definition in template.definitions(register):
            if isinstance(definition, (Narrow, NarrowByCall)):
                return definition
            if isinstance(definition, Derivation) and definition.source not in registers:
                registers.append(definition.source)
    return None


def _stale_in(
    context: Context, instance: Instance, havoc: Havoc, concurrent_writes: ConcurrentWrites
) -> list[StaleUse]:
    bit = context.solver.effects.bit(havoc.effect)
    for call in havoc.calls:
        site = instance.sites[call.number]
        if site is not None and site.effects & bit:
            return []  # the function's own call undoes the test, with or without the pause
    found: list[StaleUse] = []
    passed = instance.values(havoc.source)
    for concurrent_write in concurrent_writes.of(instance, havoc):
        for use in _failing_uses(context, instance, havoc.result, concurrent_write.values, 0):
            if not passed or use not in _failing_uses(context, instance, havoc.result, passed, 0):
                found.append(StaleUse(havoc, use, concurrent_write))
    return found


def _failing_uses(
    context: Context, instance: Instance, first: int, values: list[Value], depth: int
) -> list[Constraint]:
    """The uses that the register reaches with no further test, and that one of the values would fail."""
    uses: list[Constraint] = []
    for register in refinements(instance.template, first, (Copy, Havoc)):
        for use in instance.template.readers(register):
            if instance.blocks[use.block] != DONE:
                continue
            fails_here = any(_fails(context, instance, use, register, value) for value in values)
            if fails_here or any(
                _failing_uses(context, callee, parameter, values, depth + 1)
                for callee, parameter in _receivers(instance, use, register, depth)
            ):
                uses.append(use)
    return uses


def _receivers(instance: Instance, use: Constraint, register: int, depth: int) -> list[tuple[Instance, int]]:
    """The callees that the use passes the register to, each with the register of its parameter."""
    if not isinstance(use, Call) or register not in use.arguments or depth >= budgets.NULL_PATH_CALLS:
        return []
    site, position = instance.sites[use.number], use.arguments.index(register)
    return [
        (callee, callee.template.parameters[position].register)
        for callee in ([] if site is None else site.targets())
        if position < len(callee.template.parameters)
    ]


def _fails(context: Context, instance: Instance, use: Constraint, register: int, value: Value) -> bool:
    if isinstance(use, Access) and use.target == register:
        is_needed = isinstance(use, Get) and use.name != "" and use.result not in instance.template.tested
        return value.is_nothing or (is_needed and context.solver.rows.presence(value, use.name) == MISSING)
    if isinstance(use, Call) and use.callee == register:
        return value.kind != "function" and not value.is_unknown
    return isinstance(use, Iterate) and value.is_nothing
