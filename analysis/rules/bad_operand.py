from collections.abc import Iterator
from typing import Final

from analysis.faults.fault import Fault
from analysis.faults.needs import KEYS
from analysis.rules.support.context import Context
from analysis.rules.support.rule import Finding, Rule
from analysis.rules.support.wording import came_from, is_or_may_be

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
        message = f"'{fault.text()}' {is_or_may_be(fault)} {context.show(fault.values)}, {_outcome(fault)}."
        yield Finding(context.span_of(fault), message, came_from(context.solver, fault))


def _outcome(fault: Fault) -> str:
    if fault.need == KEYS:
        return "so 'in' throws"
    if all(value.kind == "number" for value in fault.values):
        return "which can't be mixed with a bigint"
    return "so this arithmetic gives no number"


RULE: Final[Rule] = Rule("bad-operand", "error", check, EXPLANATION)
