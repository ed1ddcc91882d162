from collections.abc import Iterator
from typing import Final

from analysis.rules.support.context import Context
from analysis.rules.support.rule import Finding, Rule
from analysis.rules.support.wording import action, came_from, nothing

EXPLANATION: Final = """
A value is used that can only be null or undefined.

Reading a property of it, calling it or iterating over it throws. Often a test is the wrong way round,
or a function returns nothing because its `return` is inside a callback.

Reported:

```js
function title(book) {
  if (!book) return book.title;
}
title(null);
```

Accepted:

```js
function title(book) {
  if (book) return book.title;
}
title(null);
```
"""


def check(context: Context) -> Iterator[Finding]:
    for fault in context.faults("null-access"):
        message = f"This {action(fault, fault.text())}, but '{fault.text()}' is always {nothing(fault)} here."
        yield Finding(context.span_of(fault), message, came_from(context.solver, fault))


RULE: Final[Rule] = Rule("null-access", "error", check, EXPLANATION)
