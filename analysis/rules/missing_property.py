from collections.abc import Iterator
from typing import Final

from analysis.inference.constraints import Get
from analysis.rules.context import Context
from analysis.rules.rule import Finding, Rule
from analysis.rules.wording import came_from

EXPLANATION: Final = """
A property is read that no value here has.

Weir says so only when every writer of the object is in view. An object that is exported, or passed to
code that Weir can't follow, lacks only the names that nothing in its package defines. Where the values
come from callers that are not in view, only a likely misspelling is reported, as a warning.

Asking whether a property is there is never reported: `if (o.x)`, `o.x ?? d`, `o.x?.()`, `typeof o.x`.

Reported:

```js
const point = { x: 1, y: 2 };
console.log(point.z.toFixed());
```

Accepted:

```js
const point = { x: 1, y: 2 };
console.log(point.z ?? 0);
```
"""


def check(context: Context) -> Iterator[Finding]:
    for fault in context.faults("missing-property"):
        read = fault.constraint
        assert isinstance(read, Get)
        subject = "This value" if fault.text()[:1] in ("{", "[", "") else f"'{fault.text()}'"
        known = [value for value in fault.values if not value.is_unknown]
        if not known:
            message = f"Nothing in this package defines a property '{fault.name}'"
        elif fault.is_partial:
            message = f"{subject} may be {context.show(known)}, which has no property '{fault.name}'"
        elif context.blame.members.meant(fault):
            message = f"{subject} has no property '{fault.name}'"
        else:
            message = f"{subject} is {context.show(known)}, which has no property '{fault.name}'"
        finding = Finding(
            context.span(read.name_start, read.name_start + len(fault.name)), message, came_from(fault)
        )
        finding.at_most = "warning" if fault.is_doubtful else "error"
        yield finding.suggesting(context.blame.members.meant(fault))


RULE: Final[Rule] = Rule("missing-property", "error", check, EXPLANATION)
