from collections.abc import Iterator
from typing import Final

from analysis.answers import Related
from analysis.rules.context import Context
from analysis.rules.rule import Finding, Rule

EXPLANATION: Final = """
A constant or an imported name is assigned to.

The assignment throws. Declare the variable with `let`, or give the new value a name of its own.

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
            span = context.span(misuse.start, misuse.start + len(misuse.name))
            declared = context.span(misuse.declared_at, misuse.declared_at + len(misuse.name))
            message = f"'{misuse.name}' is a constant, so it can't be assigned to."
            yield Finding(span, message, [Related(declared, "It is declared here.")])


RULE: Final[Rule] = Rule("const-assignment", "error", check, EXPLANATION)
