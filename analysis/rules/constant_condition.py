from __future__ import annotations

from collections.abc import Iterator
from typing import Final

from analysis.base.answers import Action, Edit
from analysis.graph.values import Closure, Obj
from analysis.inference.intrinsics.table import LISTING, SORTING, TESTING
from analysis.ir.constraints import Call
from analysis.ir.templates import Template
from analysis.rules.support.context import Context
from analysis.rules.support.decided_tests import decided_tests
from analysis.rules.support.known_values import all_of_kind, bundled_label, is_builtin_instance, is_certain
from analysis.rules.support.rule import Finding, Rule
from analysis.rules.support.syntax_roles import path_to_expression
from analysis.syntax import tree
from analysis.tracing.registers import source_of

EXPLANATION: Final = """
A test always comes out the same, and can't have been meant to.

A value is compared with a new array or object, or with `NaN`. A `!` binds to the left side of `instanceof`,
`in` or `===`. A list is tested for truth, which it has even when it is empty. An async function is given to
`filter` or its like, which take its promise for a yes. A `Set` or a `Map` is asked for its `length`.

A defensive check, such as a test for null of what is never null today, is not reported.

Reported:

```js
const ripe = [1, 2].filter((size) => size > 5);
if (ripe === []) console.log("none");
```

Accepted:

```js
const ripe = [1, 2].filter((size) => size > 5);
if (ripe.length === 0) console.log("none");
```
"""

_DECIDING: Final = TESTING | SORTING
_METHODS: Final = frozenset([label.rpartition(".")[2] for label in _DECIDING | LISTING])


def check(context: Context) -> Iterator[Finding]:
    if context.module.has_faults:
        return
    yield from decided_tests(context)
    for template in context.module.templates:
        for call in template.calls:
            if call.method in _METHODS:
                yield from _async_callback(context, template, call)
                yield from _tested_list(context, template, call)
    yield from _lengths_of_collections(context)


def _async_callback(context: Context, template: Template, call: Call) -> Iterator[Finding]:
    callbacks = all_of_kind(context, template, call.arguments[0], "function") if call.arguments else []
    if not callbacks or not all(isinstance(each, Closure) and each.template.is_async for each in callbacks):
        return
    label = bundled_label(context, template, call.callee)
    if label in _DECIDING:
        outcome = "is no number" if label in SORTING else "is always true"
        message = f"'{call.method}' does not wait for this async function, and its promise {outcome}."
        yield Finding(context.span(*call.argument_spans[0]), message)


def _tested_list(context: Context, template: Template, call: Call) -> Iterator[Finding]:
    """`rows.filter(isLate) || []` is only careful, but `if (rows.filter(isLate))` asks the wrong question."""
    if call.result not in template.tested or bundled_label(context, template, call.callee) not in LISTING:
        return
    path = path_to_expression(context.program, call.start, call.end)
    if not path or "?." in context.module.text[call.start : call.callee_end]:
        return
    is_negated = isinstance(path[-2], tree.Unary) and path[-2].operator == "!"
    if is_negated or (isinstance(path[-2], (tree.If, tree.Conditional)) and path[-2].test is path[-1]):
        message = f"'{call.method}' gives a list, which is true even when it is empty."
        end = context.span(call.end, call.end)
        yield Finding(context.span_of(call), message).fixed_by(
            Action("Test its length", (Edit(end, ".length"),))
        )


def _lengths_of_collections(context: Context) -> Iterator[Finding]:
    """`items.length ?? items.size` takes either kind, and a parameter may be meant to."""
    for template, read in context.index.reads:
        if read.name != "length" or read.result not in template.tested or context.blame.is_at_fault(read):
            continue
        values = all_of_kind(context, template, read.target, "object")
        if not values or not all(is_builtin_instance(each, ("Map", "Set")) for each in values):
            continue
        owner, register = source_of(template, read.target)
        if template.reads("size") or any(each.register == register for each in owner.parameters):
            continue
        if is_certain(context, template, read.target) and not any(
            "length" in each.fields for each in values if isinstance(each, Obj)
        ):
            subject = context.text(read.target_start, read.target_end)
            message = f"'{subject}' is {context.show(values)}, so its 'length' is always undefined"
            name = context.span(read.name_start, read.name_start + len(read.name))
            yield Finding(name, message).suggesting("size", context.program, [])


RULE: Final[Rule] = Rule("constant-condition", "warning", check, EXPLANATION)
