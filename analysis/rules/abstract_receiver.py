from __future__ import annotations

from collections.abc import Iterator
from typing import Final

from analysis.rules.support.context import Context
from analysis.rules.support.lost_this import lost_this
from analysis.rules.support.rule import Finding, Rule
from analysis.rules.support.wording import action, callee_name, needed_at

EXPLANATION: Final = """
A method is called on a `this` that lacks what the method reads, or on none.

An object whose methods read fields that it does not have is abstract: it is fine as a prototype or a mixin,
but not as their receiver. A method that is taken off its object gets no `this` at all, unless it is bound.
A `function` that is passed to a timer, `then` or a listener has a `this` of its own; reading the outer
one's properties from it is a warning.

Reported:

```js
class Alarm {
  tone = "beep";
  ring() {
    return this.tone;
  }
}
const { ring } = new Alarm();
ring();
```

Accepted:

```js
class Alarm {
  tone = "beep";
  ring() {
    return this.tone;
  }
}
const alarm = new Alarm();
alarm.ring();
```
"""


def check(context: Context) -> Iterator[Finding]:
    for fault in context.faults("abstract-receiver"):
        root = fault.root
        if root.is_nothing:
            problem = "is called here without a 'this'"
        else:
            problem = f"is called on an object that has no '{root.name}'"
        message = f"'{callee_name(fault)}' {action(root, 'this')}, but {problem}."
        yield Finding(context.span_of(fault), message, needed_at(fault)).no_more_than(fault.severity)
    for read in lost_this(context.solver, context.module):
        if not context.blame.is_at_fault(read):
            message = (
                f"This callback has a 'this' of its own, with no '{read.name}'; "
                "an arrow function would keep the outer one."
            )
            yield Finding(context.span(read.start, read.end), message).no_more_than("warning")


RULE: Final[Rule] = Rule("abstract-receiver", "error", check, EXPLANATION)
