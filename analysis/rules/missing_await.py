from collections.abc import Iterator
from typing import Final

from analysis.faults.fault import MEMBER, Fault
from analysis.inference.constraints import Branch, Call, Filter
from analysis.inference.instances import Site
from analysis.inference.promises import result_of
from analysis.inference.templates import Template
from analysis.refinement.predicates import IS_TRUTHY
from analysis.rules.support.context import Context
from analysis.rules.support.rule import Finding, Rule
from analysis.rules.support.wording import action, callee_name, came_from, needed_at, passed_as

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
        yield _failing_use(context, fault)
    for template in context.module.templates:
        for block in template.blocks:
            test = block.exit
            if isinstance(test, Branch) and _tests_promise(context, template, test):
                yield _pointless_test(context, template, test)


def _failing_use(context: Context, fault: Fault) -> Finding:
    is_read = fault.cause is None and fault.need == MEMBER
    if fault.cause is not None:
        problem = f"'{callee_name(fault)}' {action(fault.root, passed_as(fault))}"
    elif is_read:
        problem = f"'{fault.name}' belongs to its value"
    else:
        problem = "its value is needed here"
    message = f"'{fault.text()}' is a promise, but {problem}; did you forget 'await'?"
    finding = Finding(context.span_of(fault), message, came_from(fault) + needed_at(fault))
    return _with_fix(context, finding, fault.instance.template, needs_parentheses=is_read)


def _pointless_test(context: Context, template: Template, test: Branch) -> Finding:
    subject = context.text(test.start, test.end)
    message = f"'{subject}' is a promise, which is always true; did you forget 'await'?"
    finding = Finding(context.span_of(test), message)
    return _with_fix(context, finding, template, needs_parentheses=False)


def _tests_promise(context: Context, template: Template, test: Branch) -> bool:
    """Is the subject straight from a call that can give nothing but a promise?"""
    if test.predicate is not IS_TRUTHY:
        return False
    call = next((each for each in template.definitions(test.subject) if isinstance(each, Call)), None)
    if call is None:
        return False
    is_read_later = any(isinstance(use, Filter) and use.sense for use in template.readers(test.subject))
    sites = [instance.sites[call.number] for instance in context.running(template, call)]
    return len(sites) > 0 and all(site is not None and _gives_promise(site, is_read_later) for site in sites)


def _gives_promise(site: Site, is_read_later: bool) -> bool:
    """Code that tests a result and goes on to use it expects nothing at times, unless the callee is async."""
    is_async = len(site.targets()) > 0 and all(target.template.is_async for target in site.targets())
    if is_read_later and not is_async:
        return False
    results = site.result.values
    return len(results) > 0 and all(result_of(value) is not None for value in results)


def _with_fix(context: Context, finding: Finding, template: Template, needs_parentheses: bool) -> Finding:
    may_await = template.is_async or (template.parent is None and context.module.is_es_module)
    if not may_await:
        return finding
    awaited = "await " + context.module.text[finding.span.start : finding.span.end]
    return finding.fixed_by("Add 'await'", finding.span, f"({awaited})" if needs_parentheses else awaited)


RULE: Final[Rule] = Rule("missing-await", "error", check, EXPLANATION)
