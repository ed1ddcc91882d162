"""Gives each blamed fault to one rule, so that it is reported once."""

from analysis.faults import needs
from analysis.faults.fault import Fault
from analysis.ir.constraints import Havoc
from analysis.tracing.arguments import THIS
from analysis.tracing.origins import watch_of


def early_read(fault: Fault) -> Havoc | None:
    """The havoc that shows that only a callback which has not run yet assigns the value."""
    if not fault.is_nothing or fault.is_partial or fault.register < 0:
        return None
    for definition in fault.instance.template.definitions(fault.register):
        watch = watch_of(fault.instance, definition)
        if watch is not None and watch.is_early:
            return watch.havoc
    return None


def code_of(fault: Fault) -> str:
    """The most specific rule that fits."""
    if fault.is_promise and not fault.is_partial:
        return "missing-await"
    if early_read(fault) is not None:
        return "read-too-early"
    if fault.is_partial and fault.is_nothing:
        return "possibly-null"
    if fault.cause is not None:
        return "abstract-receiver" if fault.position == THIS else "bad-argument"
    if fault.need == needs.DECLARED:
        return "bad-argument"
    if fault.need == needs.MEMBER:
        return "missing-property"
    if fault.need in (needs.NUMBER, needs.TEXT, needs.KEYS):
        return "bad-operand"
    if fault.is_nothing:
        return "null-access"
    return "not-iterable" if fault.need == needs.ITERATE else "not-callable"
