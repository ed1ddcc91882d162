from __future__ import annotations

from collections.abc import Iterator
from typing import Final

from analysis.base.answers import Related
from analysis.faults.fault import Fault
from analysis.rules.support.context import Context
from analysis.rules.support.cycles import unfinished_imports
from analysis.rules.support.rule import Finding, Rule
from analysis.rules.support.triage import early_read

EXPLANATION: Final = """
A variable is read before the callback that assigns it can have run.

Timers, `then` and Node's input and output run their callbacks later, after the current function has
finished. Use the value inside the callback, or await it.

A circular `require` is a warning, where the other module is this one's only importer and replaces its exports
only afterwards.

Reported:

```js
let reply;
setTimeout(() => {
  reply = { ok: true };
}, 10);
console.log(reply.ok);
```

Accepted:

```js
let reply;
setTimeout(() => {
  reply = { ok: true };
  console.log(reply.ok);
}, 10);
```
"""


def check(context: Context) -> Iterator[Finding]:
    for each in unfinished_imports(context):
        message = (
            f"'{each.specifier}' requires this file before it sets its exports, so this gets an empty object."
        )
        yield Finding(context.span(each.specifier_start, each.specifier_end), message).no_more_than("warning")
    for fault in context.faults("read-too-early"):
        message = f"'{fault.text()}' is assigned only by a callback that runs later, so it has no value yet."
        yield Finding(context.span_of(fault), message, _scheduled_at(context, fault))


def _scheduled_at(context: Context, fault: Fault) -> list[Related]:
    havoc = early_read(fault)
    assert havoc is not None
    assignment = context.solver.effects.bit(havoc.effect)
    for call in havoc.calls:
        site = fault.instance.sites[call.number]
        if site is not None and site.later_effects & assignment:
            return [
                Related(context.span(call.callee_start, call.callee_end), "The callback is scheduled here.")
            ]
    return []


RULE: Final[Rule] = Rule("read-too-early", "error", check, EXPLANATION)
