from __future__ import annotations

from collections.abc import Iterator
from typing import Final

from analysis.base.answers import Action, Edit
from analysis.graph.values import Closure
from analysis.inference.intrinsics.table import COLLECTING, SORTING, TESTING
from analysis.ir.constraints import Call
from analysis.ir.templates import Template
from analysis.rules.support.context import Context
from analysis.rules.support.dropped_values import Dropped, DroppedValues
from analysis.rules.support.endings import EFFECT, Endings, nature_of
from analysis.rules.support.known_values import all_of_kind, bundled_label
from analysis.rules.support.results import is_result_used, returns_value
from analysis.rules.support.rule import Finding, Rule
from analysis.syntax import tree
from analysis.tracing.origins import origin_of

EXPLANATION: Final = """
A function does not return the result that is needed of it.

Either it is the callback of a method such as `map`, `filter` or `sort`, whose result is used, and it returns
nothing. Or one of its paths ends by working out a value and dropping it. A last statement that may have an
effect, such as a call or the read of a property, is reported only where something shows that a result is
due: a caller that uses it, another path that returns one, a `get`, or JSDoc's `@returns`.

Reported:

```js
const doubled = [1, 2].map((n) => {
  n * 2;
});
console.log(doubled);
```

Accepted:

```js
const doubled = [1, 2].map((n) => {
  return n * 2;
});
console.log(doubled);
```
"""

_WITH_CALLBACKS: Final = TESTING | SORTING | COLLECTING
_METHODS: Final = frozenset([label.rpartition(".")[2] for label in _WITH_CALLBACKS])
_OF_NOTHING: Final = ("null-access", "possibly-null", "bad-argument", "bad-operand")


def check(context: Context) -> Iterator[Finding]:
    if context.module.has_faults:  # a statement that is half typed is not yet meant to do anything
        return
    blamed, callbacks = _blamed(context), _needed_callbacks(context)
    for function in context.program.functions:
        template = context.index.template_of(function)
        if template is None or template in blamed or not _may_return(function):
            continue
        ends = context.endings(function)
        if template in callbacks and not ends.results and not ends.throws and function.body:
            yield _without_result(context, function, ends, callbacks[template])
        elif ends.endings:
            for dropped in DroppedValues(context, function, template, ends).find():
                yield _dropped(context, dropped)


def _may_return(function: tree.Function) -> bool:
    is_written = not function.is_implied and function.kind not in ("constructor", "initializer")
    return is_written and not function.is_generator


def _blamed(context: Context) -> set[Template]:
    """The functions whose `undefined` is already reported where it is used."""
    found: set[Template] = set()
    for fault in [fault for code in _OF_NOTHING for fault in context.faults(code)]:
        if fault.register >= 0 and any(value.kind == "undefined" for value in fault.values):
            origin = origin_of(fault.instance, fault.register, fault.values)
            call = origin.definition
            site = origin.instance.sites[call.number] if isinstance(call, Call) else None
            found.update([] if site is None else [target.template for target in site.targets()])
    return found


def _needed_callbacks(context: Context) -> dict[Template, Call]:
    """`items.map((item) => { show(item); });` drops the array too: it is a `forEach` by another name."""
    found: dict[Template, Call] = {}
    for template in context.module.templates:
        for call in template.calls:
            if call.method not in _METHODS or not call.arguments:
                continue
            for callback in all_of_kind(context, template, call.arguments[0], "function"):
                if isinstance(callback, Closure) and _gives_nothing(context, callback.template, call):
                    label = bundled_label(context, template, call.callee)
                    is_needed = label in SORTING or _is_taken(template, call, label)
                    if label in _WITH_CALLBACKS and is_needed:
                        found[callback.template] = call
    return found


def _gives_nothing(context: Context, callback: Template, call: Call) -> bool:
    is_written_there = callback.module is context.module and call.start < callback.start < call.end
    return is_written_there and not callback.is_async and not returns_value(callback)


def _is_taken(template: Template, call: Call, label: str) -> bool:
    if call.is_statement:
        return False
    return label in TESTING or is_result_used(template, call.result)


def _without_result(context: Context, function: tree.Function, ends: Endings, call: Call) -> Finding:
    message = f"'{call.method}' needs a result from this function, but it returns none."
    finding = Finding(context.span(function.start, function.parameters_end), message)
    final = [each.statement for each in ends.endings if each.is_final]
    if len(final) == 1 and nature_of(final[0].expression) != EFFECT:
        finding.fixed_by(_add_return(context, final[0]))
    return finding


def _dropped(context: Context, dropped: Dropped) -> Finding:
    statement = dropped.ending.statement
    node = statement.expression
    message = f"The value of '{context.text(node.start, node.end)}' is dropped; did you forget 'return'?"
    if isinstance(node, tree.Function) and not dropped.evidence:
        message = "This function is neither called nor returned."
    finding = Finding(context.span(node.start, node.end), message, dropped.evidence)
    return finding.fixed_by(_add_return(context, statement))


def _add_return(context: Context, statement: tree.Statement) -> Action:
    return Action("Add 'return'", (Edit(context.span(statement.start, statement.start), "return "),))


RULE: Final[Rule] = Rule("missing-return", "warning", check, EXPLANATION)
