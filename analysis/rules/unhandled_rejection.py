from collections.abc import Iterator
from typing import Final

from analysis.graph import budgets
from analysis.graph.instances import SOMETIME, Site
from analysis.graph.values import Closure, Declared, Obj, Value
from analysis.inference.intrinsics.table import is_listening
from analysis.inference.objects.promises import result_of
from analysis.ir.constraints import Call, Constraint, Copy
from analysis.rules.support.context import Context
from analysis.rules.support.rule import Finding, Rule
from analysis.rules.support.wording import related
from analysis.tracing.registers import sole_definition
from analysis.tracing.sites import all_instances, ancestry, callee_span, library_callee, sites_in

EXPLANATION: Final = """
A promise that is known to reject is dropped.

Nothing can handle the rejection, and Node ends the process. A promise is dropped when its call is a
statement, when it is put in a variable that nothing reads, or when a timer, a listener or `forEach` runs
an async callback. Only what the project's own code throws or rejects with is known. Await the promise,
return it or add a `catch`; `void` before the call says that dropping it is meant.

Reported:

```js
async function save(record) {
  if (!record.id) throw new Error("no id");
}
save({ id: 0 });
```

Accepted:

```js
async function save(record) {
  if (!record.id) throw new Error("no id");
}
save({ id: 0 }).catch(console.error);
```
"""


def check(context: Context) -> Iterator[Finding]:
    unread = _unread_variables(context)
    told: set[Constraint] = set()
    for instance in all_instances(context.solver):
        template = instance.template
        declarations = unread.get(template.start, []) if context.is_here(instance) else []
        unread_registers = {template.mentions.get(start, -1) for start in declarations}
        for site in sites_in(instance):
            errors = _errors(site)
            if errors and _is_dropped(site, unread_registers):
                blamed = _blamed(context, site)
                if blamed is not None and blamed.constraint not in told:
                    told.add(blamed.constraint)
                    yield _finding(context, site, blamed, errors)


def _finding(context: Context, site: Site, blamed: Site, errors: list[Value]) -> Finding:
    start, end = callee_span(blamed)
    name, shown = context.text(start, end), context.show(errors)
    if blamed is site and site.outer is None:
        message = f"The promise from '{name}' can reject with {shown}, and nothing handles that."
    else:
        message = f"'{name}' drops the promise of the function that it runs, which can reject with {shown}."
    notes = [
        related(error.owner, error.site.start, error.site.end, "The error is made here.")
        for error in errors[:1]
        if isinstance(error, Obj) and error.owner is not None and error.site is not None
    ]
    return Finding(context.span(start, end), message, notes)


def _unread_variables(context: Context) -> dict[int, list[int]]:
    """Where each is declared, by the start of its function."""
    unread: dict[int, list[int]] = {}
    for scope in context.program.scopes:
        for binding in scope.bindings.values():
            if len(binding.references) == 1 and binding.kind in ("const", "let", "var"):
                unread.setdefault(binding.owner.start, []).append(binding.declaration.start)
    return unread


def _promises(site: Site) -> list[Declared]:
    return [v for v in site.result.values if isinstance(v, Declared) and result_of(v) is not None]


def _errors(site: Site) -> list[Value]:
    """The known rejections of the call's result, unless some other holder of the promise may handle them."""
    errors: list[Value] = []
    for promise in _promises(site):
        rejections = promise.rejections
        if rejections is not None and (_is_fresh(site, 0) or not (rejections.use or promise.has_escaped)):
            errors += [error for error in rejections.values if not (error.is_unknown or error.is_weak)]
    return errors


def _is_fresh(site: Site, depth: int) -> bool:
    """Is the promise made for this call alone? Calls that look alike share one in the solution."""
    if depth > budgets.INSTANCE_DEPTH:
        return False
    for callee in site.targets():
        template = callee.template
        for returned in [] if template.is_async else template.definitions(template.result):
            if isinstance(returned, Copy):
                call = sole_definition(template, returned.source)
                if not isinstance(call, Call) or returned.source in template.mentions.values():
                    return False
                inner = callee.sites[call.number]
                if inner is not None and not _is_fresh(inner, depth + 1):
                    return False
    callee_of_library = library_callee(site)
    return callee_of_library is None or callee_of_library.label.startswith(("Promise", "Function"))


def _is_dropped(site: Site, unread: set[int]) -> bool:
    call = site.constraint
    if site.outer is None:
        is_unread = call.result in unread and not site.result.use
        return isinstance(call, Call) and (call.is_statement or is_unread)
    runner = library_callee(site.outer)
    if site.is_forwarded or site.result.use or runner is None:
        return False
    return site.timing != SOMETIME or is_listening(runner)


def _blamed(context: Context, site: Site) -> Site | None:
    """The call that drops it or, if that is in another file, the one here that handed the function over."""
    if context.is_here(site.instance):
        return site
    if not any(isinstance(v, Closure) and v.template.module is context.module for v in site.callee.values):
        return None
    callers = ancestry(site.instance)
    return next((caller for caller in callers if context.is_here(caller.instance)), None)


RULE: Final[Rule] = Rule("unhandled-rejection", "strict", check, EXPLANATION)
