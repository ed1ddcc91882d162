"""Uses that every run of a function makes of a value, and that throw if it is null or undefined."""

from __future__ import annotations

from analysis.ir.constraints import Access, Branch, Call, Constraint, Copy, Iterate
from analysis.ir.templates import Template
from analysis.tracing.registers import refinements


def sure_use(template: Template, register: int) -> Constraint | None:
    """The first, if no test or `try` can keep a run from it. A tested value has another register after."""
    uses = [
        reader
        for each in refinements(template, register, (Copy,))
        if len(template.definitions(each)) <= 1
        for reader in template.readers(each)
        if _needs_object(reader, each) and is_always_reached(template, reader.block)
    ]
    return min(uses, key=lambda use: use.start) if uses else None


def _needs_object(reader: Constraint, register: int) -> bool:
    if isinstance(reader, Access):
        return reader.target == register
    if isinstance(reader, Call):
        return reader.callee == register and reader.kind != "jsx"
    return isinstance(reader, Iterate)


def is_always_reached(template: Template, target: int) -> bool:
    """Does every path lead to the block before it returns or throws?"""
    seen = {target}
    pending = [0]
    while pending:
        block = template.blocks[pending.pop()]
        if block.number not in seen:
            seen.add(block.number)
            if block.exit is None:
                return False
            pending += (
                [block.exit.then, block.exit.otherwise]
                if isinstance(block.exit, Branch)
                else [block.exit.target]
            )
    return True
