from collections.abc import Iterator
from typing import Final

from analysis.graph.instances import Instance, Site
from analysis.graph.values import Accessor, Closure, Value
from analysis.ir.constraints import Access, Await, Call, Constraint, Get
from analysis.ir.templates import Template
from analysis.rules.support.context import Context
from analysis.rules.support.rule import Finding, Rule
from analysis.tracing.paths import escapes_from

EXPLANATION: Final = """
A function calls itself on every path, with no delay.

It can only end in a stack overflow. Recursion needs a guard: a condition under which it stops, or a delay
such as a timer or an `await`. A common cause is calling a function where it should be passed.

Reported:

```js
function poll() {
  setTimeout(poll(), 1000);
}
```

Accepted:

```js
function poll() {
  setTimeout(poll, 1000);
}
```
"""

_LONGEST_CYCLE: Final = 3  # functions


def check(context: Context) -> Iterator[Finding]:
    templates = context.module.templates[1:]
    yield from context.solver.cleared.search("recursion", templates, lambda each: _findings(context, each))


def _findings(context: Context, template: Template) -> list[Finding]:
    first = None if template.is_generator else _endless_call(context, template)
    if first is None:
        return []
    name = f"'{template.name}'" if template.name else "This function"
    return [
        Finding(
            context.span_of(first), f"{name} calls itself on every path, with no delay, so it never ends."
        )
    ]


def _endless_call(context: Context, template: Template) -> Constraint | None:
    """Where the function starts on its way back to itself, if it does so in every instance."""
    first: Constraint | None = None
    for instance in context.instances(template):
        call = _own_access(context, template) or _certain_reentry(instance, template, [template])
        if call is None:
            return None
        first = first or call
    return first


def _own_access(context: Context, template: Template) -> Constraint | None:
    """Where a getter reads, or a setter writes, its own property before anything else is decided."""
    solver = context.solver
    for access in template.blocks[0].constraints if template.kind == "method" else []:
        if isinstance(access, Call) and template.this in access.arguments:
            return None  # `Object.defineProperty(this, "size", …)` replaces the getter
        if isinstance(access, Access) and access.target == template.this and access.name == template.name:
            for holder in solver.values_of(template, template.this):
                for field in solver.rows.find(holder, access.name):
                    if any(_runs(access, value, template) for value in field.values):
                        return access
    return None


def _runs(access: Access, held: Value, template: Template) -> bool:
    if not isinstance(held, Accessor) or held.is_getter != isinstance(access, Get):
        return False
    return any(isinstance(each, Closure) and each.template is template for each in held.function.values)


def _certain_reentry(instance: Instance, wanted: Template, chain: list[Template]) -> Constraint | None:
    """The first of the calls that lead back to `wanted`, if no path from the start avoids them all."""
    found = [site for site in instance.sites if site is not None and _reenters(site, wanted, chain)]
    if not found:
        return None
    first, last = found[0].constraint, found[-1].constraint
    if _is_delayed(instance.template, first, last):
        return None
    return None if escapes_from(instance, {site.constraint.block for site in found}) else first


def _is_delayed(template: Template, first: Constraint, last: Constraint) -> bool:
    """An `await` of the first call itself is no delay: the call is made before it."""
    pauses = [each for each in template.constraints() if isinstance(each, Await) and each.end <= last.end]
    return any(not pause.start <= first.start < pause.end for pause in pauses)


def _reenters(site: Site, wanted: Template, chain: list[Template]) -> bool:
    callee = site.links[0].instance if len(site.links) == 1 else None
    if callee is None or not _keeps_receiver(site):
        return False
    if callee.template is wanted:
        return callee.parent is site.instance.parent or len(chain) > 1
    template = callee.template
    if len(chain) >= _LONGEST_CYCLE or template in chain or template.is_generator:
        return False
    # Of a cycle through several functions, only the first one reports it. A helper is none of them.
    is_earlier = template.module is wanted.module and template.start < wanted.start
    is_helper = any(value.kind == "function" for argument in site.arguments for value in argument.values)
    if is_earlier and not is_helper:
        return False
    return _certain_reentry(callee, wanted, [*chain, template]) is not None


def _keeps_receiver(site: Site) -> bool:
    """A method that calls its namesake on another object ends where the chain of objects does."""
    call = site.constraint
    return isinstance(call, Call) and (call.receiver < 0 or call.receiver == site.instance.template.this)


RULE: Final[Rule] = Rule("unguarded-recursion", "error", check, EXPLANATION)
