from collections.abc import Iterator
from typing import Final

from analysis.base.answers import Related
from analysis.ir.constraints import Access, Await
from analysis.rules.support.context import Context
from analysis.rules.support.rule import Finding, Rule
from analysis.rules.support.stale_uses import StaleUse, stale_uses
from analysis.rules.support.wording import related

EXPLANATION: Final = """
A test is relied on past an `await` or a `yield`, during which other code can undo it.

While a function waits, others run. If one of them assigns the variable or the property a value that the
test ruled out, the use after the pause can fail. Only a stable binding keeps its refinement: copy the
value to a constant before the pause, or test it again afterwards.

Reported:

```js
let socket = { send() {} };
export function close() {
  socket = null;
}
export async function flush(ready) {
  if (!socket) return;
  await ready;
  socket.send();
}
```

Accepted:

```js
let socket = { send() {} };
export function close() {
  socket = null;
}
export async function flush(ready) {
  await ready;
  if (!socket) return;
  socket.send();
}
```
"""


def check(context: Context) -> Iterator[Finding]:
    for group in stale_uses(context):
        yield _finding(context, min(group, key=lambda stale: stale.use.start))


def _finding(context: Context, stale: StaleUse) -> Finding:
    havoc, concurrent_write, use, pause = stale.havoc, stale.concurrent_write, stale.use, stale.havoc.pause
    assert pause is not None
    delay = "an 'await'" if isinstance(pause, Await) else "a 'yield'"
    writer = (
        f"'{concurrent_write.instance.template.name}'"
        if concurrent_write.instance.template.name
        else "other code"
    )
    message = (
        f"'{context.text(havoc.start, havoc.end)}' was tested before {delay}, "
        f"during which {writer} can set it to {context.show(concurrent_write.values)}."
    )
    notes = [
        Related(context.span_of(pause), "Other code can run here."),
        related(
            concurrent_write.instance,
            concurrent_write.write.start,
            concurrent_write.write.end,
            "The test is undone here.",
        ),
    ]
    if isinstance(use, Access):
        return Finding(context.span(use.target_start, use.target_end), message, notes)
    return Finding(context.span_of(havoc), message, notes)


RULE: Final[Rule] = Rule("stale-refinement", "strict", check, EXPLANATION)
