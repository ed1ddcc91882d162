from collections.abc import Iterator
from typing import Final

from analysis.answers import Related
from analysis.rules.context import Context, early_read
from analysis.rules.rule import Finding, Rule

EXPLANATION: Final = """
A variable is read before the callback that assigns it can have run.

Timers, `then` and Node's input and output run their callbacks later, after the current function has
finished. Use the value inside the callback, or await it.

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
    for fault in context.faults("read-too-early"):
        havoc = early_read(fault)
        assert havoc is not None
        bit = context.solver.effects.bit(havoc.effect)
        sites = [fault.instance.sites[call.number] for call in havoc.calls]
        notes = [
            Related(context.span(call.callee_start, call.callee_end), "The callback is scheduled here.")
            for call, site in zip(havoc.calls, sites, strict=True)
            if site is not None and site.later_effects & bit
        ]
        message = f"'{fault.text()}' is assigned only by a callback that runs later, so it has no value yet."
        yield Finding(context.span(fault.start, fault.end), message, notes[:1])


RULE: Final[Rule] = Rule("read-too-early", "error", check, EXPLANATION)
