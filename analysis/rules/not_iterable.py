from collections.abc import Iterator
from typing import Final

from analysis.rules.support.context import Context
from analysis.rules.support.rule import Finding, Rule
from analysis.rules.support.wording import came_from, is_or_may_be

EXPLANATION: Final = """
Something is iterated over that has no iterator.

`for...of`, a spread and an array pattern all need one. For a plain object, use `Object.keys`,
`Object.values` or `Object.entries`. An async generator needs `for await`.

Reported:

```js
const scores = { ann: 1 };
for (const score of scores) console.log(score);
```

Accepted:

```js
const scores = { ann: 1 };
for (const score of Object.values(scores)) console.log(score);
```
"""


def check(context: Context) -> Iterator[Finding]:
    for fault in context.faults("not-iterable"):
        shown = context.show(fault.values)
        problem = "which needs 'for await'" if shown.startswith("Async") else "which is not iterable"
        message = f"'{fault.text()}' {is_or_may_be(fault)} {shown}, {problem}."
        yield Finding(context.span_of(fault), message, came_from(context.solver, fault))


RULE: Final[Rule] = Rule("not-iterable", "error", check, EXPLANATION)
