from collections.abc import Iterator
from typing import Final

from analysis.answers import Related
from analysis.faults.paths import always_runs
from analysis.inference.constraints import Load
from analysis.inference.instances import NOW, Instance, Site
from analysis.rules.context import Context, related
from analysis.rules.rule import Finding, Rule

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
    for misuse in context.module.misuses:
        if misuse.code == "use-before-init":
            span = context.span(misuse.start, misuse.start + len(misuse.name))
            declared = context.span(misuse.declared_at, misuse.declared_at + len(misuse.name))
            message = f"'{misuse.name}' is used before its declaration."
            yield Finding(span, message, [Related(declared, "It is declared here.")])
    told: set[int] = set()
    for instance, load in context.solver.evaluator.early_loads:
        if instance.template.module is context.module and load.start not in told:
            site = _early_call(instance, load)
            if site is not None:
                told.add(load.start)
                call = related(
                    site.instance, site.constraint.start, site.constraint.end, "This call runs first."
                )
                message = f"'{context.text(load.start, load.end)}' is used by a call that runs before its declaration."
                yield Finding(context.span(load.start, load.end), message, [call])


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
