from __future__ import annotations

from collections.abc import Iterator
from typing import Final

from analysis.base.answers import Action, Edit
from analysis.declarations.evaluation import types as t
from analysis.graph.values import Closure, Declared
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

Either it is the callback of `map`, `filter`, `sort`, `useMemo` or their like, whose result is used, and it
returns nothing. Or one of its paths ends by working out a value and dropping it. A last statement that may
have an effect, such as a call or the read of a property, is reported only where something shows that a result
is due: a caller that uses it, another path that returns one, a `get`, or JSDoc's `@returns`.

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

_METHODS: Final = frozenset([label.rpartition(".")[2] for label in TESTING | SORTING | COLLECTING])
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
            for each in [] if site is None else [site, *site.inner]:
                found.update([target.template for target in each.targets()])
    return found


def _needed_callbacks(context: Context) -> dict[Template, Call]:
    found: dict[Template, Call] = {}
    for template in context.module.templates:
        for call in template.calls:
            if not call.arguments or (call.is_statement and call.method not in _METHODS):
                continue
            for callback in all_of_kind(context, template, call.arguments[0], "function"):
                is_silent = isinstance(callback, Closure) and _gives_nothing(context, callback.template, call)
                if is_silent and isinstance(callback, Closure) and _needs_result(context, template, call):
                    found[callback.template] = call
    return found


def _gives_nothing(context: Context, callback: Template, call: Call) -> bool:
    is_written_there = callback.module is context.module and call.start < callback.start < call.end
    return is_written_there and not callback.is_async and not returns_value(callback)


def _needs_result(context: Context, template: Template, call: Call) -> bool:
    """`items.map((item) => { show(item); });` drops the array too: it is a `forEach` by another name."""
    label = bundled_label(context, template, call.callee)
    if label in SORTING or (label in TESTING and not call.is_statement):
        return True
    is_kept = label in COLLECTING or _passes_result_on(context, template, call)
    return is_kept and not call.is_statement and is_result_used(template, call.result)


def _passes_result_on(context: Context, template: Template, call: Call) -> bool:
    """As `useMemo<T>(make: () => T): T` does."""
    evaluator = context.solver.declared.evaluator
    callees = all_of_kind(context, template, call.callee, "function")
    for callee in callees:
        if not isinstance(callee, Declared) or len(callee.calls) != 1:
            return False
        result, first = evaluator.result(callee.calls[0]), evaluator.parameter_type(callee.calls[0], 0)
        callbacks = (
            evaluator.signatures(first) if first is not None and isinstance(result, t.Variable) else []
        )
        if not any(evaluator.result(each) is result for each in callbacks):
            return False
    return len(callees) > 0


def _without_result(context: Context, function: tree.Function, ends: Endings, call: Call) -> Finding:
    callee = call.method or context.text(call.callee_start, call.callee_end)
    message = f"'{callee}' needs a result from this function, but it returns none."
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
