from __future__ import annotations

from collections.abc import Iterator
from typing import Final

from analysis.base.answers import Action, Edit
from analysis.graph.values import Value
from analysis.rules.support.context import Context
from analysis.rules.support.detached_methods import detached_methods
from analysis.rules.support.functions import needs_arguments
from analysis.rules.support.rule import Finding, Rule
from analysis.rules.support.uncalled import Uncalled, UncalledFunctions

EXPLANATION: Final = """
A function stands where its result is meant.

It is tested, compared, joined to a string or left as a statement by itself, or a property of its result is
read from it. Or it is a method of the language, such as `trim`, that is taken from its object and never given
one. Asking whether a method is there before calling it is fine, and so is `list.slice.call(other)`.

Reported:

```js
const cart = { items: [], isEmpty() { return this.items.length === 0; } };
if (cart.isEmpty) console.log("Nothing to pay");
```

Accepted:

```js
const cart = { items: [], isEmpty() { return this.items.length === 0; } };
if (cart.isEmpty()) console.log("Nothing to pay");
```
"""

_OF_FAILING_USES: Final = ("missing-property", "not-callable", "not-iterable", "bad-argument", "bad-operand")


def check(context: Context) -> Iterator[Finding]:
    """A function that is reported where it is taken, or where it fails, is not reported again further on."""
    failing: set[Value] = set()
    for code in _OF_FAILING_USES:
        for fault in context.faults(code):
            failing.update(fault.values + fault.root.values)
            if fault.site is not None and 0 <= fault.position < len(fault.site.arguments):
                failing.update(fault.site.arguments[fault.position].values)
    detached = [each for each in detached_methods(context) if failing.isdisjoint(each.functions)]
    for each in detached:
        yield _finding(context, each)
    failing.update([function for each in detached for function in each.functions])
    for each in UncalledFunctions(context).find():
        if failing.isdisjoint(each.functions):
            yield _finding(context, each)


def _finding(context: Context, uncalled: Uncalled) -> Finding:
    node = uncalled.node
    name = context.text(node.start, node.end)
    message = f"'{name}' is a function, {uncalled.problem}; did you forget to call it?"
    finding = Finding(context.span(node.start, node.end), message)
    if any(needs_arguments(context, each) for each in uncalled.functions):
        return finding
    return finding.fixed_by(Action("Call it", (Edit(context.span(node.end, node.end), "()"),)))


RULE: Final[Rule] = Rule("uncalled-function", "warning", check, EXPLANATION)
