from __future__ import annotations

from collections.abc import Iterator
from typing import Final

from analysis.faults.fault import Fault
from analysis.graph.values import MISSING, Obj
from analysis.ir.constraints import Call, Get
from analysis.rules.support.context import Context
from analysis.rules.support.rule import Finding, Rule
from analysis.rules.support.wording import came_from, is_or_may_be
from analysis.tracing.paths import always_runs
from analysis.tracing.sites import label_of

EXPLANATION: Final = """
A property is read that no value here has.

It is an error only when every writer of the object is in view. Where the object is exported, or values may
also come from callers that are not in view, it is a warning: for a likely misspelling, and for a property
that the code relies on and that no write in the package can give the object.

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
    yield from _lost_accumulators(context)
    for fault in context.faults("missing-property"):
        read, meant = fault.constraint, context.blame.members.meant(fault)
        assert isinstance(read, Get)
        name = context.span(read.name_start, read.name_start + len(fault.name))
        finding = Finding(name, _problem(context, fault, meant), came_from(context.solver, fault))
        finding.at_most = fault.severity
        yield finding.suggesting(meant, context.program, _names(context, fault) if meant else [])


def _names(context: Context, fault: Fault) -> list[str]:
    rows = context.solver.rows
    links = dict.fromkeys([link for value in fault.values for link in rows.chain(value)])
    return [name for link in links if isinstance(link, Obj) for name in rows.names(link)]


def _lost_accumulators(context: Context) -> Iterator[Finding]:
    """`reduce((sums, n) => sums.push(n), [])`: from the second step on, `sums` is what the callback gave."""
    for template in [each for each in context.module.templates if each.is_callback and each.parameters]:
        for instance in context.instances(template)[:1]:
            outer = None if instance.creator is None else instance.creator.outer
            if outer is None or label_of(outer) not in ("Array.reduce", "Array.reduceRight"):
                continue
            given = [] if instance.outcome is None else [v for v in instance.outcome.values if not v.is_weak]
            for read in template.readers(template.parameters[0].register) if given else []:
                if (
                    not isinstance(read, Get)
                    or not always_runs(instance, read.block)
                    or context.blame.is_at_fault(read)
                ):
                    continue
                rows = context.solver.rows
                is_called = any(
                    isinstance(each, Call) and each.callee == read.result
                    for each in template.readers(read.result)
                )
                if is_called and all(
                    not v.is_nothing and rows.presence(v, read.name) == MISSING for v in given
                ):
                    message = (
                        f"From the second step on, '{template.parameters[0].name}' is {context.show(given)}, "
                        f"which the callback returns and which has no property '{read.name}'."
                    )
                    yield Finding(context.span(read.name_start, read.end), message).no_more_than("warning")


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
