"""Code that asks about a value before it relies on it."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final

from analysis.base.patterns import lazy_pattern
from analysis.faults.fault import Fault
from analysis.graph.instances import DONE, Instance
from analysis.graph.values import Declared, Value
from analysis.inference.objects.rows import Rows
from analysis.ir import predicates
from analysis.ir.constraints import Annotate, Branch, Call, Constraint, Derivation, Get
from analysis.ir.templates import Template
from analysis.tracing.registers import enclosing, is_captured, unrefined

# What typings leave out: styles with a hyphen, private and vendors' names, and Internet Explorer's own.
_UNDECLARED: Final = lazy_pattern(
    r".*-|_|(?:webkit|moz|ms|o)[A-Z]|(?:attach|detach|fire)Event$|create(?:TextRange|EventObject|StyleSheet)$|doScroll$"
)


class Probes:
    def __init__(self, rows: Rows) -> None:
        self._rows = rows
        self._probed: dict[tuple[Template, str], set[str]] = {}

    def is_probe(self, fault: Fault) -> bool:
        """Asking whether a property is there is no fault. But a promise never has what its value has."""
        if fault.is_promise:
            return False
        if _UNDECLARED.match(fault.name) and any(self._has_typings(value) for value in fault.values):
            return True
        template, read = fault.instance.template, fault.constraint
        if isinstance(read, Get) and read.is_probed:
            return True
        if _is_tested(template, read.result, _is_copied) and not _is_compared_with(template, read.result):
            return not fault.is_needed
        path = template.module.text[read.start : read.end]
        if is_kind_tested(template, fault.start, fault.end):
            return True
        # Code that asks once knows that it may be missing.
        return any(path in self._probed_paths(each, fault.name) for each in enclosing(template))

    def _has_typings(self, value: Value) -> bool:
        """Or it inherits from a class that has, other than the language's."""
        chain = self._rows.chain(value)
        return isinstance(value, Declared) or any(
            isinstance(e, Declared) and not e.is_of_language for e in chain
        )

    def _probed_paths(self, template: Template, name: str) -> set[str]:
        if (template, name) not in self._probed:
            reads = [read for read in template.reads(name) if read.result in template.tested]
            probes = [read for read in reads if not _is_compared_with(template, read.result)]
            self._probed[template, name] = {template.module.text[read.start : read.end] for read in probes}
        return self._probed[template, name]


def is_kind_tested(template: Template, start: int, end: int) -> bool:
    """`typeof seen[tag] !== "boolean"` narrows nothing, as the key is computed, but the code has asked."""
    subject = template.module.text[start:end]
    return subject.endswith("]") and f"typeof {subject}" in template.module.text[template.start : start]


def is_chosen_by_arity(fault: Fault) -> bool:
    """`if (render.length === 2) render(page, done)`: the call is meant for another function than ours.

    Likewise `if (rule.length === 2) rule[1].call(…)`.
    """
    template, call = fault.instance.template, fault.constraint
    if not isinstance(call, Call) or fault.site is None:
        return False
    text = template.module.text
    callee = text[call.callee_start : call.callee_end]
    subjects = (callee, callee.partition("[")[0])
    return any(
        read.result in template.tested and text[read.target_start : read.target_end] in subjects
        for read in template.reads("length")
    )


def is_inspected(template: Template, register: int) -> bool:
    """Does any test depend on the value: on itself, on a part of it, or on what a call makes of it?"""

    def depends(reader: Constraint, used: int) -> bool:
        if isinstance(reader, Call):
            return used not in (reader.callee, reader.receiver)
        return used == register if isinstance(reader, Get) else _is_copied(reader, used)

    return _is_tested(template, register, depends)


def _is_compared_with(template: Template, register: int) -> bool:
    """In `order.state === codes.WAITING` the constant is relied on, and not asked about."""
    tests = [each for each in template.readers(register) if isinstance(each, Branch)]
    return len(tests) > 0 and all(
        each.predicate.kind == predicates.SAME_AS and each.subject != register for each in tests
    )


def _is_copied(reader: Constraint, used: int) -> bool:
    return isinstance(reader, (Derivation, Annotate))


def _is_tested(template: Template, first: int, depends: Callable[[Constraint, int], bool]) -> bool:
    """Is the register tested, or the result of a reader that depends on it, and so on?"""
    registers = [first]
    for register in registers:
        if register in template.tested:
            return True
        for reader in template.readers(register):
            if depends(reader, register) and reader.result not in registers:
                registers.append(reader.result)
    return False


def is_checked_for(template: Template, register: int) -> bool:
    """Is the parameter itself tested, in its function or in one inside it?"""
    if _is_tested(template, register, _is_copied):
        return True
    return any(_is_tested(inner, load.result, _is_copied) for inner, load in template.captures(register))


def is_told_by_others(owner: Instance, fault: Fault, position: int) -> bool:
    """Does another parameter or an outer variable decide whether the use runs? Its caller may know."""
    template = owner.template
    if fault.instance is not owner:
        return False
    others = [each.register for at, each in enumerate(template.parameters) if at != position]
    return any(
        (unrefined(template, test.subject, (Derivation,)) in others or is_captured(template, test.subject))
        and owner.blocks[test.block] == DONE
        and not all(value.is_obj for value in owner.values(test.subject))
        for test in template.constraints()
        if isinstance(test, Branch) and test.start < fault.start and test.predicate.kind != predicates.NULLISH
    )
