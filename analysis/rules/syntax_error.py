from collections.abc import Iterator
from typing import Final

from analysis.rules.support.context import Context
from analysis.rules.support.rule import Finding, Rule

EXPLANATION: Final = """
The file is not valid JavaScript.

Weir repairs what it can, so hovers, completion and the other rules keep working around the mistake.

Reported:

```js
const total = (1 + 2;
```

Accepted:

```js
const total = (1 + 2);
```
"""


def check(context: Context) -> Iterator[Finding]:
    for fault in context.program.faults:
        yield Finding(context.span(fault.start, fault.end), fault.message)


RULE: Final[Rule] = Rule("syntax-error", "error", check, EXPLANATION)
