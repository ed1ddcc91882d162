from collections.abc import Iterator
from typing import Final

from analysis.graph.instances import NOW, Instance, Site
from analysis.ir.constraints import Load
from analysis.rules.support.context import Context
from analysis.rules.support.rule import Finding, Rule
from analysis.rules.support.wording import misused, related
from analysis.tracing.paths import always_runs

EXPLANATION: Final = """
A `let`, `const` or class is used before its declaration has run.

Until then it is in its temporal dead zone, and using it throws. This is also found through calls: a
function may be hoisted, but the constants that it reads are not.

Reported:

```js
const label = describe(3);
const unit = "kg";
function describe(n) {
  return n + unit;
}
```

Accepted:

```js
const unit = "kg";
const label = describe(3);
function describe(n) {
  return n + unit;
}
```
"""


def check(context: Context) -> Iterator[Finding]:
    yield from _direct_uses(context)
    yield from _uses_through_calls(context)


def _direct_uses(context: Context) -> Iterator[Finding]:
    for misuse in context.module.misuses:
        if misuse.code == "use-before-init":
            yield misused(context.module.path, misuse, "is used before its declaration")


def _uses_through_calls(context: Context) -> Iterator[Finding]:
    told: set[int] = set()
    for instance, load in context.solver.evaluator.early_loads:
        site = _early_call(instance, load) if context.is_here(instance) else None
        if site is not None and load.start not in told:
            told.add(load.start)
            name, call = context.text(load.start, load.end), site.constraint
            message = f"'{name}' is used by a call that runs before its declaration."
            note = related(site.instance, call.start, call.end, "This call runs first.")
            yield Finding(context.span_of(load), message, [note])


def _early_call(instance: Instance, load: Load) -> Site | None:
    """The call, in the variable's own function, that is sure to lead to the read at once."""
    owner, block = instance.outer(load.hops), load.block
    while instance.creator is not None and always_runs(instance, block):
        template, site = instance.template, instance.creator
        if template.is_async or template.is_generator or site.timing != NOW:
            return None
        if site.instance is owner:
            return site if site.constraint.end <= load.ready_at else None
        instance, block = site.instance, site.constraint.block
    return None


RULE: Final[Rule] = Rule("use-before-init", "error", check, EXPLANATION)
