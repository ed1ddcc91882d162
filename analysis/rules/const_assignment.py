from __future__ import annotations

from collections.abc import Iterator
from typing import Final

from analysis.rules.support.context import Context
from analysis.rules.support.read_only_writes import read_only_writes
from analysis.rules.support.rule import Finding, Rule
from analysis.rules.support.wording import misused

EXPLANATION: Final = """
A constant or an imported name is assigned to.

The assignment throws. Declare the variable with `let`, or give the new value a name of its own.

Strict code, such as that of a class or a module, also throws on a write to a property that has a getter and
no setter. That is a warning.

Reported:

```js
const limit = 1;
limit = 2;
```

Accepted:

```js
let limit = 1;
limit = 2;
```
"""


def check(context: Context) -> Iterator[Finding]:
    for misuse in context.module.misuses:
        if misuse.code == "const-assignment":
            yield misused(context.module.path, misuse, "is a constant, so it can't be assigned to")
    for finding in read_only_writes(context, is_strict=True):
        finding.at_most = "warning"
        yield finding


RULE: Final[Rule] = Rule("const-assignment", "error", check, EXPLANATION)
