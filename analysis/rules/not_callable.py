from __future__ import annotations

from collections.abc import Iterator
from typing import Final

from analysis.faults.fault import Fault
from analysis.faults.needs import CONSTRUCT
from analysis.ir.constraints import Call
from analysis.rules.support.context import Context
from analysis.rules.support.fixes import add_new
from analysis.rules.support.rule import Finding, Rule
from analysis.rules.support.wording import came_from, is_or_may_be

EXPLANATION: Final = """
Something is called that is no function, or is called the wrong way.

A class needs `new`. An arrow function, a method, an async function and a generator refuse it.

Reported:

```js
const settings = { retries: 3 };
settings.retries();
```

Accepted:

```js
const settings = { retries: () => 3 };
settings.retries();
```
"""


def check(context: Context) -> Iterator[Finding]:
    for fault in context.faults("not-callable"):
        if fault.text() == "module" and context.project.is_test_file():
            continue  # AngularJS's tests have a `module("app")` of their own
        subject, span, notes = f"'{fault.text()}'", context.span_of(fault), came_from(context.solver, fault)
        if not all(value.kind == "function" or value.is_nothing for value in fault.values):
            wanted = "constructor" if fault.need == CONSTRUCT else "function"
            message = (
                f"{subject} {is_or_may_be(fault)} {context.show(fault.values)}, which is not a {wanted}."
            )
            yield Finding(span, message, notes)
        elif fault.need == CONSTRUCT:
            yield Finding(span, f"{subject} is not a constructor, so it can't follow 'new'.", notes)
        else:
            finding = Finding(span, f"{subject} is a class, so it needs 'new'.", notes)
            yield finding.fixed_by(add_new(context.program, span, _is_always_class(context, fault)))


def _is_always_class(context: Context, fault: Fault) -> bool:
    """In `(make) => make()`, another caller may pass a plain function."""
    call = fault.constraint
    if not isinstance(call, Call):
        return False
    callees = context.solver.values_of(fault.instance.template, call.callee)
    return all(callee in fault.values for callee in callees)


RULE: Final[Rule] = Rule("not-callable", "error", check, EXPLANATION)
