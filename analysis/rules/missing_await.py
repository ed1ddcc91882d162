from __future__ import annotations

from collections.abc import Iterator
from typing import Final

from analysis.base.answers import Related
from analysis.faults.fault import Fault
from analysis.faults.needs import MEMBER
from analysis.graph.instances import Site
from analysis.inference.objects.promises import is_promise
from analysis.ir.constraints import Branch, Call, Copy, Get, Narrow
from analysis.ir.predicates import IS_TRUTHY
from analysis.ir.templates import Template
from analysis.rules.support.context import Context
from analysis.rules.support.fixes import add_await
from analysis.rules.support.rule import Finding, Rule
from analysis.rules.support.wording import action, callee_name, came_from, needed_at, passed_as
from analysis.tracing.paths import always_runs

EXPLANATION: Final = """
A promise is used as if it were its value.

The value comes later. Reading a property of the promise, testing it, iterating over it or passing it
where the value is needed all act on the promise itself. Testing a variable that holds a promise or
nothing, to see whether work has started, is fine.

Reported:

```js
const load = async () => ({ name: "Ada" });
async function main() {
  return load().name;
}
```

Accepted:

```js
const load = async () => ({ name: "Ada" });
async function main() {
  return (await load()).name;
}
```
"""


def check(context: Context) -> Iterator[Finding]:
    for fault in context.faults("missing-await"):
        yield _failing_use(context, fault).no_more_than(fault.severity)
    yield from _on_one_branch(context)
    for template in context.module.templates:
        tested = {call.result: call for call in template.calls if call.result in template.tested}
        for block in template.blocks if tested else []:
            test = block.exit
            if isinstance(test, Branch) and test.predicate is IS_TRUTHY and test.subject in tested:
                call = tested[test.subject]
                if _always_gives_promise(context, template, call):
                    yield _pointless_test(context, test)


def _on_one_branch(context: Context) -> Iterator[Finding]:
    """`if (!profile) profile = create();` and then `profile.name`, whatever the other branch gives."""
    for template in context.module.templates:
        for call in template.calls if template.is_async else []:
            joins = [each.result for each in template.readers(call.result) if isinstance(each, Copy)]
            reads = [each for join in joins for each in template.readers(join) if isinstance(each, Get)]
            reads = [each for each in reads if each.name and each.result not in template.tested]
            if not reads or not _always_gives_promise(context, template, call):
                continue
            instance = context.running(template, call)[0]
            for read in reads[:1]:
                is_lacking = not context.solver.rows.find(instance.values(call.result)[0], read.name)
                if (
                    is_lacking
                    and always_runs(instance, read.block, call.block)
                    and not context.blame.is_at_fault(read)
                ):
                    span = context.span(read.target_start, read.target_end)
                    subject = context.text(span.start, span.end)
                    problem = f"'{read.name}' belongs to its value"
                    message = f"'{subject}' may be a promise, but {problem}; did you forget 'await'?"
                    made = Related(context.span_of(call), "The promise comes from here.")
                    finding = Finding(span, message, [made]).no_more_than("warning")
                    yield finding.fixed_by(add_await(context.program, context.span_of(call)))


def _failing_use(context: Context, fault: Fault) -> Finding:
    if fault.cause is not None:
        problem = f"'{callee_name(fault)}' {action(fault.root, passed_as(fault))}"
    elif fault.need == MEMBER:
        problem = f"'{fault.name}' belongs to its value"
    else:
        problem = "its value is needed here"
    message = f"'{fault.text()}' is a promise, but {problem}; did you forget 'await'?"
    finding = Finding(context.span_of(fault), message, came_from(context.solver, fault) + needed_at(fault))
    return finding.fixed_by(add_await(context.program, finding.span))


def _pointless_test(context: Context, test: Branch) -> Finding:
    subject = context.text(test.start, test.end)
    message = f"'{subject}' is a promise, which is always true; did you forget 'await'?"
    finding = Finding(context.span_of(test), message)
    return finding.fixed_by(add_await(context.program, finding.span))


def _always_gives_promise(context: Context, template: Template, call: Call) -> bool:
    sites = [instance.sites[call.number] for instance in context.running(template, call)]
    return len(sites) > 0 and all(site is not None and _gives_promise(site) for site in sites)


def _gives_promise(site: Site) -> bool:
    """Code that tests a result and goes on to use it expects nothing at times, unless the callee is async."""
    results = site.result.values
    if not results or not all(is_promise(value) for value in results):
        return False
    uses = site.instance.template.readers(site.constraint.result)
    is_read_later = any(isinstance(use, Narrow) and use.sense for use in uses)
    is_async = len(site.targets()) > 0 and all(target.template.is_async for target in site.targets())
    return is_async or not is_read_later


RULE: Final[Rule] = Rule("missing-await", "error", check, EXPLANATION)
