"""What a framework does with a component's code: its template, and the values that it supplies."""

from __future__ import annotations

from typing import TYPE_CHECKING

from analysis.ir.predicates import DECLARES, Predicate
from analysis.syntax import tree
from analysis.syntax.embedded.svelte import rune_called

if TYPE_CHECKING:
    from analysis.lowering.functions import FunctionLowering


def implied(lowering: FunctionLowering, node: tree.Implied) -> int:
    operand = node.operand
    if operand is None or node.role == "supply":
        return or_outside(lowering, -1 if operand is None else lowering.expressions.value(operand), node)
    if node.role == "bind":
        return _bind(lowering, operand)
    value = lowering.expressions.value(operand)
    return (
        unwrapped(lowering, value, node) if node.role == "unwrap" else lowering.calls.hand_over([value], node)
    )


def or_outside(lowering: FunctionLowering, register: int, node: tree.Node) -> int:
    """The register's values, if there is one, and any that code out of view may supply."""
    builder = lowering.builder
    outside = builder.constant("outside", node)
    if register < 0:
        return outside
    result = builder.register()
    builder.copy(register, result, node)
    builder.copy(outside, result, node)
    return result


def unwrapped(lowering: FunctionLowering, register: int, node: tree.Node) -> int:
    """The `value` of a ref, and anything else as it is. The framework may write to a ref."""
    builder, narrow = lowering.builder, lowering.expressions.filter
    result, is_ref = builder.register(), Predicate(DECLARES, "value")
    lowering.calls.hand_over([register], node)
    builder.copy(lowering.members.implied(narrow(register, is_ref, True, node), "value", node), result, node)
    builder.copy(narrow(register, is_ref, False, node), result, node)
    return or_outside(lowering, result, node)


def _bind(lowering: FunctionLowering, target: tree.Expression) -> int:
    members, outside = lowering.members, lowering.builder.constant("outside", target)
    if isinstance(target, (tree.Member, tree.Index)):
        location = members.locate(target)
        value = members.get(location)
        members.set(location, outside)
    else:
        value = lowering.expressions.value(target)
        lowering.patterns.bind(target, outside, target, False)
        lowering.template.mentions[target.start] = value
    return lowering.calls.hand_over([value], target)


def section(lowering: FunctionLowering, node: tree.Section) -> None:
    source = -1 if node.source is None else lowering.expressions.value(node.source)
    for index, target in enumerate(node.targets):
        items = lowering.patterns.elements(source, target) if index == 0 and source >= 0 else -1
        target = target.operand if isinstance(target, tree.Spread) else target
        lowering.patterns.bind(target, or_outside(lowering, items, target), target, True)
    lowering.statements.block(node.body)


def rune(lowering: FunctionLowering, node: tree.Call) -> int:
    """The result's register, or -1 if the call is of none of Svelte's runes."""
    name = rune_called(node)
    if name is None or name.binding is not None:
        return -1
    first = node.arguments[0] if node.arguments else None
    if name.name == "$props" and node.callee is name:
        return or_outside(lowering, -1, node)
    if name.name not in ("$state", "$derived", "$bindable") or isinstance(first, tree.Spread):
        return lowering.calls.unfollowed(node)
    if first is None or (isinstance(first, tree.Literal) and first.kind == "null"):
        value = lowering.builder.placeholder("undefined" if first is None else "null", node)
    else:
        value = lowering.expressions.value(first)
    is_function = node.callee is not name or (isinstance(first, tree.Function) and first.is_implied)
    if name.name == "$derived" and is_function:
        return lowering.calls.later(value, [], node).result
    return or_outside(lowering, value, node) if name.name == "$bindable" else value
