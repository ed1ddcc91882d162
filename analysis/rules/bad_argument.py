from __future__ import annotations

from collections.abc import Iterator
from typing import Final

from analysis.base.answers import Related, Span
from analysis.faults.demands import Demands
from analysis.faults.fault import Fault
from analysis.faults.needs import MEMBER
from analysis.faults.omissions import Omission, Omissions
from analysis.faults.options import StrayKey, stray_keys
from analysis.faults.swaps.search import Swaps
from analysis.faults.swaps.swap import Swap
from analysis.ir.constraints import Call
from analysis.rules.support.context import Context
from analysis.rules.support.misused_collections import enumerated_collections
from analysis.rules.support.props import may_gain_props
from analysis.rules.support.rule import Finding, Rule
from analysis.rules.support.shifted_parameters import shifted_parameters
from analysis.rules.support.wording import action, callee_name, is_or_may_be, needed_at, passed_as
from analysis.types.fitting import shortened

EXPLANATION: Final = """
An argument, or the lack of one, fails what the callee needs.

The need comes from the callee's body, through any helpers that it calls, or from its `.d.ts`. The
callee must be sure to use the argument, given the call's other arguments. The call is reported, not the
callee, as the callee is right for its other callers.

These are warnings:

- Two arguments that seem to be in each other's place. Their values or their names must suit the other
  parameter, and the two parameters must take different kinds of value.
- A missing or null argument for a parameter that is used and never tested, if all other calls supply it.
- An argument that the callee's own check refuses with a `throw`, outside a `try` and a test.
- A call of the language that makes no sense: `list.push()`, `text.includes(/x/)`, `Object.keys(map)`.
- A key of an options object, or a JSX attribute, that is a slip away from one that typings declare.
- A library's callback that takes one parameter for another, as an Express error handler with only three does.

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
    for fault in [each for each in context.faults("bad-argument") if not _may_be_cloned(context, each)]:
        callback = next((step for step in fault.chain() if step.is_callback), None)
        message = (
            f"'{callee_name(fault)}' {_need(fault, callback)}, but {_given(context, callback or fault)}."
        )
        yield Finding(context.span_of(fault), message, needed_at(fault)).no_more_than(fault.severity)
    demands = Demands(context.solver)
    for swap in Swaps(context.solver, demands).find(context.module):
        if not context.blame.is_at_fault(swap.call):
            yield _swapped(context, swap)
    for omission in Omissions(context.solver, demands).find(context.module):
        if not (context.blame.is_at_fault(omission.call) or context.project.is_test_file()):
            yield _omitted(context, omission)
    for key in stray_keys(context.solver, context.module):
        yield _stray(context, key)
    yield from enumerated_collections(context)
    yield from shifted_parameters(context)


def _stray(context: Context, key: StrayKey) -> Finding:
    call, entry = key.call, key.entry
    callee = call.tag or call.method or context.text(call.callee_start, call.callee_end)
    noun = "attribute" if call.kind == "jsx" else "option"
    is_quoted = context.module.text[entry.place.start] in "'\""
    span = context.span(entry.place.start + is_quoted, entry.place.end - is_quoted)
    finding = Finding(span, f"'{callee}' has no {noun} '{entry.name}'")
    finding.at_most = "warning"
    return finding.suggesting(key.meant, context.program, key.declared)


def _omitted(context: Context, omission: Omission) -> Finding:
    call, position, reliance = omission.call, omission.position, omission.reliance
    callee = call.method or context.text(call.callee_start, call.callee_end)
    name = omission.callee.parameters[position].name
    is_written = position < len(call.arguments)
    start, end = call.argument_spans[position] if is_written else (call.callee_start, call.callee_end)
    given = f"it is given {context.text(start, end)}" if is_written else "that argument is missing"
    use = Span(reliance.template.module.path, reliance.use.start, reliance.use.end)
    message = f"'{callee}' uses '{name}' without testing it, but {given}."
    finding = Finding(context.span(start, end), message, [Related(use, "It is needed here.")])
    return finding.no_more_than("warning")


def _swapped(context: Context, swap: Swap) -> Finding:
    spans = swap.call.argument_spans
    first, second = spans[min(swap.wanted_at, swap.found_at)], spans[max(swap.wanted_at, swap.found_at)]
    given, suited = context.text(*spans[swap.wanted_at]), context.text(*spans[swap.found_at])
    callee = swap.call.method or context.text(swap.call.callee_start, swap.call.callee_end)
    message = (
        f"'{callee}' gets '{given}' as its '{swap.name}', which '{suited}' would suit; are they swapped?"
    )
    notes = [] if swap.declared is None else [Related(swap.declared, "The parameter is declared here.")]
    finding = Finding(context.span(first[0], second[1]), message, notes)
    finding.at_most = "warning"
    text = context.module.text
    exchanged = text[second[0] : second[1]] + text[first[1] : second[0]] + text[first[0] : first[1]]
    return finding.replaced_by("Swap the arguments", exchanged)


def _need(fault: Fault, callback: Fault | None) -> str:
    if callback is not None:
        return f"calls '{fault.text()}', which {action(fault.root, passed_as(callback))}"
    if fault.cause is None:
        expected = "a function" if fault.expects_function else shortened(fault.expected)
        return f"needs {expected} for '{fault.name}'"
    return action(fault.root, passed_as(fault))


def _given(context: Context, fault: Fault) -> str:
    site, root = fault.site, fault.root
    assert site is not None
    is_declared = fault.cause is None
    if not 0 <= fault.position < len(site.arguments):
        return "that argument is missing" if is_declared else f"no argument is given for '{fault.name}'"
    if not is_declared and fault.full_path() != fault.name:
        return f"here '{passed_as(fault)}' {is_or_may_be(fault)} {context.show(root.values)}"
    shown = context.show(root.values if fault.is_partial else site.arguments[fault.position].values)
    if root.need == MEMBER:
        return f"it is given {shown}, which has no '{root.name}'"
    return f"it is given {shown}"


def _may_be_cloned(context: Context, fault: Fault) -> bool:
    call = fault.constraint
    if (
        not isinstance(call, Call)
        or call.kind != "jsx"
        or fault.root.need != MEMBER
        or fault.full_path() != fault.name
    ):
        return False
    return may_gain_props(context, fault.instance.template, call)


RULE: Final[Rule] = Rule("bad-argument", "error", check, EXPLANATION)
