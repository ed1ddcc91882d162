from __future__ import annotations

from collections.abc import Iterator
from typing import Final

from analysis.faults.fault import Fault
from analysis.graph.values import Obj
from analysis.ir.constraints import Get
from analysis.rules.support.context import Context
from analysis.rules.support.rule import Finding, Rule
from analysis.rules.support.wording import came_from, is_or_may_be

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
        read, meant = fault.constraint, context.blame.members.meant(fault)
        assert isinstance(read, Get)
        name = context.span(read.name_start, read.name_start + len(fault.name))
        finding = Finding(name, _problem(context, fault, meant), came_from(context.solver, fault))
        finding.at_most = "warning" if fault.is_doubtful else "error"
        yield finding.suggesting(meant, context.program, _names(context, fault) if meant else [])


def _names(context: Context, fault: Fault) -> list[str]:
    rows = context.solver.rows
    links = dict.fromkeys([link for value in fault.values for link in rows.chain(value)])
    return [name for link in links if isinstance(link, Obj) for name in rows.names(link)]


def _problem(context: Context, fault: Fault, meant: str) -> str:
    known = [value for value in fault.values if not value.is_unknown]
    if not known:
        return f"Nothing in this package defines a property '{fault.name}'"
    has_name = fault.text()[:1] not in ("{", "[", "")
    subject = f"'{fault.text()}'" if has_name else "This value"
    if meant and not fault.is_partial:  # the suggestion says more than the type would
        return f"{subject} has no property '{fault.name}'"
    return f"{subject} {is_or_may_be(fault)} {context.show(known)}, which has no property '{fault.name}'"


RULE: Final[Rule] = Rule("missing-property", "error", check, EXPLANATION)
