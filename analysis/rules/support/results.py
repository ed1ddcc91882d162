"""What functions give, and whether anybody takes it."""

from __future__ import annotations

from analysis.graph.values import Closure
from analysis.ir.constraints import Annotate, Await, Constant, Copy, Derivation, Narrow
from analysis.ir.templates import Template
from analysis.rules.support.context import Context
from analysis.tracing.registers import sole_definition


def returns_value(template: Template) -> bool:
    return any(
        not (isinstance(each, Constant) and each.kind.endswith("undefined"))
        for each in template.definitions(template.result)
    )


def rely_on(context: Context, template: Template) -> None:
    """Another file's fingerprint covers only the functions that were called."""
    if template.module is not context.module and not context.instances(template):
        context.solver.loader.rely_on_text(template.module)


def result_kinds(context: Context, function: Closure) -> set[str]:
    """What `typeof` may say of its result, or `unknown`. Empty if it returns nothing."""
    template = function.template
    rely_on(context, template)
    if template.is_async or template.is_generator or template.kind == "class":
        return {"object"}
    if not returns_value(template):
        return set()
    kinds = {each.kind for each in context.solver.values_of(template, template.result)}
    if not context.instances(template):  # it is another file's, and nothing here calls it
        for definition in template.definitions(template.result):
            is_copy = isinstance(definition, Copy)
            given = sole_definition(template, definition.inputs()[0]) if is_copy else definition
            kinds.add(given.kind if isinstance(given, Constant) else "unknown")
    return {kind for kind in kinds if kind != "null" and not kind.endswith("undefined")} or {"unknown"}


def is_result_used(template: Template, register: int) -> bool:
    """Not if it is only returned: `() => save()` is often written for the effect alone."""
    narrowings = [each for each in template.readers(register) if isinstance(each, Narrow)]
    if len({each.sense for each in narrowings if each.result == template.result}) == 2:
        return False  # `(event) => event.isPrimary && move(event)` returns it, whether it is true or not
    registers = [register]
    for each in registers:
        if template.captures(each):
            return True
        for reader in template.readers(each):
            if not isinstance(reader, (Derivation, Annotate, Await)):
                return True
            # A havoc also lists the calls that may undo a refinement.
            if reader.source == each and reader.result != template.result and reader.result not in registers:
                registers.append(reader.result)
    return False
