from collections.abc import Iterator
from typing import Final

from analysis.rules.support.context import Context
from analysis.rules.support.rule import Finding, Rule

EXPLANATION: Final = """
An import or a `require` names a file that is not there.

Specifiers are resolved as Node does it, and failing that as bundlers do. A package that is merely not
installed, an alias that Weir can't know and a file that is not built yet are only hints. A `require`
inside `try` is taken to be optional.

Reported:

```js
import { total } from "./totals.js";
```

Accepted:

```js
import { join } from "node:path";
```
"""


def check(context: Context) -> Iterator[Finding]:
    one_per_specifier = {each.specifier_start: each for each in context.module.imports}
    for constraint in one_per_specifier.values():
        reason, is_mistake = context.surroundings.import_problem(constraint.specifier, constraint.is_require)
        if reason and not constraint.is_optional:
            finding = Finding(context.span(constraint.specifier_start, constraint.specifier_end), reason)
            finding.at_most = "error" if is_mistake else "hint"
            yield finding


RULE: Final[Rule] = Rule("unresolved-import", "error", check, EXPLANATION)
