from collections.abc import Iterator
from typing import Final

from analysis.faults.fault import MEMBER, Fault
from analysis.rules.context import Context
from analysis.rules.rule import Finding, Rule
from analysis.rules.wording import action, callee_name, needed_at

EXPLANATION: Final = """
An argument, or the lack of one, fails what the callee needs.

The need comes from the callee's body, through any helpers that it calls, or from its `.d.ts`. The
callee must be sure to use the argument, given the call's other arguments. The call is reported, not the
callee, as the callee is right for its other callers.

Reported:

```js
function total(prices, tax) {
  return prices.length * tax.rate;
}
total([1], { rate: 2 });
total([1]);
```

Accepted:

```js
function total(prices, tax = { rate: 1 }) {
  return prices.length * tax.rate;
}
total([1], { rate: 2 });
total([1]);
```
"""


def check(context: Context) -> Iterator[Finding]:
    for fault in context.faults("bad-argument"):
        callee, root = f"'{callee_name(fault)}'", fault.root
        if any([step.is_callback for step in fault.chain()]):
            callback = next(step for step in fault.chain() if step.is_callback)
            problem = f"{callee} calls '{fault.text()}', which {action(root, callback.full_path())}"
            message = f"{problem}, but {_given(context, callback)}."
            yield Finding(context.span(fault.start, fault.end), message, needed_at(fault))
            continue
        if fault.cause is None:
            need = f"{callee} needs {fault.expected} for '{fault.name}'"
        else:
            need = f"{callee} {action(root, fault.full_path())}"
        yield Finding(
            context.span(fault.start, fault.end), f"{need}, but {_given(context, fault)}.", needed_at(fault)
        )


def _given(context: Context, fault: Fault) -> str:
    site, root = fault.site, fault.root
    assert site is not None
    if fault.position >= len(site.arguments):
        return (
            "that argument is missing" if fault.cause is None else f"no argument is given for '{fault.name}'"
        )
    subject = fault.full_path() if fault.cause is not None else fault.name
    verb = "may be" if fault.is_partial else "is"
    if subject != fault.name:
        return f"here '{subject}' {verb} {context.show(root.values)}"
    shown = context.show(root.values if fault.is_partial else site.arguments[fault.position].values)
    return (
        f"it is given {shown}" if root.need != MEMBER else f"it is given {shown}, which has no '{root.name}'"
    )


RULE: Final[Rule] = Rule("bad-argument", "error", check, EXPLANATION)
