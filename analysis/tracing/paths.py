"""Which constraints an instance is sure to run."""

from __future__ import annotations

from analysis.base.watchdog import WATCHDOG
from analysis.graph.instances import DEAD, Instance
from analysis.ir.constraints import Branch, Goto
from analysis.ir.templates import Block, Template


def always_runs(instance: Instance, block: int, start: int = 0, loops_run: bool = True) -> bool:
    """Does every path from `start` to a return go through the block?"""
    template = instance.template
    seen = {block}
    pending = [start]
    while pending:
        WATCHDOG.step()
        number = pending.pop()
        if number not in seen and instance.blocks[number] != DEAD:
            if number == template.exit:
                return False
            seen.add(number)
            pending += _successors(instance, template.blocks[number], loops_run)
    return True


def controlling_tests(template: Template, block: int) -> list[Branch]:
    """The last tests on the ways to the block."""
    tests: list[Branch] = []
    blocks = [block]
    for number in blocks:
        WATCHDOG.step(len(template.blocks))
        for earlier in template.blocks:
            leaving = earlier.exit
            if isinstance(leaving, Branch) and number in (leaving.then, leaving.otherwise):
                ends_loop = template.blocks[number].skips >= 0
                tests += [] if ends_loop else [leaving]
            elif isinstance(leaving, Goto) and leaving.target == number and earlier.number not in blocks:
                blocks.append(earlier.number)
    return tests


def escapes_from(instance: Instance, avoided: set[int]) -> bool:
    """Can the function end, by a return or a throw and whatever its guards say, without these blocks?"""
    seen = set(avoided)
    pending = [0]
    while pending:
        block = instance.template.blocks[pending.pop()]
        if block.number not in seen:
            seen.add(block.number)
            if isinstance(block.exit, Branch):
                pending += [block.exit.then, block.exit.otherwise]
            elif block.exit is None or block.exit.after is not None:
                return True
            else:
                pending.append(block.exit.target)
    return False


def _successors(instance: Instance, block: Block, loops_run: bool) -> list[int]:
    leaving = block.exit
    targets: list[int] = []
    if isinstance(leaving, Branch):
        targets = [leaving.then, leaving.otherwise]
    elif isinstance(leaving, Goto):
        site = None if leaving.after is None else instance.sites[leaving.after.number]
        targets = [leaving.target] if site is None or site.returns else []
    if not loops_run:
        return targets
    blocks = instance.template.blocks
    targets = [t for t in targets if blocks[t].skips < 0 or instance.blocks[blocks[t].skips] == DEAD]
    return [*targets, block.finishes] if block.finishes >= 0 else targets
