"""Which of a function's blocks can run, going by its tests alone."""

from __future__ import annotations

from analysis.ir import predicates
from analysis.ir.constraints import Branch, Derivation, Goto
from analysis.ir.templates import Template
from analysis.tracing.registers import unrefined


def returning_blocks(template: Template) -> set[int]:
    """Those from which it can return. From the others it can only throw."""
    before: dict[int, list[int]] = {}
    for block in template.blocks:
        leaving = block.exit
        if isinstance(leaving, Branch):
            before.setdefault(leaving.then, []).append(block.number)
            before.setdefault(leaving.otherwise, []).append(block.number)
        elif isinstance(leaving, Goto):
            before.setdefault(leaving.target, []).append(block.number)
    found, pending = {template.exit}, [template.exit]
    while pending:
        earlier = [number for number in before.get(pending.pop(), []) if number not in found]
        found.update(earlier)
        pending += earlier
    return found


def is_unavoidable(template: Template, block: int) -> bool:
    """Does every way to a return lead through the block?"""
    found, pending = {block, 0}, [] if block == 0 else [0]
    while pending:
        leaving = template.blocks[pending.pop()].exit
        targets = [leaving.target] if isinstance(leaving, Goto) else []
        targets += [leaving.then, leaving.otherwise] if isinstance(leaving, Branch) else []
        pending += [target for target in targets if target not in found]
        found.update(targets)
    return template.exit not in found or template.exit == block


def blocks_with(template: Template, count: int) -> set[int]:
    """Those that a call can reach if it passes so many arguments, none of them empty."""
    found, pending = {0}, [0]
    while pending:
        leaving = template.blocks[pending.pop()].exit
        targets = [leaving.target] if isinstance(leaving, Goto) else []
        if isinstance(leaving, Branch):
            answer = _answer(template, leaving, count)
            sides = [leaving.then, leaving.otherwise]
            targets = sides if answer is None else [sides[0 if answer else 1]]
        pending += [target for target in targets if target not in found]
        found.update(targets)
    return found


def _answer(template: Template, branch: Branch, count: int) -> bool | None:
    kind, text = branch.predicate.kind, branch.predicate.text
    if kind == predicates.COUNTS:
        operator, _, number = text.replace("!=", "<>").partition(" ")
        return ("=" if count == int(number) else "<" if count < int(number) else ">") in operator
    subject = unrefined(template, branch.subject, (Derivation,))
    for position, parameter in enumerate(template.parameters):
        if parameter.register == subject and branch.predicate.holds_for_undefined():
            return position >= count
        if parameter.register == subject and kind == predicates.TRUTHY:
            return position < count
    return None
