from __future__ import annotations

from collections.abc import Iterator
from typing import Final

from analysis.base.answers import Related
from analysis.faults.fault import Fault
from analysis.ir.templates import Template
from analysis.rules.support.context import Context
from analysis.rules.support.first_render import early_state_uses
from analysis.rules.support.fixes import use_optional_chain
from analysis.rules.support.rule import Finding, Rule
from analysis.rules.support.stale_uses import stale_uses
from analysis.rules.support.tested_nulls import untested_uses
from analysis.rules.support.wording import action, callee_name, came_from, needed_at, nothing, passed_as
from analysis.syntax import tree
from analysis.syntax.walk import path_to

EXPLANATION: Final = """
A value that may be null or undefined is used without a test.

By default this needs a short null path: the project's own code returns, passes or assigns null, and it
reaches the use through locals, calls and returns, with no condition in between. The strict profile also
counts a null in a field or an element, a variable's starting value, a library's `T | null`, and a callee
that uses its parameter on some paths only.

Other evidence counts too: a function tests the value in one place and uses it untested in another, a method
uses the result of its class's own method that says `return null`, or a React component's state starts as
null and its first render is sure to read from it. In a test file, only the strict profile reports these.

Reported:

```js
function find(rows, id) {
  for (const row of rows) if (row.id === id) return row;
  return null;
}
console.log(find([{ id: 1 }], 2).id);
```

Accepted:

```js
function find(rows, id) {
  for (const row of rows) if (row.id === id) return row;
  return null;
}
console.log(find([{ id: 1 }], 2)?.id);
```
"""


def check(context: Context) -> Iterator[Finding]:
    if context.project.is_test_file() and not context.is_strict:
        return  # a test takes its results for granted, and fails as it should if one is null
    faults = context.faults("possibly-null")
    if faults and context.is_strict:  # `stale-refinement` tells these better
        stale = {each.use for group in stale_uses(context) for each in group}
        faults = [fault for fault in faults if fault.constraint not in stale]
    reported: set[tuple[Template, str]] = set()
    for fault in sorted(faults, key=lambda each: each.start):
        # `find(id).name` and `find(id).role` in one function are one fault.
        key = (fault.instance.template, context.module.text[fault.start : fault.end])
        is_repeated = key in reported and key[1].endswith(")") and fault.cause is None
        if context.is_strict or not (is_repeated or _is_only_tried(context, fault)):
            reported.add(key)
            yield _finding(context, fault)
    for each in untested_uses(context.solver, context.module):
        if not context.blame.is_at_fault(each.use):
            span = context.span(each.use.target_start, each.use.target_end)
            when = "is tested only later" if each.use.start < each.test.start else "may have failed its test"
            message = f"'{context.text(span.start, span.end)}' may be null or undefined here: it {when}."
            finding = Finding(span, message, [Related(context.span_of(each.test), "It is tested here.")])
            yield finding.fixed_by(use_optional_chain(context.program, span))
    yield from early_state_uses(context)


def _is_only_tried(context: Context, fault: Fault) -> bool:
    """Code under a `catch` that does nothing is finding out whether it works."""
    for node in path_to(context.program, fault.start)[::-1]:
        if isinstance(node, tree.Function):
            break
        if isinstance(node, tree.Try) and fault.start < node.body.end and node.handler is not None:
            return not node.handler.body
    return False


def _finding(context: Context, fault: Fault) -> Finding:
    message = f"'{fault.text()}' may be {nothing(fault)} here"
    if fault.cause is not None:
        message += f", and '{callee_name(fault)}' {action(fault.root, passed_as(fault))}"
    finding = Finding(
        context.span_of(fault), message + ".", came_from(context.solver, fault) + needed_at(fault)
    )
    return finding.fixed_by(use_optional_chain(context.program, finding.span))


RULE: Final[Rule] = Rule("possibly-null", "warning", check, EXPLANATION)
