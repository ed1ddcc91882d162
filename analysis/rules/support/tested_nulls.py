"""Values that a function tests for null in one place and uses untested in another.

The test is the evidence: its author believes that the value can be missing (Engler and others, "Bugs as
Deviant Behavior", 2001).
"""

from __future__ import annotations

from typing import Final

from analysis.base.patterns import lazy_pattern
from analysis.graph.instances import DEAD, DONE, Instance
from analysis.graph.values import Declared
from analysis.inference.solver import Solver
from analysis.ir import predicates
from analysis.ir.constraints import (
    Access,
    Await,
    Branch,
    Call,
    Copy,
    Get,
    Goto,
    MakeArray,
    MakeObject,
    Narrow,
)
from analysis.ir.templates import Module, Template
from analysis.tracing.paths import always_runs
from analysis.tracing.registers import sole_definition

_TESTS: Final = (predicates.TRUTHY, predicates.NULLISH, predicates.IS_NULL, predicates.IS_UNDEFINED)
_HABIT: Final = lazy_pattern(r"\s*(?:&&|\|\|)")
_MOST_JOINS: Final = 3
_FIRST_USES: Final = 3  # that are looked at for one that comes before a test


class UntestedUse:
    def __init__(self, use: Access, test: Branch) -> None:
        self.use = use
        self.test = test


def untested_uses(solver: Solver, module: Module) -> list[UntestedUse]:
    return solver.cleared.search("untested uses", module.templates, lambda each: _untested_in(solver, each))


def _untested_in(solver: Solver, template: Template) -> list[UntestedUse]:
    found: list[UntestedUse] = []
    seen: set[int] = set()
    accesses: dict[int, list[Access]] = {}  # by their target
    for each in template.constraints() if template.tested else []:
        if isinstance(each, Access) and each.name:
            accesses.setdefault(each.target, []).append(each)
    for block in template.in_order if accesses else []:
        test = block.exit
        if isinstance(test, Branch) and test.subject not in seen and _shows_doubt(template, test):
            use = _untested_use(solver, template, test, accesses.get(_whole(template, test.subject), []))
            if use is not None:
                seen.add(test.subject)
                found.append(UntestedUse(use, test))
    return found


def _shows_doubt(template: Template, test: Branch) -> bool:
    """`user?.name`, `user && …`, `… && user` and `user || …` are mere habit, as is a second test."""
    if test.predicate.kind not in _TESTS or test.predicate is predicates.IS_ENUMERATED:
        return False
    text = template.module.text
    before = text[max(0, test.start - 4) : test.start].rstrip()
    is_habit = (
        before.endswith("&&")
        or text.startswith("?.", test.end)
        or (_HABIT.match(text, test.end) is not None and not before.endswith("!"))
    )
    return not (is_habit or _is_there(template, _whole(template, test.subject), _MOST_JOINS))


def _is_there(template: Template, register: int, joins_left: int) -> bool:
    """Has it passed a test already, or been given a default: `if (!options) options = {}`?"""
    definitions = template.definitions(register)
    for each in definitions:
        if isinstance(each, Narrow) and each.predicate.kind in (predicates.TRUTHY, predicates.NULLISH):
            is_there = each.sense == (each.predicate.kind == predicates.TRUTHY)
        elif isinstance(each, Copy):
            is_there = joins_left > 0 and _is_there(template, each.source, joins_left - 1)
        else:
            is_there = isinstance(each, (MakeObject, MakeArray)) or (
                isinstance(each, Call) and each.kind == "new"
            )
        if not is_there:
            return False
    return len(definitions) > 0


def _untested_use(solver: Solver, template: Template, test: Branch, accesses: list[Access]) -> Access | None:
    """A use of the very register that is tested has been through no narrowing."""
    uses = [each for each in accesses if not each.target_start <= test.start < each.target_end]
    instances = (
        [each for each in solver.instances.get(template, []) if each.blocks[test.block] == DONE]
        if uses
        else []
    )
    instance = next((each for each in instances if not each.prunes), instances[0] if instances else None)
    if instance is None or not _may_be_missing(solver, instance, test, uses):
        return None
    earlier = [
        each
        for each in uses[:_FIRST_USES]
        if each.start < test.start and _comes_first(template, each.block, test.block)
    ]
    if earlier:  # then it is there, unless the test shows that its author forgot
        return (
            earlier[0]
            if _is_looked_up(template, test) and instance.blocks[earlier[0].block] == DONE
            else None
        )
    missing = test.otherwise if test.predicate.kind == predicates.TRUTHY else test.then
    for use in uses:
        is_later = use.start > test.start and instance.blocks[use.block] == DONE
        if (
            is_later
            and always_runs(instance, use.block, missing)
            and _goes_on(instance, missing, test.start, use)
        ):
            return use
    return None


def _whole(template: Template, register: int) -> int:
    """A test of `book.reserved` narrows `book` too, but says nothing of whether it is there."""
    made = sole_definition(template, register)
    is_by_field = isinstance(made, Narrow) and made.predicate.kind == predicates.FIELD
    return _whole(template, made.source) if is_by_field and isinstance(made, Narrow) else register


def _may_be_missing(solver: Solver, instance: Instance, test: Branch, uses: list[Access]) -> bool:
    """An empty string is falsy too, and has all its members."""
    values = instance.values(test.subject)
    if not any(value.is_unknown or value.is_nothing for value in values):
        return False
    if test.predicate.kind != predicates.TRUTHY:
        return True
    primitives = [solver.declared.prototypes(name)[0] for name in ("String", "Number")]
    is_primitive = any(value.kind in ("string", "number", "boolean") for value in values)
    return not is_primitive and not any(
        solver.rows.find(each, use.name) for each in primitives for use in uses
    )


def _is_looked_up(template: Template, test: Branch) -> bool:
    """Is it a whole `if (book)` or `if (!book)` on what a call found?

    `book && …` and `book?.` are mere habit.
    """
    text = template.module.text
    before, after = (
        text[max(0, test.start - 8) : test.start].replace(" ", ""),
        text[test.end : test.end + 2].strip(),
    )
    is_whole = before.removesuffix("!").endswith("if(") and after.startswith(")")
    made = sole_definition(template, _whole(template, test.subject))
    return is_whole and (isinstance(made, (Call, Await)) or (isinstance(made, Get) and made.key >= 0))


def _comes_first(template: Template, first: int, later: int) -> bool:
    """Does every path to `later` go through `first`?"""
    seen, pending = {first}, [0]
    while pending:
        number = pending.pop()
        if number == later and number != first:
            return False
        if number not in seen:
            seen.add(number)
            pending += _successors(template, number)
    return True


def _goes_on(instance: Instance, start: int, test_start: int, use: Access) -> bool:
    """Is the use reached from there, with no test or call on the way that might stop short of it?"""
    template, number = instance.template, start
    if any(each.is_statement and each.start < test_start < each.end <= use.start for each in template.calls):
        return False  # `check(options && …); options.name`
    while number != use.block:
        block = template.blocks[number]
        if instance.blocks[number] == DEAD or not isinstance(block.exit, Goto) or block.exit.target <= -1:
            return False
        for call in [each for each in block.constraints if isinstance(each, Call)]:
            if not all(isinstance(each, Declared) and each.label for each in instance.values(call.callee)):
                return False
        if template.goes_back(block):
            return False
        number = block.exit.target
    return True


def _successors(template: Template, number: int) -> list[int]:
    leaving = template.blocks[number].exit
    if isinstance(leaving, Branch):
        return [leaving.then, leaving.otherwise]
    return [] if leaving is None else [leaving.target]
