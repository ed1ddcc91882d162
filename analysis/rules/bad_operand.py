from collections.abc import Iterator
from typing import Final

from analysis.faults.fault import KEYS
from analysis.rules.context import Context
from analysis.rules.rule import Finding, Rule
from analysis.rules.wording import came_from

EXPLANATION: Final = """
Arithmetic is sure to give NaN or to throw.

The operand is undefined, a function, a plain object or a word, or a bigint meets a number. Conversions
that work, such as of a date or of a string of digits, are not reported.

Reported:

```js
const size = () => 3;
console.log(size * 2);
```

Accepted:

```js
const size = () => 3;
console.log(size() * 2);
```
"""


def check(context: Context) -> Iterator[Finding]:
    for fault in context.faults("bad-operand"):
        if fault.need == KEYS:
            outcome = "so 'in' throws"
        elif all([value.kind == "number" for value in fault.values]):
            outcome = "which can't be mixed with a bigint"
        else:
            outcome = "so this arithmetic gives no number"
        message = f"'{fault.text()}' {'may be' if fault.is_partial else 'is'} {context.show(fault.values)}, {outcome}."
        yield Finding(context.span(fault.start, fault.end), message, came_from(fault))


RULE: Final[Rule] = Rule("bad-operand", "error", check, EXPLANATION)
