from collections.abc import Iterator
from typing import Final

from analysis.faults.fault import MEMBER
from analysis.inference.constraints import Branch, Filter
from analysis.inference.promises import result_of
from analysis.inference.templates import Template
from analysis.refinement.predicates import IS_TRUTHY
from analysis.rules.context import Context
from analysis.rules.rule import Finding, Rule
from analysis.rules.wording import action, callee_name, came_from, needed_at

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
        if fault.cause is not None:
            problem = f"'{callee_name(fault)}' {action(fault.root, fault.full_path())}"
        elif fault.need == MEMBER:
            problem = f"'{fault.name}' belongs to its value"
        else:
            problem = "its value is needed here"
        message = f"'{fault.text()}' is a promise, but {problem}; did you forget 'await'?"
        finding = Finding(context.span(fault.start, fault.end), message, came_from(fault) + needed_at(fault))
        yield _with_fix(
            context, finding, fault.instance.template, fault.need == MEMBER and fault.cause is None
        )
    for template in context.module.templates:
        for block in template.blocks:
            test = block.exit
            if (
                isinstance(test, Branch)
                and test.predicate is IS_TRUTHY
                and _tests_promise(context, template, test)
            ):
                message = f"'{context.text(test.start, test.end)}' is a promise, which is always true; did you forget 'await'?"
                yield _with_fix(
                    context, Finding(context.span(test.start, test.end), message), template, False
                )


def _tests_promise(context: Context, template: Template, test: Branch) -> bool:
    """Is the subject straight from a call of an async function, so that it can't be anything else?"""
    call = next((each for each in template.calls if each.result == test.subject), None)
    sites = [] if call is None else [each.sites[call.number] for each in context.running(template, call)]
    for site in sites:
        if (
            site is None
            or not site.result.values
            or not all([result_of(v) is not None for v in site.result.values])
        ):
            return False
        is_read_later = any([isinstance(use, Filter) and use.sense for use in template.readers(test.subject)])
        if is_read_later and any([not target.template.is_async for target in site.targets()]):
            return False
    return len(sites) > 0


def _with_fix(context: Context, finding: Finding, template: Template, needs_parentheses: bool) -> Finding:
    if not (template.is_async or (template.parent is None and context.module.is_es_module)):
        return finding
    awaited = "await " + context.module.text[finding.span.start : finding.span.end]
    return finding.fixed_by("Add 'await'", finding.span, f"({awaited})" if needs_parentheses else awaited)


RULE: Final[Rule] = Rule("missing-await", "error", check, EXPLANATION)
