from collections.abc import Iterator
from typing import Final

from analysis.faults.fault import CONSTRUCT
from analysis.rules.context import Context
from analysis.rules.rule import Finding, Rule
from analysis.rules.wording import came_from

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
        subject, span = f"'{fault.text()}'", context.span(fault.start, fault.end)
        is_function = all([value.kind == "function" for value in fault.values if not value.is_nothing])
        if is_function and fault.need != CONSTRUCT:
            finding = Finding(span, f"{subject} is a class, so it needs 'new'.", came_from(fault))
            yield finding.fixed_by("Add 'new'", context.span(fault.start, fault.start), "new ")
        elif is_function:
            yield Finding(
                span, f"{subject} is not a constructor, so it can't follow 'new'.", came_from(fault)
            )
        else:
            verb = "may be" if fault.is_partial else "is"
            wanted = "constructor" if fault.need == CONSTRUCT else "function"
            message = f"{subject} {verb} {context.show(fault.values)}, which is not a {wanted}."
            yield Finding(span, message, came_from(fault))


RULE: Final[Rule] = Rule("not-callable", "error", check, EXPLANATION)
