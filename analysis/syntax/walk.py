"""Ways through the tree for code that does not care what kind each node is."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Sequence
from typing import Final

from analysis.base.watchdog import WATCHDOG
from analysis.syntax import tree
from analysis.syntax.tree import Node

_LONG_BODY: Final = 16


def children(node: Node) -> list[Node]:
    """The nodes directly inside `node`, in the order of the text. Comments and types are left out."""
    if isinstance(node, tree.Expression):
        slots = _in_expression(node)
    elif isinstance(node, tree.Statement):
        slots = _in_statement(node)
    else:
        slots = _in_clause(node)
    WATCHDOG.step(1 + len(slots) // 8)
    return [slot for slot in slots if slot is not None]


def descendants(node: Node) -> list[Node]:
    """`node` and all that is inside it, outer before inner."""
    found = [node]
    position = 0
    while position < len(found):
        found += children(found[position])
        position += 1
    return found


def path_to(program: tree.Program, offset: int) -> list[Node]:
    """The nodes around `offset`, from the module inwards.

    A node that ends at `offset` counts unless another starts there, as a cursor after a name is on it.
    Of two with one span, as in `{ a }`, the variable wins over the key.
    """
    path: list[Node] = []
    node: Node | None = program.module
    while node is not None:
        path.append(node)
        node = _child_at(node, offset)
    return path


def _child_at(node: Node, offset: int) -> Node | None:
    key = node.key if isinstance(node, tree.Property) and not node.is_shorthand else None
    if key is not None and key.start <= offset <= key.end:  # a method's function spans its key too
        return key
    best: Node | None = None
    best_rank = 1
    for child in _candidates(node, offset):
        if not child.start <= offset <= child.end:
            continue
        if child.start == child.end:  # a name still to be typed, or a value that is only implied
            rank = 3 if isinstance(child, tree.Name) else 0
        else:
            rank = 2 if offset < child.end else 1
        if rank >= best_rank:
            best, best_rank = child, rank
    return best


def _candidates(node: Node, offset: int) -> list[Node]:
    """A long list of statements is searched by halves, as a file's references each ask for their path."""
    body = node.body if isinstance(node, (tree.Function, tree.Block)) else []
    if len(body) < _LONG_BODY or offset <= body[0].start:
        return children(node)
    after = bisect_right(body, offset, key=lambda statement: statement.start)
    return list(body[max(0, after - 2) : after])


def _in_expression(node: tree.Expression) -> Sequence[Node | None]:
    if isinstance(node, tree.Member):
        return [node.target]
    if isinstance(node, tree.Call):
        return [node.callee, *node.arguments]
    if isinstance(node, tree.Binary):
        return [node.left, node.right]
    if isinstance(node, tree.Assignment):
        return [node.target, node.value]
    if isinstance(node, tree.Index):
        return [node.target, node.key]
    if isinstance(node, (tree.Unary, tree.Spread, tree.Await, tree.Yield, tree.Cast)):
        return [node.operand]
    if isinstance(node, tree.Function):
        return [node.name, *node.parameters, *node.body]
    if isinstance(node, (tree.ObjectLiteral, tree.ObjectPattern)):
        return node.properties
    if isinstance(node, (tree.ArrayLiteral, tree.ArrayPattern)):
        return node.items
    if isinstance(node, tree.Conditional):
        return [node.test, node.then, node.otherwise]
    if isinstance(node, (tree.TemplateString, tree.Sequence, tree.Opaque)):
        return node.parts
    if isinstance(node, tree.Defaulted):
        return [node.target, node.default]
    if isinstance(node, tree.OptionalChain):
        return [node.chain]
    if isinstance(node, tree.Class):
        return [node.name, node.base, *node.members]
    if isinstance(node, tree.JsxElement):
        return [node.component, *node.attributes, *node.children, node.closing]
    if isinstance(node, tree.DynamicImport):
        return [node.specifier]
    if isinstance(node, tree.Implied):
        return [node.operand]
    return []


def _in_statement(node: tree.Statement) -> Sequence[Node | None]:
    if isinstance(node, tree.ExpressionStatement):
        return [node.expression]
    if isinstance(node, tree.Declaration):
        return node.declarators
    if isinstance(node, tree.Block):
        return node.body
    if isinstance(node, tree.If):
        return [node.test, node.then, node.otherwise]
    if isinstance(node, (tree.Return, tree.Throw)):
        return [node.value]
    if isinstance(node, tree.FunctionDeclaration):
        return [node.function]
    if isinstance(node, tree.ClassDeclaration):
        return [node.definition]
    if isinstance(node, tree.Loop):
        return [node.setup, node.test, node.step, node.body] if node.tests_first else [node.body, node.test]
    if isinstance(node, tree.ForEach):
        return [node.target, node.source, node.body]
    if isinstance(node, tree.Try):
        return [node.body, node.caught, node.handler, node.finalizer]
    if isinstance(node, tree.Switch):
        return [node.subject, *node.cases]
    if isinstance(node, tree.Labeled):
        return [node.body]
    if isinstance(node, tree.With):
        return [node.subject, node.body]
    if isinstance(node, (tree.Import, tree.ExportList)):
        return [*node.specifiers, node.source]
    if isinstance(node, tree.Export):
        return [node.declaration]
    if isinstance(node, tree.Section):
        return [*node.targets, node.source, *node.body]
    return []


def _in_clause(node: Node) -> Sequence[Node | None]:
    if isinstance(node, tree.Property):
        return [node.key, node.value]
    if isinstance(node, tree.Declarator):
        return [node.target, node.value]
    if isinstance(node, tree.Case):
        return [node.test, *node.body]
    if isinstance(node, tree.Specifier):
        return [node.local, node.outer] if node.local.start < node.outer.start else [node.outer, node.local]
    return []


def names_in(pattern: tree.Expression | None) -> list[tree.Name]:
    """Those that a pattern declares or assigns."""
    if isinstance(pattern, tree.Name):
        return [pattern]
    if isinstance(pattern, tree.Defaulted):
        return names_in(pattern.target)
    if isinstance(pattern, tree.Spread):
        return names_in(pattern.operand)
    if isinstance(pattern, tree.ArrayPattern):
        return [name for item in pattern.items for name in names_in(item)]
    if isinstance(pattern, tree.ObjectPattern):
        return [name for item in pattern.properties for name in names_in(item.value)]
    return []
