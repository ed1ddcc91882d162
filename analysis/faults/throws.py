"""A call that is sure to throw, as its callee checks an argument and refuses this one."""

from __future__ import annotations

from typing import Final

from analysis.faults.fault import Fault
from analysis.faults.needs import ACCEPTED
from analysis.graph.instances import DONE, Instance
from analysis.ir import predicates
from analysis.ir.constraints import Branch, Copy, Derivation, Goto
from analysis.ir.templates import Block
from analysis.tracing.paths import controlling_tests
from analysis.tracing.registers import source_of, unrefined

_TYPE_TESTS: Final = (predicates.TYPEOF, predicates.INSTANCE_OF, predicates.IS_ARRAY)


def refused_parameter(instance: Instance) -> Fault | None:
    """`if (typeof name !== "string") throw new TypeError(…)`, in an instance that has no way to return."""
    template = instance.template
    if instance.returns or not instance.prunes or template.exit < 0 or template.is_callback:
        return None
    can_return = any(isinstance(b.exit, Goto) and b.exit.target == template.exit for b in template.blocks)
    if not can_return:  # `fail(message)` is there to throw
        return None
    throws = [block for block in template.blocks if _throws_its_own(instance, block)]
    if len(throws) != 1:
        return None
    for test in controlling_tests(template, throws[0].number):
        register = source_of(template, test.subject)[1]
        is_parameter = any(each.register == register for each in template.parameters)
        if is_parameter and instance.blocks[test.block] == DONE and _is_refusal(instance, test, register):
            fault = Fault(instance, test, register, ACCEPTED, instance.values(register))
            fault.is_likely = True
            return fault
    return None


def _throws_its_own(instance: Instance, block: Block) -> bool:
    """Not `if (error) throw error`, which is how a caller asks for a throw."""
    template = instance.template
    last = block.constraints[block.body_length - 1] if block.body_length else None
    if instance.blocks[block.number] != DONE or not isinstance(last, Copy) or last.result != template.throws:
        return False
    thrown = unrefined(template, last.source, (Derivation,))
    return not any(each.register == thrown for each in template.parameters)


def _is_refusal(instance: Instance, test: Branch, register: int) -> bool:
    """`assert(false)` is meant to throw, so a plain test of truth counts only for null and undefined."""
    values = instance.values(register)
    if not values or any(value.is_unknown or value.is_weak for value in values):
        return False
    is_decided = (instance.blocks[test.then] == DONE) != (instance.blocks[test.otherwise] == DONE)
    return is_decided and (test.predicate.kind in _TYPE_TESTS or all(value.is_nothing for value in values))
