from __future__ import annotations

from collections.abc import Iterator
from typing import Final

from analysis.graph.instances import NOW, Instance, Site
from analysis.ir.constraints import Load, MakeFunction
from analysis.rules.support.context import Context
from analysis.rules.support.rule import Finding, Rule
from analysis.rules.support.wording import misused, related
from analysis.syntax import tree
from analysis.syntax.embedded.layout import Layout
from analysis.syntax.walk import path_to
from analysis.tracing.paths import always_runs

EXPLANATION: Final = """
A `let`, `const` or class is used before its declaration has run.

Until then it is in its temporal dead zone, and using it throws. This is also found through calls: a
function may be hoisted, but the constants that it reads are not.

In a page, nothing is hoisted from one script into an earlier one. So a function or a `var` is reported too,
if code uses it before the script that declares it has run.

The constructor of a subclass has no `this` until it has called `super()`. A use before that is a warning.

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
    yield from _this_before_super(context)
    layout = context.program.layout
    if layout is not None and not context.program.framework:
        yield from _uses_before_script(context, layout)


def _uses_before_script(context: Context, layout: Layout) -> Iterator[Finding]:
    program, project = context.program, context.project
    hoisted = [each for each in program.scopes[0].bindings.values() if each.kind in ("function", "var")]
    for node in program.free_names + [name for binding in hoisted for name in binding.references]:
        script, name = layout.script_at(node.start), node.name
        if script is None or script.is_deferred or not _is_sure_to_be_read(context, node):
            continue
        if node.binding is None:
            is_early = name not in context.module.defined_globals
        else:
            is_first = all(each.start >= node.start for each in node.binding.references)
            is_early = is_first and node.binding.declaration.start > script.end
        if is_early and project.is_defined_later(name, node.start) and not project.may_supply(name):
            message = f"'{name}' is used before the script that declares it has run."
            yield Finding(context.span(node.start, node.end), message)


def _is_sure_to_be_read(context: Context, node: tree.Name) -> bool:
    """By the top level, under no test and in no `try`."""
    if node.start not in context.module.templates[0].mentions:
        return False
    plain = (tree.ExpressionStatement, tree.Declaration, tree.Declarator, tree.Call, tree.Member)
    return all(
        isinstance(each, plain) or (isinstance(each, tree.Assignment) and each.target is not node)
        for each in path_to(context.program, node.start)[1:-1]
    )


def _direct_uses(context: Context) -> Iterator[Finding]:
    for misuse in context.module.misuses:
        if misuse.code == "use-before-init":
            yield misused(context.module.path, misuse, "is used before its declaration")


def _this_before_super(context: Context) -> Iterator[Finding]:
    for template in context.module.templates:
        closures = context.solver.closures.get(template, []) if template.kind == "class" else []
        made = closures[0].site if closures else None
        if not isinstance(made, MakeFunction) or made.base < 0 or context.module.has_faults:
            continue
        text = context.module.text
        calls = [call for call in template.calls if call.kind == "super"]
        if text.count("super(", template.start, template.end) > len(
            calls
        ):  # an arrow function makes the call
            continue
        ready_at = min([call.end for call in calls]) if calls else template.end
        early = [
            at for at in template.mentions if template.start < at < ready_at and text.startswith("this", at)
        ]
        early = [at for at in early if template.mentions[at] == template.this]
        if early:
            problem = "before 'super()' is called" if calls else "but 'super()' is never called"
            finding = Finding(
                context.span(min(early), min(early) + len("this")), f"'this' is used {problem}."
            )
            finding.at_most = "warning"
            yield finding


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
