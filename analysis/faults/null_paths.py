"""The short null path that `possibly-null` needs: code gives null, and it reaches a use unguarded."""

from __future__ import annotations

from typing import Final

from analysis.base.patterns import lazy_pattern
from analysis.faults.fault import NullPath
from analysis.graph import budgets
from analysis.graph.instances import Instance, Site
from analysis.graph.values import ABSENT, UNDEFINED, Declared, Obj
from analysis.inference.declared.parametric import written_signatures
from analysis.inference.objects.promises import result_of
from analysis.ir import predicates
from analysis.ir.constraints import Await, Branch, Call, Constant, Constraint, Derivation, Havoc
from analysis.ir.templates import Template
from analysis.tracing.arguments import NOWHERE, THIS
from analysis.tracing.origins import live_definitions, origin_of, position_of, watch_of
from analysis.tracing.paths import always_runs, controlling_tests
from analysis.tracing.registers import sole_definition, unrefined

_THERE: Final = ("string", "object", "unknown")
_TERNARY: Final = lazy_pattern(r"\s*\?(?![.?])")


def null_path_of(instance: Instance, register: int, use: Constraint) -> NullPath | None:
    for entry in _entries(instance, register):
        if always_runs(instance, use.block, entry.block) and not is_asserted(instance, register, use):
            written = _written(instance, entry, 0, instance.runs_once) or _by_own_method(instance, entry, use)
            if written is not None:
                return NullPath(written[0], written[1], entry)
    return None


def _by_own_method(
    instance: Instance, entry: Constraint, use: Constraint
) -> tuple[Instance, Constraint] | None:
    """`this.location().port`, where `location` says `return null` and its caller has asked nothing first."""
    template = instance.template
    if not isinstance(entry, Call) or entry.receiver != template.this or template.this < 0 or entry.arguments:
        return None
    if not instance.is_open or any(
        isinstance(each, Branch) and each.start < use.end for each in template.constraints()
    ):
        return None
    site = instance.sites[entry.number]
    for callee in [] if site is None or entry.number > 0 else site.targets():
        is_placeholder = all(value.is_nothing for value in callee.values(callee.template.result))
        is_own = not callee.template.module.is_dependency
        for inner in [] if is_placeholder or not is_own else _entries(callee, callee.template.result):
            if isinstance(inner, Constant) and inner.kind == "null":
                return callee, inner
    return None


def is_asserted(instance: Instance, register: int, use: Constraint) -> bool:
    """Is the value first handed to a function that may throw on it: `check(user)`, `check(user !== null)`?"""
    template = instance.template
    variable = _variable_behind(template, register)
    mentions = [at for at, each in template.mentions.items() if _variable_behind(template, each) == variable]
    for call in template.calls:
        site = instance.sites[call.number]
        if site is None or not call.is_statement or call.end > use.start or not _may_throw(site):
            continue
        if any(_variable_behind(template, each) == variable for each in call.arguments):
            return True
        if variable in template.tested and any(call.callee_end <= at < call.end for at in mentions):
            return True
    return False


def _variable_behind(template: Template, register: int) -> int:
    return unrefined(template, register, (Derivation,))


def _may_throw(site: Site) -> bool:
    for callee in site.callee.values:
        if callee.is_unknown:
            return True
        if isinstance(callee, Declared) and any(each.asserts for each in written_signatures(callee, False)):
            return True
    return any(target.values(target.template.throws) for target in site.targets())


def _has_null(instance: Instance, register: int) -> bool:
    return any(value.is_nothing and not value.is_weak for value in instance.values(register))


def _entries(instance: Instance, register: int) -> list[Constraint]:
    """The constraints that bring a null into the function, on its way to the register."""
    entries: list[Constraint] = []
    registers = [register]
    for current in registers:
        if len(registers) > budgets.TRACE_STEPS or position_of(instance, current) != NOWHERE:
            continue
        for definition in live_definitions(instance, current):
            watch = watch_of(instance, definition)
            if watch is not None and watch.is_undone:
                entries += [definition] if watch.is_cleared else []
            elif isinstance(definition, Derivation):
                if _has_null(instance, definition.source) and definition.source not in registers:
                    registers.append(definition.source)
            elif _has_null(instance, definition.result):
                entries.append(definition)
    return entries


def _written(
    instance: Instance, entry: Constraint, depth: int, is_run: bool
) -> tuple[Instance, Constraint] | None:
    """Where the null that the entry brings is written. `is_run`: a top level is seen to get here."""
    if isinstance(entry, Constant):
        is_given = not entry.is_placeholder and not _is_unused_default(instance, entry.block)
        return (instance, entry) if entry.kind in ("null", "undefined") and is_given else None
    if isinstance(entry, Havoc):
        return instance, entry.calls[0]
    callees: list[Instance] = []
    if isinstance(entry, Call):
        site = instance.sites[entry.number]
        callees = [] if site is None else site.targets()
        is_stray = site is not None and len(site.callee.values) > 1
        if is_stray and entry.method and not any(each.template.name == entry.method for each in callees):
            return None  # `text.split()` has met a function that was stored under a computed key
    elif isinstance(entry, Await):
        promises = [value for value in instance.values(entry.source) if result_of(value) is not None]
        callees = [p.owner for p in promises if isinstance(p, Obj) and p.owner is not None and p.site is None]
    if len(callees) != 1 or depth >= budgets.NULL_PATH_CALLS:
        return None
    callee = callees[0]
    if callee.is_shared or callee.template.module.is_dependency or _tells_of_state(callee.template):
        return None
    for inner in _entries(callee, callee.template.result):
        is_told = not _rejects_argument(callee, inner.block) if is_run else _ends_search(callee, inner)
        is_told = is_told and not _is_precaution(callee, inner.block)
        written = _written(callee, inner, depth + 1, is_run) if is_told else None
        if written is not None:
            return written
    return None


def _ends_search(instance: Instance, entry: Constraint) -> bool:
    """Is the null a "not found": after a loop, or after a call that found nothing?

    Where the program is not seen to run the code, any other null is taken for the answer to a misuse,
    such as an index out of range, which the caller takes care to avoid.
    """
    template = instance.template
    if isinstance(entry, Constant) and entry.result == template.result:  # it is not written out
        return False
    for test in controlling_tests(template, entry.block):
        is_result = isinstance(sole_definition(template, test.subject), Call)
        if not is_result or any(value.kind == "boolean" for value in instance.values(test.subject)):
            return False
    return True


def _is_unused_default(instance: Instance, block: int) -> bool:
    """`function greet(user = null)` needs its `user` no less than without a default, and none is left out."""
    return any(
        test.predicate is predicates.IS_MISSING
        and not any(each is UNDEFINED or each is ABSENT for each in instance.values(test.subject))
        for test in controlling_tests(instance.template, block)
    )


def _is_precaution(instance: Instance, block: int) -> bool:
    """`text ? JSON.parse(text) : null`, where nothing shows that the text can be missing."""
    text = instance.template.module.text
    return any(
        test.predicate.kind == predicates.TRUTHY
        and _TERNARY.match(text, test.end) is not None
        and all(each.is_weak or each.kind in _THERE for each in instance.values(test.subject))
        for test in controlling_tests(instance.template, block)
    )


def _tells_of_state(template: Template) -> bool:
    """`top() { if (stack.length > 0) return stack[0]; return null; }`: its callers know the state."""
    has_test = any(isinstance(block.exit, Branch) for block in template.blocks)
    has_loop = any(template.goes_back(block) for block in template.blocks)
    return has_test and not (template.parameters or template.calls or has_loop)


def _rejects_argument(instance: Instance, block: int) -> bool:
    """Is the block the answer to a test of an argument that may be anything? Its caller knows better."""
    for test in controlling_tests(instance.template, block):
        values = instance.values(test.subject)
        origin = origin_of(instance, test.subject, values)
        is_mixed = len({value.kind for value in values}) > 1
        is_unsure = is_mixed or any(value.is_weak or value.is_unknown for value in values)
        if origin.position != NOWHERE and (is_unsure or origin.position == THIS):
            return True
    return False
